//! Lambert's W, with the branches of Corless, Gonnet, Hare, Jeffrey and Knuth (1996).
//!
//! Halley's steps give a point. If w − (w eʷ − z)/m maps a disc about it into itself and contracts it, for all z of the ball, that
//! disc holds one branch over the ball. Which one it is, is read off at the midpoint.

use super::GUARD;
use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::{Rectangle, Role};

/// Near enough for Halley's steps. `gap` is ez + 1.
fn guess(k: i64, z: &Rectangle, gap: &Rectangle) -> Rectangle {
    let (z, (re, im)) = (z.with_bits(64), z.rough());
    let touches = k == 0 || k == if *z.im.mid >= 0 { -1 } else { 1 };
    if touches
        && gap.most().to_f64() < if k == 0 { 2.0 } else { 0.7 }
        && !(k == 0 && re.hypot(im) < 0.25)
    {
        let p = (gap.clone() << 1).sqrt() * if k == 0 { 1 } else { -1 };
        return (p.clone() - p.square() / 3
            + p.square() * p * 11 / 72 * if gap.most() < Bound::ONE { 1 } else { 0 })
            - 1;
    } else if k == 0 && re.hypot(im) < 3.0 && re > -0.3 {
        return z.ln_1p();
    }
    let is_real = k == -1 && z.is_real() && re <= 0.0 && z.re.is_negative() && gap.re.is_positive();
    let logarithm =
        if is_real { (-z).ln() } else { z.ln() + Rectangle::from(Ball::pi(64) * 2 * k).times_i() };
    let second = if is_real { (-&logarithm).ln() } else { logarithm.ln() };
    &logarithm - &second + second / logarithm
}

/// The root at an exact `z`, to about so many `bits`.
fn refined(mut w: Rectangle, z: &Rectangle, least_bits: u32, bits: u32) -> Rectangle {
    let step = |w: &Rectangle, bits: u32| {
        let w = w.point().with_bits(bits).point();
        let (error, next) = (&w - z.with_bits(bits) * (-&w).exp(), &w + 1);
        let change = &error / (&next - (&w + 2) * &error / (next.clone() << 1));
        ((w - &change).point(), change.point().most())
    };
    for _ in 0..40 {
        let change;
        (w, change) = step(&w, least_bits);
        if change <= w.least().min((&w + 1).least()).min(Bound::ONE) << -16 {
            break;
        }
    }
    let falling: Vec<_> = std::iter::successors(Some(bits), |&own| {
        (own > least_bits + 48).then_some((own + 2 * least_bits) / 3 - 32)
    })
    .collect();
    falling.into_iter().rev().fold(w, |w, own| step(&w, own.max(least_bits)).0)
}

/// A ball about `w` with just one root for each point of `z`.
fn certified(w: &Rectangle, z: &Rectangle, rough_bits: u32) -> Option<Rectangle> {
    let (exponential, short) = (w.exp(), w.with_bits(rough_bits));
    let step = ((w - z / &exponential).with_bits(rough_bits) / (&short + 1)).most();
    [1.125, 1.5, 2.5].into_iter().find_map(|times| {
        let radius = step * Bound::new(times, 0);
        // The slope over that at w is (1 + δ/(1 + w)) exp δ.
        let share = Ball::new((radius / (&short + 1).least()).to_float(), 64);
        let contraction = (share + 1) * Ball::new(radius.to_float(), 64).exp() - 1;
        ((1 - contraction) * times - 1.001)
            .is_positive()
            .then(|| w.clone().plus_error(radius, w.is_real() && z.is_real()))
    })
}

/// Whether the root `w` at an exact `z` is that of the branch k. For |Im w| ≤ 1 the edge of the principal one lies between
/// Re w = −1 and Re w = −1 + 0.36 (Im w)². Elsewhere w + ln w = ln z + 2πik.
fn is_of_branch(k: i64, w: &Rectangle, z: &Rectangle) -> bool {
    let (gap, is_flat) = (&w.re + 1, w.im.most() <= Bound::ONE);
    if is_flat && (&gap - w.im.square() * 0.36).is_positive() {
        return k == 0;
    } else if is_flat && gap.is_negative() {
        return k == if *z.im.mid >= 0 { -1 } else { 1 };
    }
    let turns = (w + w.with_bits(64).ln() - z.with_bits(64).ln()).im / (Ball::pi(128) << 1);
    (turns - k).most() < Bound::ONE << -1
}

pub fn lambert_w(k: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let value = || {
        let k = k.as_constant_whole().filter(|k| k.unsigned_abs() < 1 << 40 && z.is_finite())?;
        let gap_at = |bits: u32| z.with_bits(bits) * Ball::new(1, bits).exp() + 1;
        let gap = Some(gap_at(64))
            .filter(|gap| gap.least() > Bound::ONE << -8)
            .unwrap_or_else(|| gap_at(z.bits() + 64));
        let is_right = if k == 0 { gap.re.is_positive() } else { z.re.is_positive() };
        let is_continued = z.role == Role::RealOnAxis && z.im.contains_zero();
        let is_clear = is_right
            || is_continued
            || !z.im.contains_zero()
            || (!z.must_be_analytic() && z.im.lower() >= 0);
        is_clear.then_some(())?;
        // Beside −1/e a root has half the places of its argument.
        let lost = (-gap.point().most().exponent()).clamp(0, z.bits() as i64 + 64) as u32;
        let bits = goal + GUARD + 2 * lost + 48;
        let (point, least_bits) =
            (if is_continued { z.re.centre().into() } else { z.point() }, 64 + 2 * lost);
        let w = refined(
            guess(
                k,
                &point,
                &(point.with_bits(least_bits) * Ball::new(1, least_bits).exp() + 1).point(),
            ),
            &point,
            least_bits,
            bits,
        );
        let ball = certified(&w, z, least_bits)?;
        let is_own = is_of_branch(k, &ball, &point)
            || is_of_branch(k, &certified(&w, &point, least_bits)?, &point);
        let role = if z.role == Role::RealOnAxis && !(is_continued && w.is_real()) {
            Role::Analytic
        } else {
            z.role
        };
        is_own.then(|| Rectangle { role, ..ball.into_bits(goal) })
    };
    value().unwrap_or_else(|| z.unknown())
}
