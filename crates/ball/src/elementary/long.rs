//! The real functions at thousands of digits, in balls.
//!
//! As in the kernels, steps t leave a small argument for a series. Here their product Π(1 + t) or Π(1 + it) is formed in whole
//! numbers, and applied once. A result is used only if its ball settles the rounding, so it is MPFR's.

use crate::Ball;
use crate::bound::Bound;
use crate::hypergeometric::by_rows;
use crate::rectangle::Rectangle;
use crate::rug::{Float, Integer, float::Constant};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The bits of the tables. All of them, when full, take 40 MB.
const SIZES: [u32; 5] = [8_192, 12_288, 17_408, 24_576, 36_864];

/// For the roundings of a hundred steps, and the whole part of an argument.
const GUARD: u32 = 96;

/// So many calls do without a table before one is begun, as its entries cost about as much as a hundred of them.
const PATIENCE: u32 = 32;

/// Step ℓ is a digit over 16^ℓ, for ℓ up to this. The digit is nearly always below 16.
const LEVELS: usize = 72;
const DIGITS: usize = 18;

/// The bits of the argument by which the steps are chosen.
const STEERING_BITS: u32 = 4 * LEVELS as u32 + 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Logarithm,
    Angle,
}

type Entries = Vec<OnceLock<Ball>>;
static ENTRIES: [[OnceLock<Entries>; 2]; SIZES.len()] =
    [const { [const { OnceLock::new() }; 2] }; SIZES.len()];
static CALLS: [AtomicU32; SIZES.len()] = [const { AtomicU32::new(0) }; SIZES.len()];

/// Σ tₖ with t₀ = 1 and tₖ = tₖ₋₁ w p/q, where |p| ≤ q and |w| < 1/2, so that the rest is below twice its first term.
fn series(w: &Ball, ratio: impl Fn(u64) -> (i64, u64)) -> Ball {
    let (mut terms, mut next) = (0, Bound::ONE);
    while next > Bound::power_of_two(-i64::from(w.bits())) && w.most() < Bound::ONE << -1 {
        terms += 1;
        let (p, q) = ratio(terms);
        next = next * w.most() * Bound::new(p.unsigned_abs() as f64 / q as f64, 0);
    }
    match by_rows(&w.into(), terms, w.bits(), ratio) {
        Some(sum) => sum.re.plus_radius(next << 1),
        None if terms == 1 => Ball::new(1, w.bits()).plus_radius(next << 1),
        None => Ball::indeterminate(w.bits()),
    }
}

/// atanh x for the logarithm, and atan x for the angle.
fn odd_series(kind: Kind, x: &Ball) -> Ball {
    let w = if kind == Kind::Angle { -x.square() } else { x.square() };
    series(&w, |k| (2 * k as i64 - 1, 2 * k + 1)) * x
}

impl Kind {
    /// ln(1 + t) or atan t, for an exact t from 0 to about 1. Below 1/16 a series is several times as fast as MPFR.
    pub fn at(self, t: &Ball) -> Ball {
        recwalk_precision::stop::shielded(|| match self {
            Self::Logarithm => odd_series(self, &(t / (t + 2))) << 1,
            Self::Angle if t.most() > Bound::ONE << -4 => Ball::new(t.mid.atan_ref(), t.bits()),
            Self::Angle => odd_series(self, t),
        })
    }
}

pub struct Long {
    size: usize,
    bits: u32,
    /// Before that, the logarithm and the arctangent halve their values, and the others are left to MPFR.
    pub has_table: bool,
}

impl Long {
    /// `None` if MPFR is the better way to so many `bits`.
    pub fn new(bits: u32) -> Option<Self> {
        let size = SIZES.iter().position(|&size| bits.saturating_add(GUARD) <= size)?;
        let calls = CALLS[size]
            .fetch_update(Relaxed, Relaxed, |calls| (calls < PATIENCE).then_some(calls + 1));
        Some(Self { size, bits: bits + GUARD, has_table: calls.is_err() })
    }

    /// Each takes a square root. So many balance that against the series.
    fn halvings(&self) -> i32 {
        self.bits.isqrt() as i32 / 9
    }

    fn entry(&self, kind: Kind, level: usize, digit: usize) -> &'static Ball {
        let entries = ENTRIES[self.size][kind as usize]
            .get_or_init(|| vec![OnceLock::new(); (LEVELS + 1) * DIGITS]);
        entries[level * DIGITS + digit].get_or_init(|| {
            let t = Ball::new(digit, SIZES[self.size]) >> (4 * level as i32);
            kind.at(&t)
        })
    }

    /// Steps whose entries add up to nearly the `target`, from 0 to about π/4. It gives that sum, and their product.
    fn steps(&self, kind: Kind, mut target: Float) -> (Ball, Rectangle) {
        /// The levels are this many times the root of the bits, which balances them against the series.
        const DEPTH: f64 = 0.3;
        let (mut sum, mut shift) = (Ball::new(0, self.bits), 0);
        let (mut re, mut im) = (Integer::from(1), Integer::new());
        for level in 1..=LEVELS.min((DEPTH * f64::from(self.bits).sqrt()) as usize) {
            let limit =
                if kind == Kind::Angle { target.to_f64().tan() } else { target.to_f64().exp_m1() };
            let digit = ((limit * 16f64.powi(level as i32)) as usize).min(DIGITS - 1);
            if digit == 0 {
                continue;
            }
            let entry = self.entry(kind, level, digit);
            target -= &*entry.mid;
            sum += entry.with_bits(self.bits);
            let (place, digit) = (4 * level as u32, digit as u32);
            (re, im) = match kind {
                Kind::Logarithm => (Integer::from(&re << place) + &re * digit, im),
                Kind::Angle => {
                    (Integer::from(&re << place) - &im * digit, (im << place) + &re * digit)
                }
            };
            shift += place as i32;
        }
        (sum, Rectangle::from_parts(Ball::new(re, self.bits), Ball::new(im, self.bits)) >> shift)
    }

    /// k and r, with x = k·`period` + r.
    fn reduced(&self, x: &Float, period: Ball) -> (i32, Ball) {
        let k = (x.to_f64() / period.mid.to_f64()).floor() as i32;
        (k, Ball::new(x, self.bits) - period * k)
    }

    /// For |x| < 2²⁸, as are the sines.
    pub fn exp(&self, x: &Float) -> Ball {
        let (k, r) = self.reduced(x, Ball::new(Constant::Log2, self.bits));
        let (sum, product) = self.steps(Kind::Logarithm, Float::with_val(STEERING_BITS, &*r.mid));
        (series(&(r - sum), |k| (1, k)) * product.re) << k
    }

    /// ln(m/P) = 2 atanh((m − P)/(m + P)).
    pub fn ln(&self, x: &Float, rough_ln: fn(&Float, u32) -> Float) -> Option<Ball> {
        let k = x.get_exp()? - 1;
        let m = Ball::new(x, self.bits) >> k;
        if !self.has_table {
            let root = (0..self.halvings()).fold(m, |m, _| m.sqrt());
            let half = odd_series(Kind::Logarithm, &((&root - 1) / (root + 1)));
            return Some(
                Ball::new(Constant::Log2, self.bits) * k + (half << (self.halvings() + 1)),
            );
        }
        let (sum, product) = self.steps(
            Kind::Logarithm,
            rough_ln(&Float::with_val(STEERING_BITS, &*m.mid), STEERING_BITS),
        );
        let rest = odd_series(Kind::Logarithm, &((&m - &product.re) / (m + product.re)));
        Some(Ball::new(Constant::Log2, self.bits) * k + sum + (rest << 1))
    }

    /// The sine and the cosine. The square of P over its norm turns by twice the sum of the steps.
    pub fn sines(&self, x: &Float) -> [Ball; 2] {
        let (k, r) = self.reduced(x, Ball::pi(self.bits) >> 1);
        let (sum, product) =
            self.steps(Kind::Angle, Float::with_val(STEERING_BITS, &*r.mid) >> 1u32);
        let rest = r - (sum << 1);
        let w = -rest.square();
        let turn = Rectangle::from_parts(
            series(&w, |k| (1, 2 * k * (2 * k - 1))),
            series(&w, |k| (1, 2 * k * (2 * k + 1))) * rest,
        );
        let (re, im) = (product.re.square(), product.im.square());
        let square = Rectangle::from_parts(&re - &im, (product.re * product.im) << 1);
        let point = (0..k.rem_euclid(4))
            .fold(square * turn * (re + im).recip(), |point, _| point.times_i());
        [point.im, point.re]
    }

    /// atan(|y|/|x|) for |y| ≤ |x|.
    pub fn atan(&self, y: &Float, x: &Float, rough_atan: fn(&Float, &Float, u32) -> Float) -> Ball {
        let [x, y] = [x, y].map(|part| Ball::new(part, self.bits).abs());
        if !self.has_table {
            // cot θ/2 = cot θ + √(1 + cot² θ).
            let cotangent = (0..self.halvings()).fold(x / y, |c, _| (c.square() + 1).sqrt() + c);
            return odd_series(Kind::Angle, &cotangent.recip()) << self.halvings();
        }
        let [near_x, near_y] = [&x, &y].map(|part| Float::with_val(STEERING_BITS, &*part.mid));
        let (sum, product) = self.steps(Kind::Angle, rough_atan(&near_y, &near_x, STEERING_BITS));
        let turned = Rectangle::from_parts(x, y) * product.conj();
        sum + odd_series(Kind::Angle, &(turned.im / turned.re))
    }
}

/// The float of so many `bits` that is nearest to every point of the ball.
pub fn settled(ball: &Ball, bits: u32) -> Option<Float> {
    let [low, high] = [ball.lower(), ball.upper()].map(|end| Float::with_val(bits, end));
    (low == high && low.is_normal()).then_some(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn balls_hold_the_values_of_mpfr_and_settle_them() {
        for (size, bits, has_table) in [(0, 5_300, true), (2, 17_000, true), (1, 9_000, false)] {
            let long = Long { size, bits: bits + GUARD, has_table };
            for k in [1, 2, 3, 5, 8, 13, 90, 1_000_003] {
                let x = Float::with_val(bits, k + 1).ln() * Float::with_val(bits, k).sqrt() / 3u32;
                let (y, [sin, cos]) = (Float::with_val(bits, &x + 1u32), long.sines(&x));
                let wide = || Float::with_val(bits + 400, &x);
                let rough_atan = |y: &Float, x: &Float, bits| Float::with_val(bits, y.atan2_ref(x));
                for (ball, truth) in [
                    (long.exp(&x), wide().exp()),
                    (long.ln(&x, |x, _| x.clone().ln()).unwrap(), wide().ln()),
                    (sin, wide().sin()),
                    (cos, wide().cos()),
                    (long.atan(&x, &y, rough_atan), wide().atan2(&y)),
                ] {
                    assert!(ball.contains(&truth), "{k} at {bits} bits");
                    assert_eq!(settled(&ball, bits), Some(Float::with_val(bits, truth)));
                }
            }
        }
    }
}
