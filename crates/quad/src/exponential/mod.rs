//! The trapezoid rule in t after a change of variable x(t): double-exponential rules and the plain one.

mod nodes;
mod refine;
mod scan;

pub use nodes::NodeCache;

use crate::job::{GUARD, Goal, Job, Part};
use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Value};
use nodes::{Map, Node};
use recwalk_precision::{Scalar, magnitude};
use scan::Scan;

/// The highest [`Rule::caution`].
const MAX_CAUTION: u32 = 3;

/// Integrates by a double-exponential rule, leaving `reserve` samples of the budget unspent.
pub fn integrate<V: Value>(
    job: &Job<V>,
    span: &Span,
    goal: Goal,
    reserve: u64,
) -> Result<Part<V>, Error<V>> {
    if span.is_finite() {
        return Rule::new(job, span, goal, Map::Finite).run(reserve);
    }
    match Rule::new(job, span, goal, Map::Exponential).run(reserve) {
        Err(Error::Divergent { .. }) => Rule::new(job, span, goal, Map::Algebraic).run(reserve),
        result => result,
    }
}

/// Integrates over the whole line with no change of variable.
pub fn trapezoid<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
    Rule::new(job, span, goal, Map::Line).run(0)
}

struct Rule<'a, V> {
    job: &'a Job<'a, V>,
    span: &'a Span,
    goal: Goal,
    map: Map,
    /// The precision of nodes and sums.
    bits: u32,
    /// The factor from a node's offset to a distance in x.
    width: Float,
    /// How many further multiples of the precision the integrand gets, and of the bits in its
    /// distance from the end. It rises when the integrand turns out to cancel.
    caution: u32,
}

impl<'a, V: Value> Rule<'a, V> {
    fn new(job: &'a Job<'a, V>, span: &'a Span, goal: Goal, map: Map) -> Self {
        let bits = goal.bits + GUARD;
        let width = if map == Map::Finite { span.width(bits) } else { Float::with_val(bits, 1) };
        Self { job, span, goal, map, bits, width, caution: 0 }
    }

    fn run(mut self, reserve: u64) -> Result<Part<V>, Error<V>> {
        loop {
            let scan = Scan::new(&self)?;
            let noise = scan.noise(&self)?;
            if noise < self.goal.tolerance(scan.sum.mass) - 4.0 || self.caution == MAX_CAUTION {
                return refine::refine(&self, &scan, noise, reserve);
            }
            self.caution += 1;
        }
    }

    /// Whether the nodes at positive t run towards the upper end of the range.
    fn runs_upwards(&self) -> bool {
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
        let shared = (end.size() - magnitude::of(&offset)).max(0.0) as u32;
        let depth = magnitude::of(&node.offset).abs() as u32;
        end.plus(&offset, bits + shared + caution * (depth + bits / 2))
    }

    /// f(x) dx/dt at `node`, up to the factor `width`.
    fn term(&self, node: &Node, bits: u32, caution: u32) -> Result<V, Error<V>> {
        let value = match self.job.sample(&self.point(node, bits, caution)) {
            // A difference inside the integrand may have rounded to zero.
            Err(Error::NotFinite { .. }) if self.job.remaining() > 1000 => {
                self.job.sample(&self.point(node, bits, caution + 3))?
            }
            other => other?,
        };
        Ok(value.with_bits(bits).scaled(&node.weight).with_bits(self.bits))
    }

    /// The factor that turns a sum of terms, `per_octave` to the octave, into an integral.
    fn step(&self, per_octave: u32) -> Float {
        Float::with_val(self.bits, crate::rug::float::Constant::Log2) * &self.width / per_octave
    }
}
