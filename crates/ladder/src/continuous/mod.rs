//! Bridges with any continuous jump law at finite n, from its characteristic function alone.
//!
//! Errors are estimates, from two runs on different grids.

mod characteristic;
mod job;
mod long;
mod pinned;
mod ripples;
mod rows;
mod survey;
mod tails;
mod tilted;
mod waves;

pub use characteristic::{Characteristic, check_index};

use crate::converge::{compare, converge};
use crate::error::check_range;
use crate::fixed_row::FixedRow;
use crate::rug::Float;
use crate::wanted::Statistic;
use crate::{Error, Estimate, Progress, Result, Wanted};
use job::Job;
use rows::Arithmetic;
use std::cmp::Ordering;
use survey::Survey;
use tails::{add_shared_rounding, spread_errors};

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
/// Each method fails on a size past its limit, or if the function oscillates and is not [typed](Characteristic::typed).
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
    rank: usize,
    /// For unit variance.
    end: Option<&'a Float>,
}

/// The goals of the two runs in doubles, on either side of ln 2⁵² = 36.
const DOUBLE_GOALS: [f64; 2] = [35.0, 38.0];

impl<'a> Bridge<'a> {
    /// In double precision: about 13 digits of a mean, and 14 decimal places of a probability.
    /// The tails of the Gaussian laws keep about ten digits of their own, and others as many as they can.
    pub fn new(law: &'a Characteristic) -> Self {
        Self { law, digits: None, progress: &|_| {}, rank: 1, end: None }
    }

    /// Asks for `digits` significant digits of every number instead: at most 70, and at most 3,600/n.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits: Some(digits), ..self }
    }

    /// Reports progress.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress, ..self }
    }

    /// Puts the age of this `rank` in the place of the longest, and for Gaussian jumps ends at `end` deviations of one.
    pub fn with(self, rank: usize, end: &'a Float) -> Self {
        Self { rank, end: Some(end).filter(|end| !end.is_zero()), ..self }
    }

    fn job<'s>(&self, statistic: Statistic, steps: &'s [usize]) -> Job<'s> {
        let end = self.end.and_then(Float::cmp0).unwrap_or(Ordering::Equal);
        Job { wanted: Wanted { statistic, rank: self.rank }, steps, end }
    }

    fn integrate<R: Arithmetic>(
        &self,
        survey: &Survey,
        job: Job,
        goal: f64,
        progress: Progress,
    ) -> Result<Vec<Float>> {
        match self.end {
            Some(end) => pinned::integrate::<R>(end, job, goal, progress),
            None => waves::integrate::<R>(self.law, survey, job, goal, progress),
        }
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
        let survey = Survey::of_any(self.law, job.least()..=job.most())?;
        let has_ripples = self.law.is_typed && survey.has_ripples() && self.digits.is_none();
        let mut estimates = if has_ripples {
            ripples::estimates(self.law, &survey, job, self.progress)?
        } else if let Some(digits) = self.digits {
            let survey = survey.resolved()?;
            return converge(digits, allowed + 4, |goal| {
                self.integrate::<FixedRow>(&survey, job, goal + 2.0, self.progress)
            });
        } else {
            self.in_doubles(&survey.resolved()?, job)?
        };
        if job.wanted.statistic != Statistic::Means {
            spread_errors(&mut estimates);
        }
        add_shared_rounding(&mut estimates, most);
        Ok(estimates)
    }

    fn in_doubles(&self, survey: &Survey, job: Job) -> Result<Vec<Estimate>> {
        let run = |k: usize| {
            let progress = |share| (self.progress)((k as f64 + share) / 2.0);
            self.integrate::<Vec<f64>>(survey, job, DOUBLE_GOALS[k], &progress)
        };
        Ok(compare(&run(0)?, &run(1)?))
    }

    /// A bridge of no step or of one has a single path.
    fn of_one_path(&self, statistic: Statistic, steps: usize) -> Vec<Estimate> {
        let job = self.job(statistic, &[]);
        let ages: &[usize] = if job.end.is_gt() { &[1, 0] } else { &[steps] };
        job.wanted.of_path(ages).into_iter().map(Estimate::exact).collect()
    }

    /// ⟨R⟩, Q(n) and ⟨ℓ_max⟩ for each n in `steps`, which share their work.
    pub fn means(&self, steps: &[u32]) -> Result<Vec<[Estimate; 3]>> {
        let long: Vec<usize> = steps.iter().filter(|&&n| n > 1).map(|&n| n as usize).collect();
        // The contour to another end point depends on n.
        let batches = long.chunks(if self.end.is_some() { 1 } else { long.len().max(1) });
        let values = batches
            .map(|steps| self.run(self.job(Statistic::Means, steps)))
            .collect::<Result<Vec<_>>>()?
            .concat();
        let mut computed = values.as_chunks::<3>().0.iter();
        let mut rows = Vec::new();
        for &n in steps {
            if n > 1 {
                rows.extend(computed.next().cloned());
            } else {
                rows.extend_from_slice(
                    self.of_one_path(Statistic::Means, n as usize).as_chunks().0,
                );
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

    /// The probabilities of the values from 0 on.
    pub fn law(&self, statistic: Statistic, steps: u32) -> Result<Vec<Estimate>> {
        let n = steps as usize;
        if n < 2 {
            return Ok(self.of_one_path(statistic, n));
        }
        let job = self.job(statistic, std::slice::from_ref(&n));
        let mut law = [vec![Estimate::exact(0); *job.support().start()], self.run(job)?].concat();
        let can_tilt = self.law.is_gaussian && self.digits.is_none() && self.end.is_none();
        match statistic {
            Statistic::Records if can_tilt => tails::tilt_record_law(&mut law, n),
            Statistic::LongestAge if can_tilt && self.rank == 1 => {
                tails::tilt_longest_age_law(&mut law, n)
            }
            Statistic::LastAge | Statistic::RecordRate => law.resize(n + 1, Estimate::exact(0)),
            _ => {}
        }
        Ok(law)
    }

    /// Pr(R = m), for m from 0 to n, and at least to 1.
    pub fn record_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        self.law(Statistic::Records, steps)
    }

    /// Pr(ℓ_max = ℓ), for ℓ from 0 to n.
    pub fn longest_age_law(&self, steps: u32) -> Result<Vec<Estimate>> {
        self.law(Statistic::LongestAge, steps)
    }

    /// The probability of a record at step k, for k from 0 to n.
    pub fn record_rates(&self, steps: u32) -> Result<Vec<Estimate>> {
        self.law(Statistic::RecordRate, steps)
    }
}
