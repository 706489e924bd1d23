//! Refusals, from what the routes say of themselves and before any work.

use crate::family::Family;
use crate::route::{Case, Reach, Route, choose};
use crate::{Error, Guarantee, Jumps, Question};
use recwalk_ladder::{check_range, discrete};
use recwalk_paper::constants::MAX_DIGITS;
use std::fmt;

/// Why a question is refused, in its own numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PastLimit {
    /// The cause.
    pub reason: String,
    /// Changes that would each bring the offending length within reach.
    pub nearest: Vec<Nearest>,
}

/// One change to a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nearest {
    /// This length in its place.
    Steps(u32),
    /// These digits.
    Digits(u32),
    /// An estimate in place of a proof.
    WithoutProof,
}

impl fmt::Display for PastLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)?;
        for (k, change) in self.nearest.iter().enumerate() {
            f.write_str(if k == 0 { "; ask for " } else { ", or for " })?;
            match change {
                Nearest::Digits(digits) => write!(f, "digits, up to {digits}")?,
                Nearest::Steps(steps) => write!(f, "{steps} steps")?,
                Nearest::WithoutProof => f.write_str("no proof")?,
            }
        }
        Ok(())
    }
}

impl std::error::Error for PastLimit {}

impl From<PastLimit> for Error {
    fn from(limit: PastLimit) -> Self {
        Self::Invalid(limit.to_string())
    }
}

impl PastLimit {
    pub(crate) fn new(reason: impl ToString) -> Self {
        Self { reason: reason.to_string(), nearest: Vec::new() }
    }

    /// For a length that no route takes.
    pub(crate) fn of_length(question: &Question, case: &Case, steps: u32) -> Self {
        let most = reaches(case).map(|reach| *reach.steps.end()).max();
        let shorter = most.and_then(|most| shorter_walk(question, most.min(steps)));
        let unproved = Case { enclose: false, ..case.clone() };
        let exists = check_walk(question, case, steps).is_ok();
        let changes = [
            usual_digits(case, steps).filter(|_| exists).map(Nearest::Digits),
            shorter.map(Nearest::Steps),
            (case.enclose && exists && choose(&unproved, steps, 1, &[]).is_some())
                .then_some(Nearest::WithoutProof),
        ];

        let subject = question.subject();
        let what =
            case.law.map_or("the means are".into(), |law| format!("the law {} is", law.name()));
        let verb = if case.enclose { "proved" } else { "computed" };
        let how = match case.digits {
            Some(digits) => format!(" to {digits} digits"),
            None if reaches(case).all(|reach| reach.guarantee == Guarantee::Exact)
                && most.is_some() =>
            {
                " in fractions".into()
            }
            None => String::new(),
        };
        let mut reason = match most {
            Some(most) => format!(
                "for the {subject}, {what} {verb}{how} for at most {most} steps, not {steps}"
            ),
            None => format!("for the {subject}, {what} not {verb}{how}"),
        };
        let is_shortest = most.is_some() && shorter.is_none();
        if is_shortest {
            reason += ", and no such bridge that short exists";
        }
        if exists
            && changes[0].is_none()
            && changes[2].is_none()
            && !matches!(question.jumps, Jumps::Characteristic(_))
            && steps as usize <= recwalk_walks::MAX_STEPS
        {
            reason += if is_shortest {
                "; `simulate` goes further"
            } else {
                ", which `simulate` reaches"
            };
        }
        Self { reason, nearest: changes.into_iter().flatten().collect() }
    }
}

/// Those of the routes that serve `case` at some length.
fn reaches(case: &Case) -> impl Iterator<Item = Reach> {
    Route::ALL.iter().filter_map(|route| route.reach_of(case)).filter(|reach| reach.serves(case))
}

/// The most digits, below those of `case`, that some route usually settles at n `steps`.
fn usual_digits(case: &Case, steps: u32) -> Option<u32> {
    /// A route that gives more takes fractions, and so takes them with any digits or none.
    const MOST: u32 = 100;
    let is_usual = |&digits: &u32| {
        let case = Case { digits: Some(digits), ..case.clone() };
        reaches(&case).any(|reach| reach.steps.contains(&steps) && digits <= reach.usual_digits)
    };
    (1..=case.digits.map_or(MOST, |digits| MOST.min(digits - 1))).rfind(is_usual)
}

/// The case of a question whose jumps and digits make sense.
pub fn check_case(question: &Question) -> Result<Case, PastLimit> {
    check_range("digits", question.digits.unwrap_or(1), 1..=MAX_DIGITS).map_err(PastLimit::new)?;
    question.jumps.check().map_err(PastLimit::new)?;
    let case = Case::of(question).map_err(PastLimit::new)?;
    if let (Family::SmoothBridge(smooth), None) = (&case.family, case.closed_model()) {
        smooth.characteristic().map_err(PastLimit::new)?;
    }
    Ok(case)
}

/// The lengths of bridges have a period of at most twice the largest jump.
const PERIOD: usize = 100;

/// The longest walk that exists among the last lengths up to `steps`. One of no steps is no advice.
fn shorter_walk(question: &Question, steps: u32) -> Option<u32> {
    let exists =
        |&n: &u32| question.extras.check_steps(&question.jumps, question.walk, n as usize).is_ok();
    (1..=steps).rev().take(PERIOD + 1).find(exists)
}

/// The shortest walk that exists and that a route takes, among the first lengths above `steps`.
fn longer_walk(question: &Question, case: &Case, steps: u32) -> Option<u32> {
    let Question { jumps, walk, extras, .. } = question;
    let exists = |&n: &u32| extras.check_steps(jumps, *walk, n as usize).is_ok();
    (steps..=u32::MAX).take(PERIOD + 1).find(exists).filter(|&n| choose(case, n, 1, &[]).is_some())
}

/// Refuses a bridge that cannot be at its end after so many `steps`.
pub fn check_walk(question: &Question, case: &Case, steps: u32) -> Result<(), PastLimit> {
    let Question { jumps, walk, extras, .. } = question;
    let nearest = || shorter_walk(question, steps).or_else(|| longer_walk(question, case, steps));
    extras.check_steps(jumps, *walk, steps as usize).map_err(|error| PastLimit {
        nearest: nearest().map(Nearest::Steps).into_iter().collect(),
        ..PastLimit::new(error)
    })
}

/// Refuses lengths that a route takes one by one, but not all together.
pub fn check_list(case: &Case, route: Route, steps: &[u32]) -> Result<(), PastLimit> {
    /// Uniform bridges may take the work of this many of the longest.
    const UNIFORM_BRIDGES: f64 = 4.0;
    if let Some(range) = case.counted_range().filter(|_| route == Route::Count) {
        return discrete::check_work(range, steps).map_err(PastLimit::new);
    }
    let most = discrete::MAX_UNIFORM_STEPS;
    let work: f64 = steps.iter().map(|&n| (f64::from(n) / f64::from(most)).powi(4)).sum();
    if route != Route::ExtrapolatedVolumes || work <= UNIFORM_BRIDGES {
        return Ok(());
    }
    Err(PastLimit::new(format!(
        "uniform bridges go up to {most} steps, and fewer in a list: these {} take {} times the work allowed",
        steps.len(),
        (work / UNIFORM_BRIDGES).ceil()
    )))
}

impl Question {
    /// Its walk in words, such as "gaussian free walk, drift 0.1".
    pub fn subject(&self) -> String {
        self.jumps.with_walk(self.walk) + &self.extras.described()
    }

    /// Checks that a law has few enough rows to list. Its lengths share no work.
    ///
    /// # Errors
    /// Beyond 10⁶ rows, or beyond 50,000 steps in all unless the law has a closed form in balls.
    pub fn check_rows(&self) -> Result<(), PastLimit> {
        const MAX_ROWS: u64 = 1_000_000;
        const MAX_STEPS: u64 = 50_000;
        let case = check_case(self)?;
        let total: u64 = self.steps.iter().map(|&n| u64::from(n)).sum();
        let rows =
            if self.at.is_empty() { total } else { (self.steps.len() * self.at.len()) as u64 };
        let in_balls = Route::ClosedFormInBalls.reach_of(&case);
        if self.law.is_none() {
            Ok(())
        } else if rows > MAX_ROWS {
            Err(PastLimit::new(format!(
                "at most {MAX_ROWS} rows of a law are listed, not {rows}; pick some of its values"
            )))
        } else if total > MAX_STEPS && !in_balls.as_ref().is_some_and(|reach| reach.serves(&case)) {
            let reason =
                format!("the steps of a law may add up to at most {MAX_STEPS}, not {total}");
            let nearest = in_balls.map(|reach| Nearest::Digits(reach.usual_digits));
            Err(PastLimit { reason, nearest: nearest.into_iter().collect() })
        } else {
            Ok(())
        }
    }
}
