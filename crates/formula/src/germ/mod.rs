//! Formulas on germs: a few leading terms, and a bound on the rest that holds on a whole region.
//!
//! The large variable X is x at infinity and 1/|x − a| at a point a, and u is its logarithm.

mod arithmetic;
mod functions;
mod operators;
mod region;
mod scale;
#[cfg(test)]
mod tests;

pub use region::{Region, Shape};
pub use scale::{Growth, Scale};

use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::local::{Item, Local, Near};
use crate::program::{Failure, Formula};
use crate::rug::{Rational, float::Round};
use std::cell::Cell;

#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: Number,
    pub scale: Scale,
}

/// Something whose modulus is at most `factor`·|`scale`|.
#[derive(Clone, Debug)]
pub struct Bound {
    pub factor: Ball,
    pub scale: Scale,
}

/// A function on a region. It is analytic there, unless the region is the axis.
#[derive(Clone, Debug, Default)]
pub struct Germ {
    /// By falling order, down to that of the rest.
    pub terms: Vec<Term>,
    pub rest: Option<Bound>,
    /// Whether it is real on the axis.
    pub is_real: bool,
}

/// The algebra of germs of at most `length` terms.
pub struct Germs {
    pub region: Region,
    length: usize,
    bits: u32,
    /// The terms that may still be formed.
    budget: Cell<usize>,
    /// A q for which all germs so far are single-valued in the q-th root of X, if there is one.
    pub root: Cell<Option<u32>>,
    /// Whether a germ that is not real must be analytic in the balls among its coefficients, even on the axis.
    has_parameters: bool,
}

/// How the variable of a formula depends on X.
#[derive(Clone)]
pub struct Approach {
    /// `None` is infinity.
    pub point: Option<Number>,
    /// 1 from above or to +∞, and −1 from below or to −∞.
    pub side: i32,
}

/// About a second of work.
const BUDGET: usize = 100_000;

/// The last start of a region that is tried: X = 10¹⁷⁷⁸.
const MAX_START: f64 = 4096.0;

impl Term {
    pub fn bound(&self) -> Bound {
        Bound { factor: self.coefficient.bound(), scale: self.scale.clone() }
    }
}

impl Bound {
    pub fn times(&self, other: &Self) -> Self {
        Self { factor: &self.factor * &other.factor, scale: self.scale.times(&other.scale) }
    }

    pub fn scaled(&self, by: &Scale) -> Self {
        Self { factor: self.factor.clone(), scale: self.scale.times(by) }
    }

    /// At least the modulus, on all of `region`.
    pub fn sup(&self, region: Region) -> Outcome<Ball> {
        Some(region.sup(&self.scale)? * &self.factor)
            .filter(Ball::is_finite)
            .ok_or(Fault::TooFewBits)
    }
}

impl Germ {
    pub fn term(coefficient: Number, scale: Scale) -> Self {
        let is_real = coefficient.is_real() && scale.is_real();
        let terms =
            if coefficient.is_zero() { Vec::new() } else { vec![Term { coefficient, scale }] };
        Self { terms, rest: None, is_real }
    }

    /// Bounds on each term and on the rest.
    pub fn bounds(&self) -> impl DoubleEndedIterator<Item = Bound> {
        self.terms.iter().map(Term::bound).chain(self.rest.clone())
    }

    /// The terms that the rest does not hide.
    pub fn sure_terms(&self) -> Outcome<Vec<Term>> {
        let mut terms = self.terms.clone();
        while let Some((last, rest)) = terms.last().zip(self.rest.as_ref())
            && last.scale.compare(&rest.scale)?.is_le()
        {
            terms.pop();
        }
        Ok(terms)
    }

    /// The largest modulus of the germ times `weight`, term by term.
    pub fn sup(&self, weight: &Scale, region: Region) -> Outcome<Ball> {
        let weighted =
            |bound: Bound| Bound { scale: bound.scale.times(weight), ..bound }.sup(region);
        self.bounds().try_fold(Ball::new(0, 64), |sum, bound| Ok(sum + weighted(bound)?))
    }
}

impl Approach {
    pub const INFINITY: Self = Self { point: None, side: 1 };

    /// The power of X in x, and in dx/du.
    pub fn power(&self) -> i32 {
        if self.point.is_some() { -1 } else { 1 }
    }
}

impl Germs {
    pub fn new(region: Region, length: usize, bits: u32) -> Self {
        Self {
            region,
            length,
            bits,
            budget: Cell::new(BUDGET),
            root: Cell::new(Some(1)),
            has_parameters: false,
        }
    }

    /// The same with so many times the budget.
    pub fn with_budget(self, times: usize) -> Self {
        Self { budget: Cell::new(times * BUDGET), ..self }
    }

    pub fn with_parameters(self, has_parameters: bool) -> Self {
        Self { has_parameters, ..self }
    }

    /// Whether a function of `a` need not be analytic.
    fn is_lax(&self, a: &Germ) -> bool {
        self.region.shape == Shape::Axis && (a.is_real || !self.has_parameters)
    }

    /// p and B, with |`a`| ≤ B |X|ᵖ on the region.
    pub fn power_bound(&self, a: &Germ) -> Outcome<(f64, Ball)> {
        let of_bound = |bound: Bound| {
            let power = bound.scale.power.ball(64);
            let turning = if self.region.shape == Shape::Wedge {
                power.imag().abs() * 4
            } else {
                Ball::new(0, 2)
            };
            let has_more = bound.scale.logs.is_positive() || !bound.scale.rates.is_empty();
            ((turning + power.real()).upper().to_f64_round(Round::Up) * 16.0).ceil() / 16.0
                + if has_more { 0.125 } else { 0.0 }
        };
        let power = a.bounds().map(of_bound).reduce(f64::max).unwrap_or(0.0);
        let weight = Scale::new(Rational::from_f64(-power).ok_or(Fault::TooLarge)?, 0);
        Ok((power, a.sup(&weight, self.region)?))
    }

    /// The germ of `formula`.
    pub fn of(&self, formula: &Formula, approach: &Approach) -> Result<Germ, Failure> {
        let offset =
            Germ::term(Number::fraction(approach.side, self.bits), Scale::new(approach.power(), 0));
        let point = approach
            .point
            .as_ref()
            .map_or(Germ { is_real: true, ..Germ::default() }, |c| self.constant(c));
        let mut x =
            self.sum(&point, &offset).map_err(|fault| Failure { fault, step: formula.root() })?;
        // Off the axis of a sector, the rules for real arguments would leave the principal branches.
        x.is_real &= self.region.shape != Shape::Sector;
        let value = formula.run(&Near(self), &[&Item::Varying(x)], &[])?;
        Ok(Near(self).lifted(&value).into_owned())
    }

    /// What `accept` makes of the germ of `formula`, on the widest region from `region` on where that succeeds.
    pub fn widest<T>(
        self,
        formula: &Formula,
        approach: &Approach,
        accept: impl Fn(&Self, Germ) -> Outcome<T>,
    ) -> Result<T, Failure> {
        let whole = |fault| Failure { fault, step: formula.root() };
        self.widest_of(|germs| accept(germs, germs.of(formula, approach)?).map_err(whole))
    }

    /// The same for any `work`.
    pub fn widest_of<T>(
        mut self,
        work: impl Fn(&Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let first = self.region.start;
        loop {
            match work(&self) {
                Err(Failure { fault: Fault::TooWide, .. })
                    if self.region.start < first + MAX_START =>
                {
                    self.region.start += ((self.region.start - first) / 2.0).floor().max(1.0);
                }
                outcome => return outcome,
            }
        }
    }
}
