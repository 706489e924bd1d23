//! Integrals with a proved bound, by the method of Petras.
//!
//! A stretch of the path is settled by the range of the integrand on it if that is narrow enough, by a
//! Gauss rule if the integrand is analytic and bounded on an ellipse around it, and is otherwise cut at its corners or halved.

mod corners;
mod counted;
mod envelope;
mod gauss;
mod graded;
mod stretch;

pub use envelope::Envelope;
pub use graded::enclose_graded;

use crate::path::Path;
use crate::rug::Complex;
use crate::settings::{MAX_DIGITS, Settings};
use crate::{Ball, ComplexBall, Error, Estimate};
use counted::Counted;
use gauss::Gauss;
use recwalk_ball::Reading;
use recwalk_precision::{Magnitude, bits_for, work::Work};
use std::collections::BinaryHeap;
use stretch::{Segment, Stretch};

/// Bits beyond the digits that a first attempt asks of each stretch: thousands of them may add up.
const SLACK: u32 = 16;

/// A stretch with no bound is halved at most this many times beyond the bits of the goal.
const FURTHER_HALVINGS: u32 = 200;

/// A bounded stretch is halved this many times as often at most. A jump needs one for each bit.
const MOST_HALVINGS_PER_BIT: u32 = 4;

/// Corners that crowd together, or are not simple, defeat a march. Each failure costs a few samples a bit.
const FAILED_MARCHES: u32 = 3;

/// A jump may take O(digits²) samples.
fn budget(settings: &Settings) -> u64 {
    settings.budget.unwrap_or(1_000_000 + 300 * u64::from(settings.digits).pow(2))
}

pub fn enclose(
    settings: &Settings,
    f: &(dyn Fn(&ComplexBall) -> ComplexBall + Sync),
    path: &Path,
) -> Result<Estimate<Complex>, Error<Complex>> {
    settings.check(&0.into(), &1.into()).map_err(Error::Invalid)?;
    if !settings.poles.is_empty() {
        return Err(Error::Invalid(
            "a principal value cannot be enclosed; lead the path around the pole".into(),
        ));
    }
    let f = Counted { f, work: Work::new(&settings.hook), budget: budget(settings) };
    let (wanted, floor) = (bits_for(settings.digits), settings.absolute_tolerance.size());
    let mut bits = wanted + SLACK;
    let mut best: Option<Estimate<Complex>> = None;
    loop {
        let (sum, is_complete) = Attempt::new(&f, path, bits, floor)?.run()?;
        let sum = f.estimate(&sum);
        let (size, error) = (Magnitude::of(&sum.value), Magnitude::of(&sum.error));
        let tolerance = (size >> (wanted + 1)).max(floor / 2.0);
        if error.is_finite() && error <= tolerance {
            return Ok(sum);
        }
        let is_better = best.as_ref().is_none_or(|best| sum.error < best.error.clone() >> 1u32);
        if !is_complete || !is_better {
            return Err(Error::spent(best.filter(|_| !is_better).or(Some(sum))));
        }
        // A result that cannot be told from zero is looked for to twice the digits, and 77 more.
        let blind_limit = 2 * (wanted + SLACK) + 256;
        let is_resolved = size > error * 4.0 || !floor.is_zero();
        let needed = if is_resolved {
            bits.saturating_add(error.whole_bits_above(tolerance) + 8)
        } else {
            blind_limit
        };
        if needed <= bits || needed > 2 * bits_for(MAX_DIGITS) {
            let has_underflowed = error < Magnitude::ONE >> (1 << 29);
            return Err(if has_underflowed {
                Error::OutOfRange { overflow: false }
            } else {
                Error::Cancellation { best: sum, entry: None }
            });
        }
        (bits, best) = (needed, Some(sum));
    }
}

/// One pass over the path, in which each stretch gets `bits` bits of the largest one so far.
struct Attempt<'a> {
    f: &'a Counted<'a>,
    gauss: Gauss<'a>,
    segments: Vec<Segment>,
    bits: u32,
    tolerance: Magnitude,
    /// The widest enclosure comes first, so that the scale of the integral is known early.
    open: BinaryHeap<Stretch>,
    sum: ComplexBall,
    /// The marches that may still fail, before corners are left to halving.
    marches: u32,
}

impl<'a> Attempt<'a> {
    fn new(
        f: &'a Counted,
        path: &Path,
        bits: u32,
        floor: Magnitude,
    ) -> Result<Self, Error<Complex>> {
        let segments: Vec<_> =
            path.0.windows(2).filter_map(|ends| Segment::new(&ends[0], &ends[1], bits)).collect();
        if !f.can_afford(segments.len() as u32) {
            return Err(Error::spent(None));
        }
        let wholes: Vec<_> =
            segments.iter().enumerate().map(|(k, segment)| Stretch::whole(f, k, segment)).collect();
        let gauss = Gauss::new(f, bits);
        let tolerance = floor >> SLACK;
        let (open, sum) = (BinaryHeap::new(), ComplexBall::new(0, bits + 32));
        let mut attempt =
            Self { f, gauss, segments, bits, tolerance, open, sum, marches: FAILED_MARCHES };
        wholes.into_iter().try_for_each(|whole| attempt.take(whole))?;
        Ok(attempt)
    }

    /// A constant stretch is added at once. It would come last among the open ones, and until then the
    /// jumps beside it would be halved with no scale to stop at.
    fn take(&mut self, stretch: Stretch) -> Result<(), Error<Complex>> {
        let segment = &self.segments[stretch.span.segment];
        if stretch.reading == Reading::Value {
            return Err(stretch.inspected(segment));
        }
        match stretch.if_constant(self.f, segment, self.bits) {
            Some(integral) => self.add_range(&stretch, integral)?,
            None => self.open.push(stretch),
        }
        Ok(())
    }

    /// The sum, and whether every stretch met its goal.
    fn run(mut self) -> Result<(ComplexBall, bool), Error<Complex>> {
        let mut is_complete = true;
        while let Some(stretch) = self.open.pop() {
            if self.f.work.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let segment = &self.segments[stretch.span.segment];
            let is_narrow = stretch.error <= self.tolerance.max(stretch.range.size() >> self.bits)
                && stretch.range.is_finite();
            if is_narrow && self.f.can_afford(stretch.probes()) {
                self.add_range(&stretch, stretch.range.clone())?;
            } else if self.should_march(&stretch) {
                self.march(&stretch)?;
            } else if let Some(integral) =
                self.gauss.integral(segment, &stretch, &mut self.tolerance)
            {
                self.add(integral);
            } else if !stretch.range.is_finite()
                && stretch.span.depth() > self.bits + FURTHER_HALVINGS
            {
                let mut best = self.f.estimate(&self.sum);
                best.error = Ball::indeterminate(2).radius();
                return Err(Error::Unbounded {
                    at: Box::new(segment.point(&stretch.span.centre, 64).midpoint()),
                    best,
                });
            } else if self.f.can_afford(2)
                && stretch.span.depth() < MOST_HALVINGS_PER_BIT * self.bits + 2 * FURTHER_HALVINGS
            {
                stretch.halves(self.f, segment).into_iter().try_for_each(|half| self.take(half))?;
            } else {
                is_complete = false;
                // A narrow range that could not be probed may be a single point of the true one.
                self.sum += if is_narrow { ComplexBall::indeterminate(2) } else { stretch.range };
            }
        }
        if self.f.work.is_cancelled() { Err(Error::Cancelled) } else { Ok((self.sum, is_complete)) }
    }

    fn should_march(&self, stretch: &Stretch) -> bool {
        let is_plain =
            stretch.reading == Reading::Nothing && self.segments[stretch.span.segment].is_real;
        let is_shallow = stretch.span.depth() < 2 * self.bits;
        stretch.has_corner
            && is_plain
            && is_shallow
            && stretch.range.is_finite()
            && self.marches > 0
            && self.f.can_afford(corners::STEPS_PER_BIT * self.bits)
    }

    fn march(&mut self, stretch: &Stretch) -> Result<(), Error<Complex>> {
        let at_middle = self.f.at(&stretch.middle);
        let tolerance = gauss::tolerance_on(stretch, &at_middle, &mut self.tolerance, self.bits);
        // A sliver must be a part of the stretch, or the march would make no progress.
        let tolerance = tolerance.min(stretch.error) >> 4;
        let (parts, has_succeeded) = corners::marched(
            self.f,
            &self.segments[stretch.span.segment],
            stretch,
            tolerance,
            self.bits,
        );
        self.marches -= u32::from(!has_succeeded);
        parts.into_iter().try_for_each(|part| self.take(part))
    }

    /// Adds an `integral` that rests on the range of the integrand alone.
    fn add_range(
        &mut self,
        stretch: &Stretch,
        integral: ComplexBall,
    ) -> Result<(), Error<Complex>> {
        stretch.probe(self.f, &self.segments[stretch.span.segment])?;
        self.add(integral);
        Ok(())
    }

    fn add(&mut self, integral: ComplexBall) {
        self.tolerance = self.tolerance.max(integral.size() >> self.bits);
        self.sum += integral;
    }
}
