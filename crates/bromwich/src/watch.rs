//! What the samples show in passing: that an entry is always zero, or that f is not real.

use crate::rug::{Complex, Float};
use recwalk_precision::{Magnitude, Value};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The bits that a transform may lose to rounding, as the README allows.
const LOSS: u32 = 30;

pub struct Watch {
    /// Whether each entry of a value is a pair: the transforms of Re f and Im f.
    is_complex: bool,
    is_used: OnceLock<Vec<AtomicBool>>,
    saw_imaginary: AtomicBool,
}

impl Watch {
    pub fn new(is_complex: bool) -> Self {
        Self { is_complex, is_used: OnceLock::new(), saw_imaginary: AtomicBool::new(false) }
    }

    /// The real functions in each entry.
    pub fn group(&self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// The transforms of real functions at `s`. Once one is seen not to be that they are NaN, which
    /// ends the work. Every contour crosses the real axis at its full precision, so that is seen in time.
    pub fn sample(
        &self,
        transform: impl Fn(&Complex) -> Vec<Complex>,
        s: &Complex,
    ) -> Vec<Complex> {
        if self.saw_imaginary() {
            return vec![Complex::with_val(2, f64::NAN)];
        }
        let entries = if self.is_complex { real_and_imaginary(transform, s) } else { transform(s) };
        let is_real =
            |f: &Complex| Magnitude::of(f.imag()) <= Magnitude::of(f.real()) << LOSS >> s.prec().0;
        if s.imag().is_zero()
            && entries.parts().all(Float::is_finite)
            && !entries.iter().all(is_real)
        {
            self.saw_imaginary.store(true, Relaxed);
            return vec![Complex::with_val(2, f64::NAN)];
        }
        let is_used =
            self.is_used.get_or_init(|| entries.iter().map(|_| AtomicBool::new(false)).collect());
        let newly_used =
            is_used.iter().zip(&entries).filter(|(seen, f)| !seen.load(Relaxed) && !f.is_zero());
        newly_used.for_each(|(seen, _)| seen.store(true, Relaxed));
        entries
    }

    pub fn saw_imaginary(&self) -> bool {
        self.saw_imaginary.load(Relaxed)
    }

    /// The smallest entry of `value` whose transform was not zero at every sample.
    pub fn least_entry(&self, value: &[Float]) -> Magnitude {
        let is_used = |k: usize| {
            self.is_used.get().and_then(|all| all.get(k)).is_none_or(|seen| seen.load(Relaxed))
        };
        let entries = (0..).step_by(self.group()).zip(value.chunks(self.group()));
        let used = entries.filter(|(first, parts)| (*first..first + parts.len()).any(is_used));
        used.map(|(_, parts)| Magnitude::largest(parts.iter().map(Magnitude::of)))
            .fold(Magnitude::INFINITE, Magnitude::min)
    }
}

/// (F(s) + G(s))/2 and (F(s) − G(s))/2i for each entry, where G(s) is the conjugate of F at that of s.
fn real_and_imaginary(transform: impl Fn(&Complex) -> Vec<Complex>, s: &Complex) -> Vec<Complex> {
    let here = transform(s);
    let mirrored = if s.imag().is_zero() { here.clone() } else { transform(&s.clone().conj()) };
    let parts = |(f, mirrored): (Complex, Complex)| {
        let g = mirrored.conj();
        [(f.clone() + &g) >> 1u32, (f - g).mul_i(true) >> 1u32]
    };
    here.into_iter().zip(mirrored).flat_map(parts).collect()
}
