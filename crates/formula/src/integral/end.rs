//! An end of a range at which the integrand is singular, or that is infinite.
//!
//! In u the end is at infinity. Far out the germ is integrated term by term. Before that, Gauss rules on ever
//! longer panels serve if the germ holds on a wedge, and otherwise the plain enclosure goes all the way.

use super::Work;
use super::tail::{Tail, Verdict};
use crate::builder::Builder;
use crate::error::{Error, Fault};
use crate::exact::Number;
use crate::germ::{Approach, Germ, Germs, Region, Scale, Shape};
use crate::local::Local;
use crate::place::Place;
use crate::program::{Failure, Formula, Operator};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::f64::consts::{LN_2, LOG2_E};

/// The terms of a germ that are tried. Only slow waves and powers of logarithms need the longest.
const LENGTHS: [usize; 8] = [4, 8, 16, 32, 64, 128, 256, 512];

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
    /// The plain enclosure ends here.
    pub cut: f64,
    /// The closed forms start here.
    reach: f64,
}

pub enum Obstacle {
    /// An estimate may still succeed.
    NoProof(String),
    Fatal(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl End {
    pub fn new(place: &Place, other: &Place, is_lower: bool) -> crate::error::Result<Self> {
        let size = |x: Number| x.ball(64).size().log2() * LN_2;
        let (side, least) = match (place, other) {
            (Place::At(a), Place::At(b)) => {
                let mut builder = Builder::default();
                let [a, b] = [a, b].map(|end| builder.include(end));
                let gap = builder.binary(Operator::Subtract, a, b);
                let width = crate::balls::Compiled::new(&builder.finish(gap, None))?.value(64);
                (1, 0.75 - size(Number::inexact(width)))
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

    /// The x at this u.
    pub fn point(&self, u: f64) -> Formula {
        let zero = Formula::from(Rational::new());
        self.place.as_formula().unwrap_or(&zero).within(|builder, end| {
            let exponent = Rational::from_f64(u).unwrap_or_default();
            let exponent = builder.fraction(if self.place.as_formula().is_some() {
                -exponent
            } else {
                exponent
            });
            let offset = builder.call("exp", &[exponent]);
            builder.binary(
                if self.side > 0 { Operator::Add } else { Operator::Subtract },
                end,
                offset,
            )
        })
    }

    pub fn named(&self, formula: &Formula) -> String {
        format!("{} = {}", formula.variable().unwrap_or("x"), self.place.quoted())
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

    pub fn plan(&self, work: &Work) -> Result<Plan, Obstacle> {
        let formula = work.integrand.formula();
        let bits = work.bits + 32;
        let point = self
            .place
            .as_formula()
            .map(|point| point.number(bits + (self.least * LOG2_E) as u32))
            .transpose()?;
        let approach = Approach { point, side: self.side };
        let slope = Germ::term(Number::fraction(1, bits), Scale::new(approach.power(), 0));
        let judge =
            |germs: &Germs, germ: Germ| Tail::new(germs.product(&germ, &slope)?, germs.region);

        let mut failure = Failure { fault: Fault::TooWide, step: formula.root() };
        for shape in [Shape::Wedge, Shape::Axis] {
            let mut start = self.least;
            let (mut fallback, mut order): (Option<Plan>, _) = (None, None);
            for length in LENGTHS {
                if length > LENGTHS[1] {
                    // The term n of an asymptotic series is small only from about X = n on.
                    start = start.max((length as f64).ln().ceil());
                }
                let tail = match Germs::new(Region { shape, start }, length, bits)
                    .widest(formula, &approach, judge)
                {
                    Ok(Verdict::Converges(tail)) => tail,
                    Ok(Verdict::Diverges) => {
                        return Err(Error::Divergent { place: self.named(formula) }.into());
                    }
                    Err(new) => {
                        failure = new;
                        if failure.fault == Fault::TooFewTerms && length < LENGTHS[3] {
                            continue;
                        } else {
                            break;
                        }
                    }
                };
                start = tail.start;
                let [soon, late] = self.limits(&tail, length, bits);
                failure.fault =
                    Fault::NoRule("leaves a tail that is known too roughly to be cut off");
                failure.step = formula.root();
                let has_fallen = order.as_ref().is_none_or(|before| tail.is_finer_than(before));
                order = tail.coarsest();
                let Some(reach) = tail.reach(work.tolerance, late) else {
                    if has_fallen { continue } else { break }
                };
                let cut =
                    if tail.envelope.is_some() { reach.min(start + HEAD_START) } else { reach };
                let has_gained = fallback.as_ref().is_none_or(|last| reach < last.reach);
                if has_gained {
                    fallback = Some(Plan { tail, cut, reach });
                }
                if reach <= soon || !has_gained {
                    break;
                }
            }
            if let Some(plan) = fallback {
                return Ok(plan);
            }
        }
        Err(match failure.fault {
            Fault::Infinite(_) => Error::Undefined(formula.explain(&failure)).into(),
            _ => Obstacle::NoProof(format!(
                "towards {}, {}",
                self.named(formula),
                formula.explain(&failure)
            )),
        })
    }

    /// The integral beyond the cut.
    pub fn integral(&self, plan: &Plan, work: &Work) -> Result<ComplexBall, Obstacle> {
        let far = plan.tail.integral(plan.reach, work.tolerance, work.bits + 32);
        let Some(envelope) = plan.tail.envelope.as_ref().filter(|_| plan.cut < plan.reach) else {
            return Ok(far);
        };

        let end = self.place.as_formula().map(crate::balls::Compiled::new).transpose()?;
        let size = end.as_ref().map_or(Magnitude::ZERO, |end| end.value(64).size());
        let in_u = |u: &ComplexBall| {
            let offset = if end.is_some() { -u.real() } else { u.real().clone() }.exp();
            let step = ComplexBall::from(if self.side > 0 { offset.clone() } else { -&offset });
            let x = match &end {
                Some(end) if !size.is_zero() => {
                    let bits =
                        (u.bits() + size.whole_bits_above(offset.size())).next_multiple_of(32);
                    end.value(bits) + step
                }
                _ => step,
            };
            work.integrand.at(&x) * offset
        };
        let near = work.ball(work.rule.enclose_graded(in_u, envelope, plan.cut, plan.reach))?;
        Ok(if plan.tail.is_real { near.real().into() } else { near } + far)
    }
}
