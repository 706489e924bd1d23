//! Exact numbers as the coefficients of a series.

use super::{Number, Numbers};
use crate::ComplexBall;
use crate::program::Function;
use crate::rug::Rational;
use recwalk_precision::Magnitude;
use recwalk_series::{Field, FieldFunction, MAX_TERMS};

impl Field for Number {
    type Block = Vec<Self>;
    /// Newton's iteration would lose the exact zeros and fractions that a recurrence keeps.
    const TRACKED: bool = false;
    const SHORT: usize = MAX_TERMS;

    fn ratio(p: i64, q: i64, bits: u32) -> Self {
        Self::fraction((p, q), bits.max(2))
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        recwalk_precision::stop::checkpoint();
        Self::over(self, other)
            .unwrap_or_else(|_| Self::inexact(ComplexBall::indeterminate(self.bits())))
    }

    fn negated(&self) -> Self {
        -self
    }

    fn power(&self, p: i32, q: u32) -> Option<Self> {
        Self::power(self, &Self::fraction((p, q), self.bits())).ok()
    }

    fn exponential(&self) -> Option<Self> {
        Numbers(self.bits()).of(Function::EXP, self).ok()
    }

    fn logarithm(&self) -> Option<Self> {
        Numbers(self.bits()).of(Function::LOG, self).ok()
    }

    fn apply(&self, function: FieldFunction) -> Option<Self> {
        match function {
            FieldFunction::Sin => Numbers(self.bits()).of(Function::SIN, self).ok(),
            FieldFunction::Cos => Numbers(self.bits()).of(Function::COS, self).ok(),
            _ => None,
        }
    }

    fn scaled_by(&self, factor: &Rational) -> Self {
        self * &Self::fraction(factor, self.bits())
    }

    fn as_fraction(&self) -> Option<Rational> {
        Self::as_fraction(self).cloned()
    }

    fn magnitude(&self) -> Magnitude {
        self.ball(32).size()
    }

    fn may_vanish(&self) -> bool {
        self.may_be_zero()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        if !(a.is_zero() || b.is_zero()) {
            *self = &*self + &(a * b);
        }
    }

    fn bits(&self) -> u32 {
        Self::bits(self)
    }

    fn raise_to(&mut self, bits: u32) {
        Self::raise_to(self, bits);
    }
}
