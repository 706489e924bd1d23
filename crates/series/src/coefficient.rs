//! The exact and the floating-point coefficient types.

use crate::field::{Field, Function, by_method, short_fraction};
use crate::fixed_point;
use crate::rational::Fractions;
use crate::rug::{
    Complex, Float, Integer, Rational,
    ops::{NegAssign, Pow},
};
use num_complex::Complex64;
use recwalk_precision::Magnitude;
use std::ops::Range;

/// [`Rational`], [`Ball`](crate::Ball), [`ComplexBall`](crate::ComplexBall), [`Float`], [`Complex`],
/// `f64` or [`Complex64`]. Other crates cannot implement it.
pub trait Coefficient: Field {}

impl<T: Field> Coefficient for T {}

impl Field for Rational {
    type Block = Fractions;
    const EXACT: bool = true;
    const SHORT: usize = 4;

    fn ratio(p: i64, q: i64, _: u32) -> Self {
        (p, q).into()
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        (self + other).into()
    }
    fn times(&self, other: &Self) -> Self {
        (self * other).into()
    }
    fn over(&self, other: &Self) -> Self {
        (self / other).into()
    }
    fn negated(&self) -> Self {
        (-self).into()
    }
    fn power(&self, p: i32, q: u32) -> Option<Self> {
        let root = |x: &Integer| {
            let real =
                (!x.is_negative() || q % 2 == 1).then(|| x.clone().root_rem(Integer::new(), q));
            real.filter(|(_, rest)| rest.is_zero()).map(|(root, _)| root)
        };
        Some(Self::from((root(self.numer())?, root(self.denom())?)).pow(p))
    }
    fn height(&self) -> f64 {
        let bits = |x: &Integer| x.significant_bits().saturating_sub(1);
        f64::from(bits(self.numer())) + f64::from(bits(self.denom()))
    }
    fn exponential(&self) -> Option<Self> {
        self.is_zero().then(|| 1.into())
    }
    fn logarithm(&self) -> Option<Self> {
        (*self == 1).then(Self::new)
    }
    fn apply(&self, function: Function) -> Option<Self> {
        match function {
            Function::Acos | Function::Acosh => (*self == 1).then(Self::new),
            Function::Cos | Function::Cosh => self.is_zero().then(|| 1.into()),
            _ => self.is_zero().then(Self::new),
        }
    }
    fn scaled_by(&self, factor: &Rational) -> Self {
        self.times(factor)
    }
    fn as_fraction(&self) -> Option<Rational> {
        Some(self.clone())
    }
    fn magnitude(&self) -> Magnitude {
        Magnitude::of(&Float::with_val(24, self))
    }
}

macro_rules! rug_arithmetic {
    () => {
        type Block = Vec<Self>;
        const SHORT: usize = 24;

        fn ratio(p: i64, q: i64, bits: u32) -> Self {
            Self::with_val(bits, Rational::from((p, q)))
        }
        fn vanishes(&self) -> bool {
            self.is_zero()
        }
        fn plus(&self, other: &Self) -> Self {
            Self::with_val(self.bits().max(other.bits()), self + other)
        }
        fn times(&self, other: &Self) -> Self {
            Self::with_val(self.bits().max(other.bits()), self * other)
        }
        fn over(&self, other: &Self) -> Self {
            Self::with_val(self.bits().max(other.bits()), self / other)
        }
        fn negated(&self) -> Self {
            -self.clone()
        }
        fn exponential(&self) -> Option<Self> {
            Some(self.clone().exp())
        }
        fn scaled_by(&self, factor: &Rational) -> Self {
            self.clone() * factor
        }
        fn magnitude(&self) -> Magnitude {
            Magnitude::of(self)
        }
        fn raise_to(&mut self, bits: u32) {
            self.set_prec(self.bits().max(bits));
        }
    };
}

impl Field for Float {
    rug_arithmetic!();

    fn apply(&self, function: Function) -> Option<Self> {
        Some(by_method!(self.clone(), function))
    }
    fn power(&self, p: i32, q: u32) -> Option<Self> {
        // The power multiplies the error of the root by up to 2³¹.
        let root = Self::with_val(self.prec() + 40, self.root_ref(q));
        (*self >= 0 || q % 2 == 1).then(|| Self::with_val(self.prec(), root.pow(p)))
    }
    fn logarithm(&self) -> Option<Self> {
        (*self > 0).then(|| self.clone().ln())
    }
    fn bits(&self) -> u32 {
        self.prec()
    }
    fn as_fraction(&self) -> Option<Rational> {
        short_fraction(self)
    }
    fn long_product(a: &[Self], b: &[Self], range: Range<usize>) -> Option<Vec<Self>> {
        fixed_point::real_product(a, b, range)
    }
}

impl Field for Complex {
    rug_arithmetic!();

    fn power(&self, p: i32, q: u32) -> Option<Self> {
        // Negation leaves −0 in the imaginary part, which would pick the other side of the cut.
        let base = self.clone() + Self::new(2);
        Some(base.pow(Float::with_val(self.bits() + 64, p) / q))
    }
    fn logarithm(&self) -> Option<Self> {
        Some((self.clone() + Self::new(2)).ln())
    }
    fn apply(&self, function: Function) -> Option<Self> {
        // MPC picks the side of a cut by the sign of a zero. Ours is the one that is met anticlockwise.
        let mut z = self.clone() + Self::new(2);
        if z.imag().is_zero() && *z.real() > 1 {
            z.mut_imag().neg_assign();
        } else if z.real().is_zero() && *z.imag() < -1 {
            z.mut_real().neg_assign();
        }
        Some(by_method!(z, function))
    }
    fn bits(&self) -> u32 {
        self.prec().0.max(self.prec().1)
    }
    fn as_fraction(&self) -> Option<Rational> {
        self.imag().is_zero().then(|| short_fraction(self.real()))?
    }
    fn long_product(a: &[Self], b: &[Self], range: Range<usize>) -> Option<Vec<Self>> {
        fixed_point::complex_product(a, b, range)
    }
}

/// Doubles borrow their scalar functions and their long product from the `rug` type `$wide`.
macro_rules! double_field {
    ($double:ty, $wide:ty, $widen:expr, $narrow:expr) => {
        impl Field for $double {
            type Block = Vec<Self>;
            const SHORT: usize = 512;

            fn ratio(p: i64, q: i64, _: u32) -> Self {
                (p as f64 / q as f64).into()
            }
            fn vanishes(&self) -> bool {
                *self == Self::from(0.0)
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            fn over(&self, other: &Self) -> Self {
                // The textbook complex quotient overflows long before its result does.
                let size = Complex64::from(*other).l1_norm();
                if size_of::<Self>() == size_of::<f64>() {
                    self / other
                } else {
                    (self / size) / (other / size)
                }
            }
            fn negated(&self) -> Self {
                -self
            }
            fn power(&self, p: i32, q: u32) -> Option<Self> {
                $widen(self).power(p, q).map($narrow)
            }
            fn exponential(&self) -> Option<Self> {
                Some(self.exp())
            }
            fn logarithm(&self) -> Option<Self> {
                $widen(self).logarithm().map($narrow)
            }
            fn apply(&self, function: Function) -> Option<Self> {
                $widen(self).apply(function).map($narrow)
            }
            fn scaled_by(&self, factor: &Rational) -> Self {
                $narrow($widen(self).scaled_by(factor))
            }
            fn as_fraction(&self) -> Option<Rational> {
                $widen(self).as_fraction()
            }
            fn magnitude(&self) -> Magnitude {
                let z = Complex64::from(*self);
                if z.is_finite() {
                    Magnitude::of_f64(z.re.abs().max(z.im.abs()))
                } else {
                    Magnitude::INFINITE
                }
            }
            fn long_product(a: &[Self], b: &[Self], range: Range<usize>) -> Option<Vec<Self>> {
                let [a, b] = [a, b].map(|x| x.iter().map($widen).collect::<Vec<$wide>>());
                Some(<$wide>::long_product(&a, &b, range)?.into_iter().map($narrow).collect())
            }
        }
    };
}

double_field!(f64, Float, |x: &f64| Float::with_val(53, x), |x: Float| x.to_f64());
double_field!(
    Complex64,
    Complex,
    |z: &Complex64| Complex::with_val(53, (z.re, z.im)),
    |z: Complex| Complex64::new(z.real().to_f64(), z.imag().to_f64())
);
