//! The bits that an integrand loses to cancellation towards the ends of its range.
//!
//! A formula such as (cos x − 1 + x²/2)/x⁴ loses a fixed number of bits for each halving of the distance to
//! an end. Two probes measure that number, and every later sample gets as many bits more.

use crate::job::{Job, Loss};
use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Real, Value};
use recwalk_precision::Magnitude;

/// The halvings of the distance at which the loss is measured.
pub type Depths = [u32; 2];

/// For a formula whose scale is near 1, and for one that has seemed to diverge all the same.
pub const SHALLOW: Depths = [4, 16];
pub const DEEP: Depths = [96, 128];

/// The rules find a smaller loss for each halving by themselves.
const LEAST_ORDER: f64 = 1.5;

/// The most bits of a probe, for each halving: more than any formula that is typed by hand loses.
const MAX_ORDER: u32 = 64;

/// Two values that share this many bits have not been swamped.
const AGREEMENT: f64 = 16.0;

/// Further bits, for a loss that is not quite linear between the probes.
const SPARE: f64 = 16.0;

/// With more pieces than this, only the two ends of the range are probed.
const MAX_PIECES: usize = 8;

/// An end of a piece, with the way into it.
struct End {
    place: Real,
    /// The distance at the depth 0, signed towards the inside. For an infinite end, the point there.
    unit: Float,
}

impl End {
    fn both(span: &Span) -> [Self; 2] {
        let one = Float::with_val(53, 1);
        [(&span.low, &span.high, 1), (&span.high, &span.low, -1)].map(|(place, other, inwards)| {
            let unit = if place.is_finite() {
                (span.width(53) / 2u32).min(&one) * inwards
            } else if other.is_finite() {
                (Float::with_val(53, other.at(53).abs()) + 1u32) * -inwards
            } else {
                one.clone() * -inwards
            };
            Self { place: place.clone(), unit }
        })
    }

    /// A point at that `depth`, with `bits` bits beyond those that only repeat the end.
    fn point(&self, depth: u32, bits: u32) -> Float {
        /// No round number, at which a formula might happen to be exact.
        const SHARE: f64 = 0.772_453;
        let step = Float::with_val(bits, &self.unit * SHARE);
        if !self.place.is_finite() {
            return step << depth;
        }
        let offset = step >> depth;
        let shared = self.place.size().whole_bits_above(Magnitude::of(&offset));
        // An offset that underflows has no bits to keep.
        self.place.plus(&offset, bits + if offset.is_zero() { 0 } else { shared })
    }

    /// The halvings of the distance from the depth 0 to `x`, if that is on this side of the end.
    fn depth(&self, x: &Float) -> Option<f64> {
        let is_finite = self.place.is_finite();
        let offset =
            if is_finite { Float::with_val(53, x - &self.place.at(x.prec())) } else { x.clone() };
        let halvings = Magnitude::of(&offset).bits_below(Magnitude::of(&self.unit));
        (offset.cmp0() == self.unit.cmp0()).then_some(if is_finite { halvings } else { -halvings })
    }

    /// The bits that the value at `depth` loses, beside its own size or the `scale` if that is more, and
    /// its size. `None` if no precision settles it.
    fn lost_at<V: Value>(
        &self,
        job: &Job<V>,
        depth: u32,
        scale: Magnitude,
    ) -> Result<Option<(f64, Magnitude)>, Error<V>> {
        // The same point each time. Where the formula fails, the rules will say so if it matters.
        let mut bits = 4 * depth.max(16);
        let x = self.point(depth, bits);
        let shared = x.prec() - bits;
        let at = |bits: u32| match job.sample(&Float::with_val(bits + shared, &x)) {
            Err(Error::NotFinite { .. } | Error::Integrand { .. }) => Ok(None),
            other => other.map(Some),
        };
        let mut coarse = at(bits)?;
        while bits < MAX_ORDER * depth.max(16) {
            let fine = at(2 * bits)?;
            if let Some((coarse, fine)) = coarse.as_ref().zip(fine.as_ref()) {
                let size = Magnitude::of(fine);
                let agreeing = Magnitude::between(coarse, fine).bits_below(size.max(scale));
                // Two zeros may both have been rounded to that.
                if agreeing > AGREEMENT && !size.is_zero() {
                    return Ok(Some(((f64::from(bits) - agreeing).max(0.0), size)));
                }
            }
            (coarse, bits) = (fine, 2 * bits);
        }
        Ok(None)
    }

    fn loss<V: Value>(self, job: &Job<V>, [near, far]: Depths) -> Result<Option<Loss>, Error<V>> {
        let Some((first, size)) = self.lost_at(job, near, Magnitude::ZERO)? else {
            return Ok(None);
        };
        // Towards infinity an error counts over a longer stretch.
        let scale = if self.place.is_finite() { size } else { size >> (far - near) };
        let Some((second, _)) = self.lost_at(job, far, scale)? else { return Ok(None) };
        // The first loss was measured beside a value that may be small, and then does not count.
        let order = ((second - first) / f64::from(far - near)).max(second / f64::from(far) - 1.0);
        // A quarter of a bit covers the scatter of two roundings.
        let order = order + 0.25;
        let at_zero = second - order * f64::from(far);
        let bits_at = move |x: &Float| {
            let depth = self.depth(x).filter(|depth| depth.is_finite());
            depth.map_or(0, |depth| (at_zero + order * depth + SPARE) as u32)
        };
        Ok((order > LEAST_ORDER).then(|| Box::new(bits_at) as Loss))
    }
}

/// The ends of these pieces towards which the integrand cancels.
pub fn losses<V: Value>(
    job: &Job<V>,
    spans: &[Span],
    depths: Depths,
) -> Result<Vec<Loss>, Error<V>> {
    let mut ends: Vec<_> = spans.iter().flat_map(End::both).collect();
    if spans.len() > MAX_PIECES {
        ends.drain(1..ends.len() - 1);
    }
    ends.into_iter().filter_map(|end| end.loss(job, depths).transpose()).collect()
}
