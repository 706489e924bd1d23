//! One Gauss-Legendre rule on one finite interval, and the two checks on it.

use crate::job::Job;
use crate::nodes::legendre;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Value};
use recwalk_precision::{Magnitude, Scalar};

pub struct Panel {
    centre: Float,
    radius: Float,
    goal: Goal,
}

/// A rule's sum, and the interval's length times the miss of its interpolant at the ends.
///
/// The miss shows what lies between an end and the first node, where no Gauss rule looks.
pub struct Fit<V> {
    pub sum: Part<V>,
    pub miss: Magnitude,
}

impl Panel {
    pub fn new(span: &Span, goal: Goal) -> Self {
        // Enough for the probes beside the ends, even after as many bisections as are allowed.
        let bits = 5 * goal.working_bits();
        let radius = span.width(bits) >> 1u32;
        let shared = span.low.size().whole_bits_above(Magnitude::of(&radius));
        Self { centre: span.low.plus(&radius, bits + shared), radius, goal }
    }

    pub fn halves(&self) -> [Self; 2] {
        let radius = self.radius.clone() >> 1u32;
        [self.centre.clone() - &radius, self.centre.clone() + &radius].map(|centre| Self {
            centre,
            radius: radius.clone(),
            goal: self.goal,
        })
    }

    fn point(&self, x: &Float, bits: u32) -> Float {
        let shared = Magnitude::of(&self.centre).whole_bits_above(Magnitude::of(&self.radius));
        Float::with_val(bits + shared, &self.centre + &x.times(&self.radius, bits))
    }

    /// The integrand so near each end that a regular one equals its limit.
    pub fn ends<V: Value>(&self, job: &Job<V>) -> Result<Vec<V>, Error<V>> {
        let bits = self.goal.working_bits();
        let inside = 1u32 - (Float::with_val(2 * bits, 1) >> bits);
        job.each(&[-inside.clone(), inside], |x| job.sample(&self.point(x, 2 * bits)))
    }

    pub fn fit<V: Value>(
        &self,
        job: &Job<V>,
        n: u32,
        bits: u32,
        ends: &[V],
    ) -> Result<Fit<V>, Error<V>> {
        let nodes = affordable_nodes(job, n, bits)?;
        let rows = job.each(&nodes, |node| {
            let value = job.sample(&self.point(&node.x, bits))?.with_bits(bits);
            Ok([&node.at_ends[0], &node.at_ends[1], &node.weight]
                .map(|factor| Part::term(value.clone().scaled(factor))))
        })?;
        let sums = rows
            .into_iter()
            .reduce(|[a, b, c], row| [a.plus(&row[0]), b.plus(&row[1]), c.plus(&row[2])]);
        let [low, high, sum] = sums.ok_or(Error::spent(None))?;
        let miss =
            Magnitude::between(&low.value, &ends[0]) + Magnitude::between(&high.value, &ends[1]);
        Ok(Fit { sum: sum.scaled(&self.radius), miss: miss * Magnitude::of(&self.radius) * 2.0 })
    }

    /// `sum` with, as its error, its gap to the same rule after x → x + (1 − x²)/2ᵏ, 2ᵏ ≈ n.
    ///
    /// That moves the nodes by about their spacing, so it is a second rule at no cost in nodes.
    pub fn check<V: Value>(&self, job: &Job<V>, n: u32, sum: Part<V>) -> Result<Part<V>, Error<V>> {
        /// The errors of the two rules are alike in size, and cancel this well once in 64 times.
        const SAFETY: f64 = 64.0;
        let bits = self.goal.working_bits();
        let k = n.ilog2();
        let terms = job.each(&affordable_nodes(job, n, bits)?, |node| {
            let x = ((1u32 - node.x.times(&node.x, bits)) >> k) + &node.x;
            let weight = (1u32 - (node.x.clone() >> (k - 1))) * &node.weight;
            Ok(Part::term(job.sample(&self.point(&x, bits))?.with_bits(bits).scaled(&weight)))
        })?;
        let second = Part::sum(terms).ok_or(Error::spent(None))?.scaled(&self.radius);
        let error = sum.gap_to(&second) * SAFETY + self.goal.rounding(sum.mass);
        Ok(Part { error, ..sum })
    }
}

fn affordable_nodes<V: Value>(
    job: &Job<V>,
    n: u32,
    bits: u32,
) -> Result<std::sync::Arc<Vec<legendre::Node>>, Error<V>> {
    if u64::from(n) > job.remaining() {
        return Err(Error::spent(None));
    }
    Ok(legendre::nodes(n, bits))
}
