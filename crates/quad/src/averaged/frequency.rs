//! The highest frequency in a tail, from its derivatives far out, where all else in it is flat.

use crate::job::Job;
use crate::rug::Float;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// The place lies this many bits beyond the start of the tail, and the step as many below it.
const SPREAD: u32 = 40;

/// The orders of the two derivatives. They differ by a multiple of 4, so a wave has one phase in both.
const ORDERS: [usize; 2] = [4, 12];

/// At x, a power of x looks like a frequency of about 10/x. A wave is this many bits above 1/x.
const LEAST_PHASE: u32 = 10;

/// Noise looks like two radians to the step. A wave is this many bits below one.
const MOST_PHASE: u32 = 4;

/// About the largest ω among the waves from `start` to `end`, which is ±∞; `None` if there are none.
pub fn highest_frequency<V: Value>(
    job: &Job<V>,
    (start, end): (&Float, f64),
) -> Result<Option<Magnitude>, Error<V>> {
    let [low, high] = ORDERS;
    // Each difference of a power of x cancels by 2 `SPREAD` bits.
    let bits = 2 * SPREAD * (high as u32 + 2);
    let scale = (Float::with_val(bits, start.abs_ref()) + 1u32) * end.signum();
    let (place, step) = (scale.clone() << SPREAD, scale >> SPREAD);
    let samples = (0..=high).map(|k| job.sample(&(step.clone() * k + &place)));
    let sizes = match samples.collect::<Result<Vec<_>, _>>() {
        Err(Error::NotFinite { .. }) => return Ok(None),
        samples => differences(samples?),
    };
    if sizes[low].is_zero() {
        return Ok(None);
    }
    let per_step =
        Magnitude::power_of_two(sizes[low].bits_below(sizes[high]) / (high - low) as f64);
    let frequency = per_step / Magnitude::of(&step);
    let is_wave = frequency * Magnitude::of(&place) > Magnitude::ONE << LEAST_PHASE
        && per_step < Magnitude::ONE >> MOST_PHASE;
    Ok(is_wave.then_some(frequency))
}

/// The size of the first difference of each order, from 0.
pub fn differences<V: Value>(mut values: Vec<V>) -> Vec<Magnitude> {
    let mut sizes = Vec::new();
    while let Some(first) = values.first() {
        sizes.push(Magnitude::of(first));
        values = values.windows(2).map(|pair| minus(&pair[1], &pair[0])).collect();
    }
    sizes
}

fn minus<V: Value>(a: &V, b: &V) -> V {
    let mut difference = a.clone();
    difference.parts_mut().zip(b.parts()).for_each(|(x, y)| *x -= y);
    difference
}
