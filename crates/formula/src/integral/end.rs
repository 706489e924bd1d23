//! An end of a range at which the integrand is singular, or that is infinite.
//!
//! In u the end is at infinity. Far out the germ is integrated term by term. Before that, Gauss rules on ever
//! longer panels serve if the germ holds on a wedge, and otherwise the plain enclosure goes all the way.

use super::tail::{Tail, Verdict};
use super::work::Work;
use crate::balls::Compiled;
use crate::error::{Error, Fault};
use crate::exact::Number;
use crate::germ::{Approach, Germ, Germs, Region, Scale, Shape};
use crate::linear::Obstacle;
use crate::local::Local;
use crate::place::Place;
use crate::program::{Binder, Failure, Formula, Operator};
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use recwalk_quad::Envelope;
use std::f64::consts::{LN_2, LOG2_E};

/// The terms of a germ that are tried. Only slow waves and powers of logarithms need the longest.
const LENGTHS: [usize; 8] = [4, 8, 16, 32, 64, 128, 256, 512];

const TOO_ROUGH: Fault = Fault::NoRule("leaves a tail that is known too roughly to be cut off");

/// The wedge starts this far before the first panel, whose ellipse needs room.
const HEAD_START: f64 = 1.0;

/// A rule needs about one node for each radian, and gets at most so many for each bit.
const MAX_RADIANS_PER_BIT: f64 = 400.0;

/// e^(−u) stays well within the range of floats.
const FARTHEST: f64 = 1e6;

#[derive(Clone)]
pub struct End {
    pub place: Place,
    /// 1 if the range lies above a finite end or reaches to +∞, and otherwise −1.
    pub side: i32,
    /// From this u on, x lies inside the range and away from its other end.
    pub least: f64,
}

/// How an end will be integrated.
pub struct Plan {
    tail: Tail,
    method: Method,
}

#[derive(Clone, Copy)]
enum Method {
    /// The plain enclosure goes up to this u, and the closed forms start there.
    Plain(f64),
    /// Graded panels lie between those two.
    Graded(f64, f64),
    /// A rule in v = e^(−u/q) from 0 to this v, on a disc of this radius.
    Root { q: u32, end: f64, radius: f64 },
}

/// With a finer root, the rule in it would end too near the point to help.
const MAX_ROOT: u32 = 4;

/// The share of its disc that the rule in a root covers. One panel is then enough.
const DISC_SHARE: f64 = 0.625;

impl Method {
    fn new(tail: &Tail, reach: f64) -> Self {
        let first_panel = tail.start + HEAD_START;
        match &tail.periodic {
            _ if tail.envelope.is_none() || reach <= first_panel => Self::Plain(reach),
            &Some((q @ ..=MAX_ROOT, _)) if tail.start < 500.0 => {
                // It is rounded down to a short fraction.
                let radius = Float::with_val(8, 0.99 * (-tail.start / f64::from(q)).exp()).to_f64();
                Self::Root { q, end: radius * DISC_SHARE, radius }
            }
            _ => Self::Graded(first_panel, reach),
        }
    }
}

impl Plan {
    /// Whether it is a rule in a root, on a disc that starts beyond this u.
    fn is_root_from(&self, u: f64) -> bool {
        matches!(self.method, Method::Root { .. }) && self.tail.start > u
    }

    pub fn has_slow_waves(&self) -> bool {
        self.tail.has_waves()
    }
}

impl End {
    pub fn new(place: &Place, other: &Place, is_lower: bool) -> crate::error::Result<Self> {
        let size = |x: Number| x.ball(64).size().log2() * LN_2;
        let (side, least) = match (place, other) {
            (Place::At(_), Place::At(_)) => {
                (1, 0.75 - size(Number::inexact(place.distance(other)?)))
            }
            (Place::At(_), _) => (1, 1.0),
            (_, Place::At(a)) => (-1, size(a.number(64)?) + 1.0),
            _ => (-1, 1.0),
        };
        Ok(Self {
            place: place.clone(),
            side: if is_lower { side } else { -side },
            least: least.max(1.0).ceil(),
        })
    }

    /// Whether the integrand is analytic at this end.
    pub fn is_regular(&self, work: &Work) -> bool {
        let point = self.place.as_formula().and_then(|point| point.number(128).ok());
        point.is_some_and(|x| {
            let radius = Ball::new(if x.is_zero() { -self.least } else { 0.0 }, 64).exp()
                * x.bound().max(i32::from(x.is_zero()));
            x.ball(128)
                .widened(&(radius >> 100))
                .analytic_image(true, |z| work.integrand.at(z))
                .is_finite()
        })
    }

    /// The x at which the distance from a finite end, or the reciprocal of |x|, is the `nearness`.
    fn displaced(&self, nearness: Formula) -> Formula {
        let (origin, offset) = match self.place.as_formula() {
            Some(end) => (end.clone(), nearness),
            None => (0.into(), 1 / nearness),
        };
        if self.side > 0 { origin + offset } else { origin - offset }
    }

    /// The x at this u.
    pub fn point(&self, u: f64) -> Formula {
        self.displaced(Formula::from(Rational::from_f64(-u).unwrap_or_default()).exp())
    }

    /// The x at which the plain enclosure ends.
    pub fn cut(&self, plan: &Plan) -> Formula {
        match plan.method {
            Method::Plain(u) | Method::Graded(u, _) => self.point(u),
            Method::Root { q, end, .. } => {
                self.displaced(Rational::from_f64(end).unwrap_or_default().pow(q).into())
            }
        }
    }

    pub fn named(&self, formula: &Formula) -> String {
        format!("{} = {}", formula.first_variable().unwrap_or("x"), self.place.quoted())
    }

    /// How far the closed forms may start: if a longer germ is still to be had, and if not.
    fn limits(&self, tail: &Tail, length: usize, bits: u32) -> [f64; 2] {
        let (length, bits) = (length as f64, f64::from(bits));
        let is_shifted = self.place.as_formula().is_some_and(|end| *end != Rational::new().into());
        let farthest = match tail.envelope {
            Some(_) if !is_shifted => FARTHEST,
            // Each step in u costs the point a further bit or two, or the plain enclosure a further panel.
            Some(_) => 4.0 * bits + 1000.0,
            None => bits + 100.0,
        };
        // The longer the germ is, the more a still longer one costs, and the more is left to the rule.
        let near = if tail.envelope.is_some() {
            bits / 3.0 + 16.0
        } else {
            (4.0 + length / 8.0).min(15.0)
        };
        let radians = [(length * length / 128.0).clamp(2.0, 64.0), MAX_RADIANS_PER_BIT];
        let [soon, late] = radians.map(|radians| tail.end_of_waves(radians * bits));
        [soon.min(tail.start + near), late.min(tail.start + farthest)]
            .map(|limit| limit.max(tail.start))
    }

    /// The plan from germs on one `shape`, which are lengthened until the closed forms start near enough.
    fn plan_on(
        &self,
        (shape, lengths): (Shape, &[usize]),
        formula: &Formula,
        approach: &Approach,
        work: &Work,
    ) -> Result<Verdict<Plan>, Failure> {
        let bits = work.bits + 32;
        let slope = Germ::term(Number::fraction(1, bits), Scale::new(approach.power(), 0));
        let judge = |germs: &Germs, germ: Germ| Tail::judge(germs.product(&germ, &slope)?, germs);
        let too_rough = Failure { fault: TOO_ROUGH, step: formula.root() };
        let mut failure = too_rough.clone();
        let (mut start, mut best, mut order) = (self.least, None::<(Plan, f64)>, None);
        for &length in lengths {
            if length > LENGTHS[1].max(lengths[0]) {
                // The term n of an asymptotic series is small only from about X = n on.
                start = start.max((length as f64).ln().ceil());
            }
            let germs = Germs::new(Region { shape, start }, length, bits);
            let tail = match germs.widest(formula, approach, judge) {
                Ok(Verdict::Converges(tail)) => tail,
                Ok(Verdict::Diverges) => return Ok(Verdict::Diverges),
                Err(new) => {
                    failure = new;
                    let lacks_terms =
                        matches!(failure.fault, Fault::TooFewTerms | Fault::Lingering);
                    if lacks_terms && length < LENGTHS[3] { continue } else { break }
                }
            };
            (failure, start) = (too_rough.clone(), tail.start);
            let [soon, late] = self.limits(&tail, length, bits);
            let has_fallen = order.as_ref().is_none_or(|before| tail.is_finer_than(before));
            // A product of waves has many terms of one order, and its rest falls only once all are kept.
            let is_stalled = !has_fallen && tail.has_waves();
            order = tail.coarsest();
            let Some(reach) = tail.reach(work.tolerance, late) else {
                if has_fallen || is_stalled { continue } else { break }
            };
            let method = Method::new(&tail, reach);
            let has_gained = best.as_ref().is_none_or(|last| reach < last.1);
            if has_gained {
                best = Some((Plan { tail, method }, reach));
            }
            let is_good_enough = reach <= soon || matches!(method, Method::Root { .. });
            if is_good_enough || !(has_gained || is_stalled) {
                break;
            }
        }
        best.map(|(plan, _)| Verdict::Converges(plan)).ok_or(failure)
    }

    /// If this end is the zero of a part g, the same `formula` with g(x) − g(end) for g(x). That cancels exactly there.
    fn with_exact_zero(&self, formula: &Formula) -> Formula {
        let opened =
            self.place.as_formula().and_then(|point| Some((point, point.opened(point.root())?)));
        let Some((point, zero)) = opened.filter(|(_, opened)| opened.binder == Binder::Zero) else {
            return formula.clone();
        };
        let mut part = None;
        formula.rewritten(|builder, _, copy| {
            if copy != *part.get_or_insert_with(|| builder.include(&zero.body)) {
                return copy;
            }
            let at_end = builder.include(&zero.body.with(&zero.variable, point));
            builder.binary(Operator::Subtract, copy, at_end)
        })
    }

    pub fn plan(&self, work: &Work) -> Result<Plan, Obstacle> {
        let formula = &self.with_exact_zero(
            work.integrand
                .twin()
                .filter(|_| self.place == Place::Infinity)
                .unwrap_or(work.integrand.formula()),
        );
        let point_bits = work.bits + 32 + (self.least * LOG2_E) as u32;
        let point = self.place.as_formula().map(|point| point.number(point_bits)).transpose()?;
        let approach = Approach { point, side: self.side };
        let on = |shape, lengths| self.plan_on((shape, lengths), formula, &approach, work);
        match on(Shape::Wedge, &LENGTHS).or_else(|_| on(Shape::Axis, &LENGTHS)) {
            // A short germ that has cancelled holds only very near the end. Balls cancel as much beside it, so a longer one pays.
            Ok(Verdict::Converges(plan)) if plan.is_root_from(self.least + 2.0) => {
                match on(Shape::Wedge, &LENGTHS[2..3]) {
                    Ok(Verdict::Converges(wider))
                        if wider.is_root_from(0.0) && wider.tail.start < plan.tail.start =>
                    {
                        Ok(wider)
                    }
                    _ => Ok(plan),
                }
            }
            Ok(Verdict::Converges(plan)) => Ok(plan),
            Ok(Verdict::Diverges) => Err(Error::Divergent { place: self.named(formula) }.into()),
            Err(failure @ Failure { fault: Fault::Infinite(_), .. }) => {
                Err(formula.error(&failure).into())
            }
            Err(failure) => Err(Obstacle::NoProof(format!(
                "towards {}, {}",
                self.named(formula),
                formula.explain(&failure)
            ))),
        }
    }

    /// The integral beyond the cut.
    pub fn integral(&self, plan: &Plan, work: &Work) -> Result<ComplexBall, Obstacle> {
        let end = self.place.as_formula().map(Compiled::new).transpose()?;
        let size = end.as_ref().map_or(Magnitude::ZERO, |end| end.value(64).size());
        // The integrand in u, where e^(−u) is `nearness`.
        let in_u = |nearness: Ball| {
            let offset = if end.is_some() { nearness } else { nearness.recip() };
            let step = ComplexBall::from(if self.side > 0 { offset.clone() } else { -&offset });
            let x = match &end {
                Some(end) if !size.is_zero() => {
                    end.value(
                        (offset.bits() + size.whole_bits_above(offset.size())).next_multiple_of(32),
                    ) + step
                }
                _ => step,
            };
            work.integrand.at(&x) * offset
        };
        let Tail { envelope, periodic, is_real, .. } = &plan.tail;
        let closed_forms = |u: f64| plan.tail.integral(u, work.tolerance, work.bits + 32);
        let sum = match (plan.method, envelope, periodic) {
            (Method::Graded(from, to), Some(envelope), _) => {
                work.ball(work.rule.enclose_graded(
                    |u| in_u((-u.real()).exp()),
                    envelope,
                    from,
                    to,
                ))? + closed_forms(to)
            }
            (Method::Root { q, end, radius }, _, Some((_, sup))) => {
                // The integrand in u vanishes at v = 0, so by Schwarz's lemma its quotient by v is largest on the rim.
                let envelope = Envelope::on_disc(radius, sup * q / radius);
                work.ball(work.rule.enclose_graded(
                    |v| in_u(v.real().pow(q)) * q / v,
                    &envelope,
                    0.0,
                    end,
                ))?
            }
            (Method::Plain(u), ..) => closed_forms(u),
            _ => unreachable!("a method is chosen by the bounds that there are"),
        };
        Ok(if *is_real { sum.real().into() } else { sum })
    }
}
