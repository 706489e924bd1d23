//! From a node to its point in the range, and to its term of the sum.

use crate::job::Job;
use crate::nodes::exponential::{Map, Node};
use crate::part::Goal;
use crate::real::Span;
use crate::rug::{Float, float::Constant};
use crate::{Error, Value};
use recwalk_precision::{Magnitude, Scalar};

/// Fewer bits than one limb save no time.
const LEAST_BITS: u32 = 64;

/// The further caution with which a sample that is not finite is taken again.
const RETRY_CAUTION: u32 = 3;

/// Such retries are not counted in advance, so they stop this far from the end of the budget.
const RETRY_MARGIN: u64 = 1000;

pub struct Rule<'a, V> {
    pub job: &'a Job<'a, V>,
    pub span: &'a Span,
    pub goal: Goal,
    pub map: Map,
    /// The precision of nodes and sums.
    pub bits: u32,
    /// The factor from a node's offset to a distance in x.
    width: Float,
    /// How many further multiples of half the precision the integrand gets, and of the bits in its
    /// distance from the end. It rises when the integrand turns out to cancel.
    pub caution: u32,
}

impl<'a, V: Value> Rule<'a, V> {
    pub fn new(job: &'a Job<'a, V>, span: &'a Span, goal: Goal, map: Map) -> Self {
        let bits = goal.working_bits();
        let width = if map == Map::Finite { span.width(bits) } else { Float::with_val(bits, 1) };
        Self { job, span, goal, map, bits, width, caution: 0 }
    }

    /// Whether the nodes at positive t run towards the upper end of the range.
    pub fn runs_upwards(&self) -> bool {
        self.map == Map::Line || self.span.low.is_finite()
    }

    /// x at `node`, with `bits` bits beyond those that only repeat the nearer end.
    fn point(&self, node: &Node, bits: u32, caution: u32) -> Float {
        if self.map == Map::Line {
            return Float::with_val(bits * (1 + caution), &node.offset);
        }
        let distance = node.offset.times(&self.width, self.bits);
        let from_high =
            if self.map == Map::Finite { node.octave > 0.0 } else { !self.runs_upwards() };
        let (end, offset) =
            if from_high { (&self.span.high, -distance) } else { (&self.span.low, distance) };
        let shared = end.size().whole_bits_above(Magnitude::of(&offset));
        let depth = Magnitude::of(&node.offset).log2().abs() as u32;
        end.plus(&offset, bits + shared + caution * (depth + bits / 2))
    }

    /// f(x) dx/dt at `node`, up to the factor `width`.
    pub fn term(&self, node: &Node, bits: u32, caution: u32) -> Result<V, Error<V>> {
        let value = match self.job.sample(&self.point(node, bits, caution)) {
            // A difference inside the integrand may have rounded to zero.
            Err(Error::NotFinite { .. }) if self.job.remaining() > RETRY_MARGIN => {
                self.job.sample(&self.point(node, bits, caution + RETRY_CAUTION))?
            }
            other => other?,
        };
        Ok(value.with_bits(bits).scaled(&node.weight).with_bits(self.bits))
    }

    /// The bits for a term that lies `deficit` bits below the largest.
    pub fn tapered(&self, bits: u32, deficit: u32) -> u32 {
        if self.caution == 0 { bits.saturating_sub(deficit).max(LEAST_BITS) } else { bits }
    }

    /// The factor that turns a sum of terms, `per_octave` to the octave, into an integral.
    pub fn step(&self, per_octave: u32) -> Float {
        Float::with_val(self.bits, Constant::Log2) * &self.width / per_octave
    }
}
