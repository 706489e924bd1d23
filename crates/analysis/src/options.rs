//! What to test, and against what.

use recwalk_finite::{Error, Jumps, Result, Walk};
use recwalk_precision::{parse_exact, rug::Rational};
use recwalk_walks::{Extras, Increments};
use std::str::FromStr;

/// What the null hypothesis takes to be in random order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Null {
    /// The increments, unless the series plainly has something that they do not allow for. The result then says what,
    /// and the test allows for it: by another of these, by ratios or by seasons.
    #[default]
    Fitting,
    /// The increments, as in a random walk.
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
            "fitting" => Ok(Self::Fitting),
            "increments" => Ok(Self::Increments),
            "independent" => Ok(Self::Independent),
            "blocks" => Ok(Self::Blocks),
            _ => Err(Error::Invalid(
                "the null must be fitting, increments, independent or blocks".into(),
            )),
        }
    }
}

/// What is added to every jump of a free walk. It reads as a number or as `fit`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drift {
    /// This much, in the scale that [`Jumps`] gives. It is that of the series, also for lower records.
    Given(Rational),
    /// The increments of each Gaussian sample get the mean and the variance of the series' own.
    Fitted,
}

impl FromStr for Drift {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("fit") {
            return Ok(Self::Fitted);
        }
        parse_exact(text)
            .map(Self::Given)
            .map_err(|_| Error::Invalid("it must be a number or fit".into()))
    }
}

/// What to test, and against what. The default shuffles the increments if that fits, with seed 1.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// A jump law to compare with, in place of the shuffle.
    pub jumps: Option<Jumps>,
    /// Whether that law makes a bridge or a free walk.
    pub walk: Walk,
    /// The drift of that free walk.
    pub drift: Option<Drift>,
    /// Count lower records.
    pub lower: bool,
    /// Close the series first, by (5.3). For [`Null::Independent`], take its residuals from the line of least squares,
    /// and fit each shuffle of them again.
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
    /// The time of each value, rising, if some were left out. It sets their seasons and that line, and no ages.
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
        let increments = self.raw_increments(series)?;
        self.check(increments.steps()).map_err(Error::Invalid)?;
        Ok(self.treated(increments))
    }

    pub(super) fn raw_increments(&self, series: &[Rational]) -> Result<Increments> {
        if self.log { Increments::of_logarithms(series) } else { Increments::of(series) }
            .map_err(recwalk_finite::Error::from)
    }

    pub(super) fn treated(&self, increments: Increments) -> Increments {
        let increments = if self.lower { increments.negated() } else { increments };
        if self.fits_line() {
            let times = self.all_times(increments.steps());
            increments.of_residuals(&times)
        } else if self.detrend {
            increments.detrended()
        } else {
            increments
        }
    }

    /// Whether the records are those of the residuals from a line of least squares.
    pub fn fits_line(&self) -> bool {
        self.detrend && self.hypothesis() == Null::Independent
    }

    /// The jumps and the drift of the walk whose upper records are those that are counted.
    pub(super) fn law(&self) -> Option<(Jumps, Extras)> {
        let mut extras = Extras::default();
        if let Some(Drift::Given(drift)) = &self.drift {
            extras.drift = if self.lower { -drift.clone() } else { drift.clone() };
        }
        let jumps = match self.jumps.as_ref()? {
            Jumps::Integer(jumps) if self.lower => Jumps::Integer(jumps.mirrored()),
            jumps => jumps.clone(),
        };
        Some((jumps, extras))
    }

    /// The number of samples, if each takes so many `steps`. The series itself is one more.
    pub(super) fn samples_of(&self, steps: usize) -> u64 {
        /// By default so many steps are drawn in all, which takes about a second.
        const WORK: u64 = 300_000_000;
        self.samples.unwrap_or((WORK / steps as u64).clamp(1000, 100_000) - 1)
    }

    /// What is in random order, if there is no jump law.
    pub fn hypothesis(&self) -> Null {
        match self.null {
            _ if self.block.is_some() => Null::Blocks,
            Null::Fitting => Null::Increments,
            named => named,
        }
    }

    fn check_drift(&self) -> std::result::Result<(), String> {
        let is_free = self.walk == Walk::Free;
        match (&self.drift, &self.jumps) {
            (None, _) => Ok(()),
            (Some(_), None) => {
                Err("a drift needs a jump law and the free walk; the shuffle keeps the series' own"
                    .into())
            }
            (Some(Drift::Fitted), Some(jumps))
                if is_free && jumps.gaussian_variance().is_some() =>
            {
                Ok(())
            }
            (Some(Drift::Fitted), _) => {
                Err("a drift is fitted to a free walk of Gaussian jumps only".into())
            }
            (Some(Drift::Given(drift)), Some(jumps)) => {
                let mut extras = Extras::default();
                extras.drift.clone_from(drift);
                extras.check(jumps, self.walk).map_err(|refusal| refusal.to_string())
            }
        }
    }

    /// What holds for one series and for many, with so many `steps` from the first row to the last.
    pub(super) fn check_null(&self, steps: usize) -> std::result::Result<(), String> {
        self.check_drift()?;
        let is_plain = self.hypothesis() == Null::Increments && self.period.is_none();
        if self.jumps.is_some() && !is_plain {
            return Err("a jump law is a null hypothesis of its own, and takes no other null, block or period".into());
        }
        if self.null == Null::Independent && self.block.is_some() {
            return Err("independent values are not shuffled in blocks".into());
        }
        let half = steps.div_ceil(2);
        for (name, length) in [("block", self.block), ("period", self.period)] {
            if let Some(length) = length.filter(|length| !(1..=half).contains(length)) {
                return Err(format!(
                    "the {name} must be from 1 to {half}, half the series, not {length}"
                ));
            }
        }
        Ok(())
    }

    fn check(&self, steps: usize) -> std::result::Result<(), String> {
        self.check_null(steps)?;
        let Some(times) = self.times.as_ref().filter(|_| self.period.is_some() || self.fits_line())
        else {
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

    /// Those of all the values, in so many `steps`.
    pub(super) fn all_times(&self, steps: usize) -> Vec<usize> {
        (0..=steps).map(|k| self.time(k)).collect()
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
