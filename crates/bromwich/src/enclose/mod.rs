//! The inverse with a proved bound. In z = st it is (1/2πit) ∫ eᶻ F(z/t) dz.

mod cover;
mod hyperbola;
mod parabola;
mod range;
mod rule;
mod transform;

pub use range::Range;
pub use transform::{FarBound, Removable};

use crate::error::{not_real, unless_cancelled};
use crate::refine::DEEPEST;
use crate::rug::{Complex, Float};
use crate::settings::Settings;
use crate::{ComplexBall, Error, Estimate};
use cover::Cover;
use hyperbola::Hyperbola;
use parabola::Parabola;
use recwalk_ball::Reading;
use recwalk_precision::with_overflow_flag;
use recwalk_precision::{Magnitude, bits_for, work::Work};
use std::ops::ControlFlow;
use transform::Scaled;

/// A first attempt allows f to lie this many bits below the bound on its transform.
const FIRST_MARGIN: u32 = 32;

type Answer = Result<Estimate<Complex>, Error<Complex>>;

/// With no bound far out, f must be real.
pub fn enclose(
    settings: &Settings,
    transform: Scaled,
    far: Option<&FarBound>,
    t: &Float,
) -> Answer {
    settings.check(t)?;
    if far.is_some_and(|far| !(far.radius.is_finite() && far.factor.is_finite())) {
        return Err(Error::Invalid("the radius and the factor of a bound must be finite".into()));
    }
    let work = Work::new(&settings.hook);
    let scaled = |z: &ComplexBall| match work.admit(z.bits()) {
        ControlFlow::Continue(()) => transform(&(z / t)),
        // A constant lets every stage end soon, and the result is not used.
        ControlFlow::Break(()) => ComplexBall::new(0, z.bits()),
    };
    unless_cancelled(&work, refine(settings, &scaled, far, t, &work))
}

/// Why no contour gets around the point z = x + iy.
fn obstacle(scaled: Scaled, (x, y): (f64, f64), t: &Float) -> Error<Complex> {
    /// Enough for the phase of exp z at the edge of the cover.
    const BITS: u32 = 256;
    let z = ComplexBall::new((x, y), BITS);
    let ((value, reading), has_overflowed) = with_overflow_flag(|| z.watched_image(scaled));
    let at = Complex::with_val(53, (x, y)) / t;
    if reading != Reading::Nothing {
        Error::Inspected
    } else if has_overflowed && !value.is_finite() {
        Error::Overflow { at }
    } else {
        Error::Unbounded { at }
    }
}

fn refine(
    settings: &Settings,
    scaled: Scaled,
    far: Option<&FarBound>,
    t: &Float,
    work: &Work,
) -> Answer {
    let unbounded = |corner| obstacle(scaled, corner, t);
    let cover = Cover::new(scaled, far.map(|far| far.in_z(t)).as_ref()).map_err(unbounded)?;
    let wanted = bits_for(settings.digits);
    // The bound may lie far above f, where F is large beside a pole.
    let highest =
        2 * wanted + DEEPEST + cover.bound.size().whole_bits_above(cover.typical).min(DEEPEST);
    let mut goal = wanted + FIRST_MARGIN;
    loop {
        if work.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let hyperbola = Hyperbola::best(&cover, goal, 1).map_err(unbounded)?;
        let parabola = Parabola::new(&cover, goal);
        let f = match parabola.cost() < hyperbola.cost() {
            true => parabola.integral(scaled, &cover),
            false => hyperbola.integral(scaled, &cover),
        } / t;
        let is_real = far.is_none() || cover.is_symmetric;
        let best = if is_real { f.real().into() } else { f.clone() };
        let best = best.to_estimate().with_evaluations(work.samples());
        let (size, error) = (Magnitude::of(&best.value), Magnitude::of(&best.error));
        let tolerance = (size >> (wanted + 1)).max(settings.floor() / 2.0);
        if is_real && Magnitude::of(&f.imag().abs().lower().max(&Float::new(2))) > tolerance + error
        {
            return Err(not_real());
        } else if error.is_finite() && error <= tolerance {
            return Ok(best);
        }
        let has_a_digit = error * 8.0 < size;
        if goal >= highest {
            let is_tiny = error < (cover.bound.size() / Magnitude::of(t)) >> wanted;
            return Err(if has_a_digit || !is_tiny {
                Error::NoConvergence { best }
            } else {
                Error::Cancellation { best }
            });
        }
        let lacking = if has_a_digit { error.whole_bits_above(tolerance) } else { goal };
        goal = (goal + lacking + 16).min(highest);
    }
}
