//! The benchmarks, and the checks of their Python part. Packages go into `target/`.

use crate::process::{Outcome, cargo, executable, recwalk, root, run, target};
use crate::tools;
use std::path::PathBuf;
use std::process::Command;

/// The `bin` directory of a virtual environment that holds `packages`.
fn environment(name: &str, packages: &[&str]) -> Outcome<PathBuf> {
    tools::require(&["python3"])?;
    // Debian ships this part of Python on its own.
    if !Command::new("python3")
        .args(["-c", "import ensurepip"])
        .output()
        .is_ok_and(|check| check.status.success())
    {
        tools::install(&["venv"])?;
    }
    let home = target()?.join(name);
    run(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    run(Command::new(home.join("bin/pip"))
        .args(["install", "--quiet", "--disable-pip-version-check"])
        .args(packages))?;
    Ok(home.join("bin"))
}

pub fn lint() -> Outcome {
    let bin = environment("lint-venv", &["ruff==0.17.8", "mypy==2.5.0"])?;
    for (tool, args) in [
        ("ruff", "check --no-cache"),
        ("ruff", "format --check --no-cache"),
        ("mypy", "--cache-dir=/dev/null ."),
    ] {
        run(Command::new(bin.join(tool))
            .args(args.split(' '))
            .current_dir(root().join("xtask/peers")))?;
    }
    Ok(())
}

pub fn bench(args: &[String]) -> Outcome {
    tools::prepare_build("release")?;
    let bench = |name| cargo(&["bench", "--locked", "--package", "recwalk-tests", "--bench", name]);
    if !args.iter().any(|arg| arg == "--peers") {
        return run(bench("criterion").arg("--").args(args));
    }
    tools::require(&["gp", "time"])?;
    let bin = environment("peers-venv", &["python-flint", "mpmath", "gmpy2", "numpy"])?;
    let ours = executable(bench("ours").arg("--no-run"), "ours")?;
    run(Command::new(bin.join("python"))
        .arg("-B")
        .arg(root().join("xtask/peers/main.py"))
        .arg(ours)
        .arg(recwalk()?)
        .args(args.iter().filter(|arg| *arg != "--peers")))
}
