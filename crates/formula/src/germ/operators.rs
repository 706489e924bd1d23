//! An operator of germs. Little is known of it but a bound.

use super::{Germ, Germs, Shape};
use crate::ComplexBall;
use crate::balls::Balls;
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::local::{Item, Limit, Local, Near};
use crate::nested::far_bound;
use crate::program::{Algebra, Formula, Id};

impl Germs {
    /// Where the operands have limits at which it is analytic: its value there, and a rest by Schwarz's lemma.
    fn near_limits(&self, formula: &Formula, id: Id, operands: &[&Item<Germ>]) -> Outcome<Germ> {
        let limit = |x: &&Item<Germ>| match self.limit(&Near(self).lifted(x))? {
            Limit::Finite(centre) => Ok(centre),
            _ => Err(Fault::NESTED),
        };
        let centres: Vec<Number> = operands.iter().map(limit).collect::<Outcome<_>>()?;
        let f = |offset: &ComplexBall| {
            let moved = crate::local::moved(operands, &centres, &offset.with_bits(64));
            Balls::new(64)
                .bound(formula, id, &Vec::from_iter(&moved))
                .unwrap_or_else(|_| ComplexBall::indeterminate(64))
        };
        let around = ComplexBall::new(0, 64).widened(&(crate::Ball::new(1, 2) >> 40));
        around.analytic_image(false, f).is_finite().then_some(()).ok_or(Fault::NESTED)?;
        let value = Numbers(self.bits).bound(formula, id, &Vec::from_iter(&centres))?;
        let smalls: Vec<_> =
            operands.iter().filter_map(|x| x.varying()).map(|x| self.split(x).1).collect();
        let change = self.by_schwarz(&smalls, |offset| f(offset) - value.ball(64))?;
        self.sum(&self.constant(&value), &change)
    }

    /// On the axis, where the operands are bounded.
    fn over_ranges(&self, formula: &Formula, id: Id, operands: &[&Item<Germ>]) -> Outcome<Germ> {
        let ranges: Vec<_> =
            operands.iter().map(|x| self.range(&Near(self).lifted(x))).collect::<Outcome<_>>()?;
        let image = Balls::new(64).bound(formula, id, &Vec::from_iter(&ranges))?;
        self.within(&image).map_err(|_| Fault::NESTED)
    }

    pub(super) fn of_operator(
        &self,
        formula: &Formula,
        id: Id,
        operands: &[&Item<Germ>],
    ) -> Outcome<Germ> {
        let is_real = operands.iter().all(|x| self.is_real(&Near(self).lifted(x)))
            && formula.binding(id).is_plainly_real();
        let mut germ = self.near_limits(formula, id, operands);
        if matches!(germ, Err(Fault::NoRule(_) | Fault::Inner(_)))
            && self.region.shape == Shape::Axis
            && !self.has_parameters
        {
            let far = || {
                Ok(Germ { rest: Some(far_bound(self, formula, id, operands)?), ..Germ::default() })
            };
            germ = self.over_ranges(formula, id, operands).or_else(|_| far());
        }
        germ.map(|germ| if is_real { self.made_real(germ) } else { germ })
    }
}
