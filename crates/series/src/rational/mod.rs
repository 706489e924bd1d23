//! Rational polynomials as integers over one denominator.

mod numerators;
mod recurrences;

use crate::block::{Block, stored};
use crate::convolve::{Words, as_words, convolve};
use crate::rug::{Integer, Rational};
use numerators::Numerators;
use std::borrow::Cow;
use std::ops::Range;

/// The denominator is positive and shares no factor with all the numerators.
#[derive(Clone, Debug)]
pub struct Fractions {
    /// They are words only over a denominator of 1.
    numerators: Numerators,
    denominator: Integer,
}

fn twos(x: &Integer) -> Option<i64> {
    x.find_one(0).map(i64::from)
}

fn lcm<'a>(values: impl Iterator<Item = &'a Integer>) -> Integer {
    values.fold(Integer::from(1), |lcm, x| if lcm.is_divisible(x) { lcm } else { lcm.lcm(x) })
}

/// Multiplies by a factor whose trailing zeros, often most of it, need only a shift.
fn multiply_all(numbers: &mut [Integer], factor: Integer) {
    let shift = twos(&factor).unwrap_or(0) as usize;
    let odd = factor >> shift;
    for x in numbers {
        if odd != 1 {
            *x *= &odd;
        }
        if shift > 0 {
            *x <<= shift;
        }
    }
}

impl Fractions {
    fn reduced(mut numerators: Vec<Integer>, mut denominator: Integer) -> Self {
        let own_twos = twos(&denominator).unwrap_or(0);
        let shift = if own_twos == 0 {
            0
        } else {
            let least = |least: i64, x: i64| Some(least.min(x)).filter(|&least| least > 0);
            numerators.iter().rev().filter_map(twos).try_fold(own_twos, least).unwrap_or(0) as usize
        };
        // The last terms tend to need the whole denominator, which ends the search early.
        let mut common = denominator.clone() >> own_twos as usize;
        for x in numerators.iter().rev() {
            if common == 1 {
                break;
            } else if !x.is_divisible(&common) {
                common.gcd_mut(x);
            }
        }
        if common != 1 || shift > 0 {
            for x in numerators.iter_mut().chain([&mut denominator]) {
                *x >>= shift;
                if common != 1 {
                    x.div_exact_mut(&common);
                }
            }
        }
        Self { numerators: numerators.into(), denominator }
    }

    fn of_words(words: Vec<i128>) -> Self {
        Self { numerators: words.into(), denominator: 1.into() }
    }
}

impl Block<Rational> for Fractions {
    fn from_terms(terms: Vec<Rational>) -> Self {
        let denominator = lcm(terms.iter().rev().map(Rational::denom));
        if denominator == 1
            && let Some(words) = as_words(terms.iter().map(Rational::numer))
        {
            return Self::of_words(words);
        }
        let numerator = |term: Rational| {
            let (top, bottom) = term.into_numer_denom();
            let mut top = [top];
            multiply_all(&mut top, denominator.div_exact_ref(&bottom).into());
            let [top] = top;
            top
        };
        Self { numerators: Vec::from_iter(terms.into_iter().map(numerator)).into(), denominator }
    }

    fn length(&self) -> usize {
        self.numerators.count()
    }

    fn term(&self, k: usize) -> Rational {
        recwalk_precision::stop::checkpoint();
        if let Some(words) = self.numerators.words() {
            return words.get(k).copied().unwrap_or(0).into();
        }
        self.numerators.get(k).map_or_else(Rational::new, |top| (top, &self.denominator).into())
    }

    fn leading_zeros(&self) -> usize {
        match self.numerators.words() {
            Some(words) => words.iter().take_while(|&&c| c == 0).count(),
            None => self.numerators.iter().take_while(|c| c.is_zero()).count(),
        }
    }

    fn window(&self, range: Range<usize>) -> Self {
        let range = stored(range, self.length());
        match self.numerators.words() {
            Some(words) => Self::of_words(words[range].to_vec()),
            None => Self::reduced(self.numerators[range].to_vec(), self.denominator.clone()),
        }
    }

    fn sum(mut self, other: &Self, offset: usize) -> Self {
        if other.length() == 0 {
            return self;
        }
        let denominator = lcm([&self.denominator, &other.denominator].into_iter());
        let mut added = other.numerators.to_vec();
        multiply_all(&mut self.numerators, denominator.div_exact_ref(&self.denominator).into());
        multiply_all(&mut added, denominator.div_exact_ref(&other.denominator).into());
        let length = self.length().max(offset + added.len());
        self.numerators.resize(length, Integer::new());
        for (x, y) in self.numerators[offset..].iter_mut().zip(added) {
            *x = y + &*x;
        }
        Self::reduced(self.numerators.into_integers(), denominator)
    }

    fn negated(self) -> Self {
        self.scaled(&Rational::from(-1))
    }

    fn scaled(mut self, factor: &Rational) -> Self {
        if *factor == 1 {
            return self;
        }
        multiply_all(&mut self.numerators, factor.numer().clone());
        Self::reduced(self.numerators.into_integers(), self.denominator * factor.denom())
    }

    fn weighted(mut self, weight: impl Fn(i64) -> (i64, i64)) -> Self {
        // Cancelling first keeps the common multiple of the divisors small.
        let cancel = |(x, (p, q)): (&mut Integer, (i64, i64))| {
            *x *= p * q.signum();
            let common = Integer::from(q).gcd(x);
            x.div_exact_mut(&common);
            q.unsigned_abs() / common
        };
        let divisors: Vec<Integer> =
            self.numerators.iter_mut().zip((0..).map(weight)).map(cancel).collect();
        let multiple = lcm(divisors.iter());
        if multiple != 1 {
            self.numerators
                .iter_mut()
                .zip(&divisors)
                .for_each(|(x, q)| *x *= Integer::from(multiple.div_exact_ref(q)));
        }
        Self::reduced(self.numerators.into_integers(), self.denominator * multiple)
    }

    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        let range = stored(range, (self.length() + other.length()).saturating_sub(1));
        let both = self.numerators.words().zip(other.numerators.words());
        if let Some(words) = both.and_then(|(a, b)| Words::new(a, b)) {
            return Self::of_words(words.product(range));
        }
        Self::reduced(
            convolve(&self.numerators, &other.numerators, range),
            (&self.denominator * &other.denominator).into(),
        )
    }

    fn termwise(&self, other: &Self) -> Self {
        let products =
            self.numerators.iter().zip(other.numerators.iter()).map(|(x, y)| (x * y).into());
        Self::reduced(products.collect(), (&self.denominator * &other.denominator).into())
    }

    fn combination(&self, parts: &[Self], length: usize) -> Self {
        let weight = |(c, part): (&Integer, &Self)| Rational::from((c, &part.denominator));
        let weights = Self::from_terms(self.numerators.iter().zip(parts).map(weight).collect());
        let mut sums = vec![Integer::new(); length];
        for (weight, part) in weights.numerators.iter().zip(parts) {
            sums.iter_mut().zip(part.numerators.iter()).for_each(|(sum, x)| *sum += weight * x);
        }
        Self::reduced(sums, weights.denominator * &self.denominator)
    }

    fn power_by_recurrence(&self, p: u32, n: usize) -> Option<Self> {
        recurrences::power(self, p, n)
    }

    fn exponential_by_recurrence(&self, n: usize) -> Option<Self> {
        recurrences::exponential(self, n)
    }

    fn quotient_by_recurrence(&self, divisor: &Self, n: usize) -> Option<Self> {
        recurrences::quotient(self, divisor, n)
    }

    /// The twos that the denominators gain with each power. In √(1 − z) they gain two, and after
    /// z → 4z a product has half the bits.
    fn tilt(&self) -> i64 {
        if self.denominator.is_odd() {
            return 0;
        }
        let mut known = (0i64..).zip(self.numerators.iter()).filter(|(_, x)| !x.is_zero());
        let (Some((first, a)), Some((last, b))) = (known.next(), known.last()) else { return 0 };
        let lacking =
            |x: &Integer| (twos(&self.denominator).unwrap_or(0) - twos(x).unwrap_or(0)).max(0);
        let per_power = (lacking(b) - lacking(a)) as f64 / (last - first) as f64;
        // Two terms may mislead, so a wrong guess costs at most a word for each power.
        per_power.round().clamp(0.0, 64.0) as i64
    }

    fn dilated(&self, s: i64) -> Cow<'_, Self> {
        if s == 0 {
            return Cow::Borrowed(self);
        }
        let terms = || (0i64..).map(|k| s * k).zip(self.numerators.iter());
        let own_twos = twos(&self.denominator).unwrap_or(0);
        let common =
            terms().filter_map(|(shift, x)| Some(twos(x)? + shift)).fold(own_twos, i64::min);
        Cow::Owned(Self {
            numerators: Vec::from_iter(
                terms().map(|(shift, x)| Integer::from(x << (shift - common) as isize)),
            )
            .into(),
            denominator: (&self.denominator >> common as isize).into(),
        })
    }
}
