//! The incomplete gamma functions γ(a, z) and Γ(a, z), and Eₙ(z) = zⁿ⁻¹ Γ(1 − n, z).

use super::function::{ARGUMENT, Function, PARAMETER};
use super::gamma::{digamma, gamma, recip_gamma};
use super::removable::{Order, across_whole_orders};
use super::{GUARD, exact, raised};
use crate::Ball;
use crate::hypergeometric::{Asymptotic, Terms};
use crate::rectangle::Rectangle;
use crate::rug::float::Constant;

pub const LOWER_GAMMA: Function<2> = Function {
    formula: |[a, z], goal| lower(a, z, goal),
    has_cut: |[a, _]| a.as_constant_whole().is_none_or(|n| n <= 0),
    limits: [PARAMETER, ARGUMENT],
};
pub const UPPER_GAMMA: Function<2> =
    Function { formula: |[a, z], goal| upper(a, z, goal), ..LOWER_GAMMA };
pub const EXPINT: Function<2> = Function {
    formula: |[n, z], goal| expint(n, z, goal),
    has_cut: |[n, _]| n.as_constant_whole().is_none_or(|n| n > 0),
    ..LOWER_GAMMA
};

/// Eₙ(z) = e⁻ᶻ U*(n, n, z)/z, DLMF 8.19.26, if z is large enough.
pub fn expint_far(n: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let series = Asymptotic { a: n, c: &exact(1.0) }.at(z, goal + 2)?;
    let z = z.lifted(goal + GUARD);
    Some(series * (-&z).exp() * z.recip())
}

fn upper_far(a: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let (a, z) = (a.lifted(goal + GUARD), z.lifted(goal + GUARD));
    let series = Asymptotic { a: &(1 - &a), c: &exact(1.0) }.at(&z, goal + 2)?;
    Some(series * power_and_fall(&(a - 1), &z))
}

/// zᵃ e⁻ᶻ.
fn power_and_fall(a: &Rectangle, z: &Rectangle) -> Rectangle {
    z.pow(a) * (-z).exp()
}

fn lower(a: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    upper_far(a, z, goal).map_or_else(|| lower_series(a, z, goal), |upper| gamma(a, goal) - upper)
}

/// DLMF 8.7.1, in the form whose terms do not alternate on the real axis.
fn lower_series(a: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let (re, im) = z.rough();
    let is_below_order = re.hypot(im) < a.rough().0;
    let Some(goal) = raised(goal, if is_below_order { 0.0 } else { re.hypot(im) - re.abs() })
    else {
        return z.unknown();
    };
    let (a, z) = (a.lifted(goal + GUARD), z.lifted(goal + GUARD));
    let next = &a + 1;
    let value = if re >= 0.0 || is_below_order {
        Terms { upper: &[], lower: &[&next], z: &z }.sum(goal) * power_and_fall(&a, &z)
    } else {
        Terms { upper: &[&a], lower: &[&next, &exact(1.0)], z: &-&z }.sum(goal) * z.pow(&a)
    };
    value * a.recip()
}

fn upper(a: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    upper_far(a, z, goal).unwrap_or_else(|| upper_near(a, z, goal))
}

/// About ln |Γ(a)/Γ(a, z)| for Re z > 0, which is what Γ(a) − γ(a, z) loses.
fn cancellation(a: &Rectangle, z: &Rectangle) -> f64 {
    let (a, x) = (a.rough().0, z.rough().0.max(0.0));
    match () {
        () if a >= x.max(1.0) => 1.0,
        () if a >= 1.0 => x - a * (1.0 + (x / a).ln()) + (1.0 + x).ln(),
        () => x + (1.0 - a).min(x) * (1.0 + x / (1.0 - a).max(1.0)).ln(),
    }
}

fn upper_near(a: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let beside_pole = match Order::of(a, goal) {
        _ if a.re.lower() > 0.25 => 0.0,
        Order::Whole(n) => return expint_of_whole(1 - n, z, goal) * z.lifted(goal + GUARD).pow(n),
        Order::Unresolved => return across_whole_orders(a, goal, |a, goal| upper(a, z, goal)),
        Order::Apart(exponent) => exponent,
    };
    let goal = raised(goal, cancellation(a, z) + beside_pole);
    goal.map_or(z.unknown(), |goal| gamma(a, goal) - lower_series(a, z, goal))
}

pub fn expint(n: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let n = n.lifted(goal + GUARD);
    if z.most().is_zero() && (&n - 1).re.is_positive() {
        return (n - 1).recip();
    }
    expint_far(&n, z, goal).unwrap_or_else(|| match n.as_whole() {
        Some(n) if n > 0 => expint_of_whole(n, z, goal),
        _ => upper_near(&(1 - &n), z, goal) * z.lifted(goal + GUARD).pow(n - 1),
    })
}

/// Eₙ(z) = (−z)ⁿ⁻¹ (ψ(n) − ln z)/(n − 1)! − Σ (−z)ᵏ/(k! (k + 1 − n)) over k ≠ n − 1: DLMF 8.19.8.
fn expint_of_whole(n: i64, z: &Rectangle, goal: u32) -> Rectangle {
    let (re, im) = z.rough();
    let Some(goal) = raised(goal + 4, re.hypot(im) + re + (1.0 + re.hypot(im)).ln()) else {
        return z.unknown();
    };
    let (z, order) = (z.lifted(goal + GUARD), n as f64);
    let (minus_z, one) = (-&z, exact(1.0));
    let later =
        Terms { upper: &[&one], lower: &[&exact(2.0), &exact(order + 1.0)], z: &minus_z }.sum(goal);
    let bracket = later * &z / n + digamma_of_whole(n, goal) - z.ln();
    if n == 1 {
        return bracket;
    }
    let earlier =
        Terms { upper: &[&exact(1.0 - order)], lower: &[&exact(2.0 - order), &one], z: &minus_z };
    bracket * minus_z.pow(n - 1) * recip_gamma(&exact(order), goal)
        + earlier.first(n as u64 - 1, goal) / (n - 1)
}

/// ψ(n) = 1 + 1/2 + … + 1/(n − 1) − γ.
pub fn digamma_of_whole(n: i64, goal: u32) -> Rectangle {
    if n > i64::from(goal) {
        return digamma(&exact(n as f64), goal);
    }
    let one = Ball::new(1, goal + GUARD);
    (1..n).fold(-Ball::new(Constant::Euler, goal + GUARD), |sum, k| sum + &one / k).into()
}
