//! What cannot be done is refused after little work, with its true cause.

use recwalk_bromwich::rug::{Complex, Float, ops::Pow};
use recwalk_bromwich::{ComplexBall, Error, Estimate, Inversion, Method, enclose, invert};
use recwalk_precision::sqrt_pi;
use std::ops::ControlFlow::{Break, Continue};

fn number(x: f64) -> Float {
    Float::with_val(2000, x)
}

fn delay(s: &Complex, by: u32) -> Complex {
    recwalk_special::exp(&-(s.clone() * by))
}

fn within(samples: u64) -> Inversion {
    Inversion::new(40).progress(move |n| if n < samples { Continue(()) } else { Break(()) })
}

#[track_caller]
fn assert_right(f: Result<Estimate, Error>, truth: Float) {
    let f = f.unwrap();
    assert!(f.has_digits(40) && (f.value.clone() - truth).abs() <= f.error, "{f}");
}

#[test]
fn zero_after_a_pulse_ends_soon_with_a_bound() {
    type Transform = fn(&Complex) -> Complex;
    let pulses: [(Transform, f64); 4] = [
        (|s| (delay(s, 1) - delay(s, 2)) / s, 3.0),
        (|s| delay(s, 1), 2.0),
        (|s| ((1u32 - delay(s, 1)) / s).pow(5u32), 7.0),
        (|s| ((delay(s, 1) + 1u32) * s).recip(), 1.5),
    ];
    for (transform, t) in pulses {
        let outcome = within(50_000).invert(transform, &number(t));
        let Err(Error::Cancellation { best, .. }) = outcome else { panic!("at {t}: {outcome:?}") };
        assert!(best.value.abs() <= best.error && best.error < 1e-100);
    }
}

#[test]
fn what_fades_after_a_delay_is_followed_down() {
    let decay = |s: &Complex| (delay(s, 1) + 1u32) / (s.clone() + 400u32);
    assert_right(invert(decay, &number(3.0), 40), number(-800.0).exp() + number(-1200.0).exp());
}

#[test]
fn a_kink_of_any_order_is_found_at_its_place() {
    let lagging = |s: &Complex| ((delay(s, 1) / 2u32 + s) * s).recip();
    let free_walk = |s: &Complex| {
        let root = s.clone().sqrt();
        (recwalk_special::erf(&root) * root * sqrt_pi(s.prec().0) / delay(s, 1) + 1u32).recip()
    };
    for outcome in [
        within(50_000).invert(lagging, &number(3.0)),
        within(50_000).invert(lagging, &number(6.0)),
        within(50_000).invert(free_walk, &number(3.0)),
    ] {
        assert!(
            matches!(outcome, Err(Error::NearBreak { distance: 0.0, is_jump: false, .. })),
            "{outcome:?}"
        );
    }
    let near = within(50_000).invert(lagging, &number(3.0005)).unwrap_err();
    assert!(near.to_string().starts_with("f has a kink about 5.0e-4 from t"), "{near}");
}

#[test]
fn a_function_that_is_no_transform_is_refused() {
    assert!(invert(|s: &Complex| s.clone().square().exp(), &number(1.0), 40).is_err());
}

#[test]
fn a_proof_names_an_overflow_and_its_advice_works() {
    let slab = |s: &ComplexBall| (s.sqrt() / 2).cosh() / (s * s.sqrt().cosh());
    assert!(matches!(enclose(slab, &number(0.5), 40), Err(Error::Overflow { .. })));
    let decaying = |s: &ComplexBall| {
        let fall = |x: f64| (s.sqrt() * -x).exp();
        (fall(0.5) + fall(1.5)) / (s * (fall(2.0) + 1))
    };
    let f = enclose(decaying, &number(0.5), 40).unwrap();
    let truth =
        Float::with_val(200, Float::parse("0.737811724425057185673692829370971550260164").unwrap());
    assert!(f.has_digits(40) && (f.value - truth).abs() < 1e-40);
}

#[test]
fn a_proof_refuses_a_transform_that_reads_its_ball() {
    let guarded =
        |s: &ComplexBall| Some((s - 3).recip()).filter(ComplexBall::is_finite).unwrap_or(s.clone());
    assert!(matches!(enclose(guarded, &number(1.0), 20), Err(Error::Inspected)));
}

#[test]
fn a_hook_stops_every_kind_of_inversion() {
    let (hasty, t) = (within(40), number(1.0));
    let step = |s: &Complex| s.clone().recip();
    assert!(matches!(hasty.invert(step, &t), Err(Error::Cancelled)));
    assert!(matches!(hasty.invert_complex(step, &t), Err(Error::Cancelled)));
    assert!(matches!(hasty.invert_delayed([0], |_, s| step(s), &t), Err(Error::Cancelled)));
    assert!(matches!(hasty.invert_f64(|s| s.inv(), 1.0), Err(Error::Cancelled)));
    assert!(matches!(hasty.enclose(|s| s.recip(), &t), Err(Error::Cancelled)));
    assert!(matches!(
        hasty.method(Method::Hyperbola).invert_many(step, &[t])[..],
        [Err(Error::Cancelled)]
    ));
}
