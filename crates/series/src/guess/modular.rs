//! Linear algebra modulo primes just below 2²⁸, and the way back to fractions.

use crate::rug::{Integer, Rational};

/// A word holds the sum of 255 products of residues.
const PRIME_BITS: u32 = 28;
const UNREDUCED: usize = 255;

pub fn primes() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(Integer::from(1 << PRIME_BITS).prev_prime()), |p| {
        Some(p.clone().prev_prime())
    })
    .map_while(|p| p.to_u32())
}

pub fn times(a: u32, b: u32, p: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(p)) as u32
}

fn inverse(a: u32, p: u32) -> Option<u32> {
    Integer::from(a).invert(&p.into()).ok()?.to_u32()
}

/// `None` if the prime divides a denominator.
pub fn residues(terms: &[Rational], p: u32) -> Option<Vec<u32>> {
    terms
        .iter()
        .map(|x| Some(times(x.numer().mod_u(p), inverse(x.denom().mod_u(p), p)?, p)))
        .collect()
}

/// Columns in echelon form, each followed by the combination of the original ones that it is.
pub struct Echelon {
    p: u32,
    rows: usize,
    /// The row of each column's leading 1, and the column.
    basis: Vec<(usize, Vec<u32>)>,
}

impl Echelon {
    pub fn new(rows: usize, p: u32) -> Self {
        Self { p, rows, basis: Vec::new() }
    }

    /// Adds a column. If it depends on the earlier ones, gives the relation, whose last entry is 1.
    pub fn add(&mut self, column: impl Iterator<Item = u32>) -> Option<Vec<u32>> {
        let p = u64::from(self.p);
        let mut sums: Vec<u64> = column.map(u64::from).collect();
        sums.resize(self.rows + self.basis.len(), 0);
        sums.push(1);
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for batch in self.basis.chunks(UNREDUCED) {
                    for (lead, other) in batch {
                        let factor = ((p - sums[*lead] % p) % p) as u32;
                        let pairs = sums[*lead..].iter_mut().zip(&other[*lead..]);
                        pairs.for_each(|(sum, &x)| {
                            *sum = sum.wrapping_add(u64::from(factor) * u64::from(x))
                        });
                    }
                    sums.iter_mut().for_each(|sum| *sum %= p);
                }
            },
        );
        let Some(lead) = sums[..self.rows].iter().position(|&x| x != 0) else {
            return Some(sums[self.rows..].iter().map(|&x| x as u32).collect());
        };
        let scale = inverse(sums[lead] as u32, self.p).unwrap_or(0);
        self.basis.push((lead, sums.into_iter().map(|x| times(x as u32, scale, self.p)).collect()));
        None
    }

    /// One more than the last row that it took to tell the columns apart.
    pub fn rows_used(&self) -> usize {
        self.basis.iter().map(|(lead, _)| lead + 1).max().unwrap_or(0)
    }
}

/// Numbers known modulo a growing product of primes.
pub struct Lifted {
    values: Vec<Integer>,
    modulus: Integer,
}

impl Lifted {
    pub fn new(count: usize) -> Self {
        Self { values: vec![Integer::new(); count], modulus: 1.into() }
    }

    /// By the Chinese remainder theorem.
    pub fn add(&mut self, residues: &[u32], p: u32) {
        let scale = inverse(self.modulus.mod_u(p), p).unwrap_or(0);
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            *value += &self.modulus * times(residue + p - value.mod_u(p), scale, p);
        }
        self.modulus *= p;
    }

    /// Integers with no common factor that are proportional to the numbers, if those are fractions
    /// whose two parts together are well below the modulus.
    pub fn proportional_integers(&self) -> Option<Vec<Integer>> {
        let limit = Integer::from(&self.modulus >> 12u32).sqrt();
        let fractions: Vec<_> =
            self.values.iter().map(|x| self.fraction(x, &limit)).collect::<Option<_>>()?;
        let denominator = fractions.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        Some(fractions.into_iter().map(|x| (x * &denominator).into_numer_denom().0).collect())
    }

    /// By Euclid's algorithm, stopped half way.
    fn fraction(&self, x: &Integer, limit: &Integer) -> Option<Rational> {
        let (mut before, mut latest) =
            ((self.modulus.clone(), Integer::new()), (x.clone(), Integer::from(1)));
        while latest.0 > *limit {
            let (quotient, rest) = before.0.div_rem(latest.0.clone());
            let next = (rest, before.1 - quotient * &latest.1);
            before = std::mem::replace(&mut latest, next);
        }
        (latest.1.cmp_abs(limit).is_le()).then(|| latest.into())
    }
}
