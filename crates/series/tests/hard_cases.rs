//! Inputs on which series libraries have gone wrong.

use recwalk_series::rug::{Float, Integer, Rational};
use recwalk_series::{Error, Series};

fn exact(terms: &[i32], order: i64) -> Series<Rational> {
    Series::new(terms.iter().copied(), order)
}

fn one() -> Rational {
    1.into()
}

#[test]
fn reversion_keeps_the_order() {
    let log = (exact(&[0, 1], 10).exp().unwrap() - one()).revert().unwrap();
    assert_eq!(
        log,
        Series::new((0..10).map(|k| if k == 0 { (0, 1) } else { (k % 2 * 2 - 1, k) }), 10)
    );
    assert_eq!(log.coefficient(10), None);
}

#[test]
fn negative_powers() {
    assert_eq!(
        exact(&[1, 1], 4).shift(-3).inverse().unwrap().to_string(),
        "z^3 - z^4 + z^5 - z^6 + O(z^7)"
    );
    let g = exact(&[1, -4], 6).pow((-1, 2)).unwrap();
    let quotient = ((&g - exact(&[1], 99).shift(-3)) / (g + one())).unwrap();
    assert_eq!(quotient.to_string(), "-1/2 z^-3 + 1/2 z^-2 + z^-1 + 3 + 15/2 z + 22 z^2 + O(z^3)");
}

#[test]
fn the_zero_series() {
    let zero = exact(&[], 5);
    assert_eq!(zero.exp().unwrap().to_string(), "1 + O(z^5)");
    assert_eq!(zero.inverse(), Err(Error::DivisionByZero));
    assert_eq!((zero.valuation(), (&zero * &zero).order()), (None, 10));
}

#[test]
fn common_denominator() {
    let log = Series::<Rational>::new([(1, 1), (1, 1), (3, 8)], 5).log().unwrap();
    assert_eq!(log.to_string(), "z - 1/8 z^2 - 1/24 z^3 + 7/128 z^4 + O(z^5)");
}

#[test]
fn square_roots() {
    assert_eq!(exact(&[4, 1], 3).sqrt().unwrap().to_string(), "2 + 1/4 z - 1/64 z^2 + O(z^3)");
    assert_eq!(
        exact(&[0, 0, 1, 1], 5).sqrt().unwrap().to_string(),
        "z + 1/2 z^2 - 1/8 z^3 + O(z^4)"
    );
    assert_eq!(exact(&[2, 1], 3).sqrt(), Err(Error::OutsideField("root")));
    assert_eq!(Series::<f64>::new([-1.0], 3).sqrt(), Err(Error::OutsideField("root")));
    assert!(matches!(exact(&[0, 1], 3).sqrt(), Err(Error::NotASeries(_))));
}

#[test]
fn other_questions_without_an_answer() {
    assert_eq!(exact(&[1, 1], 3).exp(), Err(Error::OutsideField("exponential")));
    assert_eq!(exact(&[1, 1], 1 << 40).inverse(), Err(Error::TooLarge));
    assert_eq!(exact(&[1], 3).shift(-1).evaluate(&Rational::new()), Err(Error::DivisionByZero));
    assert_eq!(exact(&[1, 3], 3).shift(-1).evaluate(&(1, 2).into()), Ok(5.into()));
    let f = exact(&[1, 1], 3);
    for result in [f.compose(&f), f.revert(), f.clone().shift(-1).integral(), f.shift(1).log()] {
        assert!(matches!(result, Err(Error::NotASeries(_))));
    }
}

#[test]
fn small_coefficients_survive_beside_large_ones() {
    let exp = Series::<Float>::new([0, 1].map(|c| Float::with_val(100, c)), 400).exp().unwrap();
    let last = (&exp * &exp).coefficient(399).unwrap() * Integer::from(Integer::factorial(399));
    assert!(((last >> 399u32) - 1u32).abs() < 1e-27);

    let geometric = Series::hypergeometric(1.0, 2000, |_| 0.75);
    let last = (&geometric * &geometric).coefficient(1999).unwrap();
    assert!((last / (2000.0 * 0.75f64.powi(1999)) - 1.0).abs() < 1e-13);
}

#[test]
fn long_rational_series_match_closed_forms() {
    let binomial = |p: i64| Series::hypergeometric(one(), 300, |k| (2 * k - 2 - p, 2 * k).into());
    assert_eq!(binomial(1).inverse().unwrap(), binomial(-1));
    assert_eq!(binomial(1) * binomial(-3), binomial(-2));
    assert_eq!(binomial(-2).sqrt().unwrap(), binomial(-1));
    assert_eq!((-binomial(1) + one()).revert().unwrap(), exact(&[0, 2, -1], 300));
}
