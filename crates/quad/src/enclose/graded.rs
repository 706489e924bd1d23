//! Gauss rules on ever longer panels, for an integrand with a known bound on a wedge.
//!
//! A singular end a of ∫ f dx moves to infinity under x = a + e⁻ᵘ. Powers and logarithms of x − a are then analytic
//! on a half-plane of u, so a panel may be about as long as it is far out, and O(log digits) panels are enough.

use super::gauss::{degrees, error_of_rule, node_bits};
use crate::nodes::{Tables, enclosed};
use crate::rug::Complex;
use crate::settings::Settings;
use crate::{Ball, ComplexBall, Error, Estimate};
use rayon::prelude::*;
use recwalk_precision::{Magnitude, bits_for, work::Work};

/// The promise that g is analytic, with |g(u)| ≤ bound·exp(−rate·Re u), for Re u ≥ start and |Im u| ≤ 4 Re u.
#[derive(Clone, Debug)]
pub struct Envelope {
    start: f64,
    bound: Ball,
    rate: f64,
}

/// An ellipse around m whose longer half-axis is at most this share of m lies inside the wedge: it is below 4/√17.
const REACH: f64 = 0.97;

/// The shares of the room to its left that the ellipse of a panel may take. Less room has a smaller bound.
const SHARES: [f64; 4] = [1.0, 0.6, 0.3, 0.1];

/// Each node gains about this many bits, on panels that grow about 2.6 times. Larger rules cost more than they save.
const BITS_PER_NODE: u32 = 4;

/// The tolerance is shared among at most 2 to this many panels.
const PANEL_BITS: u32 = 6;

const BITS: u32 = 64;

/// For the rounding of a sample and of the sum.
const GUARD: u32 = 16;

type Integrand<'a> = &'a (dyn Fn(&ComplexBall) -> ComplexBall + Sync);

impl Envelope {
    /// The wedge is |Im u| ≤ `SLOPE`·Re u.
    pub const SLOPE: f64 = 4.0;

    /// The promise itself. The `rate` may be 0 or negative if the range is finite.
    pub fn new(start: f64, bound: Ball, rate: f64) -> Self {
        Self { start, bound, rate }
    }

    /// At least |g| within `reach` of the real point u.
    fn near(&self, u: &Ball, reach: &Ball) -> Ball {
        (reach * self.rate.abs() - u * self.rate).exp() * &self.bound
    }

    /// At least ∫ |g| from u on.
    fn beyond(&self, u: f64) -> Ball {
        self.near(&Ball::new(u, BITS), &Ball::new(0, BITS)) / self.rate
    }

    /// At least the error of the rule with n nodes between `low` and `high`.
    fn error(&self, low: f64, high: f64, n: u32) -> Ball {
        let (middle, half) = middle_and_half(low, high, BITS);
        let room = (&middle - self.start).min(&middle * REACH) - &half;
        let on_ellipse = |share: f64| {
            let reach = &room * share + &half;
            let rho = ((reach.square() - half.square()).sqrt() + &reach) / &half;
            error_of_rule(&self.near(&middle, &reach), &rho, n) * &half
        };
        let errors = SHARES.into_iter().filter(|_| room.is_positive()).map(on_ellipse);
        errors.min_by(|a, b| a.size().total_cmp(&b.size())).unwrap_or(Ball::indeterminate(BITS))
    }
}

fn middle_and_half(low: f64, high: f64, bits: u32) -> (Ball, Ball) {
    let (low, high) = (Ball::new(low, bits), Ball::new(high, bits));
    ((&high + &low) >> 1, (high - low) >> 1)
}

struct Pass<'a> {
    g: Integrand<'a>,
    envelope: &'a Envelope,
    tables: &'a Tables,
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
            std::iter::successors(Some((8.0 * low).min(to - low)), |length| Some(length * 0.85));
        let ends =
            lengths.take(200).map(|length| if length < to - low { low + length } else { to });
        ends.take_while(|&high| high > low)
            .find(|&high| self.envelope.error(low, high, n).size() <= self.tolerance)
    }

    /// g at a point near u, to within `tolerance` if `extra` further bits, or a few times as many, are enough.
    fn sample(&self, u: &Ball, bits: u32, tolerance: Magnitude, extra: &mut u32) -> ComplexBall {
        let most = 8 * self.bits + 4096;
        loop {
            let working = (bits + *extra).next_multiple_of(32);
            if self.work.admit(working).is_break() {
                return ComplexBall::indeterminate(bits);
            }
            // The integrand gets an exact point, so that it cannot magnify the error of the node.
            let point = u.with_bits(bits + 32).centre();
            let value = (self.g)(&point.with_bits(working.max(point.bits())).into());
            let lost = if value.is_finite() {
                value.radius_size().whole_bits_above(tolerance)
            } else {
                working
            };
            if lost == 0 || *extra >= most {
                // Cauchy's estimate on a disc inside the wedge bounds the slope between that point and u.
                let (u, gap) = (u.with_bits(BITS), (u - point).abs());
                let radius = ((&u - self.envelope.start) >> 1).min(0.25);
                let slope = self.envelope.near(&u, &radius) / radius;
                return value.widened(&(slope * gap));
            }
            *extra = most.min(*extra + lost.min(4 * working) + GUARD);
        }
    }

    fn panel(&self, low: f64, high: f64, n: u32) -> ComplexBall {
        let fine = node_bits(self.bits);
        let nodes = enclosed::nodes(&self.tables.enclosed, n, fine);
        let (middle, half) = middle_and_half(low, high, fine + 64);
        let tolerance = self.tolerance / (high - low);
        let bits_at = |u: &Ball| {
            self.envelope
                .near(&u.with_bits(BITS), &Ball::new(0, BITS))
                .size()
                .whole_bits_above(tolerance)
                + GUARD
        };
        let pair = |extra: &mut u32, node: &enclosed::Node| {
            let offset = &half * &node.x;
            let [left, right] = [&middle - &offset, &middle + offset]
                .map(|u| self.sample(&u, bits_at(&u), tolerance, extra));
            (left + right) * &node.weight
        };
        // Neighbours cancel alike, so each thread keeps the bits that it has found lacking.
        let terms: Vec<_> = nodes.par_iter().with_min_len(16).map_init(|| 0, pair).collect();
        let sum = terms.into_iter().fold(ComplexBall::new(0, self.bits), |sum, term| sum + term);
        (sum * half).widened(&self.envelope.error(low, high, n))
    }

    fn run(&self, from: f64, to: f64, budget: u64) -> Option<ComplexBall> {
        let Envelope { bound, rate, .. } = self.envelope;
        let negligible =
            (self.tolerance.bits_below(bound.size() / rate.abs()) * std::f64::consts::LN_2 / rate)
                .max(from);
        let end = if *rate > 0.0 { to.min(negligible) } else { to };
        let mut sum = ComplexBall::new(0, self.bits);
        if end < to {
            sum = sum.widened(&self.envelope.beyond(end));
        }
        let depth = self
            .envelope
            .near(&Ball::new(from, BITS), &Ball::new(0, BITS))
            .size()
            .whole_bits_above(self.tolerance);
        let n = degrees(self.bits)
            .into_iter()
            .find(|&n| n >= 4 + depth.min(2 * self.bits) / BITS_PER_NODE)?;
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
    tables: &Tables,
    g: Integrand,
    envelope: &Envelope,
    [from, to]: [f64; 2],
) -> Result<Estimate<Complex>, Error<Complex>> {
    settings.check(&0.into(), &1.into()).map_err(Error::Invalid)?;
    let Envelope { start, bound, rate } = envelope;
    let is_in_order = 0.0 <= *start && *start < from && from <= to && from.is_finite();
    if !(is_in_order && bound.is_finite() && rate.is_finite() && (to.is_finite() || *rate > 0.0)) {
        return Err(Error::Invalid(
            "a graded rule needs 0 ≤ start < from ≤ to, a finite bound, and a positive rate on an infinite range".into(),
        ));
    }
    let (work, budget) = (Work::new(&settings.hook), super::budget(settings));
    let (wanted, floor) = (bits_for(settings.digits), settings.absolute_tolerance.size());
    let height = envelope.near(&Ball::new(from, BITS), &Ball::new(0, BITS)).size();
    let mut goal = if floor.is_zero() { height >> (wanted + super::SLACK) } else { floor / 2.0 };
    let mut best = None;
    // The first pass finds the size of the integral, and the last looks for one that seems to be 0.
    for _ in 0..3 {
        let tolerance = goal >> PANEL_BITS;
        let bits = height.whole_bits_above(tolerance).max(wanted + super::SLACK);
        let pass = Pass { g, envelope, tables, work: &work, bits, tolerance };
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
