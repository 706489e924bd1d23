//! The steps t by which arguments are reduced, with ln(1 + t) and atan t.
//!
//! A step has one digit. An entry is computed when it is first needed, and then kept.

use super::fixed::{Fixed, Step, power_of_two};
use super::long::Kind;
use crate::Ball;
use crate::bound::Bound;
use crate::rug::{Float, float::Constant};
use recwalk_precision::pi;
use std::sync::OnceLock;

/// Each entry, cut to any number of places, is off by at most one unit and a 2³²nd.
pub struct Tables<const C: usize> {
    digit_bits: u32,
    logarithms: Vec<OnceLock<Box<Fixed<C>>>>,
    angles: Vec<OnceLock<Box<Fixed<C>>>>,
    pub ln_2: Fixed<C>,
    pub half_pi: Fixed<C>,
}

/// A step, with its place in the tables.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub step: Step,
    index: usize,
}

impl<const C: usize> Tables<C> {
    const BITS: u32 = 64 * C as u32;

    /// Tables for steps of `digit_bits` bits, a divisor of 64, down to 2^(−4C − 16).
    pub fn new(digit_bits: u32) -> Self {
        let levels = (4 * C + 16).div_ceil(digit_bits as usize);
        let empty = || (0..levels << digit_bits).map(|_| OnceLock::new()).collect();
        let ln_2 = Fixed::of(&Float::with_val(Self::BITS, Constant::Log2), 0, C - 1);
        let half_pi = Fixed::of(&pi(Self::BITS), -1, C - 1);
        Self { digit_bits, logarithms: empty(), angles: empty(), ln_2, half_pi }
    }

    /// The largest step that is safely below `limit`; `None` if `limit` is below 2^−`depth`.
    pub fn step_below(&self, limit: f64, depth: u32) -> Option<Entry> {
        /// Covers the rounding of `limit`, which took a few operations on doubles.
        const SAFETY: f64 = 1.0 - 1e-12;
        let limit = limit.min(1.0) * SAFETY;
        if limit < power_of_two(-(depth as i32)) {
            return None;
        }
        let leading_zeros = 1022 - (limit.to_bits() >> 52) as u32;
        let level = leading_zeros >> self.digit_bits.trailing_zeros();
        let last_bit = (level + 1) * self.digit_bits;
        let digit = (limit * power_of_two(last_bit as i32)) as u64;
        let place = last_bit.div_ceil(64);
        let step = Step { word: digit << (64 * place - last_bit), place: place as usize };
        Some(Entry { step, index: ((level as usize) << self.digit_bits) + digit as usize })
    }

    fn entry(step: Step, kind: Kind) -> Box<Fixed<C>> {
        let value = kind.at(&(Ball::new(step.word, Self::BITS) >> (64 * step.place as i32)));
        assert!(
            value.rad < Bound::power_of_two(32 - i64::from(Self::BITS)),
            "a series loses few bits"
        );
        Box::new(Fixed::of(&value.mid, 0, C - 1))
    }

    /// ln(1 + t).
    pub fn logarithm(&self, t: Entry) -> &Fixed<C> {
        self.logarithms[t.index].get_or_init(|| Self::entry(t.step, Kind::Logarithm))
    }

    /// atan t.
    pub fn angle(&self, t: Entry) -> &Fixed<C> {
        self.angles[t.index].get_or_init(|| Self::entry(t.step, Kind::Angle))
    }
}
