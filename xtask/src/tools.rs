//! Finds missing system tools and has the package manager install them.

use crate::process::{Outcome, failed, run, target};
use std::io::{IsTerminal, stderr, stdin};
use std::process::Command;

/// A program, and the package that holds it.
pub type Tool = (&'static str, &'static str);

/// What GMP's `configure` and build need besides a C compiler.
pub const BUILD: &[Tool] = &[("m4", "m4"), ("make", "make"), ("cmp", "diffutils")];

/// Package managers, with their arguments for an installation that asks no questions.
const MANAGERS: &[(&str, &str)] = &[
    ("apt-get", "install -y"),
    ("dnf", "install -y"),
    ("yum", "install -y"),
    ("zypper", "--non-interactive install"),
    ("pacman", "-S --needed --noconfirm"),
    ("apk", "add"),
    ("brew", "install"),
];

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let file = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&path).any(|directory| directory.join(&file).is_file())
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout.trim_ascii() == b"0")
}

fn user_agrees(question: &str) -> bool {
    if !(stdin().is_terminal() && stderr().is_terminal()) {
        return false;
    }
    eprint!("{question} [y/N] ");
    let mut answer = String::new();
    stdin().read_line(&mut answer).is_ok()
        && matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
}

/// Makes sure of `tools`, or says how to get them.
pub fn require(tools: &[Tool]) -> Outcome {
    let missing = || {
        tools
            .iter()
            .filter(|(program, _)| !is_installed(program))
            .map(|(_, package)| *package)
            .collect::<Vec<_>>()
            .join(" ")
    };
    if !missing().is_empty() {
        install(&missing())?;
    }
    if missing().is_empty() { Ok(()) } else { Err(failed(format!("still missing: {}", missing()))) }
}

/// Installs system `packages` as root, asks first on a terminal, and otherwise says what to run.
pub fn install(packages: &str) -> Outcome {
    let Some((manager, install)) = MANAGERS.iter().find(|(manager, _)| is_installed(manager))
    else {
        return Err(failed(format!("install {packages} and try again")));
    };
    let root = is_root();
    let sudo = if root || *manager == "brew" { "" } else { "sudo " };
    // A fresh system has no package lists. One unreachable source need not stop the installation.
    let refresh =
        if *manager == "apt-get" { format!("{sudo}apt-get update; ") } else { String::new() };
    let line = format!("{refresh}{sudo}{manager} {install} {packages}");
    if root {
        eprintln!("Installing {packages}: {line}");
    } else if !user_agrees(&format!("Missing: {packages}. Run `{line}`?")) {
        return Err(failed(format!("missing: {packages}. Run this, then try again:\n  {line}")));
    }
    // Standard output is kept for results.
    run(Command::new("sh").args(["-c", &line]).stdout(stderr()))
        .map_err(|_| failed(format!("`{line}` did not install {packages}")))
}

/// Installs the build tools, and warns if GMP has yet to be built under this profile's directory.
pub fn prepare_build(profile: &str) -> Outcome {
    require(BUILD)?;
    let builds =
        std::fs::read_dir(target().join(profile).join("build")).into_iter().flatten().flatten();
    if !builds
        .into_iter()
        .any(|entry| entry.file_name().to_string_lossy().starts_with("gmp-mpfr-sys"))
    {
        eprintln!(
            "The first build compiles GMP, MPFR and MPC from source, which takes a few minutes."
        );
    }
    Ok(())
}
