//! An end of a range, or the point of an expansion.

use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::program::{Constant, Formula, Step};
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

/// The bits at which two points are compared, until they differ.
const COMPARED_BITS: [u32; 4] = [64, 512, 4_096, 32_768];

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
        crate::balls::Compiled::new(point)?;
        let is_real = |&bits: &u32| point.number(bits).is_ok_and(|x| x.is_real());
        if COMPARED_BITS[..3].iter().any(is_real) {
            Ok(())
        } else {
            Err(Error::Invalid(format!("{} must be a real number", self.quoted())))
        }
    }

    /// The order of two real places.
    pub(crate) fn compare(&self, other: &Self) -> Result<Ordering> {
        let rank = |place: &Self| {
            i32::from(*place == Self::Infinity) - i32::from(*place == Self::MinusInfinity)
        };
        let Some((a, b)) = self.as_formula().zip(other.as_formula()).filter(|(a, b)| a != b) else {
            return Ok(rank(self).cmp(&rank(other)));
        };
        let gap =
            |bits: u32| -> Option<Number> { Some(&a.number(bits).ok()? - &b.number(bits).ok()?) };
        COMPARED_BITS.into_iter().find_map(|bits| gap(bits)?.real_sign()).ok_or_else(|| {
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
