//! Finite sums whose term ratio is a fraction of words times the argument w, in whole numbers.

use crate::Ball;
use crate::bound::Bound;
use crate::limbs::high_product;
use crate::rectangle::Rectangle;
use crate::rug::{Assign, Integer};
use recwalk_precision::Magnitude;

/// The disc of the radius `rad` about (`re` + i·`im`)·2^(−64·`places`).
#[derive(Clone)]
struct Fixed {
    re: Integer,
    im: Integer,
    places: u32,
    rad: Bound,
}

/// At least what a few truncations of each part lose.
fn truncation(places: u32) -> Bound {
    Bound::power_of_two(2 - 64 * i64::from(places))
}

impl Fixed {
    fn new(z: &Rectangle, places: u32) -> Self {
        let [re, im] = [&z.re, &z.im]
            .map(|x| (x.midpoint() << (64 * places)).to_integer().unwrap_or_default());
        Self { re, im, places, rad: z.rad() + truncation(places) }
    }

    fn into_rectangle(self, is_real: bool) -> Rectangle {
        let part = |x: &Integer| {
            (Ball::new(x, x.significant_bits()) >> (64 * self.places as i32)).plus_radius(self.rad)
        };
        Rectangle::from_parts(part(&self.re), if is_real { Ball::ZERO } else { part(&self.im) })
    }

    /// At least the modulus of the midpoint.
    fn size(&self) -> Bound {
        let of =
            |x: &Integer| Bound::of_integer(x).times_power_of_two(-64 * i64::from(self.places));
        if self.im.is_zero() { of(&self.re) } else { of(&self.re).hypot(of(&self.im)) }
    }

    /// The product, to at most the places of both together.
    fn times(&self, other: &Self, places: u32) -> Self {
        let product = |a, b| high_product(a, b, (self.places + other.places - places) as usize);
        Self {
            re: product(&self.re, &other.re) - product(&self.im, &other.im),
            im: product(&self.re, &other.im) + product(&self.im, &other.re),
            places,
            rad: Bound::of_product(self.size(), self.rad, other.size(), other.rad)
                + truncation(places),
        }
    }

    #[inline]
    fn multiply(&mut self, p: i64) {
        if p != 1 {
            self.re *= p;
            self.im *= p;
            self.rad = self.rad * Bound::of_whole(p.unsigned_abs());
        }
    }

    #[inline]
    fn divide(&mut self, q: u64) {
        self.re /= q;
        self.im /= q;
        // The quotient's own slack covers the rounding of q.
        self.rad = self.rad / Bound::new(q as f64, 0) + truncation(self.places);
    }

    /// Adds `k` times `other`, which has at least its places.
    #[inline]
    fn add_multiple(&mut self, other: &Self, k: u64, scratch: &mut Integer) {
        let dropped = 64 * (other.places - self.places);
        for (sum, x) in [(&mut self.re, &other.re), (&mut self.im, &other.im)] {
            if dropped > 0 && !x.is_zero() {
                scratch.assign(x >> dropped);
                *sum += &*scratch * k;
            } else if !x.is_zero() {
                *sum += x * k;
            }
        }
        self.rad = self.rad + (other.rad + truncation(self.places)) * Bound::of_whole(k);
    }
}

/// The bits that each row of `width` terms needs: fewer once all later terms are small.
fn row_bits(
    w: Magnitude,
    terms: u64,
    width: u64,
    bits: u32,
    ratio: impl Fn(u64) -> (i64, u64),
) -> Vec<u32> {
    if bits <= 3 * 64 {
        return vec![bits.max(64); terms.div_ceil(width).max(1) as usize];
    }
    let mut largest = vec![Magnitude::ZERO; terms.div_ceil(width).max(1) as usize];
    largest[0] = Magnitude::ONE;
    let mut term = Magnitude::ONE;
    for k in 1..terms {
        let (p, q) = ratio(k);
        term = term * (w * (p.unsigned_abs() as f64 / q as f64));
        let row = &mut largest[(k / width) as usize];
        *row = row.max(term);
    }
    for row in (1..largest.len()).rev() {
        largest[row - 1] = largest[row - 1].max(largest[row]);
    }
    let needed = |row: &Magnitude| largest[0].bits_below(*row << bits).ceil() as u32;
    largest.iter().map(|row| needed(row).max(64)).collect()
}

/// Σ tₖ over k < `terms`, where t₀ = 1, tₖ = tₖ₋₁ w p/q and (p, q) = `ratio(k)` with q > 0, to about 2^−`bits` of the largest.
/// `None` for a w whose powers are too far from 1 for a fixed point.
///
/// # Cost
/// About 2√`terms` products, by rectangular splitting, and two passes by a word for each term.
pub fn by_rows(
    w: &Rectangle,
    terms: u64,
    bits: u32,
    ratio: impl Fn(u64) -> (i64, u64),
) -> Option<Rectangle> {
    let width = (terms / 2).isqrt().max(1) as usize;
    let span = w.most().exponent().saturating_mul(width as i64);
    (w.is_finite() && terms > 1 && span.saturating_abs() <= 2 * i64::from(bits) + 256)
        .then_some(())?;
    // The coefficients of a row make up for a small power, and multiply its error by as much.
    let places_for = |bits: u32| (bits + (width as i64 - span).max(0) as u32).div_ceil(64);
    let places = places_for(bits.max(64));
    let one = Fixed {
        re: Integer::from(1) << (64 * places),
        im: Integer::new(),
        places,
        rad: Bound::ZERO,
    };
    let mut powers = vec![one, Fixed::new(w, places)];
    for k in 2..=width {
        powers.push(powers[k / 2].times(&powers[k - k / 2], places));
    }

    // Horner's rule from the last term. The sum so far is `sum / denominator`, so that one division serves several terms.
    let mut sum = Fixed { re: Integer::new(), im: Integer::new(), places: 0, rad: Bound::ZERO };
    let (mut denominator, mut scratch) = (1u64, Integer::new());
    for (row, &bits) in
        row_bits(w.size(), terms, width as u64, bits, &ratio).iter().enumerate().rev()
    {
        recwalk_precision::stop::checkpoint();
        sum = sum.times(&powers[width], places_for(bits).min(places));
        let start = (row * width) as u64;
        for k in (start..terms.min(start + width as u64)).rev() {
            let (p, q) = if k + 1 < terms { ratio(k + 1) } else { (1, 1) };
            denominator = denominator.checked_mul(q).unwrap_or_else(|| {
                sum.divide(denominator);
                q
            });
            sum.multiply(p);
            sum.add_multiple(&powers[(k - start) as usize], denominator, &mut scratch);
        }
    }
    sum.divide(denominator);
    Some(sum.into_rectangle(w.is_real()).into_bits(bits))
}

/// The same sum at w = `top`/`bottom`, as a fraction.
///
/// # Cost
/// Quasi-linear in its length, by binary splitting.
pub fn by_halves(
    [top, bottom]: [i64; 2],
    terms: u64,
    ratio: impl Fn(u64) -> (i64, u64),
) -> [Integer; 2] {
    /// P, Q and T, where P/Q is the last of the terms in `range` and T/Q their sum, each over the term before them.
    fn split(range: std::ops::Range<u64>, factor: &impl Fn(u64) -> [Integer; 2]) -> [Integer; 3] {
        if range.end - range.start == 1 {
            let [p, q] = factor(range.start);
            return [p.clone(), q, p];
        }
        recwalk_precision::stop::checkpoint();
        let middle = range.start.midpoint(range.end);
        let ([p, q, t], [later_p, later_q, later_t]) =
            (split(range.start..middle, factor), split(middle..range.end, factor));
        [later_p * &p, q * &later_q, t * later_q + p * later_t]
    }
    let factor = |k: u64| match k {
        0 => [1, 1].map(Integer::from),
        _ => [Integer::from(ratio(k).0) * top, Integer::from(ratio(k).1) * bottom],
    };
    let [_, q, t] = split(0..terms.max(1), &factor);
    [t, q]
}
