//! Bounds over pieces of the plane, by bisection.

use super::{BOUND_BITS, StripIntegrand};
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;

/// Bisection stops after this many boxes. It takes under a second.
const MAX_BOXES: usize = 20_000;

/// An edge is bounded by boxes out to here at most, and beyond by the tail.
const MAX_EDGE: f64 = 65536.0;

/// A piece of the edge, and a bound on the integral over it.
struct Piece {
    centre: f64,
    radius: f64,
    integral: Ball,
}

impl Piece {
    fn new(f: &impl StripIntegrand, centre: f64, radius: f64) -> Self {
        let along = Ball::new(centre, BOUND_BITS).widened(&Ball::new(radius, BOUND_BITS));
        let size = f.size(&ComplexBall::from_parts(along, Ball::new(f.half_width(), BOUND_BITS)));
        Self { centre, radius, integral: Ball::new(size.upper(), BOUND_BITS) * (2.0 * radius) }
    }
}

/// A bound on ∫₀^∞ |f(x + ia)| dx, tight enough to cost about 1% of the nodes for `goal` bits.
pub fn edge_integral(f: &impl StripIntegrand, goal: u32) -> Ball {
    /// Halving gains about as much as is then left to gain.
    const WORTHWHILE_SHARE: f64 = 0.01;
    let worthwhile = 4.0 + WORTHWHILE_SHARE * f64::from(goal);
    let tail = |x: f64| f.tail(&Ball::new(x, BOUND_BITS));
    let mut end = 1.0;
    while !tail(end).is_finite() && end < MAX_EDGE {
        end *= 2.0;
    }
    let mut pieces = vec![Piece::new(f, end / 2.0, end / 2.0)];
    // The halves of a dyadic piece have exact centres, as long as a double holds them.
    while let Some(Piece { centre, radius, integral }) =
        pieces.pop_if(|worst| worst.radius > end / 1e9)
    {
        let halves =
            [-1.0, 1.0].map(|side| Piece::new(f, centre + side * radius / 2.0, radius / 2.0));
        let left = Magnitude::largest(halves.iter().map(|half| half.integral.size()));
        let is_settled = integral.is_finite() && left.bits_below(integral.size()) < worthwhile;
        for half in halves {
            let place =
                pieces.partition_point(|piece| piece.integral.size() <= half.integral.size());
            pieces.insert(place, half);
        }
        if is_settled || pieces.len() > MAX_BOXES {
            break;
        }
    }
    pieces.iter().fold(tail(end).abs(), |sum, piece| sum + &piece.integral)
}

/// Whether the square about `centre` with the half-side `radius` can be cut into squares that all
/// `pass`. The cutting stops at a side of 2⁻²⁰ of the first, or at 20,000 squares.
///
/// ```
/// use recwalk_quad::cover;
/// // z² + 1 has no zero with both parts below 0.9 in size.
/// assert!(cover((0.0, 0.0), 0.9, |z| !(z.square() + 1).contains_zero()));
/// assert!(!cover((0.0, 0.0), 1.1, |z| !(z.square() + 1).contains_zero()));
/// ```
pub fn cover(centre: (f64, f64), radius: f64, mut pass: impl FnMut(&ComplexBall) -> bool) -> bool {
    const MAX_DEPTH: i32 = 20;
    let mut open = vec![(ComplexBall::new(centre, BOUND_BITS), 0)];
    for _ in 0..MAX_BOXES {
        let Some((centre, depth)) = open.pop() else { return true };
        let radius = Ball::new(radius, BOUND_BITS) >> depth;
        if pass(&centre.widened(&radius)) {
            continue;
        }
        if depth == MAX_DEPTH {
            return false;
        }
        let corners = [(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)];
        open.extend(
            corners.map(|corner| {
                (ComplexBall::new(corner, BOUND_BITS) * &radius + &centre, depth + 1)
            }),
        );
    }
    false
}
