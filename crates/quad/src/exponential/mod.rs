//! The trapezoid rule in t after a change of variable x(t): double-exponential rules and the plain one.
//!
//! A scan finds where the mass lies and how noisy the integrand is, and then the step is halved.

mod refine;
mod rule;
mod scan;

use crate::job::Job;
use crate::nodes::exponential::Map;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::{Error, Value};
use rule::Rule;
use scan::Scan;

/// The highest [`Rule::caution`]. It serves an integrand that cancels to third order at an end.
const MAX_CAUTION: u32 = 3;

/// Noise may take this share of the tolerance, which leaves the rest to the rule.
const NOISE_SHARE: f64 = 1.0 / 16.0;

/// Integrates by a double-exponential rule, leaving `reserve` samples of the budget unspent.
pub fn integrate<V: Value>(
    job: &Job<V>,
    span: &Span,
    goal: Goal,
    reserve: u64,
) -> Result<Part<V>, Error<V>> {
    let with = |map: Map| run(Rule::new(job, span, goal, map), reserve);
    if span.is_finite() {
        return with(Map::Finite);
    }
    match with(Map::Exponential) {
        Err(Error::Divergent { .. }) => with(Map::Algebraic),
        result => result,
    }
}

/// Integrates over the whole line with no change of variable.
pub fn trapezoid<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
    run(Rule::new(job, span, goal, Map::Line), 0)
}

fn run<V: Value>(mut rule: Rule<V>, reserve: u64) -> Result<Part<V>, Error<V>> {
    loop {
        let scan = Scan::new(&rule)?;
        let noise = scan.noise(&rule)?;
        let is_quiet = noise < rule.goal.tolerance(scan.sum.mass) * NOISE_SHARE;
        if is_quiet || rule.caution == MAX_CAUTION {
            return refine::refine(&rule, &scan, noise, reserve);
        }
        rule.caution += 1;
    }
}
