//! The crate as its users call it.

mod asymptotics;
mod built;
mod defaults;
mod expansions;
mod integrals;
mod inverses;
mod operators;
mod random;
mod sets;
mod syntax;
mod values;

use recwalk_formula::rug::Float;
use recwalk_formula::{Answer, Decimal, Number, evaluate};

/// The digits at which the hard cases run. The longer ones are for `RECWALK_LONG=1`.
fn digit_counts() -> Vec<u32> {
    if std::env::var_os("RECWALK_LONG").is_some() { vec![40, 300] } else { vec![40] }
}

fn float(text: &str) -> Float {
    Float::with_val(4_000, Float::parse(text).unwrap())
}

/// Checks an answer against a closed form, or against a decimal as far as that has digits.
#[track_caller]
fn assert_is(answer: &Answer, expected: &str, digits: u32, what: &str) {
    let is_decimal = expected.len() > 40 && Float::parse(expected).is_ok();
    if is_decimal && digits as usize + 2 > expected.len() {
        let gap = float(&answer.value.to_string()) / float(expected) - 1u32;
        assert!(gap.abs() < 1e-40, "{what} is {answer}, not {expected}");
    } else if expected == "0" {
        let is_zero = match &answer.value {
            Number::Below(bound) => float(&bound.to_string()) < float(&format!("1e-{digits}")),
            other => float(&other.to_string()).is_zero(),
        };
        assert!(is_zero, "{what} is {answer}, not 0");
    } else {
        assert_eq!(answer.value, evaluate(expected, digits).unwrap().value, "{what}");
    }
}

fn rounded(x: &Float, digits: u32) -> Number {
    Number::Rounded(Decimal::from_float(x, digits).unwrap())
}
