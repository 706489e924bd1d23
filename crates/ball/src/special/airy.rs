//! Airy's functions, their derivatives, and the zeros of Ai.

use super::bessel::{BESSEL_I, BESSEL_J, BESSEL_K};
use super::function::{ARGUMENT, Function};
use super::gamma::gamma;
use super::{GUARD, exact, pi, raised};
use crate::Ball;
use crate::bound::Bound;
use crate::hypergeometric::Terms;
use crate::rectangle::Rectangle;
use std::f64::consts::LOG2_E;

pub const AIRY_AI: Function<1> = Function {
    formula: |[z], goal| airy(Kind::Ai, 0, z, goal),
    has_cut: |_| false,
    limits: [ARGUMENT],
};
pub const AIRY_BI: Function<1> =
    Function { formula: |[z], goal| airy(Kind::Bi, 0, z, goal), ..AIRY_AI };
pub const AIRY_AI_PRIME: Function<1> =
    Function { formula: |[z], goal| airy(Kind::Ai, 1, z, goal), ..AIRY_AI };
pub const AIRY_BI_PRIME: Function<1> =
    Function { formula: |[z], goal| airy(Kind::Bi, 1, z, goal), ..AIRY_AI };

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ai,
    Bi,
}

/// The derivative of the `order` 0 or 1.
fn airy(kind: Kind, order: u32, z: &Rectangle, goal: u32) -> Rectangle {
    let (re, im) = z.rough();
    let twice_zeta = re.hypot(im).powf(1.5) * 4.0 / 3.0;
    let is_far = twice_zeta * LOG2_E > f64::from(goal) + 24.0
        || (z.rad() > Bound::ONE << -12 && twice_zeta > 4.0);
    let by_series = || Some(near(kind, order, z, raised(goal + 4, twice_zeta)?));
    is_far
        .then(|| far(kind, order, z, goal + 4))
        .flatten()
        .or_else(by_series)
        .unwrap_or_else(|| z.unknown())
}

/// DLMF 9.4.1 to 9.4.4.
fn near(kind: Kind, order: u32, z: &Rectangle, goal: u32) -> Rectangle {
    let (z, three) = (z.lifted(goal + GUARD), Rectangle::new(3, goal + GUARD));
    let ninth_cube = z.square() * &z / 9;
    let series = |thirds: u32| {
        Terms { upper: &[], lower: &[&(three.recip() * thirds), &exact(1.0)], z: &ninth_cube }
            .sum(goal)
    };
    let (even, odd) = if order == 0 {
        (series(2), series(4) * &z)
    } else {
        ((series(5) * z.square()) >> 1, series(1))
    };
    // −Ai′(0) = 1/(∛3 Γ(1/3)), and Ai(0) times that is 1/(2π√3).
    let over_slope = three.root(3) * gamma(&three.recip(), goal);
    let (even, odd) =
        (even * &over_slope / (pi(goal + GUARD) << 1) / three.sqrt(), odd / over_slope);
    if kind == Kind::Ai { even - odd } else { (even + odd) * three.sqrt() }
}

/// DLMF 9.6.2 to 9.6.9, which hold where x = ±z has |arg x| < 2π/3.
fn far(kind: Kind, order: u32, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let bits = goal + GUARD + 2 * z.most().exponent().max(0) as u32;
    let is_left = *z.re.mid < 0;
    let x = if is_left { -z.lifted(bits) } else { z.lifted(bits) };
    (x.re.is_positive() || (x.re.most() << 1) < x.im.least()).then_some(())?;
    let (root, nu, root_of_three) =
        (x.sqrt(), Rectangle::new(order + 1, bits) / 3, Rectangle::new(3, bits).sqrt());
    let zeta = (&x * &root * 2) / 3;
    let of = |function: &Function<2>, nu: Rectangle| (function.formula)(&[nu, zeta.clone()], goal);
    let sign = 1 - 2 * order as i32;
    let sum = match (kind, is_left) {
        (Kind::Ai, false) => of(&BESSEL_K, nu) / pi(bits) * sign,
        (Kind::Bi, false) => of(&BESSEL_I, -&nu) + of(&BESSEL_I, nu),
        (Kind::Ai, true) => (of(&BESSEL_J, -&nu) * sign + of(&BESSEL_J, nu)) / &root_of_three,
        (Kind::Bi, true) => of(&BESSEL_J, -&nu) - of(&BESSEL_J, nu) * sign,
    };
    Some(sum * if order == 0 { root } else { x } / root_of_three)
}

/// A ball that holds the zeros aₖ of Ai for all whole k in `k`.
///
/// With t = 3π(4k − 1)/8, −aₖ/t^(2/3) lies between 1 and 1 + 5/(48t²): Pittaluga and Sacripante, SIAM J. Math. Anal. 22 (1991).
/// Two zeros near x are more than 2/√|x| apart, so one that a change of sign shows beside those bounds is aₖ.
pub fn airy_ai_zero(k: &Rectangle) -> Rectangle {
    let bits = k.bits() + GUARD;
    let (first, last) =
        (k.re.lower().ceil().max(&crate::rug::Float::with_val(2, 1)), k.re.upper().floor());
    if k.must_be_analytic()
        || !k.is_real()
        || !k.is_finite()
        || k.re.lower() <= 0
        || first > last
        || k.most() > ARGUMENT
    {
        return k.unknown();
    }
    let bounds = |k: &crate::rug::Float| {
        let t = (Ball::new(k, bits) * 4 - 1) * Ball::pi(bits) * 0.375;
        let least = -t.square().root(3);
        least.union(&(&least * (5 / (t.square() * 48) + 1)))
    };
    let rough = bounds(&first).union(&bounds(&last));
    if first < last || rough.rad <= rough.least().times_power_of_two(-i64::from(k.bits())) {
        return rough.into();
    }
    let at =
        |order: u32, x: &Ball, bits: u32| airy(Kind::Ai, order, &x.lifted(bits).into(), bits).re;
    // Ai″ is 0 at a zero, so each of Newton's steps triples the bits.
    let falling: Vec<_> =
        std::iter::successors(Some(bits + 16), |&bits| (bits > 40).then_some(bits / 3 + 16))
            .collect();
    let whole_bits = 2 * rough.most().exponent() as u32;
    let step = |x: Ball, &own: &u32| {
        (x.lifted(own + whole_bits) - at(0, &x, own + whole_bits) / at(1, &x, own)).centre()
    };
    let x = falling.iter().rev().fold(step(rough.centre(), &32), step);
    let radius = (Ball::new(1, 2) >> bits as i32).min(rough.radius());
    let [low, high] = [&x - &radius, &x + &radius].map(|x| at(0, &x, bits + 32 + whole_bits));
    let is_beside = ((&x - &rough).abs().with_bits(64) * rough.abs().sqrt() - 0.25).is_negative();
    if is_beside && (low * high).is_negative() { x.widened(&radius).into() } else { rough.into() }
}
