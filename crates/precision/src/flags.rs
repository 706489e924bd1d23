//! MPFR's flags for a result beyond the range of floats, which `rug` does not expose.
#![allow(unsafe_code)]

use gmp_mpfr_sys::mpfr;

/// `MPFR_FLAGS_UNDERFLOW` and `MPFR_FLAGS_OVERFLOW`, which the binding does not name.
const UNDERFLOW: mpfr::flags_t = 1;
const OVERFLOW: mpfr::flags_t = 2;

/// The result of `work`, and whether it raised MPFR's `flag` on this thread.
fn with_flag<T>(flag: mpfr::flags_t, work: impl FnOnce() -> T) -> (T, bool) {
    // SAFETY: these calls only read and write the flags of this thread.
    let before = unsafe { mpfr::flags_test(flag) };
    unsafe { mpfr::flags_clear(flag) };
    let result = work();
    let is_set = unsafe { mpfr::flags_test(flag) != 0 };
    unsafe { mpfr::flags_set(before) };
    (result, is_set)
}

/// The result of `work`, and whether a float underflowed in it on this thread.
pub fn with_underflow_flag<T>(work: impl FnOnce() -> T) -> (T, bool) {
    with_flag(UNDERFLOW, work)
}

/// The result of `work`, and whether a float overflowed in it on this thread.
pub fn with_overflow_flag<T>(work: impl FnOnce() -> T) -> (T, bool) {
    with_flag(OVERFLOW, work)
}
