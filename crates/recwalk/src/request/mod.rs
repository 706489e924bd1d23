//! Each job as a request: a plain value that owns its defaults and checks, and gives typed rows.
//!
//! The command line and the Python package build these, and only show what they give.
//!
//! ```
//! use recwalk::request::{Density, DensityRows, Request};
//! let mut request = Density::at([(2, 5).into()]);
//! request.digits = Some(8);
//! let DensityRows::Points(rows) = request.run(&|_| {})? else { unreachable!() };
//! assert_eq!(rows[0].cdf.to_string(), "0.13427160");
//!
//! request.digits = Some(5000);
//! assert!(request.check().is_err_and(|error| error.is_refusal()));
//! # Ok::<(), recwalk::request::Error>(())
//! ```

mod analyze;
mod constants;
mod count;
mod density;
mod error;
mod exact;
mod exact_rows;
mod figures;
mod formula;
mod guess;
mod levy;
mod measured;
mod merge;
mod obey;
mod overlay;
mod pictures;
mod series;
mod simulate;
mod steps;
mod table;
mod verify;

pub use crate::finite::Question as Exact;
pub use analyze::{Analyze, Analyzed, Data, Tests};
pub use constants::Constants;
pub use density::{Density, DensityPoint, DensityRows, OfDensity};
pub use error::{Error, Result};
pub(crate) use exact::ShownExact;
pub use figures::Figures;
pub use formula::{Asymptotics, Eval, Expand, ExpandRows, Integrate, Invert};
pub use levy::{Levy, LevyConstants, LevyMoment, LevyRows, LevyValue, OfLevy};
pub use measured::{Histogram, Measured};
pub use merge::{Merge, MergedRun, Source};
pub use series::{Series, SeriesRows};
pub use simulate::{Simulate, Simulated};
pub use table::{Table, TableRow};
pub use verify::Verify;

pub(crate) use count::Count;
pub(crate) use formula::{DENSE, fraction_of, listed_points, swept_parts};

use crate::{Progress, rug::Rational};
use rayon::prelude::*;
use recwalk_precision::{Meter, Stage};

/// A job, with all that it needs to know.
pub trait Request: Sized + Send + Sync {
    /// What it gives.
    type Answer: Send;

    /// Checks it against every limit, and does none of its work.
    ///
    /// # Errors
    /// A refusal, in the request's own numbers.
    fn check(&self) -> Result<()>;

    /// Checks it, and then computes. `progress` spans the whole job.
    ///
    /// # Errors
    /// Those of [`check`](Self::check), or why the digits were not reached.
    fn run(&self, progress: Progress) -> Result<Self::Answer>;
}

/// Where a function is listed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Points {
    /// At these points.
    At(Vec<Rational>),
    /// At so many points, evenly spaced over the usual range of the function.
    Grid(u32),
}

impl Points {
    /// The points, where `node(k, of)` is point k of a grid, from 0.
    fn listed(&self, node: impl Fn(u32, u32) -> Rational) -> Vec<Rational> {
        match self {
            Self::At(points) => points.clone(),
            Self::Grid(of) => (0..*of).map(|k| node(k, *of)).collect(),
        }
    }

    fn style(&self) -> recwalk_report::plot::Style {
        use recwalk_report::plot::Style;
        if matches!(self, Self::Grid(_)) { Style::Line } else { Style::Points }
    }
}

/// Does `work` on every item, on threads. The failure reported is that of the first item that fails.
fn side_by_side<T: Sync, R: Send>(
    items: &[T],
    progress: Progress,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let meter = Meter::new(items.len() as u64, progress);
    let one = |item| {
        meter.advance(0);
        work(item).inspect(|_| meter.advance(1))
    };
    items.par_iter().with_max_len(1).map(one).collect::<Vec<_>>().into_iter().collect()
}

/// Does `work` on one item after another, for work that uses the threads itself.
pub(crate) fn in_turn<T, R>(
    items: &[T],
    progress: Progress,
    work: impl Fn(&T, Progress) -> Result<R>,
) -> Result<Vec<R>> {
    let one = |(item, stage): (&T, Stage)| {
        let progress = |share| progress(stage.of_whole(share));
        progress(0.0);
        work(item, &progress)
    };
    items.iter().zip(Stage::all(items.iter().map(|_| 1.0))).map(one).collect()
}
