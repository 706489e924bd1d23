//! A look at p̂ in doubles, and the grid in x = ln q that it calls for.

use super::characteristic::Characteristic;
use crate::rug::Float;
use crate::{Error, Result};
use recwalk_series::num_complex::Complex64;
use recwalk_walks::CharacteristicFunction;
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// The step in x. It resolves frequencies up to π/0.05 = 63, above the 55 that are looked at.
const STEP: f64 = 0.05;

/// The most samples on a side, to q = e^±150. The heaviest tail, of index 0.1, needs e^−100.
const MOST_SAMPLES: i32 = 3000;

/// The frequencies tried are the multiples of 1/2 up to this one.
const HIGHEST_FREQUENCY: i32 = 50;

/// A spectrum counts as resolved where it has fallen to this share, which is about e⁻¹⁶.
const RESOLVED: f64 = 1e-7;
const RESOLVED_FOLDS: f64 = 16.0;

/// The samples go on until their terms have fallen by e to these powers, well past `RESOLVED`. On
/// the left they fall only like q, so that the twenty samples of the next unit add a factor e³.
const RIGHT_FALL: f64 = 20.0;
const LEFT_FALL: f64 = 24.0;

/// Where q|p̂| never falls, the samples end once |p̂| has fallen by e to this power.
const SLOW_FALL: f64 = 45.0;

/// The poles of 1/sinh at ±iπ allow no less than 1/π = 0.318; this keeps an eighth in hand.
const LEAST_FREQUENCY: f64 = 0.36;

#[derive(Clone, Copy)]
struct Sample {
    x: f64,
    /// ln |p̂|.
    log: f64,
}

impl Sample {
    fn new(law: &Characteristic, k: i32) -> Result<Self> {
        if k.abs() > MOST_SAMPLES {
            return Err(unresolved());
        }
        let x = STEP * f64::from(k);
        // 80 bits keep eight digits of 1 − p̂ where that is 2⁻⁵³.
        Ok(Self { x, log: law.at(Float::with_val(80, x))?.abs().ln().to_f64() })
    }

    /// ln(q |p̂|^`power`), the term of ∫ |p̂|^`power` dq.
    fn term(self, power: f64) -> f64 {
        self.x + power * self.log
    }
}

fn unresolved() -> Error {
    let reason = "the characteristic function has a kink, decays too slowly, or oscillates where that is not supported: beyond doubles, and in long bridges";
    Error::Invalid(reason.into())
}

/// Outwards from q = 1, until q|p̂| on the right and q p̂ⁿ on the left are negligible.
fn sample(law: &Characteristic, steps: f64) -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    let mut peak = f64::NEG_INFINITY;
    for k in 0.. {
        let sample = Sample::new(law, k)?;
        samples.push(sample);
        peak = peak.max(sample.term(1.0));
        // Some in a row, since one may lie near a zero.
        let is_spent =
            |s: &Sample| (s.term(1.0) < peak - RIGHT_FALL && s.log < -1.0) || s.log < -SLOW_FALL;
        if samples.iter().rev().take(if law.is_typed { 8 } else { 1 }).all(is_spent) {
            break;
        }
    }
    let mut peak = samples.iter().map(|s| s.term(steps)).fold(f64::NEG_INFINITY, f64::max);
    for k in 1.. {
        let sample = Sample::new(law, -k)?;
        samples.push(sample);
        peak = peak.max(sample.term(steps));
        if sample.x < peak - LEFT_FALL {
            break;
        }
    }
    samples.sort_by(|a, b| a.x.total_cmp(&b.x));
    Ok(samples)
}

/// |∫ q |p̂|^`power` exp(iωx) dx|.
fn spectrum(samples: &[Sample], power: f64, omega: f64) -> f64 {
    let terms = samples.iter().map(|s| Complex64::new(s.term(power), omega * s.x).exp());
    terms.sum::<Complex64>().norm() * STEP
}

/// The least frequency at which the spectra of these powers of p̂ have died out.
fn bandwidth(samples: &[Sample], powers: [f64; 2]) -> Option<f64> {
    let is_resolved = |omega: f64| {
        powers.iter().all(|&power| {
            spectrum(samples, power, omega) < RESOLVED * spectrum(samples, power, 0.0)
        })
    };
    // A second frequency nearby tells the end of a spectrum from one of its zeros.
    (1..=2 * HIGHEST_FREQUENCY)
        .map(|k| f64::from(k) / 2.0)
        .find(|&omega| is_resolved(omega) && is_resolved(1.1 * omega))
}

/// Equal steps in ln q. Beyond the ends the integrands are plain powers of q.
pub struct Grid {
    pub step: f64,
    pub left: f64,
    pub right: f64,
}

pub struct Survey {
    samples: Vec<Sample>,
    steps: f64,
    /// ln ∫ p̂ⁿ dq, for the most steps.
    pub narrow: f64,
    /// ln ∫ |p̂| dq.
    wide: f64,
    /// If p̂ falls more slowly than about q⁻², the power of q by which the terms of the integrals do.
    slow_rate: Option<f64>,
    /// The frequency in ln q that gains a factor e, if such a grid resolves p̂.
    frequency: Option<f64>,
}

impl Survey {
    /// For bridges of these `lengths`, on a grid in ln q.
    pub fn new(law: &Characteristic, lengths: RangeInclusive<usize>) -> Result<Self> {
        Self::of_any(law, lengths)?.resolved()
    }

    pub fn resolved(self) -> Result<Self> {
        if self.frequency.is_some() { Ok(self) } else { Err(unresolved()) }
    }

    /// The same, whether or not that grid suits p̂.
    pub fn of_any(law: &Characteristic, lengths: RangeInclusive<usize>) -> Result<Self> {
        /// A slower rate would take the grid beyond the range of doubles.
        const SLOWEST: f64 = 0.19;
        let (least, steps) = (*lengths.start() as f64, *lengths.end() as f64);
        let samples = sample(law, steps)?;
        let mut survey = Self {
            narrow: spectrum(&samples, steps, 0.0).ln(),
            wide: spectrum(&samples, 1.0, 0.0).ln(),
            slow_rate: None,
            frequency: None,
            steps,
            samples,
        };
        let mut lowest_power = 2.0;
        if let (Some(decay), false) = (survey.slow_decay(), survey.has_ripples()) {
            let rate = decay.min(least * decay - 1.0).min(1.0);
            if rate < SLOWEST {
                return Err(Error::Invalid(format!(
                    "the characteristic function falls only like q^-{decay:.2}, so the density of {least} jumps is infinite at 0, or nearly so; a bridge needs at least {} steps",
                    ((1.0 + SLOWEST) / decay).ceil()
                )));
            }
            survey.wide = survey.samples.iter().rfind(|s| s.log > -1.0).map_or(0.0, |s| s.x);
            survey.slow_rate = Some(rate);
            lowest_power = 2f64.max(2.0 / decay);
        }
        let bandwidth = bandwidth(&survey.samples, [lowest_power, steps.max(lowest_power)]);
        survey.frequency = bandwidth.map(|omega| (omega / RESOLVED_FOLDS).max(LEAST_FREQUENCY));
        Ok(survey)
    }

    /// α, if p̂ ends like q^−α and so slowly that q p̂ was not seen to die.
    fn slow_decay(&self) -> Option<f64> {
        let [.., before, last] = self.samples[..] else { return None };
        let peak = self.samples.iter().map(|s| s.term(1.0)).fold(f64::NEG_INFINITY, f64::max);
        (last.term(1.0) >= peak - RIGHT_FALL).then(|| (before.log - last.log) / STEP)
    }

    /// Whether |p̂| ever rises again.
    pub fn has_ripples(&self) -> bool {
        self.samples
            .windows(2)
            .any(|pair| pair[1].log > pair[0].log + 1e-9 && pair[1].log > -SLOW_FALL)
    }

    /// The q at which |p̂| has halved, and one beyond which it is below exp(−`goal`) or was not followed.
    pub fn scale_and_reach(&self, goal: f64) -> (f64, f64) {
        let halved =
            self.samples.iter().find(|s| s.log < -std::f64::consts::LN_2).map_or(0.0, |s| s.x);
        // The samples may end at the root of exp(−goal), which a bell reaches a little later.
        (halved.exp(), 2.0 * self.last_above(-goal).exp())
    }

    /// Refuses a p̂ that rises again between the samples or beyond them, as that of a density with fine stripes
    /// does. Every grid would step over such a peak, and so all of them would agree.
    pub fn check_for_hidden_peaks(&self, formula: &CharacteristicFunction) -> Result<()> {
        /// The octaves that are searched, from where |p̂| has halved.
        const OCTAVES: i32 = 30;
        /// Samples may miss the crests of ripples by this factor. Below the floor nothing shows in doubles.
        const MISSED: f64 = 4.0;
        const FLOOR: f64 = 1e-12;
        let (scale, _) = self.scale_and_reach(0.0);
        // Ripples are sampled near a crest within a factor e² in q; without them the sample before is the highest.
        let (back, missed) = if self.has_ripples() { (2.0, MISSED) } else { (STEP, 1.0) };
        for low in (0..OCTAVES).map(|k| scale * f64::from(k).exp2()) {
            let seen = self.samples.iter().rev().take_while(|s| s.x >= low.ln() - back);
            let highest = seen.chain(self.samples.last()).map(|s| s.log.exp()).fold(0.0, f64::max);
            if let Some(q) = formula.peak_above(missed * highest + FLOOR, [low, 2.0 * low]) {
                return Err(Error::Invalid(format!(
                    "the characteristic function has a peak near q = {q:.3e} that is too narrow for a grid"
                )));
            }
        }
        Ok(())
    }

    /// The ln q to the left of which rippling integrands are constant. Later crests add to ∫ p̂ⁿ dq, and so
    /// make the first one seem wider than it is.
    pub fn left_of_first_crest(&self, goal: f64) -> f64 {
        let edge = self.samples.iter().find(|s| self.steps * s.log < -1.0);
        self.left(goal) - edge.map_or(0.0, |edge| (self.narrow - edge.x).max(0.0))
    }

    /// The q from which the crests of |p̂| follow their last power of q. The finest feature of the density has
    /// about the width 1/q. Where the density has humps that is their width, and far below their distance.
    pub fn last_bend(&self) -> f64 {
        /// So many samples, a factor e² in q, are sure to have one near a crest.
        const WINDOW: usize = 40;
        /// The crests have left the power once they are this far below it in ln |p̂|: a factor 4.
        const BELOW: f64 = 1.386;
        /// The power is read off the last crests above these ln |p̂|. The samples reach e⁻²⁰ at least.
        const LEVELS: [f64; 2] = [-10.0, -18.0];
        let [near, far] = LEVELS.map(|level| self.last_above(level));
        let decay = (LEVELS[0] - LEVELS[1]) / (far - near).max(STEP);
        let crest = |samples: &[Sample]| {
            samples.iter().map(|s| s.log + decay * s.x).fold(f64::NEG_INFINITY, f64::max)
        };
        let followed = &self.samples[..self.samples.partition_point(|s| s.x <= far)];
        let power = crest(followed);
        let last_below = followed.windows(WINDOW).rfind(|window| crest(window) < power - BELOW);
        last_below.map_or(0.0, |window| (window[WINDOW - 1].x + BELOW / decay).exp())
    }

    /// The last ln q at which ln |p̂| exceeds the `level`.
    fn last_above(&self, level: f64) -> f64 {
        self.samples.iter().rfind(|s| s.log > level).map_or(0.0, |s| s.x)
    }

    /// The ln q to the left of which the integrands are constant, for an error of exp(−`goal`).
    pub fn left(&self, goal: f64) -> f64 {
        /// The share of the power that is relied on, since it is read off two samples.
        const TRUSTED: f64 = 0.9;
        self.narrow - goal / (1.0 + TRUSTED * self.power_at_zero())
    }

    /// The grid for an error of exp(−`goal`).
    pub fn grid(&self, goal: f64) -> Grid {
        let last = self.samples.last().map_or(self.wide, |sample| sample.x);
        let right = (self.wide + goal / 2.0).max(last.min(self.wide + goal));
        Grid {
            step: TAU / (self.frequency.unwrap_or(LEAST_FREQUENCY) * goal),
            left: self.left(goal),
            right: self.slow_rate.map_or(right, |rate| self.wide + goal / rate),
        }
    }

    /// On the left an integrand differs from its limit by n(1 − p̂), a power of q. This is the power.
    pub fn power_at_zero(&self) -> f64 {
        /// Where n(1 − p̂) is this small, its next term is a twentieth of it.
        const SMALL: f64 = 0.1;
        /// Below the 2 of a finite variance, which Student's laws reach only with a logarithm or late.
        const HIGHEST: f64 = 1.6;
        let place_of = |level: f64| {
            let first = self.samples.iter().find(|sample| -self.steps * sample.log > level);
            first.map_or(self.narrow, |sample| sample.x)
        };
        let two_folds = place_of(SMALL) - place_of(SMALL * (-2f64).exp());
        (2.0 / two_folds).clamp(0.0, HIGHEST)
    }
}

impl Characteristic {
    /// Whether it oscillates, and about the index of the stable law that attracts the jumps.
    pub fn ripples_and_index(&self) -> Result<(bool, f64)> {
        /// Enough for any power of q that is followed to the end to have a bridge.
        const STEPS: usize = 100;
        let survey = Survey::of_any(self, STEPS..=STEPS)?;
        if let Some(formula) = &self.formula {
            survey.check_for_hidden_peaks(formula)?;
        }
        let looks = (survey.has_ripples(), survey.power_at_zero());
        if looks.0 { Ok(looks) } else { survey.resolved().map(|_| looks) }
    }
}
