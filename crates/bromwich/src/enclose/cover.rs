//! Covers the plane with squares, to find where the transform is analytic and how large it is there.
//!
//! Ring j holds the z whose larger part is between 2ʲ and 2ʲ⁺¹ in size. It leaves out the two squares on
//! the negative axis, and the middle is left out too.

use super::transform::{FarBound, Removable, Scaled};
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// 2¹⁰⁰ is above 10³⁰.
const RINGS: i32 = 100;

/// A square of a ring is halved at most this often. A polynomial of degree d needs sides of about 1/2d.
const MAX_DEPTH: i32 = 7;

/// Nor is one of this half side in z. A contour loses next to nothing by passing that much farther off.
const LEAST_RADIUS: f64 = 1.0;

/// Within these rings a singularity is taken to be one of its own, and no sign of how the next ring looks.
const NEAR_RINGS: i32 = 10;

/// More squares than this take over a second or so.
const MAX_SQUARES: usize = 600_000;

/// No contour within reach passes a square this far out that touches the right half-plane.
const MAX_HEIGHT: f64 = 1e5;

/// A square at the distance R is left out if F rises there by more than the factor exp(R + this), since a contour
/// loses about exp(R) by passing it. That is done up to the distance below, which any contour can pass.
const VAST: f64 = 64.0;
const MAX_PASSED: f64 = 2048.0;

const BITS: u32 = 60;

/// A square of the innermost ring: its centre and half its side, all exact.
#[derive(Clone, Copy)]
struct Square {
    x: f64,
    y: f64,
    radius: f64,
}

impl Square {
    fn quarters(self) -> [Self; 4] {
        let radius = self.radius / 2.0;
        [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].map(|(x, y)| Self {
            x: self.x + x * radius,
            y: self.y + y * radius,
            radius,
        })
    }
}

pub struct Cover {
    /// Whether F is real on the real axis, so that the lower half-plane mirrors the upper.
    pub is_symmetric: bool,
    /// Of each square that was left out or failed, the largest real part and the largest |imaginary part|.
    pub corners: Vec<(f64, f64)>,
    /// |F| ≤ `bound`·max(1, |z|) on all other squares.
    pub bound: Ball,
    /// About |F| a little to the right of the origin.
    pub typical: Magnitude,
    removable: Vec<Removable>,
}

impl Cover {
    /// Covers the plane out to where the bound `far` holds, or to the last ring if there is none.
    /// The error is a point that no contour can get around.
    pub fn new(transform: Scaled, far: Option<&FarBound>) -> Result<Self, (f64, f64)> {
        let rings = far.map_or(RINGS, |far| far.radius.max(1.0).log2().floor() as i32 + 2);
        if rings > RINGS {
            return Err((0.0, 2f64.powi(RINGS)));
        }
        // F is real on a stretch of the axis in the outermost ring. Reflection does the rest.
        let stretch = Ball::new(1.5, BITS).widened(&Ball::new(0.001, BITS)) << (rings - 1);
        let is_symmetric = transform(&stretch.into()).imag().is_zero();
        let upper = [(1.5, 0.5), (1.5, 1.5), (0.5, 1.5), (-0.5, 1.5), (-1.5, 1.5)];
        let signs = if is_symmetric { &[1.0][..] } else { &[1.0, -1.0] };
        let whole: Vec<_> = signs
            .iter()
            .flat_map(|sign| upper.map(|(x, y)| Square { x, y: sign * y, radius: 0.5 }))
            .collect();

        let typical = transform(&ComplexBall::new((40, 1), BITS)).size();
        let bound = far.map_or(Ball::new(0, 53), |far| Ball::new(far.factor.upper(), 53));
        // The negative axis is left out in every ring, and beyond them all that is outside the sector.
        let left_out = (0..RINGS).map(|ring| (-2f64.powi(ring), 2f64.powi(ring)));
        let (corners, removable) = (
            left_out.chain([(1.0, 1.0)]).collect(),
            far.map_or(Vec::new(), |far| far.removable.clone()),
        );
        let mut cover = Self { is_symmetric, corners, bound, typical, removable };
        let mut left = MAX_SQUARES;
        // Each ring starts from the squares that served the last, as F looks alike at all large scales.
        let mut squares = whole.clone();
        for ring in (0..rings).rev() {
            let corners = cover.corners.len();
            squares = cover.add_ring(transform, ring, squares, &mut left)?;
            if cover.corners.len() > corners && ring < NEAR_RINGS {
                squares.clone_from(&whole);
            }
        }
        // Those that another one hides decide nothing.
        cover.corners.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.0.total_cmp(&a.0)));
        let mut rightmost = f64::NEG_INFINITY;
        cover.corners.retain(|&(x, _)| {
            let is_in_sight = x > rightmost;
            rightmost = rightmost.max(x);
            is_in_sight
        });
        Ok(cover)
    }

    fn add_ring(
        &mut self,
        transform: Scaled,
        ring: i32,
        mut open: Vec<Square>,
        left: &mut usize,
    ) -> Result<Vec<Square>, (f64, f64)> {
        let scale = 2f64.powi(ring);
        let mut done = Vec::new();
        let mut largest = Ball::new(0, 53);
        let ceiling = match self.bound.size() {
            so_far if so_far.is_zero() || scale > MAX_PASSED => Magnitude::INFINITE,
            so_far => so_far * Magnitude::exp(VAST + scale),
        };
        while let Some(square) = open.pop() {
            let Square { x, y, radius } = square;
            let z = ComplexBall::new((x * scale, y * scale), BITS)
                .widened(&Ball::new(radius * scale, BITS));
            let size = match self.removable.iter().find(|square| square.holds(&z)) {
                Some(square) => square.bound.clone(),
                None => z.analytic_image(false, transform).modulus_bound(),
            };
            // Beside an essential singularity it costs fewer bits to pass a square than to bound F on it.
            let is_vast = |size: Magnitude| size > ceiling && size.is_finite();
            let is_divisible = radius > 0.5f64.powi(MAX_DEPTH + 1)
                && radius * scale > LEAST_RADIUS
                && !(is_vast(size.size()) && is_vast(transform(&z.centre()).size()));
            let corner = ((x + radius) * scale, (y.abs() + radius) * scale);
            *left = left.checked_sub(1).ok_or(corner)?;
            if size.is_finite() && !is_vast(size.size()) {
                // Both are exact.
                largest = if size.compare(&largest).is_some_and(Ordering::is_gt) {
                    size
                } else {
                    largest
                };
            } else if is_divisible {
                open.extend(square.quarters());
                continue;
            } else if corner.0 >= 0.0 && scale > MAX_HEIGHT {
                return Err(corner);
            } else {
                self.corners.push(corner);
            }
            done.push(square);
        }
        self.bound = self.bound.max(largest >> ring);
        Ok(done)
    }
}
