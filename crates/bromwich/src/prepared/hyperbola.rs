//! A sum over delays on one hyperbola: f(t) = Σ L⁻¹[Cₖ](t − k).

use crate::rug::{Complex, Float, Rational};
use crate::{Contour, Error, Range};
use rayon::prelude::*;
use recwalk_precision::{Scalar, stop::checked};
use recwalk_special::exp;

struct Node {
    s: Complex,
    /// exp(s), which leads from one delay to the one before.
    growth: Complex,
    /// C₀, C₁, …, times the weight.
    terms: Vec<Complex>,
}

pub struct Samples {
    times: std::ops::Range<Rational>,
    nodes: Vec<Node>,
}

impl Samples {
    pub fn new(
        first: &Rational,
        ratio: f64,
        digits: u32,
        terms: impl Fn(&Complex) -> Vec<Complex> + Sync,
    ) -> Result<Self, Error> {
        let contour = Contour::new(&Float::with_val(64, first), ratio, digits)?;
        let end = Rational::from_f64(ratio).unwrap_or_default() * first;
        // A shorter range holds one delay only, and exp(s) might overflow.
        let has_several = end.clone() - first > 1;
        let node = |(s, weight): &(Complex, Complex)| {
            let bits = s.prec().0;
            Node {
                s: s.clone(),
                growth: if has_several { exp(s) } else { Complex::new(bits) },
                terms: terms(s).iter().map(|term| term.times(weight, bits)).collect(),
            }
        };
        Ok(Self {
            times: first.clone()..end,
            nodes: contour.nodes().par_iter().map(checked(node)).collect(),
        })
    }

    pub fn at(&self, t: &Rational) -> [Float; 2] {
        let bits = self.nodes[0].s.prec().0;
        let count = self.nodes.iter().map(|node| node.terms.len()).min().unwrap_or(0);
        // The least k with t − k < `time`.
        let first_before = |time: &Rational| {
            let k = (t.clone() - time).floor().into_numer_denom().0 + 1u32;
            k.clamp(&0, &count).to_usize_wrapping()
        };
        let delays = first_before(&self.times.end)..first_before(&self.times.start);
        let mut sums = [Float::new(bits), Float::new(bits)];
        if delays.is_empty() {
            return sums;
        }
        let shortest = Float::with_val(bits + 64, t.clone() - (delays.end - 1));
        for Node { s, growth, terms } in &self.nodes {
            let horner = |sum: Complex, term: &Complex| sum.times(growth, bits) + term;
            let sum =
                terms[delays.clone()].iter().skip(1).fold(terms[delays.start].clone(), horner);
            let term = sum.times(&exp(&(s.clone() * &shortest)), bits);
            sums[0] += term.real();
            sums[1] += term.times(s, bits).real();
        }
        sums
    }
}

pub fn tiles(t: &Rational) -> Vec<(i32, u32)> {
    let mut tiles = Vec::new();
    let mut time = t.clone();
    while let Some(power) = Range::power_of(&time) {
        let start = Rational::from(1) << (2 * power);
        let last = (t.clone() - start).floor().numer().to_u32();
        let Some(last) = last.filter(|&last| last < u32::MAX) else { break };
        tiles.push((power, last));
        time = t.clone() - (last + 1);
    }
    tiles
}
