//! Bridges of stable jumps with index μ, as n → ∞.
//!
//! The formulas are derived at a physicist's level of rigour. Errors are estimates, from two runs
//! on different lattices. Every function fails unless 0.1 ≤ μ ≤ 2 and the digits are within its limit.

mod amplitude;
mod dot;
mod functions;
mod long_pieces;
mod longest;
mod phase;
mod rate;
mod records;

pub use functions::Function;
pub(crate) use long_pieces::LongPieces;
pub use recwalk_ladder::continuous::check_index;

use crate::rug::{Float, Rational};
use crate::{Error, Estimate, Progress, Result};
use recwalk_ladder::check_range;
use recwalk_ladder::converge::converge;
use recwalk_ladder::exact::LongestAge;
use recwalk_precision::{bits_for, format_exact, pi};
use std::f64::consts::LN_10;

/// The most digits of [`amplitude`].
pub const MAX_AMPLITUDE_DIGITS: u32 = 320;

/// The most digits of [`longest_age`] and of [`function`].
pub const MAX_DIGITS: u32 = 52;

/// The digits that each computation may add to those asked for. The constants are of order 1 and
/// need few; a function may be 10⁻⁵⁰ in its tail.
const AMPLITUDE_RESERVE: u32 = 30;
const LONGEST_AGE_RESERVE: u32 = 12;
const FUNCTION_RESERVE: u32 = 60;

/// A_B(μ) in ⟨R⟩ ~ A_B √n, equation (2.24). For D digits it costs O(D²) logarithms and O(D³) bits of memory.
///
/// ```
/// let a = recwalk_limits::levy::amplitude(&1.into(), 12)?;
/// assert!(a.to_string().starts_with("0.959245111"));
/// # Ok::<(), recwalk_limits::Error>(())
/// ```
pub fn amplitude(mu: &Rational, digits: u32) -> Result<Estimate> {
    record_moment(mu, 1, digits)
}

/// The limit of ⟨(R/√n)ᵖ⟩, for p from 1 to 100, at about the cost of [`amplitude`].
pub fn record_moment(mu: &Rational, p: u32, digits: u32) -> Result<Estimate> {
    check_index(mu)?;
    check_range("digits", digits, 1..=MAX_AMPLITUDE_DIGITS)?;
    check_range("the order of a moment", p, 1..=100)?;
    Ok(converge(digits, digits + AMPLITUDE_RESERVE, |goal| {
        Ok(vec![amplitude::moment(mu, p, goal)])
    })?
    .remove(0))
}

/// The limit of the variance of R/√n.
pub fn record_variance(mu: &Rational, digits: u32) -> Result<Estimate> {
    // It is about a fifth of the second moment.
    let moment =
        |p| record_moment(mu, p, digits.saturating_add(2)).map(|x| recwalk_ball::Ball::from(&x));
    Ok((moment(2)? - moment(1)?.square()).to_estimate())
}

/// The limit of ⟨(ℓ_max/n)ᵖ⟩.
pub(crate) fn longest_age_moment(mu: &Rational, p: u32, digits: u32) -> Result<Estimate> {
    check_range("digits", digits, 1..=MAX_DIGITS)?;
    let run = |goal| Ok(longest::longest_age(mu, p, goal, &|_| {})?.split_off(1));
    Ok(converge(digits, digits + LONGEST_AGE_RESERVE, run)?.remove(0))
}

/// The limit density of ℓ_max/n at 1, from the left.
pub(crate) fn longest_age_density_at_one(mu: &Rational, digits: u32) -> Result<Estimate> {
    let run = |goal| Ok(vec![amplitude::density_at_one(mu, goal)]);
    Ok(converge(digits, digits + AMPLITUDE_RESERVE, run)?.remove(0))
}

/// The limits Q_B(μ) of Q(n) and λ_B(μ) of ⟨ℓ_max⟩/n. For D digits it costs O(D⁵) operations.
pub fn longest_age(mu: &Rational, digits: u32, progress: Progress) -> Result<LongestAge<Estimate>> {
    check_index(mu)?;
    check_range("digits", digits, 1..=MAX_DIGITS)?;
    let mut both = converge(digits, digits + LONGEST_AGE_RESERVE, |goal| {
        longest::longest_age(mu, 1, goal, progress)
    })?;
    Ok(LongestAge { prob_last_longest: both.remove(0), mean: both.remove(0) })
}

/// `function` at each of `points`, which share their work.
///
/// # Errors
/// Also unless 0 < y < 1 for H, or if a point lies within 10⁻³⁰ of an end of its range or beyond
/// 10³⁰, or for R and R₊ beyond 10^(48/μ). At μ = 2, x is at most 14. For the records X lies from 10⁻⁴ to 10, and μ is at least 1/2. Values far out in a tail cost more.
pub fn function(
    function: Function,
    mu: &Rational,
    points: &[Rational],
    digits: u32,
) -> Result<Vec<Estimate>> {
    check_index(mu)?;
    check_range("digits", digits, 1..=MAX_DIGITS)?;
    check_points(function, mu, points)?;
    let points = by_symmetry(function, points);

    let positive: Vec<_> = points.iter().filter(|x| x.is_positive()).cloned().collect();
    let cancelled = positive.iter().map(|x| cancelled_digits(function, mu, x)).fold(0.0, f64::max);
    let run = |goal| {
        Ok(match function {
            Function::Records => records::density(mu, &positive, goal),
            Function::RecordRate => rate::record_rate(mu, &positive, goal),
            _ => functions::evaluate(function, mu, &positive, goal + cancelled * LN_10),
        })
    };
    let reserve = FUNCTION_RESERVE.saturating_sub(cancelled as u32);
    let mut computed = converge(digits, digits + reserve, run)?.into_iter();
    let bits = bits_for(digits) + 32;
    let at_zero = match function {
        Function::Density => (Float::with_val(bits, mu).recip() + 1u32).gamma() / pi(bits),
        _ => Float::new(bits),
    };
    let mut values = Vec::new();
    for x in &points {
        if x.is_positive() {
            values.extend(computed.next());
        } else {
            values.push(Estimate::rounded(at_zero.clone()));
        }
    }
    Ok(values)
}

/// R is even.
fn by_symmetry(function: Function, points: &[Rational]) -> Vec<Rational> {
    points
        .iter()
        .map(|x| if function == Function::Density { x.clone().abs() } else { x.clone() })
        .collect()
}

/// The digits that are known to cancel at `x`, and that the function does not allow for by itself.
fn cancelled_digits(function: Function, mu: &Rational, x: &Rational) -> f64 {
    match function {
        Function::Density | Function::Meander if x.is_positive() => {
            functions::cancelled_digits(function, mu, x)
        }
        _ => 0.0,
    }
}

/// Checks that [`function`] accepts this index and these points.
///
/// # Errors
/// As for [`function`].
pub fn check_points(function: Function, mu: &Rational, points: &[Rational]) -> Result<()> {
    check_index(mu)?;
    let points = by_symmetry(function, points);
    if function == Function::Records {
        let is_accepted = |x: &Rational| {
            x.is_negative() || (x.is_zero() && *mu == 2) || (0.99e-4..=10.0).contains(&x.to_f64())
        };
        if mu.clone() * 2u32 < 1 || !points.iter().all(is_accepted) {
            return Err(Error::Invalid(
                "the law of records needs an index of at least 0.5, and X from 0.0001 to 10".into(),
            ));
        }
    }
    let moderate = |x: Rational| (0.99e-30..1.01e30).contains(&x.to_f64());
    let accepted = |x: &Rational| match function {
        Function::RecordRate => moderate(x.clone()) && moderate(1 - x.clone()),
        _ => !x.is_positive() || moderate(x.clone()),
    };
    if let Some(x) = points.iter().find(|x| !accepted(x)) {
        let range = if function == Function::RecordRate {
            "y must lie between 0 and 1"
        } else {
            "x must be at most 1e30"
        };
        return Err(Error::Invalid(format!(
            "{range}, and not within 1e-30 of an end: {}",
            format_exact(x)
        )));
    }
    if let Some(x) =
        points.iter().find(|x| function != Function::RecordRate && *mu == 2 && **x > 14)
    {
        return Err(Error::Invalid(format!(
            "at index 2, x must be at most 14, not {}: beyond, the Gaussian tail is too small",
            format_exact(x)
        )));
    }
    let is_too_far =
        |x: &&Rational| cancelled_digits(function, mu, x) > f64::from(FUNCTION_RESERVE);
    if let Some(x) = points.iter().find(is_too_far) {
        let decades = (f64::from(FUNCTION_RESERVE) / (1.25 * mu.to_f64())) as u32;
        return Err(Error::Invalid(format!(
            "at index {}, x must be at most 1e{decades}, not {}: beyond, the tail is too small",
            format_exact(mu),
            format_exact(x)
        )));
    }
    Ok(())
}
