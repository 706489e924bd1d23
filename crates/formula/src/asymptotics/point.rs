//! A point at which a part of a formula takes a value that may make the whole singular, and the germ of the whole there.

use crate::balls::Compiled;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::functions::Cut;
use crate::germ::{Germ, Germs, Region, Scale, Shape};
use crate::local::{Item, Local, Near};
use crate::program::{Failure, Formula, Function, Id, Operator, Step};
use crate::rug::{Float, Rational};
use crate::{Ball, ComplexBall};

/// Those of the search for a point.
pub const BITS: u32 = 512;

/// A step and a value of it. They only steer: what is proved comes from balls and germs.
pub struct Hazard {
    step: Id,
    target: Formula,
    /// The step less the target, and two derivatives of that.
    slopes: [Compiled; 3],
}

pub fn hazards(formula: &Formula, name: &str) -> Vec<Hazard> {
    let (varying, mut all) = (formula.varying(), Vec::<(Id, Formula)>::new());
    for (id, step) in formula.steps.iter().enumerate().filter(|(id, _)| varying[*id]) {
        let mut targets: Vec<Formula> = Vec::new();
        if let Step::Call(function, _) = *step {
            targets.extend(function.definition().cuts.iter().flat_map(|cut| match *cut {
                Cut::Below(end) | Cut::Above(end) => vec![end.into()],
                Cut::Imaginary => vec![Formula::i(), -Formula::i()],
            }));
            targets.extend((function == Function::LAMBERTW).then(|| -Formula::from(-1).exp()));
            targets.extend((function == Function::ZETA).then(|| 1.into()));
            targets.extend(
                (-8..=0)
                    .map(Formula::from)
                    .filter(|_| matches!(function, Function::GAMMA | Function::DIGAMMA)),
            );
        }
        all.extend(
            step.operands()
                .last()
                .into_iter()
                .flat_map(|&x| targets.iter().map(move |target| (x, target.clone()))),
        );
        if matches!(
            step,
            Step::Variable(_)
                | Step::Call(..)
                | Step::Binary(Operator::Add | Operator::Subtract, _)
        ) {
            all.push((id, 0.into()));
        }
    }
    let hazard = |(step, target): (Id, Formula)| {
        let gap = formula.part(step) - &target;
        let slope = gap.slope(name)?;
        let [a, b, c] = [&gap, &slope, &slope.slope(name)?].map(|part| Compiled::new(part).ok());
        Some(Hazard { step, target, slopes: [a?, b?, c?] })
    };
    all.into_iter().filter_map(hazard).collect()
}

/// A short fraction that `x` seems to be.
fn fraction(x: &Float) -> Option<Rational> {
    let exact = x.to_rational()?;
    let (mut rest, mut before, mut last) = (
        exact.clone(),
        [0, 1].map(crate::rug::Integer::from),
        [1, 0].map(crate::rug::Integer::from),
    );
    while last[1].significant_bits() < BITS / 4 {
        let (share, whole) = rest.fract_floor(crate::rug::Integer::new());
        (before, last) = (last.clone(), [0, 1].map(|k| whole.clone() * &last[k] + &before[k]));
        let near = Rational::from((&last[0], &last[1]));
        if (near.clone() - &exact).abs() << (3 * BITS / 4) < 1 {
            return Some(near);
        }
        rest = share.recip();
    }
    None
}

/// Closed forms that `z` seems to have: a root of a fraction, or a complex fraction times 1, π or 1/e.
fn closed_forms(z: &ComplexBall) -> impl Iterator<Item = Formula> {
    const MAX_ROOT: u32 = 12;
    let multiple = move |unit: Formula| {
        let ratio = z / unit.number(BITS).ok()?.ball(BITS);
        let [re, im] =
            [ratio.real(), ratio.imag()].map(|part| fraction(&part.midpoint()).map(Formula::from));
        Some((re? + im? * Formula::i()) * unit)
    };
    let root = |k: u32| {
        let size = fraction(&z.modulus().pow(k).midpoint()).filter(|size| !size.is_zero())?;
        let turn = fraction(&(z.centre().ln().imag() / Ball::pi(BITS)).midpoint())?;
        Some(Formula::from(size).pow(Rational::from((1, k))) * Formula::from(-1).pow(turn))
    };
    [1.into(), Formula::pi(), Formula::from(-1).exp()]
        .into_iter()
        .filter_map(multiple)
        .chain((1..=MAX_ROOT).find_map(root))
}

#[derive(Clone)]
pub enum Point<'a> {
    Closed(Formula),
    /// The only zero of a hazard in this ball.
    Zero(&'a Hazard, ComplexBall),
}

impl Hazard {
    /// Newton's steps for g/g′, which serve at a multiple zero too.
    fn approached(&self, mut z: ComplexBall, bits: u32) -> Option<ComplexBall> {
        for _ in 0..40 {
            let [g, slope, bend] = self.slopes.each_ref().map(|f| f.at(&z));
            let step = &g * &slope / (slope.square() - &g * bend);
            if g.contains_zero() || step.size() <= z.size() >> bits {
                return Some(z);
            }
            z = Some(z - step).filter(ComplexBall::is_finite)?.centre();
        }
        z.size().log2().le(&-f64::from(bits)).then(|| ComplexBall::new(0, bits))
    }

    /// A ball about `z` that z − g/m maps into itself and contracts. It is real if g is real on its diameter.
    fn certified(&self, z: &ComplexBall) -> Option<ComplexBall> {
        let [g, slope, _] = &self.slopes;
        let m = slope.at(z).centre();
        let radius = (g.at(z) / &m).modulus_bound().max(z.modulus_bound() >> z.bits() as i32) * 4;
        let disc = z.widened(&radius);
        let contraction = (1 - disc.analytic_image(false, |z| slope.at(z)) / m).modulus_bound();
        (disc.analytic_image(false, |z| g.at(z)).is_finite() && (contraction - 0.5).is_negative())
            .then_some(())?;
        let diameter = ComplexBall::from(disc.real());
        Some(if z.imag().is_zero() && g.at(&diameter).imag().is_zero() { diameter } else { disc })
    }

    /// A zero in or beside the `square`.
    pub fn zero_near(&self, square: &ComplexBall, name: &str) -> Option<Point<'_>> {
        let around = square.widened(&(Ball::new(square.radius(), 64) * 2));
        Some(self.slopes[0].at(&around)).filter(|g| g.contains_zero() || !g.is_finite())?;
        let z = self
            .approached(square.centre().with_bits(2 * BITS), BITS)
            .filter(|z| (z - &around).contains_zero())?;
        let is_zero = |point: &Formula| {
            self.slopes[0].formula().with(name, point).number(BITS).is_ok_and(|g| g.is_zero())
        };
        let is_real = z.imag().size() <= z.size() >> (BITS - 16);
        let z = if is_real { z.real().into() } else { z };
        closed_forms(&z)
            .find(is_zero)
            .map(Point::Closed)
            .or_else(|| Some(Point::Zero(self, self.certified(&z.with_bits(BITS).centre())?)))
    }
}

impl Point<'_> {
    pub fn value(&self, bits: u32) -> Outcome<Number> {
        match self {
            Self::Closed(point) => point.number(bits).map_err(Fault::Inner),
            Self::Zero(_, ball) if bits + 32 < BITS => Ok(Number::inexact(ball.with_bits(bits))),
            Self::Zero(hazard, ball) => {
                let finer = hazard
                    .approached(ball.centre().with_bits(bits + 128), bits + 96)
                    .and_then(|z| hazard.certified(&z));
                finer
                    .filter(|finer| {
                        ((finer - ball.centre()).modulus_bound() - ball.real().radius())
                            .is_negative()
                    })
                    .map(Number::inexact)
                    .ok_or(Fault::TooFewBits)
            }
        }
    }

    /// The germ of the `formula` in X = `side`/(1 − z/ζ), or at the origin in `side`/z, for |arg X| ≤ 3π/4. It holds for |X| beyond
    /// the exponential of the number that comes with it.
    pub fn germ(
        &self,
        formula: &Formula,
        side: i32,
        length: usize,
        bits: u32,
    ) -> Result<(f64, Germ), Failure> {
        let whole = |fault| Failure { fault, step: formula.root() };
        let zeta = self.value(bits).map_err(whole)?;
        let slope = if zeta.is_zero() {
            Number::fraction(side, bits)
        } else {
            &zeta * &Number::fraction(-side, bits)
        };
        Germs::new(Region { shape: Shape::Sector, start: 1.0 }, length, bits)
            .with_budget(4)
            .widest_of(|germs| {
                let z = germs
                    .sum(&germs.constant(&zeta), &Germ::term(slope.clone(), Scale::new(-1, 0)))
                    .map_err(whole)?;
                let (z, mut known) =
                    (Item::Varying(Germ { is_real: false, ..z }), vec![None; formula.steps.len()]);
                if let Self::Zero(hazard, _) = self {
                    // The part is analytic there, and its constant term is the target by the definition of the point.
                    let part = formula
                        .part(hazard.step)
                        .run(&Near(germs), &[&z], &[])
                        .map_err(|failure| Failure { step: hazard.step, ..failure })?;
                    let target =
                        hazard.target.number(bits).map_err(|error| whole(Fault::Inner(error)))?;
                    let exact = germs
                        .sum(&germs.constant(&target), &germs.split(&Near(germs).lifted(&part)).1)
                        .map_err(whole)?;
                    known[hazard.step] = Some(Item::Varying(exact));
                }
                Ok((
                    germs.region.start,
                    Near(germs).lifted(&formula.run(&Near(germs), &[&z], &known)?).into_owned(),
                ))
            })
    }
}
