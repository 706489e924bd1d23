//! The functions of a complex ball that have no branch cut.

use super::Rectangle;
use crate::Ball;
use crate::bound::Bound;

impl Rectangle {
    /// `real` of a real ball, or else `complex`, for a function that is real on the whole axis.
    pub fn by_kind(&self, real: impl Fn(&Ball) -> Ball, complex: impl Fn() -> Self) -> Self {
        if self.is_real() {
            self.real_image(real(&self.re))
        } else {
            Self { role: self.role, ..complex() }
        }
    }

    /// The parts, each with the bits of the ball.
    fn even_parts(&self) -> (Ball, Ball) {
        (self.re.with_bits(self.bits()), self.im.with_bits(self.bits()))
    }

    /// eᶻ.
    pub fn exp(&self) -> Self {
        self.by_kind(Ball::exp, || {
            let (a, b) = self.even_parts();
            let (modulus, (sin, cos)) = (a.exp(), b.sin_cos());
            Self::from_parts(cos * &modulus, sin * &modulus)
        })
    }

    /// `formula`, which is z + O(z²) with a constant below 1, at the bits that it cancels.
    pub(super) fn beside_one(&self, formula: impl Fn(Self) -> Self) -> Self {
        match Ball::bits_lost_beside_one(self.most(), self.bits()) {
            Some(lost) => formula(self.with_bits(self.bits() + lost)).with_bits(self.bits()),
            None => {
                let rest = self.most() * self.most();
                let im = if self.is_real() {
                    self.im.clone()
                } else {
                    self.im.clone().plus_radius(rest)
                };
                self.image(self.re.clone().plus_radius(rest), im)
            }
        }
    }

    /// eᶻ − 1, without the cancellation.
    pub fn exp_m1(&self) -> Self {
        self.by_kind(Ball::exp_m1, || self.beside_one(|z| z.exp() - 1))
    }

    /// (sin z, cos z).
    pub fn sin_cos(&self) -> (Self, Self) {
        if self.is_real() {
            let (sin, cos) = self.re.sin_cos();
            return (self.real_image(sin), self.real_image(cos));
        }
        let (a, b) = self.even_parts();
        let ((sin, cos), (sinh, cosh)) = (a.sin_cos(), b.sinh_cosh());
        (self.image(&sin * &cosh, &cos * &sinh), self.image(cos * cosh, -(sin * sinh)))
    }

    /// sin z.
    pub fn sin(&self) -> Self {
        self.by_kind(Ball::sin, || self.sin_cos().0)
    }

    /// cos z.
    pub fn cos(&self) -> Self {
        self.by_kind(Ball::cos, || self.sin_cos().1)
    }

    /// tan z.
    pub fn tan(&self) -> Self {
        self.by_kind(Ball::tan, || -self.times_i().tanh().times_i())
    }

    /// sinh z.
    pub fn sinh(&self) -> Self {
        self.by_kind(Ball::sinh, || -self.times_i().sin().times_i())
    }

    /// cosh z.
    pub fn cosh(&self) -> Self {
        self.by_kind(Ball::cosh, || self.times_i().cos())
    }

    /// The sign that turns the midpoint into the left half-plane, where exponentials are small.
    fn leftwards(&self) -> i32 {
        if self.re.mid.is_sign_negative() { 1 } else { -1 }
    }

    /// tanh z.
    pub fn tanh(&self) -> Self {
        self.by_kind(Ball::tanh, || {
            let m = (self * (2 * self.leftwards())).exp_m1();
            &m / (&m + 2) * self.leftwards()
        })
    }

    /// 1/cosh z. On a wide ball it is much narrower than that quotient.
    pub fn sech(&self) -> Self {
        if self.is_real() && !self.re.is_wide() && self.re.rad < Bound::ONE << -8 {
            let w = if self.re.mid.is_sign_negative() { self.re.exp() } else { (-&self.re).exp() };
            let divisor = w.square() + 1;
            return self.real_image((w / divisor) << 1);
        }
        let w = (self * self.leftwards()).exp();
        (&w / (w.square() + 1)) << 1
    }
}
