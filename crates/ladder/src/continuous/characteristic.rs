//! Characteristic functions of jump laws.

use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Result};
use recwalk_precision::format_exact;
use recwalk_walks::CharacteristicFunction;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// p̂(q) = E cos(qη) of a symmetric jump law with a bounded density.
pub struct Characteristic {
    function: Box<dyn Fn(&Float) -> Float + Send + Sync>,
    pub(super) is_gaussian: bool,
    /// Whether it comes with no promise that it does not oscillate.
    pub(super) is_typed: bool,
    /// Its formula, which can be searched between the points of a grid.
    pub(super) formula: Option<CharacteristicFunction>,
}

/// Checks the index of stable jumps.
///
/// # Errors
/// Unless 0.1 ≤ μ ≤ 2.
pub fn check_index(mu: &Rational) -> Result<()> {
    if mu.clone() * 10u32 >= 1 && *mu <= 2 {
        Ok(())
    } else {
        Err(Error::Invalid(format!("the index must be from 0.1 to 2, not {}", format_exact(mu))))
    }
}

impl Characteristic {
    /// Any such function, for q > 0. It must compute at `q.prec()`, to an absolute error near
    /// 2^−`q.prec()`, and be smooth in ln q without oscillating.
    pub fn new(function: impl Fn(&Float) -> Float + Send + Sync + 'static) -> Self {
        Self { function: Box::new(function), is_gaussian: false, is_typed: false, formula: None }
    }

    /// One that is given by a formula. It may oscillate, and then gives about ten digits.
    pub fn typed(function: &CharacteristicFunction) -> Self {
        let function = function.clone();
        Self {
            is_typed: true,
            formula: Some(function.clone()),
            ..Self::new(move |q| function.at(&q.clone().into()).into_real_imag().0)
        }
    }

    /// exp(−q^μ).
    ///
    /// # Errors
    /// Unless 0.1 ≤ μ ≤ 2.
    pub fn stable(mu: &Rational) -> Result<Self> {
        check_index(mu)?;
        let (mu, is_gaussian) = (mu.clone(), *mu == 2);
        let function = move |q: &Float| (-q.clone().pow(Float::with_val(q.prec() + 16, &mu))).exp();
        Ok(Self { is_gaussian, ..Self::new(function) })
    }

    /// That of Student's t: the mean of exp(−q²a/2G), where G has the gamma law of shape a = ν/2.
    ///
    /// # Errors
    /// Unless 1/4 ≤ ν ≤ 10⁶.
    pub fn student(nu: &Rational) -> Result<Self> {
        if nu.clone() * 4u32 < 1 || *nu > 1_000_000 {
            return Err(Error::Invalid(format!(
                "the degrees of freedom must be from 1/4 to 1000000, not {}",
                format_exact(nu)
            )));
        }
        let shape = nu.clone() / 2u32;
        let rules = Mutex::new(HashMap::new());
        Ok(Self::new(move |q| {
            let bits = q.prec();
            let rule = rules
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(bits)
                .or_insert_with(|| Arc::new(gamma_rule(&shape, bits)))
                .clone();
            let half_square = q.clone().square() / 2u32;
            let terms =
                rule.iter().map(|(variance, weight)| (half_square.clone() * variance, weight));
            terms
                .filter(|(exponent, _)| *exponent < 2 * bits)
                .fold(Float::new(bits), |sum, (exponent, weight)| sum + (-exponent).exp() * weight)
        }))
    }

    pub(super) fn at(&self, log_q: Float) -> Result<Float> {
        /// Lets a function through that was computed in doubles.
        const ROUNDING: f64 = 1e-12;
        let q = log_q.exp();
        let value = Float::with_val(q.prec(), (self.function)(&q));
        if value.clone().abs() <= 1.0 + ROUNDING {
            Ok(value)
        } else {
            Err(Error::Invalid(format!("the characteristic function is {value:.6} at q = {q:.6}")))
        }
    }
}

/// Values of a/G with their probabilities, by the trapezoid rule in ln G.
fn gamma_rule(shape: &Rational, bits: u32) -> Vec<(Float, Float)> {
    /// The density of ln G is analytic for |Im| < π/2, so a step h errs by exp(−π²/h): under π².
    const STRIP_RATE: f64 = 7.0;
    /// For large a it is a bell of variance 1/a, and errs by exp(−2π²/ah²): under 2π².
    const BELL_RATE: f64 = 18.0;
    /// The logarithm of about 50, for the sum of the weights left out.
    const TAIL: f64 = 4.0;
    let goal = f64::from(bits) * std::f64::consts::LN_2;
    let step = 1.0 / (goal / STRIP_RATE + (shape.to_f64() * goal / BELL_RATE).sqrt());
    let node = |k: i32| {
        let y = Float::with_val(bits + 32, step) * k;
        ((-y.clone()).exp(), (y.clone() - y.exp_m1()) * shape)
    };
    let matters = |(_, log_weight): &(Float, Float)| *log_weight > -goal - TAIL;
    let nodes =
        (0..).map(node).take_while(matters).chain((1..).map(|k| node(-k)).take_while(matters));
    let rule: Vec<_> = nodes.map(|(variance, log_weight)| (variance, log_weight.exp())).collect();
    let total = Float::with_val(bits + 32, Float::sum(rule.iter().map(|node| &node.1)));
    rule.into_iter().map(|(variance, weight)| (variance, weight / &total)).collect()
}
