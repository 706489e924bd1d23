//! The line method in double precision, with the scan as its fallback.

use crate::error::{Outcome, not_real, unless_cancelled};
use crate::look::Channel;
use crate::route::{Route, by_window};
use crate::rug::{Complex, Float, Rational};
use crate::settings::Settings;
use crate::survey::{self, LINES};
use crate::{Error, Estimate, Inversion, line};
use num_complex::Complex64;
use recwalk_precision::work::Work;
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
    /// f(t) and its estimated error in doubles, in about 150 samples. Up to 8 digits are usually
    /// within reach. Delays, fronts and singularities beyond 15/t take 20,000 samples or more.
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
        let problem =
            Problem { transform, t, origin: settings.origin(), work: Work::new(&settings.hook) };
        let outcome = problem.by_line(settings).and_then(|f| accept(settings, f));
        let outcome = match outcome {
            Err(Error::Unresolved) => problem.by_scan(settings).and_then(|f| accept(settings, f)),
            Err(first @ (Error::NoConvergence { .. } | Error::Cancellation { .. })) => {
                match problem.by_scan(settings).and_then(|f| accept(settings, f)) {
                    Err(Error::Unresolved | Error::NotFinite { .. }) => Err(first),
                    second => second,
                }
            }
            other => other,
        };
        let scalar = |f: Estimate<Vec<Float>>| Estimate::new(f.value[0].clone(), f.error);
        unless_cancelled(&problem.work, outcome.map_err(|error| error.map(scalar)))
    }
}

/// A value with its error, and the part of that error which is rounding.
struct Found {
    value: f64,
    error: f64,
    rounding: f64,
}

fn accept(settings: &Settings, Found { value, error, rounding }: Found) -> Outcome<(f64, f64)> {
    let tolerance = settings.tolerance.max(value.abs() * 0.1f64.powi(settings.digits as i32));
    if error.is_finite() && value.is_finite() && error <= tolerance {
        return Ok((value, error));
    }
    let best = Estimate::new(vec![Float::with_val(53, value)], Float::with_val(53, error));
    let is_only_rounding = error >= value.abs() && error < 8.0 * rounding;
    Err(if is_only_rounding { Error::Cancellation { best } } else { Error::NoConvergence { best } })
}

struct Problem<F> {
    transform: F,
    t: f64,
    origin: f64,
    work: Work,
}

impl<F: Fn(Complex64) -> Complex64> Problem<F> {
    /// F at a point that is measured from the origin in units of 1/t.
    fn at(&self, scaled: Complex64) -> Outcome<Complex64> {
        if self.work.admit(f64::MANTISSA_DIGITS).is_break() {
            return Err(Error::Cancelled);
        }
        let s = scaled / self.t + self.origin;
        Some((self.transform)(s))
            .filter(|f| f.is_finite())
            .ok_or_else(|| Error::NotFinite { at: Complex::with_val(53, (s.re, s.im)) })
    }

    fn look(&self, points: &[Complex64]) -> Outcome<Vec<Channel>> {
        Ok(vec![Channel::new(points.iter().map(|&s| self.at(s)).collect::<Outcome<_>>()?)])
    }

    /// Refuses an F whose imaginary part on the `line` is more than rounding, and enough to show in f.
    fn check_real(&self, line: f64, digits: u32) -> Outcome<()> {
        // Delayed or oscillating, Im f can be this much larger than its transform suggests.
        let allowed = (1e-6 * 0.1f64.powi(digits as i32)).max(16.0 * f64::EPSILON);
        let f = self.at(Complex64::new(line, 0.0))?;
        if f.im.abs() <= allowed * f.re.abs() { Ok(()) } else { Err(not_real()) }
    }

    fn by_line(&self, settings: &Settings) -> Outcome<Found> {
        let mut height = settings.height.unwrap_or(0.0) * self.t;
        if height > 1e7 {
            return Err(Error::Invalid(
                "the height of the singularities times t must be at most 1e7".into(),
            ));
        }
        self.check_real(SIGMAS[0], settings.digits)?;
        if !settings.has_both_hints() {
            // Doubles cannot pay for a line beyond the second.
            let passes = |&&line: &&f64| survey::test(&|points| self.look(points), line, 0).is_ok();
            height = height.max(*LINES[..2].iter().find(passes).ok_or(Error::Unresolved)?);
        }
        let direct = (line::HEADROOM * height / PI) as usize + 1;
        let coarse = self.sum(SIGMAS[0], direct, &WEIGHTS[0])?.0;
        let (value, rounding) = self.sum(SIGMAS[1], direct, &WEIGHTS[1])?;
        Ok(Found { value, error: 2.0 * ((value - coarse).abs() + rounding), rounding })
    }

    fn by_scan(&self, settings: &Settings) -> Outcome<Found> {
        let drift = self.origin * self.t;
        match by_window(&|points| self.look(points), &Float::with_val(53, self.t), settings)? {
            Route::Window(scan) => {
                self.check_real(scan.line, settings.digits)?;
                let (sum, error) =
                    scan.value().ok_or_else(|| scan.nearest_break().error(self.t))?;
                // In two halves, as at a saddle point the factor alone may overflow.
                let half = ((scan.line + drift) / 2.0).exp();
                let [value, error] =
                    [sum, error * (1.0 + scan.line.sqrt())].map(|x| x * half * half / self.t);
                Ok(Found { value, error, rounding: error })
            }
            Route::Nothing(bound) => {
                let error = (bound.log2().exp2() * drift.exp() / self.t).max(f64::MIN_POSITIVE);
                Ok(Found { value: 0.0, error, rounding: error })
            }
            Route::Contour(_) => Err(Error::Unresolved),
        }
    }

    /// The sum on the line `sigma`, and its rounding error.
    fn sum(&self, sigma: f64, direct: usize, weights: &[f64]) -> Outcome<(f64, f64)> {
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
