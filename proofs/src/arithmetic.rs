//! What LLVM's instructions and intrinsics make of integers, but for products and quotients.

use crate::term::{FALSE, Operator::*, Term, Terms};

/// The result, and a second one if there is a pair. `width` is that of the result.
pub fn apply(terms: &mut Terms, name: &str, width: u32, operands: &[Term]) -> Option<[Term; 2]> {
    let (a, b) = (*operands.first()?, *operands.get(1).unwrap_or(&operands[0]));
    let below = if name.starts_with('s') { SignedBelow } else { Below };
    let result = match name {
        "add" => terms.binary(Add, a, b),
        "sub" => terms.binary(Subtract, a, b),
        "shl" => terms.binary(Left, a, b),
        "lshr" => terms.binary(Right, a, b),
        "ashr" => terms.binary(SignedRight, a, b),
        "and" => terms.binary(And, a, b),
        "or" => terms.binary(Or, a, b),
        "xor" => terms.binary(Xor, a, b),
        "eq" => terms.binary(Equal, a, b),
        "ult" | "slt" => terms.binary(below, a, b),
        "ugt" | "sgt" => terms.binary(below, b, a),
        "ne" | "uge" | "sge" | "ule" | "sle" => {
            let opposite = match name {
                "ne" => terms.binary(Equal, a, b),
                "uge" | "sge" => terms.binary(below, a, b),
                _ => terms.binary(below, b, a),
            };
            terms.not(opposite)
        }
        "zext" | "trunc" | "ptrtoint" | "inttoptr" => terms.resize(a, width),
        "sext" => terms.make(width, SignedResize, &[a]),
        "freeze" => return Some([a, b]),
        "select" if operands.len() == 3 => terms.choose(a, b, operands[2]),
        "select" => return Some([1, 2].map(|n| terms.choose(a, operands[n], operands[n + 2]))),
        "umin" | "smin" | "umax" | "smax" => {
            let is_less = terms.binary(below, a, b);
            if name.ends_with("min") { terms.choose(is_less, a, b) } else { terms.choose(is_less, b, a) }
        }
        "ucmp" | "scmp" => {
            let [less, greater] =
                [[a, b], [b, a]].map(|[a, b]| terms.binary(below, a, b)).map(|it| terms.resize(it, width));
            terms.binary(Subtract, greater, less)
        }
        "abs" => {
            let (is_negative, negated) = (terms.with(SignedBelow, a, 0u8), terms.binary(Subtract, a.like(0), a));
            terms.choose(is_negative, negated, a)
        }
        "ctlz" | "cttz" => (0..width).rev().fold(a.like(width.into()), |later, zeros| {
            let bit = terms.with(Right, a, if name == "ctlz" { width - 1 - zeros } else { zeros });
            let bit = terms.resize(bit, 1);
            terms.choose(bit, a.like(zeros.into()), later)
        }),
        "ctpop" => (0..width).fold(a.like(0), |count, place| {
            let bit = terms.with(Right, a, place);
            let bit = terms.with(And, bit, 1u8);
            terms.binary(Add, count, bit)
        }),
        "fshl" | "fshr" if width.is_power_of_two() => {
            let places = terms.with(And, operands[2], width - 1);
            let rest = terms.binary(Subtract, a.like(width.into()), places);
            let [left, right] = if name == "fshl" { [places, rest] } else { [rest, places] };
            let [upper, lower] = [terms.binary(Left, a, left), terms.binary(Right, b, right)];
            terms.binary(Or, upper, lower)
        }
        "usub.sat" => {
            let (is_less, difference) = (terms.binary(Below, a, b), terms.binary(Subtract, a, b));
            terms.choose(is_less, a.like(0), difference)
        }
        "uadd.with.overflow" | "usub.with.overflow" | "sadd.with.overflow" | "ssub.with.overflow" => {
            let is_sum = name.contains("add");
            let result = terms.binary(if is_sum { Add } else { Subtract }, a, b);
            // A result lies on the wrong side of the first operand just when it has come round.
            let has_moved = if is_sum { terms.binary(below, result, a) } else { terms.binary(below, a, result) };
            let should = terms.binary(below, b, b.like(0));
            return Some([result, terms.binary(Xor, has_moved, should)]);
        }
        _ => return None,
    };
    Some([result, FALSE])
}
