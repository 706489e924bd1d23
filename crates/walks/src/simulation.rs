//! A seeded Monte Carlo run.

use crate::continuous::{Law, Path};
use crate::error::require;
use crate::gaussian::Gaussian;
use crate::lattice::Bits;
use crate::memory::room_for;
use crate::mixture::{Mixture, Student};
use crate::profile::Shape;
use crate::streams::{Blocks, Generator};
use crate::weighted::Weighted;
use crate::{Error, Extras, IntegerJumps, Jumps, Result, Tally, Walk};
use recwalk_precision::Progress;
use std::{fmt, str::FromStr};

/// The most steps of a path. A thread needs up to 48 bytes for each.
pub const MAX_STEPS: usize = 20_000_000;

/// The most samples of a run.
pub const MAX_SAMPLES: u64 = 1_000_000_000_000_000;

pub(crate) fn check_samples(samples: u64) -> Result<()> {
    require((1..=MAX_SAMPLES).contains(&samples), || {
        format!("samples must be from 1 to {MAX_SAMPLES}")
    })
}

/// How bridges are drawn. It reads and prints as `exact`, `rejection` or `detrend`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampler {
    /// Exactly, in O(n) time; for uniform and discrete jumps in O(n^(3/2)).
    #[default]
    Exact,
    /// The paper's method on the lattice: free walks until one returns. Exact, in O(n^(3/2)).
    Rejection,
    /// The paper's construction (5.3) for continuous jumps. It is biased unless they are Gaussian.
    Detrend,
}

impl fmt::Display for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["exact", "rejection", "detrend"][*self as usize])
    }
}

impl FromStr for Sampler {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = [Self::Exact, Self::Rejection, Self::Detrend]
            .into_iter()
            .find(|sampler| sampler.to_string().eq_ignore_ascii_case(text));
        found.ok_or_else(|| Error("the samplers are exact, rejection and detrend".into()))
    }
}

/// All that determines a run. Its result does not depend on the number of threads or shards.
///
/// ```
/// use recwalk_walks::{Jumps, Simulation};
/// let tally = Simulation::new(Jumps::Cauchy, 10, 100_000, 7).run(&|_| {})?;
/// let records = tally.mean(&tally.records);
/// assert!((records.estimate - 3.2111).abs() < 4.0 * records.std_error);
/// # Ok::<(), recwalk_walks::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simulation {
    /// The law of the jumps.
    pub jumps: Jumps,
    /// Bridge or free walk.
    pub walk: Walk,
    /// How bridges are drawn.
    pub sampler: Sampler,
    /// The steps of each path.
    pub steps: usize,
    /// The number of paths.
    pub samples: u64,
    /// The seed.
    pub seed: u64,
    /// A drift, an end point, and the rank of the age that is counted.
    pub extras: Extras,
}

/// The latest path of one thread.
enum Drawn<'a> {
    Lattice(Bits),
    Gaussian(Gaussian),
    /// With the drift.
    Continuous(Path, &'a Law, f64),
}

/// Draws a path and lists its record times. `pulp` compiles it for each instruction set.
struct Sample<'a, 'b>(&'a Simulation, &'a mut Drawn<'b>, &'a mut Generator, &'a mut Vec<u32>);

impl pulp::WithSimd for Sample<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self(simulation, drawn, generator, times) = self;
        simulation.draw(drawn, generator);
        match drawn {
            Drawn::Lattice(bits) => bits.record_times(times),
            Drawn::Gaussian(path) => path.record_times(times),
            Drawn::Continuous(path, ..) => path.record_times(times),
        }
    }
}

impl Simulation {
    /// Exact bridges.
    pub fn new(jumps: Jumps, steps: usize, samples: u64, seed: u64) -> Self {
        Self {
            jumps,
            walk: Walk::Bridge,
            sampler: Sampler::Exact,
            steps,
            samples,
            seed,
            extras: Extras::default(),
        }
    }

    /// Chooses the kind of walk.
    #[must_use]
    pub fn walk(self, walk: Walk) -> Self {
        Self { walk, ..self }
    }

    /// Chooses the sampler.
    #[must_use]
    pub fn sampler(self, sampler: Sampler) -> Self {
        Self { sampler, ..self }
    }

    /// Chooses a drift, an end point and a rank.
    #[must_use]
    pub fn extras(self, extras: Extras) -> Self {
        Self { extras, ..self }
    }

    /// Checks that the run can be made.
    ///
    /// # Errors
    /// On a size past its limit, no samples, an odd lattice bridge, a sampler that does not fit, or
    /// tails too heavy for doubles: μ below 0.05, or ν outside 0.1 to 10⁶.
    pub fn check(&self) -> Result<()> {
        self.jumps.check()?;
        self.extras.check(&self.jumps, self.walk)?;
        let (lattice, bridge) = (self.is_on_bits(), self.walk == Walk::Bridge);
        check_samples(self.samples)?;
        require(self.steps <= MAX_STEPS, || format!("steps must be at most {MAX_STEPS}"))?;
        self.extras.check_steps(&self.jumps, self.walk, self.steps)?;
        require(
            self.sampler == Sampler::Exact
                || (bridge && self.sampler == Sampler::Rejection && lattice)
                || (bridge && self.sampler == Sampler::Detrend && !self.jumps.is_discrete()),
            || {
                "the sampler rejection is for lattice bridges, and detrend for continuous bridges"
                    .into()
            },
        )?;
        if let (true, Some(jumps)) = (bridge && !lattice, self.jumps.integers()) {
            self.weighted(&jumps).check_bridges(self.steps, self.extras.whole_end())?;
        }
        match self.jumps.shape() {
            #[cfg(feature = "formulas")]
            Shape::Typed(_) => Err(Error(
                "jumps cannot be drawn from a characteristic function; `exact` takes them".into(),
            )),
            Shape::Stable(mu) => require(mu * 20 >= 1, || {
                "to be simulated in doubles, a stable index must be from 0.05 to 2".into()
            }),
            Shape::Student(nu) => require(nu.clone() * 10 >= 1 && nu <= 1_000_000, || {
                "to be simulated in doubles, the degrees of freedom must be from 0.1 to 1e6".into()
            }),
            _ => Ok(()),
        }
    }

    /// Whether it is the paper's lattice walk, which has a kernel of its own.
    fn is_on_bits(&self) -> bool {
        matches!(self.jumps.shape(), Shape::Lattice) && self.extras.end.is_zero()
    }

    fn weighted(&self, jumps: &IntegerJumps) -> Weighted {
        match self.walk {
            Walk::Bridge => Weighted::for_bridges(jumps, self.steps, self.extras.whole_end()),
            Walk::Free => Weighted::new(jumps),
        }
    }

    /// `None` for the laws that have a kernel of their own.
    fn law(&self) -> Option<Law> {
        Some(match self.jumps.shape() {
            #[cfg(feature = "formulas")]
            Shape::Typed(_) => unreachable!("`check` refuses it"),
            Shape::Lattice if self.is_on_bits() => return None,
            Shape::Exponential => Law::Exponential,
            Shape::Uniform => Law::Uniform,
            Shape::Lattice | Shape::Integers(_) => {
                Law::Discrete(self.weighted(&self.jumps.integers()?), self.extras.end.to_f64())
            }
            Shape::Stable(mu) if mu == 2 => return None,
            Shape::Stable(mu) => Law::Mixture(Mixture::Stable(mu.to_f64())),
            Shape::Student(nu) => {
                Law::Mixture(Mixture::Student(Student::new(nu.to_f64(), self.steps)))
            }
        })
    }

    fn blank<'a>(&self, law: Option<&'a Law>) -> Drawn<'a> {
        let Extras { drift, end, .. } = &self.extras;
        match (law, self.jumps.gaussian_variance()) {
            (Some(law), _) => Drawn::Continuous(Path::new(self.steps), law, drift.to_f64()),
            (None, None) => Drawn::Lattice(Bits::new(self.steps)),
            (None, Some(variance)) => {
                let shift = if self.walk == Walk::Bridge { end } else { drift };
                Drawn::Gaussian(Gaussian::new(
                    self.steps,
                    f64::from(variance).sqrt(),
                    shift.to_f64(),
                ))
            }
        }
    }

    #[inline(always)]
    fn draw(&self, drawn: &mut Drawn, generator: &mut Generator) {
        match (drawn, self.walk, self.sampler) {
            (Drawn::Lattice(bits), Walk::Free, _) => _ = bits.free(generator),
            (Drawn::Lattice(bits), _, Sampler::Rejection) => bits.bridge_by_rejection(generator),
            (Drawn::Lattice(bits), ..) => bits.bridge(generator),
            (Drawn::Gaussian(path), walk, _) => path.draw(walk == Walk::Bridge, generator),
            (Drawn::Continuous(path, law, drift), Walk::Free, _) => {
                path.free(law, generator);
                path.tilt(*drift);
            }
            (Drawn::Continuous(path, law, _), _, Sampler::Detrend) => {
                path.detrended(law, generator)
            }
            (Drawn::Continuous(path, law, _), ..) => path.bridge(law, generator),
        }
    }

    /// Draws all the paths, on threads, in memory that does not grow with their number. Where memory is
    /// short, fewer threads draw.
    ///
    /// # Errors
    /// Those of [`check`](Self::check), or if there is no memory for one thread.
    pub fn run(&self, progress: Progress) -> Result<Tally> {
        self.run_part(0, 1, progress)
    }

    /// Part `index` of `parts`, counted from 0.
    pub(crate) fn run_part(&self, index: u32, parts: u32, progress: Progress) -> Result<Tally> {
        self.check()?;
        let law = self.law();
        let instructions = pulp::Arch::new();
        let blocks = Blocks::new(self.seed, self.steps, self.samples, index, parts);
        let states =
            (0..self.threads_with_room(blocks.threads())?).map(|_| self.blank(law.as_ref()));
        Ok(blocks.tally(self.extras.rank, progress, states, |drawn, generator, times| {
            instructions.dispatch(Sample(self, drawn, generator, times));
        }))
    }

    fn bytes_of_path(&self) -> u64 {
        let of_step = match self.jumps.shape() {
            Shape::Lattice if self.is_on_bits() => 2,
            Shape::Stable(mu) if mu == 2 => 8,
            _ => 16,
        };
        of_step * self.steps as u64
    }

    /// The memory that one thread needs.
    pub fn bytes(&self) -> u64 {
        self.bytes_of_path() + Tally::bytes(self.steps)
    }

    /// Refuses a run if there is no memory for one thread.
    pub fn check_memory(&self) -> Result<()> {
        self.threads_with_room(1).map(drop)
    }

    /// The most threads up to `wanted` whose paths and tallies fit in memory.
    fn threads_with_room(&self, wanted: u64) -> Result<u64> {
        // A tally is touched only where it counts something.
        room_for(wanted, self.bytes(), self.bytes_of_path(), || {
            format!("a path of {} steps needs", self.steps)
        })
    }

    /// Shows `visit` the positions x(0), …, x(n) of each path that [`run`](Self::run) counts, in
    /// order, until it fails. With very heavy tails the positions may round to false ties, which
    /// `run` avoids.
    ///
    /// # Errors
    /// Outside, those of [`check`](Self::check); inside, that of `visit`.
    pub fn for_each_path<E>(
        &self,
        mut visit: impl FnMut(&[f64]) -> std::result::Result<(), E>,
    ) -> Result<std::result::Result<(), E>> {
        self.check()?;
        self.check_memory()?;
        let law = self.law();
        let mut drawn = self.blank(law.as_ref());
        let mut positions = vec![0.0; self.steps + 1];
        for (mut generator, samples) in Blocks::new(self.seed, self.steps, self.samples, 0, 1) {
            for _ in 0..samples {
                self.draw(&mut drawn, &mut generator);
                match &drawn {
                    Drawn::Lattice(bits) => bits.positions(&mut positions),
                    Drawn::Gaussian(path) => path.positions(&mut positions),
                    Drawn::Continuous(path, ..) => path.positions(&mut positions),
                }
                if let Err(stop) = visit(&positions) {
                    return Ok(Err(stop));
                }
            }
        }
        Ok(Ok(()))
    }
}
