//! Finds the points inside a range at which the integrand has no bound.
//!
//! Nothing here is part of a proof: a point that is found only splits the range.

use crate::balls::Compiled;
use crate::goal::has_underflowed;
use crate::program::{Formula, Step};
use crate::rug::{Float, Rational, float::Round};
use crate::{Ball, ComplexBall};
use recwalk_precision::Decimal;
use recwalk_precision::with_overflow_flag;
use std::collections::VecDeque;

pub enum Finding {
    Nothing,
    /// A point that has a formula.
    Point(Formula),
    /// A point that has none.
    Unnamed(Float),
    /// A part of the formula leaves the range of floats here.
    Overflow(Float),
}

/// The stretches that are looked at before the search is left to the rule itself.
const BUDGET: usize = 4_000;

/// A stretch is a point once it is this many bits shorter than its distance from 0.
const DEPTH: f64 = 360.0;

/// Names are tried for the points in a stretch until it is this many bits shorter.
const NAMED_DEPTH: f64 = 110.0;

/// The fraction of the least denominator between two others.
fn simplest(low: &Rational, high: &Rational) -> Rational {
    if !low.is_positive() {
        return if high.is_negative() {
            -simplest(&-high.clone(), &-low.clone())
        } else {
            Rational::new()
        };
    }
    let (ceiling, floor) = (low.clone().ceil(), low.clone().floor());
    if ceiling <= *high {
        return ceiling;
    }
    simplest(&(high.clone() - &floor).recip(), &(low.clone() - &floor).recip()).recip() + floor
}

/// The simplest r, rπ and ±√r in a stretch.
fn candidates(low: &Float, high: &Float) -> Vec<Formula> {
    let between = |a: Float, b: Float| {
        let is_short = |x: &Float| x.get_exp().is_none_or(|exponent| exponent.abs() < 10_000);
        let [a, b] = [a, b].map(|x| x.to_rational().filter(|_| is_short(&x)));
        let (a, b) = a.zip(b)?;
        Some(Formula::from(if a <= b { simplest(&a, &b) } else { simplest(&b, &a) }))
    };
    let pi = recwalk_precision::pi(low.prec());
    let times_pi = |r: Formula| {
        let (top, bottom) = r.as_fraction().cloned().unwrap_or_default().into_numer_denom();
        let multiple = if top == 1 {
            Formula::pi()
        } else {
            Formula::from(Rational::from(top)) * Formula::pi()
        };
        if bottom == 1 { multiple } else { multiple / Rational::from(bottom) }
    };
    let root = |r: Formula| if low.is_sign_negative() { -r.sqrt() } else { r.sqrt() };
    let all = [
        between(low.clone(), high.clone()),
        between(low.clone() / &pi, high.clone() / &pi).map(times_pi),
        between(low.clone().square(), high.clone().square()).map(root),
    ];
    all.into_iter().flatten().collect()
}

/// The constant parts of `formula` and their negatives.
fn constants(formula: &Formula) -> Vec<Formula> {
    const MOST: usize = 32;
    let varying = formula.varying();
    let is_named = |&id: &usize| !varying[id] && !matches!(formula.steps[id], Step::Fraction(_));
    let parts = (0..varying.len()).filter(is_named).take(MOST).map(|id| formula.part(id));
    parts.flat_map(|c| [-&c, c]).collect()
}

/// The point near x as the zero of the innermost part of `formula` that has a simple one there.
fn as_zero(formula: &Formula, x: &Float) -> Option<Formula> {
    /// Of the ends between which it is the only zero. Few are enough unless another lies near.
    const DIGITS: [u32; 2] = [8, 25];
    const MOST: usize = 256;
    let (variable, varying) = (formula.first_variable()?, formula.varying());
    let around = Ball::new(x, 256).widened(&(Ball::new(x, 64) >> (NAMED_DEPTH as i32 - 4)));
    let parts = (0..varying.len()).filter(|&id| varying[id]).take(MOST).map(|id| formula.part(id));
    let vanishes = |part: &Formula| {
        let value = Compiled::new(part).map(|part| part.at(&around.clone().into()));
        value.is_ok_and(|value| value.is_finite() && value.contains_zero())
    };
    let part = parts.into_iter().find(vanishes)?;
    let between = |digits: u32| {
        let end = |x: Float, round| {
            recwalk_precision::parse_exact(
                &Decimal::from_float_towards(&x, digits, round)?.to_string(),
            )
            .ok()
        };
        let zero = part.solve(
            variable,
            end(around.lower(), Round::Down)?,
            end(around.upper(), Round::Up)?,
        );
        zero.number(128).is_ok().then_some(zero)
    };
    DIGITS.into_iter().find_map(between)
}

pub fn shown(x: &Float) -> String {
    Decimal::from_float(x, 17).map_or_else(|| x.to_string(), |x| x.to_string())
}

pub fn unbounded_near(variable: &str, x: &Float) -> String {
    format!("no bound on the integrand was found near {variable} = {}", shown(x))
}

/// Whether |f|·δ hardly shrinks with the distance δ from x, on either side. Two samples prove nothing, but
/// they are reason enough to make no estimate.
pub fn is_like_a_pole(f: &Compiled, x: &Float) -> bool {
    let mass = |side: i32, bits: i32| {
        let offset = (Ball::new(x, 64) * side) >> bits;
        (f.accurately(|bits| (Ball::new(x, bits + x.prec()) + &offset).into(), 32) * &offset).size()
    };
    [-1, 1].into_iter().any(|side| {
        let (far, near) = (mass(side, DEPTH as i32 - 100), mass(side, DEPTH as i32 - 40));
        !near.is_zero() && near.is_finite() && near >= far / 2.0 && !has_underflowed(near)
    })
}

/// Whether f has a bound as near to x as the search goes.
pub fn is_bounded_near(f: &Compiled, x: &Float) -> bool {
    let around = Ball::new(x, x.prec()).widened(&(Ball::new(x, 64) >> DEPTH as i32));
    f.at(&around.into()).is_finite()
}

/// Whether f is real on both sides of a stretch, but its ball there is not. So it is at a branch point such as that of |x|^π,
/// where the rule would go on halving to show that the imaginary part is 0.
fn leaves_the_axis(f: &Compiled, stretch: &Ball, image: &ComplexBall) -> bool {
    let is_real_at = |x: Float| f.at(&ComplexBall::new(&x, x.prec())).imag().is_zero();
    !image.imag().is_zero() && is_real_at(stretch.lower()) && is_real_at(stretch.upper())
}

/// Whether the `point` lies in the `stretch` and between the `ends`, and f has no bound or leaves the axis there.
fn is_singular(f: &Compiled, point: &Formula, stretch: &Ball, ends: [&Float; 2]) -> bool {
    let bits = stretch.bits() + 128;
    let Ok(x) = point.number(bits).map(|x| x.ball(bits)) else { return false };
    let around = x.real().widened(&(Ball::new(1, 64) >> (bits as i32 / 2)));
    (x.real() - ends[0]).is_positive()
        && (x.real() - ends[1]).is_negative()
        && x.imag().is_zero()
        && (x.real() - stretch).contains_zero()
        && (!f.at(&x).is_finite() || leaves_the_axis(f, &around, &f.at(&around.clone().into())))
}

/// Halves the stretches between `low` and `high` on which f has no bound or leaves the axis, widest first.
pub fn search(f: &Compiled, low: Float, high: Float) -> Finding {
    if low >= high || low.is_nan() || high.is_nan() {
        return Finding::Nothing;
    }
    let mut open = VecDeque::from([(low.clone(), high.clone())]);
    let mut own = None;
    for _ in 0..BUDGET {
        let Some((a, b)) = open.pop_front() else { break };
        let width = Ball::new(&b, b.prec()) - &a;
        let depth = width
            .size()
            .bits_below(Ball::new(&a, 64).size().max(Ball::new(&b, 64).size()))
            .max(0.0);
        // A double zero of a divisor cancels twice the bits of the depth.
        let bits = (128 + 3 * depth as u32).next_multiple_of(128);
        let middle = Float::with_val(bits, &a + &b) >> 1u32;
        let stretch = Ball::new(&middle, bits).widened(&(width >> 1));
        let image = f.at(&stretch.clone().into());
        let is_bounded = image.is_finite();
        if is_bounded && (depth >= NAMED_DEPTH + 1.0 || !leaves_the_axis(f, &stretch, &image)) {
            continue;
        }
        let (value, has_overflowed) = with_overflow_flag(|| f.at(&ComplexBall::new(&middle, bits)));
        if has_overflowed && !value.is_finite() {
            return Finding::Overflow(middle);
        }
        let is_singular = |point: &Formula| is_singular(f, point, &stretch, [&low, &high]);
        let point = if depth < NAMED_DEPTH {
            let own = own.get_or_insert_with(|| constants(f.formula()));
            candidates(&a, &b).iter().chain(&*own).find(|name| is_singular(name)).cloned()
        } else if depth < NAMED_DEPTH + 1.0 {
            as_zero(f.formula(), &middle).filter(|zero| !is_bounded || is_singular(zero))
        } else {
            None
        };
        if let Some(point) = point {
            return Finding::Point(point);
        } else if depth > DEPTH {
            return Finding::Unnamed(middle);
        }
        // Once a stretch is narrow it is followed down alone, so that many points do not share the budget.
        let halves = [(a, middle.clone()), (middle, b)];
        if depth > 12.0 {
            halves.into_iter().for_each(|half| open.push_front(half))
        } else {
            open.extend(halves)
        }
    }
    Finding::Nothing
}
