//! An end of a range, or the point of an expansion.

use crate::ComplexBall;
use crate::balls::{Compiled, has_bits};
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::program::{Constant, Formula, Operator, Step};
use crate::syntax::Names;
use std::cmp::Ordering;

/// A formula with no variable, or an infinity. It parses from `pi/2`, `inf` or `-inf`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// −∞.
    MinusInfinity,
    /// A point.
    At(Formula),
    /// +∞.
    Infinity,
}

impl Place {
    /// As [`Formula::with_parts`].
    ///
    /// # Errors
    /// Those of a formula, and [`Error::Invalid`] if it has a variable.
    pub fn with_parts(text: &str, parts: &[(&str, &str)]) -> Result<Self> {
        Names { parts, variable: None }.place(text)
    }

    pub(crate) fn as_formula(&self) -> Option<&Formula> {
        if let Self::At(point) = self { Some(point) } else { None }
    }

    pub(crate) fn quoted(&self) -> String {
        self.as_formula().map_or_else(|| self.to_string(), |point| format!("{point:#}"))
    }

    /// Fails unless it is real.
    pub(crate) fn require_real(&self) -> Result<()> {
        let Some(point) = self.as_formula() else { return Ok(()) };
        point.require_constant()?;
        let value = Compiled::new(point)?.value(64);
        if !value.imag().is_zero() {
            Err(Error::Invalid(format!("{} must be a real number", self.quoted())))
        } else if !has_bits(&value, 32) {
            Err(Error::Unresolved(format!(
                "no digit of {} can be settled: it cannot be told from 0, or too much cancels",
                self.quoted()
            )))
        } else {
            Ok(())
        }
    }

    /// `self` − `other`, to a few bits unless it cancels too much. It is indeterminate if either is infinite.
    pub(crate) fn distance(&self, other: &Self) -> Result<ComplexBall> {
        let Some((a, b)) = self.as_formula().zip(other.as_formula()) else {
            return Ok(ComplexBall::indeterminate(64));
        };
        let gap = a.within(|builder, a| {
            let b = builder.include(b);
            builder.binary(Operator::Subtract, a, b)
        });
        Ok(Compiled::new(&gap)?.value(64))
    }

    /// The order of two real places.
    pub(crate) fn compare(&self, other: &Self) -> Result<Ordering> {
        let rank = |place: &Self| {
            i32::from(*place == Self::Infinity) - i32::from(*place == Self::MinusInfinity)
        };
        if self == other || rank(self) != rank(other) {
            return Ok(rank(self).cmp(&rank(other)));
        }
        Number::inexact(self.distance(other)?).real_sign().ok_or_else(|| {
            Error::Unresolved(format!(
                "{} and {} cannot be told apart",
                self.quoted(),
                other.quoted()
            ))
        })
    }
}

impl std::str::FromStr for Place {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::with_parts(text, &[])
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::MinusInfinity => f.write_str("-inf"),
            Self::At(point) => point.fmt(f),
            Self::Infinity => f.write_str("inf"),
        }
    }
}

impl Formula {
    pub(crate) fn require_constant(&self) -> Result<()> {
        self.variable().map_or(Ok(()), |name| {
            Err(Error::Invalid(format!("{self:#} must be a number, but {name} has no value")))
        })
    }

    /// Fails if there is no variable, and `e` or `i` may have been meant as one.
    pub(crate) fn require_clear_variable(&self) -> Result<()> {
        let is_letter = |step: &Step| matches!(step, Step::Constant(Constant::E | Constant::I));
        if self.variable().is_none() && self.steps.iter().any(is_letter) {
            return Err(Error::NoVariable);
        }
        Ok(())
    }

    /// f(−x).
    pub(crate) fn mirrored(&self) -> Self {
        let mut builder = Builder::default();
        let mut places = Vec::new();
        for step in &self.steps {
            let id = builder.push(step.renumbered(|a| places[a]));
            places.push(if matches!(step, Step::Variable(_)) {
                builder.push(Step::Negated(id))
            } else {
                id
            });
        }
        builder.finish(places[self.root()], self.variable())
    }
}
