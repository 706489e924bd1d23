//! The claims of the paper, each with two values that come by independent routes.

mod asymptotic;
mod census;
mod conjectures;
mod finite;
mod integrals;
mod misprints;

use crate::failure::Outcome;
use recwalk::constants::{Constant, estimates};
use recwalk::rug::{Float, Rational};
use recwalk::{Error, Estimate};
use std::fmt;

type Claims = Outcome<Vec<Claim>>;
type Group = fn() -> Claims;

pub const GROUPS: [(&str, Group); 5] = [
    ("integrals", integrals::claims),
    ("finite", finite::claims),
    ("asymptotic", asymptotic::claims),
    ("conjectures", conjectures::claims),
    ("misprints", misprints::claims),
];

pub struct Claim {
    pub equation: &'static str,
    /// What is claimed, then the two routes.
    description: String,
    pub values: [f64; 2],
    /// The largest difference that counts as agreement.
    pub tolerance: f64,
    /// For an error in the paper: its kind, and what the printed form gives.
    printed: Option<(Verdict, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Confirmed,
    /// The corrected form checks, and the printed one does not.
    Misprint,
    /// The same, for a guess.
    Refuted,
    Mismatch,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["confirmed", "misprint", "refuted", "MISMATCH"][*self as usize])
    }
}

fn claim(
    equation: &'static str,
    description: impl Into<String>,
    first: f64,
    second: f64,
    tolerance: f64,
) -> Claim {
    Claim {
        equation,
        description: description.into(),
        values: [first, second],
        tolerance,
        printed: None,
    }
}

impl Claim {
    fn against(self, verdict: Verdict, printed: f64) -> Self {
        Self { printed: Some((verdict, printed)), ..self }
    }

    pub fn verdict(&self) -> Verdict {
        let agrees = |x: f64| (x - self.values[1]).abs() <= self.tolerance;
        match self.printed {
            None if agrees(self.values[0]) => Verdict::Confirmed,
            Some((verdict, printed)) if agrees(self.values[0]) && !agrees(printed) => verdict,
            _ => Verdict::Mismatch,
        }
    }

    pub fn text(&self) -> String {
        self.description.clone()
            + &self
                .printed
                .map_or(String::new(), |(_, printed)| format!("; as printed {printed:.6}"))
    }
}

/// Agreement to rounding.
const ROUNDING: f64 = 1e-12;

fn constant(which: Constant) -> Outcome<f64> {
    Ok(estimates(&[which], 18, &|_| {})?[0].value.to_f64())
}

/// The limit of a sequence whose corrections are the powers 1/n^(k/2) for k in `halves`.
fn extrapolate(
    samples: impl IntoIterator<Item = (u32, Float)>,
    halves: impl IntoIterator<Item = u32>,
) -> Outcome<f64> {
    let samples: Vec<_> =
        samples.into_iter().map(|(n, value)| (n.into(), Estimate::rounded(value))).collect();
    let powers: Vec<Rational> = halves.into_iter().map(|k| (k, 2).into()).collect();
    Ok(recwalk_quad::richardson(&samples, &powers).map_err(Error::from)?.value.to_f64())
}

/// ∫ f from `a` to `b` by the crate `quadrature`, which shares nothing with ours.
fn second_opinion(f: impl Fn(f64) -> f64, a: f64, b: f64) -> f64 {
    quadrature::double_exponential::integrate(f, a, b, 1e-15).integral
}
