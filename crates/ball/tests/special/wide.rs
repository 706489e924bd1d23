//! Balls with a radius hold the values at their points, and cuts and poles void the mark.

use crate::{FUNCTIONS, argument, order, seeded};
use proptest::prelude::*;
use recwalk_ball::{Ball, ComplexBall};

/// The ball around `centre`, real if that is, and its point at `place` in the unit square.
fn around(
    centre: (f64, f64),
    depth: Option<i32>,
    place: (f64, f64),
    is_flat: bool,
    bits: u32,
) -> [ComplexBall; 2] {
    let radius = depth.map_or(Ball::new(0, 2), |depth| Ball::new(1, 2) >> depth);
    let height = if is_flat && centre.1 == 0.0 { Ball::new(0, 2) } else { radius.clone() };
    let ball = ComplexBall::from_parts(
        Ball::new(centre.0, bits).widened(&radius),
        Ball::new(centre.1, bits).widened(&height),
    );
    let part = |radius: Ball, share: f64, middle: f64| radius.with_bits(400) * share + middle;
    [
        ball,
        ComplexBall::from_parts(part(radius, place.0, centre.0), part(height, place.1, centre.1)),
    ]
}

fn place() -> impl Strategy<Value = (f64, f64)> {
    let share = || prop_oneof![Just(-1.0), Just(1.0), Just(0.0), -1.0..1.0];
    (share(), share())
}

const FURTHER: &[(&str, crate::Function)] = &[
    ("hyperu", |a, z| z.hyperu(a, 2)),
    ("hyperu in b", |a, z| z.hyperu(0.3, a)),
    ("hyp2f1", |a, z| z.hyp2f1(a, 0.5, 2)),
    ("hermite", |a, z| z.hermite(a)),
    ("hurwitz_zeta", |a, z| z.hurwitz_zeta(a)),
    ("polylog", |a, z| z.polylog(a)),
    ("dilogarithm", |_, z| z.polylog(2)),
    ("airy_ai", |_, z| z.airy_ai()),
    ("airy_bi_prime", |_, z| z.airy_bi_prime()),
    ("elliptic_k", |_, z| z.elliptic_k()),
    ("elliptic_e", |_, z| z.elliptic_e()),
    ("lambert_w", |_, z| z.lambert_w(0)),
    ("lambert_w below", |_, z| z.lambert_w(-1)),
    ("jtheta 1", |a, z| (z / 2.5).jtheta(1, a)),
    ("jtheta 4", |a, z| (-z).exp().jtheta(4, a)),
];

proptest! {
    #![proptest_config(seeded(250))]
    #[test]
    fn a_ball_holds_the_values_at_its_points(
        a in order(),
        z in argument(7.0),
        depths in (prop::option::of(0..90), prop_oneof![-2..12, 12..90]),
        places in (place(), place()),
        is_flat: bool,
        bits in (53..150u32, 53..150u32),
    ) {
        let [a, a_point] = around(a, depths.0, places.0, is_flat, bits.0);
        let [z, z_point] = around(z, Some(depths.1), places.1, is_flat, bits.1);
        for (name, f) in FUNCTIONS.iter().chain(FURTHER) {
            let (ball, value) = (f(&a, &z), f(&a_point, &z_point));
            let holds = if value.is_finite() { (&ball - &value).contains_zero() } else { !ball.is_finite() };
            assert!(holds, "{name}: {ball:.20} misses {value:.20}");
        }
    }
}

/// A bound that is a factor of 2⁴⁰ too large costs a Gauss rule a few nodes more.
#[test]
fn a_wide_ball_gives_a_useful_bound() {
    let order = ComplexBall::new(0.3, 64);
    for (x, radius) in [(2.5, 0.5), (6.0, 2.0), (20.0, 4.0), (200.0, 4.0)] {
        for (name, f) in FUNCTIONS.iter().filter(|(name, _)| {
            !name.starts_with('a') && !matches!(*name, "cot" | "sec" | "csc" | "coth" | "csch")
        }) {
            let centre = ComplexBall::new((x, 0.1), 64);
            let bound = f(&order, &centre.widened(&Ball::new(radius, 64))).modulus().upper();
            let corner = |(re, im): (f64, f64)| {
                f(&order, &(&centre + ComplexBall::new((re * radius, im * radius), 64)))
            };
            let corners = [(-1.0, 1.0), (1.0, 1.0), (-1.0, 0.0), (1.0, 0.0)].map(corner);
            assert!(
                corners.iter().any(|value| bound < value.modulus().upper() << 40u32),
                "{name} at {x}: {bound}"
            );
        }
    }
}

#[test]
fn cuts_and_poles_void_the_mark() {
    type Plain = fn(&ComplexBall) -> ComplexBall;
    let is_analytic = |f: Plain, x: f64| {
        ComplexBall::new(x, 64).widened(&Ball::new(0.125, 64)).analytic_image(false, f).is_finite()
    };
    let cut: [Plain; 12] = [
        |z| z.ln_gamma(),
        |z| z.ei(),
        |z| z.ci(),
        |z| z.expint(1),
        |z| z.upper_gamma(0),
        |z| z.lower_gamma(0.5),
        |z| z.bessel_j(0.5),
        |z| z.bessel_i(0.3),
        |z| z.bessel_y(0),
        |z| z.bessel_k(2),
        |z| z.acosh(),
        |z| (z - 2.5).atanh(),
    ];
    for (k, f) in cut.into_iter().enumerate() {
        assert!(
            is_analytic(f, 2.5) && [-2.5, 0.05, -300.5].iter().all(|&x| !is_analytic(f, x)),
            "{k}"
        );
    }
    let entire: [Plain; 6] = [
        |z| z.recip_gamma(),
        |z| z.si(),
        |z| z.bessel_j(-1),
        |z| z.upper_gamma(2),
        |z| z.hyp1f1(0.5, 1.5),
        |z| ComplexBall::new(2, 64).bessel_k(z),
    ];
    for (k, f) in entire.into_iter().enumerate() {
        assert!([-2.0, 0.0, 3.0].iter().all(|&x| is_analytic(f, x)), "{k}");
    }
    assert!(is_analytic(|z| z.gamma(), -2.5) && !is_analytic(|z| z.gamma(), -2.05));
    assert!(!is_analytic(|z| z.digamma(), 0.1) && !is_analytic(|z| z.zeta(), 1.1));
    assert!(!is_analytic(|z| ComplexBall::new(1, 64).hyp1f1(0.5, z), -1.05));
}
