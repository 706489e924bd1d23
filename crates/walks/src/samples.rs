//! Seeded samples of any kind, on threads, for null hypotheses that are built elsewhere.

use crate::normal::ZIGGURAT;
use crate::rearrange::{Plan, Rearrangement};
use crate::simulation::check_samples;
use crate::streams::{Blocks, Generator};
use crate::{Result, Tally};
use recwalk_precision::Progress;

/// The random numbers of one sample.
pub struct Chance<'a>(&'a mut Generator);

/// A way to put items in random order.
pub struct Shuffle(Plan);

impl Shuffle {
    /// Its classes must be as many as the items, and its runs from 1 to that many long.
    pub fn new(rearrangement: Rearrangement) -> Self {
        Self(Plan::new(rearrangement))
    }
}

impl Chance<'_> {
    /// A standard normal number.
    pub fn normal(&mut self) -> f64 {
        ZIGGURAT.sample(self.0)
    }

    /// Fills `order` with the `items`.
    pub fn rearrange<T: Clone>(&mut self, shuffle: &Shuffle, items: &[T], order: &mut [T]) {
        shuffle.0.draw(items, order, self.0);
    }
}

/// A run whose samples do not depend on the number of threads.
#[derive(Clone, Copy)]
pub struct Samples<'a> {
    /// How many there are.
    pub count: u64,
    /// The seed.
    pub seed: u64,
    /// What is told of the work.
    pub progress: Progress<'a>,
}

impl Samples<'_> {
    /// Counts paths of so many `steps`. `draw` has room for as many numbers as a path has values, and lists the
    /// record times of one after its start.
    ///
    /// # Errors
    /// Unless the count is from 1 to [`MAX_SAMPLES`](crate::MAX_SAMPLES).
    pub fn tally(
        self,
        steps: usize,
        draw: impl Fn(Chance, &mut [f64], &mut Vec<u32>) + Sync,
    ) -> Result<Tally> {
        check_samples(self.count)?;
        let blocks = Blocks::new(self.seed, steps, self.count, 0, 1);
        let rooms = (0..blocks.threads()).map(|_| vec![0.0; steps + 1]);
        Ok(blocks.tally(1, self.progress, rooms, |room, generator, times| {
            draw(Chance(generator), room, times)
        }))
    }

    /// Adds each sample, which costs as much as so many `steps`, to the state of its thread.
    ///
    /// # Errors
    /// As for [`tally`](Self::tally).
    pub fn fold<S: Send>(
        self,
        steps: usize,
        state: impl Fn() -> S,
        add: impl Fn(Chance, &mut S) + Sync,
    ) -> Result<Vec<S>> {
        check_samples(self.count)?;
        let blocks = Blocks::new(self.seed, steps, self.count, 0, 1);
        let states = (0..blocks.threads()).map(|_| state()).collect();
        Ok(blocks.fold(self.progress, states, |state, generator| add(Chance(generator), state)))
    }
}
