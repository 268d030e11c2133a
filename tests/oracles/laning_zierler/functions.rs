//! LZ-11.2 and LZ-15.3

use super::exact;
use crate::support::{ENGINES, Random, options, read, run};
use crate::{bounded, decimal, two_to};
use incunabula::spec::laning_zierler::alarm::Alarm;
use incunabula::spec::laning_zierler::functions::*;
use incunabula::spec::laning_zierler::gill::PASSES;
use incunabula::spec::laning_zierler::syntax::Function::{self, *};
use incunabula::spec::whirlwind::number::Number;
use rug::Float;
use rug::float::Constant;

const BITS: u32 = 160;

pub fn float(number: Number) -> Float {
    Float::with_val(BITS, exact(number))
}

pub fn truth(function: Function, x: Float) -> Float {
    match function {
        SquareRoot => x.sqrt(),
        Sine => x.sin(),
        Cosine => x.cos(),
        Tangent => x.tan(),
        Arcsine => x.asin(),
        Arccosine => x.acos(),
        Arctangent => x.atan(),
        Secant => x.sec(),
        Cosecant => x.csc(),
        Cotangent => x.cot(),
        AbsoluteValue => x.abs(),
        Signum => x.signum(),
        Exponential => x.exp(),
        NegativeExponential => (-x).exp(),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        Sech => x.sech(),
        Csch => x.csch(),
        Coth => x.coth(),
        Log10 => x.log10(),
        Log2 => x.log2(),
        LogE => x.ln(),
    }
}

/// Arguments that are not zero, with exponents up to `highest`: half of them spread over all sizes,
/// and half of moderate size.
fn arguments(highest: i32) -> impl Iterator<Item = Number> {
    let mut random = Random::new(10);
    let numbers = (0..12_000).map(move |n| {
        random.number(if n % 2 == 0 { -62 } else { -3 }, if n % 2 == 0 { highest } else { highest.min(6) })
    });
    numbers.filter(|number| !number.is_zero())
}

/// Errors in units of 2⁻²⁴ of `scale`, which is given the true value. Alarms must come where MPFR
/// has no value, or too large a one.
fn errors(function: Function, highest: i32, scale: impl Fn(Float) -> Float) -> Vec<f64> {
    let error = |x: Number| {
        let (result, truth) = (apply(function, x), truth(function, float(x)));
        let size = truth.clone().abs().to_f64();
        match result {
            Err(Alarm::Argument) => assert!(truth.is_nan(), "{function:?} of {x}"),
            Err(Alarm::Overflow) => assert!(size > 2f64.powi(63) * 0.999_999, "{function:?} of {x}"),
            // The divisor, a sine or cosine, is zero within its own error.
            Err(_) => assert!(size > 1e6, "{function:?} of {x}"),
            Ok(value) if size < 2f64.powi(-64) => {
                assert!(value.is_zero() || value.exponent == -63, "{function:?} of {x}")
            }
            Ok(value) => return Some((((float(value) - &truth) / scale(truth)) << 24u32).to_f64()),
        }
        None
    };
    arguments(highest).filter_map(error).collect()
}

#[test]
fn each_function_that_is_not_periodic_has_a_small_relative_error() {
    #[rustfmt::skip]
    let bounds = [
        (SquareRoot, 1.5), (Arcsine, 5.0), (Arccosine, 5.0), (Arctangent, 4.0), (AbsoluteValue, 0.0), (Signum, 0.0),
        (Exponential, 2.0), (NegativeExponential, 2.0), (Sinh, 4.0), (Cosh, 4.0), (Tanh, 4.0), (Sech, 4.0),
        (Csch, 4.0), (Coth, 4.0), (Log10, 4.0), (Log2, 4.0), (LogE, 4.0),
    ];
    for (function, bound) in bounds {
        bounded(&format!("{function:?}"), errors(function, 63, |truth| truth), bound);
    }
}

#[test]
fn each_circular_function_has_a_small_error_up_to_4096() {
    let one = |_| Float::with_val(BITS, 1);
    bounded("Sine, below 1", errors(Sine, 0, |truth| truth), 4.0);
    // Rounding the reduced angle costs up to 2 units, rounding t up to π, the constant 2/π up to 3,
    // and the polynomial 2.
    bounded("Sine", errors(Sine, 12, one), 10.0);
    bounded("Cosine", errors(Cosine, 12, one), 10.0);
    // An error e in a sine or cosine makes one of e(1 + y²) in these. That holds until e is as large as 1/y.
    for function in [Tangent, Secant, Cosecant, Cotangent] {
        let scale = |truth: Float| (truth.clone().square() + 1u8) * (truth.abs() / 1e6f64 + 1u8);
        bounded(&format!("{function:?}"), errors(function, 12, scale), 10.0);
    }
}

#[test]
fn the_sine_of_any_angle_is_that_of_an_angle_within_two_units_of_it() {
    let errors = arguments(63).filter(|x| x.exponent > 12).map(|x| {
        let value = float(apply(Sine, x).unwrap());
        assert!(value.clone().abs() <= 1.000_000_2, "{x}");
        ((value - float(x).sin()) / two_to(x.exponent - 24)).to_f64()
    });
    bounded("Sine above 4096, in units of the argument's last place", errors, 2.0);
}

#[test]
fn each_constant_is_the_nearest_number_to_what_it_stands_for() {
    let value = |n: u32| Float::with_val(BITS, n);
    let (pi, root_half) = (|| Float::with_val(BITS, Constant::Pi), || (value(1) / 2u8).sqrt());
    let constants = [
        (PI, pi()),
        (TWO_OVER_PI, 2u8 / pi()),
        (LN_2, value(2).ln()),
        (LN_10, value(10).ln()),
        (TURN.reciprocal, 0.5f64 / pi()),
        (TURN.rest, pi() * 2u8 - float(TURN.short)),
        (DOUBLING.reciprocal, value(2).ln().recip()),
        (DOUBLING.rest, value(2).ln() - float(DOUBLING.short)),
        (PASSES[1][0], 1u8 - root_half()),
        (PASSES[2][0], 1u8 + root_half()),
    ];
    for (constant, truth) in constants {
        assert_eq!(float(constant), Float::with_val(24, &truth), "{truth}");
    }
}

/// The coefficients are a fact of the period, so they are checked and not derived.
#[test]
fn the_sines_polynomial_is_as_good_as_24_bits_allow() {
    let errors = (1..=2000).map(|n| {
        let t = Float::with_val(BITS, n) / 2000u32;
        let sum = SINE.iter().fold(Float::new(BITS), |sum, &coefficient| sum * &t * &t + float(coefficient));
        ((sum * &t / (t * Float::with_val(BITS, Constant::Pi) / 2u8).sin() - 1u8) << 24u32).to_f64()
    });
    bounded("the sine's polynomial", errors, 1.0);
}

#[test]
fn gills_step_is_of_the_fourth_order() {
    // y' = ty from y(0) = 1 gives exp(t²/2). It depends on t, so it also shows when t moves.
    for (_, engine) in ENGINES {
        let error = |h: f64| {
            let program = read(&format!("t = 0, h = {h}, y = 1, 1 D y = t y, e = t - 1.99, CP 1, STOP")).unwrap();
            let y = decimal(&run(&program, &options(engine)).1.values["y"]);
            (Float::with_val(BITS, 2).exp() - y).to_f64()
        };
        let order = (error(0.25) / error(0.125)).log2();
        assert!((3.6..4.2).contains(&order), "{order}");
    }
}
