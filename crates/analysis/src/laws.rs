//! The laws of the three statistics under each null hypothesis.

use super::{block_length, fitted, independent};
use crate::options::{Drift, Null, Options};
use recwalk_finite::{self as finite, Law, Question};
use recwalk_finite::{Jumps, Progress, Result};
use recwalk_walks::samples::Samples;
use recwalk_walks::{Ages, Increments, Rearrangement, Sampler, Simulation, Tally};

/// The steps up to which a null law is computed and not simulated. Each then takes a few seconds.
const MAX_SOLVABLE_STEPS: usize = 1000;
const MAX_OTHER_STEPS: usize = 200;

/// The same for the laws that have a closed form.
const MAX_CLOSED_STEPS: usize = 100_000;

/// The law of one statistic.
pub struct NullLaw {
    /// From the value 0.
    pub probabilities: Vec<f64>,
    /// The samples that it was counted from, if it was.
    pub samples: Option<u64>,
    /// The error of its mean.
    pub mean_error: f64,
}

impl NullLaw {
    fn computed(probabilities: Vec<f64>) -> Self {
        Self { probabilities, samples: None, mean_error: 0.0 }
    }
}

pub struct Laws {
    /// Of the number of records, the longest age and the last age.
    pub laws: [NullLaw; 3],
    /// The length of the runs, if runs were shuffled.
    pub block: Option<usize>,
}

impl Laws {
    pub fn new(
        options: &Options,
        increments: &Increments,
        observed: Ages,
        progress: Progress,
    ) -> Result<Self> {
        let n = increments.steps();
        let (seed, samples) = (options.seed(), options.samples_of(n));
        let run = Samples { count: samples, seed, progress };
        if options.drift == Some(Drift::Fitted) {
            return Ok(Self::counted(&fitted::gaussian_drift(increments, run)?));
        } else if let Some((jumps, extras)) = options.law() {
            // A detrended walk is a true bridge for Gaussian jumps only, so others are detrended too.
            let detrend = options.detrend && jumps != Jumps::Gaussian;
            let run = Simulation::new(jumps, n, samples, seed)
                .walk(options.walk)
                .extras(extras)
                .sampler(if detrend { Sampler::Detrend } else { Sampler::Exact });
            return Self::of_walk(&run, progress);
        }
        let shuffled = |rearrangement: Rearrangement| -> Result<Self> {
            let tally = increments.rearranged(rearrangement, samples, seed, progress);
            Ok(Self::counted(&tally?))
        };
        match options.hypothesis() {
            Null::Fitting | Null::Increments => {
                shuffled(Rearrangement::Increments(&options.seasons_of_increments(n)))
            }
            Null::Independent if options.detrend => {
                Ok(Self::counted(&fitted::refitted(increments, options, run)?))
            }
            Null::Independent if options.period.is_some() => {
                shuffled(Rearrangement::Values(&options.seasons_of_values(n)))
            }
            Null::Independent => Self::of_independent(increments, observed, progress, || {
                shuffled(Rearrangement::Values(&[]))
            }),
            Null::Blocks => {
                let period = options.period.unwrap_or(1);
                let length = block_length::chosen(increments, options);
                let runs =
                    if period > 1 { Rearrangement::AlignedRuns } else { Rearrangement::Runs };
                Ok(Self { block: Some(length), ..shuffled(runs(length))? })
            }
        }
    }

    /// The law of the records is computed. So are those of the ages, unless values are tied: then they are `shuffled`.
    fn of_independent(
        increments: &Increments,
        observed: Ages,
        progress: Progress,
        shuffled: impl FnOnce() -> Result<Self>,
    ) -> Result<Self> {
        let (n, ranks) = (increments.steps(), increments.ranks());
        let records = NullLaw::computed(independent::records(&ranks));
        let are_distinct = ranks.contains(&(n as u32));
        let [longest, last] = if are_distinct {
            let (probabilities, mean_error) =
                independent::longest_age(n, observed.longest, progress);
            [
                NullLaw { probabilities, samples: None, mean_error },
                NullLaw::computed(independent::last_age(n)),
            ]
        } else {
            let [_, longest, last] = shuffled()?.laws;
            [longest, last]
        };
        Ok(Self { laws: [records, longest, last], block: None })
    }

    fn of_walk(run: &Simulation, progress: Progress) -> Result<Self> {
        run.check()?;
        match Self::computed(run, progress) {
            Some(laws) => Ok(laws),
            None => Ok(Self::counted(&run.run(progress)?).with_closed_forms(run)),
        }
    }

    fn counted(tally: &Tally) -> Self {
        let law = |counts: &Vec<u64>| NullLaw {
            probabilities: counts
                .iter()
                .map(|&count| count as f64 / tally.samples as f64)
                .collect(),
            samples: Some(tally.samples),
            mean_error: tally.mean(counts).std_error,
        };
        Self { laws: [&tally.records, &tally.longest_age, &tally.last_age].map(law), block: None }
    }

    /// Puts the closed forms that `run` has in the place of counts.
    fn with_closed_forms(mut self, run: &Simulation) -> Self {
        if run.sampler == Sampler::Exact
            && run.extras.drift.is_zero()
            && run.steps <= MAX_CLOSED_STEPS
        {
            for (k, law) in [(0, Law::Records), (2, Law::LastAge)] {
                if let Some(law) =
                    finite::law_in_doubles(law, &run.jumps, run.walk, run.steps as u32)
                {
                    self.laws[k] = NullLaw::computed(law);
                }
            }
        }
        self
    }

    /// Where the laws of `run` can be computed quickly.
    fn computed(run: &Simulation, progress: Progress) -> Option<Self> {
        let solvable = finite::model(&run.jumps, run.walk).is_some();
        let most = if solvable { MAX_SOLVABLE_STEPS } else { MAX_OTHER_STEPS };
        if run.sampler != Sampler::Exact || run.steps > most {
            return None;
        }
        let from_zero = |law: Law| {
            let mut question = Question::new(run.jumps.clone(), [run.steps as u32]);
            (question.walk, question.law) = (run.walk, Some(law));
            question.extras.clone_from(&run.extras);
            let plan = question.plan().ok().filter(|plan| plan.is_quick())?;
            let rows = plan.run(progress).ok()?.into_law();
            let impossible = std::iter::repeat_n(0.0, rows.first()?.value as usize);
            Some(NullLaw::computed(
                impossible.chain(rows.iter().map(|row| row.probability.to_f64())).collect(),
            ))
        };
        let laws =
            [from_zero(Law::Records)?, from_zero(Law::LongestAge)?, from_zero(Law::LastAge)?];
        Some(Self { laws, block: None })
    }
}
