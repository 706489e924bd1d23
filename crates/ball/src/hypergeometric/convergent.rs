//! The whole sum of a series that has more lower parameters than upper ones.
//!
//! Once every Re b + n is positive, the ratio of two terms stays below a ρ that can be read off at n. If
//! ρ < 1, the terms from n on add up to at most |tₙ|/(1 − ρ). See Johansson, *Computing hypergeometric
//! functions rigorously* (arXiv:1606.06977), section 4.1.

use super::Terms;
use super::sizes::{MAX_TERMS, Parameter, Sizes};
use crate::bound::Bound;
use crate::rectangle::Rectangle;

/// Where a series is cut off.
struct Cut {
    count: u64,
    /// At least the first term left out.
    term: Bound,
    /// At least 1/(1 − ρ).
    series: Bound,
}

/// ρ. Each upper parameter is paired with a lower one, for (|a| + k)/(Re b + k) is monotone in k.
fn later_ratios(sizes: &Sizes) -> Bound {
    let n = sizes.count as f64;
    let least = |b: &Parameter| (b.re - b.rad + n).max(0.0);
    let paired_with = |lower: &mut dyn Iterator<Item = &Parameter>| {
        let paired =
            sizes.upper.iter().zip(&mut *lower).map(|(a, b)| ((a.most() + n) / least(b)).max(1.0));
        paired.product::<f64>() / lower.map(least).product::<f64>()
    };
    let better =
        paired_with(&mut sizes.lower.iter()).min(paired_with(&mut sizes.lower.iter().rev()));
    sizes.z * Bound::new(better * 1.001, 0)
}

impl Terms<'_> {
    fn cut(&self, goal: u32) -> Option<Cut> {
        /// The geometric series may be up to 2^this times its first term, before more terms are taken.
        const SPARE: i64 = 3;
        let mut sizes = Sizes::new(self.upper, self.lower, self.z);
        while sizes.count < MAX_TERMS && sizes.term.is_finite() {
            sizes.advance();
            let (count, term) = (sizes.count, sizes.term);
            let tolerance = sizes.peak.times_power_of_two(-i64::from(goal));
            if term.is_zero() {
                return Some(Cut { count, term, series: Bound::ONE });
            } else if term.times_power_of_two(SPARE) <= tolerance {
                let series = Bound::ONE / Bound::ONE.less(later_ratios(&sizes));
                if term * series <= tolerance {
                    return Some(Cut { count, term, series });
                }
            }
        }
        None
    }

    /// Σ tₖ, to about 2^−`goal` of the largest term. It is indeterminate at a pole.
    pub fn sum(&self, goal: u32) -> Rectangle {
        match self.cut(goal) {
            Some(Cut { count, term, series }) => self.first_and_rest(count, goal, term * series),
            None => Rectangle::indeterminate(goal),
        }
    }

    /// Σ tₖ and Σ tₖ hₖ, with the hₖ of [`first_with_harmonic`](Self::first_with_harmonic).
    pub fn sum_with_harmonic(&self, goal: u32) -> [Rectangle; 2] {
        /// For the size of hₖ.
        const MORE_BITS: u32 = 8;
        let Some(Cut { count, term, series }) = self.cut(goal + MORE_BITS) else {
            return [goal; 2].map(Rectangle::indeterminate);
        };
        // hₙ₊ⱼ ≤ 2(1 + ln n) + 2j, and Σ ρʲ (h + 2j) ≤ (h + 2)/(1 − ρ)².
        let weight = Bound::of_whole(2 * u64::from(count.ilog2()) + 6) * series;
        let [plain, harmonic] = self.first_with_harmonic(count, goal);
        [(plain, term * series), (harmonic, term * series * weight)].map(|(mut sum, rest)| {
            sum.rad = sum.rad + rest;
            self.is_real_if_so(sum.into_rectangle(), rest)
        })
    }
}
