//! A first, coarse and generously precise look at the integrand: where is its mass?

use super::Rule;
use super::nodes::{Map, Node, Phase};
use crate::job::Part;
use crate::{Error, Value};
use recwalk_precision::magnitude;

/// Nodes to the octave.
pub const DENSITY: u32 = 4;

/// An end is approached to 2^−(this × precision) at most, which admits powers down to about x^−0.98.
const MAX_DEPTH: u32 = 64;

/// Octaves on each side that are always refined, in case the scan stepped over something.
const CORE: usize = 2;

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
    sizes: Vec<f64>,
    /// How many nodes are sampled even if they look negligible.
    least: usize,
    open: bool,
}

impl<V: Value> Side<V> {
    fn has_died_out(&self, negligible: f64) -> bool {
        matches!(self.sizes[..], [.., a, b] if a < negligible && b <= a)
    }

    /// Samples one more octave.
    fn advance(&mut self, rule: &Rule<V>, negligible: f64) -> Result<(), Error<V>> {
        let ahead = &self.nodes[self.terms.len()..];
        let ahead = &ahead[..ahead.len().min(DENSITY as usize)];
        for term in rule.job.each(ahead, |node| Ok(rule.term(node, rule.bits, rule.caution + 1)))? {
            match term {
                Ok(term) => {
                    self.sizes.push(term.size());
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

    /// Whether the terms are on their way out of the exponent range.
    fn explodes(&self) -> bool {
        self.sizes.last().is_some_and(|&size| size > 1e6)
    }
}

impl<V: Value> Scan<V> {
    pub fn new(rule: &Rule<V>) -> Result<Self, Error<V>> {
        let mut sides = sides(rule);
        let mut negligible = magnitude::ZERO;
        while sides.iter().any(|side| side.open) {
            for side in sides.iter_mut().filter(|side| side.open) {
                side.advance(rule, negligible)?;
            }
            let largest =
                sides.iter().flat_map(|side| &side.sizes).fold(magnitude::ZERO, |a, &b| a.max(b));
            negligible = largest - f64::from(rule.goal.bits + 16);
            for side in &mut sides {
                side.open &= side.terms.len() < side.least || !side.has_died_out(negligible);
            }
        }
        let all_zero = negligible == magnitude::ZERO;
        for (side, upper) in sides.iter().zip([!rule.runs_upwards(), rule.runs_upwards()]) {
            // A blank scan proves little, so it is handed on to the map that reaches furthest.
            if if all_zero { rule.map == Map::Exponential } else { !side.has_died_out(negligible) }
            {
                let end = if upper { &rule.span.high } else { &rule.span.low };
                return Err(Error::Divergent { end: end.at(53).to_f64() });
            }
        }

        let mut tails = magnitude::ZERO;
        let [left, right] = sides.map(|side| {
            let last = side.sizes.iter().rposition(|&size| size > negligible);
            let core = DENSITY as usize * if all_zero { 3 * CORE } else { CORE };
            let kept = last.map_or(0, |last| last + 2).max(core).min(side.sizes.len());
            tails =
                magnitude::add(tails, magnitude::sum(side.sizes[kept - 1..].iter().copied()) + 2.0);
            side.nodes.into_iter().zip(side.terms).take(kept)
        });
        let samples: Vec<_> = left.rev().chain(right).collect();
        let sum = Part::sum(samples.iter().map(|(_, term)| Part::term(term.clone())));
        let sum = Part { error: tails, ..sum.ok_or(Error::Budget { best: None })? };
        Ok(Self { samples, sum: sum.scaled(&rule.step(DENSITY)) })
    }

    /// The octaves of the outermost nodes that matter.
    pub fn range(&self) -> (f64, f64) {
        (self.samples[0].0.octave, self.samples[self.samples.len() - 1].0.octave)
    }

    /// The size of the largest term; sizes below are relative to it.
    pub fn peak(&self) -> f64 {
        self.samples.iter().map(|(_, term)| term.size()).fold(magnitude::ZERO, f64::max)
    }

    /// For each gap between samples, by how many bits its terms are expected to lie below the peak.
    pub fn deficits(&self) -> Vec<u32> {
        let peak = self.peak();
        let deficits: Vec<_> =
            self.samples.iter().map(|(node, term)| deficit(peak, node, term)).collect();
        deficits.windows(2).map(|pair| pair[0].min(pair[1]).saturating_sub(4)).collect()
    }

    /// The size of the integral's rounding error, from repeating samples at the precision of the refinement.
    pub fn noise(&self, rule: &Rule<V>) -> Result<f64, Error<V>> {
        let peak = self.peak();
        let probes: Vec<_> = self.samples.iter().step_by(2).collect();
        let gaps = rule.job.each(&probes, |(node, term)| {
            let bits = rule.tapered(rule.bits, deficit(peak, node, term));
            Ok(rule.term(node, bits, rule.caution)?.distance(term))
        })?;
        Ok(magnitude::sum(gaps) + magnitude::of(&rule.step(DENSITY)) + 3.0)
    }
}

/// Near a finite end a small value often comes from cancellation, as in ln cos x, and only the
/// weight there says how few bits will do.
fn deficit<V: Value>(peak: f64, node: &Node, term: &V) -> u32 {
    let weight = magnitude::of(&node.weight);
    (peak - term.size()).min(if weight < -8.0 { -weight } else { f64::INFINITY }) as u32
}

/// The nodes at t < 0 and at t ≥ 0.
fn sides<V: Value>(rule: &Rule<V>) -> [Side<V>; 2] {
    let deep = (MAX_DEPTH * rule.bits).ilog2() as i32;
    let (reach, least) = match rule.map {
        Map::Finite | Map::Algebraic => ([deep; 2], [5; 2]),
        Map::Exponential => ([deep, 20], [5, 20]),
        Map::Line => ([8 * rule.bits as i32; 2], [200; 2]),
    };
    let mut nodes: Vec<Node> = Vec::new();
    for phase in 0..=DENSITY / 2 {
        let cache = &rule.job.nodes.exponential;
        nodes.extend_from_slice(&rule.map.nodes(
            cache,
            Phase(phase, DENSITY),
            reach[0].max(reach[1]),
            rule.bits,
        ));
    }
    nodes.sort_by(|a, b| a.octave.abs().total_cmp(&b.octave.abs()));
    let (left, right): (Vec<_>, Vec<_>) = nodes.into_iter().partition(|node| node.octave < 0.0);
    [(left, 0), (right, 1)].map(|(mut nodes, side)| {
        nodes.truncate(reach[side] as usize * DENSITY as usize);
        Side {
            nodes,
            terms: Vec::new(),
            sizes: Vec::new(),
            least: least[side] * DENSITY as usize,
            open: true,
        }
    })
}
