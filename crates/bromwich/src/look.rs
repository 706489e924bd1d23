//! Samples at low precision, as doubles. Points are measured from the abscissa, in units of 1/t.

use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Complex, Float};
use num_complex::Complex64;
use recwalk_precision::Magnitude;

/// Two limbs leave 53 bits even to a transform that cancels by half.
const BITS: u32 = 120;

/// The samples of one real function's transform, in a unit of their own.
pub struct Channel {
    pub values: Vec<Complex64>,
    pub unit: Magnitude,
    /// The largest sample of the entry that it is part of, in that unit.
    pub height: f64,
    /// The share of a sum's terms that rounding may leave in it.
    pub noise: f64,
}

/// The noise of samples that are right to their last bit, and of a transform that computes in doubles,
/// where a difference of two roots may cancel half of them.
const NOISE: f64 = 3e-14;
const NOISE_OF_DOUBLES: f64 = 1e-7;

impl Channel {
    pub fn new(values: Vec<Complex64>) -> Self {
        let height = values.iter().fold(0.0, |most: f64, f| most.max(f.l1_norm()));
        Self { values, unit: Magnitude::ONE, height, noise: NOISE_OF_DOUBLES }
    }

    pub fn size(&self) -> Magnitude {
        self.unit * self.height
    }
}

pub type Look<'a> = &'a dyn Fn(&[Complex64]) -> Outcome<Vec<Channel>>;

/// `transform` at `points`. Each `group` of channels shares its unit.
pub fn look(
    transform: Transform,
    t: &Float,
    origin: f64,
    group: usize,
    points: &[Complex64],
) -> Outcome<Vec<Channel>> {
    let unit = Float::with_val(BITS, t.recip_ref());
    let scaled = |x: f64| Float::with_val(BITS, &unit * x);
    let point = |k: usize| Complex::from((scaled(points[k].re) + origin, scaled(points[k].im)));
    let samples = sample(transform, points.len(), point)?;
    let channel = |j: usize| {
        let first = j - j % group;
        let unit = largest(samples.iter().flat_map(|entries| &entries[first..first + group]));
        let shift = unit.log2().max(-2e9) as i32;
        let double = |x: &Float| {
            let (mantissa, exponent) = x.to_f64_exp();
            libm::ldexp(mantissa, exponent.saturating_sub(shift))
        };
        let values = samples
            .iter()
            .map(|entries| Complex64::new(double(entries[j].real()), double(entries[j].imag())));
        let height = f64::from(u8::from(!unit.is_zero()));
        Channel { values: values.collect(), unit, height, noise: NOISE }
    };
    Ok((0..samples[0].len()).map(channel).collect())
}

/// The largest sample of any channel.
pub fn size(channels: &[Channel]) -> Magnitude {
    Magnitude::largest(channels.iter().map(Channel::size))
}

/// Of seven samples at even steps.
pub fn sixth_difference<'a>(samples: impl Iterator<Item = &'a Complex64>) -> Complex64 {
    samples.zip([1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0]).map(|(f, weight)| f * weight).sum()
}

/// Whether the transform computes in doubles. Far out, its rounding alone may then fail every test.
pub fn is_in_doubles(look: Look) -> bool {
    look(&[Complex64::new(10.0, 1.0)])
        .is_ok_and(|all| all.iter().any(|channel| channel.noise > NOISE))
}
