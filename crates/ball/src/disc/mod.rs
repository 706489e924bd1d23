//! Discs, for long products. Each complex product turns a rectangle, and the one that holds it is up to √2
//! times as wide, so a thousand factors would lose 500 bits. A disc loses none.

mod short;
mod words;

pub use short::Short;

use crate::Ball;
use crate::bound::Bound;
use crate::midpoint::{self, Midpoint};
use crate::rectangle::Rectangle;
use crate::rug::Float;
use crate::rug::float::Round::Nearest;
use crate::rug::ops::{AddAssignRound, AssignRound, DivAssignRound, MulAssignRound, NegAssign};
use std::cmp::Ordering;

/// A disc in which a long sum or product is run. Each operation works at the bits of `self`, and each word is below 2⁶².
pub trait Running: Clone {
    fn of(z: &Rectangle, bits: u32) -> Self;
    fn whole(n: i32, bits: u32) -> Self;
    fn into_disc(self, bits: u32) -> Disc;
    fn set_bits(&mut self, bits: u32);
    fn multiply_by(&mut self, other: &Self);
    fn multiply(&mut self, p: i64);
    fn add(&mut self, other: &Self);
    fn add_real(&mut self, x: &Ball);

    /// Takes the value of `other` + n.
    fn assign_sum(&mut self, other: &Self, n: i64);

    /// Makes its `divisor` exact, and widens itself so that the quotient of the two keeps all its values.
    fn take_doubt_of(&mut self, divisor: &mut Self);

    /// Divides the quotient of itself and its exact `divisor` by q. The divisor stays exact.
    fn divide_quotient(&mut self, divisor: &mut Self, q: u64);
}

/// `$work`, with `$disc` the fastest kind of [`Running`] disc for so many `$bits` and `$steps`.
macro_rules! with_discs {
    ($bits:expr, $steps:expr, |$disc:ident| $work:expr) => {{
        use $crate::disc::{Disc, Short};
        // Floats stay exact where they can, which a polynomial of a low degree needs.
        let is_long = $steps > 4 && $crate::limbs::AVAILABLE;
        if is_long && $bits <= Short::<3>::BITS {
            type $disc = Short<3>;
            $work
        } else if is_long && $bits <= Short::<5>::BITS {
            type $disc = Short<5>;
            $work
        } else {
            type $disc = Disc;
            $work
        }
    }};
}
pub(crate) use with_discs;

/// The numbers within `rad` of a midpoint. With no imaginary part, the real ones.
#[derive(Clone)]
pub struct Disc {
    re: Midpoint,
    im: Option<Midpoint>,
    pub rad: Bound,
}

/// What rounding `x` with this `outcome` has lost.
#[inline]
fn lost(x: &Float, outcome: Ordering) -> Bound {
    if outcome.is_eq() { Bound::ZERO } else { Bound::last_place(x) }
}

/// Covers the underflows of one complex operation.
const UNDERFLOWS: Bound = Bound::LEAST_FLOAT.times_power_of_two(3);

impl Disc {
    pub fn new(z: &Rectangle, bits: u32) -> Self {
        let mut rad = z.rad();
        let mut part = |x: &Ball| {
            let (x, outcome) = Midpoint::new(&*x.mid, bits);
            rad = rad + lost(&x, outcome);
            x
        };
        let (re, im) = (part(&z.re), (!z.is_real()).then(|| part(&z.im)));
        Self { re, im, rad }
    }

    pub fn into_rectangle(self) -> Rectangle {
        let re = Ball::from_parts(self.re, self.rad);
        match self.im {
            Some(im) => Rectangle::from_parts(re, Ball::from_parts(im, self.rad)),
            None => re.into(),
        }
    }

    pub fn bits(&self) -> u32 {
        self.re.prec()
    }

    /// At least the modulus of the midpoint.
    #[inline(always)]
    fn size(&self) -> Bound {
        let re = Bound::above(&self.re);
        self.im.as_ref().map_or(re, |im| re.hypot(Bound::above(im)))
    }

    /// Lets `change` round each part.
    #[inline]
    fn each_part(&mut self, change: impl Fn(&mut Float) -> Ordering) {
        let outcome = change(&mut self.re);
        self.rad = self.rad + lost(&self.re, outcome);
        if let Some(im) = &mut self.im {
            let outcome = change(im);
            self.rad = self.rad + lost(im, outcome);
        }
    }

    /// Takes the value of `other`, at its own bits.
    pub fn assign(&mut self, other: &Self) {
        let outcome = self.re.assign_round(&*other.re, Nearest);
        self.take_rest(other, outcome);
    }

    /// Takes the radius and the imaginary part of `other`, once the real part has been set with this `outcome`.
    #[inline]
    fn take_rest(&mut self, other: &Self, outcome: Ordering) {
        self.rad = other.rad + lost(&self.re, outcome);
        match &other.im {
            Some(from) => self.change_im(|im| im.assign_round(&**from, Nearest)),
            None => self.im = None,
        }
    }

    #[inline]
    fn change_im(&mut self, change: impl FnOnce(&mut Float) -> Ordering) {
        let im = self.im.get_or_insert_with(|| Midpoint::new(0, self.re.prec()).0);
        let outcome = change(im);
        self.rad = self.rad + lost(im, outcome);
    }

    #[inline]
    pub fn add_whole(&mut self, n: i64) {
        let outcome = self.re.add_assign_round(n, Nearest);
        self.rad = self.rad + lost(&self.re, outcome);
    }

    /// Divides by `other`, at its own bits.
    pub fn divide_by(&mut self, other: &Self) {
        if other.im.is_some() {
            return self.multiply_by(&other.recip(self.bits()));
        }
        let divisor = Bound::below(&other.re);
        self.rad = (self.rad + other.rad * self.size() / divisor) / divisor.less(other.rad);
        self.each_part(|x| Midpoint::divide(x, &other.re));
    }

    /// The product, to so many `bits`.
    pub fn product(&self, other: &Self, bits: u32) -> Self {
        let mut product = Self { re: Midpoint::unset(bits), im: None, rad: Bound::ZERO };
        product.assign(self);
        product.multiply_by(other);
        product
    }

    #[inline]
    pub fn divide(&mut self, q: u64) {
        if q != 1 {
            // The quotient's own slack covers the rounding of q.
            self.rad = self.rad / Bound::new(q as f64, 0);
            self.each_part(|x| x.div_assign_round(q, Nearest));
        }
    }

    /// Adds `k` times `other`. `scratch` is storage that may be reused.
    #[inline]
    pub fn add_multiple(&mut self, other: &Self, k: u64, scratch: &mut Float) {
        if scratch.prec() != self.bits() {
            scratch.set_prec(self.bits());
        }
        let mut rad = other.rad * Bound::of_whole(k);
        let mut add = |sum: &mut Float, x: &Float| {
            let outcome = scratch.assign_round(x * k, Nearest);
            rad = rad + lost(scratch, outcome);
            sum.add_assign_round(&*scratch, Nearest)
        };
        let outcome = add(&mut self.re, &other.re);
        self.rad = self.rad + lost(&self.re, outcome);
        if let Some(more) = &other.im {
            self.change_im(|im| add(im, more));
        }
        self.rad = self.rad + rad;
    }

    pub fn recip(&self, bits: u32) -> Self {
        /// Within these exponents the square of the modulus neither overflows nor underflows.
        const RANGE: u32 = 1 << 28;
        let Some(im) = &self.im else {
            let mut one = Self::whole(1, bits);
            one.divide_by(self);
            return one;
        };
        let [mut norm, other] = [&self.re, im].map(|x| Midpoint::product(x, x, bits).0);
        *norm += &*other;
        let [re, mut turned] = [&self.re, im].map(|x| Midpoint::quotient(x, &norm, bits).0);
        turned.neg_assign();
        let low = Bound::below(&self.re).hypot_down(Bound::below(im));
        // 1/z − 1/m = (m − z)/(mz), and each part has three roundings.
        let rad = (self.rad / low.less(self.rad) + Bound::power_of_two(2 - i64::from(bits))) / low
            + UNDERFLOWS;
        let is_in_range = norm.get_exp().is_some_and(|exponent| exponent.unsigned_abs() < RANGE);
        Self { re, im: Some(turned), rad: if is_in_range { rad } else { Bound::INFINITE } }
    }
}

impl Running for Disc {
    fn of(z: &Rectangle, bits: u32) -> Self {
        Self::new(z, bits)
    }

    fn whole(n: i32, bits: u32) -> Self {
        let (re, outcome) = Midpoint::new(n, bits);
        Self { rad: lost(&re, outcome), re, im: None }
    }

    #[inline]
    fn multiply(&mut self, p: i64) {
        match p {
            1 => {}
            -1 => [Some(&mut self.re), self.im.as_mut()]
                .into_iter()
                .flatten()
                .for_each(|x| x.neg_assign()),
            _ => {
                self.rad = self.rad * Bound::of_whole(p.unsigned_abs());
                self.each_part(|x| x.mul_assign_round(p, Nearest));
            }
        }
    }

    fn into_disc(self, _: u32) -> Self {
        self
    }

    fn set_bits(&mut self, bits: u32) {
        if bits != self.bits() {
            self.each_part(|x| x.set_prec_round(bits, Nearest));
        }
    }

    #[inline]
    fn assign_sum(&mut self, other: &Self, n: i64) {
        let outcome = self.re.assign_round(&*other.re + n, Nearest);
        self.take_rest(other, outcome);
    }

    #[inline]
    fn add_real(&mut self, x: &Ball) {
        let outcome = self.re.add_assign_round(&*x.mid, Nearest);
        self.rad = self.rad + x.rad + lost(&self.re, outcome);
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        let outcome = self.re.add_assign_round(&*other.re, Nearest);
        self.rad = self.rad + other.rad + lost(&self.re, outcome);
        if let Some(more) = &other.im {
            self.change_im(|im| im.add_assign_round(&**more, Nearest));
        }
    }

    #[inline]
    fn multiply_by(&mut self, other: &Self) {
        // Every long series on balls passes through here.
        recwalk_precision::stop::checkpoint();
        let (size, other_size, bits) = (self.size(), other.size(), self.bits());
        self.rad = Bound::of_product(size, self.rad, other_size, other.rad);
        let Some(other_im) = &other.im else {
            return self.each_part(|x| midpoint::multiply(x, &other.re));
        };
        let (re_im, _) = Midpoint::product(&self.re, other_im, bits);
        midpoint::multiply(&mut self.re, &other.re);
        match &mut self.im {
            Some(im) => {
                *self.re -= &*Midpoint::product(im, other_im, bits).0;
                midpoint::multiply(im, &other.re);
                **im += &*re_im;
            }
            None => self.im = Some(re_im),
        }
        // The errors of the four products and the two sums are at most 1.02·2^−bits of each. As a complex number
        // the former add up to √2 |xy| in those units, and the latter to |xy|.
        self.rad =
            self.rad + (size * other_size).times_power_of_two(2 - i64::from(bits)) + UNDERFLOWS;
    }

    #[inline]
    fn take_doubt_of(&mut self, divisor: &mut Self) {
        let re = Bound::below(&divisor.re);
        let low = divisor.im.as_ref().map_or(re, |im| re.hypot_down(Bound::below(im)));
        let rad = std::mem::replace(&mut divisor.rad, Bound::ZERO);
        self.rad = self.rad + (self.size() + self.rad) * rad / low.less(rad);
    }

    #[inline]
    fn divide_quotient(&mut self, _: &mut Self, q: u64) {
        self.divide(q);
    }
}
