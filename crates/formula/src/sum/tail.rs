//! What the germs of a term say of its sum far out.

use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::germ::{Approach, Bound, Germ, Germs, Region, Scale, Shape};
use crate::integral::mass;
use crate::local::{Limit, Local};
use crate::program::{Failure, Formula};
use crate::rug::{Integer, Rational};
use recwalk_precision::Magnitude;
use recwalk_quad::Growth;

/// The terms of a germ that are tried, until enough are left by cancellation.
const LENGTHS: [usize; 3] = [3, 8, 24];

/// Only bounds and signs are taken from these germs.
const BITS: u32 = 192;

/// No sum goes term by term, or run by run, beyond this logarithm of k.
const FARTHEST: f64 = 300.0;

fn first_of<T>(
    term: &Formula,
    shape: Shape,
    accept: impl Fn(&Germs, Germ) -> Outcome<T>,
) -> Result<T, Failure> {
    let attempt = |length| {
        Germs::new(Region { shape, start: 1.0 }, length, BITS).widest(
            term,
            &Approach::INFINITY,
            &accept,
        )
    };
    LENGTHS[1..].iter().fold(attempt(LENGTHS[0]), |outcome, &length| match outcome {
        Err(Failure { fault: Fault::TooFewTerms | Fault::Lingering, .. }) => attempt(length),
        outcome => outcome,
    })
}

/// Whether it is real and tends to +∞.
pub fn rises(part: &Formula) -> bool {
    let rises = |germs: &Germs, germ: Germ| {
        Ok(matches!(germs.limit(&germ)?, Limit::Infinite) && germs.sign(&germ)?.is_gt())
    };
    !part.variables.is_empty() && first_of(part, Shape::Axis, rises).unwrap_or(false)
}

/// The germ of a term on the axis, and the logarithm of the k from which it holds.
pub struct Far {
    pub start: f64,
    pub germ: Germ,
}

/// Whether terms tend to 0.
#[derive(PartialEq)]
pub enum Size {
    Vanishing,
    /// They have a leading term that does not, and that is no wave.
    Lasting,
    Unknown,
}

impl Far {
    pub fn new(term: &Formula) -> Result<Self, Failure> {
        let far = |germs: &Germs, germ: Germ| Ok(Self { start: germs.region.start, germ });
        // A germ that is all rest may gain a term, or a smaller rest, by being longer.
        let with_term = |germs: &Germs, germ: Germ| {
            if germ.terms.is_empty() && germ.rest.is_some() {
                Err(Fault::TooFewTerms)
            } else {
                far(germs, germ)
            }
        };
        first_of(term, Shape::Axis, with_term).or_else(|_| first_of(term, Shape::Axis, far))
    }

    /// The first k for which it holds.
    pub fn first(&self) -> Option<Integer> {
        Ball::new(self.start, 64).exp().upper().ceil().to_integer()
    }

    /// A k, and a bound on the sum of the moduli after it that is below the `tolerance`.
    pub fn cut_off(&self, tolerance: Magnitude) -> Option<(Integer, Ball)> {
        let bounds: Vec<Bound> =
            self.germ.bounds().map(|bound| bound.scaled(&Scale::new(1, 0))).collect();
        let beyond = |u: f64| {
            bounds
                .iter()
                .try_fold(Ball::new(0, 64), |sum, bound| Some(sum + mass(bound, u).ok()?))
                .filter(|sum| sum.size() <= tolerance)
        };
        let (mut low, mut high) = (self.start, self.start + FARTHEST);
        let mut best = beyond(high)?;
        // To 3% of k.
        while high - low > 1.0 / 32.0 {
            let middle = low.midpoint(high);
            match beyond(middle) {
                Some(bound) => (high, best) = (middle, bound),
                None => low = middle,
            }
        }
        Some((Ball::new(high, 64).exp().upper().ceil().to_integer()?, best))
    }

    pub fn size(&self) -> Size {
        let mut bounds = self.germ.bounds();
        match (bounds.next(), self.germ.terms.first()) {
            (None, _) => Size::Vanishing,
            (Some(first), _) if first.scale.order().is_ok_and(|order| order.is_lt()) => {
                Size::Vanishing
            }
            (_, Some(first))
                if first.scale.is_real()
                    && !first.coefficient.may_be_zero()
                    && first.scale.order().is_ok() =>
            {
                let is_alone = bounds.all(|other| {
                    other.scale.compare(&first.scale).is_ok_and(|order| order.is_lt())
                });
                if is_alone { Size::Lasting } else { Size::Unknown }
            }
            _ => Size::Unknown,
        }
    }

    /// Whether it falls faster than every power.
    pub fn is_steep(&self) -> bool {
        const ANY_POWER: i32 = 10_000;
        self.germ.bounds().all(|bound| {
            bound.scale.times(&Scale::new(ANY_POWER, 0)).order().is_ok_and(|order| order.is_lt())
        })
    }
}

/// The promise that a rule needs of g. A wedge in ln x holds the sector, and so does the usual sector of x³ or of x⁶.
pub fn growth(g: &Formula, name: &str) -> Result<Growth, String> {
    let on = |shape: Shape, root: i32| {
        let in_power = g.with(name, Formula::variable(name).pow(Rational::from((1, root))));
        let promise = |germs: &Germs, germ: Germ| {
            let (power, bound) = germs.power_bound(&germ)?;
            let growth = Growth::new(
                (germs.region.start / f64::from(root)).exp() * 1.001,
                bound,
                power * f64::from(root),
            );
            Ok(if root > 3 { growth.narrow() } else { growth })
        };
        first_of(if root == 1 { g } else { &in_power }, shape, promise)
    };
    on(Shape::Wedge, 1).or_else(|failure| {
        on(Shape::Sector, 3).or_else(|_| on(Shape::Sector, 6)).map_err(|_| g.explain(&failure))
    })
}
