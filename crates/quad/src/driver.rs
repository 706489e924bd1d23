//! Cuts the range into pieces, picks a rule for each and pays for cancellation with more bits.

use crate::job::{GUARD, Goal, Integrand, Job, Part, within_budget};
use crate::real::Span;
use crate::rug::{Assign, Float};
use crate::{
    Error, Estimate, MAX_DIGITS, Method, Quadrature, Real, Value, exponential, gauss, oscillatory,
};
use recwalk_precision::{bits_for, magnitude};
use std::cmp::Ordering;

/// Below this, two rules agree by chance too often.
const MIN_BITS: u32 = 40;

/// The cancellation that a first attempt allows for.
const SLACK: u32 = 6;

pub fn integrate<V: Value>(
    settings: &Quadrature,
    f: Integrand<V>,
    a: Real,
    b: Real,
) -> Result<Estimate<V>, Error<V>> {
    validate(settings, &a, &b).map_err(Error::Invalid)?;
    let wanted = bits_for(settings.digits);
    let (span, sign) = match b.minus(&a, wanted).cmp0() {
        Some(Ordering::Greater) => (Span { low: a, high: b }, 1),
        Some(Ordering::Less) => (Span { low: b, high: a }, -1),
        Some(Ordering::Equal) => return empty_range(f, &a, wanted),
        None => return Err(Error::Invalid("the bounds are NaN, or the same infinity".into())),
    };
    let pieces = cut(settings, span, wanted);
    let default_budget = (200_000 + 1_500 * u64::from(settings.digits)) * pieces.len() as u64;
    let job = Job::new(f, &settings.nodes, settings.budget.unwrap_or(default_budget));
    let estimate = |part: Part<V>| {
        let value = part.value.scaled(&Float::with_val(2, sign));
        Estimate::new(value, magnitude::to_float(part.error)).with_evaluations(job.spent())
    };

    let absolute = settings.absolute_tolerance.size();
    let share = (pieces.len() as f64).log2() + 2.0;
    let mut goal =
        Goal { bits: (wanted + SLACK + share as u32).max(MIN_BITS), floor: absolute - share };
    // How far to look for a result that cannot yet be told from zero.
    let blind_limit = 2 * goal.bits + 256;
    let mut best: Option<Part<V>> = None;
    loop {
        let Some((total, converged)) = within_budget(sum_pieces(settings, &job, &pieces, goal))?
        else {
            return Err(Error::Budget { best: best.map(estimate) });
        };
        let least = total.value.least_size();
        let tolerance = (least - f64::from(wanted) - 1.0).max(absolute);
        if total.error <= tolerance {
            return Ok(estimate(total));
        }
        if !converged {
            let best = best.filter(|best| best.error < total.error).unwrap_or(total);
            return Err(Error::Budget { best: Some(estimate(best)) });
        }
        let resolved = least > total.error + 2.0 || absolute > magnitude::ZERO;
        let needed =
            if resolved { total.mass - tolerance + share + 2.0 } else { f64::from(blind_limit) };
        if needed > f64::from(2 * bits_for(MAX_DIGITS)) || (!resolved && goal.bits >= blind_limit) {
            return Err(Error::Cancellation { best: estimate(total) });
        }
        goal.bits = (needed as u32).max(goal.bits + 8);
        best = Some(total);
    }
}

fn validate(settings: &Quadrature, a: &Real, b: &Real) -> Result<(), String> {
    let positive = |x: &Real| x.is_finite() && x.at(53) > 0;
    let whole_line = !a.is_finite() && !b.is_finite() && settings.break_points.is_empty();
    let complaint = if !(1..=MAX_DIGITS).contains(&settings.digits) {
        &format!("digits must be from 1 to {MAX_DIGITS}")
    } else if !settings.break_points.iter().all(Real::is_finite) {
        "break points must be finite"
    } else if !settings.half_period.iter().all(positive) {
        "the half-period must be positive and finite"
    } else if !positive(&settings.absolute_tolerance)
        && !settings.absolute_tolerance.at(53).is_zero()
    {
        "the absolute tolerance must be finite and not negative"
    } else if settings.method == Method::GaussLegendre
        && !(a.is_finite() && b.is_finite())
        && settings.half_period.is_none()
    {
        "Gauss-Legendre needs a finite range"
    } else if settings.method == Method::Trapezoid
        && (!whole_line || settings.half_period.is_some())
    {
        "the trapezoid rule needs the whole line, with no break points or oscillating tails"
    } else {
        return Ok(());
    };
    Err(complaint.to_owned())
}

/// Zero, in the shape of the integrand's values.
fn empty_range<V: Value>(f: Integrand<V>, at: &Real, bits: u32) -> Result<Estimate<V>, Error<V>> {
    let mut zero = f(&Float::with_val(bits + GUARD, at.at(bits + GUARD)))?;
    zero.parts_mut().for_each(|x| x.assign(0));
    Ok(Estimate::new(zero, Float::new(53)).with_evaluations(1))
}

fn cut(settings: &Quadrature, span: Span, bits: u32) -> Vec<Span> {
    let mut points = settings.break_points.clone();
    // In a wide range the origin is where mass is most likely to hide, and ends are sampled densely.
    if settings.method != Method::Trapezoid && span.width(53) > 64 {
        points.push(0.into());
    }
    points.sort_by(|a, b| a.minus(b, bits).cmp0().unwrap_or(Ordering::Equal));
    let (mut pieces, mut low) = (Vec::new(), span.low);
    for point in points {
        if point.minus(&low, bits) > 0 && span.high.minus(&point, bits) > 0 {
            pieces.push(Span { low: std::mem::replace(&mut low, point.clone()), high: point });
        }
    }
    pieces.push(Span { low, high: span.high });
    pieces
}

/// The integral, and whether every piece met the goal.
fn sum_pieces<V: Value>(
    settings: &Quadrature,
    job: &Job<V>,
    pieces: &[Span],
    mut goal: Goal,
) -> Result<(Part<V>, bool), Error<V>> {
    let mut parts = Vec::new();
    for piece in pieces {
        let part = match &settings.half_period {
            Some(step) if !piece.is_finite() => {
                oscillatory::integrate(piece, step, goal, |span, goal| {
                    integrate_piece(job, settings.method, span, goal)
                })?
            }
            _ => integrate_piece(job, settings.method, piece, goal)?,
        };
        if goal.is_met(&part) {
            goal.floor = goal.tolerance(part.mass);
        }
        parts.push(part);
    }
    let converged = parts.iter().all(|part| goal.is_met(part));
    Ok((Part::sum(parts).ok_or(Error::Budget { best: None })?, converged))
}

fn integrate_piece<V: Value>(
    job: &Job<V>,
    method: Method,
    span: &Span,
    goal: Goal,
) -> Result<Part<V>, Error<V>> {
    match method {
        Method::Trapezoid => exponential::trapezoid(job, span, goal),
        Method::GaussLegendre => {
            gauss::whole(job, span, goal)?.map_or_else(|| gauss::bisect(job, span, goal), Ok)
        }
        Method::Auto if span.is_finite() => {
            if let Some(part) = gauss::whole(job, span, goal)? {
                return Ok(part);
            }
            let first = exponential::integrate(job, span, goal, job.remaining() / 2)?;
            if goal.is_met(&first) {
                return Ok(first);
            }
            let second = match gauss::bisect(job, span, goal) {
                Err(Error::Budget { .. } | Error::NotFinite { .. }) => None,
                other => Some(other?),
            };
            Ok(second.filter(|second| second.error < first.error).unwrap_or(first))
        }
        Method::Auto | Method::DoubleExponential => exponential::integrate(job, span, goal, 0),
    }
}
