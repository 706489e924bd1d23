//! Running other programs.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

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

/// The JSON values that a Cargo `command` prints.
fn answers(command: &mut Command) -> Outcome<Vec<Value>> {
    let output = command.stderr(Stdio::inherit()).output().map_err(failed)?;
    if !output.status.success() {
        return Err(Stop { status: 1, message: String::new() });
    }
    Ok(serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect())
}

/// Cargo's target directory, wherever its configuration puts it.
pub fn target() -> Outcome<PathBuf> {
    let metadata = answers(&mut cargo(&["metadata", "--no-deps", "--format-version=1"]))?;
    let directory = metadata.iter().find_map(|answer| answer["target_directory"].as_str());
    directory.map(PathBuf::from).ok_or_else(|| failed("Cargo names no target directory"))
}

/// Runs a Cargo `command` that builds the program `name`, and gives the path that Cargo reports.
pub fn executable(command: &mut Command, name: &str) -> Outcome<PathBuf> {
    let messages = answers(command.arg("--message-format=json-render-diagnostics"))?;
    let mut named = messages.iter().filter(|message| message["target"]["name"] == name);
    let path = named.find_map(|message| message["executable"].as_str());
    path.map(PathBuf::from).ok_or_else(|| failed(format!("Cargo did not build {name}")))
}

pub fn cargo(args: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(args);
    command
}

/// Builds the command in release mode, and gives its path.
pub fn recwalk() -> Outcome<PathBuf> {
    executable(
        &mut cargo(&["build", "--release", "--locked", "--package", "recwalk-cli"]),
        "recwalk",
    )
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
