//! Sums, products and compositions of germs.

use super::{Bound, Germ, Germs, Scale, Term};
use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::program::Function;
use std::cmp::Ordering;

/// c·scale·(1 + small).
pub struct Monic {
    pub first: Term,
    pub small: Germ,
}

impl Germs {
    /// One bound for the sum of both, on the greater scale.
    fn joined(&self, a: Option<Bound>, b: Bound) -> Outcome<Option<Bound>> {
        let Some(a) = a else { return Ok(Some(b)) };
        let (great, small) = if a.scale.compare(&b.scale)?.is_lt() { (b, a) } else { (a, b) };
        // A constant factor beyond the range of floats must not enter the ratio.
        let great = match small.scale.over(&great.scale).rates.pop() {
            Some((growth, lead))
                if growth.is_constant() && lead.real_sign() == Some(Ordering::Greater) =>
            {
                Bound {
                    factor: (-lead.ball(64).real()).exp() * great.factor,
                    scale: great.scale.times(&Scale::exponential(growth, lead)),
                }
            }
            _ => great,
        };
        let ratio = Bound { scale: small.scale.over(&great.scale), ..small };
        Ok(Some(Bound { factor: ratio.sup(self.region)? + great.factor, ..great }))
    }

    /// One bound for the whole germ; none if it is 0.
    pub(super) fn bound(&self, a: &Germ) -> Outcome<Option<Bound>> {
        a.bounds().try_fold(None, |sum, bound| self.joined(sum, bound))
    }

    /// The sum of two terms, where the scale of `b` is that of `a` times exp(`gap`). It takes the larger scale,
    /// so that the factor can only underflow.
    fn merged(&self, a: &Term, b: &Term, gap: &Number) -> Outcome<Term> {
        if gap.is_zero() {
            return Ok(Term {
                coefficient: &a.coefficient + &b.coefficient,
                scale: a.scale.clone(),
            });
        } else if gap.real_sign() == Some(Ordering::Greater) {
            return self.merged(b, a, &-gap);
        }
        let factor = Numbers(self.bits).of(Function::EXP, gap)?;
        Ok(Term {
            coefficient: &a.coefficient + &(&b.coefficient * &factor),
            scale: a.scale.clone(),
        })
    }

    /// Adds a term in its place.
    fn insert(&self, germ: &mut Germ, term: Term) -> Outcome<()> {
        self.budget.set(self.budget.get().checked_sub(1).ok_or(Fault::TooLarge)?);
        let (mut low, mut high) = (0, germ.terms.len());
        while low < high {
            let middle = (low + high) / 2;
            if germ.terms[middle].scale.compare(&term.scale)?.is_gt() {
                low = middle + 1
            } else {
                high = middle
            }
        }
        while let Some(old) = germ.terms.get_mut(low) {
            if old.scale.compare(&term.scale)?.is_ne() {
                break;
            } else if let Some(gap) = term.scale.constant_gap(&old.scale)? {
                *old = self.merged(old, &term, &gap)?;
                return Ok(());
            }
            low += 1;
        }
        germ.terms.insert(low, term);
        Ok(())
    }

    pub(super) fn neglect(&self, germ: &mut Germ, bound: Bound) -> Outcome<()> {
        if !bound.factor.is_zero() {
            germ.rest = self.joined(germ.rest.take(), bound)?;
        }
        Ok(())
    }

    /// Adds `other`, with no tidying.
    pub(super) fn add(&self, germ: &mut Germ, other: Germ) -> Outcome<()> {
        germ.is_real &= other.is_real;
        other.terms.into_iter().try_for_each(|term| self.insert(germ, term))?;
        other.rest.map_or(Ok(()), |rest| self.neglect(germ, rest))
    }

    /// Moves to the rest the terms that are beyond `length`, or that it hides.
    pub(super) fn tidied(&self, mut germ: Germ, length: usize) -> Outcome<Germ> {
        germ.terms.retain(|term| !term.coefficient.is_zero());
        while let Some(last) = germ.terms.last() {
            let is_hidden = match &germ.rest {
                Some(rest) => last.scale.compare(&rest.scale)?.is_lt(),
                None => false,
            };
            if !is_hidden && germ.terms.len() <= length {
                break;
            }
            let bound = last.bound();
            germ.terms.pop();
            self.neglect(&mut germ, bound)?;
        }
        Ok(germ)
    }

    /// c·scale·a.
    pub(super) fn scaled(&self, a: &Germ, by: &Term) -> Germ {
        let term = |term: &Term| Term {
            coefficient: &term.coefficient * &by.coefficient,
            scale: term.scale.times(&by.scale),
        };
        let is_real = a.is_real && by.coefficient.is_real() && by.scale.is_real();
        Germ {
            terms: a.terms.iter().map(term).collect(),
            rest: a.rest.as_ref().map(|rest| rest.times(&by.bound())),
            is_real,
        }
    }

    /// The product, to `length` terms. The pair (i, j) comes after at least i + j others, so it is only bounded from there on.
    pub(super) fn multiplied(&self, a: &Germ, b: &Germ, length: usize) -> Outcome<Germ> {
        for (a, b) in [(a, b), (b, a)] {
            if let ([only], None) = (&a.terms[..], &a.rest) {
                return Ok(Germ { is_real: a.is_real && b.is_real, ..self.scaled(b, only) });
            }
        }
        // The bounds on b from each term on. They are not needed for a product that is kept whole.
        let is_whole = a.rest.is_none() && a.terms.len() + b.terms.len() <= length + 1;
        let mut tails = vec![b.rest.clone(); b.terms.len() + 1];
        for (j, term) in b.terms.iter().enumerate().rev().filter(|_| !is_whole) {
            tails[j] = self.joined(tails[j + 1].clone(), term.bound())?;
        }

        let mut product = Germ { is_real: a.is_real && b.is_real, ..Germ::default() };
        for (i, left) in a.terms.iter().enumerate() {
            let kept = b.terms.len().min(length.saturating_sub(i));
            let head =
                Germ { terms: b.terms[..kept].to_vec(), rest: tails[kept].clone(), is_real: true };
            self.add(&mut product, Germ { is_real: true, ..self.scaled(&head, left) })?;
        }
        if let Some((left, right)) = a.rest.as_ref().zip(tails[0].as_ref()) {
            self.neglect(&mut product, left.times(right))?;
        }
        self.tidied(product, length)
    }

    /// Takes out the leading term. Of several waves of one order it is the largest.
    pub(super) fn monic(&self, a: &Germ) -> Outcome<Monic> {
        let top = a.terms.first().ok_or(Fault::TooFewTerms)?;
        let rivals =
            a.terms.iter().take_while(|term| term.scale.compare(&top.scale) == Ok(Ordering::Equal));
        let sizes = rivals.map(|term| term.coefficient.bound().size()).enumerate();
        let index = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |largest| largest.0);

        let mut others = a.clone();
        let first = others.terms.remove(index);
        if first.coefficient.may_be_zero() {
            return Err(Fault::TooFewBits);
        }
        let inverse = Term { coefficient: first.coefficient.recip()?, scale: first.scale.recip() };
        Ok(Monic { small: self.scaled(&others, &inverse), first })
    }

    /// Σ cₖ `small`ᵏ over k < n, and a rest of at most `error`·|`small`|ⁿ.
    pub(super) fn composed(
        &self,
        coefficients: &[Number],
        small: &Germ,
        error: &Ball,
    ) -> Outcome<Germ> {
        let mut sum = Germ { is_real: true, ..Germ::default() };
        let mut power = Germ::term(Number::fraction(1, self.bits), Scale::one());
        for (k, coefficient) in coefficients.iter().enumerate() {
            if k > 0 {
                // One further term makes up for a coefficient that is 0.
                power =
                    self.multiplied(&power, small, (coefficients.len() - k + 1).min(self.length))?;
            }
            if !coefficient.is_zero() {
                let by = Term { coefficient: coefficient.clone(), scale: Scale::one() };
                self.add(&mut sum, self.scaled(&power, &by))?;
            }
        }
        if let Some(bound) = self.bound(small)? {
            let n = coefficients.len();
            let scale =
                if n == 0 { Scale::one() } else { bound.scale.raised(&Number::fraction(n, 2))? };
            self.neglect(&mut sum, Bound { factor: bound.factor.pow(n) * error, scale })?;
        }
        // The terms say nothing of whether the rest is real.
        self.tidied(Germ { is_real: false, ..sum }, self.length)
    }
}
