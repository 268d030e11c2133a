//! The cases leave no clause and no grammar rule out.

use crate::support::grammar;
use crate::{expect, language, machine};
use incunabula::{Clause, Language};
use libtest_mimic::Trial;
use std::collections::BTreeSet;

type Named<Case> = Vec<(String, Case)>;

pub fn trials(programs: &[(Language, Named<language::Case>)], orders: &[(&str, Named<machine::Case>)]) -> Vec<Trial> {
    let of_programs = programs.iter().flat_map(|(_, cases)| cases).map(|(_, case)| &case.clauses);
    let of_orders = orders.iter().flat_map(|(_, cases)| cases).map(|(_, case)| &case.clauses);
    let cited: BTreeSet<String> = of_programs.chain(of_orders).flatten().cloned().collect();
    let defined: BTreeSet<String> = Clause::all().map(|clause| clause.id().into()).collect();

    let none = |name: String, left_out: BTreeSet<String>| {
        Trial::test(name, move || expect("left out", left_out, BTreeSet::new()))
    };
    let bare =
        programs.iter().flat_map(|(_, cases)| cases).filter(|(_, case)| case.clauses.is_empty()).map(|(name, _)| name);
    let bare = bare.chain(
        orders.iter().flat_map(|(_, cases)| cases).filter(|(_, case)| case.clauses.is_empty()).map(|(name, _)| name),
    );
    let mut trials = vec![
        none("coverage::every_case_cites_a_clause".into(), bare.cloned().collect()),
        none("coverage::every_clause_and_ruling_has_a_case".into(), &defined - &cited),
        none("coverage::every_case_cites_clauses_that_exist".into(), &cited - &defined),
    ];
    for (language, cases) in programs {
        let name = format!("coverage::every_grammar_rule_of_{}_is_in_a_case", language.name());
        trials.push(none(name, grammar::unused(*language, cases.iter().map(|(_, case)| &*case.source))));
    }
    trials
}
