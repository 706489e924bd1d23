//! The work of each route. Nothing here chooses one, or checks a limit.

pub mod closed;
mod counted;
mod fourier;
mod free;
mod interpolated;
mod means;
mod obey;
mod renewal;
mod settle;

use crate::family::Family;
use crate::route::{Case, Route};
use crate::rug::Rational;
use crate::{Guarantee, Law, Model, Number, Probability, Progress, Question, Result, Summary};
use means::Means;

/// The part of an answer that belongs to one length.
pub enum Rows {
    Means(Summary),
    Law(Vec<Probability>),
}

/// The rows for each of `steps`, by a `route` that covers them.
pub fn rows(
    route: Route,
    question: &Question,
    case: &Case,
    steps: &[u32],
    progress: Progress,
) -> Result<Vec<Rows>> {
    let guarantee = route.reach_of(case).map_or(Guarantee::Estimated, |reach| reach.guarantee);
    let work = Work { route, question, case, progress };
    let Some(law) = case.law else {
        let row = |(&steps, means): (&u32, Means<Number>)| {
            let row = means.into_summary(steps, guarantee);
            obey::means(case, &row).map(|()| Rows::Means(row))
        };
        return steps.iter().zip(work.means(steps)?).map(row).collect();
    };
    let of_length = |&steps: &u32| {
        let row = |(value, probability)| Probability { steps, value, probability, guarantee };
        Ok(Rows::Law(work.law(law, steps)?.into_iter().map(row).collect()))
    };
    steps.iter().map(of_length).collect()
}

struct Work<'a> {
    route: Route,
    question: &'a Question,
    case: &'a Case,
    progress: Progress<'a>,
}

impl Work<'_> {
    /// The model of a route for solvable walks. The shortest continuous bridges are all exponential ones.
    fn model(&self) -> Model {
        match self.case.family {
            Family::Solvable(model) => model,
            _ => Model::ExponentialBridge,
        }
    }

    fn means(&self, steps: &[u32]) -> Result<Vec<Means<Number>>> {
        let Self { route, progress, case: &Case { digits, .. }, .. } = *self;
        let rounded = |means: Means<Rational>| means.map(|x| Number::of_fraction(x, digits));
        let each = |of_length: &dyn Fn(u32) -> Result<Means<Number>>| {
            steps.iter().map(|&n| of_length(n)).collect()
        };
        match (route, &self.case.family, digits) {
            (Route::Renewal, ..) => Ok(renewal::means(self.model(), steps, progress)?
                .into_iter()
                .map(rounded)
                .collect()),
            (Route::RenewalInFixedPoint, _, Some(digits)) => {
                renewal::bounded_means(self.model(), steps, digits, progress)
            }
            (Route::Interpolation, _, Some(digits)) => {
                interpolated::means(self.model(), steps, digits, progress)
            }
            (Route::Count | Route::Volumes, ..) => {
                each(&|n| counted::means(self.case, n, progress).map(rounded))
            }
            (Route::ExtrapolatedVolumes, ..) => each(&|n| {
                Ok(Means::take(&mut counted::extrapolated(self.case, n, progress)?.into_iter()))
            }),
            (Route::SparreAndersen, ..) => self.free().means(steps, self.question.most_age_steps()),
            (Route::LongFourier, Family::SmoothBridge(smooth), _) => {
                each(&|n| fourier::long_means(smooth, n, digits, progress))
            }
            (Route::Fourier | Route::PreciseFourier, ..) => self.fourier().means(steps),
            _ => unreachable!("{route:?} does not state that it covers these means"),
        }
    }

    /// The pairs (value, probability).
    fn law(&self, law: Law, steps: u32) -> Result<Vec<(u32, Number)>> {
        let Self { route, progress, case: &Case { digits, .. }, .. } = *self;
        let at = &self.question.at;
        let rounded =
            |all: Vec<Rational>| all.into_iter().map(|x| Number::of_fraction(x, digits)).collect();
        let from_zero = match (route, &self.case.family, digits) {
            (Route::ClosedForm | Route::ClosedFormInBalls, ..) => {
                let form = closed::Form { law, model: self.model(), steps };
                return Ok(form.at(at, digits, route == Route::ClosedFormInBalls, progress));
            }
            (Route::Renewal, ..) => {
                rounded(renewal::longest_age_law(self.model(), steps, progress)?)
            }
            (Route::RenewalInFixedPoint, _, Some(digits)) => {
                renewal::bounded_longest_age_law(self.model(), steps, digits, progress)?
            }
            (Route::Count | Route::Volumes, ..) => {
                rounded(counted::law(self.case, steps, progress)?)
            }
            (Route::ExtrapolatedVolumes, ..) => counted::extrapolated(self.case, steps, progress)?,
            (Route::SparreAndersen, ..) => self.free().law(law, steps, at)?,
            (Route::Fourier | Route::PreciseFourier, ..) => self.fourier().law(law, steps)?,
            _ => unreachable!("{route:?} does not state that it covers this law"),
        };
        let first = law.first_value(steps, self.case.rank);
        if at.is_empty() {
            return Ok((0..).zip(from_zero).skip(first as usize).collect());
        }
        let listed = |value: u32| from_zero.get(value as usize).filter(|_| value >= first).cloned();
        Ok(at
            .iter()
            .map(|&value| (value, listed(value).unwrap_or(Number::Exact(Rational::new()))))
            .collect())
    }

    fn fourier(&self) -> fourier::Fourier<'_> {
        let smooth =
            self.case.family.smooth().expect("the route has stated that it covers these jumps");
        let is_precise = self.route == Route::PreciseFourier;
        fourier::Fourier { case: self.case, smooth, is_precise, progress: self.progress }
    }

    fn free(&self) -> free::Free<'_> {
        let steps =
            self.case.family.free_steps().expect("the route has stated that it covers this walk");
        free::Free { case: self.case, steps, progress: self.progress }
    }
}
