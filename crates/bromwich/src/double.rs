//! The line method in double precision.

use crate::rug::{Complex, Float, Rational};
use crate::survey::{COARSE, LINES, NODES, not_real, remainder};
use crate::{Error, Estimate, Inversion, line};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// σt of two lines. Aliasing falls as exp(−2σt) and rounding grows as exp(σt), so the two
/// balance at σt = 12.
const SIGMAS: [f64; 2] = [11.0, 12.5];

/// The weights for 22 and 26 terms, which gain 56 and 66 bits: all that doubles hold.
static WEIGHTS: LazyLock<[Vec<f64>; 2]> = LazyLock::new(|| {
    [22, 26].map(line::weights).map(|(weights, total)| {
        weights.iter().map(|weight| Rational::from((weight, &total)).to_f64()).collect()
    })
});

impl Inversion {
    /// f(t) and its estimated error in doubles, in about 110 samples. Up to 8 digits are usually
    /// within reach. The method is always the line, and without hints the singularities must lie
    /// within about 15/t of 0.
    ///
    /// # Errors
    /// See [`Error`].
    ///
    /// ```
    /// let (f, error) = recwalk_bromwich::Inversion::new(7).invert_f64(|s| (s + 0.5).inv(), 2.0)?;
    /// assert!((f - (-1f64).exp()).abs() <= error);
    /// # Ok::<(), recwalk_bromwich::Error>(())
    /// ```
    pub fn invert_f64(
        &self,
        transform: impl Fn(Complex64) -> Complex64,
        t: f64,
    ) -> Result<(f64, f64), Error> {
        let settings = &self.settings;
        settings.check(&Float::with_val(53, t))?;
        let problem = Problem { transform, t, origin: settings.origin() };
        let mut height = settings.height.unwrap_or(0.0) * t;
        if !settings.has_both_hints() {
            height = height.max(problem.first_clear_line()?);
        }
        if height > 1e7 {
            return Err(Error::Invalid(
                "the height of the singularities times t must be at most 1e7".into(),
            ));
        }
        let direct = (line::HEADROOM * height / PI) as usize + 1;
        let coarse = problem.sum(SIGMAS[0], direct, &WEIGHTS[0])?.0;
        let (value, rounding) = problem.sum(SIGMAS[1], direct, &WEIGHTS[1])?;

        let error = 2.0 * ((value - coarse).abs() + rounding);
        let tolerance = settings.tolerance.max(value.abs() * 0.1f64.powi(settings.digits as i32));
        if error.is_finite() && error <= tolerance {
            return Ok((value, error));
        }
        let best = Estimate::new(Float::with_val(53, value), Float::with_val(53, error));
        let is_only_rounding = error >= value.abs() && error < 8.0 * rounding;
        Err(if is_only_rounding {
            Error::Cancellation { best }
        } else {
            Error::NoConvergence { best }
        })
    }
}

struct Problem<F> {
    transform: F,
    t: f64,
    origin: f64,
}

impl<F: Fn(Complex64) -> Complex64> Problem<F> {
    /// F at a point that is measured from the origin in units of 1/t.
    fn at(&self, scaled: Complex64) -> Result<Complex64, Error> {
        let s = scaled / self.t + self.origin;
        Some((self.transform)(s))
            .filter(|f| f.is_finite())
            .ok_or_else(|| Error::NotFinite { at: Complex::with_val(53, (s.re, s.im)) })
    }

    /// The first line that passes the survey's test. Doubles cannot pay for one beyond the second.
    fn first_clear_line(&self) -> Result<f64, Error> {
        for &line in &LINES[..2] {
            let samples = NODES[..COARSE].iter().map(|(s, _)| self.at(s * line));
            let samples = samples.collect::<Result<Vec<_>, _>>()?;
            if remainder(samples.into_iter()).ok_or_else(not_real)? <= 1.0 {
                return Ok(line);
            }
        }
        Err(Error::Unresolved)
    }

    /// The sum on the line `sigma`, and its rounding error.
    fn sum(&self, sigma: f64, direct: usize, weights: &[f64]) -> Result<(f64, f64), Error> {
        let sign = |k: usize| if k.is_multiple_of(2) { 1.0 } else { -1.0 };
        let head = (0..direct).map(|k| if k == 0 { 0.5 } else { sign(k) });
        let tail = weights.iter().map(|weight| sign(direct) * weight);
        let mut sum = 0.0;
        let mut mass = 0.0;
        for (k, weight) in head.chain(tail).enumerate() {
            let term = self.at(Complex64::new(sigma, PI * k as f64))? * weight;
            sum += term.re;
            mass += term.l1_norm();
        }
        let drift = self.origin * self.t;
        let factor = (sigma + drift).exp() / self.t;
        Ok((sum * factor, mass * factor * f64::EPSILON * (1.0 + drift.abs())))
    }
}
