//! A transform at large |s|.

use crate::builder::Builder;
use crate::error::Fault;
use crate::functions::{Cut, Place};
use crate::germ::{Approach, Germ, Germs, Growth, Region, Scale, Shape, Term};
use crate::program::{Failure, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use recwalk_bromwich::FarBound;
use std::cmp::Ordering;

/// The terms of a germ that are tried, until enough are left by cancellation.
const LENGTHS: [usize; 3] = [2, 6, 20];

/// Only bounds are taken from these germs.
const BITS: u32 = 128;

/// Shows that |F| ≤ C·|`scale`| for |arg s| ≤ 3π/4 and large |s|.
pub fn bound(transform: &Formula, scale: &Scale) -> Result<FarBound, String> {
    let mut last = String::new();
    for length in LENGTHS {
        let germs = Germs::new(Region { shape: Shape::Sector, start: 1.0 }, length, BITS);
        let bounded = |germs: &Germs, germ: Germ| {
            Ok(FarBound::new(
                germs.region.start.exp() * (1.0 + 1e-9),
                germ.sup(&scale.recip(), germs.region)?,
            ))
        };
        match germs.widest(transform, &Approach::INFINITY, bounded) {
            Ok(bound) => return Ok(bound),
            Err(failure @ Failure { fault: Fault::TooFewTerms | Fault::NoRule(_), .. }) => {
                last = transform.explain(&failure)
            }
            Err(failure) => return Err(transform.explain(&failure)),
        }
    }
    Err(format!("for large {}, {last}", transform.first_variable().unwrap_or("s")))
}

/// An |s| beyond which the part is analytic for |arg s| ≤ 3π/4, however it grows.
pub fn radius(part: &Formula) -> Option<f64> {
    let germs = Germs::new(Region { shape: Shape::Sector, start: 1.0 }, LENGTHS[1], BITS);
    germs.widest(part, &Approach::INFINITY, |germs, _| Ok(germs.region.start.exp())).ok()
}

/// The least |τ| of the terms e^(−τs) that the part has for large positive s, if none of them is a wave.
pub fn least_delay(part: &Formula) -> Option<f64> {
    let germs = Germs::new(Region::axis(8.0), LENGTHS[1], BITS);
    let germ = germs.widest(part, &Approach::INFINITY, |_, germ| Ok(germ)).ok()?;
    let rates = germ.bounds().flat_map(|bound| bound.scale.rates);
    let delays = rates.filter(|(growth, _)| *growth == Growth { power: 1.into(), logs: 0.into() });
    let delays = delays.map(|(_, rate)| rate.is_real().then(|| rate.bound().upper().to_f64()));
    delays.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::min)
}

/// The leading term for large positive s.
fn leading(part: &Formula) -> Option<Term> {
    let germs = Germs::new(Region::axis(8.0), LENGTHS[1], BITS);
    germs.widest(part, &Approach::INFINITY, |_, germ| Ok(germ)).ok()?.terms.into_iter().next()
}

/// τ, if the part falls like e^(−τs) for a fraction τ.
pub fn exponential_rate(part: &Formula) -> Option<Rational> {
    let (growth, rate) = leading(part)?.scale.rates.into_iter().next()?;
    (growth == Growth { power: 1.into(), logs: 0.into() }).then_some(-rate.as_fraction()?.clone())
}

/// Whether it falls like e^(−τs) for some τ > 0.
pub fn falls_as_a_delay(part: &Formula) -> bool {
    let rate = leading(part).and_then(|term| term.scale.rates.into_iter().next());
    rate.is_some_and(|(growth, rate)| growth.power == 1 && rate.sign() == Some(Ordering::Less))
}

/// a, if the part is c·sᵃ for large positive s, with c > 0 and an a so large that it crosses the cut in the sector.
fn steep_power(part: &Formula) -> Option<Rational> {
    let first =
        leading(part).filter(|term| term.coefficient.sign().is_some_and(Ordering::is_gt))?;
    Some(first.scale.as_growth()?.power).filter(|a| a.clone().abs() * 3u32 >= 4u32)
}

/// The same function of large positive s, where atan and asinh of a large argument are written in its reciprocal.
fn without_imaginary_cuts(transform: &Formula) -> Formula {
    let varying = transform.varying();
    transform.rewritten(|builder, id, copy| {
        let (Step::Call(function, own), Step::Call(_, copied)) =
            (&transform.steps[id], builder.step(copy).clone())
        else {
            return copy;
        };
        let definition = function.definition();
        let is_large = |x: Term| {
            x.coefficient.sign().is_some_and(Ordering::is_gt)
                && x.scale.is_real()
                && x.scale.order() == Ok(Ordering::Greater)
        };
        let applies = varying[id]
            && definition.cuts.contains(&Cut::Imaginary)
            && leading(&transform.part(own[0])).is_some_and(is_large);
        let identity = definition
            .rules
            .iter()
            .find(|identity| applies && matches!(identity.place, Place::Right));
        identity
            .map_or(copy, |identity| builder.applied(&crate::syntax::rule(identity.rule), &copied))
    })
}

/// The `step`, whose copy is `whole`, over its `leading` power. On balls, 1 + 1/s² is far narrower than (s² + 1)/s².
fn over_leading(builder: &mut Builder, whole: Id, leading: Id, step: &Step, places: &[Id]) -> Id {
    let mut divided = |part: Id| match part == leading {
        true => builder.fraction(1),
        false => builder.binary(Operator::Divide, part, leading),
    };
    match *step {
        Step::Binary(sum @ (Operator::Add | Operator::Subtract), terms) => {
            let [first, second] = terms.map(|term| divided(places[term]));
            builder.binary(sum, first, second)
        }
        _ => divided(whole),
    }
}

/// The same function of large positive s, with the cuts of its roots and logarithms moved off the sector:
/// √(s² + 1) becomes s·√(1 + 1/s²).
pub fn with_short_cuts(transform: &Formula) -> Formula {
    let transform = &without_imaginary_cuts(transform);
    let varying = transform.varying();
    let mut builder = Builder::like(transform);
    let mut places: Vec<Id> = Vec::new();
    let s = builder.only_variable();
    for step in &transform.steps {
        let (base, exponent) = match step {
            Step::Binary(Operator::Power, [a, b])
                if !varying[*b] && !transform.steps[*b].is_whole() =>
            {
                (Some(*a), Some(places[*b]))
            }
            Step::Call(Function::SQRT, x) => (Some(x[0]), Some(builder.fraction((1, 2)))),
            Step::Call(Function::LOG, x) => (Some(x[0]), None),
            _ => (None, None),
        };
        let steep = base
            .filter(|&base| varying[base])
            .and_then(|base| Some((base, steep_power(&transform.part(base))?)));
        let Some((base, a)) = steep else {
            places.push(builder.push(step.renumbered(|id| places[id])));
            continue;
        };
        let a = builder.fraction(a);
        let leading = builder.binary(Operator::Power, s, a);
        let ratio =
            over_leading(&mut builder, places[base], leading, &transform.steps[base], &places);
        places.push(match exponent {
            Some(r) => {
                let product = builder.binary(Operator::Multiply, a, r);
                let [outer, inner] =
                    [(s, product), (ratio, r)].map(|(x, y)| builder.binary(Operator::Power, x, y));
                builder.binary(Operator::Multiply, outer, inner)
            }
            None => {
                let [outer, inner] = [s, ratio].map(|x| builder.call(Function::LOG, &[x]));
                let outer = builder.binary(Operator::Multiply, a, outer);
                builder.binary(Operator::Add, outer, inner)
            }
        });
    }
    builder.finish(places[transform.root()])
}
