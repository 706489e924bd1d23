//! The search over orders and degrees.

use super::modular::{Echelon, Lifted, primes, residues, times};
use super::{GuessedRecurrence, SPARE_EQUATIONS, value};
use crate::rug::{Integer, Rational};

/// Primes for the coefficients of one recurrence, which may then have 1,600 digits.
const MAX_PRIMES: usize = 400;

/// The terms modulo one prime.
struct Residues {
    terms: Vec<u32>,
    first: i64,
    p: u32,
}

/// The coefficients of nʲ a(n + i), with i running fastest, up to the last that is not zero.
struct Relation {
    coefficients: Vec<u32>,
    spare: usize,
}

impl Residues {
    fn new(terms: &[Rational], first: i64, p: u32) -> Option<Self> {
        Some(Self { terms: residues(terms, p)?, first, p })
    }

    /// The first relation among so many `unknowns` of this `order`.
    fn relation(&self, order: usize, unknowns: usize) -> Option<Relation> {
        let rows = self.terms.len() - order;
        let mut echelon = Echelon::new(rows, self.p);
        let mut powers = vec![1; rows];
        for unknown in 0..unknowns {
            let shift = unknown % (order + 1);
            if shift == 0 && unknown > 0 {
                let n = (self.first..).map(|n| n.rem_euclid(self.p.into()) as u32);
                powers.iter_mut().zip(n).for_each(|(power, n)| *power = times(*power, n, self.p));
            }
            let column = powers
                .iter()
                .zip(&self.terms[shift..])
                .map(|(&power, &term)| times(power, term, self.p));
            if let Some(coefficients) = echelon.add(column) {
                return Some(Relation { coefficients, spare: rows - echelon.rows_used() });
            }
        }
        None
    }
}

/// The recurrence of least order and then degree, found from the first `searched` terms.
pub fn smallest(terms: &[Rational], searched: usize, first: i64) -> Option<GuessedRecurrence> {
    let images = || primes().filter_map(|p| Residues::new(&terms[..searched], first, p));
    let image = images().next()?;
    // The powers of n that an order can afford. A relation of k unknowns takes k − 1 equations.
    let powers =
        |order: usize| (searched + 1).saturating_sub(order + SPARE_EQUATIONS) / (order + 1);
    let orders: Vec<_> = (1..searched).take_while(|&order| powers(order) > 0).collect();
    let relation = |order: usize| image.relation(order, powers(order) * (order + 1));
    // Among orders with the same powers, the highest has a relation if any has.
    let groups = orders.chunk_by(|&a, &b| powers(a) == powers(b));
    let hopeful =
        groups.filter(|group| group.len() == 1 || relation(group[group.len() - 1]).is_some());
    hopeful.flatten().find_map(|&order| {
        let unknowns =
            relation(order).filter(|found| is_predictive(found, order, &image))?.coefficients.len();
        let mut lifted = Lifted::new(unknowns);
        for (count, image) in (1usize..).zip(images().take(MAX_PRIMES)) {
            let found = image.relation(order, unknowns)?;
            // Fewer unknowns are an accident of this prime.
            if found.coefficients.len() == unknowns {
                lifted.add(&found.coefficients, image.p);
            }
            let coefficients =
                (count < 8 || count % 8 == 0).then(|| lifted.proportional_integers()).flatten();
            if let Some(candidate) =
                coefficients.and_then(|c| checked(c, order, &terms[..searched], first))
            {
                return Some(GuessedRecurrence { terms: terms.to_vec(), ..candidate })
                    .filter(GuessedRecurrence::holds);
            }
        }
        None
    })
}

/// Whether the relation gives the later terms, and does not just vanish wherever a term is not zero.
fn is_predictive(relation: &Relation, order: usize, image: &Residues) -> bool {
    let leading: Vec<Integer> =
        relation.coefficients.iter().skip(order).step_by(order + 1).map(|&c| c.into()).collect();
    let vanishes = |k: usize| value(&leading, image.first + k as i64).is_divisible_u(image.p);
    let rows = image.terms.len() - order;
    let roots = (0..rows).filter(|&k| vanishes(k)).count();
    relation.spare >= SPARE_EQUATIONS
        && roots <= 3.max(leading.len() / 2)
        && !(rows - SPARE_EQUATIONS..rows).any(vanishes)
}

/// The recurrence with these coefficients, if every term obeys it exactly.
fn checked(
    coefficients: Vec<Integer>,
    order: usize,
    terms: &[Rational],
    first: i64,
) -> Option<GuessedRecurrence> {
    let polynomial =
        |shift: usize| coefficients.iter().skip(shift).step_by(order + 1).cloned().collect();
    let mut polynomials: Vec<Vec<Integer>> = (0..=order).map(polynomial).collect();
    if polynomials[order].iter().rfind(|c| !c.is_zero())?.is_negative() {
        polynomials.iter_mut().flatten().for_each(|c| *c *= -1);
    }
    Some(GuessedRecurrence { polynomials, terms: terms.to_vec(), first })
        .filter(GuessedRecurrence::holds)
}
