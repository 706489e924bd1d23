//! The sum of the first terms of a hypergeometric series.

use super::GUARD;
use super::sizes::Sizes;
use crate::bound::Bound;
use crate::disc::Disc;
use crate::rectangle::Rectangle;
use crate::rug::Float;
use recwalk_precision::{Summand, by_rows};

/// tₖ = zᵏ Π (a)ₖ/Π (b)ₖ, over the `upper` parameters a and the `lower` ones b. A factor 1/k! is a b of 1.
pub struct Terms<'a> {
    pub upper: &'a [&'a Rectangle],
    pub lower: &'a [&'a Rectangle],
    pub z: &'a Rectangle,
}

/// The parameters on one side of the ratio of two terms.
struct Factors {
    /// Those of the form m/2ᵉ with a small e, as m and 2ᵉ. Their product fits in a word.
    short: Vec<(i64, i64)>,
    /// The sum of their e.
    shift: i32,
    long: Vec<Disc>,
}

impl Factors {
    fn new(parameters: &[&Rectangle], count: u64, bits: u32) -> Self {
        /// Halves, quarters and so on are cheap up to this power.
        const MOST_SHIFT: i32 = 10;
        /// The largest product of the short ones.
        const WORD: f64 = (1u64 << 62) as f64;
        let mut factors = Self { short: Vec::new(), shift: 0, long: Vec::new() };
        let mut product = 1.0;
        for &a in parameters {
            let x = a.rough().0;
            let is_double = a.is_real() && a.re.is_exact() && *a.re.mid == x;
            let shift =
                (0..=MOST_SHIFT).find(|e| is_double && (x * f64::from(1 << e)).fract() == 0.0);
            let with = |e: i32| product * (x.abs() + count as f64 + 1.0) * f64::from(1 << e);
            let Some(e) = shift.filter(|&e| with(e) < WORD) else {
                factors.long.push(Disc::new(a, bits.max(a.bits())));
                continue;
            };
            product = with(e);
            factors.shift += e;
            factors.short.push(((x * f64::from(1 << e)) as i64, 1 << e));
        }
        factors
    }

    /// 2^`shift` Π (a + k), over the short ones.
    #[inline]
    fn word(&self, k: u64) -> i64 {
        self.short.iter().map(|&(m, unit)| m + k as i64 * unit).product()
    }
}

/// The ratio tₖ₊₁/tₖ.
struct Ratio {
    upper: Factors,
    lower: Factors,
    /// z, times the powers of 2 that the short parameters leave over.
    z: Disc,
}

impl Ratio {
    fn new(terms: &Terms, count: u64, bits: u32) -> Self {
        let [upper, lower] = [terms.upper, terms.lower].map(|side| Factors::new(side, count, bits));
        let z = Disc::new(&(terms.z.clone() << (lower.shift - upper.shift)), bits);
        Self { upper, lower, z }
    }

    /// The part of the short parameters, as p/q.
    #[inline]
    fn fraction(&self, k: u64) -> (i64, u64) {
        let (p, q) = (self.upper.word(k), self.lower.word(k));
        (p * q.signum(), q.unsigned_abs())
    }
}

/// The bits that each term needs: fewer, once all later ones are far below the largest.
fn tapered(terms: &Terms, count: u64, bits: u32) -> impl Fn(u64) -> u32 + use<> {
    /// With fewer bits than these there is no time to save.
    const LEAST: u32 = 192;
    let mut exponents = Vec::new();
    if bits > LEAST {
        let mut sizes = Sizes::new(terms.upper, terms.lower, terms.z);
        for _ in 0..count {
            exponents.push(sizes.term.exponent());
            sizes.advance();
        }
        (1..exponents.len())
            .rev()
            .for_each(|k| exponents[k - 1] = exponents[k - 1].max(exponents[k]));
    }
    move |k| {
        let fall = exponents.get(k as usize).map_or(0, |exponent| exponents[0] - exponent);
        // By whole words, since each change of precision has its cost.
        bits - (fall.min(bits.saturating_sub(64).into()) as u32 & !63)
    }
}

impl Terms<'_> {
    /// Σ tₖ over k < `count`, to about 2^−`goal` of the largest.
    pub fn first(&self, count: u64, goal: u32) -> Rectangle {
        self.partial_sum(count, goal).into_rectangle()
    }

    /// The same, and all within `rest` of it.
    pub(super) fn first_and_rest(&self, count: u64, goal: u32, rest: Bound) -> Rectangle {
        let mut sum = self.partial_sum(count, goal);
        sum.rad = sum.rad + rest;
        self.is_real_if_so(sum.into_rectangle(), rest)
    }

    /// A sum of one term is real whatever the later ones are.
    pub(super) fn is_real_if_so(&self, sum: Rectangle, rest: Bound) -> Rectangle {
        let is_real =
            [self.upper, self.lower, &[self.z]].iter().all(|all| all.iter().all(|x| x.is_real()));
        if is_real || !sum.is_real() {
            sum
        } else {
            Rectangle::from_parts(sum.re, sum.im.plus_radius(rest))
        }
    }

    fn partial_sum(&self, count: u64, goal: u32) -> Disc {
        let bits = goal + GUARD;
        let mut ratio = Ratio::new(self, count, bits);
        if ratio.upper.long.is_empty() && ratio.lower.long.is_empty() {
            return by_rows(&ratio.z, count, bits, |k| ratio.fraction(k - 1));
        }
        let bits_of = tapered(self, count, bits);
        let (mut sum, mut term) = (Disc::whole(i32::from(count > 0), bits), Disc::whole(1, bits));
        for k in 1..count {
            let (p, q) = ratio.fraction(k - 1);
            term.set_bits(bits_of(k));
            term.multiply_by(&ratio.z);
            term.multiply(p);
            term.divide(q);
            for a in &mut ratio.upper.long {
                term.multiply_by(a);
                a.add_whole(1);
            }
            for b in &mut ratio.lower.long {
                term.divide_by(b);
                b.add_whole(1);
            }
            sum.add(&term);
        }
        sum
    }

    /// Σ tₖ and Σ tₖ hₖ over k < `count`, where hₖ sums 1/(b + j) over j < k and all b. There must be two
    /// lower parameters, both whole and positive, and no upper one.
    pub(super) fn first_with_harmonic(&self, count: u64, goal: u32) -> [Disc; 2] {
        let bits = goal + GUARD;
        let ratio = Ratio::new(self, count, bits);
        let (bits_of, mut spare) = (tapered(self, count, bits), Float::new(bits));
        let [mut term, mut weighted] = [1, 0].map(|n| Disc::whole(n, bits));
        let mut sums = [term.clone(), weighted.clone()];
        for k in 1..count {
            let [b, c] = [0, 1].map(|j| ratio.lower.short[j].0 as u64 + k - 1);
            for x in [&mut term, &mut weighted] {
                x.set_bits(bits_of(k));
                x.multiply_by(&ratio.z);
            }
            term.divide(b * c);
            weighted.add_multiple(&term, b + c, &mut spare);
            weighted.divide(b * c);
            sums[0].add(&term);
            sums[1].add(&weighted);
        }
        sums
    }
}
