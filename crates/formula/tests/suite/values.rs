//! Values, and the precision that they need.

use crate::{assert_is, float, rounded};
use recwalk_formula::{Calculator, Error, Formula, Number, evaluate};

#[test]
fn special_functions_have_the_digits_of_mpmath() {
    let lines = include_str!("values.txt").lines().skip(1);
    for line in lines {
        let [formula, real, imag] = line.split(';').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        for digits in [5, 40, 100] {
            let answer = evaluate(formula, digits).unwrap();
            assert!(answer.is_proved());
            assert_eq!(answer.value, rounded(&float(real), digits), "{formula}");
            let imag = Some(float(imag)).filter(|imag| !imag.is_zero());
            assert_eq!(answer.imaginary, imag.map(|imag| rounded(&imag, digits)), "{formula}");
        }
    }
}

#[test]
fn cancellation_raises_the_precision() {
    for (formula, value) in [
        ("(1 - cos(1e-200))*1e400", "0.50000"),
        ("(exp(1e-3000) - 1)*1e3000", "1.0000"),
        ("sin(1e100)", "-0.37238"),
        ("(1 + 1e-500)^(1e500)", "2.7183"),
    ] {
        assert_eq!(evaluate(formula, 5).unwrap().to_string(), value, "{formula}");
    }
}

#[test]
fn a_true_zero_is_zero_or_a_bound() {
    for formula in ["sin(pi)", "sqrt(2)^2 - 2", "gamma(1/3)*gamma(2/3) - 2*pi/sqrt(3)"] {
        assert_is(&evaluate(formula, 30).unwrap(), "0", 30, formula);
    }
}

#[test]
fn a_pole_is_named() {
    for (formula, named) in [("gamma(-3)", "at -3"), ("1/(1/3-1/3)", "0"), ("zeta(1)", "at 1")] {
        let error = formula.parse().and_then(|f| Calculator::new(30).evaluate(&f)).unwrap_err();
        assert!(error.to_string().contains(named), "{formula}: {error}");
    }
}

#[test]
fn a_tie_between_fractions_is_rounded_and_a_complex_value_has_two_parts() {
    assert_eq!(evaluate("1/8", 2).unwrap().to_string(), "0.12");
    assert_eq!(evaluate("log(-1/e)", 3).unwrap().to_string(), "-1.00 + 3.14i");
    assert!(matches!(evaluate("2^(1/2)", 3).unwrap().value, Number::Rounded(_)));
}

#[test]
fn parts_are_named_and_may_shadow_a_constant() {
    let formula = Formula::with_parts("e*x + y", &[("e", "2"), ("y", "x^2")]).unwrap();
    let value = Calculator::new(3).evaluate_at(&formula, &"3".parse().unwrap());
    assert_eq!(value.unwrap().to_string(), "15.0");
}

#[test]
fn digits_past_the_limit_are_refused_in_the_callers_numbers() {
    let Err(Error::Invalid(message)) = evaluate("pi", 100_001) else { panic!() };
    assert!(message.contains("100000") && message.contains("100001"), "{message}");
}
