//! The inverse of a real transform whose delays differ on the two sides of the real axis, as those of e⁻ˢ I₀(s) do.
//!
//! f(t) is −1/π times the imaginary part of ∫ eˢᵗ F ds from c down to c − i∞. Below the axis F is a finite sum of delayed
//! terms. From c − 2ic on, the path of each turns by 45°: to the left if it has begun at t, and otherwise to the right.

use super::{ANY_POWER, contour, delays, far};
use crate::balls::Compiled;
use crate::exact::Number;
use crate::functions::Place as Where;
use crate::germ::Scale;
use crate::linear::{Attempt, Obstacle};
use crate::place::Place;
use crate::program::{Formula, Function, Step};
use crate::rug::Rational;
use crate::{Ball, ComplexBall, syntax};
use std::cmp::Ordering;

/// Whether it is ks + b for real k and b with k > 0, so that it lies on the side of the axis on which s does.
fn keeps_sides(argument: &Formula) -> bool {
    let line = argument.first_variable().and_then(|s| argument.polynomial(s, 1));
    let line: Option<Vec<_>> =
        line.and_then(|line| line.iter().map(|c| c.number(64).ok()).collect());
    matches!(line.as_deref(), Some([b, k]) if k.sign() == Some(Ordering::Greater) && b.is_real())
}

/// The same function below the real axis, with I written in K. `None` if it has no such I.
fn below_the_axis(transform: &Formula) -> Option<Formula> {
    let rules = Function::BESSELI.definition().rules;
    let rule = rules.iter().find(|identity| matches!(identity.place, Where::FarPositive))?.rule;
    let varying = transform.varying();
    let split = transform.rewritten(|builder, id, copy| {
        match (&transform.steps[id], builder.step(copy).clone()) {
            (Step::Call(Function::BESSELI, own), Step::Call(_, copied))
                if !varying[own[0]] && keeps_sides(&transform.part(own[1])) =>
            {
                builder.applied(&syntax::rule(rule), &copied)
            }
            _ => copy,
        }
    });
    (split != *transform).then_some(split)
}

/// An |s| beyond which the `part` is analytic and grows at most like a power, for s = `turn`·w^(1/`root`) on the usual sector of w.
fn tame_beyond(part: &Formula, turn: Formula, root: i32) -> Option<f64> {
    let s = part.first_variable().unwrap_or("s");
    let in_w = part.with(s, turn * Formula::variable(s).pow(Rational::from((1, root))));
    Some(far::bound(&in_w, &Scale::new(ANY_POWER, 0)).ok()?.radius.powf(1.0 / f64::from(root)))
}

/// The inverse at t, if the transform is of this kind.
pub fn inverse(
    transform: &Formula,
    t: &Formula,
    time: &Number,
    bits: u32,
) -> Option<Attempt<ComplexBall>> {
    let name = transform.first_variable()?;
    // Other terms are left to their own routes, as a far pole of theirs would move c.
    transform.terms().iter().all(|term| below_the_axis(term).is_some()).then_some(())?;
    let delayed = delays::delayed(&below_the_axis(transform)?, time).ok()?;
    (delayed.factors.is_empty() && delayed.ratios.is_empty()).then_some(())?;
    // Together, |arg s| ≤ 3π/8 and |arg is| ≤ π/4 hold the lower half of Re s ≥ c, and both rays.
    let mut radius = tame_beyond(transform, 1.into(), 2)?;
    for (_, factor) in &delayed.terms {
        radius = radius.max(tame_beyond(factor, -Formula::i(), 3)?);
    }
    contour::is_real(&Compiled::new(transform).ok()?, radius).then_some(())?;
    let c = Formula::from(Rational::from_f64((radius * 1.01).ceil())?);
    let (r, i) = (Formula::variable(name), Formula::i());
    let along = |f: &Formula, time: Formula, start: Formula, direction: Formula, end: Place| {
        let s = start + &direction * &r;
        ((&s * time).exp() * f.with(name, &s) * direction).integral(name, 0, end)
    };
    let mut sum = along(transform, t.clone(), c.clone(), -&i, (2 * &c).into());
    for (delay, factor) in &delayed.terms {
        let side =
            crate::exponential::compare(delay, time).ok().filter(|side| side.is_ne())? as i32;
        let since = t - delay.as_fraction()?;
        sum = sum + along(factor, since, &c * (1 - 2 * &i), side - &i, Place::Infinity);
    }
    // What the integral says of its own integrand would mean nothing to the user.
    let no_proof = |_| Obstacle::NoProof(format!("its contour has no bound at t = {t:#}"));
    Some(
        sum.number(bits)
            .map(|sum| (-sum.ball(bits).imag() / Ball::pi(bits)).into())
            .map_err(no_proof),
    )
}
