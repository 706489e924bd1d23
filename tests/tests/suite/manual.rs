//! The examples in the manual and in `--help`, and the commands that reproduce the paper.

use crate::support::is_long_run;
use recwalk_tests::{command, finish, output, root};
use std::fs;
use std::path::Path;

/// The words of a picture. Its coordinates may differ in their last bits from one machine to the next.
fn words(picture: &Path) -> Vec<String> {
    let svg = fs::read_to_string(picture)
        .unwrap_or_else(|error| panic!("{}: {error}", picture.display()));
    svg.split("</text>").filter_map(|before| Some(before.rsplit_once('>')?.1.into())).collect()
}

#[test]
fn console_blocks_show_real_output_and_real_pictures() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("data")).unwrap();
    for example in ["data/synthetic-lake.csv", "data/synthetic-stations.csv"] {
        fs::copy(root().join(example), dir.path().join(example)).unwrap();
    }
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in pages
        .filter(|page| page.is_file())
        .chain(["README.md", "crates/cli/README.md"].map(|name| root().join(name)))
    {
        let text = fs::read_to_string(&page)
            .unwrap()
            .replace("$ cargo xtask constants", "$ recwalk constants");
        let blocks =
            text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
        for example in blocks
            .flat_map(|block| block.split("\n$ "))
            .filter_map(|example| example.strip_prefix("recwalk "))
        {
            let (line, shown) = example.split_once('\n').unwrap();
            let (status, out, err) = finish(command(line).current_dir(&dir));
            assert_eq!(
                if status == 0 { out } else { err }.trim_end(),
                shown,
                "{}: {line}",
                page.display()
            );
            if let Some((_, name)) = line.split_once("--plot ") {
                assert_eq!(
                    words(&dir.path().join(name)),
                    words(&root().join("docs/pictures").join(name)),
                    "{line}"
                );
            }
            examples += 1;
        }
    }
    assert!(examples >= 40);
}

#[test]
fn the_help_of_every_command_shows_an_example() {
    let help = output("--help");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert_eq!(names.len(), 17);
    assert!(
        names
            .iter()
            .all(|name| output(&format!("{name} --help")).contains(&format!("\n  recwalk {name}")))
    );
    assert!(output("completions zsh").contains("--jumps"));
}

/// This includes the extrapolations of Gaussian and Student bridges.
#[test]
fn verify_confirms_the_paper_and_fails_on_a_wrong_value() {
    let (mut line, verdicts) = if is_long_run() {
        ("verify".to_owned(), [7, 1, 0])
    } else {
        ("verify integrals".to_owned(), [0, 0, 0])
    };
    let report: Vec<serde_json::Value> =
        serde_json::from_str(&output(&format!("{line} --format json"))).unwrap();
    let count = |verdict: &str| report.iter().filter(|row| row["verdict"] == verdict).count();
    assert_eq!(["misprint", "refuted", "MISMATCH"].map(count), verdicts);

    // Every row fails if its formula is off by a ten-thousandth; a simulated or fitted one, by a tenth.
    for (number, row) in (1..).zip(&report) {
        let [value, tolerance] =
            ["first", "tolerance"].map(|name| row[name].as_str().unwrap().parse::<f64>().unwrap());
        let change = if tolerance > 1e-4 { 0.1 } else { 1e-4 };
        let wrong = if value == 0.0 { change } else { value * (1.0 + change) };
        line += &format!(" --expect {number}={wrong}");
    }
    let (status, out, _) = finish(&mut command(&line));
    assert!(status == 1 && out.matches("MISMATCH").count() == report.len(), "{out}");
}

#[test]
fn figures_come_with_their_numbers() {
    let dir = tempfile::tempdir().unwrap();
    assert_eq!(
        finish(command("figures --out new --only 1,4 --samples 500").current_dir(dir.path())).0,
        0
    );
    let read = |name: &str| fs::read_to_string(dir.path().join("new").join(name)).unwrap();
    assert_eq!(read("01-exponential-bridge.csv").matches(",records,").count(), 5);
    assert!(read("04-lattice-record-law.svg").contains("simulated, n = 40"));
}

/// With `INSTA_UPDATE=always` it writes the list.
#[test]
fn the_list_of_functions_is_that_of_the_table() {
    const HEAD: &str = "| Functions | |\n|---|---|\n";
    let page = root().join("docs/formulas.md");
    let text = fs::read_to_string(&page).unwrap();
    let (before, rest) = text.split_once(HEAD).unwrap();
    let (list, after) = (recwalk::formula::functions_by_kind(), rest.split_once("\n\n").unwrap().1);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(&page, format!("{before}{HEAD}{list}\n{after}")).unwrap();
    }
    assert!(fs::read_to_string(&page).unwrap().contains(&format!("{HEAD}{list}\n")), "{list}");
}
