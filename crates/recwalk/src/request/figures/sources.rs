//! Where the points of a figure come from: a simulation, or a function.

use crate::Jumps;
use crate::finite::{Law, Probability, Question, Summary};
use crate::request::{Request, Result};
use crate::walks::{Simulation, Tally};
use recwalk_report::plot::Panel;

pub type Figure = Result<Vec<Panel>>;

#[derive(Clone, Copy)]
pub struct Sampling {
    pub samples: u64,
    pub seed: u64,
}

impl Sampling {
    /// Each n has its own seed, so that the points of a curve scatter independently.
    pub fn tally(self, jumps: &Jumps, steps: u32) -> Result<Tally> {
        Ok(Simulation::new(
            jumps.clone(),
            steps as usize,
            self.samples,
            self.seed ^ u64::from(steps) << 32,
        )
        .run(&|_| {})?)
    }

    /// Statistic `k` of [`Tally::statistics`] for each n, divided by `scale(n)`, against `x(n)`.
    pub fn points(
        self,
        jumps: &Jumps,
        steps: impl Iterator<Item = u32>,
        k: usize,
        x: fn(f64) -> f64,
        scale: fn(f64) -> f64,
    ) -> Result<Vec<(f64, f64, f64)>> {
        let point = |n: u32| {
            let (y, n) = (self.tally(jumps, n)?.statistics()[k], f64::from(n));
            Ok((x(n), y.estimate / scale(n), y.std_error / scale(n)))
        };
        steps.map(point).collect()
    }
}

/// The exact means of bridges.
pub fn means(jumps: &Jumps, steps: impl Iterator<Item = u32>) -> Result<Vec<Summary>> {
    Ok(Question::new(jumps.clone(), steps).run(&|_| {})?.into_means())
}

/// An exact law of one bridge.
pub fn whole_law(law: Law, jumps: Jumps, steps: u32) -> Result<Vec<Probability>> {
    let mut question = Question::new(jumps, [steps]);
    question.law = Some(law);
    Ok(question.run(&|_| {})?.into_law())
}

/// A function at 201 points from `start` to `end`.
pub fn graph(
    start: f64,
    end: f64,
    function: impl Fn(f64) -> f64,
) -> impl Iterator<Item = (f64, f64)> {
    (0..=200)
        .map(move |k| start + (end - start) * f64::from(k) / 200.0)
        .map(move |x| (x, function(x)))
}
