//! Closed forms: the digits are reached where they must be, and no reported error is too small.

mod common;

use common::{Problem, bailey, num, problem};
use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_precision::{bits_for, pi, sqrt_pi};
use recwalk_quad::rug::{Complex, Float, Rational, ops::Pow};
use recwalk_quad::{Error, Estimate, Method, Quadrature, Real, Value, integrate, richardson};

const INF: f64 = f64::INFINITY;

fn fraction(x: &Float, p: i32, q: i32) -> Float {
    num(x.prec(), p) / q
}

fn assert_covers(estimate: &Estimate, truth: &Float) {
    assert!(
        (truth.clone() - &estimate.value).abs() <= estimate.error,
        "{estimate} misses {truth:.30}"
    );
}

/// Whatever comes back must be honest; says whether it is a success.
fn is_solved(rule: &Quadrature, digits: u32, problem: &Problem) -> bool {
    let truth = (problem.value)(4 * bits_for(digits) + 1000);
    let result = rule.integrate(|x| (problem.f)(x.clone()), &problem.range.0, &problem.range.1);
    match &result {
        Ok(estimate) => {
            assert_covers(estimate, &truth);
            assert!(estimate.has_digits(digits) && estimate.evaluations > 0);
        }
        Err(error) => error.best().into_iter().for_each(|best| assert_covers(best, &truth)),
    }
    result.is_ok()
}

fn must_solve(hints: impl Fn(Quadrature) -> Quadrature, problems: &[Problem]) {
    for digits in [3, 15, 50, 300] {
        let rule = hints(Quadrature::new(digits));
        for (i, problem) in problems.iter().enumerate() {
            assert!(is_solved(&rule, digits, problem), "problem {} at {digits} digits", i + 1);
        }
    }
}

fn traps() -> Vec<Problem> {
    let both_ends = |x: Float| {
        let (left, right) = ((1u32 + x.clone()).pow(0.75f64), (1u32 - x.clone()).pow(0.25f64));
        ((x - 2u32) * left * right).recip()
    };
    let far_normal = |x: Float| {
        let deviation = fraction(&x, 381, 100);
        (-((x.clone() - 116u32) / &deviation).square() / 2u32).exp()
            / deviation
            / (pi(x.prec()) * 2u32).sqrt()
    };
    vec![
        problem(both_ends, -1, 1, |p| -pi(p) * num(p, 2).sqrt() / num(p, 3).pow(0.75f64)),
        problem(|x| x.clone().pow(fraction(&x, -19, 20)), 0, 1, |p| num(p, 20)),
        problem(far_normal, 0, INF, |p| (num(p, -11600) / 381u32 / num(p, 2).sqrt()).erfc() / 2u32),
        problem(
            |x| (-x.square()).exp(),
            -INF,
            38,
            |p| sqrt_pi(p) * (num(p, 38).erf() + 1u32) / 2u32,
        ),
        problem(
            |x| (-x.clone().square()).exp() * num(x.prec(), 10).pow(-60),
            0,
            INF,
            |p| sqrt_pi(p) / 2u32 * num(p, 10).pow(-60),
        ),
        problem(|x| (-x.square()).exp(), -1e6, 3e5, sqrt_pi),
        problem(
            |x| (-x.clone()).exp() + (-(x - 300u32).square() / 64u32).exp(),
            -0.0,
            INF,
            |p| sqrt_pi(p) * 4u32 * num(p, -37.5).erfc() + 1u32,
        ),
        problem(|x| (-x >> 100u32).exp(), 0, INF, |p| num(p, 1) << 100),
        problem(|x| x.square().recip(), INF, 1, |p| num(p, -1)),
        problem(|x| (x.square() + 1u32).recip(), -INF, INF, pi),
        // Naive forms that cancel near 0, and one that is ∞/∞ far out.
        problem(|x| x.clone() / (x.exp() - 1u32), 0, INF, |p| pi(p).square() / 6u32),
        problem(|x| (1u32 - (-x.clone().square()).exp()) / x.square(), 0, INF, sqrt_pi),
        problem(
            |x| (x.clone() * 1000u32).exp() / ((x * 2000u32).exp() + 1u32),
            0,
            INF,
            |p| pi(p) / 4000u32,
        ),
        // Twelve digits cancel.
        problem(|x| x.sin() + 1e-12, -1, 1, |p| num(p, 2e-12)),
    ]
}

fn kink() -> Problem {
    problem(|x| (fraction(&x, 1, 3) - x).abs(), 0, 1, |p| num(p, 5) / 18u32)
}

fn sinc() -> Problem {
    problem(|x| x.clone().sin() / x, 0, INF, |p| pi(p) / 2u32)
}

#[test]
fn bailey_set_needs_no_hints() {
    must_solve(|rule| rule, &bailey::<false>());
}

#[test]
fn traps_need_no_hints() {
    must_solve(|rule| rule, &traps());
}

#[test]
fn each_method_solves_its_kind() {
    must_solve(|rule| rule.method(Method::DoubleExponential), &bailey::<true>()[..4]);
    let runge =
        problem(|x| (x.square() * 10_000u32 + 1u32).recip(), -1, 1, |p| num(p, 100).atan() / 50u32);
    must_solve(|rule| rule.method(Method::GaussLegendre), &[runge]);
    let line =
        [problem(|x| (-x.square()).exp(), -INF, INF, sqrt_pi), problem(Float::sech, -INF, INF, pi)];
    must_solve(|rule| rule.method(Method::Trapezoid), &line);
}

#[test]
fn hints_solve_kinks_and_oscillation() {
    must_solve(|rule| rule.break_points([Rational::from((1, 3)), 7.into()]), &[kink()]);
    let waves = [
        sinc(),
        problem(|x| x.clone().cos() / (-x).sqrt(), -INF, 0, |p| (pi(p) / 2u32).sqrt()),
        problem(|x| x.clone().cos() / (x.square() + 1u32), -INF, INF, |p| pi(p) / num(p, 1).exp()),
    ];
    must_solve(|rule| rule.oscillating(Real::pi_times(1)), &waves);
}

#[test]
fn what_cannot_be_sampled_is_right_or_an_error() {
    let problems = [
        problem(|x| x.clone().pow(fraction(&x, -99_999_999, 100_000_000)), 0, 1, |p| num(p, 1e8)),
        problem(|x| (x.clone().sin_pi() / pi(x.prec()) / x).square(), -INF, INF, |p| num(p, 1)),
        kink(),
        sinc(),
        // A kink outside the outermost Gauss node, a faint one, and a peak whose flanks underflow.
        problem(
            |x| (x - 0.5f64.powi(20)).abs(),
            0,
            1,
            |p| num(p, 0.5) - 0.5f64.powi(20) + 0.5f64.powi(40),
        ),
        problem(
            |x| ((x.clone() - 0.25f64).abs() >> 120u32) + x.exp(),
            0,
            1,
            |p| num(p, 1).exp_m1() + (num(p, 5) >> 124u32),
        ),
        problem(|x| (-(x - 1e6f64).square()).exp(), 0, INF, sqrt_pi),
    ];
    for digits in [15, 50] {
        let solved =
            problems.iter().filter(|problem| is_solved(&Quadrature::new(digits), digits, problem));
        assert!(solved.count() >= 3, "bisection should find the kinks");
    }
    assert!(!is_solved(
        &Quadrature::new(20).oscillating(Real::pi_times(1)).budget(50_000),
        20,
        &problems[1]
    ));
}

#[test]
fn starved_budgets_stay_honest() {
    let problems: Vec<_> = bailey::<true>().into_iter().chain(traps()).chain([kink()]).collect();
    for digits in [15, 50, 300] {
        let rule = Quadrature::new(digits);
        let budgets = [0, 5, 60, 150, 300, 500, 900, 1500, 2500];
        let solved = budgets.map(|n| {
            problems.iter().filter(|p| is_solved(&rule.clone().budget(n), digits, p)).count()
        });
        assert!(solved[0] == 0 && solved[8] > 0);
    }
    let starved = Quadrature::new(300).budget(700).integrate(|x| x.clone().ln(), 0, 1).unwrap_err();
    assert!(matches!(starved, Error::Budget { .. }) && starved.best().unwrap().evaluations <= 700);
}

#[test]
fn failures_name_their_cause() {
    let end = |result: Result<Estimate, Error>| match result {
        Err(Error::Divergent { end, .. }) => end,
        other => panic!("{other:?}"),
    };
    assert_eq!(end(integrate(|x| x.clone() / (1u32 - x.clone()), 0, 1, 30)), 1.0);
    assert_eq!(end(integrate(|x| x.clone().square().recip(), 0, 1, 30)), 0.0);
    assert_eq!(end(integrate(|x| x.clone().recip(), 1, INF, 30)), INF);
    assert_eq!(end(integrate(|x| (-x.clone()).exp(), -INF, 0, 30)), -INF);
    assert_eq!(
        end(Quadrature::new(20).oscillating(Real::pi_times(1)).integrate(
            |x| x.clone().sin(),
            0,
            INF
        )),
        INF
    );
    assert!(
        matches!(integrate(|x| x.clone().sqrt(), -1, 1, 30), Err(Error::NotFinite { at, .. }) if at < 0)
    );
    let failing = Quadrature::new(10).try_integrate(
        |x| if *x > 0.5 { Err("too far") } else { Ok(x.clone()) },
        0,
        1,
    );
    assert!(matches!(failing, Err(Error::Integrand { at, .. }) if at > 0.5));
    for (a, b, digits) in [(0.0, 1.0, 0), (0.0, 1.0, u32::MAX), (f64::NAN, 1.0, 9), (INF, INF, 9)] {
        assert!(matches!(integrate(Float::clone, a, b, digits), Err(Error::Invalid(_))));
    }
}

#[test]
fn zero_has_an_absolute_error() {
    let sine = |x: &Float| x.clone().sin();
    let Err(Error::Cancellation { best, .. }) = integrate(sine, -1, 1, 30) else { panic!() };
    assert!(
        best.value.clone().abs() <= best.error && best.error < 1e-60 && best.evaluations < 2000
    );
    let zero = Quadrature::new(30).absolute_tolerance(1e-40).integrate(sine, -1, 1).unwrap();
    assert!(zero.value.abs() <= zero.error && zero.error <= 1e-40);
    assert!(integrate(sine, 2, 2, 30).unwrap().value.is_zero());
    assert!(integrate(|x| Float::new(x.prec()), 0, INF, 30).unwrap().value.is_zero());
}

#[test]
fn complex_and_vector_entries_each_get_their_digits() {
    let wave = integrate(|x| (Complex::with_val(x.prec(), (-1, 1)) * x).exp(), 0, INF, 40).unwrap();
    assert!(wave.value.distance(&Complex::with_val(53, (0.5, 0.5))) < -133.0);
    let pair = integrate(|x| vec![x.clone().exp(), x.clone().ln() >> 200u32], 0, 1, 40).unwrap();
    assert!((pair.value[1].clone() << 200u32).distance(&num(53, -1)) < -133.0);
}

#[test]
fn threads_do_not_change_the_result() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let each =
            |p: &Problem| integrate(|x| (p.f)(x.clone()), &p.range.0, &p.range.1, 70).unwrap();
        pool.install(|| bailey::<true>().iter().map(each).collect::<Vec<_>>())
    };
    assert_eq!(run(1), run(5));
}

#[test]
fn extrapolation_handles_fractional_powers_and_logarithms() {
    let partial =
        |n: u64| (1..=n).fold(Float::new(300), |sum, k| sum + num(300, k as f64).pow(-1.5f64));
    let samples: Vec<_> = (1..=16).map(|k| (10 * k, Estimate::rounded(partial(10 * k)))).collect();
    let powers: Vec<_> = (0..15).map(|k| Rational::from((2 * k + 1, 2))).collect();
    let zeta = richardson(&samples, &powers).unwrap();
    assert_covers(&zeta, &num(300, 1.5).zeta());
    assert!(zeta.has_digits(18));

    // n^(1/n) = 1 + ln n/n + ln² n/(2n²) + ⋯
    let samples: Vec<_> =
        (8..18).map(|k| (1 << k, Estimate::rounded(num(300, 1 << k).root(1 << k)))).collect();
    let one = richardson(&samples, &[1, 1, 2, 2, 2, 3, 3, 3, 3].map(Rational::from)).unwrap();
    assert_covers(&one, &num(300, 1));
    assert!(one.has_digits(9) && richardson(&samples[..2], &powers).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 60, ..Default::default() })]

    #[test]
    fn beta_integrals_are_covered(a in 0.06..8.0f64, b in 0.06..8.0f64, digits in 1u32..90) {
        let f = |x: &Float| x.clone().pow(a) * (1u32 - x.clone()).pow(b) / x / (1u32 - x.clone());
        let truth = num(900, a).gamma() * num(900, b).gamma() / (num(900, a) + b).gamma();
        assert_covers(&integrate(f, 0, 1, digits).unwrap(), &truth);
    }

    #[test]
    fn kinks_and_jumps_are_covered(c in 0.0..1.0f64, power in 0u32..4, digits in 1u32..25, budget in 200u64..30_000) {
        let f = |x: &Float| if *x > c { (x.clone() - c).pow(power) + 1u32 } else { num(x.prec(), 1) };
        let truth = (1u32 - num(900, c)).pow(power + 1) / (power + 1) + 1u32;
        match Quadrature::new(digits).budget(budget).integrate(f, 0, 1) {
            Ok(area) => assert_covers(&area, &truth),
            Err(error) => error.best().into_iter().for_each(|best| assert_covers(best, &truth)),
        }
    }
}
