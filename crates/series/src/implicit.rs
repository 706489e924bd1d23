//! Series that are given by an equation f = Φ(f).
//!
//! Since orders are tracked, Φ of f + O(zᵏ) shows by its own order that those k terms determine the next.

use crate::error::checked_length;
use crate::{Coefficient, Error, Result, Series};

/// Below this order single steps cost less than Newton's.
const NEWTON_FROM: i64 = 16;

type Equation<'a, T> = &'a dyn Fn(&Series<T>) -> Result<Series<T>>;

impl<T: Coefficient> Series<T> {
    /// The f with f = `equation`(f), to O(z^`order`).
    ///
    /// Each term of the right side must depend only on earlier terms of f. Where the constant term is the
    /// one exception, as in f = z + f², it is taken to be 0, or else 1. Other series in the equation must
    /// be known to `order`.
    ///
    /// # Errors
    /// [`Error::Undetermined`] if the equation does not give the terms one by one, or has several
    /// constant solutions. Those of `equation`.
    ///
    /// # Cost
    /// Over the rationals, a few calls of `equation` at the full order, unless it holds derivatives or
    /// integrals of f. Otherwise one call for each term.
    ///
    /// ```
    /// use recwalk_series::{Series, rug::Rational};
    /// let trees = Series::<Rational>::implicit(5, |t| Ok(t.exp()?.shift(1)))?;
    /// assert_eq!(trees.to_string(), "z + z^2 + 3/2 z^3 + 8/3 z^4 + O(z^5)");
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn implicit(order: i64, equation: impl Fn(&Self) -> Result<Self>) -> Result<Self> {
        checked_length(order)?;
        let (mut f, is_chosen) = start(&equation)?;
        let mut use_newton = T::EXACT;
        while f.order < order {
            f = step(&equation, &f.truncate(order))?.truncate(order);
            if use_newton && (NEWTON_FROM..order).contains(&f.order) {
                // One short of the end, so that a single step checks the whole result.
                match newton(&equation, &f, (2 * f.order).min(order - 1)) {
                    Some(longer) => f = longer,
                    None => use_newton = false,
                }
            }
        }
        // Such as f = f², which says nothing about z and has other solutions.
        if is_chosen
            && order > 2
            && f.terms().all(|(power, _)| power == 0)
            && has_other_constant(&equation, &f)
        {
            return Err(Error::Undetermined(0));
        }
        f.truncate(order).finite()
    }
}

/// The first terms, and whether the constant had to be chosen.
fn start<T: Coefficient>(equation: Equation<T>) -> Result<(Series<T>, bool)> {
    let unknown = equation(&Series::new(Vec::<T>::new(), 0));
    if let Some(f) = unknown.as_ref().ok().filter(|f| f.order > 0 && f.valuation >= 0) {
        return Ok((f.truncate(1), false));
    }
    let mut failure = None;
    for guess in [0, 1] {
        let guess = Series::new([T::ratio(guess, 1, 53)], 1);
        // The constant of the right side may not depend on that of f, once it can be computed at all.
        let constant = equation(&guess).map(|f| f.truncate(1));
        let confirmed = |f: Series<T>| {
            let next = step(equation, &f)?;
            if f.order == 1 && next.truncate(1) == f { Ok(f) } else { Err(Error::Undetermined(0)) }
        };
        match constant.and_then(confirmed) {
            Ok(f) => return Ok((f, true)),
            Err(error) => {
                failure =
                    failure.filter(|first| matches!(first, Error::Undetermined(_))).or(Some(error))
            }
        }
    }
    Err(failure.unwrap_or(Error::Undetermined(0)))
}

fn has_other_constant<T: Coefficient>(equation: Equation<T>, f: &Series<T>) -> bool {
    let solves = |other: Series<T>| {
        (&other - f).valuation().is_some()
            && equation(&other).is_ok_and(|right| (right - other).valuation().is_none())
    };
    [0, 1, -1].into_iter().any(|c| solves(Series::new([T::ratio(c, 1, f.bits)], f.order)))
}

/// Φ(f), which must be known further than f, and agree with it.
fn step<T: Coefficient>(equation: Equation<T>, f: &Series<T>) -> Result<Series<T>> {
    let next = equation(f)?;
    let changed = (&next - f).terms().find(|(_, gap)| T::TRACKED && !gap.may_vanish());
    match changed {
        Some((power, _)) => Err(Error::Undetermined(power)),
        None if next.order <= f.order => Err(Error::Undetermined(f.order)),
        None => Ok(next),
    }
}

/// f to `order`, at most twice its own, if Φ acts on a small change of f as a factor.
fn newton<T: Coefficient>(equation: Equation<T>, f: &Series<T>, order: i64) -> Option<Series<T>> {
    let padded = Series::from_block(f.block.clone(), f.valuation, order, f.bits);
    let right = equation(&padded).ok()?;
    let nudged = equation(&(&padded + f.one().shift(f.order))).ok()?;
    let slope = (nudged - &right).shift(-f.order);
    let longer = (((right - &padded) / (f.one() - slope)).ok()? + padded).truncate(order);
    let residual = equation(&longer).ok()? - &longer;
    (residual.order == order && residual.valuation().is_none()).then_some(longer)
}
