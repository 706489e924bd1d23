//! The paper's formulas, typed as printed and given to the general tools, which prove their digits.

use super::claim::{Claims, ROUNDING, claim};
use super::routes::constant;
use crate::Result;
use recwalk_formula::{Calculator, Formula, Names, Source};
use recwalk_paper::Model::{ExponentialBridge, LatticeBridge};
use recwalk_paper::constants::Constant::{LambdaBridge, QBridge, QFree};
use recwalk_paper::{density, scaling};

/// (4.5), (4.7) and (4.27).
const PARTS: [(&str, &str); 3] = [
    ("F(y)", "erf(sqrt(y)) + exp(-y)/sqrt(pi*y)"),
    ("G(y)", "1 - sqrt(pi*y)*F(y)*exp(y*F(y)^2)*erfc(sqrt(y)*F(y))"),
    ("I(t)", "(F(t)*exp(-t + t*F(t)^2)*erfc(sqrt(t)*F(t)) - exp(-t)/sqrt(pi*t))/(1 - F(t)^2)"),
];

/// Those of a double.
const DIGITS: u32 = 16;

fn failed(cause: recwalk_formula::Error) -> crate::Error {
    crate::Error::Inaccurate(cause.to_string())
}

fn parsed(text: &str) -> Result<Formula> {
    let names = Names {
        parts: PARTS.map(|(name, text)| (name, Source::Text(text))).into(),
        variable: None,
    };
    names.formula(text).map_err(failed)
}

fn value(text: &str) -> Result<f64> {
    Ok(Calculator::new(DIGITS).evaluate(&parsed(text)?).map_err(failed)?.value.to_f64())
}

pub fn of_integrals() -> Claims {
    let mut claims = Vec::new();
    for (equation, which, integrand) in [
        ("4.9", QBridge, "2/sqrt(pi)*exp(-y)*G(y)/sqrt(y)"),
        ("4.30", LambdaBridge, "4*(1/2 - I(y))"),
        ("1.12", QFree, "1/(1 + sqrt(pi*y)*exp(y)*erf(sqrt(y)))"),
    ] {
        let typed = value(&format!("integral({integrand}, y, 0, inf)"))?;
        claims.push(claim(
            equation,
            format!("{}: typed as printed, our trapezoid sum", which.name()),
            typed,
            constant(which)?,
            ROUNDING,
        ));
    }
    for r in [(2, 5), (2, 7)].map(recwalk_paper::rug::Rational::from) {
        let typed = value(&format!("2*sqrt(pi)*inverse(I(u*{r})/sqrt(u), u, 1)"))?;
        let description = format!("Pr(longest age <= {r} n): inverted as printed, sum over delays");
        claims.push(claim(
            "4.44",
            description,
            typed,
            density::LimitLaw::bridge().at(&r, DIGITS)?.cdf.value.to_f64(),
            ROUNDING,
        ));
    }
    let as_integral = value(
        "integral(exp(-y)/sqrt(pi*y)*(1 - sqrt(pi*y)*F(1)*exp(y*F(1)^2)*erfc(sqrt(y)*F(1))), y, 0, 1)",
    )?;
    claims.push(claim(
        "4.27",
        "I(1): closed form, integral (4.26)",
        value("I(1)")?,
        as_integral,
        ROUNDING,
    ));
    Ok(claims)
}

/// The first two terms in n of the coefficients of a generating function, over all its singularities at an even n.
fn leading(text: &str) -> Result<[f64; 2]> {
    let terms = Calculator::new(DIGITS).asymptotics(&parsed(text)?, 4).map_err(failed)?;
    let mut sizes = terms
        .chunk_by(|a, b| a.power == b.power)
        .map(|terms| terms.iter().map(|term| term.coefficient.value.to_f64()).sum());
    Ok([(); 2].map(|()| sizes.next().unwrap_or(f64::NAN)))
}

/// ⟨R⟩ is the coefficient of (2.8) or (2.16), which is a + b/√n, over that of the bridges, which is c/√n.
pub fn of_records() -> Claims {
    let mut claims = Vec::new();
    for (model, equations, records, bridges) in [
        (
            LatticeBridge,
            ["1.19", "5.1"],
            "1/(2*sqrt(1 - z^2)) + 1/(2*(1 - z^2))",
            "1/sqrt(1 - z^2)",
        ),
        (
            ExponentialBridge,
            ["1.22", "5.4"],
            "z/(4*(1 - z)) + z/(4*sqrt(1 - z))",
            "z/(2*sqrt(1 - z))",
        ),
    ] {
        let ([a, b], [c, _]) = (leading(records)?, leading(bridges)?);
        let amplitude = scaling::amplitude(model, 60).to_f64();
        claims.push(claim(
            equations[0],
            "<R>/sqrt(n): limit, singularity analysis",
            amplitude,
            a / c,
            ROUNDING,
        ));
        claims.push(claim(
            equations[1],
            "O(1) term of <R>: printed, singularity analysis",
            0.5,
            b / c,
            ROUNDING,
        ));
    }
    Ok(claims)
}
