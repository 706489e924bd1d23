//! The integral of a formula: its range is cut into pieces at its singular points, and each piece into its two
//! ends and what lies between them.

mod end;
mod estimate;
mod features;
mod inside;
mod piece;
mod tail;

use crate::answer::Answer;
use crate::balls::Compiled;
use crate::error::Result;
use crate::linear::{self, Attempt, Found, Linear, Obstacle, digits_for, heed};
use crate::place::Place;
use crate::program::{Formula, Step};
use crate::rug::{Complex, Rational};
use crate::{Ball, Calculator, ComplexBall};
use end::End;
use piece::Piece;
use recwalk_precision::{Estimate, Magnitude};
use recwalk_quad::Quadrature;
use std::cmp::Ordering;

/// The most points at which a range is split.
const MAX_SPLITS: usize = 256;

/// What one pass needs.
pub struct Work<'a> {
    integrand: &'a Compiled,
    rule: Quadrature,
    bits: u32,
    /// For each part of the sum.
    tolerance: Magnitude,
}

impl<'a> Work<'a> {
    fn new(calculator: &Calculator, integrand: &'a Compiled, scale: Magnitude, bits: u32) -> Self {
        let digits = digits_for(bits).min(recwalk_quad::MAX_DIGITS);
        let tolerance = (if scale.is_zero() { Magnitude::ONE } else { scale }) >> (bits + 4);
        let rule = calculator.rule.clone().digits(digits).progress(heed);
        let mut rule = rule.absolute_tolerance(tolerance.to_float());
        if !calculator.demands_proof {
            // A proof that takes more than this is far slower than an estimate.
            rule = rule.budget(100_000 + 2_000 * u64::from(digits));
        }
        Self { integrand, rule, bits, tolerance }
    }

    fn variable(&self) -> &str {
        self.integrand.formula().variable().unwrap_or("x")
    }

    /// The ball that a rule has proved, with however many digits.
    fn ball(
        &self,
        outcome: std::result::Result<Estimate<Complex>, recwalk_quad::Error<Complex>>,
    ) -> Attempt<ComplexBall> {
        use recwalk_quad::Error::{Budget, Cancellation, Unbounded};
        Err(Obstacle::NoProof(match outcome {
            Ok(sum) | Err(Cancellation { best: sum, .. }) => return Ok((&sum).into()),
            Err(Budget { .. }) => {
                "the budget of samples ran out: the integrand has too many kinks, jumps or waves, \
                 or a constant or an end is known too roughly"
                    .into()
            }
            Err(Unbounded { at, .. }) => inside::unbounded_near(self.variable(), at.real()),
            Err(error) => error.to_string(),
        }))
    }
}

/// The integral from the first of `points` to the last. Those between are where it has been found singular.
struct Integral<'a> {
    integrand: Compiled,
    points: Vec<Place>,
    calculator: &'a Calculator,
    /// A guess at the integral of the modulus. It only steers.
    scale: Magnitude,
    has_slow_waves: bool,
}

/// The largest |f|·dx at a few points, which crowd towards the two `ends`.
fn guess(integrand: &Compiled, ends: [&Place; 2]) -> Result<Magnitude> {
    const DEPTHS: [f64; 4] = [-0.3, 1.1, 4.3, 13.7];
    let mut largest = Magnitude::ZERO;
    for (place, other, is_lower) in [(ends[0], ends[1], true), (ends[1], ends[0], false)] {
        let end = End::new(place, other, is_lower)?;
        let origin = place.as_formula().map(Compiled::new).transpose()?;
        let width = match (&origin, other.as_formula()) {
            (Some(_), Some(_)) => place.distance(other)?.modulus_bound() >> 1,
            (Some(origin), None) => origin.value(64).modulus_bound().max(1),
            (None, _) => Ball::new(end.least - 1.0, 64).exp(),
        };
        for depth in DEPTHS.into_iter().take(if origin.is_some() { 4 } else { 2 }) {
            let step =
                (&width * if origin.is_some() { -depth } else { depth + 0.4 }.exp()).centre();
            let start =
                origin.as_ref().map_or(ComplexBall::new(0, 128), |origin| origin.value(128));
            let value = integrand.at(&(start + &step * end.side));
            if !value.contains_zero() {
                largest = largest.max(value.size() * step.size());
            }
        }
    }
    Ok(largest)
}

/// Plans every piece between the `points`, and splits it where it is singular inside.
fn pieces(points: &mut Vec<Place>, work: &Work) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    while let [low, high, ..] = &points[pieces.len()..] {
        let piece = Piece::new(low, high, work)?;
        match piece.singular_point().filter(|_| points.len() < MAX_SPLITS) {
            Some(point) => points.insert(pieces.len() + 1, point),
            None => pieces.push(piece),
        }
    }
    Ok(pieces)
}

impl Linear for Integral<'_> {
    fn proved(&mut self, bits: u32) -> Attempt<ComplexBall> {
        let work = Work::new(self.calculator, &self.integrand, self.scale, bits);
        // Divergence anywhere comes before any other obstacle.
        let pieces = pieces(&mut self.points, &work)?;
        if let Some(why) = pieces.iter().find_map(|piece| piece.obstacle(&work)) {
            return Err(Obstacle::NoProof(why));
        }
        self.has_slow_waves = pieces.iter().any(Piece::has_slow_waves);
        let mut sum = ComplexBall::new(0, bits);
        for piece in &pieces {
            sum += piece.integral(&work)?;
        }
        if !sum.is_finite() {
            return Err(Obstacle::NoProof(
                "a part of the integral leaves the range of floats".into(),
            ));
        }
        Ok(sum)
    }

    fn estimated(&mut self, bits: u32) -> Result<Found> {
        let work = Work::new(self.calculator, &self.integrand, self.scale, bits);
        let mut sum = Found::proved(ComplexBall::new(0, bits));
        for piece in pieces(&mut self.points, &work)? {
            sum += estimate::of_piece(&piece, &work)?;
        }
        Ok(sum)
    }

    fn allowance(&self) -> u32 {
        let is_costly = self.has_slow_waves || self.integrand.formula().is_costly();
        if is_costly { linear::COSTLY_ALLOWANCE } else { linear::ALLOWANCE }
    }
}

pub fn integrate(
    calculator: &Calculator,
    formula: &Formula,
    from: &Place,
    to: &Place,
) -> Result<Answer> {
    [from, to].into_iter().try_for_each(Place::require_real)?;
    let (formula, ends) = match from.compare(to)? {
        Ordering::Equal => return calculator.evaluate(&Rational::new().into()),
        Ordering::Less => (formula.clone(), [from, to]),
        Ordering::Greater => {
            (formula.within(|builder, f| builder.push(Step::Negated(f))), [to, from])
        }
    };
    let job = |term: &Formula| {
        let integrand = Compiled::new(term)?;
        let (scale, points) = (guess(&integrand, ends)?, ends.map(Clone::clone).into());
        Ok(Integral { integrand, points, calculator, scale, has_slow_waves: false })
    };
    linear::answer(calculator, &formula, &job)
}
