//! Enclosures hold the closed forms, whatever the budget.

mod examples;
mod reading;

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_quad::rug::{Complex, Float, Integer, Rational};
use recwalk_quad::{Ball, ComplexBall, Enclosure, Error, Estimate, Quadrature, Trapezoid, enclose};

type Outcome = Result<Enclosure<Complex>, Error<Complex>>;

fn number(x: impl Into<f64>) -> Ball {
    Ball::new(x.into(), 900)
}

/// A decimal that is right to its last digit, the 39th or later.
fn decimal(text: &str) -> Ball {
    let value = Ball::new(Float::parse(text).unwrap(), 900);
    value.widened(&(&value * 1e-38))
}

#[track_caller]
fn assert_holds<const P: bool>(area: &Estimate<Complex, P>, truth: impl Into<ComplexBall>) {
    let (area, truth) = (ComplexBall::from(area), truth.into());
    assert!((&area - &truth).contains_zero(), "{area} misses {truth:.45}");
}

#[track_caller]
fn assert_solves(area: Outcome, truth: impl Into<ComplexBall>) {
    let area = area.unwrap();
    assert!(area.has_digits(40));
    assert_holds(&area, truth);
}

fn normal(x: &ComplexBall, mean: f64, deviation: f64) -> ComplexBall {
    (-((x - mean) / deviation).square() / 2).exp() / deviation / (Ball::pi(x.bits()) * 2).sqrt()
}

#[test]
fn the_examples_of_arb_are_enclosed() {
    let pi = Ball::pi(900);
    let truths = [
        1 - number(100).cos(),
        &pi / 4,
        &pi / 4,
        decimal("11.14731055005713973391590208425530141577581"),
        decimal("0.3474001726572478078795121591198931246574562"),
        Ball::new(Integer::from(Integer::factorial(1000)), 900),
        number(-1010).exp() - number(-1020).exp(),
        number(-200).exp() * pi.sqrt() * number(10).erf(),
        number(2).sqrt() + 1,
        pi.square() / 4,
        decimal("0.2108027355005492773756432557057291543609"),
        decimal("0.7499743685271947701122101800734838874930"),
        number(5050),
        decimal("-0.1428186420263280837601916495079471650665"),
    ];
    for (example, truth) in examples::examples().into_iter().zip(truths) {
        let (a, b) = &example.range;
        println!("{}", example.name);
        assert_solves(enclose(example.f, a, b, 40), truth.clone());
        for budget in [0, 1, 30, 300, 3000] {
            match Quadrature::new(40).budget(budget).enclose(example.f, a, b) {
                Ok(area) => assert_holds(&area, truth.clone()),
                Err(error) => error.best().into_iter().for_each(|best| {
                    assert!(best.evaluations <= budget);
                    assert_holds(best, truth.clone());
                }),
            }
        }
    }
}

#[test]
fn nothing_hides_from_balls() {
    assert_solves(
        enclose(|x| normal(x, 0.0, 1.0) + normal(x, 1000.0, 1.0), -2000, 2000, 40),
        number(2),
    );
    for deviation in [0.1, 1e-9, 1e-30] {
        assert_solves(enclose(|x| normal(x, 656.0, deviation) + 1, 400, 800, 40), number(401));
    }
    assert_solves(
        enclose(|x| (-x).exp() * (1000 * x).cos(), 0, 120, 40),
        decimal("9.99999000000999999000000999999000000999999e-7"),
    );
    let c = Rational::from((499, 1000));
    assert_solves(
        enclose(|x| (x - &c).abs().exp(), 0, 1, 40),
        (number(0) + &c).exp() + (number(1) - &c).exp() - 2,
    );
    assert_solves(
        enclose(|x| (1000 * x - 600).cosh().recip().square(), 1, 0, 40),
        number(-1) / 500 * number(400).tanh(),
    );
}

#[test]
fn paths_and_cuts_are_followed() {
    let (i, pi) = (ComplexBall::i(900), Ball::pi(900));
    let square = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)];
    assert_solves(Quadrature::new(40).enclose_path(|z| z.cos() / z, square), &i * &pi * 2);
    assert_solves(enclose(|x| x.sqrt(), -1, 1, 40), (&i + 1) * 2 / 3);
    // Across the cut of the logarithm, z ln z − z jumps by 2πi z.
    let primitive = |z: ComplexBall| &z * z.ln() - &z;
    assert_solves(
        enclose(|z| z.ln(), (-1, -1), (-1, 2), 40),
        primitive(&i * 2 - 1) - primitive(-&i - 1) + &i * &pi * 2,
    );
    // Neither of these is analytic anywhere.
    let few = Quadrature::new(40).budget(5000);
    assert_holds(
        few.enclose(|x| (x + ComplexBall::i(64)).abs().square(), 0, 1).unwrap_err().best().unwrap(),
        number(4) / 3,
    );
    assert_holds(
        few.enclose(|x| x.real().abs().into(), -1, 2).unwrap_err().best().unwrap(),
        number(2.5),
    );
}

#[test]
fn failures_name_their_cause() {
    let third = Rational::from((1, 3));
    let pole = enclose(|x| (x - &third).recip(), 0, 1, 40).unwrap_err();
    assert!(pole.to_string().contains("cannot be bounded at x = 3.33333333333333"), "{pole}");
    assert!(matches!(
        enclose(|x| ComplexBall::indeterminate(x.bits()), 0, 1, 40),
        Err(Error::Unbounded { .. })
    ));
    assert!(matches!(enclose(|x| x.sin(), -1, 1, 40), Err(Error::Cancellation { .. })));
    assert!(Quadrature::new(40).absolute_tolerance(1e-50).enclose(|x| x.sin(), -1, 1).is_ok());
    assert!(matches!(enclose(|x| x.sin(), 0, f64::INFINITY, 40), Err(Error::Invalid(_))));
    assert!(enclose(|x| (-x).exp(), 1e9, 2e9, 40).is_err());
    assert!(enclose(|x| x.widened(&Ball::new(1e-9, 9)), 0, 1, 40).is_err());
    assert!(enclose(|x| x.sin(), 2, 2, 40).unwrap().value.is_zero());
    let close = Rational::from(1) + (Rational::from(1) >> 2000u32);
    assert_solves(
        enclose(|x| x.square(), 1, close, 40),
        (number(1) >> 2000).widened(&(number(1) >> 3000)),
    );
}

#[test]
fn the_trapezoid_bound_holds_for_any_step() {
    // |sech z| ≤ 3 exp(−t) from t = 1 on.
    let tail = |x: &Ball| if x.lower() >= 1 { (-x).exp() * 3 } else { Ball::indeterminate(64) };
    for per_unit in [1, 2, 5, 20] {
        let rule = Trapezoid::new(150).nodes_per_unit(per_unit.try_into().unwrap());
        let area = rule.line(|z| z.sech(), 1.25, tail).unwrap();
        assert!(
            (Ball::from(&area) - Ball::pi(900)).contains_zero()
                && area.has_digits(2 * u32::from(per_unit) - 1)
        );
    }
    assert!(Trapezoid::new(150).line(|z| z.sech(), 1.6, tail).is_err());
}

#[test]
fn a_jump_between_constants_takes_four_samples_a_bit() {
    let stairs = Quadrature::new(100).budget(10 * 5 * 350).enclose(|x| x.floor(), 1, 11).unwrap();
    assert_holds(&stairs, number(55));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(15), failure_persistence: None, cases: 60, ..Default::default() })]

    #[test]
    fn peaks_boxes_and_kinks_are_enclosed(c in 0.1..0.9f64, width in -30..-8, digits in 1u32..60, budget in 2..20u32) {
        let w = 2f64.powi(width);
        let f = |x: &ComplexBall| normal(x, c, w) + (x - c).abs() + (x - c).floor() - (x - c - w).floor();
        let peak = (((1 - number(c)) / w / number(2).sqrt()).erf() + (number(c) / w / number(2).sqrt()).erf()) / 2;
        let truth = peak + (number(c).square() + (1 - number(c)).square()) / 2 + w;
        match Quadrature::new(digits).budget(1 << budget).enclose(f, 0, 1) {
            Ok(area) => assert_holds(&area, truth),
            Err(error) => {
                assert!(budget < 17);
                assert_holds(error.best().unwrap(), truth);
            }
        }
    }
}
