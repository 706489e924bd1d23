//! The request `simulate`.

use super::error::require;
use super::measured::{self, Histogram, Measured};
use super::overlay::Limit;
use super::steps::{self, DRIFT, END, JUMPS, LIMIT, RANK, WALK, Walks};
use super::{Count, Request, Result};
use crate::finite::Law;
use crate::front::{Job, Options, PATHS, Setting, ShardFile};
use crate::walks::{Heading, MAX_SAMPLES, MAX_STEPS, Sampler, Shard, ShardId, Simulation, memory};
use crate::{Extras, Jumps, Progress, Walk};
use recwalk_precision::{Stage, stop};
use recwalk_report::files::Output;
use recwalk_report::{Name, Note, Report, message, option};
use std::hash::BuildHasher;

pub(super) const SEED: Count = Count::new(Name::Seed, 0, u64::MAX);
const STEPS: Count = Count::new(Name::Steps, 0, MAX_STEPS as u64);
const SAMPLES: Count = Count::new(Name::Samples, 1, MAX_SAMPLES);

/// The most positions that are handed out as paths.
const MAX_POSITIONS: u128 = 1_000_000_000;

pub(super) const LAW: Setting = Setting::word(
    Name::Law,
    "LAW",
    "List a histogram, without the values that never occurred: records, longest-age, last-age or record-rate",
);

/// Record statistics by Monte Carlo, for walks of some lengths.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulate {
    /// The law of the jumps.
    pub jumps: Jumps,
    /// Bridge or free walk.
    pub walk: Walk,
    /// A drift, an end point, and the rank of the age.
    pub extras: Extras,
    /// How bridges are drawn.
    pub sampler: Sampler,
    /// The lengths.
    pub steps: Vec<u32>,
    /// The paths of each length. The default is 100,000.
    pub samples: u64,
    /// The seed. The default is a random one.
    pub seed: u64,
    /// The histograms to keep.
    pub histograms: Vec<Law>,
    /// Draw only this part of the one length, and give its tally.
    pub shard: Option<ShardId>,
    shown: Shown,
}

/// What the front ends do with the result.
#[derive(Clone, Debug, Default)]
struct Shown {
    law: Option<Law>,
    is_drawn: bool,
    has_limit: bool,
    is_seed_random: bool,
    out: Option<Output>,
    paths: Option<Output>,
}

/// What [`Simulate`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Simulated {
    /// One for each length. If the work was stopped, those that were finished.
    Runs(Vec<Measured>),
    /// The part that was asked for.
    Shard(Box<Shard>),
}

impl Simulate {
    /// Exact bridges.
    pub fn new(jumps: Jumps, steps: impl IntoIterator<Item = u32>) -> Self {
        Self {
            jumps,
            walk: Walk::Bridge,
            extras: Extras::default(),
            sampler: Sampler::Exact,
            steps: steps.into_iter().collect(),
            samples: 100_000,
            // Short enough to be typed again.
            seed: std::hash::RandomState::new().hash_one(()) >> 32,
            histograms: Vec::new(),
            shard: None,
            shown: Shown::default(),
        }
    }

    /// The run of each length.
    pub fn runs(&self) -> impl Iterator<Item = Simulation> {
        let run =
            |&n: &u32| Simulation::new(self.jumps.clone(), n as usize, self.samples, self.seed);
        self.steps
            .iter()
            .map(move |n| run(n).walk(self.walk).sampler(self.sampler).extras(self.extras.clone()))
    }

    /// The one run, if its paths are few enough to be handed out.
    ///
    /// # Errors
    /// If there are several lengths, or more than 10⁹ positions.
    pub fn run_of_paths(&self) -> Result<Simulation> {
        let run = self.only_run()?;
        let positions = u128::from(run.samples) * (run.steps as u128 + 1);
        require(positions <= MAX_POSITIONS, || {
            format!("the paths may have at most {MAX_POSITIONS} positions in all, not {positions}")
        })?;
        Ok(run)
    }

    fn only_run(&self) -> Result<Simulation> {
        let refusal = || {
            super::Error::refused(message!(
                "a shard, and the paths, take a single number of {}",
                option(Name::Steps)
            ))
        };
        self.runs().next().filter(|_| self.steps.len() == 1).ok_or_else(refusal)
    }

    /// Refuses histograms that would not fit in memory, beside the largest run.
    fn check_memory(&self) -> Result<()> {
        let values = |n: u32, law: Law| {
            // Few paths have more than 8√n records.
            let records = 8 * u64::from(n.isqrt()) + 8;
            let of_path = if law == Law::RecordRate { records } else { 1 };
            let range = if law == Law::Records { 2 * records } else { u64::from(n) + 1 };
            range.min(self.samples.saturating_mul(of_path))
        };
        let rows: u64 = self
            .steps
            .iter()
            .flat_map(|&n| self.histograms.iter().map(move |&law| values(n, law)))
            .sum();
        let kept = rows * Histogram::BYTES;
        let Some(largest) = self.runs().max_by_key(|run| run.steps) else { return Ok(()) };
        largest.check_memory()?;
        let what = || format!("the histograms, of up to {rows} rows, need");
        Ok(memory::room_for(1, kept + largest.bytes(), kept / 2, what).map(drop)?)
    }

    /// The lengths that are finished before the work is stopped, if it is.
    fn measure(&self, progress: Progress) -> Result<Vec<Measured>> {
        /// Tallying a path costs about as much as this many of its steps.
        const PATH_STEPS: f64 = 64.0;
        let stages = Stage::all(self.steps.iter().map(|&n| f64::from(n) + PATH_STEPS));
        let mut finished = Vec::new();
        for (run, stage) in self.runs().zip(stages) {
            let Some(tally) =
                stop::unless_stopped(|| run.run(&|share| progress(stage.of_whole(share))))
            else {
                break;
            };
            finished.push(Measured::new(&run, &tally?, &self.histograms));
        }
        Ok(finished)
    }
}

fn write_paths(run: &Simulation, file: &Output, progress: Progress) -> Result<()> {
    Ok(file.write(|out| {
        writeln!(out, "{}", PATHS.header)?;
        let mut sample = 0u64;
        let written = run.for_each_path(|path| {
            sample += 1;
            progress(sample as f64 / run.samples as f64);
            path.iter().enumerate().try_for_each(|(step, x)| writeln!(out, "{sample},{step},{x:?}"))
        });
        written.map_err(std::io::Error::other)?
    })?)
}

impl Request for Simulate {
    type Answer = Simulated;

    fn check(&self) -> Result<()> {
        steps::check_number(self.steps.len())?;
        STEPS.check_all(self.steps.iter().copied())?;
        SAMPLES.check(self.samples)?;
        steps::check_extras(&self.extras, &self.jumps, self.walk)?;
        self.runs().try_for_each(|run| run.check())?;
        if self.shown.has_limit {
            Limit::of(&self.jumps, self.walk, &self.extras)?;
        }
        if self.shard.is_some() {
            self.only_run()?;
        }
        if self.shown.paths.is_some() {
            self.run_of_paths()?;
        }
        self.check_memory()
    }

    fn run(&self, progress: Progress) -> Result<Simulated> {
        /// To write a position takes some twenty times as long as to draw it.
        const SHARES: [f64; 2] = [20.0, 1.0];
        self.check()?;
        if let Some(part) = self.shard {
            let shard = self.only_run()?.run_shard(part, progress)?;
            self.shown.out.iter().try_for_each(|file| file.write(|out| write!(out, "{shard}")))?;
            return Ok(Simulated::Shard(shard.into()));
        }
        let Some(file) = &self.shown.paths else {
            return self.measure(progress).map(Simulated::Runs);
        };
        let stages = Stage::all(SHARES);
        write_paths(&self.run_of_paths()?, file, &|share| progress(stages[0].of_whole(share)))?;
        self.measure(&|share| progress(stages[1].of_whole(share))).map(Simulated::Runs)
    }
}

impl Job for Simulate {
    const NAME: &str = "simulate";
    const ABOUT: &str = "Record statistics by Monte Carlo, with exact bridge samplers";
    const SWEPT: &[Name] = &[Name::Drift, Name::Rank];
    const SETTINGS: &[Setting] = &[
        JUMPS,
        WALK,
        Setting::numbers(
            Name::Steps,
            "N",
            "A number up to 2e7, a list such as 10,40 or a range such as 10..100:5",
        )
        .required(),
        DRIFT,
        END,
        RANK,
        Setting::number(Name::Samples, "S", "Paths to draw, 1 to 1e15 [default: 100000]"),
        Setting::number(Name::Seed, "X", "[default: a random one, which is printed]"),
        Setting::word(
            Name::Sampler,
            "NAME",
            "exact, or one of the paper's: rejection (lattice), or detrend, its construction (5.3) [default: exact]",
        ),
        Setting::word(Name::Shard, "I/N", "Draw only part I of N, counted from 1").needs(Name::Out),
        Setting::word(Name::Out, "FILE", "Write the tally for `recwalk merge` and print nothing"),
        Setting::word(Name::Paths, "FILE", "Also write the paths themselves, as CSV"),
        LAW,
        Setting::PLOT,
        LIMIT,
    ];
    const KEEPS_FINISHED_ROWS: bool = true;

    fn shared(&self) -> Option<(Name, String)> {
        Some((Name::Seed, self.seed.to_string()))
    }

    fn from_options(options: &Options) -> Result<Self> {
        let Walks { jumps, walk, extras, lengths } = steps::walks(options, STEPS)?;
        let usual = Self::new(jumps, lengths);
        let (seed, shard) = (options.count(SEED)?, options.parsed(Name::Shard)?);
        require(shard.is_none() || seed.is_some(), || {
            message!("{} needs {}", option(Name::Shard), option(Name::Seed))
        })?;
        for shown in [Name::Law, Name::Plot, Name::Paths] {
            options.one_of(&[
                if options.is_given(Name::Out) { Name::Out } else { Name::Shard },
                shown,
            ])?;
        }
        let (law, is_drawn) = (steps::law(options)?, options.is_given(Name::Plot));
        let shown = Shown {
            law,
            is_drawn,
            has_limit: options.is_given(Name::Limit),
            is_seed_random: seed.is_none(),
            out: None,
            paths: options.path(Name::Paths).map(|name| Output::new(name, PATHS)).transpose()?,
        };
        let mut request = Self {
            walk,
            extras,
            sampler: options.parsed(Name::Sampler)?.unwrap_or_default(),
            samples: options.count(SAMPLES)?.unwrap_or(usual.samples),
            seed: seed.unwrap_or(usual.seed),
            histograms: measured::needed(law, is_drawn),
            shard: shard.or(options.is_given(Name::Out).then_some(ShardId::WHOLE)),
            shown,
            ..usual
        };
        if let Some((name, id)) = options.path(Name::Out).zip(request.shard) {
            let heading = Heading::new(request.only_run()?, id);
            request.shown.out = Some(Output::new(name, ShardFile(heading))?);
        }
        Ok(request)
    }

    fn outputs(&self) -> Vec<&Output> {
        [&self.shown.out, &self.shown.paths].into_iter().flatten().collect()
    }

    fn announcement(&self) -> Option<Note> {
        self.shown.is_seed_random.then(|| Note::Account(format!("seed: {}", self.seed).into()))
    }

    fn report(&self, answer: Simulated) -> Report {
        let Simulated::Runs(runs) = answer else { return Report::default() };
        let (finished, all) = (runs.len(), self.steps.len());
        let note = (finished < all).then(|| {
            Note::Warning(format!("stopped, with {finished} of {all} lengths finished").into())
        });
        if finished == 0 {
            return Report::default().with_notes(note);
        }
        measured::report(runs, self.shown.law, self.shown.is_drawn, self.shown.has_limit)
            .with_notes(note)
    }
}
