//! The further functions of real and of complex balls. Each is declared once, for both.

use crate::real::as_exponent;
use crate::rectangle::{Operand as Plain, Rectangle, Role};
use crate::special::{self, hurwitz_values};
use crate::{Ball, ComplexBall, ComplexOperand, Operand};

/// An exact number as a parameter gets this many bits more than the result.
const PARAMETER_BITS: u32 = 64;

/// The bits that `parameter` asks of a result.
fn bits_of(parameter: &impl Plain) -> u32 {
    parameter.to_complex(2).bits()
}

fn as_ball(parameter: &impl Plain, bits: u32) -> Rectangle {
    parameter.to_complex(bits + PARAMETER_BITS).into_owned()
}

impl Rectangle {
    /// The real ball that it is, or else an indeterminate one.
    fn into_real(self) -> Ball {
        if self.is_real() { self.re } else { Ball::indeterminate(self.bits()) }
    }

    /// Whether it is the number 0, and no function that is 0 here.
    fn is_just_zero(&self) -> bool {
        self.most().is_zero() && !self.must_be_analytic()
    }

    fn right_angle(&self) -> Self {
        (Ball::pi(self.bits()) >> 1).into()
    }

    /// `f` of 1/z, which has twice the bits because `f` may be as steep as a root.
    fn of_reciprocal(&self, f: fn(&Self) -> Self) -> Self {
        f(&self.with_bits(2 * self.bits() + 16).recip()).with_bits(self.bits())
    }

    /// Ei, which on the negative axis is real: there it is −E₁(−z), and continues as that.
    fn ei(&self) -> Self {
        let is_real_on_axis = self.is_real() || self.role == Role::RealOnAxis;
        if is_real_on_axis && self.re.is_negative() && self.role != Role::Analytic {
            return -special::EXPINT.of([Self::new(1, 2), -self], self.bits());
        }
        special::EI.of([self.clone()], self.bits())
    }
}

macro_rules! of_one_argument {
    ($($(#[$doc:meta])* $name:ident = $function:expr,)*) => {
        impl Ball {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self) -> Self {
                let function: fn(&Rectangle) -> Rectangle = $function;
                function(&self.into()).into_real().into_bits(self.bits())
            }
        )*}

        impl ComplexBall {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self) -> Self {
                let function: fn(&Rectangle) -> Rectangle = $function;
                self.map(function)
            }
        )*}
    };
}

of_one_argument! {
    /// cos z/sin z.
    cot = |z| if z.is_real() { z.cos() / z.sin() } else { z.tan().recip() },
    /// 1/cos z.
    sec = |z| z.cos().recip(),
    /// 1/sin z.
    csc = |z| z.sin().recip(),
    /// 1/tanh z.
    coth = |z| z.tanh().recip(),
    /// 1/sinh z.
    csch = |z| z.sinh().recip(),
    /// atan(1/z), and π/2 at 0.
    acot = |z| if z.is_just_zero() { z.right_angle() } else { z.of_reciprocal(Rectangle::atan) },
    /// acos(1/z).
    asec = |z| z.of_reciprocal(Rectangle::acos),
    /// asin(1/z).
    acsc = |z| z.of_reciprocal(Rectangle::asin),
    /// atanh(1/z), and iπ/2 at 0.
    acoth = |z| if z.is_just_zero() { z.right_angle().times_i() } else { z.of_reciprocal(Rectangle::atanh) },
    /// acosh(1/z).
    asech = |z| z.of_reciprocal(Rectangle::acosh),
    /// asinh(1/z).
    acsch = |z| z.of_reciprocal(Rectangle::asinh),
    /// Γ(z). Like all the [special functions](crate#special-functions), it has nearly the bits of its argument.
    ///
    /// ```
    /// let third = recwalk_ball::Ball::new(1, 200) / 3u32;
    /// assert!(third.gamma().to_string().starts_with("2.67893853470774763365569294097467764412868"));
    /// ```
    gamma = |z| special::GAMMA.of([z.clone()], z.bits()),
    /// 1/Γ(z), which is 0 at the poles of Γ.
    recip_gamma = |z| special::RECIP_GAMMA.of([z.clone()], z.bits()),
    /// ln Γ(z), continuous off the negative axis. It differs from the principal logarithm of Γ by multiples of 2πi.
    ln_gamma = |z| special::LN_GAMMA.of([z.clone()], z.bits()),
    /// ψ(z) = Γ′(z)/Γ(z).
    digamma = |z| special::DIGAMMA.of([z.clone()], z.bits()),
    /// Riemann's ζ(z), for |z| up to 2²⁰. Its cost grows like the bits plus |Im z|.
    zeta = |z| special::ZETA.of([z.clone()], z.bits()),
    /// Ei(z), the principal value of ∫ eᵗ/t dt from −∞. On its cut, the negative axis, it is real: the mean of the two sides.
    ei = Rectangle::ei,
    /// Si(z) = ∫ sin t/t dt from 0.
    si = |z| special::SI.of([z.clone()], z.bits()),
    /// Ci(z) = −∫ cos t/t dt from z to ∞, cut along the negative axis.
    ci = |z| special::CI.of([z.clone()], z.bits()),
}

macro_rules! of_one_parameter {
    ($($(#[$doc:meta])* $name:ident($parameter:ident) = $function:ident,)*) => {
        impl Ball {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self, $parameter: impl Operand) -> Self {
                let (parameter, bits) = as_exponent($parameter, self.bits());
                special::$function.of([parameter.into(), self.into()], bits).into_real()
            }
        )*}

        impl ComplexBall {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self, $parameter: impl ComplexOperand) -> Self {
                let mut result = self.clone();
                result.update($parameter, |z, parameter| {
                    let bits = z.bits().max(bits_of(parameter));
                    *z = special::$function.of([as_ball(parameter, bits), z.clone()], bits);
                });
                result
            }
        )*}
    };
}

of_one_parameter! {
    /// B(z, b) = Γ(z) Γ(b)/Γ(z + b). It is indeterminate where Γ(z) or Γ(b) has a pole.
    beta(b) = BETA,
    /// The binomial coefficient of `n` over this ball.
    binomial(n) = BINOMIAL,
    /// Γ(x + z)/Γ(x). This ball is z.
    rising(x) = RISING,
    /// γ(a, z) = ∫ tᵃ⁻¹ e⁻ᵗ dt from 0 to z, not divided by Γ(a). This ball is z.
    lower_gamma(a) = LOWER_GAMMA,
    /// Γ(a, z) = ∫ tᵃ⁻¹ e⁻ᵗ dt from z to ∞, not divided by Γ(a). This ball is z.
    upper_gamma(a) = UPPER_GAMMA,
    /// Eₙ(z) = ∫ exp(−zt)/tⁿ dt from 1 to ∞, for any n. This ball is z.
    expint(n) = EXPINT,
    /// Bessel's J of the order `nu`, at this ball.
    ///
    /// ```
    /// let j = recwalk_ball::Ball::new(100_000, 100).bessel_j(0);
    /// assert!(j.to_string().starts_with("-0.00171920111623597219257060147"));
    /// ```
    bessel_j(nu) = BESSEL_J,
    /// Bessel's Y of the order `nu`, at this ball.
    bessel_y(nu) = BESSEL_Y,
    /// The modified Bessel function I of the order `nu`, at this ball.
    bessel_i(nu) = BESSEL_I,
    /// The modified Bessel function K of the order `nu`, at this ball.
    bessel_k(nu) = BESSEL_K,
}

impl Ball {
    /// −1, 0 or 1.
    #[must_use]
    pub fn sign(&self) -> Self {
        Rectangle::from(self).sign().into_real().with_bits(self.bits())
    }

    /// 1/cosh x.
    #[must_use]
    pub fn sech(&self) -> Self {
        Rectangle::from(self).sech().into_real()
    }

    /// Kummer's ₁F₁(a; b; z) = Σ (a)ₖ zᵏ/((b)ₖ k!). This ball is z.
    #[must_use]
    pub fn hyp1f1(&self, a: impl Operand, b: impl Operand) -> Self {
        let (a, bits) = as_exponent(a, self.bits());
        let (b, bits) = as_exponent(b, bits);
        special::HYP1F1.of([a.into(), b.into(), self.into()], bits).into_real()
    }
}

impl ComplexBall {
    /// Kummer's ₁F₁(a; b; z) = Σ (a)ₖ zᵏ/((b)ₖ k!). This ball is z.
    #[must_use]
    pub fn hyp1f1(&self, a: impl ComplexOperand, b: impl ComplexOperand) -> Self {
        let mut result = self.clone();
        result.update_by_two(a, b, |z, a, b| {
            let bits = z.bits().max(bits_of(a)).max(bits_of(b));
            *z = special::HYP1F1.of([as_ball(a, bits), as_ball(b, bits), z.clone()], bits);
        });
        result
    }

    /// Hurwitz's ζ(2, z), ζ(3, z), …, so many of them. They give the Taylor series of ln Γ.
    pub fn hurwitz_values(&self, length: usize) -> Vec<Self> {
        hurwitz_values(self.read(), length).into_iter().map(Self::unmarked).collect()
    }
}
