//! BC NELIAC's fixed arithmetic, part-words and chains on both engines, against unbounded integers.

use crate::support::{ENGINES, Random, options, read_neliac, run};
use rug::Integer;

/// Without the sign of a zero.
fn last_35_bits(value: Integer) -> Integer {
    value % (Integer::from(1) << 35)
}

fn word(bits: Integer) -> Integer {
    bits.clone().keep_bits(35) * if bits.get_bit(35) { -1 } else { 1 }
}

#[test]
fn fixed_operations_are_exact_but_for_what_a_word_cannot_hold() {
    let mut random = Random::new(71);
    for _ in 0..300 {
        let [x, y] = [random.bits(36), random.bits(36) | 1];
        let [a, b] = [x, y].map(|bits| word(bits.into()));
        let (places, lowest, size) = (random.below(37) as u32, random.below(36) as u32, random.within(1, 35) as u32);
        let count = size.min(36 - lowest);
        let (power, limits) = (Integer::from(1) << places, format!("({lowest} → {})", lowest + count - 1));
        let bits = |from: u32, count: u32| (Integer::from(x) >> from).keep_bits(count);
        let checks: [(String, Integer); 14] = [
            ("A + B → R".into(), last_35_bits(a.clone() + &b)),
            ("A - B → R".into(), last_35_bits(a.clone() - &b)),
            ("A × B → R".into(), last_35_bits(a.clone() * &b)),
            ("A / B → R".into(), a.clone() / &b),
            ("A ∧ B → R".into(), word(Integer::from(x & y))),
            ("A ∨ B → R".into(), word(Integer::from(x | y))),
            (format!("A × 2 EXP {places} → R"), last_35_bits(a.clone() * &power)),
            (format!("A / 2 EXP {places} → R"), a.clone() / &power),
            (format!("A{limits} → R"), bits(lowest, count)),
            (
                format!("A → R, B → R{limits}"),
                word(x + ((Integer::from(y).keep_bits(count) - bits(lowest, count)) << lowest)),
            ),
            (format!("*A(*{size}) → R"), bits(36 - size, size)),
            (format!("A(*{size}) ++ B → R(*1)"), word((Integer::from(x) << size) + Integer::from(y).keep_bits(size))),
            ("IF A < B THEN 1 → R;;".into(), Integer::from(a < b)),
            ("IF A(*1) ≥ B(*1) THEN 1 → R;;".into(), Integer::from(x >= y)),
        ];
        let logic: String =
            checks.iter().enumerate().map(|(n, (text, _))| text.replace("→ R", &format!("→ R[{n}]")) + ",\n").collect();
        let program = read_neliac(&format!("A ← OCT {x:o}, B ← OCT {y:o}, R(20);\n{logic}.."));
        for (_, engine) in ENGINES {
            let values = run(&program, &options(engine)).1.values;
            for (n, (text, expected)) in checks.iter().enumerate() {
                let value = &values[&program.variable(&format!("R[{n}]")).unwrap()];
                assert_eq!(&value.parse::<Integer>().unwrap(), expected, "{text} of {x:o} and {y:o} on {engine:?}");
            }
        }
    }
}
