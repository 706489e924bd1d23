//! Null hypotheses with a fitted trend. Each sample is treated as the series was.

use crate::options::Options;
use recwalk_finite::{Error, Result};
use recwalk_walks::samples::{Samples, Shuffle};
use recwalk_walks::{Increments, Rearrangement, Tally};

/// The values less the first, from their `increments`.
pub fn levels(increments: &[f64]) -> Vec<f64> {
    let climb = |level: &mut f64, step: &f64| {
        *level += step;
        Some(*level)
    };
    [0.0].iter().chain(increments).scan(0.0, climb).collect()
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / count).sqrt())
}

/// Lists the times of the records of `path`, after its start.
fn list_records(path: impl Iterator<Item = f64>, times: &mut Vec<u32>) {
    let mut highest = f64::NEG_INFINITY;
    for (time, x) in (0..).zip(path) {
        if x > highest {
            highest = x;
            times.extend((time > 0).then_some(time));
        }
    }
}

/// Gaussian walks whose increments have exactly the mean and the variance of these. Given those two, Gaussian
/// increments of any drift and scale are uniform on a sphere, so the test is exact.
pub fn gaussian_drift(increments: &Increments, samples: Samples) -> Result<Tally> {
    let (sizes, slack) = increments.whole();
    if sizes.iter().all(|size| (size.clone() - &sizes[0]).abs() <= *slack) {
        return Err(Error::Invalid(
            "a drift cannot be fitted to increments that are all equal".into(),
        ));
    }
    let (mean, deviation) = mean_and_deviation(&increments.to_doubles());
    let tally = samples.tally(increments.steps(), |mut chance, room, times| {
        let jumps = &mut room[1..];
        jumps.fill_with(|| chance.normal());
        let (own_mean, own_deviation) = mean_and_deviation(jumps);
        let shift = mean / deviation * own_deviation - own_mean;
        let path = jumps.iter().scan(0.0, |level, jump| {
            *level += jump + shift;
            Some(*level)
        });
        list_records([0.0].into_iter().chain(path), times);
    });
    tally.map_err(recwalk_finite::Error::from)
}

/// Residuals, and what it takes to fit a line to them in another order.
pub struct Residuals {
    /// They add up to 0.
    pub values: Vec<f64>,
    /// Σ (t − t̄)². The slope is Σ t x over this.
    pub spread: f64,
}

impl Residuals {
    pub fn new(increments: &Increments, times: &[usize]) -> Self {
        let mut values = levels(&increments.to_doubles());
        let (mean, _) = mean_and_deviation(&values);
        values.iter_mut().for_each(|x| *x -= mean);
        let times: Vec<_> = times.iter().map(|&time| time as f64).collect();
        Self { values, spread: mean_and_deviation(&times).1.powi(2) * times.len() as f64 }
    }
}

/// The residuals in random order, less their new line of least squares (Freedman and Lane, 1983).
pub fn refitted(increments: &Increments, options: &Options, samples: Samples) -> Result<Tally> {
    let steps = increments.steps();
    let at = options.all_times(steps);
    let Residuals { values, spread } = Residuals::new(increments, &at);
    let at: Vec<_> = at.iter().map(|time| (time - at[0]) as f64).collect();
    let shuffle = Shuffle::new(Rearrangement::Values(&options.seasons_of_values(steps)));
    let tally = samples.tally(steps, |mut chance, order, times| {
        chance.rearrange(&shuffle, &values, order);
        let slope = order.iter().zip(&at).map(|(x, t)| x * t).sum::<f64>() / spread;
        list_records(order.iter().zip(&at).map(|(x, t)| x - slope * t), times);
    });
    tally.map_err(recwalk_finite::Error::from)
}
