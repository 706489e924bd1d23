//! A dense look at the integrand, at low precision, before any rule is believed.
//!
//! If its even and its odd samples have the same sum, the survey is itself an integral to 12 digits, and
//! one rule for the whole piece has only to agree with it. If not, it shows where to cut.

mod axis;
mod locate;
mod panels;
mod pieces;
mod rough;
mod tail;

pub use axis::{Density, FAR};

use crate::job::Job;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::{Error, Value};
use axis::{Axis, PANEL};
use recwalk_precision::Magnitude;
use rough::{Projection, Rough};

/// The most that fits in one limb with MPFR's fastest code.
const BITS: u32 = 63;

/// Sums of the survey are good to this many bits of the mass: 16,000 roundings of doubles take the rest.
const SUM_BITS: u32 = 40;

/// An end is followed until two terms in a row are this many bits below the largest.
const NEGLIGIBLE_BITS: u32 = 60;

/// Samples whose largest size gives the envelope of a wave: enough that one is near a crest.
const GROUP: usize = 4 * PANEL;

/// The parts of f at one point, and dx/dt there.
#[derive(Clone)]
struct Sample {
    parts: Vec<Rough>,
    spacing: f64,
}

impl Sample {
    /// About |f| dx/dt.
    fn size(&self) -> Magnitude {
        Rough::sum(self.parts.iter().map(|part| part.abs())).times(self.spacing).size()
    }
}

/// The samples beyond the panels at one end, going outwards.
#[derive(Default)]
struct End {
    samples: Vec<Sample>,
    has_died_out: bool,
}

pub struct Survey {
    axis: Axis,
    bits: u32,
    /// About the integral of the integrand's own rounding at those bits.
    noise: Magnitude,
    /// At t = 0, 1, 2, …, to the last panel, unless the formula fails before that far out.
    samples: Vec<Sample>,
    ends: [End; 2],
    projection: Projection,
    /// The sizes of the terms f dx/dt, in the unit of x: the largest in each group, and their sum.
    envelope: Vec<Magnitude>,
    mass: Magnitude,
    /// The sums of the projected terms, in the unit of the axis: at even t, at odd t, and of their sizes.
    sums: [Rough; 3],
}

fn sample<V: Value>(
    job: &Job<V>,
    axis: &Axis,
    t: f64,
    bits: u32,
) -> Result<Option<Sample>, Error<V>> {
    let Some(place) = axis.place(t) else { return Ok(None) };
    let value = match job.sample(&place.point(bits)) {
        // A difference inside the integrand may have rounded to zero.
        Err(Error::NotFinite { .. }) => job.sample(&place.point(4 * bits + 256))?,
        other => other?,
    };
    Ok(Some(Sample { parts: value.parts().map(Rough::of).collect(), spacing: place.spacing }))
}

impl Survey {
    pub fn new<V: Value>(
        job: &Job<V>,
        span: &Span,
        density: &Density,
        most_bits: u32,
    ) -> Result<Self, Error<V>> {
        let axis = Axis::new(span, density);
        job.allow(u64::MAX);
        if job.remaining() < axis.last() as u64 {
            return Err(Error::spent(None));
        }
        let (bits, noise) = quiet_bits(job, &axis, 2 * most_bits)?;
        let samples = along_the_panels(job, &axis, bits)?;
        let largest = Magnitude::largest(samples.iter().map(Sample::size));
        let near = follow_end(job, &axis, (1..).map(|k| -f64::from(k)), bits, largest)?;
        let far = if samples.len() > axis.last() {
            follow_end(job, &axis, (axis.last() + 1..).map(|k| k as f64), bits, largest)?
        } else {
            let has_died_out =
                samples.last().is_some_and(|last| last.size() <= largest >> NEGLIGIBLE_BITS);
            End { samples: Vec::new(), has_died_out }
        };

        // What lies beyond the panels of a wave, or of a divergent integral, is no measure of its mass.
        let beyond = if far.has_died_out { &far.samples[..] } else { &[] };
        let all = || near.samples.iter().rev().chain(&samples).chain(beyond);
        let of_part =
            |k: usize| Rough::sum(all().map(move |x| x.parts[k].abs().times(x.spacing))).size();
        let masses: Vec<_> = (0..samples[0].parts.len()).map(of_part).collect();
        let projection = Projection::new(&masses, V::PARTS_PER_ENTRY);
        let terms: Vec<_> = all().map(|x| projection.of(&x.parts).times(x.spacing)).collect();
        let alternate = |first: usize| Rough::sum(terms[first..].iter().copied().step_by(2));
        let sums = [alternate(0), alternate(1), Rough::sum(terms.iter().map(|term| term.abs()))];
        let unit = Magnitude::of(&axis.unit());
        let envelope = samples
            .chunks(GROUP)
            .map(|group| Magnitude::largest(group.iter().map(Sample::size)) * unit)
            .collect();
        let mass = Magnitude::largest(masses) * unit;
        let (noise, ends) = (noise * unit, [near, far]);
        Ok(Self { axis, bits, noise, samples, ends, projection, envelope, mass, sums })
    }

    /// About ∫|f|.
    pub fn mass(&self) -> Magnitude {
        self.mass
    }

    /// Whether the samples are no larger than their rounding, at twice the bits of the goal.
    pub fn is_only_rounding(&self) -> bool {
        /// The probes may miss where the rounding is largest.
        const MISSED_BITS: u32 = 12;
        self.mass <= self.noise << MISSED_BITS
    }

    /// Whether the samples resolve the integrand, and show nothing that their sum would miss.
    pub fn is_plain(&self, goal: Goal) -> bool {
        let [even, odd, mass] = self.sums;
        let gap = Rough::sum([even, odd.negated()].into_iter());
        self.ends.iter().all(|end| end.has_died_out)
            && gap.size() <= mass.size() >> SUM_BITS
            && !self.has_faint_hump(goal)
    }

    /// Whether the terms, having fallen too low to show in the sum, rise again to where they matter.
    fn has_faint_hump(&self, goal: Goal) -> bool {
        /// The envelope of a decaying wave does not rise by this many bits.
        const RISE: u32 = 12;
        let peak =
            (0..self.envelope.len()).max_by(|&i, &j| self.envelope[i].total_cmp(&self.envelope[j]));
        let (before, after) = self.envelope.split_at(peak.unwrap_or(0));
        let rises = |sizes: &mut dyn Iterator<Item = &Magnitude>| {
            let mut least = self.mass;
            sizes.copied().any(|size| {
                least = least.min(size);
                size > least << RISE
                    && size > goal.floor >> 8
                    && size < self.mass >> (SUM_BITS - RISE)
            })
        };
        rises(&mut before.iter().rev()) || rises(&mut after.iter())
    }
}

/// Whether `part` is the integral that the `surveys` give together.
pub fn agree<V: Value>(surveys: &[Survey], part: &Part<V>) -> bool {
    let Some(main) = surveys.iter().max_by(|a, b| a.mass.total_cmp(&b.mass)) else { return true };
    // The sides of the whole line have the same unit, and the scales of the heavier serve both.
    let sum_of = |survey: &Survey| {
        if std::ptr::eq(survey, main) {
            return Rough::sum(survey.sums[..2].iter().copied());
        }
        let all = survey.ends.iter().flat_map(|end| &end.samples).chain(&survey.samples);
        Rough::sum(all.map(|x| main.projection.of(&x.parts).times(x.spacing)))
    };
    let sums: Vec<_> = surveys.iter().map(sum_of).collect();
    let unit = main.axis.unit();
    let parts: Vec<_> = part.value.parts().map(|x| Rough::of(&(x.clone() / &unit))).collect();
    let gap = Rough::sum(sums.iter().copied().chain([main.projection.of(&parts).negated()]));
    let of_rule = part.error * main.projection.gain() / Magnitude::of(&unit);
    gap.size() <= (main.sums[2].size() >> (SUM_BITS - 1)) + of_rule
}

/// The least precision at which the integrand's own rounding stays below that of a double, or else the first
/// from `most` on. With it comes the sum of that rounding over all samples.
fn quiet_bits<V: Value>(
    job: &Job<V>,
    axis: &Axis,
    most: u32,
) -> Result<(u32, Magnitude), Error<V>> {
    /// Enough to meet a cancellation that covers a tenth of the piece.
    const PROBES: usize = 12;
    let places: Vec<_> = (0..PROBES)
        .filter_map(|k| axis.place((axis.last() * (2 * k * k + 1) / (2 * PROBES * PROBES)) as f64))
        .collect();
    let mut bits = BITS;
    loop {
        let probe = |place: &axis::Place| {
            let x = place.point(bits);
            let finer = crate::rug::Float::with_val(2 * x.prec() + 256, &x);
            Ok(match (job.sample(&x), job.sample(&finer)) {
                (Ok(rough), Ok(fine)) => [Magnitude::between(&rough, &fine), Magnitude::of(&fine)]
                    .map(|size| size * place.spacing),
                _ => [Magnitude::ZERO; 2],
            })
        };
        let sizes = job.each(&places, probe)?;
        let [noise, mass] = [0, 1].map(|k| sizes.iter().map(|pair| pair[k]).sum::<Magnitude>());
        if noise <= mass >> 52 || bits >= most {
            return Ok((bits, noise * (axis.last() / PROBES) as f64));
        }
        bits = 2 * bits + 1;
    }
}

fn along_the_panels<V: Value>(
    job: &Job<V>,
    axis: &Axis,
    bits: u32,
) -> Result<Vec<Sample>, Error<V>> {
    let steps: Vec<_> = (0..=axis.last()).collect();
    let mut results = job.each(&steps, |&t| Ok(sample(job, axis, t as f64, bits)))?;
    // Far out, ∞/∞ or an overflow is an accident of how the integrand is written.
    let finite = results.iter().rposition(Result::is_ok).map_or(0, |last| last + 1);
    if !axis.is_finite()
        && finite > PANEL
        && matches!(results.get(finite), Some(Err(Error::NotFinite { .. })))
    {
        results.truncate(finite);
    }
    let samples: Option<Vec<_>> = results.into_iter().collect::<Result<_, _>>()?;
    samples.ok_or(Error::spent(None))
}

fn follow_end<V: Value>(
    job: &Job<V>,
    axis: &Axis,
    steps: impl Iterator<Item = f64>,
    bits: u32,
    mut largest: Magnitude,
) -> Result<End, Error<V>> {
    let mut end = End::default();
    let mut small = 0;
    for t in steps {
        let next = match sample(job, axis, t, bits) {
            Ok(None) | Err(Error::NotFinite { .. }) => break,
            other => other?,
        };
        let size = next.as_ref().map_or(Magnitude::ZERO, Sample::size);
        end.samples.extend(next);
        largest = largest.max(size);
        small = if size <= largest >> NEGLIGIBLE_BITS { small + 1 } else { 0 };
        end.has_died_out = small >= 2;
        // While all is zero, the mass may lie further on.
        if end.has_died_out && !largest.is_zero() {
            break;
        }
    }
    Ok(end)
}
