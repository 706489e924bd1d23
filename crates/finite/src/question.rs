//! What can be asked of a walk of n steps.

use crate::{Extras, Jumps, Walk};
use recwalk_ladder::{discrete::Statistic, free};

/// A list of probabilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// Pr(R = m), from m = 1.
    Records,
    /// Pr(ℓ_max = ℓ), from ℓ = 1; at n = 0 and for a rank above 1, from ℓ = 0.
    LongestAge,
    /// Pr(last age = a), from a = 0.
    LastAge,
    /// The probability of a record at step k, from k = 0. These sum to ⟨R⟩.
    RecordRate,
}

impl Law {
    /// Every law.
    pub const ALL: &[Self] = &[Self::Records, Self::LongestAge, Self::LastAge, Self::RecordRate];

    /// Its name as an option.
    pub fn name(self) -> &'static str {
        match self {
            Self::Records => "records",
            Self::LongestAge => "longest-age",
            Self::LastAge => "last-age",
            Self::RecordRate => "record-rate",
        }
    }

    pub(crate) fn statistic(self) -> Statistic {
        match self {
            Self::Records => Statistic::Records,
            Self::LongestAge => Statistic::LongestAge,
            Self::LastAge => Statistic::LastAge,
            Self::RecordRate => Statistic::RecordRate,
        }
    }

    /// The least value that is listed for a walk of so many `steps`.
    pub(crate) fn first_value(self, steps: u32, rank: usize) -> u32 {
        u32::from(self == Self::Records || (self == Self::LongestAge && steps > 0 && rank == 1))
    }
}

/// The three means, or a law, for walks of some lengths.
///
/// ```
/// use recwalk_finite::{Jumps, Question};
/// let plan = Question::new(Jumps::Exponential, [10]).plan()?;
/// let rows = plan.run(&|_| {})?.into_means();
/// assert_eq!(rows[0].prob_last_longest.to_string(), "8626/12155");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// The law of the jumps.
    pub jumps: Jumps,
    /// Bridge or free walk.
    pub walk: Walk,
    /// A drift, an end point, and the rank of the age.
    pub extras: Extras,
    /// The lengths n.
    pub steps: Vec<u32>,
    /// A law, in place of the means.
    pub law: Option<Law>,
    /// The values of that law; all of them if it is empty.
    pub at: Vec<u32>,
    /// Correctly rounded significant digits. Without, numbers are fractions where there are any, and
    /// otherwise have the digits, up to 13, that their errors support.
    pub digits: Option<u32>,
    /// Take only routes that prove their digits.
    pub enclose: bool,
}

impl Question {
    /// The means of a bridge, with no digits asked for.
    pub fn new(jumps: Jumps, steps: impl IntoIterator<Item = u32>) -> Self {
        let steps = steps.into_iter().collect();
        Self {
            jumps,
            walk: Walk::Bridge,
            extras: Extras::default(),
            steps,
            law: None,
            at: Vec::new(),
            digits: None,
            enclose: false,
        }
    }

    /// The most steps at which a walk with a drift, or a ranked age, has the means of its ages.
    pub fn most_age_steps(&self) -> u32 {
        free::shortened(free::most_age_steps(self.extras.rank as usize), self.digits)
    }
}
