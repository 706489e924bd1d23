//! Cuts the range into pieces, surveys and sums each, and pays for cancellation with more bits.

use crate::job::{Integrand, Job, within_budget};
use crate::part::{GUARD, Goal, Part};
use crate::principal::Folds;
use crate::real::Span;
use crate::rug::Float;
use crate::rules::Rules;
use crate::settings::{MAX_DIGITS, Method, Settings};
use crate::survey::{self, Density, Survey};
use crate::{Error, Estimate, Real, Value, ends};
use recwalk_precision::{Magnitude, bits_for, work::Work};
use std::cmp::Ordering;
use std::sync::atomic::AtomicU64;

/// The least goal. Two rules that have not converged agree to b bits about once in 2ᵇ times.
const MIN_BITS: u32 = 40;

/// The cancellation that a first attempt allows for: a few lobes of either sign.
const SLACK: u32 = 6;

/// Floats lie within 2^±this.
const FLOAT_RANGE: u32 = (1 << 30) - 1;

/// A range wider than this, far beyond the unit scale of most formulas, is cut at the origin.
const WIDE: u32 = 64;

pub fn integrate<V: Value>(
    settings: &Settings,
    f: Integrand<V>,
    a: Real,
    b: Real,
) -> Result<Estimate<V>, Error<V>> {
    settings.check(&a, &b).map_err(Error::Invalid)?;
    let wanted = bits_for(settings.digits);
    let (span, sign) = match b.minus(&a, wanted).cmp0() {
        Some(Ordering::Greater) => (Span { low: a, high: b }, 1),
        Some(Ordering::Less) => (Span { low: b, high: a }, -1),
        Some(Ordering::Equal) => return empty_range(f, &a, wanted),
        None => return Err(Error::Invalid("the bounds are NaN, or the same infinity".into())),
    };
    let (spent, work) = (AtomicU64::new(0), Work::new(&settings.hook));
    let admitted =
        |x: &Float| if work.admit(x.prec()).is_break() { Err(Error::Cancelled) } else { f(x) };
    let folds =
        Folds::new(&settings.poles, &settings.break_points, &span).map_err(Error::Invalid)?;
    let folded = |x: &Float| folds.sample(&admitted, x, &spent);
    let job = Job::new(&folded, settings.budget, &spent, &work);
    let mut points = settings.break_points.clone();
    points.extend(folds.break_points());
    let outcome = Integral { settings, job, pieces: Vec::new(), sign }.run(&span, points);
    if work.is_cancelled() { Err(Error::Cancelled) } else { outcome }
}

/// Zero, in the shape of the integrand's values.
fn empty_range<V: Value>(f: Integrand<V>, at: &Real, bits: u32) -> Result<Estimate<V>, Error<V>> {
    let like = f(&Float::with_val(bits + GUARD, at.at(bits + GUARD)))?;
    let zero = Part::nothing(&like, bits + GUARD, Magnitude::ZERO).value;
    Ok(Estimate::new(zero, Float::new(53)).with_evaluations(1))
}

/// `points`, and those at which a wide range changes its scale.
fn with_cuts_for_scale(span: &Span, mut points: Vec<Real>) -> Vec<Real> {
    // In a wide range the origin is where mass is most likely to hide, and ends are sampled densely.
    if span.width(53) > WIDE || !span.is_finite() {
        points.push(0.into());
    }
    let is_far = |x: &Real| x.is_finite() && x.at(53).abs() > survey::FAR;
    if !span.is_finite() && points.iter().chain([&span.low, &span.high]).any(is_far) {
        points.extend([-survey::FAR, survey::FAR].map(Real::from));
    }
    points
}

fn cut(span: Span, mut points: Vec<Real>) -> Vec<Span> {
    points.sort_by(|a, b| a.minus(b, 53).cmp0().unwrap_or(Ordering::Equal));
    let mut pieces = Vec::new();
    let mut low = span.low;
    for point in points {
        if point.minus(&low, 53) > 0 && span.high.minus(&point, 53) > 0 {
            pieces.push(Span { low, high: point.clone() });
            low = point;
        }
    }
    pieces.push(Span { low, high: span.high });
    pieces
}

/// What one rule sums, with the surveys that cover it.
struct Piece {
    span: Span,
    /// `None` if the budget did not allow them.
    surveys: Option<Vec<Survey>>,
}

struct Integral<'a, V> {
    settings: &'a Settings,
    job: Job<'a, V>,
    pieces: Vec<Piece>,
    /// −1 for a reversed range.
    sign: i32,
}

/// The sum of all pieces at one goal.
struct Attempt<V> {
    total: Part<V>,
    converged: bool,
}

impl<V: Value> Integral<'_, V> {
    fn run(mut self, span: &Span, points: Vec<Real>) -> Result<Estimate<V>, Error<V>> {
        let spans = cut(span.clone(), with_cuts_for_scale(span, points));
        // With no survey the integrand is known to be tame, and a budget may be counted to the last sample.
        if self.settings.survey > 0 {
            self.job.losses =
                within_budget(ends::losses(&self.job, &spans, ends::SHALLOW))?.unwrap_or_default();
        }
        let outcome = self.survey_and_sum(span, &spans);
        if !matches!(outcome, Err(Error::Divergent { .. } | Error::NotFinite { .. })) {
            return outcome;
        }
        // Cancellation that sets in closer to an end looks like either.
        let deeper =
            within_budget(ends::losses(&self.job, &spans, ends::DEEP))?.unwrap_or_default();
        if deeper.is_empty() {
            return outcome;
        }
        self.job.losses.extend(deeper);
        self.survey_and_sum(span, &spans)
    }

    fn survey_and_sum(&mut self, span: &Span, spans: &[Span]) -> Result<Estimate<V>, Error<V>> {
        self.survey(span, spans)?;
        self.sum_to_the_digits()
    }

    fn survey(&mut self, span: &Span, spans: &[Span]) -> Result<(), Error<V>> {
        let density = Density::new(self.settings.survey, span);
        let look =
            |span: &Span| Survey::new(&self.job, span, &density, self.first_goal().working_bits());
        let surveys = match self.settings.survey {
            0 => Some(Vec::new()),
            _ => within_budget(spans.iter().map(look).collect::<Result<Vec<_>, _>>())?,
        };
        if self.settings.method == Method::Trapezoid {
            self.pieces = vec![Piece { span: span.clone(), surveys }];
            return Ok(());
        }
        let mut surveys = surveys.map(Vec::into_iter);
        let piece =
            |span| Piece { span, surveys: surveys.as_mut().map(|all| all.take(1).collect()) };
        self.pieces = spans.iter().cloned().map(piece).collect();
        Ok(())
    }

    fn sum_to_the_digits(&self) -> Result<Estimate<V>, Error<V>> {
        let mut goal = self.first_goal();
        if let Some(noise) = self.if_only_rounding() {
            return Err(self.cancellation(Part::nothing(self.job.shape()?, goal.bits, noise)));
        }
        let mut best: Option<Part<V>> = None;
        loop {
            let work_before = self.job.work.units();
            let attempt = self.sum_pieces(goal);
            if let Some(blind) = best.take_if(|_| self.job.is_out_of_work()) {
                return Err(self.cancellation(blind));
            }
            let Some(Attempt { total, converged }) = within_budget(attempt)? else {
                return Err(self.job.failure(best.map(|best| self.estimate(best))));
            };
            self.check_range(&total, goal)?;
            let is_surveyed = self.pieces.iter().all(|piece| piece.surveys.is_some());
            if total.error <= self.tolerance(&total) && is_surveyed {
                return Ok(self.estimate(total));
            }
            if !converged || !is_surveyed {
                let best = best.filter(|best| best.error < total.error).unwrap_or(total);
                return Err(self.job.failure(Some(self.estimate(best))));
            }
            let Some(bits) = self.bits_for_cancellation(&total, goal) else {
                return Err(self.cancellation(total));
            };
            let last_work = self.job.work.units() - work_before;
            self.job.allow_work(if self.is_resolved(&total) {
                u64::MAX
            } else {
                self.blind_work(last_work)
            });
            goal.bits = bits;
            best = Some(total);
        }
    }

    /// The size of the integral, if the surveys have seen nothing but the rounding of the integrand.
    fn if_only_rounding(&self) -> Option<Magnitude> {
        let surveys = self.pieces.iter().filter_map(|piece| piece.surveys.as_ref()).flatten();
        let mass: Magnitude = surveys.clone().map(Survey::mass).sum();
        let is_noise = !mass.is_zero() && surveys.clone().all(Survey::is_only_rounding);
        (is_noise && self.settings.absolute_tolerance.size().is_zero()).then_some(mass * 16.0)
    }

    /// The work that a search for the first digit may take, after an attempt that took `last_work`.
    fn blind_work(&self, last_work: u64) -> u64 {
        /// About five seconds of a cheap integrand, at a goal of this many bits. It grows as their square.
        const PATIENCE: (f64, f64) = (2e7, 150.0);
        /// At 40 digits the search takes about 9 times the work, and several times that on a tail of waves.
        const GROWTH: u64 = 10;
        let scale = (f64::from(self.first_goal().bits) / PATIENCE.1).max(1.0);
        ((PATIENCE.0 * scale * scale) as u64).max(last_work.saturating_mul(GROWTH))
    }

    fn cancellation(&self, total: Part<V>) -> Error<V> {
        let is_vector = self.job.used_entries().len() > 1;
        let entry = is_vector.then(|| self.least_entry(&total).0);
        Error::Cancellation { best: self.estimate(total), entry }
    }

    /// Whether it is known how small an error `total` needs.
    fn is_resolved(&self, total: &Part<V>) -> bool {
        self.least_entry(total).1 > total.error * 4.0
            || !self.settings.absolute_tolerance.size().is_zero()
    }

    fn check_range(&self, total: &Part<V>, goal: Goal) -> Result<(), Error<V>> {
        /// The bits by which a range can be long.
        const LENGTH: u32 = 1 << 17;
        if !total.value.parts().all(Float::is_finite) {
            return Err(Error::OutOfRange { overflow: true });
        }
        let is_tiny = total.mass < Magnitude::ONE >> (FLOAT_RANGE - LENGTH - goal.working_bits());
        let has_underflowed = self.job.has_underflowed() || self.job.used_entries().contains(&true);
        if is_tiny && has_underflowed && self.settings.absolute_tolerance.size().is_zero() {
            return Err(Error::OutOfRange { overflow: false });
        }
        Ok(())
    }

    /// By how much the error of one piece must lie below that of the sum.
    fn share(&self) -> Magnitude {
        Magnitude::of_f64(self.pieces.len().max(1) as f64) * 4.0
    }

    fn first_goal(&self) -> Goal {
        let bits = bits_for(self.settings.digits) + SLACK + self.share().log2() as u32;
        Goal::new(bits.max(MIN_BITS), self.settings.absolute_tolerance.size() / self.share())
    }

    /// The smallest entry and its place, among those that were not zero at every sample.
    fn least_entry(&self, total: &Part<V>) -> (usize, Magnitude) {
        let entries = Magnitude::of_entries(&total.value)
            .into_iter()
            .enumerate()
            .zip(self.job.used_entries());
        let used = entries.filter_map(|(entry, is_used)| is_used.then_some(entry));
        used.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, Magnitude::ZERO))
    }

    /// The error that the digits asked for allow in `total`.
    fn tolerance(&self, total: &Part<V>) -> Magnitude {
        let relative = self.least_entry(total).1 >> bits_for(self.settings.digits);
        (relative / 2.0).max(self.settings.absolute_tolerance.size())
    }

    /// The goal that makes up for what cancels in `total`; `None` if it is not worth a try.
    fn bits_for_cancellation(&self, total: &Part<V>, goal: Goal) -> Option<u32> {
        // A result that cannot be told from zero is looked for to twice the digits, and 77 more.
        let blind_limit = 2 * self.first_goal().bits + 256;
        let needed = if self.is_resolved(total) {
            (total.mass / self.tolerance(total) * self.share() * 4.0).log2() as u32
        } else if goal.bits < blind_limit {
            blind_limit
        } else {
            return None;
        };
        // A smaller rise than a byte could be lost in the scatter of the error.
        let needed = needed.max(goal.bits + 8);
        (needed <= 2 * bits_for(MAX_DIGITS)).then_some(needed)
    }

    fn estimate(&self, part: Part<V>) -> Estimate<V> {
        let value = part.value.scaled(&Float::with_val(2, self.sign));
        // What underflowed to zero was not zero.
        let is_lost = part.error.is_zero() && self.job.has_underflowed();
        let error = if is_lost { self.settings.absolute_tolerance.size() } else { part.error };
        Estimate::new(value, error.to_float()).with_evaluations(self.job.spent())
    }

    fn sum_pieces(&self, mut goal: Goal) -> Result<Attempt<V>, Error<V>> {
        let surveys = self.pieces.iter().filter_map(|piece| piece.surveys.as_ref()).flatten();
        let surveyed_mass: Magnitude = surveys.map(Survey::mass).sum();
        if surveyed_mass > Magnitude::ONE << FLOAT_RANGE {
            return Err(Error::OutOfRange { overflow: true });
        }
        goal.floor = goal.tolerance(surveyed_mass / 4.0);
        let mut parts = Vec::new();
        for piece in &self.pieces {
            let part = self.sum_piece(piece, goal)?;
            // Later pieces need no smaller an error than this one.
            if goal.is_met(&part) {
                goal.floor = goal.tolerance(part.mass);
            }
            parts.push(part);
        }
        let converged = parts.iter().all(|part| goal.is_met(part));
        let mut total = Part::sum(parts).ok_or(Error::spent(None))?;
        total.mass = total.mass.max(surveyed_mass / 4.0);
        Ok(Attempt { total, converged })
    }

    /// One rule for the whole piece, if its survey agrees. Otherwise the survey leads the way.
    fn sum_piece(&self, piece: &Piece, goal: Goal) -> Result<Part<V>, Error<V>> {
        let half_period = self.settings.half_period.as_ref();
        let rules = Rules { job: &self.job, method: self.settings.method, half_period };
        let surveys = piece.surveys.as_deref().unwrap_or_default();
        // Room for a double-exponential rule, whose samples grow about as the digits, and for bisection.
        let samples = 200_000 + 450 * u64::from(goal.bits);
        self.job.allow(samples);
        if surveys.is_empty() {
            return rules.sum(&piece.span, goal);
        }
        let mut whole = None;
        if surveys.iter().all(|survey| survey.is_plain(goal)) {
            match rules.sum(&piece.span, goal) {
                Ok(part) if goal.is_met(&part) && survey::agree(surveys, &part) => return Ok(part),
                Ok(part) if survey::agree(surveys, &part) => whole = Some(part),
                Ok(_) | Err(Error::Budget { .. } | Error::Divergent { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        let rules = Rules { method: Method::Auto, ..rules };
        let parts = surveys.iter().map(|survey| survey.sum_in_pieces(&rules, goal, samples));
        match (parts.collect::<Result<Vec<_>, _>>().map(Part::sum), whole) {
            (Ok(Some(part)), Some(whole)) if whole.error < part.error => Ok(whole),
            (Ok(Some(part)), _) | (Err(Error::Budget { .. }), Some(part)) => Ok(part),
            (Ok(None), _) => Err(Error::spent(None)),
            (Err(error), _) => Err(error),
        }
    }
}
