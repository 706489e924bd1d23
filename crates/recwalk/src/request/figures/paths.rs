//! Figures 1 and 2: one bridge with its records.

use super::sources::{Figure, Sampling};
use crate::Error;
use crate::Jumps;
use crate::walks::{MAX_SAMPLES, Simulation, records};
use recwalk_report::plot::{Panel, Style};

/// The first bridge of 20 steps that has `count` records and room for their labels.
pub fn example(jumps: Jumps, count: usize, sampling: Sampling) -> Figure {
    let lattice = jumps == Jumps::Lattice;
    let roomy = |path: &[f64]| {
        let clear = records(path).all(|record| {
            (lattice || record.age >= 2)
                && record.increment.is_none_or(|rise| (0.7..2.0).contains(&rise))
        });
        clear
            && records(path).count() == count
            && path.iter().any(|&x| x < 0.0)
            && path.iter().all(|&x| x > -2.5)
    };
    let found = Simulation::new(jumps.clone(), 20, MAX_SAMPLES, sampling.seed)
        .for_each_path(|path| if roomy(path) { Err(path.to_vec()) } else { Ok(()) })?;
    let path = found.err().ok_or_else(|| Error::Inaccurate("no example was found".into()))?;

    let corners = records(&path).flat_map(|record| {
        [record.time, record.time + record.age].map(|time| (time as f64, record.value))
    });
    let title = if lattice {
        format!("lattice bridge: R = maximum + 1 = {count}")
    } else {
        format!("{jumps} bridge with R = {count} records")
    };
    let mut panel = Panel::new(title, "step k", "position x(k)")
        .curve(Style::Line, "bridge, n = 20", (0..).map(f64::from).zip(path.iter().copied()))
        .curve(Style::Guide, "maximum so far", corners)
        .curve(
            Style::Points,
            "records",
            records(&path).map(|record| (record.time as f64, record.value)),
        );
    for (record, digit) in records(&path).zip(['₁', '₂', '₃', '₄', '₅', '₆']) {
        let (start, age) = (record.time as f64, record.age as f64);
        panel = panel.note(
            if record.increment.is_some() { format!("τ{digit}") } else { "Aₙ".into() },
            start + age / 2.0,
            record.value + 0.02 - if record.age == 1 { 0.45 } else { 0.0 },
        );
        if let Some(rise) = record.increment.filter(|_| !lattice) {
            panel =
                panel.note(format!("ρ{digit}"), start + age + 0.6, record.value + 0.5 * rise - 0.3);
        }
    }
    Ok(vec![panel])
}
