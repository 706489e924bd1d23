//! `cargo xtask`: installs what the build needs, then runs a task.

mod data;
mod examples;
mod process;
mod python;
mod tools;

use process::{Outcome, Stop, cargo, run};
use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask TASK [ARGS]

  constants [ARGS]          build in release mode and run `recwalk constants ARGS`
  test [ARGS]               run the tests, with RECWALK_LONG=1 the long ones too; ARGS go to `cargo test`
  data [--check] [FILE...]  regenerate data/, or check that it is current
  bench [ARGS]              run the criterion benchmarks
  bench --peers [GROUP...]  run the same work in FLINT, Arb, PARI, mpmath and NumPy too
  referee [ARGS]            compare seeded random formulas with Arb and mpmath; --help lists ARGS
  python [ARGS]             build the Python wheel and test it; ARGS go to pytest
  lint-python               run ruff and mypy on all Python
  setup                     only install the tools that the build needs";

fn dispatch(task: &str, args: &[String]) -> Outcome {
    match task {
        "constants" => {
            tools::prepare_build("release")?;
            run(cargo(&[
                "run",
                "--release",
                "--locked",
                "--package",
                "recwalk-cli",
                "--",
                "constants",
            ])
            .args(args))
        }
        "test" => {
            tools::prepare_build("debug")?;
            run(cargo(&["test", "--workspace", "--locked"]).args(args))
        }
        "data" => data::data(args),
        "bench" => python::bench(args),
        "referee" => python::referee(args),
        "python" => python::package(args),
        "lint-python" => python::lint(),
        "setup" => tools::require(tools::BUILD),
        "help" | "--help" | "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(Stop { status: 2, message: USAGE.into() }),
    }
}

fn main() -> ExitCode {
    let args: Vec<String> =
        std::env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()).collect();
    let (task, rest) = args.split_first().map_or(("", &[][..]), |(task, rest)| (task, rest));
    let Err(stop) = dispatch(task, rest) else { return ExitCode::SUCCESS };
    if !stop.message.is_empty() {
        eprintln!("{}", stop.message);
    }
    stop.status.into()
}
