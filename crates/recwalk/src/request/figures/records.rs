//! Figures 3, 4, 7 and 8: the number of records.

use super::sources::{Figure, Sampling, graph};
use crate::Model::{self, *};
use crate::finite::Law;
use crate::request::Histogram;
use crate::request::Result;
use crate::{Jumps, records, rug::Float, scaling};
use recwalk_report::plot::{Panel, Style};

fn mean(
    sampling: Sampling,
    title: &str,
    simulated: &[(Jumps, u32)],
    [bridge, free]: [Model; 2],
    equations: [&str; 2],
) -> Figure {
    let exact = |model| {
        (0..=400)
            .step_by(2)
            .map(|n| Ok((f64::from(n).sqrt(), records::mean(model, n)?.to_f64())))
            .collect::<Result<Vec<_>>>()
    };
    let asymptote = graph(0.0, 20.0, |root| {
        scaling::mean_records(bridge, &Float::with_val(53, root * root)).to_f64()
    });
    let mut panel = Panel::new(title, "√n", "mean number of records ⟨R⟩")
        .curve(Style::Line, &format!("bridge, exact {}", equations[0]), exact(bridge)?)
        .curve(Style::Line, "free walk, exact", exact(free)?)
        .curve(Style::Guide, &format!("asymptote {}", equations[1]), asymptote);
    for (jumps, first) in simulated {
        let points = sampling.points(
            jumps,
            (*first..=20).step_by(2).map(|root| root * root),
            0,
            f64::sqrt,
            |_| 1.0,
        )?;
        panel = panel.measured(&format!("{jumps}, simulated"), points);
    }
    Ok(vec![panel])
}

pub fn lattice_mean(sampling: Sampling) -> Figure {
    mean(
        sampling,
        "lattice jumps",
        &[(Jumps::Lattice, 2)],
        [LatticeBridge, FreeLattice],
        ["(2.10)", "(5.1)"],
    )
}

pub fn continuous_mean(sampling: Sampling) -> Figure {
    mean(
        sampling,
        "continuous jumps",
        &[(Jumps::Exponential, 2), (Jumps::Gaussian, 1)],
        [ExponentialBridge, FreeContinuous],
        ["(2.17)", "(5.4)"],
    )
}

fn law(
    sampling: Sampling,
    jumps: Jumps,
    model: Model,
    exact: &[u32],
    simulated: &[u32],
) -> Result<Panel> {
    let (end, scaled) = (if model.is_lattice() { 2.2 } else { 3.0 }, |n: u32, m: f64, p: f64| {
        ((m - 0.5) / f64::from(n).sqrt(), p * f64::from(n).sqrt())
    });
    let limit = graph(0.0, end, |x| scaling::density(model, &Float::with_val(53, x)).to_f64());
    let label = if model.is_lattice() { "limit (1.20)" } else { "limit (1.23)" };
    let mut panel = Panel::new(format!("{jumps} bridge"), "(m − 1/2)/√n", "√n P(m, n)").curve(
        Style::Guide,
        label,
        limit,
    );
    for &n in exact {
        let points = (0..)
            .zip(records::law(model, n)?)
            .skip(1)
            .map(|(m, p)| scaled(n, f64::from(m), p.to_f64()));
        panel = panel.curve(
            Style::Rings,
            &format!("exact, n = {n}"),
            points.filter(|point| point.0 < end),
        );
    }
    for &n in simulated {
        let histogram = Histogram::new(&sampling.tally(&jumps, n)?, Law::Records);
        let points = histogram
            .frequencies()
            .map(|(m, p)| (scaled(n, m.into(), p.estimate), scaled(n, 0.0, p.std_error).1));
        panel = panel.measured(
            &format!("simulated, n = {n}"),
            points.map(|((x, y), error)| (x, y, error)).filter(|point| point.0 < end),
        );
    }
    Ok(panel)
}

pub fn lattice_law(sampling: Sampling) -> Figure {
    Ok(vec![law(sampling, Jumps::Lattice, LatticeBridge, &[40, 80], &[40])?])
}

pub fn continuous_law(sampling: Sampling) -> Figure {
    Ok(vec![
        law(sampling, Jumps::Exponential, ExponentialBridge, &[40], &[40, 80])?,
        law(sampling, Jumps::Gaussian, ExponentialBridge, &[], &[160, 320])?,
    ])
}
