//! Bridges with any continuous jump law at finite n, from its characteristic function alone.
//!
//! Errors are estimates, from two runs on different grids.

mod characteristic;
mod job;
mod long;
mod rows;
mod survey;
mod tails;
mod tilted;
mod waves;

pub use characteristic::Characteristic;

use crate::converge::{compare, converge, exactly};
use crate::error::check_range;
use crate::fixed_row::FixedRow;
use crate::{Error, Estimate, Progress, Result};
use job::Job;
use survey::Survey;
use tails::{add_shared_rounding, spread_errors};
use waves::integrate;

/// The most steps.
pub const MAX_STEPS: u32 = 2_000;

/// The most steps of [`Bridge::long_means`].
pub const MAX_LONG_STEPS: u32 = 100_000;

/// The most digits beyond doubles.
pub const MAX_PRECISE_DIGITS: u32 = 70;

/// The most steps times digits beyond doubles.
pub const MAX_PRECISE_WORK: u32 = 3_600;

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

/// The goals of the two runs in doubles, on either side of ln 2⁵² = 36.
const DOUBLE_GOALS: [f64; 2] = [35.0, 38.0];

impl<'a> Bridge<'a> {
    /// In double precision: about 13 digits of a mean, and 14 decimal places of a probability.
    /// The tails of the Gaussian laws keep about ten digits of their own, and others as many as they can.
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
        let allowed = MAX_PRECISE_DIGITS.min(MAX_PRECISE_WORK / most);
        if let Some(digits) = self.digits.filter(|digits| !(1..=allowed).contains(digits)) {
            return Err(Error::Invalid(format!(
                "beyond double precision, {most} steps allow from 1 to {allowed} working digits, not {digits}"
            )));
        }
        let survey = Survey::new(self.law, job.most())?;
        match self.digits {
            Some(digits) => converge(digits, allowed + 4, |goal| {
                integrate::<FixedRow>(self.law, &survey, job, goal + 2.0, self.progress)
            }),
            None => self.in_doubles(&survey, job),
        }
    }

    fn in_doubles(&self, survey: &Survey, job: Job) -> Result<Vec<Estimate>> {
        let run = |k: usize| {
            let progress = |share| (self.progress)((k as f64 + share) / 2.0);
            integrate::<Vec<f64>>(self.law, survey, job, DOUBLE_GOALS[k], &progress)
        };
        let mut estimates = compare(&run(0)?, &run(1)?);
        if !matches!(job, Job::Means(_)) {
            spread_errors(&mut estimates);
        }
        add_shared_rounding(&mut estimates, job.most() as u32);
        Ok(estimates)
    }

    /// ⟨R⟩, Q(n) and ⟨ℓ_max⟩ for each n in `steps`, which share their work.
    pub fn means(&self, steps: &[u32]) -> Result<Vec<[Estimate; 3]>> {
        let long: Vec<usize> = steps.iter().filter(|&&n| n > 1).map(|&n| n as usize).collect();
        let values = if long.is_empty() { Vec::new() } else { self.run(Job::Means(&long))? };
        let mut computed = values.as_chunks::<3>().0.iter();
        let mut rows = Vec::new();
        for &n in steps {
            if n > 1 {
                rows.extend(computed.next().cloned());
            } else {
                rows.push([1, 1, n].map(exactly));
            }
        }
        Ok(rows)
    }

    /// ⟨R⟩, Q(n) and ⟨ℓ_max⟩ to 10 digits or more, for n from 100 to [`MAX_LONG_STEPS`], in O(n log² n).
    ///
    /// It works in doubles whatever [`digits`](Self::digits) says, and p̂ must not be negative.
    /// Heavy tails cost Q and ⟨ℓ_max⟩ digits, the more so for short bridges: an index μ ≤ 1/2 leaves 9 or fewer.
    pub fn long_means(&self, steps: u32) -> Result<Vec<Estimate>> {
        check_range("steps", steps, 100..=MAX_LONG_STEPS)?;
        long::means(self.law, steps as usize, self.progress)
    }

    fn can_tilt(&self) -> bool {
        self.law.is_gaussian && self.digits.is_none()
    }

    /// Pr(R = m), for m from 0 to n, and at least to 1.
    pub fn record_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        let from_one =
            if steps < 2 { vec![exactly(1)] } else { self.run(Job::RecordLaw(steps as usize))? };
        let mut law = [vec![exactly(0)], from_one].concat();
        if self.can_tilt() {
            tails::tilt_record_law(&mut law, steps as usize);
        }
        Ok(law)
    }

    /// Pr(ℓ_max = ℓ), for ℓ from 0 to n.
    pub fn longest_age_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        let from_one = if steps < 2 {
            vec![exactly(1); steps as usize]
        } else {
            self.run(Job::LongestLaw(steps as usize))?
        };
        let mut law = [vec![exactly(u8::from(steps == 0))], from_one].concat();
        if self.can_tilt() {
            tails::tilt_longest_age_law(&mut law, steps as usize);
        }
        Ok(law)
    }

    /// The probability of a record at step k, for k from 0 to n.
    pub fn record_rates(&self, steps: u32) -> Result<Vec<Estimate>> {
        let before_last = if steps < 2 {
            vec![exactly(1); steps as usize]
        } else {
            self.run(Job::Rates(steps as usize))?
        };
        Ok([before_last, vec![exactly(u8::from(steps == 0))]].concat())
    }
}
