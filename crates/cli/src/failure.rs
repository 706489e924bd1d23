//! Failures, their exit statuses, and remarks on standard error.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

pub type Outcome<T> = Result<T, Failure>;

#[derive(Debug)]
pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    pub fn computation(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    pub fn report(self) -> ExitCode {
        remark(format_args!("error: {}", self.message));
        self.status.into()
    }
}

impl From<recwalk::Error> for Failure {
    fn from(error: recwalk::Error) -> Self {
        if matches!(error, recwalk::Error::Invalid(_)) {
            Self::input(error)
        } else {
            Self::computation(error)
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn remark(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

impl From<recwalk::walks::Error> for Failure {
    fn from(error: recwalk::walks::Error) -> Self {
        Self::input(error)
    }
}
