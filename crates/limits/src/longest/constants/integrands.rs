//! The integrands of the constants, their strip and their tails.
//!
//! With c = 1/√π, g = exp(−u²), w(u) = c − u erfcx u and d = g w(u), the function E = u F(u²) is u + d.
//! D is the divided difference of erfcx from u to E. Then Q has the integrand 4g w(E), and by (4.27)
//! ⟨r⟩ + 1 has G = 4ug [w(u) + 2u (erfcx E + uD)]/(u + E) + 4d. Both are even and entire.

use super::big_e::{TAIL_START, big_e};
use super::erfcx_steps::ErfcxSteps;
use super::free::{self, FreeWalk};
use recwalk_ball::{Ball, ComplexBall};
use recwalk_quad::{OddEntry, StripIntegrand};
use std::ops::Range;

/// The bound on the tails holds for |Im u| up to here.
const MAX_HALF_WIDTH: f64 = 2.7;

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

    /// The integrands at u = `node`/N, given g and y = erfcx u. That of ⟨r²⟩ lacks its factor 4/3, and
    /// the others of the bridge their factor 4.
    fn at(&self, steps: &ErfcxSteps, node: u32, g: &Ball, y: &Ball, c: &Ball) -> Vec<Ball> {
        let times_u = |x: Ball| x * node / steps.per_unit;
        let u = times_u(Ball::new(1, y.bits()));
        let w = c - times_u(y.clone());
        let d = g * &w;
        let e = &u + &d;
        let slope = steps.slope(node, y, &d);
        let erfcx_e = &d * &slope + y;

        let last_longest = (c - &e * &erfcx_e) * g;
        let bracket = (times_u(erfcx_e + times_u(slope)) << 1) + w;
        let mean = times_u(bracket * g / (&u + &e)) + d;
        let second_moment = times_u(times_u(mean.clone()));
        let free = self.free.map(|free| times_u(free.integrand_over_u(&times_u(u), g, &e, c)));
        [last_longest, mean, second_moment].into_iter().chain(free).collect()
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
        let steps = ErfcxSteps::new(per_unit, &self.c);
        let c = self.c.with_bits(bits);
        let gaussian =
            |k: u64| (-Ball::new(k, bits + 32) / per_unit / per_unit).exp().with_bits(bits);
        // g at the next node is this one's times `ratio`, and the ratios are geometric.
        let start = u64::from(nodes.start);
        let (mut g, mut ratio, ratio_step) =
            (gaussian(start * start), gaussian(2 * start + 1), gaussian(2));
        let mut sums = vec![Ball::new(0, bits); 3 + usize::from(self.free.is_some())];
        for (node, y) in nodes.clone().zip(steps.values(nodes, bits)) {
            for (sum, term) in sums.iter_mut().zip(self.at(&steps, node, &g, &y, &c)) {
                *sum += if node == 0 { term / 2 } else { term };
            }
            g *= &ratio;
            ratio *= &ratio_step;
        }
        sums[..3].iter_mut().for_each(|sum| *sum *= 4);
        sums[2] = &sums[2] * 4 / 3;
        sums
    }

    fn odd_entry(&self) -> Option<OddEntry<'_>> {
        self.free.map(|free| free.odd_entry(3))
    }
}
