//! Symmetric integer jumps with any weights.

use crate::error::require;
use crate::integers::{MAX_JUMP, whole_weights};
use crate::{Error, IntegerJumps, Result};
use recwalk_precision::rug::{Integer, Rational};

/// The weights of the jumps ±0, ±1, …, as whole numbers with no common factor, the last not 0.
///
/// Jumps that share a factor are divided by it, as records do not depend on the scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights(Vec<u32>);

impl Weights {
    /// From any exact weights.
    ///
    /// # Errors
    /// If one is negative, no jump moves, a jump is above 50, or as whole numbers they exceed 4·10⁹.
    pub fn new(weights: &[Rational]) -> Result<Self> {
        let weights = whole_weights(weights)?;
        let used = (1..weights.len()).filter(|&k| weights[k] > 0);
        let stride =
            used.clone().fold(Integer::new(), |gcd, k| gcd.gcd(&k.into())).to_usize_wrapping();
        let last = used.max().ok_or_else(|| {
            Error("some jump other than 0 needs a positive weight, as in discrete:2,1".into())
        })?;
        require(last <= MAX_JUMP as usize, || {
            format!("the largest jump must be at most {MAX_JUMP}")
        })?;
        Ok(Self(weights[..=last].iter().step_by(stride).copied().collect()))
    }

    /// The weight of k, and of −k, at place k.
    pub fn as_slice(&self) -> &[u32] {
        &self.0
    }

    /// Checks that a walk can be back at its start after so many `steps`.
    ///
    /// # Errors
    /// If it cannot.
    pub fn check_bridge(&self, steps: usize) -> Result<()> {
        IntegerJumps::from(self).check_bridge(steps, 0)
    }
}

impl From<&Weights> for IntegerJumps {
    fn from(weights: &Weights) -> Self {
        let range = weights.as_slice().len() as i32 - 1;
        let pair = |jump: i32| (jump, weights.as_slice()[jump.unsigned_abs() as usize]);
        Self((-range..=range).map(pair).filter(|pair| pair.1 > 0).collect())
    }
}
