//! Sums over whole numbers with a proved bound, however long they are.

mod ends;
mod growth;
mod survey;

pub use growth::Growth;

use crate::rug::{Complex, Float, Integer};
use crate::{Ball, ComplexBall, Enclosure, Quadrature};
use ends::{Ends, turn};
use rayon::prelude::*;
use recwalk_precision::Magnitude;
use std::ops::Range;
use survey::{Criteria, Survey, Term, largest_term, length};

/// The most terms that are added one by one.
pub const MAX_PLAIN_TERMS: u32 = 10_000_000;

/// The discs of Cauchy's estimate are this many times AM wide, so each order gains log₂(4e) bits.
const REACH: f64 = 4.0;

/// The tolerance is shared among about 2^this parts.
const PARTS: u32 = 10;

/// With A = 1/|1 − z| above this, a finite sum takes its wave for a part of g.
const SLOW_WAVE: f64 = 8.0;

/// Why a sum has no bound.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SumError {
    /// A term has none.
    #[error("the term {0} has no bound")]
    Unbounded(Integer),
    /// Neither balls nor a promise show most terms to be smooth or negligible.
    #[error("over {MAX_PLAIN_TERMS} terms are not known to be smooth or negligible")]
    TooLong,
    /// The promise on the growth does not make the sum converge.
    #[error("the terms are not promised to fall fast enough")]
    Lingering,
}

/// Σ exp(iθk) g(k), for a g on balls.
///
/// Negligible terms are bounded. A long run on which g is analytic takes the differences of a few terms at its two ends, and
/// for θ = 0 an integral. The [closure](recwalk_ball#closures-in-proofs) is held to the rules of [`enclose`](crate::enclose).
///
/// # Cost
/// O(bits) terms for each run, and O(bits²) sums.
///
/// ```
/// use recwalk_quad::{Ball, ComplexBall, Growth, Summation};
/// // |1/x| ≤ |x|⁻¹, and Σ (−1)ᵏ/k = −ln 2.
/// let g = |x: &ComplexBall| x.recip();
/// let growth = Growth::new(1.0, Ball::new(1, 53), -1.0);
/// let sum = Summation::new(&g, 100).turning(Ball::pi(400)).growing(growth).to_infinity(1)?;
/// assert!((&sum + Ball::new(2, 200).ln()).contains_zero() && sum.radius() < 1e-29);
///
/// let harmonic = Summation::new(&g, 100).between(1, 10_i64.pow(18))?;
/// assert_eq!(format!("{:.8}", harmonic.real().midpoint()), "42.023747");
/// # Ok::<(), recwalk_quad::SumError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Summation<'a> {
    g: Term<'a>,
    bits: u32,
    theta: Option<Ball>,
    growth: Option<Growth>,
    scale: Option<Magnitude>,
}

/// The ball that a rule has proved, with however many digits.
fn ball(outcome: Result<Enclosure<Complex>, crate::Error<Complex>>, bits: u32) -> ComplexBall {
    match outcome {
        Ok(sum) => (&sum).into(),
        Err(crate::Error::Cancellation { best, .. }) => (&best).into(),
        Err(_) => ComplexBall::indeterminate(bits),
    }
}

fn widened(sum: ComplexBall, error: &Ball, is_complex: bool) -> ComplexBall {
    if is_complex || !sum.imag().is_zero() {
        sum.widened(error)
    } else {
        sum.real().widened(error).into()
    }
}

impl<'a> Summation<'a> {
    /// For an error of about 2^−`bits` of the largest term or of the sum. The radius of the result is what counts.
    pub fn new(g: Term<'a>, bits: u32) -> Self {
        Self { g, bits, theta: None, growth: None, scale: None }
    }

    /// With this θ, which is no multiple of 2π. It needs three times the bits, and more for far terms or a θ near 0.
    pub fn turning(self, theta: Ball) -> Self {
        Self { theta: Some(theta), ..self }
    }

    /// With a promise on g far out, which an infinite sum needs.
    pub fn growing(self, growth: Growth) -> Self {
        Self { growth: Some(growth), ..self }
    }

    /// Takes this for the largest term, and does not look for that.
    pub fn scaled(self, scale: Magnitude) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// About the largest |g(k)| from `first` to `last`.
    pub fn largest_term(&self, first: &Integer, last: &Integer) -> Magnitude {
        let found = || {
            Some(largest_term(self.g, first.clone()..last.clone() + 1u32))
                .filter(|size| !size.is_zero())
        };
        self.scale.or_else(found).unwrap_or(Magnitude::ONE)
    }

    fn tolerance(&self) -> Magnitude {
        self.scale.unwrap_or(Magnitude::ONE) >> (self.bits + PARTS)
    }

    /// A.
    fn gain(&self) -> Ball {
        self.theta.as_ref().map_or(Ball::new(1, 64), |theta| {
            ((theta.clone() >> 1).sin().abs() << 1).recip().with_bits(64)
        })
    }

    fn rule(&self) -> Quadrature {
        let digits = (f64::from(self.bits + PARTS) * std::f64::consts::LOG10_2) as u32 + 1;
        Quadrature::new(digits.min(crate::MAX_DIGITS))
            .absolute_tolerance(self.tolerance().to_float())
    }

    fn at(&self, k: Integer, bits: u32) -> Result<ComplexBall, SumError> {
        recwalk_precision::stop::checkpoint();
        let value = (self.g)(&ComplexBall::new(&k, bits + k.significant_bits()));
        if value.is_finite() { Ok(value) } else { Err(SumError::Unbounded(k)) }
    }

    /// The terms one by one.
    fn plain(&self, range: &Range<Integer>) -> Result<ComplexBall, SumError> {
        /// Terms that share a thread, and one sine for their waves.
        const BLOCK: u32 = 64;
        let count = length(range)
            .to_u32()
            .filter(|&count| count <= MAX_PLAIN_TERMS)
            .ok_or(SumError::TooLong)?;
        let bits =
            self.bits + 16 + (count + 1).ilog2() + if self.theta.is_some() { BLOCK / 2 } else { 0 };
        let block = |first: u32| {
            let start = range.start.clone() + first;
            let turns = self
                .theta
                .as_ref()
                .map(|theta| [&Integer::from(1), &start].map(|k| turn(theta, k, bits)));
            let sum =
                (0..BLOCK.min(count - first)).try_rfold(ComplexBall::new(0, bits), |sum, k| {
                    Ok(self.at(start.clone() + k, bits)?
                        + turns.iter().fold(sum, |sum, [z, _]| sum * z))
                });
            sum.map(|sum| turns.iter().fold(sum, |sum, [_, at_start]| sum * at_start))
        };
        let blocks: Vec<_> =
            (0..count.div_ceil(BLOCK)).into_par_iter().map(|k| block(k * BLOCK)).collect();
        blocks.into_iter().try_fold(ComplexBall::new(0, bits), |sum, block| Ok(sum + block?))
    }

    fn ends(&self, order: u32) -> Ends {
        self.theta.clone().map_or_else(|| Ends::gregory(order, self.bits), Ends::Euler)
    }

    fn end(&self, ends: &Ends, k: &Integer, order: u32) -> Result<ComplexBall, SumError> {
        // A difference doubles the rounding, and Euler's rule multiplies it by A and turns its rectangle.
        let lost = f64::from(order)
            * (self.gain().size().log2().max(0.0) + if self.theta.is_some() { 1.5 } else { 1.0 });
        let bits = self.bits + lost as u32 + 32;
        let samples: Vec<_> =
            (0..order).into_par_iter().map(|j| self.at(k.clone() + j, bits)).collect();
        Ok(ends.at(k, samples.into_iter().collect::<Result<_, _>>()?))
    }

    /// The sum over a `range` on which nothing is promised.
    fn surveyed(&self, range: Range<Integer>) -> Result<ComplexBall, SumError> {
        /// The bits that each order surely gains, also where g rises off the axis as a slow wave does.
        const GAIN: f64 = 2.5;
        let order = (f64::from(self.bits + 2 * PARTS + length(&range).significant_bits()) / GAIN)
            as u32
            + 2;
        let (gain, short) = (self.gain(), 24 * order);
        if length(&range) <= 2 * order {
            return self.plain(&range);
        } else if let Some(theta) =
            self.theta.as_ref().filter(|_| gain.size() > Magnitude::of_f64(SLOW_WAVE))
        {
            let whole = |x: &ComplexBall| {
                (x * theta.with_bits(x.bits()) * ComplexBall::i(2)).exp() * (self.g)(x)
            };
            return Summation { g: &whole, theta: None, growth: None, ..*self }.surveyed(range);
        }
        let reach = REACH * f64::from(order) * gain.upper().to_f64();
        let damping =
            (gain / reach).pow(order) * Ball::new(Integer::from(Integer::factorial(order)), 64);
        let criteria =
            Criteria { order, reach, damping, tolerance: self.tolerance(), short: short / 8 };
        let Survey { smooth, mut plain, errors, is_complex } =
            Survey::new(self.g, range, &criteria).ok_or(SumError::TooLong)?;
        let (smooth, brief): (Vec<_>, Vec<_>) =
            smooth.into_iter().partition(|run| length(run) > short);
        plain.extend(brief);
        (plain.iter().map(length).sum::<Integer>() <= MAX_PLAIN_TERMS)
            .then_some(())
            .ok_or(SumError::TooLong)?;
        let mut sum = plain
            .iter()
            .try_fold(ComplexBall::new(0, self.bits), |sum, run| Ok(sum + self.plain(run)?))?;
        let ends = std::cell::LazyCell::new(|| self.ends(order));
        for Range { start, end } in &smooth {
            sum += self.end(&ends, start, order)? - self.end(&ends, end, order)?;
            if self.theta.is_none() {
                let [from, to] =
                    [start, end].map(|k| Float::with_val(k.significant_bits().max(2), k));
                let integral = ball(self.rule().enclose(self.g, from, to), self.bits);
                sum += if is_complex { integral } else { integral.real().into() };
            }
        }
        Ok(widened(
            sum,
            &errors.into_iter().fold(Ball::new(0, 64), |sum, error| sum + error),
            is_complex || self.theta.is_some(),
        ))
    }

    /// The order and the first k of the run that the promise covers, and a bound on what its ends leave out.
    fn promised_run(&self, first: &Integer) -> Option<(&Growth, u32, Integer, Ball)> {
        let growth = self.growth.as_ref()?;
        let (start, gain) = (growth.start()?.max(first.clone()), self.gain());
        let orders = std::iter::successors(Some(4u32), |order| Some(order + order / 16 + 2));
        orders.take_while(|&order| order < 4 * self.bits + 1_000).find_map(|order| {
            let far = (&gain * (REACH * f64::from(order) / growth.opening))
                .upper()
                .to_integer()?
                .max(start.clone());
            let error = growth.derivatives(order, &far) * gain.pow(order);
            (error.size() <= self.tolerance()).then_some((growth, order, far, error))
        })
    }

    /// The sum from `first` to `last`, both included.
    ///
    /// # Errors
    /// If a term has no bound, or too many are neither smooth nor negligible.
    pub fn between(
        &self,
        first: impl Into<Integer>,
        last: impl Into<Integer>,
    ) -> Result<ComplexBall, SumError> {
        let (first, last) = (first.into(), last.into());
        if last < first {
            return Ok(ComplexBall::new(0, self.bits));
        }
        let (own, end) = (self.clone().scaled(self.largest_term(&first, &last)), last + 1u32);
        let is_long = |far: &Integer, order: u32| Integer::from(&end - far) > 24 * order;
        let Some((growth, order, far, error)) =
            own.promised_run(&first).filter(|run| is_long(&run.2, run.1))
        else {
            return own.surveyed(first..end);
        };
        let ends = own.ends(order);
        let mut sum = own.end(&ends, &far, order)? - own.end(&ends, &end, order)?;
        if own.theta.is_none() {
            let [from, to] = [&far, &end].map(|k| Ball::new(k, k.significant_bits()));
            sum += growth.integral(own.g, [&from, &to], &own.rule(), own.bits);
        }
        Ok(own.surveyed(first..far)? + sum.widened(&error))
    }

    /// The sum from `first` on. The promised power must be below −1, or with a θ below 0.
    ///
    /// # Errors
    /// Those of [`between`](Self::between), and if there is no such promise.
    pub fn to_infinity(&self, first: impl Into<Integer>) -> Result<ComplexBall, SumError> {
        let growth =
            self.growth.as_ref().filter(|growth| growth.power < 0.0).ok_or(SumError::Lingering)?;
        self.to_infinity_with(first, |from, tolerance| {
            let (x, mass) = growth.cut_off(from, tolerance)?;
            Some((x, ComplexBall::new(0, 2).widened(&mass)))
        })
    }

    /// The same where the caller vouches that g tends to 0, whatever the power. For θ = 0, `far_integral` is given a whole number
    /// and a tolerance, and gives an x from that number on with ∫ g from x to ∞.
    ///
    /// # Errors
    /// As for [`to_infinity`](Self::to_infinity).
    pub fn to_infinity_with(
        &self,
        first: impl Into<Integer>,
        far_integral: impl FnOnce(&Integer, Magnitude) -> Option<(Ball, ComplexBall)>,
    ) -> Result<ComplexBall, SumError> {
        let first = first.into();
        let start = self.growth.as_ref().and_then(Growth::start).ok_or(SumError::Lingering)?;
        let own =
            self.clone().scaled(self.largest_term(&first, &(start.max(first.clone()) + 16u32)));
        let (growth, order, far, error) = own.promised_run(&first).ok_or(SumError::Lingering)?;
        let mut sum = own.surveyed(first..far.clone())? + own.end(&own.ends(order), &far, order)?;
        if own.theta.is_none() {
            let (cut, beyond) = far_integral(&far, own.tolerance()).ok_or(SumError::Lingering)?;
            sum += growth.integral(
                own.g,
                [&Ball::new(&far, far.significant_bits()), &cut],
                &own.rule(),
                own.bits,
            ) + beyond;
        }
        Ok(sum.widened(&error))
    }
}
