#![doc = include_str!("../README.md")]

mod batch;
mod breaks;
mod builder;
mod contour;
mod double;
mod driver;
mod enclose;
mod error;
mod image;
mod line;
mod look;
mod prepared;
mod refine;
mod route;
mod scan;
mod settings;
mod survey;
mod watch;
mod window;

pub use builder::Inversion;
pub use contour::Contour;
pub use enclose::{FarBound, Range, Removable};
pub use error::Error;
pub use image::Image;
pub use num_complex;
pub use prepared::{Prepared, WindowedLine};
pub use recwalk_ball::{Ball, ComplexBall};
pub use recwalk_precision::{Enclosure, Estimate, rug};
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
/// About 2·`digits` samples at 1.5·`digits` digits, after some 180 at low precision. Singularities at a
/// distance R from 0 add a few times R·t samples. Delays add 20,000 at low precision, and about
/// 20·`digits`·t/d for a jump or kink at a distance d from t.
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

/// As [`invert`], for an f that may be complex. The digits are those of |f|, and the samples twice as many.
///
/// # Errors
/// See [`Error`].
///
/// ```
/// use recwalk_bromwich::{invert_complex, rug::{Complex, Float}};
/// let pole = Complex::with_val(53, (0, 1));
/// let f = invert_complex(|s: &Complex| (s.clone() - &pole).recip(), &Float::with_val(53, 1), 30)?;
/// assert_eq!(f.value.imag().to_f64(), 1f64.sin());
/// # Ok::<(), recwalk_bromwich::Error<Complex>>(())
/// ```
pub fn invert_complex<V: Image>(
    transform: impl Fn(&Complex) -> V + Sync,
    t: &Float,
    digits: u32,
) -> Result<Estimate<V>, Error<V>> {
    Inversion::new(digits).invert_complex(transform, t)
}

/// f(t) with a proved bound on its error, from F on balls.
///
/// The proof has one assumption: beyond |s|t = 10³⁰, and right of the contour, F stays analytic and
/// within the bound that it was shown to keep up to there. Nearer in, nothing can hide.
///
/// # Errors
/// [`Error::Unbounded`] if F has singularities, cuts or delays that no contour within reach avoids.
/// [`Error::Invalid`] if f is not real.
///
/// # Cost
/// One or two thousand balls at low precision, and about 3·`digits` samples.
///
/// ```
/// use recwalk_bromwich::{ComplexBall, enclose, rug::Float};
/// let f = enclose(|s: &ComplexBall| (s.sqrt() + s).recip(), &Float::with_val(53, 1), 50)?;
/// let erfcx = Float::with_val(400, 1).exp() * Float::with_val(400, 1).erfc();
/// assert!((f.value - erfcx).abs() <= f.error);
/// # Ok::<(), recwalk_bromwich::Error>(())
/// ```
pub fn enclose(
    transform: impl Fn(&ComplexBall) -> ComplexBall + Sync,
    t: &Float,
    digits: u32,
) -> Result<Enclosure, Error> {
    Inversion::new(digits).enclose(transform, t)
}
