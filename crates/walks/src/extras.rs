//! What a question may add to the paper's walks: a drift, an end point, and the rank of an age.

use crate::error::require;
use crate::{Jumps, Result, Walk};
use recwalk_precision::format_exact;
use recwalk_precision::rug::{Rational, ops::Pow};

/// The highest rank of an age.
pub const MAX_RANK: u32 = 50;

/// The farthest end of a Gaussian bridge, in its standard deviations.
const MAX_DEVIATIONS: u32 = 20;

/// A drift, an end point and a rank. The default is the paper's walk and its longest age.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extras {
    /// Added to every jump of a free walk with continuous jumps, in the scale that [`Jumps`] gives.
    pub drift: Rational,
    /// Where a bridge of integer or Gaussian jumps ends.
    pub end: Rational,
    /// The K-th longest age takes the place of the longest, and is 0 if there are fewer ages. Q is then the
    /// probability that exactly K − 1 ages exceed the last.
    pub rank: u32,
}

impl Default for Extras {
    fn default() -> Self {
        Self { drift: Rational::new(), end: Rational::new(), rank: 1 }
    }
}

impl Extras {
    /// The end point of integer jumps.
    pub fn whole_end(&self) -> i64 {
        self.end.numer().to_i64().unwrap_or(0)
    }

    /// What is not the default, each part after a comma: `, drift 0.1, rank 2`.
    pub fn described(&self) -> String {
        let parts =
            [("drift", &self.drift, 0), ("end", &self.end, 0), ("rank", &self.rank.into(), 1)];
        let given = parts.into_iter().filter(|(_, value, usual)| *value != usual);
        given.map(|(name, value, _)| format!(", {name} {}", format_exact(value))).collect()
    }

    /// Checks that they go with these `jumps` and this `walk`.
    ///
    /// # Errors
    /// If they do not, or are past their limits.
    pub fn check(&self, jumps: &Jumps, walk: Walk) -> Result<()> {
        let Self { drift, end, rank } = self;
        require((1..=MAX_RANK).contains(rank), || {
            format!("the rank must be from 1 to {MAX_RANK}, not {rank}")
        })?;
        let check_size = |name: &str, x: &Rational, most: u32| {
            let size = x.clone().abs();
            require(size <= most && size * Rational::from(10).pow(30) >= 1, || {
                format!(
                    "the size of the {name} must be 0, or from 1e-30 to {most}, not {}",
                    format_exact(x)
                )
            })
        };
        if !drift.is_zero() {
            require(!jumps.is_discrete(), || {
                "a drift needs continuous jumps; give integer jumps unequal weights, as in integer:-1=1,1=2".into()
            })?;
            require(walk == Walk::Free, || {
                "a drift needs the free walk; a Gaussian bridge takes an end point instead".into()
            })?;
            // With these, one step against the drift has a chance above exp(−5000).
            let most = match jumps {
                _ if jumps.gaussian_variance().is_some() => 100,
                Jumps::Exponential => 5_000,
                _ => 1_000_000_000,
            };
            check_size("drift", drift, most)?;
        }
        if !end.is_zero() {
            require(walk == Walk::Bridge, || {
                "an end point needs a bridge, and not a free walk".into()
            })?;
            require(jumps.is_discrete() || jumps.gaussian_variance().is_some(), || {
                "an end point needs the jumps gaussian, lattice or integer:K=W,...".into()
            })?;
            require(end.is_integer() || !jumps.is_discrete(), || {
                format!("integer jumps end at a whole number, not at {}", format_exact(end))
            })?;
            check_size("end point", end, 1_000_000_000)?;
        }
        Ok(())
    }

    /// Checks that a walk of so many `steps` exists.
    ///
    /// # Errors
    /// If no path of a bridge gets to its end. The error names lengths that do.
    pub fn check_steps(&self, jumps: &Jumps, walk: Walk, steps: usize) -> Result<()> {
        if walk != Walk::Bridge {
            return Ok(());
        } else if self.end.is_zero() {
            return jumps.check_bridge(steps);
        } else if let Some(integers) = jumps.integers() {
            return integers.check_bridge(steps, self.whole_end());
        }
        let least = self.end.clone().square()
            / (jumps.gaussian_variance().unwrap_or(1) * MAX_DEVIATIONS.pow(2));
        require(steps >= least, || {
            format!(
                "a Gaussian bridge must end within {MAX_DEVIATIONS} standard deviations, so one to {} needs at least {} steps, not {steps}",
                format_exact(&self.end),
                least.clone().ceil()
            )
        })
    }
}
