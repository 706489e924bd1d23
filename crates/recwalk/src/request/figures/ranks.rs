//! Figure 16: the K-th longest age.

use super::sources::{Figure, Sampling};
use crate::constants::{Constant, enclosures_for_rank};
use crate::finite::{Law, Question};
use crate::request::{Request, Result};
use crate::rug::Rational;
use crate::{Jumps, density::LimitLaw};
use rayon::prelude::*;
use recwalk_report::plot::{Panel, Scale, Style};

fn constants() -> Result<Panel> {
    let names = [Constant::QBridge, Constant::LambdaBridge, Constant::QFree];
    let rows = (1..=20)
        .map(|rank| Ok(enclosures_for_rank(&names, rank, 8, &|_| {})?))
        .collect::<Result<Vec<_>>>()?;
    let panel =
        Panel::new("limits as n → ∞", "rank K", "limit").scaled(Scale::Linear, Scale::Logarithmic);
    let add = |panel: Panel, (k, label): (usize, &str)| {
        panel.curve(
            Style::Points,
            label,
            (1..).map(f64::from).zip(rows.iter().map(|row| row[k].value.to_f64())),
        )
    };
    Ok(["Q, bridge", "⟨age⟩/n, bridge", "both, free walk"].into_iter().enumerate().fold(panel, add))
}

fn densities() -> Result<Panel> {
    const STEPS: u32 = 120;
    let mut panel = Panel::new("exponential bridge", "r = K-th longest age / n", "density of r");
    for (colour, rank) in [2, 3, 4].into_iter().enumerate() {
        let law = LimitLaw::bridge().ranked(rank)?;
        let point = |k: u32| {
            let r = Rational::from((k, 400));
            Ok((r.to_f64(), law.at(&r, 7)?.pdf.value.to_f64()))
        };
        let limit = (6..=400 / rank).into_par_iter().map(point).collect::<Result<Vec<_>>>()?;
        let mut question = Question::new(Jumps::Exponential, [STEPS]);
        (question.law, question.extras.rank) = (Some(Law::LongestAge), rank);
        let n = f64::from(STEPS);
        let finite = question.run(&|_| {})?.into_law();
        let points = finite
            .iter()
            .skip(2)
            .map(|row| (f64::from(row.value) / n, row.probability.to_f64() * n));
        panel = panel.curve(Style::Line, &format!("K = {rank}, limit"), limit).coloured(colour);
        panel = panel
            .curve(Style::Points, &format!("K = {rank}, n = {STEPS}"), points)
            .coloured(colour);
    }
    Ok(panel)
}

pub fn ranked_ages(_: Sampling) -> Figure {
    Ok(vec![constants()?, densities()?])
}
