//! Running other programs.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The exit status, and what to say unless a child has already said it.
pub struct Stop {
    pub status: u8,
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Stop>;

pub fn failed(message: impl std::fmt::Display) -> Stop {
    Stop { status: 1, message: format!("error: {message}") }
}

pub fn root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}

pub fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| root().join("target"), PathBuf::from)
}

pub fn cargo(args: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(args);
    command
}

/// Builds the command in release mode, and gives its path.
pub fn recwalk() -> Outcome<PathBuf> {
    crate::tools::prepare_build("release")?;
    run(&mut cargo(&["build", "--release", "--locked", "--package", "recwalk-cli"]))?;
    std::path::absolute(target().join("release/recwalk")).map_err(failed)
}

/// Runs to the end and passes on the exit status.
pub fn run(command: &mut Command) -> Outcome {
    let status = command
        .status()
        .map_err(|error| failed(format!("cannot run {:?}: {error}", command.get_program())))?;
    match status.code() {
        Some(0) => Ok(()),
        code => Err(Stop {
            status: code.and_then(|code| code.try_into().ok()).unwrap_or(1),
            message: String::new(),
        }),
    }
}
