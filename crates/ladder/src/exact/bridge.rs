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
use crate::fixed_row::FixedRow;
use crate::renewal::{Capped, Row, geometric};
use std::ops::Range;

pub struct Bridge {
    pub model: Model,
    /// Whether `last_is_cap` is wanted.
    pub with_last_age: bool,
    /// f(N) for exponential jumps, and 2f(N + 1) on the lattice.
    pub base: FixedRow,
    /// C(2N, N)/4ᴺ.
    pub central: FixedRow,
    /// R with no cap, 1 − f/2.
    pub uncapped: FixedRow,
}

impl Bridge {
    /// `powers` is a range of powers of the variable, and starts no lower than the cap allows.
    pub fn capped(&self, cap: usize, powers: Range<usize>) -> Capped<FixedRow> {
        let degree = cap.div_ceil(self.model.stride());
        let end = powers.end;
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
    fn delay(&self, degree: usize, end: usize) -> FixedRow {
        let length = degree.min(end.saturating_sub(degree));
        let products = self
            .central
            .window(degree..degree + 1)
            .product(&self.central.window(0..length), 0..length);
        products.weighted(4 * degree as u64 * degree as u64, |j| {
            ((degree - j) as u64, (degree + j) as u64 * (degree + j + 1) as u64)
        })
    }

    /// Horner's rule in −E, whose k-th power starts `k · degree` powers up.
    fn by_delays(&self, cap: usize, delay: &FixedRow, powers: Range<usize>) -> Capped<FixedRow> {
        let degree = cap.div_ceil(self.model.stride());
        let higher = (1..).map(|k| 0..powers.end.saturating_sub(k * degree));
        let levels: Vec<_> = [powers.clone()]
            .into_iter()
            .chain(higher)
            .take_while(|level| !level.is_empty())
            .collect();
        let mut weights = self.binomial_weights(cap, &levels);

        let minus_delay = delay.clone().negated();
        let mut sum = weights.pop().expect("the range is not empty");
        for (weight, level) in weights.into_iter().zip(&levels).rev() {
            let first = level.start.max(degree);
            let delayed =
                sum.map(|row| minus_delay.product(&row, first - degree..level.end - degree));
            sum = weight.sum(&delayed, first - level.start);
        }
        sum
    }

    /// The factor of (−E)ᵏ for the N in `levels[k]`: base(N) C(N − a, k), at a = ℓ and summed over
    /// a ≤ ℓ. The sum is C(N − a₀, k + 1) − C(N − ℓ, k + 1), where a₀ is one below the first age.
    fn binomial_weights(&self, cap: usize, levels: &[Range<usize>]) -> Vec<Capped<FixedRow>> {
        let stride = self.model.stride();
        let before_first_age = 1 - stride as i64;
        let start = |level: &Range<usize>| {
            let all = Binomials::new(&self.base, level, stride, before_first_age);
            (
                all.raised(level.len()),
                Binomials::new(&self.base, level, stride, cap as i64).past_age(),
            )
        };
        let mut weights = Vec::new();
        let (mut all, mut from_cap) = start(&levels[0]);
        for (k, level) in levels.iter().enumerate() {
            if k == 1 {
                // The first level may start above 0, and the others may not.
                (all, from_cap) = start(level);
                from_cap = from_cap.raised(level.len());
            }
            if k > 0 {
                all = all.raised(level.len());
            }
            let last_is_cap =
                from_cap.row.window(0..if self.with_last_age { level.len() } else { 0 });
            from_cap = from_cap.raised(level.len());
            let at_most = from_cap.row.clone().negated().sum(&all.row, 0);
            weights.push(Capped { at_most, last_is_cap });
        }
        weights
    }

    /// For small ℓ: Yₐ = zᵃ Σⱼ f(a + j) Wʲ obeys Yₐ₊₁ = (Yₐ − f(a) zᵃ)/(1 − E), from Y₀ = h.
    fn by_last_age(&self, cap: usize, delay: &FixedRow, powers: Range<usize>) -> Capped<FixedRow> {
        let one = self.central.window(0..1);
        let nothing = self.base.window(0..0);
        let ratio = geometric(&nothing.clone().sum(delay, cap), one, powers.end);
        let mut y = self.base.window(0..cap + 1);
        let mut at_most = nothing;
        for age in 0..cap {
            y = y
                .sum(&self.base.window(age..age + 1).negated(), age)
                .product(&ratio, 0..powers.end);
            at_most = at_most.sum(&y.window(powers.clone()), 0);
        }
        Capped { at_most, last_is_cap: y.window(powers) }
    }
}

/// base(N) C(n − `age`, `k`) for N from `first` on, where n = N · `stride` is the number of steps.
struct Binomials {
    row: FixedRow,
    first: usize,
    stride: usize,
    age: i64,
    k: u64,
}

impl Binomials {
    fn new(base: &FixedRow, powers: &Range<usize>, stride: usize, age: i64) -> Self {
        Self { row: base.window(powers.clone()), first: powers.start, stride, age, k: 0 }
    }

    /// n − `age`, for each entry.
    fn top(&self) -> impl Fn(usize) -> i64 + use<> {
        let Self { first, stride, age, .. } = *self;
        move |j| ((first + j) * stride) as i64 - age
    }

    /// With 0 where the age does not fit in the path.
    fn past_age(self) -> Self {
        let top = self.top();
        Self { row: self.row.weighted(1, |j| (u64::from(top(j) >= 0), 1)), ..self }
    }

    /// The first `length` entries for k + 1, by C(t, k + 1) = C(t, k) (t − k)/(k + 1).
    fn raised(self, length: usize) -> Self {
        let (top, k) = (self.top(), self.k);
        let ratio = |j| ((top(j) - k as i64).max(0) as u64, k + 1);
        Self { row: self.row.truncated(length).weighted(k + 1, ratio), k: k + 1, ..self }
    }
}
