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
use crate::settings::Settings;
use num_complex::Complex64;
use recwalk_precision::Magnitude;
use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

/// σt of the lines tried, each about three times the last. A line costs 2σt bits in the sum.
pub const LINES: [f64; 8] = [6.0, 18.0, 54.0, 160.0, 480.0, 1400.0, 4000.0, 10_000.0];

/// The remainder allowed, as a share of ∫ |F K|: well above the rounding of doubles.
const TOLERANCE: f64 = 1e-11;

/// The nodes of the coarsest rule, whose step in u is 1/4. They reach |s| = 60,000 σ.
pub const COARSE: usize = 48;

/// How often the step may be halved on one line. More would cost as much as the next line.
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
        let shift = -largest(samples.iter().map(|entries| &entries[j])).log2().max(-1e9) as i32;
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
    /// The largest value on that line.
    pub size: Magnitude,
    /// They may also lie anywhere that is further left of the vertical than this angle.
    pub clearance: f64,
    pub evaluations: u64,
}

/// With both hints, nothing is tested.
pub fn survey(transform: Transform, t: &Float, settings: &Settings) -> Outcome<Region> {
    let known_height = Float::with_val(53, t * settings.height.unwrap_or(0.0)).to_f64();
    if known_height > 1e5 {
        return Err(Error::Invalid(
            "the height of the singularities times t must be at most 100,000".into(),
        ));
    }
    let unit = Float::with_val(BITS, t.recip_ref());
    let mut survey = Survey { transform, unit, origin: settings.origin(), known_height, spent: 0 };
    if settings.has_both_hints() {
        return survey.trust_the_hints();
    }
    // A line may run through a pole or a cut that the next one avoids.
    let mut outcome = Err(Error::Unresolved);
    for line in LINES {
        outcome = outcome.or_else(|_| survey.test(line));
    }
    outcome
}

/// Two limbs leave 53 bits even to a transform that cancels by half.
const BITS: u32 = 120;

struct Survey<'a> {
    transform: Transform<'a>,
    /// 1/t.
    unit: Float,
    origin: f64,
    known_height: f64,
    spent: u64,
}

impl Survey<'_> {
    fn point(&self, re: f64, im: f64) -> Complex {
        let scaled = |x: f64| Float::with_val(BITS, &self.unit * x);
        Complex::from((scaled(re) + self.origin, scaled(im)))
    }

    /// Only the size of F is measured, on a line near enough to show it.
    fn trust_the_hints(&self) -> Outcome<Region> {
        let line = 2.0;
        let heights = [0.0, line, self.known_height];
        let size = largest(&sample(self.transform, 3, |k| self.point(line, heights[k]))?);
        Ok(Region { line, height: self.known_height, size, clearance: FRAC_PI_2, evaluations: 3 })
    }

    /// Tests Cauchy's theorem on one line, with finer steps as long as each gains a digit.
    fn test(&mut self, line: f64) -> Outcome<Region> {
        let mut samples = Vec::new();
        let mut previous = f64::INFINITY;
        for halvings in 0..=HALVINGS {
            let new = &NODES[samples.len()..COARSE << halvings];
            self.spent += new.len() as u64;
            samples.extend(sample(self.transform, new.len(), |k| {
                self.point(line, line * new[k].0.im)
            })?);
            let remainder = worst_remainder(&samples)?;
            if remainder <= 1.0 {
                return Ok(self.region(line, f64::from(1 << halvings), &samples));
            } else if remainder > previous / 10.0 {
                break;
            }
            previous = remainder;
        }
        Err(Error::Unresolved)
    }

    /// What a test that passed with steps `finer` times the first shows.
    fn region(&self, line: f64, finer: f64, samples: &[Vec<Complex>]) -> Region {
        /// With step 1/4, a singularity at the angle θ leaves exp(−8πθ): the tolerance at θ = 1.
        /// Less is claimed, for residues that are 50 times smaller.
        const CLEARANCE: f64 = 0.85;
        /// A transform that grows along the line is judged by its samples up to |s| = 3σ.
        const NEAR: usize = 8;
        Region {
            line,
            height: self.known_height.max(line * finer),
            size: largest(&samples[..NEAR]),
            clearance: CLEARANCE / finer,
            evaluations: self.spent,
        }
    }
}

pub fn not_real<V>() -> Error<V> {
    Error::Invalid(
        "f must be real, so F must be real on the real axis; invert the two parts of f as a vector"
            .into(),
    )
}

impl Region {
    /// σ·max|F|. Times exp(στ), it is taken as a bound on |f(τ)|.
    pub fn scale(&self, t: &Float) -> Magnitude {
        self.size * self.line / Magnitude::of(t)
    }
}
