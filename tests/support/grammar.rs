//! Which of a grammar's rules some sources use.

use incunabula::Language;
use incunabula::spec::{abc, act3, intercom, laning_zierler, neliac, sap};
use pest::{Parser, RuleType, iterators::Pairs};
use std::collections::BTreeSet;

/// A silent rule leaves no mark in a parse, and is not counted.
pub fn unused<'a>(language: Language, sources: impl Iterator<Item = &'a str>) -> BTreeSet<String> {
    let path = format!("{}/spec/{}/grammar.pest", env!("CARGO_MANIFEST_DIR"), language.name());
    let (_, rules) = pest_meta::parse_and_optimize(&std::fs::read_to_string(path).unwrap()).unwrap();
    let rules = rules.into_iter().filter(|rule| rule.ty != pest_meta::ast::RuleType::Silent).map(|rule| rule.name);
    &rules.collect::<BTreeSet<_>>() - &sources.flat_map(|source| rules_in(language, source)).collect()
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
