#![doc = include_str!("../README.md")]

mod block_length;
mod choice;
mod doubts;
mod fitted;
mod independent;
mod laws;
mod options;
mod pooled;
mod scores;
mod tails;

pub use doubts::Doubt;
pub use options::{Conflict, Drift, Null, Options};
pub use pooled::{Count, Growth, Pooled, analyze_pooled};
pub use recwalk_tables as input;

use laws::{Laws, NullLaw};
use recwalk_finite::{Error, Jumps, Progress, Result, Walk};
use recwalk_precision::{parse_exact, rug::Rational};
use recwalk_walks::Increments;
use tails::Tails;

/// One statistic of the series, against its null law.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// Its value in the series.
    pub observed: usize,
    /// Its mean under the null hypothesis.
    pub expected: f64,
    /// The standard error of a simulated `expected`; 0 if it is exact.
    pub expected_error: f64,
    /// Twice the smaller tail, at most 1. It is never 0.
    pub p_value: f64,
    /// The Monte Carlo standard error of `p_value`; 0 for a computed law.
    pub p_error: f64,
    /// The probability of a value at most the observed one. In a simulation the series itself
    /// counts as one more sample, which keeps the test valid.
    pub p_low: f64,
    /// The same for a value at least the observed one.
    pub p_high: f64,
    /// Whether `p_value` is at its floor: no sample was as extreme, or a computed tail is below 10⁻¹⁰.
    pub is_upper_bound: bool,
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
    /// The Monte Carlo samples; `None` if all three laws are computed.
    pub samples: Option<u64>,
    /// Whether the series, after any detrending, ends where it starts.
    pub closed: bool,
    /// Why the chosen jump law cannot have made this series, if that is plain.
    pub misfit: Option<String>,
    /// The length of the runs, if runs were shuffled.
    pub block: Option<usize>,
    /// What the series plainly has, and the null hypothesis does not allow for or does not test.
    pub doubts: Vec<Doubt>,
    /// What [`Null::Fitting`] has allowed for. [`Options::allowing_for`] gives the options that were used.
    pub allowed_for: Vec<Doubt>,
}

impl Test {
    fn new(observed: usize, null: NullLaw) -> Self {
        let NullLaw { probabilities: law, samples, mean_error } = null;
        let shares = [law.get(..law.len().min(observed + 1)), law.get(observed..)];
        let tails = Tails::new(shares.map(|part| part.unwrap_or(&[]).iter().sum()), samples);
        Self {
            observed,
            expected: (0u32..).zip(&law).map(|(value, p)| f64::from(value) * p).sum(),
            expected_error: mean_error,
            p_value: tails.p_value,
            p_error: tails.p_error,
            p_low: tails.low,
            p_high: tails.high,
            is_upper_bound: tails.is_upper_bound,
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
/// use recwalk_analysis::{Options, analyze};
/// let result = analyze(&[0.1, 0.3, 0.2, 0.3, 0.5, 0.1], &Options::default(), &|_| {})?;
/// assert_eq!(result.record_times, [0, 1, 4]);
/// # Ok::<(), recwalk_finite::Error>(())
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

/// Tests the records of `series`. The shuffle is exact for any exchangeable increments, and
/// [`Options`] has other null hypotheses.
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
    let prepare = |options: &Options| {
        let mut increments = options.increments(series)?;
        if let Some(conflict) = options.conflict_with(&increments) {
            return Err(conflict.into());
        }
        let closed = increments.is_closed();
        let is_free = options.jumps.is_some() && options.walk == Walk::Free;
        let was_moved =
            closed && !is_free && options.null != Null::Independent && increments.close();
        let mut doubts = doubts::find(series, &increments, options);
        doubts.extend(was_moved.then_some(Doubt::Closed));
        Ok(((increments, closed), doubts))
    };
    let ((increments, closed), doubts, allowed_for) = choice::fit(options, prepare)?;
    let options = &options.allowing_for(&allowed_for);

    let (record_times, ages) = increments.records();
    let Laws { laws: [records, longest, last], block } =
        Laws::new(options, &increments, ages, progress)?;
    let samples = longest.samples;
    let tests = [(ages.count, records), (ages.longest, longest), (ages.last, last)]
        .map(|(observed, law)| Test::new(observed, law));
    let misfit = options.jumps.as_ref().and_then(|jumps| misfit(jumps, &increments));
    Ok(Analysis { tests, record_times, samples, closed, misfit, block, doubts, allowed_for })
}

fn misfit(jumps: &Jumps, increments: &Increments) -> Option<String> {
    if *jumps == Jumps::Lattice {
        let reason = "its steps differ in size, and lattice steps do not";
        return (!increments.is_lattice()).then(|| reason.into());
    }
    let ties = if jumps.is_discrete() { 0 } else { increments.ties() };
    (ties > 0).then(|| format!("it has ties ({ties}), which a continuous law never gives"))
}
