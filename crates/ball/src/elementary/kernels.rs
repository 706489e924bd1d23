//! exp, ln, sin, cos and atan in fixed point, each within 2¹⁰ units.
//!
//! Each takes steps t that leave a small argument, and sums a short series there. A step costs under
//! 1.01 units in its table entry and under 2 in each part of its product, and there are at most
//! [`MAX_STEPS`]. The comment of each function adds these up.

use super::fixed::{Fixed, Step};
use super::tables::Tables;
use super::taylor::{ATAN, ATANH, EXP, TAN};
use crate::rug::Float;
use std::f64::consts::{FRAC_PI_2, LN_2};

/// log₂ of the units by which a result may be off.
pub const ERROR_BITS: u32 = 10;

/// A step nearly always clears one digit, and there are at most 68 to clear.
const MAX_STEPS: usize = 96;

/// Below this, two terms of a series give the next digit as well as the function would.
const SMALL: f64 = 1.0 / 256.0;

/// The functions at a number of places, which is at most C − 2.
pub struct Kernels<'a, const C: usize> {
    pub tables: &'a Tables<C>,
    pub places: usize,
}

impl<const C: usize> Kernels<'_, C> {
    /// The bits to clear by steps, so that a series needs no power above the 20th.
    fn depth(&self) -> u32 {
        (64 * self.places as u32 / 20 + 2).next_multiple_of(4).max(16)
    }

    /// (k, r) with x = k·`period` + r and r ≥ 0, where r is off by under 2 units.
    fn reduce(&self, mut x: Fixed<C>, periods: f64, period: &Fixed<C>) -> (i64, Fixed<C>) {
        let mut k = periods.floor() as i64;
        x.add_multiple(period, -k);
        if x.is_negative() {
            x.add(period);
            k -= 1;
        }
        x.set_places(self.places);
        (k, x)
    }

    /// (y, k) with exp x = 2ᵏy and 1 ≤ y < 2.01, for |x| < 2²⁸.
    ///
    /// exp r = Π(1 + t)·exp(r − Σ ln(1 + t)). The argument of the series is off by 2 + 97 units, its
    /// sum by 64 more and the products by 192, and the later factors at most double that: 720 units.
    pub fn exp(&self, x: &Float) -> Option<(Fixed<C>, i32)> {
        let size = Fixed::of(x, 0, self.places + 1);
        let periods = size.rough() / LN_2;
        let (k, mut rest) = if x.is_sign_negative() {
            self.reduce(size.taken_from(0), -periods, &self.tables.ln_2)
        } else {
            self.reduce(size, periods, &self.tables.ln_2)
        };
        let mut steps = Steps::new();
        loop {
            let r = rest.rough();
            let limit = if r < SMALL { r + r * r / 2.0 } else { r.exp_m1() };
            let Some(t) = self.tables.step_below(limit, self.depth()) else { break };
            rest.subtract(self.tables.logarithm(t));
            steps.push(t.step)?;
        }
        let (mut y, mut scratch) = (EXP.at(&rest)?, [0; C]);
        steps.iter().for_each(|step| y.stretch(step, &mut scratch));
        Some((y, k as i32))
    }

    /// ln x, in two's complement, for x = 2ᵉm > 0 with 1/2 ≤ m < 1.
    ///
    /// With m Π(1 + t) = 1 − δ, ln m = −Σ ln(1 + t) − 2 atanh(δ/(2 − δ)). The products are off by
    /// 1 + 192 units in numbers above 1/2, the entries by 97 and the series by 20: under 510 units.
    pub fn ln(&self, x: &Float) -> Option<Fixed<C>> {
        let exponent = x.get_exp()?;
        let mut m = Fixed::of(x, -exponent, self.places);
        let mut sum = Fixed::whole(0, self.places + 1);
        sum.add_multiple(&self.tables.ln_2, exponent.into());
        sum.set_places(self.places);
        let (mut steps, mut scratch) = (Steps::new(), [0; C]);
        let delta = loop {
            let delta = m.taken_from(1);
            let d = delta.rough();
            let Some(t) = self.tables.step_below(d / (1.0 - d), self.depth()) else { break delta };
            m.stretch(t.step, &mut scratch);
            sum.subtract(self.tables.logarithm(t));
            steps.push(t.step)?;
        };
        sum.add_multiple(&ATANH.odd_at(&delta.over(&delta.taken_from(2)))?, -2);
        Some(sum)
    }

    /// The point of |x| < 2²⁸ on the circle.
    ///
    /// With r/2 = Σ atan t + ρ, the point (1 + i tan ρ) Π(1 + it) has the argument r/2, and its square
    /// over its norm is exp(ir). That argument is off by 2 + 97 + 8 + 96·2√2 < 380 units, which r
    /// doubles, and the norm, the quotient and the last product add under 40.
    pub fn on_circle(&self, x: &Float) -> Option<OnCircle<C>> {
        let size = Fixed::of(x, 0, self.places + 1);
        let (quadrant, mut rest) =
            self.reduce(size, size.rough() / FRAC_PI_2, &self.tables.half_pi);
        rest.divide_by_word(2);
        let mut steps = Steps::new();
        loop {
            let r = rest.rough();
            let limit = if r < SMALL { r } else { r.tan() };
            let Some(t) = self.tables.step_below(limit, self.depth()) else { break };
            rest.subtract(self.tables.angle(t));
            steps.push(t.step)?;
        }
        let (mut c, mut s) = (Fixed::whole(1, self.places), TAN.odd_at(&rest)?);
        let mut scratch = [[0; C]; 2];
        steps.iter().for_each(|step| Fixed::rotate(&mut c, &mut s, step, &mut scratch));
        let (mut norm, mut twice_c) = (c.times(&c), c);
        norm.add(&s.times(&s));
        twice_c.add(&c);
        Some(OnCircle { quadrant, scale: twice_c.over(&norm), c, s })
    }

    /// atan(|y|/|x|) for |y| ≤ |x|.
    ///
    /// (x + iy) Π(1 − it) has an argument that is less by Σ atan t. Its modulus is at least 1/2, so
    /// its argument is off by 2·(2 + 96·2√2) units, the entries by 97 and the series by 9: 660 units.
    pub fn atan(&self, y: &Float, x: &Float) -> Option<Fixed<C>> {
        let shift = -x.get_exp()?;
        let (mut x, mut y) = (Fixed::of(x, shift, self.places), Fixed::of(y, shift, self.places));
        let mut sum = Fixed::whole(0, self.places);
        let (mut steps, mut scratch) = (Steps::new(), [[0; C]; 2]);
        while let Some(t) = self.tables.step_below(y.rough() / x.rough(), self.depth()) {
            Fixed::rotate(&mut y, &mut x, t.step, &mut scratch);
            sum.add(self.tables.angle(t));
            steps.push(t.step)?;
        }
        sum.add(&ATAN.odd_at(&y.over(&x))?);
        Some(sum)
    }
}

/// The angle `quadrant`·π/2 + r, where c + is has the argument r/2 and `scale` is 2c/(c² + s²).
pub struct OnCircle<const C: usize> {
    quadrant: i64,
    c: Fixed<C>,
    s: Fixed<C>,
    scale: Fixed<C>,
}

impl<const C: usize> OnCircle<C> {
    /// The sine of the angle plus `quarter_turns`·π/2, in two's complement.
    pub fn sine(&self, quarter_turns: i64) -> Fixed<C> {
        let quadrant = (self.quadrant + quarter_turns) % 4;
        let mut value = self.scale.times(if quadrant % 2 == 0 { &self.s } else { &self.c });
        value.add_whole(-(quadrant % 2));
        if quadrant < 2 { value } else { value.taken_from(0) }
    }
}

/// The steps taken so far.
struct Steps {
    words: [u64; MAX_STEPS],
    places: [u8; MAX_STEPS],
    count: usize,
}

impl Steps {
    fn new() -> Self {
        Self { words: [0; MAX_STEPS], places: [0; MAX_STEPS], count: 0 }
    }

    /// `None` if there would be more than the error bounds allow for.
    fn push(&mut self, step: Step) -> Option<()> {
        *self.words.get_mut(self.count)? = step.word;
        self.places[self.count] = step.place as u8;
        self.count += 1;
        Some(())
    }

    fn iter(&self) -> impl Iterator<Item = Step> {
        (0..self.count).map(|k| Step { word: self.words[k], place: self.places[k].into() })
    }
}
