//! Series whose coefficients follow a linear recurrence, in O(n) steps.

use crate::field::zero;
use crate::{Coefficient, MAX_TERMS, Series};

impl<T: Coefficient> Series<T> {
    /// c₀ = `first` and cₖ = `ratio`(k) cₖ₋₁, to O(z^`order`).
    ///
    /// ```
    /// use recwalk_series::{Series, rug::Rational};
    /// let exp = Series::hypergeometric(Rational::from(1), 4, |k| (1, k).into());
    /// assert_eq!(exp.to_string(), "1 + z + 1/2 z^2 + 1/6 z^3 + O(z^4)");
    /// ```
    pub fn hypergeometric(first: T, order: i64, mut ratio: impl FnMut(i64) -> T) -> Self {
        Self::recurrence([first], order, |k| [ratio(k)])
    }

    /// The `initial` coefficients, then cₖ = r₁cₖ₋₁ + r₂cₖ₋₂ + … with r = `factors`(k), to
    /// O(z^`order`). Coefficients of negative powers count as zero. It stops at [`MAX_TERMS`].
    ///
    /// ```
    /// let fibonacci = recwalk_series::Series::recurrence([0.0, 1.0], 11, |_| [1.0, 1.0]);
    /// assert_eq!(fibonacci.coefficient(10), Some(55.0));
    /// ```
    pub fn recurrence<R: IntoIterator<Item = T>>(
        initial: impl IntoIterator<Item = T>,
        order: i64,
        mut factors: impl FnMut(i64) -> R,
    ) -> Self {
        let order = order.min(MAX_TERMS as i64);
        let mut terms: Vec<T> = initial.into_iter().take(crate::series::count(0, order)).collect();
        for k in terms.len() as i64..order {
            let products = factors(k).into_iter().zip(terms.iter().rev()).map(|(r, c)| r.times(c));
            terms.push(products.reduce(|sum, x| sum.plus(&x)).unwrap_or_else(zero));
        }
        Self::new(terms, order)
    }
}
