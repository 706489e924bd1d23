//! A dense look along a vertical line, in doubles, for transforms that do not continue to the left.
//!
//! With sₖ = σ + iπk/2t and a window Wₖ that falls smoothly from 1 to 0,
//!
//! ```text
//! (exp(στ)/2t) Σ′ Wₖ Re[F(sₖ) exp(iπkτ/2t)] = f(τ) + exp(−4σt) f(τ + 4t) + …
//! ```
//!
//! wherever f is smooth near τ. For τ < 0 it must vanish, unless a singularity lies right of the line.

use crate::Error;
use crate::breaks::Break;
use crate::error::Outcome;
use crate::look::{Channel, Look, sixth_difference, size};
use num_complex::Complex64;
use recwalk_precision::Magnitude;
use std::f64::consts::FRAC_PI_2;

/// σt of the lines tried. The first keeps aliasing at exp(−40), and costs 14 bits of the doubles.
const LINES: [f64; 5] = [10.0, 30.0, 90.0, 270.0, 810.0];

/// The least height, times t. It takes 19,000 samples.
pub const LEAST_HEIGHT: f64 = 30_000.0;

/// The scan goes this many times as high as the singularities, so that it sees those far to the right.
const HEADROOM: f64 = 6.5;

/// A window runs from erfc(−this)/2 to erfc(this)/2, which is 10⁻¹⁵.
const EDGE: f64 = 5.6;

/// Sums agree if they differ by this share of the sizes of their terms.
const TOLERANCE: f64 = 1e-12;

/// The line is not moved past here, where exp(σt) nears the end of the range of floats.
const FURTHEST_SADDLE: f64 = 2e8;

pub struct Scan {
    /// σt.
    pub line: f64,
    /// Whether the line is at a saddle point, where the terms are no larger than their sum.
    pub is_at_saddle: bool,
    /// The samples up to the highest singularity that is known.
    known: usize,
    channels: Vec<Channel>,
}

/// What moving the line to the right does to σ|F(σ)| exp(σt), which is about a bound on |f(t)|.
pub enum Saddle {
    /// It gains little.
    None,
    At(f64),
    /// It falls without end, to below this, in units of 1/t: f has not begun.
    Beyond(Magnitude),
}

pub fn saddle(look: Look) -> Saddle {
    /// Less gain than this is cheaper to pay for in bits.
    const WORTHWHILE: u32 = 8;
    // Two points, as F may have a zero at one.
    let bound = |line: f64| {
        let channels = look(&[0.0, line.sqrt()].map(|y| Complex64::new(line, y)));
        channels
            .map_or(Magnitude::INFINITE, |channels| size(&channels) * Magnitude::exp(line) * line)
    };
    let first = bound(LINES[0]);
    let (mut line, mut least) = (LINES[0], first);
    loop {
        let next = bound(2.0 * line);
        if next.is_zero() || line > FURTHEST_SADDLE {
            return if line > LINES[0] { Saddle::Beyond(least) } else { Saddle::None };
        } else if next >= least {
            break;
        }
        (line, least) = (2.0 * line, next);
    }
    if least > first >> WORTHWHILE {
        return Saddle::None;
    }
    // The minimum is about √σ wide.
    let (mut low, mut high) = (line / 2.0, 2.0 * line);
    while high - low > low.sqrt() {
        let third = (high - low) / 3.0;
        if bound(low + third) < bound(high - third) { high -= third } else { low += third }
    }
    Saddle::At(low.max(LINES[0]).round())
}

/// The weight of sample `k` in the window that is 1 up to `flat` and 0 from `top`.
fn weight(k: usize, flat: usize, top: usize) -> f64 {
    let share = k.saturating_sub(flat) as f64 / (top - flat) as f64;
    let weight = if k <= flat { 1.0 } else { libm::erfc(EDGE * (2.0 * share - 1.0)) / 2.0 };
    if k == 0 { weight / 2.0 } else { weight }
}

/// iᵏ z.
fn quarter_turns(z: Complex64, k: usize) -> Complex64 {
    z * [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I][k % 4]
}

impl Scan {
    /// The first line, from the `saddle` on, that has no singularity to its right.
    pub fn new(look: Look, saddle: Option<f64>, height: f64) -> Outcome<Self> {
        let first = saddle.unwrap_or(LINES[0]);
        let known = (height / FRAC_PI_2) as usize;
        // A front's transform is a bell along the line, a few times √σ wide.
        let height = LEAST_HEIGHT.max(HEADROOM * height).max(200.0 * first.sqrt());
        let mut outcome = Err(Error::Unresolved);
        for line in std::iter::once(first).chain(LINES.into_iter().filter(|&line| line > first)) {
            outcome = outcome.or_else(|_| {
                let points: Vec<_> = (0..(height / FRAC_PI_2) as u32)
                    .map(|k| Complex64::new(line, FRAC_PI_2 * f64::from(k)))
                    .collect();
                let is_at_saddle = saddle == Some(line);
                let scan = Self { line, is_at_saddle, known, channels: look(&points)? };
                if scan.is_causal() { Ok(scan) } else { Err(Error::Unresolved) }
            });
        }
        outcome
    }

    /// The same, for a transform that is smooth along the line but for its poles. However faint one is beside f,
    /// it stands out in the sixth differences of the samples near it.
    pub fn up_to_last_bump(self) -> Self {
        /// The longer stride sees the poles that lie far from the line.
        const STRIDES: [usize; 2] = [1, 8];
        let has_bump = |channel: &Channel, k: usize, stride: usize| {
            let samples = channel.values[k - 6 * stride..=k].iter().step_by(stride);
            // The weights add up to 64.
            sixth_difference(samples).l1_norm() > 64.0 * channel.noise * channel.values[k].l1_norm()
        };
        let is_rough = |&k: &usize| {
            self.channels
                .iter()
                .any(|channel| STRIDES.iter().any(|&stride| has_bump(channel, k, stride)))
        };
        let last = (6 * STRIDES[1]..self.count()).rfind(is_rough).unwrap_or(0);
        // The scan goes far above all poles, so what is rough to its end has a faint delay.
        let is_pole = last < self.count() * 9 / 10;
        Self { known: self.known.max(if is_pole { last } else { 0 }), ..self }
    }

    pub fn count(&self) -> usize {
        self.channels.first().map_or(0, |channel| channel.values.len())
    }

    /// The largest |F| on the line.
    pub fn size(&self) -> Magnitude {
        size(&self.channels)
    }

    /// What rounding may do to a sum of `count` terms. The heights of the samples are rounded too.
    fn noise(channel: &Channel, count: usize) -> f64 {
        let terms = channel.values[..count]
            .iter()
            .enumerate()
            .map(|(k, f)| f.l1_norm() * (1.0 + k as f64 / 4096.0));
        TOLERANCE * (terms.sum::<f64>() + channel.height)
    }

    /// Whether the sum vanishes at τ = −t/2, and at ever earlier τ with ever higher windows.
    fn is_causal(&self) -> bool {
        // A window over N samples sees f within this over N of τ.
        let blur = 8.0 * EDGE * EDGE / std::f64::consts::PI * 1.05;
        let tops = std::iter::successors(Some(self.count()), |top| Some(top / 3))
            .take_while(|&top| top as f64 > 2.0 * blur);
        let vanishes = |channel: &Channel, top: usize| {
            let phase = -FRAC_PI_2 * blur / top as f64;
            let terms = channel.values[..top]
                .iter()
                .enumerate()
                .map(|(k, f)| (f * Complex64::cis(phase * k as f64)).re * weight(k, 0, top));
            terms.sum::<f64>().abs() <= 10.0 * Self::noise(channel, top)
        };
        tops.into_iter().all(|top| self.channels.iter().all(|channel| vanishes(channel, top)))
    }

    /// Whether f fades gradually before t, as an exponential does, and does not end as a pulse does.
    pub fn fades(&self) -> bool {
        self.channels.iter().any(|channel| Self::fading(channel).is_some())
    }

    /// An exponential passes levels in a geometric row at even intervals, whatever the window. A pulse
    /// that ends as a power does so ever sooner, and one that ends sharply as the window blurs it.
    fn fading(channel: &Channel) -> Option<()> {
        /// Multiples of the noise.
        const LEVELS: [f64; 3] = [1e5, 1e3, 10.0];
        /// Times from 0 to t: several in the blur of a window.
        const TIMES: u32 = 2000;
        /// The intervals of a power up to the 11th differ by more than this factor.
        const UNEVEN: f64 = 1.5;
        let top = channel.values.len().min(2 * LEAST_HEIGHT as usize);
        let noise = Self::noise(channel, top);
        let last_times = |top: usize| {
            let terms: Vec<_> = (0..top).map(|k| channel.values[k] * weight(k, 0, top)).collect();
            let size = |j: u32| {
                let turn = Complex64::cis(FRAC_PI_2 * f64::from(j) / f64::from(TIMES));
                terms.iter().rfold(Complex64::ZERO, |sum, term| sum * turn + term).re.abs()
            };
            let mut times = (0..=TIMES).rev().map(|j| (f64::from(j), size(j))).peekable();
            let mut last = LEVELS.map(|_| 0.0);
            for (time, level) in last.iter_mut().zip(LEVELS).rev() {
                while times.next_if(|(_, size)| *size < level * noise).is_some() {}
                *time = times.peek()?.0;
            }
            Some(last)
        };
        let ([first, second, third], [.., blurred]) = (last_times(top)?, last_times(top * 3 / 4)?);
        let is_even = second - first <= UNEVEN * (third - second + 1.0);
        (is_even && (blurred - third).abs() < (third - first) / 4.0).then_some(())
    }

    /// The sum for τ = t, with a window that is flat to half of `top`.
    fn sum(channel: &Channel, top: usize) -> f64 {
        channel.values[..top]
            .iter()
            .enumerate()
            .map(|(k, &f)| quarter_turns(f, k).re * weight(k, top / 2, top))
            .sum()
    }

    /// The least window from which on all have the same sum; `None` if the highest two differ.
    fn settled_top(&self) -> Option<usize> {
        let count = self.count();
        let highest: Vec<_> = self
            .channels
            .iter()
            .map(|channel| (Self::sum(channel, count), Self::noise(channel, count)))
            .collect();
        let agrees = |&top: &usize| {
            self.channels
                .iter()
                .zip(&highest)
                .all(|(channel, (sum, noise))| (Self::sum(channel, top) - sum).abs() <= *noise)
        };
        std::iter::successors(Some(count * 3 / 4), |top| Some(top * 3 / 4))
            .take_while(|&top| top > 32)
            .take_while(agrees)
            .last()
    }

    /// The samples that a window must leave whole, if the scan has settled.
    pub fn flat(&self) -> Option<usize> {
        // A pole beyond the middle of the taper would have lost half its term. A faint one is below the
        // noise of the scan, and not below the digits.
        self.settled_top().map(|top| (top * 3 / 4).max(self.known))
    }

    /// The first function's t·f(t) exp(−σt), and its error, if the scan has settled.
    pub fn value(&self) -> Option<(f64, f64)> {
        let (channel, top) = (self.channels.first()?, self.settled_top()?);
        let next = (2 * top).min(self.count());
        let (coarse, fine) = (Self::sum(channel, top), Self::sum(channel, next));
        // The tolerance is a hundred times the rounding of a well-written transform.
        Some((fine / 2.0, (fine - coarse).abs() + Self::noise(channel, next) / 100.0))
    }

    /// The jump or kink nearest to t.
    ///
    /// High up, F(s) exp(st) ≈ c exp(iωδ)/ωᵐ. Under a bell exp(−(ω − Ω)²/w²), the mean of ω − Ω is then
    /// (iδ − m/Ω) w²/2.
    pub fn nearest_break(&self) -> Break {
        let centre = self.count() as f64 * 0.6;
        let width = self.count() as f64 * 0.4 / EDGE;
        let moments = |channel: &Channel| {
            let terms = channel.values.iter().enumerate().map(|(k, &f)| {
                let offset = (k as f64 - centre) / width;
                (quarter_turns(f, k) * (-offset * offset).exp(), offset)
            });
            let (sum, first) = terms
                .fold((Complex64::ZERO, Complex64::ZERO), |(sum, first), (term, offset)| {
                    (sum + term, first + term * offset)
                });
            (sum.norm(), first / sum * 2.0 / width)
        };
        let (_, slope) = self
            .channels
            .iter()
            .map(moments)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        Break::from_slope(slope, centre, self.line)
    }
}
