//! Random streams tied to blocks of samples, so that results do not depend on who draws them.

use crate::Tally;
use rand::SeedableRng;
use rayon::prelude::*;
use recwalk_precision::{Progress, stop};
use std::iter::from_fn;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// Block b starts after b / `GROUP` long jumps and b % `GROUP` short ones, which is part of the format of shards.
const GROUP: u64 = 4096;

/// A short jump is 2 to the first of these draws, and a long one 2 to the second.
const SHORT_JUMP: u32 = 128;
const LONG_JUMP: u32 = 192;

/// A block holds about this many steps, beside which the 256 of a jump cost nothing.
const BLOCK_STEPS: u64 = 1 << 17;

/// Tallying a path costs about as much as this many of its steps.
const PATH_STEPS: u64 = 64;

/// The blocks of a run, each as its generator and its number of samples.
pub struct Blocks {
    range: Range<u64>,
    steps: usize,
    size: u64,
    samples: u64,
    group: Generator,
    next: Generator,
}

impl Blocks {
    /// Part `index` of `parts`, counted from 0.
    pub fn new(seed: u64, steps: usize, samples: u64, index: u32, parts: u32) -> Self {
        let (size, range) = Self::plan(steps, samples, index, parts);
        let mut group = Generator::seed_from_u64(seed);
        group.jump_ce(range.start / GROUP, LONG_JUMP);
        let mut next = group.clone();
        next.jump_ce(range.start % GROUP, SHORT_JUMP);
        Self { range, steps, size, samples, group, next }
    }

    fn plan(steps: usize, samples: u64, index: u32, parts: u32) -> (u64, Range<u64>) {
        let size = (BLOCK_STEPS / (steps as u64 + PATH_STEPS)).max(1);
        let boundary = |k: u32| {
            (u128::from(samples.div_ceil(size)) * u128::from(k) / u128::from(parts)) as u64
        };
        (size, boundary(index)..boundary(index + 1))
    }

    /// The samples that fall to such a part.
    pub fn share(steps: usize, samples: u64, index: u32, parts: u32) -> u64 {
        let (size, range) = Self::plan(steps, samples, index, parts);
        samples.min(range.end * size) - samples.min(range.start * size)
    }

    /// The most threads that find work.
    pub fn threads(&self) -> u64 {
        (self.range.end - self.range.start).clamp(1, rayon::current_num_threads() as u64)
    }

    /// Draws all the samples, on one thread for each of the `states`.
    pub fn fold<S: Send>(
        self,
        progress: Progress,
        states: Vec<S>,
        draw: impl Fn(&mut S, &mut Generator) + Sync,
    ) -> Vec<S> {
        let total = self.range.end - self.range.start;
        let queue = Mutex::new((1u64..).zip(self));
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |mut state: S| {
            for (started, (mut generator, samples)) in from_fn(take) {
                (0..samples).for_each(|_| draw(&mut state, &mut generator));
                stop::checkpoint();
                progress(started as f64 / total as f64);
            }
            state
        };
        states.into_par_iter().with_max_len(1).map(work).collect()
    }

    /// Counts them. With its state, `draw` lists the record times of one path after another. The age of this
    /// `rank` is counted.
    pub fn tally<S: Send>(
        self,
        rank: u32,
        progress: Progress,
        states: impl Iterator<Item = S>,
        draw: impl Fn(&mut S, &mut Generator, &mut Vec<u32>) + Sync,
    ) -> Tally {
        let steps = self.steps;
        // All is allocated here, before a thread's own heap can take the room that was found for it.
        let workers = states.map(|state| (state, Tally::new(steps), Vec::new())).collect();
        let workers = self.fold(progress, workers, |(state, tally, times), generator| {
            times.clear();
            draw(state, generator, times);
            tally.add(times, rank);
        });
        let sum = workers.into_iter().map(|(_, tally, _)| tally).reduce(|mut sum, tally| {
            sum.absorb(&tally);
            sum
        });
        sum.unwrap_or_else(|| Tally::new(steps))
    }
}

impl Iterator for Blocks {
    type Item = (Generator, u64);

    fn next(&mut self) -> Option<Self::Item> {
        let block = self.range.next()?;
        let generator = self.next.clone();
        if (block + 1).is_multiple_of(GROUP) {
            self.group.long_jump();
            self.next = self.group.clone();
        } else {
            self.next.jump();
        }
        Some((generator, self.size.min(self.samples - block * self.size)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_part_starts_where_the_whole_run_would_be() {
        let (steps, samples, parts) = (1 << 17, 5 * GROUP, 7);
        let whole: Vec<_> = Blocks::new(3, steps, samples, 0, 1).collect();
        let in_parts = (0..parts).flat_map(|part| Blocks::new(3, steps, samples, part, parts));
        assert!(in_parts.eq(whole));
    }
}
