//! Reports on standard output, and remarks and failures on standard error.

use recwalk::front::report::files::{self, Output};
use recwalk::front::report::{Dialect, Format, Note, Report, Table};
use recwalk::request;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn note(note: &Note) {
    let (label, message) = match note {
        Note::Warning(message) => ("warning: ", message),
        Note::Remark(message) => ("note: ", message),
        Note::Account(message) => ("", message),
    };
    remark(format_args!("{label}{}", message.in_dialect(Dialect::Shell)));
}

pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub fn computation(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    pub fn report(self) -> ExitCode {
        remark(format_args!("error: {}", self.message));
        self.status.into()
    }
}

impl From<request::Error> for Failure {
    fn from(error: request::Error) -> Self {
        Self {
            status: if error.is_refusal() { 2 } else { 1 },
            message: error.in_dialect(Dialect::Shell),
        }
    }
}

impl From<files::Error> for Failure {
    fn from(error: files::Error) -> Self {
        request::Error::from(error).into()
    }
}

/// How and where a command prints.
pub struct Printer {
    pub format: Format,
    /// To standard error, because a file has taken standard output.
    pub is_aside: bool,
}

impl Printer {
    /// The table comes first, and each of the two is tried whatever becomes of the other.
    pub fn show(&self, report: &Report, plot: Option<&Output>) -> Result<(), Failure> {
        report.notes.iter().for_each(note);
        let printed = report.table.as_ref().map_or(Ok(()), |table| self.print(table));
        let drawn = plot
            .filter(|_| !report.panels.is_empty())
            .map_or(Ok(()), |file| file.draw(&report.panels));
        printed.and(drawn)?;
        report.failure.as_ref().map_or(Ok(()), |reason| Err(Failure::computation(reason)))
    }

    fn print(&self, table: &Table) -> files::Result<()> {
        table.caption_beside(self.format).into_iter().for_each(remark);
        let contents = |out: &mut dyn Write| table.write(self.format, out);
        if self.is_aside {
            let _ = files::buffered(io::stderr().lock(), contents);
            return Ok(());
        }
        files::to_stdout(contents)
    }
}
