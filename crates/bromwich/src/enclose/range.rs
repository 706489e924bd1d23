//! Inversions in balls whose samples are taken once, and then serve many times.

use super::cover::Cover;
use super::hyperbola::Hyperbola;
use super::transform::FarBound;
use crate::rug::{Float, Rational, float::Round};
use crate::{Ball, ComplexBall, Error};
use recwalk_precision::Magnitude;

/// The last time of a range over its first.
const RATIO: u32 = 4;

/// A contour for fewer bits saves no time.
const LEAST_BITS: u32 = 32;

struct Node {
    /// s times the last time.
    z: ComplexBall,
    /// exp(s), which leads from one delay to the one before.
    growth: Option<ComplexBall>,
    weight: ComplexBall,
    /// C₀, C₁, ….
    terms: Vec<ComplexBall>,
}

/// The samples of a transform on one hyperbola, from which balls that hold f(t) and f′(t) follow for any t from 4ᵖ up to
/// 4ᵖ⁺¹, with no further call.
///
/// ```
/// use recwalk_bromwich::{Ball, ComplexBall, FarBound, Range};
/// let far = FarBound::new(2.0, Ball::new(1, 53));
/// let sine = Range::new(0, 100, |s: &ComplexBall| (s.square() + 1).recip(), &far)?;
/// let [f, slope] = sine.at(&3.into());
/// assert!((&f - Ball::new(3, 200).sin()).contains_zero() && f.radius() < 1e-28);
/// assert!((slope - Ball::new(3, 200).cos()).contains_zero());
/// # Ok::<(), recwalk_bromwich::Error>(())
/// ```
pub struct Range {
    power: i32,
    nodes: Vec<Node>,
    /// Whether the nodes are those of the upper half alone.
    is_real: bool,
    /// At least each |Cₖ|/max(1, |z|).
    bounds: Vec<Ball>,
    /// Of f and of its derivative, for a bound of 1 and a last time of 1.
    errors: [Ball; 2],
}

impl Range {
    /// The p of a positive time. With delays, [`Prepared::tiles`](crate::Prepared::tiles) gives all that it needs.
    pub fn power_of(t: &Rational) -> Option<i32> {
        // Rounded down, so that a time just short of 4ᵖ stays below it.
        let rough = Float::with_val_round(2, t, Round::Zero).0;
        Some((rough.get_exp().filter(|_| t.is_positive())? - 1).div_euclid(2))
    }

    /// For the p that is `power`, and a transform that keeps the promise `far`. The radii are about 2^−`bits` of its size
    /// over t.
    ///
    /// # Errors
    /// [`Error::Unbounded`] if no contour within reach passes its singularities.
    ///
    /// # Cost
    /// That of about four calls of [`enclose`](crate::enclose).
    pub fn new(
        power: i32,
        bits: u32,
        transform: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        far: &FarBound,
    ) -> Result<Self, Error> {
        let shift = 2 * power + 2;
        let scaled = |z: &ComplexBall| transform(&(z.clone() >> shift));
        let unbounded = |corner: (f64, f64)| Error::Unbounded {
            at: crate::rug::Complex::with_val(53, corner) >> shift,
        };
        let cover = Cover::new(&scaled, Some(&far.in_z(&(Float::with_val(2, 1) << shift))))
            .map_err(unbounded)?;
        let hyperbola = Hyperbola::best(&cover, bits, RATIO).map_err(unbounded)?;
        let node = |z: ComplexBall, weight: ComplexBall| Node {
            terms: vec![scaled(&z)],
            weight,
            growth: None,
            z,
        };
        let mut nodes = hyperbola.samples(node);
        if !cover.is_symmetric {
            nodes.extend(hyperbola.samples(|z, weight| node(z.conj(), weight.conj())));
        }
        Ok(Self {
            power,
            nodes,
            is_real: cover.is_symmetric,
            bounds: vec![cover.bound],
            errors: [1, 2].map(|growth| hyperbola.error(growth)),
        })
    }

    /// For a real f whose transform is Σ Cₖ(s) exp(−ks). It carries the terms k whose time t − k is in its range.
    ///
    /// `terms` gives C₀, C₁, …, each analytic off the negative axis. `bounds` gives at least their moduli there, where |s| is
    /// at least its argument. The radii are about 2^−`bits`/t, however large or small those are. Later terms count as 0, and
    /// the balls are indeterminate unless both lists have one length.
    ///
    /// # Cost
    /// O(`bits`) calls of `terms`, on threads.
    pub fn of_delays(
        power: i32,
        bits: u32,
        terms: impl Fn(&ComplexBall) -> Vec<ComplexBall> + Sync,
        bounds: impl Fn(&Ball) -> Vec<Ball>,
    ) -> Self {
        let shift = 2 * power + 2;
        let bounds_on = |hyperbola: &Hyperbola| bounds(&(hyperbola.nearest() >> shift));
        // A hyperbola for more bits stays further from 0, where the bounds are lower.
        let needed = |goal: u32| {
            let bounds = bounds_on(&Hyperbola::around_the_cut(goal, RATIO));
            let height = Magnitude::largest(bounds.iter().map(Ball::size)).log2();
            ((f64::from(bits) + height.min(1e6)) as u32).max(LEAST_BITS)
        };
        let (mut low, mut goal) = (needed(bits).min(bits), needed(bits).max(bits));
        while goal - low > LEAST_BITS {
            let middle = low.midpoint(goal);
            if needed(middle) <= middle { goal = middle } else { low = middle }
        }
        let hyperbola = Hyperbola::around_the_cut(goal, RATIO);
        let node = |z: ComplexBall, weight: ComplexBall| {
            let s = z.clone() >> shift;
            // A shorter range holds one delay only, and exp(s) might overflow.
            Node { growth: (power >= 0).then(|| s.exp()), terms: terms(&s), weight, z }
        };
        Self {
            power,
            nodes: hyperbola.samples(node),
            is_real: true,
            bounds: bounds_on(&hyperbola),
            errors: [0, 1].map(|growth| hyperbola.error(growth)),
        }
    }

    /// f(t) and f′(t), or the part of them that this range carries.
    ///
    /// # Cost
    /// One exponential for each sample, and a product for each sample and delay.
    pub fn at(&self, t: &Rational) -> [ComplexBall; 2] {
        let (shift, bits) = (2 * self.power + 2, self.nodes[0].z.bits());
        let count = self.bounds.len();
        if self.nodes.iter().any(|node| node.terms.len() != count) {
            return [(); 2].map(|()| ComplexBall::indeterminate(bits));
        }
        // The least k with t − k < 2^`exponent`.
        let first_before = |exponent: i32| {
            let k = (t - (Rational::from(1) << exponent)).floor().into_numer_denom().0 + 1u32;
            k.clamp(&0, &count).to_usize_wrapping()
        };
        let delays = first_before(shift)..first_before(shift - 2);
        let mut sums = [(); 2].map(|()| ComplexBall::new(0, bits));
        if delays.is_empty() {
            return sums;
        }
        let shortest = Ball::new((t.clone() - (delays.end - 1)) >> shift, bits);
        for Node { z, growth, weight, terms } in &self.nodes {
            let later = terms[delays.clone()].iter().skip(1).zip(growth.iter().cycle());
            let sum =
                later.fold(terms[delays.start].clone(), |sum, (term, growth)| sum * growth + term);
            let term = sum * weight * (z * shortest.with_bits(z.bits())).exp();
            sums[1] += &term * z;
            sums[0] += term;
        }
        let bound = self.bounds[delays].iter().fold(Ball::new(0, 64), |sum, bound| sum + bound);
        [0, 1].map(|k| {
            let error = &self.errors[k] * &bound;
            let whole = if self.is_real {
                (sums[k].real() * 2).widened(&error).into()
            } else {
                sums[k].widened(&error)
            };
            whole >> (shift * (k as i32 + 1))
        })
    }
}
