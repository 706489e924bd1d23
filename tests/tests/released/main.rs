//! What users of a release rely on. Add to these tests and their files, and never edit them.

// The limits are constants, and a later release must not lower them.
#![allow(clippy::assertions_on_constants)]

mod balls;
mod commands;
mod numerical_crates;
mod numerical_crates_5ec19ba;
mod record_crates;
mod record_crates_5ec19ba;
mod shards;

use recwalk_tests::{command, finish, root};
use std::collections::HashMap;

type Row = HashMap<String, String>;

fn rows(csv: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

/// The standard output of a command that must succeed, run from this directory.
fn run(line: &str) -> String {
    let (status, out, err) = finish(command(line).current_dir(root().join("tests/tests/released")));
    assert_eq!(status, 0, "{line}: {err}");
    out
}
