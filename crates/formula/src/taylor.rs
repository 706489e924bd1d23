//! One derivative or one coefficient, from an expansion.

use crate::Ball;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::expansion::rows;
use crate::place::Place;
use crate::program::Formula;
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

fn last(terms: &[(Rational, Number)], power: &Rational, bits: u32) -> Number {
    terms
        .last()
        .filter(|term| term.0 == *power)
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
    Ok(last(&terms_up_to(formula, &0.into(), &power, bits)?, &power, bits))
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
    let (x, compiled) = (point.number(2 * bits + 64)?.ball(2 * bits + 64), Compiled::new(formula)?);
    let radius = (x.modulus_bound().min(1).max(x.radius()) >> bits as i32)
        .max(Ball::new(i32::from(x.size().is_zero()), 2) >> bits as i32);
    if !x.widened(&radius).analytic_image(x.imag().is_zero(), |z| compiled.at(z)).is_finite() {
        let below = terms_up_to(
            &formula.with(name, -Formula::variable(name)).in_variable(name),
            &-point,
            &order,
            bits,
        )?;
        let turned = below
            .iter()
            .map(|(power, c)| (power.clone(), if power.numer().is_odd() { -c } else { c.clone() }));
        let nonzero = |terms: Vec<(Rational, Number)>| {
            terms.into_iter().filter(|term| !term.1.is_zero()).collect::<Vec<_>>()
        };
        let (above, below) = (nonzero(above.clone()), nonzero(turned.collect()));
        let is_same = |(a, b): (&(Rational, Number), &(Rational, Number))| {
            a.0 == b.0 && a.0.is_integer() && !a.0.is_negative() && (&a.1 - &b.1).is_zero()
        };
        let limit = last(&above, &Rational::new(), bits);
        let has_jump = formula
            .with(name, point)
            .number(bits)
            .is_ok_and(|value| value.is_finite() && !(&value - &limit).is_zero());
        if has_jump
            || formula.has_endless_sum()
            || above.len() != below.len()
            || !above.iter().zip(&below).all(is_same)
        {
            return Err(Error::Undefined(format!(
                "{formula:#} has no known derivative of the order {order} at {name} = {point:#}"
            )));
        }
    }
    Ok(&last(&above, &order, bits)
        * &Number::fraction(Integer::from(Integer::factorial(whole)), bits))
}
