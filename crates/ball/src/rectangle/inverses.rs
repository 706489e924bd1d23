//! The inverses of the circular and hyperbolic functions, but for the arctangent.
//!
//! asin, acos and acosh are cut along the real axis, and have |f′| = 1/√|z² − 1|. The others follow by
//! a quarter turn. The formulas are Kahan's, in which nothing cancels in the first quadrant.

use super::{Rectangle, Role};
use crate::Ball;
use crate::bound::Bound;

/// For the few roundings of a formula.
const GUARD: u32 = 12;

/// Whether z is so far from 0, ±1 and ±i that the plain formulas lose under 3 bits.
fn is_plain(z: &Rectangle) -> bool {
    let (x, y) = z.rough();
    (0.1..0.8).contains(&(x * x + y * y)) || (1.25..1e100).contains(&(x * x + y * y))
}

/// asinh z = ln(1 + z + z²/(1 + √(1 + z²))), for Re z ≥ 0 and Im z ≥ 0.
fn asinh_in_quadrant(z: &Rectangle) -> Rectangle {
    if is_plain(z) && z.re.is_positive() {
        return ((z.square() + 1).sqrt() + z).ln();
    }
    // The radicand as a product, which keeps its bits beside i.
    let i = || Rectangle::new((0, 1), 2);
    let root =
        if z.is_real() { (z.square() + 1).sqrt() } else { (z + i()).sqrt() * (z - i()).sqrt() };
    (z * (z / (root + 1) + 1)).ln_1p()
}

/// acosh z = ln(z + √(z − 1) √(z + 1)), for Im z ≥ 0.
fn acosh_above(z: &Rectangle) -> Rectangle {
    if is_plain(z) && z.re.is_positive() && z.im.is_positive() {
        return ((z.square() - 1).sqrt() + z).ln();
    }
    let less_one = z - 1;
    (less_one.sqrt() * (z + 1).sqrt() + less_one).ln_1p()
}

fn asin_above(z: &Rectangle) -> Rectangle {
    let value = asinh_in_quadrant(&Rectangle::from_parts(z.im.clone(), z.re.abs())).exchanged();
    if z.re.is_negative() { -value.conj() } else { value }
}

impl Rectangle {
    /// y + ix, for x + iy.
    fn exchanged(&self) -> Self {
        self.image(self.im.clone(), self.re.clone())
    }

    /// −i·`f`(iz), for an `f` that makes that real on the real axis.
    fn by_turn(&self, f: fn(&Self) -> Self) -> Self {
        let value = f(&self.image(-&self.im, self.re.clone()));
        value.image(value.im.clone(), -&value.re)
    }

    /// The function that is `above` in the upper half-plane, and its mirror image below. The real axis belongs
    /// to the upper side, but beyond 1 to the lower.
    fn by_mirror(&self, above: fn(&Self) -> Self, meets_cut: bool) -> Self {
        if !self.is_finite() || (meets_cut && self.must_be_analytic()) {
            return self.unknown();
        }
        let point = self.point().into_bits(self.bits() + GUARD);
        let value = above(&Self::from_parts(point.re, point.im.abs())).into_bits(self.bits());
        let distance = |end: i32| (&self.re - end).least().hypot_down(self.im.least());
        let slope = || Bound::ONE / distance(1).times_down(distance(-1)).sqrt_down();
        // Along any segment of length r the slope adds up to less than 6√r, even through ±1.
        let by_root = self.rad().sqrt() * Bound::of_whole(6);
        let value = value.plus_radius(if self.rad().is_zero() {
            Bound::ZERO
        } else {
            by_root.min(self.rad() * slope())
        });
        let im = match () {
            () if self.im.is_positive() || (self.is_real() && self.re.upper() <= 1) => value.im,
            () if self.im.is_negative() || (self.is_real() && self.re.lower() >= 1) => -value.im,
            () => Ball::new(0, self.bits()).widened(&value.im),
        };
        self.image(value.re, im)
    }

    /// Whether it meets the real axis outside (−1, 1).
    fn meets_outer_cuts(&self) -> bool {
        self.im.contains_zero() && !(1 - self.re.lifted(64).abs()).is_positive()
    }

    /// `real`, where that is defined on the whole ball and need not be analytic at an end, and else `complex`.
    fn real_or(&self, real: fn(&Ball) -> Ball, complex: impl Fn() -> Self) -> Self {
        let value = (self.is_real() && self.role == Role::Value).then(|| real(&self.re));
        value.filter(Ball::is_finite).map_or_else(complex, Self::from)
    }

    /// The sign of its real part, if it is real or continued from the real axis, and lies beyond ±1.
    fn on_outer_cut(&self) -> Option<i32> {
        let sign = if self.re.is_negative() { -1 } else { 1 };
        (self.continues_from_axis() && (&self.re * sign - 1).is_positive()).then_some(sign)
    }

    pub fn asin(&self) -> Self {
        self.real_or(Ball::asin, || match self.on_outer_cut() {
            Some(sign) => ((Ball::pi(self.bits()) >> 1) - (self * sign).acosh().times_i()) * sign,
            None => self.by_mirror(asin_above, self.meets_outer_cuts()),
        })
    }

    pub fn acos(&self) -> Self {
        self.real_or(Ball::acos, || match self.on_outer_cut() {
            Some(1) => self.acosh().times_i(),
            Some(_) => Ball::pi(self.bits()) - (-self).acosh().times_i(),
            None => self.by_mirror(|z| -acosh_above(z).times_i(), self.meets_outer_cuts()),
        })
    }

    pub fn acosh(&self) -> Self {
        self.real_or(Ball::acosh, || match self.on_outer_cut() {
            Some(-1) => (-self).acosh() + Self::from(Ball::pi(self.bits())).times_i(),
            None if self.continues_from_axis() && (1 - self.re.abs()).is_positive() => {
                self.acos().times_i()
            }
            _ => self
                .by_mirror(acosh_above, self.im.contains_zero() && !(&self.re - 1).is_positive()),
        })
    }

    pub fn asinh(&self) -> Self {
        self.by_kind(Ball::asinh, || self.by_turn(Self::asin))
    }

    pub fn atanh(&self) -> Self {
        self.real_or(Ball::atanh, || {
            match self.on_outer_cut().filter(|_| self.must_be_analytic()) {
                Some(sign) => {
                    self.recip().by_turn(Self::atan)
                        - Self::from(Ball::pi(self.bits()) >> 1).times_i() * sign
                }
                None => self.by_turn(Self::atan),
            }
        })
    }
}

impl Ball {
    /// A monotone function on `domain`, from its `formula` at the midpoint or at the ends.
    fn inverse(&self, domain: [f64; 2], formula: fn(&Self) -> Self) -> Self {
        let guarded = |x: &Self| formula(&x.with_bits(x.bits() + GUARD)).into_bits(self.bits());
        let is_well_inside = (domain[0] + 0.01..domain[1] - 0.01).contains(&self.rough());
        if is_well_inside && self.rad < Bound::ONE << -16 {
            return self.monotone(guarded);
        } else if !self.is_finite() || self.lower() < domain[0] || self.upper() > domain[1] {
            return Self::indeterminate(self.bits());
        }
        let is_near_an_end = domain.iter().any(|end| end.is_finite() && (self - *end).is_wide());
        if is_near_an_end { self.by_ends(guarded) } else { self.monotone(guarded) }
    }

    /// asin x; indeterminate unless |x| ≤ 1.
    #[must_use]
    pub fn asin(&self) -> Self {
        self.inverse([-1.0, 1.0], |x| (x / (((1 - x) * (x + 1)).sqrt() + 1)).atan() << 1)
    }

    /// acos x; indeterminate unless |x| ≤ 1.
    #[must_use]
    pub fn acos(&self) -> Self {
        self.inverse([-1.0, 1.0], |x| {
            let to_the_right = |x: &Self| ((1 - x) / (x + 1)).sqrt().atan() << 1;
            if *x.mid < 0 { Self::pi(x.bits()) - to_the_right(&-x) } else { to_the_right(x) }
        })
    }

    /// asinh x.
    #[must_use]
    pub fn asinh(&self) -> Self {
        self.inverse([f64::NEG_INFINITY, f64::INFINITY], |x| {
            let positive = |x: &Self| match x.rough() {
                0.25..1e100 => ((x.square() + 1).sqrt() + x).ln(),
                1e100.. => x.ln() + ((x.recip().square() + 1).sqrt() + 1).ln(),
                _ => asinh_in_quadrant(&x.into()).re,
            };
            if *x.mid < 0 { -positive(&-x) } else { positive(x) }
        })
    }

    /// acosh x; indeterminate unless x ≥ 1.
    #[must_use]
    pub fn acosh(&self) -> Self {
        self.inverse([1.0, f64::INFINITY], |x| match x.rough() {
            1.25..1e100 => ((x.square() - 1).sqrt() + x).ln(),
            1e100.. => x.ln() + ((1 - x.recip().square()).sqrt() + 1).ln(),
            _ => (((x - 1) * (x + 1)).sqrt() + (x - 1)).ln_1p(),
        })
    }

    /// atanh x; indeterminate unless |x| < 1.
    #[must_use]
    pub fn atanh(&self) -> Self {
        // One logarithm, whose argument does not cancel if x is not negative.
        self.inverse([-1.0, 1.0], |x| {
            let positive = |x: &Self| match x.rough() {
                0.004.. => ((x + 1) / (1 - x)).ln() >> 1,
                _ => (x / ((1 - x) >> 1)).ln_1p() >> 1,
            };
            if *x.mid < 0 { -positive(&-x) } else { positive(x) }
        })
    }
}
