//! What cannot be done is refused after little work, with its true cause. What only cancels is done.

use recwalk_quad::rug::{Float, ops::Pow};
use recwalk_quad::{Error, Estimate, Quadrature, integrate};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const INF: f64 = f64::INFINITY;

fn sinc(x: Float) -> Float {
    x.clone().sin() / x
}

/// The error, which must come within so many `samples`.
#[track_caller]
fn refusal(f: fn(Float) -> Float, a: f64, b: f64, samples: u64) -> Error {
    let rule =
        Quadrature::new(40).progress(move |n| if n < samples { Continue(()) } else { Break(()) });
    rule.integrate(|x| f(x.clone()), a, b).unwrap_err()
}

#[track_caller]
fn assert_right(area: Result<Estimate, Error>, truth: Float) {
    let area = area.unwrap();
    let slack = truth.clone().abs() * 1e-41;
    assert!(
        area.has_digits(40) && (area.value.clone() - &truth).abs() <= slack + &area.error,
        "{area}"
    );
}

fn decimal(text: &str) -> Float {
    Float::with_val(300, Float::parse(text).unwrap())
}

/// Σ (−1)ᵏ/((2k + `order`)! (2k + 1)), the integral over (0, 1) of what [`cosine_rest`] leaves.
fn by_series(order: u32) -> Float {
    let term = |k: u32| Float::with_val(300, Float::factorial(2 * k + order)).recip() / (2 * k + 1);
    (0..40).rev().fold(Float::new(300), |later, k| term(k) - later)
}

/// ±(cos x less its terms below x^`order`)/x^`order`, as it would be typed.
fn cosine_rest(x: &Float, order: u32) -> Float {
    let term = |k: u32| x.clone().pow(2 * k) / Float::with_val(x.prec(), Float::factorial(2 * k));
    (0..order / 2).fold(x.clone().cos(), |rest, k| term(k) - rest) / x.clone().pow(order)
}

#[test]
fn an_integrand_that_cancels_towards_an_end_gets_more_bits() {
    let gaussian = |x: &Float| {
        let half = x.clone().square() / 2u32;
        ((1u32 - (-half.clone()).exp()) / half).ln() / x.clone().square()
    };
    let truth = decimal("-1.83028295138348840810517181151002510330656");
    assert_right(integrate(gaussian, 0, INF, 40), truth.clone());
    assert_right(integrate(gaussian, -INF, INF, 40), truth * 2u32);
    for order in [4, 8, 20] {
        assert_right(integrate(|x| cosine_rest(x, order), 0, 1, 40), by_series(order));
        assert_right(
            integrate(|x| cosine_rest(&(3u32 - x.clone()), order), 2, 3, 40),
            by_series(order),
        );
    }
    // In 1/x it cancels towards infinity.
    let inverted = |x: &Float| cosine_rest(&x.clone().recip(), 6) / x.clone().square();
    assert_right(integrate(inverted, 1, INF, 40), by_series(6));
    // Γ(1/4)²/(6√π).
    let truth =
        Float::with_val(300, 0.25).gamma().square() / 6u32 / recwalk_precision::sqrt_pi(300);
    assert_right(
        integrate(|x| (x.clone().pow(4u32) + 1u32).sqrt() - x.clone().square(), 0, INF, 40),
        truth,
    );
}

#[test]
fn a_tail_that_cannot_be_summed_is_named() {
    type Integrand = fn(Float) -> Float;
    let tails: [(Integrand, f64); 4] = [
        (|x| ((1u32 - sinc(x.clone())) * 6u32 / x.clone().square()).ln() / x.square(), 1.0),
        (|x| (x.clone().square() + 3u32 + x.sin() * 2u32).recip(), 0.0),
        (|x| (x.clone() - x.clone().sin()) / x.pow(3u32), 0.0),
        (|x| (1..9u32).fold(sinc(x.clone()), |p, k| p * (x.clone() / (2 * k + 1)).sin() / &x), 0.0),
    ];
    for (f, from) in tails {
        let error = refusal(f, from, INF, 300_000);
        assert!(matches!(error, Error::Oscillation { end: INF, .. }), "{error}");
    }
}

#[test]
fn an_end_that_oscillates_is_named() {
    let error = refusal(|x| x.recip().sin(), 0.0, 1.0, 500_000);
    assert!(matches!(error, Error::Budget { place: Some([0.0, to]), .. } if to < 1e-3), "{error}");
    assert!(error.to_string().contains("between x = 0.0 and"));
}

#[test]
fn an_integrand_that_is_only_rounding_cancels() {
    let error = refusal(|x| x.clone().sin().square() + x.cos().square() - 1u32, 0.0, 1.0, 2000);
    assert!(matches!(&error, Error::Cancellation { best, .. } if best.error < 1e-100), "{error}");
}

#[test]
fn a_hook_sees_the_samples_and_can_stop_them() {
    let seen = Arc::new(AtomicU64::new(0));
    let latest = seen.clone();
    let watched = Quadrature::new(30).progress(move |samples| {
        latest.fetch_max(samples, Relaxed);
        Continue(())
    });
    let area = watched.integrate(|x| x.clone().exp(), 0, 1).unwrap();
    assert!(area.evaluations.abs_diff(seen.load(Relaxed)) <= 32);

    assert!(matches!(refusal(sinc, 0.0, INF, 20_000), Error::Cancelled));
    let hasty = Quadrature::new(30).progress(|n| if n < 50 { Continue(()) } else { Break(()) });
    assert!(matches!(hasty.enclose(|z| z.floor(), 0, 9), Err(Error::Cancelled)));
}
