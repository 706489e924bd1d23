//! Bridges with a smooth characteristic function, by the integral over wave numbers.

use super::{counted, means::Means, obey, settle};
use crate::family::Smooth;
use crate::route::{Case, MAX_DOUBLE_DIGITS, UNIVERSAL_STEPS, working_digits};
use crate::{Bridge, Error, Estimate, Law, Number, Progress, Result};

pub struct Fourier<'a> {
    pub case: &'a Case,
    pub smooth: Smooth,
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
            let end = self.smooth.end();
            let bridge = Bridge::new(&law).with(self.case.rank, &end).progress(self.progress);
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
            let is_plain = self.case.rank == 1
                && matches!(self.smooth, Smooth::Stable(_) | Smooth::Student(_));
            if is_poor
                && is_plain
                && self.case.digits.is_none()
                && steps.iter().all(|&n| n <= SHORT)
            {
                rows = bridge.digits(MAX_DOUBLE_DIGITS + 1).means(steps)?;
            }
            Ok(rows.into_iter().map(|row| Means::take(&mut row.into_iter())).collect())
        };
        let known = |k: usize| {
            let n = Some(steps[k]).filter(|&n| n <= UNIVERSAL_STEPS && self.smooth.is_closed())?;
            counted::means(self.case, n, &|_| {}).ok()
        };
        settle::means(self.case.digits, self.attempts(compute), known)
    }

    /// The probabilities of the values from 0 on.
    pub fn law(&self, law: Law, n: u32) -> Result<Vec<Number>> {
        let known = |k| counted::universal(self.case, n, k);
        let compute = |bridge: Bridge| {
            let probabilities = bridge.law(law.statistic(), n)?;
            obey::law(law, n, &probabilities, known).map(|()| probabilities)
        };
        settle::numbers(self.case.digits, self.attempts(compute), known)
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
            let can_be_drawn = !matches!(smooth, Smooth::Typed { .. });
            let advice = if can_be_drawn { "; `simulate` does" } else { "" };
            return Err(Error::Inaccurate(format!(
                "doubles give no digit for these jumps at {n} steps{advice}"
            )));
        }
        Ok(means)
    };
    Ok(Means::take(&mut settle::numbers(digits, settle::once(compute), |_| None)?.into_iter()))
}
