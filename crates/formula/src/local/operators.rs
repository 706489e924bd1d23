//! An operator of series.

use super::{Expansion, Item, Laurent, Limit, Local, Near, known_ends};
use crate::balls::Balls;
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::given::Given;
use crate::nested::on_series;
use crate::program::{Algebra, Binder, Formula, Id, Operator};
use crate::{Ball, ComplexBall};

type Operands<'a> = &'a [&'a Item<Expansion>];

impl Laurent {
    /// An infinite sum or product, if its terms start at ever higher powers.
    fn term_by_term(
        &self,
        formula: &Formula,
        id: Id,
        operands: Operands,
    ) -> Outcome<Item<Expansion>> {
        let binding = formula.binding(id);
        let (ends, (operator, _)) =
            known_ends(formula, id, operands).zip(binding.binder.fold()).ok_or(Fault::NESTED)?;
        let from = |first, direction| on_series(self, binding, operands, first, direction);
        match &ends {
            [Some(first), _] => from(first, 1),
            [None, Some(last)] => from(last, -1),
            [None, None] => {
                Near(self).binary(operator, &from(&0.into(), 1)?, &from(&(-1).into(), -1)?)
            }
        }
    }

    /// What an integral gains as its real ends move, if nothing else does.
    fn by_its_ends(
        &self,
        formula: &Formula,
        id: Id,
        operands: Operands,
    ) -> Option<Outcome<Expansion>> {
        let (binding, near) = (formula.binding(id), Near(self));
        let Binder::Integral(infinities) = binding.binder else { return None };
        let (parameters, ends) = operands.split_at(binding.parameter_count());
        (parameters.iter().all(|x| x.known().is_some())
            && ends.iter().all(|end| near.lifted(end).is_real))
        .then_some(())?;
        let signs = infinities
            .iter()
            .zip([-1, 1])
            .filter(|(infinity, _)| infinity.is_none())
            .map(|(_, sign)| sign);
        let mut moving =
            ends.iter().zip(signs).filter_map(|(end, sign)| Some((end, end.varying()?, sign)));
        Some(moving.try_fold(
            self.constant(&Number::fraction(0, self.bits)),
            |sum, (end, series, sign)| {
                let f = binding.body.run(
                    &near,
                    &[*end].into_iter().chain(parameters.iter().copied()).collect::<Vec<_>>(),
                    &[],
                )?;
                let f = near.binary(Operator::Multiply, &f, &near.fraction(&sign.into()))?;
                let f = near.lifted(&f);
                let slope = self.times(&f.series, &series.series.derivative());
                // Otherwise the integral from the limit of this end does not exist.
                let is_integrable = slope.valuation().unwrap_or(slope.order()) >= 0;
                is_integrable
                    .then_some(())
                    .ok_or(Fault::NoRule("has an end that tends to a point where it diverges"))?;
                self.sum(&sum, &Expansion { series: slope.integral()?, is_real: f.is_real })
            },
        ))
    }

    /// The operator as a formula in the operands that vary, with those.
    fn in_its_operands<'a>(
        &self,
        formula: &Formula,
        id: Id,
        operands: Operands<'a>,
    ) -> (Formula, Vec<&'a Item<Expansion>>) {
        let name = |k: usize| format!("#{k}");
        let operand = |k: usize| {
            operands[k].known().map_or_else(
                || Formula::variable(&name(k)),
                |c| Given::formula(c, &formula.budget()),
            )
        };
        let varying = || (0..operands.len()).filter(|&k| operands[k].varying().is_some());
        let whole =
            formula.opened_with(id, operand).closed().in_order_of(varying().map(name).collect());
        (whole.separated(false), varying().map(|k| operands[k]).collect())
    }

    pub(super) fn of_operator(
        &self,
        formula: &Formula,
        id: Id,
        operands: Operands,
    ) -> Outcome<Item<Expansion>> {
        let unordered = match self.term_by_term(formula, id, operands) {
            Err(fault @ Fault::NoRule(_)) => fault,
            outcome => return outcome,
        };
        let (whole, varying) = self.in_its_operands(formula, id, operands);
        if formula.binding(id).binder == Binder::Derivative && !whole.is_nested() {
            return Ok(whole.run(&Near(self), &varying, &[])?);
        }
        let limit = |x: &&Item<Expansion>| match self.limit(&Near(self).lifted(x))? {
            Limit::Finite(centre) => Ok(centre),
            _ => Err(unordered.clone()),
        };
        let centres: Vec<Number> = operands.iter().map(limit).collect::<Outcome<_>>()?;
        let rest = self.by_its_ends(formula, id, operands).unwrap_or_else(|| {
            let f = |z: &[&ComplexBall]| {
                whole
                    .run(&Balls::new(z[0].bits()), z, &[])
                    .unwrap_or_else(|_| ComplexBall::indeterminate(z[0].bits()))
            };
            let series =
                self.split(&self.on_a_circle(f, &varying).map_err(|_| unordered.clone())?)?.1;
            let near_centre = |x: &&Item<Expansion>| {
                Ok(limit(x)?.ball(64).real().widened(&(Ball::new(1, 2) >> 20)).into())
            };
            let on_axis: Vec<ComplexBall> =
                varying.iter().map(near_centre).collect::<Outcome<_>>()?;
            let is_real = operands.iter().all(|x| Near(self).lifted(x).is_real)
                && (whole.is_plainly_real() || f(&Vec::from_iter(&on_axis)).imag().is_zero());
            let rest = Expansion { series, is_real: false };
            Ok(if is_real { self.made_real(rest) } else { rest })
        })?;
        let value = Numbers(self.bits).bound(formula, id, &Vec::from_iter(&centres))?;
        self.sum(&self.constant(&value), &rest).map(Item::Varying)
    }
}
