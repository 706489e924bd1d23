//! One piece of the range, by the rule that suits it.

use crate::job::Job;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::{Error, Method, Real, Value, exponential, gauss, oscillatory};

pub struct Rules<'a, V> {
    pub job: &'a Job<'a, V>,
    pub method: Method,
    pub half_period: Option<&'a Real>,
}

impl<V: Value> Rules<'_, V> {
    pub fn sum(&self, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
        let job = self.job;
        if let Some(step) = self.half_period.filter(|_| !span.is_finite()) {
            return oscillatory::with_period(span, step, goal, &|lobe, goal| self.sum(lobe, goal));
        }
        match self.method {
            Method::Trapezoid => exponential::trapezoid(job, span, goal),
            Method::GaussLegendre => match gauss::whole(job, span, goal)? {
                Some(part) => Ok(part),
                None => gauss::bisect(job, span, goal),
            },
            Method::Auto if span.is_finite() => self.sum_by_each_rule_in_turn(span, goal),
            Method::Auto | Method::DoubleExponential => exponential::integrate(job, span, goal, 0),
        }
    }

    fn sum_by_each_rule_in_turn(&self, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
        /// Samples for each bit of the goal that a double-exponential rule gets before bisection has a
        /// turn on a surveyed piece. Where it works at all there, it takes about a third of them.
        const SAMPLES_PER_BIT: u64 = 24;
        let job = self.job;
        if let Some(part) = gauss::whole(job, span, goal)? {
            return Ok(part);
        }
        let share =
            if goal.least_nodes > 0 { SAMPLES_PER_BIT * u64::from(goal.bits) } else { u64::MAX };
        let reserve = job.remaining() - share.min(job.remaining() / 2);
        let first = exponential::integrate(job, span, goal, reserve)?;
        if goal.is_met(&first) {
            return Ok(first);
        }
        match gauss::bisect(job, span, goal) {
            Ok(second) if second.error < first.error => Ok(second),
            Ok(_) | Err(Error::Budget { .. } | Error::NotFinite { .. }) => Ok(first),
            Err(error) => Err(error),
        }
    }
}
