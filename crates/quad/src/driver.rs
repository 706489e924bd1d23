//! Cuts the range into pieces, sums each by a rule, and pays for cancellation with more bits.

use crate::job::{Integrand, Job, within_budget};
use crate::nodes::Tables;
use crate::part::{GUARD, Goal, Part};
use crate::real::Span;
use crate::rug::{Assign, Float};
use crate::settings::{MAX_DIGITS, Method, Settings};
use crate::{Error, Estimate, Real, Value, exponential, gauss, oscillatory};
use recwalk_precision::{Magnitude, bits_for};
use std::cmp::Ordering;

/// The least goal. Two rules that have not converged agree to b bits about once in 2ᵇ times.
const MIN_BITS: u32 = 40;

/// The cancellation that a first attempt allows for: a few lobes of either sign.
const SLACK: u32 = 6;

/// A range wider than this, far beyond the unit scale of most formulas, is cut at the origin.
const WIDE: u32 = 64;

pub fn integrate<V: Value>(
    settings: &Settings,
    tables: &Tables,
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
    let pieces = cut(settings, span, wanted);
    let job = Job::new(f, tables, settings.budget(pieces.len()));
    Integral { settings, job, pieces, sign }.sum_to_the_digits()
}

/// Zero, in the shape of the integrand's values.
fn empty_range<V: Value>(f: Integrand<V>, at: &Real, bits: u32) -> Result<Estimate<V>, Error<V>> {
    let mut zero = f(&Float::with_val(bits + GUARD, at.at(bits + GUARD)))?;
    zero.parts_mut().for_each(|x| x.assign(0));
    Ok(Estimate::new(zero, Float::new(53)).with_evaluations(1))
}

fn cut(settings: &Settings, span: Span, bits: u32) -> Vec<Span> {
    let mut points = settings.break_points.clone();
    // In a wide range the origin is where mass is most likely to hide, and ends are sampled densely.
    if settings.method != Method::Trapezoid && span.width(53) > WIDE {
        points.push(0.into());
    }
    points.sort_by(|a, b| a.minus(b, bits).cmp0().unwrap_or(Ordering::Equal));
    let mut pieces = Vec::new();
    let mut low = span.low;
    for point in points {
        if point.minus(&low, bits) > 0 && span.high.minus(&point, bits) > 0 {
            pieces.push(Span { low, high: point.clone() });
            low = point;
        }
    }
    pieces.push(Span { low, high: span.high });
    pieces
}

struct Integral<'a, V> {
    settings: &'a Settings,
    job: Job<'a, V>,
    pieces: Vec<Span>,
    /// −1 for a reversed range.
    sign: i32,
}

/// The sum of all pieces at one goal.
struct Attempt<V> {
    total: Part<V>,
    converged: bool,
}

impl<V: Value> Integral<'_, V> {
    fn sum_to_the_digits(&self) -> Result<Estimate<V>, Error<V>> {
        let mut goal = self.first_goal();
        let mut best: Option<Part<V>> = None;
        loop {
            let Some(Attempt { total, converged }) = within_budget(self.sum_pieces(goal))? else {
                return Err(Error::Budget { best: best.map(|best| self.estimate(best)) });
            };
            if total.error <= self.tolerance(&total) {
                return Ok(self.estimate(total));
            }
            if !converged {
                let best = best.filter(|best| best.error < total.error).unwrap_or(total);
                return Err(Error::Budget { best: Some(self.estimate(best)) });
            }
            let Some(bits) = self.bits_for_cancellation(&total, goal) else {
                return Err(Error::Cancellation { best: self.estimate(total) });
            };
            goal.bits = bits;
            best = Some(total);
        }
    }

    /// By how much the error of one piece must lie below that of the sum.
    fn share(&self) -> Magnitude {
        Magnitude::of_f64(self.pieces.len() as f64) * 4.0
    }

    fn first_goal(&self) -> Goal {
        let bits = bits_for(self.settings.digits) + SLACK + self.share().log2() as u32;
        Goal {
            bits: bits.max(MIN_BITS),
            floor: self.settings.absolute_tolerance.size() / self.share(),
        }
    }

    /// The error that the digits asked for allow in `total`.
    fn tolerance(&self, total: &Part<V>) -> Magnitude {
        let relative = Magnitude::of_least_entry(&total.value) >> bits_for(self.settings.digits);
        (relative / 2.0).max(self.settings.absolute_tolerance.size())
    }

    /// The goal that makes up for what cancels in `total`; `None` if it is not worth a try.
    fn bits_for_cancellation(&self, total: &Part<V>, goal: Goal) -> Option<u32> {
        // A result that cannot be told from zero is looked for to twice the digits, and 77 more.
        let blind_limit = 2 * self.first_goal().bits + 256;
        let is_resolved = Magnitude::of_least_entry(&total.value) > total.error * 4.0
            || !self.settings.absolute_tolerance.size().is_zero();
        let needed = if is_resolved {
            (total.mass / self.tolerance(total) * self.share() * 4.0).log2() as u32
        } else if goal.bits < blind_limit {
            blind_limit
        } else {
            return None;
        };
        // A smaller rise than a byte could be lost in the scatter of the error.
        (needed <= 2 * bits_for(MAX_DIGITS)).then(|| needed.max(goal.bits + 8))
    }

    fn estimate(&self, part: Part<V>) -> Estimate<V> {
        let value = part.value.scaled(&Float::with_val(2, self.sign));
        Estimate::new(value, part.error.to_float()).with_evaluations(self.job.spent())
    }

    fn sum_pieces(&self, mut goal: Goal) -> Result<Attempt<V>, Error<V>> {
        let mut parts = Vec::new();
        for piece in &self.pieces {
            let part = match &self.settings.half_period {
                Some(step) if !piece.is_finite() => {
                    oscillatory::integrate(piece, step, goal, &|lobe, goal| self.sum(lobe, goal))?
                }
                _ => self.sum(piece, goal)?,
            };
            // Later pieces need no smaller an error than this one.
            if goal.is_met(&part) {
                goal.floor = goal.tolerance(part.mass);
            }
            parts.push(part);
        }
        let converged = parts.iter().all(|part| goal.is_met(part));
        let total = Part::sum(parts).ok_or(Error::Budget { best: None })?;
        Ok(Attempt { total, converged })
    }

    /// One piece, by the rule that the settings choose.
    fn sum(&self, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
        let job = &self.job;
        match self.settings.method {
            Method::Trapezoid => exponential::trapezoid(job, span, goal),
            Method::GaussLegendre => match gauss::whole(job, span, goal)? {
                Some(part) => Ok(part),
                None => gauss::bisect(job, span, goal),
            },
            Method::Auto if span.is_finite() => self.sum_by_each_rule_in_turn(span, goal),
            Method::Auto | Method::DoubleExponential => exponential::integrate(job, span, goal, 0),
        }
    }

    fn sum_by_each_rule_in_turn(&self, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
        let job = &self.job;
        if let Some(part) = gauss::whole(job, span, goal)? {
            return Ok(part);
        }
        let first = exponential::integrate(job, span, goal, job.remaining() / 2)?;
        if goal.is_met(&first) {
            return Ok(first);
        }
        match gauss::bisect(job, span, goal) {
            Ok(second) if second.error < first.error => Ok(second),
            Ok(_) | Err(Error::Budget { .. } | Error::NotFinite { .. }) => Ok(first),
            Err(error) => Err(error),
        }
    }
}
