//! Means over all ±1 paths, by brute force.

pub const STEPS: u32 = 14;

/// The mean of `of` over all free walks of [`STEPS`] steps.
pub fn walks(of: impl Fn(&[i32]) -> f64) -> f64 {
    let path = |bits: u32| {
        (0..=STEPS)
            .map(|k| 2 * (bits % (1 << k)).count_ones() as i32 - k as i32)
            .collect::<Vec<_>>()
    };
    (0..1 << STEPS).map(|bits| of(&path(bits))).sum::<f64>() / f64::from(1 << STEPS)
}

pub fn share(event: impl Fn(&[i32]) -> bool) -> f64 {
    walks(|path| u8::from(event(path)).into())
}

pub fn ends_at(path: &[i32], x: i32) -> bool {
    path.last() == Some(&x)
}

/// The mean of `of` over the bridges among them.
pub fn bridges(of: impl Fn(&[i32]) -> usize) -> f64 {
    walks(|path| if ends_at(path, 0) { of(path) as f64 } else { 0.0 })
        / share(|path| ends_at(path, 0))
}
