//! Symmetric integer jumps with any weights.

use crate::error::require;
use crate::streams::Generator;
use crate::{Error, Result};
use rand::RngExt;
use recwalk_precision::rug::{Integer, Rational};
use std::f64::consts::TAU;

/// The largest jump.
const MAX_RANGE: usize = 50;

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
        require(!weights.iter().any(Rational::is_negative), || {
            "the weights must not be negative".into()
        })?;
        let used = (1..weights.len()).filter(|&k| !weights[k].is_zero());
        let stride =
            used.clone().fold(Integer::new(), |gcd, k| gcd.gcd(&k.into())).to_usize_wrapping();
        let last = used.max().ok_or_else(|| {
            Error("some jump other than 0 needs a positive weight, as in discrete:2,1".into())
        })?;
        require(last <= MAX_RANGE, || format!("the largest jump must be at most {MAX_RANGE}"))?;
        let kept = || weights[..=last].iter().step_by(stride);
        let denominator = kept().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let common = kept().fold(Integer::new(), |gcd, x| gcd.gcd(x.numer()));
        let whole = |x: &Rational| (x.clone() * &denominator / &common).numer().to_u32();
        let whole = kept().map(whole).collect::<Option<_>>();
        whole
            .map(Self)
            .ok_or_else(|| Error("as whole numbers the weights must be at most 4e9".into()))
    }

    /// The weight of k, and of −k, at place k.
    pub fn as_slice(&self) -> &[u32] {
        &self.0
    }

    fn total(&self) -> u64 {
        2 * self.0.iter().map(|&weight| u64::from(weight)).sum::<u64>() - u64::from(self.0[0])
    }

    fn of(&self, jump: i64) -> u32 {
        self.0.get(jump.unsigned_abs() as usize).copied().unwrap_or(0)
    }

    /// Checks that a walk can be back at its start after so many `steps`.
    ///
    /// # Errors
    /// If it cannot.
    pub fn check_bridge(&self, steps: usize) -> Result<()> {
        // Two steps can always undo each other, and the shortest odd bridge has under 2K steps.
        let range = self.0.len() as i64 - 1;
        let odd_steps = if steps.is_multiple_of(2) { 0 } else { steps.min(2 * range as usize + 1) };
        let reached = (0..odd_steps).fold(Integer::from(1), |reached, _| {
            let jumps = (-range..=range).filter(|&jump| self.of(jump) > 0);
            jumps.fold(Integer::new(), |next, jump| {
                next | Integer::from(&reached << (jump + range) as u32)
            })
        });
        require(reached.get_bit(odd_steps as u32 * range as u32), || {
            format!("these jumps make no bridge of {steps} steps")
        })
    }

    /// Also checks that such bridges are not too rare to be drawn by rejection.
    pub(crate) fn check_sampler(&self, steps: usize) -> Result<()> {
        /// Usually K√n Pr(Sₙ = 0) is above 0.4.
        const LEAST: f64 = 1e-3;
        self.check_bridge(steps)?;
        let scale = self.0.len() as f64 * (steps.max(1) as f64).sqrt();
        let characteristic = |q: f64| {
            let terms = self
                .0
                .iter()
                .enumerate()
                .skip(1)
                .map(|(k, &weight)| 2.0 * f64::from(weight) * (k as f64 * q).cos());
            (terms.sum::<f64>() + f64::from(self.0[0])) / self.total() as f64
        };
        let nodes = (8.0 * scale) as u32 + 1;
        let returns = (0..nodes)
            .map(|j| characteristic(TAU * f64::from(j) / f64::from(nodes)).powi(steps as i32))
            .sum::<f64>();
        require(returns / f64::from(nodes) * scale > LEAST, || {
            format!("bridges of {steps} such steps are too rare to be drawn")
        })
    }

    pub(crate) fn jump(&self, generator: &mut Generator) -> f64 {
        let mut rest = generator.random_range(0..self.total());
        let range = self.0.len() as i64 - 1;
        let is_hit = |jump: &i64| {
            rest.checked_sub(self.of(*jump).into()).inspect(|&left| rest = left).is_none()
        };
        (-range..range).find(is_hit).unwrap_or(range) as f64
    }

    /// True with a probability that is proportional to the weight of `jump`.
    pub(crate) fn accepts(&self, jump: f64, generator: &mut Generator) -> bool {
        generator.random_range(0..self.0.iter().copied().max().unwrap_or(1)) < self.of(jump as i64)
    }
}
