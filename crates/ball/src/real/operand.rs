//! What can stand to the right of an operator.

use crate::Ball;
use crate::bound::Bound;
use crate::rug::{Float, Integer, Rational, float::MiniFloat};

/// A ball or an exact number, borrowed for one operation.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub mid: &'a Float,
    pub rad: Bound,
    /// The bits that it asks of a result: none for an exact number.
    pub bits: u32,
}

pub trait Sealed {
    /// `f` of this number. What no float holds is rounded a little finer than `bits`.
    fn viewed<R>(&self, bits: u32, f: impl FnOnce(View) -> R) -> R;

    /// As a ball of at least `bits` bits.
    fn to_ball(&self, bits: u32) -> Ball {
        self.viewed(bits, |x| Ball::new(x.mid, bits.max(x.bits)).plus_radius(x.rad))
    }
}

/// A [`Ball`], an integer, an `f64`, a `Float`, an `Integer` or a `Rational`, or a reference to one.
pub trait Operand: Sealed {}

impl<T: Sealed> Operand for T {}

impl Ball {
    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        View { mid: &self.mid, rad: self.rad, bits: self.bits() }
    }
}

impl Sealed for View<'_> {
    #[inline]
    fn viewed<R>(&self, _: u32, f: impl FnOnce(View) -> R) -> R {
        f(*self)
    }
}

impl Sealed for Ball {
    #[inline]
    fn viewed<R>(&self, _: u32, f: impl FnOnce(View) -> R) -> R {
        f(self.view())
    }
}

impl Sealed for Float {
    #[inline]
    fn viewed<R>(&self, _: u32, f: impl FnOnce(View) -> R) -> R {
        f(View {
            mid: self,
            rad: if self.is_finite() { Bound::ZERO } else { Bound::INFINITE },
            bits: 0,
        })
    }
}

impl Sealed for Integer {
    fn viewed<R>(&self, bits: u32, f: impl FnOnce(View) -> R) -> R {
        f(View { bits: 0, ..Ball::new(self, self.significant_bits().min(bits + 64)).view() })
    }
}

impl Sealed for Rational {
    fn viewed<R>(&self, bits: u32, f: impl FnOnce(View) -> R) -> R {
        f(View { bits: 0, ..Ball::new(self, bits + 64).view() })
    }
}

macro_rules! primitives {
    ($($primitive:ty),*) => {$(
        impl Sealed for $primitive {
            #[inline]
            fn viewed<R>(&self, bits: u32, f: impl FnOnce(View) -> R) -> R {
                MiniFloat::from(*self).borrow_excl().viewed(bits, f)
            }
        }
    )*};
}
primitives!(i32, u32, i64, u64, usize, f64);

impl<T: Sealed> Sealed for &T {
    #[inline]
    fn viewed<R>(&self, bits: u32, f: impl FnOnce(View) -> R) -> R {
        T::viewed(self, bits, f)
    }
}
