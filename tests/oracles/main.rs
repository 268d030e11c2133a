//! The specification's numbers against exact rationals and MPFR. `docs/accuracy.md` states the bounds.
//!
//! `cargo test --test oracles -- --nocapture` also prints the largest error found for each.

#[path = "../support/mod.rs"]
mod support;

mod abc;
mod act3;
mod domains;
mod g15;
mod ibm704;
mod intercom;
mod laning_zierler;
mod lgp30;
mod neliac;
mod sap;
mod whirlwind;

use rug::Rational;

fn two_to(power: i32) -> Rational {
    Rational::from(1) << power
}

/// The value of digits with or without a point and a sign.
fn decimal(text: &str) -> Rational {
    let (whole, part) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{part}/1{}", "0".repeat(part.len())).parse().unwrap()
}

/// Checks that the largest of some errors is within its bound, and that the bound is not idle.
fn bounded(what: &str, errors: impl IntoIterator<Item = f64>, bound: f64) {
    let largest = errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap();
    println!("{what}: largest error {largest:.3}, bound {bound}");
    assert!(largest <= bound, "{what}: an error of {largest} is beyond the bound {bound}");
    assert!(largest >= bound / 4.0, "{what}: the bound {bound} is slack for {largest}");
}
