//! The output of each command, read by column name.
//!
//! `commands.txt` holds lines `$ ARGUMENTS`, each followed by the CSV that release 0.1.0 printed.
//! `commands-5ec19ba.txt` does so for what that commit added.

use crate::{Row, rows, run};
use recwalk_tests::{command, finish};

/// Columns of prose, which may be reworded.
const PROSE: [&str; 2] = ["description", "law_of_records"];

fn assert_same(line: &str, released: &Row, now: &Row) {
    let number =
        |row: &Row, column: &str| row.get(column).and_then(|cell| cell.parse::<f64>().ok());
    // A law that was simulated may now be exact. It must then lie within the error of the simulation.
    if let Some(error) = number(released, "p_error").filter(|_| {
        number(now, "p_error") == Some(0.0) && number(released, "expected_error") > Some(0.0)
    }) {
        for column in ["observed", "expected", "p_value", "p_low", "p_high"] {
            let error = if column == "expected" {
                number(released, "expected_error").unwrap()
            } else {
                error
            };
            assert!(
                (number(now, column).unwrap() - number(released, column).unwrap()).abs()
                    < 4.0 * error,
                "{line}: {column}"
            );
        }
        return assert_eq!(
            (&now["statistic"], &now["when"]),
            (&released["statistic"], &released["when"])
        );
    }
    for (column, then) in released {
        let cell = now.get(column).unwrap_or_else(|| panic!("{line}: no column {column}"));
        if column == "expected" {
            // A simulated mean, whose last digits are noise and may be left out.
            let ratio = cell.parse::<f64>().unwrap() / then.parse::<f64>().unwrap();
            assert!((ratio - 1.0).abs() < 0.01, "{line}: {column} is {cell}, and was {then}");
        } else if !PROSE.contains(&column.as_str()) {
            assert_eq!(cell, then, "{line}: {column}");
        }
    }
}

#[test]
fn every_column_keeps_its_name_and_its_values() {
    assert_examples(include_str!("commands.txt"), 40);
}

#[test]
fn so_does_every_column_of_5ec19ba() {
    assert_examples(include_str!("commands-5ec19ba.txt"), 30);
}

fn assert_examples(transcript: &str, at_least: usize) {
    let examples: Vec<_> = transcript.split("$ ").skip(1).collect();
    assert!(examples.len() >= at_least);
    for example in examples {
        let (line, table) = example.split_once('\n').unwrap();
        let released = rows(table);
        let from_csv = rows(&run(&format!("{line} --format csv")));
        let from_json: Vec<Row> =
            serde_json::from_str(&run(&format!("{line} --format json"))).unwrap();
        for now in [from_csv, from_json] {
            assert_eq!(now.len(), released.len(), "{line}");
            released.iter().zip(&now).for_each(|(then, now)| assert_same(line, then, now));
        }
    }
}

#[test]
fn catalogues_keep_their_columns() {
    for (line, columns) in [
        ("series", "name equation parameter description"),
        ("verify misprints", "row equation verdict first second tolerance claim"),
    ] {
        let table = rows(&run(&format!("{line} --format csv")));
        assert!(columns.split(' ').all(|column| table[0].contains_key(column)), "{line}");
    }
    assert!(run("completions bash").contains("recwalk"));
}

#[test]
fn files_are_still_written() {
    let dir = tempfile::tempdir().unwrap();
    let walk = "--jumps gaussian --steps 6 --samples 2 --seed 1";
    for (line, file, start) in [
        (
            "figures --out f --only 2 --samples 9 --seed 1".into(),
            "f/02-lattice-bridge.csv",
            "panel",
        ),
        (format!("simulate {walk} --paths p.csv"), "p.csv", "sample,step,position"),
        (format!("simulate {walk} --shard 1/1 --out s.txt"), "s.txt", "recwalk-shard"),
        (format!("simulate {walk} --plot a.svg"), "a.svg", "<svg"),
        ("merge s.txt --plot b.svg".into(), "b.svg", "<svg"),
        ("exact --jumps lattice --steps 2..8 --plot c.svg".into(), "c.svg", "<svg"),
        ("density --grid 3 --plot d.svg".into(), "d.svg", "<svg"),
        ("levy --index 2,1 --digits 3 --plot e.svg".into(), "e.svg", "<svg"),
    ] {
        let line: String = line;
        assert_eq!(finish(command(&line).current_dir(dir.path())).0, 0, "{line}");
        assert!(std::fs::read_to_string(dir.path().join(file)).unwrap().starts_with(start));
    }
}

#[test]
fn exit_statuses_keep_their_meaning() {
    for (line, status) in [
        ("exact --jumps lattice --steps 3", 2),
        ("constants --digits 0", 2),
        ("levy --index 3", 2),
        ("analyze no-such-file", 2),
        ("verify misprints --expect 1=0", 1),
    ] {
        assert_eq!(finish(&mut command(line)).0, status, "{line}");
    }
}
