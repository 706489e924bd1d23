//! A series as its exact increments, and the records of their random orders.

use crate::error::require;
use crate::simulation::check_samples;
use crate::streams::{Blocks, Generator};
use crate::{Ages, MAX_STEPS, Result, Tally};
use rand::RngExt;
use recwalk_precision::Progress;
use recwalk_precision::rug::{Integer, Rational};
use std::ops::AddAssign;

/// Enough for doubles of any size, as decimals.
const MAX_BITS: u32 = 2400;

/// The increments of a series, as whole multiples of a common unit. Sums are exact, so values
/// that are equal stay equal in any order.
#[derive(Clone, Debug)]
pub struct Increments(Vec<Integer>);

/// The times of the records after the start, and the number of returns to the maximum.
fn scan<T: Default + PartialOrd + for<'a> AddAssign<&'a T>>(
    increments: &[T],
    times: &mut Vec<u32>,
) -> usize {
    let zero = T::default();
    let mut height = T::default();
    let mut ties = 0;
    for (time, increment) in (1..).zip(increments) {
        height += increment;
        if height >= zero {
            if height == zero {
                ties += 1
            } else {
                times.push(time)
            }
            height = T::default();
        }
    }
    ties
}

fn shuffles<T>(increments: &[T], samples: u64, seed: u64, progress: Progress) -> Tally
where
    T: Clone + Send + Sync + Default + PartialOrd + for<'a> AddAssign<&'a T>,
{
    let draw = |order: &mut Vec<T>, generator: &mut Generator, times: &mut Vec<u32>| {
        // Built afresh each time, so that a sample does not depend on those its thread drew before.
        for (k, increment) in increments.iter().enumerate() {
            order[k].clone_from(increment);
            order.swap(k, generator.random_range(0..=k as u32) as usize);
        }
        scan(order, times);
    };
    Blocks::new(seed, increments.len(), samples, 0, 1).tally(progress, || increments.to_vec(), draw)
}

impl Increments {
    /// Of the values x(0), …, x(n).
    ///
    /// # Errors
    /// Unless n is from 1 to [`MAX_STEPS`] and the values span at most about 700 decimal places.
    pub fn of(values: &[Rational]) -> Result<Self> {
        require((2..=MAX_STEPS + 1).contains(&values.len()), || {
            format!("a series needs from 2 to {} values, not {}", MAX_STEPS + 1, values.len())
        })?;
        let too_wide = || "the values span more than 700 decimal places".into();
        let mut unit = Integer::from(1);
        for value in values {
            unit.lcm_mut(value.denom());
            require(unit.significant_bits() <= MAX_BITS, too_wide)?;
        }
        require(
            values.iter().all(|x| {
                x.numer().significant_bits() + unit.significant_bits()
                    <= MAX_BITS + x.denom().significant_bits()
            }),
            too_wide,
        )?;
        let whole = |x: &Rational| Integer::from(&unit / x.denom()) * x.numer();
        Ok(Self(values.windows(2).map(|pair| whole(&pair[1]) - whole(&pair[0])).collect()))
    }

    /// n.
    pub fn steps(&self) -> usize {
        self.0.len()
    }

    /// Of the mirrored series, whose records are the lower records of this one.
    #[must_use]
    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|increment| -increment).collect())
    }

    /// Of x(k) − (k/n)(x(n) − x(0)), equation (5.3).
    #[must_use]
    pub fn detrended(self) -> Self {
        let (n, total) = (self.steps(), self.0.iter().sum::<Integer>());
        Self(self.0.into_iter().map(|increment| increment * n - &total).collect())
    }

    /// Whether the series ends where it starts, to within 10⁻¹² of the distance it travels.
    pub fn is_closed(&self) -> bool {
        self.0.iter().sum::<Integer>().abs() * 1_000_000_000_000u64 <= self.distance()
    }

    /// Whether all the steps have the same size, and that is not 0.
    pub fn is_lattice(&self) -> bool {
        self.0.iter().all(|increment| !increment.is_zero() && increment.cmp_abs(&self.0[0]).is_eq())
    }

    fn distance(&self) -> Integer {
        self.0.iter().map(|increment| increment.clone().abs()).sum()
    }

    /// The times of the records, from 0, and their ages.
    pub fn records(&self) -> (Vec<usize>, Ages) {
        let mut times = vec![0];
        scan(&self.0, &mut times);
        (
            times.iter().map(|&time| time as usize).collect(),
            Ages::from_times(&times[1..], self.steps()),
        )
    }

    /// The values before the last that equal the value before them or the maximum so far.
    /// A continuous law gives none.
    pub fn ties(&self) -> usize {
        let inner = &self.0[..self.steps() - 1];
        scan(inner, &mut Vec::new())
            .max(inner.iter().filter(|increment| increment.is_zero()).count())
    }

    /// The records of `samples` uniformly random orders of the increments, on threads.
    ///
    /// # Errors
    /// Unless `samples` is from 1 to [`MAX_SAMPLES`](crate::MAX_SAMPLES).
    pub fn shuffled(&self, samples: u64, seed: u64, progress: Progress) -> Result<Tally> {
        check_samples(samples)?;
        Ok(match self.distance().significant_bits() {
            0..63 => shuffles(
                &self.0.iter().map(Integer::to_i64_wrapping).collect::<Vec<_>>(),
                samples,
                seed,
                progress,
            ),
            63..127 => shuffles(
                &self.0.iter().map(Integer::to_i128_wrapping).collect::<Vec<_>>(),
                samples,
                seed,
                progress,
            ),
            _ => shuffles(&self.0, samples, seed, progress),
        })
    }
}
