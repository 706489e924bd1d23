//! Shard files and `merge`.

use crate::support::Scratch;
use recwalk::walks::{Shard, Simulation};
use recwalk_tests::{finish, output};

const RUN: &str = "simulate --jumps student:3 --steps 30 --samples 2e4 --seed 9";

fn seven_shards() -> Scratch {
    let dir = Scratch::new();
    for k in 1..=7 {
        dir.output(&format!("{RUN} --shard {k}/7 --out p{k}"));
    }
    dir
}

#[test]
fn threads_and_shards_change_nothing_and_bad_shards_are_named() {
    let dir = seven_shards();
    for law in ["", "--law longest-age"] {
        let one = output(&format!("{RUN} {law} --threads 1"));
        assert_eq!(one, output(&format!("{RUN} {law} --threads 2")));
        assert_eq!(one, dir.output(&format!("merge p7 p1 p2 p3 p5 p4 p6 {law}")));
    }
    let second = dir.read("p2");
    insta::assert_snapshot!("format-2", second);
    dir.write("cut", &second[..second.len() - 30]);
    dir.output(&format!("{RUN}1 --shard 2/7 --out other"));
    dir.write("edited", &second.replace("records 1:", "records 1:1"));
    dir.write("future", &second.replace("shard 2\n", "shard 4\n"));
    for (files, reason) in [
        ("p1 cut", "cut: it is truncated"),
        ("p1 other", "other: it is from another run"),
        ("p1 edited", "edited: it is damaged"),
        ("future", "version 4"),
        ("p1 p2 p1", "p1: shard 1/7 is repeated"),
        ("p1 p3 p7", "missing shards: 2, 4-6"),
    ] {
        dir.assert_refused(&format!("merge {files}"), reason);
    }
}

#[test]
fn no_digit_of_a_shard_can_change_unseen() {
    let run = Simulation::new("stable:3/2".parse().unwrap(), 6, 9000, 4);
    let shard = run.run_shard("2/3".parse().unwrap(), &|_| {}).unwrap();
    let text = shard.to_string();
    assert_eq!(format!("\u{feff}{}", text.replace('\n', " \r\n")).parse(), Ok(shard));
    for (k, old) in text.char_indices().filter(|(_, c)| c.is_ascii_digit()) {
        for new in ('0'..='9').filter(|&new| new != old) {
            let changed = format!("{}{new}{}", &text[..k], &text[k + 1..]);
            assert!(changed.parse::<Shard>().is_err(), "{changed}");
        }
    }
}

#[test]
fn a_directory_is_merged_without_its_logs() {
    let dir = seven_shards();
    dir.write("slurm-1.out", "done\n");
    dir.write(".recwalk-unfinished", &dir.read("p1"));
    std::fs::create_dir(dir.path("empty")).unwrap();
    let (status, out, err) = finish(&mut dir.command("merge ."));
    assert!(status == 0 && out == output(RUN) && err.contains("slurm-1.out"), "{err}");
    dir.assert_refused("merge empty", "no shard files");
    dir.write("p3", "");
    dir.assert_refused("merge .", "missing shards: 3");
}
