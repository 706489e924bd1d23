//! The integral over the wave number q of renewal sums with complex weights.
//!
//! By the Spitzer-Baxter identity, with kₙ(q) = E[exp(iqSₙ); Sₙ > 0],
//!
//! ```text
//! 1 − Σ f_ℓ z^ℓ = exp(−Σ kₙ zⁿ/n),      Σ gₐ zᵃ = exp(Σ conj(kₙ) zⁿ/n),
//! Pr(ℓ₁, …, ℓₘ₋₁, a) = ∫ Re[f_ℓ₁ ⋯ f_ℓₘ₋₁ gₐ] dq / ∫ p̂ⁿ dq.
//! ```

use super::characteristic::Characteristic;
use super::job::{Job, Wave};
use super::rows::{Arithmetic, Pair};
use super::survey::{Grid, Survey};
use crate::hilbert::Hilbert;
use crate::renewal::{Renewal, Row};
use crate::rug::{Complex, Float, ops::Pow};
use crate::{Progress, Result, converge};
use rayon::prelude::*;
use recwalk_precision::Meter;
use recwalk_precision::Value;
use recwalk_precision::stop::checked;

/// The values of `job`, with an error near exp(−`goal`).
pub fn integrate<R: Arithmetic>(
    law: &Characteristic,
    survey: &Survey,
    job: Job,
    goal: f64,
    progress: Progress,
) -> Result<Vec<Float>> {
    let rule = Rule::new(survey, job, goal);
    let imaginary = rule.imaginary_parts(law, job.most())?;

    let meter = Meter::new(rule.nodes as u64, progress);
    let term = |node: usize| {
        let p = law.at(rule.log_q(node as f64))?;
        let integrands = job.integrands(&wave::<R>(p, &imaginary, node));
        meter.advance(1);
        Ok(integrands.scaled(&rule.weight(node)))
    };
    let terms = (0..rule.nodes).into_par_iter().with_max_len(1).panic_fuse().map(term);
    let terms = terms.collect::<Result<Vec<_>>>()?;
    let mut sums = terms[0].clone();
    terms[1..].iter().for_each(|term| sums.accumulate(term));

    let mut values = Vec::new();
    for (mut sums, &n) in sums.into_iter().zip(job.steps()) {
        let all_paths = sums.pop().expect("the integrands end with the sum over all paths");
        sums.iter_mut().for_each(|sum| *sum /= &all_paths);
        job.mend_jump(&mut sums, n);
        values.append(&mut sums);
    }
    Ok(values)
}

/// The trapezoid rule in ln q.
struct Rule {
    left: f64,
    step: Float,
    nodes: usize,
    /// Terms below exp(−`depth`) are negligible.
    depth: f64,
}

impl Rule {
    fn new(survey: &Survey, job: Job, goal: f64) -> Self {
        let Grid { step, left, right } = survey.grid(goal);
        let step = step.min(job.longest_step(goal));
        // Far to the right the weight q is large, and the sums are as small.
        let depth = goal + (right - survey.narrow);
        let nodes = ((right - left) / step) as usize + 2;
        Self { left, step: Float::with_val(converge::bits(depth), step), nodes, depth }
    }

    fn log_q(&self, node: f64) -> Float {
        self.step.clone() * node + self.left
    }

    /// dq, over the step. Past either end the terms fall geometrically, like q and like 1/q.
    fn weight(&self, node: usize) -> Float {
        let q = self.log_q(node as f64).exp();
        if node == 0 || node == self.nodes - 1 { q / -(-self.step.clone()).exp_m1() } else { q }
    }

    /// Im kₙ at every node, for n from 1 to `most`: the Hilbert transform of p̂ⁿ.
    fn imaginary_parts(&self, law: &Characteristic, most: usize) -> Result<Vec<Vec<Float>>> {
        /// The kernel 1/sinh u is cut off a factor e³ = 20 lower, for the sum of its tail.
        const TAIL: f64 = 3.0;
        let bits = self.step.prec();
        let hilbert = Hilbert::new(&self.step, self.depth + TAIL);
        let between_nodes = (0..self.nodes + 2 * hilbert.reach - 1)
            .into_par_iter()
            .map(|j| law.at(self.log_q(j as f64 - hilbert.reach as f64 + 0.5)))
            .collect::<Result<Vec<_>>>()?;
        // A tiny power would only widen the fixed-point product.
        let power = |p: &Float, n: u32| {
            let power = p.clone().pow(n);
            let matters = power.get_exp().is_some_and(|exponent| exponent >= -(bits as i32));
            if matters { power } else { Float::new(bits) }
        };
        let transform =
            |n| hilbert.apply(&between_nodes.iter().map(|p| power(p, n)).collect::<Vec<_>>(), 1);
        Ok((1..=most as u32).into_par_iter().map(checked(transform)).collect())
    }
}

/// f and g by the Spitzer-Baxter identity, at the `node` where p̂ = `p`. Re kₙ is p̂ⁿ/2.
fn wave<R: Arithmetic>(p: Float, imaginary: &[Vec<Float>], node: usize) -> Wave<R> {
    let k =
        |n: usize| Complex::from((p.clone().pow(n as u32) >> 1u32, imaginary[n - 1][node].clone()));
    let exp_of_sum = |sign: i32| {
        let term = |n| if n == 0 { Complex::new(p.prec()) } else { k(n) / (sign * n as i32) };
        R::exp((0..imaginary.len() + 1).map(term), p.prec())
    };
    let record_at = exp_of_sum(1);
    let last_piece = Pair(record_at.0.clone(), record_at.1.clone().negated());
    let first_passage = record_at.window(0..1).sum(&exp_of_sum(-1).negated(), 0);
    Wave { renewal: Renewal { first_passage, last_piece, record_at }, p }
}
