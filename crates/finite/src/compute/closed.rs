//! The laws that have a closed form: all but that of the longest age, in the solvable models.

use crate::route::Case;
use crate::{Decimal, Jumps, Law, Model, Number, Progress, Question, Walk};
use rayon::prelude::*;
use recwalk_paper::masses::{Balls, Fractions, Masses, most_records};
use recwalk_precision::{Meter, bits_for};

#[derive(Clone, Copy)]
pub struct Form {
    pub law: Law,
    pub model: Model,
    pub steps: u32,
}

impl Form {
    pub fn probability<M: Masses>(self, masses: &M, value: u32) -> M::Number {
        let Self { law, model, steps } = self;
        match law {
            Law::Records => masses.records(model, value, steps),
            _ if value > steps => masses.ratio(0, 1),
            Law::LastAge => masses.last_age(model, value, steps),
            Law::RecordRate => masses.rate(model, value, steps),
            Law::LongestAge => unreachable!("no route states a closed form of the longest age"),
        }
    }

    fn last_value(self) -> u32 {
        if self.law == Law::Records { most_records(self.model, self.steps) } else { self.steps }
    }

    /// The pairs (value, probability) at the `values`, or with none at all of them.
    pub fn at(
        self,
        values: &[u32],
        digits: Option<u32>,
        in_balls: bool,
        progress: Progress,
    ) -> Vec<(u32, Number)> {
        let all = || (self.law.first_value(self.steps, 1)..=self.last_value()).collect();
        let values: Vec<u32> = if values.is_empty() { all() } else { values.to_vec() };
        let from_balls = |value: u32, digits: u32| {
            let ball = self.probability(&Balls(bits_for(digits) + 64), value);
            Decimal::from_estimate(&ball.to_estimate(), digits).map(Number::Rounded)
        };
        let meter = Meter::new(values.len() as u64, progress);
        let pair = |&value: &u32| {
            meter.advance(1);
            let settled = digits.filter(|_| in_balls).and_then(|digits| from_balls(value, digits));
            // What balls leave unsettled is a tie or a zero, and its fraction settles it.
            (
                value,
                settled.unwrap_or_else(|| {
                    Number::of_fraction(self.probability(&Fractions, value), digits)
                }),
            )
        };
        values.par_iter().map(pair).collect()
    }
}

/// A law with a closed form, in doubles from the value 0, without the records too many to count in them.
pub fn law_in_doubles(law: Law, jumps: &Jumps, walk: Walk, steps: u32) -> Option<Vec<f64>> {
    let question = Question { walk, law: Some(law), ..Question::new(jumps.clone(), [steps]) };
    let form = Form { law, model: Case::of(&question).ok()?.closed_model()?, steps };
    // Pr(R > 16√n) is below exp(−64).
    let last =
        if law == Law::Records { form.last_value().min(16 * steps.isqrt() + 32) } else { steps };
    Some(
        (0..=last)
            .into_par_iter()
            .map(|value| form.probability(&Balls(64), value).midpoint().to_f64())
            .collect(),
    )
}
