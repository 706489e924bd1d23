//! Fixed-point numbers on the stack. A *unit* is the weight of the last limb in use.

use crate::limbs;
use crate::rug::Float;

/// One whole limb and `places` limbs after the point, at the top of an array of `C`.
///
/// Sums wrap, so a negative number is its two's complement. Only sums take such a number.
/// An operation works at the places of `self`, and ignores further limbs of its other operand.
#[derive(Clone, Copy)]
pub struct Fixed<const C: usize> {
    limbs: [u64; C],
    places: usize,
}

/// The number `word`·2^(−64·`place`), below 1.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub word: u64,
    pub place: usize,
}

/// `limbs` without its leading zeros.
fn significant(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// 2^`exponent`, for an exponent in the range of `f64`.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl<const C: usize> Fixed<C> {
    pub fn whole(n: u64, places: usize) -> Self {
        let mut limbs = [0; C];
        limbs[C - 1] = n;
        Self { limbs, places }
    }

    /// |`x`|·2^`shift`, which is below 2⁶⁴, less at most one unit.
    pub fn of(x: &Float, shift: i32, places: usize) -> Self {
        let mut result = Self::whole(0, places);
        let (Some(significand), Some(exponent)) = (x.get_significand(), x.get_exp()) else {
            return result;
        };
        let source = significand.as_limbs();
        // The bit of the significand that lands on the last unit.
        let first =
            64 * (source.len() as i64 - places as i64) - i64::from(exponent) - i64::from(shift);
        let limb = |k: i64| u128::from(source.get(k as usize).copied().unwrap_or(0));
        for (k, target) in (first.div_euclid(64)..).zip(result.used_mut()) {
            *target = ((limb(k + 1) << 64 | limb(k)) >> first.rem_euclid(64)) as u64;
        }
        result
    }

    /// ±`self`·2^`shift`, rounded to nearest.
    pub fn to_float(self, negative: bool, shift: i32, bits: u32) -> Float {
        let exponent = shift - 64 * self.places as i32;
        limbs::to_float(significant(self.used()), negative, exponent, bits)
    }

    /// The value to a relative 2⁻⁵¹; 0 below 2⁻⁸³².
    pub fn rough(&self) -> f64 {
        let top = self.used().iter().rev().take(14).position(|&limb| limb != 0);
        top.map_or(0.0, |top| {
            let next = if top < self.places { self.limbs[C - 2 - top] } else { 0 };
            let leading = self.limbs[C - 1 - top] as f64 + next as f64 * power_of_two(-64);
            leading * power_of_two(-64 * top as i32)
        })
    }

    pub fn places(&self) -> usize {
        self.places
    }

    /// The bits from the leading one down to the unit.
    pub fn significant_bits(&self) -> u32 {
        let limbs = significant(self.used());
        limbs.last().map_or(0, |top| 64 * limbs.len() as u32 - top.leading_zeros())
    }

    /// Truncates, or appends zeros.
    pub fn set_places(&mut self, places: usize) {
        if places < self.places {
            self.limbs[C - 1 - self.places..C - 1 - places].fill(0);
        }
        self.places = places;
    }

    fn top(&self, places: usize) -> &[u64] {
        &self.limbs[C - 1 - places..]
    }

    fn used(&self) -> &[u64] {
        self.top(self.places)
    }

    fn used_mut(&mut self) -> &mut [u64] {
        &mut self.limbs[C - 1 - self.places..]
    }

    pub fn is_negative(&self) -> bool {
        self.limbs[C - 1] >> 63 == 1
    }

    /// `n − self`.
    pub fn taken_from(&self, n: u64) -> Self {
        let mut difference = Self::whole(n, self.places);
        difference.subtract(self);
        difference
    }

    pub fn add_whole(&mut self, n: i64) {
        self.limbs[C - 1] = self.limbs[C - 1].wrapping_add_signed(n);
    }

    pub fn add(&mut self, other: &Self) {
        let other = other.top(self.places);
        limbs::add(self.used_mut(), other);
    }

    pub fn subtract(&mut self, other: &Self) {
        let other = other.top(self.places);
        limbs::subtract(self.used_mut(), other);
    }

    /// Adds `other`·`factor`.
    pub fn add_multiple(&mut self, other: &Self, factor: i64) {
        let other = other.top(self.places);
        limbs::add_multiple(self.used_mut(), other, factor.unsigned_abs(), factor < 0);
    }

    /// Divides, losing less than one unit.
    pub fn divide_by_word(&mut self, word: u64) {
        limbs::divide_by_word(self.used_mut(), word);
    }

    /// `self`·`step`, less under two units, in the room of `product`.
    fn times_step<'a>(&self, step: Step, product: &'a mut [u64; C]) -> &'a [u64] {
        let kept = &self.used()[step.place - 1..];
        limbs::multiply_by_word(&mut product[..=kept.len()], kept, step.word);
        &product[1..=kept.len()]
    }

    /// Multiplies by 1 + `step`, losing less than two units.
    pub fn stretch(&mut self, step: Step, scratch: &mut [u64; C]) {
        let increase = self.times_step(step, scratch);
        limbs::add(self.used_mut(), increase);
    }

    /// Multiplies x + iy by 1 + i·`step`. Each part is off by less than two units.
    pub fn rotate(x: &mut Self, y: &mut Self, step: Step, scratch: &mut [[u64; C]; 2]) {
        let [for_x, for_y] = scratch;
        let (from_y, from_x) = (y.times_step(step, for_x), x.times_step(step, for_y));
        limbs::subtract(x.used_mut(), from_y);
        limbs::add(y.used_mut(), from_x);
    }

    /// The product, which is below 2⁶⁴, less under three units.
    pub fn times(&self, other: &Self) -> Self {
        let places = self.places;
        let (a, b) = (significant(self.used()), significant(other.top(places)));
        let mut result = Self::whole(0, places);
        if a.len() + b.len() <= places {
            return result;
        }
        // The limbs of one factor that add less than a unit, given the size of the other.
        let (a_dropped, b_dropped) =
            (places.saturating_sub(b.len()), places.saturating_sub(a.len()));
        let (a, b) = (&a[a_dropped..], &b[b_dropped..]);
        if a.is_empty() || b.is_empty() {
            return result;
        }
        let mut room = [[0; C]; 2];
        let product = &mut room.as_flattened_mut()[..a.len() + b.len()];
        let high = limbs::multiply_high(product, places - a_dropped - b_dropped, a, b);
        let count = high.len().min(places + 1);
        result.used_mut()[..count].copy_from_slice(&high[..count]);
        result
    }

    /// The quotient by a `divisor` of at least 1/2, less under one unit.
    pub fn over(&self, divisor: &Self) -> Self {
        let places = self.places;
        let (top, bottom) = (significant(self.used()), significant(divisor.top(places)));
        let mut result = Self::whole(0, places);
        if top.is_empty() {
            return result;
        }
        let mut room = [[0; C]; 2];
        let shifted = &mut room.as_flattened_mut()[..places + top.len()];
        shifted[places..].copy_from_slice(top);
        let mut quotient = [0; C];
        let count = shifted.len() + 1 - bottom.len();
        limbs::divide(&mut quotient[..count], shifted, bottom);
        result.used_mut().copy_from_slice(&quotient[..=places]);
        result
    }
}
