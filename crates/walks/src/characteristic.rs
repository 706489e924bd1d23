//! A jump law that is typed as its characteristic function, and what can be checked of one.

use crate::error::require;
use crate::{Error, Result};
use recwalk_ball::{Ball, ComplexBall};
use recwalk_formula::{Compiled, Formula, MAX_LENGTH, Names};
use recwalk_precision::Magnitude;
use recwalk_precision::rug::{Complex, Float};
use std::fmt::Write;
use std::sync::Arc;
use std::{fmt, str::FromStr};

/// p̂(q) = E cos(qη) of a symmetric continuous law, as a formula. It is read for q > 0 only.
///
/// ```
/// use recwalk_walks::CharacteristicFunction;
/// assert!("1/(1 + q^1.5)".parse::<CharacteristicFunction>().is_ok());
/// let refusal = "exp(-q^4)".parse::<CharacteristicFunction>().unwrap_err();
/// assert!(refusal.to_string().contains("not positive definite"));
/// ```
#[derive(Clone)]
pub struct CharacteristicFunction {
    compiled: Arc<Compiled>,
    /// From here on it has died out, and its parts overflow.
    vanishes_from: f64,
}

/// Points are 2ᵏ times this, which keeps them off the zeros and removable poles at simple numbers.
const ASKEW: f64 = 1.137;

/// The checks reach from q = 2⁻ᵏ to 2ᵏ, with this k. A stable index of 0.1 needs most of that.
const OCTAVES: i32 = 1000;

fn failed(check: impl fmt::Display) -> String {
    format!("this is no characteristic function of a symmetric continuous law: {check}")
}

impl CharacteristicFunction {
    /// Checks, at some hundreds of points, that the formula is real, tends to 1 at 0 and to 0 at infinity,
    /// stays within ±1, and is positive definite. Passing is no proof.
    ///
    /// # Errors
    /// The check that failed, and where.
    pub fn new(formula: &Formula) -> Result<Self> {
        require(!formula.variables().is_empty(), || {
            failed("it needs a variable, as in exp(-q^2/2)")
        })?;
        let compiled = Compiled::new(formula).map_err(|error| Error(error.to_string()))?;
        let mut law = Self { compiled: Arc::new(compiled), vanishes_from: f64::INFINITY };
        let (mut before, mut scale) = (None::<(f64, Float)>, None);
        let octaves = (-OCTAVES..=OCTAVES).filter(|k| k.abs() < 64 || k % 25 == 0);
        for q in octaves.map(|k| ASKEW * f64::from(k).exp2()) {
            let (value, imag) = law.at(&Complex::with_val(128, q)).into_real_imag();
            if let (false, Some((last, size))) = (value.is_finite(), &before)
                && *size < 1e-300
            {
                law.vanishes_from = *last;
                break;
            }
            let size = value.clone().abs();
            require(value.is_finite(), || failed(format_args!("it has no value at {q:.3e}")))?;
            require(imag.abs() < 1e-30, || failed(format_args!("it is not real at {q:.3e}")))?;
            require(before.is_some() || (value.clone() - 1u32).abs() < 1e-25, || {
                failed(format_args!("it tends to {:e} at 0, and not to 1", value.to_f64()))
            })?;
            require(size.clone() - 1u32 < 1e-30, || {
                failed(format_args!("its modulus is above 1 at {q:.3e}"))
            })?;
            require(q < 1e250 || size < 1e-9, || {
                failed(
                    "it does not tend to 0, so the law has atoms; give such jumps as integer:K=W,...",
                )
            })?;
            scale = scale.or((value < 0.9).then_some(q));
            before = Some((q, size));
        }
        let spacings = (-14..=6).map(|k| scale.unwrap_or(1.0) * f64::from(k).exp2());
        for spacing in spacings {
            require(law.is_positive_definite(spacing), || {
                failed(format_args!(
                    "it is not positive definite at the multiples of {spacing:.3e}, so its density is negative somewhere"
                ))
            })?;
        }
        Ok(law)
    }

    /// Whether the Toeplitz matrix of its values is, by Levinson's recursion. Bochner's theorem requires it.
    fn is_positive_definite(&self, spacing: f64) -> bool {
        const ORDER: u32 = 24;
        /// The matrix may be nearly singular, so its diagonal is raised by 2⁻ᵏ. The recursion loses up to 3k bits.
        const RIDGE: u32 = 96;
        const BITS: u32 = 4 * RIDGE;
        let at = |k: u32| self.at(&(Complex::with_val(BITS, spacing) * k)).into_real_imag().0;
        let values: Vec<_> = (1..=ORDER).map(at).collect();
        let mut variance = (Float::with_val(BITS, 1) >> RIDGE) + 1u32;
        let mut weights: Vec<Float> = Vec::new();
        for (k, value) in values.iter().enumerate() {
            let predicted =
                Float::with_val(BITS, Float::dot(weights.iter().zip(values[..k].iter().rev())));
            let reflection = (value - predicted) / &variance;
            variance *= 1u32 - reflection.clone().square();
            if variance <= 0 {
                return false;
            }
            let pairs = weights.iter().zip(weights.iter().rev());
            weights = pairs.map(|(a, b)| a - reflection.clone() * b).collect();
            weights.push(reflection);
        }
        true
    }

    /// A point from `low` to `high` at which its modulus exceeds the `level`, if a short search finds one.
    /// Bounds on whole intervals lead the way, so a peak may be far too narrow for any grid.
    pub fn peak_above(&self, level: f64, [low, high]: [f64; 2]) -> Option<f64> {
        /// Enough to close in on a peak of a billionth of the range.
        const SPLITS: usize = 32;
        let level = Magnitude::of_f64(level);
        let bounded = |[low, high]: [f64; 2]| {
            let value = self.compiled.at(&Ball::new(low, 96).union(&Ball::new(high, 96)).into());
            (if value.is_finite() { value.size().log2() } else { f64::INFINITY }, [low, high])
        };
        let mut open = vec![bounded([low, high])];
        for _ in 0..SPLITS {
            open.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (_, [low, high]) = open.pop().filter(|highest| highest.0 > level.log2())?;
            let middle = low.midpoint(high);
            let value = self.at(&Complex::with_val(64, middle)).into_real_imag().0;
            if value.is_finite() && Magnitude::of(&value) > level {
                return Some(middle);
            }
            open.extend([[low, middle], [middle, high]].map(bounded));
        }
        None
    }

    /// The formula.
    pub fn formula(&self) -> &Formula {
        self.compiled.formula()
    }

    /// Its value to the bits of `q`, continued from the positive axis; NaN where it has none.
    pub fn at(&self, q: &Complex) -> Complex {
        let bits = q.prec().0;
        if *q.real() >= self.vanishes_from {
            return Complex::new(bits);
        }
        // Only the absolute error counts, and 0/0 at a small q may cancel many bits.
        let tolerance = (Ball::new(1, 2) >> bits as i32).size();
        let extras = std::iter::successors(Some(16), |extra| Some(4 * extra))
            .take_while(|&extra| extra < 20_000);
        let value = |extra: u32| {
            let point = ComplexBall::new(q, bits + extra);
            let function = |z: &ComplexBall| self.compiled.at(z);
            if q.imag().is_zero() {
                return function(&point);
            }
            let (_, pieces) = ComplexBall::from(point.real()).image_and_pieces(function);
            point.continued_image(&pieces, function)
        };
        match extras.map(value).find(|value| value.is_finite() && value.radius_size() <= tolerance)
        {
            Some(value) if value.contains_zero() => Complex::new(bits),
            Some(value) => Complex::with_val(bits, value.midpoint()),
            None => Complex::with_val(bits, f64::NAN),
        }
    }
}

impl PartialEq for CharacteristicFunction {
    fn eq(&self, other: &Self) -> bool {
        self.formula() == other.formula()
    }
}

impl Eq for CharacteristicFunction {}

impl FromStr for CharacteristicFunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(&Names::default().formula(text).map_err(|error| Error(error.to_string()))?)
    }
}

impl fmt::Display for CharacteristicFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Written out whole, a formula whose parts are shared can be endless.
        let fits = write!(Room(MAX_LENGTH), "{}", self.formula()).is_ok();
        if fits { self.formula().fmt(f) } else { write!(f, "{:#}", self.formula()) }
    }
}

/// Takes so many bytes of text, and keeps none.
struct Room(usize);

impl fmt::Write for Room {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
        Ok(())
    }
}

impl fmt::Debug for CharacteristicFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CharacteristicFunction({self})")
    }
}
