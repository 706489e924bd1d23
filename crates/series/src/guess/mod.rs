//! Linear recurrences with polynomial coefficients, guessed from the known terms.

mod display;
mod modular;
mod search;

use crate::error::checked_length;
use crate::rug::{Integer, Rational};
use crate::{Error, Result, Series};

/// A recurrence is believed only if the known terms give this many equations more than it takes to find it.
pub const SPARE_EQUATIONS: usize = 8;

/// The search reads at most this many terms, as its time grows like their 3.5th power. All are checked.
const MAX_SEARCHED: usize = 600;

/// Σ pᵢ(n) a(n + i) = 0, for i from 0 to its order. It holds for all known terms, and is not proved.
///
/// It prints as `(n + 2) a(n + 1) = (4n + 2) a(n)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuessedRecurrence {
    /// The coefficients of each pᵢ from n⁰ on, with no common factor.
    polynomials: Vec<Vec<Integer>>,
    /// The known terms, from a(`first`) on.
    terms: Vec<Rational>,
    first: i64,
}

fn value(polynomial: &[Integer], n: i64) -> Integer {
    polynomial.iter().rev().fold(Integer::new(), |sum, c| sum * n + c)
}

impl GuessedRecurrence {
    /// How many earlier terms it takes.
    pub fn order(&self) -> usize {
        self.polynomials.len() - 1
    }

    /// The highest degree of its coefficients.
    pub fn degree(&self) -> usize {
        let degrees = self.polynomials.iter().filter_map(|p| p.iter().rposition(|c| !c.is_zero()));
        degrees.max().unwrap_or(0)
    }

    /// The n from which it holds: the valuation of the series.
    pub fn start(&self) -> i64 {
        self.first
    }

    /// The coefficients of p₀, p₁, …, each from n⁰ on.
    pub fn coefficients(&self) -> &[Vec<Integer>] {
        &self.polynomials
    }

    /// Σ pᵢ(n) `window[i]`, over as many terms as the window has.
    fn sum(&self, n: i64, window: &[Rational]) -> Rational {
        self.polynomials
            .iter()
            .zip(window)
            .map(|(p, term)| term * Rational::from(value(p, n)))
            .sum()
    }

    fn holds(&self) -> bool {
        (self.first..)
            .zip(self.terms.windows(self.order() + 1))
            .all(|(n, window)| self.sum(n, window).is_zero())
    }

    /// The known terms and those that the recurrence gives after them, to O(z^`order`), in O(`order`) steps.
    ///
    /// # Errors
    /// [`Error::SingularRecurrence`] where the leading coefficient vanishes past the known terms.
    pub fn series(&self, order: i64) -> Result<Series<Rational>> {
        let count = checked_length(order.saturating_sub(self.first))?;
        // A term gains about a bit at each step, or more.
        crate::error::check_growth(0.125 * self.degree().min(1) as f64, count as f64, count)?;
        let mut terms = self.terms.clone();
        for k in terms.len()..count {
            let n = self.first + (k - self.order()) as i64;
            let leading = value(&self.polynomials[self.order()], n);
            if leading.is_zero() {
                return Err(Error::SingularRecurrence(self.first + k as i64));
            }
            terms.push(-self.sum(n, &terms[k - self.order()..]) / leading);
        }
        Ok(Series::new(terms, order.saturating_sub(self.first)).shift(self.first))
    }
}

impl Series<Rational> {
    /// The recurrence of least order, and then of least degree, that the known terms obey from the
    /// valuation on. It is a guess, which leaves [`SPARE_EQUATIONS`] to test it.
    ///
    /// # Errors
    /// [`Error::NoRecurrence`], with the sizes that were ruled out.
    ///
    /// # Cost
    /// About a second to rule out all sizes for 500 terms, and far less to find a small one. The search
    /// is modulo a prime and reads the first 600 terms.
    pub fn guess_recurrence(&self) -> Result<GuessedRecurrence> {
        let first = self.valuation().ok_or(Error::TooFewTerms)?;
        checked_length(self.known())?;
        let terms: Vec<_> =
            (first..self.order).filter_map(|power| self.coefficient(power)).collect();
        let searched = terms.len().min(MAX_SEARCHED);
        let size = (searched + 2).saturating_sub(SPARE_EQUATIONS);
        search::smallest(&terms, searched, first).ok_or(Error::NoRecurrence { size })
    }
}
