//! Values from mpmath and MPFR, the bits that are kept, and what is refused.

use crate::{FUNCTIONS, argument, has_bits, order, pi, precision, seeded};
use proptest::prelude::*;
use recwalk_ball::rug::{Float, Integer, Rational};
use recwalk_ball::{Ball, ComplexBall};

/// Those of `values.txt`, in its order.
fn hard_values(bits: u32) -> [ComplexBall; 19] {
    let at = |p: i64, q: i64| ComplexBall::new(Rational::from((p, q)), bits);
    let tiny = |digits: u32| Rational::from((1, Integer::from(Integer::u_pow_u(10, digits))));
    [
        at(1, 3).gamma(),
        ComplexBall::new((-7.5, 30), bits).ln_gamma(),
        at(-5, 2).digamma(),
        at(8326, 1).upper_gamma(-0.5),
        at(1, 10).upper_gamma(-3),
        at(990, 1).lower_gamma(1000),
        ComplexBall::new(tiny(20), bits).expint(1),
        at(40, 1).ei(),
        at(1_000_000, 1).ci(),
        at(100_000, 1).bessel_j(0),
        ComplexBall::new((20, 5), bits).bessel_j(at(1, 3)),
        at(7, 1).bessel_y(2),
        ComplexBall::new(tiny(8), bits).bessel_k(0),
        at(3, 1).bessel_k(at(1, 1) + tiny(30)),
        at(3, 1).bessel_i(100),
        at(-300, 1).hyp1f1(1, 0.5),
        at(1, 2).zeta(),
        // These two cancel in their arguments.
        ComplexBall::new(tiny(60) + 1u32, bits + 200).acosh(),
        (pi(bits + 110) * ComplexBall::new(163, bits + 110).sqrt()).exp()
            - 262_537_412_640_768_744_i64,
    ]
}

#[test]
fn hard_values_hold_at_40_and_500_digits() {
    for bits in [133, 1661] {
        let lines = include_str!("values.txt").lines().skip(1);
        for (value, line) in hard_values(bits + 12).iter().zip(lines) {
            let fields: Vec<_> = line.split(';').collect();
            let [re, im] = [1, 2].map(|k| Ball::new(Float::parse(fields[k]).unwrap(), 1800));
            let truth = ComplexBall::from_parts(re, im);
            let truth = truth.widened(&(truth.modulus() >> 1690));
            assert!(
                (value - truth).contains_zero() && has_bits(value, bits),
                "{} = {value}",
                fields[0]
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]
    #[test]
    fn real_balls_agree_with_mpfr((x, _) in argument(8.0), n in -9..30i32, bits in precision()) {
        let (ball, point) = (Ball::new(x, bits), || Float::with_val(bits + 80, x));
        let (size, float_size) = (ball.abs(), || point().abs());
        let order = || Float::with_val(bits + 80, f64::from(n) / 4.0);
        let pairs = [
            ("gamma", ball.gamma(), point().gamma()),
            ("ln_gamma", size.ln_gamma(), float_size().ln_gamma()),
            ("digamma", ball.digamma(), point().digamma()),
            ("zeta", ball.zeta(), point().zeta()),
            ("ei", ball.ei(), point().eint()),
            ("bessel_j", ball.bessel_j(n), point().jn(n)),
            ("bessel_y", size.bessel_y(n), float_size().yn(n)),
            ("upper_gamma", size.upper_gamma(order()), order().gamma_inc(&float_size())),
            ("asinh", ball.asinh(), point().asinh()),
            ("cot", ball.cot(), point().cot()),
            ("csch", ball.csch(), point().csch()),
        ];
        for (name, ours, truth) in pairs.into_iter().filter(|_| x != 0.0) {
            let slack = Ball::new(&truth, 53) >> (bits as i32 + 70);
            assert!(ours.widened(&slack).contains(&truth) && has_bits(&(&ours).into(), bits - 8), "{name}: {ours}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]
    /// The two precisions lie on either side of the change from a series to an asymptotic one.
    #[test]
    fn exact_arguments_keep_their_bits_at_two_precisions(a in order(), z in argument(9.0), bits in precision()) {
        for (name, f) in FUNCTIONS {
            let [coarse, fine] = [bits, 2 * bits + 99].map(|bits| f(&ComplexBall::new(a, bits), &ComplexBall::new(z, bits)));
            let is_at_pole = matches!(*name, "beta" | "lower_gamma") && a.1 == 0.0 && a.0 <= 0.0 && a.0.fract() == 0.0;
            // The second parameter of ₁F₁ is rounded here.
            let kept = if *name == "hyp1f1" { bits - 20 } else { bits - 8 };
            assert!((&coarse - &fine).contains_zero(), "{name}: {coarse} and {fine}");
            assert!(if is_at_pole { !coarse.is_finite() } else { has_bits(&coarse, kept) }, "{name}: {coarse}");
        }
    }
}

#[test]
fn rounded_arguments_lose_no_more_than_their_condition() {
    let third = |n: i32| ComplexBall::new(n, 300) / 3u32;
    let beside_two = third(1) * 3u32 + 1u32;
    for order in [third(1), third(-8), third(100), beside_two] {
        for z in
            [third(1), third(50), third(250), third(1000), third(100) * ComplexBall::new((1, 2), 9)]
        {
            for (name, f) in FUNCTIONS {
                let value = f(&order, &z);
                assert!(has_bits(&value, 270), "{name}({order:.5}, {z:.5}) = {value}");
            }
        }
    }
}

#[test]
fn poles_and_arguments_past_the_limits_are_indeterminate() {
    let at = |x: f64| ComplexBall::new(x, 100);
    let huge = at(1.0) << 70_000;
    let refused = [
        at(-3.0).gamma(),
        at(0.0).digamma(),
        at(-1.0).ln_gamma(),
        at(1.0).zeta(),
        at(0.0).ei(),
        at(0.0).bessel_k(0),
        at(0.0).bessel_y(0.5),
        at(2.0).lower_gamma(-1),
        at(2.0).hyp1f1(0.5, -2),
        at(1e9).gamma(),
        ComplexBall::new((0.5, 3e6), 100).zeta(),
        at(1.0).bessel_j(3e6),
        at(1.0).hyp1f1(1e30, 1),
        huge.bessel_j(0),
        huge.ci(),
    ];
    refused.iter().enumerate().for_each(|(k, value)| assert!(!value.is_finite(), "{k}: {value}"));
    let unknown = ComplexBall::indeterminate(100);
    assert!(FUNCTIONS.iter().all(|(_, f)| !f(&at(0.5), &unknown).is_finite()));
    assert!(
        !Ball::new(-1, 99).bessel_k(0).is_finite() && !Ball::new(-1, 99).bessel_j(0.5).is_finite()
    );
}

#[test]
fn values_at_zero_and_at_whole_numbers() {
    let at = |x: i32| ComplexBall::new(x, 100);
    let pairs = [
        (at(0).bessel_j(0), 1.0),
        (at(0).bessel_j(3), 0.0),
        (at(0).bessel_i(0.5), 0.0),
        (at(0).si(), 0.0),
        (at(0).upper_gamma(3), 2.0),
        (at(0).lower_gamma(0.5), 0.0),
        (at(0).expint(3), 0.5),
        (at(0).zeta(), -0.5),
        (at(-2).zeta(), 0.0),
        (at(-4).recip_gamma(), 0.0),
        (at(2).ln_gamma(), 0.0),
        (at(4).hyp1f1(-1, -2), 3.0),
    ];
    for (k, (value, truth)) in pairs.into_iter().enumerate() {
        assert!(value.radius() < 1e-28 && (&value - truth).contains_zero(), "{k}: {value}");
    }
}
