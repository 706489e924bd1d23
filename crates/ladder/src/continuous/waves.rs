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
use super::rows::Arithmetic;
use super::survey::{Grid, Survey};
use crate::hilbert::Hilbert;
use crate::parallel::{in_parallel, try_in_parallel};
use crate::rug::{Complex, Float, ops::Pow};
use crate::{Progress, Result, converge};
use recwalk_precision::Meter;
use recwalk_precision::Value;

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

    let zero = Float::new(2);
    let node = |node: usize| {
        let p = law.at(rule.log_q(node as f64))?;
        // Re kₙ is p̂ⁿ/2.
        let above = |n: usize, all: &Complex| {
            (all.real().clone() >> 1u32, imaginary[n - 1][node].clone()).into()
        };
        Ok((Wave::<R>::new(p.into(), &zero, job.most(), above), rule.weight(node)))
    };
    over_nodes(rule.nodes, job, progress, node)
}

/// The values of `job`, from the wave and the modulus of the weight at each node of a rule.
pub fn over_nodes<R: Arithmetic>(
    nodes: usize,
    job: Job,
    progress: Progress,
    node: impl Fn(usize) -> Result<(Wave<R>, Float)> + Sync,
) -> Result<Vec<Float>> {
    let meter = Meter::new(nodes as u64, progress);
    let term = |k: usize| {
        let (wave, weight) = node(k)?;
        meter.advance(1);
        Ok(job.integrands(&wave).scaled(&weight))
    };
    let terms = try_in_parallel(0..nodes, term)?;
    let mut sums = terms[0].clone();
    terms[1..].iter().for_each(|term| sums.accumulate(term));

    let mut values = Vec::new();
    for (mut sums, &n) in sums.into_iter().zip(job.steps) {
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
        let between = |j| law.at(self.log_q(j as f64 - hilbert.reach as f64 + 0.5));
        let between_nodes = try_in_parallel(0..self.nodes + 2 * hilbert.reach - 1, between)?;
        // A tiny power would only widen the fixed-point product.
        let power = |p: &Float, n: u32| {
            let power = p.clone().pow(n);
            let matters = power.get_exp().is_some_and(|exponent| exponent >= -(bits as i32));
            if matters { power } else { Float::new(bits) }
        };
        let transform =
            |n| hilbert.apply(&between_nodes.iter().map(|p| power(p, n)).collect::<Vec<_>>(), 1);
        Ok(in_parallel(1..=most as u32, transform))
    }
}
