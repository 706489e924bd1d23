//! An integrand on balls, with its budget.

use crate::rug::Complex;
use crate::{ComplexBall, Estimate};
use recwalk_ball::Reading;
use recwalk_precision::work::Work;

/// The integrand, with its count of samples.
pub struct Counted<'a> {
    pub f: &'a (dyn Fn(&ComplexBall) -> ComplexBall + Sync),
    pub work: Work,
    pub budget: u64,
}

impl Counted<'_> {
    pub fn at(&self, z: &ComplexBall) -> ComplexBall {
        if self.work.admit(z.bits()).is_break() {
            ComplexBall::indeterminate(z.bits())
        } else {
            (self.f)(z)
        }
    }

    /// The values on `z`, and what the integrand has read of it.
    pub fn over(&self, z: &ComplexBall) -> (ComplexBall, Reading) {
        z.watched_image(|z| self.at(z))
    }

    pub fn can_afford(&self, samples: u32) -> bool {
        self.work.samples() + u64::from(samples) <= self.budget
    }

    pub fn estimate(&self, sum: &ComplexBall) -> Estimate<Complex> {
        sum.to_estimate().with_evaluations(self.work.samples())
    }
}
