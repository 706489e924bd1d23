//! Counting the records of all series at once, row by row. The loops run across the series, and so in vectors.

use super::track::Track;
use crate::fitted::Residuals;
use crate::options::Options;
use recwalk_precision::rug::Integer;
use std::ops::{AddAssign, Neg};

/// The series side by side.
struct Matrix<T> {
    cells: Vec<T>,
    width: usize,
}

impl<T: Clone> Matrix<T> {
    /// Each of the `columns` gives some rows with their cells. The others are `absent`.
    fn new<I>(length: usize, absent: T, columns: impl ExactSizeIterator<Item = I>) -> Self
    where
        I: Iterator<Item = (usize, T)>,
    {
        let width = columns.len();
        let mut cells = vec![absent; length * width];
        for (k, column) in columns.enumerate() {
            column.for_each(|(row, cell)| cells[row * width + k] = cell);
        }
        Self { cells, width }
    }

    fn row(&self, row: u32) -> &[T] {
        &self.cells[row as usize * self.width..][..self.width]
    }
}

pub trait Counter: Sync {
    /// What it remembers of the rows so far.
    type Memory;

    /// Whether the first value of a series is not seen, so that its record must be added.
    const SKIPS_STARTS: bool = false;

    /// Before the rows come in this `order`.
    fn start(&self, order: &[u32]) -> Self::Memory;

    /// Adds the records of a `row` that comes at this `place`, to the `upper` and `lower` count of each series.
    fn add(
        &self,
        memory: &mut Self::Memory,
        place: usize,
        row: u32,
        upper: &mut [u32],
        lower: &mut [u32],
    );
}

/// Ranks from 1, so that 0 can stand for no value.
pub struct OfRanks(Matrix<i32>);

impl OfRanks {
    pub fn new(tracks: &[Track], length: usize) -> Self {
        let column = |track: &Track| {
            let ranks = track.increments.ranks().into_iter().map(|rank| rank as i32 + 1);
            track.times.iter().copied().zip(ranks).collect::<Vec<_>>().into_iter()
        };
        Self(Matrix::new(length, 0, tracks.iter().map(column)))
    }
}

impl Counter for OfRanks {
    type Memory = [Vec<i32>; 2];

    fn start(&self, _: &[u32]) -> Self::Memory {
        [0, i32::MAX].map(|extreme| vec![extreme; self.0.width])
    }

    fn add(
        &self,
        [highest, lowest]: &mut Self::Memory,
        _: usize,
        row: u32,
        upper: &mut [u32],
        lower: &mut [u32],
    ) {
        for ((&rank, highest), count) in self.0.row(row).iter().zip(highest).zip(upper) {
            *count += u32::from(rank > *highest);
            *highest = rank.max(*highest);
        }
        for ((&rank, lowest), count) in self.0.row(row).iter().zip(lowest).zip(lower) {
            let rank = if rank == 0 { i32::MAX } else { rank };
            *count += u32::from(rank < *lowest);
            *lowest = rank.min(*lowest);
        }
    }
}

/// Whole increments. Where a series has none it stands still, and so sets no record.
pub struct OfIncrements<T> {
    increments: Matrix<T>,
    /// For each series, the greatest height above its highest value that is still a tie, and the same below.
    ties: [Vec<T>; 2],
}

impl<T: Clone + Default + Neg<Output = T>> OfIncrements<T> {
    pub fn new(tracks: &[Track], length: usize, word: fn(&Integer) -> T) -> Self {
        let columns = tracks.iter().map(|track| {
            track.times[1..].iter().copied().zip(track.increments.whole().0.iter().map(word))
        });
        let slack = || tracks.iter().map(|track| word(track.increments.whole().1));
        let ties = [slack().collect(), slack().map(Neg::neg).collect()];
        Self { increments: Matrix::new(length, T::default(), columns), ties }
    }
}

impl<T: Clone + Default + Ord + Sync + for<'a> AddAssign<&'a T>> Counter for OfIncrements<T> {
    /// The height of each series above its highest value, and above its lowest.
    type Memory = [Vec<T>; 2];

    const SKIPS_STARTS: bool = true;

    fn start(&self, _: &[u32]) -> Self::Memory {
        [(); 2].map(|()| vec![T::default(); self.increments.width])
    }

    fn add(
        &self,
        [over_highest, over_lowest]: &mut Self::Memory,
        _: usize,
        row: u32,
        upper: &mut [u32],
        lower: &mut [u32],
    ) {
        let steps = self.increments.row(row);
        for (((step, height), tie), count) in
            steps.iter().zip(over_highest).zip(&self.ties[0]).zip(upper)
        {
            *height += step;
            *count += u32::from(*height > *tie);
            *height = std::mem::take(height).min(T::default());
        }
        for (((step, height), tie), count) in
            steps.iter().zip(over_lowest).zip(&self.ties[1]).zip(lower)
        {
            *height += step;
            *count += u32::from(*height < *tie);
            *height = std::mem::take(height).max(T::default());
        }
    }
}

/// Residuals, to which a line is fitted again in each order. NaN stands for no value, and beats none.
pub struct OfResiduals {
    residuals: Matrix<f64>,
    spreads: Vec<f64>,
    /// The time of each place.
    times: Vec<f64>,
}

impl OfResiduals {
    pub fn new(tracks: &[Track], length: usize, options: &Options) -> Self {
        let mut spreads = Vec::new();
        let columns = tracks.iter().map(|Track { times, increments, .. }| {
            let own_times: Vec<_> = times.iter().map(|&row| options.time(row)).collect();
            let Residuals { values, spread } = Residuals::new(increments, &own_times);
            spreads.push(spread);
            times.iter().copied().zip(values)
        });
        let residuals = Matrix::new(length, f64::NAN, columns);
        let times = (0..length).map(|row| (options.time(row) - options.time(0)) as f64).collect();
        Self { residuals, spreads, times }
    }
}

impl Counter for OfResiduals {
    /// The slope of each series, its highest residual and its lowest.
    type Memory = [Vec<f64>; 3];

    fn start(&self, order: &[u32]) -> Self::Memory {
        let [mut slopes, highest, lowest] =
            [0.0, f64::NEG_INFINITY, f64::INFINITY].map(|start| vec![start; self.residuals.width]);
        for (&row, time) in order.iter().zip(&self.times) {
            for (slope, x) in slopes.iter_mut().zip(self.residuals.row(row)) {
                *slope += if x.is_nan() { 0.0 } else { x * time };
            }
        }
        slopes.iter_mut().zip(&self.spreads).for_each(|(slope, spread)| *slope /= spread);
        [slopes, highest, lowest]
    }

    fn add(
        &self,
        [slopes, highest, lowest]: &mut Self::Memory,
        place: usize,
        row: u32,
        upper: &mut [u32],
        lower: &mut [u32],
    ) {
        let time = self.times[place];
        let residuals =
            || self.residuals.row(row).iter().zip(&*slopes).map(|(x, slope)| x - slope * time);
        for ((x, highest), count) in residuals().zip(highest).zip(upper) {
            *count += u32::from(x > *highest);
            *highest = if x > *highest { x } else { *highest };
        }
        for ((x, lowest), count) in residuals().zip(lowest).zip(lower) {
            *count += u32::from(x < *lowest);
            *lowest = if x < *lowest { x } else { *lowest };
        }
    }
}
