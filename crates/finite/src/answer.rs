//! The rows that answer a question.

use crate::rug::Rational;
use crate::{Decimal, Guarantee};
use std::fmt;

/// A fraction, or a correctly rounded decimal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// Prints as `p/q`.
    Exact(Rational),
    /// Prints with all its digits.
    Rounded(Decimal),
    /// A positive probability of which only this upper bound is known. Prints as `<1e-14`.
    Below(Decimal),
    /// A mean of the ages, in a walk so long that only the mean number of records is computed. Prints as nothing.
    Missing,
}

impl Number {
    /// `x`, rounded if there are `digits`.
    pub(crate) fn of_fraction(x: Rational, digits: Option<u32>) -> Self {
        match digits {
            Some(digits) => Self::Rounded(Decimal::from_rational(&x, digits)),
            None => Self::Exact(x),
        }
    }

    /// A lower and an upper bound, which are as reliable as its digits.
    pub fn bounds(&self) -> [Self; 2] {
        match self {
            Self::Rounded(x) => x.neighbours().map(Self::Rounded),
            Self::Below(bound) => [Self::Exact(Rational::new()), Self::Rounded(bound.clone())],
            Self::Exact(_) | Self::Missing => [self.clone(), self.clone()],
        }
    }

    /// The nearest double, or next to it; of the bound, if only that is known.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(x) => x.to_f64(),
            Self::Rounded(x) | Self::Below(x) => x.to_f64(),
            Self::Missing => f64::NAN,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(x) => x.fmt(f),
            Self::Rounded(x) => x.fmt(f),
            Self::Below(x) => write!(f, "<{x}"),
            Self::Missing => Ok(()),
        }
    }
}

/// The three main statistics. Two summaries are equal if their numbers are, by whatever routes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// n.
    pub steps: u32,
    /// ⟨R(n)⟩.
    pub mean_records: Number,
    /// Q(n).
    pub prob_last_longest: Number,
    /// ⟨ℓ_max(n)⟩.
    pub mean_longest_age: Number,
    /// How far the three can be relied on.
    pub guarantee: Guarantee,
}

impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps
            && self.mean_records == other.mean_records
            && self.prob_last_longest == other.prob_last_longest
            && self.mean_longest_age == other.mean_longest_age
    }
}

/// One value of a law.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probability {
    /// n.
    pub steps: u32,
    /// The value.
    pub value: u32,
    /// Its probability.
    pub probability: Number,
    /// How far that can be relied on.
    pub guarantee: Guarantee,
}

/// The rows for each length, in the order of the question.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// Without a law.
    Means(Vec<Summary>),
    /// With one.
    Law(Vec<Probability>),
}

impl Answer {
    /// The means; none if a law was asked for.
    pub fn into_means(self) -> Vec<Summary> {
        if let Self::Means(rows) = self { rows } else { Vec::new() }
    }

    /// The rows of the law; none if the means were asked for.
    pub fn into_law(self) -> Vec<Probability> {
        if let Self::Law(rows) = self { rows } else { Vec::new() }
    }

    /// The weakest guarantee of its rows.
    pub fn guarantee(&self) -> Guarantee {
        let weakest = match self {
            Self::Means(rows) => rows.iter().map(|row| row.guarantee).max(),
            Self::Law(rows) => rows.iter().map(|row| row.guarantee).max(),
        };
        weakest.unwrap_or(Guarantee::Exact)
    }
}
