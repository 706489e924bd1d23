//! Are the records of a series unusual? Its three statistics against a null hypothesis.

use crate::finite::{self, Law};
use crate::rug::Rational;
use crate::walks::{Increments, Sampler, Simulation, Tally};
use crate::{Error, Jumps, Progress, Result, Walk, invalid};
use recwalk_precision::parse_exact;

/// The steps up to which a null law is computed and not simulated: a solvable one, and any other.
const MAX_COMPUTED: [usize; 2] = [1000, 200];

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
    let mut increments = Increments::of(series).map_err(invalid)?;
    if options.lower {
        increments = increments.negated();
    }
    if options.detrend {
        increments = increments.detrended();
    }
    let (n, closed, seed) = (increments.steps(), increments.is_closed(), options.seed.unwrap_or(1));
    let samples = options.samples.unwrap_or((300_000_000 / n as u64).clamp(1000, 100_000) - 1);
    let simulated = |tally: Tally| {
        let law =
            |counts: &Vec<u64>| counts.iter().map(|&count| count as f64 / samples as f64).collect();
        ([&tally.records, &tally.longest_age, &tally.last_age].map(law), Some(samples))
    };

    let (laws, samples) = match &options.jumps {
        None => simulated(increments.shuffled(samples, seed, progress).map_err(invalid)?),
        Some(_) if options.walk == Walk::Bridge && !closed => {
            return Err(Error::Invalid(
                "the series does not end where it starts, so it is not a bridge".into(),
            ));
        }
        Some(jumps)
            if options.detrend && (options.walk != Walk::Bridge || *jumps == Jumps::Lattice) =>
        {
            return Err(Error::Invalid(
                "a detrended series is compared only with a bridge of continuous jumps".into(),
            ));
        }
        Some(jumps) => {
            // A detrended walk is a true bridge for Gaussian jumps only, so others are detrended too.
            let sampler = if options.detrend && *jumps != Jumps::Gaussian {
                Sampler::Detrend
            } else {
                Sampler::Exact
            };
            let run = Simulation::new(jumps.clone(), n, samples, seed)
                .walk(options.walk)
                .sampler(sampler);
            run.check().map_err(invalid)?;
            match computed(&run, progress) {
                Some(laws) => (laws, None),
                None => simulated(run.run(progress).map_err(invalid)?),
            }
        }
    };
    let misfit = options.jumps.as_ref().and_then(|jumps| match jumps {
        Jumps::Lattice => (!increments.is_lattice())
            .then(|| "its steps differ in size, and lattice steps do not".into()),
        _ => Some(increments.ties())
            .filter(|&ties| ties > 0)
            .map(|ties| format!("it has ties ({ties}), which a continuous law never gives")),
    });
    let ((record_times, ages), [records, longest, last]) = (increments.records(), laws);
    let tests = [(ages.count, records), (ages.longest, longest), (ages.last, last)]
        .map(|(observed, law)| Test::new(observed, law, samples));
    Ok(Analysis { tests, record_times, samples, closed, misfit })
}

/// The three laws of `run`, where they can be computed quickly.
fn computed(run: &Simulation, progress: Progress) -> Option<[Vec<f64>; 3]> {
    let solvable = finite::model(&run.jumps, run.walk).is_some();
    if run.sampler != Sampler::Exact || run.steps > MAX_COMPUTED[usize::from(!solvable)] {
        return None;
    }
    let law = |law: Law| {
        let pairs =
            finite::law(law, &run.jumps, run.walk, run.steps as u32, None, progress).ok()?;
        Some(
            std::iter::repeat_n(0.0, pairs.first()?.0 as usize)
                .chain(pairs.iter().map(|(_, p)| p.to_f64()))
                .collect(),
        )
    };
    Some([law(Law::Records)?, law(Law::LongestAge)?, law(Law::LastAge)?])
}
