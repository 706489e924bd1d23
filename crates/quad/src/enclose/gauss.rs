//! A Gauss rule on one stretch, with its bound.
//!
//! If |f| ≤ M on the ellipse with foci ±1 whose half-axes sum to ρ, the rule with n nodes is off by at
//! most 64M/(15 (ρ² − 1) ρ²ⁿ⁻²) (Trefethen, Approximation Theory and Approximation Practice, 19.3).

use super::Counted;
use super::stretch::{BOUND_BITS, Segment, Stretch};
use crate::nodes::{Tables, enclosed};
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use recwalk_precision::Magnitude;
use std::sync::LazyLock;

/// The ρ that are tried, outwards. A stretch that is too near a singularity for the first is better halved.
const ELLIPSES: [f64; 10] = [2.5, 3.7, 5.5, 9.0, 16.0, 40.0, 256.0, 65536.0, 4e9, 1e19];

/// For the rounding of the nodes, of the integrand and of the sum.
const GUARD: u32 = 20;

/// Pairs of nodes that are worth handing to another thread, times their bits.
const PARALLEL_WORK: usize = 4000;

pub struct Gauss<'a> {
    f: &'a Counted<'a>,
    tables: &'a Tables,
    bits: u32,
    /// The numbers of nodes on offer, rising, each with whether its rule has been computed.
    degrees: Vec<(u32, bool)>,
}

/// For each of the `ELLIPSES`, ρ and a ball that holds that ellipse with foci ±1.
static BOXES: LazyLock<[(f64, ComplexBall); ELLIPSES.len()]> = LazyLock::new(|| {
    ELLIPSES.map(|rho| {
        let half_axis =
            |sign: i32| Ball::new(0, 2).widened(&((sign / Ball::new(rho, BOUND_BITS) + rho) >> 1));
        (rho, ComplexBall::from_parts(half_axis(1), half_axis(-1)))
    })
});

/// |f| ≤ `bound` on the ellipse `rho`.
struct Ellipse {
    rho: f64,
    bound: Ball,
}

impl Ellipse {
    fn error(&self, n: u32, stretch: &Stretch) -> Ball {
        let rho = Ball::new(self.rho, 53);
        &self.bound * stretch.half.modulus_bound() * 64
            / 15
            / (rho.square() - 1)
            / rho.pow(2 * n - 2)
    }

    /// About the nodes that meet the `tolerance`.
    fn nodes(&self, stretch: &Stretch, tolerance: Magnitude) -> f64 {
        let scale = self.bound.size() * stretch.half.size() * 5.0;
        if scale.is_zero() { 0.0 } else { tolerance.bits_below(scale) / (2.0 * self.rho.log2()) }
    }
}

impl<'a> Gauss<'a> {
    pub fn new(f: &'a Counted, tables: &'a Tables, bits: u32) -> Self {
        let falling = std::iter::successors(Some(bits + 60), |&n| (n > 2).then_some(n * 3 / 4));
        let mut degrees: Vec<_> = falling.map(|n| (n.next_multiple_of(2), false)).collect();
        degrees.reverse();
        Self { f, tables, bits, degrees }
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
        let first = self.ellipse(segment, stretch, 0)?;
        // The value in the middle is a guess at the mass, and only steers.
        let size = self.f.at(&stretch.middle).modulus().lower().max(&crate::rug::Float::new(2));
        let mass = Magnitude::of(&size) * stretch.half.size();
        *tolerance = tolerance.max(mass >> (self.bits + 2));
        let tolerance =
            if tolerance.is_zero() { stretch.range.size() >> (self.bits + 8) } else { *tolerance };

        let mut best = first;
        for index in 1..ELLIPSES.len() {
            let is_better =
                |next: &Ellipse| next.nodes(stretch, tolerance) < best.nodes(stretch, tolerance);
            let Some(next) = self.ellipse(segment, stretch, index).filter(is_better) else { break };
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

    fn ellipse(&self, segment: &Segment, stretch: &Stretch, index: usize) -> Option<Ellipse> {
        let (rho, unit_box) = &BOXES[index];
        let around = unit_box * &stretch.half + &stretch.middle;
        let image = around.analytic_image(segment.is_real, |z| self.f.at(z));
        image.is_finite().then(|| Ellipse { rho: *rho, bound: image.modulus_bound() })
    }

    /// The least degree that is enough, or one up to 1.8 times that whose nodes are there already.
    fn degree(&mut self, needed: f64) -> Option<u32> {
        let least = self.degrees.iter().position(|&(n, _)| f64::from(n) >= needed)?;
        // Nodes cost about as much as n²/8 samples, so a long rule must first be earned.
        let n = self.degrees[least].0;
        if n > self.bits / 5 + 40 && u64::from(n).pow(2) / 4 > self.f.work.samples() {
            return None;
        }
        let ready = self.degrees[least..].iter().take(3).position(|&(_, is_ready)| is_ready);
        let (n, is_ready) = &mut self.degrees[least + ready.unwrap_or(0)];
        *is_ready = true;
        Some(*n)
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
        let node_bits = if bits <= self.bits + 2 * GUARD {
            self.bits + 2 * GUARD
        } else {
            2 * (self.bits + 64)
        };
        let nodes = enclosed::nodes(&self.tables.enclosed, n, node_bits);
        let middle = segment.point(&stretch.centre, bits + stretch.middle.bits() - BOUND_BITS);
        let half = segment.step.with_bits(bits) >> (stretch.depth as i32 + 1);
        let pair = |node: &enclosed::Node| {
            let offset = &half * node.x.with_bits(bits);
            (self.f.at(&(&middle + &offset)) + self.f.at(&(&middle - offset))).with_bits(bits)
                * node.weight.with_bits(bits)
        };
        let terms: Vec<_> = if nodes.len() * bits as usize > PARALLEL_WORK {
            nodes.par_iter().map(pair).collect()
        } else {
            nodes.iter().map(pair).collect()
        };
        Some(terms.into_iter().reduce(|sum, term| sum + term)? * half)
    }
}
