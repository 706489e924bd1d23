//! The output of each command, and shard files of every format. The digit after `format` in a name is its version.

use recwalk::walks::{Merged, Shard};
use recwalk_tests::{command, finish, root};
use std::collections::HashMap;

type Row = HashMap<String, String>;

fn rows(csv: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

/// The standard output of a command that must succeed, run beside the files that it reads.
fn run(line: &str) -> String {
    let (status, out, err) =
        finish(command(line).current_dir(root().join("tests/tests/suite/files")));
    assert_eq!(status, 0, "{line}: {err}");
    out
}

#[test]
fn every_column_keeps_its_name_and_its_values() {
    let mut transcript = String::new();
    for line in include_str!("files/commands.txt").lines() {
        let csv = run(&format!("{line} --format csv"));
        let json: Vec<Row> = serde_json::from_str(&run(&format!("{line} --format json"))).unwrap();
        assert_eq!(json, rows(&csv), "{line}");
        transcript += &format!("$ {line}\n{csv}");
    }
    insta::assert_snapshot!("commands", transcript);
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
fn files_are_written() {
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

fn read(name: &str) -> Shard {
    let path = root().join("tests/tests/suite/files/shards").join(name);
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

#[test]
fn format_1_opens_whole_and_equals_a_fresh_run() {
    for name in ["lattice", "gaussian", "uniform", "exponential", "stable", "student"] {
        let mut merged = Merged::new(read(&format!("format1-{name}-2.txt")));
        assert_eq!(merged.missing(), [1]);
        merged.add(&read(&format!("format1-{name}-1.txt"))).unwrap();
        assert_eq!(merged.tally(), &merged.simulation().run(&|_| {}).unwrap(), "{name}");
    }
}

#[test]
fn format_1_merges_with_a_shard_drawn_today() {
    let dir = tempfile::tempdir().unwrap();
    let fresh = dir.path().join("fresh.txt");
    let walk = "simulate --jumps gaussian --steps 12 --samples 5000 --seed 3";
    run(&format!("{walk} --shard 2/2 --out {}", fresh.display()));
    let merged =
        run(&format!("merge shards/format1-gaussian-1.txt {} --format csv", fresh.display()));
    assert_eq!(rows(&merged), rows(&run(&format!("{walk} --format csv"))));
}

#[test]
fn format_2_opens_whole_and_merges_with_format_1() {
    let mut merged = Merged::new(read("format1-gaussian-1.txt"));
    merged.add(&read("format2-gaussian-2.txt")).unwrap();
    assert_eq!(merged.tally(), &merged.simulation().run(&|_| {}).unwrap());
}

#[test]
fn format_2_opens_whole_and_equals_a_fresh_run() {
    for name in ["lattice", "gaussian", "uniform", "exponential", "stable", "student", "discrete"] {
        let mut merged = Merged::new(read(&format!("format2-{name}-2.txt")));
        merged.add(&read(&format!("format2-{name}-1.txt"))).unwrap();
        assert_eq!(merged.tally(), &merged.simulation().run(&|_| {}).unwrap(), "{name}");
    }
}
