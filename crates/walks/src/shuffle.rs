//! A series as its exact increments, and the records of their random orders.

use crate::error::require;
use crate::rearrange::{Height, Plan, Rearrangement, Shuffles, scan};
use crate::simulation::check_samples;
use crate::{Ages, MAX_STEPS, Result, Tally};
use rayon::prelude::*;
use recwalk_precision::Progress;
use recwalk_precision::rug::{Float, Integer, Rational};

/// Enough for doubles of any size, as decimals.
const MAX_BITS: u32 = 2400;

/// The most bits of all values together: a million of the widest, which take about a gigabyte.
const MAX_TOTAL_BITS: u64 = 1_000_000 * MAX_BITS as u64;

/// The increments of a series, as whole multiples of a common unit. Sums are exact, so values
/// that are equal stay equal in any order.
#[derive(Clone, Debug)]
pub struct Increments {
    sizes: Vec<Integer>,
    /// The most that rounding adds to a sum of increments. Only logarithms are rounded.
    slack: Integer,
}

/// The common denominator of a series, and the bits of its largest value over that.
fn common_unit(values: &[Rational]) -> Result<(Integer, u32)> {
    require((2..=MAX_STEPS + 1).contains(&values.len()), || {
        format!("a series needs from 2 to {} values, not {}", MAX_STEPS + 1, values.len())
    })?;
    let too_wide = || "the values span more than 700 decimal places".into();
    let mut unit = Integer::from(1);
    for value in values {
        unit.lcm_mut(value.denom());
        require(unit.significant_bits() <= MAX_BITS, too_wide)?;
    }
    let bits = |x: &Rational| {
        let spare = unit.significant_bits() - x.denom().significant_bits();
        x.numer().significant_bits().saturating_add(spare)
    };
    let widest = values.iter().map(bits).max().unwrap_or(0);
    require(widest <= MAX_BITS, too_wide)?;
    require(values.len() as u64 * u64::from(widest) <= MAX_TOTAL_BITS, || {
        "the number of values times the decimal places that they span is over 7e8".into()
    })?;
    Ok((unit, widest))
}

impl Increments {
    /// Of the values x(0), …, x(n).
    ///
    /// # Errors
    /// Unless n is from 1 to [`MAX_STEPS`], and the values span at most about 700 decimal places,
    /// and at most 7·10⁸/n.
    pub fn of(values: &[Rational]) -> Result<Self> {
        let (unit, _) = common_unit(values)?;
        let whole = |x: &Rational| Integer::from(&unit / x.denom()) * x.numer();
        let sizes = values.windows(2).map(|pair| whole(&pair[1]) - whole(&pair[0])).collect();
        Ok(Self { sizes, slack: Integer::new() })
    }

    /// Of the logarithms of the values. They have the same records, and a product of ratios that is
    /// exactly 1 is a tie. So is one within about 10⁻²⁰ of 1, or less if the values are that close.
    ///
    /// # Errors
    /// Those of [`of`](Self::of), or if a value is not positive.
    pub fn of_logarithms(values: &[Rational]) -> Result<Self> {
        /// The longest distance that logarithms can travel then fits in 128 bits.
        const LEAST_PLACES: u32 = 88;
        /// Keeps the slack, of up to 25 bits, below the least ratio of two values.
        const GUARD: u32 = 32;
        let (_, widest) = common_unit(values)?;
        let fault = values.iter().position(|x| !x.is_positive());
        require(fault.is_none(), || {
            format!("logarithms need positive values, and value {} is not", fault.unwrap_or(0) + 1)
        })?;
        let places = LEAST_PLACES.max(widest + GUARD);
        let logarithm = |x: &Rational| {
            (Float::with_val(places + GUARD, x).ln() << places).to_integer().unwrap_or_default()
        };
        let logarithms: Vec<_> = values.par_iter().map(logarithm).collect();
        let sizes = logarithms.windows(2).map(|pair| (&pair[1] - &pair[0]).into()).collect();
        Ok(Self { sizes, slack: (2 * values.len()).into() })
    }

    /// n.
    pub fn steps(&self) -> usize {
        self.sizes.len()
    }

    /// Of the mirrored series, whose records are the lower records of this one.
    #[must_use]
    pub fn negated(self) -> Self {
        Self { sizes: self.sizes.into_iter().map(|size| -size).collect(), ..self }
    }

    /// Of x(k) − (k/n)(x(n) − x(0)), equation (5.3).
    #[must_use]
    pub fn detrended(self) -> Self {
        let (n, total) = (self.steps(), self.total());
        let sizes = self.sizes.into_iter().map(|size| size * n - &total).collect();
        Self { sizes, slack: self.slack * (n + 1) }
    }

    /// Of the residuals from the line of least squares against the rising `times`, one for each value.
    #[must_use]
    pub fn of_residuals(self, times: &[usize]) -> Self {
        let (count, sum) =
            (times.len() as i128, times.iter().map(|&time| time as i128).sum::<i128>());
        // The slope is `covariance` over `variance`, and the new unit is the old one over `variance`.
        let centred = || times.iter().map(|&time| count * time as i128 - sum);
        let covariance: Integer =
            centred().zip(self.levels()).map(|(time, level)| level * time).sum();
        let variance: Integer =
            centred().zip(times).map(|(centred, &time)| Integer::from(centred) * time).sum();
        let residual = |(size, pair): (Integer, &[usize])| {
            size * &variance - covariance.clone() * (pair[1] - pair[0])
        };
        let sizes = self.sizes.into_iter().zip(times.windows(2)).map(residual).collect();
        // The fitted line moves by at most twice the rounding of a sum.
        Self { sizes, slack: self.slack * variance * 3 }
    }

    /// The values less the first.
    fn levels(&self) -> impl Iterator<Item = Integer> {
        let climb = |level: &mut Integer, size| {
            *level += size;
            Some(level.clone())
        };
        [Integer::new()].into_iter().chain(self.sizes.iter().scan(Integer::new(), climb))
    }

    /// The increments in their unit, and the most by which a sum of them may miss 0 and still be a tie.
    pub fn whole(&self) -> (&[Integer], &Integer) {
        (&self.sizes, &self.slack)
    }

    /// The bits that hold any sum of the increments.
    pub fn bits(&self) -> u32 {
        self.distance().max(self.slack.clone()).significant_bits()
    }

    /// Whether the series ends where it starts, to within 10⁻¹² of the distance it travels.
    pub fn is_closed(&self) -> bool {
        self.total().abs() * 1_000_000_000_000u64 <= self.distance()
    }

    /// Puts the last value at the first, and says whether that moved it.
    pub fn close(&mut self) -> bool {
        let (total, last) = (self.total(), self.steps() - 1);
        self.sizes[last] -= &total;
        !total.is_zero()
    }

    /// Whether all the steps have the same size, and that is not 0.
    pub fn is_lattice(&self) -> bool {
        let first = self.sizes[0].clone().abs();
        let is_like = |size: &Integer| (size.clone().abs() - &first).abs() <= self.slack;
        !first.is_zero() && self.sizes.iter().all(is_like)
    }

    fn total(&self) -> Integer {
        self.sizes.iter().sum()
    }

    fn distance(&self) -> Integer {
        self.sizes.iter().map(|size| size.clone().abs()).sum()
    }

    /// The increments as doubles, in a unit that keeps their squares in range.
    pub fn to_doubles(&self) -> Vec<f64> {
        let widest = self.sizes.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let double = |size: &Integer| {
            let (fraction, exponent) = size.to_f64_exp();
            fraction * (f64::from(exponent) - f64::from(widest.saturating_sub(400))).exp2()
        };
        self.sizes.iter().map(double).collect()
    }

    /// For each value, the number of different values below it.
    pub fn ranks(&self) -> Vec<u32> {
        let mut levels: Vec<_> = self.levels().zip(0usize..).collect();
        levels.par_sort_unstable();
        let mut ranks = vec![0; levels.len()];
        for (rank, equals) in (0..).zip(levels.chunk_by(|a, b| a.0 == b.0)) {
            equals.iter().for_each(|&(_, time)| ranks[time] = rank);
        }
        ranks
    }

    /// The times of the records, from 0, and their ages.
    pub fn records(&self) -> (Vec<usize>, Ages) {
        let mut times = vec![0];
        scan(&self.sizes, &self.slack, &mut times);
        (
            times.iter().map(|&time| time as usize).collect(),
            Ages::from_times(&times[1..], self.steps()),
        )
    }

    /// The values before the last that equal the value before them or the maximum so far.
    /// A continuous law gives none.
    pub fn ties(&self) -> usize {
        let inner = &self.sizes[..self.steps() - 1];
        let returns = scan(inner, &self.slack, &mut Vec::new());
        returns.max(inner.iter().filter(|size| size.is_zero()).count())
    }

    /// The records of `samples` uniformly random orders of the increments, on threads.
    ///
    /// # Errors
    /// Unless `samples` is from 1 to [`MAX_SAMPLES`](crate::MAX_SAMPLES).
    pub fn shuffled(&self, samples: u64, seed: u64, progress: Progress) -> Result<Tally> {
        self.rearranged(Rearrangement::Increments(&[]), samples, seed, progress)
    }

    /// The same for another kind of random order.
    ///
    /// # Errors
    /// Also if the classes are not as many as what they class, or a run is empty or longer than the series.
    pub fn rearranged(
        &self,
        rearrangement: Rearrangement,
        samples: u64,
        seed: u64,
        progress: Progress,
    ) -> Result<Tally> {
        check_samples(samples)?;
        let n = self.steps();
        let fits = match rearrangement {
            Rearrangement::Increments(classes) => [0, n].contains(&classes.len()),
            Rearrangement::Values(classes) => [0, n + 1].contains(&classes.len()),
            Rearrangement::Runs(run) | Rearrangement::AlignedRuns(run) => (1..=n).contains(&run),
        };
        require(fits, || format!("these classes or runs do not fit a series of {n} steps"))?;
        let shuffles = Shuffles { plan: Plan::new(rearrangement), samples, seed, progress };
        if let Rearrangement::Values(_) = rearrangement {
            return Ok(shuffles.of_ranks(&self.ranks()));
        }
        Ok(match self.bits() {
            0..31 => self.in_words(&shuffles, Integer::to_i32_wrapping),
            31..63 => self.in_words(&shuffles, Integer::to_i64_wrapping),
            63..127 => self.in_words(&shuffles, Integer::to_i128_wrapping),
            _ => shuffles.of_increments(&self.sizes, &self.slack),
        })
    }

    fn in_words<T: Height>(&self, shuffles: &Shuffles, word: fn(&Integer) -> T) -> Tally {
        let words: Vec<_> = self.sizes.iter().map(word).collect();
        shuffles.of_increments(&words, &word(&self.slack))
    }
}
