//! Formulas on Laurent series in a small positive variable.

use super::{Item, Limit, Local, NOT_REAL, Near, cauchy};
use crate::ComplexBall;
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::functions::{Entire, Nature, Rule, by_rule};
use crate::program::{Algebra, Formula, Function, Id};
use crate::rug::Rational;
use recwalk_series::{Coefficient, Series};
use std::cmp::Ordering;

/// The algebra of series that keep `length` terms from their first.
pub struct Laurent {
    pub bits: u32,
    pub length: i64,
}

#[derive(Clone)]
pub struct Expansion {
    pub series: Series<Number>,
    pub is_real: bool,
}

/// Beyond this many terms, coefficients that come from a circle or from a composition take minutes.
const MAX_SLOW_TERMS: i64 = 1_500;

/// The largest power of the variable, so that sums of powers stay far from overflow.
const MAX_POWER: i64 = 1 << 40;

/// `series` with `convert` applied to each coefficient, if it takes them all.
fn converted<A: Coefficient, B: Coefficient>(
    series: &Series<A>,
    convert: impl Fn(A) -> Option<B>,
) -> Option<Series<B>> {
    let start = series.valuation().unwrap_or(series.order());
    let end = series.terms().next_back().map_or(start, |last| last.0 + 1);
    let terms: Option<Vec<B>> = (start..end).map(|k| convert(series.coefficient(k)?)).collect();
    Some(Series::new(terms?, series.order().saturating_sub(start)).shift(start))
}

/// The first coefficient and the series over that, if this has fractions alone.
fn factored(series: &Series<Number>) -> Option<(Number, Series<Rational>)> {
    let (_, first) = series.terms().next().filter(|(_, first)| !first.may_be_zero())?;
    let fractions = converted(series, |c| c.over(&first).ok()?.as_fraction().cloned())?;
    Some((first, fractions))
}

/// Does `$operation` on fractions if all coefficients are, which is many times faster.
macro_rules! by_fractions {
    ($algebra:expr, $($name:ident = $series:expr),* => $operation:expr) => {{
        $(let $name: &Series<Number> = $series;)*
        match ($(converted($name, |c| c.as_fraction().cloned()),)*) {
            ($(Some(ref $name),)*) => $algebra.of_fractions(&$operation),
            _ => $operation,
        }
    }};
}

impl Laurent {
    fn of_fractions(&self, series: &Series<Rational>) -> Series<Number> {
        converted(series, |c| Some(Number::fraction(c, self.bits)))
            .expect("every fraction is a number")
    }

    fn number(&self, x: impl Into<Rational>) -> Number {
        Number::fraction(x, self.bits)
    }

    /// centre + zᵖ.
    pub fn variable(&self, centre: &Number, power: i64) -> Outcome<Expansion> {
        let series = Series::new([self.number(1)], self.length).shift(power);
        self.sum(&self.constant(centre), &Expansion { series, is_real: true })
    }

    pub(super) fn times(&self, a: &Series<Number>, b: &Series<Number>) -> Series<Number> {
        /// In a shorter product the search for factors would not pay.
        const LONG: usize = 16;
        let is_long = |x: &Series<Number>| x.terms().nth(LONG).is_some();
        match (is_long(a) && is_long(b)).then(|| factored(a).zip(factored(b))).flatten() {
            Some(((x, a), (y, b))) => self.scaled(&self.of_fractions(&(a * b)), &(&x * &y)),
            None => by_fractions!(self, a = a, b = b => a * b),
        }
    }

    fn scaled(&self, a: &Series<Number>, factor: &Number) -> Series<Number> {
        converted(a, |c| Some(&c * factor)).expect("every product is a number")
    }

    /// c, v and g in c·zᵛ·g, where g starts with 1.
    fn monic(&self, a: &Series<Number>) -> Outcome<(Number, i64, Series<Number>)> {
        let (power, first) = a.terms().next().ok_or(Fault::TooFewTerms)?;
        if first.may_be_zero() {
            return Err(Fault::TooFewBits);
        }
        let later = a.clone().shift(-power).truncate(self.length);
        let terms: Outcome<Vec<_>> = (1..later.order())
            .filter_map(|k| later.coefficient(k))
            .map(|c| c.over(&first))
            .collect();
        let monic = Series::new([self.number(1)].into_iter().chain(terms?), later.order());
        Ok((first, power, monic))
    }

    /// The constant term, and the rest.
    pub(super) fn split(&self, a: &Series<Number>) -> Outcome<(Number, Series<Number>)> {
        let constant = a.coefficient(0).ok_or(Fault::TooFewTerms)?;
        let order = a.order().min(self.length + a.valuation().unwrap_or(0).min(self.length));
        let later = (1..order).filter_map(|k| a.coefficient(k));
        Ok((constant, Series::new([self.number(0)].into_iter().chain(later), order)))
    }

    /// What the logarithm of `a` has beyond that of its `first` coefficient: −2πi if it lies below the cut.
    fn turn(&self, a: &Expansion, first: &Number) -> Outcome<Number> {
        if a.is_real || first.sign() != Some(Ordering::Less) {
            return Ok(self.number(0));
        }
        let mut imaginary = a.series.terms().map(|(_, c)| c.parts()[1].clone());
        let side = imaginary
            .find(|c| !c.is_zero())
            .ok_or(Fault::TooFewTerms)?
            .sign()
            .ok_or(Fault::TooFewBits)?;
        let [i, pi] = [Number::i(self.bits), Number::pi(self.bits)];
        Ok(&(&i * &pi) * &self.number(if side.is_lt() { -2 } else { 0 }))
    }

    fn composed(
        &self,
        coefficients: Vec<Number>,
        small: &Series<Number>,
    ) -> Outcome<Series<Number>> {
        let order = coefficients.len() as i64;
        let outer = Series::new(coefficients, order);
        if let (Some((1, slope)), 1) = (small.terms().next(), small.terms().count()) {
            let powers = std::iter::successors(Some(self.number(1)), |power| Some(power * &slope));
            let terms = (0..order)
                .zip(powers)
                .filter_map(|(k, power)| Some(&outer.coefficient(k)? * &power));
            return Ok(Series::new(terms, order.min(small.order())));
        }
        (order <= MAX_SLOW_TERMS).then_some(()).ok_or(Fault::TooLarge)?;
        Ok(by_fractions!(self, outer = &outer, small = small => outer.compose(small)?))
    }

    /// How many coefficients of a function of `small` are needed.
    fn needed(&self, small: &Series<Number>) -> usize {
        (small.order() / small.valuation().unwrap_or(small.order()).max(1) + 1) as usize
    }

    /// ∫ `slope`(x) dx, from the centre.
    fn integrated(
        &self,
        slope: &'static str,
        arguments: &[&Item<Expansion>],
        x: &Series<Number>,
    ) -> Outcome<Series<Number>> {
        let slope = by_rule(&Near(self), slope, arguments)?;
        let integrand = self.times(&Near(self).lifted(&slope).series, &x.derivative());
        Ok(by_fractions!(self, integrand = &integrand => integrand.integral()?))
    }

    /// The powers and coefficients of a polynomial `rule`, about the last of the `centres`.
    fn polynomial_about(&self, rule: Rule, centres: &[Number]) -> Outcome<Vec<(i64, Number)>> {
        let (centre, parameters) = centres.split_last().expect("a function has an argument");
        // No equation of the table has a coefficient of a higher degree.
        let short = Self { length: 8, ..*self };
        let mut arguments: Vec<_> = parameters.iter().cloned().map(Item::Known).collect();
        arguments.push(Item::Varying(short.variable(centre, 1)?));
        let value = by_rule(&Near(&short), rule, &Vec::from_iter(&arguments))?;
        Ok(Near(&short).lifted(&value).series.terms().collect())
    }

    /// So many Taylor coefficients of the solution of A y″ + B y′ + C y = 0 that has this `value` and `slope` at the last of the
    /// `centres`. It fails where A is 0.
    fn of_equation(
        &self,
        equation: [Rule; 3],
        slope: Rule,
        centres: &[Number],
        value: &Number,
        count: usize,
    ) -> Outcome<Vec<Number>> {
        /// Up to here the coefficients keep their normal forms, so that they can cancel exactly.
        const EXACT: usize = 40;
        let polynomials = equation.into_iter().map(|rule| self.polynomial_about(rule, centres));
        let polynomials: Vec<_> = polynomials.collect::<Outcome<_>>()?;
        let leading = polynomials[0]
            .first()
            .filter(|(power, c)| *power == 0 && !c.may_be_zero())
            .ok_or(Fault::TooFewBits)?;
        let mut y =
            vec![value.clone(), by_rule(&Numbers(self.bits), slope, &Vec::from_iter(centres))?];
        for k in 0..count as i64 - 2 {
            let mut sum = self.number(0);
            for (order, polynomial) in (0..3).rev().zip(&polynomials) {
                let terms = polynomial.iter().map(|(power, c)| (k + order - power, c));
                for (n, c) in terms.filter(|(n, _)| (order..k + 2).contains(n)) {
                    let falling = self.number((n + 1 - order..=n).product::<i64>());
                    sum = &sum - &(&(c * &falling) * &y[n as usize]);
                }
            }
            let next = sum.over(&(&leading.1 * &self.number((k + 1) * (k + 2))))?;
            y.push(if y.len() < EXACT || next.as_fraction().is_some() {
                next
            } else {
                Number::inexact(next.ball(self.bits))
            });
        }
        Ok(y)
    }

    /// The coefficients of a function of polynomials that agree with its arguments.
    pub(super) fn on_a_circle(
        &self,
        function: impl Fn(&[&ComplexBall]) -> ComplexBall + Sync,
        arguments: &[&Item<Expansion>],
    ) -> Outcome<Series<Number>> {
        let all: Vec<_> =
            arguments.iter().map(|x| Near(self).lifted(x).series.truncate(self.length)).collect();
        let order = all
            .iter()
            .map(Series::order)
            .min()
            .filter(|&n| n <= MAX_SLOW_TERMS)
            .ok_or(Fault::TooLarge)?;
        let f = |z: &ComplexBall| {
            let polynomial = |x: &Series<Number>| {
                let term = |(k, c): (i64, Number)| {
                    if k == 0 { c.ball(z.bits()) } else { z.pow(k) * c.ball(z.bits()) }
                };
                x.terms().map(term).fold(ComplexBall::new(0, z.bits()), |sum, term| sum + term)
            };
            let values: Vec<_> = all.iter().map(polynomial).collect();
            function(&values.iter().collect::<Vec<_>>())
        };
        let (radius, bound) =
            cauchy::best_disc(f, order as usize, self.bits).ok_or(Fault::TooFewBits)?;
        let balls = cauchy::coefficients(f, radius, &bound, order as usize, self.bits);
        Ok(Series::new(balls.into_iter().map(Number::inexact), order))
    }
}

impl Local for Laurent {
    type Value = Expansion;

    fn bits(&self) -> u32 {
        self.bits
    }

    fn constant(&self, c: &Number) -> Expansion {
        Expansion { series: Series::new([c.clone()], 2 * MAX_POWER), is_real: c.is_real() }
    }

    fn sum(&self, a: &Expansion, b: &Expansion) -> Outcome<Expansion> {
        let first =
            [a, b].map(|x| x.series.valuation().unwrap_or(x.series.order())).into_iter().min();
        let order = first.unwrap_or(0) + self.length;
        let series = a.series.truncate(order) + b.series.truncate(order);
        Ok(Expansion { series, is_real: a.is_real && b.is_real })
    }

    fn product(&self, a: &Expansion, b: &Expansion) -> Outcome<Expansion> {
        recwalk_precision::stop::checkpoint();
        let series = self.times(&a.series, &b.series);
        (series.order().abs() <= 2 * MAX_POWER).then_some(()).ok_or(Fault::TooLarge)?;
        Ok(Expansion { series, is_real: a.is_real && b.is_real })
    }

    fn power(&self, a: &Expansion, exponent: &Number) -> Outcome<Expansion> {
        if let (Some(n @ 1..), None) = (exponent.as_whole(), a.series.valuation()) {
            let order = a.series.order().saturating_mul(n).clamp(-MAX_POWER, MAX_POWER - 1);
            (order > -MAX_POWER).then_some(()).ok_or(Fault::TooLarge)?;
            return Ok(Expansion {
                series: Series::new::<Number>([], 0).shift(order),
                is_real: a.is_real,
            });
        } else if let Some(n @ 1..=4) = exponent.as_whole() {
            return (1..n).try_fold(a.clone(), |power, _| self.product(&power, a));
        }
        let (first, power, monic) = self.monic(&a.series)?;
        let start = (exponent * &self.number(power)).as_fraction().cloned();
        let start = start.ok_or(Fault::NoRule("has a power that is not a fraction"))?;
        if !start.is_integer() {
            return Err(start.denom().to_u32().map_or(Fault::TooLarge, Fault::Ramified));
        }
        let start = start
            .numer()
            .to_i64()
            .filter(|start| start.abs() < MAX_POWER)
            .ok_or(Fault::TooLarge)?;

        let is_whole = exponent.as_whole().is_some();
        let turn = if is_whole { self.number(0) } else { self.turn(a, &first)? };
        let factor =
            &first.power(exponent)? * &Numbers(self.bits).of(Function::EXP, &(&turn * exponent))?;
        let raised = match exponent.as_fraction() {
            Some(r) => by_fractions!(self, monic = &monic => monic.pow(r)?),
            None => monic.powf(exponent)?,
        };
        let is_real = a.is_real
            && exponent.is_real()
            && (is_whole || first.sign() == Some(Ordering::Greater));
        Ok(Expansion { series: self.scaled(&raised, &factor).shift(start), is_real })
    }

    fn exp(&self, a: &Expansion) -> Outcome<Expansion> {
        if matches!(self.limit(a)?, Limit::Infinite) {
            return Err(Fault::NoRule("has an essential singularity there"));
        }
        let (constant, small) = self.split(&a.series)?;
        let rest = by_fractions!(self, small = &small => small.exp()?);
        Ok(Expansion {
            series: self.scaled(&rest, &Numbers(self.bits).of(Function::EXP, &constant)?),
            is_real: a.is_real,
        })
    }

    fn log(&self, a: &Expansion) -> Outcome<Expansion> {
        let (first, power, monic) = self.monic(&a.series)?;
        if power != 0 {
            return Err(Fault::NoRule("has a logarithmic singularity there"));
        }
        let constant = &Numbers(self.bits).of(Function::LOG, &first)? + &self.turn(a, &first)?;
        let series = by_fractions!(self, monic = &monic => monic.log()?);
        self.sum(&self.constant(&constant), &Expansion { series, is_real: a.is_real })
    }

    fn limit(&self, a: &Expansion) -> Outcome<Limit> {
        match a.series.terms().next() {
            Some((..0, first)) if first.may_be_zero() => Err(Fault::TooFewBits),
            Some((..0, _)) => Ok(Limit::Infinite),
            _ => a.series.coefficient(0).map(Limit::Finite).ok_or(Fault::TooFewTerms),
        }
    }

    fn is_real(&self, a: &Expansion) -> bool {
        a.is_real
    }

    fn made_real(&self, a: Expansion) -> Expansion {
        let series = converted(&a.series, |c| c.parts().into_iter().next()).unwrap_or(a.series);
        Expansion { series, is_real: true }
    }

    fn sign(&self, a: &Expansion) -> Outcome<Ordering> {
        let (_, first) = a.series.terms().next().ok_or(Fault::TooFewTerms)?;
        if a.is_real { first.real_sign().ok_or(Fault::TooFewBits) } else { Err(NOT_REAL) }
    }

    fn analytic(
        &self,
        function: Function,
        arguments: &[&Item<Expansion>],
        centres: &[Number],
    ) -> Outcome<Expansion> {
        let numbers = Numbers(self.bits);
        let value = numbers.call(function, &centres.iter().collect::<Vec<_>>())?;
        let (last, before) = arguments.split_last().expect("a function has an argument");
        let (centre, small) = self.split(&Near(self).lifted(last).series)?;
        let has_one_variable = before.iter().all(|x| x.known().is_some());

        let series = match function.definition().nature {
            Nature::Sin | Nature::Cos => {
                let slope = match function.definition().nature {
                    Nature::Sin => numbers.of(Function::COS, &centre)?,
                    _ => -&numbers.of(Function::SIN, &centre)?,
                };
                let cos = by_fractions!(self, x = &small => x.cos()?);
                let sin = by_fractions!(self, x = &small => x.sin()?);
                self.scaled(&cos, &value) + self.scaled(&sin, &slope)
            }
            Nature::Slope(slope) if has_one_variable => {
                self.integrated(slope, arguments, &small)?
            }
            Nature::LogSlope(slope) => {
                self.scaled(&self.integrated(slope, arguments, &small)?.exp()?, &value)
            }
            Nature::Digamma => {
                let n = Some(self.needed(&small))
                    .filter(|&n| n as i64 <= MAX_SLOW_TERMS)
                    .ok_or(Fault::TooLarge)?;
                let zetas = centre.ball(self.bits).hurwitz_values(n).into_iter().enumerate();
                let signed =
                    zetas.map(|(k, zeta)| Number::inexact(if k % 2 == 0 { zeta } else { -zeta }));
                self.composed([self.number(0)].into_iter().chain(signed).collect(), &small)?
            }
            Nature::Solves(equation, slope) if has_one_variable => {
                match self.of_equation(equation, slope, centres, &value, self.needed(&small)) {
                    Ok(coefficients) => self.composed(coefficients, &small)?,
                    Err(_) => self.on_a_circle(|z| function.on_balls(z), arguments)?,
                }
            }
            _ => self.on_a_circle(|z| function.on_balls(z), arguments)?,
        };
        // The value itself is exact where it can be.
        let series = self.split(&series)?.1;
        self.sum(&self.constant(&value), &Expansion { series, is_real: false })
    }

    fn operator(
        &self,
        formula: &Formula,
        id: Id,
        operands: &[&Item<Expansion>],
    ) -> Outcome<Item<Expansion>> {
        self.of_operator(formula, id, operands)
    }

    fn entire(&self, series: Entire, parameters: &[&Number], x: &Expansion) -> Outcome<Expansion> {
        let (centre, small) = self.split(&x.series)?;
        (centre.is_zero() && x.series.valuation().is_none_or(|power| power > 0))
            .then_some(())
            .ok_or(Fault::NoRule("has no known expansion there"))?;
        let coefficients = series.coefficients(parameters, self.needed(&small), self.bits)?;
        let is_real = x.is_real && parameters.iter().all(|a| a.is_real());
        Ok(Expansion { series: self.composed(coefficients, &small)?, is_real })
    }
}
