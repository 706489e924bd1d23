//! Are the records of a series unusual? Its three statistics against a null hypothesis.

use crate::finite::{self, Law};
use crate::rug::Rational;
use crate::walks::{Increments, Sampler, Simulation, Tally};
use crate::{Error, Jumps, Progress, Result, Walk, invalid};
use recwalk_precision::parse_exact;

/// The steps up to which a null law is computed and not simulated. Each then takes a few seconds.
const MAX_SOLVABLE_STEPS: usize = 1000;
const MAX_OTHER_STEPS: usize = 200;

/// The same for the laws that have a closed form.
const MAX_CLOSED_STEPS: usize = 100_000;

/// The default number of samples draws at most this many steps in all, which takes about a second.
const DEFAULT_WORK: u64 = 300_000_000;

/// Computed probabilities are good to this much, and no p-value is put below it.
const RESOLUTION: f64 = 1e-10;

/// What to test, and against what. The default shuffles the increments, with seed 1.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// A jump law to compare with, in place of the shuffle.
    pub jumps: Option<Jumps>,
    /// Whether that law makes a bridge or a free walk.
    pub walk: Walk,
    /// Count lower records.
    pub lower: bool,
    /// Close the series first, by (5.3).
    pub detrend: bool,
    /// Monte Carlo samples. The default is 99,999, falling to 999 for long series.
    pub samples: Option<u64>,
    /// The seed.
    pub seed: Option<u64>,
}

/// Why a series cannot be compared with the jump law of some [`Options`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// The law makes a bridge, and the series does not end where it starts.
    OpenSeries,
    /// The series is detrended, and the law makes no bridge of continuous jumps.
    Detrended,
}

impl From<Conflict> for Error {
    fn from(conflict: Conflict) -> Self {
        let reason = match conflict {
            Conflict::OpenSeries => {
                "the series does not end where it starts, so it is not a bridge"
            }
            Conflict::Detrended => {
                "a detrended series is compared only with a bridge of continuous jumps"
            }
        };
        Self::Invalid(reason.into())
    }
}

impl Options {
    /// The conflict, if any, for which [`analyze_exact`] refuses `series`.
    pub fn conflict(&self, series: &[Rational]) -> Option<Conflict> {
        self.conflict_with(&self.increments(series).ok()?)
    }

    fn conflict_with(&self, increments: &Increments) -> Option<Conflict> {
        let jumps = self.jumps.as_ref()?;
        let bridge = self.walk == Walk::Bridge;
        if bridge && !increments.is_closed() {
            return Some(Conflict::OpenSeries);
        }
        (self.detrend && (!bridge || jumps.is_discrete())).then_some(Conflict::Detrended)
    }

    fn increments(&self, series: &[Rational]) -> Result<Increments> {
        let mut increments = Increments::of(series).map_err(invalid)?;
        if self.lower {
            increments = increments.negated();
        }
        if self.detrend {
            increments = increments.detrended();
        }
        Ok(increments)
    }

    fn null(&self, increments: &Increments, progress: Progress) -> Result<Null> {
        let n = increments.steps();
        let seed = self.seed.unwrap_or(1);
        // The series itself is one more sample.
        let samples = self.samples.unwrap_or((DEFAULT_WORK / n as u64).clamp(1000, 100_000) - 1);
        let Some(jumps) = &self.jumps else {
            return Ok(Null::counted(
                &increments.shuffled(samples, seed, progress).map_err(invalid)?,
            ));
        };
        // A detrended walk is a true bridge for Gaussian jumps only, so others are detrended too.
        let detrend = self.detrend && *jumps != Jumps::Gaussian;
        let run = Simulation::new(jumps.clone(), n, samples, seed)
            .walk(self.walk)
            .sampler(if detrend { Sampler::Detrend } else { Sampler::Exact });
        run.check().map_err(invalid)?;
        match Null::computed(&run, progress) {
            Some(null) => Ok(null),
            None => Ok(Null::counted(&run.run(progress).map_err(invalid)?).with_closed_forms(&run)),
        }
    }
}

/// One statistic of the series, against its null law.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// Its value in the series.
    pub observed: usize,
    /// Its mean under the null hypothesis.
    pub expected: f64,
    /// Twice the smaller tail, at most 1. It is never 0.
    pub p_value: f64,
    /// The Monte Carlo standard error of `p_value`; 0 for a computed law.
    pub p_error: f64,
    /// The probability of a value at most the observed one. In a simulation the series itself
    /// counts as one more sample, which keeps the test valid.
    pub p_low: f64,
    /// The same for a value at least the observed one.
    pub p_high: f64,
    /// The null probability of each value from 0.
    pub law: Vec<f64>,
}

/// The result of [`analyze`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// The number of records, the longest age and the last age.
    pub tests: [Test; 3],
    /// The indices of the records, from 0.
    pub record_times: Vec<usize>,
    /// The Monte Carlo samples; `None` for a computed law.
    pub samples: Option<u64>,
    /// Whether the series, after any detrending, ends where it starts.
    pub closed: bool,
    /// Why the chosen jump law cannot have made this series, if that is plain.
    pub misfit: Option<String>,
}

impl Test {
    fn new(observed: usize, law: Vec<f64>, samples: Option<u64>) -> Self {
        let size = samples.map_or(f64::INFINITY, |samples| samples as f64);
        let tail = |part: Option<&[f64]>| {
            let share = part.unwrap_or(&[]).iter().sum::<f64>();
            (share + (1.0 - share) / (size + 1.0)).clamp(RESOLUTION, 1.0)
        };
        let (p_low, p_high) =
            (tail(law.get(..law.len().min(observed + 1))), tail(law.get(observed..)));
        let smaller = p_low.min(p_high);
        Self {
            observed,
            expected: (0u32..).zip(&law).map(|(value, p)| f64::from(value) * p).sum(),
            p_value: (2.0 * smaller).min(1.0),
            p_error: 2.0 * (smaller * (1.0 - smaller) / size).sqrt(),
            p_low,
            p_high,
            law,
        }
    }
}

/// [`analyze_exact`] for doubles, each taken as the shortest decimal that denotes it.
///
/// # Errors
/// Also if a value is not finite.
///
/// ```
/// use recwalk::analysis::{Options, analyze};
/// let result = analyze(&[0.1, 0.3, 0.2, 0.3, 0.5, 0.1], &Options::default(), &|_| {})?;
/// assert_eq!(result.record_times, [0, 1, 4]);
/// # Ok::<(), recwalk::Error>(())
/// ```
pub fn analyze(series: &[f64], options: &Options, progress: Progress) -> Result<Analysis> {
    let exact = |(k, x): (usize, &f64)| {
        parse_exact(&format!("{x:e}"))
            .map_err(|_| Error::Invalid(format!("the value at index {k} is {x}")))
    };
    analyze_exact(
        &series.iter().enumerate().map(exact).collect::<Result<Vec<_>>>()?,
        options,
        progress,
    )
}

/// Tests the records of `series`. The shuffle is exact for any exchangeable increments.
///
/// # Errors
/// If there are fewer than 2 values or too many, or the options do not fit the series: an open
/// series is not a bridge.
///
/// # Cost
/// Memory linear in the values, and time in the values times the samples.
pub fn analyze_exact(
    series: &[Rational],
    options: &Options,
    progress: Progress,
) -> Result<Analysis> {
    let increments = options.increments(series)?;
    if let Some(conflict) = options.conflict_with(&increments) {
        return Err(conflict.into());
    }
    let Null { laws: [records, longest, last], samples } = options.null(&increments, progress)?;
    let (record_times, ages) = increments.records();
    let tests = [(ages.count, records), (ages.longest, longest), (ages.last, last)]
        .map(|(observed, (law, samples))| Test::new(observed, law, samples));
    let misfit = options.jumps.as_ref().and_then(|jumps| misfit(jumps, &increments));
    Ok(Analysis { tests, record_times, samples, closed: increments.is_closed(), misfit })
}

fn misfit(jumps: &Jumps, increments: &Increments) -> Option<String> {
    if *jumps == Jumps::Lattice {
        let reason = "its steps differ in size, and lattice steps do not";
        return (!increments.is_lattice()).then(|| reason.into());
    }
    let ties = if jumps.is_discrete() { 0 } else { increments.ties() };
    (ties > 0).then(|| format!("it has ties ({ties}), which a continuous law never gives"))
}

/// The laws of the three statistics under the null hypothesis.
struct Null {
    /// Each with the samples that it was counted from, if it was.
    laws: [(Vec<f64>, Option<u64>); 3],
    samples: Option<u64>,
}

impl Null {
    fn counted(tally: &Tally) -> Self {
        let share = |&count: &u64| count as f64 / tally.samples as f64;
        let histograms = [&tally.records, &tally.longest_age, &tally.last_age];
        let laws =
            histograms.map(|counts| (counts.iter().map(share).collect(), Some(tally.samples)));
        Self { laws, samples: Some(tally.samples) }
    }

    /// Puts the closed forms that `run` has in the place of counts.
    fn with_closed_forms(mut self, run: &Simulation) -> Self {
        if run.sampler == Sampler::Exact && run.steps <= MAX_CLOSED_STEPS {
            for (k, law) in [(0, Law::Records), (2, Law::LastAge)] {
                if let Some(law) = finite::closed_law(law, &run.jumps, run.walk, run.steps as u32) {
                    self.laws[k] = (law, None);
                }
            }
        }
        self
    }

    /// Where the laws of `run` can be computed quickly.
    fn computed(run: &Simulation, progress: Progress) -> Option<Self> {
        let solvable = finite::model(&run.jumps, run.walk).is_some();
        let most = if solvable { MAX_SOLVABLE_STEPS } else { MAX_OTHER_STEPS };
        let is_slow = finite::counted::applies(&run.jumps, run.walk)
            && !finite::counted::is_quick(&run.jumps, run.steps);
        if run.sampler != Sampler::Exact || run.steps > most || is_slow {
            return None;
        }
        let from_zero = |law: Law| {
            let pairs =
                finite::law(law, &run.jumps, run.walk, run.steps as u32, None, progress).ok()?;
            let impossible = std::iter::repeat_n(0.0, pairs.first()?.0 as usize);
            Some((impossible.chain(pairs.iter().map(|(_, p)| p.to_f64())).collect(), None))
        };
        let laws =
            [from_zero(Law::Records)?, from_zero(Law::LongestAge)?, from_zero(Law::LastAge)?];
        Some(Self { laws, samples: None })
    }
}
