//! One series gives 64 neighbouring values, and the value at the centre of the next 64.

use super::units::{Units, advance};
use super::{ErfcxSteps, GUARD, LEAST_BITS};
use crate::Ball;
use crate::bound::Bound;
use crate::erf::series::Point;
use crate::limbs::{POINTS, at_squares};
use crate::rug::Integer;
use std::f64::consts::LOG2_E;
use std::ops::Range;

/// The nodes of a block. Half of them lie before its centre.
const WIDTH: u32 = 2 * POINTS;

/// A chain of blocks starts afresh after so many nodes, before its lost bits cost more than a direct value.
const CHAIN: u32 = 20 * WIDTH;

/// As −t² ≤ τ² − 2τt in erfcx x = 2c ∫ exp(−t² − 2xt) dt, we have |tₙ| ≤ exp(τ²)/(x + τ)ⁿ⁺¹ for any τ > 0. This τ is the best.
fn best_shift(x: f64, n: u32) -> f64 {
    2.0 * f64::from(n + 1) / ((x * x + 2.0 * f64::from(n + 1)).sqrt() + x) / 2.0
}

/// About how many terms reach 2^−`bits` at the distance `radius`. It decides no bound.
fn count_terms(x: f64, radius: f64, bits: u32) -> u32 {
    let is_enough = |&n: &u32| {
        let tau = best_shift(x, n);
        let size = tau * tau * LOG2_E - f64::from(n + 1) * (x + tau).log2();
        size + f64::from(n) * radius.log2() < -f64::from(bits)
    };
    let mut counts = std::iter::successors(Some(2), |n| Some(n + 1 + n / 64));
    counts.find(is_enough).expect("the terms fall faster than any power")
}

impl ErfcxSteps {
    /// erfcx at the `nodes`, to about `bits` bits.
    ///
    /// # Cost
    /// On a fine grid, one call of [`Ball::erfcx`] for a thousand points, and O(`bits`/log `bits`) linear operations for each.
    pub fn values(self, nodes: Range<u32>, bits: u32) -> Vec<Ball> {
        /// Fewer points do not repay a series.
        const LEAST: usize = 8;
        let mut values = Vec::with_capacity(nodes.len());
        let mut start = nodes.start;
        while start < nodes.end {
            let is_cheap = |&end: &u32| self.lost(start, end) <= (bits / 4).max(256);
            let most = nodes.end.min(start.saturating_add(CHAIN)).min(u32::MAX - 2 * WIDTH);
            let blocks = (start..most).step_by(WIDTH as usize);
            let end = blocks.map(|first| most.min(first + WIDTH)).take_while(is_cheap).last();
            match end.filter(|&end| (start..end).len() >= LEAST) {
                Some(end) => values.extend(self.chain(start..end, bits)),
                None => values.push(self.point(start, bits + GUARD).erfcx().with_bits(bits)),
            }
            start = nodes.start + values.len() as u32;
        }
        values
    }

    /// The bits that the blocks from `start` to `end` lose. The derivative cancels by a factor x², the values are as small as
    /// 1/x, and errors grow like the other solution, exp(x²).
    fn lost(self, start: u32, end: u32) -> u32 {
        let first = self.place(start + POINTS);
        let last = first + self.place((end - start).next_multiple_of(WIDTH));
        (3.0 * (1.0 + last).log2() + (last * last - first * first) * LOG2_E) as u32
    }

    /// A grid needs few exponentials, and MPFR's cost less than the tables of our own would.
    fn first_value(self, node: u32, bits: u32) -> Ball {
        let x = self.point(node, bits);
        let middle = x.centre();
        let square = middle.times(&middle, 2 * x.bits());
        let growth = |bits| Ball::new(square.mid.exp_ref(), bits).into();
        // The square is exact, and the slope of erfcx is under 2 in size.
        Point::new(middle.into()).erfcx_with(growth).re.plus_radius(x.rad << 1)
    }

    fn chain(self, nodes: Range<u32>, bits: u32) -> Vec<Ball> {
        let places = |start: u32| bits + GUARD + self.lost(start, nodes.end);
        let c = Ball::pi(places(nodes.start)).sqrt().recip();
        let mut at_centre = self.first_value(nodes.start + POINTS, places(nodes.start));
        let mut values = Vec::with_capacity(nodes.len() + WIDTH as usize);
        for start in nodes.clone().step_by(WIDTH as usize) {
            recwalk_precision::stop::checkpoint();
            let places = places(start);
            let (coefficients, error) = self.series(start, &at_centre, &c, places);
            let to_ball = |count, bits| Units { count, error }.into_ball(places as i32, bits);
            at_centre = to_ball(coefficients.iter().sum(), places);
            values.extend(in_block(coefficients).map(|count| to_ball(count, bits)));
        }
        values.truncate(nodes.len());
        values
    }

    /// The tₖ (`WIDTH`/N)ᵏ about the centre of the block from `start`, in the unit 2^−`places`. With them comes a bound on the
    /// error of the series from there to the next centre, in which a unit for each term is left for its summation.
    fn series(self, start: u32, value: &Ball, c: &Ball, places: u32) -> (Vec<Integer>, Bound) {
        let (centre, n, width) =
            (u64::from(start + POINTS), u64::from(self.per_unit), u64::from(WIDTH));
        let slope = (value * centre / n - c) * (2 * width) / n;
        let mut pair = [value, &slope].map(|x| Units::new(x, places as i32));
        let terms = count_terms(self.place(start), self.place(WIDTH), places);
        let mut error =
            (self.remainder(start, terms).most() << places as i32) + Bound::of_whole(terms.into());
        let mut coefficients = Vec::with_capacity(terms as usize);
        for k in 0..u64::from(terms) {
            coefficients.push(pair[0].count.clone());
            error = error + pair[0].error;
            advance(&mut pair, 2 * centre * width, 2 * (width * width) as i64, n * n * (k + 2));
        }
        (coefficients, error + Bound::of_whole(2))
    }

    /// A bound on |tₙ| (`WIDTH`/N)ⁿ at the `node`, and to the right of it.
    fn remainder(self, node: u32, n: u32) -> Ball {
        let tau = Ball::new(best_shift(self.place(node), n), LEAST_BITS);
        let distance = self.point(node, LEAST_BITS) + &tau;
        tau.square().exp() * self.point(WIDTH, LEAST_BITS).pow(n) / distance.pow(n + 1)
    }
}

/// Σ `coefficients[k]` (m/`WIDTH`)ᵏ for m from −`POINTS` to `POINTS` − 1.
fn in_block(coefficients: Vec<Integer>) -> impl Iterator<Item = Integer> {
    let (mut even, mut odd) = (Vec::new(), Vec::new());
    for (k, coefficient) in coefficients.into_iter().enumerate() {
        // The true signs alternate, so 0 is nearer to the truth than a wrong sign is.
        match k % 2 {
            0 => even.push(coefficient.max(Integer::new())),
            _ => odd.push((-coefficient).max(Integer::new())),
        }
    }
    let halves = at_squares(&even).into_iter().zip(at_squares(&odd)).zip(1u32..);
    let sides = halves.map(|((even, odd), m)| {
        let odd = (odd * m) >> WIDTH.ilog2();
        (Integer::from(&even + &odd), even - odd)
    });
    let (before, after): (Vec<_>, Vec<_>) = sides.unzip();
    let centre = even.swap_remove(0);
    before.into_iter().rev().chain([centre]).chain(after).take(WIDTH as usize)
}
