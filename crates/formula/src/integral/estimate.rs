//! The integral of a piece that has no proof. Only the stretches that have none are estimated.

use super::end::End;
use super::features;
use super::inside::{self, Finding};
use super::piece::{Edge, Piece, real, rough};
use super::work::{MAX_SPLITS, Work};
use crate::error::{Error, Result};
use crate::linear::{Attempt, Found, Obstacle, digits_for, no_estimate};
use crate::place::Place;
use crate::program::Formula;
use crate::rug::Float;
use crate::{Ball, ComplexBall};
use recwalk_quad::{Quadrature, Real};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What is estimated around a singular point reaches this share of the way to the nearer end.
const AROUND: f64 = 0.125;

fn unresolved(error: &recwalk_quad::Error, variable: &str) -> Error {
    match error {
        recwalk_quad::Error::Divergent { end, .. } => {
            no_estimate(format!("the samples do not die out towards {variable} = {end}"))
        }
        recwalk_quad::Error::Pole { at, .. } => like_a_pole(variable, at),
        error => no_estimate(error),
    }
}

fn like_a_pole(variable: &str, x: &Float) -> Error {
    no_estimate(format!(
        "as far as it was followed, the integrand grows about as fast as a pole near {variable} = {}",
        inside::shown(x)
    ))
}

/// The estimate from `low` to `high`, with the range cut at the `peaks`.
fn sampled(work: &Work, low: Real, high: Real, peaks: &[Float]) -> Result<Found> {
    let digits = digits_for(work.bits).min(recwalk_quad::MAX_DIGITS);
    let rule = Quadrature::new(digits).break_points(peaks);
    let is_complex = AtomicBool::new(false);
    let part = |is_imaginary: bool| {
        let integrand = |x: &Float| {
            let (real, imag) = work.integrand.sample(&x.clone().into()).into_real_imag();
            is_complex.fetch_or(imag.is_normal(), Relaxed);
            if is_imaginary { imag } else { real }
        };
        match rule.integrate(integrand, &low, &high) {
            Ok(sum) | Err(recwalk_quad::Error::Cancellation { best: sum, .. }) => {
                Ok(Ball::from(&sum))
            }
            Err(recwalk_quad::Error::OutOfRange { overflow: false, .. }) => {
                Ok(Ball::new(0, work.bits).widened(&(Ball::new(1, 2) >> ((1 << 29) + 1))))
            }
            Err(error) => Err(unresolved(&error, work.variable())),
        }
    };
    let real = part(false)?;
    let imag = if is_complex.load(Relaxed) { part(true)? } else { Ball::new(0, work.bits) };
    Ok(Found::estimated(ComplexBall::from_parts(real, imag)))
}

/// What a proof gives, or else `estimate`.
fn proved_or(
    proof: Attempt<ComplexBall>,
    estimate: impl FnOnce() -> Result<Found>,
) -> Result<Found> {
    match proof {
        Ok(ball) if ball.is_finite() => Ok(Found::proved(ball)),
        Err(Obstacle::Fatal(error)) => Err(error),
        _ => estimate(),
    }
}

fn exactly(x: &Float) -> Formula {
    x.to_rational().unwrap_or_default().into()
}

/// The estimate of a finite stretch. A narrow peak lies where a sum in the formula is 0, so the range is cut there.
fn with_peaks(work: &Work, low: &Formula, high: &Formula) -> Result<Found> {
    let grid = features::even_grid(&rough(low)?, &rough(high)?);
    let mut peaks = features::zeros_of_sums(work.integrand.formula(), &grid);
    if let Some(x) = peaks.iter().find(|x| inside::is_like_a_pole(work.integrand, x)) {
        return Err(like_a_pole(work.variable(), x));
    }
    // A singular point is left to the rule, which finds it to all the bits that it needs.
    peaks.retain(|x| inside::is_bounded_near(work.integrand, x));
    sampled(work, real(low)?, real(high)?, &peaks)
}

/// The integral over a finite stretch. It is proved, but for a little way around each singular point.
fn of_stretch(work: &Work, low: Formula, high: Formula) -> Result<Found> {
    let mut sum = Found::proved(ComplexBall::new(0, work.bits));
    let mut open = vec![(low, high)];
    for _ in 0..2 * MAX_SPLITS {
        let Some((low, high)) = open.pop() else { return Ok(sum) };
        let (a, b) = (rough(&low)?, rough(&high)?);
        let x = match inside::search(work.integrand, a.clone(), b.clone()) {
            Finding::Point(point) => rough(&point)?,
            Finding::Unnamed(x) => x,
            Finding::Overflow(_) => {
                sum += with_peaks(work, &low, &high)?;
                continue;
            }
            Finding::Nothing => {
                sum += proved_or(work.between(&low, &high), || with_peaks(work, &low, &high))?;
                continue;
            }
        };
        if inside::is_like_a_pole(work.integrand, &x) {
            return Err(like_a_pole(work.variable(), &x));
        }
        let reach = (x.clone() - a).min(&(b - &x)) * AROUND;
        let [left, right] = [x.clone() - &reach, x + reach].map(|x| exactly(&x));
        sum += with_peaks(work, &left, &right)?;
        open.extend([(low, left), (right, high)]);
    }
    Err(no_estimate(format!("the integrand has over {MAX_SPLITS} singular points")))
}

/// The estimate from the point `cut` to an `end`.
fn of_end(work: &Work, end: &End, cut: &Formula, is_lower: bool) -> Result<Found> {
    if !features::dies_out(work.integrand, end)? {
        return Err(no_estimate(format!(
            "as far as it was followed, the integrand does not die out towards {}",
            end.named(work.integrand.formula())
        )));
    }
    let place = match &end.place {
        Place::At(point) => real(point)?,
        Place::Infinity => f64::INFINITY.into(),
        Place::MinusInfinity => f64::NEG_INFINITY.into(),
    };
    let [low, high] = if is_lower { [place, real(cut)?] } else { [real(cut)?, place] };
    sampled(work, low, high, &[])
}

pub fn of_piece(piece: &Piece, work: &Work) -> Result<Found> {
    let mut sum = Found::proved(ComplexBall::new(0, work.bits));
    let mut cuts = Vec::new();
    for ((end, edge), is_lower) in piece.ends.iter().zip([true, false]) {
        let cut = match edge {
            Edge::Unproved(_) => end.point(features::last_feature(work.integrand.formula(), end)?),
            _ => edge.cut(end),
        };
        let estimate = || of_end(work, end, &cut, is_lower);
        match edge {
            Edge::Bounded(_) => {}
            Edge::Planned(plan) => sum += proved_or(end.integral(plan, work), estimate)?,
            Edge::Unproved(_) => sum += estimate()?,
        }
        cuts.push(cut);
    }
    sum += of_stretch(work, cuts.remove(0), cuts.remove(0))?;
    Ok(sum)
}
