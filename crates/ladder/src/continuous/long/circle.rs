//! The sums over all caps ℓ, by Cauchy's formula on the few points of a circle that matter.
//!
//! With F = 1 − f, and T and U the parts of f and g beyond zˡ,
//!
//! ```text
//! Q = [zⁿ] Σ g_ℓ zˡ/(F + T),      Σ Pr(ℓ_max > ℓ) = [zⁿ] Σ (T g/F + U)/(F + T).
//! ```
//!
//! At one z these cost O(n). The coefficients are smooth in n but for small terms of low periods, so a
//! flat-topped window about each such root of unity holds all that counts.

use recwalk_series::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// Points that are summed side by side: two AVX2 registers of each quantity.
const LANES: usize = 8;

/// Powers of z are looked up anew this often, so that their rounding does not add up.
const STRIDE: usize = 128;

/// The circle has at least this many points for each step. Fewer would need a smaller radius, which
/// multiplies the rounding.
const POINTS_PER_STEP: usize = 7;

/// What one run aims for.
pub struct Run {
    /// An error of exp(−`goal`).
    pub goal: f64,
    /// Terms of a higher period in n are left out.
    pub periods: usize,
    /// Paths whose longest age is below n over this are left out.
    pub rare_ratio: usize,
}

pub struct Circle {
    /// The series are taken to 2n, so that their cut lies as far from n as their start does.
    pub terms: usize,
    pub least_cap: usize,
    /// rᵐ, for the radius r.
    radii: Vec<f64>,
    /// exp(−2πij/length).
    roots: Vec<Complex64>,
    transform: Arc<dyn Fft<f64>>,
    /// Point j is at the angle −2πj/length. Each comes with its share of the coefficient of zⁿ.
    points: Vec<(usize, Complex64)>,
}

/// exp(−2πi·`turns`/`length`).
fn root(turns: usize, length: usize) -> Complex64 {
    Complex64::cis(-TAU * (turns % length) as f64 / length as f64)
}

fn coprime(a: usize, b: usize) -> bool {
    if b == 0 { a == 1 } else { coprime(b, a % b) }
}

/// The turns within `reach` of a root of unity of order up to `periods`, on three laps of the circle.
/// Arcs that overlap are joined: a window must have the same soft edges throughout.
fn arcs(periods: usize, reach: f64) -> Vec<Range<f64>> {
    let roots = |k: usize| {
        (0..3 * k).filter(move |&j| coprime(k, j)).map(move |j| j as f64 / k as f64 - 1.0)
    };
    let mut turns: Vec<f64> = (1..=periods).flat_map(roots).collect();
    turns.sort_by(f64::total_cmp);
    let overlapping = turns.chunk_by(|a, b| b - a <= 2.0 * reach);
    overlapping.map(|run| run[0] - reach..run[run.len() - 1] + reach).collect()
}

impl Circle {
    pub fn new(n: usize, run: &Run) -> Self {
        /// The sums have a kink at the least cap, so only this share of n around it is smooth.
        const SMOOTH: f64 = 0.9;
        /// Under a small cap, paths are less rare than the limit law says.
        const SMALL_CAPS: usize = 8;
        let least = POINTS_PER_STEP * n;
        let length = least.next_multiple_of(1 << (least.ilog2() - 2));
        // The coefficient that is aliased is larger by the ratio of the lengths, about e².
        let shrink = (run.goal + 2.0) / length as f64;
        let depth = run.goal + shrink * n as f64;
        let width = 2.0 * depth.sqrt() / (SMOOTH * n as f64) * length as f64 / TAU;
        let edge = width * depth.sqrt();

        let arcs = arcs(run.periods, edge / length as f64);
        let weight = |j: usize| -> f64 {
            let past = |turn: f64| {
                let distance = j as f64 - turn * length as f64;
                if distance.abs() > edge {
                    f64::from(distance > 0.0)
                } else {
                    libm::erfc(-distance / width) / 2.0
                }
            };
            arcs.iter().map(|arc| past(arc.start) - past(arc.end)).sum()
        };
        let scale = (shrink * n as f64).exp() / length as f64;
        let points = (0..length).map(|j| (j, weight(j))).filter(|point| point.1 > 0.0);
        Self {
            terms: 2 * n + 1,
            least_cap: (n / run.rare_ratio).saturating_sub(SMALL_CAPS).max(1),
            radii: (0..=2 * n).map(|m| (-shrink * m as f64).exp()).collect(),
            roots: (0..length).map(|j| root(j, length)).collect(),
            transform: FftPlanner::new().plan_fft_forward(length),
            points: points
                .map(|(j, weight)| (j, root(j * n, length).conj() * weight * scale))
                .collect(),
        }
    }

    /// The two sums, from the least cap on.
    pub fn sums(&self, record_at: &[Complex64], one_minus_f: &[Complex64]) -> Sums {
        let f: Vec<_> = one_minus_f.iter().zip(&self.radii).map(|(x, r)| -x * r).collect();
        let g: Vec<_> = record_at.iter().zip(&self.radii).map(|(x, r)| x.conj() * r).collect();
        let at_the_points = |terms: &[Complex64]| {
            let mut values = terms.to_vec();
            values.resize(self.transform.len(), Complex64::ZERO);
            self.transform.process(&mut values);
            self.points.iter().map(|&(j, _)| values[j]).collect::<Vec<_>>()
        };
        let (minus_big_f, big_g) = (at_the_points(&f), at_the_points(&g));
        let n = self.terms / 2;
        // Each term above zⁿ, times a weight for how far above it lies.
        let above_n = |terms: &[Complex64], weight: fn(usize) -> usize| {
            let mut tail = vec![Complex64::ZERO; n + 1];
            tail.extend(terms[n + 1..].iter().enumerate().map(|(k, x)| x * weight(k) as f64));
            at_the_points(&tail)
        };
        let [t, u] = [&f, &g].map(|terms| above_n(terms, |_| 1));
        let [sum_of_t, sum_of_u] = [&f, &g].map(|terms| above_n(terms, |k| k));
        let (mut totals, mut squares) = ([0.0; 2], [0.0; 2]);
        for (first, points) in (0..).step_by(LANES).zip(self.points.chunks(LANES)) {
            let index = |lane: usize| first + lane.min(points.len() - 1);
            let at = |values: &[Complex64], lane: usize| values[index(lane)];
            let big_f = Lanes::new(|lane| -at(&minus_big_f, lane));
            let all_paths = Lanes::new(|lane| at(&big_g, lane) / big_f.at(lane));
            // Under a cap above n, two long ages reach past the cut at 2n. So F stands for F + T.
            let exceeded = |lane| all_paths.at(lane) * at(&sum_of_t, lane) + at(&sum_of_u, lane);
            let sweep = Sweep {
                circle: self,
                f: &f,
                g: &g,
                turns: std::array::from_fn(|lane| self.points[index(lane)].0),
                big_f,
                all_paths,
                tails: [&t, &u].map(|tail| Lanes::new(|lane| at(tail, lane))),
                totals: [
                    Lanes::new(|lane| at(&u, lane) / big_f.at(lane)),
                    Lanes::new(|lane| exceeded(lane) / big_f.at(lane)),
                ],
            };
            for (k, sums) in pulp::Arch::new().dispatch(sweep).iter().enumerate() {
                for (lane, (_, share)) in points.iter().enumerate() {
                    let term = sums.at(lane) * share;
                    totals[k] += term.re;
                    squares[k] += term.norm_sqr();
                }
            }
        }
        Sums { last_longest: totals[0], longest: totals[1], norms: squares.map(f64::sqrt) }
    }
}

/// The real parts of the sums for Q and for the longest age.
pub struct Sums {
    pub last_longest: f64,
    pub longest: f64,
    /// The norms of the terms of each.
    pub norms: [f64; 2],
}

/// A complex number at each of several points.
#[derive(Clone, Copy, Default)]
struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    #[inline(always)]
    fn new(value: impl Fn(usize) -> Complex64) -> Self {
        let mut lanes = Self::default();
        (0..LANES).for_each(|lane| lanes.set(lane, value(lane)));
        lanes
    }

    #[inline(always)]
    fn at(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: Complex64) {
        (self.re[lane], self.im[lane]) = (value.re, value.im);
    }

    #[inline(always)]
    fn add(&mut self, lane: usize, value: Complex64) {
        self.set(lane, self.at(lane) + value);
    }
}

/// The pass over the caps, from n down. `pulp` compiles it for each instruction set.
struct Sweep<'a> {
    circle: &'a Circle,
    f: &'a [Complex64],
    g: &'a [Complex64],
    turns: [usize; LANES],
    big_f: Lanes,
    /// g/F.
    all_paths: Lanes,
    /// T and U at the cap n.
    tails: [Lanes; 2],
    /// The two sums over the caps above n.
    totals: [Lanes; 2],
}

impl pulp::WithSimd for Sweep<'_> {
    type Output = [Lanes; 2];

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> [Lanes; 2] {
        let Self { circle, f, g, turns, big_f, all_paths, tails: [mut t, mut u], mut totals } =
            self;
        let length = circle.transform.len();
        let inverse_z = Lanes::new(|lane| circle.roots[turns[lane]].conj());
        for top in (circle.least_cap..=circle.terms / 2).rev().step_by(STRIDE) {
            let mut power = Lanes::new(|lane| circle.roots[turns[lane] * top % length]);
            let [mut last_longest, mut exceeded] = [Lanes::default(); 2];
            for cap in (circle.least_cap.max((top + 1).saturating_sub(STRIDE))..=top).rev() {
                let (f, g) = (f[cap], g[cap]);
                for lane in 0..LANES {
                    let divisor = big_f.at(lane) + t.at(lane);
                    let inverse = divisor.conj() * divisor.norm_sqr().recip();
                    let last = g * power.at(lane);
                    last_longest.add(lane, last * inverse);
                    exceeded.add(lane, (all_paths.at(lane) * t.at(lane) + u.at(lane)) * inverse);
                    t.add(lane, f * power.at(lane));
                    u.add(lane, last);
                    power.set(lane, power.at(lane) * inverse_z.at(lane));
                }
            }
            for lane in 0..LANES {
                totals[0].add(lane, last_longest.at(lane));
                totals[1].add(lane, exceeded.at(lane));
            }
        }
        totals
    }
}
