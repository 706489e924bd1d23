//! Formulas on balls: the loop in which integrals and inverses spend their time.

use crate::chain;
use crate::error::{Fault, Outcome, Result};
use crate::exact::{Number, Numbers, power};
use crate::functions::{Nature, by_rule};
use crate::given::Budget;
use crate::goal::{has_bits, has_underflowed};
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator};
use crate::rug::{Complex, Rational, float::Special};
use crate::value::span;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use recwalk_precision::with_overflow_flag;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

/// The algebra of complex balls, at so many bits. It never reads a ball, so that a proof can watch it.
pub struct Balls {
    pub bits: u32,
    /// For the jobs of inner operators.
    pub budget: Option<Arc<Budget>>,
}

impl Balls {
    pub fn new(bits: u32) -> Self {
        Self { bits, budget: None }
    }
}

impl Algebra for Balls {
    type Value = ComplexBall;

    fn fraction(&self, x: &Rational) -> ComplexBall {
        Ball::new(x, self.bits).into()
    }

    fn constant(&self, constant: Constant) -> ComplexBall {
        Numbers(self.bits).constant(constant).ball(self.bits)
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

    fn bound(&self, formula: &Formula, id: Id, operands: &[&ComplexBall]) -> Outcome<ComplexBall> {
        if !formula.varying()[id] {
            return Ok(formula
                .part(id)
                .of_binder(self.bits)
                .map_err(Fault::Inner)?
                .ball(self.bits));
        }
        Ok(crate::nested::on_balls(formula, id, operands, self))
    }
}

impl Function {
    pub fn on_balls(self, arguments: &[&ComplexBall]) -> ComplexBall {
        let bits = || arguments.iter().map(|z| z.bits()).max().unwrap_or(2);
        let value = match (self.definition().on_balls, self.definition().nature) {
            (Some(on_balls), _) => return on_balls(arguments),
            (None, Nature::Same(rule)) => by_rule(&Balls::new(bits()), rule, arguments).ok(),
            (None, _) => None,
        };
        value.unwrap_or_else(|| ComplexBall::indeterminate(bits()))
    }
}

type Known = Arc<Vec<Option<ComplexBall>>>;

/// A formula in at most one variable, as a function on balls. Its constant parts are computed once for each precision.
///
/// ```
/// use recwalk_formula::{Compiled, ComplexBall};
/// let f = Compiled::new(&"x^2 - 2".parse()?)?;
/// assert!(f.at(&ComplexBall::new(2, 100).sqrt()).contains_zero());
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
pub struct Compiled {
    formula: Formula,
    known: RwLock<HashMap<u32, Known>>,
    /// The constants at the most bits so far, from which fewer are rounded.
    finest: RwLock<(u32, Known)>,
    /// If an operator depends on the variable.
    budget: Option<Arc<Budget>>,
    /// A formula that holds it for x > 1, and does not cancel far out.
    twin: Option<Box<Self>>,
    /// If it is a long composition, its parts.
    links: Vec<Self>,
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

impl Compiled {
    /// # Errors
    /// If it has several variables, or a constant part that has no value.
    pub fn new(formula: &Formula) -> Result<Self> {
        formula.require_one_variable()?;
        let formula = formula.separated(false).with_reciprocal_gammas();
        let finest = RwLock::new((64, Arc::new(constants(&formula, 64)?)));
        let budget = formula.is_nested().then(|| formula.budget());
        let links = formula.links().unwrap_or_default();
        let links = links.iter().map(Self::new).collect::<Result<_>>()?;
        Ok(Self { formula, known: RwLock::default(), finest, budget, twin: None, links })
    }

    /// The same, for a range that reaches to +∞.
    pub(crate) fn with_twin(self) -> Self {
        Self {
            twin: crate::exponential::twin(&self.formula)
                .and_then(|twin| Self::new(&twin).ok())
                .map(Box::new),
            ..self
        }
    }

    pub(crate) fn twin(&self) -> Option<&Formula> {
        self.twin.as_ref().map(|twin| &twin.formula)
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
        self.with_jobs_of(z.bits(), z)
    }

    /// The same, where inner jobs aim for so many `bits`.
    fn with_jobs_of(&self, bits: u32, z: &ComplexBall) -> ComplexBall {
        let value = self.as_typed(bits, z);
        let Some(twin) = &self.twin else { return value };
        ComplexBall::vouched(&[&value, &twin.at(z), z], |all| {
            let [(own, _), (other, _), (z, is_analytic)] = all else {
                unreachable!("there are three")
            };
            let is_valid = (z.real() - 2).is_positive() && z.imag().contains_zero();
            let is_point =
                !is_analytic && z.imag().is_zero() && z.radius_size() < Magnitude::ONE >> 16;
            let sharp = (is_valid && is_point && !has_bits(own, bits.saturating_sub(8)))
                .then(|| self.through_centre(twin, z, other));
            let candidates =
                [own.clone()].into_iter().chain(is_valid.then(|| other.clone())).chain(sharp);
            candidates
                .reduce(|a, b| if b.radius_size() < a.radius_size() { b } else { a })
                .expect("there is one")
        })
    }

    fn as_typed(&self, bits: u32, z: &ComplexBall) -> ComplexBall {
        if !self.links.is_empty() {
            return self.links.iter().fold(z.clone(), |z, link| chain::through(|z| link.at(z), &z));
        }
        let value = self.formula.run(
            &Balls { bits, budget: self.budget.clone() },
            &[z],
            &self.known(z.bits()),
        );
        value.unwrap_or_else(|_| ComplexBall::indeterminate(z.bits()))
    }

    /// The value at the centre of a narrow `z`, with the bits that cancel in one as small as `roughly`. The rest is by Schwarz's
    /// lemma, from the bound that the `twin` has on a disc of the radius 1/8.
    fn through_centre(&self, twin: &Self, z: &ComplexBall, roughly: &ComplexBall) -> ComplexBall {
        let bits = (z.bits()
            + 2 * Magnitude::ONE.whole_bits_above(roughly.size()).min(2 * z.bits() + 64)
            + 32)
            .next_multiple_of(64);
        let most = z
            .with_bits(64)
            .widened(&Ball::new(0.125, 64))
            .analytic_image(true, |z| twin.at(z))
            .modulus_bound();
        let (value, error) =
            (self.as_typed(bits, &z.centre().with_bits(bits)), most * z.radius() * 16);
        if roughly.imag().is_zero() {
            value.real().widened(&error).into()
        } else {
            value.widened(&error)
        }
    }

    /// The value at a point, to `bits` bits unless it cancels too much. `point` gives it to any precision.
    pub fn accurately(&self, point: impl Fn(u32) -> ComplexBall, bits: u32) -> ComplexBall {
        let mut value = ComplexBall::indeterminate(bits);
        for working in rising(bits).take(if self.budget.is_some() { 2 } else { usize::MAX }) {
            let has_overflowed;
            let z = point(working);
            let aim = if self.budget.is_some() { working - FIRST_EXTRA_BITS / 2 } else { z.bits() };
            (value, has_overflowed) = with_overflow_flag(|| self.with_jobs_of(aim, &z));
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

    /// What has gone wrong in an inner operator, if anything has.
    pub(crate) fn trouble(&self) -> Option<String> {
        self.budget.as_ref()?.trouble()
    }

    /// Whether it is real on all of a stretch, as far as a few halvings show.
    pub(crate) fn is_real_between(&self, low: &Ball, high: &Ball) -> bool {
        let mut open = vec![(low.clone(), high.clone())];
        for _ in 0..if self.budget.is_some() { 200 } else { 2_000 } {
            let Some((a, b)) = open.pop() else { return true };
            let values = self.at(&a.union(&b).into());
            if !(values.is_finite() && values.imag().is_zero()) {
                let middle = ((&a + &b) >> 1).centre();
                if !self.at(&middle.clone().into()).imag().contains_zero() {
                    break;
                }
                open.extend([(a, middle.clone()), (middle, b)]);
            }
        }
        false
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
        let numbers = numbers.map_err(|failure| self.error(&failure))?;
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
        // More bits would not sharpen a number that is given as a ball, and an operator takes long for them.
        let is_last = formula.given().is_some() || (formula.binds() && extra > FIRST_EXTRA_BITS);
        if balls.iter().flatten().all(|ball| is_settled(ball) || (is_last && ball.is_finite())) {
            return Ok(balls);
        } else if extra >= most {
            let unbounded = numbers.iter().position(|x| !x.is_finite());
            return unbounded
                .map_or(Ok(balls), |step| Err(formula.unbounded(step, &numbers, working)));
        }
        extra = most.min(4 * extra);
    }
}
