//! What is read, and what a mistake is told.

use recwalk_formula::{Error, Formula, evaluate};

#[test]
fn what_people_paste_is_read() {
    for (pasted, plain) in [
        ("2 ** 3 ** 2", "512"),
        ("-2^2", "-4"),
        ("2^-1", "1/2"),
        (" π − 1e-3 ", "pi - 1/1000"),
        ("SIN(x) + Ln(x)", "sin(x) + log(x)"),
        ("Abs(x)*EulerGamma + I*E", "abs(x)*euler + i*e"),
        ("arctan(.5)", "atan(1/2)"),
    ] {
        assert_eq!(pasted.parse::<Formula>().unwrap(), plain.parse().unwrap(), "{pasted}");
    }
}

#[test]
fn a_mistake_is_shown_with_its_mend() {
    for (text, place, mend) in [
        ("1 + 2x", 5, "2*x"),
        ("sinn(x)", 0, "did you mean sin?"),
        ("2*(1 + x", 2, "never closed"),
        ("x + y", 4, "one variable"),
        ("besselj(x)", 0, "takes 2 arguments, not 1"),
    ] {
        let Err(Error::Syntax { message, offset, .. }) =
            recwalk_formula::Names::default().formula(text)
        else {
            panic!("{text}")
        };
        assert!(message.contains(mend), "{message}");
        assert_eq!(offset, place, "{message}");
    }
}

#[test]
fn monsters_are_refused() {
    let brackets = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    for (text, why) in [
        ("9^9^9^9", "too large"),
        ("1e999999999999", "at most 100000"),
        (&brackets, "200 deep"),
        (&"1+".repeat(150_000), "200000"),
    ] {
        let message = evaluate(text, 10).unwrap_err().to_string();
        assert!(message.contains(why) && message.len() < 400, "{message}");
    }
}

#[test]
fn a_long_sum_is_not_deep() {
    let terms: Vec<_> = (1..=5_000).map(|k| format!("sqrt({k})")).collect();
    let formula: Formula = terms.join(" + ").parse().unwrap();
    assert_eq!(formula.to_string().parse::<Formula>().unwrap(), formula);
    assert_eq!(evaluate(&formula.to_string(), 6).unwrap().to_string(), "235737");
}
