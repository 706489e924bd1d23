//! Characteristic functions, and the grid in ln q that one needs.

use crate::error::check_range;
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Result};
use recwalk_series::num_complex::Complex64;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// p̂(q) = E cos(qη) of a symmetric jump law with a bounded density.
pub struct Characteristic(Box<dyn Fn(&Float) -> Float + Send + Sync>);

impl Characteristic {
    /// Any such function, for q > 0. It must compute at `q.prec()`, to an absolute error near
    /// 2^−`q.prec()`, and be smooth in ln q without oscillating.
    pub fn new(function: impl Fn(&Float) -> Float + Send + Sync + 'static) -> Self {
        Self(Box::new(function))
    }

    /// exp(−q^μ).
    ///
    /// # Errors
    /// Unless 0.1 ≤ μ ≤ 2.
    pub fn stable(mu: &Rational) -> Result<Self> {
        crate::levy::check_index(mu)?;
        let mu = mu.clone();
        Ok(Self::new(move |q| (-q.clone().pow(Float::with_val(q.prec() + 16, &mu))).exp()))
    }

    /// That of Student's t: the mean of exp(−q²a/2G), where G has the gamma law of shape a = ν/2.
    ///
    /// # Errors
    /// Unless 1/4 ≤ ν ≤ 10⁶.
    pub fn student(nu: &Rational) -> Result<Self> {
        check_range("the degrees of freedom", nu.clone(), (1, 4).into()..=1_000_000.into())?;
        let (shape, rules) = (nu.clone() / 2u32, Mutex::new(HashMap::new()));
        Ok(Self::new(move |q| {
            let bits = q.prec();
            let rule = rules
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(bits)
                .or_insert_with(|| Arc::new(gamma_rule(&shape, bits)))
                .clone();
            let half_square = q.clone().square() / 2u32;
            let terms =
                rule.iter().map(|(variance, weight)| (half_square.clone() * variance, weight));
            terms
                .filter(|(exponent, _)| *exponent < 2 * bits)
                .fold(Float::new(bits), |sum, (exponent, weight)| sum + (-exponent).exp() * weight)
        }))
    }

    pub(super) fn at(&self, log_q: Float) -> Result<Float> {
        let (bits, q) = (log_q.prec(), log_q.exp());
        let value = Float::with_val(bits, self.0(&q));
        if value.clone().abs() <= 1.0 + 1e-12 {
            Ok(value)
        } else {
            Err(Error::Invalid(format!("the characteristic function is {value:.6} at q = {q:.6}")))
        }
    }
}

/// Values of a/G with their probabilities, by the trapezoid rule in ln G.
fn gamma_rule(shape: &Rational, bits: u32) -> Vec<(Float, Float)> {
    let goal = f64::from(bits) * std::f64::consts::LN_2;
    let step = 1.0 / (goal / 7.0 + (shape.to_f64() * goal / 18.0).sqrt());
    let node = |k: i32| {
        let y = Float::with_val(bits + 32, step) * k;
        ((-y.clone()).exp(), (y.clone() - y.exp_m1()) * shape)
    };
    let matters = |(_, log_weight): &(Float, Float)| *log_weight > -goal - 4.0;
    let nodes =
        (0..).map(node).take_while(matters).chain((1..).map(|k| node(-k)).take_while(matters));
    let rule: Vec<_> = nodes.map(|(variance, log_weight)| (variance, log_weight.exp())).collect();
    let total = Float::with_val(bits + 32, Float::sum(rule.iter().map(|node| &node.1)));
    rule.into_iter().map(|(variance, weight)| (variance, weight / &total)).collect()
}

/// What a look at p̂ in doubles tells about the grid.
pub struct Survey {
    /// ln q and ln |p̂|.
    samples: Vec<(f64, f64)>,
    steps: f64,
    /// ln ∫ p̂ⁿ dq for the most steps, and ln ∫ |p̂| dq.
    pub scales: [f64; 2],
    /// The frequency in ln q that gains a factor e.
    frequency: f64,
}

impl Survey {
    pub fn new(law: &Characteristic, steps: usize) -> Result<Self> {
        const STEP: f64 = 0.05;
        let unresolved = || {
            Error::Invalid("the characteristic function oscillates or decays too slowly for a grid in ln q; use `simulate`".into())
        };
        let steps = steps as f64;
        let sample = |k: i32| {
            Ok((
                STEP * f64::from(k),
                law.at(Float::with_val(80, STEP * f64::from(k)))?.abs().ln().to_f64(),
            ))
        };
        // Outwards from q = 1, until q|p̂| and q p̂ⁿ are negligible beside their largest values.
        let (mut samples, mut peaks) = (Vec::new(), [f64::NEG_INFINITY; 2]);
        for direction in [1, -1] {
            for k in i32::from(direction < 0).. {
                let (x, log): (f64, f64) =
                    (if k > 3000 { Err(unresolved()) } else { sample(direction * k) })?;
                samples.push((x, log));
                peaks = [peaks[0].max(x + steps * log), peaks[1].max(x + log)];
                if if direction > 0 {
                    x + log < peaks[1] - 20.0 && log < -1.0
                } else {
                    x < peaks[0] - 24.0
                } {
                    break;
                }
            }
        }
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let spectrum = |power: f64, omega: f64| {
            samples
                .iter()
                .map(|&(x, log)| Complex64::new(x + power * log, omega * x).exp())
                .sum::<Complex64>()
                .norm()
                * STEP
        };
        let resolved = |omega: f64| {
            [2.0, steps].iter().all(|&power| spectrum(power, omega) < 1e-7 * spectrum(power, 0.0))
        };
        let omega = (1..=100)
            .map(|k| f64::from(k) / 2.0)
            .find(|&omega| resolved(omega) && resolved(1.1 * omega))
            .ok_or_else(unresolved)?;
        // The poles of 1/sinh set the least frequency.
        Ok(Self {
            scales: [steps, 1.0].map(|power| spectrum(power, 0.0).ln()),
            frequency: (omega / 16.0).max(0.36),
            steps,
            samples,
        })
    }

    /// The step, and the ends beyond which the integrands are plain powers of q, for an error of exp(−`goal`).
    pub fn grid(&self, goal: f64) -> (f64, [f64; 2]) {
        let [narrow, wide] = self.scales;
        // On the left the integrand differs from its limit by n(1 − p̂), a power of q that the samples show.
        let shortfall = |level: f64| {
            self.samples
                .iter()
                .find(|(_, log)| -self.steps * log > level)
                .map_or(narrow, |sample| sample.0)
        };
        let power = (2.0 / (shortfall(0.1) - shortfall(0.1 * (-2f64).exp()))).clamp(0.0, 1.6);
        let left = narrow - goal / (1.0 + 0.9 * power);
        let last = self.samples.last().map_or(wide, |sample| sample.0);
        (
            std::f64::consts::TAU / (self.frequency * goal),
            [left, (wide + goal / 2.0).max(last.min(wide + goal))],
        )
    }
}
