//! What the two front ends share: a request from options given as text, its report, and its threads.
//!
//! It serves the command and the Python package, and may change with any release.

mod kinds;
mod options;
mod setting;
mod sweep;
mod threads;

pub use kinds::ShardFile;
pub(crate) use kinds::{FIGURE_NUMBERS, PATHS};
pub use options::{Options, Value};
pub use recwalk_report as report;
pub use setting::{Form, Setting};
pub(crate) use sweep::{Choice, Parameter};
pub use threads::{Ended, Threads};

use crate::Progress;
use crate::request::{self, Error, Request, Result};
use recwalk_report::files::{Output, Plot, check_distinct};
use recwalk_report::{Name, Note, Report, message, option};
use std::path::PathBuf;
use sweep::Sweep;

/// A request as the front ends know it.
pub trait Job: Request + 'static {
    /// The name of the command and of the Python function.
    const NAME: &str;
    /// One line on what it does.
    const ABOUT: &str;
    /// Its options.
    const SETTINGS: &[Setting];
    /// Whether work that is stopped still has rows to show.
    const KEEPS_FINISHED_ROWS: bool = false;
    /// The options that may list several values, with a request for each.
    const SWEPT: &[Name] = &[];

    /// Reads the options, and fills in the defaults.
    fn from_options(options: &Options) -> Result<Self>;

    /// What there is to show of its answer.
    fn report(&self, answer: Self::Answer) -> Report;

    /// The files that it reads.
    fn inputs(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The files that it writes itself.
    fn outputs(&self) -> Vec<&Output> {
        Vec::new()
    }

    /// An option that the other requests of a sweep take from this first one.
    fn shared(&self) -> Option<(Name, String)> {
        None
    }

    /// Whether its report has a picture with no sweep.
    fn has_picture(&self) -> bool {
        true
    }

    /// What should be said before the work, in case that never ends.
    fn announcement(&self) -> Option<Note> {
        None
    }
}

/// A job, without its type.
#[derive(Clone, Copy)]
pub struct Command {
    /// As for [`Job`].
    pub name: &'static str,
    /// As for [`Job`].
    pub about: &'static str,
    /// As for [`Job`].
    pub settings: &'static [Setting],
    /// Builds the request and checks it, with the names of its files.
    pub prepare: fn(&Options) -> Result<Task>,
}

/// Every job, in the order of the manual.
pub const COMMANDS: [Command; 16] = [
    command::<request::Constants>(),
    command::<request::Series>(),
    command::<request::ShownExact>(),
    command::<request::Density>(),
    command::<request::Simulate>(),
    command::<request::Merge>(),
    command::<request::Analyze>(),
    command::<request::Levy>(),
    command::<request::Eval>(),
    command::<request::Integrate>(),
    command::<request::Invert>(),
    command::<request::Expand>(),
    command::<request::Asymptotics>(),
    command::<request::Figures>(),
    command::<request::Table>(),
    command::<request::Verify>(),
];

const fn command<J: Job>() -> Command {
    Command { name: J::NAME, about: J::ABOUT, settings: J::SETTINGS, prepare: prepare::<J> }
}

type Work = Box<dyn Fn(Progress) -> Result<Report> + Send + Sync>;

/// A request that has passed its checks.
pub struct Task {
    /// Computes it.
    pub run: Work,
    /// Where its picture goes.
    pub plot: Option<Output>,
    /// Whether a file has taken standard output.
    pub takes_stdout: bool,
    /// As for [`Job`].
    pub announcement: Option<Note>,
    /// As for [`Job`].
    pub keeps_finished_rows: bool,
}

fn prepare<J: Job>(options: &Options) -> Result<Task> {
    let (sweep, mut options) = (Sweep::new(options, J::SWEPT)?, options.clone());
    let first = J::from_options(&sweep.options(&options, 0))?;
    let plot = options.path(Name::Plot).map(|name| Output::new(name, Plot)).transpose()?;
    if plot.is_some() && sweep.is_empty() && !first.has_picture() {
        return Err(Error::refused(message!(
            "{} needs several points, or a sweep of {}",
            option(Name::Plot),
            option(Name::Let)
        )));
    } else if !(sweep.is_empty() || first.outputs().is_empty()) {
        return Err(Error::refused(
            "a file holds the paths of one drift and one rank; give just one of each",
        ));
    }
    let outputs: Vec<_> = first.outputs().into_iter().chain(&plot).collect();
    check_distinct(&first.inputs(), &outputs)?;
    let (takes_stdout, announcement) =
        (outputs.iter().any(|output| output.is_dash()), first.announcement());

    first.shared().into_iter().for_each(|(name, value)| options.set(name.as_str(), [value]));
    let others = (1..sweep.count()).map(|case| J::from_options(&sweep.options(&options, case)));
    let jobs: Vec<(usize, J)> =
        (0..).zip([Ok(first)].into_iter().chain(others).collect::<Result<Vec<_>>>()?).collect();
    jobs.iter().try_for_each(|(_, job)| job.check())?;
    let run = move |progress: Progress| {
        let one = |(case, job): &(usize, J), progress: Progress| {
            Ok(job.report(job.run(progress).map_err(|error| sweep.blamed(*case, error))?))
        };
        Ok(sweep.merged(request::in_turn(&jobs, progress, one)?))
    };
    Ok(Task {
        takes_stdout,
        announcement,
        keeps_finished_rows: J::KEEPS_FINISHED_ROWS,
        plot,
        run: Box::new(run),
    })
}
