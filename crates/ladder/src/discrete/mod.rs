//! Walks with any integer jumps, and bridges of uniform jumps.

mod counts;
mod uniform;

pub use crate::wanted::Statistic;
pub use uniform::{
    MAX_UNIFORM_FRACTION_STEPS, MAX_UNIFORM_STEPS, estimate_uniform_bridge, of_uniform_bridge,
};

use crate::exact::Model;
use crate::rug::{Integer, Rational};
use crate::{Error, Progress, Result, Wanted};
use counts::{Counts, Ties};
use recwalk_walks::IntegerJumps;

/// The most that (range × steps²)² may be, summed over all n. It takes about a minute.
const MAX_WORK: f64 = 1.5e11;

/// Checks the size of the work for a largest jump `range` and each n in `steps`.
///
/// # Errors
/// If it is past the limit: 620 steps for a range of 1, 359 for a range of 3, and 196 for a range of 10.
pub fn check_work(range: usize, steps: &[u32]) -> Result<()> {
    let work: f64 = steps.iter().map(|&n| (range as f64 * f64::from(n).powi(2)).powi(2)).sum();
    if work <= MAX_WORK {
        return Ok(());
    }
    let most = most_steps(range);
    Err(Error::Invalid(format!(
        "jumps up to {range} allow at most {most} steps, and fewer in a list; `simulate` goes further"
    )))
}

/// The most steps of one walk whose jumps go up to `range`.
pub fn most_steps(range: usize) -> u32 {
    (MAX_WORK.sqrt() / range as f64).sqrt() as u32
}

/// What is `wanted` of the paths of integer jumps, as fractions. Ties are no records, and a free walk has no `end`.
///
/// # Errors
/// If there is no such path.
///
/// # Cost
/// About K²n⁴/30 products of integers, for a largest jump K. The caller bounds it by [`check_work`].
pub fn of_paths(
    jumps: &IntegerJumps,
    end: Option<i64>,
    steps: u32,
    wanted: Wanted,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let (lowest, highest) = (jumps.ends().0.min(0), jumps.ends().1.max(0));
    let mut weights = vec![Integer::new(); (highest - lowest) as usize + 1];
    jumps
        .as_slice()
        .iter()
        .for_each(|&(jump, weight)| weights[(jump - lowest) as usize] = weight.into());
    let counts =
        Counts::new(&weights, lowest.unsigned_abs() as usize, Ties::Never, end, steps as usize);
    fractions(&counts, steps, wanted, progress)
}

/// The same for a solvable model with continuous jumps. In the exponential bridge the last piece depends on
/// the number of records, which takes the place of the height.
pub fn of_continuous_model(
    model: Model,
    steps: u32,
    wanted: Wanted,
    progress: Progress,
) -> Result<Vec<Rational>> {
    if steps == 0 {
        return Ok(wanted.of_path(&[0]).into_iter().map(Rational::from).collect());
    }
    // A factor 4 for each step makes the weights whole, if the last piece takes a factor 2 from each rise.
    let rise = u32::from(model.is_bridge());
    let whole = |weight: Rational, twos: u32| (weight << twos).into_numer_denom().0;
    let (mut first_passage, mut last_piece) = (Vec::new(), Vec::new());
    for age in 0..=steps {
        let mut row = vec![Integer::new(); rise as usize];
        row.push(whole(model.first_passage(age)?, (2 * age).saturating_sub(rise)));
        first_passage.push(row);
        let from_height =
            |height: u32| Ok(whole(model.last_piece(height + 1, age)?, 2 * age + height));
        last_piece.push((0..=rise * (steps - age)).map(from_height).collect::<Result<_>>()?);
    }
    fractions(&Counts::of_tables(first_passage, last_piece), steps, wanted, progress)
}

fn fractions(
    counts: &Counts<Integer>,
    steps: u32,
    wanted: Wanted,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let (weights, total) = counts.of(wanted, progress);
    if total.is_zero() {
        return Err(Error::Invalid(format!("these jumps make no bridge of {steps} steps")));
    }
    Ok(weights.into_iter().map(|count| (count, &total).into()).collect())
}
