//! Shard files that releases wrote. The digit after `format` in a name is the format's version.

use crate::{rows, run};
use recwalk::walks::{Merged, Shard};
use recwalk_tests::root;

fn read(name: &str) -> Shard {
    let path = root().join("tests/tests/released/shards").join(name);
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
