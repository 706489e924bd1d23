//! A program written against release 0.1.0 of the crates that know nothing of walks.

use recwalk_precision::rug::{Complex, Float, Integer, Rational};
use std::f64::consts::{E, FRAC_PI_2, PI};

fn near(x: f64, truth: f64) -> bool {
    (x - truth).abs() <= 1e-14 * truth.abs()
}

#[test]
fn precision() {
    use recwalk_precision::*;

    let root: Estimate = Estimate::new(Float::with_val(100, 2).sqrt(), Float::with_val(53, 1e-12));
    assert_eq!(Decimal::from_estimate(&root, 8).unwrap().to_string(), "1.4142136");
    assert!(Decimal::from_estimate(&root, 14).is_none() && root.has_digits(11));
    assert_eq!(root.clone().with_evaluations(3).evaluations, 3u64);
    assert_eq!(root.to_string(), "1.41421356237 ± 1.0e-12");
    assert!(Estimate::rounded(pi(200)).has_digits(50));
    assert_eq!(Decimal::from_float(&sqrt_pi(60), 3).unwrap().to_f64(), 1.77);
    assert_eq!(Decimal::from_rational(&Rational::from((1, 8)), 2).to_string(), "0.12");
    let settled = Decimal::settle(4, |_: u32| Ok::<_, ()>(vec![root.clone()]));
    assert_eq!(settled.unwrap().unwrap()[0].to_string(), "1.414");

    assert_eq!(parse_exact("0.1").unwrap().to_string(), "1/10");
    assert_eq!(parse_exact("x"), Err(ParseError::Syntax));
    assert_eq!(parse_exact("1/0"), Err(ParseError::ZeroDenominator));
    assert_eq!(parse_exact("1e999999"), Err(ParseError::Exponent));
    assert_eq!((bits_for(50), bit_length(&Integer::from(5))), (167u32, 3u32));
    assert_eq!(hypergeometric(&Float::with_val(100, 1), 30, 100, |k| (1, k)).to_f64(), E);

    let eight = Float::with_val(53, 8);
    let sizes: [f64; 3] =
        [magnitude::of(&eight), magnitude::add(2.0, 2.0), magnitude::sum([2.0; 2])];
    assert!(sizes.iter().all(|&size| near(size, 3.0)));
    assert!(magnitude::to_float(3.0) == 8 && magnitude::ZERO == f64::NEG_INFINITY);

    let mut pair = vec![eight.clone(), Float::with_val(53, 2)].with_bits(80).scaled(&eight);
    pair.accumulate(&pair.clone());
    pair.parts_mut().for_each(|x| *x /= 2);
    let sizes: [f64; 3] = [pair.least_size(), eight.size(), eight.distance(&Float::new(53))];
    assert!(near(sizes[0], 4.0) && near(sizes[1], 3.0) && near(sizes[2], 3.0));
    assert_eq!(pair.parts().count(), 2);
    let two = Complex::integer(2, 60);
    assert_eq!(two.times(&two.inverse(60), 60), 1);
    assert_eq!(Float::integer(1, 60).exponential(60).to_f64(), E);
    let progress: Progress = &|_: f64| {};
    progress(1.0);
}

#[test]
fn special() {
    use recwalk_special::{Argument, ErfcxGrid, erf, erfc, erfcx, gamma};

    fn all<T: Argument>(z: &T) -> [T; 3] {
        [erf(z), erfc(z), erfcx(z)]
    }
    let x = Float::with_val(200, 40) / Float::with_val(200, 2).sqrt();
    assert_eq!(format!("{:.8e}", erfc(&x) / 2), "3.6558935e-350");
    assert!(all(&x)[0] == 1);
    let voigt = &all(&Complex::with_val(200, (0.5, -2)))[2];
    assert!((voigt.real().to_f64() - 0.103358823741).abs() < 1e-12);
    assert!(near(gamma(&Complex::with_val(100, 5)).real().to_f64(), 24.0));
    // Without a type for the argument, it is taken from the signature.
    assert!(near(gamma(&Float::with_val(100, 4).into()).real().to_f64(), 6.0));

    let grid = ErfcxGrid::new(100.try_into().unwrap());
    let values: Vec<Float> = grid.values(0..3, 100);
    let constant = 2u32 / recwalk_precision::sqrt_pi(100);
    let slope = grid.slope(0, &values[0], &constant, &Float::with_val(100, 1e-20));
    assert!(near(slope.to_f64(), -constant.to_f64()));
}

#[test]
fn quad() {
    use recwalk_quad::{Error, Estimate, MAX_DIGITS, Method, Quadrature, Real, integrate};

    let planck = |x: &Float| x.clone().square() * x / x.clone().exp_m1();
    let area: Estimate = integrate(planck, 0.0, f64::INFINITY, 50).unwrap();
    assert!(area.to_string().starts_with("6.493939402266829149096022179247007416648505711512"));

    let sinc = |x: &Float| x.clone().sin() / x;
    let waves = Quadrature::new(30).oscillating(Real::pi_times(1));
    assert_eq!(waves.integrate(sinc, 0, f64::INFINITY).unwrap().value.to_f64(), FRAC_PI_2);

    let third = Rational::from((1, 3));
    let kinked = |x: &Float| (x.clone() - &third).abs();
    for method in [Method::Auto, Method::DoubleExponential, Method::GaussLegendre] {
        let rule = Quadrature::new(20).method(method).break_points([&third]).budget(100_000);
        let area = rule.integrate(kinked, 0u32, Float::with_val(53, 1)).unwrap();
        assert!(near(area.value.to_f64(), 5.0 / 18.0));
    }
    let line = Quadrature::new(20).method(Method::Trapezoid);
    let area = line.integrate(|x| x.clone().sech(), f64::NEG_INFINITY, f64::INFINITY).unwrap();
    assert!(near(area.value.to_f64(), PI));

    let root = Real::computed(|bits: u32| Float::with_val(bits, 2).sqrt());
    let pair = integrate(|x| vec![x.clone(), x.clone().square() * x], 0i64, root, 20).unwrap();
    assert!(pair.value.iter().all(|x| near(x.to_f64(), 1.0)));
    let complex = integrate(|x| Complex::with_val(x.prec(), (x, 1)), 0u64, 2, 20).unwrap();
    assert!(near(complex.value.imag().to_f64(), 2.0));

    let sine = |x: &Float| x.clone().sin();
    assert!(Quadrature::new(20).absolute_tolerance(1e-30).integrate(sine, -1, 1).is_ok());
    let cancels = integrate(sine, -1, 1, 20).unwrap_err();
    assert!(matches!(&cancels, Error::Cancellation { best, .. } if Some(best) == cancels.best()));
    assert!(matches!(integrate(sine, 0, 1, MAX_DIGITS + 1), Err(Error::Invalid(_))));
    let pole = integrate(|x| x.clone().recip(), 0, 1, 20);
    assert!(matches!(pole, Err(Error::Divergent { end: 0.0, .. })));
    let undefined = integrate(|x| x.clone().sqrt(), -1, 1, 20);
    assert!(matches!(undefined, Err(Error::NotFinite { at, .. }) if at < 0));
    let starved = Quadrature::new(20).budget(3).integrate(sine, 0, 1);
    assert!(matches!(starved, Err(Error::Budget { best: None, .. })));
    let failing = Quadrature::new(20).try_integrate(|_| Err::<Float, _>("no"), 0, 1);
    assert!(matches!(failing, Err(Error::Integrand { source, .. }) if source.to_string() == "no"));

    let sample = |n: u64| (n, Estimate::rounded(Float::with_val(200, n + 1) / (n + 3)));
    let samples: Vec<_> = (20..40).map(sample).collect();
    let powers: Vec<Rational> = (1..20).map(Rational::from).collect();
    assert!(near(recwalk_quad::richardson(&samples, &powers).unwrap().value.to_f64(), 1.0));
}

#[test]
fn bromwich() {
    use recwalk_bromwich::{Contour, Error, Image, Inversion, MAX_DIGITS, Method, invert};

    let time = |t: f64| Float::with_val(53, t);
    let heat = |s: &Complex| (-s.clone().sqrt()).exp() / s;
    let u = invert(heat, &time(0.25), 50).unwrap();
    assert!((Float::with_val(200, 1).erfc() - &u.value).abs() <= u.error);

    fn at_three<V: Image>(f: impl Fn(&Complex) -> V + Sync) -> V::Original {
        invert(f, &Float::with_val(53, 3), 20).unwrap().value
    }
    let pair: Vec<Float> = at_three(|s| vec![s.clone().recip(), s.clone().square().recip()]);
    assert!(near(pair[0].to_f64(), 1.0) && near(pair[1].to_f64(), 3.0));

    let sine = |s: &Complex| (s.clone().square() + 1u32).recip();
    for method in [Method::Line, Method::Hyperbola] {
        let hinted = Inversion::new(30).method(method).abscissa(0.0).height(1.0);
        assert!(near(hinted.invert(sine, &time(20.0)).unwrap().value.to_f64(), 20f64.sin()));
        let many = hinted.invert_many(sine, &[time(1.0), time(2.0)]);
        assert!(near(many[1].as_ref().unwrap().value.to_f64(), 2f64.sin()));
    }
    let stairs = Inversion::new(20).invert_delayed(0.., |_, s| s.clone().recip(), &time(2.5));
    assert_eq!(stairs.unwrap().value.to_f64(), 3.0);
    let double = |s: recwalk_bromwich::num_complex::Complex64| (s + 0.5).inv();
    let (f, error): (f64, f64) = Inversion::new(7).invert_f64(double, 2.0).unwrap();
    assert!((f - (-1f64).exp()).abs() <= error);

    let zero = |s: &Complex| s.clone().recip() - s.clone().square().recip();
    assert!(Inversion::new(9).absolute_tolerance(1e-20).invert(zero, &time(1.0)).is_ok());
    let cancels = invert(zero, &time(1.0), 9).unwrap_err();
    assert!(matches!(&cancels, Error::Cancellation { best, .. } if Some(best) == cancels.best()));
    assert!(matches!(invert(sine, &time(-1.0), 9), Err(Error::Invalid(_))));
    assert!(matches!(invert(sine, &time(1.0), MAX_DIGITS + 1), Err(Error::Invalid(_))));
    let imaginary = invert(|s: &Complex| s.clone().recip().mul_i(false), &time(1.0), 9);
    assert!(matches!(imaginary, Err(Error::Invalid(_))));
    let undefined = invert(|s: &Complex| s.clone() * f64::NAN, &time(1.0), 9);
    assert!(matches!(undefined, Err(Error::NotFinite { .. })));
    assert!(!matches!(cancels.clone(), Error::Unresolved | Error::NoConvergence { .. }));

    let contour = Contour::new(&time(1.0), 2.0, 20).unwrap();
    let term = |(s, w): &(Complex, Complex)| (s.clone().exp() * w / s).real().clone();
    let one = contour.nodes().iter().map(term).fold(Float::new(200), |sum, x| sum + x);
    assert!(near(one.to_f64(), 1.0));
}

#[test]
fn series() -> recwalk_series::Result<()> {
    use recwalk_series::{Coefficient, Error, MAX_TERMS, Series, convolve, num_complex::Complex64};

    let z = Series::<Rational>::new([0, 1], 6);
    let trees = (&z * (-&z).exp()?).revert()?;
    assert_eq!(trees.to_string(), "z + z^2 + 3/2 z^3 + 8/3 z^4 + 125/24 z^5 + O(z^6)");
    assert_eq!((trees.coefficient(6), trees.order(), trees.valuation()), (None, 6, Some(1)));

    let f = &z + Rational::from(1);
    assert_eq!(f.sqrt()?.pow(2)?, f.pow((1, 3))?.pow(Rational::from(3))?);
    assert_eq!((f.log()?.derivative() * &f).truncate(5), (&f / f.clone())?.truncate(5));
    assert_eq!(f.inverse()?.integral()?.truncate(6), f.log()?);
    assert_eq!(f.compose(&z)?.hadamard(&f).shift(1).terms().count(), 2);
    assert_eq!((f.clone() - z.clone()).evaluate(&Rational::from(5))?, 1);
    let exp = Series::hypergeometric(Rational::from(1), 6, |k| (1, k).into());
    assert_eq!(exp, z.exp()?);
    assert_eq!(Series::recurrence([0.0, 1.0], 11, |_| [1.0, 1.0]).coefficient(10), Some(55.0));

    fn squared<T: Coefficient>(c: T) -> bool {
        let f = Series::<T>::new([c.clone(), c], 3);
        f.pow(2) == Ok(&f * &f)
    }
    assert!(squared(2.0) && squared(Complex64::I) && squared(Rational::from(2)));
    assert!(squared(Float::with_val(99, 2)) && squared(Complex::with_val(99, 2)));

    assert_eq!((&z - &z).inverse(), Err(Error::DivisionByZero));
    assert!(matches!((&f + Rational::from(1)).sqrt(), Err(Error::OutsideField(_))));
    assert!(matches!(z.log(), Err(Error::NotASeries(_))));
    assert!(matches!(f.revert(), Err(Error::NotASeries(_))));
    assert_eq!(z.truncate(0).exp(), Err(Error::TooFewTerms));
    assert_eq!(Series::<f64>::new([1, 1], MAX_TERMS as i64 + 1).inverse(), Err(Error::TooLarge));
    let row = [1, 2, 1].map(Integer::from);
    assert_eq!(convolve(&row, &row, 1..4), [4, 6, 4]);
    Ok(())
}
