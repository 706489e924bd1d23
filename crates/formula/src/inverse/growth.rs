//! Samples that show a formula to grow faster than any Laplace transform. They prove nothing, and only refuse.

use crate::balls::Compiled;
use crate::exact::Number;
use crate::program::Formula;
use crate::{Ball, ComplexBall};

/// |st| is doubled so often, to 10¹⁰⁰.
const DOUBLINGS: i32 = 332;

/// The bits that s¹⁰⁰⁰ gains in one doubling. A greater gain is taken for that of an exponential.
const STEEPEST: f64 = 1_000.0;

/// After so many samples in a row that have no value, the formula has left the range of floats.
const MAX_MISSES: usize = 8;

/// Whether F leaps, along the points `z(2ᵏ)`/t, above 1 and above all that it has been.
fn leaps(transform: &Compiled, t: &Number, z: impl Fn(Ball) -> ComplexBall) -> bool {
    let (mut highest, mut misses) = (None::<f64>, 0);
    for k in 0..=DOUBLINGS {
        recwalk_precision::stop::checkpoint();
        // No round number, at which a formula could have a pole.
        let z = z(Ball::new(1.234_567_891, 64) << k);
        let point = (z / t.ball(64)).centre();
        let value = transform.accurately(|bits| point.with_bits(bits + 64 + k as u32), 8);
        misses = if value.is_finite() { 0 } else { misses + 1 };
        if misses == MAX_MISSES {
            break;
        } else if value.contains_zero() {
            continue;
        }
        let size = value.size().log2().max(0.0);
        if highest.is_some_and(|highest| size > highest + STEEPEST) {
            return true;
        }
        highest = Some(highest.map_or(size, |highest| highest.max(size)));
    }
    false
}

/// How the formula grows, if that is faster than a transform can.
pub fn too_fast(transform: &Formula, t: &Number) -> Option<String> {
    /// σt of the vertical line, as in an inversion.
    const LINE: i32 = 20;
    let compiled = Compiled::new(transform).ok()?;
    let on_line = |side: i32| move |y: Ball| ComplexBall::from_parts(Ball::new(LINE, 64), y * side);
    let direction = if leaps(&compiled, t, |x| (x + LINE).into()) {
        "to the right"
    } else if [1, -1].into_iter().any(|side| leaps(&compiled, t, on_line(side))) {
        "along a vertical line"
    } else {
        return None;
    };
    Some(format!(
        "as far as it was followed, {transform:#} grows faster than any power {direction}, so it is no Laplace transform"
    ))
}
