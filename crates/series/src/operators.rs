//! The arithmetic operators, on series and references to them, and with a coefficient on the right.

use crate::block::Block;
use crate::error::{MAX_TERMS, checked_length};
use crate::series::count;
use crate::{Coefficient, Error, Result, Series, solve};
use std::borrow::Borrow;
use std::ops::{Add, Div, Mul, Neg, Sub};

impl<T: Coefficient> Series<T> {
    fn sum(&self, other: &Self) -> Self {
        let (low, high) =
            if self.valuation <= other.valuation { (self, other) } else { (other, self) };
        let mut order = self.order.min(other.order);
        // The zeros between them cannot be stored, so the sum is known only up to the later one.
        if high.block.length() > 0 && count(low.valuation, high.valuation) > MAX_TERMS {
            order = order.min(high.valuation);
        }
        let [a, b] = [low, high].map(|f| f.block.window(0..count(f.valuation, order)));
        Self::from_block(
            a.sum(&b, count(low.valuation, high.valuation)),
            low.valuation,
            order,
            self.bits.max(other.bits),
        )
    }

    fn difference(&self, other: &Self) -> Self {
        self.sum(&-other)
    }

    fn product(&self, other: &Self) -> Self {
        let start = self.valuation.saturating_add(other.valuation);
        let order = self
            .order
            .saturating_add(other.valuation)
            .min(other.order.saturating_add(self.valuation));
        // A first power that an i64 cannot hold leaves no term known.
        let order = if start == i64::MIN { start } else { order };
        let s = self.block.tilt().min(other.block.tilt());
        let range = 0..count(start, order);
        let a = self.block.dilated(s);
        let block = if std::ptr::eq(self, other) {
            a.product(&a, range)
        } else {
            a.product(&other.block.dilated(s), range)
        };
        Self::from_block(untilted::<T>(block, s), start, order, self.bits.max(other.bits))
    }

    fn quotient(&self, other: &Self) -> Result<Self> {
        let start = self.valuation.saturating_sub(other.valuation().ok_or(Error::DivisionByZero)?);
        other.leading()?;
        let n = checked_length(self.known().min(other.known()))?;
        let s = other.block.tilt();
        let block = solve::quotient::<T>(&self.block.dilated(s), &other.block.dilated(s), n);
        Self::from_block(
            untilted::<T>(block, s),
            start,
            if start == i64::MIN { start } else { start.saturating_add(n as i64) },
            self.bits.max(other.bits),
        )
        .finite()
    }

    /// The number of known terms from the valuation on.
    pub(crate) fn known(&self) -> i64 {
        self.order.saturating_sub(self.valuation)
    }

    /// The number `c`, known to every order.
    pub(crate) fn constant(c: T) -> Self {
        Self::new([c], i64::MAX)
    }
}

/// Undoes `dilated(s)`.
pub fn untilted<T: Coefficient>(block: T::Block, s: i64) -> T::Block {
    if s == 0 { block } else { block.dilated(-s).into_owned() }
}

macro_rules! operator {
    ($name:ident, $method:ident, $work:ident, $output:ty) => {
        operator!(@on Series<T>, $name, $method, $work, $output);
        operator!(@on &Series<T>, $name, $method, $work, $output);
    };
    (@on $left:ty, $name:ident, $method:ident, $work:ident, $output:ty) => {
        operator!(@impl $left, Series<T>, |x| x, $name, $method, $work, $output);
        operator!(@impl $left, &Series<T>, |x| x, $name, $method, $work, $output);
        operator!(@impl $left, T, Series::constant, $name, $method, $work, $output);
    };
    (@impl $left:ty, $right:ty, $convert:expr, $name:ident, $method:ident, $work:ident, $output:ty) => {
        impl<T: Coefficient> $name<$right> for $left {
            type Output = $output;
            fn $method(self, other: $right) -> $output {
                Series::$work(self.borrow(), $convert(other).borrow())
            }
        }
    };
}

operator!(Add, add, sum, Series<T>);
operator!(Sub, sub, difference, Series<T>);
operator!(Mul, mul, product, Series<T>);
operator!(Div, div, quotient, Result<Series<T>>);

impl<T: Coefficient> Neg for Series<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { block: self.block.negated(), ..self }
    }
}

impl<T: Coefficient> Neg for &Series<T> {
    type Output = Series<T>;
    fn neg(self) -> Series<T> {
        -self.clone()
    }
}
