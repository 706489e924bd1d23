//! Compares the public interface of the libraries with that of the last release.

use crate::process::{Outcome, cargo, root, run, target};
use crate::tools;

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
    let mut check = std::process::Command::new(checker);
    // A minor release may add to an interface, and may not break it.
    check.args(["semver-checks", "--release-type", "minor", "--baseline-rev", RELEASE]);
    check.arg("--default-features").current_dir(root());
    // Each library is built on its own, where no feature of ours spares it GMP's self-tests.
    check.env("CARGO_FEATURE_C_NO_TESTS", "1");
    for library in LIBRARIES {
        if names.is_empty() || names.iter().any(|name| name == library) {
            check.args(["--package", library]);
        }
    }
    run(&mut check)
}
