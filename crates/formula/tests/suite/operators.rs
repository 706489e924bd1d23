//! Sums, products, inner integrals, roots and derivatives.

use crate::{assert_is, digit_counts};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use recwalk_formula::{Calculator, Error, Formula, evaluate};

const SUMS: [(&str, &str); 14] = [
    ("sum(log(k)/k^2, k, 1, inf)", "-derivative(zeta(s), s, 1, 2)"),
    ("sum(k^(-101/100), k, 1, inf)", "zeta(101/100)"),
    ("sum((-1)^k/sqrt(k), k, 1, inf)", "(sqrt(2) - 1)*zeta(1/2)"),
    ("sum(cos(k)/k, k, 1, inf)", "-log(2*sin(1/2))"),
    ("sum(sin(k/1000)/k, k, 1, inf)", "(pi - 1/1000)/2"),
    ("sum(binomial(2*k, k)/4^k/(k + 1), k, 0, inf)", "2"),
    ("sum(1/sqrt(k), k, 1, 1e12)", "zeta(1/2) - zeta(1/2, 1e12 + 1)"),
    ("sum(1/k, k, 1, 1e30)", "harmonic(1e30)"),
    ("sum(exp(-(k - 1e6)^2), k, -inf, inf)", "jtheta(3, 0, 1/e)"),
    ("sum(1/(1 + k^2), k, -inf, inf)", "pi*coth(pi)"),
    ("product(1 - 1/(4*k^2), k, 1, inf)", "2/pi"),
    ("sum(sum(1/j, j, 1, k)/2^k, k, 1, inf)", "2*log(2)"),
    ("sum(harmonic(k)/k^2, k, 1, inf)", "2*zeta(3)"),
    ("sum(1/gamma(k), k, -5, inf)", "e"),
];

const INNER: [(&str, &str); 10] = [
    ("integral(integral(exp(-x*y), y, 0, 1), x, 0, 1)", "euler + expint(1, 1)"),
    ("integral(integral(sqrt(y), y, 0, 1 - x^2), x, -1, 1)", "pi/4"),
    ("integral(integral(exp(-x^2 - x*y - y^2), y, -inf, inf), x, -inf, inf)", "2*pi/sqrt(3)"),
    (
        "integral(integral(integral(1/(1 + x + y + z), z, 0, 1), y, 0, 1), x, 0, 1)",
        "22*log(2) - 27/2*log(3)",
    ),
    ("integral(integral(exp(-x*y - x - y), y, 0, inf), x, 0, inf)", "e*expint(1, 1)"),
    ("integral(sum(x^k/k^2, k, 1, inf), x, 0, 1/2)", "(polylog(2, 1/2) + log(2) - 1)/2"),
    ("im(integral(exp(z)/z, z, 1 - i, 1 + i))", "2*im(ei(1 + i))"),
    ("solve(x*exp(x) - 1, x, 0, 1)", "lambertw(1)"),
    ("derivative(gamma(x), x, 2, 1)", "euler^2 + pi^2/6"),
    ("coefficient(1/sqrt(1 - 4*z), z, 3000)", "binomial(6000, 3000)"),
];

#[test]
fn sums_have_their_closed_forms() {
    for ((sum, expected), digits) in
        SUMS.iter().flat_map(|case| digit_counts().into_iter().map(move |digits| (case, digits)))
    {
        assert_is(&evaluate(sum, digits).unwrap(), expected, digits, sum);
    }
}

#[test]
fn inner_operators_have_their_closed_forms() {
    for (formula, expected) in INNER {
        assert_is(&evaluate(formula, 25).unwrap(), expected, 25, formula);
    }
}

/// With so few bits every truncation is large, and must still be inside the ball.
#[test]
fn families_are_inside_their_bounds_at_few_bits() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut fraction =
        || format!("({}/{})", 1 + random.next_u32() % 40, 7 + random.next_u32() % 13);
    for _ in 0..6 {
        let [a, b, c] = [(); 3].map(|()| fraction());
        for (typed, closed) in [
            (format!("sum((k + {a})^(-1 - {b}), k, 0, inf)"), format!("zeta(1 + {b}, {a})")),
            (
                format!("sum((-1)^k/(k + {a})^({b} + 1/23), k, 0, inf)"),
                format!("(zeta({b} + 1/23, {a}/2) - zeta({b} + 1/23, ({a} + 1)/2))/2^({b} + 1/23)"),
            ),
            (format!("sum(exp(i*{a}*k)/k^{b}, k, 1, inf)"), format!("polylog({b}, exp(i*{a}))")),
            (format!("sum((k + {a})^-{b} - (k + 1 + {a})^-{b}, k, 0, inf)"), format!("{a}^-{b}")),
            (
                format!("sum((k + {a})^({b} + 1/23), k, 0, 1e9)"),
                format!("zeta(-{b} - 1/23, {a}) - zeta(-{b} - 1/23, {a} + 1e9 + 1)"),
            ),
            (
                format!(
                    "integral(integral(x^({a} - 1)*y^({b} - 1)*(1 - x - y)^({c} - 1), y, 0, 1 - x), x, 0, 1)"
                ),
                format!("gamma({a})*gamma({b})*gamma({c})/gamma({a} + {b} + {c})"),
            ),
        ] {
            let ball = |text: &str, bits| text.parse::<Formula>().unwrap().enclose(bits).unwrap();
            let truth = ball(&closed, 200);
            for bits in [2, 20, 70] {
                assert!((ball(&typed, bits) - &truth).contains_zero(), "{typed} at {bits} bits");
            }
        }
        for divergent in [
            format!("sum((k + {a})^(-1 - {b}) + 1e-60/(k + {c}), k, 0, inf)"),
            format!("sum((-1)^k*k/(k + {a}), k, 0, inf)"),
        ] {
            assert!(
                matches!(evaluate(&divergent, 10), Err(Error::DivergentSum { .. })),
                "{divergent}"
            );
        }
    }
}

#[test]
fn a_term_with_no_value_is_named() {
    assert!(
        evaluate("sum(1/(k - 300)^2, k, 1, inf)", 10).unwrap_err().to_string().contains("k = 300")
    );
}

#[test]
fn what_only_seems_to_have_a_value_is_refused() {
    for formula in [
        "limit(x*integral(1/t^2, t, -x, x), x, 0)",
        "limit(sum(gamma(k + 1)*x^k, k, 0, inf), x, 0)",
        "derivative(sum(gamma(k + 1)*x^k, k, 0, inf), x, 1, 0)",
        "derivative(sign(x)^2, x, 1, 0)",
        "derivative(x + 1/(sign(x)^2 + 1 - cos(10^-50)), x, 1, 0)",
        "derivative(1 + x + x^3*floor(1/x), x, 2, 0)",
        "derivative(sign(x)^2 + x, x, 1, 0)",
        "integral(derivative(x + sum(1/k, k, 1, inf), x), x, 0, 1)",
    ] {
        assert!(evaluate(formula, 10).is_err(), "{formula}");
    }
}

#[test]
fn finite_sums_of_fractions_are_exact() {
    let exactly = |text: &str| {
        Calculator::new(5)
            .keep_fractions(true)
            .evaluate(&text.parse().unwrap())
            .unwrap()
            .to_string()
    };
    assert_eq!(exactly("sum(1/k, k, 1, 20)"), "55835135/15519504");
    assert_eq!(exactly("sum(k, k, 1, 1e15)"), "500000000000000500000000000000");
    assert_eq!(exactly("product(k, k, 3, 2)"), "1");
    assert_eq!(exactly("legendre(7, 1/3)"), "-121/729");
}

#[test]
fn a_double_integral_with_a_singular_corner_is_estimated() {
    let formula = "integral(integral(1/(1 - x*y), y, 0, 1), x, 0, 1)".parse().unwrap();
    assert_is(
        &Calculator::new(15).demand_proof(false).evaluate(&formula).unwrap(),
        "zeta(2)",
        15,
        "the corner",
    );
}

#[test]
fn a_bound_variable_is_not_the_constant_of_its_name() {
    use recwalk_formula::Formula;
    let e = Formula::variable("e");
    let [first, second] = ["e".parse().unwrap(), e.clone()]
        .map(|a| (1 / (e.pow(3) + a)).sum("e", 1, Formula::INFINITY));
    let gap = first - second;
    assert_eq!(evaluate(&gap.to_string(), 10).unwrap().to_string(), "-0.2368665022");
    assert!(gap.enclose(30).unwrap().real().is_negative());
}

/// The drift at which a Gaussian walk sets a record at every second step, and Milne's length. mpmath agrees with both.
#[test]
fn loose_bounds_and_deep_cancellation_are_proved() {
    let rate = "exp(-sum(erfc(c*sqrt(n/2))/(2*n), n, 1, inf))";
    assert_eq!(
        evaluate(&format!("solve({rate} - 1/2, c, 0.3, 1)"), 8).unwrap().to_string(),
        "0.46217094"
    );
    let milne = "integral(-log(3/k^2*(1 - atan(k)/k))/(pi*k^2), k, 0, inf)";
    assert_eq!(evaluate(milne, 15).unwrap().to_string(), "0.710446089598763");
}

#[test]
fn a_zero_just_outside_is_not_counted() {
    let error = evaluate("solve(sin(x), x, pi + 10^-160, 7)", 10).unwrap_err().to_string();
    assert!(!error.contains("several") && !error.contains("no zero"), "{error}");
}
