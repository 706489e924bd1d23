//! The ways in which an integral can fail.

use crate::Estimate;
use crate::rug::{Complex, Float};

/// Why the digits asked for were not reached.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = Float> {
    /// An argument makes no sense or is past a limit.
    #[error("{0}")]
    Invalid(String),
    /// The integrand is NaN or infinite inside the range.
    #[error("the integrand is not finite at x = {at:.17}")]
    #[non_exhaustive]
    NotFinite {
        /// Where.
        at: Float,
    },
    /// The integrand does not die out at an end.
    #[error("the integral diverges at x = {end}, or converges too slowly there to be sampled")]
    #[non_exhaustive]
    Divergent {
        /// Which end.
        end: f64,
    },
    /// The rules still disagreed when the budget of samples, or of precision, was spent.
    #[error("no convergence within the budget of samples{}", place.map_or(String::new(), trouble_between))]
    #[non_exhaustive]
    Budget {
        /// The best estimate, if the whole range was sampled.
        best: Option<Estimate<V>>,
        /// The ends of the stretch on which the rules failed, if they did so on one.
        place: Option<[f64; 2]>,
    },
    /// The integral cannot be told from zero.
    #[error(
        "{} cancels to within {:.3} of zero; set an absolute tolerance to accept that",
        entry.map_or("the integral".into(), |k| format!("entry {k} of the integral")),
        best.error
    )]
    #[non_exhaustive]
    Cancellation {
        /// The value, with its absolute error.
        best: Estimate<V>,
        /// Which entry of a vector, counted from 0.
        entry: Option<usize>,
    },
    /// The integrand grows too fast towards a point inside the range.
    #[error(
        "the integrand has a pole at x = {at:.17}, or a singularity nearly as strong; \
         a principal value needs its poles given"
    )]
    #[non_exhaustive]
    Pole {
        /// Where.
        at: Float,
    },
    /// The survey found the integrand rough at every scale that it could afford.
    #[error("the integrand is noisy, or oscillates too fast to be sampled, near x = {at:.6}")]
    #[non_exhaustive]
    Rough {
        /// One such place.
        at: Float,
    },
    /// The tail oscillates, but not regularly enough to be summed.
    #[error(
        "the tail towards x = {end} oscillates, but neither as one wave nor as a few steady ones \
         that are as large as their mean; integrate its terms apart"
    )]
    #[non_exhaustive]
    Oscillation {
        /// Which end.
        end: f64,
    },
    /// The integrand or the integral leaves the range of floats, 2^(±2³⁰).
    #[error("the integral {} the range of floats; scale the integrand", if *overflow { "overflows" } else { "underflows" })]
    #[non_exhaustive]
    OutOfRange {
        /// Whether it is too large, and not too small.
        overflow: bool,
    },
    /// The integrand has no bound on the smallest ball around a point of the path.
    #[error(
        "the integrand cannot be bounded at x = {:.17}{}: it has a pole or is undefined there, or its formula is 0/0",
        at.real(),
        if at.imag().is_zero() { String::new() } else { format!(" + {:.17}i", at.imag()) }
    )]
    #[non_exhaustive]
    Unbounded {
        /// Where.
        at: Box<Complex>,
        /// The sum so far, with an infinite error.
        best: Estimate<V>,
    },
    /// The integrand of a proof looks at the value of its ball, so its result need not hold its values.
    #[error(
        "the integrand reads the value of its ball near x = {:.6}, as `midpoint`, `centre` and `is_finite` do; \
         a proof needs a result that is built from the operations of balls",
        at.real()
    )]
    #[non_exhaustive]
    Inspected {
        /// One such place.
        at: Box<Complex>,
    },
    /// The samples approach no limit at the rate that the powers say.
    #[error("the samples do not fit the powers: they settle like n^(-{observed:.2}), if at all")]
    #[non_exhaustive]
    Misfit {
        /// The power that the newest samples show.
        observed: f64,
    },
    /// The hook has stopped the work.
    #[error("the integration was cancelled")]
    Cancelled,
    /// The integrand returned an error.
    #[error("the integrand failed at x = {at:.17}: {source}")]
    #[non_exhaustive]
    Integrand {
        /// Where.
        at: Float,
        /// The integrand's own error.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
}

fn trouble_between([low, high]: [f64; 2]) -> String {
    let short = |x: f64| format!("{x:.5e}").parse().unwrap_or(x);
    format!(
        " between x = {:?} and {:?}: the integrand oscillates ever faster there, is noisy, or has fewer digits than were asked for",
        short(low),
        short(high)
    )
}

impl<V> Error<V> {
    /// The budget is spent.
    pub(crate) fn spent(best: Option<Estimate<V>>) -> Self {
        Self::Budget { best, place: None }
    }

    /// The best estimate reached, where there is one.
    pub fn best(&self) -> Option<&Estimate<V>> {
        match self {
            Self::Budget { best, .. } => best.as_ref(),
            Self::Cancellation { best, .. } | Self::Unbounded { best, .. } => Some(best),
            _ => None,
        }
    }
}
