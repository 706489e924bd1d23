//! Hurwitz's ζ(s, a), the polygamma functions and the polylogarithm.

use super::function::{ARGUMENT, Function, PARAMETER};
use super::gamma::{digamma, gamma};
use super::hurwitz::{Tail, hurwitz_values};
use super::removable::continued;
use super::zeta::ZETA;
use super::{GUARD, bernoulli, exact, pi};
use crate::bound::Bound;
use crate::disc::{Disc, Running};
use crate::hypergeometric::Terms;
use crate::rectangle::Rectangle;
use std::f64::consts::{LOG2_E, TAU};

pub const HURWITZ: Function<2> = Function {
    formula: |[s, a], goal| hurwitz(s, a, goal),
    has_cut: |[s, _]| s.as_constant_whole().is_none(),
    limits: [PARAMETER, ARGUMENT],
};

pub const POLYGAMMA: Function<2> = Function {
    formula: |[n, z], goal| match n.as_whole() {
        Some(0) => digamma(z, goal),
        Some(k @ 1..) => {
            let s = n.lifted(goal + GUARD) + 1;
            hurwitz(&s, z, goal + 2) * gamma(&s, goal + 2) * (k % 2 * 2 - 1)
        }
        _ => z.unknown(),
    },
    has_cut: |_| false,
    ..HURWITZ
};

/// Liₛ(z)/z, of w = 1 − z.
pub const POLYLOG: Function<2> = Function {
    formula: |[s, w], goal| polylog(s, w, goal),
    has_cut: |[s, _]| s.as_constant_whole().is_none_or(|n| n > 0),
    ..HURWITZ
};

/// The series in z, or in 1/z, is summed if that is below this.
const NEAR: f64 = 0.6;

/// The terms up to x = a + n, and Euler and Maclaurin's tail. If neither x nor s is real, the bound on its rest gains the factor
/// exp|Im s arg x|.
fn hurwitz(s: &Rectangle, a: &Rectangle, goal: u32) -> Rectangle {
    /// As for Riemann's function, but here every term costs a power.
    const SHARE: f64 = 0.13;
    let ((re, im), least) = (s.rough(), a.re.lower().to_f64().min(1e300));
    if s.rad() > Bound::power_of_two(5) || least < -PARAMETER.to_f64() || !a.is_finite() {
        return s.unknown();
    }
    let first = if re > 0.0 { -re * (a.most().max(Bound::ONE).exponent() as f64) } else { 0.0 };
    let wanted = if s.as_whole().is_some() { 2.0 } else { 1.0 } * SHARE * f64::from(goal)
        + 1.1 * im.abs() / TAU
        + 2.0;
    let mut count =
        (wanted.min((f64::from(goal) / re.max(1e-3)).exp2() + 1.0) - least).max(0.0).ceil() as u64;
    let (tail, tolerance, turn) = loop {
        let x = (least + count as f64) * (1.0 - 1e-9);
        let turn =
            (s.im.most().to_f64() * (a.im.most().to_f64() / x).atan() * LOG2_E * 1.001).ceil();
        let tolerance = first - f64::from(goal) - 2.0 - turn;
        match Tail::new(s, x, tolerance).filter(|_| x >= 1.0) {
            Some(tail) => break (tail, tolerance, turn),
            None if count > 1 << 22 => return s.unknown(),
            None => count += 1 + (x.min(1e7) / 8.0) as u64,
        }
    };
    let bits = goal + GUARD + 2 * (count + 2).ilog2() + s.most().exponent().max(0) as u32;
    let [s, a] = [s, a].map(|x| x.lifted(bits));
    let power = |k: u64| {
        recwalk_precision::stop::checkpoint();
        (&a + k).pow(-&s)
    };
    let last = power(count) * tail.bracket(&s, &(&a + count), tolerance);
    (0..count)
        .fold(last, |sum, k| sum + power(k))
        .plus_error(tail.rest.times_power_of_two(turn as i64), s.is_real() && a.is_real())
}

/// Σ zᵏ⁻¹/kˢ. From k on, the bounds on two terms are in a ratio of at most |z| exp(max(0, −Re s)/k).
fn by_series(s: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    if let Some(n @ 1..=4) = s.as_whole() {
        // Then it is hypergeometric, and the ratio of two terms fits in words.
        let (one, two) = (exact(1.0), exact(2.0));
        return Terms { upper: &vec![&one; n as usize], lower: &vec![&two; n as usize], z }
            .sum(goal);
    }
    let bits = goal + GUARD;
    let (s, rise) = (s.lifted(bits), (-s.re.lower().to_f64()).max(0.0));
    let (step, mut power, mut sum) =
        (Disc::new(z, bits), Disc::whole(1, bits), Rectangle::new(1, bits));
    for k in 2..1u64 << 26 {
        recwalk_precision::stop::checkpoint();
        power.multiply_by(&step);
        let size = power.clone().into_rectangle();
        // A small term needs few bits, unless those after it rise.
        let own = if rise > 0.0 {
            bits
        } else {
            (i64::from(bits) + size.most().exponent().min(0)).max(64) as u32
        };
        let term = match s.as_whole().and_then(|n| k.checked_pow(n.try_into().ok()?)) {
            Some(divisor) => size / divisor,
            None => size * Rectangle::new(k, own).pow(-s.with_bits(own + 8)),
        };
        let ratio = z.most().to_f64() * (rise / k as f64).exp() * 1.001;
        let rest = term.most() / Bound::new((1.0 - ratio).max(0.0), 0);
        if ratio < 1.0 && rest <= sum.most().times_power_of_two(-i64::from(goal)) {
            return sum.plus_error(rest, s.is_real() && z.is_real());
        }
        sum += term;
    }
    z.unknown()
}

/// Liₛ(z) = Γ(1 − s) Σ (2πik − L)ˢ⁻¹ over all whole k, for any logarithm L of z with |Im L| < 2π.
fn by_hurwitz(s: &Rectangle, w: &Rectangle, goal: u32) -> Rectangle {
    let bits = goal + GUARD;
    let (t, w, turn) = (1 - s.lifted(bits), w.lifted(bits), (pi(bits) << 1).times_i());
    let logarithm = logarithm(&w);
    let half = |turn: Rectangle| hurwitz(&t, &(1 - &logarithm / &turn), goal) * turn.pow(-&t);
    let upper = half(turn.clone());
    let lower = if t.is_real() && logarithm.is_real() { upper.conj() } else { half(-turn) };
    (upper + lower + (-&logarithm).pow(-&t)) * gamma(&t, goal)
}

/// Liₙ(z) = Σ ζ(n − k) Lᵏ/k!, where H_(n−1) − ln(−L) stands for the pole of ζ: DLMF 25.12.12.
///
/// |ζ(1 − 2j)| ≤ 3.3 (2j − 1)!/(2π)²ʲ, so that term is at most 3.3 |L|ⁿ⁻¹ (|L|/2π)²ʲ.
fn by_logarithm(n: u32, w: &Rectangle, goal: u32) -> Rectangle {
    let bits = goal + GUARD + 2 * n;
    let logarithm = logarithm(&w.lifted(bits));
    let ratio = logarithm.most().to_f64() / TAU * 1.001;
    if ratio.is_nan() || ratio > 0.8 {
        return w.unknown();
    }
    let count = (f64::from(bits) / -2.0 / ratio.max(1e-300).log2()) as u32 + 1;
    let (square, stirling) = (logarithm.square(), bernoulli::coefficients(count as usize, bits));
    let later = |sum: Rectangle, j: u32| {
        (sum * &square / (u64::from(n + 2 * j) * u64::from(n + 2 * j + 1)))
            - &stirling[j as usize - 1] * (2 * j - 1)
    };
    let beyond = (1..=count).rfold(Rectangle::new(0, bits), later) * &logarithm / (n + 1) - 0.5;
    let harmonic =
        (1..n).fold(Rectangle::new(0, bits), |sum, k| sum + Rectangle::new(k, bits).recip());
    let at_pole = beyond * &logarithm / n + harmonic - (-&logarithm).ln();
    let zetas = hurwitz_values(&Rectangle::new(1, bits), n as usize - 1);
    let sum = (1..n).rev().zip(zetas).fold(at_pole, |sum, (k, zeta)| sum * &logarithm / k + zeta);
    let rest =
        Rectangle::new(ratio, 64).pow(2 * count + 2) * logarithm.modulus_bound().pow(n - 1) * 10;
    sum.plus_radius(rest.most())
}

/// A logarithm of z = 1 − w that is continuous around it, and is the principal one to the right.
fn logarithm(w: &Rectangle) -> Rectangle {
    if *w.re.mid < 1 { (-w).ln_1p() } else { (w - 1).ln() + pi(w.bits()).times_i() }
}

fn polylog(s: &Rectangle, w: &Rectangle, goal: u32) -> Rectangle {
    let z = 1 - w.lifted(goal + GUARD);
    match s.as_whole() {
        _ if w.most().is_zero() && (s - 1).re.is_positive() => {
            (ZETA.formula)(std::array::from_ref(s), goal)
        }
        Some(0) => w.lifted(goal + GUARD).recip(),
        Some(1) if z.least() > Bound::ONE << -4 => -w.lifted(goal + GUARD).ln() / z,
        _ if z.most().to_f64() < NEAR => by_series(s, &z, goal + 2),
        Some(n @ 2..) if z.least().to_f64() * NEAR > 1.0 => {
            // Liₙ(z) + (−1)ⁿ Liₙ(1/z) = (2πi)ⁿ ζ(1 − n, 1/2 + ln(−z)/(2πi))/Γ(n): DLMF 25.12.13.
            let (s, turn, inverse) = (s.lifted(z.bits()), (pi(z.bits()) << 1).times_i(), z.recip());
            let whole = hurwitz(&(1 - &s), &((-&z).ln() / &turn + 0.5), goal + 4) * turn.pow(n)
                / gamma(&s, goal + 4);
            (whole + by_series(&s, &inverse, goal + 4) * &inverse * (n % 2 * 2 - 1)) * inverse
        }
        Some(n @ 2..=200) => by_logarithm(n as u32, w, goal + 4) / z,
        _ if (s + exact(0.5)).re.is_negative() => by_hurwitz(s, w, goal + 4) / z,
        _ => continued(s, &[w], goal + 4, &|s, goal| by_hurwitz(s, w, goal)) / z,
    }
}
