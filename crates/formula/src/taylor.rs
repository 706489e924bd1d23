//! One derivative or one coefficient, from an expansion.

use crate::Ball;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::expansion::rows;
use crate::place::Place;
use crate::program::{Formula, Id, Step};
use crate::rug::{Integer, Rational};

/// The highest power or order.
pub const MAX_ORDER: u32 = 90_000;

/// The terms about a `point` from above, up to the `power`.
fn terms_up_to(
    formula: &Formula,
    point: &Formula,
    power: &Rational,
    bits: u32,
) -> Result<Vec<(Rational, Number)>> {
    if *power > MAX_ORDER {
        return Err(Error::Invalid(format!(
            "a power or an order may be at most {MAX_ORDER}, not {power}"
        )));
    }
    let (place, mut count) = (Place::At(point.clone()), 2);
    loop {
        let mut terms = rows(formula, &place, count, bits)?;
        let step = Rational::from(&terms[1].0 - &terms[0].0);
        let needed = ((power - terms[0].0.clone()) / step)
            .floor()
            .numer()
            .to_usize()
            .map_or(0, |steps| steps + 1);
        if needed <= count
            && terms[count - 1].0 >= power.clone().floor() - 1u32
            && (count > 2 || terms[1].0 >= *power)
        {
            terms.retain(|term| term.0 <= *power);
            return Ok(terms);
        }
        count = needed.max(count + 1);
    }
}

fn of_power(terms: &[(Rational, Number)], power: &Rational, bits: u32) -> Number {
    terms
        .iter()
        .find(|term| term.0 == *power)
        .map_or(Number::fraction(0, bits), |term| term.1.clone())
}

fn as_fraction(order: &Formula) -> Result<Rational> {
    order
        .number(64)?
        .as_fraction()
        .cloned()
        .ok_or_else(|| Error::Invalid(format!("the power or order {order:#} must be a fraction")))
}

/// That of this `power` about 0.
pub fn coefficient(formula: &Formula, power: &Formula, bits: u32) -> Result<Number> {
    let power = as_fraction(power)?;
    Ok(of_power(&terms_up_to(formula, &0.into(), &power, bits)?, &power, bits))
}

/// Whether balls show it to be analytic on a small disc about the `point`.
fn is_analytic_at(formula: &Formula, point: &Formula, bits: u32) -> Result<bool> {
    let x = point.number(2 * bits + 64)?.ball(2 * bits + 64);
    let size =
        if x.size().is_zero() { Ball::new(1, 2) } else { x.modulus_bound().min(1).max(x.radius()) };
    let compiled = Compiled::new(formula)?;
    let disc = x.widened(&(size >> bits as i32));
    Ok(disc.analytic_image(x.imag().is_zero(), |z| compiled.at(z)).is_finite())
}

/// Whether a function with jumps or kinks has an argument with no value at the `point`, as in ⌊1/x⌋ at 0.
fn may_jump_nearby(formula: &Formula, name: &str, point: &Formula) -> bool {
    let has_value =
        |&id: &Id| formula.part(id).with(name, point).number(64).is_ok_and(|x| x.is_finite());
    formula.steps.iter().any(|step| match step {
        Step::Call(function, arguments) => {
            function.is_piecewise() && !arguments.iter().all(has_value)
        }
        _ => false,
    })
}

/// Whether the terms of f(a + h) and of f(a − h) are those of one polynomial in h.
fn sides_agree(above: &[(Rational, Number)], below: &[(Rational, Number)]) -> bool {
    let [above, below] =
        [above, below].map(|side| Vec::from_iter(side.iter().filter(|term| !term.1.is_zero())));
    let is_same = |((power, a), (other, b)): (&(Rational, Number), &(Rational, Number))| {
        let gap = if power.numer().is_odd() { a + b } else { a - b };
        power == other && power.is_integer() && !power.is_negative() && gap.is_zero()
    };
    above.len() == below.len() && above.into_iter().zip(below).all(is_same)
}

/// Unless the formula is analytic at the `point`, its two sides must have the same terms in whole powers up to the `order`.
pub fn derivative(
    formula: &Formula,
    name: &str,
    point: &Formula,
    order: &Formula,
    bits: u32,
) -> Result<Number> {
    let order = as_fraction(order)?;
    let whole = order.numer().to_u32().filter(|_| order.is_integer());
    let whole = whole.ok_or_else(|| {
        Error::Invalid(format!(
            "the order of a derivative must be a whole number from 0 to {MAX_ORDER}, not {order}"
        ))
    })?;
    let above = terms_up_to(formula, point, &order, bits)?;
    if !is_analytic_at(formula, point, bits)? {
        let mirrored = formula.with(name, -Formula::variable(name)).in_variable(name);
        let below = terms_up_to(&mirrored, &-point, &order, bits)?;
        let limit = of_power(&above, &Rational::new(), bits);
        // Only a point that is known to have no value is filled in by the limit.
        let has_jump = match formula.with(name, point).number(bits) {
            Ok(value) => !(value.is_finite() && (&value - &limit).is_zero()),
            Err(error) => !matches!(error, Error::Undefined(_)),
        };
        // Terms give the higher derivatives only if the lower ones exist all around.
        let is_broken = whole > 1 && may_jump_nearby(formula, name, point);
        if has_jump || is_broken || formula.has_endless_sum() || !sides_agree(&above, &below) {
            return Err(Error::Undefined(format!(
                "{formula:#} has no known derivative of the order {order} at {name} = {point:#}"
            )));
        }
    }
    Ok(&of_power(&above, &order, bits)
        * &Number::fraction(Integer::from(Integer::factorial(whole)), bits))
}
