//! A function on narrow balls, from its values at a few exact points.
//!
//! A formula that cancels multiplies the radii of its arguments by as much. Newton's interpolation at the
//! points m, m + h, … does not: for |x − m| ≤ h,
//!
//! ```text
//! |f(x) − f(m)| ≤ Σ |Δʲf(m)| + 2D n! (2h/R)ⁿ,   0 < j < n,
//! ```
//!
//! if f is analytic and within D of a constant for |x − m| ≤ R, and nh ≤ R/2. The last term is Hermite's
//! formula for the remainder. Only D comes from the formula on a ball, and it may be far too large.

use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;
use crate::rug::Float;

/// A ball that holds the function of these arguments. At exact ones it aims for so many bits.
pub type Formula<const N: usize> = fn(&[Rectangle; N], u32) -> Rectangle;

/// The function at exact arguments, with more working bits until it has `bits` of its modulus.
pub fn at_point<const N: usize>(
    formula: Formula<N>,
    args: &[Rectangle; N],
    bits: u32,
) -> Rectangle {
    /// A value that cancels by more than its own bits and these is taken for a zero, and gets a bound.
    const MOST_BLIND: u32 = 1 << 13;
    let mut goal = bits + 4;
    loop {
        let value = formula(args, goal);
        let (rad, least) = (value.rad(), value.least());
        let has_underflowed = rad.exponent() < Bound::LEAST_FLOAT.exponent() / 2;
        if rad <= least.times_power_of_two(1 - i64::from(bits))
            || !value.is_finite()
            || has_underflowed
        {
            return value;
        }
        let missing = if least.is_zero() {
            goal
        } else {
            ((rad / least).exponent() + i64::from(bits)) as u32
        };
        if goal > 2 * bits + MOST_BLIND {
            return value;
        }
        goal += missing + 16;
    }
}

/// R, unless the cut is near.
const REACH: Bound = Bound::power_of_two(-8);

/// The most points in all, and for one argument.
const MAX_POINTS: u64 = 200;
const MAX_NODES: u64 = 24;

/// The points of one argument that is not exact.
struct Axis {
    place: usize,
    /// m, with enough bits for all the points to be exact.
    centre: Rectangle,
    /// h, a power of 2.
    step: Bound,
    reach: Bound,
}

impl Axis {
    fn new(place: usize, x: &Rectangle, goal: u32, reach: Bound) -> Self {
        // The centre moves to a grid of h/16, and the ball stays within h of it.
        let rad = x.rad().max(x.most().min(Bound::ONE).times_power_of_two(-i64::from(goal) - 64));
        let exponent = (rad * Bound::new(1.125, 0)).exponent();
        let bits = (x.most().exponent() - exponent).max(0) as u32 + 16;
        let on_grid = |part: &Ball| {
            let units = (part.midpoint() >> (exponent as i32 - 4)).round();
            Ball::new(units << (exponent as i32 - 4), bits)
        };
        let centre = Rectangle::from_parts(on_grid(&x.re), on_grid(&x.im));
        Self { place, centre, step: Bound::power_of_two(exponent), reach }
    }

    fn remainder(&self, nodes: u64, deviation: Bound) -> Bound {
        let ratio = (self.step << 1) / self.reach;
        if ratio * Bound::of_whole(nodes) > Bound::ONE {
            return Bound::INFINITE;
        }
        (1..=nodes).fold(deviation << 1, |bound, k| bound * ratio * Bound::of_whole(k))
    }
}

struct Interpolation<const N: usize> {
    formula: Formula<N>,
    goal: u32,
    /// D.
    deviation: Bound,
}

/// `None` if the function cannot be bounded around the balls.
pub fn interpolated<const N: usize>(
    formula: Formula<N>,
    args: &[Rectangle; N],
    goal: u32,
    has_cut: bool,
) -> Option<Rectangle> {
    let axis = |(place, x): (usize, &Rectangle)| {
        let reach =
            if place == N - 1 && has_cut { REACH.min(x.distance_from_cut() << -2) } else { REACH };
        Axis::new(place, x, goal, reach)
    };
    let axes: Vec<_> =
        args.iter().enumerate().filter(|(_, x)| !x.rad().is_zero()).map(axis).collect();
    if axes
        .iter()
        .any(|axis| !axis.remainder(2, Bound::ONE).is_finite() || axis.step.exponent() < -(1 << 29))
    {
        return None;
    }
    let (mut centre, mut around) = (args.clone(), args.clone());
    for axis in &axes {
        centre[axis.place] = axis.centre.clone();
        around[axis.place] = axis.centre.lifted(64).widened(&Ball::new(axis.reach.to_float(), 53));
    }
    let deviation = Some(formula(&around, 16).rad()).filter(|deviation| deviation.is_finite())?;

    // The remainders should lie below the last bit, or below what the radius itself must cost.
    let first = at_point(formula, &centre, goal);
    let most = (2..=MAX_NODES).rfind(|n| n.pow(axes.len() as u32) <= MAX_POINTS)?;
    let with_nodes = |axis: Axis| {
        let target = first.most() * axis.step.max(Bound::power_of_two(-i64::from(goal)));
        let nodes = (2..=most).min_by_key(|&n| axis.remainder(n, deviation).max(target).exponent());
        (axis, nodes.unwrap_or(most))
    };
    let axes: Vec<_> = axes.into_iter().map(with_nodes).collect();
    Some(Interpolation { formula, goal, deviation }.over(&axes, centre, Some(first)))
}

impl<const N: usize> Interpolation<N> {
    /// The values at `point`, with the arguments of the `axes` anywhere in their balls. `known` is the one there.
    fn over(
        &self,
        axes: &[(Axis, u64)],
        point: [Rectangle; N],
        mut known: Option<Rectangle>,
    ) -> Rectangle {
        let Some(((axis, nodes), others)) = axes.split_first() else {
            return known.unwrap_or_else(|| at_point(self.formula, &point, self.goal));
        };
        let at_node = |j: u64| {
            let mut point = point.clone();
            point[axis.place] += Float::with_val(64, axis.step.to_float() * j);
            self.over(others, point, known.take())
        };
        let mut differences: Vec<_> = (0..*nodes).map(at_node).collect();
        let first = differences[0].clone();
        let mut rad = axis.remainder(*nodes, self.deviation);
        while differences.len() > 1 {
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
            rad = rad + differences[0].most();
        }
        first.plus_radius(rad)
    }
}
