//! A cheap test that a vertical line has all singularities on its left, and none far above.
//!
//! If F is analytic right of the line, ∫ F(s) K(s) ds along it vanishes for any such K that decays.
//! The trapezoid rule in u, with s = σ(1 + i sinh u), finds that zero only if F also continues
//! into a wide sector on the left. So a pole on the right, a pole high above the axis and a delay
//! all leave a remainder, while a branch cut that the line does not touch leaves none.

use crate::Error;
use crate::error::Outcome;
use crate::look::{Channel, Look, sixth_difference, size};
use crate::rug::Float;
use crate::settings::Settings;
use num_complex::Complex64;
use recwalk_precision::Magnitude;
use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

/// σt of the lines tried, each about three times the last. A line costs 2σt bits in the sum.
pub const LINES: [f64; 8] = [6.0, 18.0, 54.0, 160.0, 480.0, 1400.0, 4000.0, 10_000.0];

/// The remainder allowed, as a share of ∫ |F K|: well above the rounding of doubles.
const TOLERANCE: f64 = 1e-11;

/// The same in a band, whose kernel grows more in the sector. The size of f counts as mass there too.
const BAND_TOLERANCE: f64 = 1e-7;

/// R/σ of the kernels (s/R)² exp(−√(s/R)), each of which sees from R/10 to 1000R, and the nodes
/// of the coarsest rule that reach its end.
const BANDS: [(f64, usize); 3] = [(50.0, 55), (5e3, 73), (5e5, 92)];

/// Bands are tested until one reaches this height.
const REACH: f64 = 2e9;

/// The nodes of the coarsest rule, whose step in u is 1/4, for K = exp(−√(s/30σ)) σ/s. That dies out
/// near |s| = 60,000 σ.
const COARSE: usize = 48;

/// How often the step may be halved on one line. More would cost as much as the next line.
pub const HALVINGS: u32 = 3;

/// s/σ, and its weight for K and for each band.
struct Node {
    s: Complex64,
    weights: [Complex64; 1 + BANDS.len()],
}

/// The halvings of the rule that checks the last one.
const FINEST: u32 = HALVINGS + 1;

/// The nodes of that rule.
static NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let node = |k: usize| {
        let u = k as f64 / f64::from(4 << FINEST);
        let (s, length) =
            (Complex64::new(1.0, u.sinh()), u.cosh() * if k == 0 { 0.5 } else { 1.0 });
        let [a, b, c] = BANDS.map(|(scale, _)| (s / scale).powi(2) * (-(s / scale).sqrt()).exp());
        Node { s, weights: [(-(s / 30.0).sqrt()).exp() / s, a, b, c].map(|kernel| kernel * length) }
    };
    (0..BANDS[2].1 << FINEST).map(node).collect()
});

/// Where the singularities are, in units of 1/t and measured from the abscissa that was given.
#[derive(Clone, Copy)]
pub struct Region {
    /// A line to the right of them all.
    pub line: f64,
    pub height: f64,
    /// A faint pole passes the test sooner than a strong one, so it may lie this high.
    pub faint_height: f64,
    /// The largest value on that line.
    pub size: Magnitude,
    /// They may also lie anywhere that is further left of the vertical than this angle.
    pub clearance: f64,
}

impl Region {
    /// σ·max|F|. Times exp(στ), it is taken as a bound on |f(τ)|.
    pub fn scale(&self, t: &Float) -> Magnitude {
        self.size * self.line / Magnitude::of(t)
    }
}

/// The height of the hint, in units of 1/t.
pub fn known_height(settings: &Settings, t: &Float) -> Outcome<f64> {
    let height = Float::with_val(53, t * settings.height.unwrap_or(0.0)).to_f64();
    if height > 1e5 {
        return Err(Error::Invalid(
            "the height of the singularities times t must be at most 100,000".into(),
        ));
    }
    Ok(height)
}

/// The first of `lines` that passes. With both hints, nothing is tested.
pub fn survey(look: Look, t: &Float, settings: &Settings, lines: &[f64]) -> Outcome<Region> {
    let height = known_height(settings, t)?;
    if settings.has_both_hints() {
        // Only the size of F is measured, on a line near enough to show it.
        let line = 2.0;
        let size = size(&look(&[0.0, line, height].map(|y| Complex64::new(line, y)))?);
        return Ok(Region { line, height, faint_height: height, size, clearance: FRAC_PI_2 });
    }
    // A line may run through a pole or a cut that the next one avoids.
    let mut outcome = Err(Error::Unresolved);
    for &line in lines {
        outcome = outcome.or_else(|_| test(look, line, HALVINGS));
    }
    let region = outcome?;
    if outgrows_exponentials(look, region.line) {
        return Err(Error::Unresolved);
    }
    let [height, faint_height] = [region.height, region.faint_height].map(|seen| seen.max(height));
    Ok(Region { height, faint_height, ..region })
}

/// Whether F grows ever faster to the right of the `line`, as exp(s²) does and no transform can. Its
/// values near the axis then swamp the test.
fn outgrows_exponentials(look: Look, line: f64) -> bool {
    let at =
        |factor: f64| look(&[Complex64::new(factor * line, 0.0)]).map(|channels| size(&channels));
    let (Ok(near), Ok(middle), Ok(far)) = (at(1.0), at(2.0), at(4.0)) else { return false };
    let (first, second) = (near.bits_below(middle), middle.bits_below(far));
    second > 1.5 * first && first > line && first.is_finite()
}

/// Tests Cauchy's theorem on one line, with up to `most` halvings of the step, as long as each gains a digit.
/// The rule that passes says where the singularities are, and that of half its step looks for faint ones.
pub fn test(look: Look, line: f64, most: u32) -> Outcome<Region> {
    /// With step 1/4, a singularity at the angle θ leaves exp(−8πθ): the tolerance at θ = 1.
    /// Less is claimed, for residues that are 50 times smaller.
    const CLEARANCE: f64 = 0.85;
    /// The finer rule leaves exp(−16πθ) of a pole. Of one that is 10⁻⁸ of f, that is the noise at θ = 1/this.
    const FAINT: f64 = 5.0;
    let mut bands = BANDS.iter().take_while(|(scale, _)| 10.0 * scale * line < REACH).count();
    let mut previous = f64::INFINITY;
    for halvings in 0..=most {
        let nodes = |bands: usize| {
            let count = bands.checked_sub(1).map_or(COARSE, |last| BANDS[last].1);
            NODES.iter().step_by(1 << (HALVINGS - halvings)).take((2 * count) << halvings)
        };
        // A formula may overflow high up, and then the test stops short of that.
        let channels = loop {
            match look(&nodes(bands).map(|node| node.s * line).collect::<Vec<_>>()) {
                Err(Error::NotFinite { .. }) if bands > 0 => bands -= 1,
                other => break other?,
            }
        };
        let of_rules = |channel: &Channel| {
            let samples = channel.values.iter().zip(nodes(bands));
            let coarse = remainder(
                samples.clone().step_by(2),
                channel.height,
                bands,
                [TOLERANCE, BAND_TOLERANCE],
            );
            // Half the step squares the error of a rule, so what is left above the noise is a faint pole.
            coarse.max(remainder(samples, channel.height, bands, [channel.noise; 2]))
        };
        let remainder = channels.iter().map(of_rules).fold(0.0, f64::max);
        if remainder <= 1.0 {
            let finer = f64::from(1 << halvings);
            // A transform that grows along the line is judged by its samples up to |s| = 3σ.
            let near = |channel: &Channel| {
                channel.unit * Channel::new(channel.values[..16 << halvings].to_vec()).height
            };
            let size = Magnitude::largest(channels.iter().map(near));
            let (height, clearance) = (line * finer, CLEARANCE / finer);
            return Ok(Region { line, height, faint_height: FAINT * height, size, clearance });
        } else if remainder > previous / 10.0 {
            break;
        }
        previous = remainder;
    }
    Err(Error::Unresolved)
}

/// The largest remainder of K and of the bands, each in units of its tolerance.
fn remainder<'a>(
    samples: impl Iterator<Item = (&'a Complex64, &'a Node)> + Clone,
    height: f64,
    bands: usize,
    [tolerance, band_tolerance]: [f64; 2],
) -> f64 {
    /// The part of a complex f that is only rounding, or a channel that is zero, passes.
    const NOISE: f64 = 1e-4;
    let of_kernel = |k: usize| {
        let terms = samples.clone().map(|(f, node)| f * node.weights[k]);
        let (sum, mass) = terms.fold((0.0, f64::MIN_POSITIVE), |(sum, mass), term| {
            (sum + term.re, mass + term.l1_norm())
        });
        let allowed = if k == 0 {
            tolerance * (mass + NOISE * height)
        } else {
            band_tolerance * (mass + height)
        };
        f64::abs(sum) / allowed
    };
    (0..=bands).map(of_kernel).fold(0.0, f64::max)
}

/// Whether F oscillates high up on the `line`, as a delay of at least t/1000, or 1/σ, makes it.
pub fn has_delays(look: Look, line: f64) -> bool {
    /// Doubles still hold the phase to 10⁻¹⁰ at this height, and the step is in tune with no round delay.
    const HEIGHT: f64 = 1_234_567.0;
    const STEP: f64 = 37.3125;
    let stretch = (line / 100.0).max(1.0).round();
    let points: Vec<_> =
        (0..7).map(|k| Complex64::new(line, stretch * (HEIGHT + STEP * f64::from(k)))).collect();
    let oscillates = |channel: &Channel| {
        sixth_difference(channel.values.iter()).l1_norm() > 1e-7 * channel.height
    };
    look(&points).is_ok_and(|channels| channels.iter().any(oscillates))
}

/// What lines far to the right show.
pub struct Afar {
    /// The distance within which the singularities lie.
    pub height: f64,
    /// Whether it may be no singularity but a short delay, which fades only that far right.
    pub may_be_delay: bool,
}

/// The distance within which the singularities lie, from lines far to the right, where delays have died
/// out; `None` if no line passes. It is at least `least`.
pub fn height_from_afar(look: Look, least: f64) -> Option<Afar> {
    let delay = first_delay(look).unwrap_or_default();
    let undelayed = |points: &[Complex64]| {
        let mut channels = look(points)?;
        for channel in &mut channels {
            channel.values.iter_mut().zip(points).for_each(|(f, s)| *f *= turn(delay, s.im));
        }
        Ok(channels)
    };
    // From afar, a transform that falls fast has a pole of high order at 0, which needs a finer rule.
    let passed =
        |line: f64| test(&undelayed, line, HALVINGS).ok().filter(|region| !region.size.is_zero());
    let lines = std::iter::successors(Some(least), |line| Some(2.0 * line));
    let height = lines.take_while(|&line| line < 10.0 * REACH).find_map(passed)?.height;
    Some(Afar { height, may_be_delay: has_delays(&undelayed, height / 16.0) })
}

/// exp(i·`delay`·`height`), with the product taken exactly.
fn turn((high, low): (f64, f64), height: f64) -> Complex64 {
    let phase = high * height;
    Complex64::cis(phase) * Complex64::cis(high.mul_add(height, -phase) + low * height)
}

/// The τ of F ≈ c sᵖ exp(−τs) far to the right, as the sum of two doubles, from the phase of F high up.
///
/// Each estimate fixes the whole turns of the next, which spans 2¹⁶ times the height.
fn first_delay(look: Look) -> Option<(f64, f64)> {
    /// Later delays are dead here, and exp(−τs) is still in the range of floats.
    const LINE: f64 = 1e5;
    /// So high that the phase of sᵖ no longer changes.
    const HEIGHT: f64 = (1u64 << 50) as f64;
    let mut delay = (0.0, 0.0);
    for span in [0, 16, 32, 48].map(|bits| 2f64.powi(bits)) {
        let channels = look(&[HEIGHT, HEIGHT + span].map(|y| Complex64::new(LINE, y))).ok()?;
        let [low, high] = channels.iter().max_by(|a, b| a.size().total_cmp(&b.size()))?.values[..]
        else {
            return None;
        };
        let rest = -(high * low.conj() * turn(delay, span)).arg() / span;
        let sum = delay.0 + (delay.1 + rest);
        delay = (sum, (delay.0 - sum) + (delay.1 + rest));
    }
    Some(delay)
}
