//! Only a closure that is analytic, and learns nothing of its argument, has an analytic image.

use recwalk_ball::rug::Complex;
use recwalk_ball::{Ball, ComplexBall};
use std::hint::black_box;
use std::sync::Mutex;

fn near(x: f64) -> ComplexBall {
    ComplexBall::new(x, 64).widened(&Ball::new(0.25, 64))
}

fn passes(x: f64, f: impl FnOnce(&ComplexBall) -> ComplexBall) -> bool {
    near(x).analytic_image(true, f).is_finite()
}

#[test]
fn only_analytic_formulas_have_an_analytic_image() {
    assert!(passes(-1.0, |z| z.abs().sqrt()) && !passes(0.1, |z| z.abs()));
    assert!(passes(1.5, |z| z.floor().max(z)) && !passes(1.1, |z| z.floor()));
    assert!(passes(-1.0, |z| z.ln()) && !passes(-1.0, |z| z.ln().abs()));
    assert!(!passes(1.0, |z| (z + ComplexBall::i(64)).abs()));
    assert!(!passes(1.0, |z| z.widened(&Ball::new(0.1, 9)).abs()));
    assert!(!passes(1.0, |z| z.real().into()) && !passes(1.0, |z| z.centre()));
    assert!(!passes(2.0, |z| (z * ComplexBall::i(64)).atan()));
}

#[test]
fn every_way_of_reading_voids_the_bound_on_any_thread() {
    macro_rules! readers {
        ($z:ident: $($read:expr),* $(,)?) => {
            [$((stringify!($read), (|$z| _ = black_box($read)) as fn(&ComplexBall))),*]
        };
    }
    let readers = readers!(z:
        z.real(), z.imag(), z.modulus(), z.modulus_bound(), z.midpoint(), z.radius(), z.centre(),
        z.to_estimate(), z.is_finite(), z.contains_zero(), z.contains(&Complex::new(9)), z.size(),
        *z == near(1.0), near(1.0) != *z, z.to_string(), format!("{z:?}"),
        z.analytic_image(false, |w| w.clone()),
        near(1.0).analytic_image(false, |w| w * z),
    );
    let derived: [fn(&ComplexBall) -> ComplexBall; 7] = [
        ComplexBall::clone,
        |z| 1 / z.with_bits(99),
        |z| ComplexBall::i(64).pow(z),
        |z| ComplexBall::new(9, 64).max(z),
        |z| (-z.sin_cos().1) >> 1,
        |z| z.floor() * 0.0,
        |z| ComplexBall::indeterminate(9) + z,
    ];
    for ((name, read), derive) in readers.iter().flat_map(|reader| derived.map(|f| (reader, f))) {
        let here = |z: &ComplexBall| {
            read(&derive(z));
            z.clone()
        };
        let elsewhere =
            |z: &ComplexBall| std::thread::scope(|s| s.spawn(|| here(z)).join().unwrap());
        assert!(!passes(1.5, here) && !passes(1.5, elsewhere), "{name}");
    }
}

#[test]
fn bits_constants_and_threads_are_free() {
    assert!(passes(1.0, |z| z * Ball::pi(z.exp().bits())));
    assert!(passes(1.0, |z| z * near(2.0).real()));
    assert!(passes(1.0, |z| std::thread::scope(|s| s.spawn(|| z.sin()).join().unwrap()) * z.cos()));
    assert!(passes(1.0, |z| z * near(2.0).analytic_image(false, |w| w.sqrt())));
}

#[test]
fn one_proof_does_not_void_another() {
    let kept = Mutex::new(None);
    assert!(passes(1.0, |z| kept.lock().unwrap().insert(z.clone()).clone()));
    let earlier = kept.into_inner().unwrap().unwrap();
    assert!(passes(1.0, |z| z * earlier.real()));
    // The earlier argument is a constant that need not be real.
    assert!(passes(1.0, |z| z * &earlier) && !passes(1.0, |z| (z * &earlier).abs()));
}
