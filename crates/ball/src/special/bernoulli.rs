//! The coefficients B₂ₖ/(2k (2k − 1)) of Stirling's series, which are kept once they are computed.

use crate::Ball;
use crate::bound::Bound;
use crate::rug::Integer;
use std::sync::{Arc, Mutex, PoisonError};

/// Those of k = 1, 2, …, to the same bits. A table serves only down to a quarter of its bits, as longer
/// numbers would be slower to add.
static TABLES: Mutex<Vec<Arc<[Ball]>>> = Mutex::new(Vec::new());

/// At least `count` of them, to at least `bits` bits.
///
/// # Cost
/// O(`count`³) the first time, for the tangent numbers Tₖ = 4ᵏ (4ᵏ − 1) |B₂ₖ|/2k.
pub fn coefficients(count: usize, bits: u32) -> Arc<[Ball]> {
    let tables = || TABLES.lock().unwrap_or_else(PoisonError::into_inner);
    let has_bits = |table: &[Ball]| (bits..=4 * bits + 256).contains(&table[0].bits());
    if let Some(table) = tables().iter().find(|table| has_bits(table) && table.len() >= count) {
        return table.clone();
    }
    // With some to spare, for a precision that rises a little at a time.
    let (count, bits) = (count + count / 8 + 16, bits + bits / 8 + 64);
    let coefficient = |(k, tangent): (u32, Integer)| {
        let divisor = ((Integer::from(1) << (2 * k)) - 1u32) * (2 * k - 1);
        let size = (Ball::new(tangent, bits) / divisor) >> (2 * k as i32);
        if k % 2 == 1 { size } else { -size }
    };
    let table: Arc<[Ball]> = (1..).zip(tangent_numbers(count)).map(coefficient).collect();
    let mut tables = tables();
    tables.retain(|other| !has_bits(other) || other.len() > count);
    tables.push(table.clone());
    table
}

/// At least the size of coefficient k + 1 over that of k, since ζ(2k) falls.
pub fn ratio(k: u64) -> Bound {
    /// A little below (2π)².
    const TURN_SQUARED: f64 = 39.478;
    Bound::new((2 * k * (2 * k - 1)) as f64 / TURN_SQUARED, 0)
}

/// At least the size of the first.
pub fn first() -> Bound {
    Bound::new(0.0834, 0)
}

/// T₁, T₂, … = 1, 2, 16, 272, …, the odd derivatives of tan at 0, by Knuth and Buckholtz's triangle.
pub fn tangent_numbers(count: usize) -> Vec<Integer> {
    let mut t = vec![Integer::from(1)];
    for k in 1..count {
        t.push(t[k - 1].clone() * k);
    }
    for k in 1..count {
        recwalk_precision::stop::checkpoint();
        for j in k..count {
            let (before, rest) = t.split_at_mut(j);
            rest[0] *= j - k + 2;
            rest[0] += &before[j - 1] * (j - k) as u64;
        }
    }
    t
}
