//! Regenerates or checks `data/`, from the commands in the table of its README.

use crate::examples;
use crate::process::{Outcome, failed, recwalk, root, run, target};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// The rows `| FILE | COMMAND | COST |`, where the first two are in backticks.
fn recipes(readme: &str) -> impl Iterator<Item = [&str; 3]> {
    readme.lines().filter_map(|line| {
        let cells: Vec<_> = line
            .strip_prefix("| `")?
            .split('|')
            .map(|cell| cell.trim().trim_matches('`'))
            .collect();
        Some([cells[0], cells.get(1)?.strip_prefix("recwalk ")?, cells.get(2)?])
    })
}

/// Copies, or compares, the file or the flat directory `made`.
fn deliver(made: &Path, kept: &Path, check: bool) -> Outcome {
    if made.is_dir() {
        fs::create_dir_all(kept).map_err(failed)?;
        return fs::read_dir(made)
            .map_err(failed)?
            .flatten()
            .try_for_each(|entry| deliver(&entry.path(), &kept.join(entry.file_name()), check));
    }
    if !check {
        return fs::copy(made, kept).map(drop).map_err(failed);
    }
    if fs::read(made).ok() == fs::read(kept).ok() {
        Ok(())
    } else {
        Err(failed(format!("{} is out of date; run `cargo xtask data`", kept.display())))
    }
}

pub fn data(args: &[String]) -> Outcome {
    crate::tools::prepare_build("release")?;
    let program = recwalk()?;
    let data = root().join("data");
    let scratch = target()?.join("data");
    let (flags, names): (Vec<_>, Vec<_>) = args.iter().partition(|arg| *arg == "--check");
    let check = !flags.is_empty();
    let readme = fs::read_to_string(data.join("README.md")).map_err(failed)?;
    if let Some(name) = names.iter().find(|name| recipes(&readme).all(|[file, ..]| file != **name))
    {
        return Err(failed(format!("data/README.md lists no {name}")));
    }
    let _ = fs::remove_dir_all(&scratch);
    fs::create_dir_all(&scratch).map_err(failed)?;
    for [file, line, cost] in recipes(&readme) {
        let too_slow = check && cost.contains("minutes");
        let wanted =
            if names.is_empty() { !too_slow } else { names.iter().any(|name| *name == file) };
        if !wanted {
            continue;
        }
        eprintln!("{file}");
        // A command that names its own output prints nothing that is kept.
        let (made, own_output) = (scratch.join(file), line.contains(file.trim_end_matches('/')));
        let printed = File::create(if own_output { scratch.join("printed") } else { made.clone() })
            .map_err(failed)?;
        run(Command::new(&program).args(line.split(' ')).current_dir(&scratch).stdout(printed))?;
        if line.contains("--paths") {
            let example = if file.contains("lake") { examples::lake } else { examples::stations };
            fs::write(&made, example(&fs::read_to_string(&made).map_err(failed)?))
                .map_err(failed)?;
        }
        deliver(&made, &data.join(file), check)?;
    }
    Ok(())
}
