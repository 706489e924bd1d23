//! Finds missing system tools and has the package manager install them.

use crate::process::{Outcome, failed, run, target};
use std::io::{IsTerminal, stderr, stdin};
use std::path::{Path, PathBuf};
use std::process::Command;

/// What GMP's `configure` and build need besides a C compiler.
pub const BUILD: &[&str] = &["m4", "make", "cmp"];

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

/// The package of `manager` that holds `tool`.
fn package<'a>(manager: &str, tool: &'a str) -> &'a str {
    match (tool, manager) {
        ("cmp", _) => "diffutils",
        ("gp", "apt-get" | "dnf" | "yum" | "zypper") => "pari-gp",
        ("gp", _) => "pari",
        ("time", "brew") => "gnu-time",
        ("venv", "apt-get") => "python3-venv",
        ("python3" | "venv", "pacman" | "brew") => "python",
        ("venv", _) => "python3",
        _ => tool,
    }
}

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
pub fn require(tools: &[&str]) -> Outcome {
    let missing = || tools.iter().copied().filter(|tool| !is_installed(tool)).collect::<Vec<_>>();
    if !missing().is_empty() {
        install(&missing())?;
    }
    match &missing()[..] {
        [] => Ok(()),
        still => Err(failed(format!("still missing: {}", still.join(" ")))),
    }
}

/// Installs `tools` as root, asks first on a terminal, and otherwise says what to run.
pub fn install(tools: &[&str]) -> Outcome {
    let Some((manager, install)) = MANAGERS.iter().find(|(manager, _)| is_installed(manager))
    else {
        return Err(failed(format!("install {} and try again", tools.join(" "))));
    };
    let packages = tools.iter().map(|tool| package(manager, tool)).collect::<Vec<_>>().join(" ");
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
    let entries = |directory: &Path| directory.read_dir().into_iter().flatten().flatten();
    let has_gmp = |home: PathBuf| {
        let mut builds = entries(&home.join(profile).join("build"));
        builds.any(|entry| entry.file_name().to_string_lossy().starts_with("gmp-mpfr-sys"))
    };
    // With `build.target` the profiles lie one level down.
    let target = target()?;
    if !entries(&target).map(|entry| entry.path()).chain([target.clone()]).any(has_gmp) {
        eprintln!(
            "The first build compiles GMP, MPFR and MPC from source, which takes a few minutes."
        );
    }
    Ok(())
}

#[test]
fn each_manager_gets_its_own_package_names() {
    let names = |manager| ["gp", "venv", "m4"].map(|tool| package(manager, tool));
    assert_eq!(names("apt-get"), ["pari-gp", "python3-venv", "m4"]);
    assert_eq!(names("pacman"), ["pari", "python", "m4"]);
    assert_eq!(names("apk"), ["pari", "python3", "m4"]);
}
