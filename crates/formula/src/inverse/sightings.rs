//! The singularities that a formula shows: the zeros of its divisors, and the cuts of its functions.
//!
//! Samples of a transform miss a pole that is faint or high up. A divisor is 0 there all the same, so each is
//! searched alone, on balls. Nothing here is part of a proof: a search may run out of work, and then shows nothing.

use super::far;
use crate::balls::Compiled;
use crate::builder::Builder;
use crate::error::Outcome;
use crate::exact::Number;
use crate::functions::{Cut, Nature, by_rule};
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A pole further left than this, in z = st, is below all that an estimate can resolve.
const DEPTH: f64 = 2_000.0;

/// A cut matters only where it meets the half-plane of the samples, which starts here.
const FIRST_LINE: f64 = 2.0;

/// The rings 2ᵏ ≤ |z| ≤ 2ᵏ⁺¹ that are searched: from the first, and to the last unless the part says how far.
const FIRST_RING: i32 = 2;
const LAST_RING: i32 = 40;

/// Doubles hold the corners of the rings up to this one.
const MAX_RING: i32 = 1_000;

/// A box that fails at this share of its distance from 0 holds a singularity, and no mere overestimate.
const SMALLEST: f64 = 1.0 / (1 << 24) as f64;

/// The boxes for each half of a ring. Following one point down takes a hundred.
const BUDGET: usize = 500;

const BITS: u32 = 128;

/// How far the singularities reach, in z = st.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// The one with the largest real part, if that is positive.
    pub rightmost: (f64, f64),
    /// The one with the largest |imaginary part|.
    pub highest: (f64, f64),
}

/// Runs a formula, and notes the parts at whose singular points it is singular.
#[derive(Default)]
struct Parts {
    builder: RefCell<Builder>,
    divisors: RefCell<BTreeSet<Id>>,
    functions: RefCell<BTreeSet<Id>>,
}

impl Parts {
    fn push(&self, step: Step) -> Id {
        self.builder.borrow_mut().push(step)
    }

    /// Notes the factors of `id` that can be 0. On balls each is far narrower than their product.
    fn note_zeros(&self, id: Id) {
        let builder = self.builder.borrow();
        let (mut open, mut seen) = (vec![id], BTreeSet::new());
        while let Some(id) = open.pop() {
            match builder.step(id) {
                _ if !seen.insert(id) => {}
                Step::Binary(Operator::Multiply, both) => open.extend(both),
                Step::Negated(a) | Step::Binary(Operator::Divide | Operator::Power, [a, _]) => {
                    open.push(*a)
                }
                Step::Call(function, _)
                    if matches!(
                        function.definition().nature,
                        Nature::Exp | Nature::LogSlope(_)
                    ) => {}
                _ => _ = self.divisors.borrow_mut().insert(id),
            }
        }
    }
}

impl Algebra for Parts {
    type Value = Id;

    fn fraction(&self, x: &Rational) -> Id {
        self.push(Step::Fraction(x.clone()))
    }

    fn constant(&self, constant: Constant) -> Id {
        self.push(Step::Constant(constant))
    }

    fn negated(&self, a: &Id) -> Outcome<Id> {
        Ok(self.push(Step::Negated(*a)))
    }

    fn binary(&self, operator: Operator, &a: &Id, &b: &Id) -> Outcome<Id> {
        let whole = self.push(Step::Binary(operator, [a, b]));
        let exponent = self.builder.borrow().as_fraction(b).filter(|n| n.is_integer()).cloned();
        match (operator, exponent) {
            (Operator::Divide, _) => self.note_zeros(b),
            (Operator::Power, Some(n)) if n.is_negative() => self.note_zeros(a),
            (Operator::Power, None) => {
                self.note_zeros(a);
                self.functions.borrow_mut().insert(whole);
            }
            _ => {}
        }
        Ok(whole)
    }

    fn call(&self, function: Function, arguments: &[&Id]) -> Outcome<Id> {
        let definition = function.definition();
        match definition.nature {
            Nature::Same(rule) => return by_rule(self, rule, arguments),
            // The divisors of the derivative are the branch points.
            Nature::Slope(rule) => drop(by_rule(self, rule, arguments)?),
            _ => {}
        }
        if definition.cuts.contains(&Cut::Below(0)) {
            self.note_zeros(*arguments[arguments.len() - 1]);
        }
        let whole = self.push(Step::Call(function, arguments.iter().map(|&&id| id).collect()));
        if !definition.cuts.is_empty() || definition.is_infinite.is_some() {
            self.functions.borrow_mut().insert(whole);
        }
        Ok(whole)
    }

    fn bound(&self, formula: &Formula, id: Id, _: &[&Id]) -> Outcome<Id> {
        Ok(self.builder.borrow_mut().include(&formula.part(id)))
    }
}

/// A rectangle of z, by its sides.
#[derive(Clone, Copy)]
struct Area {
    x: [f64; 2],
    y: [f64; 2],
}

impl Area {
    fn size(&self) -> f64 {
        (self.x[1] - self.x[0]).max(self.y[1] - self.y[0])
    }

    /// The upper or right half comes last.
    fn halves(self) -> [Self; 2] {
        let cut = |[low, high]: [f64; 2]| [[low, (low + high) / 2.0], [(low + high) / 2.0, high]];
        if self.x[1] - self.x[0] > self.y[1] - self.y[0] {
            cut(self.x).map(|x| Self { x, ..self })
        } else {
            cut(self.y).map(|y| Self { y, ..self })
        }
    }

    fn ball(&self) -> ComplexBall {
        let side = |[low, high]: [f64; 2]| Ball::new(low, BITS).union(&Ball::new(high, BITS));
        ComplexBall::from_parts(side(self.x), side(self.y))
    }

    /// A point inside, at no round number.
    fn point(&self) -> ComplexBall {
        let inside = |[low, high]: [f64; 2]| low + (high - low) * 0.414_213_56;
        ComplexBall::new((inside(self.x), inside(self.y)), BITS)
    }
}

impl Reach {
    fn include(&mut self, area: &Area) {
        // A margin, so that a cut is not followed in tiny steps.
        let margin = 1.0 + area.x[1].abs().max(area.y[1]) / 1024.0;
        let corner = (area.x[1] + margin, area.y[1] + margin);
        if area.x[1] > self.rightmost.0.max(FIRST_LINE) {
            self.rightmost = corner;
        }
        if area.y[1] > self.highest.1 {
            self.highest = corner;
        }
    }

    fn holds(&self, area: &Area) -> bool {
        area.x[1] <= self.rightmost.0.max(FIRST_LINE) && area.y[1] <= self.highest.1
    }

    /// Includes the points of `whole` at which a part fails.
    fn search(&mut self, whole: Area, fails: &impl Fn(&ComplexBall) -> bool) {
        let (mut open, mut has_seen) = (vec![whole], false);
        for _ in 0..BUDGET {
            recwalk_precision::stop::checkpoint();
            let Some(area) = open.pop() else { return };
            // What fails at an ordinary point has left the range of floats, or has cancelled.
            if self.holds(&area) || !fails(&area.ball()) || fails(&area.point()) {
                continue;
            } else if area.size() > SMALLEST * whole.y[1] {
                open.extend(area.halves());
            } else {
                self.include(&area);
                has_seen = true;
            }
        }
        open.iter().filter(|_| has_seen).for_each(|area| self.include(area));
    }

    /// Searches the rings for Re z ≥ `left`, out to the `radius` in s beyond which nothing fails.
    fn add(
        &mut self,
        radius: Option<f64>,
        t: &Number,
        left: f64,
        fails: impl Fn(&ComplexBall) -> bool,
    ) {
        let rings =
            |radius: f64| (radius.log2() + t.bound().size().log2()).min(MAX_RING.into()) as i32;
        for ring in (FIRST_RING..=radius.map_or(LAST_RING, rings)).rev() {
            let (inner, outer) = (2f64.powi(ring), 2f64.powi(ring + 1));
            let above = Area { x: [left.max(-outer), outer], y: [inner, outer] };
            let beside = Area { x: [inner, outer], y: [0.0, inner] };
            for area in [above, beside] {
                self.search(area, &fails);
            }
        }
    }
}

/// The least delay that `formula` holds anywhere.
pub fn least_delay(formula: &Formula) -> Option<f64> {
    let varying = formula.varying();
    let may_delay = |&id: &Id| {
        varying[id]
            && matches!(formula.steps[id], Step::Call(..) | Step::Binary(Operator::Power, _))
    };
    let delays =
        (0..varying.len()).filter(may_delay).filter_map(|id| far::least_delay(&formula.part(id)));
    delays.reduce(f64::min)
}

/// With 0 for each exponential or power that falls as a delay does.
fn without_delays(transform: &Formula) -> Formula {
    let varying = transform.varying();
    transform.rewritten(|builder, id, copy| {
        let may_delay = varying[id]
            && matches!(transform.steps[id], Step::Call(..) | Step::Binary(Operator::Power, _));
        if may_delay && far::falls_as_a_delay(&transform.part(id)) {
            builder.fraction(0)
        } else {
            copy
        }
    })
}

/// How far the singularities of `transform` reach. If it `is_real`, the lower half-plane mirrors the upper.
///
/// The error is a divisor whose zeros may have no end, as those of sin s have none.
pub fn reach(transform: &Formula, t: &Number, is_real: bool) -> Result<Reach, Formula> {
    let parts = Parts { builder: Builder::like(transform).into(), ..Parts::default() };
    let s = parts.builder.borrow_mut().only_variable();
    // Until its delays set in, f has the poles of the transform without them.
    for formula in [transform, &without_delays(transform)] {
        let _ = formula.run(&parts, &[&s], &[]);
    }
    let divisors = parts.divisors.take().into_iter().map(|id| (id, true));
    let functions = parts.functions.take().into_iter().map(|id| (id, false));

    let (mut reach, rate) = (Reach::default(), t.ball(BITS).recip());
    for (id, is_divisor) in divisors.chain(functions) {
        let part = parts.builder.borrow().finish(id);
        let Some(compiled) = Compiled::new(&part).ok().filter(|_| part.first_variable().is_some())
        else {
            continue;
        };
        // The endless poles of a delayed divisor are the jumps of f, which the rule for delays allows for.
        let left = if is_divisor && least_delay(&part).is_none() { -DEPTH } else { FIRST_LINE };
        let reciprocal = 1 / &part;
        let radius = far::radius(if is_divisor { &reciprocal } else { &part });
        if radius.is_none() && left < 0.0 {
            return Err(part);
        }
        for is_mirrored in [false, true].into_iter().take(if is_real { 1 } else { 2 }) {
            reach.add(radius, t, left, |z| {
                let s = if is_mirrored { z.conj() } else { z.clone() } * &rate;
                match is_divisor {
                    true => compiled.at(&s).contains_zero(),
                    false => !s.analytic_image(false, |s| compiled.at(s)).is_finite(),
                }
            });
        }
    }
    Ok(reach)
}
