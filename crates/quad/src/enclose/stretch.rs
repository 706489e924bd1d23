//! Segments of the path, and the stretches into which halving cuts them.

use super::Counted;
use crate::rug::{Complex, Float};
use crate::{ComplexBall, Error, Point};
use recwalk_ball::Reading;
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// The bits that a bound has beyond those which its ball shares with its neighbours.
pub const BOUND_BITS: u32 = 48;

/// Where a range is probed, in half-widths from the middle: near both ends, and at no round number.
const PROBES: [f64; 3] = [-0.998_713, 0.236_068, 0.999_371];

/// z = `start` + t·`step` for t from 0 to 1.
pub struct Segment {
    start: ComplexBall,
    pub step: ComplexBall,
    /// Whether it lies on the real axis.
    pub is_real: bool,
}

impl Segment {
    /// `None` if the two points are the same.
    pub fn new(from: &Point, to: &Point, bits: u32) -> Option<Self> {
        let length = Magnitude::of(&to.minus(from, 53));
        // Enough for the deepest stretch to have all its bits.
        let bits = 6 * bits + 600 + from.size().whole_bits_above(length).min(1 << 20);
        let (start, end) = (from.ball(bits), to.ball(bits));
        let is_real = start.imag().is_zero() && end.imag().is_zero();
        (!length.is_zero()).then(|| Self { step: end - &start, start, is_real })
    }

    /// z(t), to `bits` bits.
    pub fn point(&self, t: &Float, bits: u32) -> ComplexBall {
        let wide = bits + t.prec();
        (self.step.with_bits(wide) * t + self.start.with_bits(wide)).with_bits(bits)
    }
}

/// The values of t within 2^−(`depth` + 1) of `centre`.
pub struct Stretch {
    pub segment: usize,
    pub centre: Float,
    pub depth: u32,
    /// z at the centre and half the step in z, with the bits of a bound.
    pub middle: ComplexBall,
    pub half: ComplexBall,
    /// The integral, from the range of the integrand alone, and its radius.
    pub range: ComplexBall,
    pub error: Magnitude,
    /// Whether the integrand's range is as narrow as its rounding.
    looks_constant: bool,
    /// What the integrand has read of its ball.
    pub reading: Reading,
}

impl Stretch {
    pub fn whole(f: &Counted, index: usize, segment: &Segment) -> Self {
        let centre = Float::with_val(2, 0.5);
        let size = segment.point(&centre, BOUND_BITS).size();
        Self::new(f, index, segment, centre, 0, size)
    }

    /// `size` is about |z| at the centre, or more.
    fn new(
        f: &Counted,
        index: usize,
        segment: &Segment,
        centre: Float,
        depth: u32,
        size: Magnitude,
    ) -> Self {
        let half = segment.step.with_bits(BOUND_BITS) >> (depth as i32 + 1);
        let shared = size.whole_bits_above(half.size());
        let middle = segment.point(&centre, BOUND_BITS + shared);
        let (values, reading) = f.over(&around(&middle, &half));
        let looks_constant = values.is_finite()
            && Magnitude::of(&values.radius()) <= values.size() >> (middle.bits() - 4);
        let range = (values * &half) << 1;
        Self {
            segment: index,
            centre,
            depth,
            middle,
            half,
            error: Magnitude::of(&range.radius()),
            range,
            looks_constant,
            reading,
        }
    }

    /// The integral to `bits` bits, if the integrand does not change in that many.
    pub fn if_constant(&self, f: &Counted, segment: &Segment, bits: u32) -> Option<ComplexBall> {
        if !self.looks_constant || !f.can_afford(1 + self.probes()) {
            return None;
        }
        let half = segment.step.with_bits(bits + 16) >> (self.depth as i32 + 1);
        let points = around(&segment.point(&self.centre, bits + self.middle.bits()), &half);
        let (values, reading) = f.over(&points);
        let integral = (values * half) << 1;
        let is_narrow = Magnitude::of(&integral.radius()) <= integral.size() >> bits;
        (integral.is_finite() && is_narrow && reading == self.reading).then_some(integral)
    }

    /// The samples that [`probe`](Self::probe) takes.
    pub fn probes(&self) -> u32 {
        if self.reading == Reading::Nothing { 0 } else { PROBES.len() as u32 }
    }

    /// Real balls carry no mark, so an integrand that takes the parts of its ball could go on to pick a
    /// point from them. Its range would then miss its values at other points.
    pub fn probe(&self, f: &Counted, segment: &Segment) -> Result<(), Error<Complex>> {
        if self.reading == Reading::Nothing {
            return Ok(());
        }
        let is_held = |place: f64| {
            let value = f.at(&(&self.half * place + &self.middle));
            (((value * &self.half) << 1) - &self.range).contains_zero()
        };
        if PROBES.into_iter().all(is_held) { Ok(()) } else { Err(self.inspected(segment)) }
    }

    /// The error for an integrand that has read its ball here.
    pub fn inspected(&self, segment: &Segment) -> Error<Complex> {
        Error::Inspected { at: Box::new(segment.point(&self.centre, 64).midpoint()) }
    }

    pub fn halves(&self, f: &Counted, segment: &Segment) -> [Self; 2] {
        [-1, 1].map(|side| {
            let offset = Float::with_val(2, side) >> (self.depth + 2);
            let centre = Float::with_val(self.depth + 3, &self.centre + &offset);
            Self::new(
                f,
                self.segment,
                segment,
                centre,
                self.depth + 1,
                self.middle.size().max(self.half.size()),
            )
        })
    }
}

/// A ball that holds the line from `middle` − `half` to `middle` + `half`.
fn around(middle: &ComplexBall, half: &ComplexBall) -> ComplexBall {
    ComplexBall::from_parts(middle.real().widened(half.real()), middle.imag().widened(half.imag()))
}

/// By error, and among those with no bound the deepest first, so that a pole is met soon.
impl Ord for Stretch {
    fn cmp(&self, other: &Self) -> Ordering {
        self.error.total_cmp(&other.error).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Stretch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Stretch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Stretch {}
