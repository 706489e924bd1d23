//! An integral whose error is estimated, where no proof was found.

use super::{digits_for, heed, real};
use crate::ComplexBall;
use crate::answer::Answer;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::goal::{Goal, Pass};
use crate::place::Place;
use crate::program::{Formula, Operator, Step};
use crate::rug::{Complex, Float, float::Special};
use recwalk_precision::{Estimate, Guarantee};
use recwalk_quad::{Quadrature, Real};
use std::cmp::Ordering;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The value at z to its precision. One that cannot be told from 0 is taken for it.
pub fn sample(f: &Compiled, z: &Complex) -> Complex {
    let bits = z.prec().0;
    let value = f.accurately(|bits| ComplexBall::new(z, bits), bits);
    match value.is_finite() {
        true if value.contains_zero() => Complex::new(bits),
        true => Complex::with_val(bits, value.midpoint()),
        false => Complex::with_val(bits, Special::Nan),
    }
}

fn end(place: &Place) -> Result<Real> {
    match place {
        Place::At(point) => real(point),
        Place::Infinity => Ok(f64::INFINITY.into()),
        Place::MinusInfinity => Ok(f64::NEG_INFINITY.into()),
    }
}

/// The `points`, and between them each c of a part x − c. A narrow peak there would slip between the nodes.
fn with_centres(formula: &Formula, points: &[Place]) -> Vec<Place> {
    const MOST: usize = 16;
    let varying = formula.varying();
    let is_variable = |id: usize| matches!(formula.steps[id], Step::Variable(_));
    let centre = |step: &Step| match *step {
        Step::Binary(operator @ (Operator::Add | Operator::Subtract), [a, b]) => {
            let (_, c) =
                [(a, b), (b, a)].into_iter().find(|&(x, c)| is_variable(x) && !varying[c])?;
            let negated = || formula.part(c).within(|builder, c| builder.push(Step::Negated(c)));
            Some(Place::At(if operator == Operator::Add { negated() } else { formula.part(c) }))
        }
        _ => None,
    };
    let mut points = points.to_vec();
    for centre in
        formula.steps.iter().filter_map(centre).filter(|c| c.require_real().is_ok()).take(MOST)
    {
        let is_before = |a: &Place, b: &Place| a.compare(b).is_ok_and(Ordering::is_lt);
        let gap = points
            .windows(2)
            .position(|ends| is_before(&ends[0], &centre) && is_before(&centre, &ends[1]));
        if let Some(k) = gap {
            points.insert(k + 1, centre);
        }
    }
    points
}

pub fn integrate(f: &Compiled, points: &[Place], digits: u32) -> Result<Answer> {
    let points: Vec<Real> =
        with_centres(f.formula(), points).iter().map(end).collect::<Result<_>>()?;
    let (from, to) = (&points[0], &points[points.len() - 1]);
    let is_complex = AtomicBool::new(false);
    let part = |rule: &Quadrature, is_imaginary: bool| -> Result<Estimate> {
        let integrand = |x: &Float| {
            let (real, imag) = sample(f, &x.clone().into()).into_real_imag();
            is_complex.fetch_or(imag.is_normal(), Relaxed);
            if is_imaginary { imag } else { real }
        };
        match rule.integrate(integrand, from, to) {
            Ok(sum) | Err(recwalk_quad::Error::Cancellation { best: sum, .. }) => Ok(sum),
            Err(error) => Err(Error::Unresolved(error.to_string())),
        }
    };
    Goal::new(digits).reach_one(|bits| {
        let rule = Quadrature::new(digits_for(bits).min(recwalk_quad::MAX_DIGITS));
        let rule = rule.break_points(&points[1..points.len() - 1]).progress(heed);
        let real = ball(&part(&rule, false)?);
        let imag = if is_complex.load(Relaxed) {
            ball(&part(&rule, true)?)
        } else {
            crate::Ball::new(0, bits)
        };
        Ok(Pass {
            numbers: vec![Number::inexact(ComplexBall::from_parts(real, imag))],
            guarantee: Guarantee::Estimated,
            allowance: 0,
        })
    })
}

pub fn ball(x: &Estimate) -> crate::Ball {
    x.into()
}
