//! Midpoints: floats whose storage is reused, and which have a faster product than MPFR's.

mod newton;
mod product;
mod raw;

pub use raw::{Parts, parts};

use crate::rug::float::Round::Nearest;
use crate::rug::ops::{AssignRound, MulAssignRound, NegAssign};
use crate::rug::{Float, float::Round};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::LazyLock;

/// A thread keeps this many floats for reuse, of at most `KEPT_BITS` bits each.
const KEPT: usize = 256;
const KEPT_BITS: u32 = 1 << 16;

/// An outcome that does not say which way a result was rounded.
const INEXACT: Ordering = Ordering::Less;

thread_local! {
    /// At 100 digits, to allocate and free a float costs as much as a product.
    static SPARE: RefCell<Vec<Float>> = const { RefCell::new(Vec::new()) };
}

/// A float. `None` is a 0 of two bits, which as the imaginary part of a real number should cost nothing.
pub struct Midpoint(Option<Float>);

static ZERO: LazyLock<Float> = LazyLock::new(|| Float::new(2));

impl Midpoint {
    /// 0, with two bits.
    pub const ZERO: Self = Self(None);

    /// Any value, with `bits` bits.
    #[inline]
    pub fn unset(bits: u32) -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten();
        let mut float = spare.unwrap_or_else(|| Float::new(bits));
        raw::reset(&mut float, bits);
        Self(Some(float))
    }

    /// `value` rounded to nearest, and the outcome of that.
    #[inline]
    pub fn new<T>(value: T, bits: u32) -> (Self, Ordering)
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let mut midpoint = Self::unset(bits);
        let outcome = (*midpoint).assign_round(value, Nearest);
        (midpoint, outcome)
    }

    /// a·b, off by less than one unit of the last place. The outcome is `Equal` if it is exact.
    #[inline]
    pub fn product(a: &Float, b: &Float, bits: u32) -> (Self, Ordering) {
        let mut midpoint = Self::unset(bits);
        let outcome = set_product(&mut midpoint, a, b);
        (midpoint, outcome)
    }

    /// The first so many `bits`, at most 512, of a `value` that is in the range of floats.
    #[inline]
    pub fn truncated(value: Parts, bits: u32) -> Self {
        let (count, mut room) = (bits.div_ceil(64) as usize, [0; 8]);
        let kept = count.min(value.limbs.len());
        room[count - kept..count].copy_from_slice(&value.limbs[value.limbs.len() - kept..]);
        room[0] &= u64::MAX << (bits.wrapping_neg() % 64);
        let mut midpoint = Self::unset(bits);
        raw::store(&mut midpoint, Parts { limbs: &room[..count], ..value });
        midpoint
    }

    pub fn into_float(mut self) -> Float {
        self.0.take().unwrap_or_else(|| Float::new(2))
    }

    #[inline]
    pub fn negate(&mut self) {
        self.0.iter_mut().for_each(NegAssign::neg_assign);
    }

    /// Whether it could be given this `exponent`.
    #[inline]
    pub fn set_exponent(&mut self, exponent: i64) -> bool {
        self.0.as_mut().is_some_and(|float| raw::set_exponent(float, exponent))
    }

    /// Multiplies by 2^`bits`.
    #[inline]
    pub fn shift(&mut self, bits: i32) {
        self.0.iter_mut().for_each(|float| *float <<= bits);
    }
}

/// Sets `x` to a·b, with the bound and the outcome of [`Midpoint::product`].
#[inline]
pub fn set_product(x: &mut Float, a: &Float, b: &Float) -> Ordering {
    product::set_inexact(x, Some(a), b).map_or_else(|| x.assign_round(a * b, Nearest), |()| INEXACT)
}

/// The same for x·b.
#[inline]
pub fn multiply(x: &mut Float, b: &Float) -> Ordering {
    product::set_inexact(x, None, b).map_or_else(|| x.mul_assign_round(b, Nearest), |()| INEXACT)
}

impl Drop for Midpoint {
    #[inline]
    fn drop(&mut self) {
        if let Some(float) = self.0.take() {
            keep(float);
        }
    }
}

#[inline(always)]
fn keep(float: Float) {
    _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if spare.len() < KEPT && float.prec() <= KEPT_BITS {
            spare.push(float);
        }
    });
}

impl PartialEq for Midpoint {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Clone for Midpoint {
    #[inline]
    fn clone(&self) -> Self {
        let Some(source) = &self.0 else { return Self::ZERO };
        let mut copy = Self::unset(source.prec());
        raw::copy(&mut copy, source);
        copy
    }
}

impl From<Float> for Midpoint {
    #[inline]
    fn from(float: Float) -> Self {
        Self(Some(float))
    }
}

impl Deref for Midpoint {
    type Target = Float;
    #[inline]
    fn deref(&self) -> &Float {
        self.0.as_ref().unwrap_or_else(|| &ZERO)
    }
}

impl DerefMut for Midpoint {
    #[inline]
    fn deref_mut(&mut self) -> &mut Float {
        self.0.get_or_insert_with(|| Float::new(2))
    }
}

impl fmt::Debug for Midpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Float::fmt(self, f)
    }
}
