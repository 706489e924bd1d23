//! The Wiener-Hopf factor of a jump law, by quadrature.

use crate::rug::{Float, Rational};
use crate::{Error, Estimate, Result};
use recwalk_precision::pi;

/// φ(λ, z) = exp(−(λ/π) ∫₀^∞ ln(1 − z p̂(q))/(λ² + q²) dq), equation (B.7).
///
/// By the Hopf-Ivanov formula (B.6), it is the Laplace transform in x of Σ G>(x, 0, n) zⁿ.
/// `characteristic` is p̂, of a symmetric continuous law, and computes at `q.prec()`.
///
/// # Errors
/// Unless λ > 0 and 0 < |z| < 1, or if the integral does not reach `digits`.
pub fn hopf_ivanov(
    characteristic: impl Fn(&Float) -> Float + Sync,
    lambda: &Rational,
    z: &Rational,
    digits: u32,
) -> Result<Estimate> {
    if !lambda.is_positive() || z.is_zero() || z.clone().abs() >= 1 {
        return Err(Error::Invalid("the Hopf-Ivanov formula needs λ > 0 and 0 < |z| < 1".into()));
    }
    // In u = q/λ.
    let integrand = |u: &Float| {
        (-characteristic(&(u.clone() * lambda)) * z).ln_1p()
            / (u.clone().square() + 1u32)
            / pi(u.prec())
    };
    let exponent = recwalk_quad::integrate(integrand, 0, f64::INFINITY, digits.saturating_add(3))?;
    let mut factor = Estimate::rounded((-exponent.value).exp());
    factor.error += exponent.error * &factor.value * 2u32;
    Ok(factor)
}
