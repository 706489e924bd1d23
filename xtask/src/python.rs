//! The tasks that need Python: the package, the benchmarks and their checks. Packages go into `target/`.

use crate::process::{Outcome, cargo, executable, failed, recwalk, root, run, target};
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

const MYPY: &str = "mypy==2.5.0";

pub fn lint() -> Outcome {
    let bin = environment("lint-venv", &["ruff==0.17.8", MYPY, "numpy", "pandas-stubs"])?;
    for (tool, args, folder) in [
        ("ruff", "check --no-cache xtask crates", ""),
        ("ruff", "format --check --no-cache xtask crates/python", ""),
        ("mypy", "--cache-dir=/dev/null .", "xtask/peers"),
        ("mypy", "--cache-dir=/dev/null .", "xtask/referee"),
        ("mypy", "--cache-dir=/dev/null crates/python/python", ""),
    ] {
        run(Command::new(bin.join(tool)).args(args.split(' ')).current_dir(root().join(folder)))?;
    }
    Ok(())
}

/// Builds the wheel, and tests it in a fresh environment. `args` go to pytest.
pub fn package(args: &[String]) -> Outcome {
    tools::prepare_build("release")?;
    let wheels = target()?.join("wheels");
    for stale in [&wheels, &target()?.join("python-venv")] {
        if stale.exists() {
            std::fs::remove_dir_all(stale).map_err(failed)?;
        }
    }
    let packages = [
        "maturin",
        "pytest",
        MYPY,
        "pandas",
        "pandas-stubs",
        "distributed",
        "gmpy2",
        "python-flint",
        "sympy",
        "scipy",
        "openpyxl",
        "matplotlib",
    ];
    let bin = environment("python-venv", &packages)?;
    let tool = |name: &str, line: &str| {
        let mut command = Command::new(bin.join(name));
        command.args(line.split(' ')).current_dir(root()).env("PYTHONDONTWRITEBYTECODE", "1");
        command
    };
    run(tool("maturin", "build --release --out").arg(&wheels))?;
    run(tool(
        "pip",
        "install --quiet --disable-pip-version-check --no-index recwalk --find-links",
    )
    .arg(&wheels))?;
    run(tool("python", "-m mypy.stubtest recwalk").current_dir(&wheels))?;
    run(tool("pytest", "-q -p no:cacheprovider crates/python/tests")
        .args(args)
        .env("RECWALK", recwalk()?))
}

/// Runs the comparison with Arb and mpmath on the command. `args` go to it.
pub fn referee(args: &[String]) -> Outcome {
    tools::prepare_build("release")?;
    // With gmpy2, a tower of powers aborts mpmath where it should raise an error.
    let bin = environment("referee-venv", &["python-flint", "mpmath"])?;
    run(Command::new(bin.join("python"))
        .arg("-B")
        .arg(root().join("xtask/referee/main.py"))
        .arg(recwalk()?)
        .args(args))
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
        .env("CARGO_TARGET_DIR", target()?)
        .args(args.iter().filter(|arg| *arg != "--peers")))
}
