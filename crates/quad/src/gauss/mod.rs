//! Gauss-Legendre quadrature: one rule of the right degree, or many by bisection.

mod legendre;
mod panel;

pub use legendre::NodeCache;

use crate::job::{GUARD, Goal, Job, Part, within_budget};
use crate::real::Span;
use crate::{Error, Value};
use panel::Panel;
use recwalk_precision::magnitude;

/// The integral by a single rule; `None` if the integrand is not smooth enough for that to pay.
///
/// For a function analytic around the interval the interpolant on n nodes misses by ρ⁻ⁿ and the
/// rule by ρ⁻²ⁿ. A few small rules at half the precision give ρ, and so the n that is needed.
pub fn whole<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Option<Part<V>>, Error<V>> {
    let panel = Panel::new(span, goal);
    let ends = match panel.ends(job) {
        Err(Error::NotFinite { .. }) => return Ok(None),
        ends => ends?,
    };
    // Past this, computing the nodes costs more than a double-exponential rule.
    let most = f64::from((goal.bits / 3).max((2 * goal.bits).min(256)));
    let (mut n, mut before, mut rate_before) = (8, (0.0, 0.0), 0.0);
    loop {
        let fit = panel.fit(job, n, goal.bits / 2 + GUARD + 16, &ends)?;
        let (nodes, gained) = (f64::from(n), fit.sum.mass - fit.miss);
        if gained.is_nan() {
            return Ok(None);
        }
        let wanted = (fit.sum.mass - goal.tolerance(fit.sum.mass)) / 2.0 + 6.0;
        let rate = (gained - before.1) / (nodes - before.0);
        let needed = if gained >= wanted { nodes } else { nodes + 1.03 * (wanted - gained) / rate };
        // Convergence like a power of n halves the rate with each doubling.
        let geometric = rate > 0.0 && rate > 0.7 * rate_before && needed < most;
        if gained >= wanted || (n >= 32 && geometric && needed < 8.0 * nodes) {
            return confirm(job, &panel, goal, &ends, needed as u32);
        }
        if n >= 32 && !geometric {
            return Ok(None);
        }
        (n, before, rate_before) = (2 * n, (nodes, gained), rate);
    }
}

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
        let fit = panel.fit(job, n, goal.bits + GUARD, ends)?;
        let hidden = 2.0 * fit.miss - fit.sum.mass;
        if hidden <= goal.tolerance(fit.sum.mass) {
            let mut part = panel.check(job, n, fit.sum)?;
            part.error = magnitude::add(part.error, hidden);
            if goal.is_met(&part) {
                return Ok(Some(part));
            }
        }
    }
    Ok(None)
}

/// Bisects the panel with the largest error until the errors add up to little enough.
pub fn bisect<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
    let n = (goal.bits / 3).clamp(16, 512).next_multiple_of(4);
    let measure = |panel: Panel, depth: u32| {
        let fit = panel.fit(job, n, goal.bits + GUARD, &panel.ends(job)?)?;
        let mut part = panel.check(job, n, fit.sum)?;
        // Smoothness is not presumed here, so the miss counts in full.
        part.error = magnitude::add(part.error, fit.miss + 2.0);
        Ok((part, panel, depth))
    };
    let mut panels = vec![measure(Panel::new(span, goal), 0)?];
    loop {
        let error = magnitude::sum(panels.iter().map(|(part, ..)| part.error));
        let mass = magnitude::sum(panels.iter().map(|(part, ..)| part.mass));
        let worst = (0..panels.len())
            .max_by(|&i, &j| panels[i].0.error.total_cmp(&panels[j].0.error))
            .unwrap_or(0);
        let (_, panel, depth) = &panels[worst];
        if error > goal.tolerance(mass) && *depth < 3 * goal.bits {
            let [low, high] = panel.halves().map(|half| within_budget(measure(half, depth + 1)));
            if let (Some(low), Some(high)) = (low?, high?) {
                panels[worst] = low;
                panels.push(high);
                continue;
            }
        }
        // An error near the whole mass says only that the integrand is not resolved.
        let error = if error > mass - 4.0 { f64::INFINITY } else { error };
        let total = Part::sum(panels.into_iter().map(|(part, ..)| part));
        return total.map(|total| Part { error, ..total }).ok_or(Error::Budget { best: None });
    }
}
