//! exp(± Σ kₘ zᵐ/m) by the recurrence m eₘ = ± Σ kⱼ eₘ₋ⱼ, in O(n log² n).
//!
//! Each octave of k is multiplied by blocks of e of its own length. So rounding is relative to terms of
//! like size, and small late coefficients survive, as they would not in one long transform.

use recwalk_series::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::sync::Arc;

/// The first octave that is multiplied by transforms.
const DIRECT: usize = 16;

struct Octave {
    length: usize,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
}

pub struct Exponential {
    octaves: Vec<Octave>,
}

/// Sets `buffer` to `terms`, padded with zeros to `length`.
fn pad(buffer: &mut Vec<Complex64>, terms: &[Complex64], length: usize) {
    buffer.clear();
    buffer.extend_from_slice(terms);
    buffer.resize(length, Complex64::ZERO);
}

impl Exponential {
    pub fn new(terms: usize) -> Self {
        let mut planner = FftPlanner::new();
        let lengths = std::iter::successors(Some(DIRECT), |length| Some(2 * length))
            .take_while(|&length| length < terms);
        let octave = |length| Octave {
            length,
            forward: planner.plan_fft_forward(2 * length),
            inverse: planner.plan_fft_inverse(2 * length),
        };
        Self { octaves: lengths.map(octave).collect() }
    }

    pub fn of_both_signs(&self, k: &[Complex64]) -> [Vec<Complex64>; 2] {
        let spectrum = |octave: &Octave| {
            let mut spectrum = Vec::new();
            pad(
                &mut spectrum,
                &k[octave.length..k.len().min(2 * octave.length)],
                2 * octave.length,
            );
            octave.forward.process(&mut spectrum);
            spectrum.into_iter().map(|x| x / (2 * octave.length) as f64).collect()
        };
        let spectra: Vec<Vec<_>> = self.octaves.iter().map(spectrum).collect();
        [1.0, -1.0].map(|sign| self.of(k, &spectra, sign))
    }

    fn of(&self, k: &[Complex64], spectra: &[Vec<Complex64>], sign: f64) -> Vec<Complex64> {
        // Until its turn, each entry gathers the part of its sum that comes from the octaves.
        let mut e = vec![Complex64::ZERO; k.len()];
        let (mut buffer, mut scratch) = (Vec::new(), vec![Complex64::ZERO; 4 * k.len()]);
        e[0] = Complex64::ONE;
        for m in 1..k.len() {
            for (octave, spectrum) in self
                .octaves
                .iter()
                .zip(spectra)
                .take_while(|(octave, _)| m & (octave.length - 1) == 0)
            {
                pad(&mut buffer, &e[m - octave.length..m], 2 * octave.length);
                octave.forward.process_with_scratch(&mut buffer, &mut scratch);
                buffer.iter_mut().zip(spectrum).for_each(|(x, y)| *x *= y);
                octave.inverse.process_with_scratch(&mut buffer, &mut scratch);
                e[m..]
                    .iter_mut()
                    .zip(&buffer[..2 * octave.length - 1])
                    .for_each(|(sum, more)| *sum += more);
            }
            let direct: Complex64 = (1..DIRECT.min(m + 1)).rev().map(|j| k[j] * e[m - j]).sum();
            e[m] = (e[m] + direct) * (sign / m as f64);
        }
        e
    }
}
