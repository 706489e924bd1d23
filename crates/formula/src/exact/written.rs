//! A normal form as a formula again.

use super::form::{Atom, Form, Monomial};
use crate::program::{Constant, Formula, Operator, Step};
use crate::shape::joined;

impl Monomial {
    fn written(&self) -> Option<Formula> {
        self.0.iter().try_fold(1.into(), |product, (atom, r)| {
            let signed =
                |x: Formula, sign: &Option<bool>| if *sign == Some(false) { -x } else { x };
            let base = match atom {
                Atom::Exp(exponent) => {
                    return Some(joined(
                        Operator::Multiply,
                        &product,
                        &joined(Operator::Multiply, &r.into(), &exponent.written()?).exp(),
                    ));
                }
                _ if *atom == Atom::minus_one() && *r.denom() == 2 => {
                    return Some(joined(Operator::Multiply, &product, &Formula::i()));
                }
                Atom::Base(n) => crate::rug::Rational::from(n).into(),
                Atom::Pi => Formula::pi(),
                Atom::Euler => {
                    Formula::built(|builder| builder.push(Step::Constant(Constant::Euler)))
                }
                Atom::Opaque(None, forms, sign) => signed(forms[0].written()?, sign),
                Atom::Opaque(Some(function), forms, sign) => {
                    let arguments: Vec<_> =
                        forms.iter().map(Form::written).collect::<Option<_>>()?;
                    let call = Formula::built(|builder| {
                        let arguments: Vec<_> =
                            arguments.iter().map(|x| builder.include(x)).collect();
                        builder.call(*function, &arguments)
                    });
                    signed(call, sign)
                }
                Atom::Bound(_) | Atom::Given(..) => return None,
            };
            Some(joined(Operator::Multiply, &product, &if *r == 1 { base } else { base.pow(r) }))
        })
    }
}

impl Form {
    pub fn written(&self) -> Option<Formula> {
        self.0.iter().try_fold(0.into(), |sum, (monomial, c)| {
            Some(plus_multiple(&sum, &c.into(), &monomial.written()?))
        })
    }
}

/// sum + c·x, with a minus for a negative fraction.
pub fn plus_multiple(sum: &Formula, c: &Formula, x: &Formula) -> Formula {
    match c.as_fraction().filter(|c| c.is_negative()) {
        Some(c) if *sum != 0.into() => sum - joined(Operator::Multiply, &(-c.clone()).into(), x),
        Some(c) if *c == -1 => -x,
        _ => joined(Operator::Add, sum, &joined(Operator::Multiply, c, x)),
    }
}
