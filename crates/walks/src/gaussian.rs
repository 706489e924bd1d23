//! Gaussian walks and bridges, kept as positions, which vector code can scan.

use crate::normal::ZIGGURAT;
use crate::streams::Generator;

pub struct Gaussian {
    /// x(1), …, x(n) for unit variance.
    positions: Vec<f64>,
    deviation: f64,
    /// The drift of a free walk, or the end of a bridge, for unit variance.
    shift: f64,
}

impl Gaussian {
    pub fn new(steps: usize, deviation: f64, shift: f64) -> Self {
        Self { positions: vec![0.0; steps], deviation, shift: shift / deviation }
    }

    /// Construction (5.3) makes the bridge.
    #[inline(always)]
    pub fn draw(&mut self, bridge: bool, generator: &mut Generator) {
        let ziggurat = &*ZIGGURAT;
        // A local copy stays in registers.
        let mut own = generator.clone();
        let mut end = 0.0;
        for x in &mut self.positions {
            end += ziggurat.sample(&mut own);
            *x = end;
        }
        *generator = own;
        let slope =
            if bridge { (self.shift - end) / self.positions.len() as f64 } else { self.shift };
        if slope != 0.0 {
            self.positions
                .iter_mut()
                .enumerate()
                .for_each(|(k, x)| *x += slope * f64::from(k as i32 + 1));
        }
        if let (true, Some(last)) = (bridge, self.positions.last_mut()) {
            *last = self.shift;
        }
    }

    #[inline(always)]
    pub fn record_times(&self, times: &mut Vec<u32>) {
        /// Two cache lines, and a whole number of vectors of any width.
        const CHUNK: usize = 16;
        let mut top = 0.0;
        let mut start = 1;
        for chunk in self.positions.chunks(CHUNK) {
            // Most chunks hold no record, and in the others a branch for each step would be mispredicted.
            let whole = <&[f64; CHUNK]>::try_from(chunk).ok();
            if whole.is_none_or(|whole| whole.iter().fold(false, |any, &x| any | (x > top))) {
                let (mut found, mut count) = ([0; CHUNK], 0);
                for (time, &x) in (start..).zip(chunk) {
                    found[count % CHUNK] = time;
                    count += usize::from(x > top);
                    top = if x > top { x } else { top };
                }
                let before = times.len();
                times.extend(found);
                times.truncate(before + count);
            }
            start += CHUNK as u32;
        }
    }

    pub fn positions(&self, path: &mut [f64]) {
        path[1..].iter_mut().zip(&self.positions).for_each(|(out, x)| *out = x * self.deviation);
    }
}
