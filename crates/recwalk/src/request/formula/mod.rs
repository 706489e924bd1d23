//! The requests that take a formula: `eval`, `integrate`, `invert`, `expand` and `asymptotics`.

mod asymptotics;
mod eval;
mod expand;
mod integrate;
mod invert;
mod options;
mod rows;

pub use asymptotics::Asymptotics;
pub use eval::Eval;
pub use expand::{Expand, ExpandRows};
pub use integrate::Integrate;
pub use invert::Invert;
pub use options::{fraction_of, listed_points, swept_parts};
pub use rows::DENSE;

use super::error::require;
use super::{Count, Error, Result, side_by_side};
use crate::Progress;
use recwalk_formula::{Answer, Formula, MAX_DIGITS, MAX_INTEGRAL_DIGITS};
use recwalk_report::{Name, message, option};

const DEFAULT_DIGITS: u32 = 30;
const DIGITS: Count = Count::new(Name::Digits, 1, MAX_DIGITS as u64);
const INTEGRAL_DIGITS: Count = Count::new(Name::Digits, 1, MAX_INTEGRAL_DIGITS as u64);

fn check_promise(estimate: bool, enclose: bool) -> Result<()> {
    require(!(estimate && enclose), || {
        message!(
            "an estimate has no bounds; give {} or {}",
            option(Name::Estimate),
            option(Name::Enclose)
        )
    })
}

/// Does `work`, and meanwhile reports which share of their limit its inner jobs have used.
fn watched<T>(progress: Progress, work: impl FnOnce() -> T) -> T {
    use recwalk_formula::{MAX_INNER_JOBS, inner_jobs};
    use std::sync::mpsc::{RecvTimeoutError::Timeout, channel};
    let (before, (running, ended)) = (inner_jobs(), channel::<()>());
    std::thread::scope(|scope| {
        let _running = running;
        scope.spawn(move || {
            while ended.recv_timeout(std::time::Duration::from_millis(200)) == Err(Timeout) {
                progress(((inner_jobs() - before) as f64 / MAX_INNER_JOBS as f64).min(0.99));
            }
        });
        work()
    })
}

/// The answer at each point. With several, a failure says at which.
fn at_each(
    points: &[Formula],
    progress: Progress,
    answer: impl Fn(&Formula) -> std::result::Result<Answer, recwalk_formula::Error> + Sync,
) -> Result<Vec<Answer>> {
    side_by_side(points, progress, |point| {
        let place = || (points.len() > 1).then(|| rows::point(point).to_string());
        answer(point).map_err(|source| Error::Formula { source, point: place() })
    })
}
