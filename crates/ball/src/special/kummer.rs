//! Kummer's function M(a, b, z) = ₁F₁(a; b; z).

use super::function::{ARGUMENT, Function, PARAMETER};
use super::gamma::{gamma, recip_gamma};
use super::{GUARD, exact, raised};
use crate::hypergeometric::{Asymptotic, Terms};
use crate::rectangle::Rectangle;

pub const HYP1F1: Function<3> = Function {
    formula: |[a, b, z], goal| kummer(a, b, z, goal),
    has_cut: |_| false,
    limits: [PARAMETER, PARAMETER, ARGUMENT],
};

pub fn is_polynomial(a: &Rectangle) -> bool {
    a.as_whole().is_some_and(|n| n <= 0)
}

pub fn kummer(a: &Rectangle, b: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    if is_polynomial(a) {
        return Terms { upper: &[a], lower: &[b, &exact(1.0)], z }.sum(goal);
    }
    let is_left = *z.re.mid < 0;
    let (re, im) = z.rough();
    let with = |goal: u32, f: &dyn Fn(&Rectangle, &Rectangle, &Rectangle) -> Option<Rectangle>| {
        let [a, b, z] = [a, b, z].map(|x| x.lifted(goal + GUARD));
        // M(a, b, z) = eᶻ M(b − a, b, −z), DLMF 13.2.39.
        if is_left { Some(f(&(&b - a), &b, &-&z)? * z.exp()) } else { f(&a, &b, &z) }
    };
    let by_series = || {
        let goal = raised(goal + 2, re.hypot(im) - re.abs())?;
        with(goal, &|a, b, z| Some(Terms { upper: &[a], lower: &[b, &exact(1.0)], z }.sum(goal)))
    };
    let [a, b, z] = [a, b, z].map(|x| x.lifted(goal + GUARD));
    far(&a, &b, &z, goal + 2).or_else(by_series).unwrap_or_else(|| z.unknown())
}

/// M/Γ(b) = (−z)⁻ᵃ U*(a, b, z)/Γ(b − a) + zᵃ⁻ᵇ eᶻ U*(b − a, b, −z)/Γ(a): DLMF 13.2.41.
fn far(a: &Rectangle, b: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let c = b - a;
    let falling = Asymptotic { a, c: &(1 - &c) }.at(z, goal)?;
    let rising = Asymptotic { a: &c, c: &(1 - a) }.at(&-z, goal)?;
    // Of z and −z, the one to the left takes its power from the other, on whichever side it lies.
    let (of_falling, of_rising) = if *z.re.mid < 0 {
        ((-z).pow(-a), (-z).pow(-&c) * (-&c).half_turns(&z.im))
    } else {
        (z.pow(-a) * a.half_turns(&z.im), z.pow(-&c))
    };
    let falling = falling * of_falling * recip_gamma(&c, goal);
    let rising = rising * of_rising * z.exp() * recip_gamma(a, goal);
    Some((falling + rising) * gamma(b, goal))
}
