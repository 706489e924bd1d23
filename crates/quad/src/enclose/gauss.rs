//! A Gauss rule on one stretch, with its bound.
//!
//! If |f| ≤ M on the ellipse with foci ±1 whose half-axes sum to ρ, the rule with n nodes is off by at
//! most 64M/(15 (ρ² − 1) ρ²ⁿ⁻²) (Trefethen, Approximation Theory and Approximation Practice, 19.3).

use super::counted::Counted;
use super::stretch::{BOUND_BITS, Segment, Stretch};
use crate::nodes::enclosed;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use recwalk_ball::Pieces;
use recwalk_precision::Magnitude;
use std::sync::{Arc, LazyLock};

/// The ρ that are tried, outwards. A stretch that is too near a singularity for the first is better halved.
const ELLIPSES: [f64; 10] = [2.5, 3.7, 5.5, 9.0, 16.0, 40.0, 256.0, 65536.0, 4e9, 1e19];

/// For the rounding of the nodes, of the integrand and of the sum.
const GUARD: u32 = 20;

/// Pairs of nodes that are worth handing to another thread, times their bits.
const PARALLEL_WORK: usize = 4000;

pub struct Gauss<'a> {
    f: &'a Counted<'a>,
    bits: u32,
    /// The numbers of nodes on offer, rising.
    degrees: Vec<Degree>,
}

struct Degree {
    nodes: u32,
    is_ready: bool,
    /// The samples that longer rules have wasted in its place.
    wasted: u32,
}

/// A rule takes about as long to compute as this many samples for each node.
const SAMPLES_PER_NODE: u32 = 4;

/// For each of the `ELLIPSES`, ρ and a ball that holds that ellipse with foci ±1.
static BOXES: LazyLock<[(f64, ComplexBall); ELLIPSES.len()]> = LazyLock::new(|| {
    ELLIPSES.map(|rho| {
        let half_axis =
            |sign: i32| Ball::new(0, 2).widened(&((sign / Ball::new(rho, BOUND_BITS) + rho) >> 1));
        (rho, ComplexBall::from_parts(half_axis(1), half_axis(-1)))
    })
});

/// The bound above, on the range from −1 to 1.
pub fn error_of_rule(bound: &Ball, rho: &Ball, n: u32) -> Ball {
    bound * 64 / 15 / (rho.square() - 1) / rho.pow(2 * n - 2)
}

/// The numbers of nodes on offer for a sum of `bits` bits, rising. They are few, so that their tables are shared.
pub fn degrees(bits: u32) -> Vec<u32> {
    let falling = std::iter::successors(Some(bits + 60), |&n| (n > 2).then_some(n * 7 / 8));
    let mut degrees: Vec<_> = falling.map(|n| n.next_multiple_of(2)).collect();
    degrees.dedup();
    degrees.reverse();
    degrees
}

/// The bits of the nodes for a sum of `bits` bits.
pub fn node_bits(bits: u32) -> u32 {
    bits + 2 * GUARD
}

/// |f| ≤ `bound` on the ellipse `rho`.
struct Ellipse {
    rho: f64,
    bound: Ball,
}

impl Ellipse {
    fn error(&self, n: u32, stretch: &Stretch) -> Ball {
        error_of_rule(&self.bound, &Ball::new(self.rho, 53), n) * stretch.half.modulus_bound()
    }

    /// About the nodes that meet the `tolerance`.
    fn nodes(&self, stretch: &Stretch, tolerance: Magnitude) -> f64 {
        let scale = self.bound.size() * stretch.half.size() * 5.0;
        if scale.is_zero() { 0.0 } else { tolerance.bits_below(scale) / (2.0 * self.rho.log2()) }
    }
}

/// Raises the `tolerance` by a guess at the mass of the `stretch`, which only steers, and gives one above 0.
pub fn tolerance_on(
    stretch: &Stretch,
    at_middle: &ComplexBall,
    tolerance: &mut Magnitude,
    bits: u32,
) -> Magnitude {
    let size = at_middle.modulus().lower().max(&crate::rug::Float::new(2));
    let mass = Magnitude::of(&size) * stretch.half.size();
    *tolerance = tolerance.max(mass >> (bits + 2));
    if tolerance.is_zero() { stretch.range.size() >> (bits + 8) } else { *tolerance }
}

impl<'a> Gauss<'a> {
    pub fn new(f: &'a Counted, bits: u32) -> Self {
        let degree = |nodes: u32| Degree { nodes, is_ready: false, wasted: 0 };
        Self { f, bits, degrees: degrees(bits).into_iter().map(degree).collect() }
    }

    /// The integral over `stretch`, if a rule meets the `tolerance`, which rises as mass is seen.
    pub fn integral(
        &mut self,
        segment: &Segment,
        stretch: &Stretch,
        tolerance: &mut Magnitude,
    ) -> Option<ComplexBall> {
        if !stretch.range.is_finite() || !self.f.can_afford(ELLIPSES.len() as u32 + 1) {
            return None;
        }
        let anchored =
            stretch.span.is_one_piece.then(|| stretch.middle.image_and_pieces(|z| self.f.at(z)));
        let (at_middle, pieces) = anchored.unzip();
        let ellipse = |index: usize| self.ellipse(segment, stretch, pieces.as_ref(), index);
        let first = ellipse(0)?;
        let at_middle = at_middle.unwrap_or_else(|| self.f.at(&stretch.middle));
        let tolerance = tolerance_on(stretch, &at_middle, tolerance, self.bits);

        let mut best = first;
        for index in 1..ELLIPSES.len() {
            let is_better =
                |next: &Ellipse| next.nodes(stretch, tolerance) < best.nodes(stretch, tolerance);
            let Some(next) = ellipse(index).filter(is_better) else { break };
            best = next;
            if best.nodes(stretch, tolerance) <= 2.0 {
                break;
            }
        }
        let n = self.degree(best.nodes(stretch, tolerance))?;
        let size = stretch.range.size().min(best.bound.size() * stretch.half.size());
        let sum = self.sum_to(
            segment,
            stretch,
            n,
            size.whole_bits_above(tolerance).min(self.bits),
            tolerance,
        )?;
        let error = best.error(n, stretch);
        // Where the integrand is real on the whole stretch, so is the error.
        let is_real = stretch.range.imag().is_zero() && segment.is_real;
        Some(if is_real { sum.real().widened(&error).into() } else { sum.widened(&error) })
    }

    fn ellipse(
        &self,
        segment: &Segment,
        stretch: &Stretch,
        pieces: Option<&Arc<Pieces>>,
        index: usize,
    ) -> Option<Ellipse> {
        let (rho, unit_box) = &BOXES[index];
        let around = unit_box * &stretch.half + &stretch.middle;
        let image = match pieces {
            Some(pieces) => around.continued_image(pieces, |z| self.f.at(z)),
            None => around.analytic_image(segment.is_real, |z| self.f.at(z)),
        };
        image.is_finite().then(|| Ellipse { rho: *rho, bound: image.modulus_bound() })
    }

    /// The least degree that is enough, or a higher one that is ready, until that has wasted what the least costs.
    fn degree(&mut self, needed: f64) -> Option<u32> {
        let least = self.degrees.iter().position(|degree| f64::from(degree.nodes) >= needed)?;
        let n = self.degrees[least].nodes;
        // A long rule must first be earned: two shorter ones on the halves may well be cheaper.
        if n > self.bits / 5 + 40 && u64::from(8 * SAMPLES_PER_NODE * n) > self.f.work.samples() {
            return None;
        }
        let ready =
            self.degrees[least..].iter().find(|degree| degree.is_ready).map(|degree| degree.nodes);
        let least = &mut self.degrees[least];
        least.wasted = least.wasted.saturating_add(ready.map_or(u32::MAX, |ready| ready - n));
        least.is_ready |= least.wasted > SAMPLES_PER_NODE * n;
        if least.is_ready { Some(n) } else { ready }
    }

    /// The rule at `bits` bits, or at more if the integrand loses too many to meet the `tolerance`.
    fn sum_to(
        &self,
        segment: &Segment,
        stretch: &Stretch,
        n: u32,
        bits: u32,
        tolerance: Magnitude,
    ) -> Option<ComplexBall> {
        let first = self.sum(segment, stretch, n, bits + GUARD)?;
        let lost = Magnitude::of(&first.radius()).whole_bits_above(tolerance);
        if lost < 4 {
            return Some(first);
        }
        self.sum(segment, stretch, n, bits + GUARD + lost.min(self.bits + 64) + 4)
            .filter(ComplexBall::is_finite)
    }

    fn sum(&self, segment: &Segment, stretch: &Stretch, n: u32, bits: u32) -> Option<ComplexBall> {
        if !self.f.can_afford(n) {
            return None;
        }
        let node_bits =
            Some(node_bits(self.bits)).filter(|&fine| bits <= fine).unwrap_or(2 * (self.bits + 64));
        let nodes = enclosed::nodes(n, node_bits);
        let middle = segment.point(&stretch.span.centre, bits + stretch.middle.bits() - BOUND_BITS);
        let half = segment.half(&stretch.span, bits);
        let pair = |node: &enclosed::Node| {
            recwalk_precision::stop::checkpoint();
            let offset = scaled(&half, &node.x, bits);
            let both = self.f.at(&(&middle + &offset)) + self.f.at(&(-offset + &middle));
            scaled(&both, &node.weight, bits)
        };
        let terms: Vec<_> = if nodes.len() * bits as usize > PARALLEL_WORK {
            nodes.par_iter().map(pair).collect()
        } else {
            nodes.iter().map(pair).collect()
        };
        Some(terms.into_iter().reduce(|sum, term| sum + term)? * half)
    }
}

/// z·x to `bits` bits.
fn scaled(z: &ComplexBall, x: &Ball, bits: u32) -> ComplexBall {
    let real = x.times(z.real(), bits);
    if z.imag().is_zero() {
        real.into()
    } else {
        ComplexBall::from_parts(real, x.times(z.imag(), bits))
    }
}
