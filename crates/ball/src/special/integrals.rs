//! Ei, Si and Ci: by their series, DLMF 6.6, or far out by E₁, DLMF 6.5.

use super::function::{ARGUMENT, Function};
use super::incomplete::expint_far;
use super::{GUARD, exact, pi, raised, side};
use crate::Ball;
use crate::hypergeometric::Terms;
use crate::rectangle::Rectangle;
use crate::rug::float::Constant;

pub const SI: Function<1> =
    Function { formula: |[z], goal| si(z, goal), has_cut: |_| false, limits: [ARGUMENT] };
pub const CI: Function<1> = Function { formula: |[z], goal| ci(z, goal), has_cut: |_| true, ..SI };

/// It is the principal one off the negative axis, and there takes the values from above.
pub const EI: Function<1> = Function { formula: |[z], goal| ei(z, goal), ..CI };

fn e1_far(z: &Rectangle, goal: u32) -> Option<Rectangle> {
    expint_far(&exact(1.0), z, goal)
}

/// γ + ln z.
fn logarithm(z: &Rectangle) -> Rectangle {
    z.ln() + Ball::new(Constant::Euler, z.bits())
}

fn ei(z: &Rectangle, goal: u32) -> Rectangle {
    if let Some(e1) = e1_far(&-z, goal) {
        return (pi(goal + GUARD) * side(&z.im)).times_i() - e1;
    }
    let (re, im) = z.rough();
    let Some(goal) = raised(goal + 4, re.hypot(im) - re.max(0.0)) else { return z.unknown() };
    let (z, one, two) = (z.lifted(goal + GUARD), exact(1.0), exact(2.0));
    Terms { upper: &[&one], lower: &[&two, &two], z: &z }.sum(goal) * &z + logarithm(&z)
}

/// E₁(iz) and E₁(−iz), if z is large enough.
fn waves(z: &Rectangle, goal: u32) -> Option<[Rectangle; 2]> {
    let first = e1_far(&z.times_i(), goal + 2)?;
    let second = if z.is_real() { first.conj() } else { e1_far(&-z.times_i(), goal + 2)? };
    Some([first, second])
}

/// z and −z²/4 with the bits that the series need, and the goal for them.
fn near(z: &Rectangle, goal: u32) -> Option<(Rectangle, Rectangle, u32)> {
    let (re, im) = z.rough();
    let goal = raised(goal + 4, re.hypot(im) - im.abs())?;
    let z = z.lifted(goal + GUARD);
    let w = -z.square() >> 2;
    Some((z, w, goal))
}

fn si(z: &Rectangle, goal: u32) -> Rectangle {
    if let Some([first, second]) = waves(z, goal) {
        return (pi(goal + GUARD) * side(&z.re) + (second - first).times_i()) >> 1;
    }
    let Some((z, w, goal)) = near(z, goal) else { return z.unknown() };
    let three_halves = exact(1.5);
    Terms { upper: &[&exact(0.5)], lower: &[&three_halves, &three_halves, &exact(1.0)], z: &w }
        .sum(goal)
        * z
}

fn ci(z: &Rectangle, goal: u32) -> Rectangle {
    if let Some([first, second]) = waves(z, goal) {
        // Ci(z) = Ci(−z) ± iπ.
        let is_left = (1 - side(&z.re).with_bits(8)) >> 1;
        return (pi(goal + GUARD) * is_left * side(&z.im)).times_i() - ((first + second) >> 1);
    }
    let Some((z, w, goal)) = near(z, goal) else { return z.unknown() };
    let two = exact(2.0);
    Terms { upper: &[&exact(1.0)], lower: &[&two, &two, &exact(1.5)], z: &w }.sum(goal) * w
        + logarithm(&z)
}
