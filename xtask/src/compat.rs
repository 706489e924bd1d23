//! Compares the public interface of the libraries with that of the last release.

use crate::interface::{described, spliced};
use crate::process::{Outcome, cargo, failed, root, run, target};
use crate::tools;
use std::path::Path;
use std::process::Command;

/// The commit of the last release, whose interface holds that of every earlier one.
const RELEASE: &str = "5ec19ba";

/// The libraries in that release. Later ones have no interface to keep yet.
const LIBRARIES: [&str; 9] = [
    "recwalk",
    "recwalk-ball",
    "recwalk-bromwich",
    "recwalk-ladder",
    "recwalk-precision",
    "recwalk-quad",
    "recwalk-series",
    "recwalk-special",
    "recwalk-walks",
];

/// The later crates that hold what `recwalk` had in that release.
const PARTS_OF_RECWALK: [&str; 3] = ["recwalk-paper", "recwalk-finite", "recwalk-analysis"];

/// Each version of the checker reads the rustdoc output of a few versions of Rust only.
const CHECKER: &str = "cargo-semver-checks@0.51.0";

/// Checks the libraries in `names`, or all of them.
pub fn compat(names: &[String]) -> Outcome {
    tools::require(tools::BUILD)?;
    let home = target()?.join("tools");
    let checker = home.join("bin/cargo-semver-checks");
    if !checker.exists() {
        run(cargo(&["install", "--locked", "--debug", CHECKER, "--root"]).arg(&home))?;
    }
    let work = target()?.join("compat");
    let release = work.join(RELEASE);
    if !release.exists() {
        run(Command::new("git")
            .args(["clone", "--quiet", "--no-checkout"])
            .arg(root())
            .arg(&release))?;
    }
    run(Command::new("git").args(["checkout", "--quiet", RELEASE]).current_dir(&release))?;

    let chosen = LIBRARIES
        .into_iter()
        .filter(|library| names.is_empty() || names.iter().any(|name| name == library));
    let outcomes: Vec<_> = chosen.map(|library| compare(library, &checker, &work)).collect();
    outcomes.into_iter().collect()
}

fn compare(library: &str, checker: &Path, work: &Path) -> Outcome {
    let parts = if library == "recwalk" { &PARTS_OF_RECWALK[..] } else { &[] };
    let today = |package: &&str| described(&root(), package, &work.join("today"));
    let crates = [&[library], parts].concat().iter().map(today).collect::<Outcome<Vec<_>>>()?;
    let released = described(&work.join(RELEASE), library, &work.join("released"))?;

    let mut check = Command::new(checker);
    // A minor release may add to an interface, and may not break it.
    check.args(["semver-checks", "--release-type", "minor"]);
    for (side, description) in [("baseline", released), ("current", spliced(&crates))] {
        let file = work.join(format!("{library}-{side}.json"));
        std::fs::write(&file, description.to_string()).map_err(failed)?;
        check.arg(format!("--{side}-rustdoc")).arg(file);
    }
    println!("{library}");
    run(&mut check)
}
