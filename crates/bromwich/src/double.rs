//! The line method in double precision.

use crate::rug::{Complex, Float, Rational};
use crate::survey::{COARSE, LINES, NODES, not_real, remainder};
use crate::{Error, Estimate, Inversion, line};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// σt of two lines. Aliasing falls as exp(−2σt) and rounding grows as exp(σt).
const SIGMAS: [f64; 2] = [11.0, 12.5];

/// The weights for 22 and 26 terms.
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
        self.check(&Float::with_val(53, t))?;
        let (abscissa, mut height) = (self.abscissa.unwrap_or(0.0), self.height.unwrap_or(0.0) * t);
        let at = |scaled: Complex64| {
            let s = scaled / t + abscissa;
            Some(transform(s))
                .filter(|f| f.is_finite())
                .ok_or_else(|| Error::NotFinite { at: Complex::with_val(53, (s.re, s.im)) })
        };
        if self.abscissa.is_none() || self.height.is_none() {
            let verdict = |line: f64| {
                let samples = NODES[..COARSE]
                    .iter()
                    .map(|(s, _)| at(s * line))
                    .collect::<Result<Vec<_>, _>>()?;
                remainder(samples.into_iter()).map(|left| left <= 1.0).ok_or_else(not_real)
            };
            height = height.max(match verdict(LINES[0])? {
                true => LINES[0],
                false if verdict(LINES[1])? => LINES[1],
                false => return Err(Error::Unresolved),
            });
        }
        if height > 1e7 {
            return Err(Error::Invalid(
                "the height of the singularities times t must be at most 1e7".into(),
            ));
        }
        let direct = (1.2 * height / PI) as usize + 1;
        let sum = |sigma: f64, weights: &[f64]| {
            let signs = (0..direct).map(|k| if k == 0 { 0.5 } else { 1.0 - 2.0 * (k % 2) as f64 });
            let tail = weights
                .iter()
                .map(|weight| if direct.is_multiple_of(2) { *weight } else { -weight });
            let (mut sum, mut size) = (0.0, 0.0);
            for (k, weight) in signs.chain(tail).enumerate() {
                let f = at(Complex64::new(sigma, PI * k as f64))? * weight;
                (sum, size) = (sum + f.re, size + f.l1_norm());
            }
            let factor = (sigma + abscissa * t).exp() / t;
            Ok::<_, Error>((
                sum * factor,
                size * factor * f64::EPSILON * (1.0 + (abscissa * t).abs()),
            ))
        };
        let ((coarse, _), (value, rounding)) =
            (sum(SIGMAS[0], &WEIGHTS[0])?, sum(SIGMAS[1], &WEIGHTS[1])?);
        let error = 2.0 * ((value - coarse).abs() + rounding);
        if error.is_finite()
            && error <= self.tolerance.max(value.abs() * 0.1f64.powi(self.digits as i32))
        {
            return Ok((value, error));
        }
        let best = Estimate::new(Float::with_val(53, value), Float::with_val(53, error));
        Err(if error >= value.abs() && error < 8.0 * rounding {
            Error::Cancellation { best }
        } else {
            Error::NoConvergence { best }
        })
    }
}
