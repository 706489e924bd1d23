//! The block length of Politis and White (Econometric Reviews 23, 2004), with the correction of Patton,
//! Politis and White (28, 2009), for circular blocks.

use super::scores::Scores;
use crate::Options;
use recwalk_walks::Increments;

/// For one series: the length that the `options` give, or else that of the rule, in whole periods.
pub fn chosen(increments: &Increments, options: &Options) -> usize {
    let steps = increments.steps();
    let by_rule =
        || of(steps, memory(&increments.to_doubles(), &options.seasons_of_increments(steps)));
    options.block.unwrap_or_else(by_rule).next_multiple_of(options.period.unwrap_or(1)).min(steps)
}

/// How far the normal scores of the `increments` are correlated, or their sizes if those are farther.
pub fn memory(increments: &[f64], seasons: &[u32]) -> f64 {
    let scores = Scores::of_ranks(increments).within(seasons);
    let sizes = scores.sizes(f64::abs).within(seasons);
    reach(&scores).max(reach(&sizes))
}

/// For so many `steps` with that `memory`.
pub fn of(steps: usize, memory: f64) -> usize {
    let n = steps as f64;
    let length = (1.5 * n * memory.powi(2)).cbrt();
    length.min(3.0 * n.sqrt()).min(n / 3.0).ceil().max(1.0) as usize
}

/// |Σ |k| ρ(k)/Σ ρ(k)|, under a flat-topped window twice as wide as the lags that are correlated.
fn reach(scores: &Scores) -> f64 {
    /// So many small autocorrelations in a row end the correlated lags.
    const QUIET: usize = 5;
    let n = scores.len() as f64;
    let most = n.sqrt().ceil() as usize + QUIET;
    let rho: Vec<_> = (0..=most + QUIET).map(|lag| scores.autocorrelation(lag)).collect();
    let small = 2.0 * (n.log10() / n).sqrt();
    let is_quiet = |lags: &[f64]| lags.iter().all(|rho| rho.abs() < small);
    let correlated = rho[1..].windows(QUIET).position(is_quiet).unwrap_or(most);
    let width = (2 * correlated.max(1)).min(most);

    let windowed = |k: usize| 2.0 * rho[k] * (2.0 - 2.0 * k as f64 / width as f64).min(1.0);
    let moment: f64 = (1..=width).map(|k| k as f64 * windowed(k)).sum();
    let spectrum = 1.0 + (1..=width).map(windowed).sum::<f64>();
    (moment / spectrum).abs()
}
