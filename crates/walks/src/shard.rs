//! Parts of a run as text, and their merging.

use crate::error::require;
use crate::memory::room_for;
use crate::streams::Blocks;
use crate::{Error, Extras, Jumps, Result, Simulation, Tally};
use recwalk_precision::Progress;
use std::collections::BTreeSet;
use std::{fmt, str::FromStr};

const HEADER: &str = "recwalk-shard";

/// The version stands for the layout, and also for the samplers and their random streams.
/// All versions have the same streams. Version 1 has no checksum, and 3 adds a drift, an end and a rank.
const VERSION: u32 = 3;

/// The oldest version with a checksum that holds this run, so that the most releases can read it.
fn version_for(simulation: &Simulation) -> u32 {
    let is_plain =
        simulation.extras == Extras::default() && !matches!(simulation.jumps, Jumps::Integer(_));
    if is_plain { 2 } else { VERSION }
}

const HISTOGRAMS: [&str; 4] = ["records", "longest-age", "last-age", "record-at"];
const MAX_SHARDS: u32 = 1_000_000;

/// Part I of N, counted from 1. It reads and prints as `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShardId {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl ShardId {
    /// 1/1.
    pub const WHOLE: Self = Self { index: 1, count: 1 };
}

impl FromStr for ShardId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let id = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        id.filter(|id| (1..=id.count).contains(&id.index) && id.count <= MAX_SHARDS).ok_or_else(
            || Error(format!("a shard is I/N, with I from 1 to N and N at most {MAX_SHARDS}")),
        )
    }
}

impl fmt::Display for ShardId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The tally of one part of a run. It prints as a versioned text, and is read back by `parse`,
/// which refuses a text that is cut short, fails its checksum or has counts that do not add up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) simulation: Simulation,
    pub(crate) id: ShardId,
    pub(crate) tally: Tally,
}

impl Simulation {
    /// Draws one part of the paths.
    ///
    /// # Errors
    /// Those of [`check`](Self::check).
    pub fn run_shard(&self, id: ShardId, progress: Progress) -> Result<Shard> {
        let tally = self.run_part(id.index - 1, id.count, progress)?;
        Ok(Shard { simulation: self.clone(), id, tally })
    }
}

/// Takes the CRC-32 of what is written to it.
struct Checksum(crc32fast::Hasher);

impl fmt::Write for Checksum {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text.as_bytes());
        Ok(())
    }
}

impl Shard {
    /// Of the text as it is printed, so that other line endings or encodings do no harm.
    fn checksum(&self) -> String {
        let mut checksum = Checksum(crc32fast::Hasher::new());
        let _ = self.write_contents(&mut checksum);
        format!("{:08x}", checksum.0.finalize())
    }

    /// All the lines before the checksum.
    fn write_contents(&self, f: &mut impl fmt::Write) -> fmt::Result {
        let Simulation { jumps, walk, sampler, steps, samples, seed, extras } = &self.simulation;
        let version = version_for(&self.simulation);
        writeln!(
            f,
            "{HEADER} {version}\njumps {jumps}\nwalk {walk}\nsampler {sampler}\nsteps {steps}"
        )?;
        writeln!(f, "samples {samples}\nseed {seed}")?;
        if version >= 3 {
            writeln!(f, "drift {}\nend-point {}\nrank {}", extras.drift, extras.end, extras.rank)?;
        }
        writeln!(f, "shard {}\nlast-longest {}", self.id, self.tally.last_longest)?;
        for (name, histogram) in HISTOGRAMS.iter().zip(self.tally.histograms()) {
            write!(f, "{name}")?;
            histogram
                .iter()
                .enumerate()
                .filter(|(_, count)| **count > 0)
                .try_for_each(|(value, count)| write!(f, " {value}:{count}"))?;
            writeln!(f)?;
        }
        Ok(())
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_contents(f)?;
        writeln!(f, "checksum {}\nend", self.checksum())
    }
}

/// The value on the next line, which must start with `name`.
fn field<'a, T: FromStr>(lines: &mut impl Iterator<Item = &'a str>, name: &str) -> Result<T> {
    let value = lines.next().and_then(|line| line.strip_prefix(name)?.trim().parse().ok());
    value.ok_or_else(|| Error(format!("its line `{name}` is missing or damaged")))
}

/// Reads pairs `value:count`.
fn fill(histogram: &mut [u64], line: &str) -> Option<()> {
    for pair in line.split_whitespace() {
        let (value, count) = pair.split_once(':')?;
        *histogram.get_mut(value.parse::<usize>().ok()?)? = count.parse().ok()?;
    }
    Some(())
}

fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let all = text.trim_start_matches('\u{feff}').split(['\n', '\r']);
    all.map(str::trim).filter(|line| !line.is_empty())
}

fn version<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Result<u32> {
    let version: u32 = field(lines, HEADER)
        .map_err(|_| Error("it is not a shard file, or is truncated at its start".into()))?;
    require((1..=VERSION).contains(&version), || {
        format!("it has format version {version}, and this release reads versions 1 to {VERSION}")
    })?;
    Ok(version)
}

/// Which part of which run a shard is. It is read by `parse` from the start of a shard's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    simulation: Simulation,
    id: ShardId,
}

impl Heading {
    /// Of the part `id` of a run.
    pub fn new(simulation: Simulation, id: ShardId) -> Self {
        Self { simulation, id }
    }

    /// From the lines after the version.
    fn read<'a>(lines: &mut impl Iterator<Item = &'a str>, version: u32) -> Result<Self> {
        let simulation = Simulation {
            jumps: field(lines, "jumps")?,
            walk: field(lines, "walk")?,
            sampler: field(lines, "sampler")?,
            steps: field(lines, "steps")?,
            samples: field(lines, "samples")?,
            seed: field(lines, "seed")?,
            extras: if version >= 3 {
                Extras {
                    drift: field(lines, "drift")?,
                    end: field(lines, "end-point")?,
                    rank: field(lines, "rank")?,
                }
            } else {
                Extras::default()
            },
        };
        Ok(Self { simulation, id: field(lines, "shard")? })
    }
}

impl FromStr for Heading {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lines = &mut lines(text);
        let version = version(lines)?;
        Self::read(lines, version)
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "shard {} of ({})", self.id.index, describe(&self.simulation, self.id))
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lines = &mut lines(text);
        let version = version(lines)?;
        require(lines.next_back() == Some("end"), || "it is truncated".into())?;
        let Heading { simulation, id } = Heading::read(lines, version)?;
        simulation.check()?;
        room_for(1, Tally::bytes(simulation.steps), 0, || "its counts need".into())?;
        let mut tally = Tally::new(simulation.steps);
        tally.samples = Blocks::share(simulation.steps, simulation.samples, id.index - 1, id.count);
        tally.last_longest = field(lines, "last-longest")?;
        for (name, histogram) in HISTOGRAMS.iter().zip(tally.histograms_mut()) {
            let whole = fill(histogram, &field::<String>(lines, name)?).is_some();
            require(whole, || format!("its line `{name}` is damaged"))?;
        }
        let shard = Self { simulation, id, tally };

        if version >= 2 {
            let stated: String = field(lines, "checksum")?;
            require(stated.eq_ignore_ascii_case(&shard.checksum()), || {
                "it is damaged: its checksum does not match".into()
            })?;
        }
        require(
            shard.tally.is_consistent(shard.simulation.extras.rank) && lines.next().is_none(),
            || "it is damaged: its counts do not add up, or it holds more than one shard".into(),
        )?;
        Ok(shard)
    }
}

/// The run that the shard `id` is part of.
fn describe(simulation: &Simulation, id: ShardId) -> String {
    let Simulation { jumps, walk, sampler, steps, samples, seed, extras } = simulation;
    let (parts, extras) = (id.count, extras.described());
    format!(
        "{jumps} {walk}{extras}, sampler {sampler}, {steps} steps, {samples} samples, seed {seed}, {parts} shards"
    )
}

/// Shards of one run, added up.
#[derive(Clone, Debug)]
pub struct Merged {
    sum: Shard,
    seen: BTreeSet<u32>,
}

impl Merged {
    /// Starts from any one shard.
    pub fn new(first: Shard) -> Self {
        Self { seen: [first.id.index].into(), sum: first }
    }

    /// Adds another.
    ///
    /// # Errors
    /// If it is from another run, or was added before. Then nothing changes.
    pub fn add(&mut self, shard: &Shard) -> Result<()> {
        let same_run =
            shard.simulation == self.sum.simulation && shard.id.count == self.sum.id.count;
        require(same_run, || {
            format!(
                "it is from another run ({}) than those before it ({})",
                describe(&shard.simulation, shard.id),
                describe(&self.sum.simulation, self.sum.id)
            )
        })?;
        require(self.seen.insert(shard.id.index), || format!("shard {} is repeated", shard.id))?;
        self.sum.tally.absorb(&shard.tally);
        Ok(())
    }

    /// The numbers of the shards that are still missing, in order.
    pub fn missing(&self) -> Vec<u32> {
        (1..=self.sum.id.count).filter(|index| !self.seen.contains(index)).collect()
    }

    /// The run.
    pub fn simulation(&self) -> &Simulation {
        &self.sum.simulation
    }

    /// The sum so far.
    pub fn tally(&self) -> &Tally {
        &self.sum.tally
    }
}
