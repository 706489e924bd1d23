//! What the two front ends share: a request from options given as text, its report, and its threads.
//!
//! It serves the command and the Python package, and may change with any release.

mod kinds;
mod options;
mod setting;
mod threads;

pub use kinds::ShardFile;
pub(crate) use kinds::{FIGURE_NUMBERS, PATHS};
pub use options::{Options, Value};
pub use recwalk_report as report;
pub use setting::{Form, Setting};
pub use threads::{Ended, Threads};

use crate::Progress;
use crate::request::{self, Request, Result};
use recwalk_report::files::{Output, Plot, check_distinct};
use recwalk_report::{Name, Note, Report};
use std::path::PathBuf;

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
pub const COMMANDS: [Command; 15] = [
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
    let job = J::from_options(options)?;
    let plot = options.path(Name::Plot).map(|name| Output::new(name, Plot)).transpose()?;
    let outputs: Vec<_> = job.outputs().into_iter().chain(&plot).collect();
    check_distinct(&job.inputs(), &outputs)?;
    job.check()?;
    Ok(Task {
        takes_stdout: outputs.iter().any(|output| output.is_dash()),
        announcement: job.announcement(),
        keeps_finished_rows: J::KEEPS_FINISHED_ROWS,
        plot,
        run: Box::new(move |progress| Ok(job.report(job.run(progress)?))),
    })
}
