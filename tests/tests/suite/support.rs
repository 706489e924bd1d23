//! Comparisons that several modules use.

use recwalk::finite::{Answer, Law, Probability, Question};
use recwalk::{Estimate, Jumps, Walk, rug::Float};
use recwalk_precision::parse_exact;
use recwalk_tests::finish;
use std::{fs, path::PathBuf, process::Command};

/// Asserts agreement with a reference whose last digit may be off by one.
pub fn assert_digits(ours: &Float, reference: &str) {
    let (mantissa, exponent) = reference.split_once('e').unwrap_or((reference, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let unit = parse_exact(&format!("1.01e{}", exponent.parse::<i32>().unwrap() - places)).unwrap();
    assert!(
        (ours.clone() - parse_exact(reference).unwrap()).abs() <= unit,
        "{ours} is not {reference}"
    );
}

/// Asserts that two error bars overlap, and that both are narrow.
pub fn assert_agree(a: &Estimate, b: &Estimate, digits: u32) {
    assert!(a.has_digits(digits) && b.has_digits(digits), "{a} or {b} lacks {digits} digits");
    assert!((a.value.clone() - &b.value).abs() <= a.error.clone() + &b.error, "{a} is not {b}");
}

/// The question of the means of one walk.
pub fn question(jumps: &Jumps, walk: Walk, steps: u32, digits: Option<u32>) -> Question {
    let mut question = Question::new(jumps.clone(), [steps]);
    (question.walk, question.digits) = (walk, digits);
    question
}

pub fn ask(question: &Question) -> recwalk::Result<Answer> {
    question.plan()?.run(&|_| {})
}

/// A `law` of the walk in `question`, `at` some values or else at all of them.
pub fn ask_law(mut question: Question, law: Law, at: &[u32]) -> recwalk::Result<Vec<Probability>> {
    (question.law, question.at) = (Some(law), at.to_vec());
    ask(&question).map(Answer::into_law)
}

/// One column of a command's output.
pub fn column(line: &str, name: &str) -> Vec<String> {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(&recwalk_tests::output(&format!("{line} --format json"))).unwrap();
    rows.iter().map(|row| row[name].as_str().unwrap().to_owned()).collect()
}

/// A scratch directory in which commands run.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = recwalk_tests::command(line);
        command.current_dir(self.0.path());
        command
    }

    /// The standard output of a run that must succeed.
    pub fn output(&self, line: &str) -> String {
        let (status, out, err) = finish(&mut self.command(line));
        assert_eq!(status, 0, "{line}: {err}");
        out
    }

    pub fn assert_refused(&self, line: &str, reason: &str) {
        let (status, out, err) = finish(&mut self.command(line));
        assert!(status == 2 && out.is_empty() && err.contains(reason), "{line}: {status}, {err}");
    }
}

/// Whether the longer sweeps are wanted, as in CI.
pub fn is_long_run() -> bool {
    std::env::var_os("RECWALK_LONG").is_some()
}
