//! The coefficient of zⁿ as n → ∞, from the singularities of a formula.

mod point;
mod search;
mod transfer;

use crate::answer::Answer;
use crate::error::{Error, Fault, Result};
use crate::exact::Number;
use crate::goal::{Goal, Pass};
use crate::program::{Failure, Formula, Operator, Step};
use crate::rug::Rational;
use recwalk_precision::Guarantee;
use search::Singularity;
use std::cmp::Ordering;
use transfer::Part;

/// The most terms of [`Calculator::asymptotics`](crate::Calculator::asymptotics).
pub const MAX_ASYMPTOTIC_TERMS: usize = 100;

/// The bits with which a number is told from 0.
const ALLOWANCE: u32 = 128;

/// `coefficient`·`base`ⁿ·n^`power`·(ln n)^`log_power`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AsymptoticTerm {
    /// The reciprocal of a singular point.
    pub base: Answer,
    /// A fraction where exact arithmetic yields one, as the other numbers are.
    pub power: Answer,
    /// That of ln n.
    pub log_power: u32,
    /// It is not known to be 0.
    pub coefficient: Answer,
}

/// A part with its base.
type Row = (Number, Part);

fn refusal(why: impl std::fmt::Display) -> Error {
    Error::NotASeries(format!("no asymptotics of the coefficients were found: {why}"))
}

/// The rows of the singularities on one circle, from germs of this `length`, and whether they are all that there are.
fn on_circle(
    formula: &Formula,
    circle: &[Singularity],
    length: usize,
    bits: u32,
) -> std::result::Result<(Vec<Row>, bool), Failure> {
    let whole = |fault| Failure { fault, step: formula.root() };
    let (mut rows, mut floors) = (Vec::new(), Vec::new());
    for own in circle {
        let (parts, floor) = transfer::parts(
            &own.point.germ(formula, 1, length, bits)?.1,
            own.is_isolated,
            length,
            bits,
        )
        .map_err(whole)?;
        let base = own.point.value(bits).and_then(|zeta| zeta.recip()).map_err(whole)?;
        rows.extend(parts.into_iter().map(|part| (base.clone(), part)));
        floors.extend(floor);
    }
    let floor = floors.into_iter().reduce(transfer::higher);
    rows.retain(|(_, part)| {
        floor
            .as_ref()
            .is_none_or(|floor| (&part.power - floor).real_sign() == Some(Ordering::Greater))
    });
    // Of two terms of one size, that with the base further to the right, or else further up, comes first.
    let key = |(base, part): &Row| {
        let (power, base) = (part.power.ball(64), base.ball(64) / base.bound());
        [
            power.real().midpoint().to_f64(),
            part.logs.into(),
            base.real().midpoint().to_f32().into(),
            base.imag().midpoint().to_f64(),
        ]
    };
    rows.sort_by(|a, b| key(b).partial_cmp(&key(a)).unwrap_or(Ordering::Equal));
    Ok((rows, floor.is_none() && circle.iter().all(|own| own.is_isolated)))
}

fn rows(
    formula: &Formula,
    singularities: &[Singularity],
    count: usize,
    bits: u32,
) -> Result<Vec<Row>> {
    let mut all = Vec::new();
    for circle in
        singularities.chunk_by(|a, b| (a.ball.modulus() - b.ball.modulus()).contains_zero())
    {
        let (wanted, mut best) = (count.saturating_sub(all.len()), Ok((Vec::new(), false)));
        for length in [wanted + 3, 2 * wanted + 8, 3 * wanted + 24] {
            match on_circle(formula, circle, length, bits) {
                Err(_)
                    if best.as_ref().is_ok_and(|(rows, _): &(Vec<Row>, bool)| !rows.is_empty()) =>
                {
                    break;
                }
                found => best = found,
            }
            if best.as_ref().map_or_else(
                |failure| failure.fault != Fault::TooFewTerms,
                |(rows, is_all)| *is_all || rows.len() >= wanted,
            ) {
                break;
            }
        }
        let (rows, is_all) = best.map_err(|failure| refusal(formula.explain(&failure)))?;
        all.extend(rows);
        if !is_all || all.len() >= count {
            break;
        }
    }
    all.truncate(count);
    (!all.is_empty())
        .then_some(all)
        .ok_or_else(|| refusal("every term of its nearest singularity that was tried is 0"))
}

/// Whether the variable stands in a function with jumps or kinks.
fn is_piecewise(formula: &Formula) -> bool {
    let has_jumps =
        |step: &Step| matches!(step, Step::Call(function, _) if function.is_piecewise());
    formula.steps.iter().zip(formula.varying()).any(|(step, varies)| varies && has_jumps(step))
}

/// Whether its steps alone show it to have no singularity.
fn is_plainly_entire(formula: &Formula) -> bool {
    let varying = formula.varying();
    let is_natural = |n: &Rational| n.is_integer() && !n.is_negative();
    let is_entire = |(step, &varies): (&Step, &bool)| match step {
        Step::Binary(Operator::Divide, [_, divisor]) => !varying[*divisor],
        Step::Binary(Operator::Power, [base, n]) => {
            !varying[*base] || formula.part(*n).as_fraction().is_some_and(is_natural)
        }
        Step::Call(function, _) if varies => {
            let row = function.definition();
            function.arity() == 1 && row.is_infinite.is_none() && row.cuts.is_empty()
        }
        _ => true,
    };
    formula.steps.iter().zip(&varying).all(is_entire)
}

pub fn terms(formula: &Formula, count: usize, goal: &Goal) -> Result<Vec<AsymptoticTerm>> {
    if !(1..=MAX_ASYMPTOTIC_TERMS).contains(&count) {
        return Err(Error::Invalid(format!(
            "terms must be from 1 to {MAX_ASYMPTOTIC_TERMS}, not {count}"
        )));
    }
    formula.constant_steps(64)?;
    if formula.first_variable() == Some("n") {
        return Err(Error::Invalid(
            "n counts the coefficients, so give a generating function in z; for this formula itself at large n, expand it about inf".into(),
        ));
    } else if formula.is_nested() || is_piecewise(formula) {
        return Err(refusal(
            "the variable may not stand in an operator, or in a function with jumps or kinks",
        ));
    }
    let (name, formula) = (formula.first_variable().unwrap_or("z"), &formula.written_out());
    if is_plainly_entire(formula) {
        return Err(refusal(
            "it has no singularity, so its coefficients fall faster than every exponential",
        ));
    }
    let hazards = point::hazards(formula, name);
    let found = search::singularities(formula, name, &hazards, count);
    if found.singularities.is_empty() {
        return Err(refusal(found.obstacle.unwrap_or_default()));
    }
    let mut logs = Vec::new();
    let answers = goal.reach(|bits| {
        let rows = rows(formula, &found.singularities, count, bits + 64 + 8 * count as u32)?;
        logs = rows.iter().map(|(_, part)| part.logs).collect();
        let numbers = rows
            .into_iter()
            .flat_map(|(base, part)| [base, part.power, part.coefficient])
            .collect();
        Ok(Pass { numbers, guarantee: Guarantee::Proved, allowance: ALLOWANCE })
    })?;
    let term = |(row, log_power): (&[Answer], u32)| AsymptoticTerm {
        base: row[0].clone(),
        power: row[1].clone(),
        log_power,
        coefficient: row[2].clone(),
    };
    Ok(answers.chunks(3).zip(logs).map(term).collect())
}
