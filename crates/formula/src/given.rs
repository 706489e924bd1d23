//! The value that an outer variable has inside an operator, and the work that all jobs under one outer job share.

use crate::error::Error;
use crate::exact::Number;
use crate::program::{Constant, Formula, Step};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// The most inner jobs of one outer job. They take a few minutes at 30 digits.
pub const MAX_INNER_JOBS: u64 = 200_000;

/// An inner job that fails counts as so many, for its time and so that the outer job soon gives up.
const FAILURE: u64 = MAX_INNER_JOBS / 100;

static STARTED: AtomicU64 = AtomicU64::new(0);

/// How many inner jobs this process has started. It serves to show progress.
pub fn inner_jobs() -> u64 {
    STARTED.load(Relaxed)
}

#[derive(Debug, Default)]
pub struct Budget {
    spent: AtomicU64,
    failure: OnceLock<Error>,
}

impl Budget {
    /// Counts a job, and says whether it may run.
    pub fn admits(&self) -> bool {
        STARTED.fetch_add(1, Relaxed);
        self.spent.fetch_add(1, Relaxed) < MAX_INNER_JOBS
    }

    pub fn note(&self, error: Error) {
        self.spent.fetch_add(FAILURE, Relaxed);
        _ = self.failure.set(error);
    }

    /// What has gone wrong inside, if anything has.
    pub fn trouble(&self) -> Option<String> {
        match self.failure.get() {
            Some(error) => Some(format!("an inner operator has no value at some point: {error}")),
            None => (self.spent.load(Relaxed) > MAX_INNER_JOBS)
                .then(|| format!("it takes over {MAX_INNER_JOBS} inner jobs")),
        }
    }
}

/// A number that is known only as a ball. It equals itself alone, and so cancels against itself.
#[derive(Clone, Debug)]
pub struct Given {
    serial: u64,
    pub value: Number,
    pub budget: Arc<Budget>,
}

impl Given {
    /// `value` as a formula.
    pub fn formula(value: &Number, budget: &Arc<Budget>) -> Formula {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        if let Some(x) = value.as_fraction() {
            return x.into();
        }
        let serial = COUNT.fetch_add(1, Relaxed);
        let given = Self { serial, value: value.named(serial), budget: budget.clone() };
        Formula { steps: vec![Step::Constant(Constant::Given(given))], variables: Vec::new() }
    }
}

impl Given {
    /// Some number of a ball, which need not be the same wherever it occurs. Nothing cancels against it.
    pub fn loose(ball: crate::ComplexBall) -> Formula {
        let mut formula = Self::formula(&Number::inexact(ball.clone()), &Arc::default());
        if let Step::Constant(Constant::Given(given)) = &mut formula.steps[0] {
            given.value = Number::inexact(ball);
        }
        formula
    }
}

impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Given {}

impl Ord for Given {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.serial.cmp(&other.serial)
    }
}

impl PartialOrd for Given {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl std::hash::Hash for Given {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}

impl Formula {
    /// One of its numbers that are known only as balls.
    pub(crate) fn given(&self) -> Option<&Given> {
        self.steps.iter().find_map(|step| match step {
            Step::Constant(Constant::Given(given)) => Some(given),
            Step::Bound(binding, _) => binding.body.given(),
            _ => None,
        })
    }

    /// The fewest bits to which one of those is known.
    pub(crate) fn known_bits(&self) -> u32 {
        let of_step = |step: &Step| match step {
            Step::Constant(Constant::Given(given)) => {
                let z = given.value.ball(given.value.bits());
                if z.radius_size().is_zero() {
                    u32::MAX
                } else {
                    z.size().whole_bits_above(z.radius_size())
                }
            }
            Step::Bound(binding, _) => binding.body.known_bits(),
            _ => u32::MAX,
        };
        self.steps.iter().map(of_step).min().unwrap_or(u32::MAX)
    }

    /// That of the job which it is a part of, or a new one.
    pub(crate) fn budget(&self) -> Arc<Budget> {
        self.given().map(|given| given.budget.clone()).unwrap_or_default()
    }
}
