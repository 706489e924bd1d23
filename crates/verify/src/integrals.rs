//! The integrals, typed as printed and given to two double-precision libraries.

use super::claim::{Claims, ROUNDING, claim};
use super::routes::{constant, second_opinion};
use libm::{erf, erfc};
use peroxide::fuga::{G20K41, integrate};
use recwalk_limits::levy;
use recwalk_paper::constants::Constant::*;
use recwalk_paper::rug::{Float, Rational};
use recwalk_paper::{density, propagators};
use std::f64::consts::PI;

/// F(y) of (4.5).
pub fn capital_f(y: f64) -> f64 {
    erf(y.sqrt()) + (-y).exp() / (PI * y).sqrt()
}

/// G(y) of (4.7), with `f` in place of F(y).
fn capital_g(y: f64, f: f64) -> f64 {
    1.0 - (PI * y).sqrt() * f * (y * f * f).exp() * erfc(y.sqrt() * f)
}

/// I(t) of (4.27), with F − 1 written so that it does not cancel.
fn capital_i(t: f64) -> f64 {
    let (f, excess) = (capital_f(t), (-t).exp() / (PI * t).sqrt() - erfc(t.sqrt()));
    (-t).exp() / (PI * t).sqrt() * capital_g(t, f) / (excess * (1.0 + f))
}

pub fn claims() -> Claims {
    Ok([
        of_constants()?,
        super::typed::of_integrals()?,
        of_propagators()?,
        of_stable_jumps()?,
        of_density()?,
    ]
    .concat())
}

fn of_constants() -> Claims {
    // In u = √y, and up to where the integrands fall below 1e-13.
    let integrals: [(_, _, _, _, &dyn Fn(f64) -> f64); 3] = [
        ("4.9", QBridge, 0.6543037, 1e-7, &|u| {
            4.0 / PI.sqrt() * (-u * u).exp() * capital_g(u * u, capital_f(u * u))
        }),
        ("4.30", LambdaBridge, 0.6380640, 1e-7, &|u| 8.0 * u * (0.5 - capital_i(u * u))),
        ("1.12", QFree, 0.626508, 1e-6, &|u| {
            2.0 * u / (1.0 + PI.sqrt() * u * (u * u).exp() * erf(u))
        }),
    ];
    let mut claims = Vec::new();
    for (equation, which, printed, unit, integrand) in integrals {
        let (ours, name) = (constant(which)?, which.name());
        claims.extend([
            claim(equation, format!("{name}: printed, our trapezoid sum"), printed, ours, unit),
            claim(
                equation,
                format!("{name}: crate quadrature, ours"),
                second_opinion(integrand, 0.0, 5.5),
                ours,
                1e-10,
            ),
            claim(
                equation,
                format!("{name}: Gauss-Kronrod of peroxide, ours"),
                integrate(integrand, (0.0, 5.5), G20K41(1e-12, 4)),
                ours,
                1e-10,
            ),
        ]);
    }

    Ok(claims)
}

fn of_propagators() -> Claims {
    let on_half_line =
        |f: &dyn Fn(f64) -> f64| second_opinion(|t| f(t.tan()) / t.cos().powi(2), 0.0, PI / 2.0);
    let laplace = |x: f64| (-x.abs()).exp() / 2.0;
    let two_steps = |from: f64| {
        [(from, 0.0), (0.0, 1.0), (1.0, 20.0)]
            .iter()
            .map(|&(a, b)| second_opinion(|y| laplace(y) * laplace(1.0 - y), a, b))
            .sum()
    };
    let (one, half) = (Rational::from(1), Rational::from((1, 2)));
    let phi = propagators::hopf_ivanov(|q| (q.clone().square() + 1u32).recip(), &one, &half, 16)?
        .value
        .to_f64();
    Ok(vec![
        claim(
            "2.12",
            "G(1, 0, 2): formula, convolution",
            propagators::exponential(&one, 2, 60)?.to_f64(),
            two_steps(-20.0),
            ROUNDING,
        ),
        claim(
            "2.13",
            "G>(1, 0, 2): formula, convolution",
            propagators::exponential_above(&one, 2, 60)?.to_f64(),
            two_steps(0.0),
            ROUNDING,
        ),
        claim(
            "B.9",
            "a, b, c, d = 1, 2, 3, 1: formula, integral",
            PI / 3.0 * 7f64.ln(),
            on_half_line(&|x| (4.0 * x * x).ln_1p() / (9.0 + x * x)),
            1e-10,
        ),
        claim(
            "B.10",
            "phi(1, 1/2): formula, integral (B.7)",
            2.0 / (0.5f64.sqrt() + 1.0),
            phi,
            ROUNDING,
        ),
    ])
}

fn of_stable_jumps() -> Claims {
    let (one, half) = (Rational::from(1), Rational::from((1, 2)));
    let stable =
        levy::function(levy::Function::Density, &(3, 2).into(), std::slice::from_ref(&one), 14)?[0]
            .value
            .to_f64();
    let rate =
        levy::function(levy::Function::RecordRate, &2.into(), &[half], 14)?[0].value.to_f64();
    let overlap = second_opinion(|x| x / 2.0 * (-x * x / 2.0).exp() / (4.0 * PI).sqrt(), 0.0, 9.0);

    Ok(vec![
        claim(
            "2.21",
            "R(1) at mu = 1.5: Fourier integral, Mellin integral",
            second_opinion(|k| k.cos() * (-k.powf(1.5)).exp() / PI, 0.0, 11.0),
            stable,
            1e-10,
        ),
        claim("2.23", "H(1/2) at mu = 2: integral, Wiener-Hopf factor", 4.0 * overlap, rate, 1e-10),
        claim(
            "2.24",
            "A_B(2): sqrt(pi)/2, Wiener-Hopf factor",
            PI.sqrt() / 2.0,
            levy::amplitude(&2.into(), 14)?.value.to_f64(),
            ROUNDING,
        ),
    ])
}

fn of_density() -> Claims {
    let (law, v) = (density::LimitLaw::bridge(), 1.5f64);
    let (point, inverse) =
        (law.at(&(2, 3).into(), 16)?, density::of_inverse(&law, &(3, 2).into(), 16)?);
    let x = 8f64;
    let one_delay = 0.5
        + ((4.0 * x - 1.0) * (-x).exp() / (PI * x).sqrt() - (4.0 * x + 1.0) * erfc(x.sqrt())) / 4.0;
    Ok(vec![
        claim(
            "4.45",
            "density at r = 2/3: formula, Bromwich integral",
            density::upper_half(&Float::with_val(53, v.recip())).to_f64(),
            point.pdf.value.to_f64(),
            ROUNDING,
        ),
        claim("C.7", "I(8): one delay, closed form", one_delay, capital_i(x), 1e-10),
        claim(
            "C.8",
            "Pr(V > 3/2): formula, Bromwich integral",
            0.5 + 1.0 / v - v.sqrt() / 2.0,
            inverse.survival.value.to_f64(),
            ROUNDING,
        ),
        claim(
            "C.9",
            "density at v = 3/2: formula, Bromwich integral",
            1.0 / (v * v) + 0.25 / v.sqrt(),
            inverse.pdf.value.to_f64(),
            ROUNDING,
        ),
    ])
}
