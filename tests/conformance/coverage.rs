//! The cases leave no clause and no grammar rule out.

use crate::{expect, language, machine};
use incunabula::spec::{abc, act3, intercom, laning_zierler, neliac, sap};
use incunabula::{Clause, Language};
use libtest_mimic::Trial;
use pest::{Parser, RuleType, iterators::Pairs};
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
    let mut trials = vec![
        none("coverage::every_clause_and_ruling_has_a_case".into(), &defined - &cited),
        none("coverage::every_case_cites_clauses_that_exist".into(), &cited - &defined),
    ];
    for (language, cases) in programs {
        let path = format!("{}/spec/{}/grammar.pest", env!("CARGO_MANIFEST_DIR"), language.name());
        let (_, rules) = pest_meta::parse_and_optimize(&std::fs::read_to_string(path).unwrap()).unwrap();
        // A silent rule leaves no mark in a parse.
        let rules = rules.into_iter().filter(|rule| rule.ty != pest_meta::ast::RuleType::Silent).map(|rule| rule.name);
        let used: BTreeSet<String> = cases.iter().flat_map(|(_, case)| rules_in(*language, &case.source)).collect();
        let name = format!("coverage::every_grammar_rule_of_{}_is_in_a_case", language.name());
        trials.push(none(name, &rules.collect() - &used));
    }
    trials
}

fn rules_in(language: Language, source: &str) -> Vec<String> {
    fn names<Rule: RuleType, E>(parsed: Result<Pairs<Rule>, E>) -> Vec<String> {
        parsed.into_iter().flat_map(Pairs::flatten).map(|pair| format!("{:?}", pair.as_rule())).collect()
    }
    match language {
        Language::LaningZierler => {
            names(laning_zierler::parse::Grammar::parse(laning_zierler::parse::Rule::program, source))
        }
        Language::Abc => abc::deck::rules(source),
        Language::Neliac => {
            let text = neliac::parse::Text::read(source);
            text.map(|text| names(text.parse().map(Pairs::single))).unwrap_or_default()
        }
        Language::Intercom => {
            use intercom::parse::{Grammar, Rule};
            let rules = |line: &str| {
                let card = format!("{line:80}");
                let field = card.get(11..20).unwrap_or_default();
                let parts = [(Rule::card, &*card), (Rule::symbolic_card, &card), (Rule::entry, line)];
                let fields = [Rule::operand, Rule::datum, Rule::selector].map(|rule| (rule, field));
                parts
                    .into_iter()
                    .chain(fields)
                    .flat_map(|(rule, text)| names(Grammar::parse(rule, text)))
                    .collect::<Vec<_>>()
            };
            source.lines().flat_map(rules).collect()
        }
        Language::Sap => source
            .lines()
            .flat_map(|card| names(sap::parse::Grammar::parse(sap::parse::Rule::card, &format!("{card:73}"))))
            .collect(),
        _ => {
            let statements = act3::tape::statements(source).unwrap_or_default().0;
            let texts = statements.iter().map(|statement| act3::parse::spelt_out(statement));
            texts.flat_map(|text| names(act3::parse::Grammar::parse(act3::parse::Rule::statement, &text))).collect()
        }
    }
}
