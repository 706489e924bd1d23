//! The four jobs, with their options.

use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::expansion::{self, MAX_TERMS, Term};
use crate::place::Place;
use crate::program::Formula;
use crate::{integral, inverse, value};
use recwalk_quad::Quadrature;

/// The most digits of a value or a coefficient.
pub const MAX_DIGITS: u32 = 100_000;

/// The most digits of an integral or an inverse.
pub const MAX_INTEGRAL_DIGITS: u32 = 4_000;

/// Does the jobs on parsed formulas, to a number of correctly rounded significant digits.
/// To integrate many formulas, keep one: it keeps its nodes.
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
    pub(crate) digits: u32,
    pub(crate) demands_proof: bool,
    /// It keeps the nodes.
    pub(crate) rule: Quadrature,
}

impl Calculator {
    /// For so many digits.
    pub fn new(digits: u32) -> Self {
        Self { digits, demands_proof: true, rule: Quadrature::new(digits) }
    }

    /// Whether an integral or inverse that cannot be proved is [`Error::Unproved`], as it is by default.
    ///
    /// If not, the terms and stretches that have no proof are estimated, unless the formula shows an obstacle
    /// that samples could miss. A proof is then given less work.
    pub fn demand_proof(self, demands_proof: bool) -> Self {
        Self { demands_proof, ..self }
    }

    fn require_digits(&self, most: u32) -> Result<()> {
        if (1..=most).contains(&self.digits) {
            Ok(())
        } else {
            Err(Error::Invalid(format!("digits must be from 1 to {most}, not {}", self.digits)))
        }
    }

    /// The value of a formula with no variable. It is always proved.
    ///
    /// # Errors
    /// [`Error::Undefined`] names a pole. [`Error::Unresolved`] if over 2¹⁸ bits cancel.
    pub fn evaluate(&self, formula: &Formula) -> Result<Answer> {
        self.require_digits(MAX_DIGITS)?;
        formula.require_constant()?;
        value::value(formula, None, self.digits)
    }

    /// The value at a `point`, which may be complex.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate).
    pub fn evaluate_at(&self, formula: &Formula, point: &Formula) -> Result<Answer> {
        self.require_digits(MAX_DIGITS)?;
        formula.require_clear_variable()?;
        point.require_constant()?;
        value::value(formula, Some(point), self.digits)
    }

    /// The integral along the real axis.
    ///
    /// # Errors
    /// [`Error::Divergent`] names the place, and [`Error::Unproved`] what stopped the proof.
    ///
    /// # Cost
    /// O(digits) samples, and O(digits·log digits) for each singular end.
    pub fn integrate(&self, formula: &Formula, from: &Place, to: &Place) -> Result<Answer> {
        self.require_digits(MAX_INTEGRAL_DIGITS)?;
        formula.require_clear_variable()?;
        integral::integrate(self, formula, from, to)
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
        inverse::invert(self, transform, t)
    }

    /// So many `terms` of the expansion in powers, for x just above `about`, or far towards it if it is infinite.
    ///
    /// They start at the leading power, and go on in steps of 1, or of the fraction that the powers need.
    /// Zeros are among them.
    ///
    /// # Errors
    /// [`Error::NotASeries`] names a part that has a logarithm or an essential singularity.
    pub fn expand(&self, formula: &Formula, about: &Place, terms: usize) -> Result<Vec<Term>> {
        self.require_digits(MAX_DIGITS)?;
        if !(1..=MAX_TERMS).contains(&terms) {
            return Err(Error::Invalid(format!(
                "terms must be from 1 to {MAX_TERMS}, not {terms}"
            )));
        }
        about.as_formula().map_or(Ok(()), Formula::require_constant)?;
        formula.require_clear_variable()?;
        expansion::expand(formula, about, terms, self.digits)
    }
}
