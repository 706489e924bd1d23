//! Integrals with closed forms, and those that have no value.

use crate::sets::BAILEY;
use crate::{assert_is, digit_counts};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use recwalk_formula::{Calculator, Error, Formula, integrate};

const PROVED: [[&str; 4]; 24] = [
    ["x^(-19/20)", "0", "1", "20"],
    ["log(x)/(1+x^2)", "0", "1", "-0.915965594177219015054603514932384110774149"],
    ["(1-cos(x))/x^2", "0", "2", "si(2) - sin(1)^2"],
    ["x*log(x)/(1+x)", "0", "1", "pi^2/12 - 1"],
    ["exp(-1/(1-x^2))", "-1", "1", "(besselk(1,1/2) - besselk(0,1/2))/sqrt(e)"],
    ["x^3/(exp(x)-1)", "0", "inf", "pi^4/15"],
    ["exp(-x^2/2)+exp(-(x-1e9)^2/2)", "-inf", "inf", "2*sqrt(2*pi)"],
    ["gamma(x)", "1", "2", "0.922745950680630605143880482345755577437234"],
    ["x*besselk(0,x)^2", "0", "inf", "1/2"],
    ["exp(-x-expint(1,x))", "0", "inf", "0.624329988543550870992936383100837244179643"],
    ["log((1-exp(-x^2/2))/(x^2/2))/x^2", "0", "inf", "sqrt(pi/2)*zeta(1/2)"],
    ["sin(x)/x", "-1", "2", "si(1) + si(2)"],
    ["(x-1/3)^(-2/3)", "1/3", "4/3", "3"],
    ["1/sqrt(abs(x-1/3))", "0", "1", "2*(sqrt(1/3) + sqrt(2/3))"],
    ["log(x)/(x-1)", "0", "1", "pi^2/6"],
    ["1/(x*log(x)^2)", "2", "inf", "1/log(2)"],
    ["x^(-pi)", "1", "inf", "1/(pi-1)"],
    ["exp(-1/x)/x^2", "0", "inf", "1"],
    ["log(x)*exp(-x)", "0", "inf", "-euler"],
    ["1/cosh(x)", "-inf", "inf", "pi"],
    ["erfc(x)", "0", "inf", "1/sqrt(pi)"],
    ["abs(x)*floor(x)", "-1", "5/2", "13/4"],
    ["x^2", "1", "0", "-1/3"],
    ["x*exp(-x^2)", "-inf", "inf", "0"],
];

/// Waves that die slowly.
const WAVES: [[&str; 4]; 6] = [
    ["(sin(x)/x)^8", "0", "inf", "151*pi/630"],
    ["sin(x)*sin(x/3)*sin(x/5)*sin(x/7)*sin(x/9)/x^5", "0", "inf", "pi/1890"],
    ["sin(1/x)", "0", "1", "sin(1) - ci(1)"],
    ["(x-sin(x))/x^3", "0", "inf", "pi/4"],
    ["besselj(0,x)", "0", "inf", "1"],
    ["sin(x)/x", "0", "inf", "pi/2"],
];

#[test]
fn improper_integrals_are_proved() {
    for digits in digit_counts() {
        for [f, a, b, value] in BAILEY.into_iter().chain(PROVED).chain(WAVES) {
            let answer = integrate(f, a, b, digits).unwrap_or_else(|error| panic!("{f}: {error}"));
            assert_is(&answer, value, digits, f);
            assert!(answer.is_proved(), "{f} at {digits} digits");
        }
    }
}

#[test]
fn equation_4_9_is_proved_as_printed() {
    let parts = [("E", "u*erf(u)+exp(-u^2)/sqrt(pi)")];
    let f = Formula::with_parts("4/sqrt(pi)*exp(-u^2)*(1-sqrt(pi)*E*erfcx(E))", &parts).unwrap();
    for digits in digit_counts() {
        let calculator = Calculator::new(digits).demand_proof(true);
        let answer = calculator.integrate(&f, &"0".parse().unwrap(), &"inf".parse().unwrap());
        assert!(answer.unwrap().to_string().starts_with("0.6543037"));
    }
}

#[track_caller]
fn assert_diverges(f: &str, a: &str, b: &str, at: &str) {
    match integrate(f, a, b, 20) {
        Err(Error::Divergent { place, .. }) => assert_eq!(place, format!("x = {at}"), "{f}"),
        other => panic!("{f} from {a} to {b} gave {other:?}"),
    }
}

#[test]
fn divergence_is_named() {
    for [f, a, b, at] in [
        ["1/x", "0", "1", "0"],
        ["1/x", "1", "inf", "inf"],
        ["1/(x-1/3)", "0", "1", "1/3"],
        ["exp(-x) + 1e-60/(1+x)", "0", "inf", "inf"],
        ["1 + 1e-60/x", "0", "1", "0"],
        ["tan(x)", "0", "pi/2", "pi/2"],
        ["1/(x*log(x))", "2", "inf", "inf"],
        ["sin(x)", "0", "inf", "inf"],
        ["exp(-x)", "-inf", "0", "-inf"],
    ] {
        assert_diverges(f, a, b, at);
    }
}

#[test]
fn what_cannot_be_proved_is_estimated_only_on_request() {
    // No rule of growth is known for an order that varies.
    let [f, a, b] = ["(expint(1/(1 + x), 1 + x)*0 + 1)*exp(-x) + exp(-(x - 1e9)^2)", "0", "inf"];
    let refused = integrate(f, a, b, 8);
    assert!(matches!(refused, Err(Error::Unproved(_))), "{refused:?}");
    let lenient = Calculator::new(8).demand_proof(false);
    let answer =
        lenient.integrate(&f.parse().unwrap(), &a.parse().unwrap(), &b.parse().unwrap()).unwrap();
    assert_is(&answer, "1 + sqrt(pi)", 8, f);
    assert!(!answer.is_proved());
}

fn proved(f: &str, a: &str, b: &str, value: &str, digits: u32) {
    let answer = integrate(f, a, b, digits).unwrap_or_else(|error| panic!("{f}: {error}"));
    assert!(answer.is_proved(), "{f}");
    assert_is(&answer, value, digits, f);
}

/// A positive fraction up to 6, as text.
fn positive() -> impl Strategy<Value = String> {
    (1..=60u32, 10..=23u32).prop_map(|(p, q)| format!("({p}/{q})"))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(28), failure_persistence: None, ..Default::default() })]

    #[test]
    fn beta_integrals(p in positive(), q in positive(), width in positive(), shift in -40..40, digits in 3..45u32) {
        let (a, b) = (format!("({shift}/7)"), format!("({shift}/7 + {width})"));
        let f = |p: &str| format!("(x - {a})^({p} - 1)*({b} - x)^({q} - 1)");
        proved(&f(&p), &a, &b, &format!("beta({p}, {q})*{width}^({p} + {q} - 1)"), digits);
        let at = a.parse::<Formula>().unwrap().to_string();
        assert_diverges(&f("0"), &a, &b, &at);
        assert_diverges(&format!("{} + 1e-60*{}", f(&p), f(&format!("-{p}/100"))), &a, &b, &at);
    }

    #[test]
    fn beta_integrals_on_a_half_line(p in positive(), q in positive(), scale in -6..6, digits in 3..45u32) {
        let f = |q: &str| format!("x^({p} - 1)/(1 + x/1e{scale})^({p} + {q})");
        proved(&f(&q), "0", "inf", &format!("beta({p}, {q})*1e{scale}^{p}"), digits);
        assert_diverges(&f("0"), "0", "inf", "inf");
    }

    #[test]
    fn gamma_integrals_with_a_far_peak(p in positive(), rate in positive(), shift in -40..40, far in 3..10, digits in 3..45u32) {
        let a = format!("({shift}/7)");
        let f = format!("(x - {a})^({p} - 1)*exp(-{rate}*(x - {a})) + exp(-(x - 1e{far})^2)");
        proved(&f, &a, "inf", &format!("gamma({p})/{rate}^{p} + sqrt(pi)"), digits);
        assert_diverges(&format!("{f} + 1e-60/(x + 10)"), &a, "inf", "inf");
    }
}

#[test]
fn waves_that_speed_up_and_other_forms_are_proved() {
    let cases = [
        ["sin(x)*log(x)/x", "0", "inf", "pi/2*digamma(1)"],
        ["cos(x^3/3+x)", "0", "inf", "besselk(1/3,2/3)/sqrt(3)"],
        ["sin(x^2)*cos(2*x)", "0", "inf", "sqrt(pi/8)*(cos(1) - sin(1))"],
        ["sin(exp(x))", "0", "inf", "pi/2 - si(1)"],
        ["(-log(x))^pi", "0", "1", "gamma(pi+1)"],
        ["1/(x*log(x)^pi)", "e", "inf", "1/(pi-1)"],
        ["abs(x^3-2)^(-1/2)*x^2", "0", "2", "2/3*(sqrt(2) + sqrt(6))"],
        ["sin(x^2)*exp(-x/1000)", "0", "inf", "0.626157225321997715339778581482332168408887117"],
        ["abs(1-x)^pi", "0", "2", "2/(pi+1)"],
        ["max(0,2-x^3)^pi*x^2", "0", "2", "2^(pi+1)/(3*pi+3)"],
        ["abs(exp(i*x)+1)", "0", "2", "4*sin(1)"],
    ];
    for (digits, [f, from, to, value]) in
        digit_counts().into_iter().flat_map(|digits| cases.map(|case| (digits, case)))
    {
        let area = integrate(f, from, to, digits);
        assert_is(&area.unwrap_or_else(|error| panic!("{f}: {error}")), value, digits, f);
    }
}

/// Each link has its argument twice, and would let a ball grow by thousands. The logistic map at 2 is a → (1 − (1 − 2a)²)/2.
#[test]
fn long_compositions_hold_their_values_on_wide_balls() {
    use recwalk_formula::{Ball, Compiled, ComplexBall};
    let composed =
        |link: fn(Formula) -> Formula, n| (0..n).fold(Formula::variable("x"), |a, _| link(a));
    let logistic = composed(|a| 2 * &a * (1 - &a), 10).integral("x", 0, 1).enclose(100).unwrap();
    assert!((logistic * 1025 - 512).contains_zero());
    let links: [fn(Formula) -> Formula; 3] =
        [|a| a.sin() + a.cos(), |a| (&a + 2 / &a) / 2, |a| a.pow(2) - &a + 1];
    for (link, k) in links.into_iter().flat_map(|link| (4..20).map(move |k| (link, k))) {
        let f = Compiled::new(&composed(link, 12)).unwrap();
        let (centre, radius) = (ComplexBall::new(0.7, 200), Ball::new(1, 200) >> k);
        let image = centre.widened(&radius).analytic_image(false, |z| f.at(z));
        assert!(
            k < 9 || image.radius_size() < radius.size() << 5,
            "{:#} at {k}: {image}",
            f.formula()
        );
        for corner in [(1, 1), (-1, 1), (-1, 0), (0, -1), (1, 0)] {
            assert!(
                (f.at(&(ComplexBall::new(corner, 200) * &radius + &centre)) - &image)
                    .contains_zero()
            );
        }
    }
}

#[test]
fn a_cut_along_the_range_is_continued_from_its_own_side() {
    let (asin, atanh) = ("x*asin(x) + sqrt(1 - x^2)", "x*atanh(x) + log(abs(1 - x^2))/2");
    for (f, primitive, a, b) in [
        ("acosh(x)", "i*(x*acos(x) - sqrt(1 - x^2))", "-1/4", "1/2"),
        ("acosh(x)", "x*acosh(x) + sqrt(x^2 - 1)", "-3", "-2"),
        ("asin(x)", asin, "2", "3"),
        ("asin(x)", asin, "-3", "-2"),
        ("pi/2 - acos(x)", asin, "2", "3"),
        ("pi/2 - acos(x)", asin, "-3", "-2"),
        ("atanh(x)", atanh, "2", "3"),
        ("atanh(x)", atanh, "-3", "-2"),
    ] {
        let at = |end: &str| primitive.replace('x', &format!("({end})"));
        let expected =
            recwalk_formula::evaluate(&format!("(1 + i)*({} - ({}))", at(b), at(a)), 20).unwrap();
        assert_eq!(
            integrate(&format!("(1 + i)*({f})"), a, b, 20).unwrap().to_string(),
            expected.to_string(),
            "{f} from {a}"
        );
    }
    let chain = (0..10).fold(Formula::variable("x"), |y, _| &y / (1 + y.pow(2)) + 1);
    let [turned, plain] = [-&chain, chain].map(|f| f.ln().integral("x", 0, 1).enclose(60).unwrap());
    assert!(
        (turned - plain - recwalk_formula::ComplexBall::i(60) * recwalk_formula::Ball::pi(60))
            .contains_zero()
    );
}
