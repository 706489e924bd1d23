//! One rule over the whole interval, with a degree that is forecast from a few small rules.
//!
//! For a function analytic around the interval the interpolant on n nodes misses by ρ⁻ⁿ and the
//! rule by ρ⁻²ⁿ. Small rules at half the precision give ρ, and so the n that is needed.

use super::panel::Panel;
use crate::job::Job;
use crate::part::{GUARD, Goal, Part};
use crate::real::Span;
use crate::{Error, Value};

/// The first rule tried, and the first whose rate is believed: two doublings give two rates.
const FIRST_NODES: u32 = 8;
const TELLING_NODES: u32 = 32;

/// A doubling keeps the rate of geometric convergence, and halves that of a power of n.
const KEPT_RATE: f64 = 0.7;

/// A forecast further ahead than this many times the nodes is checked by another doubling.
const FURTHEST_FORECAST: f64 = 8.0;

/// Falling short costs a second rule, so the forecast aims at 3% more nodes and 6 more bits.
const NODE_MARGIN: f64 = 1.03;
const BIT_MARGIN: f64 = 6.0;

/// The integral by a single rule; `None` if the integrand is not smooth enough for that to pay.
pub fn whole<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Option<Part<V>>, Error<V>> {
    let panel = Panel::new(span, goal);
    let ends = match panel.ends(job) {
        Err(Error::NotFinite { .. }) => return Ok(None),
        ends => ends?,
    };
    match forecast(job, &panel, goal, &ends)? {
        Some(n) => confirm(job, &panel, goal, &ends, n),
        None => Ok(None),
    }
}

/// What a small rule shows.
#[derive(Default)]
struct Trial {
    nodes: f64,
    /// The bits by which its interpolant's miss lies below the mass.
    gained: f64,
    /// The bits gained for each node since the trial before.
    rate: f64,
}

/// The nodes that should meet the goal.
fn forecast<V: Value>(
    job: &Job<V>,
    panel: &Panel,
    goal: Goal,
    ends: &[V],
) -> Result<Option<u32>, Error<V>> {
    // Nodes cost n² products. Past this a double-exponential rule is cheaper.
    let most = f64::from((goal.bits / 3).max((2 * goal.bits).min(256)));
    let mut before = Trial::default();
    let mut n = FIRST_NODES.max(goal.least_nodes);
    loop {
        let fit = panel.fit(job, n, goal.bits / 2 + GUARD + 16, ends)?;
        let nodes = f64::from(n);
        let gained = fit.miss.bits_below(fit.sum.mass);
        let wanted = goal.tolerance(fit.sum.mass).bits_below(fit.sum.mass) / 2.0 + BIT_MARGIN;
        if gained.is_nan() {
            // All samples are zero. That is believed only where a survey has looked too.
            return Ok((!goal.floor.is_zero() && goal.least_nodes > 0).then_some(n));
        } else if gained >= wanted {
            return Ok(Some(n));
        }
        let rate = (gained - before.gained) / (nodes - before.nodes);
        let needed = nodes + NODE_MARGIN * (wanted - gained) / rate;
        let is_geometric = rate > 0.0 && rate > KEPT_RATE * before.rate && needed < most;
        if n >= TELLING_NODES && !is_geometric {
            return Ok(None);
        } else if n >= TELLING_NODES && needed < FURTHEST_FORECAST * nodes {
            return Ok(Some(needed as u32));
        }
        before = Trial { nodes, gained, rate };
        n *= 2;
    }
}

/// The rule with `n` nodes, or else a third more, if both its checks meet the goal.
fn confirm<V: Value>(
    job: &Job<V>,
    panel: &Panel,
    goal: Goal,
    ends: &[V],
    n: u32,
) -> Result<Option<Part<V>>, Error<V>> {
    for n in [n, n + n / 3] {
        // Sixteen sizes to the octave, so that cached rules are met again.
        let n = n.next_multiple_of(4.max(1 << n.ilog2().saturating_sub(4)));
        let fit = panel.fit(job, n, goal.working_bits(), ends)?;
        let forecast_error =
            if fit.miss.is_zero() { fit.miss } else { fit.miss * fit.miss / fit.sum.mass };
        if forecast_error <= goal.tolerance(fit.sum.mass) {
            let mut part = panel.check(job, n, fit.sum)?;
            part.error += forecast_error;
            if goal.is_met(&part) {
                return Ok(Some(part));
            }
        }
    }
    Ok(None)
}
