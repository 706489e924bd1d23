//! Changes of variable x(t), and their nodes at t = (i + φ) ln 2.
//!
//! With steps of (ln 2)/m, the value exp(a·eᵗ) at one octave i is the square of that at the octave
//! before. So three exponentials serve all the nodes of one phase φ, and their mirror images.

use crate::cache::Cache;
use crate::rug::{Float, float::Constant};
use recwalk_precision::Scalar;
use std::sync::Arc;

pub type NodeCache = Cache<(Map, Phase, i32, u32), Node>;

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

impl Map {
    /// The nodes at ±(i + φ) within `reach` octaves of 0.
    pub fn nodes(self, cache: &NodeCache, phase: Phase, reach: i32, bits: u32) -> Arc<Vec<Node>> {
        cache.get((self, phase, reach, bits), 2 * bits, || self.compute(phase, reach, bits))
    }

    fn compute(self, Phase(numerator, denominator): Phase, reach: i32, bits: u32) -> Vec<Node> {
        // These two phases are their own mirror images.
        let first = if numerator == 0 || 2 * numerator == denominator { 0 } else { -reach };
        let octave = |i: i32| f64::from(i) + f64::from(numerator) / f64::from(denominator);
        // Each squaring doubles the relative error.
        let wide = if self == Self::Line { bits } else { bits + 2 * reach as u32 + 8 };
        let ln2 = Float::with_val(wide, Constant::Log2);
        let shift = ln2.clone() * numerator / denominator;
        let mut nodes = Vec::new();
        let mut push = |i: i32, here: (Float, Float), mirror: (Float, Float)| {
            nodes.push(Node { octave: octave(i), offset: here.0, weight: here.1 });
            if octave(i) != 0.0 {
                nodes.push(Node { octave: -octave(i), offset: mirror.0, weight: mirror.1 });
            }
        };
        let rate: f64 = match self {
            Self::Finite => 1.5,
            Self::Algebraic => 0.75,
            Self::Exponential => 1.0,
            Self::Line => {
                for i in first..reach {
                    let (t, one) = (ln2.clone() * i + &shift, Float::with_val(2, 1));
                    push(i, (t.clone(), one.clone()), (-t, one));
                }
                return nodes;
            }
        };
        let up = shift.exp();
        let down = up.inverse(wide);
        // exp(rate·eᵗ) at the octaves ±φ − reach, …, ±φ + reach.
        let [ups, downs] = [&up, &down].map(|base| {
            let start: Float = (Float::with_val(wide, base * rate) >> reach).exp();
            let squares = std::iter::successors(Some(start), |x| Some(x.clone().square()));
            squares.take(2 * reach as usize + 1).collect::<Vec<_>>()
        });
        for i in first..reach {
            let (e_plus, e_minus) =
                (Float::with_val(bits, &up << i), Float::with_val(bits, &down >> i));
            let (big_plus, big_minus) = (&ups[(reach + i) as usize], &downs[(reach - i) as usize]);
            let speed = Float::with_val(bits, &e_plus + &e_minus) * rate;
            let quotient = |a: &Float, b: &Float| Float::with_val(bits, a / b);
            let weighted = |x: Float, factor: Float| (x.clone(), x * factor);
            match self {
                Self::Finite => {
                    let smaller = if octave(i) < 0.0 { big_plus } else { big_minus };
                    let distance = quotient(smaller, &Float::with_val(bits, big_plus + big_minus));
                    let node = weighted(distance.clone(), (1u32 - distance) * speed);
                    push(i, node.clone(), node);
                }
                Self::Algebraic => {
                    let here = weighted(quotient(big_plus, big_minus), speed.clone());
                    push(i, here, weighted(quotient(big_minus, big_plus), speed));
                }
                _ => {
                    let here = weighted(quotient(&e_plus, big_minus), e_minus.clone() + 1u32);
                    push(i, here, weighted(quotient(&e_minus, big_plus), e_plus + 1u32));
                }
            }
        }
        nodes
    }
}
