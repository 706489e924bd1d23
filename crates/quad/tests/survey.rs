//! Features that a rule alone would miss or stall on, with no hints.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_precision::pi;
use recwalk_quad::rug::{Complex, Float, Rational, ops::Pow};
use recwalk_quad::{Error, Estimate, Quadrature, Real, integrate, richardson};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const INF: f64 = f64::INFINITY;

fn number(x: impl Into<f64>) -> Float {
    Float::with_val(600, x.into())
}

fn decimal(text: &str) -> Float {
    Float::with_val(600, Float::parse(text).unwrap())
}

fn normal(x: &Float, mean: f64, deviation: f64) -> Float {
    (-((x.clone() - mean) / deviation).square() / 2u32).exp()
        / deviation
        / (pi(x.prec()) * 2u32).sqrt()
}

fn between(x: &Float, low: f64, high: f64) -> Float {
    Float::with_val(x.prec(), u8::from(*x > low && *x < high))
}

fn positive_part(x: Float) -> Float {
    x.max(&Float::new(2))
}

/// Gives the samples that it took. A `truth` of 40 decimals has an error of its own.
#[track_caller]
fn solves(f: impl Fn(&Float) -> Float + Sync, a: f64, b: f64, truth: Float) -> u64 {
    let area = integrate(f, a, b, 40).unwrap_or_else(|error| panic!("{truth:.9}: {error}"));
    let slack = truth.clone().abs() * 3e-40;
    assert!(
        area.has_digits(40) && (area.value.clone() - &truth).abs() <= slack + &area.error,
        "{area} misses {truth:.45}"
    );
    area.evaluations
}

#[test]
fn peaks_and_boxes_are_found() {
    solves(|x| normal(x, 0.0, 1.0) + normal(x, 1000.0, 1.0), -INF, INF, number(2));
    solves(|x| normal(x, 656.0, 0.1) + 1u32, 400.0, 800.0, number(401));
    solves(|x| between(x, 310.0, 311.0), 0.0, 1000.0, number(1));
    solves(|x| between(x, 10.0, 11.0), 0.0, INF, number(1));
    solves(|x| normal(x, -9e5, 300.0) + normal(x, 0.0, 1.0), -INF, 1e9, number(2));
    solves(
        |x| (-x.clone()).exp() + (normal(x, 300.0, 0.1) >> 80),
        0.0,
        INF,
        (number(1) >> 80) + 1u32,
    );
    solves(|x| x.clone().recip_sqrt() + normal(x, 0.01, 0.00025), 0.0, 1.0, number(3));
    let sech = |x: &Float, k: i32, c: u32| (x.clone() * k - c).sech();
    let spikes =
        |x: &Float| sech(x, 10, 2).square() + sech(x, 100, 40).pow(4) + sech(x, 1000, 600).pow(6);
    assert!(
        solves(spikes, 0.0, 1.0, decimal("0.2108027355005492773756432557057291543609")) <= 15_000
    );
}

#[test]
fn the_density_of_the_survey_can_be_set() {
    let line = |x: &Float| normal(x, 656.0, 0.001) + 1u32;
    let dense = Quadrature::new(20).survey(100_000).integrate(line, 400, 800).unwrap();
    assert!((dense.value - 401u32).abs() <= dense.error);
    assert!(Quadrature::new(20).survey(0).integrate(Float::clone, 0, 1).unwrap().evaluations < 100);
    assert!(matches!(
        Quadrature::new(20).budget(500).integrate(Float::clone, 0, 1),
        Err(Error::Budget { .. })
    ));
}

#[test]
fn kinks_jumps_and_singular_points_are_found() {
    solves(|x| positive_part(1u32 - x.clone().abs()), -INF, INF, number(1));
    let payoff =
        |x: &Float| positive_part((x.clone() / 5u32).exp() * 100u32 - 105u32) * normal(x, 0.0, 1.0);
    solves(payoff, -INF, INF, decimal("6.840220255366925173889168896869459876171"));
    let truth = number(0.499).exp() + (1u32 - number(0.499)).exp() - 2u32;
    assert!(solves(|x| (x.clone() - 0.499f64).abs().exp(), 0.0, 1.0, truth) <= 8000);
    solves(|x| x.clone().floor(), 1.0, 101.0, number(5050));
    let sawtooth = |x: &Float| (x.clone().fract() - 0.5f64) * x.clone().sin().max(&x.clone().cos());
    solves(sawtooth, 0.0, 10.0, decimal("-0.1428186420263280837601916495079471650665"));
    solves(|x| positive_part(1u32 - x.clone().square()).sqrt(), -3.0, 2.0, pi(600) / 2u32);
    solves(|x| (x.clone() - 1u32).abs().recip_sqrt(), 0.0, 5.0, number(6));
    solves(|x| (x.clone() - 1u32).abs().ln(), 0.0, 3.0, number(4).ln() - 3u32);
    solves(|x| (x.clone() - 1u32).abs().pow(3), 0.0, 3.0, number(4.25));
    solves(
        |x| x.clone().sin().abs() * (-x.clone()).exp(),
        0.0,
        INF,
        (pi(600) / 2u32).coth() / 2u32,
    );
}

#[test]
fn oscillating_tails_are_found() {
    let sinc = |x: &Float| x.clone().sin() / x;
    solves(sinc, 0.0, INF, pi(600) / 2u32);
    solves(|x| x.clone().cos() / (x.clone().square() + 1u32), -INF, INF, pi(600) / number(1).exp());
    solves(|x| sinc(&(x.clone() * 77u32)), -INF, 0.0, pi(600) / 154u32);
    solves(|x| x.clone().square().sin(), 0.0, INF, (pi(600) / 8u32).sqrt());
    solves(|x| sinc(x) + normal(x, 5000.0, 5.0), 0.0, INF, pi(600) / 2u32 + 1u32);
    solves(
        |x| (x.clone() * 1000u32).cos() * (-x.clone()).exp(),
        0.0,
        INF,
        number(1) / 1_000_001u32,
    );
    let cut_off = integrate(|x| x.clone().cos() * between(x, 0.0, 4000.0), 0, INF, 20).unwrap();
    assert!((cut_off.value - number(4000).sin()).abs() <= cut_off.error);
    assert!(matches!(integrate(|x| x.clone().sin(), 0, INF, 20), Err(Error::Divergent { .. })));
    let slow = |x: &Float| (x.clone() / 1024u32).cos() / (x.clone().square() + 1u32);
    solves(slow, 0.0, INF, pi(600) / 2u32 / number(1.0 / 1024.0).exp());
}

#[test]
fn tails_of_several_waves_are_averaged() {
    let sinc = |x: &Float| x.clone().sin() / x;
    solves(|x| sinc(x).square(), -INF, INF, pi(600));
    solves(|x| sinc(x).square() + normal(x, 5000.0, 5.0), 0.0, INF, pi(600) / 2u32 + 1u32);
    solves(|x| (x.clone().cos() - (x.clone() * 2u32).cos()) / x, 0.0, INF, number(2).ln());
    solves(|x| x.clone().j1().square() / x, 0.0, INF, number(0.5));
    // A mean that falls like x^(−5/4).
    let truth = -number(-0.25).gamma() * (pi(600) / 8u32).cos() / number(2).pow(0.75);
    solves(|x| x.clone().sin().square() / x.clone().pow(1.25), 0.0, INF, truth);
}

#[test]
fn tails_that_cannot_be_averaged_say_why() {
    let failure = |f: fn(Float) -> Float| integrate(|x| f(x.clone()), 1, INF, 20).unwrap_err();
    assert!(matches!(failure(|x| x.clone().sin().square() / x), Error::Divergent { .. }));
    assert!(matches!(failure(|x| x.clone().sin() + (x * 2u32).sin()), Error::Divergent { .. }));
    assert!(matches!(failure(|x| x.clone().fract() / x.square()), Error::Oscillation { .. }));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, max_shrink_iters: 0, cases: 6, ..Default::default() })]

    #[test]
    fn two_waves_about_a_mean_are_right(
        mean in -2.0..2.0f64,
        frequency in 0.1..10.0f64,
        ratio in 1.0..5.0f64,
    ) {
        let frequencies = [frequency, frequency * ratio];
        let f = |x: &Float| {
            let [slow, fast] = frequencies.map(|omega| (x.clone() * omega).cos());
            (slow + fast + mean) / (x.clone().square() + 1u32)
        };
        let [slow, fast] = frequencies.map(|omega| number(-omega).exp());
        let area = integrate(f, 0, INF, 20).unwrap();
        prop_assert!((area.value - (slow + fast + mean) * pi(600) / 2u32).abs() <= area.error);
    }
}

#[test]
fn errors_name_their_cause_and_place() {
    let third = Rational::from((1, 3));
    for power in [-1, -2] {
        let pole = integrate(|x| (x.clone() - &third).pow(power), 0, 1, 40).unwrap_err();
        assert!(
            matches!(&pole, Error::Pole { at, .. } if (at.clone() - &third).abs() < 1e-30),
            "{pole}"
        );
    }
    assert!(matches!(
        integrate(|x| (-x.clone()).exp(), 1e9, INF, 40),
        Err(Error::OutOfRange { overflow: false, .. })
    ));
    let huge = |x: &Float| Float::with_val(x.prec(), 1) << ((1u32 << 30) - 9);
    assert!(matches!(integrate(huge, 0, 1e9, 10), Err(Error::OutOfRange { overflow: true, .. })));
    let close = Rational::from(1) + (Rational::from(1) >> 2000u32);
    assert_eq!((integrate(Float::clone, 1, close, 40).unwrap().value << 2000u32).to_f64(), 1.0);

    let pair = integrate(|x| vec![Float::new(x.prec()), x.clone() * 2u32], 0, 1, 40).unwrap();
    assert!(pair.value[0].is_zero() && (pair.value[1].clone() - 1u32).abs() < 1e-40);
    let odd = integrate(|x| vec![x.clone().cos(), x.clone().sin()], -1, 1, 20).unwrap_err();
    assert!(odd.to_string().starts_with("entry 1 of the integral cancels"));
}

#[test]
fn noise_ends_within_the_budget() {
    let calls = AtomicU64::new(0);
    let noise = |x: &Float| {
        calls.fetch_add(1, Relaxed);
        Float::with_val(x.prec(), x.to_f64().to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40)
    };
    assert!(matches!(integrate(noise, 0, 1, 1000), Err(Error::Rough { .. })));
    assert!(integrate(noise, 0, INF, 40).is_err());
    assert!(integrate(|x| x.clone().recip().sin(), 0, 1, 40).is_err());
    calls.store(0, Relaxed);
    assert!(
        Quadrature::new(40).budget(9000).integrate(noise, 0, 1).is_err()
            && calls.load(Relaxed) <= 9000
    );
}

#[test]
fn principal_values_and_paths() {
    let rule = Quadrature::new(40);
    let f = |x: &Float| x.clone().square() / (x.clone().square() - 1u32);
    let area = rule.clone().principal_value([-1, 1, 7]).integrate(f, -2, 2).unwrap();
    assert!((area.value + number(3).ln() - 4u32).abs() <= area.error && area.error < 1e-40);
    let ei = rule.clone().principal_value([0]).integrate(|x| x.clone().exp() / x, -INF, 1).unwrap();
    assert!((ei.value - number(1).eint()).abs() <= ei.error);
    let tan = rule
        .clone()
        .principal_value([Real::pi_times((1, 2))])
        .integrate(|x| x.clone().tan(), 0, 2)
        .unwrap();
    assert!((tan.value + number(2).cos().abs().ln()).abs() <= tan.error);
    assert!(rule.clone().principal_value([0]).integrate(|x| x.clone().pow(-2), -1, 1).is_err());

    let square = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)];
    let residue = rule.integrate_path(|z| z.clone().cos() / z, square).unwrap();
    assert!(
        *(residue.value - Complex::from((Float::new(2), pi(600) * 2u32))).abs().real()
            <= residue.error
    );
}

#[test]
fn extrapolation_tests_its_fit() {
    let powers: Vec<Rational> = (1..=15).map(Rational::from).collect();
    let limit = |places: &[u64], s: &dyn Fn(u64) -> Float| {
        richardson(
            &places.iter().map(|&n| (n, Estimate::rounded(s(n)))).collect::<Vec<_>>(),
            &powers,
        )
    };
    let (doubling, running): (Vec<u64>, Vec<u64>) =
        ((1..=16).map(|k| 1 << k).collect(), (20..36).collect());
    for places in [&doubling, &running] {
        let ln = |n: u64| number(n as f64).ln();
        assert!(matches!(limit(places, &ln), Err(Error::Misfit { .. })));
        assert!(limit(places, &|n| number(n as f64).sqrt()).is_err());
        let slow = |n: u64| {
            (2..=n)
                .map(|k| 1.0 / (k as f64 * (k as f64).ln().powi(2)))
                .fold(number(0), |sum, x| sum + x)
        };
        let slow: [(&dyn Fn(u64) -> Float, f64); 3] = [
            (&slow, 2.1097428012),
            (&|n| ln(n).recip(), 0.0),
            (&|n| number(n as f64).recip_sqrt(), 0.0),
        ];
        for (s, truth) in &slow[usize::from(places == &running)..] {
            assert!(limit(places, s).map_or(true, |x| (x.value - truth).abs() <= x.error));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(15), failure_persistence: None, max_shrink_iters: 0, cases: 150, ..Default::default() })]

    /// The narrowest features that the README promises, and wider ones, slid across a finite range.
    #[test]
    fn features_are_seen_anywhere(place in 0.0..1.0f64, wider in -3.0..5.0f64, kind in 0..3, faint in 0..20, digits in 3u32..45) {
        let (width, height) = (0.001 * wider.max(0.0).exp(), 0.5f64.powi(faint));
        let start = place * (1.0 - width);
        let (middle, end) = (start + width / 2.0, start + width);
        let f = |x: &Float| {
            let feature = match kind {
                0 => normal(x, middle, width / 4.0),
                1 => between(x, start, end),
                _ => positive_part(width / 2.0 - (x.clone() - middle).abs()) * 2000u32,
            };
            feature * height + x.clone().exp()
        };
        let share = |x: f64| ((number(x) - middle) * 4u32 / width / number(2).sqrt()).erf() / 2u32;
        let feature = [share(1.0) - share(0.0), number(end) - start, number(width).square() * 500u32];
        let truth = feature[kind as usize].clone() * height + number(1).exp_m1();
        let area = integrate(f, 0, 1, digits).unwrap();
        assert!((area.value.clone() - &truth).abs() <= area.error, "{area} misses {truth:.50}");
    }

    #[test]
    fn peaks_are_seen_out_to_a_million(place in -13.8..13.8f64, digits in 3u32..25) {
        let mean = place.sinh() * 2.0;
        let f = |x: &Float| normal(x, mean, mean.abs().max(1.0) / 4000.0) + (x.clone().square() + 1u32).recip();
        let area = integrate(f, -INF, INF, digits).unwrap();
        assert!((area.value.clone() - pi(600) - 1u32).abs() <= area.error, "{area}");
    }
}
