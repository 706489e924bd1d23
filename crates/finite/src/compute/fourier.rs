//! Bridges with a smooth characteristic function, by the integral over wave numbers.

use super::{closed::Form, means::Means, renewal, settle};
use crate::family::Smooth;
use crate::route::{MAX_DOUBLE_DIGITS, UNIVERSAL_STEPS, working_digits};
use crate::rug::Rational;
use crate::{Bridge, Error, Estimate, Law, Model, Number, Progress, Result};
use recwalk_paper::masses::Fractions;

pub struct Fourier<'a> {
    pub smooth: &'a Smooth,
    pub digits: Option<u32>,
    /// Whether it goes beyond doubles.
    pub is_precise: bool,
    pub progress: Progress<'a>,
}

impl Fourier<'_> {
    /// `compute` as a function of the working digits.
    fn attempts<T>(&self, compute: impl Fn(Bridge) -> Result<T>) -> impl FnMut(u32) -> Result<T> {
        let mut is_first = true;
        move |working| {
            let law = self.smooth.characteristic()?;
            let bridge = Bridge::new(&law).progress(self.progress);
            match (self.is_precise, std::mem::take(&mut is_first)) {
                (true, _) => compute(bridge.digits(working_digits(working))),
                (false, true) => compute(bridge),
                (false, false) => Err(Error::Inaccurate("doubles give no more digits".into())),
            }
        }
    }

    pub fn means(&self, steps: &[u32]) -> Result<Vec<Means<Number>>> {
        /// Up to here it is cheap to go beyond doubles.
        const SHORT: u32 = 200;
        let compute = |bridge: Bridge| {
            let mut rows = bridge.means(steps)?;
            // For a small stable index the sums cancel, by a factor near Γ(1 + 1/μ).
            let is_poor = !rows.iter().flatten().all(|x| x.has_digits(MAX_DOUBLE_DIGITS));
            if is_poor && self.digits.is_none() && steps.iter().all(|&n| n <= SHORT) {
                rows = bridge.digits(MAX_DOUBLE_DIGITS + 1).means(steps)?;
            }
            Ok(rows.into_iter().map(|row| Means::take(&mut row.into_iter())).collect())
        };
        let known = |k: usize| {
            let n = Some(steps[k]).filter(|&n| n <= UNIVERSAL_STEPS)?;
            renewal::means(Model::ExponentialBridge, &[n], &|_| {}).ok()?.pop()
        };
        settle::means(self.digits, self.attempts(compute), known)
    }

    /// The probabilities of the values from 0 on.
    pub fn law(&self, law: Law, n: u32) -> Result<Vec<Number>> {
        let compute = |bridge: Bridge| match law {
            Law::Records => bridge.record_law(n),
            Law::LongestAge => bridge.longest_age_law(n),
            Law::RecordRate => bridge.record_rates(n),
            Law::LastAge => unreachable!("the last age has a closed form"),
        };
        settle::numbers(self.digits, self.attempts(compute), |k| universal(law, n, k))
    }
}

pub fn long_means(
    smooth: &Smooth,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Means<Number>> {
    let compute = || {
        let means: Vec<Estimate> =
            Bridge::new(&smooth.characteristic()?).progress(progress).long_means(n)?;
        if digits.is_none() && !means.iter().all(|x| x.has_digits(2)) {
            return Err(Error::Inaccurate(format!(
                "doubles give no digit for these jumps at {n} steps; `simulate` does"
            )));
        }
        Ok(means)
    };
    Ok(Means::take(&mut settle::numbers(digits, settle::once(compute), |_| None)?.into_iter()))
}

/// The probability of the value `k`, if it is the same fraction for all continuous bridges of n steps.
pub fn universal(law: Law, n: u32, k: usize) -> Option<Rational> {
    let model = Model::ExponentialBridge;
    // A cyclic shift of the steps moves the maximum to any time, so each has the chance 1/n.
    match law {
        Law::LongestAge if n <= UNIVERSAL_STEPS => {
            renewal::longest_age_law(model, n, &|_| {}).ok()?.into_iter().nth(k)
        }
        _ if n <= UNIVERSAL_STEPS => {
            Some(Form { law, model, steps: n }.probability(&Fractions, k as u32))
        }
        Law::Records if k == 1 => Some((1, n).into()),
        Law::LongestAge if k as u32 == n => Some((1, n).into()),
        Law::RecordRate if k as u32 == n - 1 => Some((1, n).into()),
        Law::RecordRate if k <= 1 => Some((1, k + 1).into()),
        _ => None,
    }
}
