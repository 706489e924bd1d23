//! Changes of variable x(t), and their nodes at t = (i + φ) ln 2.
//!
//! With steps of (ln 2)/m, the value exp(a·eᵗ) at one octave i is the square of that at the octave
//! before. So three exponentials serve all the nodes of one phase φ, and their mirror images.

use super::cache::Cache;
use crate::rug::{Float, float::Constant};
use recwalk_precision::Scalar;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

pub static TABLE: LazyLock<Cache<(Map, Phase, i32, u32), Node>> = LazyLock::new(Cache::default);

/// The factors 3 and 1.5 are Takahasi and Mori's π and π/2, rounded so that they are exact floats.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Map {
    /// On (0, 1): the distance to the nearer end is 1/(1 + exp(3 sinh |t|)).
    Finite,
    /// On (0, ∞), for power-law decay: x = exp(1.5 sinh t).
    Algebraic,
    /// On (0, ∞), for exponential decay: x = exp(t − exp(−t)).
    Exponential,
    /// On the line: x = t.
    Line,
}

/// The phase φ = numerator/denominator, from 0 to 1/2.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Phase(pub u32, pub u32);

#[derive(Clone)]
pub struct Node {
    /// t / ln 2.
    pub octave: f64,
    /// x, or for a finite range the distance to the nearer end.
    pub offset: Float,
    /// dx/dt.
    pub weight: Float,
}

impl Phase {
    fn octave(self, i: i32) -> f64 {
        f64::from(i) + f64::from(self.0) / f64::from(self.1)
    }

    /// φ ln 2.
    fn shift(self, bits: u32) -> Float {
        Float::with_val(bits, Constant::Log2) * self.0 / self.1
    }

    /// The i for which ±(i + φ) are all the nodes within `reach`, each once.
    fn octaves(self, reach: i32) -> Range<i32> {
        let is_own_mirror = self.0 == 0 || 2 * self.0 == self.1;
        if is_own_mirror { 0..reach } else { -reach..reach }
    }
}

/// exp(±t) and exp(`rate`·exp(±t)) at one t.
struct Exponentials<'a> {
    plus: Float,
    minus: Float,
    double_plus: &'a Float,
    double_minus: &'a Float,
}

impl Map {
    /// The nodes at ±(i + φ) within `reach` octaves of 0.
    pub fn nodes(self, phase: Phase, reach: i32, bits: u32) -> Arc<Vec<Node>> {
        TABLE.get((self, phase, reach, bits), 2 * bits, || {
            let pairs = match self {
                Self::Line => line_pairs(phase, reach, bits),
                _ => self.pairs(phase, reach, bits),
            };
            // At t = 0 a node is its own mirror image.
            let distinct = |pair: [Node; 2]| {
                let count = if pair[0].octave == 0.0 { 1 } else { 2 };
                pair.into_iter().take(count)
            };
            pairs.into_iter().flat_map(distinct).collect()
        })
    }

    /// The factor of exp(±t) in the outer exponent.
    fn rate(self) -> f64 {
        match self {
            Self::Finite => 1.5,
            Self::Algebraic => 0.75,
            Self::Exponential | Self::Line => 1.0,
        }
    }

    fn pairs(self, phase: Phase, reach: i32, bits: u32) -> Vec<[Node; 2]> {
        // Each of the 2·reach squarings doubles the relative error.
        let wide = bits + 2 * reach as u32 + 8;
        let up = phase.shift(wide).exp();
        let down = up.inverse(wide);
        let [ups, downs] = [&up, &down].map(|base| {
            let start: Float = (Float::with_val(wide, base * self.rate()) >> reach).exp();
            let squares = std::iter::successors(Some(start), |x| Some(x.clone().square()));
            squares.take(2 * reach as usize + 1).collect::<Vec<_>>()
        });
        let pair = |i: i32| {
            let at = Exponentials {
                plus: Float::with_val(bits, &up << i),
                minus: Float::with_val(bits, &down >> i),
                double_plus: &ups[(reach + i) as usize],
                double_minus: &downs[(reach - i) as usize],
            };
            self.pair(phase.octave(i), at, bits)
        };
        phase.octaves(reach).map(pair).collect()
    }

    /// The nodes at t and at −t.
    fn pair(self, octave: f64, at: Exponentials, bits: u32) -> [Node; 2] {
        let Exponentials { plus, minus, double_plus, double_minus } = at;
        let quotient = |a: &Float, b: &Float| Float::with_val(bits, a / b);
        // From x and its logarithmic derivative.
        let node = |octave: f64, offset: Float, slope: Float| Node {
            octave,
            weight: offset.clone() * slope,
            offset,
        };
        let speed = Float::with_val(bits, &plus + &minus) * self.rate();
        match self {
            Self::Finite => {
                let smaller = if octave < 0.0 { double_plus } else { double_minus };
                let distance =
                    quotient(smaller, &Float::with_val(bits, double_plus + double_minus));
                let here = node(octave, distance.clone(), (1u32 - distance) * speed);
                [here.clone(), Node { octave: -octave, ..here }]
            }
            Self::Algebraic => [
                node(octave, quotient(double_plus, double_minus), speed.clone()),
                node(-octave, quotient(double_minus, double_plus), speed),
            ],
            _ => [
                node(octave, quotient(&plus, double_minus), minus.clone() + 1u32),
                node(-octave, quotient(&minus, double_plus), plus + 1u32),
            ],
        }
    }
}

fn line_pairs(phase: Phase, reach: i32, bits: u32) -> Vec<[Node; 2]> {
    let shift = phase.shift(bits);
    let node = |octave: f64, offset: Float| Node { octave, offset, weight: Float::with_val(2, 1) };
    let pair = |i: i32| {
        let t = Float::with_val(bits, Constant::Log2) * i + &shift;
        [node(phase.octave(i), t.clone()), node(-phase.octave(i), -t)]
    };
    phase.octaves(reach).map(pair).collect()
}
