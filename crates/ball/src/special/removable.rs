//! Formulas that are 0/0 at whole orders, for functions that are entire in the order.
//!
//! By the maximum principle such a function is bounded, in a box, by its values on the edge, which can keep
//! clear of the whole numbers. Then Schwarz's lemma says how little it moves near the middle.

use super::exact;
use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;

/// The edge is covered by pieces of this length.
const PIECE: f64 = 0.25;

/// A box with a longer edge is not worth bounding.
const MAX_PIECES: f64 = 160.0;

/// Where an order lies.
pub enum Order {
    /// Exactly at this whole number.
    Whole(i64),
    /// So near one that the general formula fails, or would lose more than it is worth.
    Unresolved,
    /// At a distance of about exp(−this) from the nearest.
    Apart(f64),
}

impl Order {
    pub fn of(order: &Rectangle, goal: u32) -> Self {
        if let Some(n) = order.as_whole() {
            return Self::Whole(n);
        }
        let distance = order.less_nearest_whole().1.least();
        let is_clear = order.re.rad < Bound::new(0.5, 0) || !order.im.contains_zero();
        let lost = -distance.exponent() as f64;
        if !is_clear
            || distance <= order.rad().min(Bound::ONE << -4)
            || lost > 2.0 * f64::from(goal) + 64.0
        {
            return Self::Unresolved;
        }
        Self::Apart(lost.max(0.0) * std::f64::consts::LN_2)
    }
}

/// `f(order, goal)` for an [`Order::Unresolved`]. `f` must serve whole orders, and those half-way between.
pub fn across_whole_orders(
    order: &Rectangle,
    goal: u32,
    f: impl Fn(&Rectangle, u32) -> Rectangle,
) -> Rectangle {
    /// The bits of a bound.
    const ROUGH: u32 = 8;
    let left = (order.re.lower().to_f64() - 0.125).round() - 0.5;
    let right = (order.re.upper().to_f64() + 0.125).round() + 0.5;
    let top = ((order.im.most().to_f64() + 0.125) / PIECE).ceil().max(2.0) * PIECE;
    let (across, up) = ((right - left) / PIECE, 2.0 * top / PIECE);
    if 2.0 * (across + up) > MAX_PIECES {
        return Rectangle::indeterminate(goal);
    }
    let piece = |start: f64, k: u32| {
        Ball::new(start + (f64::from(k) + 0.5) * PIECE, 53).plus_radius(Bound::new(PIECE / 2.0, 0))
    };
    let level =
        (0..across as u32).flat_map(|k| [-top, top].map(|y| (piece(left, k), Ball::new(y, 53))));
    let upright =
        (0..up as u32).flat_map(|k| [left, right].map(|x| (Ball::new(x, 53), piece(-top, k))));
    let most = level
        .chain(upright)
        .map(|(re, im)| f(&Rectangle::from_parts(re, im), ROUGH).most())
        .fold(Bound::ZERO, Bound::max);

    let middle = exact(order.rough().0.round());
    let distance = (order - &middle).most();
    if distance < Bound::ONE << -2 {
        // |f − f(n)| ≤ 2M on the disc of radius 1/2.
        return f(&middle, goal).plus_radius((most * distance) << 2);
    }
    Rectangle::new(0, 53).plus_radius(most)
}

/// `f(order, goal)` for any order, where the formula `f` is 0/0 at each whole one.
///
/// If |f| ≤ M on a square of the half-width R about a whole number, then |f′| ≤ 2M/R within R/2 of that. So a value just beside
/// it serves.
pub fn continued(
    order: &Rectangle,
    others: &[&Rectangle],
    goal: u32,
    f: &dyn Fn(&Rectangle, u32) -> Rectangle,
) -> Rectangle {
    /// log₂(1/R).
    const REACH: i32 = 6;
    let (whole, offset) = order.less_nearest_whole();
    if let Order::Apart(lost) = Order::of(order, goal) {
        return super::raised(goal, lost).map_or_else(|| order.unknown(), |goal| f(order, goal));
    } else if offset.most() > Bound::ONE << (-REACH - 1) {
        return across_whole_orders(order, goal, |order, goal| {
            if order.as_whole().is_some() {
                continued(order, others, goal, f)
            } else {
                f(order, goal)
            }
        });
    }
    // Each edge is two pieces, as a series takes a parameter for a disc.
    let corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
        .map(|(x, y)| (Ball::new(x, 64) >> REACH, Ball::new(y, 64) >> REACH));
    let half = |x: &Ball| x.union(&Ball::ZERO);
    let on_edge =
        |(re, im): (Ball, Ball)| f(&(Rectangle::from_parts(re, im).lifted(64) + &whole), 24).most();
    let pieces = corners.into_iter().flat_map(|(x, y)| [(half(&x), y.clone()), (x, half(&y))]);
    let most = pieces.map(on_edge).fold(Bound::ZERO, Bound::max);

    // The formula divides the radii of the `others` by the step.
    let doubt =
        others.iter().map(|x| x.rad()).fold(Bound::ZERO, Bound::max).sqrt().max(offset.most());
    let places =
        (-doubt.exponent()).clamp(i64::from(REACH) + 1, (goal + 2 * super::GUARD).into()) as u32;
    let step = Ball::new(1, places + 64) >> places as i32;
    let distance = offset.most() + step.most();
    f(&(step + whole).into(), goal + places).plus_radius((most * distance) << (REACH + 1))
}
