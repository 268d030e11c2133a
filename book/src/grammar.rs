//! Railroad diagrams of the pest grammars.

use crate::chapter::Chapter;
use crate::sources::Sources;
use crate::text::Ids;
use crate::{Result, root};
use pest_meta::ast::Expr;
use pest_meta::parser;
use railroad::*;

/// A longer sequence goes on in the next row.
const WIDEST: i64 = 620;

pub struct Rule {
    pub name: String,
    pub clauses: Vec<String>,
    line: usize,
    /// The `///` lines above it.
    remarks: Vec<String>,
    body: Expr,
}

/// A machine has none.
pub fn read(folder: &str, ids: &Ids) -> Result<Vec<Rule>> {
    let path = format!("spec/{folder}/grammar.pest");
    if !root().join(&path).exists() {
        return Ok(Vec::new());
    }
    let text = crate::read(&path)?;
    let lines = Vec::from_iter(text.lines());
    let rules = parser::consume_rules(parser::parse(parser::Rule::grammar_rules, &text)?);
    let rule = |rule: pest_meta::ast::Rule| {
        let is_head = |line: &&str| line.split_once('=').is_some_and(|(name, _)| name.trim_end() == rule.name);
        let at = lines.iter().position(is_head).ok_or("a rule does not start its line")?;
        let mut remarks =
            Vec::from_iter(lines[..at].iter().rev().map_while(|it| Some(it.strip_prefix("///")?.trim().to_owned())));
        remarks.reverse();
        let clauses = remarks.iter().flat_map(|line| ids.cited(line)).map(str::to_owned).collect();
        Ok(Rule { name: rule.name, clauses, line: at + 1, remarks, body: rule.expr })
    };
    rules.map_err(|errors| format!("{path}: {errors:?}"))?.into_iter().map(rule).collect()
}

pub fn page(chapter: &Chapter, rules: &[Rule], ids: &Ids, sources: &mut Sources) -> String {
    let mut page = format!(
        "# {}: grammar\n\nThese diagrams are drawn from the grammar that reads programs. The first branch that fits is taken, \
        and a loop goes round as often as it can. A dashed box looks ahead, and takes nothing.\n",
        chapter.title
    );
    if chapter.folder == "neliac" {
        page += "They stand in for the chart of the thesis's Appendix G, which our text lacks.\n";
    }
    for rule in rules {
        let whole: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart), node(&rule.body, rules), Box::new(SimpleEnd)];
        let diagram = Diagram::new(Sequence::new(whole));
        let (width, diagram) = (diagram.width(), diagram.to_string().replace('\n', ""));
        let source = sources.link(&(format!("spec/{}/grammar.pest", chapter.folder), rule.line), "In grammar.pest");
        let remark = |line: &String| {
            if line.contains("::=") { format!("`{line}`") } else { ids.linked(&line.replace('<', "&lt;")) }
        };
        let remarks = Vec::from_iter(rule.remarks.iter().map(remark).chain([source])).join("<br>\n");
        page += &format!(
            "\n### `{0}` {{#{0}}}\n\n<div style=\"max-width: {width}px\">{diagram}</div>\n\n{remarks}\n",
            rule.name
        );
    }
    page
}

/// The members of a sequence, or of a choice.
fn members(expr: &Expr, are_in_turn: bool) -> Vec<&Expr> {
    match (expr, are_in_turn) {
        (Expr::Seq(a, b), true) | (Expr::Choice(a, b), false) => {
            [members(a, are_in_turn), members(b, are_in_turn)].concat()
        }
        _ => vec![expr],
    }
}

fn node(expr: &Expr, rules: &[Rule]) -> Box<dyn Node> {
    let inner = |expr| node(expr, rules);
    let word = |text: &str| match text {
        " " => Box::new(Comment::new("blank".into())) as Box<dyn Node>,
        _ => Box::new(Terminal::new(text.escape_debug().to_string().replace("\\'", "'").replace("\\\"", "\""))),
    };
    let repeated = |expr, times: String| Box::new(Repeat::new(inner(expr), Comment::new(times)));
    match expr {
        Expr::Str(text) | Expr::Insens(text) => word(text),
        Expr::Range(first, last) => word(&format!("{first} … {last}")),
        Expr::Ident(name) if rules.iter().any(|rule| rule.name == *name) => {
            Box::new(Link::new(NonTerminal::new(name.clone()), format!("#{name}")))
        }
        Expr::Ident(name) => Box::new(Comment::new(match name.as_str() {
            "SOI" => "start".into(),
            "EOI" => "end".into(),
            "ANY" => "any character".into(),
            _ => name.to_lowercase().replace('_', " "),
        })),
        Expr::Seq(..) => {
            let mut rows: Vec<Sequence<Box<dyn Node>>> = Vec::new();
            for member in members(expr, true).into_iter().map(inner) {
                match rows.last_mut().filter(|row| row.width() + member.width() < WIDEST) {
                    Some(row) => _ = row.push(member),
                    None => rows.push(Sequence::new(vec![member])),
                }
            }
            if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
        }
        Expr::Choice(..) => Box::new(Choice::new(members(expr, false).into_iter().map(inner).collect())),
        Expr::Opt(expr) => Box::new(Optional::new(inner(expr))),
        Expr::Rep(expr) => Box::new(Optional::new(Repeat::new(inner(expr), Empty))),
        Expr::RepOnce(expr) => Box::new(Repeat::new(inner(expr), Empty)),
        Expr::RepExact(expr, count) => repeated(expr, format!("{count} times")),
        Expr::RepMin(expr, least) => repeated(expr, format!("{least} times or more")),
        Expr::RepMax(expr, most) => {
            Box::new(Optional::new(repeated(expr, format!("up to {most} times")) as Box<dyn Node>))
        }
        Expr::RepMinMax(expr, least, most) => repeated(expr, format!("{least} to {most} times")),
        Expr::PosPred(expr) => Box::new(LabeledBox::new(inner(expr), Comment::new("only before".into()))),
        Expr::NegPred(expr) => Box::new(LabeledBox::new(inner(expr), Comment::new("not before".into()))),
        other => panic!("there is no picture for {other:?}"),
    }
}
