//! The LGP-30's arithmetic orders, as fractions: LGP-3.1 to LGP-3.3.

use crate::support::Random;
use incunabula::spec::lgp30::orders::Order;
use incunabula::spec::lgp30::semantics::arithmetic;
use incunabula::spec::lgp30::word::Word;
use rug::Rational;

fn fraction(word: Word) -> Rational {
    Rational::from(word.value()) >> 31u32
}

/// Brought between −1 and 1 by a multiple of 2, and whether it had to be.
fn wrapped(exact: Rational) -> (Rational, bool) {
    let result = ((exact.clone() + 1u8) / 2u8).rem_floor() * 2u8 - 1u8;
    (result.clone(), result != exact)
}

#[test]
fn each_arithmetic_order_gives_the_exact_result_cut_as_its_clause_says() {
    let mut random = Random::new(18);
    for _ in 0..20_000 {
        let (accumulator, operand) = (Word(random.bits(32) as u32), Word(random.bits(32) as u32).without_spacer());
        let (a, m) = (|| fraction(accumulator), || fraction(operand));
        let quotient = || (wrapped(((a() / m()) << 30u32).round() >> 30u32).0, a().abs() >= m().abs());
        let expected = [
            (Order::A, wrapped(a() + m())),
            (Order::S, wrapped(a() - m())),
            (Order::M, (wrapped(((a() * m()) << 30u32).floor() >> 30u32).0, false)),
            (Order::N, (wrapped((a() * m()) << 31u32).0, false)),
            (Order::D, if m() == 0 { (a(), true) } else { quotient() }),
        ];
        for (order, expected) in expected {
            let (result, overflow) = arithmetic(order, accumulator, operand);
            assert_eq!((fraction(result), overflow), expected, "{order:?} of {accumulator} and {operand}");
        }
    }
}
