//! A program written against what commit 5ec19ba added to the crates that know nothing of walks.

use recwalk_ball::{Ball, ComplexBall};
use recwalk_precision::rug::{Complex, Float, Rational, float::Round};
use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, LN_2, PI, TAU};

fn near(x: &Float, truth: f64) -> bool {
    (x.to_f64() - truth).abs() <= 1e-14 * truth.abs()
}

#[test]
fn precision() {
    use recwalk_precision::{Decimal, Magnitude, format_exact};

    let third = Float::with_val(80, 1) / 3u32;
    assert_eq!(Decimal::from_float_towards(&third, 2, Round::Up).unwrap().to_string(), "0.34");
    assert_eq!(format_exact(&Rational::from((1, 8))), "0.125");

    let pair = vec![Float::with_val(9, 8), Float::with_val(9, 2)];
    let [eight, two] = [Magnitude::of(&pair[0]), Magnitude::of_least_entry(&pair)];
    assert_eq!(Magnitude::of_entries(&pair), [eight, two]);
    assert_eq!(Magnitude::between(&pair, &pair), Magnitude::ZERO);
    assert_eq!((eight / two * 2.0, two << 2, eight >> 3), (eight, eight, Magnitude::ONE));
    assert_eq!((two.bits_below(eight), eight.whole_bits_above(two)), (2.0, 2));
    assert_eq!(Magnitude::largest([two.max(eight), two.min(eight)]), Magnitude::of_f64(8.0));
    assert!((two + two).to_float() == 4 && Magnitude::power_of_two(1).total_cmp(&two).is_eq());
    assert!(Magnitude::exp(1.0).log2() > 1.4 && !Magnitude::INFINITE.is_finite() && !two.is_zero());
}

#[test]
fn special() {
    use recwalk_special::{atan, cos, exp, in_norm, ln, ln_gamma, sin, sin_cos};

    let (one, i) = (Float::with_val(100, 1), Complex::with_val(100, (0, 1)));
    assert!(near(&exp(&one), E) && near(&atan(&one), FRAC_PI_4) && ln(&one).is_zero());
    assert_eq!(sin_cos(&one), (sin(&one), cos(&one)));
    assert!(near(ln(&i).imag(), FRAC_PI_2) && near(cos(&i).real(), 1f64.cosh()));
    assert!(near(atan(&(i.clone() * 3u32)).real(), FRAC_PI_2));
    assert!(near(ln_gamma(&Complex::with_val(100, 3)).real(), LN_2));
    assert!(near(in_norm::gamma(&Complex::with_val(100, 5)).real(), 24.0));
    assert!(near(&(in_norm::erf(&one) + in_norm::erfc(&one)), 1.0));
    assert!(near(in_norm::erfcx(&i).real(), E.recip()));
}

#[test]
fn series() {
    use recwalk_series::{GuessedRecurrence, Pade, SPARE_EQUATIONS, Series};

    let catalan =
        Series::<Rational>::implicit(40, |c| Ok((c * c).shift(1) + Rational::from(1))).unwrap();
    let rule: GuessedRecurrence = catalan.guess_recurrence().unwrap();
    assert_eq!(rule.to_string(), "(n + 2) a(n + 1) = (4n + 2) a(n)");
    assert_eq!((rule.order(), rule.degree(), rule.coefficients().len()), (1, 1, 2));
    assert!(rule.series(40).unwrap() == catalan && rule.start() <= 0 && SPARE_EQUATIONS > 0);
    assert_eq!(catalan.to_exponential().unwrap().to_ordinary().unwrap(), catalan);

    let z = Series::<Rational>::new([0, 1], 6);
    assert_eq!(z.tan().unwrap().to_string(), "z + 1/3 z^3 + 2/15 z^5 + O(z^6)");
    assert_eq!(z.sin().unwrap().asin().unwrap(), z.tan().unwrap().atan().unwrap());
    assert_eq!((z.sinh().unwrap() / z.cosh().unwrap()).unwrap(), z.tanh().unwrap());
    let pade: Pade<Rational> = z.cos().unwrap().pade(0, 2).unwrap();
    assert_eq!(pade.evaluate(&1.into()).unwrap(), Rational::from((2, 3)));
    assert_eq!(z.polynomial_about(&2.into()).unwrap().coefficient(0).unwrap(), 2);

    let proved = Series::<Ball>::new([Ball::new(3, 200), Ball::new(1, 200)], 9).log().unwrap();
    assert!((proved.coefficient(2).unwrap() * 18 + 1).contains_zero());
    let wave = Series::<ComplexBall>::new([ComplexBall::new(0, 99), ComplexBall::i(99)], 9);
    assert!((wave.exp().unwrap().coefficient(2).unwrap() * 2 + 1).contains_zero());
    let base = Series::<f64>::new([1.0, 1.0], 3);
    assert_eq!(format!("{:.3}", base.powf(&0.3).unwrap()), "1.000 + 0.300 z - 0.105 z^2 + O(z^3)");
    assert_eq!(base.pow_series(&base).unwrap().coefficient(2), Some(1.0));
}

#[test]
fn quad() {
    use recwalk_quad::{Error, Point, Quadrature, enclose, integrate};

    let stairs = enclose(|x: &ComplexBall| x.floor(), 1, 11, 20).unwrap();
    assert!((stairs.value.real().clone() - 55u32).abs() <= stairs.error);
    let rule = Quadrature::new(20);
    let square = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)];
    assert!(near(rule.integrate_path(|z| z.clone().recip(), square).unwrap().value.imag(), TAU));
    assert!(near(rule.enclose_path(|z| z.recip(), square).unwrap().value.imag(), TAU));
    let to = Point::from(Complex::with_val(9, (0, 2)));
    assert!(near(rule.enclose(|z| z.clone(), 0, to).unwrap().value.real(), -2.0));
    let principal = rule.clone().survey(100).principal_value([1]);
    assert!(near(&principal.integrate(|x| (x.clone() - 1u32).recip(), 0, 3).unwrap().value, LN_2));

    let sinc = |x: &Float| x.clone().sin() / x;
    assert!(near(&integrate(|x| sinc(x).square(), 0, f64::INFINITY, 15).unwrap().value, FRAC_PI_2));
    let pole = integrate(|x| (x.clone() - 0.3f64).recip(), 0, 1, 20);
    assert!(matches!(pole, Err(Error::Pole { at, .. }) if near(&at, 0.3)));
    let pole = enclose(|x| (x - 0.3).recip(), 0, 1, 20);
    assert!(matches!(pole, Err(Error::Unbounded { at, .. }) if near(at.real(), 0.3)));
    let starved = rule.budget(500).integrate(Float::clone, 0, 1);
    assert!(matches!(starved, Err(Error::Budget { .. })));
}

#[test]
fn quad_on_a_strip() {
    use recwalk_quad::{StripIntegrand, Trapezoid, cover};

    struct Bell;
    impl StripIntegrand for Bell {
        fn half_width(&self) -> f64 {
            2.0
        }
        fn size(&self, z: &ComplexBall) -> Ball {
            (-z.square()).exp().modulus_bound()
        }
        fn tail(&self, x: &Ball) -> Ball {
            (4 - x.square()).exp() / x
        }
        fn sum(&self, nodes: std::ops::Range<u32>, per_unit: u32, bits: u32) -> Vec<Ball> {
            let term =
                |k: u32| (-(Ball::new(k, bits) / per_unit).square()).exp() >> i32::from(k == 0);
            vec![nodes.map(term).fold(Ball::new(0, bits), |sum, term| sum + term)]
        }
    }
    let rule = Trapezoid::new(80).progress(&|_| {});
    for rule in [rule, rule.nodes_per_unit(9.try_into().unwrap())] {
        let area = &rule.half_line(&Bell)[0];
        assert!(area.has_digits(20) && near(&area.value, PI.sqrt() / 2.0));
    }
    assert!(cover((0.0, 0.0), 0.9, |z| !(z.square() + 1).contains_zero()));
}

#[test]
fn bromwich() {
    use recwalk_bromwich::{Error, Inversion, enclose, invert, invert_complex};

    let time = |t: f64| Float::with_val(53, t);
    let dead_time = |s: &Complex| (s.clone().exp() * s + 1u32).recip() / s;
    assert!(near(&invert(dead_time, &time(5.5), 20).unwrap().value, 2951.0 / 3840.0));
    let wave = |s: &Complex| (s.clone() - Complex::with_val(9, (0, 1))).recip();
    assert!(near(invert_complex(wave, &time(1.0), 20).unwrap().value.imag(), 1f64.sin()));
    let inversion = Inversion::new(20);
    assert!(near(inversion.invert_complex(wave, &time(1.0)).unwrap().value.real(), 1f64.cos()));
    assert!(near(&enclose(|s| (s - 1).recip(), &time(1.0), 20).unwrap().value, E));
    assert!(near(&inversion.enclose(|s| s.square().recip(), &time(3.0)).unwrap().value, 3.0));

    let step = invert(|s: &Complex| (-s.clone()).exp() / s, &time(1.0), 20);
    assert!(matches!(step, Err(Error::NearBreak { is_jump: true, distance: 0.0, .. })));
    let high = invert(|s: &Complex| s.clone() / (s.clone().square() + 1e16), &time(1.0), 20);
    assert!(matches!(high, Err(Error::TooHigh { height, .. }) if height > 1e7));
    assert!(matches!(enclose(|s| s.abs(), &time(1.0), 20), Err(Error::Unbounded { .. })));
}
