//! Bridges with any continuous jump law at finite n, from its characteristic function alone.
//!
//! Errors are estimates, from two runs on different grids.

mod characteristic;
mod rows;
mod waves;

pub use characteristic::Characteristic;

use crate::ball::Ball;
use crate::converge::{compare, converge};
use crate::error::check_range;
use crate::rug::Float;
use crate::{Error, Estimate, Progress, Result};
use characteristic::Survey;
use waves::{Job, integrate};

/// The most steps.
pub const MAX_STEPS: u32 = 2_000;

/// The most digits beyond double precision, and the most that steps times digits may then be.
const MAX_DIGITS: u32 = 70;
const MAX_WORK: u32 = 3_600;

/// The statistics of a bridge with a given characteristic function.
///
/// Each method fails on a size past its limit, or if the function oscillates.
///
/// # Cost
/// About 600 wave numbers, each with n³ operations in vector code. With [`digits`](Self::digits)
/// = D there are about 3D² of them, each with n² log n operations on big integers.
///
/// ```
/// use recwalk_ladder::continuous::{Bridge, Characteristic};
/// // The logistic law.
/// let law = Characteristic::new(|q| q.clone() / q.clone().sinh());
/// let [records, ..] = &Bridge::new(&law).means(&[10])?[0];
/// assert!(records.has_digits(12) && records.value > 3.1 && records.value < 3.2);
/// # Ok::<(), recwalk_ladder::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Bridge<'a> {
    law: &'a Characteristic,
    digits: Option<u32>,
    progress: Progress<'a>,
}

fn exactly(value: u32) -> Estimate {
    Estimate::new(Float::with_val(32, value), Float::new(53))
}

impl<'a> Bridge<'a> {
    /// In double precision: about 13 digits of a mean, and 14 decimal places of a probability.
    pub fn new(law: &'a Characteristic) -> Self {
        Self { law, digits: None, progress: &|_| {} }
    }

    /// Asks for `digits` significant digits of every number instead: at most 70, and at most 3,600/n.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits: Some(digits), ..self }
    }

    /// Reports progress.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress, ..self }
    }

    fn run(&self, job: Job) -> Result<Vec<Estimate>> {
        let most = job.most() as u32;
        check_range("steps", most, 0..=MAX_STEPS)?;
        let allowed = MAX_DIGITS.min(MAX_WORK / most);
        if let Some(digits) = self.digits.filter(|digits| !(1..=allowed).contains(digits)) {
            return Err(Error::Invalid(format!(
                "beyond double precision, {most} steps allow from 1 to {allowed} working digits, not {digits}"
            )));
        }
        let survey = Survey::new(self.law, job.most())?;
        if let Some(digits) = self.digits {
            return converge(digits, allowed + 4, |goal| {
                integrate::<Ball>(self.law, &survey, job, goal + 2.0, self.progress)
            });
        }
        let run = |goal, start: f64| {
            integrate::<Vec<f64>>(self.law, &survey, job, goal, &|share| {
                (self.progress)(start + share / 2.0)
            })
        };
        let mut estimates = compare(&run(35.0, 0.0)?, &run(38.0, 0.5)?);
        if !matches!(job, Job::Means(_)) {
            // Along a law the error oscillates, and the runs may agree by chance at one value.
            let errors: Vec<_> = estimates.iter().map(|x| x.error.clone()).collect();
            for (k, x) in estimates.iter_mut().enumerate() {
                errors[k.saturating_sub(4)..errors.len().min(k + 5)]
                    .iter()
                    .for_each(|near| x.error.max_mut(near));
            }
        }
        // The two runs share some of their rounding errors.
        for x in &mut estimates {
            x.error += x.value.clone().abs().max(&Float::with_val(2, 0.25))
                * f64::EPSILON
                * f64::from(most + 16).sqrt();
        }
        Ok(estimates)
    }

    /// ⟨R⟩, Q(n) and ⟨ℓ_max⟩ for each n in `steps`, which share their work.
    pub fn means(&self, steps: &[u32]) -> Result<Vec<[Estimate; 3]>> {
        let long: Vec<usize> = steps.iter().filter(|&&n| n > 1).map(|&n| n as usize).collect();
        let mut values =
            if long.is_empty() { Vec::new() } else { self.run(Job::Means(&long))? }.into_iter();
        let row = |&n: &u32| {
            [1, 1, n].map(|short| {
                (n > 1).then(|| values.next()).flatten().unwrap_or_else(|| exactly(short))
            })
        };
        Ok(steps.iter().map(row).collect())
    }

    /// Pr(R = m), for m from 0 to n, and at least to 1.
    pub fn record_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        let from_one =
            if steps < 2 { vec![exactly(1)] } else { self.run(Job::RecordLaw(steps as usize))? };
        Ok([vec![exactly(0)], from_one].concat())
    }

    /// Pr(ℓ_max = ℓ), for ℓ from 0 to n.
    pub fn longest_age_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        let from_one = if steps < 2 {
            vec![exactly(1); steps as usize]
        } else {
            self.run(Job::LongestLaw(steps as usize))?
        };
        Ok([vec![exactly((steps == 0).into())], from_one].concat())
    }

    /// The probability of a record at step k, for k from 0 to n.
    pub fn record_rates(&self, steps: u32) -> Result<Vec<Estimate>> {
        let before_last = if steps < 2 {
            vec![exactly(1); steps as usize]
        } else {
            self.run(Job::Rates(steps as usize))?
        };
        Ok([before_last, vec![exactly((steps == 0).into())]].concat())
    }
}
