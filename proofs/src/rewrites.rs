//! Each optimiser's rewrites of arithmetic, as the compilers really make them.
//!
//! A short program that calls for a rewrite is compiled with and without the optimiser. The two must then end alike, from
//! any values of the variables. A fault is the same comparison with a program that means something slightly different.

use crate::emulators::any_704;
use crate::execute::Input::{Any, Fixed};
use crate::theorem::{Case, Fault, Statement, Theorem, rows};
use incunabula::compile;
use incunabula::spec::sap::assemble::Assembly;
use incunabula::spec::{abc, act3, neliac};

const CORE: usize = 4096;

/// The words of a program, and the addresses of its variables.
type Object = (Case, Vec<u64>);
type Compiler = fn(&str, bool) -> Object;

pub fn theorems() -> Vec<Theorem> {
    let theorem = |name, compiler: Compiler, statement, programs: &[&str], wrong: &str| {
        let case = |plain: &str, optimised: &str| {
            let [(a, first), (b, second)] = [compiler(plain, false), compiler(optimised, true)];
            assert!(plain != optimised || a != b, "nothing is rewritten in {plain}");
            let (head, flag, bits) = match statement {
                Statement::Programs704 => (any_704(CORE as u64), vec![], 36),
                _ => (vec![], vec![Any(1)], 32),
            };
            [head, a, b, flag, rows(first.into_iter().zip(second).map(|(a, b)| [Fixed(a), Fixed(b), Any(bits)]))]
                .concat()
        };
        let cases = programs.iter().map(|program| case(program, program)).collect();
        Theorem { name, statement, cases, fault: Fault::Code(vec![case(programs[0], wrong)]) }
    };
    vec![
        theorem(
            "rewrite: ABC moves a minus sign",
            from_abc,
            Statement::Programs704,
            &["X=-Y/Z", "X=-Y*2.5", "X=-Y/3.", "X=-Y*0.", "I=-J/K", "I=-J*3", "I=-J/7"],
            "X=-Z/Y",
        ),
        theorem(
            "rewrite: ABC shifts for a power of two",
            from_abc,
            Statement::Programs704,
            &[
                "I=J/4",
                "I=-(J+K+J+K)/64",
                "I=J/17179869184",
                "I=2J",
                "I=-J*1024-K",
                "I=17179869184(J+K)",
                "I=J*8/7",
                "I=(J*4)/8",
            ],
            "I=J/8",
        ),
        theorem(
            "rewrite: ABC keeps a word in its register",
            from_abc,
            Statement::Programs704,
            &[
                "X=Y;Z=X",
                "DO S I=2,-1,0;STOP;SECTION S;I=I;END OF SECTION S",
                "I=J+K;K=I",
                "X=Y*Z;Y=X",
                "X=Y/Z;Y=X*Z",
                "I=J*K;J=I*K",
                "X=Y*Z;Z=X/Y",
            ],
            "I=J+K;K=J+K+J",
        ),
        theorem(
            "rewrite: ABC counts in a register",
            from_abc,
            Statement::Programs704,
            &[
                "DO S I=1,1,3;STOP;SECTION S;J=J+A(I);END OF SECTION S",
                "DO S I=3,-1,1;STOP;SECTION S;A(I)=I;END OF SECTION S",
                "DO S I=2,-2,0;STOP;SECTION S;A(I+1)=J;END OF SECTION S",
            ],
            "DO S I=3,-1,1;STOP;SECTION S;J=J+A(I);END OF SECTION S",
        ),
        theorem(
            "rewrite: BC NELIAC's stores",
            from_neliac,
            Statement::Programs704,
            &["A → B(0 → 14)", "A → B(18 → 32)", "A → B(33 → 35)", "0 → A", "A × B → C", "A / B → C"],
            "A → B(0 → 15)",
        ),
        theorem(
            "rewrite: BC NELIAC's tests and indices",
            from_neliac,
            Statement::Programs704,
            &[
                "A → I, IF I < 5 THEN 1 → B;;",
                "A → I, IF I > 5 THEN 1 → B;;",
                "A → I, IF I ≤ 5 THEN 1 → B;;",
                "A → I, IF I ≥ 5 THEN 1 → B;;",
                "IF A < 0 THEN 1 → B;;",
                "IF A = 0 THEN 1 → B;;",
                "A → I, I + 3 → I, I → B",
                "FOR I = A STEP 1500 UNTIL 4000 DO BEGIN I → B END",
                "FOR I = A STEP -1500 UNTIL 0 DO BEGIN I → B END",
                "FOR I = A STEP -1500 UNTIL 700 DO BEGIN I → B END",
                "FOR I = A STEP 1500 UNTIL C DO BEGIN I → B END",
                "C ∨ 1024 → J, FOR I = A STEP J UNTIL 3000 DO BEGIN I → B END",
            ],
            "A → I, IF I ≤ 5 THEN 1 → B;;",
        ),
        theorem(
            "rewrite: ACT III's machine orders",
            from_act3,
            Statement::ProgramsLgp30,
            &[
                "a'i+'['b'i-'c']';'c'",
                "a'nx'['b'i-'c']';'c'",
                "bring'a'mult'['b'i-'c']'hold'c'",
                "bring'a'extrt'['b'i-'c']'hold'c'",
                "if'a'zero's1''b';'c''s1'b';'a'",
                "if'a'pos's1''b';'c''s1'b';'a'",
                "for'a'step'1'until'b'rpeat's1''b';'c''s1'c';'b'",
            ],
            "a'i+'b'i-'c';'c'",
        ),
    ]
}

fn words_704(assembly: &Assembly) -> Case {
    [vec![Fixed(assembly.start)], rows(assembly.words.iter().map(|&(at, word)| [Fixed(at), Fixed(word.0)]))].concat()
}

fn from_abc(statements: &str, optimise: bool) -> Object {
    let cards = format!("INTEGERS I J K A;DIMENSION A 3;{statements};STOP;COMPILE");
    let text = cards.split(';').map(|card| format!("       ABC {card}\n")).collect::<String>() + "       END\n";
    let (program, _) = abc::read(&text, text.len()).expect("the program is good");
    let layout = compile::abc::compile(&program, optimise, CORE).expect("the program fits").layout;
    let mut variables = program.variables.clone();
    variables.sort_by_key(|it| it.name);
    let words = |it: &abc::syntax::Variable| {
        it.dimension.map_or(0..=0, |size| 1..=size).map(|below| layout.address(it.name) - below).collect::<Vec<_>>()
    };
    (words_704(&layout.assembly), variables.iter().flat_map(words).collect())
}

fn from_neliac(logic: &str, optimise: bool) -> Object {
    let text = format!("A, B, C; {logic}..");
    let (program, _) = neliac::read(&text).expect("the program is good");
    let object = compile::neliac::compile(&program, &text, optimise, CORE).expect("the program fits");
    (
        words_704(&object.assembly),
        (0..3).map(|it| object.layout.address(&program, neliac::syntax::Owner::Variable(it), 0)).collect(),
    )
}

fn from_act3(statements: &str, optimise: bool) -> Object {
    // Each variable is named first, so that it has its number and its place.
    let text = format!("a';'a''b';'b''c';'c''{statements}''");
    let (program, _) = act3::read(&text).expect("the program is good");
    let object = compile::act3::compile(&program, &text, optimise).expect("the program fits");
    let image = &object.assembly.image;
    let words = rows(image.words.iter().map(|(at, word)| [Fixed(at.index() as u64), Fixed(word.0.into())]));
    let start = Fixed(image.start.unwrap_or_default().index() as u64);
    ([vec![start], words].concat(), (1..=3).filter_map(|it| Some(object.place(it, 0)?.index() as u64)).collect())
}
