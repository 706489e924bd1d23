//! The sums (4.2), (4.11), (4.22) and (4.42) over the number of records and the last age.
//!
//! Let h be the part of f = 1 − √(1 − z) up to zˡ. For exponential jumps the sum over m is
//!
//! ```text
//! Σₘ hᵐ⁻¹ q(m, a) = Σⱼ f(a + j) Wʲ,      W = 2h − h² = z (1 − E),
//! ```
//!
//! and E has only the powers zˡ to z²ˡ⁻¹. So Σₐ zᵃ Σₘ = Σ_N f(N) zᴺ Σₐ (1 − E)ᴺ⁻ᵃ, and by the
//! binomial theorem only n/ℓ powers of E matter.
//!
//! On the lattice the variable is x = z², h stops at x^⌈ℓ/2⌉, and with R = 1/(1 + h²/x) the same
//! sum is R Σ_N 2f(N + 1) xᴺ Σₐ (1 − RE)²ᴺ⁻ᵃ, where a starts from 0.

use super::model::Model;
use crate::ball::Ball;
use crate::renewal::{Capped, Row, geometric};
use std::ops::Range;

pub struct Bridge {
    pub model: Model,
    /// Whether `last_is_cap` is wanted.
    pub with_last_age: bool,
    /// f(N) for exponential jumps, and 2f(N + 1) on the lattice.
    pub base: Ball,
    /// C(2N, N)/4ᴺ.
    pub central: Ball,
    /// R with no cap, 1 − f/2.
    pub uncapped: Ball,
}

impl Bridge {
    /// `powers` is a range of powers of the variable, and starts no lower than the cap allows.
    pub fn capped(&self, cap: usize, powers: Range<usize>) -> Capped<Ball> {
        let (degree, end) = (cap.div_ceil(self.model.stride()), powers.end);
        let delay = self.delay(degree, end);
        if self.model == Model::ExponentialBridge {
            return if cap * cap < end {
                self.by_last_age(cap, &delay, powers)
            } else {
                self.by_delays(cap, &delay, powers)
            };
        }
        // 1 + h²/x = 2h/x + E.
        let denominator = self.base.window(0..degree).sum(&delay, degree);
        let r = geometric(&denominator.negated(), self.uncapped.window(0..degree), end);
        self.by_delays(cap, &delay.product(&r, 0..end.saturating_sub(degree)), 0..end)
            .map(|sum| sum.product(&r, powers.clone()))
    }

    /// E/zˡ below z^`end`. With uⱼ = C(2j, j)/4ʲ its coefficients are u_ℓ uⱼ (ℓ − j)/((ℓ + j)(ℓ + j + 1)).
    fn delay(&self, degree: usize, end: usize) -> Ball {
        let length = degree.min(end.saturating_sub(degree));
        let products = self
            .central
            .window(degree..degree + 1)
            .product(&self.central.window(0..length), 0..length);
        products.weighted(4 * degree as u64 * degree as u64, |j| {
            ((degree - j) as u64, (degree + j) as u64 * (degree + j + 1) as u64)
        })
    }

    /// Horner's rule in −E. The sum over a ≤ ℓ of C(N − a, k) is a difference of two C(·, k + 1).
    fn by_delays(&self, cap: usize, delay: &Ball, powers: Range<usize>) -> Capped<Ball> {
        let stride = self.model.stride();
        let (degree, before_first_age) = (cap.div_ceil(stride), 1 - stride as i64);
        let level = |k: usize| {
            if k == 0 { powers.clone() } else { 0..powers.end.saturating_sub(k * degree) }
        };
        // From base(N) C(N − a, k) to the same with k + 1, for the N in `range`.
        let next = |row: Ball, range: &Range<usize>, age: i64, k: usize| {
            row.weighted(k as u64 + 1, |j| {
                ((((range.start + j) * stride) as i64 - age - k as i64).max(0) as u64, k as u64 + 1)
            })
        };
        let start = |range: Range<usize>| {
            let all = self.base.window(range.clone());
            let from_cap =
                all.clone().weighted(1, |j| (u64::from((range.start + j) * stride >= cap), 1));
            (next(all, &range, before_first_age, 0), from_cap)
        };

        let mut weights = Vec::new();
        let (mut all, mut from_cap) = start(level(0));
        for (k, range) in (0..).map(level).take_while(|range| !range.is_empty()).enumerate() {
            if k == 1 {
                // The first level may start above 0, and the others may not.
                (all, from_cap) = start(range.clone());
                from_cap = next(from_cap, &range, cap as i64, 0);
            }
            if k > 0 {
                all = next(all.truncated(range.len()), &range, before_first_age, k);
            }
            let last_is_cap = from_cap.window(0..if self.with_last_age { range.len() } else { 0 });
            from_cap = next(from_cap.truncated(range.len()), &range, cap as i64, k);
            weights.push(Capped { at_most: from_cap.clone().negated().sum(&all, 0), last_is_cap });
        }

        let minus_delay = delay.clone().negated();
        let horner = |(_, inner): (usize, Capped<Ball>), (k, outer): (usize, Capped<Ball>)| {
            let Range { start, end } = level(k);
            let first = start.max(degree);
            let add = |outer: Ball, inner| {
                outer.sum(&minus_delay.product(inner, first - degree..end - degree), first - start)
            };
            (
                k,
                Capped {
                    at_most: add(outer.at_most, &inner.at_most),
                    last_is_cap: add(outer.last_is_cap, &inner.last_is_cap),
                },
            )
        };
        weights.into_iter().enumerate().rev().reduce(horner).expect("the range is not empty").1
    }

    /// For small ℓ: Yₐ = zᵃ Σⱼ f(a + j) Wʲ obeys Yₐ₊₁ = (Yₐ − f(a) zᵃ)/(1 − E), from Y₀ = h.
    fn by_last_age(&self, cap: usize, delay: &Ball, powers: Range<usize>) -> Capped<Ball> {
        let (one, nothing) = (self.central.window(0..1), self.base.window(0..0));
        let ratio = geometric(&nothing.clone().sum(delay, cap), one, powers.end);
        let (mut y, mut at_most) = (self.base.window(0..cap + 1), nothing);
        for age in 0..cap {
            y = y
                .sum(&self.base.window(age..age + 1).negated(), age)
                .product(&ratio, 0..powers.end);
            at_most = at_most.sum(&y.window(powers.clone()), 0);
        }
        Capped { at_most, last_is_cap: y.window(powers) }
    }
}
