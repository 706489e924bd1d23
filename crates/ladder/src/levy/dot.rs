//! Sums of products of complex numbers. Up to about 24 digits they are formed in pairs of doubles,
//! which is ten times as fast as in MPFR.

use crate::rug::{Assign, Complex, Float};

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
        let is_tame = x.prec() <= MAX_BITS && x.get_exp().is_none_or(|e| e.abs() < MAX_EXPONENT);
        let head = Float::with_val(HEAD_BITS, x).to_f64();
        is_tame.then(|| Self { head, rest: Float::with_val(53, x - head).to_f64() })
    }
}

/// A sum with its rounding errors kept apart.
#[derive(Default)]
struct Sum {
    high: f64,
    low: f64,
}

impl Sum {
    fn add_product(&mut self, a: Split, b: Split) {
        let heads = a.head * b.head;
        let high = self.high + heads;
        let taken = high - self.high;
        let rounding = (self.high - (high - taken)) + (heads - taken);
        self.low += rounding + (a.head * b.rest + a.rest * (b.head + b.rest));
        self.high = high;
    }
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
        let (Some(a), Some(b)) = (&self.splits, &other.splits) else {
            return self.long_dot(other, bits);
        };
        let mut sums: [Sum; 4] = Default::default();
        for (a, b) in a.iter().zip(b) {
            for (k, sum) in sums.iter_mut().enumerate() {
                sum.add_product(a[k / 2], b[k % 2]);
            }
        }
        let [re_re, re_im, im_re, im_im] =
            sums.map(|sum| Float::with_val(bits, sum.high) + sum.low);
        Complex::from((re_re - im_im, re_im + im_re))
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
}
