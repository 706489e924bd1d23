//! Padé approximants.

use crate::field::zero;
use crate::{Coefficient, Error, Result, Series};

/// The elimination takes the cube of the denominator's degree in steps.
const MAX_DEGREE: usize = 500;

/// A quotient of two polynomials, each by its coefficients from z⁰ on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pade<T> {
    /// The numerator.
    pub numerator: Vec<T>,
    /// The denominator, which starts with 1.
    pub denominator: Vec<T>,
}

impl<T: Coefficient> Pade<T> {
    /// The value at `z`.
    ///
    /// # Errors
    /// If the denominator may vanish there.
    pub fn evaluate(&self, z: &T) -> Result<T> {
        let at =
            |terms: &[T]| Series::<T>::new(terms.iter().cloned(), terms.len() as i64).evaluate(z);
        let divisor = Some(at(&self.denominator)?).filter(|x| !x.may_vanish());
        Ok(at(&self.numerator)?.over(&divisor.ok_or(Error::DivisionByZero)?))
    }
}

impl<T: Coefficient> Series<T> {
    /// The p/q of degrees at most `m` and `n` that agrees with f up to z^(m + n).
    ///
    /// # Errors
    /// If f has a pole or too few terms, if there is no such quotient with q(0) = 1, or if `n` is above 500.
    ///
    /// # Cost
    /// O(n³ + mn) operations on coefficients.
    ///
    /// ```
    /// use recwalk_series::{Series, rug::Rational};
    /// let pade = Series::<Rational>::new([0, 1], 5).exp()?.pade(2, 2)?;
    /// assert_eq!(pade.evaluate(&Rational::from(1))?, Rational::from((19, 7)));
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn pade(&self, m: usize, n: usize) -> Result<Pade<T>> {
        if n > MAX_DEGREE || m > crate::MAX_TERMS {
            return Err(Error::TooLarge);
        } else if self.valuation < 0 {
            return Err(Error::NotASeries("it has a pole; shift it first"));
        }
        let (m, n) = (m as i64, n as i64);
        let c = |power: i64| self.coefficient(power).ok_or(Error::TooFewTerms);
        c(m + n)?;
        // Σ qⱼ cₖ₋ⱼ = 0 for m < k ≤ m + n, with q₀ = 1 in the last column.
        let row = |k: i64| (1..=n).chain([0]).map(|j| c(k - j)).collect();
        let mut denominator = vec![T::ratio(1, 1, self.bits)];
        denominator.extend(solve((m + 1..=m + n).map(row).collect::<Result<_>>()?, self.bits)?);
        let product =
            (Self::new(denominator.iter().cloned(), m + 1) * self.truncate(m + 1)).finite()?;
        Ok(Pade {
            numerator: (0..=m).filter_map(|k| product.coefficient(k)).collect(),
            denominator,
        })
    }
}

/// An x with Σ rowⱼ xⱼ + rowₙ = 0 for each of n rows, by Gauss and Jordan. Free unknowns are 0.
fn solve<T: Coefficient>(mut rows: Vec<Vec<T>>, bits: u32) -> Result<Vec<T>> {
    let n = rows.len();
    let mut columns = Vec::new();
    for column in 0..n {
        let rank = columns.len();
        let candidates = (rank..n).filter(|&i| !rows[i][column].vanishes());
        let Some(pivot) = candidates
            .max_by(|&i, &j| rows[i][column].magnitude().total_cmp(&rows[j][column].magnitude()))
        else {
            continue;
        };
        if rows[pivot][column].may_vanish() {
            return Err(Error::MayBeZero);
        }
        rows.swap(rank, pivot);
        let divisor = rows[rank][column].clone();
        let unit: Vec<T> = rows[rank][column..].iter().map(|x| x.over(&divisor)).collect();
        for row in &mut rows {
            let factor = row[column].negated();
            row[column..].iter_mut().zip(&unit).for_each(|(x, unit)| x.add_product(&factor, unit));
        }
        rows[rank][column..].clone_from_slice(&unit);
        columns.push(column);
    }
    if !rows[columns.len()..].iter().all(|row| row[n].vanishes()) {
        return Err(Error::NoApproximant);
    }
    let mut solution = vec![zero::<T>(); n];
    solution.iter_mut().for_each(|x| x.raise_to(bits));
    columns.into_iter().zip(rows).for_each(|(column, row)| solution[column] = row[n].negated());
    Ok(solution)
}
