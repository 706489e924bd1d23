//! Free walks with a drift, unequal integer jumps or a ranked age.

use super::{means::Means, obey, settle};
use crate::route::Case;
use crate::{Law, Number, Progress, Result};
use recwalk_ladder::free::{FreeWalk, Steps};

pub struct Free<'a> {
    pub case: &'a Case,
    pub steps: Steps,
    pub progress: Progress<'a>,
}

impl Free<'_> {
    /// With many values, one is likely to lie near a rounding boundary, and so there are two digits more.
    fn walk(&self, working: u32) -> FreeWalk<'_> {
        FreeWalk {
            steps: &self.steps,
            wanted: self.case.wanted(),
            digits: working + 2,
            progress: self.progress,
        }
    }

    /// The `lengths` rise. Those of more than `most` steps have only the mean number of records.
    pub fn means(&self, lengths: &[u32], most: u32) -> Result<Vec<Means<Number>>> {
        let short = &lengths[..lengths.partition_point(|&n| n <= most)];
        let records = settle::numbers(
            self.case.digits,
            |working| self.walk(working).mean_records(lengths),
            |_| None,
        )?;
        let ages = settle::numbers(
            self.case.digits,
            |working| self.walk(working).mean_ages(short),
            |_| None,
        )?;
        let mut ages = ages.into_iter();
        let mut next = || ages.next().unwrap_or(Number::Missing);
        Ok(records
            .into_iter()
            .map(|records| Means { records, last_longest: next(), longest_age: next() })
            .collect())
    }

    /// The probabilities of the values from 0 on. If some are `wanted`, the others are left out as 0.
    pub fn law(&self, law: Law, n: u32, wanted: &[u32]) -> Result<Vec<Number>> {
        let is_left_out = |k: usize| !wanted.is_empty() && !wanted.contains(&(k as u32));
        let compute = |working| {
            let probabilities = self.walk(working).law(n, wanted)?;
            if wanted.is_empty() {
                obey::law(law, n, &probabilities, |_| None)?;
            }
            Ok(probabilities)
        };
        settle::numbers(self.case.digits, compute, |k| is_left_out(k).then(Default::default))
    }
}
