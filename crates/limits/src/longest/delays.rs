//! The limit law of r = ℓ_max/n as a finite sum over delays, with v = 1/r.
//!
//! The transforms of (4.44) and of the free walk are power series in ε = exp(−x). Their
//! coefficients Cₖ(x) are tame, and term k is inverted at the time v − k > 0. With u = √x,
//! δ = 1/(√π u) − erfcx u and F = 1 + εδ,
//!
//! ```text
//! bridge:     Σ Cₖ εᵏ = I/u = ε [F erfcx(uF) − 1/(√π u)] / (u (1 − F²))
//! free walk:  Σ Cₖ εᵏ = erf(u)/(x F)
//! ```

use super::kept::Kept;
use super::{ranges, ranked};
use crate::rug::{Complex, Float, Rational};
use crate::{Error, Result};
use recwalk_bromwich::Prepared;
use recwalk_precision::{Magnitude, Scalar, Value, bits_for, sqrt_pi};
use recwalk_special::in_norm::erfcx;

/// What a contour is made for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// It serves the times from 4^`power` to 4 times that.
    power: i32,
    digits: u32,
    /// The number of coefficients.
    count: usize,
}

/// Keeps the samples of every contour it has used.
pub struct Delays {
    bridge: bool,
    rank: u32,
    samples: Kept<Key, Prepared>,
}

/// C₁ to C_`count` at x.
fn coefficients(bridge: bool, x: &Complex, count: usize) -> Vec<Complex> {
    // δ cancels for large x, and the recurrence for the derivatives of erfcx runs against its stable
    // direction while k < 2|x|.
    let large = (Magnitude::of(x) << 1).log2().max(0.0);
    let unstable = (1..=count + 1).map(|k| (large + 1.0 - (k as f64).log2()).max(0.0)).sum::<f64>();
    let lost = 2.0 * large + if bridge { unstable } else { 0.0 };
    let bits = x.prec().0 + lost as u32 + 8;
    let times = |a: &Complex, b: &Complex| a.times(b, bits);

    let x = x.clone().with_bits(bits);
    let u = x.clone().sqrt();
    let y = erfcx(&u);
    let pole = (u.clone() * sqrt_pi(bits)).inverse(bits);
    let minus_delta = y.clone() - &pole;
    if !bridge {
        let first = -times(&pole, &x.inverse(bits));
        return std::iter::successors(Some(first), |c| Some(times(c, &minus_delta)))
            .take(count)
            .collect();
    }
    // In η = εδ: erfcx(u(1 + η)) = Σ eₖηᵏ, and I = −[(1 + η) Σ eₖηᵏ − 1/(√π u)] / (δ (2 + η)).
    let twice_x = x << 1u32;
    let mut e_before = y;
    let mut e = times(&twice_x, &minus_delta);
    let mut quotient = minus_delta.clone() >> 1u32;
    let mut power = -u.inverse(bits);
    let mut coefficients = Vec::with_capacity(count);
    for k in 1..=count as u32 {
        let numerator = e_before + &e;
        quotient = (numerator.clone() - &quotient) >> 1u32;
        coefficients.push(times(&quotient, &power));
        e_before = e;
        e = times(&twice_x, &numerator) / (k + 1);
        power = -times(&power, &minus_delta);
    }
    coefficients
}

impl Delays {
    pub fn new(bridge: bool, rank: u32) -> Self {
        Self { bridge, rank, samples: Kept::new() }
    }

    /// [`Self::sums`] with no expansion, on a contour that stays near the origin. For a rank above 1 the cut
    /// there outweighs all that lies further left, once v is large.
    pub fn far_sums(&self, v: &Rational, digits: u32) -> Result<Vec<Float>> {
        let power = v.to_f64().log2().floor() as i32 - 1;
        let terms = |x: &Complex| vec![ranked::transform(self.bridge, self.rank, x)];
        let sample = || {
            let first = Rational::from(2) << power;
            Prepared::on_hyperbola(&first, 2.0, digits, terms).map_err(Error::from)
        };
        Ok(self.samples.get_or(Key { power, digits, count: 0 }, sample)?.at(v).into())
    }

    /// S(v) = Σ_{1 ≤ k < v} L⁻¹[Cₖ](v − k) and S′(v), on contours good for about `digits` decimal places.
    pub fn sums(&self, v: &Rational, digits: u32) -> Result<Vec<Float>> {
        // Points with like digits have like v, as that is what cancels. They then share their contours.
        let shared = digits.saturating_sub(12).min(64);
        ranges::over_delays(v, bits_for(digits) + 64, |power, count| {
            let count = count.max(shared).next_power_of_two() as usize;
            let sample = || {
                ranges::hyperbola(power, digits, |x| {
                    ranked::weighted(coefficients(self.bridge, x, count), self.rank)
                })
            };
            self.samples.get_or(Key { power, digits, count }, sample)
        })
    }
}
