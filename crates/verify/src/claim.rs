//! One row of `verify`, and its verdict.

use crate::Result;
use std::fmt;

pub type Claims = Result<Vec<Claim>>;

/// A statement, with its value by two routes.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    /// Its number in the paper.
    pub equation: &'static str,
    /// What is claimed, then the two routes.
    description: String,
    /// One by each route.
    pub values: [f64; 2],
    /// The largest difference that counts as agreement.
    pub tolerance: f64,
    /// For an error in the paper: its kind, and what the printed form gives.
    printed: Option<(Verdict, f64)>,
}

/// What the two values of a claim show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// They agree.
    Confirmed,
    /// The corrected form checks, and the printed one does not.
    Misprint,
    /// The same, for a guess.
    Refuted,
    /// They disagree, or a form that should be wrong is not.
    Mismatch,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["confirmed", "misprint", "refuted", "MISMATCH"][*self as usize])
    }
}

pub fn claim(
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
    pub(crate) fn against(self, verdict: Verdict, printed: f64) -> Self {
        Self { printed: Some((verdict, printed)), ..self }
    }

    /// Compares its values.
    pub fn verdict(&self) -> Verdict {
        let agrees = |x: f64| (x - self.values[1]).abs() <= self.tolerance;
        // A NaN neither agrees nor differs.
        let differs = |x: f64| x.is_finite() && !agrees(x);
        match self.printed {
            None if agrees(self.values[0]) => Verdict::Confirmed,
            Some((verdict, printed)) if agrees(self.values[0]) && differs(printed) => verdict,
            _ => Verdict::Mismatch,
        }
    }

    /// What is claimed, and the two routes.
    pub fn text(&self) -> String {
        self.description.clone()
            + &self
                .printed
                .map_or(String::new(), |(_, printed)| format!("; as printed {printed:.6}"))
    }
}

/// Agreement to rounding.
pub const ROUNDING: f64 = 1e-12;

#[test]
fn a_nan_proves_nothing() {
    let verdict = |first, printed| {
        claim("", "", first, 1.0, 0.1).against(Verdict::Misprint, printed).verdict()
    };
    assert!(verdict(1.0, 2.0) == Verdict::Misprint);
    assert!(
        verdict(1.0, f64::NAN) == Verdict::Mismatch && verdict(f64::NAN, 2.0) == Verdict::Mismatch
    );
}
