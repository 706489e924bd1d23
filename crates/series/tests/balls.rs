//! Series of balls hold the exact results, and floats say when they fail.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_series::rug::{Float, Integer, Rational};
use recwalk_series::{Ball, Coefficient, Error, Result, Series};

fn in_balls(f: &Series<Rational>, bits: u32) -> Series<Ball> {
    Series::new((0..f.order()).map(|k| Ball::new(f.coefficient(k).unwrap(), bits)), f.order())
}

#[track_caller]
fn assert_holds(balls: &Series<Ball>, exact: &Series<Rational>) {
    assert_eq!(balls.order(), exact.order());
    for k in 0..exact.order() {
        let ball = balls.coefficient(k).unwrap();
        assert!(
            (ball.with_bits(ball.bits() + 99) - exact.coefficient(k).unwrap()).contains_zero(),
            "{ball} at {k}"
        );
    }
}

fn all<T: Coefficient>(f: &Series<T>, g: &Series<T>) -> [Result<Series<T>>; 9] {
    let u = g.clone().shift(1);
    [
        Ok(f * g),
        g / f,
        f.sqrt(),
        f.pow((-2, 3)),
        f.log(),
        u.exp(),
        u.tan(),
        u.asin(),
        f.truncate(40).compose(&u),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Default::default() })]

    /// Level, geometric, factorial and erratic sizes.
    #[test]
    fn balls_hold_the_exact_results(terms in prop::collection::vec(-9..9i32, 40..110), growth in 0..4, bits in 30..300u32) {
        let series = |offset: usize| {
            let term = |k: usize| {
                let size = match growth {
                    0 => Rational::from((1, k + 1)),
                    1 => Rational::from(Integer::from(Integer::u_pow_u(3, k as u32))),
                    2 => Rational::from((1, Integer::from(Integer::factorial(k as u32)))),
                    _ => Rational::from(1) << (terms[k] * 40),
                };
                if k == 0 { Rational::from(1) } else { size * terms[(k + offset) % terms.len()] }
            };
            Series::<Rational>::new((0..terms.len()).map(term), terms.len() as i64)
        };
        let (f, g) = (series(0), series(7));
        for (balls, exact) in all(&in_balls(&f, bits), &in_balls(&g, bits)).into_iter().zip(all(&f, &g)) {
            assert_holds(&balls.unwrap(), &exact.unwrap());
        }
    }
}

#[test]
fn long_products_keep_each_coefficient_to_its_own_size() {
    let exp = Series::hypergeometric(Ball::new(1, 200), 8000, |k| Ball::new(1, 200) / k);
    let doubled = Series::hypergeometric(Ball::new(1, 300), 8000, |k| Ball::new(2, 300) / k);
    for ((_, ours), (_, truth)) in (&exp * &exp).terms().zip(doubled.terms()) {
        assert!((&ours - &truth).contains_zero() && ours.radius() < truth.midpoint() >> 170u32);
    }
}

#[test]
fn a_divisor_that_may_start_with_zero_is_refused() {
    let tenth = Ball::new(1, 200) / 10;
    let x = Series::<Ball>::new([tenth.clone(), Ball::new(1, 200)], 5);
    let divisor = &x * &x - Ball::new(1, 200) / 100;
    assert_eq!(((&x - tenth) / &divisor).unwrap_err(), Error::MayBeZero);
    for refused in
        [divisor.log(), divisor.sqrt(), divisor.pow(-2), divisor.clone().shift(1).revert()]
    {
        assert_eq!(refused.unwrap_err(), Error::MayBeZero);
    }
}

#[test]
fn cancellation_shows_in_the_radius() {
    let truth = Rational::from((1, Integer::from(Integer::factorial(100))));
    let last = |bits| {
        Series::<Ball>::new([Ball::new(1, bits), Ball::new(1, bits)], 101)
            .log()
            .unwrap()
            .revert()
            .unwrap()
            .coefficient(100)
            .unwrap()
    };
    assert!((last(53) - &truth).contains_zero() && last(53).contains_zero());
    assert!(
        (last(1000) - &truth).contains_zero()
            && last(1000).radius() < Float::with_val(53, &truth) >> 100u32
    );
}

#[test]
fn floats_report_an_overflow_and_take_a_real_exponent() {
    let z = Series::<f64>::new([0.0, 1.0], 716);
    let reverted =
        (&z * z.exp().unwrap()).revert().map(|w: Series<f64>| w.coefficient(715).unwrap());
    assert!(
        reverted == Err(Error::Overflow) || (reverted.unwrap() / 6.9e305 - 1.0f64).abs() < 0.01
    );
    assert_eq!(Series::<f64>::new([1.0, -1e200], 5).inverse().unwrap_err(), Error::Overflow);
    assert_eq!(Series::<f64>::new([800.0, 1.0], 5).exp().unwrap_err(), Error::Overflow);
    let power = Series::<f64>::new([1.0, 1.0], 3).pow(Rational::from_f64(0.3).unwrap()).unwrap();
    assert_eq!(format!("{power:.3}"), "1.000 + 0.300 z - 0.105 z^2 + O(z^3)");
    assert!(
        Series::<f64>::new([1.0, 1.0], 3)
            .revert()
            .unwrap_err()
            .to_string()
            .contains("subtract the constant")
    );
    let p = Series::<Rational>::new([1, 2, 3], 3);
    assert!(p.compose(&p).unwrap_err().to_string().contains("polynomial_about"));
    assert_eq!(p.polynomial_about(&1.into()).unwrap(), Series::new([6, 8, 3], 3));
}

#[test]
fn every_type_takes_the_same_side_of_each_cut() {
    use recwalk_series::rug::Complex;
    use recwalk_series::{ComplexBall, num_complex::Complex64};

    macro_rules! check {
        ($f:ident at $($point:expr),*) => {$(
            let (x, y): (f64, f64) = $point;
            // Below the real axis beyond 1, left of the imaginary one below −i, and else above or right.
            let nudge = if x > 1.0 || y < -1.0 { -1e-60 } else { 1e-60 };
            let aside = Complex::with_val(400, (x, y)) + Complex::with_val(9, (nudge, nudge));
            let value = check!(@of $f, aside.clone());
            let slope = (check!(@of $f, aside + Complex::with_val(9, (1e-70, 0))) - &value)
                / Complex::with_val(9, (1e-70, 0));
            let balls = Series::<ComplexBall>::new([ComplexBall::new((x, y), 99), ComplexBall::new(1, 99)], 3);
            let floats = Series::<Complex>::new([(x, y), (1.0, 0.0)].map(|z| Complex::with_val(99, z)), 3);
            let doubles = Series::<Complex64>::new([Complex64::new(x, y), Complex64::ONE], 3);
            for (k, truth) in [(0, value), (1, slope)] {
                let double = doubles.$f().unwrap().coefficient(k).unwrap();
                for ours in [
                    balls.$f().unwrap().coefficient(k).unwrap().midpoint(),
                    floats.$f().unwrap().coefficient(k).unwrap(),
                    Complex::with_val(53, (double.re, double.im)),
                ] {
                    assert!(*(ours - &truth).abs().real() < 1e-14, "{} at {x}, {y}", stringify!($f));
                }
            }
        )*};
        (@of log, $z:expr) => { $z.ln() };
        (@of $f:ident, $z:expr) => { $z.$f() };
    }
    check!(asin at (2.0, 0.0), (2.0, -0.0), (-2.0, 0.0), (-2.0, -0.0), (0.0, 2.0));
    check!(atan at (0.0, 3.0), (-0.0, 3.0), (0.0, -3.0), (-0.0, -3.0));
    check!(acos at (2.0, 0.0), (2.0, -0.0), (-2.0, 0.0), (-2.0, -0.0), (0.3, 2.0));
    check!(atanh at (2.0, 0.0), (2.0, -0.0), (-2.0, 0.0), (-2.0, -0.0), (0.3, 2.0));
    check!(acosh at (0.5, 0.0), (0.5, -0.0), (-2.0, 0.0), (-2.0, -0.0), (3.0, 0.0), (-1.0, -2.0));
    check!(asinh at (0.0, 3.0), (-0.0, 3.0), (0.0, -3.0), (-0.0, -3.0), (-2.0, 0.5));
    check!(log at (-2.0, 0.0), (-2.0, -0.0));
    check!(sqrt at (-2.0, 0.0), (-2.0, -0.0));
}

/// A series summed at a small point has the value of the function there, which comes by another route.
#[test]
fn series_of_special_functions_sum_to_their_values() {
    use recwalk_series::ComplexBall;
    const BITS: u32 = 400;
    macro_rules! check {
        ($($f:ident),* at $points:expr) => {$(
            for point in $points {
                // A step to the side that a cut belongs to.
                let is_from_below = point.0 > 1.0 && stringify!($f) != "acosh";
                let z = ComplexBall::new((1, if is_from_below { -2 } else { 2 }), BITS) >> 12;
                let f = Series::<ComplexBall>::new([point, (1.0, 0.0), (-0.75, 0.0)].map(|c| ComplexBall::new(c, BITS)), 30);
                let (sum, value) = (f.$f().unwrap().evaluate(&z).unwrap(), f.evaluate(&z).unwrap().$f());
                let gap = (sum - &value).modulus().upper();
                assert!(gap < value.modulus().lower() >> 240u32, "{} at {point:?}: {gap}", stringify!($f));
            }
        )*};
    }
    let regular = [(0.5, 0.0), (-2.5, 0.0), (3.0, -4.0), (-7.25, 1.0), (20.0, 0.0)];
    check!(erf, erfc, erfcx, gamma, ln_gamma, digamma, acos, acosh, asinh, atanh at regular);
    check!(erf, erfcx, gamma, digamma at [(0.0, 0.0), (-3.0, 0.0)]);
}

#[test]
fn the_gamma_function_has_its_known_terms_and_poles() {
    use recwalk_series::rug::float::Constant;
    let line = |start: i32| Series::<Ball>::new([Ball::new(start, 200), Ball::new(1, 200)], 6);
    let (euler, gamma) = (Ball::new(Constant::Euler, 200), line(1).gamma().unwrap());
    let second = (euler.square() + Ball::pi(200).square() / 6u32) >> 1;
    for gap in [gamma.coefficient(1).unwrap() + euler, gamma.coefficient(2).unwrap() - second] {
        assert!(gap.contains_zero() && gap.radius() < 1e-55);
    }
    let residue = line(-3).gamma().unwrap().coefficient(-1).unwrap();
    assert!((residue * 6u32 + 1u32).contains_zero());
    assert!(matches!(line(0).ln_gamma(), Err(Error::NotASeries(_))));
    assert!(matches!((line(0) - Ball::new(0.5, 200)).ln_gamma(), Err(Error::OutsideField(_))));
    assert!((line(0) + (Ball::pi(200) - Ball::pi(200))).gamma().is_err());
}
