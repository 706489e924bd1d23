//! Gauss rules on ever longer panels, for an integrand with a known bound.
//!
//! A singular end a of ∫ f dx moves to infinity under x = a + e⁻ᵘ. Powers and logarithms of x − a are then analytic
//! on a half-plane of u, so a panel may be about as long as it is far out, and O(log digits) panels are enough.

use super::envelope::{Envelope, middle_and_half};
use super::gauss::{degrees, node_bits};
use crate::nodes::enclosed;
use crate::rug::Complex;
use crate::settings::Settings;
use crate::{Ball, ComplexBall, Error, Estimate};
use rayon::prelude::*;
use recwalk_precision::{Magnitude, bits_for, work::Work};

/// Each node gains about this many bits, on panels that grow about 2.6 times. Larger rules cost more than they save.
const BITS_PER_NODE: u32 = 4;

/// The tolerance is shared among at most 2 to this many panels.
const PANEL_BITS: u32 = 6;

/// For the rounding of a sample and of the sum.
const GUARD: u32 = 16;

/// Pairs of nodes that go to a thread together.
const CHUNK: usize = 32;

type Integrand<'a> = &'a (dyn Fn(&ComplexBall) -> ComplexBall + Sync);

struct Pass<'a> {
    g: Integrand<'a>,
    envelope: &'a Envelope,
    work: &'a Work,
    /// Of the whole sum.
    bits: u32,
    /// For each panel.
    tolerance: Magnitude,
}

impl Pass<'_> {
    /// About the farthest end, up to `to`, of a panel from `low` on which n nodes are enough.
    fn panel_end(&self, low: f64, to: f64, n: u32) -> Option<f64> {
        let lengths =
            std::iter::successors(Some(self.envelope.longest(low).min(to - low)), |length| {
                Some(length * 0.85)
            });
        let ends =
            lengths.take(200).map(|length| if length < to - low { low + length } else { to });
        ends.take_while(|&high| high > low)
            .find(|&high| self.envelope.error(low, high, n).size() <= self.tolerance)
    }

    /// g at an exact point, to within `tolerance` if `extra` further bits, or a few times as many, are enough.
    fn sample(&self, u: &Ball, tolerance: Magnitude, extra: &mut u32) -> ComplexBall {
        let bits = self.envelope.height(u.midpoint().to_f64()).whole_bits_above(tolerance) + GUARD;
        let most = 8 * self.bits + 4096;
        loop {
            let working = (bits + *extra).next_multiple_of(32).max(u.bits());
            if self.work.admit(working).is_break() {
                return ComplexBall::indeterminate(bits);
            }
            let value = (self.g)(&u.with_bits(working).into());
            let lost = if value.is_finite() {
                value.radius_size().whole_bits_above(tolerance)
            } else {
                working
            };
            if lost == 0 || *extra >= most {
                return value;
            }
            *extra = most.min(*extra + lost.min(4 * working) + GUARD);
        }
    }

    fn panel(&self, low: f64, high: f64, n: u32) -> ComplexBall {
        let nodes = enclosed::nodes(n, node_bits(self.bits));
        let (tolerance, slope) = (self.tolerance / (high - low), self.envelope.slope(low, high));
        let bits =
            (slope.size() * low.abs().max(high.abs())).whole_bits_above(tolerance).max(53) + 4;
        let (middle, half) = middle_and_half(low, high, bits + 8);
        let pair = |extra: &mut u32, node: &enclosed::Node| {
            let offset = node.x.times(&half, bits + 8);
            // The integrand gets an exact point, so that it cannot magnify the error of the node. The slope allows for that.
            let [left, right] = [&middle - &offset, &middle + offset].map(|u| {
                self.sample(&u.centre(), tolerance, extra).widened(&(&slope * u.radius()))
            });
            (left + right) * &node.weight
        };
        // Neighbours cancel alike, so a chunk keeps the bits that it has found lacking.
        let terms: Vec<_> = nodes
            .par_chunks(CHUNK)
            .flat_map_iter(|chunk| chunk.iter().scan(0, |extra, node| Some(pair(extra, node))))
            .collect();
        let sum = terms.into_iter().fold(ComplexBall::new(0, self.bits), |sum, term| sum + term);
        (sum * half).widened(&self.envelope.error(low, high, n))
    }

    fn run(&self, from: f64, to: f64, budget: u64) -> Option<ComplexBall> {
        let cut_off = self.envelope.cut_off(from, self.tolerance).filter(|cut_off| cut_off.0 < to);
        let (end, beyond) = cut_off.unwrap_or((to, Ball::new(0, 2)));
        let mut sum = ComplexBall::new(0, self.bits).widened(&beyond);
        let depth = self.envelope.height(from).whole_bits_above(self.tolerance).min(2 * self.bits);
        let n = degrees(self.bits).into_iter().find(|&n| n >= depth / BITS_PER_NODE)?;
        let mut low = from;
        while low < end {
            let high = self.panel_end(low, end, n)?;
            (self.work.samples() + u64::from(n) <= budget).then_some(())?;
            sum += self.panel(low, high, n);
            low = high;
        }
        Some(sum)
    }
}

pub fn enclose_graded(
    settings: &Settings,
    g: Integrand,
    envelope: &Envelope,
    [from, to]: [f64; 2],
) -> Result<Estimate<Complex>, Error<Complex>> {
    settings.check(&0.into(), &1.into()).map_err(Error::Invalid)?;
    if !envelope.holds(from, to) {
        return Err(Error::Invalid(
            "the range must rise and lie inside its envelope, whose bound must be finite, and must fall if the range is infinite".into(),
        ));
    }
    let (work, budget) = (Work::new(&settings.hook), super::budget(settings));
    let (wanted, floor) = (bits_for(settings.digits), settings.absolute_tolerance.size());
    let height = envelope.height(from);
    let mut goal = if floor.is_zero() { height >> (wanted + super::SLACK) } else { floor / 2.0 };
    let mut best = None;
    // The first pass finds the size of the integral, and the last looks for one that seems to be 0.
    for _ in 0..3 {
        let tolerance = goal >> PANEL_BITS;
        // With the bits of the plain enclosure, where they are enough, the two share their nodes.
        let bits =
            height.whole_bits_above(tolerance).saturating_sub(GUARD).max(wanted + super::SLACK);
        let pass = Pass { g, envelope, work: &work, bits, tolerance };
        let sum = if height.is_zero() {
            Some(ComplexBall::new(0, bits))
        } else {
            pass.run(from, to, budget)
        };
        if work.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let Some(sum) = sum.filter(ComplexBall::is_finite) else { return Err(Error::spent(best)) };
        let sum = sum.to_estimate().with_evaluations(work.samples());
        let (size, error) = (Magnitude::of(&sum.value), Magnitude::of(&sum.error));
        if error <= (size >> (wanted + 1)).max(floor) {
            return Ok(sum);
        }
        goal =
            (goal >> 8).min(if size > error * 4.0 { size >> (wanted + 4) } else { goal >> wanted });
        best = Some(sum);
    }
    Err(best.map_or(Error::spent(None), |best| Error::Cancellation { best, entry: None }))
}
