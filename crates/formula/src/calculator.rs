//! The jobs, rounded to digits.

use crate::answer::Answer;
use crate::asymptotics::{self, AsymptoticTerm};
use crate::error::{Error, Result};
use crate::expansion::{self, Term};
use crate::goal::{Goal, Pass};
use crate::linear::Method;
use crate::place::Place;
use crate::program::Formula;
use crate::{integral, inverse, scales, value};
use recwalk_precision::bits_for;

/// The most digits of a value or a coefficient.
pub const MAX_DIGITS: u32 = 100_000;

/// The most digits of an integral or an inverse.
pub const MAX_INTEGRAL_DIGITS: u32 = 4_000;

/// Does the jobs on formulas, to a number of correctly rounded significant digits.
///
/// ```
/// use recwalk_formula::{Calculator, Formula};
/// let transform: Formula = "exp(-5*s)/(s*(s + 1))".parse()?;
/// let f = Calculator::new(10).invert(&transform, &"6".parse()?)?;
/// assert_eq!(f.to_string(), "0.6321205588");
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Calculator {
    digits: u32,
    method: Method,
    keeps_fractions: bool,
}

impl Calculator {
    /// For so many digits.
    pub fn new(digits: u32) -> Self {
        Self { digits, method: Method::new(true), keeps_fractions: false }
    }

    /// Whether an integral or inverse that cannot be proved is [`Error::Unproved`], as it is by default.
    ///
    /// If not, the terms and stretches that have no proof are estimated, unless the formula shows an obstacle
    /// that samples could miss. A proof is then given less work.
    pub fn demand_proof(self, demands_proof: bool) -> Self {
        Self { method: Method { demands_proof }, ..self }
    }

    /// Whether a value that exact arithmetic yields is given as a fraction, and not rounded.
    pub fn keep_fractions(self, keeps_fractions: bool) -> Self {
        Self { keeps_fractions, ..self }
    }

    fn require_digits(&self, most: u32) -> Result<()> {
        if (1..=most).contains(&self.digits) {
            Ok(())
        } else {
            Err(Error::Invalid(format!("digits must be from 1 to {most}, not {}", self.digits)))
        }
    }

    /// The value of a formula with no variable. Only an integral or an inverse that is the whole formula can be estimated.
    ///
    /// # Errors
    /// [`Error::Undefined`] names a pole. [`Error::Unresolved`] if over 2¹⁸ bits cancel.
    pub fn evaluate(&self, formula: &Formula) -> Result<Answer> {
        self.require_digits(MAX_DIGITS)?;
        formula.require_constant()?;
        self.value(formula, None)
    }

    /// The value at a `point`, which may be complex.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate).
    pub fn evaluate_at(&self, formula: &Formula, point: &Formula) -> Result<Answer> {
        self.require_digits(MAX_DIGITS)?;
        formula.require_clear_variable()?;
        point.require_constant()?;
        match formula.first_variable().filter(|_| formula.binds()) {
            Some(variable) => self.value(&formula.with(variable, point), None),
            None => self.value(formula, Some(point)),
        }
    }

    fn value(&self, formula: &Formula, at: Option<&Formula>) -> Result<Answer> {
        self.require_digits(if formula.binds() { MAX_INTEGRAL_DIGITS } else { MAX_DIGITS })?;
        let goal = Goal { keeps_fractions: self.keeps_fractions, digits: self.digits };
        match formula.opened(formula.root()).filter(|_| !self.method.demands_proof) {
            Some(job) => goal.reach_one(job.passes(&self.method)?),
            None => goal.reach_one(|bits| value::pass(formula, at, bits_for(self.digits), bits)),
        }
    }

    /// The integral along a straight path.
    ///
    /// # Errors
    /// [`Error::Divergent`] names the place, and [`Error::Unproved`] what stopped the proof.
    ///
    /// # Cost
    /// O(digits) samples, and O(digits·log digits) for each singular end.
    pub fn integrate(&self, formula: &Formula, from: &Place, to: &Place) -> Result<Answer> {
        self.require_digits(MAX_INTEGRAL_DIGITS)?;
        formula.require_clear_variable()?;
        Goal::new(self.digits).reach_one(integral::passes(&self.method, formula, from, to)?)
    }

    /// f(t), where `transform` is ∫ e^(−st) f(t) dt for large positive s.
    ///
    /// # Errors
    /// [`Error::Undefined`] on a jump of f. [`Error::Unproved`] says what stopped the proof.
    ///
    /// # Cost
    /// O(digits) samples for each delay before t.
    pub fn invert(&self, transform: &Formula, t: &Formula) -> Result<Answer> {
        self.require_digits(MAX_INTEGRAL_DIGITS)?;
        transform.require_clear_variable()?;
        Goal::new(self.digits).reach_one(inverse::passes(&self.method, transform, t)?)
    }

    /// A function that does what [`invert`](Self::invert) does. At these `times` it is faster, as they share their samples.
    ///
    /// # Cost
    /// O(digits) samples for each range from t to 4t that holds several, and then O(digits) exponentials for each time.
    pub fn inverter<'a>(
        &'a self,
        transform: &'a Formula,
        times: &[Formula],
    ) -> impl Fn(&Formula) -> Result<Answer> + Sync + 'a {
        let shared = self
            .require_digits(MAX_INTEGRAL_DIGITS)
            .ok()
            .and_then(|()| inverse::Shared::new(transform, times, bits_for(self.digits)));
        move |t| {
            let mut ball = shared.as_ref().and_then(|shared| shared.at(t));
            // It has one pass. If that does not settle the digits, the time gets a contour of its own.
            let once = |_| ball.take().map(Pass::of_ball).ok_or(Error::Unresolved(String::new()));
            Goal::new(self.digits).reach_one(once).or_else(|_| self.invert(transform, t))
        }
    }

    /// So many `terms` of the expansion, for x just above `about`, or far towards it if it is infinite.
    ///
    /// Terms that are all powers start at the leading one, and go on in steps of 1, or of the fraction that the powers need.
    /// Zeros are among them. With logarithms, exponentials or irrational powers, the terms that are not 0 come by falling size.
    ///
    /// # Errors
    /// [`Error::NotASeries`] names a part that has no such expansion.
    pub fn expand(&self, formula: &Formula, about: &Place, terms: usize) -> Result<Vec<Term>> {
        self.require_digits(MAX_DIGITS)?;
        let (goal, mut powers) = (Goal { keeps_fractions: true, digits: self.digits }, Vec::new());
        match goal.reach(|bits| expansion::pass(formula, about, terms, bits, &mut powers)) {
            Err(Error::NotASeries(_)) if !formula.is_nested() => {
                scales::expand(formula, about, terms, &goal)
            }
            answers => Ok(powers
                .into_iter()
                .zip(answers?)
                .map(|(power, coefficient)| Term::new(power, coefficient))
                .collect()),
        }
    }

    /// So many `terms` of the coefficient of zⁿ as n → ∞, by falling size. There are fewer if no more can be shown.
    ///
    /// # Errors
    /// [`Error::NotASeries`] if the formula has no singularity, or the nearest is no pole, root or logarithm.
    ///
    /// ```
    /// use recwalk_formula::Calculator;
    /// let fibonacci = Calculator::new(8).asymptotics(&"z/(1 - z - z^2)".parse()?, 1)?;
    /// assert_eq!(fibonacci[0].base.to_string(), "1.6180340");
    /// assert_eq!(fibonacci[0].coefficient.to_string(), "0.44721360");
    /// # Ok::<(), recwalk_formula::Error>(())
    /// ```
    pub fn asymptotics(&self, formula: &Formula, terms: usize) -> Result<Vec<AsymptoticTerm>> {
        self.require_digits(MAX_INTEGRAL_DIGITS)?;
        formula.require_clear_variable()?;
        asymptotics::terms(formula, terms, &Goal { keeps_fractions: true, digits: self.digits })
    }
}
