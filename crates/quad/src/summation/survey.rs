//! Sorts the terms of a finite sum, by balls, into those that are negligible, those that are smooth, and the rest.

use crate::rug::Integer;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::ops::Range;

pub type Term<'a> = &'a (dyn Fn(&ComplexBall) -> ComplexBall + Sync);

/// The most stretches that are looked at.
const BUDGET: usize = 40_000;

/// Enough for the ends of a stretch, and for a formula that cancels its leading terms.
fn bits_for(range: &Range<Integer>) -> u32 {
    64 + 2 * range.start.significant_bits().max(range.end.significant_bits())
}

/// The real numbers from the first k of a `range` to `beyond` its last.
fn hull(range: &Range<Integer>, beyond: u32) -> ComplexBall {
    let bits = bits_for(range);
    Ball::new(&range.start, bits).union(&(Ball::new(&range.end, bits) - 1 + beyond)).into()
}

pub fn length(range: &Range<Integer>) -> Integer {
    Integer::from(&range.end - &range.start)
}

fn halves(Range { start, end }: Range<Integer>) -> [Range<Integer>; 2] {
    let middle = Integer::from(&start + &end) >> 1u32;
    [start..middle.clone(), middle..end]
}

/// About the largest |g(k)| in the `range`. The stretch with the highest bound is halved first. It only steers.
pub fn largest_term(g: Term, range: Range<Integer>) -> Magnitude {
    /// A stretch is left alone once its bound is within so many bits of the largest term so far.
    const CLOSE: u32 = 12;
    let at = |k: &Integer| {
        let value = g(&ComplexBall::new(k, 128 + 2 * k.significant_bits()));
        if value.contains_zero() { Magnitude::ZERO } else { value.size() }
    };
    let bounded = |range: Range<Integer>| (g(&hull(&range, 0)).size(), range);
    let mut largest = Magnitude::largest(
        [0, 1, 2, 5].map(|k| range.start.clone() + k).iter().filter(|k| range.contains(*k)).map(at),
    );
    let steps = if length(&range) > 8 { bits_for(&range) - 56 } else { 0 };
    let mut open = vec![bounded(range)];
    for _ in 0..steps {
        let highest = (0..open.len()).max_by(|&a, &b| open[a].0.total_cmp(&open[b].0));
        let Some(highest) = highest.filter(|&k| open[k].0 > largest << CLOSE) else { break };
        let [low, high] = halves(open.swap_remove(highest).1);
        largest = largest.max(at(&high.start));
        open.extend([low, high].into_iter().filter(|half| length(half) > 1).map(bounded));
    }
    largest
}

/// What the terms are sorted by.
pub struct Criteria {
    /// M.
    pub order: u32,
    /// The radius of the discs on which g must be bounded.
    pub reach: f64,
    /// Aᴹ M!/`reach`ᴹ.
    pub damping: Ball,
    /// For each stretch.
    pub tolerance: Magnitude,
    /// A stretch of so many terms is cheaper to add up.
    pub short: u32,
}

#[derive(Default)]
pub struct Survey {
    pub smooth: Vec<Range<Integer>>,
    pub plain: Vec<Range<Integer>>,
    /// Bounds on the negligible terms, and on what the rule for the smooth ones leaves out.
    pub errors: Vec<Ball>,
    /// Whether a negligible term may not be real.
    pub is_complex: bool,
}

fn append(runs: &mut Vec<Range<Integer>>, range: Range<Integer>) {
    match runs.last_mut().filter(|last| last.end == range.start) {
        Some(last) => last.end = range.end,
        None => runs.push(range),
    }
}

impl Survey {
    /// `None` if that takes too many stretches.
    pub fn new(g: Term, range: Range<Integer>, criteria: &Criteria) -> Option<Self> {
        let (mut survey, mut open) = (Self::default(), vec![range]);
        for _ in 0..BUDGET {
            recwalk_precision::stop::checkpoint();
            let Some(range) = open.pop() else { return Some(survey) };
            let count = length(&range);
            let (values, reading) = hull(&range, 0).watched_image(g);
            let mass = values.modulus_bound() * &count;
            if reading == recwalk_ball::Reading::Nothing && mass.size() <= criteria.tolerance {
                survey.is_complex |= !values.imag().is_zero();
                survey.errors.push(mass);
                continue;
            } else if count <= criteria.short {
                append(&mut survey.plain, range);
                continue;
            }
            let around = hull(&range, criteria.order).widened(&Ball::new(criteria.reach, 53));
            let error = around.analytic_image(true, g).modulus_bound() * &criteria.damping * count;
            if error.size() <= criteria.tolerance {
                survey.is_complex |= !values.imag().is_zero();
                survey.errors.push(error);
                append(&mut survey.smooth, range);
            } else {
                open.extend(halves(range).into_iter().rev());
            }
        }
        None
    }
}
