//! The interface of a crate, as rustdoc's JSON.
//!
//! The checker of compatibility does not follow a re-export into another crate. So the crates that `recwalk`
//! re-exports are spliced into its own description, as if they were its modules.

use crate::process::{Outcome, cargo, failed, run};
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;

/// The fields that hold the number of an item, or a collection of those.
const NUMBERED: [&str; 8] =
    ["id", "items", "impls", "variants", "fields", "implementations", "links", "tuple"];

/// Above the number of any item of one crate.
const ITEMS_PER_CRATE: u64 = 10_000_000;

/// Describes `package` of the workspace at `root`, building in `target`.
pub fn described(root: &Path, package: &str, target: &Path) -> Outcome<Value> {
    let mut rustdoc =
        cargo(&["rustdoc", "--lib", "--locked", "--package", package, "--target-dir"]);
    rustdoc.arg(target).args([
        "--",
        "-Zunstable-options",
        "--output-format=json",
        "--cap-lints=allow",
    ]);
    rustdoc.args(["--document-private-items", "--document-hidden-items"]);
    run(rustdoc
        .current_dir(root)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_FEATURE_C_NO_TESTS", "1"))?;
    let file = target.join("doc").join(package.replace('-', "_")).with_extension("json");
    serde_json::from_slice(&std::fs::read(file).map_err(failed)?).map_err(failed)
}

/// Replaces each number of an item within `value`.
fn renumber(value: &mut Value, is_numbered: bool, new: &impl Fn(u64) -> u64) {
    match value {
        Value::Number(number) if is_numbered => *value = number.as_u64().map(new).into(),
        Value::Array(all) => all.iter_mut().for_each(|one| renumber(one, is_numbered, new)),
        Value::Object(fields) => {
            for (name, field) in fields {
                let is_link = is_numbered && field.is_number();
                renumber(field, is_link || NUMBERED.contains(&name.as_str()), new);
            }
        }
        _ => {}
    }
}

/// The entries of `description[table]`, by the numbers of their items.
fn entries<'a>(description: &'a Value, table: &str) -> impl Iterator<Item = (u64, &'a Value)> {
    let entries = description[table].as_object().into_iter().flatten();
    entries.filter_map(|(number, entry)| Some((number.parse().ok()?, entry)))
}

/// The first of the `crates`, with the items of the others as its own.
pub fn spliced(crates: &[Value]) -> Value {
    let offsets = || (0..).map(|k| k * ITEMS_PER_CRATE).zip(crates);
    let name = |summary: &Value| format!("{} {}", summary["kind"], summary["path"]);
    let own = offsets().flat_map(|(offset, one)| {
        let own = entries(one, "paths").filter(|(_, summary)| summary["crate_id"] == 0);
        own.map(move |(number, summary)| (name(summary), number + offset))
    });
    let homes: HashMap<_, _> = own.collect();

    let mut whole = crates[0].clone();
    for (offset, one) in offsets() {
        let home = |number: u64| {
            let summary = one["paths"].get(number.to_string());
            summary
                .and_then(|summary| homes.get(&name(summary)))
                .map_or(number + offset, |&home| home)
        };
        for table in ["index", "paths"] {
            for (number, entry) in
                entries(one, table).filter(|&(number, _)| home(number) == number + offset)
            {
                let mut entry = entry.clone();
                renumber(&mut entry, false, &home);
                whole[table][(number + offset).to_string()] = entry;
            }
        }
    }
    whole
}
