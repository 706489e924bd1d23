//! The only zero of a real formula in a range.
//!
//! If f is analytic and within M of a constant on a disc of radius R, then |f″| ≤ 2M/(R − h)² within h of its centre. On a
//! stretch of the length w there, f′ lies within w times that of the slope of the secant. Where that excludes 0, f is
//! monotone, and Newton's step with that ball for the slope keeps the zero.

use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::program::Formula;
use crate::rug::{Float, Rational};
use crate::{Ball, ComplexBall};

/// The stretches that are looked at.
const BUDGET: usize = 2_000;

/// Enough to tell the ends of a stretch apart, however deep the budget lets it lie.
const BITS: u32 = 512;

/// The same where each value is a job of its own, or is known only so far.
const FEWER_BITS: u32 = 96;

fn bits_of(f: &Compiled) -> u32 {
    if f.formula().is_nested() || f.formula().given().is_some() { FEWER_BITS } else { BITS }
}

/// A stretch that holds the zero, and on which f is monotone.
pub struct Bracket {
    f: Compiled,
    ends: [Float; 2],
    /// At least |f″| there.
    curvature: Ball,
}

fn at(f: &Compiled, x: &Float, bits: u32) -> Ball {
    f.at(&ComplexBall::new(x, bits)).real().clone()
}

/// All values of f′ between the `ends`.
fn slope(f: &Compiled, [a, b]: &[Float; 2], curvature: &Ball, bits: u32) -> Ball {
    let width = Ball::new(b, bits) - a;
    ((at(f, b, bits) - at(f, a, bits)) / &width).widened(&(curvature * width))
}

/// A bound on |f″| between the `ends`.
fn curvature(f: &Compiled, ends: &[Float; 2]) -> Option<Ball> {
    /// The bits by which a disc is wider than the stretch. A formula whose balls are wide needs more.
    const WIDER: [i32; 5] = [2, 4, 6, 16, 40];
    let bits = bits_of(f);
    let width = Ball::new(&ends[1], bits) - &ends[0];
    let on_disc = |wider: i32| {
        let radius = width.clone() << wider;
        let image =
            ComplexBall::new(&ends[0], bits).widened(&radius).analytic_image(false, |z| f.at(z));
        (&image - image.centre()).modulus_bound() * 2 / (radius - &width).square()
    };
    WIDER
        .into_iter()
        .map(on_disc)
        .take_while(Ball::is_finite)
        .reduce(|a, b| if b.size() < a.size() { b } else { a })
}

/// What is known of a stretch.
enum Zeros {
    None,
    /// It has this curvature.
    One(Ball),
    Unknown,
}

fn zeros_between(f: &Compiled, ends: &[Float; 2]) -> Zeros {
    let bits = bits_of(f);
    let [a, b] = ends.each_ref().map(|x| Ball::new(x, bits));
    let values = f.at(&a.union(&b).into());
    if !values.contains_zero() {
        return Zeros::None;
    }
    let Some(curvature) = curvature(f, ends) else { return Zeros::Unknown };
    let ([before, after], width) = (ends.each_ref().map(|x| at(f, x, bits)), b - a);
    // f lies within an eighth of the curvature times the squared width of its chord.
    let sag = (&curvature * width.square()) >> 3;
    let is_monotone = !((&after - &before) / &width).widened(&(&curvature * width)).contains_zero();
    let product = &before * &after;
    match () {
        () if !before.union(&after).widened(&sag).contains_zero() => Zeros::None,
        () if is_monotone && product.is_positive() => Zeros::None,
        () if is_monotone && product.is_negative() && values.imag().is_zero() => {
            Zeros::One(curvature)
        }
        () => Zeros::Unknown,
    }
}

impl Bracket {
    pub fn find(formula: &Formula, low: &Formula, high: &Formula) -> Result<Self> {
        let refusal = |what: &str| {
            Error::Unresolved(format!("between {low:#} and {high:#}, {formula:#} {what}"))
        };
        let f = Compiled::new(formula)?;
        let [from, to] = [Compiled::new(low)?, Compiled::new(high)?].map(|x| x.value(BITS));
        let are_real = from.imag().is_zero() && to.imag().is_zero();
        if !(are_real && (to.real() - from.real()).is_positive()) {
            return Err(Error::Invalid(format!(
                "{low:#} and {high:#} must be real, and in rising order"
            )));
        }
        let bits = bits_of(&f);
        let (mut open, mut found) = (vec![[from.real().lower(), to.real().upper()]], Vec::new());
        for _ in 0..BUDGET {
            let Some(ends) = open.pop() else { break };
            match zeros_between(&f, &ends) {
                Zeros::None => {}
                Zeros::One(curvature) => found.push((ends, curvature)),
                Zeros::Unknown => {
                    let [a, b] = ends;
                    // At no round number, which might be the zero.
                    let middle: Float = Float::with_val(bits, &b - &a) * 0.493_217_6 + &a;
                    open.extend([[a, middle.clone()], [middle, b]]);
                }
            }
        }
        // The search covers the balls of the ends, so the first and the last zero may lie outside.
        let mut bracket =
            Self { f, ends: [Float::new(2), Float::new(2)], curvature: Ball::new(0, 2) };
        let count = found.len();
        let is_inside = |stretch: ([Float; 2], Ball)| {
            (bracket.ends, bracket.curvature) = stretch;
            let zero = bracket.refined(bits / 2);
            (&zero - from.real()).is_positive() && (&zero - to.real()).is_negative()
        };
        match found.into_iter().map(is_inside).filter(|&is_inside| is_inside).take(2).count() {
            2 => Err(refusal("has several zeros")),
            _ if !open.is_empty() => Err(refusal(
                "is not known to have just one simple zero; a narrower range may be proved",
            )),
            0 if count == 0 => Err(refusal("has no zero")),
            1 if count == 1 => Ok(bracket),
            _ => Err(refusal("has a zero that cannot be told from an end")),
        }
    }

    /// A ball that holds the only zero for all values of the balls in a `formula`, which may be wide.
    pub fn roughly(formula: &Formula, low: &Formula, high: &Formula) -> Option<Ball> {
        const PIECES: u32 = 32;
        let (f, slope) = (
            Compiled::new(formula).ok()?,
            Compiled::new(&formula.slope(formula.first_variable()?)?).ok()?,
        );
        let [from, to] =
            [Compiled::new(low).ok()?, Compiled::new(high).ok()?].map(|end| end.value(128));
        let (from, length) = (from.real().clone(), to.real() - from.real());
        let point = |k: u32| &length * k / PIECES + &from;
        let sign = |f: &Compiled, x: Ball| {
            Some(f.at(&x.into()))
                .filter(|y| y.imag().is_zero())?
                .real()
                .compare(0)
                .filter(|sign| sign.is_ne())
        };
        let signs: Vec<_> = (0..PIECES).map(|k| sign(&f, point(k).union(&point(k + 1)))).collect();
        let (first, last) = (
            signs.iter().position(Option::is_none)? as u32,
            signs.iter().rposition(Option::is_none)? as u32,
        );
        let (mut a, mut b) = (point(first), point(last + 1));
        let rise = sign(&f, b.clone())?;
        let is_monotone =
            (first..=last).all(|k| sign(&slope, point(k).union(&point(k + 1))) == Some(rise));
        (length.is_positive() && is_monotone && sign(&f, a.clone())? != rise).then_some(())?;
        for _ in 0..40 {
            let step = (&b - &a) >> 2;
            let [after, before] = [(&a + &step).centre(), (&b - step).centre()];
            a = if sign(&f, after.clone()) == Some(rise.reverse()) { after } else { a };
            b = if sign(&f, before.clone()) == Some(rise) { before } else { b };
        }
        Some(a.union(&b))
    }

    /// The zero. A simple fraction at which the formula is exactly 0 is known as such.
    pub fn value(&self, bits: u32) -> Number {
        let ball = self.refined(bits);
        let formula = self.f.formula();
        let simple = (1..=64u32).find_map(|q| {
            Some(Rational::from(((ball.midpoint() * q).to_integer()?, q)))
                .filter(|x| (&ball - x).contains_zero())
        });
        let is_zero = |x: &Rational| {
            self.ends[0] <= *x
                && *x <= self.ends[1]
                && formula
                    .first_variable()
                    .is_some_and(|name| formula.with(name, x).number(64).is_ok_and(|y| y.is_zero()))
        };
        simple
            .filter(is_zero)
            .map_or_else(|| Number::inexact(ball.into()), |x| Number::fraction(x, bits))
    }

    /// The zero, to `bits` bits unless the formula cancels.
    pub fn refined(&self, bits: u32) -> Ball {
        let working = bits_of(&self.f).max(bits + 96);
        let hull = |[a, b]: &[Float; 2]| Ball::new(a, working).union(&Ball::new(b, working));
        let mut ends = self.ends.clone();
        let rises = at(&self.f, &ends[0], bits_of(&self.f)).is_negative();
        // Each step at least halves the stretch, and soon doubles its bits.
        for _ in 0..BITS {
            if crate::goal::has_bits(&hull(&ends).into(), bits + 8) {
                break;
            }
            let middle = hull(&ends).midpoint();
            let value = at(&self.f, &middle, working);
            let next = Ball::new(&middle, working)
                - &value / slope(&self.f, &ends, &self.curvature, working);
            let is_lost = value.contains_zero();
            if !is_lost {
                ends[usize::from(value.is_positive() == rises)] = middle;
            }
            let ([a, b], [low, high]) = (ends, [next.lower(), next.upper()]);
            ends = [if low > a { low } else { a }, if high < b { high } else { b }];
            if is_lost {
                break;
            }
        }
        hull(&ends).with_bits(bits)
    }
}
