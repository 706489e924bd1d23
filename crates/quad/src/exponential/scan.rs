//! A first, coarse and generously precise look at the integrand: where is its mass?

use super::rule::Rule;
use crate::nodes::exponential::{Map, Node, Phase};
use crate::part::Part;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// Nodes to the octave: a step of 0.17 in t, at which a smooth integrand already has a few digits.
pub const DENSITY: u32 = 4;

/// An end is approached to 2^−(this × precision) at most, which admits powers down to about x^−0.98.
const MAX_DEPTH: u32 = 64;

/// Octaves on each side that are always refined, in case the scan stepped over something. They
/// reach to within 0.4% of the ends of a finite range, and three times as many to 10⁻⁴¹.
const CORE: usize = 2;

/// Terms this many bits below the goal are dropped: thousands of them would not reach it.
const NEGLIGIBLE: u32 = 16;

/// Bits by which a term between two samples of the scan may exceed both.
pub const FORECAST_MARGIN: u32 = 4;

pub struct Scan<V> {
    /// The nodes that matter, in order, with their terms.
    samples: Vec<(Node, V)>,
    /// The sum of their terms; its error stands for the tails left out.
    pub sum: Part<V>,
}

/// The samples on one side of t = 0, going outwards.
struct Side<V> {
    nodes: Vec<Node>,
    terms: Vec<V>,
    sizes: Vec<Magnitude>,
    /// How many nodes are sampled even if they look negligible.
    least: usize,
    open: bool,
}

impl<V: Value> Side<V> {
    fn new(mut nodes: Vec<Node>, extent: Extent) -> Self {
        nodes.truncate(extent.most as usize * DENSITY as usize);
        let least = extent.least * DENSITY as usize;
        Self { nodes, terms: Vec::new(), sizes: Vec::new(), least, open: true }
    }

    fn has_died_out(&self, negligible: Magnitude) -> bool {
        matches!(self.sizes[..], [.., a, b] if a < negligible && b <= a)
    }

    /// Whether the terms are on their way out of the exponent range, which ends at 2^(2³⁰).
    fn explodes(&self) -> bool {
        self.sizes.last().is_some_and(|&size| size > Magnitude::power_of_two(1e6))
    }

    /// Samples one more octave.
    fn advance(&mut self, rule: &Rule<V>, negligible: Magnitude) -> Result<(), Error<V>> {
        let ahead = &self.nodes[self.terms.len()..];
        let ahead = &ahead[..ahead.len().min(DENSITY as usize)];
        for term in rule.job.each(ahead, |node| Ok(rule.term(node, rule.bits, rule.caution + 1)))? {
            match term {
                Ok(term) => {
                    self.sizes.push(Magnitude::of(&term));
                    self.terms.push(term);
                }
                // Far out, ∞/∞ or an overflow is an accident of how the integrand is written.
                Err(Error::NotFinite { .. })
                    if self.has_died_out(negligible) || self.explodes() =>
                {
                    self.open = false;
                    return Ok(());
                }
                Err(error) => return Err(error),
            }
        }
        self.open = self.terms.len() < self.nodes.len();
        Ok(())
    }

    /// How many samples to refine between: those that matter, and one more.
    fn kept(&self, negligible: Magnitude) -> usize {
        let core = DENSITY as usize * if negligible.is_zero() { 3 * CORE } else { CORE };
        let last = self.sizes.iter().rposition(|&size| size > negligible);
        last.map_or(0, |last| last + 2).max(core).min(self.sizes.len())
    }
}

impl<V: Value> Scan<V> {
    pub fn new(rule: &Rule<V>) -> Result<Self, Error<V>> {
        let mut sides = sides(rule);
        let negligible = go_outwards(rule, &mut sides)?;
        check_both_ends(rule, &sides, negligible)?;

        let mut tails = Magnitude::ZERO;
        let [left, right] = sides.map(|side| {
            let kept = side.kept(negligible);
            tails += side.sizes[kept - 1..].iter().copied().sum::<Magnitude>() * 4.0;
            side.nodes.into_iter().zip(side.terms).take(kept)
        });
        let samples: Vec<_> = left.rev().chain(right).collect();
        let sum = Part::sum(samples.iter().map(|(_, term)| Part::term(term.clone())));
        let sum = Part { error: tails, ..sum.ok_or(Error::spent(None))? };
        Ok(Self { samples, sum: sum.scaled(&rule.step(DENSITY)) })
    }

    /// The octaves of the outermost nodes that matter.
    pub fn range(&self) -> (f64, f64) {
        (self.samples[0].0.octave, self.samples[self.samples.len() - 1].0.octave)
    }

    /// The largest term.
    pub fn peak(&self) -> Magnitude {
        Magnitude::largest(self.samples.iter().map(|(_, term)| Magnitude::of(term)))
    }

    /// For each stretch between samples, by how many bits its terms should lie below the peak.
    pub fn deficits(&self) -> Vec<u32> {
        let peak = self.peak();
        let deficits: Vec<_> =
            self.samples.iter().map(|(node, term)| deficit(peak, node, term)).collect();
        let between = |pair: &[u32]| pair[0].min(pair[1]).saturating_sub(FORECAST_MARGIN);
        deficits.windows(2).map(between).collect()
    }

    /// The integral's rounding error, from repeating samples at the precision of the refinement.
    pub fn noise(&self, rule: &Rule<V>) -> Result<Magnitude, Error<V>> {
        /// Twice for the samples left out, and four times for those that happen to round well.
        const SAFETY: f64 = 8.0;
        let peak = self.peak();
        let probes: Vec<_> = self.samples.iter().step_by(2).collect();
        let gaps = rule.job.each(&probes, |(node, term)| {
            let bits = rule.tapered(rule.bits, deficit(peak, node, term));
            Ok(Magnitude::between(&rule.term(node, bits, rule.caution)?, term))
        })?;
        Ok(gaps.into_iter().sum::<Magnitude>() * Magnitude::of(&rule.step(DENSITY)) * SAFETY)
    }
}

/// Samples both sides until their terms die out, and gives the size below which a term is negligible.
fn go_outwards<V: Value>(rule: &Rule<V>, sides: &mut [Side<V>; 2]) -> Result<Magnitude, Error<V>> {
    let mut negligible = Magnitude::ZERO;
    while sides.iter().any(|side| side.open) {
        for side in sides.iter_mut().filter(|side| side.open) {
            side.advance(rule, negligible)?;
        }
        let largest = Magnitude::largest(sides.iter().flat_map(|side| &side.sizes).copied());
        negligible = largest >> (rule.goal.bits + NEGLIGIBLE);
        for side in sides.iter_mut() {
            side.open &= side.terms.len() < side.least || !side.has_died_out(negligible);
        }
    }
    Ok(negligible)
}

fn check_both_ends<V: Value>(
    rule: &Rule<V>,
    sides: &[Side<V>; 2],
    negligible: Magnitude,
) -> Result<(), Error<V>> {
    for (side, upper) in sides.iter().zip([!rule.runs_upwards(), rule.runs_upwards()]) {
        let fails = if negligible.is_zero() {
            // A blank scan proves little, so it is handed on to the map that reaches furthest.
            rule.map == Map::Exponential
        } else {
            !side.has_died_out(negligible)
        };
        if fails {
            let end = if upper { &rule.span.high } else { &rule.span.low };
            return Err(Error::Divergent { end: end.at(53).to_f64() });
        }
    }
    Ok(())
}

/// The bits by which `term` lies below the `peak`.
fn deficit<V: Value>(peak: Magnitude, node: &Node, term: &V) -> u32 {
    /// A weight this many bits below 1 puts a node within a thousandth of a finite end.
    const NEAR_AN_END: f64 = 8.0;
    let of_term = Magnitude::of(term).bits_below(peak);
    let of_weight = Magnitude::of(&node.weight).bits_below(Magnitude::ONE);
    // There a small value often comes from cancellation, as in ln cos x, and only the weight
    // says how few bits will do.
    if of_weight > NEAR_AN_END { of_term.min(of_weight) as u32 } else { of_term as u32 }
}

/// The octaves that a side of the scan covers.
#[derive(Clone, Copy)]
struct Extent {
    least: usize,
    most: i32,
}

/// The nodes at t < 0 and at t ≥ 0.
fn sides<V: Value>(rule: &Rule<V>) -> [Side<V>; 2] {
    // Five octaves come within 10⁻¹⁰ of an end, or go out to 10¹⁰.
    let deep = Extent { least: 5, most: (MAX_DEPTH * rule.bits).ilog2() as i32 };
    let [left_extent, right_extent] = match rule.map {
        Map::Finite | Map::Algebraic => [deep; 2],
        // Out to x = 10⁶.
        Map::Exponential => [deep, Extent { least: 20, most: 20 }],
        // Out to |x| = 139 always, and as far as exp(−|x|/8) needs.
        Map::Line => [Extent { least: 200, most: 8 * rule.bits as i32 }; 2],
    };
    let reach = left_extent.most.max(right_extent.most);
    let mut nodes: Vec<Node> = Vec::new();
    for phase in 0..=DENSITY / 2 {
        nodes.extend_from_slice(&rule.map.nodes(Phase(phase, DENSITY), reach, rule.bits));
    }
    nodes.sort_by(|a, b| a.octave.abs().total_cmp(&b.octave.abs()));
    let (left, right) = nodes.into_iter().partition(|node| node.octave < 0.0);
    [Side::new(left, left_extent), Side::new(right, right_extent)]
}
