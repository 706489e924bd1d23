//! The integrands of the constants, their strip and their tails.
//!
//! With c = 1/√π, g = exp(−u²), w(u) = c − u erfcx u and d = g w(u), the function E = u F(u²) is u + d.
//! D is the divided difference of erfcx from u to E. Then Q has the integrand 4g w(E), and by (4.27)
//! ⟨r⟩ + 1 has G = 4ug [w(u) + 2u (erfcx E + uD)]/(u + E) + 4d. Both are even and entire.
//!
//! With H = g (erfcx E + uD) and L = d − dH, they are 4L and 4 [uH + d + L/2 − Ld/(2 (u + E))]. In that form every product but
//! two has the small factor d, and needs so many fewer bits.

use super::big_e::{TAIL_START, big_e};
use super::free::{self, FreeWalk};
use recwalk_ball::{Ball, ComplexBall, ErfcxSteps};
use recwalk_precision::Magnitude;
use recwalk_quad::{OddEntry, StripIntegrand};
use std::num::NonZeroU16;
use std::ops::Range;

/// The bound on the tails holds for |Im u| up to here.
const MAX_HALF_WIDTH: f64 = 2.7;

/// Fewer bits than one limb save no time.
const LEAST_BITS: u32 = 64;

/// Those of Q, ⟨r⟩ + 1 and ⟨r²⟩ + 1/3 of the bridge, and then that of the free walk if it is wanted.
pub struct Integrands<'a> {
    half_width: f64,
    c: Ball,
    free: Option<&'a FreeWalk>,
}

impl<'a> Integrands<'a> {
    /// For about `per_unit` nodes to the unit, and `goal` bits.
    pub fn new(per_unit: f64, goal: u32, free: Option<&'a FreeWalk>) -> Self {
        // The integrands grow like exp(exp(2a²)), so the best a² grows like ln N. The numbers are fitted
        // to the best a at N = 24, 180 and 1,600, and decide only the cost.
        let best = (1.67 + 0.634 * per_unit.max(1.0).ln()).sqrt();
        let half_width = best.min(if free.is_some() { free::HALF_WIDTH } else { MAX_HALF_WIDTH });
        // Enough for the guard bits of the rule and of the steps of erfcx.
        Self { half_width, c: Ball::pi(goal + 256).sqrt().recip(), free }
    }
}

/// erfcx on a stretch of the grid.
struct Stretch {
    steps: ErfcxSteps,
    per_unit: u32,
    first: u32,
    /// They go on to the node nearest to the last E.
    values: Vec<Ball>,
    c: Ball,
}

impl Stretch {
    fn new(nodes: &Range<u32>, per_unit: u32, c: Ball) -> Self {
        let grid = u16::try_from(per_unit).ok().and_then(NonZeroU16::new);
        let steps = ErfcxSteps::new(grid.expect("the rule has from 1 to 65535 nodes to the unit"));
        // d < 0.57 g, and E rises.
        let last = f64::from(nodes.end - 1) / f64::from(per_unit);
        let beyond = (0.57 * (-last * last).exp() * f64::from(per_unit)).round() as u32;
        let values = steps.values(nodes.start..nodes.end + beyond, c.bits());
        Self { steps, per_unit, first: nodes.start, values, c }
    }

    /// erfcx u and w(u).
    fn at(&self, node: u32) -> (&Ball, Ball) {
        let y = &self.values[(node - self.first) as usize];
        (y, &self.c - y * node / self.per_unit)
    }

    /// D, by the series about the node nearest to E.
    fn slope(&self, node: u32, w: &Ball, d: &Ball) -> Ball {
        let (y, room) = (
            &self.values[(node - self.first) as usize],
            self.first + self.values.len() as u32 - 1 - node,
        );
        let passed = (d.size().log2().exp2() * f64::from(self.per_unit)).round() as u32;
        if passed == 0 {
            return self.steps.slope(node, y, w, d);
        }
        let passed = passed.min(room);
        let (near, w) = self.at(node + passed);
        let offset = d - Ball::new(passed, d.bits()) / self.per_unit;
        (self.steps.slope(node + passed, near, &w, &offset) * offset + near - y) / d
    }

    /// d, L, and N times the bracket of G.
    fn integrands(&self, node: u32, g: &Ball) -> [Ball; 3] {
        let (n, (y, w)) = (self.per_unit, self.at(node));
        let d = g * &w;
        let fewer =
            g.bits().saturating_sub(Magnitude::ONE.whole_bits_above(d.size())).max(LEAST_BITS);
        let slope = self.slope(node, &w, &d);
        let h = (slope.times(&d, fewer) + y + slope * node / n) * g;
        let l = &d - h.times(&d, fewer);
        let sum = (&d * n + 2 * node).with_bits(fewer);
        let small = (&l - l.times(&d, fewer) * n / sum) >> 1;
        let mean = h * node + (small + &d) * n;
        [d, l, mean]
    }
}

impl StripIntegrand for Integrands<'_> {
    fn half_width(&self) -> f64 {
        self.half_width
    }

    fn size(&self, u: &ComplexBall) -> Ball {
        let c = self.c.with_bits(u.bits());
        let g = (-u.square()).exp();
        let y = u.erfcx();
        let w = &c - u * &y;
        let e = big_e(u);
        let erfcx_e = e.erfcx();

        // Only moduli are multiplied from here on, as erfcx E may be huge and of any phase.
        let [g_size, u_size] = [&g, u].map(ComplexBall::modulus_bound);
        let last_longest = (&c - &e * &erfcx_e).modulus_bound() * &g_size * 4;
        let g_times_slope = (&erfcx_e - y).modulus_bound() * w.recip().modulus_bound();
        let inner = erfcx_e.modulus_bound() * &g_size + g_times_slope * &u_size;
        let d_size = w.modulus_bound() * g_size;
        let over_sum = (u + &e).recip().modulus_bound();
        let mean = ((inner * &u_size * 2 + &d_size) * &u_size * over_sum + d_size) * 4;
        let second_moment = &mean * u_size.square() * 4 / 3;
        let free = self.free.map_or(Ball::new(0, 2), |_| free::size(u));
        last_longest + mean + second_moment + free
    }

    /// Each integrand is at most 13t² exp(a² − t²), whose integral from x ≥ 4 is under x³ exp(a² − x²).
    fn tail(&self, x: &Ball) -> Ball {
        if x.lower() < TAIL_START {
            return Ball::indeterminate(x.bits());
        }
        (Ball::new(self.half_width, x.bits()).square() - x.square()).exp() * x.pow(3)
    }

    fn sum(&self, nodes: Range<u32>, per_unit: u32, bits: u32) -> Vec<Ball> {
        let stretch = Stretch::new(&nodes, per_unit, self.c.with_bits(bits));
        let least = (-Ball::new(1, bits + 64) / per_unit / per_unit).exp();
        let gaussian = |k: u64| least.pow(k).with_bits(bits);
        // g at the next node is this one's times `ratio`, and the ratios are geometric.
        let start = u64::from(nodes.start);
        let (mut g, mut ratio, ratio_step) =
            (gaussian(start * start), gaussian(2 * start + 1), gaussian(2));
        let mut sums = vec![Ball::new(0, bits); 3 + usize::from(self.free.is_some())];
        for node in nodes {
            recwalk_precision::stop::checkpoint();
            let [d, last_longest, mean] = stretch.integrands(node, &g);
            let second_moment = &mean * u64::from(node).pow(2);
            let free = self.free.map(|free| {
                let u = Ball::new(node, bits) / per_unit;
                free.integrand_over_u(&(&u * node / per_unit), &g, &(u + d), &stretch.c) * node
            });
            for (sum, term) in
                sums.iter_mut().zip([last_longest, mean, second_moment].into_iter().chain(free))
            {
                *sum += term >> i32::from(node == 0);
            }
            g *= &ratio;
            ratio *= &ratio_step;
        }
        let n = u64::from(per_unit);
        let factors = [(4, 1), (4, n), (16, 3 * n.pow(3)), (1, n)];
        sums.into_iter().zip(factors).map(|(sum, (top, bottom))| sum * top / bottom).collect()
    }

    fn odd_entry(&self) -> Option<OddEntry<'_>> {
        self.free.map(|free| free.odd_entry(3))
    }
}
