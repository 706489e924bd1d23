//! What integrals and inverses share. Both are linear, so the terms of a formula can be proved one by one, and
//! those that have no proof can be estimated alone.

use crate::ComplexBall;
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::goal::{Pass, Passes};
use crate::program::{Formula, Id, Operator, Step};
use recwalk_precision::Guarantee;

/// The most terms into which a formula is multiplied out. Each may cost a proof that fails.
const MAX_TERMS: usize = 16;

/// The bits with which a result is told from 0, beside those that its constants span. Each takes about a second:
/// with elementary functions, with costly ones or slow waves, and in an estimate.
pub const ALLOWANCE: u32 = 4_096;
pub const COSTLY_ALLOWANCE: u32 = 768;
const ESTIMATED_ALLOWANCE: u32 = 128;

/// The most that the constants may add. A rule of so many bits takes a minute.
const MAX_SPAN: u32 = 16_384;

/// How integrals and inverses are found.
#[derive(Clone, Debug)]
pub struct Method {
    pub demands_proof: bool,
}

impl Method {
    pub const fn new(demands_proof: bool) -> Self {
        Self { demands_proof }
    }
}

pub enum Obstacle {
    /// What stopped the proof.
    NoProof(String),
    Fatal(Error),
}

pub type Attempt<T> = std::result::Result<T, Obstacle>;

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

/// A result, or a part of one.
pub struct Found {
    ball: ComplexBall,
    guarantee: Guarantee,
}

impl Found {
    pub fn proved(ball: ComplexBall) -> Self {
        Self { ball, guarantee: Guarantee::Proved }
    }

    pub fn estimated(ball: ComplexBall) -> Self {
        Self { ball, guarantee: Guarantee::Estimated }
    }
}

impl std::ops::AddAssign for Found {
    fn add_assign(&mut self, other: Self) {
        self.ball += other.ball;
        self.guarantee = self.guarantee.max(other.guarantee);
    }
}

/// The integral or the inverse of one formula.
pub trait Linear {
    fn proved(&mut self, bits: u32) -> Attempt<ComplexBall>;

    /// With a proof for as much of it as has one.
    fn estimated(&mut self, bits: u32) -> Result<Found>;

    /// The further bits that a proof of it can afford.
    fn allowance(&self) -> u32;
}

/// The decimal digits that hold `bits` bits.
pub fn digits_for(bits: u32) -> u32 {
    (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as u32
}

/// The error for an estimate that cannot be made.
pub fn no_estimate(why: impl std::fmt::Display) -> Error {
    Error::Unresolved(format!("no proof was found, and no estimate is safe: {why}"))
}

impl Formula {
    /// Formulas whose sum it is. Products are multiplied out as long as the terms stay few.
    pub(crate) fn terms(&self) -> Vec<Self> {
        let mut builder = Builder::like(self);
        let (mut wholes, mut terms): (Vec<Id>, Vec<Vec<Id>>) = (Vec::new(), Vec::new());
        for (step, varies) in self.steps.iter().zip(self.varying()) {
            let whole = builder.push(step.renumbered(|a| wholes[a]));
            let mut negated = |a: Id| {
                terms[a].iter().map(|&x| builder.push(Step::Negated(x))).collect::<Vec<_>>()
            };
            let own: Vec<Id> = match *step {
                _ if !varies => vec![whole],
                Step::Negated(a) => negated(a),
                Step::Binary(Operator::Add, [a, b]) => [&terms[a][..], &terms[b]].concat(),
                Step::Binary(Operator::Subtract, [a, b]) => [terms[a].clone(), negated(b)].concat(),
                Step::Binary(operator @ (Operator::Multiply | Operator::Divide), [a, b]) => {
                    let right =
                        if operator == Operator::Divide { &wholes[b..=b] } else { &terms[b] };
                    let pairs = terms[a].iter().flat_map(|&x| right.iter().map(move |&y| (x, y)));
                    pairs.map(|(x, y)| builder.binary(operator, x, y)).collect()
                }
                _ => vec![whole],
            };
            terms.push(if own.len() <= MAX_TERMS { own } else { vec![whole] });
            wholes.push(whole);
        }
        terms[self.root()].iter().map(|&id| builder.finish(id)).collect()
    }

    fn added(terms: &[&Self]) -> Self {
        terms[1..].iter().fold(terms[0].clone(), |sum, &term| sum + term)
    }
}

type Job<'a, J> = Box<dyn Fn(&Formula) -> Result<J> + 'a>;

/// A formula as the sum of jobs, which is kept from pass to pass.
struct Sum<'a, J> {
    demands_proof: bool,
    job: Job<'a, J>,
    proved: Vec<(Formula, J)>,
    /// Whether those are terms already.
    is_split: bool,
    estimated: Vec<(Formula, J)>,
}

impl<J: Linear> Sum<'_, J> {
    /// The sum of the terms that are proved. The others move to `estimated`, and their obstacles are given.
    fn prove_terms(&mut self, bits: u32) -> (ComplexBall, Vec<Obstacle>) {
        let (mut sum, mut obstacles) = (ComplexBall::new(0, bits), Vec::new());
        for (term, mut job) in std::mem::take(&mut self.proved) {
            match job.proved(bits) {
                Ok(ball) => {
                    sum += ball;
                    self.proved.push((term, job));
                }
                Err(obstacle) => {
                    obstacles.push(obstacle);
                    self.estimated.push((term, job));
                }
            }
            if self.demands_proof && !matches!(obstacles[..], [] | [Obstacle::Fatal(_)]) {
                break;
            }
        }
        (sum, obstacles)
    }

    /// The part that is proved. If the whole has no proof, its terms are tried.
    fn prove(&mut self, bits: u32) -> Result<ComplexBall> {
        let (sum, mut obstacles) = self.prove_terms(bits);
        let why = match obstacles.pop() {
            None => return Ok(sum),
            // Terms that diverge may cancel, but not one alone.
            Some(Obstacle::Fatal(error)) if self.estimated.len() == 1 => return Err(error),
            Some(Obstacle::Fatal(_)) => "several of its terms have no value alone".into(),
            Some(Obstacle::NoProof(why)) => why,
        };
        let terms = if self.is_split { Vec::new() } else { self.estimated[0].0.terms() };
        self.is_split = true;
        if terms.len() > 1 {
            let with_job = |term: Formula| (self.job)(&term).map(|job| (term, job));
            self.proved = terms.into_iter().map(with_job).collect::<Result<_>>()?;
            self.estimated.clear();
            return self.prove(bits).map_err(|error| match error {
                Error::Unproved(_) => Error::Unproved(why),
                error => error,
            });
        }
        if self.demands_proof { Err(Error::Unproved(why)) } else { Ok(sum) }
    }

    /// Each term alone, since a faint one would hide behind the others. If several fail, their obstacles may cancel.
    fn estimate(&mut self, bits: u32) -> Result<Found> {
        let (mut sum, mut failed) = (Found::proved(ComplexBall::new(0, bits)), Vec::new());
        for (term, mut job) in std::mem::take(&mut self.estimated) {
            match job.estimated(bits) {
                Ok(found) => {
                    sum += found;
                    self.estimated.push((term, job));
                }
                Err(error) => failed.push((term, error)),
            }
        }
        if failed.len() < 2 {
            return failed.pop().map_or(Ok(sum), |(_, error)| Err(error));
        }
        let joined = Formula::added(&failed.iter().map(|(term, _)| term).collect::<Vec<_>>());
        let mut job = (self.job)(&joined)?;
        sum += job.estimated(bits)?;
        self.estimated.push((joined, job));
        Ok(sum)
    }
}

/// The `job` of `formula`.
pub fn passes<'a, J: Linear + 'a>(
    method: &Method,
    formula: &Formula,
    job: impl Fn(&Formula) -> Result<J> + 'a,
) -> Result<Passes<'a>> {
    let proved = vec![(formula.clone(), job(formula)?)];
    let span = crate::value::span(&formula.constant_steps(64)?).min(MAX_SPAN);
    let mut sum = Sum {
        demands_proof: method.demands_proof,
        job: Box::new(job),
        proved,
        is_split: false,
        estimated: Vec::new(),
    };
    let mut is_first = true;
    Ok(Box::new(move |bits| {
        let proved = sum.prove(bits).map_err(|error| match error {
            Error::Unproved(why) if !is_first => {
                Error::Unproved(format!("the result cancels, and at {bits} bits {why}"))
            }
            error => error,
        });
        is_first = false;
        let mut found = Found::proved(proved?);
        found += sum.estimate(bits)?;
        let allowance = match found.guarantee {
            Guarantee::Estimated => ESTIMATED_ALLOWANCE,
            _ => {
                sum.proved.iter().map(|term| term.1.allowance()).min().unwrap_or(COSTLY_ALLOWANCE)
                    + span
            }
        };
        Ok(Pass {
            numbers: vec![Number::inexact(found.ball)],
            guarantee: found.guarantee,
            allowance,
        })
    }))
}
