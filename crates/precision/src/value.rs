//! What can be integrated or inverted: reals, complexes and vectors of them.

use crate::magnitude;
use rug::{Assign, Complex, Float};

mod sealed {
    pub trait Sealed {}
    impl Sealed for rug::Float {}
    impl Sealed for rug::Complex {}
    impl<T: Sealed> Sealed for Vec<T> {}
}

/// A point of a real vector space: [`Float`], [`Complex`], or a `Vec` of these.
pub trait Value: Clone + Send + Sync + std::fmt::Debug + sealed::Sealed + 'static {
    /// The real coordinates.
    fn parts(&self) -> impl Iterator<Item = &Float>;

    /// The real coordinates, to change.
    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Float>;

    /// The [`magnitude`] of the smallest entry. A complex number is one entry.
    fn least_size(&self) -> f64 {
        self.size()
    }

    /// The real coordinates in each entry: 2 for complex numbers, and otherwise 1.
    const PARTS_PER_ENTRY: usize = 1;

    /// The [`magnitude`] of the Euclidean norm; +∞ if a part is infinite or NaN.
    fn size(&self) -> f64 {
        magnitude::sum(self.parts().map(|x| 2.0 * magnitude::of(x))) / 2.0
    }

    /// The [`magnitude`] of `self − other`.
    fn distance(&self, other: &Self) -> f64 {
        let gaps = self.parts().zip(other.parts()).map(|(x, y)| Float::with_val(53, x - y));
        magnitude::sum(gaps.map(|gap| 2.0 * magnitude::of(&gap))) / 2.0
    }

    /// The same value with `bits` bits in each part.
    fn with_bits(mut self, bits: u32) -> Self {
        self.parts_mut().filter(|x| x.prec() != bits).for_each(|x| x.set_prec(bits));
        self
    }

    /// The value times a real factor.
    fn scaled(mut self, factor: &Float) -> Self {
        self.parts_mut().for_each(|x| *x *= factor);
        self
    }

    /// Adds `other`, part by part.
    fn accumulate(&mut self, other: &Self) {
        self.parts_mut().zip(other.parts()).for_each(|(x, y)| *x += y);
    }
}

impl Value for Float {
    fn size(&self) -> f64 {
        magnitude::of(self)
    }
    fn parts(&self) -> impl Iterator<Item = &Float> {
        std::iter::once(self)
    }
    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Float> {
        std::iter::once(self)
    }
}

impl Value for Complex {
    const PARTS_PER_ENTRY: usize = 2;
    fn parts(&self) -> impl Iterator<Item = &Float> {
        [self.real(), self.imag()].into_iter()
    }
    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Float> {
        <[&mut Float; 2]>::from(self.as_mut_real_imag()).into_iter()
    }
}

impl<T: Value> Value for Vec<T> {
    const PARTS_PER_ENTRY: usize = T::PARTS_PER_ENTRY;
    fn parts(&self) -> impl Iterator<Item = &Float> {
        self.iter().flat_map(T::parts)
    }
    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Float> {
        self.iter_mut().flat_map(T::parts_mut)
    }
    fn least_size(&self) -> f64 {
        self.iter().map(T::least_size).fold(f64::INFINITY, f64::min)
    }
}

/// A real or complex number, with arithmetic that is accurate in norm.
///
/// MPC rounds each part correctly, which costs several times more and is seldom needed.
pub trait Scalar: Value {
    /// The integer `n` with `bits` bits.
    fn integer(n: i32, bits: u32) -> Self;

    /// `self · other` to `bits` bits.
    fn times(&self, other: &Self, bits: u32) -> Self;

    /// `1/self` to `bits` bits.
    fn inverse(&self, bits: u32) -> Self;

    /// `exp(self)` to `bits` bits.
    fn exponential(&self, bits: u32) -> Self;
}

impl Scalar for Float {
    fn integer(n: i32, bits: u32) -> Self {
        Float::with_val(bits, n)
    }
    fn times(&self, other: &Self, bits: u32) -> Self {
        Float::with_val(bits, self * other)
    }
    fn inverse(&self, bits: u32) -> Self {
        Float::with_val(bits, self.recip_ref())
    }
    fn exponential(&self, bits: u32) -> Self {
        Float::with_val(bits, self.exp_ref())
    }
}

impl Scalar for Complex {
    fn integer(n: i32, bits: u32) -> Self {
        Complex::with_val(bits, n)
    }

    fn times(&self, other: &Self, bits: u32) -> Self {
        /// From here on a product costs more than the three sums that replace it.
        const THREE_PRODUCTS: u32 = 1200;
        let (a, b, c, d) = (self.real(), self.imag(), other.real(), other.imag());
        let (ac, bd) = (a.times(c, bits), b.times(d, bits));
        let imag =
            if bits < THREE_PRODUCTS || a.is_zero() || b.is_zero() || c.is_zero() || d.is_zero() {
                a.times(d, bits) + b.times(c, bits)
            } else {
                Float::with_val(bits, a + b) * Float::with_val(bits, c + d) - &ac - &bd
            };
        Complex::from((ac - bd, imag))
    }

    fn inverse(&self, bits: u32) -> Self {
        let (a, b) = (self.real(), self.imag());
        let scale = (a.times(a, bits) + b.times(b, bits)).recip();
        Complex::from((a.times(&scale, bits), -(scale * b)))
    }

    fn exponential(&self, bits: u32) -> Self {
        let modulus = self.real().exponential(bits);
        if self.imag().is_zero() {
            return Complex::from((modulus, Float::new(bits)));
        }
        let (mut sin, mut cos) = (Float::new(bits), Float::new(bits));
        (&mut sin, &mut cos).assign(self.imag().sin_cos_ref());
        Complex::from((cos * &modulus, sin * &modulus))
    }
}
