//! Figures 5, 6, 9 and 10: Q(n) and the mean longest age.

use super::sources::{Figure, Sampling, means};
use crate::constants::{self, Constant};
use crate::request::Result;
use crate::{Jumps, finite};
use recwalk_report::plot::{Panel, Style};

const LAST: u32 = 200;

/// Q(n), or ⟨ℓ_max⟩/n.
#[derive(Clone, Copy, PartialEq)]
enum Statistic {
    LastLongest = 1,
    Longest = 2,
}

impl Statistic {
    fn limit(self) -> Result<f64> {
        let constant =
            if self == Self::LastLongest { Constant::QBridge } else { Constant::LambdaBridge };
        Ok(constants::estimates(&[constant], 16, &|_| {})?[0].value.to_f64())
    }

    fn exact(self, jumps: &Jumps, x: fn(f64) -> f64) -> Result<Vec<(f64, f64)>> {
        let summaries = means(jumps, (6..=LAST).step_by(2))?;
        let y = |s: &finite::Summary| {
            if self == Self::LastLongest {
                s.prob_last_longest.to_f64()
            } else {
                s.mean_longest_age.to_f64() / f64::from(s.steps)
            }
        };
        Ok(summaries.iter().map(|s| (x(s.steps.into()), y(s))).collect())
    }

    /// The exact curve of the first of `jumps` and simulated points of each, against `x(n)`.
    fn panel(
        self,
        sampling: Sampling,
        jumps: &[Jumps],
        axis: &str,
        x: fn(f64) -> f64,
    ) -> Result<Panel> {
        let (name, scale): (_, fn(f64) -> f64) = if self == Self::LastLongest {
            ("Q(n)", |_| 1.0)
        } else {
            ("⟨longest age⟩/n", |n| n)
        };
        let title = if jumps.len() == 1 { "lattice bridge" } else { "continuous bridges" };
        let mut panel = Panel::new(title, axis, name).curve(
            Style::Line,
            &format!("{}, exact", jumps[0]),
            self.exact(&jumps[0], x)?,
        );
        for (offset, jumps) in (0..).step_by(10).zip(jumps) {
            let steps = [6, 10, 14]
                .into_iter()
                .map(|n| n + offset / 5)
                .chain((20 + offset..=LAST).step_by(20));
            panel = panel.measured(
                &format!("{jumps}, simulated"),
                sampling.points(jumps, steps, self as usize, x, scale)?,
            );
        }
        Ok(panel)
    }

    fn against_steps(self, sampling: Sampling, jumps: &[Jumps]) -> Result<Panel> {
        let (limit, label) =
            (self.limit()?, if self == Self::LastLongest { "limit (4.9)" } else { "limit (4.30)" });
        Ok(self.panel(sampling, jumps, "steps n", |n| n)?.curve(
            Style::Guide,
            label,
            [(0.0, limit), (LAST.into(), limit)],
        ))
    }
}

pub fn lattice_last_longest(sampling: Sampling) -> Figure {
    let (q, x): (_, fn(f64) -> f64) = (Statistic::LastLongest, |n| n.sqrt().recip());
    let (limit, panel) = (q.limit()?, q.panel(sampling, &[Jumps::Lattice], "1/√n", x)?);
    // The constant of the line is taken from the last exact value.
    let slope = panel.curves[0].points.last().map_or(0.0, |&(x, y, _)| (y - limit) / x);
    let line = [0.0, 0.42].map(|x| (x, limit + slope * x));
    Ok(vec![
        q.against_steps(sampling, &[Jumps::Lattice])?,
        panel.curve(Style::Guide, &format!("Q(∞) + {slope:.2}/√n"), line),
    ])
}

pub fn lattice_longest(sampling: Sampling) -> Figure {
    Ok(vec![Statistic::Longest.against_steps(sampling, &[Jumps::Lattice])?])
}

pub fn continuous_last_longest(sampling: Sampling) -> Figure {
    Ok(vec![
        Statistic::LastLongest.against_steps(sampling, &[Jumps::Exponential, Jumps::Gaussian])?,
    ])
}

pub fn continuous_longest(sampling: Sampling) -> Figure {
    Ok(vec![Statistic::Longest.against_steps(sampling, &[Jumps::Exponential, Jumps::Gaussian])?])
}
