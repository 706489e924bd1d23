#![doc = include_str!("../README.md")]

mod averaged;
mod builder;
mod driver;
mod enclose;
mod ends;
mod error;
mod exponential;
mod gauss;
mod job;
mod nodes;
mod oscillatory;
mod part;
mod path;
mod principal;
mod real;
mod richardson;
mod rules;
mod settings;
mod strip;
mod summation;
mod survey;

pub use builder::Quadrature;
pub use enclose::Envelope;
pub use error::Error;
pub use nodes::forget_nodes;
pub use path::Point;
pub use real::Real;
pub use recwalk_ball::{Ball, ComplexBall};
pub use recwalk_precision::{Enclosure, Estimate, Value, rug};
pub use richardson::richardson;
pub use settings::{MAX_DIGITS, Method};
pub use strip::{OddEntry, StripIntegrand, Trapezoid, cover};
pub use summation::{Growth, MAX_PLAIN_TERMS, SumError, Summation};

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
/// infinite range, and for the survey about 1,100 cheap ones, or 17,000 on each infinite side.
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

/// ∫ f(z) dz along the segment from `a` to `b`, with a proved bound on its error.
///
/// `f` is evaluated on balls, so nothing can hide from it. It may have kinks, jumps and branch points on
/// the path, but must be bounded there. It must build its result from the operations of balls, at
/// `z.bits()` where it needs a constant.
///
/// # Errors
/// [`Error::Unbounded`] names a point where `f` has no bound. [`Error::Budget`] and
/// [`Error::Cancellation`] carry an enclosure that holds but has too few digits.
///
/// # Cost
/// O(`digits`) samples for an analytic integrand and for each kink or jump, and O(`digits`²) for each branch point.
///
/// ```
/// use recwalk_quad::{ComplexBall, enclose};
/// let quarter_pi = enclose(|x: &ComplexBall| (x.square() + 1).recip(), 0, 1, 50)?;
/// assert_eq!(quarter_pi.value.real().to_f64(), std::f64::consts::FRAC_PI_4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn enclose(
    f: impl Fn(&ComplexBall) -> ComplexBall + Sync,
    a: impl Into<Point>,
    b: impl Into<Point>,
    digits: u32,
) -> Result<Enclosure<rug::Complex>, Error<rug::Complex>> {
    Quadrature::new(digits).enclose(f, a, b)
}
