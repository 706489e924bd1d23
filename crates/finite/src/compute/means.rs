//! The three means, in whatever numbers a route computes with.

use crate::{Estimate, Guarantee, Model, Number, Summary};
use recwalk_paper::masses::{Balls, Masses};
use recwalk_precision::bits_for;

#[derive(Clone)]
pub struct Means<T> {
    pub records: T,
    pub last_longest: T,
    pub longest_age: T,
}

impl<T> Means<T> {
    pub const COUNT: usize = 3;

    /// From the next three of `values`, in the order in which `recwalk-ladder` gives them.
    pub fn take(values: &mut impl Iterator<Item = T>) -> Self {
        let mut next = || values.next().expect("the three means come together");
        Self { records: next(), last_longest: next(), longest_age: next() }
    }

    /// In that order.
    pub fn into_values(self) -> [T; 3] {
        [self.records, self.last_longest, self.longest_age]
    }

    pub fn map<U>(self, f: impl Fn(T) -> U) -> Means<U> {
        Means::take(&mut self.into_values().into_iter().map(f))
    }
}

impl Means<Number> {
    pub fn into_summary(self, steps: u32, guarantee: Guarantee) -> Summary {
        let Self { records, last_longest, longest_age } = self;
        Summary {
            steps,
            mean_records: records,
            prob_last_longest: last_longest,
            mean_longest_age: longest_age,
            guarantee,
        }
    }
}

impl Means<Estimate> {
    /// With ⟨R⟩ from its closed form, to a word more than the `digits`.
    pub fn of_solvable(
        model: Model,
        steps: u32,
        digits: u32,
        last_longest: Estimate,
        longest_age: Estimate,
    ) -> Self {
        let records = Balls(bits_for(digits) + 64).mean_records(model, steps).to_estimate();
        Self { records, last_longest, longest_age }
    }
}
