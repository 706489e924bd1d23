//! The misprints: the corrected form agrees with another route, and the printed one does not.

use super::asymptotic::{float, limit};
use super::census::{self, STEPS};
use super::claim::{Claims, ROUNDING, Verdict::Misprint, claim};
use super::printed::{self, Bridge};
use super::routes::second_opinion;
use recwalk_paper::Model::*;
use recwalk_paper::records;
use recwalk_walks::Ages;
use std::f64::consts::PI;

pub fn claims() -> Claims {
    Ok([in_the_text()?, in_figures_and_appendices()?].concat())
}

fn misprint(
    equation: &'static str,
    text: &str,
    right: f64,
    other: f64,
    tolerance: f64,
    printed: f64,
) -> crate::Claim {
    claim(equation, text, right, other, tolerance).against(Misprint, printed)
}

fn in_the_text() -> Claims {
    let n = STEPS as i32;
    let exponential = |n| records::mean(ExponentialBridge, n).map(|x| x.to_f64());
    // (2.23) and (2.24) for R₊ = 2cx exp(−cx²), after the integral over x, and with y = sin²t.
    let amplitude = |c: f64| {
        second_opinion(|t| 2.0 * c / (PI.sqrt() * (c + t.tan().powi(2) / 4.0)), 0.0, PI / 2.0)
    };
    let bridge_amplitude =
        limit(|root| Ok(float(records::mean(ExponentialBridge, root * root)? / root)))?;
    Ok(vec![
        misprint(
            "2.17",
            "<R(8)> exponential is <R(14)> on the lattice: formula, count",
            exponential(8)?,
            census::bridges(|path| Ages::of(path).count),
            ROUNDING,
            exponential(STEPS)?,
        ),
        misprint(
            "2.21",
            "R+ = (x/2) exp(-x^2/4) at mu = 2: A_B from it, extrapolation",
            amplitude(0.25),
            bridge_amplitude,
            1e-9,
            amplitude(1.0),
        ),
        misprint(
            "3.14",
            "<R^2> holds for even n, here 14: formula, count",
            printed::second_moment(n, 0),
            census::bridges(|path| Ages::of(path).count.pow(2)),
            ROUNDING,
            printed::second_moment(n, 1),
        ),
        misprint(
            "4.21",
            "<l_max(14)> needs the sum over l (printed: l = 7): formula, count",
            Bridge::Lattice(n).mean_longest_by_ages(),
            census::bridges(|path| Ages::of(path).longest),
            ROUNDING,
            Bridge::Lattice(n).one_cap(n / 2),
        ),
    ])
}

fn in_figures_and_appendices() -> Claims {
    let free_amplitude = limit(|root| Ok(float(records::mean(FreeLattice, root * root)? / root)))?;
    // At z = 1/10 the walks that are counted give the whole sum.
    let (z, root) = (0.1f64, 0.99f64.sqrt());
    let with_exponent = |x: i32| ((1.0 - root) / z).powi(x) / root;
    let visits = census::walks(|path| {
        (0..).zip(path).filter(|(_, x)| **x == -2).map(|(k, _)| z.powi(k)).sum()
    });
    let cosine_transform = second_opinion(|x| (2.0 * x).cos() * (-2.0 * x).exp() * 2.0, 0.0, 16.0);

    Ok(vec![
        misprint(
            "fig. 3",
            "the free lattice walk has amplitude sqrt(2/pi): that, extrapolation",
            (2.0 / PI).sqrt(),
            free_amplitude,
            1e-9,
            2.0 / PI.sqrt(),
        ),
        misprint(
            "A.4",
            "the series of G(-2, 0, n) at z = 1/10 has the exponent |x|: formula, count",
            with_exponent(2),
            visits,
            ROUNDING,
            with_exponent(-2),
        ),
        misprint(
            "B.4",
            "p(q) at b = 1/2, q = 2 has (bq)^2: formula, Fourier integral",
            1.0 / (1.0 + (0.5f64 * 2.0).powi(2)),
            cosine_transform,
            1e-10,
            1.0 / (1.0 + 0.5 * 4.0),
        ),
    ])
}
