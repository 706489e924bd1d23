//! Segments of the path, and the stretches into which halving cuts them.

use super::counted::Counted;
use crate::rug::{Complex, Float};
use crate::{Ball, ComplexBall, Error, Point};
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
    step: ComplexBall,
    /// Whether it lies on the real axis.
    pub is_real: bool,
}

impl Segment {
    /// `None` if the two points are known to be the same.
    pub fn new(from: &Point, to: &Point, bits: u32) -> Option<Self> {
        let length = Magnitude::of(&to.minus(from, 53));
        if length.is_zero() && from.is_rational() && to.is_rational() {
            return None;
        }
        let shared = if length.is_zero() { 0 } else { from.size().whole_bits_above(length) };
        // Enough for the deepest stretch to have all its bits.
        let bits = 6 * bits + 600 + shared.min(1 << 20);
        let (start, end) = (from.ball(bits), to.ball(bits));
        let is_real = start.imag().is_zero() && end.imag().is_zero();
        Some(Self { step: end - &start, start, is_real })
    }

    /// Half the step in z across `span`, to `bits` bits.
    pub fn half(&self, span: &Span, bits: u32) -> ComplexBall {
        self.step.with_bits(bits) * &span.radius
    }

    /// z(t), to `bits` bits.
    pub fn point(&self, t: &Float, bits: u32) -> ComplexBall {
        let wide = bits + t.prec();
        let part = |step: &Ball, start: &Ball| {
            (step.with_bits(wide) * t + start.with_bits(wide)).with_bits(bits)
        };
        let real = part(self.step.real(), self.start.real());
        if self.is_real {
            real.into()
        } else {
            ComplexBall::from_parts(real, part(self.step.imag(), self.start.imag()))
        }
    }
}

/// The values of t within `radius` of `centre`, both exact.
#[derive(Clone)]
pub struct Span {
    pub segment: usize,
    pub centre: Float,
    pub radius: Float,
    /// Whether abs, sign, min, max and floor are known to keep their pieces on it.
    pub is_one_piece: bool,
}

impl Span {
    pub fn between(segment: usize, low: &Float, high: &Float, is_one_piece: bool) -> Self {
        let (centre, radius) =
            (exact_sum(low, high) >> 1u32, exact_sum(high, &low.as_neg()) >> 1u32);
        Self { segment, centre, radius, is_one_piece }
    }

    pub fn ends(&self) -> [Float; 2] {
        [exact_sum(&self.centre, &self.radius.as_neg()), exact_sum(&self.centre, &self.radius)]
    }

    /// The halvings that lead to a span of its length.
    pub fn depth(&self) -> u32 {
        self.radius.get_exp().map_or(0, i32::unsigned_abs)
    }
}

/// a + b, with just the bits that it needs.
pub fn exact_sum(a: &Float, b: &Float) -> Float {
    let places =
        |x: &Float| x.get_exp().map_or(0, |exponent| i64::from(x.prec()) - i64::from(exponent));
    let top = a.get_exp().max(b.get_exp()).map_or(0, i64::from) + 1;
    let mut sum = Float::with_val((top + places(a).max(places(b))).max(2) as u32, a + b);
    let needed = sum
        .get_significand()
        .and_then(|digits| Some(digits.significant_bits() - digits.find_one(0)?));
    sum.set_prec(needed.unwrap_or(2).max(2));
    sum
}

/// A span, with what one call of the integrand shows of it.
pub struct Stretch {
    pub span: Span,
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
    /// Whether one of those functions may change its piece here.
    pub has_corner: bool,
}

impl Stretch {
    pub fn whole(f: &Counted, index: usize, segment: &Segment) -> Self {
        let half = Float::with_val(2, 0.5);
        let size = segment.point(&half, BOUND_BITS).size();
        Self::new(
            f,
            segment,
            Span { segment: index, centre: half.clone(), radius: half, is_one_piece: false },
            size,
        )
    }

    /// `size` is about |z| at the centre, or more.
    pub fn new(f: &Counted, segment: &Segment, span: Span, size: Magnitude) -> Self {
        let half = segment.half(&span, BOUND_BITS);
        let shared = size.whole_bits_above(half.size());
        let middle = segment.point(&span.centre, BOUND_BITS + shared);
        let (values, reading, met_corner) = around(&middle, &half).image_and_corner(|z| f.at(z));
        let looks_constant =
            values.is_finite() && values.radius_size() <= values.size() >> (middle.bits() - 4);
        let range = (values * &half) << 1;
        let (error, has_corner) = (range.radius_size(), met_corner && !span.is_one_piece);
        Self { span, middle, half, range, error, looks_constant, reading, has_corner }
    }

    /// About the largest |z|.
    pub fn size(&self) -> Magnitude {
        self.middle.size().max(self.half.size())
    }

    /// The integral to `bits` bits, if the integrand does not change in that many.
    pub fn if_constant(&self, f: &Counted, segment: &Segment, bits: u32) -> Option<ComplexBall> {
        if !self.looks_constant || !f.can_afford(1 + self.probes()) {
            return None;
        }
        let half = segment.half(&self.span, bits + 16);
        let points = around(&segment.point(&self.span.centre, bits + self.middle.bits()), &half);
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
        Error::Inspected { at: Box::new(segment.point(&self.span.centre, 64).midpoint()) }
    }

    pub fn halves(&self, f: &Counted, segment: &Segment) -> [Self; 2] {
        let radius = self.span.radius.clone() >> 1u32;
        [-radius.clone(), radius.clone()].map(|offset| {
            let centre = exact_sum(&self.span.centre, &offset);
            Self::new(f, segment, Span { centre, radius: radius.clone(), ..self.span }, self.size())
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
        self.error.total_cmp(&other.error).then(self.span.depth().cmp(&other.span.depth()))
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
