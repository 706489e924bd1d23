//! Random rearrangements of a series, and their records.

use crate::Tally;
use crate::streams::{Blocks, Generator};
use rand::RngExt;
use rand::seq::SliceRandom;
use recwalk_precision::Progress;
use std::ops::{AddAssign, Neg};

/// What is put in random order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rearrangement<'a> {
    /// Each increment among those of its class. With no classes, among all.
    Increments(&'a [u32]),
    /// Each value among those of its class. With no classes, among all.
    Values(&'a [u32]),
    /// Runs of this many increments, cut from a random place as if the series were a ring.
    Runs(usize),
    /// Runs of this many increments, cut from the start. What is left over stays at the end.
    AlignedRuns(usize),
}

/// An exact sum of increments.
pub trait Height:
    Clone + Send + Sync + Default + PartialOrd + Neg<Output = Self> + for<'a> AddAssign<&'a Self>
{
}

impl<T> Height for T where
    T: Clone + Send + Sync + Default + PartialOrd + Neg<Output = T> + for<'a> AddAssign<&'a T>
{
}

/// Lists the `times` of the records after the start, and counts the returns to within `slack` of the maximum.
pub fn scan<T: Height>(increments: &[T], slack: &T, times: &mut Vec<u32>) -> usize {
    let floor = -slack.clone();
    let mut height = T::default();
    let mut ties = 0;
    for (time, increment) in (1..).zip(increments) {
        height += increment;
        if height >= floor {
            if height <= *slack {
                ties += 1
            } else {
                times.push(time)
            }
            height = T::default();
        }
    }
    ties
}

/// Copies the `count` items at `place(0)`, `place(1)`, … to the same places of `order`, in random order.
fn shuffle<T: Clone>(
    items: &[T],
    order: &mut [T],
    count: usize,
    place: impl Fn(usize) -> usize,
    generator: &mut Generator,
) {
    /// Partners are drawn ahead, so that the misses of the cache overlap.
    const BATCH: usize = 128;
    let mut partners = [0; BATCH];
    for start in (0..count).step_by(BATCH) {
        let batch = start..count.min(start + BATCH);
        for (partner, k) in partners.iter_mut().zip(batch.clone()) {
            *partner = generator.random_range(0..=k as u32);
        }
        for (&partner, here) in partners.iter().zip(batch.map(&place)) {
            order[here].clone_from(&items[here]);
            order.swap(here, place(partner as usize));
        }
    }
}

/// How one sample is drawn.
pub enum Plan {
    All,
    /// The places of each class.
    Within(Vec<Vec<u32>>),
    Runs {
        length: usize,
        is_ring: bool,
    },
}

impl Plan {
    pub fn new(rearrangement: Rearrangement) -> Self {
        match rearrangement {
            Rearrangement::Increments([]) | Rearrangement::Values([]) => Self::All,
            Rearrangement::Increments(classes) | Rearrangement::Values(classes) => {
                let class = |&place: &u32| classes[place as usize];
                let mut places: Vec<u32> = (0..classes.len() as u32).collect();
                places.sort_by_key(class);
                let groups = places.chunk_by(|a, b| class(a) == class(b));
                Self::Within(groups.map(<[u32]>::to_vec).collect())
            }
            Rearrangement::Runs(length) => Self::Runs { length, is_ring: true },
            Rearrangement::AlignedRuns(length) => Self::Runs { length, is_ring: false },
        }
    }

    /// The `order` is built afresh, so that a sample does not depend on those its thread drew before.
    pub fn draw<T: Clone>(&self, items: &[T], order: &mut [T], generator: &mut Generator) {
        let n = items.len();
        match *self {
            Self::All => shuffle(items, order, n, |k| k, generator),
            Self::Within(ref classes) => {
                for places in classes {
                    shuffle(items, order, places.len(), |k| places[k] as usize, generator);
                }
            }
            Self::Runs { length, is_ring } => {
                let cut = if is_ring { generator.random_range(0..n as u32) as usize } else { 0 };
                let mut starts: Vec<usize> = (0..n).step_by(length).collect();
                let movable = if is_ring { starts.len() } else { n / length };
                starts[..movable].shuffle(generator);
                let sources = starts.into_iter().flat_map(|start| start..n.min(start + length));
                for (slot, source) in order.iter_mut().zip(sources.map(|k| k + cut)) {
                    slot.clone_from(&items[if source < n { source } else { source - n }]);
                }
            }
        }
    }
}

/// The samples of one run.
pub struct Shuffles<'a> {
    pub plan: Plan,
    pub samples: u64,
    pub seed: u64,
    pub progress: Progress<'a>,
}

impl Shuffles<'_> {
    fn tally<T: Clone + Send + Sync>(
        &self,
        items: &[T],
        steps: usize,
        list_records: impl Fn(&[T], &mut Vec<u32>) + Sync,
    ) -> Tally {
        let draw = |order: &mut Vec<T>, generator: &mut Generator, times: &mut Vec<u32>| {
            self.plan.draw(items, order, generator);
            list_records(order, times);
        };
        let blocks = Blocks::new(self.seed, steps, self.samples, 0, 1);
        let orders = (0..blocks.threads()).map(|_| items.to_vec());
        blocks.tally(1, self.progress, orders, draw)
    }

    pub fn of_increments<T: Height>(&self, increments: &[T], slack: &T) -> Tally {
        self.tally(increments, increments.len(), |order, times| {
            scan(order, slack, times);
        })
    }

    pub fn of_ranks(&self, ranks: &[u32]) -> Tally {
        self.tally(ranks, ranks.len() - 1, |order, times| {
            let mut highest = order[0];
            for (time, &rank) in (0..).zip(order) {
                if rank > highest {
                    highest = rank;
                    times.push(time);
                }
            }
        })
    }
}
