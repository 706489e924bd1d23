//! What to test, and against what.

use crate::{Error, Jumps, Result, Walk, invalid};
use recwalk_precision::rug::Rational;
use recwalk_walks::Increments;
use std::str::FromStr;

/// What the null hypothesis takes to be in random order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Null {
    /// The increments, as in a random walk.
    #[default]
    Increments,
    /// The values, as in a steady climate.
    Independent,
    /// Runs of increments, which may be correlated or change in size.
    Blocks,
}

impl FromStr for Null {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "increments" => Ok(Self::Increments),
            "independent" => Ok(Self::Independent),
            "blocks" => Ok(Self::Blocks),
            _ => Err(Error::Invalid("the null must be increments, independent or blocks".into())),
        }
    }
}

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
    /// What is in random order, if there is no jump law.
    pub null: Null,
    /// The length of a run, which implies [`Null::Blocks`]. The default comes from the data, by the rule
    /// of Politis and White.
    pub block: Option<usize>,
    /// Work on the ratios of the values, not on their differences.
    pub log: bool,
    /// Shuffle only within each of this many seasons.
    pub period: Option<usize>,
    /// The time of each value, rising, if some were left out. It sets their seasons, and no ages.
    pub times: Option<Vec<usize>>,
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
    /// The seed in use.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    /// The conflict, if any, for which [`analyze_exact`](super::analyze_exact) refuses `series`.
    pub fn conflict(&self, series: &[Rational]) -> Option<Conflict> {
        self.conflict_with(&self.increments(series).ok()?)
    }

    pub(super) fn conflict_with(&self, increments: &Increments) -> Option<Conflict> {
        let jumps = self.jumps.as_ref()?;
        let bridge = self.walk == Walk::Bridge;
        if bridge && !increments.is_closed() {
            return Some(Conflict::OpenSeries);
        }
        (self.detrend && (!bridge || jumps.is_discrete())).then_some(Conflict::Detrended)
    }

    pub(super) fn increments(&self, series: &[Rational]) -> Result<Increments> {
        let of = if self.log { Increments::of_logarithms } else { Increments::of };
        let mut increments = of(series).map_err(invalid)?;
        self.check(increments.steps()).map_err(Error::Invalid)?;
        if self.lower {
            increments = increments.negated();
        }
        if self.detrend {
            increments = increments.detrended();
        }
        Ok(increments)
    }

    pub(super) fn hypothesis(&self) -> Null {
        if self.block.is_some() { Null::Blocks } else { self.null }
    }

    fn check(&self, steps: usize) -> std::result::Result<(), String> {
        let is_plain = self.hypothesis() == Null::Increments && self.period.is_none();
        if self.jumps.is_some() && !is_plain {
            return Err("a jump law is a null hypothesis of its own, and takes no other null, block or period".into());
        }
        if self.null == Null::Independent && (self.detrend || self.block.is_some()) {
            return Err("independent values are neither detrended nor shuffled in blocks".into());
        }
        let half = steps.div_ceil(2);
        for (name, length) in [("block", self.block), ("period", self.period)] {
            if let Some(length) = length.filter(|length| !(1..=half).contains(length)) {
                return Err(format!(
                    "the {name} must be from 1 to {half}, half the series, not {length}"
                ));
            }
        }
        let Some(times) = self.times.as_ref().filter(|_| self.period.is_some()) else {
            return Ok(());
        };
        if times.len() != steps + 1 || !times.is_sorted_by(|a, b| a < b) {
            return Err("the times must rise, and be as many as the values".into());
        }
        if self.hypothesis() == Null::Blocks && times[steps] - times[0] > steps {
            return Err("blocks of whole periods need a series with no gaps".into());
        }
        Ok(())
    }

    pub(super) fn time(&self, k: usize) -> usize {
        self.times.as_ref().and_then(|times| times.get(k)).copied().unwrap_or(k)
    }

    /// The season of each value; none without a period.
    pub(super) fn seasons_of_values(&self, steps: usize) -> Vec<u32> {
        let Some(period) = self.period else { return Vec::new() };
        (0..=steps).map(|k| (self.time(k) % period) as u32).collect()
    }

    /// The class of each increment: its season, or if it spans a gap a class of its own.
    pub(super) fn seasons_of_increments(&self, steps: usize) -> Vec<u32> {
        let Some(period) = self.period else { return Vec::new() };
        let class = |k: usize| match self.time(k + 1) - self.time(k) {
            1 => self.time(k) % period,
            _ => period + k,
        };
        (0..steps).map(|k| class(k) as u32).collect()
    }
}
