//! Sums of products of complex numbers. Up to about 24 digits they are formed in pairs of doubles,
//! which is ten times as fast as in MPFR.

use crate::rug::{Assign, Complex, Float};
use recwalk_series::num_complex::Complex64;

/// The bits of a head, so that the product of two is exact.
const HEAD_BITS: u32 = 26;

/// Pairs hold 79 bits. Working precisions have 40 guard bits, of which these short sums need 10.
const MAX_BITS: u32 = 79 + 30;

/// Products of numbers within 2^±this neither overflow nor underflow.
const MAX_EXPONENT: i32 = 450;

/// A real number as a short head and the rest.
#[derive(Clone, Copy)]
struct Split {
    head: f64,
    rest: f64,
}

impl Split {
    fn new(x: &Float) -> Option<Self> {
        let is_tame = x.get_exp().is_none_or(|e| e.abs() < MAX_EXPONENT);
        let head = Float::with_val(HEAD_BITS, x).to_f64();
        is_tame.then(|| Self { head, rest: Float::with_val(53, x - head).to_f64() })
    }
}

/// The sums of re·re, re·im, im·re and im·im, with their rounding errors kept apart. They fill one vector.
#[derive(Default)]
struct Sums {
    high: [f64; 4],
    low: [f64; 4],
}

impl Sums {
    #[inline(always)]
    fn add_products(&mut self, a: &[Split; 2], b: &[Split; 2]) {
        for k in 0..4 {
            let (a, b, before) = (a[k / 2], b[k % 2], self.high[k]);
            let heads = a.head * b.head;
            self.high[k] += heads;
            let taken = self.high[k] - before;
            let rounding = (before - (self.high[k] - taken)) + (heads - taken);
            self.low[k] += rounding + (a.head * b.rest + a.rest * (b.head + b.rest));
        }
    }
}

pub fn to_double(z: &Complex) -> Complex64 {
    Complex64::new(z.real().to_f64(), z.imag().to_f64())
}

pub struct Vector {
    entries: Vec<Complex>,
    /// The real and imaginary parts, if they all fit.
    splits: Option<Vec<[Split; 2]>>,
}

impl Vector {
    pub fn new(entries: Vec<Complex>) -> Self {
        let split = |z: &Complex| Some([Split::new(z.real())?, Split::new(z.imag())?]);
        Self { splits: entries.iter().map(split).collect(), entries }
    }

    /// Σ aₖbₖ.
    pub fn dot(&self, other: &Self, bits: u32) -> Complex {
        let Some(Sums { high, low }) = (bits <= MAX_BITS).then(|| self.in_pairs(other)).flatten()
        else {
            return self.long_dot(other, bits);
        };
        let [re_re, re_im, im_re, im_im] =
            [0, 1, 2, 3].map(|k| Float::with_val(bits, high[k]) + low[k]);
        Complex::from((re_re - im_im, re_im + im_re))
    }

    /// Σ aₖbₖ, rounded to doubles only after it has cancelled.
    pub fn short_dot(&self, other: &Self) -> Complex64 {
        let Some(Sums { high, low }) = self.in_pairs(other) else {
            return to_double(&self.long_dot(other, MAX_BITS));
        };
        let join =
            |[re_re, re_im, im_re, im_im]: [f64; 4]| Complex64::new(re_re - im_im, re_im + im_re);
        join(high) + join(low)
    }

    fn in_pairs(&self, other: &Self) -> Option<Sums> {
        let pairs = self.splits.as_ref()?.iter().zip(other.splits.as_ref()?);
        Some(pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let mut sums = Sums::default();
                for (a, b) in pairs {
                    sums.add_products(a, b);
                }
                sums
            },
        ))
    }

    fn long_dot(&self, other: &Self, bits: u32) -> Complex {
        let (mut re, mut im, mut term) = (Float::new(bits), Float::new(bits), Float::new(bits));
        for (a, b) in self.entries.iter().zip(&other.entries) {
            term.assign(a.real() * b.real());
            re += &term;
            term.assign(a.imag() * b.imag());
            re -= &term;
            term.assign(a.real() * b.imag());
            im += &term;
            term.assign(a.imag() * b.real());
            im += &term;
        }
        Complex::from((re, im))
    }
}

#[test]
fn pairs_of_doubles_hold_seventy_bits_and_more() {
    let roots = |sign: i32| {
        (1..90).map(|k| Complex::with_val(100, (sign * k, 7 - k)).sqrt().recip()).collect()
    };
    let (a, b) = (Vector::new(roots(1)), Vector::new(roots(-3)));
    assert!(a.splits.is_some() && b.splits.is_some());
    let gap = a.dot(&b, 100) - a.long_dot(&b, 100);
    assert!(*gap.abs().real() < 2f64.powi(-74));
    assert!((a.short_dot(&b) / to_double(&a.long_dot(&b, 100)) - 1.0).norm() < 1e-15);
}
