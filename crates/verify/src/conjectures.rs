//! What the paper guesses from simulations, and our limits for stable jumps.

use super::claim::{Claims, Verdict, claim};
use super::routes::{constant, extrapolate};
use recwalk_finite::{Bridge, Characteristic};
use recwalk_limits::levy;
use recwalk_paper::constants::Constant::*;
use recwalk_paper::{Model, rug::Float, scaling};

const STEPS: [u32; 9] = [24, 36, 48, 60, 84, 120, 180, 240, 360];

pub fn claims() -> Claims {
    let (paper, cauchy) = (
        [constant(AmplitudeBridge)?, constant(QBridge)?, constant(LambdaBridge)?],
        levy::longest_age(&1.into(), 10, &|_| {})?,
    );
    let cauchy = [levy::amplitude(&1.into(), 10)?, cauchy.prob_last_longest, cauchy.mean]
        .map(|x| x.value.to_f64());
    // The powers of 1/√n in ⟨R⟩/√n and in the ages. A repeated one carries a logarithm.
    let cases: [(_, _, _, [&[u32]; 2]); 3] = [
        (
            "Gaussian",
            Characteristic::stable(&2.into())?,
            paper,
            [&[1, 2, 3, 4, 5, 6, 7], &[2, 3, 4, 5, 6, 7]],
        ),
        (
            "Student 5",
            Characteristic::student(&5.into())?,
            paper,
            [&[1, 2, 3, 4, 4, 5, 5], &[2, 3, 4, 4, 5, 5, 6]],
        ),
        (
            "Cauchy",
            Characteristic::stable(&1.into())?,
            cauchy,
            [&[1, 2, 2, 3, 4, 4, 4], &[2, 3, 4, 5, 6, 7]],
        ),
    ];
    let mut claims = Vec::new();
    for (name, law, limits, halves) in cases {
        claims.extend(of_law(name, &law, limits, halves)?);
    }
    Ok(claims)
}

/// The means of one bridge against their `limits`, with the `halves` of the powers of 1/n in their corrections.
fn of_law(name: &str, law: &Characteristic, limits: [f64; 3], halves: [&[u32]; 2]) -> Claims {
    let mut claims = Vec::new();
    let means = Bridge::new(law).means(&STEPS)?;
    let sequence = |k: usize, scale: fn(Float) -> Float| {
        STEPS
            .into_iter()
            .zip(&means)
            .map(move |(n, row)| (n, row[k].value.clone() / scale(Float::with_val(99, n))))
    };
    let found = [
        extrapolate(sequence(0, Float::sqrt), halves[0].iter().copied())?,
        extrapolate(sequence(1, Float::signum), halves[1].iter().copied())?,
        extrapolate(sequence(2, |n| n), halves[1].iter().copied())?,
    ];
    let (equation, route) =
        if name == "Cauchy" { ("table 1", "our limit") } else { ("sec. 5", "exponential limit") };
    for (k, what) in ["<R>/sqrt(n)", "Q(n)", "<l_max>/n"].into_iter().enumerate() {
        claims.push(claim(
            equation,
            format!("{what}, {name} bridge: {route}, extrapolation"),
            limits[k],
            found[k],
            if k == 0 { 5e-6 } else { 5e-8 },
        ));
    }
    if name == "Gaussian" {
        claims.push(of_constant_term(sequence(0, Float::signum))?);
    }
    Ok(claims)
}

fn of_constant_term(means: impl Iterator<Item = (u32, Float)>) -> crate::Result<crate::Claim> {
    let rest = means.map(|(n, mean)| {
        (n, mean - scaling::amplitude(Model::ExponentialBridge, 99) * Float::with_val(99, n).sqrt())
    });
    let zeta = -Float::with_val(60, 0.5).zeta().to_f64() / (2.0 * std::f64::consts::PI.sqrt());
    let text =
        "O(1) term of <R>, Gaussian bridge: our conjecture -zeta(1/2)/(2 sqrt(pi)), extrapolation";
    Ok(claim("5.4", text, zeta, extrapolate(rest, 1..7)?, 1e-6).against(Verdict::Refuted, 0.5))
}
