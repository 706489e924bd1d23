//! A cheap test that a vertical line has all singularities on its left, and none far above.
//!
//! If F is analytic right of the line, ∫ F(s) K(s) ds along it vanishes for any such K that decays.
//! The trapezoid rule in u, with s = σ(1 + i sinh u), finds that zero only if F also continues
//! into a wide sector on the left. So a pole on the right, a pole high above the axis and a delay
//! all leave a remainder, while a branch cut that the line does not touch leaves none.

use crate::Error;
use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Complex, Float};
use num_complex::Complex64;
use recwalk_precision::magnitude;
use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

/// σt of the lines tried.
pub const LINES: [f64; 8] = [6.0, 18.0, 54.0, 160.0, 480.0, 1400.0, 4000.0, 10_000.0];

/// The remainder allowed, as a share of ∫ |F K|.
const TOLERANCE: f64 = 1e-11;

/// The nodes of the coarsest rule, whose step in u is 1/4.
pub const COARSE: usize = 48;

/// How often the step may be halved on one line.
const HALVINGS: u32 = 3;

/// s/σ and its weight, with the nodes of each halving after the earlier ones.
/// K = exp(−√(s/30σ)) σ/s dies out near |s| = 60,000 σ.
pub static NODES: LazyLock<Vec<(Complex64, Complex64)>> = LazyLock::new(|| {
    let node = |k: u32| {
        let u = f64::from(k) / f64::from(4 << HALVINGS);
        let s = Complex64::new(1.0, u.sinh());
        (s, (-(s / 30.0).sqrt()).exp() / s * u.cosh() * if k == 0 { 0.5 } else { 1.0 })
    };
    let mut order: Vec<u32> = (0..(COARSE as u32) << HALVINGS).collect();
    order.sort_by_key(|k| HALVINGS.saturating_sub(k.trailing_zeros()));
    order.into_iter().map(node).collect()
});

/// The remainder left by samples at the first [`NODES`], in units of the tolerance; `None` if the
/// one on the real axis is not real.
pub fn remainder(samples: impl Iterator<Item = Complex64> + Clone) -> Option<f64> {
    let real = samples.clone().next().is_none_or(|f| f.im.abs() <= TOLERANCE * f.re.abs());
    let terms = samples.zip(&*NODES).map(|(f, (_, weight))| f * weight);
    let (sum, size) = terms
        .fold((0.0, f64::MIN_POSITIVE), |(sum, size), term| (sum + term.re, size + term.l1_norm()));
    real.then_some(f64::abs(sum) / size / TOLERANCE)
}

/// The largest [`remainder`] among the entries of the samples.
fn worst_remainder(samples: &[Vec<Complex>]) -> Outcome<f64> {
    let of_entry = |j: usize| {
        let shift = -largest(samples.iter().map(|entries| &entries[j])).max(-1e9) as i32;
        let double = move |x: &Float| {
            let (mantissa, exponent) = x.to_f64_exp();
            if mantissa == 0.0 {
                0.0
            } else {
                mantissa * f64::from(exponent.saturating_add(shift)).exp2()
            }
        };
        remainder(samples.iter().map(move |entries| {
            Complex64::new(double(entries[j].real()), double(entries[j].imag()))
        }))
    };
    let length = samples.iter().map(Vec::len).min().unwrap_or(0);
    (0..length).try_fold(0.0, |worst, j| Some(of_entry(j)?.max(worst))).ok_or_else(not_real)
}

/// Where the singularities are, in units of 1/t and measured from the abscissa that was given.
#[derive(Clone, Copy)]
pub struct Region {
    /// A line to the right of them all.
    pub line: f64,
    pub height: f64,
    /// The magnitude of the largest value on that line.
    pub size: f64,
    /// They may also lie anywhere that is further left of the vertical than this angle.
    pub clearance: f64,
    pub evaluations: u64,
}

/// `abscissa` and `height` are hints; with both, nothing is tested.
pub fn survey(
    transform: Transform,
    t: &Float,
    abscissa: Option<f64>,
    height: Option<f64>,
) -> Outcome<Region> {
    const BITS: u32 = 120;
    let unit = Float::with_val(BITS, t.recip_ref());
    let point = |re: f64, im: f64| {
        Complex::from((
            Float::with_val(BITS, &unit * re) + abscissa.unwrap_or(0.0),
            Float::with_val(BITS, &unit * im),
        ))
    };
    let known = Float::with_val(53, t * height.unwrap_or(0.0)).to_f64();
    if known > LINES[LINES.len() - 1] * 10.0 {
        return Err(Error::Invalid(
            "the height of the singularities times t must be at most 100,000".into(),
        ));
    }
    if abscissa.is_some() && height.is_some() {
        let samples = sample(transform, 3, |k| point(2.0, [0.0, 2.0, known][k]))?;
        return Ok(Region {
            line: 2.0,
            height: known,
            size: largest(&samples),
            clearance: FRAC_PI_2,
            evaluations: 3,
        });
    }
    let (mut evaluations, mut failure) = (0, Error::Unresolved);
    for line in LINES {
        let mut examine = || {
            let (mut samples, mut previous) = (Vec::new(), f64::INFINITY);
            for halvings in 0..=HALVINGS {
                let new = &NODES[samples.len()..COARSE << halvings];
                evaluations += new.len() as u64;
                samples.extend(sample(transform, new.len(), |k| point(line, line * new[k].0.im))?);
                let (remainder, finer) = (worst_remainder(&samples)?, f64::from(1 << halvings));
                if remainder <= 1.0 {
                    // A transform that grows along the line is judged by its first samples.
                    let size = largest(&samples[..8]);
                    return Ok(Region {
                        line,
                        height: known.max(line * finer),
                        size,
                        clearance: 0.85 / finer,
                        evaluations,
                    });
                } else if remainder > previous / 10.0 {
                    break;
                }
                previous = remainder;
            }
            Err(Error::Unresolved)
        };
        // A line may run through a pole or a cut that the next one avoids.
        match examine() {
            Ok(region) => return Ok(region),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

pub fn not_real<V>() -> Error<V> {
    Error::Invalid(
        "f must be real, so F must be real on the real axis; invert the two parts of f as a vector"
            .into(),
    )
}

impl Region {
    /// The magnitude of σ·max|F|. Times exp(στ), it is taken as a bound on |f(τ)|.
    pub fn scale(&self, t: &Float) -> f64 {
        self.size + self.line.log2() - magnitude::of(t)
    }
}
