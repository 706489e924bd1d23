//! Every rule of growth, against the function itself at random far points.

use super::{Approach, Germ, Germs, Region, Scale, Shape};
use crate::balls::Compiled;
use crate::program::{Formula, Function};
use crate::{Ball, ComplexBall};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rayon::prelude::*;
use std::f64::consts::PI;

const BITS: u32 = 256;

/// As x grows, these go to every place that a rule names, from each side.
const ARGUMENTS: [&str; 20] = [
    "x",
    "-x",
    "i*x",
    "(1 + i)*x",
    "(-2 + i)*x",
    "sqrt(x)",
    "log(x)",
    "1/x",
    "-1/x",
    "i/x",
    "1 + 1/x",
    "1 - 1/x",
    "-1 + 1/x",
    "-1 - 1/x",
    "-2 + 1/x",
    "3/7 + 1/x",
    "1/x - 1/e",
    "5/2 - 1/x",
    "i + 1/x",
    "2*i + i/x",
];

/// Whole, negative and fractional parameters have different rules.
fn parameters(function: Function) -> &'static [&'static str] {
    match function.arity() {
        _ if function.name() == "jtheta" => &["1, 1/3, ", "2, 0, ", "3, 0, ", "4, 0, ", "4, i, "],
        _ if function == Function::LAMBERTWK => &["0, ", "-1, ", "2, "],
        4 => &["1/3, 1/4, 5/2, ", "1/2, 1/2, 1, ", "-2, 1/2, 3, ", "1, 2, 1/2, ", "1, 3, 2, "],
        1 => &[""],
        2 => &["0, ", "2, ", "-3, ", "1/3, ", "-5/2, "],
        _ => &["1/3, 5/2, ", "-2, 1/2, ", "1, 2, ", "-1, -2, ", "-3, -3, ", "0, 0, "],
    }
}

fn value_of(scale: &Scale, u: &ComplexBall) -> ComplexBall {
    let ln_u = u.ln();
    let exponent = scale.all_rates().into_iter().fold(
        &ln_u * Ball::new(&scale.logs, BITS),
        |sum, (growth, g)| {
            let ln_growth =
                u * Ball::new(&growth.power, BITS) + &ln_u * Ball::new(&growth.logs, BITS);
            sum + g.ball(BITS) * ln_growth.exp()
        },
    );
    exponent.exp()
}

/// Whether the value at `u` may be within the germ's rest of its terms; `None` if floats cannot tell.
fn holds(germ: &Germ, function: &Compiled, (re, im): (f64, f64)) -> Option<bool> {
    let u = |bits| Ball::new(im, bits) * ComplexBall::new(-1, bits).sqrt() + Ball::new(re, bits);
    let value = function.accurately(|bits| u(bits).exp(), BITS);
    let u = u(BITS);
    let terms =
        germ.terms.iter().map(|term| term.coefficient.ball(BITS) * value_of(&term.scale, &u));
    let gap = terms.fold(value.clone(), |gap, term| gap - term).modulus();
    let rest = germ
        .rest
        .as_ref()
        .map_or(Ball::new(0, BITS), |rest| value_of(&rest.scale, &u).modulus() * &rest.factor);
    let is_real_as_claimed = !germ.is_real || im != 0.0 || value.imag().contains_zero();
    (gap.is_finite() && rest.is_finite()).then(|| !(gap - rest).is_positive() && is_real_as_claimed)
}

/// The number of points compared. It panics at one that the germ does not hold.
fn compare(text: &str, shape: Shape, length: usize, random: &mut TestRng) -> usize {
    let formula: Formula = text.parse().unwrap();
    let germs = Germs::new(Region { shape, start: 1.0 }, length, BITS);
    let found = germs.widest(&formula, &Approach::INFINITY, |germs, germ| Ok((germs.region, germ)));
    let (Ok((region, germ)), Ok(function)) = (found, Compiled::new(&formula)) else { return 0 };
    let mut uniform = || f64::from(random.next_u32()) / f64::from(u32::MAX);
    // The edge of the region is where a bound is nearest to failing.
    let compared = [0.0, 0.3, 3.0].into_iter().filter_map(|depth| {
        let re = region.start + depth * uniform();
        // On the wedge, the principal branch is the continuation only so far.
        let height = if shape == Shape::Axis {
            0.0
        } else if shape == Shape::Wedge {
            0.02
        } else {
            0.75 * PI
        };
        let u = (re, height * (2.0 * uniform() - 1.0));
        let is_continued = shape != Shape::Wedge || germ.is_real;
        let u = if is_continued { u } else { (re, 0.0) };
        let verdict = holds(&germ, &function, u)?;
        assert!(verdict, "{text} leaves its bound at u = {u:?}, {region:?}, {length} terms");
        Some(())
    });
    compared.count()
}

#[test]
fn every_function_keeps_within_its_germ() {
    Function::public()
        .filter(|function| function.name() != "airyaizero")
        .collect::<Vec<_>>()
        .into_par_iter()
        .for_each(|function| {
            let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
            let mut compared = 0;
            for (before, x) in parameters(function).iter().flat_map(|p| ARGUMENTS.map(|x| (p, x))) {
                let text = format!("{}({before}{x})", function.name());
                for (shape, length) in
                    [(Shape::Axis, 2), (Shape::Axis, 7), (Shape::Wedge, 3), (Shape::Sector, 4)]
                {
                    // On a wedge these are continued from the axis, which their principal values are not.
                    let is_piecewise = function.is_piecewise()
                        || ["ei", "li", "lambertwk"].contains(&function.name());
                    if !(is_piecewise && shape == Shape::Wedge) {
                        compared += compare(&text, shape, length, &mut random);
                    }
                }
            }
            assert!(compared >= 40, "{} was compared at {compared} points only", function.name());
        });
}

#[test]
fn arithmetic_keeps_within_its_germ() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for text in [
        "1/(x^2 + 3 + 2*sin(x))",
        "(x + log(x))^(1/3) - x^(1/3)",
        "exp(-x - expint(1, x))",
        "log((1 - exp(-x^2/2))/(x^2/2))/x^2",
        "x^x*exp(-x^2)",
        "(1 + 1/x)^x",
        "log(x)^(5/2)/(1 + x*log(x))",
        "exp(sqrt(log(x)))/x^pi",
        "cosh(sqrt(x)/2)/(x*cosh(sqrt(x)))",
        "besselj(0, x)^2*cos(3*x)/(1 + sqrt(x))",
    ] {
        let cases =
            [Shape::Axis, Shape::Wedge, Shape::Sector].map(|shape| [2, 5, 12].map(|n| (shape, n)));
        let compared =
            cases.as_flattened().iter().map(|&(shape, n)| compare(text, shape, n, &mut random));
        assert!(compared.sum::<usize>() >= 3, "{text} has no germ");
    }
}
