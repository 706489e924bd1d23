//! The series that the sums over ages start from.

use super::bounded::Bounded;
use super::bridge::Bridge;
use super::model::Model;
use crate::fixed_row::FixedRow;
use crate::renewal::{Capped, Renewal};
use crate::rug::{Integer, Rational};
use std::ops::Range;

/// The bits that products of rows lose: in their error bounds, mostly, and in cancellation.
pub const GUARD: u32 = 100;

/// Rows are multiplied in digits of this many bits, so the rest of a digit is free.
pub const DIGIT: u32 = 84;

/// The rough work for one cap, for the progress bar: four products for each power of the delay.
pub fn work(cap: usize, steps: usize) -> u64 {
    (steps / cap).min(cap).saturating_sub(1) as u64 * 4 + 1
}

/// C(2k, k), from which every table follows.
pub struct Counts {
    pub model: Model,
    central: Vec<Integer>,
}

pub enum Tables {
    Bridge(Bridge),
    Free(Renewal<FixedRow>),
}

impl Counts {
    pub fn new(model: Model, steps: usize) -> Self {
        let mut central = vec![Integer::from(1)];
        for k in 1..=steps / model.stride() + 1 {
            central.push(central[k - 1].clone() * (4 * k - 2) / k);
        }
        Self { model, central }
    }

    fn catalan(&self, k: usize) -> Integer {
        self.central[k].clone() / (k + 1)
    }

    /// C(k, ⌊k/2⌋).
    fn middle(&self, k: usize) -> Integer {
        self.central[k.div_ceil(2)].clone() >> (k % 2)
    }

    pub fn tables(&self, bits: Option<u32>) -> Tables {
        let row = |count: &dyn Fn(usize) -> Integer| {
            FixedRow::from_counts(
                &(0..self.central.len()).map(count).collect::<Vec<_>>(),
                self.model.tilt(),
                bits,
            )
        };
        let central = || row(&|k| self.central[k].clone());
        let continuous =
            || row(&|k| if k == 0 { Integer::new() } else { self.catalan(k - 1) * 2u32 });
        match self.model {
            Model::LatticeBridge | Model::ExponentialBridge => Tables::Bridge(Bridge {
                model: self.model,
                with_last_age: true,
                base: if self.model.is_lattice() {
                    row(&|k| self.catalan(k))
                } else {
                    continuous()
                },
                central: central(),
                uncapped: row(&|k| if k == 0 { 1.into() } else { -self.catalan(k - 1) }),
            }),
            Model::FreeLattice => Tables::Free(Renewal {
                first_passage: row(&|k| {
                    if k % 2 == 1 { self.catalan(k / 2) } else { Integer::new() }
                }),
                last_piece: row(&|k| self.middle(k)),
                record_at: row(&|k| self.middle(k.saturating_sub(1))),
            }),
            Model::FreeContinuous => Tables::Free(Renewal {
                first_passage: continuous(),
                last_piece: central(),
                record_at: central(),
            }),
        }
    }

    /// The probability in entry `k` of `row`, which belongs to the given `power`.
    pub fn probability(&self, row: &FixedRow, k: usize, power: usize) -> Bounded {
        Bounded::scaled(row.at(k), row.radius, self.normaliser(power, row.is_exact()))
    }

    /// What turns coefficient `power` of a sum into a probability.
    fn normaliser(&self, power: usize, exact: bool) -> Rational {
        let scale = power * self.model.tilt() as usize;
        let total = match self.model {
            Model::LatticeBridge => self.central[power].clone(),
            Model::ExponentialBridge => self.central[power - 1].clone() * 2u32,
            Model::FreeLattice | Model::FreeContinuous => Integer::from(1) << scale,
        };
        Rational::from(total).recip() << if exact { 0 } else { scale }
    }
}

impl Tables {
    /// Leaves `last_is_cap` out where that saves work.
    pub fn without_last_age(self) -> Self {
        match self {
            Self::Bridge(bridge) => Self::Bridge(Bridge { with_last_age: false, ..bridge }),
            free => free,
        }
    }

    pub fn capped(&self, cap: usize, powers: Range<usize>) -> Capped<FixedRow> {
        match self {
            Self::Bridge(bridge) => bridge.capped(cap, powers),
            Self::Free(renewal) => renewal.capped(cap, 1, powers),
        }
    }
}
