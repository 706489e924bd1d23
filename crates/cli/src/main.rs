//! The `recwalk` command. It hands its flags to a request of the crate `recwalk`, and shows the report.

mod flags;
mod progress;
mod show;
mod signals;

use clap::ArgMatches;
use progress::Bar;
use recwalk::front::{COMMANDS, Command, Ended, Threads};
use show::{Failure, Printer};
use signals::Signals;
use std::process::ExitCode;

fn main() -> ExitCode {
    let matches = flags::program().get_matches();
    let signals = Signals::watch();
    let outcome = match matches.subcommand() {
        Some((name, given)) => match COMMANDS.iter().find(|command| command.name == name) {
            Some(command) => run(command, given, &signals),
            None => flags::completions(given).map_err(Failure::from),
        },
        None => Ok(()),
    };
    let status = outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS);
    signals.pass_on();
    status
}

fn run(command: &Command, given: &ArgMatches, signals: &Signals) -> Result<(), Failure> {
    let options = flags::options(command, given);
    let threads = Threads::from_options(&options)?;
    let task = (command.prepare)(&options)?;
    task.announcement.iter().for_each(show::note);
    if task.keeps_finished_rows {
        signals.defer();
    }

    let mut bar = Bar::new(command.name);
    let outcome = threads.run(&task.run, |share| {
        bar.show(share);
        signals.check()
    });
    drop(bar);
    let report = match outcome {
        Ok(report) => report?,
        Err(Ended::Stopped) => return Ok(()),
        Err(error) => return Err(Failure::computation(error)),
    };
    signals.stop_deferring();
    Printer { format: flags::format(given), is_aside: task.takes_stdout }
        .show(&report, task.plot.as_ref())
}
