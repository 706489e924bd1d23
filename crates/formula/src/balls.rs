//! Formulas on balls: the loop in which integrals and inverses spend their time.

use crate::ComplexBall;
use crate::error::{Error, Outcome, Result};
use crate::exact::{Number, Numbers};
use crate::functions::Function;
use crate::goal::has_underflowed;
use crate::program::{Algebra, Constant, Formula, Operator};
use crate::rug::{Complex, Rational, float::Special};
use crate::value::span;
use recwalk_precision::Magnitude;
use recwalk_special::with_overflow_flag;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

/// The algebra of complex balls, at so many bits. It never reads a ball, so that a proof can watch it.
struct Balls(u32);

/// The principal power aᵇ, where b is the fraction `exponent`.
pub fn power(a: &ComplexBall, b: &ComplexBall, exponent: &Rational) -> ComplexBall {
    match (exponent.numer().to_i32(), exponent.denom().to_u32()) {
        (Some(2), Some(1)) => a.square(),
        (Some(-1), Some(1)) => a.recip(),
        (Some(1), Some(2)) => a.sqrt(),
        (Some(n), Some(2)) => a.sqrt().pow(n),
        (_, Some(1)) => a.pow(exponent.numer()),
        _ => a.pow(b),
    }
}

impl Algebra for Balls {
    type Value = ComplexBall;

    fn fraction(&self, x: &Rational) -> ComplexBall {
        Number::fraction(x, self.0).ball(self.0)
    }

    fn constant(&self, constant: Constant) -> ComplexBall {
        Number::constant(constant, self.0).ball(self.0)
    }

    fn negated(&self, a: &ComplexBall) -> Outcome<ComplexBall> {
        Ok(-a)
    }

    fn binary(&self, operator: Operator, a: &ComplexBall, b: &ComplexBall) -> Outcome<ComplexBall> {
        Ok(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply if std::ptr::eq(a, b) => a.square(),
            Operator::Multiply => a * b,
            Operator::Divide => a / b,
            Operator::Power => a.pow(b),
        })
    }

    fn call(&self, function: Function, arguments: &[&ComplexBall]) -> Outcome<ComplexBall> {
        Ok(function.on_balls(arguments))
    }

    fn power(&self, a: &ComplexBall, b: &ComplexBall, exponent: &Rational) -> Outcome<ComplexBall> {
        Ok(power(a, b, exponent))
    }
}

type Known = Arc<Vec<Option<ComplexBall>>>;

/// A formula whose constant parts are computed once for each precision.
pub struct Compiled {
    formula: Formula,
    known: RwLock<HashMap<u32, Known>>,
    /// The constants at the most bits so far, from which fewer are rounded.
    finest: RwLock<(u32, Known)>,
}

/// Enough for the roundings of most formulas.
const FIRST_EXTRA_BITS: u32 = 32;

/// The further bits that a constant or a sample gets if it cancels.
fn most_extra_bits(bits: u32) -> u32 {
    8_192 + 8 * bits
}

/// The precisions that are tried for a result of `bits` bits.
fn rising(bits: u32) -> impl Iterator<Item = u32> {
    let extras = std::iter::successors(Some(FIRST_EXTRA_BITS), |extra| Some(extra * 4));
    extras.take_while(move |&extra| extra <= most_extra_bits(bits)).map(move |extra| bits + extra)
}

pub fn has_bits(z: &ComplexBall, bits: u32) -> bool {
    z.is_finite() && z.radius_size() <= z.size() >> bits
}

impl Compiled {
    /// Fails if a constant part is infinite.
    pub fn new(formula: &Formula) -> Result<Self> {
        let finest = RwLock::new((64, Arc::new(constants(formula, 64)?)));
        Ok(Self { formula: formula.clone(), known: RwLock::default(), finest })
    }

    /// What it computes.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    fn known(&self, bits: u32) -> Known {
        if let Some(known) = self.known.read().unwrap_or_else(PoisonError::into_inner).get(&bits) {
            return known.clone();
        }
        let mut finest = self.finest.read().unwrap_or_else(PoisonError::into_inner).clone();
        if finest.0 < bits {
            let finer = bits + bits / 4;
            finest = (finer, constants(&self.formula, finer).map_or(finest.1, Arc::new));
            *self.finest.write().unwrap_or_else(PoisonError::into_inner) = finest.clone();
        }
        let rounded = finest.1.iter().map(|c| c.as_ref().map(|c| c.with_bits(bits)));
        let known = Arc::new(rounded.collect::<Vec<_>>());
        self.known.write().unwrap_or_else(PoisonError::into_inner).insert(bits, known.clone());
        known
    }

    /// The values on `z`.
    pub fn at(&self, z: &ComplexBall) -> ComplexBall {
        let known = self.known(z.bits());
        self.formula
            .run(&Balls(z.bits()), &[z], &known)
            .unwrap_or_else(|_| ComplexBall::indeterminate(z.bits()))
    }

    /// The value at a point, to `bits` bits unless it cancels too much. `point` gives it to any precision.
    pub fn accurately(&self, point: impl Fn(u32) -> ComplexBall, bits: u32) -> ComplexBall {
        let mut value = ComplexBall::indeterminate(bits);
        for working in rising(bits) {
            let has_overflowed;
            (value, has_overflowed) = with_overflow_flag(|| self.at(&point(working)));
            let is_out_of_range =
                has_underflowed(value.size()) || (has_overflowed && !value.is_finite());
            if has_bits(&value, bits) || is_out_of_range {
                break;
            }
        }
        value
    }

    /// The value at z to its precision, for an estimate. It is NaN if that cannot be had, and 0 if what is left
    /// of a cancellation is far below any digit.
    pub(crate) fn sample(&self, z: &Complex) -> Complex {
        let bits = z.prec().0;
        let value = self.accurately(|bits| ComplexBall::new(z, bits), bits);
        match () {
            () if has_bits(&value, bits) => Complex::with_val(bits, value.midpoint()),
            () if value.radius_size() > Magnitude::ONE >> (bits + 1024) => {
                Complex::with_val(bits, Special::Nan)
            }
            () if value.contains_zero() => Complex::new(bits),
            () => Complex::with_val(bits, value.midpoint()),
        }
    }

    /// The value of a formula with no variable.
    pub fn value(&self, bits: u32) -> ComplexBall {
        self.at(&ComplexBall::new(0, bits))
    }
}

impl Formula {
    /// The steps that do not depend on the variable. The others are given the value 0, so that they are not computed.
    pub(crate) fn constant_steps(&self, bits: u32) -> Result<Vec<Cow<'static, Number>>> {
        let skipped: Vec<_> =
            self.varying().iter().map(|&varies| varies.then(|| Number::fraction(0, 2))).collect();
        let numbers = self.trace(&Numbers(bits), &[], &skipped);
        let numbers = numbers.map_err(|failure| Error::Undefined(self.explain(&failure)))?;
        Ok(numbers.into_iter().map(|x| Cow::Owned(x.into_owned())).collect())
    }
}

/// The steps that do not depend on the variable, each to `bits` bits unless it cancels too much.
fn constants(formula: &Formula, bits: u32) -> Result<Vec<Option<ComplexBall>>> {
    let varying = formula.varying();
    let mut extra = FIRST_EXTRA_BITS;
    loop {
        let working = bits + extra;
        let numbers = formula.constant_steps(working)?;
        let ball = |(x, varies): (&Cow<Number>, &bool)| (!varies).then(|| x.ball(working));
        let balls: Vec<_> = numbers.iter().zip(&varying).map(ball).collect();
        let is_settled = |ball: &ComplexBall| has_bits(ball, bits) || has_underflowed(ball.size());
        // The sine of a large number, or a sum with a small one, loses as many bits as that spans.
        let most = most_extra_bits(bits) + span(&numbers);
        if balls.iter().flatten().all(is_settled) {
            return Ok(balls);
        } else if extra >= most {
            let unbounded = numbers.iter().position(|x| !x.is_finite());
            return unbounded
                .map_or(Ok(balls), |step| Err(formula.unbounded(step, &numbers, working)));
        }
        extra = most.min(4 * extra);
    }
}
