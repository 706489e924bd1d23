//! A bound on an inner integral or sum, on the real axis, where an outer variable grows.
//!
//! The body is W(y) times factors that also depend on that variable. Those are bounded by powers of X and of y over all the range.

use super::balls::Outer;
use super::span::{Majorant, NO_BOUND, Span, Spans};
use crate::balls::Balls;
use crate::error::Outcome;
use crate::germ::{Bound, Germ, Germs, Scale};
use crate::local::{Item, Local};
use crate::opened::Opened;
use crate::place::Place;
use crate::program::{Binder, Formula, Function, Id};
use crate::rug::{Rational, float::Round};
use crate::shape::{Factor, product};
use crate::{Ball, ComplexBall};

/// All values of a real operand on the region of the `germs`.
fn span(germs: &Germs, operand: &Item<Germ>) -> Outcome<Span> {
    let germ = match operand {
        Item::Known(c) => return Span::of_ball(&c.ball(64)),
        Item::Varying(germ) => germ,
    };
    germ.is_real.then_some(()).ok_or(NO_BOUND)?;
    if let Ok(range) = germs.range(germ) {
        return Span::of_ball(&range);
    }
    let (power, factor) = germs.power_bound(germ)?;
    let majorant = Majorant {
        factor: factor.upper().to_f64_round(Round::Up),
        of_outer: power.max(0.0),
        of_inner: 0.0,
    };
    let least =
        germs.least(germ).map_or(0.0, |least| least.lower().to_f64_round(Round::Down).max(0.0));
    let ends = match germs.sign(germ) {
        Ok(std::cmp::Ordering::Greater) => [least, f64::INFINITY],
        Ok(std::cmp::Ordering::Less) => [f64::NEG_INFINITY, -least],
        _ => [f64::NEG_INFINITY, f64::INFINITY],
    };
    Ok(Span::new(ends, Some(majorant)))
}

/// At least the integral or the sum of |`weight`| (1 + y²)^(`power`/2) over the range of an operator with fixed ends.
fn weighted(opened: Opened, weight: Formula, power: f64) -> Option<Ball> {
    let mut ends = opened.places.iter().filter_map(Place::as_formula);
    ends.all(|end| end.variables.is_empty()).then_some(())?;
    let y = Formula::variable(&opened.variable);
    let body = weight.through(Function::ABS)
        * (1 + y.pow(2)).pow(Rational::from_f64((power / 2.0).ceil())?);
    let closed = Opened { body, ..opened }.closed();
    let outer = Outer {
        binding: closed.binding(closed.root()),
        operands: &[],
        balls: &Balls::new(64),
        budget: &closed.budget(),
        opened: closed.opened(closed.root())?,
    };
    outer.bounded().as_ref().map(ComplexBall::modulus_bound)
}

/// For the step `id` of a `formula`.
pub fn far_bound(
    germs: &Germs,
    formula: &Formula,
    id: Id,
    operands: &[&Item<Germ>],
) -> Outcome<Bound> {
    let binding = formula.binding(id);
    let (Binder::Integral(infinities) | Binder::Sum(infinities)) = binding.binder else {
        return Err(NO_BOUND);
    };
    let spans: Vec<_> =
        operands.iter().map(|operand| span(germs, operand)).collect::<Outcome<_>>()?;
    let (parameters, points) = spans.split_at(binding.parameter_count());
    let infinite = infinities.iter().flatten().map(|&sign| f64::INFINITY * f64::from(sign));
    let all = || points.iter().flat_map(|point| [point.low, point.high]).chain(infinite.clone());
    let ends = [all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max)];
    let majorant = |part: &Formula, y: Span| {
        let variables: Vec<_> = [y].iter().chain(parameters).map(|&span| Some(span)).collect();
        let value = part.clone().in_order_of(binding.body.variables.clone()).run(
            &Spans,
            &Vec::from_iter(&variables),
            &[],
        )?;
        value.and_then(|value| value.majorant).ok_or(NO_BOUND)
    };
    let has_fixed_ends = operands[parameters.len()..].iter().all(|x| x.known().is_some());
    let (majorant, factor) = if has_fixed_ends {
        let inner = &binding.body.variables[0];
        let is_own = |factor: &Factor| factor.part.variables.iter().all(|name| name == inner);
        let (own, mixed): (Vec<_>, Vec<_>) = binding.body.factors().into_iter().partition(is_own);
        let linear = Majorant { of_inner: 1.0, ..Majorant::constant(1.0) };
        let of_mixed = majorant(&product(&mixed), Span::new(ends, Some(linear)))?;
        let opened = Opened { variable: inner.clone(), ..formula.opened(id).ok_or(NO_BOUND)? };
        (of_mixed, weighted(opened, product(&own), of_mixed.of_inner).ok_or(NO_BOUND)?)
    } else {
        // The ends bound both y and the number of terms.
        let of_ends = points.iter().filter_map(|point| point.majorant);
        let length = Some(of_ends.fold(Majorant::constant(1.0), Majorant::plus))
            .filter(|_| infinities == [None; 2])
            .ok_or(NO_BOUND)?;
        (majorant(&binding.body, Span::new(ends, Some(length)))?.times(length), Ball::new(1, 64))
    };
    let power = Rational::from_f64((majorant.of_outer * 16.0).ceil() / 16.0).ok_or(NO_BOUND)?;
    Some(Bound { factor: factor * majorant.factor, scale: Scale::new(power, 0) })
        .filter(|bound| bound.factor.is_finite())
        .ok_or(NO_BOUND)
}
