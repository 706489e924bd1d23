//! The further functions of real and of complex balls. Each is declared once, for both.

use crate::real::as_exponent;
use crate::rectangle::{Rectangle, Role};
use crate::special::{self, hurwitz_values};
use crate::{Ball, ComplexBall, ComplexOperand, Operand};

/// An exact number as a parameter gets this many bits more than the result.
const PARAMETER_BITS: u32 = 64;

impl Rectangle {
    /// The real ball that it is, or else an indeterminate one.
    fn into_real(self) -> Ball {
        if self.is_real() { self.re } else { Ball::indeterminate(self.bits()) }
    }

    /// Whether it is the number 0, and no function that is 0 here.
    fn is_just_zero(&self) -> bool {
        self.most().is_zero() && !self.must_be_analytic()
    }

    /// 1 − z, for the functions that are cut along z ≥ 1.
    fn complement(&self) -> Self {
        1 - self.lifted(self.bits() + PARAMETER_BITS)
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
    /// Airy's Ai(z).
    airy_ai = |z| special::AIRY_AI.of([z.clone()], z.bits()),
    /// Airy's Bi(z).
    airy_bi = |z| special::AIRY_BI.of([z.clone()], z.bits()),
    /// Ai′(z).
    airy_ai_prime = |z| special::AIRY_AI_PRIME.of([z.clone()], z.bits()),
    /// Bi′(z).
    airy_bi_prime = |z| special::AIRY_BI_PRIME.of([z.clone()], z.bits()),
    /// The zeros aₖ of Ai, for the whole numbers k ≥ 1 in this ball. It is analytic nowhere.
    airy_ai_zero = |k| special::airy_ai_zero(k).into_bits(k.bits()),
    /// The complete elliptic integral K(m), cut along m ≥ 1.
    elliptic_k = |m| special::ELLIPK.of([m.complement()], m.bits()),
    /// The complete elliptic integral E(m), cut along m ≥ 1.
    elliptic_e = |m| special::ELLIPE.of([m.complement()], m.bits()),
}

macro_rules! of_parameters {
    ($($(#[$doc:meta])* $name:ident($($parameter:ident),*) = $function:expr,)*) => {
        impl Ball {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self, $($parameter: impl Operand),*) -> Self {
                let bits = self.bits();
                $(let ($parameter, bits) = as_exponent($parameter, bits);)*
                let function: fn([Rectangle; _], u32) -> Rectangle = $function;
                function([$($parameter.into(),)* self.into()], bits).into_real()
            }
        )*}

        impl ComplexBall {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self, $($parameter: impl ComplexOperand),*) -> Self {
                let bits = self.bits()$(.max(Self::of_operand(&$parameter, 2).bits()))*;
                let function: fn([Rectangle; _], u32) -> Rectangle = $function;
                Self::map_all([$(Self::of_operand($parameter, bits + PARAMETER_BITS),)* self.clone()], |all| function(all, bits))
            }
        )*}
    };
}

of_parameters! {
    /// B(z, b) = Γ(z) Γ(b)/Γ(z + b). It is indeterminate where Γ(z) or Γ(b) has a pole.
    beta(b) = |all, bits| special::BETA.of(all, bits),
    /// The binomial coefficient of `n` over this ball.
    binomial(n) = |all, bits| special::BINOMIAL.of(all, bits),
    /// Γ(x + z)/Γ(x). This ball is z.
    rising(x) = |all, bits| special::RISING.of(all, bits),
    /// γ(a, z) = ∫ tᵃ⁻¹ e⁻ᵗ dt from 0 to z, not divided by Γ(a). This ball is z.
    lower_gamma(a) = |all, bits| special::LOWER_GAMMA.of(all, bits),
    /// Γ(a, z) = ∫ tᵃ⁻¹ e⁻ᵗ dt from z to ∞, not divided by Γ(a). This ball is z.
    upper_gamma(a) = |all, bits| special::UPPER_GAMMA.of(all, bits),
    /// Eₙ(z) = ∫ exp(−zt)/tⁿ dt from 1 to ∞, for any n. This ball is z.
    expint(n) = |all, bits| special::EXPINT.of(all, bits),
    /// Bessel's J of the order `nu`, at this ball.
    ///
    /// ```
    /// let j = recwalk_ball::Ball::new(100_000, 100).bessel_j(0);
    /// assert!(j.to_string().starts_with("-0.00171920111623597219257060147"));
    /// ```
    bessel_j(nu) = |all, bits| special::BESSEL_J.of(all, bits),
    /// Bessel's Y of the order `nu`, at this ball.
    bessel_y(nu) = |all, bits| special::BESSEL_Y.of(all, bits),
    /// The modified Bessel function I of the order `nu`, at this ball.
    bessel_i(nu) = |all, bits| special::BESSEL_I.of(all, bits),
    /// The modified Bessel function K of the order `nu`, at this ball.
    bessel_k(nu) = |all, bits| special::BESSEL_K.of(all, bits),
    /// Kummer's ₁F₁(a; b; z) = Σ (a)ₖ zᵏ/((b)ₖ k!). This ball is z.
    hyp1f1(a, b) = |all, bits| special::HYP1F1.of(all, bits),
    /// Tricomi's U(a, b, z), cut along z ≤ 0. This ball is z.
    hyperu(a, b) = |all, bits| special::HYPERU.of(all, bits),
    /// Gauss's ₂F₁(a, b; c; z), cut along z ≥ 1, where it is continuous from below. This ball is z.
    hyp2f1(a, b, c) = |[a, b, c, z], bits| special::HYP2F1.of([a, b, c, z.complement()], bits),
    /// Hermite's Hₙ(z), for any n.
    hermite(n) = |all, bits| special::HERMITE.of(all, bits),
    /// Laguerre's Lₙᵃ(z), for any n.
    laguerre(n, a) = |all, bits| special::LAGUERRE.of(all, bits),
    /// Hurwitz's ζ(s, z) = Σ (z + k)⁻ˢ, with principal powers.
    hurwitz_zeta(s) = |all, bits| special::HURWITZ.of(all, bits),
    /// The derivative of ψ of the whole order `n`.
    polygamma(n) = |all, bits| special::POLYGAMMA.of(all, bits),
    /// Liₛ(z) = Σ zᵏ/kˢ, cut along z ≥ 1, where it is continuous from below.
    polylog(s) = |[s, z], bits| (special::POLYLOG.of([s, z.complement()], bits + 2) * z).into_bits(bits),
    /// The branch `k` of Lambert's W. A ball that crosses its cut is indeterminate.
    lambert_w(k) = |[k, z], bits| special::lambert_w(&k, &z, bits),
    /// Jacobi's θₙ(z, q) for n from 1 to 4. This ball is the nome q, with |q| < 1.
    jtheta(n, z) = |all, bits| special::JTHETA.of(all, bits),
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
}

impl ComplexBall {
    /// Hurwitz's ζ(2, z), ζ(3, z), …, so many of them. They give the Taylor series of ln Γ.
    pub fn hurwitz_values(&self, length: usize) -> Vec<Self> {
        hurwitz_values(self.read(), length).into_iter().map(Self::unmarked).collect()
    }
}
