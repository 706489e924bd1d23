//! An operator on balls of its outer variables.
//!
//! If the body is analytic in those at every point of the inner range, under an integrable bound, then so is the integral or the
//! sum. Balls show that on a compact stretch, and a germ whose coefficients are balls shows it towards an end.

use super::Terms;
use crate::balls::{Balls, Compiled};
use crate::error::{Error, Fault};
use crate::exact::Number;
use crate::germ::{Approach, Germs, Region, Scale};
use crate::given::{Budget, Given};
use crate::integral::{End, mass};
use crate::opened::Opened;
use crate::place::Place;
use crate::program::{Binder, Binding, Formula, Operator, Step};
use crate::rug::Integer;
use crate::zero::Bracket;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::sync::Arc;

/// A ball with fewer bits than these is wide.
const LEAST_BITS: u32 = 32;

/// A job gets so many bits fewer than its outer variables are known to, as it cannot get more.
const LOST_BITS: u32 = 6;

/// And so many fewer for each level of jobs inside it.
pub const BITS_PER_LEVEL: u32 = 14;

/// A stretch is cut into so many pieces, and into more only where it has no bound.
const PIECES: usize = 12;
const MAX_PIECES: usize = 160;

/// The most terms of an infinite sum that come before its germ holds.
const MAX_HEAD: u32 = 4_096;

pub(super) struct Outer<'a> {
    pub binding: &'a Binding,
    /// The operands, and whether the result must be analytic in each.
    pub operands: &'a [(ComplexBall, bool)],
    pub balls: &'a Balls,
    pub budget: &'a Arc<Budget>,
    /// With the operands written into it.
    pub opened: Opened,
}

/// The step `id` of a `formula`, which binds a variable.
pub fn on_balls(
    formula: &Formula,
    id: usize,
    operands: &[&ComplexBall],
    balls: &Balls,
) -> ComplexBall {
    let (binding, budget) = (formula.binding(id), balls.budget.clone().unwrap_or_default());
    ComplexBall::vouched(operands, |operands| {
        let is_finite = operands.iter().all(|(z, _)| z.is_finite());
        let given = |k: usize| {
            let (z, is_analytic) = &operands[k];
            // A germ must not take it for real.
            let z = if *is_analytic {
                z.widened(&(z.modulus_bound().max(1e-300) >> 1000))
            } else {
                z.clone()
            };
            Given::formula(&Number::inexact(z), &budget)
        };
        let outer = || Outer {
            binding,
            operands,
            balls,
            budget: &budget,
            opened: formula.opened_with(id, given),
        };
        (is_finite && budget.admits())
            .then(|| outer().value())
            .flatten()
            .unwrap_or_else(|| ComplexBall::indeterminate(balls.bits))
    })
}

impl Outer<'_> {
    fn is_analytic(&self) -> bool {
        self.operands.iter().any(|(_, is_analytic)| *is_analytic)
    }

    fn value(&self) -> Option<ComplexBall> {
        let whole = self.opened.closed();
        let known = whole.known_bits();
        let lost = LOST_BITS + BITS_PER_LEVEL * self.binding.body.depth() as u32;
        if self.is_analytic() || known < LEAST_BITS + lost - LOST_BITS {
            return self.bounded().filter(ComplexBall::is_finite);
        }
        // A body that is steep in its outer variables, as cos xy is for a large x, loses more.
        let job =
            |lost: u32| whole.of_binder(self.balls.bits.min(known.saturating_sub(lost).max(4)));
        let steepness = self
            .operands
            .iter()
            .map(|(z, _)| z.size().whole_bits_above(Magnitude::ONE))
            .max()
            .unwrap_or(0)
            .min(12);
        let again = |error| {
            if known < self.balls.bits + 64 && matches!(error, Error::Unproved(_)) {
                job(lost + 24)
            } else {
                Err(error)
            }
        };
        match job(lost + steepness).or_else(again) {
            Ok(value) => Some(value.ball(self.balls.bits)),
            Err(error) => {
                // Only a point can be blamed, and not a narrow ball that holds a singular one.
                if known.saturating_add(LOST_BITS) >= self.balls.bits.min(2 * LEAST_BITS) {
                    self.budget.note(error);
                }
                self.bounded().filter(ComplexBall::is_finite)
            }
        }
    }

    /// What `work` makes of the operands, if that is analytic in those in which it must be. With `is_marked` it is also given a 0
    /// that carries the mark.
    fn marked(
        &self,
        is_marked: bool,
        work: impl Fn(&ComplexBall, &[&ComplexBall]) -> Option<ComplexBall>,
    ) -> ComplexBall {
        let with = |zero: &ComplexBall| {
            let operands: Vec<_> = self
                .operands
                .iter()
                .map(|(z, is_analytic)| if *is_analytic { zero + z } else { z.clone() })
                .collect();
            work(zero, &Vec::from_iter(&operands))
                .unwrap_or_else(|| ComplexBall::indeterminate(self.balls.bits))
        };
        let zero = ComplexBall::new(0, 2);
        if is_marked || self.is_analytic() { zero.analytic_image(false, with) } else { with(&zero) }
    }

    /// A `formula` in the variables of the body, at `y`. It must be analytic in y too if that `is_marked`.
    fn at(&self, formula: &Formula, y: &ComplexBall, is_marked: bool) -> ComplexBall {
        self.marked(is_marked, |zero, operands| {
            let y = if is_marked { zero + y } else { y.clone() };
            let variables: Vec<_> = [&y].into_iter().chain(operands.iter().copied()).collect();
            formula.run(self.balls, &variables, &[]).ok()
        })
    }

    pub fn bounded(&self) -> Option<ComplexBall> {
        match (self.binding.binder, &self.opened.places[..]) {
            (Binder::Integral(_), [from, to]) if self.opened.places.iter().all(is_fixed) => {
                match from.compare(to).ok()? {
                    std::cmp::Ordering::Greater => Some(-self.integral([to, from])?),
                    _ => self.integral([from, to]),
                }
            }
            (Binder::Sum(_) | Binder::Product(_), ends) if ends.iter().all(is_fixed) => self.sum(),
            (Binder::Zero, [Place::At(low), Place::At(high)]) => self.zero([low, high]),
            (Binder::Derivative, [_, Place::At(order)]) => {
                let order = order
                    .as_fraction()
                    .filter(|n| n.is_integer())?
                    .numer()
                    .to_u32()
                    .filter(|&n| n <= 10_000)?;
                Some(
                    self.coefficient(&self.operands[self.binding.parameter_count()].0, order)?
                        * Integer::from(Integer::factorial(order)),
                )
            }
            (Binder::Coefficient, [Place::At(order)]) => self.coefficient(
                &ComplexBall::new(0, 64),
                order.as_fraction().filter(|n| n.is_integer())?.numer().to_u32()?,
            ),
            _ => None,
        }
    }

    /// The u from which the germ of the body holds towards an `end`, and a ball that holds its integral or its sum from there on.
    fn beyond(&self, body: &Formula, end: &End) -> Option<(f64, ComplexBall)> {
        /// Further out the bound is lower, and so is the share of it in the whole.
        const FURTHER: f64 = 0.5;
        let approach = Approach {
            point: end.place.as_formula().map(|point| point.number(192)).transpose().ok()?,
            side: end.side,
        };
        let weight = Scale::new(approach.power(), 0);
        [2, 6].into_iter().find_map(|length| {
            let germs = Germs::new(Region::axis(end.least), length, 128)
                .with_parameters(self.is_analytic());
            let of_germ = |germs: &Germs, germ: crate::germ::Germ| {
                let u = germs.region.start + FURTHER;
                let mass = germ.bounds().try_fold(Ball::new(0, 64), |sum, bound| {
                    Ok::<_, Fault>(sum + mass(&bound.scaled(&weight), u)?)
                })?;
                let real = Ball::new(0, 64).widened(&mass);
                Ok((
                    u,
                    ComplexBall::from_parts(
                        real.clone(),
                        if germ.is_real { Ball::new(0, 64) } else { real },
                    ),
                ))
            };
            germs.widest(body, &approach, of_germ).ok()
        })
    }

    fn integral(&self, [low, high]: [&Place; 2]) -> Option<ComplexBall> {
        let at = |y: Ball| self.at(&self.binding.body, &y.into(), false);
        let real = |x: &Formula| {
            Some(
                x.number(self.balls.bits.max(128))
                    .ok()?
                    .ball(self.balls.bits.max(128))
                    .real()
                    .clone(),
            )
        };
        let (mut sum, mut cuts) = (ComplexBall::new(0, 64), Vec::new());
        for end in [End::new(low, high, true).ok()?, End::new(high, low, false).ok()?] {
            let point = end.place.as_formula().and_then(real);
            cuts.push(
                match point
                    .filter(|y| at(y.widened(&(Ball::new(-end.least, 64).exp() >> 12))).is_finite())
                {
                    Some(point) => point,
                    None => {
                        let (u, tail) = self.beyond(&self.opened.body, &end)?;
                        sum += tail;
                        real(&end.point(u))?
                    }
                },
            );
        }
        let piece = |a: Ball, b: Ball| (at(a.union(&b)) * (&b - &a), a, b);
        let mut pieces = vec![piece(cuts[0].clone(), cuts[1].clone())];
        loop {
            let worst = (0..pieces.len())
                .max_by(|&a, &b| pieces[a].0.radius_size().total_cmp(&pieces[b].0.radius_size()))?;
            let spread = pieces[worst].0.radius_size();
            // A bound that is far above all the others is a sign of a piece that is too long.
            let is_vast =
                pieces.iter().any(|piece| spread > piece.0.size().max(Magnitude::ONE) << 16);
            if pieces.len() >= if spread.is_finite() && !is_vast { PIECES } else { MAX_PIECES } {
                return Some(pieces.into_iter().fold(sum, |sum, piece| sum + piece.0));
            }
            let (_, a, b) = pieces.swap_remove(worst);
            let middle = ((&a + &b) >> 1).centre();
            if !(spread.is_finite() || at(middle.clone()).is_finite()) {
                return None;
            }
            pieces.extend([piece(a, middle.clone()), piece(middle, b)]);
        }
    }

    /// For whole n ≥ 0, cⁿ is Mⁿ times some number of the unit disc, if |c| ≤ M. That serves where c has no logarithm.
    fn with_bounded_powers(&self, body: &Formula, side: i32) -> Formula {
        let name = &self.opened.variable;
        let bounded = |base: Formula, n: Formula| {
            let line: Vec<_> = n
                .polynomial(name, 1)?
                .iter()
                .map(|c| c.as_fraction().filter(|c| c.is_integer()).cloned())
                .collect::<Option<_>>()?;
            let [start, slope] = <[_; 2]>::try_from(line).ok()?;
            // A germ holds only beyond |k| = 2.
            (slope.clone() * side > 0
                && slope * (2 * side) + start >= 0
                && base.variables.is_empty()
                && base.given().is_some())
            .then_some(())?;
            let c = base.number(64).ok()?.ball(64);
            let unit = Ball::new(0, 64).widened(&Ball::new(1, 64));
            let unit = ComplexBall::from_parts(
                unit.clone(),
                if c.imag().is_zero() { Ball::new(0, 64) } else { unit },
            );
            let most = Formula::from(c.modulus_bound().max(1e-6).upper().to_rational()?);
            Some(Given::loose(unit) * most.pow(n))
        };
        let changed = body.rewritten(|builder, id, copy| match body.steps[id] {
            Step::Binary(Operator::Power, [base, n]) => {
                bounded(body.part(base), body.part(n)).map_or(copy, |power| builder.include(&power))
            }
            _ => copy,
        });
        changed.in_variable(name)
    }

    fn sum(&self) -> Option<ComplexBall> {
        let is_product = matches!(self.binding.binder, Binder::Product(_));
        let body = if is_product { self.opened.body.ln() } else { self.opened.body.clone() };
        let (mut ends, mut tails) =
            (crate::sum::whole_ends(&self.opened.places).ok()?, ComplexBall::new(0, 64));
        let least =
            ends.iter().flatten().map(|k| k.to_f64().abs()).fold(1.0, f64::max).ln().ceil() + 1.0;
        for (k, side) in ends.iter_mut().zip([-1, 1]).filter(|(k, _)| k.is_none()) {
            let (u, tail) = self.beyond(
                &self.with_bounded_powers(&body, side),
                &End { place: Place::infinite(side), side, least },
            )?;
            *k = Some(Integer::from_f64(u.exp().ceil() + 1.0).filter(|k| *k <= MAX_HEAD)? * side);
            tails += tail;
        }
        let [Some(first), Some(last)] = &ends else { return None };
        let head = self.marked(false, |_, operands| {
            Terms::new(self.balls, self.binding, operands).folded(first, last)?.ok()
        });
        Some(if is_product { head * tails.exp() } else { head + tails })
    }

    /// By Cauchy's estimate, on the first disc around the `centre` on which the body has a bound.
    fn coefficient(&self, centre: &ComplexBall, order: u32) -> Option<ComplexBall> {
        let bound = |radius: f64| {
            let radius = Ball::new(radius, 64);
            let image = self.at(&self.binding.body, &centre.widened(&radius), true);
            image.is_finite().then(|| image.modulus_bound() / radius.pow(order))
        };
        Some(
            ComplexBall::new(0, 64)
                .widened(&crate::local::cauchy::radii().take(12).find_map(bound)?),
        )
    }

    /// There is one zero for all real values of the operands. It continues into a disc about c if y − f/m maps that into itself,
    /// and contracts it.
    fn zero(&self, [low, high]: [&Formula; 2]) -> Option<ComplexBall> {
        let count = self.binding.parameter_count();
        let real = |(z, is_analytic): &(ComplexBall, bool)| {
            (z.imag().is_zero() || (*is_analytic && z.imag().contains_zero()))
                .then(|| Given::formula(&Number::inexact(z.real().into()), self.budget))
        };
        let operands: Vec<_> = self.operands.iter().map(real).collect::<Option<_>>()?;
        let [from, to] = [(low, 0), (high, 1)].map(|(end, k)| {
            if end.given().is_some() { operands[count + k].clone() } else { end.clone() }
        });
        let zero = Bracket::roughly(&self.binding.opened(&operands).body, &from, &to)?;
        if !self.is_analytic() {
            return Some(zero.into());
        }
        let (body, centre) = (&self.binding.body, ComplexBall::from(zero.centre()));
        let slope = body.slope(&body.variables[0])?.in_order_of(body.variables.clone());
        let m = self.at(&slope, &centre, true).centre();
        let step = (self.at(body, &centre, true) / &m).modulus_bound();
        [1.5, 3.0].into_iter().find_map(|times| {
            let radius = Ball::new((&step * times + zero.radius()).upper(), 64);
            let disc = centre.widened(&radius);
            let contraction = (1 - self.at(&slope, &disc, true) / &m).modulus_bound();
            (self.at(body, &disc, true).is_finite()
                && (&radius - &step - contraction * &radius).is_positive())
            .then_some(disc)
        })
    }
}

fn is_fixed(end: &Place) -> bool {
    end.as_formula().is_none_or(|point| {
        point.given().is_none()
            || Compiled::new(point).is_ok_and(|x| x.value(64).radius_size().is_zero())
    })
}
