//! The request `exact`, which is a [`Question`](crate::finite::Question).

use super::constants::DIGITS;
use super::error::require;
use super::steps::{self, JUMPS, WALK};
use super::{Count, Exact, Request, Result};
use crate::Progress;
use crate::finite::{Answer, Law, MAX_LONG_STEPS, Number, Plan, Probability, Summary};
use crate::front::{Job, Options, Setting};
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Report, Table, option, row};
use std::collections::BTreeMap;

const STEPS: Count = Count::new("steps", 0, MAX_LONG_STEPS as u64);
const AT: Count = Count::new("at", 0, 1_000_000_000);

fn plan(question: &Exact) -> Result<Plan> {
    steps::check_number(question.steps.len())?;
    STEPS.check_all(question.steps.iter().copied())?;
    DIGITS.check_all(question.digits)?;
    AT.check_all(question.at.iter().copied())?;
    require(question.at.is_empty() || question.law.is_some(), || {
        format!("{} needs {}", option("at"), option("law"))
    })?;
    let plan = question.plan()?;
    question.check_rows()?;
    Ok(plan)
}

impl Request for Exact {
    type Answer = Answer;

    fn check(&self) -> Result<()> {
        plan(self).map(drop)
    }

    fn run(&self, progress: Progress) -> Result<Answer> {
        Ok(plan(self)?.run(progress)?)
    }
}

impl Job for Exact {
    const NAME: &str = "exact";
    const ABOUT: &str = "Record statistics after n steps, computed and not simulated";
    const SETTINGS: &[Setting] = &[
        JUMPS,
        WALK,
        Setting::numbers(
            "steps",
            "N",
            "A number, a list such as 10,40 or a range such as 10..100 or 10..100:5",
        )
        .required(),
        Setting::word(
            "law",
            "LAW",
            "List a whole law: records, longest-age, last-age, or record-rate, the chance of a record at each step",
        ),
        Setting::numbers("at", "V,V,...", "Only these values of the law"),
        Setting::switch(
            "enclose",
            "Take only routes that prove their digits, which stop at 20000 steps for the longest age",
        ),
        Setting::number(
            "digits",
            "D",
            "Significant digits [default: fractions where there are any, else up to 13]",
        ),
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let (jumps, walk, lengths) = steps::walks(options, STEPS)?;
        let mut question = Self::new(jumps, lengths);
        question.walk = walk;
        question.law = steps::law(options)?;
        question.at = options.counts(AT)?;
        question.digits = options.count(DIGITS)?;
        question.enclose = options.is_given("enclose");
        Ok(question)
    }

    fn report(&self, answer: Answer) -> Report {
        let (title, guarantee) = (self.jumps.with_walk(self.walk), answer.guarantee());
        match (answer, self.law) {
            (Answer::Law(rows), Some(law)) => Report::new(law_table(&rows), guarantee)
                .with_panels([law_panel(&title, law, &rows)]),
            (Answer::Means(rows), _) => {
                Report::new(means_table(&rows), guarantee).with_panels(means_panels(&title, &rows))
            }
            _ => unreachable!("a question has a law or asks for the means"),
        }
    }
}

fn cell(number: &Number) -> Cell {
    match number {
        Number::Exact(x) => Cell::Fraction(x.clone()),
        Number::Rounded(x) => x.into(),
        Number::Below(x) => Cell::Below(x.clone()),
        other => other.to_string().into(),
    }
}

fn means_table(rows: &[Summary]) -> Table {
    let line = |s: &Summary| {
        row![s.steps, cell(&s.mean_records), cell(&s.prob_last_longest), cell(&s.mean_longest_age)]
    };
    Table::new(
        &["steps", "mean_records", "prob_last_longest", "mean_longest_age"],
        rows.iter().map(line),
    )
}

fn means_panels(title: &str, rows: &[Summary]) -> [Panel; 3] {
    let panel = |name, pick: fn(&Summary) -> &Number| {
        let points = rows.iter().map(|s| (s.steps.into(), pick(s).to_f64()));
        Panel::new(title, "steps", name).curve(Style::Points, "", points)
    };
    [
        panel("mean number of records", |s| &s.mean_records),
        panel("probability that the last age is the longest", |s| &s.prob_last_longest),
        panel("mean longest age", |s| &s.mean_longest_age),
    ]
}

/// People read a bound as `<1e-14`. Programs get the number, and a column that says what it is.
fn law_table(rows: &[Probability]) -> Table {
    let line = |p: &Probability| row![p.steps, p.value, cell(&p.probability)];
    let plain = Table::new(&["steps", "value", "probability"], rows.iter().map(line));
    if !rows.iter().any(|p| matches!(p.probability, Number::Below(_))) {
        return plain;
    }
    let flagged = |p: &Probability| match &p.probability {
        Number::Below(bound) => row![p.steps, p.value, bound, true],
        other => row![p.steps, p.value, cell(other), false],
    };
    Table::new(&["steps", "value", "probability", "is_upper_bound"], rows.iter().map(flagged))
        .or_for_people(plain)
}

fn law_panel(title: &str, law: Law, rows: &[Probability]) -> Panel {
    let mut curves: BTreeMap<u32, BTreeMap<u32, f64>> = BTreeMap::new();
    for p in rows {
        curves.entry(p.steps).or_default().insert(p.value, p.probability.to_f64());
    }
    let add = |panel: Panel, (n, points): (u32, BTreeMap<u32, f64>)| {
        panel.curve(
            Style::Points,
            &format!("n = {n}"),
            points.into_iter().map(|(value, p)| (value.into(), p)),
        )
    };
    curves.into_iter().fold(Panel::new(title, steps::axis(law), "probability"), add)
}
