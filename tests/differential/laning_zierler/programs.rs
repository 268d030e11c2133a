//! Generated programs on both engines.

use crate::generate::laning_zierler::program;
use crate::support::{Random, read};
use incunabula::spec::whirlwind::orders::ORDERS;
use incunabula::{Language, Options, Verdict};

fn verdicts(text: &str, max_steps: u64) -> Option<[Verdict; 2]> {
    crate::generate::verdicts(Language::LaningZierler, text, Options::default(), max_steps)
}

#[test]
fn generated_programs_give_the_same_page_ending_and_variables() {
    let endings = crate::programs::endings(Language::LaningZierler, program, 600, 3000);
    for alarm in ["overflow", "divide", "argument", "unset", "index"] {
        assert!(endings.contains_key(alarm), "no {alarm} alarm in {endings:?}");
    }
}

#[test]
fn compiled_programs_use_only_the_orders_of_january_1954() {
    let later: Vec<_> = ORDERS.iter().filter(|order| !order.in_1954).map(|order| order.mnemonic).collect();
    assert_eq!(later, ["sd", "cf", "ab", "md"]);
    let generated = (0..20).map(|seed| program(&Random::new(seed).bytes(3000)).0);
    for program in generated.chain([super::limits::at_every_limit(0)]).filter_map(|text| read(&text).ok()) {
        let asm = program.compile(&Options::default()).unwrap().asm;
        let fields = asm.lines().flat_map(|line| line.split(';').next().unwrap().split([',', ':']));
        let orders: Vec<_> = fields.filter_map(|field| field.split_whitespace().next()).collect();
        assert!(orders.contains(&"sf"));
        assert_eq!(orders.iter().find(|order| later.contains(order)), None);
    }
}

#[test]
fn damaged_programs_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "aeit019²³⁻|()+-/=,.·^ \nSPCRFDN␡␃[é".chars().collect();
    let (mut random, mut refused) = (Random::new(2), 0);
    for _ in 0..1500 {
        let text = program(&random.bytes(150)).0;
        let text = random.damaged(&text, &marks);
        if let Err(incunabula::Error::Refused(faults)) = read(&text) {
            refused += 1;
            assert!(!faults.is_empty(), "{text}");
            for fault in faults {
                assert!(fault.line <= text.split('\n').count(), "{fault}");
                assert!(incunabula::Clause::find(fault.clause.unwrap()).is_some(), "{fault}");
            }
        } else {
            for verdict in verdicts(&text, 300_000).unwrap() {
                assert!(!matches!(verdict, Verdict::Differ(_)), "{verdict:?}\n{text}");
            }
        }
    }
    assert!((500..1400).contains(&refused), "{refused}");
}
