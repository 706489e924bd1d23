//! Walks of ±1 steps as words of bits, where a set bit is a step up.

use crate::streams::Generator;
use rand::Rng;
use std::sync::LazyLock;

/// For each byte, the steps at which it reaches 1, 2, … above its start; then zeros.
static LADDERS: LazyLock<[[u32; 16]; 256]> = LazyLock::new(|| {
    std::array::from_fn(|bits| {
        let height = |step: &u32| rise(bits as u16 & ((1 << step) - 1), *step);
        std::array::from_fn(|level| (1..=8).find(|step| height(step) > level as i32).unwrap_or(0))
    })
});

/// The highest point of each 16 steps. The first 256 entries serve a byte as well.
static PEAKS: LazyLock<Box<[u8; 1 << 16]>> = LazyLock::new(|| {
    let peak = |byte: usize| LADDERS[byte].iter().filter(|&&step| step > 0).count() as i32;
    Box::new(std::array::from_fn(|bits| {
        peak(bits % 256).max(rise(bits as u16 % 256, 8) + peak(bits / 256)) as u8
    }))
});

#[inline(always)]
fn rise(bits: u16, steps: u32) -> i32 {
    2 * bits.count_ones() as i32 - steps as i32
}

pub struct Bits {
    /// As many as a power of two, and bits past the last step are clear.
    words: Vec<u64>,
    steps: usize,
    /// The stretches of 16 steps that hold a record, each with its start's depth below the maximum.
    stretches: Vec<(u32, i32)>,
}

impl Bits {
    pub fn new(steps: usize) -> Self {
        let words = steps.div_ceil(64).next_power_of_two();
        Self { words: vec![0; words], steps, stretches: vec![(0, 0); 4 * words] }
    }

    /// Draws a free walk, and gives its steps up beyond half of all.
    #[inline(always)]
    pub fn free(&mut self, generator: &mut Generator) -> i64 {
        let words = &mut self.words[..self.steps.div_ceil(64)];
        words.iter_mut().for_each(|word| *word = generator.next_u64());
        if let Some(last) = words.last_mut() {
            *last >>= self.steps.wrapping_neg() % 64;
        }
        words.iter().map(|word| i64::from(word.count_ones())).sum::<i64>() - (self.steps / 2) as i64
    }

    /// Mirrors a walk that ends below 0, then turns surplus steps down at random. The law stays
    /// invariant under permutations, so it is uniform on bridges.
    #[inline(always)]
    pub fn bridge(&mut self, generator: &mut Generator) {
        let surplus = self.free(generator);
        let mut left = surplus.unsigned_abs();
        let mirror = (surplus >> 63) as u64;
        if let Some((last, others)) = self.words[..self.steps.div_ceil(64)].split_last_mut() {
            others.iter_mut().for_each(|word| *word ^= mirror);
            *last ^= mirror >> (self.steps.wrapping_neg() % 64);
        }
        let mut own = generator.clone();
        let mask = self.words.len() - 1;
        while left > 0 {
            let random = own.next_u64();
            let (word, bit) = (&mut self.words[(random >> 6) as usize & mask], random % 64);
            left -= *word >> bit & 1;
            *word &= !(1 << bit);
        }
        *generator = own;
    }

    /// The paper's method: free walks until one returns.
    #[inline(always)]
    pub fn bridge_by_rejection(&mut self, generator: &mut Generator) {
        while self.free(generator) != 0 {}
    }

    #[inline(always)]
    pub fn record_times(&mut self, times: &mut Vec<u32>) {
        // Both loops write more than they keep, since branches would be mispredicted.
        let (peaks, ladders) = (&**PEAKS, &*LADDERS);
        let (mut position, mut top, mut found) = (0, 0, 0);
        for (k, word) in self.words[..self.steps.div_ceil(64)].iter().enumerate() {
            for quarter in 0..4 {
                let bits = (word >> (16 * quarter)) as u16;
                let peak = position + i32::from(peaks[usize::from(bits)]);
                self.stretches[found] = (64 * k as u32 + 16 * quarter, top - position);
                found += usize::from(peak > top);
                (position, top) = (position + rise(bits, 16), top.max(peak));
            }
        }
        for &(start, mut depth) in &self.stretches[..found] {
            for start in [start, start + 8] {
                let bits = (self.words[start as usize / 64] >> (start % 64)) as u8;
                let before = times.len();
                let peak = i32::from(peaks[usize::from(bits)]);
                times.extend(
                    ladders[usize::from(bits)][(depth as usize).min(8)..][..8]
                        .iter()
                        .map(|step| start + step),
                );
                times.truncate(before + (peak - depth).max(0) as usize);
                depth = depth.max(peak) - rise(bits.into(), 8);
            }
        }
    }

    pub fn positions(&self, path: &mut [f64]) {
        for k in 0..self.steps {
            path[k + 1] = path[k] + 2.0 * (self.words[k / 64] >> (k % 64) & 1) as f64 - 1.0;
        }
    }
}
