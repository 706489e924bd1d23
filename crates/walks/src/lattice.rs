//! Walks of ±1 steps as words of bits, where a set bit is a step up.

use crate::streams::Generator;
use rand::Rng;

/// What eight steps do.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Byte {
    /// The steps that are records, for a start 0 to 8 below the maximum.
    records: [u8; 9],
    /// The net rise, and how far the end lies below the highest point.
    rise: i8,
    drop: i8,
}

static BYTES: [Byte; 256] = {
    let mut table = [Byte { records: [0; 9], rise: 0, drop: 0 }; 256];
    let mut bits = 0;
    while bits < 256 {
        let (entry, mut top, mut step) = (&mut table[bits], 0, 0);
        while step < 8 {
            entry.rise += if bits >> step & 1 == 1 { 1 } else { -1 };
            if entry.rise > top {
                let mut depth = 0;
                while depth <= top {
                    entry.records[depth as usize] |= 1 << step;
                    depth += 1;
                }
                top += 1;
            }
            step += 1;
        }
        entry.drop = top - entry.rise;
        bits += 1;
    }
    table
};

pub struct Bits {
    /// Bits past the last step are clear.
    words: Vec<u64>,
    steps: usize,
}

impl Bits {
    pub fn new(steps: usize) -> Self {
        Self { words: vec![0; steps.div_ceil(64)], steps }
    }

    /// Draws a free walk, and gives its steps up beyond half of all.
    pub fn free(&mut self, generator: &mut Generator) -> i64 {
        self.words.iter_mut().for_each(|word| *word = generator.next_u64());
        if let Some(last) = self.words.last_mut() {
            *last >>= self.steps.wrapping_neg() % 64;
        }
        self.words.iter().map(|word| i64::from(word.count_ones())).sum::<i64>()
            - (self.steps / 2) as i64
    }

    /// Flips surplus steps chosen at random. The law stays invariant under permutations, so it is
    /// uniform on bridges.
    pub fn bridge(&mut self, generator: &mut Generator) {
        let surplus = self.free(generator);
        let (mut left, unwanted) = (surplus.unsigned_abs(), u64::from(surplus > 0));
        let (mask, last) = (self.steps.next_power_of_two() - 1, self.steps.saturating_sub(1));
        while left > 0 {
            let random = generator.next_u64();
            for at in [random as usize & mask, (random >> 32) as usize & mask] {
                // A branch here would be mispredicted half the time.
                let word = &mut self.words[at.min(last) / 64];
                let flip =
                    !(*word >> (at % 64) ^ unwanted) & u64::from(at <= last) & u64::from(left > 0);
                *word ^= flip << (at % 64);
                left -= flip;
            }
        }
    }

    /// The paper's method: free walks until one returns.
    pub fn bridge_by_rejection(&mut self, generator: &mut Generator) {
        while self.free(generator) != 0 {}
    }

    pub fn record_times(&self, times: &mut Vec<u32>) {
        let mut depth = 0i32;
        for (&word, start) in self.words.iter().zip((1u32..).step_by(64)) {
            let mut records = 0;
            for (k, bits) in word.to_le_bytes().into_iter().enumerate() {
                let byte = &BYTES[usize::from(bits)];
                records |= u64::from(byte.records[(depth as usize).min(8)]) << (8 * k);
                depth = (depth - i32::from(byte.rise)).max(byte.drop.into());
            }
            while records != 0 {
                times.push(start + records.trailing_zeros());
                records &= records - 1;
            }
        }
    }

    pub fn positions(&self, path: &mut [f64]) {
        for k in 0..self.steps {
            path[k + 1] = path[k] + 2.0 * (self.words[k / 64] >> (k % 64) & 1) as f64 - 1.0;
        }
    }
}
