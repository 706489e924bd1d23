//! Input that is aimed at the methods: each is right, or an error with its true cause.

use crate::assert_is;
use recwalk_formula::{
    Answer, Calculator, Error, Formula, Guarantee, Names, Number, evaluate, expand, integrate,
    invert,
};

const DIGITS: u32 = 20;

fn lenient() -> Calculator {
    Calculator::new(DIGITS).demand_proof(false)
}

fn estimated_integral(f: &str, a: &str, b: &str) -> Result<Answer, Error> {
    lenient().integrate(&f.parse()?, &a.parse()?, &b.parse()?)
}

fn estimated_inverse(transform: &str, t: &str) -> Result<Answer, Error> {
    lenient().invert(&transform.parse()?, &t.parse()?)
}

#[track_caller]
fn assert_refused(outcome: Result<Answer, Error>, cause: &str) {
    let message = outcome.expect_err(cause).to_string();
    assert!(message.contains(cause) && !message.contains("diverges"), "{message}");
}

#[test]
fn integrals_that_invite_a_false_proof() {
    for [f, a, b, value] in [
        // Kummer's transformation is false for these b, in the second for a degree that is not multiplied out.
        ["hyp1f1(-1,-2,x)*log(x+1)", "-1", "0", "-5/8"],
        ["hyp1f1(-300,-300,x)*(x+1)^(-1/2)", "-1", "0", "sqrt(pi)*abs(erf(i))/e"],
        ["abs(exp(x)-2)^(-0.99)*exp(x)", "0", "log(3)", "200"],
        ["1", "0", "1e15+sin(exp(2e4))", "1e15+sin(exp(2e4))"],
        ["1e50000", "pi", "pi+1e-50000", "1"],
        ["exp(-x^2)*cos(40*x)", "-inf", "inf", "sqrt(pi)*exp(-400)"],
        ["exp(2e8+1/x^2)/exp(2e8)-1", "1", "inf", "1 - e + sqrt(pi)*abs(erf(i))"],
        ["sin(x^2)+exp(-(2*x-1e4)^2)", "0", "inf", "sqrt(pi/8) + sqrt(pi)/2"],
    ] {
        let answer = integrate(f, a, b, DIGITS).unwrap_or_else(|error| panic!("{f}: {error}"));
        assert_is(&answer, value, DIGITS, f);
        assert!(answer.is_proved(), "{f}");
    }
}

#[test]
fn divergence_is_said_only_with_a_proof() {
    for [f, a, b] in
        [["3*x^2/(abs(x^3-2)+1e-200)", "0", "2"], ["1/(1+x^2)+1/(1+(x-1e2000)^2)", "0", "inf"]]
    {
        assert_refused(integrate(f, a, b, DIGITS), "no proof was found");
        assert_refused(estimated_integral(f, a, b), "no estimate is safe");
    }
    // One term alone has no integral, so the sum has none.
    let outcome = integrate("sin(x^2) + exp(-(x-1e4)^2) + 1e-60/x", "1", "inf", DIGITS);
    assert!(matches!(outcome, Err(Error::Divergent { .. })), "{outcome:?}");
}

#[test]
fn a_failure_is_no_bound() {
    assert_eq!(evaluate("sin(1e100000)", 10).unwrap().to_string(), "0.1722376742");
    assert_eq!(evaluate("1 - tanh(10000)", 10).unwrap(), evaluate("2*exp(-20000)", 10).unwrap());
    assert_is(&invert("exp(-100/s)/s", "100", 6).unwrap(), "besselj(0, 200)", 6, "exp(-100/s)/s");
    for formula in ["sin(exp(1e6))", "1e-100*sin(exp(1e6))", "sign(sin(1)^2 + cos(1)^2 - 1)"] {
        assert_refused(evaluate(formula, 10), "no digit");
    }
    assert_refused(integrate("1", "0", "sin(exp(1e6))", 10), "no digit");
    assert!(matches!(evaluate("sin(1)^2 + cos(1)^2 - 1", 10).unwrap().value, Number::Below(_)));
}

#[test]
fn expansions_that_invite_a_false_proof_or_cause() {
    let shown = |formula, about, count| -> Vec<String> {
        expand(formula, about, count, 6)
            .unwrap()
            .iter()
            .map(|term| term.coefficient.to_string())
            .collect()
    };
    assert_eq!(shown("hyp1f1(-1,-2,x)", "-1", 3), ["1/2", "1/2", "0"]);
    assert_eq!(shown("besselj(0,sqrt(1+4*x))", "0", 10)[..2], ["0.765198", "-0.880101"]);
    assert_eq!(shown("digamma(x)", "1e12", 2), ["27.6310", "1.00000e-12"]);
    assert_eq!(shown("gamma(x+1/2)/gamma(x)", "inf", 60)[..3], ["1", "-1/8", "1/128"]);
}

#[test]
fn an_estimate_stops_at_an_obstacle() {
    for [transform, t, cause] in [
        ["exp(-s*exp(-s))/s", "1/2", "no Laplace transform"],
        ["gamma(s)", "1", "no Laplace transform"],
        ["s^s", "1", "no Laplace transform"],
        ["exp(s)/s", "1", "no Laplace transform"],
        ["1/s + 1e-40*cos(s)", "1", "no Laplace transform"],
        ["1/(s*sqrt(s^2+1))", "1e6", "s = ±"],
        ["1/(s+1) + 1e-9/sqrt(s^2+1e14)", "1", "s = ±1.0e7i"],
        ["tanh(s)/s^2", "30000.5", "over 1000 delayed terms"],
    ] {
        assert_refused(invert(transform, t, DIGITS), cause);
        assert_refused(estimated_inverse(transform, t), cause);
    }
    assert_refused(estimated_inverse("sqrt(exp(-2*s) - exp(-3*s)*s^2)/s", "5/2"), "no estimate");
    assert_refused(estimated_inverse("1/s + 1e-30/sin(s)", "1"), "zeros however far out");
    assert_refused(invert("1/log(s)", "1e6", DIGITS), "s = 1.0");
    for f in ["exp(-x)+1e-60*abs(sin(x))", "max(exp(-x), 1e-60*sin(x)^2)"] {
        assert_refused(integrate(f, "0", "inf", DIGITS), "no proof was found");
        assert_refused(estimated_integral(f, "0", "inf"), "does not die out");
    }
}

#[test]
fn what_has_no_proof_is_estimated_with_all_that_the_formula_shows() {
    let check = |answer: Result<Answer, Error>, value: &str| {
        let answer = answer.unwrap_or_else(|error| panic!("{value}: {error}"));
        assert_is(&answer, value, DIGITS, value);
    };
    check(estimated_inverse("1/(s-1)", "1e5"), "exp(1e5)");
    check(estimated_inverse("pi/2 - atan(s)", "2"), "sin(2)/2");
    // The unstable mode starts far below what samples could show.
    let unstable = "(exp(-2)*2^29 + 1e-30*exp(80)*lowergamma(30, 82)/41^30)/gamma(30)";
    check(estimated_inverse("(s - 40 + 1e-30)/((s - 40)*(s + 1)^30)", "2"), unstable);
    check(estimated_inverse("1/(s*sqrt(1+exp(-s)))", "5/2"), "1 - 1/2 + 3/8");
    check(
        estimated_integral("sin(x)*log(x)/x + exp(-(2*x-1e4)^2)", "0", "inf"),
        "sqrt(pi)/2 - pi*euler/2",
    );
    check(estimated_integral("abs(x^3-2)^(-1/2)*x^2", "0", "2"), "2*(sqrt(2) + sqrt(6))/3");
    // The peak is no term of its own, and far narrower than the samples are apart.
    check(
        estimated_integral("abs(exp(i*x)*(1 + exp(-(1e9*(x - 1/3))^2)))", "0", "1"),
        "1 + sqrt(pi)/1e9",
    );
    assert_eq!(estimated_inverse("1/(s+1)", "1").unwrap().guarantee, Guarantee::Proved);
}

#[test]
fn a_cut_has_the_side_of_mpmath() {
    for (formula, value) in [
        ("asin(2)", "1.571 - 1.317i"),
        ("asin(-2)", "-1.571 + 1.317i"),
        ("acos(2)", "0 + 1.317i"),
        ("atanh(2)", "0.5493 - 1.571i"),
        ("acoth(1/2)", "0.5493 - 1.571i"),
        ("acsch(i/3)", "-1.763 - 1.571i"),
        ("acoth(0)", "0 + 1.571i"),
        ("atan(2*i)", "1.571 + 0.5493i"),
        ("atan(-2*i)", "-1.571 - 0.5493i"),
        ("asinh(-2*i)", "-1.317 - 1.571i"),
    ] {
        assert_eq!(evaluate(formula, 4).unwrap().to_string(), value, "{formula}");
    }
}

#[test]
fn a_limit_is_named_truly() {
    assert_eq!(evaluate("expint(30000,30000)", 8).unwrap().to_string(), "2.4400306e-13034");
    assert_refused(evaluate("besselj(1000000,1000000)", 8), "cancels by over 262144 bits");
    assert_refused(evaluate("besselj(2000000,1)", 8), "2000000 is past the limit");
    assert_eq!(evaluate("beta(2, -3)", 3).unwrap().to_string(), "0.167");
    assert_refused(evaluate("exp(1e10)", 8), "too large");
}

#[test]
fn a_letter_is_a_variable_only_when_it_is_named() {
    let text = "sqrt(E)*exp(-E)";
    assert_eq!(integrate(text, "0", "inf", DIGITS), Err(Error::NoVariable));
    let named = |variable, to: &str| {
        let f = Names { parts: Vec::new(), variable: Some(variable) }.formula(text)?;
        Calculator::new(DIGITS).integrate(&f, &"0".parse()?, &to.parse()?)
    };
    assert_is(&named("E", "inf").unwrap(), "sqrt(pi)/2", DIGITS, text);
    assert_is(&named("x", "2").unwrap(), "2*sqrt(e)*exp(-e)", DIGITS, text);
}

#[test]
fn another_function_is_never_offered_as_a_spelling() {
    for name in ["erfy", "sinc", "igamma", "trigamma", "hyp0f1", "chi", "log10", "sqr", "eta"] {
        let message = evaluate(&format!("{name}(1)"), 5).unwrap_err().to_string();
        assert!(!message.contains("did you mean"), "{message}");
    }
    assert_refused(evaluate("sqtr(2)", 5), "did you mean sqrt?");
}

#[test]
fn a_chain_of_parts_is_not_nested() {
    let parts: Vec<_> =
        (1..=5_000).map(|k| (format!("a{k}"), format!("(a{0} + 2/a{0})/2", k - 1))).collect();
    let mut parts: Vec<_> =
        parts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    parts.push(("a0", "pi"));
    let newton = Formula::with_parts("a100", &parts).unwrap();
    assert_is(&Calculator::new(DIGITS).evaluate(&newton).unwrap(), "sqrt(2)", DIGITS, "a100");
    assert!(Formula::with_parts("a5000", &parts).is_ok());
    assert!(Formula::with_parts("a", &[("a", "b + 1"), ("b", "2*a")]).is_err());
}

#[test]
fn an_estimate_sees_what_the_parts_of_a_formula_show() {
    assert_refused(estimated_inverse("exp(1/(s^2+1e12+exp(-s)))/s", "1/2"), "±1.0e6i");
    assert_refused(estimated_inverse("floor(s)/s^2", "1"), "not analytic");
    assert_refused(
        estimated_integral("sin(x)*exp(1e-20*sin(x))/sqrt(x)", "1", "inf"),
        "does not die out",
    );
    assert_refused(
        estimated_integral("sqrt(1+1e-600*x^2)/(1+x^2)*(2+sin(floor(x)))", "0", "inf"),
        "does not die out",
    );
    // The part under abs is 1, and has no proof. A peak at a zero that is bare, or of a function, or double.
    for peak in ["x^2", "sin(x)^2", "(x^2-2*x+1)"] {
        let f = format!("abs(sign(x+i))*exp(-1e10*{peak})");
        let area = Calculator::new(8).demand_proof(false).integrate(
            &f.parse().unwrap(),
            &(-1).into(),
            &2.into(),
        );
        assert_eq!(area.unwrap().to_string(), "0.000017724539", "{peak}");
    }
}

#[test]
fn only_what_is_infinite_is_called_so() {
    for [f, value] in
        [["bessely(-3/2,0)", "0"], ["expint(1+1e-40,0)", "1e40"], ["besselj(exp(1e-100)-1,0)", "0"]]
    {
        assert_eq!(
            evaluate(f, DIGITS).unwrap().value,
            evaluate(value, DIGITS).unwrap().value,
            "{f}"
        );
    }
    for f in [
        "bessely(1/2,0)",
        "expint(1,0)",
        "besselj(-1/2,0)",
        "atan(i)",
        "lowergamma(-2,1)",
        "hyp1f1(1/2,-1,1)",
    ] {
        assert_refused(evaluate(f, DIGITS), "has a pole or is infinite");
    }
    let bump = |to| integrate("max(0,1-x)^(1+x)", "0", to, DIGITS).unwrap().value;
    assert_eq!(bump("2"), bump("1"));
}
