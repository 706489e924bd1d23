//! Our limits for the K-th longest age, against finite walks.

use super::claim::{Claims, claim};
use super::routes::extrapolate;
use crate::Result;
use recwalk_finite::{Jumps, Law, Question, Summary, Walk};
use recwalk_paper::constants::{Constant, enclosures_for_rank};
use recwalk_paper::density;
use recwalk_paper::rug::Float;

const WHERE: &str = "ranks";

/// Multiples of 12, so that the terms of short period in n are alike.
const LENGTHS: [u32; 9] = [24, 36, 48, 60, 72, 84, 96, 108, 120];

/// The means have terms of longer periods, and Q of a bridge one in ln n/n, which a repeated power stands for.
const LONG_LENGTHS: [u32; 5] = [120, 180, 240, 300, 360];
const LONG_HALVES: [u32; 4] = [2, 2, 3, 4];

fn question(walk: Walk, rank: u32, steps: &[u32]) -> Question {
    let mut question = Question::new(Jumps::Exponential, steps.iter().copied());
    (question.walk, question.extras.rank) = (walk, rank);
    question
}

/// The limit of `values` at the `LENGTHS`.
fn limit(values: impl Iterator<Item = f64>) -> Result<f64> {
    extrapolate(LENGTHS.into_iter().zip(values.map(|x| Float::with_val(53, x))), 1..=6)
}

pub fn claims() -> Claims {
    let mut claims = Vec::new();
    for (walk, rank, names) in [
        (Walk::Bridge, 2, [Constant::QBridge, Constant::LambdaBridge]),
        (Walk::Bridge, 3, [Constant::QBridge, Constant::LambdaBridge]),
        (Walk::Free, 2, [Constant::QFree; 2]),
    ] {
        let mut question = question(walk, rank, &LONG_LENGTHS);
        question.digits = Some(9);
        let rows = question.plan()?.run(&|_| {})?.into_means();
        let fit = |of: &dyn Fn(&Summary) -> f64| {
            let values = rows.iter().map(|row| (row.steps, Float::with_val(53, of(row))));
            extrapolate(values, LONG_HALVES)
        };
        let share = |row: &Summary| row.mean_longest_age.to_f64() / f64::from(row.steps);
        let finite = [fit(&|row| row.prob_last_longest.to_f64())?, fit(&share)?];
        let ours = enclosures_for_rank(&names, rank, 12, &|_| {})?;
        for (k, name) in ["Q", "<age>/n"].into_iter().enumerate() {
            let text = format!("{name} of rank {rank}, {walk}: our limit, extrapolation");
            claims.push(claim(WHERE, text, ours[k].value.to_f64(), finite[k], 2e-6));
        }
    }
    for walk in [Walk::Bridge, Walk::Free] {
        let below = |n: u32| {
            let mut question = question(walk, 2, &[n]);
            question.law = Some(Law::LongestAge);
            let law = question.plan()?.run(&|_| {})?.into_law();
            Ok(law[..=n as usize / 4].iter().map(|row| row.probability.to_f64()).sum())
        };
        let finite = LENGTHS.into_iter().map(below).collect::<Result<Vec<f64>>>()?;
        let ours = density::law(walk).ranked(2)?.at(&(1, 4).into(), 10)?.cdf.value.to_f64();
        let text = format!("Pr(2nd longest age <= n/4), {walk}: our limit, extrapolation");
        claims.push(claim(WHERE, text, ours, limit(finite.into_iter())?, 2e-6));
    }
    Ok(claims)
}
