//! Long products of balls. The midpoints are multiplied exactly, and the radii are bounded apart:
//! rad(ab) ≤ rad(a) (|b| + rad b) + |a| rad(b).

use crate::list::product;
use crate::rug::Float;
use crate::{Ball, fixed_point};
use recwalk_ball::Scaled;
use std::ops::Range;

/// Doubles hold the product of two numbers within 2^±this, and the sum of many.
const DOUBLE_RANGE: i64 = 450;

/// Up to this many terms, radii are cheaper to multiply in doubles by the schoolbook form.
const SHORT_RADII: usize = 6000;

/// The exponents of the first and the last term that are not zero, with their places.
fn ends(x: &[Ball]) -> Option<[(f64, f64); 2]> {
    let mut sizes = x.iter().enumerate().filter(|(_, x)| !x.is_zero());
    let (first, last) = (sizes.next()?, sizes.next_back()?);
    Some([first, last].map(|(k, x)| (k as f64, x.size().log2())))
}

/// The bits by which the terms of both factors grow with each power, on the whole.
fn slope(a: &[Ball], b: &[Ball]) -> f64 {
    let spans = [a, b]
        .into_iter()
        .filter_map(ends)
        .map(|[first, last]| (last.0 - first.0, last.1 - first.1));
    let (length, rise) = spans.fold((0.0, 0.0), |sum, span| (sum.0 + span.0, sum.1 + span.1));
    if length > 0.0 { rise / length } else { 0.0 }
}

/// xₖ 2^(`slope`·(`first` + k)).
fn tilted(x: &[Ball], slope: f64, first: usize, bits: u32) -> Vec<Ball> {
    if slope.fract() == 0.0 {
        return (first..).zip(x).map(|(k, x)| x.clone() << (slope * k as f64) as i32).collect();
    }
    // Enough for the rounding of 2²⁴ products.
    let factor = Ball::new(2, bits + 32).pow(slope);
    let mut power = factor.pow(first);
    let term = |x: &Ball| {
        let term = x.times(&power, bits);
        power *= &factor;
        term
    };
    x.iter().map(term).collect()
}

/// The terms in `range`; `None` if a factor is not finite, or has a single term.
pub fn long(a: &[Ball], b: &[Ball], range: Range<usize>) -> Option<Vec<Ball>> {
    if a.len().min(b.len()) < 2 || !a.iter().chain(b).all(Ball::is_finite) {
        return None;
    }
    let bits = a.iter().chain(b).map(Ball::bits).max()?;
    // After z → z/2^slope the terms are about level. A whole slope is exact, and usually near enough.
    let (slope, length) = (slope(a, b), a.len().max(b.len()) as f64);
    let slope = if (slope - slope.round()).abs() * length < f64::from(bits) / 2.0 {
        slope.round()
    } else {
        slope
    };
    let level = if slope == 0.0 {
        of_level_terms(a, b, range.clone(), bits)
    } else if slope.abs() * length < 2e8 {
        let [x, y] = [a, b].map(|x| tilted(x, -slope, 0, bits + 8));
        of_level_terms(&x, &y, range.clone(), bits).map(|c| tilted(&c, slope, range.start, bits))
    } else {
        None
    };
    level.or_else(|| Some(in_halves(a, b, range)))
}

/// The sizes of the terms bend too much for one slope, but less so in each half.
fn in_halves(a: &[Ball], b: &[Ball], range: Range<usize>) -> Vec<Ball> {
    let (long, short) = if a.len() > b.len() { (a, b) } else { (b, a) };
    let (low, high) = long.split_at(long.len() / 2);
    let mut sums = product(low, short, range.clone());
    let later = product(
        high,
        short,
        range.start.saturating_sub(low.len())..range.end.saturating_sub(low.len()),
    );
    sums.iter_mut().rev().zip(later.into_iter().rev()).for_each(|(sum, more)| *sum += more);
    sums
}

fn of_level_terms(a: &[Ball], b: &[Ball], range: Range<usize>, bits: u32) -> Option<Vec<Ball>> {
    let [a_mid, b_mid] = [a, b].map(|x| x.iter().map(Ball::as_midpoint));
    let (exact, exponent) = fixed_point::exact_product(a_mid, b_mid, range.clone())?;
    let [a_rad, b_rad] = [a, b].map(|x| Vec::from_iter(x.iter().map(Ball::scaled_radius)));
    let [a_most, b_most] = [a, b].map(|x| Vec::from_iter(x.iter().map(Ball::scaled_size)));
    let from_a = bound_on_product(&a_rad, &b_most, range.clone())?;
    let from_b = bound_on_product(&a_most, &b_rad, range)?;
    let exponent = i32::try_from(exponent).ok()?;
    let term = |(mid, (x, y))| (Ball::new(mid, bits) << exponent).widened_by(&[x, y]);
    Some(exact.iter().zip(from_a.into_iter().zip(from_b)).map(term).collect())
}

/// At least the terms in `range` of the product of two lists of bounds.
fn bound_on_product(a: &[Scaled], b: &[Scaled], range: Range<usize>) -> Option<Vec<Scaled>> {
    if let (true, Some((x, x_exponent)), Some((y, y_exponent))) =
        (a.len().min(b.len()) <= SHORT_RADII, doubles(a), doubles(b))
    {
        let mut sums = vec![0.0; range.len()];
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (i, x) in x.iter().enumerate().take(range.end).filter(|(_, x)| **x != 0.0) {
                    let y = y.get(range.start.saturating_sub(i)..).unwrap_or_default();
                    let sums = &mut sums[i.saturating_sub(range.start)..];
                    sums.iter_mut().zip(y).for_each(|(sum, y)| *sum += x * y);
                }
            },
        );
        // Covers the rounding in a sum of that many products.
        let slack = 1.0 + 2.0 * (SHORT_RADII + 2) as f64 * f64::EPSILON;
        let exponent = x_exponent + y_exponent;
        return Some(sums.iter().map(|sum| Scaled { fraction: sum * slack, exponent }).collect());
    }
    // Few bits keep the integers short. The margin exceeds their rounding.
    let above = |x: &Scaled| match x.fraction {
        0.0 => Some(Float::new(16)),
        _ => Some(Float::with_val(16, x.fraction * 1.0001) << i32::try_from(x.exponent).ok()?)
            .filter(Float::is_normal),
    };
    let [a, b] = [a, b].map(|x| x.iter().map(above).collect::<Option<Vec<_>>>());
    let (exact, exponent) = fixed_point::exact_product(a?.iter(), b?.iter(), range)?;
    let scaled = |(fraction, own): (f64, u32)| Scaled {
        fraction: fraction * (1.0 + 2.0 * f64::EPSILON),
        exponent: exponent + i64::from(own),
    };
    Some(exact.iter().map(|sum| scaled(sum.to_f64_exp())).collect())
}

/// The values exactly, as doubles times a power of two; `None` if they lie too far apart.
fn doubles(values: &[Scaled]) -> Option<(Vec<f64>, i64)> {
    let exponents = values.iter().filter(|x| x.fraction != 0.0).map(|x| x.exponent);
    let (low, high) = (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
    let middle = low.midpoint(high);
    let double = |x: &Scaled| match x.fraction {
        0.0 => 0.0,
        fraction => fraction * f64::from_bits(((1023 + x.exponent - middle) as u64) << 52),
    };
    (high - middle < DOUBLE_RANGE).then(|| (values.iter().map(double).collect(), middle))
}
