//! Prepared inversions, against closed forms.

use recwalk_bromwich::rug::{Complex, Float, Rational, ops::Pow};
use recwalk_bromwich::{Prepared, WindowedLine};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const BITS: u32 = 200;

#[test]
fn tiles_of_hyperbolas_add_up_all_delays() {
    // Cₖ = (k + 1)/√s, whose original is (k + 1)/√(πt).
    let terms = |s: &Complex| -> Vec<Complex> {
        (1..=40u32).map(|k| s.clone().sqrt().recip() * k).collect()
    };
    let tiny: Rational = Rational::from((1, 10)).pow(30u32);
    for t in [
        Rational::from((1, 1000)),
        Rational::from(17),
        Rational::from((100, 3)),
        Rational::from(&tiny + 5u32),
        16u32 - tiny,
    ] {
        let mut sums: [Float; 2] = [Float::new(BITS), Float::new(BITS)];
        for (power, _) in Prepared::tiles(&t) {
            let tile = Prepared::on_hyperbola(&(Rational::from(1) << (2 * power)), 4.0, 36, terms)
                .unwrap();
            sums.iter_mut().zip(tile.at(&t)).for_each(|(sum, part)| *sum += part);
        }
        let root_pi = recwalk_precision::sqrt_pi(BITS);
        for (sum, power, factor) in [(&sums[0], -0.5, 1.0), (&sums[1], -1.5, -0.5)] {
            let term = |k: u32| Float::with_val(BITS, t.clone() - k).pow(power) * (k + 1) * factor;
            let truth = (0..).take_while(|&k| t > k).fold(Float::new(BITS), |sum, k| sum + term(k))
                / &root_pi;
            let error: Float = sum / truth - 1u32;
            assert!(error.abs() < 1e-30, "t = {t}");
        }
    }
}

#[test]
fn a_line_is_sampled_once_and_passes_over_an_early_kink() {
    // f = exp(−t) + (t − 1) exp(1 − t), from t = 1 on.
    let calls = AtomicUsize::new(0);
    let transform = |s: &Complex| {
        calls.fetch_add(1, Relaxed);
        let pole = (s.clone() + 1u32).recip();
        pole.clone().square() * (-s.clone()).exp() + pole
    };
    let prepared = Prepared::on_line(&WindowedLine::new(-0.5, 160.0, 10.0, 75.0), transform);
    let taken = calls.load(Relaxed);
    for t in 10..22u32 {
        let fall = (-Float::with_val(BITS, t)).exp();
        let truth = Float::with_val(BITS, 1).exp() * (t - 1) * &fall + fall;
        let [f, _] = prepared.at(&t.into());
        assert!((f / truth - 1u32).abs() < 1e-24, "t = {t}");
    }
    assert_eq!(calls.load(Relaxed), taken);
}

/// With few bits the truncation is most of the radius.
#[test]
fn a_range_holds_its_inverse_however_few_its_bits() {
    use recwalk_bromwich::{Ball, ComplexBall, FarBound, Range};
    let far = FarBound::new(2.0, Ball::new(1, 53));
    for (power, bits) in [-3, 0, 2].into_iter().flat_map(|p| [1, 4, 20, 90].map(|bits| (p, bits))) {
        let sine =
            Range::new(power, bits, |s: &ComplexBall| (s.square() + 1).recip(), &far).unwrap();
        let bound = |nearest: &Ball| vec![nearest.sqrt().recip()];
        let root = Range::of_delays(power, bits, |s| vec![s.sqrt().recip()], bound);
        for eighths in [8, 9, 19, 31] {
            let t = Rational::from((eighths, 8)) << (2 * power);
            let x = Ball::new(&t, BITS);
            let over_root = (Ball::pi(BITS) * &x).sqrt().recip();
            let truths = [x.sin(), x.cos(), over_root.clone(), over_root / &x / -2];
            for (ball, truth) in sine.at(&t).into_iter().chain(root.at(&t)).zip(truths) {
                assert!(ball.is_finite() && (ball - truth).contains_zero(), "{bits} bits at {t}");
            }
        }
    }
}
