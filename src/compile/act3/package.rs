//! Picks the routines of `runtime/` that a program reaches.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

const FILES: [&str; 5] = [
    include_str!("runtime/floating.lgp"),
    include_str!("runtime/integer.lgp"),
    include_str!("runtime/functions.lgp"),
    include_str!("runtime/input.lgp"),
    include_str!("runtime/output.lgp"),
];

/// Each routine's source, and for each name the routine that defines it.
static ROUTINES: LazyLock<(Vec<&str>, HashMap<&str, usize>)> = LazyLock::new(|| {
    let routines: Vec<&str> = FILES.iter().flat_map(|file| file.split("\n;;").skip(1)).collect();
    let mut homes = HashMap::new();
    for (number, routine) in routines.iter().enumerate() {
        for field in fields(routine) {
            let cell = field.strip_prefix(".cell ").and_then(|rest| rest.split(' ').next());
            homes.extend(cell.or(field.split_once(':').map(|(label, _)| label)).map(|name| (name, number)));
        }
    }
    (routines, homes)
});

/// The first line is a comment.
fn fields(source: &str) -> impl Iterator<Item = &str> {
    source.lines().skip(1).flat_map(|line| line.split(';').take(1)).flat_map(|line| line.split(',')).map(str::trim)
}

/// The source of every routine that `code` names, that those name, and so on.
pub fn for_code(code: &str) -> String {
    let (routines, homes) = &*ROUTINES;
    let (mut reached, mut waiting) = (BTreeSet::new(), vec![code]);
    while let Some(source) = waiting.pop() {
        let names = fields(source).flat_map(|field| field.split([' ', '#', '+', '-']));
        waiting.extend(
            names.filter_map(|name| homes.get(name)).filter(|&&home| reached.insert(home)).map(|&home| routines[home]),
        );
    }
    // The package runs far more often than the code that calls it, and the arithmetic most of all.
    let weight = |number: usize| if number < FILES[0].matches("\n;;").count() { 900 } else { 100 };
    reached.into_iter().map(|number| format!("\n{:16}.weight {}\n;{}", "", weight(number), routines[number])).collect()
}
