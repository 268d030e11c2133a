//! z3, which is asked one question at a time.

use crate::term::{Model, Operator, Operator::*, Term, Terms};
use easy_smt::{Context, ContextBuilder, SExpr, SExprData};
use std::collections::{BTreeMap, HashSet};

pub struct Solver {
    z3: Context,
    declared: HashSet<usize>,
}

const ANSWERS: &str = "z3 answers";

fn name(term: Term) -> String {
    match term {
        Term::Constant(width, bits) => format!("(_ bv{bits} {width})"),
        Term::Node(_, number) => format!("t{number}"),
    }
}

fn application(width: u32, operator: Operator, operands: &[Term]) -> String {
    let (from, names) = (operands[0].width(), Vec::from_iter(operands.iter().copied().map(name)));
    let head = match operator {
        Choose => return format!("(ite (= {} #b1) {} {})", names[0], names[1], names[2]),
        Resize | SignedResize if width < from => &format!("(_ extract {} 0)", width - 1),
        Resize => &format!("(_ zero_extend {})", width - from),
        SignedResize => &format!("(_ sign_extend {})", width - from),
        Add => "bvadd",
        Subtract => "bvsub",
        Multiply => "bvmul",
        Divide => "bvudiv",
        Remainder => "bvurem",
        Left => "bvshl",
        Right => "bvlshr",
        SignedRight => "bvashr",
        And => "bvand",
        Or => "bvor",
        Xor => "bvxor",
        Equal => "=",
        Below => "bvult",
        SignedBelow => "bvslt",
        Variable(_) => unreachable!("a variable has no operands"),
    };
    let body = format!("({head} {})", names.join(" "));
    if matches!(operator, Equal | Below | SignedBelow) { format!("(ite {body} #b1 #b0)") } else { body }
}

impl Solver {
    pub fn new() -> Solver {
        let mut z3 = ContextBuilder::new()
            .solver("z3")
            .solver_args(["-smt2", "-in", "-t:600000"])
            .build()
            .expect("z3 is installed");
        z3.set_option(":global-declarations", z3.true_()).expect(ANSWERS);
        z3.set_logic("QF_BV").expect(ANSWERS);
        Solver { z3, declared: HashSet::new() }
    }

    /// With a `let` for each node. z3 would copy the whole body of a definition into each one that used it.
    fn expression(&mut self, terms: &Terms, term: Term) -> SExpr {
        let (mut nodes, mut rest) = (BTreeMap::new(), vec![term]);
        while let Some(term) = rest.pop() {
            if let Term::Node(width, number) = term
                && nodes.insert(number, width).is_none()
            {
                rest.extend(terms.node(number).1);
            }
        }
        let (mut text, mut depth) = (String::new(), 0);
        // A node is younger than its operands.
        for (number, width) in nodes {
            if let (operator, operands @ [_, ..]) = terms.node(number) {
                text += &format!("(let ((t{number} {})) ", application(width, operator, operands));
                depth += 1;
            } else if self.declared.insert(number) {
                self.z3
                    .declare_const(format!("t{number}"), self.z3.atom(format!("(_ BitVec {width})")))
                    .expect(ANSWERS);
            }
        }
        self.z3.atom(text + &name(term) + &")".repeat(depth))
    }

    /// Values of these variables that meet a condition, if there are any.
    pub fn example(&mut self, terms: &Terms, condition: Term, variables: &[Term]) -> Option<Model> {
        if condition.constant() == Some(0) {
            return None;
        }
        let names: Vec<_> = variables.iter().map(|&variable| self.expression(terms, variable)).collect();
        let bit = self.expression(terms, condition);
        self.z3.push().expect(ANSWERS);
        self.z3.assert(self.z3.eq(bit, self.z3.atom("#b1"))).expect(ANSWERS);
        // This tactic simplifies the whole question first, which the incremental solver does not.
        self.z3.raw_send(self.z3.atom("(check-sat-using qfbv)")).expect(ANSWERS);
        let answer = self.z3.raw_recv().expect(ANSWERS);
        let model = match self.z3.get(answer) {
            SExprData::Atom("unsat") => None,
            SExprData::Atom("sat") => {
                let values = self.z3.get_value(names).expect(ANSWERS);
                let entry = |(variable, (_, value)): (&Term, (SExpr, SExpr))| match (variable, self.z3.get(value)) {
                    (Term::Node(_, number), SExprData::Atom(text)) => (
                        *number,
                        u128::from_str_radix(&text[2..], if text.starts_with("#x") { 16 } else { 2 }).expect(ANSWERS),
                    ),
                    _ => panic!("a value is no number"),
                };
                Some(variables.iter().zip(values).map(entry).collect())
            }
            _ => panic!("a query is out of z3's reach"),
        };
        self.z3.pop().expect(ANSWERS);
        model
    }
}
