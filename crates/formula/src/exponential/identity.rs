//! Whether a formula is 0 for all x > 1, as a rational function of its irrational parts.

use crate::error::{Fault, Outcome};
use crate::exact::{Atom, Form, Monomial, Number};
use crate::functions::{Nature, by_rule};
use crate::program::{Algebra, Constant, Formula, Function, Operator};
use crate::rug::Rational;

/// The most pairs of terms in one product.
const MAX_PAIRS: usize = 4_096;

const BITS: u32 = 192;

/// A numerator and a denominator.
type Quotient = [Form; 2];

struct Quotients;

fn plain(form: Option<Form>) -> Outcome<Quotient> {
    Ok([form.ok_or(Fault::TooLarge)?, Form::fraction(1.into())])
}

fn times(a: &Form, b: &Form) -> Outcome<Form> {
    recwalk_precision::stop::checkpoint();
    a.times_within(b, MAX_PAIRS).ok_or(Fault::TooLarge)
}

fn collapsed([top, bottom]: &Quotient) -> Outcome<Form> {
    times(top, &bottom.power(&(-1).into(), None).ok_or(Fault::TooLarge)?)
}

fn reduced(quotient: Quotient) -> Outcome<Quotient> {
    match quotient[1].0.len() {
        0 => Err(Fault::TooFewTerms),
        1 => plain(Some(collapsed(&quotient)?)),
        _ => quotient[0]
            .ratio(&quotient[1])
            .map_or(Ok(quotient), |ratio| plain(Some(Form::fraction(ratio)))),
    }
}

impl Algebra for Quotients {
    type Value = Quotient;

    fn fraction(&self, x: &Rational) -> Quotient {
        [x.clone(), 1.into()].map(Form::fraction)
    }

    fn constant(&self, constant: Constant) -> Quotient {
        let form =
            crate::exact::Numbers(BITS).constant(constant).form().map(|form| form.into_owned());
        // No quotient has the denominator 0, so all that is made of this fails.
        plain(form).unwrap_or_default()
    }

    fn negated(&self, [top, bottom]: &Quotient) -> Outcome<Quotient> {
        Ok([top.scaled(&(-1).into()), bottom.clone()])
    }

    fn binary(&self, operator: Operator, x: &Quotient, y: &Quotient) -> Outcome<Quotient> {
        let ([a, b], [c, d]) = (x, y);
        (!b.0.is_empty() && !d.0.is_empty()).then_some(()).ok_or(Fault::TooFewTerms)?;
        reduced(match operator {
            Operator::Add if b == d => [a.clone().plus(c), b.clone()],
            Operator::Add => [times(a, d)?.plus(&times(c, b)?), times(b, d)?],
            Operator::Subtract => return self.binary(Operator::Add, x, &self.negated(y)?),
            Operator::Multiply => [times(a, c)?, times(b, d)?],
            Operator::Divide => [times(a, d)?, times(b, c)?],
            Operator::Power => return by_rule(self, "exp(x*log(a))", &[x, y]),
        })
    }

    fn power(&self, x: &Quotient, _: &Quotient, r: &Rational) -> Outcome<Quotient> {
        let operator = if r.is_negative() { Operator::Divide } else { Operator::Multiply };
        match r.numer().to_i8().filter(|_| r.is_integer()) {
            Some(n) => (0..n.unsigned_abs())
                .try_fold(self.fraction(&1.into()), |power, _| self.binary(operator, &power, x)),
            None if x[0].0.is_empty() => {
                r.is_positive().then(|| x.clone()).ok_or(Fault::TooFewTerms)
            }
            None => plain(collapsed(x)?.power(r, None)),
        }
    }

    fn call(&self, function: Function, arguments: &[&Quotient]) -> Outcome<Quotient> {
        let forms: Vec<_> =
            arguments.iter().map(|x| collapsed(&reduced((*x).clone())?)).collect::<Outcome<_>>()?;
        let known = match function.definition().nature {
            Nature::Same(rule) => return by_rule(self, rule, arguments),
            Nature::Sin => return by_rule(self, "(exp(i*x) - exp(-i*x))/(2*i)", arguments),
            Nature::Cos => return by_rule(self, "(exp(i*x) + exp(-i*x))/2", arguments),
            Nature::Exp => forms[0].exp(),
            Nature::Log => forms[0].log(),
            _ => None,
        };
        plain(known.or_else(|| Some(Form::opaque(Some(function), forms, None))))
    }
}

/// Whether a `formula` in at most one variable is shown to be 0 for all x > 1 at which it has a value.
pub fn vanishes(formula: &Formula) -> bool {
    if formula.variables.len() > 1 {
        return false;
    }
    let point = Formula::from(Rational::from((1_013, 311)));
    let at_point =
        formula.first_variable().map_or(formula.clone(), |name| formula.with(name, point));
    match at_point.number(BITS) {
        Ok(value) if !value.may_be_zero() => return false,
        Ok(value) if value.is_zero() && formula.variables.is_empty() => return true,
        _ => {}
    }
    // x is the exponential of a positive number of which nothing else is known.
    let logarithm = Monomial([(Atom::Given(u64::MAX, true), 1.into())].into());
    let x = [Form::atom(Atom::Exp(logarithm)), Form::fraction(1.into())];
    let Ok(constants) = formula.constant_steps(BITS) else { return false };
    let known = |(c, varies): (&std::borrow::Cow<Number>, bool)| {
        plain(c.form().filter(|_| !varies).map(|form| form.into_owned())).ok()
    };
    let known: Vec<_> = constants.iter().zip(formula.varying()).map(known).collect();
    formula
        .run(&Quotients, &[&x], &known)
        .is_ok_and(|[top, bottom]| top.0.is_empty() && !bottom.0.is_empty())
}
