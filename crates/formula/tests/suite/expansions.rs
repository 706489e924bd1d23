//! Expansions with known coefficients.

use recwalk_formula::rug::Integer;
use recwalk_formula::{Error, expand};

fn shown(formula: &str, about: &str, terms: usize) -> String {
    let terms =
        expand(formula, about, terms, 10).unwrap_or_else(|error| panic!("{formula}: {error}"));
    assert!(terms.iter().all(|term| term.coefficient.is_proved()));
    let terms: Vec<_> =
        terms.iter().map(|term| format!("{}: {}", term.power, term.coefficient)).collect();
    terms.join(", ")
}

#[test]
fn known_expansions() {
    for (formula, about, expected) in [
        ("1/sin(z)^2-1/z^2", "0", "0: 1/3, 1: 0, 2: 1/15, 3: 0, 4: 2/189"),
        ("gamma(1+z)", "0", "0: 1, 1: -0.5772156649, 2: 0.9890559953"),
        ("gamma(z)", "-1", "-1: -1, 0: -0.4227843351"),
        ("acosh(1+z)", "0", "1/2: 1.414213562, 3/2: -0.1178511302"),
        ("(exp(z)-1)^(1/3)", "0", "1/3: 1, 4/3: 1/6, 7/3: 1/36, 10/3: 1/324, 13/3: 1/4860"),
        ("sqrt(z^2+1)-z", "inf", "-1: 1/2, -2: 0, -3: -1/8"),
        ("tan(z)", "pi/2", "-1: -1, 0: 0, 1: 1/3"),
        ("sin(tan(z))-tan(sin(z))", "0", "7: -1/30, 8: 0, 9: -29/756"),
        ("zeta(z)", "1", "-1: 1, 0: 0.5772156649, 1: 0.07281584548"),
    ] {
        assert_eq!(shown(formula, about, expected.split(", ").count()), expected, "{formula}");
    }
}

#[test]
fn all_terms_that_were_asked_for_survive_a_cancellation() {
    let terms = expand("(1-sqrt(1-4*z))/(2*z)", "0", 300, 10).unwrap();
    assert_eq!(terms.len(), 300);
    for (n, term) in (0u32..).zip(terms) {
        let catalan = Integer::from(2 * n).binomial(n) / (n + 1);
        assert_eq!(term.coefficient.to_string(), catalan.to_string());
    }
}

#[test]
fn what_is_no_series_says_why() {
    for (formula, why) in [("exp(exp(1/z))", "too fast"), ("log(-log(z))", "no expansion")] {
        let Err(Error::NotASeries(message)) = expand(formula, "0", 3, 10) else {
            panic!("{formula}")
        };
        assert!(message.contains(why), "{message}");
    }
}
