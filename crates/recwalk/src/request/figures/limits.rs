//! Figure 11, the law of the longest age, and our figures 12 to 15.

use super::sources::{Figure, Sampling, graph, whole_law};
use crate::finite::Law;
use crate::request::Result;
use crate::rug::{Float, Rational};
use crate::{Jumps, Model, Walk, ages, density, levy};
use rayon::prelude::*;
use recwalk_report::plot::{Panel, Style};

/// The limit density at r = k/`of`.
fn curve(walk: Walk, of: u32, last: u32) -> Result<Vec<(f64, f64)>> {
    let law = density::law(walk);
    let point =
        |k: u32| Ok((f64::from(k) / f64::from(of), law.at(&(k, of).into(), 8)?.pdf.value.to_f64()));
    (0..=last).into_par_iter().map(point).collect()
}

pub fn finite_laws(_: Sampling) -> Figure {
    let inverse = |(r, pdf): (f64, f64)| (r.recip(), pdf * r * r);
    let upper_half = || graph(0.5, 1.0, |r| density::upper_half(&Float::with_val(53, r)).to_f64());
    let (limit, shown) =
        (curve(Walk::Bridge, 300, 150)?, |point: &(f64, f64)| point.0 >= 1.0 / 6.0);
    let mut of_r = Panel::new("exponential bridge", "r = longest age / n", "density of r")
        .curve(Style::Guide, "limit (4.45)", upper_half())
        .curve(Style::Line, "limit (4.44), computed", limit.clone());
    let mut of_v = Panel::new("exponential bridge", "v = n / longest age", "density of v")
        .curve(Style::Guide, "limit (C.9)", upper_half().map(inverse))
        .curve(Style::Line, "limit (C.5), computed", limit.into_iter().filter(shown).map(inverse));
    for n in [30, 40] {
        let law = ages::longest_age_law(Model::ExponentialBridge, n, &|_| {})?;
        let points = (0..)
            .zip(law)
            .skip(1)
            .map(|(age, p)| (f64::from(age) / f64::from(n), p.to_f64() * f64::from(n)));
        of_r = of_r.curve(Style::Points, &format!("exact, n = {n}"), points.clone());
        of_v = of_v.curve(
            Style::Points,
            &format!("exact, n = {n}"),
            points.filter(shown).map(inverse),
        );
    }
    Ok(vec![of_r, of_v])
}

pub fn levy_constants(_: Sampling) -> Figure {
    let row = |tenths: u32| {
        let mu = Rational::from((tenths, 10));
        let ages = levy::longest_age(&mu, 7, &|_| {})?;
        Ok((
            mu.to_f64(),
            [levy::amplitude(&mu, 7)?, ages.prob_last_longest, ages.mean].map(|x| x.value.to_f64()),
        ))
    };
    let rows = (1..=20).into_par_iter().map(row).collect::<Result<Vec<_>>>()?;
    let panel = |(k, (title, name)): (usize, (&str, &str))| {
        let points = rows.iter().map(|(mu, values)| (*mu, values[k]));
        Panel::new(title, "stable index μ", name)
            .curve(Style::Line, "computed", points.clone())
            .curve(Style::Points, "the paper, μ = 2", points.rev().take(1))
    };
    let labels = [
        ("number of records", "limit of ⟨R⟩/√n"),
        ("the last age is the longest", "limit of Q(n)"),
        ("longest age", "limit of ⟨longest age⟩/n"),
    ];
    Ok(labels.into_iter().enumerate().map(panel).collect())
}

pub fn densities(_: Sampling) -> Figure {
    let panel = Panel::new("the longest age as n → ∞", "r = longest age / n", "density of r")
        .curve(Style::Line, "bridge", curve(Walk::Bridge, 300, 300)?)
        .curve(Style::Line, "free walk (infinite at r = 1)", curve(Walk::Free, 300, 296)?);
    Ok(vec![panel])
}

/// A panel and a colour for each of four indices: the `limit` curve, and `law` for growing n, over n^`power`.
fn family(
    axes: [&str; 2],
    law: Law,
    power: f64,
    limit: impl Fn(&Rational) -> Result<Vec<(f64, f64)>>,
) -> Figure {
    // The shift of (5.5).
    let shift = if law == Law::Records { 0.5 } else { 0.0 };
    let panel = |(colour, halves): (usize, u32)| {
        let mu = Rational::from((halves, 2));
        let panel = Panel::new(format!("stable bridge, μ = {}", mu.to_f64()), axes[0], axes[1]);
        let mut panel = panel.curve(Style::Line, "limit", limit(&mu)?).coloured(colour);
        for (n, style) in [(9, Style::Rings), (36, Style::Points), (144, Style::Points)] {
            let (finite, scale) =
                (whole_law(law, Jumps::Stable(mu.clone()), n)?, f64::from(n).powf(power));
            let points = finite.iter().map(|row| {
                ((f64::from(row.value) - shift) / scale, row.probability.to_f64() * scale)
            });
            let every = (scale / 40.0).ceil() as usize;
            panel = panel
                .curve(
                    style,
                    &format!("n = {n}"),
                    points.filter(|point| point.0 < 3.5).step_by(every),
                )
                .coloured(colour);
        }
        Ok(panel)
    };
    (1..=4).rev().enumerate().map(panel).collect()
}

pub fn levy_record_laws(_: Sampling) -> Figure {
    let points: Vec<_> = (1..=70).map(|k| Rational::from((k, 20))).collect();
    family(["X = (records − 1/2)/√n", "density of X"], Law::Records, 0.5, |mu| {
        let values = levy::function(levy::Function::Records, mu, &points, 7)?;
        Ok(points.iter().zip(values).map(|(x, y)| (x.to_f64(), y.value.to_f64())).collect())
    })
}

pub fn levy_longest_age_laws(_: Sampling) -> Figure {
    family(["r = longest age / n", "density of r"], Law::LongestAge, 1.0, |mu| {
        let law = density::LimitLaw::stable(mu)?;
        (6..48)
            .map(|k| Ok((f64::from(k) / 48.0, law.at(&(k, 48).into(), 3)?.pdf.value.to_f64())))
            .collect()
    })
}
