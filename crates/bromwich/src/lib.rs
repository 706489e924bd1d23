#![doc = include_str!("../README.md")]

mod batch;
mod builder;
mod contour;
mod double;
mod driver;
mod error;
mod image;
mod line;
mod refine;
mod settings;
mod survey;

pub use builder::Inversion;
pub use contour::Contour;
pub use error::Error;
pub use image::Image;
pub use num_complex;
pub use recwalk_precision::{Estimate, rug};
pub use settings::{MAX_DIGITS, Method};

use rug::{Complex, Float};

/// f(t) = (1/2πi) ∫ exp(st) F(s) ds for a real f, to `digits` significant decimal digits.
///
/// `transform` is F and must compute at `s.prec()`. It is called only where Re s > 0.
///
/// # Errors
/// See [`Error`]. A value that is zero by cancellation has no significant digits: it gives
/// [`Error::Cancellation`] unless [`Inversion::absolute_tolerance`] is set.
///
/// # Cost
/// About 2·`digits` samples at 1.5·`digits` digits, after some 50 at low precision. Singularities
/// at a distance R from 0 add a few times R·t samples and digits.
///
/// ```
/// use recwalk_bromwich::{invert, rug::{Complex, Float}};
/// let f = invert(|s: &Complex| s.clone().sqrt().recip(), &Float::with_val(53, 1), 50)?;
/// assert!(f.to_string().starts_with("0.5641895835477562869480794515607725858440506293289"));
/// # Ok::<(), recwalk_bromwich::Error>(())
/// ```
pub fn invert<V: Image>(
    transform: impl Fn(&Complex) -> V + Sync,
    t: &Float,
    digits: u32,
) -> Result<Estimate<V::Original>, Error<V::Original>> {
    Inversion::new(digits).invert(transform, t)
}
