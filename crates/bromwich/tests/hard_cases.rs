//! Davies and Martin's transforms, and inputs on which other libraries have gone wrong.

mod common;

use common::SMOOTH;
use proptest::{prelude::*, test_runner::RngSeed};
use rayon::prelude::*;
use recwalk_bromwich::rug::{Complex, Float};
use recwalk_bromwich::{Error, Estimate, Inversion, Method, invert};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const DIGITS: [u32; 3] = [15, 50, 200];

fn time(t: f64) -> Float {
    Float::with_val(3500, t)
}

fn times() -> Vec<Float> {
    (1..=30).map(|k| time(f64::from(k) / 2.0)).collect()
}

#[track_caller]
fn assert_right<const P: bool>(
    result: Result<Estimate<Float, P>, Error>,
    truth: &Float,
    digits: u32,
) {
    let f = result.unwrap_or_else(|error| {
        panic!("{error}, for {truth:.10}: {:?}", error.best().map(ToString::to_string))
    });
    assert!(
        (f.has_digits(digits) || truth.is_zero()) && (truth.clone() - &f.value).abs() <= f.error,
        "{f} is not {truth:.30}"
    );
}

#[track_caller]
fn assert_right_or_error<const P: bool>(
    result: Result<Estimate<Float, P>, Error>,
    truth: &Float,
    digits: u32,
) {
    if result.is_ok() {
        assert_right(result, truth, digits);
    }
}

#[test]
fn smooth_transforms_need_no_hints() {
    for ((_, transform, inverse), digits) in
        SMOOTH.into_iter().flat_map(|pair| DIGITS.map(|digits| (pair, digits)))
    {
        times().into_par_iter().for_each(|t| {
            assert_right(
                invert(|s: &Complex| transform(s.clone()), &t, digits),
                &inverse(t),
                digits,
            )
        });
    }
}

#[test]
fn smooth_transforms_are_enclosed() {
    for ((number, _, inverse), digits) in
        SMOOTH.into_iter().flat_map(|pair| DIGITS.map(|digits| (pair, digits)))
    {
        // The principal root in the first has its cut up the imaginary axis.
        let check = if number == 1 { assert_right_or_error } else { assert_right };
        for t in [0.5, 3.0, 15.0].map(time) {
            check(
                recwalk_bromwich::enclose(|s| common::on_balls(number, s), &t, digits),
                &inverse(t),
                digits,
            );
        }
    }
}

#[test]
fn the_hyperbola_shares_samples_and_notices_a_cut() {
    for (number, transform, inverse) in SMOOTH {
        let plain = Inversion::new(30).method(Method::Hyperbola);
        for inversion in [plain.clone(), plain.abscissa(0.0).height(1.0)] {
            let batch = inversion.invert_many(|s: &Complex| transform(s.clone()), &times());
            let alone = inversion.invert_many(|s: &Complex| transform(s.clone()), &times()[10..11]);
            assert_eq!(batch[10].as_ref().ok(), alone[0].as_ref().ok());
            // The principal root in the first has its cut up the imaginary axis.
            let check = if number == 1 { assert_right_or_error } else { assert_right };
            batch.into_iter().zip(times()).for_each(|(f, t)| check(f, &inverse(t), 30));
            check(
                inversion.invert(|s: &Complex| transform(s.clone()), &time(7.0)),
                &inverse(time(7.0)),
                30,
            );
        }
    }
    let calls = AtomicU64::new(0);
    let counted = |s: &Complex| (calls.fetch_add(1, Relaxed), s.clone().recip()).1;
    Inversion::new(30)
        .method(Method::Hyperbola)
        .abscissa(0.0)
        .height(0.0)
        .invert_many(counted, &times());
    assert!(calls.into_inner() < 30 * 20);
}

#[test]
fn delays() {
    for (t, digits) in times().into_iter().flat_map(|t| DIGITS.map(|digits| (t.clone(), digits))) {
        let inversion = Inversion::new(digits).absolute_tolerance(0.1f64.powi(digits as i32));
        let step = inversion.invert_delayed([5], |_, s: &Complex| s.clone().recip(), &t);
        let (stepped, wave) = (time((t > 5).into()), time(1.0 - t.to_f64().floor() % 2.0));
        if t == 5 {
            assert!(matches!(step, Err(Error::Invalid(_))));
        } else {
            assert_right(step, &stepped, digits);
        }
        if !t.is_integer() {
            let square = inversion.invert_delayed(
                0..,
                |k, s: &Complex| s.clone().recip() * [1, -1][k % 2],
                &t,
            );
            assert_right(square, &wave, digits);
        }
        if [1.5, 4.5, 6.0, 12.5].contains(&t.to_f64()) {
            assert_right_or_error(
                inversion.invert(|s: &Complex| (s.clone() * -5i32).exp() / s, &t),
                &stepped,
                digits,
            );
            let wave = if t.is_integer() { time(0.5) } else { wave };
            assert_right_or_error(
                inversion.invert(|s: &Complex| (((-s.clone()).exp() + 1u32) * s).recip(), &t),
                &wave,
                digits,
            );
        }
    }
}

#[test]
fn distant_singularities_with_and_without_hints() {
    for digits in DIGITS {
        let plain = Inversion::new(digits);
        let (sine, sinh) = (
            |s: &Complex| (s.clone().square() + 1u32).recip(),
            |s: &Complex| (s.clone().square() - 9u32).recip(),
        );
        for inversion in
            [plain.clone(), plain.clone().height(1.0), plain.clone().height(1.0).abscissa(0.0)]
        {
            assert_right(inversion.invert(sine, &time(200.0)), &time(200.0).sin(), digits);
            assert_right(
                inversion.invert(|s: &Complex| sine(s) + s.clone().recip(), &time(200.0)),
                &(time(200.0).sin() + 1u32),
                digits,
            );
        }
        for inversion in [
            plain.clone(),
            plain.clone().abscissa(3.0),
            plain.clone().abscissa(3.0).height(0.0).method(Method::Hyperbola),
        ] {
            assert_right(inversion.invert(sinh, &time(30.0)), &(time(90.0).sinh() / 3u32), digits);
        }
        assert_right(
            plain.invert(|s: &Complex| (s.clone() + 1u32).recip(), &time(200.0)),
            &time(-200.0).exp(),
            digits,
        );
        assert_right_or_error(
            plain.invert(|s: &Complex| sine(s) + s.clone().recip(), &time(2e4)),
            &(time(2e4).sin() + 1u32),
            digits,
        );
    }
}

#[test]
fn zero_vectors_and_refusals() {
    let zero = invert(|s: &Complex| Complex::new(s.prec()), &time(1.0), 30).unwrap();
    assert!(zero.value == 0 && zero.error == 0);
    let pair =
        invert(|s: &Complex| vec![s.clone().recip(), s.clone().square().recip()], &time(3.0), 30)
            .unwrap();
    assert_eq!(pair.value.iter().map(Float::to_f64).collect::<Vec<_>>(), [1.0, 3.0]);

    let step = |s: &Complex| s.clone().recip();
    for t in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(invert(step, &time(t), 30).unwrap_err().to_string().contains("positive"));
    }
    assert!(matches!(invert(step, &time(1.0), 0), Err(Error::Invalid(_))));
    assert!(matches!(
        invert(|s: &Complex| step(s).mul_i(false), &time(1.0), 9),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(
        invert(|s: &Complex| s.clone() * f64::NAN, &time(1.0), 9),
        Err(Error::NotFinite { .. })
    ));
    assert!(matches!(
        invert(|s: &Complex| step(s) - step(s).square(), &time(1.0), 9),
        Err(Error::Cancellation { .. })
    ));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// f = 1 + c exp(at) cos bt, with the second term possibly weak.
    #[test]
    fn hidden_poles_never_give_a_wrong_value(a in -3.0..3.0, b in 0.0..12.0, c in -5.0..1.0, t in 0.01..25.0, digits in 5u32..40) {
        let (a, b, c): (f64, f64, f64) = (a, b, 10f64.powf(c));
        let truth = (time(t) * a).exp() * (time(t) * b).cos() * c + 1u32;
        let transform = |s: &Complex| (s.clone() - a) * c / ((s.clone() - a).square() + time(b).square()) + s.clone().recip();
        assert_right(invert(transform, &time(t), digits), &truth, digits);
        if let Ok((f, error)) = Inversion::new(6).invert_f64(|s| (s - a) * c / ((s - a) * (s - a) + b * b) + s.inv(), t) {
            prop_assert!((truth - f).abs() <= error);
        }
    }
}
