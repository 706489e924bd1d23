//! The Taylor series of Legendre's Pₙ about a double that is nearly a root, in balls.
//!
//! At a point of one word the three-term recurrence needs no long product, and Legendre's equation gives the
//! further coefficients. On (−1, 1) the one of degree j is at most (n(n + 1)/2)ʲ/j!², as it is at 1.

use crate::Ball;
use crate::rug::Integer;
use std::f64::consts::PI;

pub struct Expansion {
    centre: Ball,
    /// Each coefficient, with the bits by which its term lies below that of degree 1.
    terms: Vec<(Ball, u32)>,
    /// No step is longer than 2^−this.
    reach: u32,
    /// At least what the terms leave out of Pₙ′ within the reach, and so also of Pₙ.
    rest: Ball,
    /// The bits that each step of Newton's method falls short of doubling.
    curvature: u32,
    bits: u32,
}

/// The k-th root in doubles: Tricomi's approximation, then Newton's method.
fn rough_root(n: u32, k: u32) -> f64 {
    /// Each step doubles the digits, and the start has at least two.
    const MOST_STEPS: u32 = 8;
    let order = f64::from(n);
    let mut x =
        (PI * (f64::from(k) + 0.75) / (order + 0.5)).cos() * (1.0 - 0.125 / (order * order));
    for _ in 0..MOST_STEPS {
        let (p, below) = (1..n).map(f64::from).fold((x, 1.0), |(p, below), j| {
            (((2.0 * j + 1.0) * x * p - j * below) * (j + 1.0).recip(), p)
        });
        let step = p * (1.0 - x * x) / (order * (below - x * p));
        x -= step;
        if step.abs() < 1e-15 {
            break;
        }
    }
    x
}

/// Pₙ₋₁ and Pₙ at `x`/2^`places`, in fixed point.
///
/// If each step is off by at most one unit, the result is by (n + 1)(n + 2)/4: Johansson and Mezzarobba,
/// arXiv:1802.03948, proposition 5. The steps run on k! Pₖ, which needs no division, over a power of 2 that is at most k!.
fn by_recurrence(n: u32, x: u64, places: u32, bits: u32) -> [Ball; 2] {
    let (mut below, mut p) = (Integer::from(1) << bits, Integer::from(x) << (bits - places));
    // A little under k! over that power, the power's exponent, and what the last step has added to it.
    let (mut excess, mut twos, mut last) = (1.0f64, 0, 0);
    for k in 1..u64::from(n) {
        excess *= (k + 1) as f64 * (1.0 - 1e-12);
        let shift = (excess as u64).ilog2();
        below *= (k * k) << (places - last);
        below -= &p * ((2 * k + 1) * x);
        below >>= places + shift;
        (below, p) = (p, -below);
        (excess, twos, last) = (excess / f64::from(1 << shift), twos + shift, shift);
    }
    let over_factorial = Ball::new(Integer::from(Integer::factorial(n)), bits + 8).recip();
    let error = Ball::new(u64::from(n + 1) * u64::from(n + 2), 64) >> (bits as i32 + 2);
    let unscaled = |value, twos: u32| {
        (Ball::new(value, bits).times(&over_factorial, bits) << (twos as i32 - bits as i32))
            .widened(&error)
    };
    [unscaled(below * n, twos - last), unscaled(p, twos)]
}

impl Expansion {
    /// About the `k`-th root from the top, for values to `bits` bits.
    pub fn new(n: u32, k: u32, bits: u32) -> Self {
        // The factors of the recurrence must fit in a word.
        let places = (61 - n.ilog2()).min(52);
        let x = (rough_root(n, k) * (1u64 << places) as f64).round() as u64;
        let (order, reach) = (u64::from(n) * u64::from(n + 1), places.min(49) - 1);
        let [below, value] = by_recurrence(n, x, places, bits);
        let centre = Ball::new(x, bits) >> places as i32;
        let over_gap = (1 - centre.square()).recip();
        let slope = (below - &value * &centre) * n * &over_gap;

        let mut terms = vec![(value, 0), (slope, 0)];
        // The bound on term j of Pₙ′, over j, is `scale`·2^−`fall`.
        let (mut scale, mut fall) = (order as f64 / 2.0, 0.0);
        for j in 2.. {
            fall += f64::from(reach) - (order as f64 / (2 * j * j) as f64).log2();
            if fall > f64::from(bits) || j > u64::from(n) {
                // The later terms fall by more than half, and the margin covers the logarithms.
                scale *= if j > u64::from(n) { 0.0 } else { 4.0 * j as f64 };
                break;
            }
            let own = bits_for_term(bits, fall as u32);
            let [(before, _), (last, _)] = [&terms[j as usize - 2], &terms[j as usize - 1]];
            let sum = last.times(2 * (j - 1) * (j - 1), own).times(&centre, own)
                - before.times(order - (j - 1) * (j - 2), own);
            terms.push((sum.times(&over_gap, own) / (j * (j - 1)), fall as u32));
        }
        let rest = Ball::new(scale, 53) >> fall as i32;
        Self { centre, terms, reach, rest, curvature: 2 * n.ilog2() + 2, bits }
    }

    /// Pₙ and Pₙ′ a `step` from the centre, from the terms that matter to `bits` bits.
    fn at(&self, step: &Ball, bits: u32) -> [Ball; 2] {
        let mut terms = self.terms.iter().rev().skip_while(|(_, fall)| *fall > bits);
        let (mut value, mut slope) =
            (terms.next().expect("two terms have no fall").0.clone(), Ball::new(0, 2));
        for (coefficient, fall) in terms {
            let own = bits_for_term(bits, *fall);
            slope = slope.times(step, own) + value.with_bits(own);
            value = value.times(step, own) + coefficient.with_bits(own);
        }
        [value, slope]
    }

    /// An exact point that has half the bits of the root, and Pₙ and Pₙ′ there.
    pub fn near_root(&self) -> (Ball, [Ball; 2]) {
        let is_beyond_start = |bits: &u32| *bits > self.reach.max(self.curvature + 8);
        let halved = |bits: &u32| Some((bits + self.curvature) / 2 + 1);
        let goals: Vec<_> = std::iter::successors(Some(self.bits / 2), halved)
            .take_while(is_beyond_start)
            .collect();
        let step = goals.iter().rev().fold(Ball::new(0, 2), |step, &bits| {
            let [value, slope] = self.at(&step, bits);
            (step - value / slope).with_bits(bits).centre()
        });
        let x = &self.centre + &step;
        let is_covered =
            (step.clone() << self.reach as i32).abs().upper() < 1 && x.abs().upper() < 1;
        let rest = if is_covered { self.rest.clone() } else { Ball::indeterminate(2) };
        (x, self.at(&step, self.bits).map(|part| part.widened(&rest)))
    }
}

/// The bits of a term that lies so far below the first, in whole words.
fn bits_for_term(bits: u32, fall: u32) -> u32 {
    (bits.saturating_sub(fall) + 8).next_multiple_of(64).min(bits)
}
