//! An end of a range, or the point of an expansion.

use crate::ComplexBall;
use crate::balls::Compiled;
use crate::error::{Error, Result, several_variables};
use crate::exact::Number;
use crate::goal::has_bits;
use crate::program::{Constant, Formula, Step};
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
    pub(crate) fn infinite(sign: i32) -> Self {
        if sign < 0 { Self::MinusInfinity } else { Self::Infinity }
    }

    /// The sign of an infinity, and otherwise 0.
    pub(crate) fn rank(&self) -> i32 {
        i32::from(*self == Self::Infinity) - i32::from(*self == Self::MinusInfinity)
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
        Ok(Compiled::new(&(a - b))?.value(64))
    }

    /// The order of two real places.
    pub(crate) fn compare(&self, other: &Self) -> Result<Ordering> {
        if self == other || self.rank() != other.rank() {
            return Ok(self.rank().cmp(&other.rank()));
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

impl<T: Into<Formula>> From<T> for Place {
    fn from(point: T) -> Self {
        Self::At(point.into())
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
        self.first_variable().map_or(Ok(()), |name| {
            Err(Error::Invalid(format!("{self:#} must be a number, but {name} has no value")))
        })
    }

    pub(crate) fn require_one_variable(&self) -> Result<()> {
        match &self.variables[..] {
            [first, second, ..] => Err(Error::Invalid(several_variables(first, second))),
            _ => Ok(()),
        }
    }

    /// Fails unless it has one variable, or else none and no `e` or `i` that may have been meant as one.
    pub(crate) fn require_clear_variable(&self) -> Result<()> {
        let is_letter = |step: &Step| matches!(step, Step::Constant(Constant::E | Constant::I));
        if self.variables.is_empty() && self.steps.iter().any(is_letter) {
            return Err(Error::NoVariable);
        }
        self.require_one_variable()
    }

    /// f(−x).
    pub(crate) fn mirrored(&self) -> Self {
        self.first_variable().map_or_else(|| self.clone(), |x| self.with(x, -Self::variable(x)))
    }
}
