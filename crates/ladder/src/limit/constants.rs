//! The integrals (4.9), (4.30) and (1.12) by the trapezoid rule in u = √y.
//!
//! With E = u F(u²) = u erf u + exp(−u²)/√π each integrand is, up to an odd part that the
//! Euler-Maclaurin formula accounts for, an even function that is analytic in a wide strip.

use super::free_correction::FreeCorrection;
use crate::error::check_range;
use crate::meter::Meter;
use crate::rug::{Float, ops::Pow};
use crate::{Error, Estimate, Progress, Result};
use rayon::prelude::*;
use recwalk_precision::{Magnitude, Scalar, Value, bits_for, sqrt_pi};
use recwalk_special::ErfcxGrid;
use std::f64::consts::{LN_2, LOG2_E};
use std::num::NonZeroU16;

/// The most digits of a constant that can be asked for.
pub const MAX_CONSTANT_DIGITS: u32 = 21_000;

/// Covers the powers of u in the integrands, the number of nodes and their rounding.
const GUARD: u32 = 96;

/// Nodes that share their precision and one expansion of erfcx.
const BLOCK: u32 = 65;

/// The limits for a bridge, with r = ℓ_max/n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BridgeConstants {
    /// The probability that the last age is the longest.
    pub prob_last_longest: Estimate,
    /// ⟨r⟩.
    pub mean: Estimate,
    /// ⟨r²⟩.
    pub second_moment: Estimate,
}

/// The limit constants of the bridge and of the free walk, summed on one grid.
///
/// Errors are estimates. Halving the step at least squares the error of the trapezoid rule on
/// these integrands, so the estimate is the squared gap to the sum over every other node, times 2⁴⁰.
///
/// # Cost
/// For D digits, about D^1.5/4 nodes at up to D digits each; memory is O(D²) bits.
#[derive(Clone, Copy)]
#[must_use]
pub struct ConstantSums<'a> {
    digits: u32,
    per_unit: Option<NonZeroU16>,
    progress: Progress<'a>,
}

impl<'a> ConstantSums<'a> {
    /// Aims for `digits` significant digits.
    pub fn new(digits: u32) -> Self {
        Self { digits, per_unit: None, progress: &|_| {} }
    }

    /// Fixes the step at 1/`per_unit`, to repeat a computation on other nodes.
    pub fn nodes_per_unit(self, per_unit: NonZeroU16) -> Self {
        Self { per_unit: Some(per_unit), ..self }
    }

    /// Reports progress.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress, ..self }
    }

    /// The constants of the bridge, and Q(∞) of the free walk.
    ///
    /// # Errors
    /// If the digits are 0 or above [`MAX_CONSTANT_DIGITS`], or a fixed step is too coarse for them.
    pub fn compute(self) -> Result<(BridgeConstants, Estimate)> {
        check_range("digits", self.digits, 1..=MAX_CONSTANT_DIGITS)?;
        let goal = bits_for(self.digits) + 8;
        let mut per_unit = self.per_unit.map_or(nodes_per_unit(self.digits), NonZeroU16::get);
        let attempts = if self.per_unit.is_some() { 1 } else { 4 };
        for _ in 0..attempts {
            let [prob_last_longest, mean, second_moment, free] =
                Grid::new(per_unit, goal).integrals(self.progress);
            if [&prob_last_longest, &mean, &second_moment, &free]
                .iter()
                .all(|x| x.has_digits(self.digits))
            {
                return Ok((BridgeConstants { prob_last_longest, mean, second_moment }, free));
            }
            per_unit = per_unit.saturating_add(per_unit / 8 + 2);
        }
        Err(Error::Inaccurate(format!("the step is too coarse for {} digits", self.digits)))
    }
}

/// The nodes on a unit length that should give `digits`. It decides only the cost.
fn nodes_per_unit(digits: u32) -> u16 {
    // The error estimate spends 12 digits, and the fit below is low for few digits.
    let digits = f64::from(digits) + 40.0;
    // A strip of half-width d gains 2πd/ln 10 digits for each node. The integrands grow like
    // exp(exp(2d²)), so the best d² grows like ln(digits), until poles stop it. The numbers are fitted.
    let digits_per_node = (6.2 * (digits / 12.0).ln() - 4.0).sqrt().min(6.4);
    (digits / digits_per_node) as u16
}

/// One value for each of the four integrals: Q of the bridge, ⟨r⟩, ⟨r²⟩ and Q of the free walk.
type Integrands = Vec<Float>;

struct Grid {
    per_unit: u32,
    goal: u32,
    bits: u32,
    erfcx: ErfcxGrid,
    inverse_sqrt_pi: Float,
    free: FreeCorrection,
}

impl Grid {
    fn new(per_unit: u16, goal: u32) -> Self {
        let bits = goal + GUARD;
        Self {
            per_unit: per_unit.into(),
            goal,
            bits,
            erfcx: ErfcxGrid::new(NonZeroU16::new(per_unit).unwrap_or(NonZeroU16::MIN)),
            inverse_sqrt_pi: sqrt_pi(bits).recip(),
            free: FreeCorrection::new(bits),
        }
    }

    fn integrals(&self, progress: Progress) -> [Estimate; 4] {
        // Every integrand is at most a few times u³ exp(−u²).
        let nodes =
            (f64::from(self.per_unit) * (f64::from(self.goal + 48) * LN_2).sqrt()) as u32 + 1;
        let starts: Vec<u32> = (0..nodes).step_by(BLOCK as usize).collect();
        let work = |start: u32| {
            u64::from(self.bits_at(start)).pow(2) / u64::from(4 + start / self.per_unit)
        };
        let meter = Meter::new(starts.iter().map(|&start| work(start)).sum(), progress);
        let (blocks, (free_corrections, free_error)) = rayon::join(
            || {
                let block = |&start: &u32| {
                    let sums = self.block(start);
                    meter.advance(work(start));
                    sums
                };
                starts.par_iter().with_max_len(1).map(block).collect::<Vec<_>>()
            },
            || self.free.corrections(self.per_unit, self.goal),
        );
        let mut sums = self.zeros();
        blocks.iter().for_each(|block| sums.accumulate(block));

        let even = sums[0].clone();
        let mut all = even.clone();
        all.accumulate(&sums[1]);
        let [fine, coarse] = [(all, 1u32), (even, 2)].map(|(sum, stride)| {
            let h = Float::with_val(self.bits, stride) / self.per_unit;
            let mut integrals = sum.scaled(&h);
            // The odd parts 4u and 16u³/3 leave −ζ(−1) h² and −ζ(−3) h⁴ times their coefficients.
            integrals[1] += h.clone().square() / 3u32;
            integrals[2] -= h.pow(4u32) * 2u32 / 45u32;
            integrals[3] += &free_corrections[stride as usize - 1];
            integrals
        });
        let gap = Magnitude::between(&fine, &coarse);
        let error = ((gap * gap) << 40) + free_error + (Magnitude::ONE >> self.goal);
        [0, 1, 2, 3].map(|k| {
            Estimate::new(fine[k].clone(), error.to_float()).with_evaluations(nodes.into())
        })
    }

    /// A sum over the even nodes and one over the odd ones.
    fn zeros(&self) -> Vec<Integrands> {
        vec![vec![Float::new(self.bits); 4]; 2]
    }

    /// A node weighs exp(−u²), and needs that many fewer bits.
    fn bits_at(&self, node: u32) -> u32 {
        let u = f64::from(node) / f64::from(self.per_unit);
        self.bits.saturating_sub((u * u * LOG2_E) as u32).max(64)
    }

    fn block(&self, start: u32) -> Vec<Integrands> {
        let bits = self.bits_at(start);
        let gaussian =
            |k: u64| (-Float::with_val(bits + 32, k) / self.per_unit.pow(2)).exp().with_bits(bits);
        // exp(−u²) at the next node is this one's times `ratio`, and the ratios are geometric.
        let (mut weight, mut ratio) =
            (gaussian(u64::from(start).pow(2)), gaussian(2 * u64::from(start) + 1));
        let ratio_step = gaussian(2);
        let mut sums = self.zeros();
        for (node, erfcx) in (start..).zip(self.erfcx.values(start..start + BLOCK, bits)) {
            let mut terms = self.integrands(node, &weight, &erfcx);
            if node == 0 {
                terms = terms.scaled(&Float::with_val(2, 0.5));
            }
            sums[node as usize % 2].accumulate(&terms);
            weight *= &ratio;
            ratio *= &ratio_step;
        }
        sums
    }

    /// The integrands at u = `node`/N, given g = exp(−u²) and y = erfcx u.
    ///
    /// With w(x) = 1/√π − x erfcx x we have E = u + g w(u), and with the divided difference D of
    /// erfcx from u to E, (4.27) becomes 1/2 − I = g [w(u) + 2u (erfcx E + u D)] / (2(u + E)).
    fn integrands(&self, node: u32, g: &Float, y: &Float) -> Integrands {
        let bits = y.prec();
        let times_u = |x: Float| x * node / self.per_unit;
        let c = Float::with_val(bits, &self.inverse_sqrt_pi);
        let u = times_u(Float::with_val(bits, 1));
        let w = &c - times_u(y.clone());
        let d = g.times(&w, bits);
        let e = u.clone() + &d;
        let slope = self.erfcx.slope(node, y, &(c.clone() << 1u32), &d);
        let erfcx_e = d * &slope + y;

        let last_longest = (&c - e.times(&erfcx_e, bits)) * g * 4u32;
        let mean =
            times_u((w + times_u(erfcx_e + times_u(slope)) * 2u32) * g / (u.clone() + &e)) * 4u32;
        let second_moment = times_u(times_u(mean.clone())) * 4u32 / 3u32;
        let free = times_u((c / e - self.free.pole_at(times_u(u))) * g) * 2u32;
        vec![last_longest, mean, second_moment, free]
    }
}
