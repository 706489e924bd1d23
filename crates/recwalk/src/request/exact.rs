//! The request `exact`, which is a [`Question`](crate::finite::Question).

use super::constants::DIGITS;
use super::error::require;
use super::exact_rows::{law_table, means, means_table};
use super::overlay::Limit;
use super::pictures::{Pictures, binned};
use super::steps::{self, DRIFT, END, JUMPS, LIMIT, RANK, WALK, Walks};
use super::{Count, Exact, Request, Result};
use crate::Progress;
use crate::finite::{Answer, Law, MAX_LONG_STEPS, Number, Plan, Probability, Summary};
use crate::front::{Job, Options, Setting};
use recwalk_report::plot::Panel;
use recwalk_report::{Name, Note, Report, message, option};
use std::collections::BTreeMap;

const STEPS: Count = Count::new(Name::Steps, 0, MAX_LONG_STEPS as u64);
const AT: Count = Count::new(Name::At, 0, 1_000_000_000);

/// The request, with what only its picture needs.
pub(crate) struct ShownExact {
    question: Exact,
    shows_limit: bool,
}

impl ShownExact {
    fn limit(&self) -> Result<Option<Limit>> {
        let Exact { jumps, walk, extras, .. } = &self.question;
        self.shows_limit.then(|| Limit::of(jumps, *walk, extras)).transpose()
    }
}

fn check_arguments(question: &Exact) -> Result<()> {
    steps::check_number(question.steps.len())?;
    STEPS.check_all(question.steps.iter().copied())?;
    DIGITS.check_all(question.digits)?;
    AT.check_all(question.at.iter().copied())?;
    require(question.at.is_empty() || question.law.is_some(), || {
        message!("{} needs {}", option(Name::At), option(Name::Law))
    })?;
    steps::check_extras(&question.extras, &question.jumps, question.walk)
}

fn plan(question: &Exact) -> Result<Plan> {
    check_arguments(question)?;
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

impl Request for ShownExact {
    type Answer = Answer;

    fn check(&self) -> Result<()> {
        check_arguments(&self.question)?;
        self.limit()?;
        self.question.check()
    }

    fn run(&self, progress: Progress) -> Result<Answer> {
        self.question.run(progress)
    }
}

impl Job for ShownExact {
    const NAME: &str = "exact";
    const ABOUT: &str = "Record statistics after n steps, computed and not simulated";
    const SWEPT: &[Name] = &[Name::Drift, Name::Rank];
    const SETTINGS: &[Setting] = &[
        JUMPS,
        WALK,
        Setting::numbers(
            Name::Steps,
            "N",
            "A number, a list such as 10,40 or a range such as 10..100 or 10..100:5",
        )
        .required(),
        DRIFT,
        END,
        RANK,
        Setting::word(
            Name::Law,
            "LAW",
            "List a whole law: records, longest-age, last-age, or record-rate, the chance of a record at each step",
        ),
        Setting::numbers(Name::At, "V,V,...", "Only these values of the law"),
        Setting::switch(Name::Enclose, "Give a proof or an error, and print its bounds"),
        Setting::number(
            Name::Digits,
            "D",
            "Significant digits [default: fractions where there are any, else up to 13]",
        ),
        Setting::PLOT,
        LIMIT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let Walks { jumps, walk, extras, lengths } = steps::walks(options, STEPS)?;
        let mut question = Exact::new(jumps, lengths);
        question.walk = walk;
        question.extras = extras;
        question.law = steps::law(options)?;
        question.at = options.counts(AT)?;
        question.digits = options.count(DIGITS)?;
        question.enclose = options.is_given(Name::Enclose);
        Ok(Self { question, shows_limit: options.is_given(Name::Limit) })
    }

    fn report(&self, answer: Answer) -> Report {
        let question = &self.question;
        let pictures = Pictures {
            title: question.subject(),
            rank: question.extras.rank,
            limit: self.limit().ok().flatten(),
        };
        let guarantee = answer.guarantee();
        match (answer, question.law) {
            (Answer::Law(rows), Some(law)) => Report::new(
                law_table(&rows, question.enclose),
                guarantee,
            )
            .with_panels([law_panel(&pictures, law, &rows, question.at.is_empty())]),
            (Answer::Means(rows), _) => {
                let heights = |s: &Summary| (s.steps, means(s).map(|x| (x.to_f64(), 0.0)));
                let note = rows.iter().any(|s| s.prob_last_longest == Number::Missing).then(|| {
                    let most = question.most_age_steps();
                    Note::Remark(
                        format!("beyond {most} steps only the mean number of records is computed")
                            .into(),
                    )
                });
                let bounded =
                    rows.iter().find(|s| means(s).iter().any(|x| matches!(x, Number::Below(_))));
                let bound = bounded.map(|s| {
                    Note::Warning(format!("at {} steps a mean is too small to be computed, and an upper bound stands for it", s.steps).into())
                });
                let panels = pictures.means(&rows.iter().map(heights).collect::<Vec<_>>());
                Report::new(means_table(&rows, question.enclose), guarantee)
                    .with_panels(panels)
                    .with_notes(note)
                    .with_notes(bound)
            }
            _ => unreachable!("a question has a law or asks for the means"),
        }
    }
}

fn law_panel(pictures: &Pictures, law: Law, rows: &[Probability], is_whole: bool) -> Panel {
    let mut curves: BTreeMap<u32, BTreeMap<u32, f64>> = BTreeMap::new();
    for p in rows {
        curves.entry(p.steps).or_default().insert(p.value, p.probability.to_f64());
    }
    let curve = |(n, mut points): (u32, BTreeMap<u32, f64>)| {
        /// A tail below this share of the peak would only squeeze the rest.
        const UNSEEN: f64 = 1e-5;
        let peak = points.values().copied().fold(0.0, f64::max);
        while is_whole && points.last_key_value().is_some_and(|(_, &p)| p < UNSEEN * peak) {
            points.pop_last();
        }
        // Chosen values have gaps, and are never binned.
        let (count, last) =
            (if is_whole { points.len() } else { 0 }, points.keys().max().copied().unwrap_or(0));
        (n, binned(points.into_iter().map(|(value, p)| (value, p, 0.0)), count, last))
    };
    pictures.law(law, "probability", curves.into_iter().map(curve).collect())
}
