//! The sum of the [scan](crate::scan) at full precision, for an f that is smooth only near t.
//!
//! The window is the tail of a binomial law, whose weights follow from each other by words. It blurs f
//! with a bell, which narrows as the window lengthens.

use crate::breaks::Break;
use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Assign, Complex, Float};
use crate::scan::Scan;
use crate::{Error, Estimate};
use num_complex::Complex64;
use recwalk_precision::{Magnitude, Value, pi};
use std::f64::consts::{LN_2, LOG2_E};

/// Bits that the transform (30, as the README allows) and the sum (20) may lose to rounding.
const ROUNDING_LOSS: u32 = 50;

/// The most samples times their bits: seconds of work, and 40 MB for each entry beside the floats' own size.
const MAX_WORK: f64 = 3e8;
const MAX_SAMPLES: usize = 600_000;

/// Samples whose complex values are in memory at once.
const BATCH: usize = 4096;

/// A window this many times −ln(error) long resolves a break at the distance t.
const LENGTH: f64 = 2.6;

/// From this many samples in a doubling on, they are also searched for the break that slows the sum.
const LEAST_BAND: usize = 2048;

/// The weights of a binomial law at `length` places, whose ends are exp(−`depth`) of its middle.
struct Bell {
    trials: usize,
    next: usize,
    weight: Float,
}

impl Bell {
    fn new(length: usize, depth: f64, bits: u32) -> Self {
        let trials = (((length * length) as f64 / (2.0 * depth)) as usize).max(length);
        Self { trials, next: (trials - length) / 2, weight: Float::with_val(bits, 1) }
    }

    fn advance(&mut self) {
        self.weight *= self.trials - self.next;
        self.weight /= self.next + 1;
        self.next += 1;
    }
}

/// The sum and the first moment of the terms iᵏ F(sₖ) under a bell, for each entry. Only the breaks of f
/// near t leave anything in them.
struct Band {
    bell: Bell,
    moments: Vec<[Complex; 2]>,
}

impl Band {
    fn add(&mut self, terms: &[Complex]) {
        let bits = self.bell.weight.prec();
        self.moments.resize_with(terms.len(), || [Complex::new(bits), Complex::new(bits)]);
        let offset = self.bell.next as f64 - self.bell.trials as f64 / 2.0;
        for ([sum, moment], term) in self.moments.iter_mut().zip(terms) {
            let weighted = term.clone() * &self.bell.weight;
            *sum += &weighted;
            *moment += weighted * offset;
        }
        self.bell.advance();
    }

    /// The logarithmic derivative in k of the strongest entry: its mean offset over the variance.
    fn slope(&self) -> Option<Complex64> {
        let by_sum = |a: &&[Complex; 2], b: &&[Complex; 2]| {
            Magnitude::of(&a[0]).total_cmp(&Magnitude::of(&b[0]))
        };
        let [sum, moment] = self.moments.iter().max_by(by_sum)?;
        let slope = Complex::with_val(53, moment / sum) * 4u32 / self.bell.trials;
        Some(Complex64::new(slope.real().to_f64(), slope.imag().to_f64())).filter(|z| z.is_finite())
    }
}

struct Line<'a> {
    transform: Transform<'a>,
    real: Float,
    step: Float,
    /// Re[iᵏ F(sₖ)] for each entry.
    terms: Vec<Vec<Float>>,
    largest: Magnitude,
}

impl Line<'_> {
    /// Samples up to the term `count`, and gives the slope of the new terms if they are many.
    fn extend_to(&mut self, count: usize, depth: f64) -> Outcome<Option<Complex64>> {
        let length = count - self.terms.len();
        let is_band = length >= LEAST_BAND && !self.terms.is_empty();
        let bell = is_band.then(|| Bell::new(length, depth, self.real.prec()));
        let mut band = bell.map(|bell| Band { bell, moments: Vec::new() });
        while self.terms.len() < count {
            let first = self.terms.len();
            let point =
                |k: usize| Complex::from((self.real.clone(), self.step.clone() * (first + k)));
            let samples = sample(self.transform, BATCH.min(count - first), point)?;
            self.largest = self.largest.max(largest(&samples));
            for (k, entries) in (first..).zip(samples) {
                let turned: Vec<_> = entries.into_iter().map(|f| quarter_turns(f, k)).collect();
                band.iter_mut().for_each(|band| band.add(&turned));
                let real = |term: Complex| term.into_real_imag().0 >> u32::from(k == 0);
                self.terms.push(turned.into_iter().map(real).collect());
            }
        }
        Ok(band.and_then(|band| band.slope()))
    }

    /// The mean of the partial sums from `flat` to `flat + length`, under a binomial law whose ends
    /// there are exp(−`depth`) of its middle.
    fn windowed(&self, flat: usize, length: usize, depth: f64) -> Vec<Float> {
        let bits = self.real.prec();
        let mut bell = Bell::new(length, depth, bits);
        let zeros = || vec![Float::new(bits); self.terms[0].len()];
        let (mut partial, mut mean) = (zeros(), zeros());
        self.terms[..flat].iter().for_each(|term| partial.accumulate(term));
        let (mut total, mut product) = (Float::new(bits), Float::new(bits));
        for term in &self.terms[flat..flat + length] {
            partial.accumulate(term);
            for (mean, partial) in mean.iter_mut().zip(&partial) {
                product.assign(partial * &bell.weight);
                *mean += &product;
            }
            total += &bell.weight;
            bell.advance();
        }
        mean.scaled(&total.recip())
    }
}

/// iᵏ z.
fn quarter_turns(z: Complex, k: usize) -> Complex {
    let z = if k.is_multiple_of(2) { z } else { z.mul_i(false) };
    if k % 4 < 2 { z } else { -z }
}

/// The most bits that a gap which is due to the break `near` can fall by, as the window is doubled from
/// `length` to at most `longest`. The order and the distance are taken generously.
fn most_gain(near: Break, length: usize, longest: usize, depth: f64) -> f64 {
    let doublings = (longest / length).max(1).ilog2();
    // A gap is the error of the shorter of its two windows.
    let shorter = (length << doublings) as f64 / 2.0;
    let by_order = (near.order + 1.0) * f64::from(doublings);
    let by_distance = (1.25 * near.distance * shorter / LENGTH).powi(2) / depth * LOG2_E;
    by_order + by_distance + 8.0
}

/// A line with no samples yet, far enough to the right for a goal.
struct Placed<'a> {
    line: Line<'a>,
    /// Its distance from the abscissa, times t.
    sigma: f64,
    /// The window's ends are exp(−`depth`) of its middle.
    depth: f64,
    /// What turns the sum into f(t).
    factor: Float,
    /// The error of the sum that no window lowers.
    aliasing: Magnitude,
}

impl<'a> Placed<'a> {
    fn new(transform: Transform<'a>, t: &Float, abscissa: f64, scan: &Scan, goal: f64) -> Self {
        // Away from a saddle point, f is likely to lie below the terms by the factor exp(σt).
        let goal = goal + if scan.is_at_saddle { 0.0 } else { scan.line * LOG2_E };
        let shift = (goal * LN_2 / 4.0).ceil();
        let (sigma, depth) = (scan.line + shift, goal * LN_2 + shift);
        let drift = Float::with_val(t.prec() + 53, t * abscissa);
        let bits = (depth * LOG2_E + (Magnitude::of(&drift) + Magnitude::of_f64(sigma)).log2())
            as u32
            + ROUNDING_LOSS;
        let real = Float::with_val(bits, sigma) / t + abscissa;
        let line = Line {
            transform,
            real,
            step: pi(bits) / t / 2u32,
            terms: Vec::new(),
            largest: Magnitude::ZERO,
        };
        let factor = (Float::with_val(bits, &drift) + sigma).exp() / t / 2u32;
        let aliasing = scan.size() * scan.line * Magnitude::exp(-5.0 * shift) * 4.0;
        Self { line, sigma, depth, factor, aliasing }
    }
}

/// Counts of samples.
struct Lengths {
    /// Before the window.
    flat: usize,
    /// In the first window.
    first: usize,
    /// In the last window.
    longest: usize,
    /// What the limit on work allows.
    most: usize,
}

impl Lengths {
    /// `None` if a break is too near for two windows to be compared.
    fn new(scan: &Scan, depth: f64, bits: u32) -> Option<Self> {
        let most = MAX_SAMPLES
            .min((MAX_WORK / f64::from(bits)) as usize)
            .max((8.0 * LENGTH * depth) as usize);
        // A scan that has not settled may have a pole at its very top.
        let (flat, distance) = scan
            .flat()
            .map_or_else(|| (scan.count(), scan.nearest_break().distance), |flat| (flat, 1.0));
        let first_length = LENGTH * depth / distance.min(1.0);
        if 2.0 * first_length > most as f64 {
            return None;
        }
        let longest = most.max(2 * flat) - flat;
        // The scan's distance may be that of another break, so a long window is led up to.
        let halvings =
            (first_length / (LENGTH * depth).max(LEAST_BAND as f64)).log2().max(0.0) as u32;
        Some(Self { flat, first: first_length as usize >> halvings, longest, most })
    }
}

/// What is left of an imprecise transform does not fall with the window, as that of a break does.
fn is_noise([earlier, gap]: [Magnitude; 2], scan: &Scan, length: usize, most: usize) -> bool {
    /// Noise lies at least so many bits below f.
    const DEPTH: u32 = 40;
    /// Even the gap of a jump halves as the window doubles.
    const LEAST_FALL: f64 = 1.5;
    // Before the last three doublings, a window may be too short to tell a break from t.
    let is_long = length > most / 8;
    gap < scan.size() >> DEPTH && gap > earlier / LEAST_FALL && is_long
}

/// f(t), with an error near 2^−`goal` times the size of f that the scan suggests.
pub fn attempt(
    transform: Transform,
    t: &Float,
    abscissa: f64,
    scan: &Scan,
    goal: f64,
) -> Outcome<Estimate<Vec<Float>>> {
    let Placed { mut line, sigma, depth, factor, aliasing } =
        Placed::new(transform, t, abscissa, scan, goal);
    let bits = line.real.prec();
    let Lengths { flat, first: mut length, longest, most } =
        Lengths::new(scan, depth, bits).ok_or_else(|| scan.nearest_break().error(t.to_f64()))?;
    let mut seen: Option<Break> = None;
    let mut before: Option<(Vec<Float>, Magnitude)> = None;
    loop {
        let slope = line.extend_to(flat + length, depth)?;
        let near =
            slope.map(|slope| Break::from_slope(slope, flat as f64 + 0.75 * length as f64, sigma));
        let sum = line.windowed(flat, length, depth);
        let floor = aliasing + (line.largest << ROUNDING_LOSS >> bits);
        let gap = before
            .as_ref()
            .map_or(Magnitude::INFINITE, |(coarse, _)| Magnitude::between(&sum, coarse));
        let is_noise =
            before.is_some_and(|(_, earlier)| is_noise([earlier, gap], scan, length, most));
        let best = || {
            let error = (gap * 2.0 + floor) * Magnitude::of(&factor);
            Estimate::new(sum.clone().scaled(&factor), error.to_float())
        };
        if is_noise {
            return Err(Error::NoConvergence { best: best() });
        } else if gap <= floor << 4 {
            return Ok(best());
        }
        let steady = near.filter(|&near| seen.is_some_and(|seen| near.agrees_with(seen)));
        let is_hopeless =
            |near| (floor << 4).bits_below(gap) > most_gain(near, length, longest, depth);
        if 2 * length > longest || steady.is_some_and(is_hopeless) {
            // Without a steady break, only one that the scan has seen can be told from noise.
            let named = steady.or_else(|| scan.flat().is_none().then(|| scan.nearest_break()));
            return Err(named.map_or_else(
                || Error::NoConvergence { best: best() },
                |near| near.error(t.to_f64()),
            ));
        }
        (before, seen, length) = (Some((sum, gap)), near, 2 * length);
    }
}
