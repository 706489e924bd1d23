//! The integrals (4.9), (4.30) and (1.12) by the trapezoid rule in u = √y, with proved bounds.
//!
//! docs/proofs.md has the proof.

mod big_e;
mod free;
mod integrands;

use crate::{Error, Estimate, Progress, Result};
use free::FreeWalk;
use integrands::Integrands;
use recwalk_ball::Ball;
use recwalk_ladder::check_range;
use recwalk_precision::bits_for;
use recwalk_quad::Trapezoid;
use std::num::NonZeroU16;

/// The most digits of a constant that can be asked for.
pub const MAX_CONSTANT_DIGITS: u32 = 21_000;

/// The limits for a bridge, with r = ℓ_max/n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BridgeConstants {
    /// The probability that the last age is the longest.
    pub prob_last_longest: Estimate,
    /// ⟨r⟩.
    pub mean: Estimate,
    /// ⟨r²⟩.
    pub second_moment: Estimate,
}

/// The limit constants of the bridge and of the free walk, summed on one grid.
///
/// Errors are proved bounds.
///
/// # Cost
/// For D digits, about D^1.5/4 nodes at up to D digits each; memory is O(D²) bits.
#[derive(Clone, Copy)]
#[must_use]
pub struct ConstantSums<'a> {
    digits: u32,
    per_unit: Option<NonZeroU16>,
    progress: Progress<'a>,
}

impl<'a> ConstantSums<'a> {
    /// Aims for `digits` significant digits.
    pub fn new(digits: u32) -> Self {
        Self { digits, per_unit: None, progress: &|_| {} }
    }

    /// Fixes the step at 1/`per_unit`, to repeat a computation on other nodes.
    pub fn nodes_per_unit(self, per_unit: NonZeroU16) -> Self {
        Self { per_unit: Some(per_unit), ..self }
    }

    /// Reports progress.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress, ..self }
    }

    /// The constants of the bridge, and Q(∞) of the free walk.
    ///
    /// # Errors
    /// If the digits are 0 or above [`MAX_CONSTANT_DIGITS`], or a fixed step is too coarse for them.
    pub fn compute(self) -> Result<(BridgeConstants, Estimate)> {
        let (bridge, free) = self.enclose()?;
        self.check(&free)?;
        self.check(&bridge.second_moment)?;
        Ok((bridge, free))
    }

    /// The constants of the bridge alone, in about two thirds of the time.
    ///
    /// # Errors
    /// As for [`compute`](Self::compute).
    pub fn bridge(self) -> Result<BridgeConstants> {
        check_range("digits", self.digits, 1..=MAX_CONSTANT_DIGITS)?;
        let bridge = of_bridge(&self.integrals(None));
        self.check(&bridge.second_moment)?;
        Ok(bridge)
    }

    /// As [`compute`](Self::compute), but a step that is too coarse gives wider bounds and no error.
    ///
    /// # Errors
    /// If the digits are 0 or above [`MAX_CONSTANT_DIGITS`].
    pub fn enclose(self) -> Result<(BridgeConstants, Estimate)> {
        check_range("digits", self.digits, 1..=MAX_CONSTANT_DIGITS)?;
        let free = FreeWalk::new(self.goal());
        let integrals = self.integrals(Some(&free));
        Ok((of_bridge(&integrals), plus(&integrals[3], free.integral_of_pole())))
    }

    /// The constants lie between 1/4 and 1.
    fn goal(self) -> u32 {
        bits_for(self.digits) + 4
    }

    fn check(self, constant: &Estimate) -> Result<()> {
        if constant.has_digits(self.digits) {
            return Ok(());
        }
        Err(Error::Inaccurate(format!("the step is too coarse for {} digits", self.digits)))
    }

    fn integrals(self, free: Option<&FreeWalk>) -> Vec<Estimate> {
        /// The nodes to the unit are about the digits over this.
        const DIGITS_PER_NODE: f64 = 5.5;
        let rule = Trapezoid::new(self.goal()).progress(self.progress);
        let (rule, per_unit) = match self.per_unit {
            Some(per_unit) => (rule.nodes_per_unit(per_unit), f64::from(per_unit.get())),
            None => (rule, f64::from(self.digits) / DIGITS_PER_NODE),
        };
        rule.half_line(&Integrands::new(per_unit, self.goal(), free))
            .into_iter()
            .map(Into::into)
            .collect()
    }
}

fn plus(integral: &Estimate, term: Ball) -> Estimate {
    (Ball::from(integral) + term).to_estimate().with_evaluations(integral.evaluations)
}

/// The integrands of the moments were made even by adding 4d and (16/3)u²d, of integrals 1 and 1/3.
fn of_bridge(integrals: &[Estimate]) -> BridgeConstants {
    let minus_one = || Ball::new(-1, integrals[0].value.prec());
    BridgeConstants {
        prob_last_longest: integrals[0].clone(),
        mean: plus(&integrals[1], minus_one()),
        second_moment: plus(&integrals[2], minus_one() / 3),
    }
}
