//! The real functions: picks the places for a kernel, rounds its result, or else calls MPFR.

use super::fixed::Fixed;
use super::kernels::{ERROR_BITS, Kernels};
use super::long::{Long, settled};
use super::tables::Tables;
use crate::rug::Float;
use crate::{Ball, limbs};
use std::sync::LazyLock;

/// A kernel's result is used if it has this many bits beyond those wanted. Its error is then under
/// 1/16 of the last place, and with the rounding under 0.57.
const GUARD: u32 = ERROR_BITS + 5;

/// A first attempt allows for a result as small as 2⁻⁴, which is 96% of all sines.
const SLACK: u32 = 4;

/// The kernels take arguments below 2^this, whose exponential is inside MPFR's range.
pub const MAX_EXPONENT: i32 = 28;

/// A sine of an argument above 2^this would take seconds for the digits of π alone.
const MAX_PHASE_EXPONENT: i32 = 1 << 22;

/// Runs `$work` with the kernels for `$bits` binary places; `None` if MPFR is as fast there.
///
/// Each size has its own tables. The smallest, to 150 digits, affords digits of 8 bits: its 2,000
/// entries take microseconds each.
macro_rules! with_kernels {
    ($bits:expr, |$kernels:ident| $work:expr) => {{
        let places = ($bits as usize).div_ceil(64);
        match places {
            _ if !limbs::AVAILABLE => None,
            ..=8 => with_kernels!(SMALL, places, $kernels, $work),
            ..=26 => with_kernels!(MEDIUM, places, $kernels, $work),
            ..=56 => with_kernels!(LARGE, places, $kernels, $work),
            ..=82 => with_kernels!(LARGEST, places, $kernels, $work),
            _ => None,
        }
    }};
    ($tables:ident, $places:ident, $kernels:ident, $work:expr) => {{
        let $kernels = Kernels { tables: &*$tables, places: $places };
        $work
    }};
}
static SMALL: LazyLock<Tables<10>> = LazyLock::new(|| Tables::new(8));
static MEDIUM: LazyLock<Tables<28>> = LazyLock::new(|| Tables::new(4));
static LARGE: LazyLock<Tables<58>> = LazyLock::new(|| Tables::new(4));
static LARGEST: LazyLock<Tables<84>> = LazyLock::new(|| Tables::new(4));

/// A rounded result, or the bits by which it cancelled too much to be rounded.
type Attempt<T> = Result<T, u32>;

fn rounded<const C: usize>(value: &Fixed<C>, negate: bool, bits: u32) -> Attempt<Float> {
    let size = if value.is_negative() { value.taken_from(0) } else { *value };
    if size.significant_bits() < bits + GUARD {
        return Err(64 * size.places() as u32 - size.significant_bits());
    }
    Ok(size.to_float(value.is_negative() != negate, 0, bits))
}

/// Gives `attempt` the binary places for a result of about 2^−`lost`, and more if that was too few.
/// `None` for a result so small that MPFR's own series is short.
fn with_enough_places<T>(
    bits: u32,
    lost: u32,
    attempt: impl Fn(u32) -> Option<Attempt<T>>,
) -> Option<T> {
    let allowing = |lost: u32| {
        let places = bits.saturating_add(lost).saturating_add(GUARD + SLACK);
        if lost > bits / 2 + SLACK { None } else { attempt(places) }
    };
    allowing(lost)?.map_or_else(|lost| allowing(lost)?.ok(), Some)
}

/// The zeros of `x` after the point.
pub fn leading_zeros(x: &Float) -> u32 {
    x.get_exp().map_or(0, |exponent| exponent.min(0).unsigned_abs())
}

/// Whether `x` is finite, not zero, and small enough for the kernels.
fn is_ordinary(x: &Float) -> bool {
    x.get_exp().is_some_and(|exponent| exponent <= MAX_EXPONENT)
}

/// The functions in balls, for a result of about 2^−`lost` that is beyond the kernels, and not tiny.
fn long_losing(bits: u32, lost: u32) -> Option<Long> {
    (bits.saturating_add(lost) > 64 * 81 && lost <= bits / 2).then(|| Long::new(bits + lost))?
}

pub fn exp(x: &Float, bits: u32) -> Float {
    let fast = || {
        with_kernels!(bits.saturating_add(GUARD), |kernels| {
            kernels.exp(x).map(|(y, shift)| y.to_float(false, shift, bits))
        })
    };
    let fast = || {
        fast()
            .or_else(|| settled(&long_losing(bits, 0).filter(|long| long.has_table)?.exp(x), bits))
    };
    is_ordinary(x).then(fast).flatten().unwrap_or_else(|| Float::with_val(bits, x.exp_ref()))
}

pub fn ln(x: &Float, bits: u32) -> Float {
    let attempt = |places: u32| {
        with_kernels!(places, |kernels| kernels.ln(x).map(|y| rounded(&y, false, bits)))
    };
    let is_near_one = matches!(x.get_exp(), Some(0 | 1));
    let gap = if is_near_one { (x.to_f64() - 1.0).abs() } else { 1.0 };
    let lost =
        if gap == 0.0 { leading_zeros(&Float::with_val(8, x - 1u32)) } else { -gap.log2() as u32 };
    let in_balls = || settled(&long_losing(bits, lost)?.ln(x, ln)?, bits);
    let fast = || with_enough_places(bits, lost, attempt).or_else(in_balls);
    let by_mpfr = || {
        if lost > bits / 2 + SLACK {
            ln_near_one(x, bits)
        } else {
            Float::with_val(bits, x.ln_ref())
        }
    };
    x.is_sign_positive().then(fast).flatten().unwrap_or_else(by_mpfr)
}

/// ln(1 + d) = 2 atanh(d/(2 + d)), which MPFR sums directly for a tiny d.
fn ln_near_one(x: &Float, bits: u32) -> Float {
    let wide = bits + 8;
    let ratio = Float::with_val(wide, x - 1u32) / Float::with_val(wide, x + 1u32);
    Float::with_val(bits, ratio.atanh_ref()) << 1u32
}

/// sin(x + kπ/2) for each k of `quarter_turns`, which is 0 or 1.
pub fn sines<const N: usize>(x: &Float, quarter_turns: [i64; N], bits: u32) -> [Float; N] {
    let attempt = |places: u32| {
        with_kernels!(places, |kernels| kernels.on_circle(x).map(|point| {
            let is_odd = |k: i64| k == 0 && x.is_sign_negative();
            all(quarter_turns.map(|k| rounded(&point.sine(k), is_odd(k), bits)))
        }))
    };
    let lost = if quarter_turns.contains(&0) { leading_zeros(x) } else { 0 };
    let by_mpfr = |k: i64| match k {
        _ if x.get_exp() > Some(MAX_PHASE_EXPONENT) => Float::with_val(bits, f64::NAN),
        0 => Float::with_val(bits, x.sin_ref()),
        _ => Float::with_val(bits, x.cos_ref()),
    };
    let in_balls = || {
        let both = long_losing(bits, lost).filter(|long| long.has_table)?.sines(x);
        all(quarter_turns.map(|k| settled(&both[k as usize], bits).ok_or(0))).ok()
    };
    let fast = || with_enough_places(bits, lost, attempt).or_else(in_balls);
    is_ordinary(x).then(fast).flatten().unwrap_or_else(|| quarter_turns.map(by_mpfr))
}

fn all<const N: usize>(attempts: [Attempt<Float>; N]) -> Attempt<[Float; N]> {
    match attempts.iter().filter_map(|attempt| attempt.as_ref().err()).max() {
        Some(&lost) => Err(lost),
        None => Ok(attempts.map(|attempt| attempt.unwrap_or_else(|_| unreachable!()))),
    }
}

/// The argument of x + iy.
pub fn atan2(y: &Float, x: &Float, bits: u32) -> Float {
    let fast = |x_exponent: i32, y_exponent: i32| {
        let is_steep = y.cmp_abs(x)?.is_gt();
        let (low, high) = if is_steep { (x, y) } else { (y, x) };
        let quarter_turns = if is_steep { 1 } else { 2 * i64::from(x.is_sign_negative()) };
        let direction = if is_steep == x.is_sign_negative() { 1 } else { -1 };
        let lost = if quarter_turns == 0 { x_exponent.abs_diff(y_exponent) } else { 0 };
        with_enough_places(bits, lost, |places| {
            with_kernels!(places, |kernels| kernels.atan(low, high).map(|from_axis| {
                let mut angle = Fixed::whole(0, kernels.places);
                angle.add_multiple(&kernels.tables.half_pi, quarter_turns);
                angle.add_multiple(&from_axis, direction);
                rounded(&angle, y.is_sign_negative(), bits)
            }))
        })
        .or_else(|| {
            let from_axis = long_losing(bits, lost)?.atan(low, high, atan2);
            let angle = (Ball::pi(from_axis.bits()) >> 1) * quarter_turns + from_axis * direction;
            Some(settled(&angle, bits)?.copysign(y))
        })
    };
    let exponents = x.get_exp().zip(y.get_exp());
    exponents.and_then(|(a, b)| fast(a, b)).unwrap_or_else(|| Float::with_val(bits, y.atan2_ref(x)))
}
