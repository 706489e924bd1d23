//! Jacobi's theta functions θₙ(z, q), for |q| < 1.

use super::function::{ARGUMENT, Function, PARAMETER};
use super::{GUARD, pi};
use crate::bound::Bound;
use crate::rectangle::Rectangle;

pub const JTHETA: Function<3> = Function {
    formula: |[n, z, q], goal| {
        n.as_whole().and_then(|n| theta(n, z, q, goal)).unwrap_or_else(|| q.unknown())
    },
    has_cut: |[n, ..]| !matches!(n.as_constant_whole(), Some(3 | 4)),
    limits: [PARAMETER, ARGUMENT, PARAMETER],
};

const MAX_TERMS: u32 = 1 << 18;
const HALF: Bound = Bound::power_of_two(-1);

/// At many bits, about the terms of a series that is not left to Poisson's formula.
fn further_steps(goal: u32) -> u32 {
    (goal * 3 / 2).isqrt().saturating_sub(64)
}

/// DLMF 20.2.1 to 20.2.4, without the factor q^(1/4). The bounds on two terms are in the ratio |q|^(2k + 1) exp(2|Im z|) or less.
fn by_series(n: i64, z: &Rectangle, q: &Rectangle, goal: u32) -> Option<Rectangle> {
    // Up to here the waves come from their recurrence, and the powers from one another. Both lose a bit or two a step.
    let recurring = 64 + further_steps(goal);
    let (odd, sign) = (u32::from(n <= 2), if n == 1 || n == 4 { -1 } else { 1 });
    let wave = |k: u32| if n == 1 { (z * (2 * k + 1)).sin() } else { (z * (2 * k + odd)).cos() };
    let (twice_cosine, first, square) = ((z.clone() << 1).cos() << 1, wave(0), q.square());
    let rise = (Rectangle::from(z.im.with_bits(64).abs()) << 1).exp().most();
    let (mut waves, mut power, mut step) = (
        [first.clone(), wave(1)],
        Rectangle::new(1, q.bits()),
        if odd == 1 { square.clone() } else { q.clone() },
    );
    let (mut sum, mut most) = (first << odd as i32, rise << 1);
    for k in 1..MAX_TERMS {
        recwalk_precision::stop::checkpoint();
        (power, most) = (
            if k < recurring { power * &step } else { q.pow(u64::from(k) * u64::from(k + odd)) },
            most * rise,
        );
        step = if k < recurring { step * &square } else { q.pow(2 * k + 1) };
        let (ratio, term) = (step.most() * rise, power.most() * most);
        if ratio < Bound::ONE
            && term / Bound::ONE.less(ratio) <= Bound::power_of_two(-i64::from(goal))
        {
            return Some(sum.plus_error(term / Bound::ONE.less(ratio), z.is_real() && q.is_real()));
        }
        sum += (&power * &waves[1] * if k % 2 == 1 { sign } else { 1 }) << 1;
        waves = [
            waves[1].clone(),
            if k < recurring { &twice_cosine * &waves[1] - &waves[0] } else { wave(k + 1) },
        ];
    }
    None
}

/// The same by Poisson's formula, with q = e⁻ᵗ: θ₃ = √(π/t) Σ exp(−(z − πm)²/t), and θ₂ has the signs (−1)ᵐ.
///
/// The logarithms of the moduli are concave in m, so a ratio of 1/2 holds for all later terms.
fn by_poisson(n: i64, z: &Rectangle, q: &Rectangle, goal: u32) -> Option<Rectangle> {
    let (pi, t) = (pi(q.bits()), -q.ln());
    let rate = Some(t.recip()).filter(|rate| rate.re.is_positive())?;
    let (middle, offset) =
        (z / &pi - if n == 1 || n == 4 { 0.5 } else { 0.0 }).less_nearest_whole();
    let exponent = |m: i32| -((&offset - m) * &pi).square() * &rate;
    let signed = |m: i32| exponent(m).exp() * if n <= 2 && m % 2 != 0 { -1 } else { 1 };
    let mut sum = signed(0);
    let tolerance = sum.most().times_power_of_two(-i64::from(goal));
    for side in [-1, 1] {
        (1..1 << 12).map(|m| m * side).find(|&m| {
            let (term, ratio) =
                (signed(m), (((&offset - m) * (2 * side) - 1) * pi.square() * &rate).exp().most());
            let is_last = ratio <= HALF && term.most() <= tolerance;
            sum = if is_last {
                sum.clone().plus_error(term.most() << 1, offset.is_real() && t.is_real())
            } else {
                &sum + term
            };
            is_last
        })?;
    }
    let value = sum * (pi * rate).sqrt();
    Some(if n <= 2 {
        value * Rectangle::from(middle).sin_cos_pi().1 * (t >> 2).exp()
    } else {
        value
    })
}

fn theta(n: i64, z: &Rectangle, q: &Rectangle, goal: u32) -> Option<Rectangle> {
    let bits = goal + 2 * GUARD + 2 * further_steps(goal) + z.most().exponent().max(0) as u32;
    let (z, q) = (z.lifted(bits), q.lifted(bits));
    ((1..=4).contains(&n) && (1 - q.modulus()).is_positive()).then_some(())?;
    if n == 1 && z.most().is_zero() {
        return Some(z);
    }
    // θ₃ and θ₄ change places with the sign of q, and the other two series keep their values.
    let (own, turned) =
        if *q.re.mid < 0 { (if n <= 2 { n } else { 7 - n }, -&q) } else { (n, q.clone()) };
    let is_near_one = turned.re.is_positive() && turned.with_bits(64).ln().most() < HALF;
    let series = if is_near_one { by_poisson(own, &z, &turned, goal + 4) } else { None };
    let series = series.or_else(|| by_series(own, &z, &turned, goal + 4))?;
    Some(if n <= 2 { series * q.sqrt().sqrt() } else { series })
}
