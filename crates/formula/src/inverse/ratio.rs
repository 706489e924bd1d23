//! Rational functions, kept as products of polynomials for as long as no sum needs them multiplied out.

use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;

/// The highest degree of a polynomial that is multiplied out. Its roots take about a second.
const MAX_DEGREE: usize = 200;

/// The highest order of a pole.
const MAX_POWER: i64 = 2_000;

/// The coefficients from the constant one up. The last is known not to be 0, and the polynomial 0 has none.
#[derive(Clone, PartialEq)]
pub struct Polynomial(pub Vec<Number>);

impl Polynomial {
    fn new(mut coefficients: Vec<Number>) -> Option<Self> {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        let is_sound = coefficients.len() <= MAX_DEGREE + 1
            && !coefficients.last().is_some_and(Number::may_be_zero);
        is_sound.then_some(Self(coefficients))
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let [long, short] =
            if self.0.len() < other.0.len() { [other, self] } else { [self, other] };
        Self::new(
            (0..).zip(&long.0).map(|(k, a)| short.0.get(k).map_or(a.clone(), |b| a + b)).collect(),
        )
    }

    fn times(&self, other: &Self) -> Option<Self> {
        (self.degree() + other.degree() <= MAX_DEGREE).then_some(())?;
        let mut product = vec![Number::fraction(0, 2); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = &product[i + j] + &(a * b);
            }
        }
        Self::new(product)
    }

    /// Divided by its last coefficient.
    fn monic(&self) -> Option<Self> {
        let (last, lower) = self.0.split_last()?;
        let lower = lower.iter().map(|c| c.over(last).ok());
        lower.chain([Some(Number::fraction(1, last.bits()))]).collect::<Option<_>>().map(Self)
    }

    fn derivative(&self) -> Self {
        Self((1..).zip(&self.0[1..]).map(|(k, c)| c * &Number::fraction(k, 2)).collect())
    }

    /// The quotient and the remainder, for a monic `divisor`.
    fn divided(&self, divisor: &Self) -> Option<[Self; 2]> {
        let (mut rest, mut quotient) = (self.0.clone(), Vec::new());
        while rest.len() > divisor.degree() {
            let top = rest.pop()?;
            let start = rest.len() - divisor.degree();
            rest[start..].iter_mut().zip(&divisor.0).for_each(|(c, d)| *c = &*c - &(&top * d));
            quotient.insert(0, top);
        }
        Some([Self::new(quotient)?, Self::new(rest)?])
    }

    /// A monic divisor of both that is no constant, if exact arithmetic shows one.
    fn common_factor(&self, other: &Self) -> Option<Self> {
        let (mut a, mut b) = (self.clone(), other.monic()?);
        while b.degree() > 0 {
            let [_, rest] = a.divided(&b)?;
            if rest.0.is_empty() {
                return Some(b);
            }
            (a, b) = (b, rest.monic()?);
        }
        None
    }

    /// Whether they are known to be equal. Equal balls do not show that.
    fn is_same(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| (a - b).is_zero())
    }
}

/// A constant times whole powers of monic polynomials.
#[derive(Clone)]
pub struct Ratio {
    pub scale: Number,
    pub factors: Vec<(Polynomial, i64)>,
}

impl Ratio {
    fn constant(scale: Number) -> Self {
        Self { scale, factors: Vec::new() }
    }

    fn as_constant(&self) -> Option<&Number> {
        self.factors.is_empty().then_some(&self.scale)
    }

    /// The power of s at infinity.
    pub fn degree(&self) -> i64 {
        self.factors.iter().map(|(factor, power)| factor.degree() as i64 * power).sum()
    }

    fn insert(&mut self, factor: Polynomial, power: i64) {
        match self.factors.iter_mut().find(|(known, _)| known.is_same(&factor)) {
            Some((_, known)) => *known += power,
            None => self.factors.push((factor, power)),
        }
        self.factors
            .retain(|(factor, power)| *power != 0 && factor.degree() > 0 && !self.scale.is_zero());
    }

    fn times(&self, other: &Self) -> Self {
        let scale = &self.scale * &other.scale;
        let mut product = Self {
            factors: if scale.is_zero() { Vec::new() } else { self.factors.clone() },
            scale,
        };
        other.factors.iter().for_each(|(factor, power)| product.insert(factor.clone(), *power));
        product
    }

    fn raised(&self, n: i64) -> Option<Self> {
        let raised = |(factor, power): &(Polynomial, i64)| {
            Some((
                factor.clone(),
                power
                    .checked_mul(n)
                    .filter(|power| (1..=MAX_POWER).contains(&power.saturating_abs()))?,
            ))
        };
        let scale = self.scale.power(&Number::fraction(n, 2)).ok().filter(Number::is_finite)?;
        Some(Self { scale, factors: self.factors.iter().map(raised).collect::<Option<_>>()? })
    }

    /// Of one that has no negative power.
    fn multiplied_out(&self) -> Option<Polynomial> {
        let mut each = self
            .factors
            .iter()
            .flat_map(|(factor, power)| std::iter::repeat_n(factor, *power as usize));
        each.try_fold(Polynomial::new(vec![self.scale.clone()])?, |product, factor| {
            product.times(factor)
        })
    }

    /// The factors of the divisors of both are taken out, and what is left is added.
    fn plus(&self, other: &Self) -> Option<Self> {
        let mut divisor = Self::constant(Number::fraction(1, 2));
        for term in [self, other] {
            let lacking = term.times(&divisor).factors.into_iter().filter(|(_, power)| *power < 0);
            lacking.for_each(|(factor, power)| divisor.insert(factor, -power));
        }
        let [a, b] = [self, other].map(|term| {
            Some(term.times(&divisor)).filter(|term| term.factors.iter().all(|factor| factor.1 > 0))
        });
        let sum = a?.multiplied_out()?.plus(&b?.multiplied_out()?)?;
        let mut top = Self::constant(sum.0.last().cloned().unwrap_or(Number::fraction(0, 2)));
        if sum.degree() > 0 {
            top.insert(sum.monic()?, 1);
        }
        Some(top.times(&divisor.raised(-1)?))
    }

    /// The same with no root that is multiple or shared, as far as exact arithmetic shows those.
    pub fn refined(&self) -> Self {
        let (mut refined, mut open) = (Self::constant(self.scale.clone()), self.factors.clone());
        while let Some((factor, power)) = open.pop() {
            recwalk_precision::stop::checkpoint();
            let split = |common: Polynomial, of: &Polynomial| {
                Some([of.divided(&common)?[0].monic()?, common])
            };
            let shared = |(k, (other, _)): (usize, &(Polynomial, i64))| {
                let common = factor.common_factor(other)?;
                Some((k, split(common.clone(), &factor)?, split(common, other)?))
            };
            if factor.degree() == 0 || power == 0 {
                continue;
            } else if let Some(parts) =
                factor.common_factor(&factor.derivative()).and_then(|common| split(common, &factor))
            {
                open.extend(parts.map(|part| (part, power)));
            } else if let Some((k, [own, common], [theirs, _])) =
                refined.factors.iter().enumerate().find_map(shared)
            {
                let (_, their_power) = refined.factors.swap_remove(k);
                open.extend([(own, power), (theirs, their_power), (common, power + their_power)]);
            } else {
                refined.factors.push((factor, power));
            }
        }
        refined
    }
}

/// The algebra in which a step is a rational function, or else `None`.
struct Ratios(Numbers);

impl Ratios {
    fn of_constants(
        &self,
        operands: &[&Option<Ratio>],
        value: impl FnOnce(&[&Number]) -> Outcome<Number>,
    ) -> Outcome<Option<Ratio>> {
        let constants: Option<Vec<_>> =
            operands.iter().map(|x| x.as_ref()?.as_constant()).collect();
        Ok(constants
            .map(|constants| value(&constants))
            .transpose()?
            .filter(Number::is_finite)
            .map(Ratio::constant))
    }
}

impl Algebra for Ratios {
    type Value = Option<Ratio>;

    fn fraction(&self, x: &Rational) -> Self::Value {
        Some(Ratio::constant(self.0.fraction(x)))
    }

    fn constant(&self, constant: Constant) -> Self::Value {
        Some(Ratio::constant(self.0.constant(constant)))
    }

    fn negated(&self, a: &Self::Value) -> Outcome<Self::Value> {
        Ok(a.as_ref().map(|a| Ratio { scale: -&a.scale, ..a.clone() }))
    }

    fn binary(&self, operator: Operator, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value> {
        recwalk_precision::stop::checkpoint();
        if let constant @ Some(_) =
            self.of_constants(&[a, b], |both| self.0.binary(operator, both[0], both[1]))?
        {
            return Ok(constant);
        }
        let Some((left, right)) = a.as_ref().zip(b.as_ref()) else { return Ok(None) };
        Ok(match operator {
            Operator::Add => left.plus(right),
            Operator::Subtract => return self.binary(Operator::Add, a, &self.negated(b)?),
            Operator::Multiply => Some(left.times(right)),
            Operator::Divide if right.scale.is_zero() => {
                return Err(Fault::Infinite("divides by 0".into()));
            }
            Operator::Divide => right.raised(-1).map(|inverse| left.times(&inverse)),
            Operator::Power => {
                right.as_constant().and_then(Number::as_whole).and_then(|n| left.raised(n))
            }
        })
    }

    fn call(&self, function: Function, arguments: &[&Self::Value]) -> Outcome<Self::Value> {
        self.of_constants(arguments, |constants| self.0.call(function, constants))
    }

    fn bound(&self, formula: &Formula, id: Id, operands: &[&Self::Value]) -> Outcome<Self::Value> {
        self.of_constants(operands, |constants| self.0.bound(formula, id, constants))
    }
}

/// `transform` as a rational function times the rest, if there is any. Its constants have `bits` bits.
pub fn split(transform: &Formula, bits: u32) -> Option<(Ratio, Option<Formula>)> {
    /// The factors that are looked at. Shared steps can make them endless.
    const MOST: usize = 1_000;
    let [zero, one] = [0, 1].map(|n| Number::fraction(n, bits));
    let s =
        Some(Ratio { scale: one.clone(), factors: vec![(Polynomial(vec![zero, one.clone()]), 1)] });
    let ratios = transform.trace(&Ratios(Numbers(bits)), &[&s], &[]).ok()?;
    let (mut ratio, mut rest, mut open) =
        (Ratio::constant(one), None::<Formula>, vec![(transform.root(), 1)]);
    for _ in 0..MOST {
        let Some((id, sign)) = open.pop() else { return Some((ratio, rest)) };
        match (&*ratios[id], &transform.steps[id]) {
            (Some(factor), _) => ratio = ratio.times(&factor.raised(sign)?),
            (_, &Step::Binary(Operator::Multiply, [a, b])) => open.extend([(a, sign), (b, sign)]),
            (_, &Step::Binary(Operator::Divide, [a, b])) => open.extend([(a, sign), (b, -sign)]),
            (_, &Step::Negated(a)) => {
                ratio.scale = -&ratio.scale;
                open.push((a, sign));
            }
            _ => {
                let before = rest.unwrap_or(1.into());
                rest = Some(if sign > 0 {
                    before * transform.part(id)
                } else {
                    before / transform.part(id)
                });
            }
        }
    }
    None
}
