//! The proved inverse of a transform with no delay.

use crate::balls::Compiled;
use crate::exact::Number;
use crate::linear::{Attempt, Obstacle, digits_for};
use crate::program::Formula;
use crate::rug::{Complex, Float};
use crate::{Ball, ComplexBall};
use recwalk_bromwich::{Error, FarBound, Inversion, Removable};
use recwalk_precision::Decimal;
use std::ops::ControlFlow;

/// So many samples of a costly function take some seconds. A contour adds a few for each bit.
const COSTLY_SAMPLES: u64 = 40_000;

pub fn inversion(bits: u32) -> Inversion {
    Inversion::new(digits_for(bits).min(recwalk_bromwich::MAX_DIGITS))
}

/// Whether it is real on a stretch of the positive axis beyond `radius`. Its inverse is then real.
pub fn is_real(transform: &Compiled, radius: f64) -> bool {
    let stretch = Ball::new(2.0 * radius, 128).widened(&(Ball::new(radius, 64) >> 64));
    transform.at(&stretch.into()).imag().is_zero()
}

/// The point s = z/t, to two digits of its modulus.
pub fn named(transform: &Formula, z: &Complex, t: &Number) -> String {
    let s = (ComplexBall::new(z, 64) / t.ball(64)).midpoint();
    let is_seen = |x: &Float| x.clone().abs() * 50u32 > *s.clone().abs().real();
    let short = |x: &Float| Decimal::from_float(x, 2).map_or_else(String::new, |x| x.to_string());
    let point = match (is_seen(s.real()), is_seen(s.imag())) {
        (true, true) => format!("{} ± {}i", short(s.real()), short(&s.imag().as_abs())),
        (false, true) => format!("±{}i", short(&s.imag().as_abs())),
        _ => short(s.real()),
    };
    format!("{} = {point}", transform.first_variable().unwrap_or("s"))
}

/// The inverse at t.
pub fn inverse(transform: &Formula, far: &FarBound, t: &Number, bits: u32) -> Attempt<ComplexBall> {
    let compiled = Compiled::new(transform)?;
    let f = enclosed(transform, &|s| compiled.at(s), far, Vec::new(), t, bits)?;
    Ok(if is_real(&compiled, far.radius) { f.real().into() } else { f })
}

/// That of a `function` which stands for the `transform`. In z = st, where the `squares` lie, the time is 1 and need not be a float.
pub fn enclosed(
    transform: &Formula,
    function: &(dyn Fn(&ComplexBall) -> ComplexBall + Sync),
    far: &FarBound,
    squares: Vec<Removable>,
    t: &Number,
    bits: u32,
) -> Attempt<ComplexBall> {
    let rate = t.recip().map_err(|fault| Obstacle::NoProof(fault.predicate().into()))?;
    let radius = (t.bound() * far.radius).upper().to_f64() * (1.0 + 1e-9);
    let in_z = FarBound::new(radius, &far.factor * rate.bound()).with_removable(squares);
    let scaled = |z: &ComplexBall| function(&(z * rate.ball(z.bits())));
    let most = if transform.is_costly() { COSTLY_SAMPLES + u64::from(bits) * 30 } else { u64::MAX };
    let rule = inversion(bits).progress(move |samples| {
        if samples < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let f = match rule.enclose_bounded(scaled, &in_z, &Float::with_val(2, 1)) {
        Ok(f) => ComplexBall::from(&f),
        Err(Error::Cancellation { best, .. } | Error::NoConvergence { best, .. }) => {
            ComplexBall::from(&best)
        }
        Err(error) => {
            return Err(Obstacle::NoProof(match error {
                Error::Unbounded { at, .. } => format!(
                    "no bound on the transform was found near {}, and at this t no contour within reach passes that",
                    named(transform, &at, t)
                ),
                Error::Cancelled => {
                    format!("{most} samples did not bound the transform and sum it on a contour")
                }
                Error::Overflow { at, .. } => {
                    format!("a part of the transform overflows near {}", named(transform, &at, t))
                }
                _ => "the transform settles to its form at infinity too far out for this t".into(),
            }));
        }
    };
    Ok(f * rate.ball(bits + 32))
}
