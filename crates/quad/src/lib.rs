#![doc = include_str!("../README.md")]

mod builder;
mod driver;
mod error;
mod exponential;
mod gauss;
mod job;
mod nodes;
mod oscillatory;
mod part;
mod real;
mod richardson;
mod settings;
mod strip;

pub use builder::Quadrature;
pub use error::Error;
pub use real::Real;
pub use recwalk_ball::{Ball, ComplexBall};
pub use recwalk_precision::{Estimate, Value, rug};
pub use richardson::richardson;
pub use settings::{MAX_DIGITS, Method};
pub use strip::{OddEntry, StripIntegrand, Trapezoid, cover};

/// ∫ f(x) dx from `a` to `b`, to `digits` significant decimal digits.
///
/// `f` must compute at `x.prec()`, which varies: near an end it is high enough to show the
/// distance from that end, and where the weight is tiny it is low. `f` is never called at an end.
///
/// # Errors
/// See [`Error`]. An integral that is zero by cancellation has no significant digits: it gives
/// [`Error::Cancellation`], with an absolute error, unless [`Quadrature::absolute_tolerance`] is set.
///
/// # Cost
/// O(`digits`) samples for a smooth integrand, O(`digits` log `digits`) with singular ends or an
/// infinite range. To integrate many functions, keep one [`Quadrature`]: it keeps its nodes.
///
/// ```
/// use recwalk_quad::{integrate, rug::Float};
/// let pi = integrate(|x: &Float| (1u32 - x.clone().square()).recip_sqrt(), -1.0, 1.0, 40)?;
/// assert!(pi.to_string().starts_with("3.14159265358979323846264338327950288419"));
/// # Ok::<(), recwalk_quad::Error>(())
/// ```
pub fn integrate<V: Value>(
    f: impl Fn(&rug::Float) -> V + Sync,
    a: impl Into<Real>,
    b: impl Into<Real>,
    digits: u32,
) -> Result<Estimate<V>, Error<V>> {
    Quadrature::new(digits).integrate(f, a, b)
}
