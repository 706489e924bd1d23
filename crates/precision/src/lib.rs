#![doc = include_str!("../README.md")]

mod decimal;
mod estimate;
mod flags;
mod guarantee;
pub mod magnitude;
mod number;
mod parse;
mod progress;
mod rounding;
mod size;
pub mod stop;
mod value;
pub mod work;

pub use decimal::Decimal;
pub use estimate::{Enclosure, Estimate};
pub use flags::{with_overflow_flag, with_underflow_flag};
pub use guarantee::Guarantee;
pub use number::Number;
pub use parse::{ParseError, format_exact, parse_exact};
pub use progress::{Meter, Stage};
pub use rounding::{Unsettled, rounded, rounded_with};
pub use rug;
pub use size::Magnitude;
pub use value::{Scalar, Value};

/// A callback that is told which share of the work, from 0 to 1, is done.
///
/// It may be called from any thread, and starts again from 0 if the work has to be repeated.
///
/// To end the work early, see [`stop`].
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The number of bits that hold `digits` decimal digits: ⌈`digits` · log₂ 10⌉.
///
/// ```
/// assert_eq!(recwalk_precision::bits_for(50), 167);
/// ```
pub fn bits_for(digits: u32) -> u32 {
    (f64::from(digits) * std::f64::consts::LOG2_10).ceil() as u32
}

/// √π to `bits` bits.
pub fn sqrt_pi(bits: u32) -> rug::Float {
    pi(bits).sqrt()
}

/// π to `bits` bits.
pub fn pi(bits: u32) -> rug::Float {
    rug::Float::with_val(bits.max(1), rug::float::Constant::Pi)
}

/// `x.significant_bits()`, several times faster on small numbers.
#[inline]
pub fn bit_length(x: &rug::Integer) -> u32 {
    let limbs = x.as_limbs();
    limbs.last().map_or(0, |top| 8 * size_of_val(limbs) as u32 - top.leading_zeros())
}

/// Whether the kernels for AVX-512 IFMA run. Results are the same without them.
///
/// The environment variable `RECWALK_NO_IFMA` turns them off, to test and to time what other processors get.
#[inline]
pub fn has_ifma() -> bool {
    static HAS_IFMA: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        #[cfg(target_arch = "x86_64")]
        let is_there = is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512bw");
        #[cfg(not(target_arch = "x86_64"))]
        let is_there = false;
        is_there && std::env::var_os("RECWALK_NO_IFMA").is_none()
    });
    *HAS_IFMA
}
