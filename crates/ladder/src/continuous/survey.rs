//! A look at p̂ in doubles, and the grid in x = ln q that it calls for.

use super::characteristic::Characteristic;
use crate::rug::Float;
use crate::{Error, Result};
use recwalk_series::num_complex::Complex64;
use std::f64::consts::TAU;

/// The step in x. It resolves frequencies up to π/0.05 = 63, above the 55 that are looked at.
const STEP: f64 = 0.05;

/// The most samples on a side, to q = e^±150. The heaviest tail, of index 0.1, needs e^−100.
const MOST_SAMPLES: i32 = 3000;

/// The frequencies tried are the multiples of 1/2 up to this one.
const HIGHEST_FREQUENCY: i32 = 50;

/// A spectrum counts as resolved where it has fallen to this share, which is about e⁻¹⁶.
const RESOLVED: f64 = 1e-7;
const RESOLVED_FOLDS: f64 = 16.0;

/// The samples go on until their terms have fallen by e to these powers, well past `RESOLVED`. On
/// the left they fall only like q, so that the twenty samples of the next unit add a factor e³.
const RIGHT_FALL: f64 = 20.0;
const LEFT_FALL: f64 = 24.0;

/// The poles of 1/sinh at ±iπ allow no less than 1/π = 0.318; this keeps an eighth in hand.
const LEAST_FREQUENCY: f64 = 0.36;

#[derive(Clone, Copy)]
struct Sample {
    x: f64,
    /// ln |p̂|.
    log: f64,
}

impl Sample {
    fn new(law: &Characteristic, k: i32) -> Result<Self> {
        if k.abs() > MOST_SAMPLES {
            return Err(unresolved());
        }
        let x = STEP * f64::from(k);
        // 80 bits keep eight digits of 1 − p̂ where that is 2⁻⁵³.
        Ok(Self { x, log: law.at(Float::with_val(80, x))?.abs().ln().to_f64() })
    }

    /// ln(q |p̂|^`power`), the term of ∫ |p̂|^`power` dq.
    fn term(self, power: f64) -> f64 {
        self.x + power * self.log
    }
}

fn unresolved() -> Error {
    let reason = "the characteristic function oscillates or decays too slowly for a grid in ln q";
    Error::Invalid(format!("{reason}; use `simulate`"))
}

/// Outwards from q = 1, until q|p̂| on the right and q p̂ⁿ on the left are negligible.
fn sample(law: &Characteristic, steps: f64) -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    let mut peak = f64::NEG_INFINITY;
    for k in 0.. {
        let sample = Sample::new(law, k)?;
        samples.push(sample);
        peak = peak.max(sample.term(1.0));
        if sample.term(1.0) < peak - RIGHT_FALL && sample.log < -1.0 {
            break;
        }
    }
    let mut peak = samples.iter().map(|s| s.term(steps)).fold(f64::NEG_INFINITY, f64::max);
    for k in 1.. {
        let sample = Sample::new(law, -k)?;
        samples.push(sample);
        peak = peak.max(sample.term(steps));
        if sample.x < peak - LEFT_FALL {
            break;
        }
    }
    samples.sort_by(|a, b| a.x.total_cmp(&b.x));
    Ok(samples)
}

/// |∫ q |p̂|^`power` exp(iωx) dx|.
fn spectrum(samples: &[Sample], power: f64, omega: f64) -> f64 {
    let terms = samples.iter().map(|s| Complex64::new(s.term(power), omega * s.x).exp());
    terms.sum::<Complex64>().norm() * STEP
}

/// The least frequency at which the spectra of p̂² and p̂ⁿ have died out.
fn bandwidth(samples: &[Sample], steps: f64) -> Option<f64> {
    let is_resolved = |omega: f64| {
        [2.0, steps].iter().all(|&power| {
            spectrum(samples, power, omega) < RESOLVED * spectrum(samples, power, 0.0)
        })
    };
    // A second frequency nearby tells the end of a spectrum from one of its zeros.
    (1..=2 * HIGHEST_FREQUENCY)
        .map(|k| f64::from(k) / 2.0)
        .find(|&omega| is_resolved(omega) && is_resolved(1.1 * omega))
}

/// Equal steps in ln q. Beyond the ends the integrands are plain powers of q.
pub struct Grid {
    pub step: f64,
    pub left: f64,
    pub right: f64,
}

pub struct Survey {
    samples: Vec<Sample>,
    steps: f64,
    /// ln ∫ p̂ⁿ dq, for the most steps.
    pub narrow: f64,
    /// ln ∫ |p̂| dq.
    wide: f64,
    /// The frequency in ln q that gains a factor e.
    frequency: f64,
}

impl Survey {
    pub fn new(law: &Characteristic, steps: usize) -> Result<Self> {
        let steps = steps as f64;
        let samples = sample(law, steps)?;
        let bandwidth = bandwidth(&samples, steps).ok_or_else(unresolved)?;
        Ok(Self {
            narrow: spectrum(&samples, steps, 0.0).ln(),
            wide: spectrum(&samples, 1.0, 0.0).ln(),
            frequency: (bandwidth / RESOLVED_FOLDS).max(LEAST_FREQUENCY),
            steps,
            samples,
        })
    }

    /// The grid for an error of exp(−`goal`).
    pub fn grid(&self, goal: f64) -> Grid {
        /// The share of the power that is relied on, since it is read off two samples.
        const TRUSTED: f64 = 0.9;
        let last = self.samples.last().map_or(self.wide, |sample| sample.x);
        Grid {
            step: TAU / (self.frequency * goal),
            left: self.narrow - goal / (1.0 + TRUSTED * self.power_at_zero()),
            right: (self.wide + goal / 2.0).max(last.min(self.wide + goal)),
        }
    }

    /// On the left an integrand differs from its limit by n(1 − p̂), a power of q. This is the power.
    fn power_at_zero(&self) -> f64 {
        /// Where n(1 − p̂) is this small, its next term is a twentieth of it.
        const SMALL: f64 = 0.1;
        /// Below the 2 of a finite variance, which Student's laws reach only with a logarithm or late.
        const HIGHEST: f64 = 1.6;
        let place_of = |level: f64| {
            let first = self.samples.iter().find(|sample| -self.steps * sample.log > level);
            first.map_or(self.narrow, |sample| sample.x)
        };
        let two_folds = place_of(SMALL) - place_of(SMALL * (-2f64).exp());
        (2.0 / two_folds).clamp(0.0, HIGHEST)
    }
}
