//! Runs the `recwalk` binary for the command-line tests.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// Cargo builds a binary for the tests of its own package only, so it is asked for here.
/// Naming this test too keeps the features of the dependencies as they are, so nothing is rebuilt.
static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--quiet", "--message-format=json-render-diagnostics"]);
    build.args(["--workspace", "--bins", "--test", "suite"]);
    if !cfg!(debug_assertions) {
        build.arg("--release");
    }
    let built = build.current_dir(root()).stderr(Stdio::inherit()).output().expect("cargo runs");
    assert!(built.status.success());
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<Value>().flatten();
    let mut ours = messages.filter(|message| message["target"]["name"] == "recwalk");
    let path = ours.find_map(|message| message["executable"].as_str().map(PathBuf::from));
    path.expect("cargo names the binary")
});

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tests/ lies in the workspace")
}

/// `recwalk` with the arguments in `line`, split at the spaces outside single quotes.
pub fn command(line: &str) -> Command {
    let mut command = Command::new(&*BINARY);
    for (k, part) in line.split('\'').enumerate() {
        if k % 2 == 0 {
            command.args(part.split_whitespace())
        } else {
            command.arg(part)
        };
    }
    command
}

/// The exit status, standard output and standard error of a command.
pub fn finish(command: &mut Command) -> (i32, String, String) {
    let output = command.output().expect("recwalk starts");
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    (output.status.code().expect("no signal"), text(output.stdout), text(output.stderr))
}

/// The standard output of a run that must succeed.
pub fn output(line: &str) -> String {
    let (status, out, err) = finish(&mut command(line));
    assert_eq!(status, 0, "{line}: {err}");
    out
}

/// Asserts that a run is refused as bad input, with `reason` in the message and nothing printed.
pub fn assert_refused(line: &str, reason: &str) {
    let (status, out, err) = finish(&mut command(line));
    assert!(
        status == 2 && out.is_empty() && err.contains(reason),
        "{line}: status {status}, {err}"
    );
}
