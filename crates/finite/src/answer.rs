//! The rows that answer a question.

use crate::{Guarantee, Number};

/// The three main statistics. Two summaries are equal if their numbers are, by whatever routes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// n.
    pub steps: u32,
    /// ⟨R(n)⟩.
    pub mean_records: Number,
    /// Q(n). It and the longest age are missing beyond [`most_age_steps`](crate::Question::most_age_steps).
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
