//! The limit law of r = ℓ_max/n for stable jumps, as S(v) = Pr(r ≤ 1/v)/v^(1/μ).
//!
//! Up to v = 10 it is a sum over delays, as for a finite variance. Beyond, it falls like the free walk's
//! law, exp(x₀v), since one long jump can undo any climb. A windowed sum on a line just right of x₀ then
//! keeps its relative accuracy.

use crate::levy::LongPieces;
use crate::rug::{Complex, Float, Rational};
use crate::{Error, Result};
use rayon::prelude::*;
use recwalk_bromwich::Contour;
use recwalk_precision::{Scalar, Value, pi};
use recwalk_special::{erfc, exp};
use std::collections::HashMap;
use std::f64::consts::{LN_10, TAU};
use std::sync::{Arc, Mutex, PoisonError};

/// The largest v of the sum over delays.
const DELAYS: u32 = 10;

/// A little right of x₀ = −0.85403…, the first pole at the wave number 0.
const ABSCISSA: f64 = -0.854;

/// One line serves the v within this factor.
const LINE_RATIO: f64 = 2.2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rule {
    /// For the times from 4^this to 4 times that.
    Contour(i32),
    /// For v from 10·2.2^this to 2.2 times that.
    Line(i32),
}

/// A node w, with the weighted factors of the delays 1, 2, …, or on a line with the whole transform.
type Node = (Complex, Vec<Complex>);

/// The nodes of each rule, for each number of digits.
type Samples = HashMap<(Rule, u32), Arc<Vec<Node>>>;

pub struct Stable {
    pub mu: Rational,
    samples: Mutex<Samples>,
}

impl Stable {
    pub fn new(mu: Rational) -> Self {
        Self { mu, samples: Mutex::default() }
    }

    /// Whether [`sums`](Self::sums) holds the term with no delay.
    pub fn is_whole(v: &Rational) -> bool {
        *v > DELAYS
    }

    /// The digits that cancel in [`sums`](Self::sums).
    pub fn cancelled_digits(v: &Rational) -> u32 {
        let just_past_one = -(v.clone() - 1u32).to_f64().min(1.0).log10() / 2.0;
        if Self::is_whole(v) {
            return 0;
        }
        // In steps, so that most points share their samples.
        if *v > 3 { 4 } else { (just_past_one as u32 + 1).next_multiple_of(4) }
    }

    /// S(v) and S′(v), to about `digits` decimal places of their terms.
    pub fn sums(&self, v: &Rational, digits: u32) -> Result<Vec<Float>> {
        let line = (v.to_f64() / f64::from(DELAYS)).log(LINE_RATIO) as i32;
        let delayed = |k: usize| {
            let t = v.clone() - k;
            let power = Float::with_val(53, &t)
                .get_exp()
                .map_or(0, |exponent| (exponent - 1).div_euclid(2));
            (Rule::Contour(power), t, k - 1)
        };
        let terms: Vec<_> = if Self::is_whole(v) {
            vec![(Rule::Line(line), v.clone(), 0)]
        } else {
            (1..).take_while(|k| v > k).map(delayed).collect()
        };
        let mut sums = vec![Float::new(4 * digits + 128); 2];
        for (rule, t, index) in terms {
            for (w, factors) in self.nodes(rule, digits)?.iter() {
                let bits = w.prec().0;
                let term = exp(&(w.clone() * &t)).times(&factors[index], bits);
                sums[0] += term.real();
                sums[1] += term.times(w, bits).real();
            }
        }
        Ok(sums)
    }

    fn nodes(&self, rule: Rule, digits: u32) -> Result<Arc<Vec<Node>>> {
        let kept = || self.samples.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(nodes) = kept().get(&(rule, digits)) {
            return Ok(nodes.clone());
        }
        let goal = f64::from(digits) * LN_10;
        let nodes = match rule {
            Rule::Contour(power) => self.on_contour(power, digits, goal)?,
            Rule::Line(level) => self.on_line(f64::from(DELAYS) * LINE_RATIO.powi(level), goal)?,
        };
        Ok(kept().entry((rule, digits)).or_insert(Arc::new(nodes)).clone())
    }

    fn on_contour(&self, power: i32, digits: u32, goal: f64) -> Result<Vec<Node>> {
        let first = Float::with_val(2, 1) << (2 * power);
        let contour =
            Contour::new(&first, 4.0, digits).map_err(|error| Error::Invalid(error.to_string()))?;
        // The nodes that count lie within about `goal`/`first` of 0.
        let reach = (goal.ln() / 2.0 - f64::from(power) * 4f64.ln()).max(0.0);
        let pieces = LongPieces::new(&self.mu, goal, DELAYS.into(), Some(reach))?;
        let node = |(w, weight): &(Complex, Complex)| {
            let weighted = pieces
                .by_delays(w, DELAYS as usize)
                .into_iter()
                .map(|c| c.times(weight, pieces.bits()));
            (w.clone(), weighted.collect())
        };
        Ok(contour.nodes().par_iter().map(node).collect())
    }

    /// The midpoint rule, under a window that is flat where the transform has its singularities.
    fn on_line(&self, least: f64, goal: f64) -> Result<Vec<Node>> {
        /// The period of the aliases, in units of the largest v.
        const PERIOD: f64 = 3.0;
        /// The kinks of S within this share of v are too smooth to count.
        const SMOOTH: f64 = 0.7;
        let period = PERIOD * LINE_RATIO * least;
        let depth = goal * (1.0 + 1.0 / (PERIOD * LINE_RATIO));
        let width = 2.0 * depth.sqrt() / (SMOOTH * least);
        let middle = width * depth.sqrt() + 2.0 * (goal / least).sqrt();
        let pieces =
            LongPieces::new(&self.mu, goal * (1.0 + 1.0 / PERIOD), LINE_RATIO * least, None)?;
        let bits = pieces.bits();
        let step = pi(bits) * 2u32 / period;
        let node = |k: u32| {
            let height = step.clone() * (f64::from(k) + 0.5);
            let weight = erfc(&((height.clone() - middle) / width)) / period;
            let w = Complex::from((Float::with_val(bits, ABSCISSA + goal / period), height));
            (w.clone(), vec![pieces.whole(&w).scaled(&weight)])
        };
        let count = ((middle + width * depth.sqrt()) * period / TAU) as u32;
        Ok((0..count).into_par_iter().map(node).collect())
    }
}
