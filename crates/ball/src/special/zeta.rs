//! Riemann's zeta function: a sum of powers, and the tail of Hurwitz's.

use super::GUARD;
use super::function::{Function, PARAMETER};
use super::gamma::gamma;
use super::hurwitz::Tail;
use crate::Ball;
use crate::bound::Bound;
use crate::disc::{Disc, Running};
use crate::rectangle::Rectangle;
use crate::rug::Integer;
use std::f64::consts::TAU;

pub const ZETA: Function<1> =
    Function { formula: |[s], goal| zeta(s, goal), has_cut: |_| false, limits: [PARAMETER] };

fn zeta(s: &Rectangle, goal: u32) -> Rectangle {
    /// A wider ball is not worth bounding.
    const MAX_RADIUS: Bound = Bound::power_of_two(5);
    let s = s.lifted(goal + GUARD + s.most().exponent().max(0) as u32 + 8);
    if s.rad() > MAX_RADIUS {
        return s.unknown();
    } else if *s.re.mid < -1 && s.re.is_negative() {
        // ζ(s) = 2 (2π)^(s − 1) sin(πs/2) Γ(1 − s) ζ(1 − s).
        let (t, turn) = (1 - &s, Rectangle::from(Ball::pi(s.bits()) << 1));
        return (turn.pow(-&t)
            * (s >> 1).sin_cos_pi().0
            * gamma(&t, goal + 2)
            * zeta(&t, goal + 2))
            << 1;
    }
    if let Some(n) = s.as_whole().filter(|n| goal > BORWEIN_BITS && (2..=32).contains(n)) {
        return of_whole(n as u32, goal).into();
    }
    // The formula reaches the goal from about N = 0.11 of its bits. The powers cost more than its terms.
    const SHARE: f64 = 0.14;
    let ((re, im), tolerance) = (s.rough(), -f64::from(goal) - 2.0);
    let by_size = (-tolerance / re.max(1e-3)).exp2();
    let mut count = (SHARE * f64::from(goal) + 1.1 * im.abs() / TAU).min(by_size) as u64 + 2;
    let tail = loop {
        match Tail::new(&s, count as f64, tolerance) {
            Some(tail) => break tail,
            None => count += 1 + count / 8,
        }
    };
    // To the left of 1 the powers add up to more than ζ.
    let s = s.lifted(s.bits() + 2 * count.ilog2());
    let (sum, last) = powers(&s, count);
    (sum + last * tail.bracket(&s, &Rectangle::new(count, s.bits()), tolerance))
        .plus_error(tail.rest, s.is_real())
}

/// Σ k⁻ˢ over 0 < k < `count`, and `count`⁻ˢ. Only the primes need an exponential.
fn powers(s: &Rectangle, count: u64) -> (Rectangle, Rectangle) {
    let (bits, count) = (s.bits(), count as usize);
    let mut factors = vec![0; count + 1];
    for prime in 2..=count.isqrt() {
        (prime * prime..=count).step_by(prime).for_each(|k| factors[k] = prime);
    }
    let one = Disc::whole(1, bits);
    let (mut kept, mut sum) = (vec![one.clone(); 2], one);
    let power_of = |k: usize, kept: &[Disc]| match factors[k] {
        0 if s.is_exact_half_or_whole() => Disc::new(&Rectangle::new(k as u64, bits).pow(-s), bits),
        0 => Disc::new(&(s * -Ball::new(k as u64, bits).ln()).exp(), bits),
        factor => kept[factor].product(&kept[k / factor], bits),
    };
    for k in 2..count {
        let power = power_of(k, &kept);
        sum.add(&power);
        if k <= count / 2 {
            kept.push(power);
        }
    }
    (sum.into_rectangle(), power_of(count, &kept).into_rectangle())
}

/// From so many bits on, the Bernoulli numbers cost more than Borwein's sum.
const BORWEIN_BITS: u32 = 4_000;

/// Borwein's alternating sum, in *An efficient algorithm for the Riemann zeta function* (2000). With dₖ the partial sums of the
/// moduli of the coefficients of Tₙ(1 − 2x), (1 − 2¹⁻ˢ) ζ(s) is within 3/(3 + √8)ⁿ of Σ (−1)ᵏ (1 − dₖ/dₙ)/(k + 1)ˢ over k < n.
fn of_whole(s: u32, goal: u32) -> Ball {
    /// A little less than log₂(3 + √8).
    const BITS_PER_TERM: f64 = 2.543;
    let n = (f64::from(goal + GUARD + 24) / BITS_PER_TERM) as u64 + 1;
    let (mut coefficient, mut later, mut sum) =
        (Integer::from(1) << (2 * n - 1) as u32, Integer::new(), Integer::new());
    for k in (1..=n).rev() {
        recwalk_precision::stop::checkpoint();
        later += &coefficient;
        sum = &later / Integer::from(Integer::u_pow_u(k as u32, s)) - sum;
        coefficient *= k * (2 * k - 1);
        coefficient.div_exact_mut(&(2 * (n + k - 1) * (n - k + 1)).into());
    }
    // Each quotient loses less than 1, and dₙ is below (3 + √8)ⁿ.
    let sum = Ball::new(sum, goal + GUARD).plus_radius(Bound::of_whole(n + 3));
    sum / (later + 1u32) / (1 - (Ball::new(2, goal + GUARD) >> s as i32))
}
