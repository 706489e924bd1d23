//! A smooth function of n, from its values at a few n between N and 2N, by polynomial interpolation.

use crate::Result;
use crate::rug::Integer;
use rayon::prelude::*;
use recwalk_ball::Ball;
use recwalk_precision::Magnitude;
use recwalk_precision::stop::checkpoint;
use std::f64::consts::PI;
use std::ops::Range;

/// A function of n with values between 0 and 1/2.
pub struct Smooth<'a> {
    /// Its value at n, to within 2 to the minus so many places.
    pub at: &'a (dyn Fn(usize, u32) -> Result<Ball> + Sync),
    /// The places that are wanted.
    pub places: u32,
    /// Whether it is known to be analytic for Re n ≥ 30, and at most 0.51 √(|n|/Re n) there. Otherwise each
    /// polynomial is checked against further values.
    pub is_bounded: bool,
}

/// Values in fixed point, and their largest error.
pub type Table = (Vec<Integer>, Magnitude);

/// `values` as multiples of 2^−`bits`, none below 0.
pub fn table(values: impl ParallelIterator<Item = Ball>, bits: u32) -> Table {
    let entry = |x: Ball| {
        (
            (x.midpoint() << bits).to_integer().unwrap_or_default().max(Integer::new()),
            Magnitude::of(&x.radius()),
        )
    };
    let (terms, errors): (Vec<_>, Vec<_>) = values.map(entry).unzip();
    (terms, Magnitude::largest(errors) * 1.001 + (Magnitude::ONE >> bits))
}

/// The circle of Hermite's error formula has this radius, in lengths of the piece, about its middle. It stays a
/// tenth of N from the imaginary axis.
const RADIUS: f64 = 1.4;

/// Hermite's bound M R/(R − ½) · `product`/(R − ½)^`count` on the error of interpolation at so many nodes.
fn truncation_bound(product: Magnitude, count: usize) -> Magnitude {
    /// M, the most that a bounded function is on the circle.
    const MOST: f64 = 2.8;
    let gap = Magnitude::of_f64(RADIUS - 0.5).log2() * count as f64;
    product * Magnitude::power_of_two(-gap) * (MOST * RADIUS / (RADIUS - 0.5))
}

/// Each node gains log₂(0.9/0.25) bits by that formula.
const BITS_PER_NODE: f64 = 1.8;

impl Smooth<'_> {
    /// The values for n in `range`.
    pub fn over(&self, range: Range<usize>, bits: u32) -> Result<Table> {
        let (mut terms, mut error) = (Vec::with_capacity(range.len()), Magnitude::ZERO);
        let mut start = range.start;
        while start < range.end {
            let end = range.end.min(2 * start);
            let (mut piece, of_piece) = self.piece(start..end, bits)?;
            terms.append(&mut piece);
            (start, error) = (end, error.max(of_piece));
        }
        Ok((terms, error))
    }

    fn sampled(
        &self,
        lengths: impl IntoParallelIterator<Item = usize>,
        places: u32,
    ) -> Result<Vec<Ball>> {
        let value = |n: usize| {
            checkpoint();
            (self.at)(n, places)
        };
        lengths.into_par_iter().map(value).collect()
    }

    /// For a `range` that is no longer than its start.
    fn piece(&self, range: Range<usize>, bits: u32) -> Result<Table> {
        let count = (f64::from(self.places + 6) / BITS_PER_NODE) as usize + 1;
        // On a shorter piece, whole numbers are too far from Chebyshev's nodes to be worth it.
        if range.len() < 3 * count || (self.is_bounded && range.start < 300) {
            return Ok(table(self.sampled(range, self.places)?.into_par_iter(), bits));
        }
        let nodes = nodes(count, &range);
        let (lebesgue, product) = sizes(&nodes, range.clone());

        let samples = self.sampled(nodes.clone(), self.places + lebesgue.log2().ceil() as u32)?;
        let noise =
            Magnitude::largest(samples.iter().map(|x| Magnitude::of(&x.radius()))) * lebesgue;
        // Newton's form in this order of the nodes loses under three bits for each.
        let working = self.places + 3 * count as u32;
        let differences = divided_differences(&nodes, &samples, working);
        let polynomial = |n: usize| {
            let mut sum = Ball::new(0, working);
            for (difference, &node) in differences.iter().zip(&nodes).rev() {
                sum *= n as i64 - node as i64;
                sum += difference;
            }
            sum
        };

        let truncation = if self.is_bounded {
            truncation_bound(product, count)
        } else {
            // Neighbours, since a part may alternate in sign.
            let checked = [1, count / 4, count / 2]
                .map(|j| nodes[j].midpoint(nodes[j + 1]))
                .map(|n| [n, n + 1])
                .concat();
            let values = self.sampled(checked.clone(), self.places)?;
            let gap = Magnitude::largest(
                checked.iter().zip(values).map(|(&n, value)| (value - polynomial(n)).size()),
            );
            if gap > Magnitude::ONE >> (self.places - 2) {
                let middle = range.start.midpoint(range.end);
                let (low, high) =
                    (self.piece(range.start..middle, bits)?, self.piece(middle..range.end, bits)?);
                return Ok(([low.0, high.0].concat(), low.1.max(high.1)));
            }
            gap * 2.0
        };
        let (terms, rounding) = table(range.into_par_iter().map(polynomial), bits);
        Ok((terms, rounding + noise + truncation))
    }
}

/// So many distinct whole numbers of `range`, near Chebyshev's nodes.
fn nodes(count: usize, range: &Range<usize>) -> Vec<usize> {
    let width = (range.len() - 1) as f64;
    let mut nodes: Vec<usize> = (0..count)
        .map(|j| {
            range.start
                + (width * (PI * (j as f64 + 0.5) / (2 * count) as f64).sin().powi(2)).round()
                    as usize
        })
        .collect();
    // Nodes that coincide near an end move inwards.
    (1..count).for_each(|j| nodes[j] = nodes[j].max(nodes[j - 1] + 1));
    (0..count).for_each(|j| nodes[j] = nodes[j].min(range.end - count + j));
    nodes
}

fn divided_differences(nodes: &[usize], samples: &[Ball], working: u32) -> Vec<Ball> {
    let mut differences: Vec<_> = samples.iter().map(|x| x.centre().with_bits(working)).collect();
    for order in 1..nodes.len() {
        for j in (order..nodes.len()).rev() {
            differences[j] =
                (&differences[j] - &differences[j - 1]) / (nodes[j] - nodes[j - order]);
        }
    }
    differences
}

/// At least the Lebesgue constant of the `nodes` over the whole numbers of `range`, and the largest product of
/// the distances from them, in lengths of the range.
fn sizes(nodes: &[usize], range: Range<usize>) -> (Magnitude, Magnitude) {
    let length = range.len() as f64;
    // In quarters of the length a product of 64 distances stays within doubles.
    let product = |n: usize| {
        let distance =
            |&node: &usize| if node == n { 1.0 } else { 4.0 * n.abs_diff(node) as f64 / length };
        nodes
            .chunks(32)
            .fold(Magnitude::ONE, |all, some| all * some.iter().map(distance).product::<f64>())
    };
    let between = range.into_par_iter().filter(|n| nodes.binary_search(n).is_err());
    let largest = between.map(product).reduce(|| Magnitude::ZERO, Magnitude::max) * 1.001;
    // A whole number is at least one step from a node, and so Lagrange's polynomial is at most this.
    let of_node =
        |&node: &usize| largest * Magnitude::power_of_two(-product(node).log2()) * (length / 4.0);
    (
        nodes.iter().map(of_node).fold(Magnitude::ONE, |sum, size| sum + size),
        largest >> (2 * nodes.len() as u32),
    )
}
