//! Output files never cost the user data.

use crate::support::Scratch;
use recwalk_tests::finish;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

const DATA: &str = "1\n3\n2\n5\n1\n";
const SMALL: &str = "simulate --jumps lattice --steps 4 --samples 3 --seed 1";

/// It would take years, so a refusal shows that names are checked first.
const ENDLESS: &str = "simulate --jumps gaussian --steps 1000 --samples 1e15 --seed 1";

#[test]
fn an_output_may_not_be_an_input_or_another_output() {
    let dir = Scratch::new();
    dir.write("mine.csv", DATA);
    symlink("mine.csv", dir.path("link.svg")).unwrap();
    fs::hard_link(dir.path("mine.csv"), dir.path("hard.svg")).unwrap();
    for name in ["mine.csv", "./mine.csv", "link.svg", "hard.svg"] {
        dir.assert_refused(&format!("analyze mine.csv --plot {name}"), "not an SVG");
    }
    assert_eq!(dir.read("mine.csv"), DATA);
    dir.output(&format!("{SMALL} --plot drawn.svg"));
    dir.assert_refused("analyze drawn.svg --plot ./drawn.svg", "also the input");
    symlink("new", dir.path("dangling")).unwrap();
    for names in ["new --plot ./new", "new --plot dangling", "- --plot -", "- --plot /dev/stdout"] {
        dir.assert_refused(&format!("{SMALL} --paths {names}"), "also the output");
    }
    dir.output(&format!("{SMALL} --paths /dev/null --plot /dev/null"));
}

#[test]
fn a_plot_replaces_only_a_plot_and_names_are_checked_first() {
    let dir = Scratch::new();
    for k in 1..=2 {
        dir.output(&format!("{SMALL} --shard {k}/2 --out part{k}.txt"));
    }
    dir.assert_refused("merge --partial --plot part1.txt part2.txt", "not an SVG");
    dir.write("page.html", "<html><svg/></html>");
    symlink("loop", dir.path("loop")).unwrap();
    for name in ["page.html", "no/such/file", ".", "loop", &"x".repeat(300)] {
        dir.assert_refused(&format!("{ENDLESS} --plot {name}"), "invalid value");
    }
    dir.write("13-limit-densities.svg", "notes");
    dir.assert_refused("figures --out . --samples 1e9", "not an SVG");
    dir.write("drawing.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" width="9"></svg>"#);
    dir.assert_refused(&format!("{ENDLESS} --plot drawing.svg"), "that recwalk drew");
    for old in ["", include_str!("../../../data/figures/01-exponential-bridge.svg")] {
        dir.write("old.svg", old);
        dir.output(&format!("{SMALL} --plot old.svg"));
        assert!(dir.read("old.svg").contains("frequency"));
    }
}

#[test]
fn a_table_replaces_only_our_own_of_its_kind() {
    let dir = Scratch::new();
    dir.output(&format!("{SMALL} --paths ours.csv"));
    dir.output("figures --out . --only 2");
    let (paths, figure) = (dir.read("ours.csv"), dir.read("02-lattice-bridge.csv"));
    let (annotated, widened) = (format!("{paths}# checked\n"), paths.replace('\n', ",x\n"));
    let measured = "sample,step,position\n1,0,0.0\n1,1,2.50\n";
    for theirs in [DATA, &annotated, &widened, measured, &figure] {
        dir.write("theirs.csv", theirs);
        dir.assert_refused(&format!("{ENDLESS} --paths theirs.csv"), "not a table of paths");
        dir.assert_refused(&format!("{ENDLESS} --out theirs.csv"), "not a shard file");
        assert_eq!(dir.read("theirs.csv"), theirs);
    }
    for jumps in ["cauchy", "uniform", "lattice"] {
        dir.output(&format!("{} --paths ours.csv", SMALL.replace("lattice", jumps)));
        assert_eq!(dir.read("ours.csv") == paths, jumps == "lattice");
    }
    dir.output("figures --out . --only 2");
    dir.write("02-lattice-bridge.csv", &paths);
    dir.assert_refused("figures --out . --samples 1e9", "not the table of a figure");
}

#[test]
fn a_shard_replaces_only_the_same_shard_of_the_same_run() {
    let dir = Scratch::new();
    let line = format!("{SMALL} --shard 1/2 --out part");
    dir.output(&line);
    let shard = dir.read("part");
    for (ours, other) in [("1/2", "2/2"), ("1/2", "1/3"), ("seed 1", "seed 2"), ("s 4", "s 6")] {
        dir.assert_refused(&line.replace(ours, other), "holds shard 1 of (lattice");
    }
    dir.write("part", &shard.repeat(2));
    dir.assert_refused(&line, "more than this shard");
    let first_format = shard.replace("recwalk-shard 2", "recwalk-shard 1");
    for old in ["", &shard, &shard[..shard.len() - 20], &first_format] {
        dir.write("part", old);
        dir.output(&line);
        assert_eq!(dir.read("part"), shard);
    }
}

#[test]
fn a_file_that_appears_during_the_work_is_kept() {
    use recwalk::front::report::files::{Output, Plot};
    let dir = Scratch::new();
    let output = Output::new(dir.path("late"), Plot).unwrap();
    dir.write("late", DATA);
    assert!(output.write(|out| out.write_all(b"<svg/>")).is_err());
    assert_eq!(dir.read("late"), DATA);
}

#[test]
fn links_are_followed_and_modes_kept() {
    let dir = Scratch::new();
    symlink("target.csv", dir.path("link")).unwrap();
    dir.output(&format!("{SMALL} --paths link"));
    assert!(dir.path("link").is_symlink() && dir.read("target.csv").starts_with("sample,"));
    fs::set_permissions(dir.path("target.csv"), Permissions::from_mode(0o640)).unwrap();
    dir.output(&format!("{SMALL} --paths link"));
    assert_eq!(dir.path("target.csv").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn standard_output_is_added_to() {
    let dir = Scratch::new();
    symlink("/dev/stdout", dir.path("link")).unwrap();
    for (name, status) in [("-", 0), ("/dev/stdout", 0), ("/dev/fd/1", 0), ("link", 0), ("log", 2)]
    {
        dir.write("log", "earlier\n");
        let log = File::options().append(true).open(dir.path("log")).unwrap();
        assert_eq!(finish(dir.command(&format!("{SMALL} --out {name}")).stdout(log)).0, status);
        let start = if status == 0 { "earlier\nrecwalk-shard" } else { "earlier\n" };
        assert!(dir.read("log").starts_with(start), "{name}");
    }
    let (_, out, err) = finish(&mut dir.command(&format!("{SMALL} --plot -")));
    assert!(out.starts_with("<svg") && out.trim_end().ends_with("</svg>"));
    assert!(err.contains("mean_records") && !dir.path("-").exists());
}

/// Starts a command, and waits until it has worked for a third of a second or so.
fn at_work(command: &mut Command) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let start = std::time::Instant::now();
    // Where the system does not say, a tenth of the time that has passed.
    let seconds = |child: &Child| {
        let ticks = fs::read_to_string(format!("/proc/{}/stat", child.id())).ok();
        let ticks = ticks.and_then(|stat| stat.split(' ').nth(13)?.parse::<f64>().ok());
        ticks.map_or(start.elapsed().as_secs_f64() / 10.0, |ticks| ticks / 100.0)
    };
    while seconds(&child) < 0.3 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child
}

fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).output().unwrap();
}

#[test]
fn a_signal_keeps_the_lengths_that_are_finished() {
    let dir = Scratch::new();
    let line = "simulate --jumps gaussian --samples 1e5 --seed 1 --format csv --steps 10,20";
    let child = at_work(&mut dir.command(&format!("{line},1e7")));
    send("TERM", &child);
    let stopped = child.wait_with_output().unwrap();
    assert_eq!(stopped.status.signal(), Some(15));
    assert_eq!(String::from_utf8_lossy(&stopped.stdout), dir.output(line));
    assert!(String::from_utf8_lossy(&stopped.stderr).contains("2 of 3 lengths"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_plot_keeps_the_table() {
    let dir = Scratch::new();
    let (status, out, err) = finish(&mut dir.command(&format!("{SMALL} --plot /dev/full")));
    assert_eq!((status, out), (1, dir.output(SMALL)));
    assert!(err.contains("cannot write /dev/full"), "{err}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_simulation_that_is_short_of_memory_takes_fewer_threads_or_is_refused() {
    let capped = |kilobytes: u32, line: &str| {
        let ours = recwalk_tests::command(line);
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"ulimit -v {kilobytes}; exec "$0" "$@""#)]);
        finish(shell.arg(ours.get_program()).args(ours.get_args()))
    };
    let line = "simulate --jumps exponential --steps 5e6 --samples 4 --threads 4 --seed 1";
    assert_eq!(capped(1_000_000, line), (0, recwalk_tests::output(line), String::new()));
    let (status, _, err) =
        capped(800_000, "simulate --jumps cauchy --steps 2e7 --samples 8 --threads 8");
    assert!(status == 2 && err.contains("20000000 steps needs about 960 MB"), "{status}: {err}");
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    // Only Linux has files without a name, which even SIGKILL cannot leave behind.
    let signals = [("TERM", 15), ("INT", 2), ("KILL", 9)];
    for (name, number) in signals.into_iter().take(if cfg!(target_os = "linux") { 3 } else { 2 }) {
        let dir = Scratch::new();
        dir.output(&format!("{SMALL} --paths paths.csv"));
        let old = dir.read("paths.csv");
        let line = "simulate --jumps gaussian --steps 999 --samples 1e5 --seed 1 --paths paths.csv";
        let mut child = at_work(&mut dir.command(line));
        // A shell's background job ignores SIGINT, and so would this child. SIGTERM ends that one.
        let signals = format!("kill -{name} {0}; sleep 0.3; kill {0}", child.id());
        Command::new("sh").args(["-c", &signals]).output().unwrap();
        assert!([Some(number), Some(15)].contains(&child.wait().unwrap().signal()));
        assert!(dir.path("").read_dir().unwrap().count() == 1 && dir.read("paths.csv") == old);
    }
}
