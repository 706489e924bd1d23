//! Delays, fronts, high poles and complex functions, by `invert` and by `enclose`.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_bromwich::num_complex::Complex64;
use recwalk_bromwich::rug::{Complex, Float, Integer, float::Constant, ops::Pow};
use recwalk_bromwich::{
    ComplexBall, Error, Estimate, Inversion, Method, enclose, invert, invert_complex,
};

fn number(x: f64) -> Float {
    Float::with_val(800, x)
}

fn factorial(n: u32) -> Float {
    Float::with_val(800, Integer::from(Integer::factorial(n)))
}

fn delay(s: &Complex, by: f64) -> Complex {
    recwalk_special::exp(&(s.clone() * -by))
}

#[track_caller]
fn assert_right<const P: bool>(
    result: Result<Estimate<Float, P>, Error>,
    truth: Float,
    digits: u32,
) {
    let f = result.unwrap_or_else(|error| panic!("{error}, for {truth:.10}"));
    assert!(
        f.has_digits(digits) && (f.value.clone() - &truth).abs() <= f.error,
        "{f} is not {truth:.45}"
    );
}

#[track_caller]
fn solves(transform: impl Fn(&Complex) -> Complex + Sync, t: f64, truth: Float) {
    assert_right(invert(transform, &number(t), 40), truth, 40);
}

#[track_caller]
fn proves(transform: impl Fn(&ComplexBall) -> ComplexBall + Sync, t: f64, truth: Float) {
    assert_right(enclose(transform, &number(t), 40), truth, 40);
}

/// The inverse of 1/(s − a + b exp(−τs)), by the method of steps.
fn by_steps(a: f64, b: f64, tau: f64, t: f64) -> Float {
    let term = |k: u32| {
        let since = number(t) - number(tau) * k;
        (since.clone() * -b).pow(k) * (since * a).exp() / factorial(k)
    };
    (0..=(t / tau) as u32).fold(number(0.0), |sum, k| sum + term(k))
}

#[test]
fn delays_need_no_hints() {
    let lag = |s: &Complex| (s.clone().square() + s).recip();
    solves(|s| delay(s, 1.0) * lag(s), 3.0, 1 - number(-2.0).exp());
    solves(|s| (1 - delay(s, 1.0)) * lag(s), 3.0, number(-2.0).exp() - number(-3.0).exp());
    solves(|s| delay(s, 1.0) / (delay(s, 1.0) + s) / s, 5.5, number(2951.0) / 3840);
    solves(
        |s| (delay(s, 1.0) + s.clone() * 2u32 - 1u32).recip(),
        2.5,
        by_steps(0.5, 0.5, 1.0, 2.5) / 2,
    );
    solves(|s| s.clone().tanh() / s / s, 4.5, number(0.5));
    solves(|s| (delay(s, 1.0) + s).recip(), 100.5, by_steps(0.0, 1.0, 1.0, 100.5));
    solves(|s| delay(s, 1.0) / (s.clone() - 20u32), 3.0, number(40.0).exp());
    solves(|s| delay(s, 1.0) / s.clone().pow(4) + s.clone().recip(), 3.0, number(14.0) / 6);
    solves(|s| delay(s, 1e-5) / s, 1.0, number(1.0));
    solves(
        |s| delay(s, 1.0) * s / (s.clone().square() + 4e6) + s.clone().recip(),
        3.0,
        number(4000.0).cos() + 1,
    );
    let hinted = Inversion::new(40).abscissa(0.0).height(0.0);
    assert_right(
        hinted.invert(|s| delay(s, 1.0) * lag(s), &number(3.0)),
        1 - number(-2.0).exp(),
        40,
    );

    for (transform, t) in [
        (&(|s: &Complex| delay(s, 1.0) * lag(s)) as &(dyn Fn(&Complex) -> Complex + Sync), 0.5),
        (&|s| (1 - delay(s, 1.0)) / s, 3.0),
    ] {
        let Err(Error::Cancellation { best, .. }) = invert(transform, &number(t), 40) else {
            panic!("at {t}")
        };
        assert!(best.value.abs() <= best.error && best.error < 1e-100);
    }
}

#[test]
fn a_break_is_named_with_its_distance() {
    let cause = |power: i32, t: f64| {
        invert(|s| delay(s, 5.0) * s.clone().pow(-power), &number(t), 40).unwrap_err().to_string()
    };
    assert!(cause(1, 5.0).starts_with("f has a jump at t"), "{}", cause(1, 5.0));
    assert!(
        cause(1, 5.0002).starts_with("f has a jump about 2.0e-4 from t"),
        "{}",
        cause(1, 5.0002)
    );
    let at_kink = invert(|s| delay(s, 5.0) / s / s + s.clone().recip(), &number(5.0), 40);
    assert!(
        matches!(at_kink, Err(Error::NearBreak { is_jump: false, distance: 0.0, .. })),
        "{at_kink:?}"
    );
    solves(|s| delay(s, 5.0) / s, 5.02, number(1.0));
}

#[test]
fn tiny_values_keep_their_digits() {
    for order in [20, 50, 400] {
        let truth = || number(-1.0).exp() / factorial(order - 1);
        solves(|s| (s.clone() + 1u32).pow(order).recip(), 1.0, truth());
        if order <= 50 {
            proves(|s| (s + 1).pow(-i64::from(order)), 1.0, truth());
        }
    }
    for t in [1e-2, 1e-3, 1e-5] {
        let truth = (-number(t).recip()).exp()
            / (number(t).pow(3u32) * Float::with_val(800, Constant::Pi)).sqrt();
        solves(|s| (s.clone().sqrt() * -2i32).exp(), t, truth);
    }
}

#[test]
fn a_pole_is_summed_or_named_at_every_height() {
    for k in 0..=54 {
        let height = 10f64.powf(f64::from(k) / 6.0);
        let wave = |s: &Complex| {
            s.clone() / (s.clone().square() + number(height).square()) / 1024u32 + s.clone().recip()
        };
        match invert(wave, &number(1.0), 20) {
            Err(Error::TooHigh { height: found, .. }) => {
                assert!(height > 5e4 && (found / height).ln().abs() < 1.2, "{found} for {height}")
            }
            other => assert_right(other, number(height).cos() / 1024 + 1, 20),
        }
    }
    for height in [1e6, 1e8] {
        let delayed = invert(
            |s| {
                delay(s, 0.3)
                    * (s.clone() / (s.clone().square() + height * height) + s.clone().recip())
            },
            &number(1.0),
            20,
        );
        assert!(matches!(delayed, Err(Error::TooHigh { .. })), "{delayed:?}");
        assert!(
            Inversion::new(6).invert_f64(|s| s / (s * s + height * height) + s.inv(), 1.0).is_err()
        );
    }
}

#[test]
fn a_high_pole_is_never_passed_over() {
    let mut summed = 0;
    // With the amplitude −1 the transform falls like 1/s³. The others are faint, and damped or unstable.
    for (amplitude, rate) in [(-1.0f64, 0.0f64), (1e-6, -3.0), (1e-6, 0.0), (1e-6, 60.0)] {
        for height in [3e2f64, 5e3, 1e5, 1e6, 1e9] {
            let wave = |s: &Complex| {
                let shifted: Complex = s.clone() - rate;
                s.clone().recip()
                    + shifted.clone() * amplitude / (shifted.square() + height * height)
            };
            match invert(wave, &number(1.0), 12) {
                Err(Error::TooHigh { .. }) => assert!(height > 5e4, "{amplitude} {rate} {height}"),
                other => {
                    assert_right(
                        other,
                        number(rate).exp() * number(height).cos() * amplitude + 1,
                        12,
                    );
                    summed += 1;
                }
            }
        }
    }
    assert!(summed >= 8);
}

#[test]
fn faint_terms_are_enclosed() {
    proves(|s| s.recip() + 1e-9 / (s.square() + 1e6), 1.0, number(1000.0).sin() * 1e-9 / 1000 + 1);
    proves(|s| s.recip() + 1e-14 / (s - 100), 1.0, number(100.0).exp() * 1e-14 + 1);
    proves(|s| s.recip() + ((s + 1e5).square() + 4e10).recip(), 1.0, number(1.0));
    proves(|s| ((s.square().recip() + 1).sqrt() * s).recip(), 9.0, number(9.0).j0());
    let i = ComplexBall::i(64);
    proves(|s| (s + &i).recip() + (s - &i).recip(), 2.0, number(2.0).cos() * 2);
    for refused in [
        enclose(|s| s.recip() + s / (s.square() + 1e16), &number(1.0), 40),
        enclose(|s| (-s).exp() / s, &number(3.0), 40),
        enclose(|s| (s.square() + 1).sqrt().recip(), &number(3.0), 40),
        enclose(|s| s.abs().recip(), &number(3.0), 40),
    ] {
        assert!(matches!(refused, Err(Error::Unbounded { .. })), "{refused:?}");
    }
    assert!(matches!(
        enclose(|s| (s + 1 - &i * 1e-30).recip(), &number(1.0), 40),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(
        enclose(|s| (s - 1) / s.square(), &number(1.0), 10),
        Err(Error::Cancellation { .. })
    ));
}

#[test]
fn a_complex_f_is_refused_and_served() {
    let hinted = Inversion::new(40).abscissa(0.0).height(1.0);
    for (real, imag) in [(-1.0, 1e-10), (-1.0, 1e-30), (-1.0, 1e-38), (0.0, 1.0)] {
        let pole = Complex::with_val(800, (real, imag));
        let transform = |s: &Complex| (s.clone() - &pole).recip();
        for inversion in
            [Inversion::new(40), hinted.clone(), hinted.clone().method(Method::Hyperbola)]
        {
            assert!(
                inversion
                    .invert(transform, &number(1.0))
                    .unwrap_err()
                    .to_string()
                    .contains("invert_complex")
            );
            assert!(inversion.invert_many(transform, &[number(1.0)])[0].is_err());
            let f = inversion.invert_complex(transform, &number(1.0)).unwrap();
            assert!(f.has_digits(40) && *(f.value - pole.clone().exp()).abs().real() <= f.error);
        }
    }
    let i = Complex::with_val(2, (0, 1));
    let late = |s: &Complex| s.clone().recip() + delay(s, 0.9) * &i * 1e-35 / s;
    assert!(matches!(invert(late, &number(1.0), 40), Err(Error::Invalid(_))));
    assert!(invert_complex(late, &number(1.0), 40).is_ok());
    assert!(hinted.invert_f64(|s| (s - Complex64::I).inv(), 1.0).is_err());
    // The cut lies on the real axis, right of the first line.
    solves(
        |s| (s.clone() - 30u32).sqrt().recip(),
        1.0,
        number(30.0).exp() / Float::with_val(800, Constant::Pi).sqrt(),
    );

    let pair = invert(
        |s: &Complex| vec![(s.clone() + 1u32).recip(), Complex::new(s.prec())],
        &number(1.0),
        40,
    )
    .unwrap();
    assert!(pair.value[1].is_zero() && (pair.value[0].clone() - number(-1.0).exp()).abs() < 1e-41);
}

#[test]
fn doubles_get_the_same_routes() {
    let check = |transform: &dyn Fn(Complex64) -> Complex64, t: f64, truth: f64| {
        let (f, error) = Inversion::new(7)
            .invert_f64(transform, t)
            .unwrap_or_else(|error| panic!("{truth}: {error}"));
        assert!((f - truth).abs() <= error + 1e-14 * truth.abs(), "{f} ± {error} is not {truth}");
    };
    let tanh = |z: Complex64| (1.0 - (-2.0 * z).exp()) / (1.0 + (-2.0 * z).exp());
    check(&|s| (-s.sqrt() * tanh(s.sqrt() / 64.0)).exp() / s, 0.009, 6.35353808906907e-7);
    check(&|s| (-s.sqrt() * (s.sqrt() / 64.0).tanh()).exp() / s, 0.009, 6.35353808906907e-7);
    check(&|s| (-s).exp() / (s * (s + 1.0)), 3.0, 1.0 - (-2f64).exp());
    check(&|s| (s + 1.0).inv().powi(50), 1.0, (number(-1.0).exp() / factorial(49)).to_f64());
    check(&|s| (s * s + 1.0).inv(), 200.0, 200f64.sin());
    check(
        &|s| (s + 0.5).sqrt() - (s + 0.25).sqrt(),
        4.0,
        ((-1f64).exp() - (-2f64).exp()) / (256.0 * std::f64::consts::PI).sqrt(),
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(16), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    /// Sums of c exp(at) cos bt: damped, nearly undamped and unstable.
    #[test]
    fn rational_transforms_agree_with_their_residues(
        modes in prop::collection::vec((prop_oneof![-5.0..2.0, -1e-6..1e-6], 0.0..30.0, 0.1..2.0), 1..4),
        t in 0.01..12.0,
        digits in 5u32..50,
    ) {
        let modes: Vec<(f64, f64, f64)> = modes;
        let truth = || modes.iter().fold(number(0.0), |sum, &(a, b, c)| sum + (number(t) * a).exp() * (number(t) * b).cos() * c);
        let transform = |s: &Complex| {
            let mode = |&(a, b, c): &(f64, f64, f64)| (s.clone() - a) * c / ((s.clone() - a).square() + number(b).square());
            modes.iter().map(mode).fold(Complex::new(s.prec()), |sum, term| sum + term)
        };
        let on_balls = |s: &ComplexBall| {
            let mode = |&(a, b, c): &(f64, f64, f64)| (s - a) * c / ((s - a).square() + number(b).square());
            modes.iter().map(mode).fold(ComplexBall::new(0, 2), |sum, term| sum + term)
        };
        assert_right(invert(transform, &number(t), digits), truth(), digits);
        assert_right(enclose(on_balls, &number(t), digits), truth(), digits);
    }

    #[test]
    fn delay_equations_agree_with_the_method_of_steps(
        a in -2.0..1.0f64, b in -3.0..3.0f64, tau in 0.2..2.0f64, steps in 0..8u32, share in 0.1..0.9f64, digits in 5u32..45,
    ) {
        let t = tau * (f64::from(steps) + share);
        assert_right(invert(|s| (delay(s, tau) * b + s - a).recip(), &number(t), digits), by_steps(a, b, tau, t), digits);
    }
}
