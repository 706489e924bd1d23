//! The jobs as balls, for programs that go on to compute with them.

use crate::calculator::{MAX_DIGITS, MAX_INTEGRAL_DIGITS};
use crate::error::{Error, Result};
use crate::goal::enclose;
use crate::linear::Method;
use crate::place::Place;
use crate::program::Formula;
use crate::rug::Rational;
use crate::{ComplexBall, expansion, value};
use recwalk_precision::{Guarantee, bits_for};

impl Formula {
    /// A ball that holds the value of a formula with no variable. Its radius is at most 2^−`bits` of its size, unless all
    /// the bits allowed for cancellation cannot tell it from 0.
    ///
    /// # Errors
    /// Those of [`Calculator`](crate::Calculator)'s jobs.
    ///
    /// ```
    /// use recwalk_formula::Formula;
    /// let x = Formula::variable("x");
    /// let dottie = (x.cos() - &x).solve("x", 0, 1);
    /// assert!((dottie.cos().enclose(300)? - dottie.enclose(300)?).contains_zero());
    /// # Ok::<(), recwalk_formula::Error>(())
    /// ```
    pub fn enclose(&self, bits: u32) -> Result<ComplexBall> {
        Ok(self.ball(&Method::new(true), bits)?.0)
    }

    /// The same, where an integral or an inverse that is the whole formula may be estimated if it has no proof.
    ///
    /// # Errors
    /// Also if no estimate is safe.
    pub fn estimate(&self, bits: u32) -> Result<(ComplexBall, Guarantee)> {
        self.ball(&Method::new(false), bits)
    }

    /// The powers and the coefficients of [`Calculator::expand`](crate::Calculator::expand), as [`enclose`](Self::enclose)
    /// would give them.
    ///
    /// # Errors
    /// Those of that job.
    pub fn coefficients(
        &self,
        about: impl Into<Place>,
        terms: usize,
        bits: u32,
    ) -> Result<Vec<(Rational, ComplexBall)>> {
        self.require_bits(bits)?;
        let (about, mut powers) = (about.into(), Vec::new());
        let (balls, _) =
            enclose(bits, |bits| expansion::pass(self, &about, terms, bits, &mut powers))?;
        Ok(powers.into_iter().zip(balls).collect())
    }

    fn require_bits(&self, bits: u32) -> Result<()> {
        let most = bits_for(if self.binds() { MAX_INTEGRAL_DIGITS } else { MAX_DIGITS });
        if bits <= most {
            Ok(())
        } else {
            Err(Error::Invalid(format!("bits must be at most {most}, not {bits}")))
        }
    }

    fn ball(&self, method: &Method, wanted: u32) -> Result<(ComplexBall, Guarantee)> {
        self.require_bits(wanted)?;
        self.require_constant()?;
        let (mut balls, guarantee) = match self.opened(self.root()) {
            Some(job) => enclose(wanted, job.passes(method)?)?,
            None => enclose(wanted, |bits| value::pass(self, None, wanted, bits))?,
        };
        Ok((balls.swap_remove(0), guarantee))
    }
}
