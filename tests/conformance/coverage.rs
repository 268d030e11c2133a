//! The cases leave no clause and no grammar rule out.

use crate::{expect, language, machine};
use incunabula::Clause;
use incunabula::spec::laning_zierler::parse::{Grammar, Rule};
use libtest_mimic::Trial;
use pest::Parser;
use pest_meta::ast::RuleType;
use std::collections::BTreeSet;

pub fn trials(programs: &[(String, language::Case)], orders: &[(String, machine::Case)]) -> Vec<Trial> {
    let cited = programs.iter().map(|(_, case)| &case.clauses).chain(orders.iter().map(|(_, case)| &case.clauses));
    let cited: BTreeSet<String> = cited.flatten().cloned().collect();
    let defined: BTreeSet<String> = Clause::all().map(|clause| clause.id().into()).collect();

    let parsed = programs.iter().filter_map(|(_, case)| Grammar::parse(Rule::program, &case.source).ok());
    let used: BTreeSet<String> =
        parsed.flat_map(|pairs| pairs.flatten()).map(|pair| format!("{:?}", pair.as_rule())).collect();
    let (_, rules) = pest_meta::parse_and_optimize(include_str!("../../spec/laning_zierler/grammar.pest")).unwrap();
    // A silent rule leaves no mark in a parse.
    let rules: BTreeSet<String> =
        rules.into_iter().filter(|rule| rule.ty != RuleType::Silent).map(|rule| rule.name).collect();

    let none =
        |name, left_out: BTreeSet<String>| Trial::test(name, move || expect("left out", left_out, BTreeSet::new()));
    vec![
        none("coverage::every_clause_and_ruling_has_a_case", &defined - &cited),
        none("coverage::every_case_cites_clauses_that_exist", &cited - &defined),
        none("coverage::every_grammar_rule_is_in_a_case", &rules - &used),
    ]
}
