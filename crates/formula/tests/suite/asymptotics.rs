//! Limits, expansions beyond powers, and coefficients as n → ∞.

use crate::assert_is;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use recwalk_formula::{
    Answer, AsymptoticTerm, Ball, ComplexBall, Formula, asymptotics, evaluate, expand, integrate,
};

const BITS: u32 = 300;

fn ball(text: &str) -> ComplexBall {
    text.parse::<Formula>().unwrap().enclose(BITS).unwrap()
}

fn of_answer(x: &Answer) -> ComplexBall {
    let part = |part: &recwalk_formula::Number| {
        if part.to_string().starts_with('<') { "0".into() } else { part.to_string() }
    };
    ball(&format!("{} + ({})*i", part(&x.value), x.imaginary.as_ref().map_or("0".into(), part)))
}

fn fractions() -> impl FnMut() -> String {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    move || format!("({}/{})", 1 + random.next_u32() % 10, 11 + 6 * (random.next_u32() % 3))
}

/// Most are examples of Gruntz.
#[test]
fn limits_have_their_values() {
    for (formula, expected) in [
        ("exp(x)*(atan(1 + 1/x + exp(-x)) - atan(1 + 1/x))", "1/2"),
        ("(3^x + 5^x)^(1/x)", "5"),
        ("log(log(x + log(x)))/log(log(x^2))", "1"),
        ("(1 - tanh(x))*exp(2*x)", "2"),
        ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "-1"),
        ("exp(exp(exp(x)))/exp(exp(exp(x - exp(-exp(exp(x))))))", "1"),
        ("x*log(x)*log(x*exp(x) - x^2)^2/log(log(x^2 + 2*exp(exp(3*x^3*log(x)))))", "1/3"),
        ("(exp(x*exp(-x)/(exp(-x) + exp(-2*x^2/(x + 1)))) - exp(x))/x", "-exp(2)"),
        ("(erf(x - exp(-exp(x))) - erf(x))*exp(exp(x))*exp(x^2)", "-2/sqrt(pi)"),
        ("exp(exp(digamma(digamma(x))))/x", "exp(-1/2)"),
        ("exp(x)*(sin(1/x)^2 + cos(1/x)^2 - 1)", "0"),
    ] {
        assert_is(
            &evaluate(&format!("limit({formula}, x, inf)"), 30).unwrap(),
            expected,
            30,
            formula,
        );
    }
    for (formula, cause) in [
        ("x/log(x)", "+inf"),
        ("sin(x)", "no limit"),
        ("exp(x)*(atan(x) + atan(1/x) - pi/2)", "cannot be decided"),
    ] {
        assert!(
            evaluate(&format!("limit({formula}, x, inf)"), 10)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{formula}"
        );
    }
}

#[test]
fn limits_and_expansions_agree_with_values_far_out() {
    let mut fraction = fractions();
    for function in ["atan", "erf", "log", "gamma", "lambertw", "sqrt", "airyai"] {
        let [a, b, c] = [(); 3].map(|()| fraction());
        let hidden = format!(
            "exp({c}*x)*({function}({a} + exp(-{b}*x/9) + exp(-{c}*x)) - {function}({a} + exp(-{b}*x/9)))"
        );
        let limit = ball(&format!("limit({hidden}, x, inf)"));
        let far = hidden.parse::<Formula>().unwrap().with("x", 30_000).enclose(100).unwrap();
        assert!((limit - far).modulus().upper() < 1e-20, "{hidden}");

        let formula = format!("x^({a}*pi)*log(x)*exp(-{b}*x)*{function}({c} + 1/x)");
        let x = ball("1e6");
        let term = |term: &recwalk_formula::Term| {
            let factor =
                term.factor.clone().unwrap_or(1.into()).with("x", 1_000_000).enclose(BITS).unwrap();
            of_answer(&term.coefficient)
                * x.pow(of_answer(term.irrational_power.as_ref().unwrap()))
                * x.ln().pow(&term.log_power)
                * factor
        };
        let sum =
            expand(&formula, "inf", 6, 40).unwrap().iter().map(term).reduce(|a, b| a + b).unwrap();
        let value = formula.parse::<Formula>().unwrap().with("x", 1_000_000).enclose(BITS).unwrap();
        assert!((sum / value - 1).modulus().upper() < 1e-27, "{formula}");
    }
}

fn at(term: &AsymptoticTerm, n: u32) -> ComplexBall {
    let size = ComplexBall::new(n, BITS).pow(of_answer(&term.power))
        * Ball::new(n, BITS).ln().pow(term.log_power);
    of_answer(&term.coefficient) * of_answer(&term.base).pow(n) * size
}

/// After any number of terms, the error is about the size of the next ones.
#[test]
fn each_term_shrinks_the_error_of_a_coefficient() {
    const N: u32 = 301;
    let mut fraction = fractions();
    for _ in 0..2 {
        let [a, b, c] = [(); 3].map(|()| fraction());
        for formula in [
            format!("(1 - {a}*z)^{b}*exp({c}*z)"),
            format!("log(1/(1 - z))^2/(1 - z)^{a}"),
            format!("1/(1 + {a} - exp({b}*z))"),
            format!("(1 - z + z^2)^-{c}"),
            format!("1/(1 - {a}*z - z^3)"),
            format!("exp({a}*sqrt(1 - z))/(1 + z)^{b}"),
            format!("1/(1 - {a}*z)^2 + sqrt(1 - z/20)"),
        ] {
            let terms = asymptotics(&formula, 9, 80).unwrap();
            let mut error = ball(&format!("coefficient({formula}, z, {N})"));
            let noise = error.size() >> 240;
            for (k, term) in terms.iter().enumerate().take(terms.len().saturating_sub(2)) {
                error -= at(term, N);
                let next =
                    terms[k + 1..].iter().fold(noise, |sum, later| sum + at(later, N).size());
                assert!(error.size() <= next << 3, "{formula} after {} terms", k + 1);
            }
        }
    }
}

#[test]
fn a_faint_nearer_singularity_comes_first() {
    for (faint, base) in [
        ("1/(1 - 2*z)", "2"),
        ("sqrt(1 + 1.001*z)", "-1001/1000"),
        ("log(1 - 3*z^3)", "1.4422"),
        ("1/(2 - exp(z))", "1.4427"),
    ] {
        let terms = asymptotics(&format!("1/(1 - z) + 1e-80*{faint}"), 1, 5).unwrap();
        assert_eq!(terms[0].base.to_string(), base);
    }
}

#[test]
fn what_has_no_such_terms_is_refused_with_its_cause() {
    for (formula, cause) in [
        ("exp(z)", "no singularity"),
        ("exp(1/(1 - z))", "essential"),
        ("sqrt(z)", "whole powers"),
        ("1/(1 - z) + exp(1/(1 - 2*z))", "essential"),
    ] {
        assert!(asymptotics(formula, 2, 10).unwrap_err().to_string().contains(cause), "{formula}");
    }
}

#[test]
fn a_delay_inside_a_function_is_expanded_only_where_that_is_analytic() {
    let inverse = |transform: &str, t: &str| recwalk_formula::invert(transform, t, 20);
    assert_is(&inverse("log(1 + exp(-s))/s", "5/2").unwrap(), "1/2", 20, "a logarithm");
    assert_is(&inverse("atan(1 + exp(-s))/s", "3/2").unwrap(), "pi/4 + 1/2", 20, "an arctangent");
    for transform in [
        "acos(1 - exp(-s))/s",
        "sign(exp(-s))/s",
        "log(-1 - i*exp(-s))/s",
        "sqrt(-1 - i*exp(-s))/s",
        "atanh(2 + i*exp(-s))/s",
    ] {
        assert!(inverse(transform, "3/4").is_err(), "{transform}");
    }
    for formula in [
        "limit(log(x - x) - log(x - x), x, inf)",
        "sum(exp(airyaizero(k + floor(k/1000)/2)), k, 1, inf)",
    ] {
        assert!(evaluate(formula, 10).is_err(), "{formula}");
    }
}

#[test]
fn the_airy_density_is_proved() {
    let b = "(2*abs(airyaizero(k))^3/27/0.36)";
    let density =
        format!("2*sqrt(6)/0.6^2*sum(exp(-{b})*{b}^(2/3)*hyperu(-5/6, 4/3, {b}), k, 1, inf)");
    assert_eq!(evaluate(&density, 30).unwrap().to_string(), "2.63013464957653058706086074309");
}

#[test]
fn a_tail_that_cancels_to_all_orders_is_proved() {
    let area = integrate("exp(x)*(atan(1 + exp(-2*x)) - pi/4)", "0", "inf", 25).unwrap();
    assert_eq!(area.value, integrate("(atan(1 + y^2) - pi/4)/y^2", "0", "1", 25).unwrap().value);
    let area = integrate("erfcx(x + exp(-x))*(1 - exp(-x)) - erfcx(x)", "0", "inf", 25).unwrap();
    assert_eq!(area.value, integrate("-erfcx(x)", "0", "1", 25).unwrap().value);
}
