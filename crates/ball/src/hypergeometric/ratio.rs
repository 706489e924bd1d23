//! The ratio of two terms of a hypergeometric series, with the parameters that are simple fractions taken as such.

use crate::bound::Bound;
use crate::rectangle::Rectangle;

/// The largest denominator of a fraction that is looked for inside a ball. An exact number may have any power of 2 up to 2¹⁰.
const MOST_UNIT: i64 = 48;

/// m and u, if `x` is m/u or lies within a few units of its last place of that. Then also a bound on its distance.
pub fn as_fraction(x: &Rectangle) -> Option<([i64; 2], Bound)> {
    let rough = x.rough().0;
    (x.is_real() && rough.abs() < 1e9).then_some(())?;
    if x.re.is_exact() && *x.re.mid == rough {
        let unit = (0..=10).map(|e| 1 << e).find(|&unit| (rough * unit as f64).fract() == 0.0)?;
        return Some(([(rough * unit as f64) as i64, unit], Bound::ZERO));
    }
    let is_near = |&unit: &i64| (rough * unit as f64 - (rough * unit as f64).round()).abs() < 1e-11;
    let unit =
        (1..=MOST_UNIT).find(is_near).filter(|&unit| unit > 1 && x.rad() < Bound::ONE << -50)?;
    let top = (rough * unit as f64).round() as i64;
    let gap = x.re.lifted(x.bits() + 8) * unit - top;
    gap.contains_zero().then(|| ([top, unit], gap.most() / Bound::new(unit as f64, 0)))
}

/// The parameters on one side of the ratio.
pub struct Factors<'a> {
    /// The fractions m/u, as m and u. Their product fits in a word.
    pub short: Vec<[i64; 2]>,
    /// At least Σ δ/|m/u + k| over those and over the terms, where δ is the distance of the true parameter.
    pub doubt: Bound,
    pub long: Vec<&'a Rectangle>,
}

impl<'a> Factors<'a> {
    fn new(parameters: &[&'a Rectangle], count: u64) -> Self {
        /// The largest product of the short ones, which is safely below 2⁶².
        const WORD: f64 = 4e18;
        let mut factors = Self { short: Vec::new(), doubt: Bound::ZERO, long: Vec::new() };
        let mut product = 1.0;
        for &a in parameters {
            let with =
                |[m, unit]: [i64; 2]| product * (m.abs() as f64 + (count + 1) as f64 * unit as f64);
            let Some(([m, unit], distance)) =
                as_fraction(a).filter(|&(fraction, _)| with(fraction) < WORD)
            else {
                factors.long.push(a);
                continue;
            };
            product = with([m, unit]);
            factors.short.push([m, unit]);
            if !distance.is_zero() {
                let sum: f64 =
                    (0..count as i64).map(|k| unit as f64 / (m + k * unit).abs() as f64).sum();
                factors.doubt = factors.doubt + distance * Bound::new(sum * 1.001, 0);
            }
        }
        factors
    }

    /// Π u.
    fn unit(&self) -> i64 {
        self.short.iter().map(|&[_, unit]| unit).product()
    }

    /// Π (m + ku).
    #[inline]
    fn word(&self, k: u64) -> i64 {
        self.short.iter().map(|&[m, unit]| m + k as i64 * unit).product()
    }
}

/// The ratio tₖ₊₁/tₖ, without the argument.
pub struct Ratio<'a> {
    pub upper: Factors<'a>,
    pub lower: Factors<'a>,
}

impl<'a> Ratio<'a> {
    pub fn new(upper: &[&'a Rectangle], lower: &[&'a Rectangle], count: u64) -> Self {
        Self { upper: Factors::new(upper, count), lower: Factors::new(lower, count) }
    }

    /// The part of the short parameters, as p/q, but for the factor of their [`units`](Self::units).
    #[inline]
    pub fn fraction(&self, k: u64) -> (i64, u64) {
        let (p, q) = (self.upper.word(k), self.lower.word(k));
        (p * q.signum(), q.unsigned_abs())
    }

    /// That factor, as a fraction.
    pub fn units(&self) -> [i64; 2] {
        [self.lower.unit(), self.upper.unit()]
    }

    /// `z` times that factor.
    pub fn scaled(&self, z: &Rectangle, bits: u32) -> Rectangle {
        match self.units() {
            [top, bottom] if top.count_ones() == 1 && bottom.count_ones() == 1 => {
                z.with_bits(bits) << (top.ilog2() as i32 - bottom.ilog2() as i32)
            }
            [top, bottom] => z.with_bits(bits) * top / bottom,
        }
    }
}
