//! Tricomi's function U(a, b, z), and Hermite's and Laguerre's functions.

use super::function::{ARGUMENT, Function, PARAMETER};
use super::gamma::{gamma, recip_gamma};
use super::kummer::kummer;
use super::removable::continued;
use super::{GUARD, exact, pi, raised};
use crate::bound::Bound;
use crate::hypergeometric::Asymptotic;
use crate::rectangle::Rectangle;
use std::cell::RefCell;

pub const HYPERU: Function<3> = Function {
    formula: |[a, b, z], goal| tricomi(a, b, z, goal),
    has_cut: |[a, ..]| a.as_constant_whole().is_none_or(|n| n > 0),
    limits: [PARAMETER, PARAMETER, ARGUMENT],
};
pub const LAGUERRE: Function<3> =
    Function { formula: |[n, a, z], goal| laguerre(n, a, z, goal), has_cut: |_| false, ..HYPERU };
pub const HERMITE: Function<2> = Function {
    formula: |[n, z], goal| hermite(n, z, goal),
    has_cut: |_| false,
    limits: [PARAMETER, ARGUMENT],
};

/// U(−n, b, z) = Σ C(n, k) (−1)ⁿ⁻ᵏ (b + k)ₙ₋ₖ zᵏ: DLMF 13.2.7.
fn polynomial(n: u64, b: &Rectangle, z: &Rectangle, bits: u32) -> Rectangle {
    let mut coefficient = Rectangle::new(1, bits + 2 * (n + 1).ilog2());
    (0..n).rfold(coefficient.clone(), |sum, k| {
        recwalk_precision::stop::checkpoint();
        coefficient = -(&coefficient * (b.lifted(bits) + k) * (k + 1) / (n - k));
        sum * z + &coefficient
    })
}

fn tricomi(a: &Rectangle, b: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let [a, b, z] = [a, b, z].map(|x| x.lifted(goal + GUARD));
    let c = &a - &b + 1;
    if let Some(n) = a.as_whole().filter(|&n| n <= 0) {
        return polynomial(n.unsigned_abs(), &b, &z, goal + GUARD);
    } else if z.most().is_zero() {
        return if (1 - &b).re.is_positive() {
            gamma(&(1 - &b), goal) * recip_gamma(&c, goal)
        } else {
            z.unknown()
        };
    } else if let Some(series) = (Asymptotic { a: &a, c: &c }).at(&z, goal + 2) {
        return series * z.pow(-&a);
    }
    // DLMF 13.2.42. Its two terms are about eᶻ times their difference.
    let by_kummer = |b: &Rectangle, goal: u32| {
        let [a, b, z] = [&a, b, &z].map(|x| x.lifted(goal + GUARD));
        let (c, other) = (&a - &b + 1, 2 - &b);
        let term = |a: &Rectangle, b: &Rectangle, c: &Rectangle| {
            kummer(a, b, &z, goal) * recip_gamma(b, goal) * recip_gamma(c, goal)
        };
        (term(&a, &b, &c) - z.pow(1 - &b) * term(&c, &other, &a)) * pi(goal + GUARD)
            / b.sin_cos_pi().0
    };
    raised(goal + 4, z.rough().0)
        .map_or_else(|| z.unknown(), |goal| continued(&b, &[&a, &z], goal, &by_kummer))
}

fn laguerre(n: &Rectangle, a: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let [n, a, z] = [n, a, z].map(|x| x.lifted(goal + GUARD));
    let over_factorial = recip_gamma(&(&n + 1), goal);
    match n.as_whole().filter(|&n| n >= 0) {
        Some(n) => {
            polynomial(n as u64, &(a + 1), &z, goal + GUARD) * over_factorial * (1 - n % 2 * 2)
        }
        None => {
            let (b, regular) = (&a + 1, |b: &Rectangle, goal: u32| {
                kummer(&-&n, b, &z, goal) * recip_gamma(b, goal)
            });
            let series = if b.re.is_positive() {
                regular(&b, goal)
            } else {
                continued(&b, &[&n, &z], goal, &regular)
            };
            series * gamma(&(&n + b), goal) * over_factorial
        }
    }
}

/// H₋ₙ for Re z ≥ 0, from H₋₁ = ½√π erfcx z by the recurrence, which loses a factor 2|z|² a step.
///
/// H₋ₙ(z) = ∫ tⁿ⁻¹ exp(−t² − 2zt) dt/Γ(n) is at most 1, and at most (√2 |z|)⁻ⁿ as the path turns by up to π/4. That bounds its slope.
fn repeated_erfc(n: u32, z: &Rectangle, goal: u32) -> Rectangle {
    /// A Taylor series asks for one order after another at one point, so they are found so many at a time.
    const ORDERS: u32 = 12;
    thread_local! {
        static LATEST: RefCell<(Rectangle, u32, Vec<Rectangle>)> = RefCell::new((exact(0.0), 0, Vec::new()));
    }
    let goal = goal.min((-z.rad().exponent()).clamp(0, goal.into()) as u32 + 24);
    let (x, most) = (z.point(), n.next_multiple_of(ORDERS));
    let value = LATEST.with_borrow_mut(|(at, of_goal, values)| {
        if !(at.re == x.re
            && at.im == x.im
            && *of_goal == goal
            && values.len() == most as usize + 1)
        {
            let x = x.lifted(goal + GUARD + most * (2 * z.most().exponent().max(1) as u32 + 2));
            let mut all = vec![exact(1.0), (x.erfcx() * pi(x.bits()).sqrt()) >> 1];
            (1..most as usize)
                .for_each(|k| all.push((&all[k - 1] - ((&all[k] * &x) << 1)) / (2 * k)));
            (*at, *of_goal, *values) = (z.point(), goal, all);
        }
        values[n as usize].clone()
    });
    let fall = Bound::ONE / z.least().times_down(Bound::new(1.41, 0)).max(Bound::ONE);
    z.by_slope(value, || (0..=n).fold(Bound::of_whole(2 * u64::from(n)), |slope, _| slope * fall))
}

/// DLMF 12.7.2 and 12.7.14 to the right, where the two terms of 12.4.1 cancel.
fn hermite(n: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    if let Some(n @ -32..0) =
        n.as_whole().filter(|_| z.re.lower() >= 0 && z.most() < Bound::power_of_two(12))
    {
        return repeated_erfc(-n as u32, z, goal);
    }
    let [n, z] = [n, z].map(|x| x.lifted(goal + GUARD));
    let (even, square, scale) =
        (-(n.clone() >> 1), z.square(), Rectangle::new(2, goal + GUARD).pow(&n));
    if z.re.is_positive() && square.least().to_f64() > 2.0 && n.as_whole().is_none_or(|n| n < 0) {
        return tricomi(&even, &exact(0.5), &square, goal) * scale;
    }
    let odd = &even + 0.5;
    let term = |a: &Rectangle, b: f64, other: &Rectangle| match recip_gamma(other, goal) {
        factor if factor.most().is_zero() => factor,
        factor => factor * kummer(a, &exact(b), &square, goal),
    };
    (term(&even, 0.5, &odd) - (term(&odd, 1.5, &even) << 1) * &z) * scale * pi(goal + GUARD).sqrt()
}
