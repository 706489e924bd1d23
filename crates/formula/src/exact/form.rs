//! A normal form for constants: a sum of fractions times products of powers of atoms.
//!
//! Equal forms are equal numbers. Unequal forms may be equal numbers too, and are then told apart or not by their balls.

use super::{MAX_EXACT_BITS, height};
use crate::row::Function;
use crate::rug::{Integer, Rational, ops::Pow};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// −1, or a whole number above 1. Its exponent is kept between 0 and 1.
    Base(Integer),
    Pi,
    Euler,
    /// With the exponent r, exp(r·m).
    Exp(Monomial),
    /// A value of a function, or with none the one form itself. If the sign is known, the atom is its modulus.
    Opaque(Option<Function>, Vec<Form>, Option<bool>),
    /// The modulus of a real constant that binds a variable, by the listing of its steps.
    Bound(std::sync::Arc<str>),
    /// The number that is given under this serial, or if that is known to be real with a sign, its modulus.
    Given(u64, bool),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(pub BTreeMap<Atom, Rational>);

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form(pub BTreeMap<Monomial, Rational>);

/// A form with more atoms than this is given up: it seldom cancels, and slows every operation.
const MAX_ATOMS: usize = 32;

/// Whole numbers are split into the primes below this, and one cofactor.
const TRIAL_DIVISORS: u32 = 256;

/// The powers of whole numbers whose product is |x|.
fn factors(x: &Rational) -> Vec<(Integer, i64)> {
    let mut all = Vec::new();
    for (part, sign) in [(x.numer(), 1), (x.denom(), -1)] {
        let mut rest = part.clone().abs();
        for p in 2..TRIAL_DIVISORS {
            if rest > 1 && rest.is_divisible_u(p) {
                all.push((p.into(), sign * i64::from(rest.remove_factor_mut(&p.into()))));
            }
        }
        let mut count = sign;
        for n in [2, 2, 3, 5] {
            let (root, left) = rest.clone().root_rem(Integer::new(), n);
            if left.is_zero() {
                (rest, count) = (root, count * i64::from(n));
            }
        }
        all.extend((rest > 1).then_some((rest, count)));
    }
    all
}

impl Atom {
    pub fn minus_one() -> Self {
        Self::Base((-1).into())
    }

    pub fn is_positive(&self) -> bool {
        match self {
            Self::Base(n) => n.is_positive(),
            Self::Pi | Self::Euler | Self::Bound(_) => true,
            Self::Exp(exponent) => exponent.is_positive(),
            Self::Opaque(.., sign) => sign.is_some(),
            Self::Given(_, has_sign) => *has_sign,
        }
    }

    fn size(&self) -> usize {
        1 + match self {
            Self::Exp(exponent) => exponent.size(),
            Self::Opaque(_, forms, _) => forms.iter().map(Form::size).sum(),
            _ => 0,
        }
    }
}

impl Monomial {
    fn size(&self) -> usize {
        self.0.keys().map(Atom::size).sum()
    }

    fn is_positive(&self) -> bool {
        self.0.keys().all(Atom::is_positive)
    }

    fn is_imaginary(&self) -> bool {
        let is_i = |atom: &Atom, r: &Rational| *atom == Atom::minus_one() && *r.denom() == 2;
        !self.is_positive() && self.0.iter().all(|(atom, r)| atom.is_positive() || is_i(atom, r))
    }
}

impl Form {
    pub fn fraction(x: Rational) -> Self {
        Self((!x.is_zero()).then(|| (Monomial::default(), x)).into_iter().collect())
    }

    pub fn atom(atom: Atom) -> Self {
        Self([(Monomial([(atom, 1.into())].into()), 1.into())].into())
    }

    /// The coefficient times the powers.
    pub fn product(
        mut coefficient: Rational,
        powers: impl IntoIterator<Item = (Atom, Rational)>,
    ) -> Option<Self> {
        let mut exponents = BTreeMap::<Atom, Rational>::new();
        for (atom, exponent) in powers {
            *exponents.entry(atom).or_default() += exponent;
        }
        for (atom, exponent) in &mut exponents {
            if let Atom::Base(n) = atom {
                let whole = exponent.clone().floor().numer().to_i32()?;
                let n = Rational::from(n);
                (height(&n) * u64::from(whole.unsigned_abs()) <= MAX_EXACT_BITS).then_some(())?;
                coefficient *= n.pow(whole);
                *exponent -= whole;
            }
        }
        exponents.retain(|_, exponent| !exponent.is_zero());
        // The square of the root of a sum is that sum again.
        if let (1, Some((Atom::Opaque(None, sum, sign), exponent))) =
            (exponents.len(), exponents.first_key_value())
            && *exponent == 1
        {
            return sum[0].times(&Self::fraction(if *sign == Some(false) {
                -coefficient
            } else {
                coefficient
            }));
        }
        Some(Self([(Monomial(exponents), coefficient)].into()))
    }

    /// A number of which nothing is known but its sign, if that.
    pub fn opaque(function: Option<Function>, forms: Vec<Self>, is_positive: Option<bool>) -> Self {
        let atom = Monomial([(Atom::Opaque(function, forms, is_positive), 1.into())].into());
        Self([(atom, if is_positive == Some(false) { -1 } else { 1 }.into())].into())
    }

    fn size(&self) -> usize {
        self.0.keys().map(|monomial| monomial.size().max(1)).sum()
    }

    pub fn is_small(&self) -> bool {
        self.size() <= MAX_ATOMS && self.0.values().all(|c| height(c) <= MAX_EXACT_BITS)
    }

    pub fn as_fraction(&self) -> Option<Rational> {
        let is_rational = self.0.keys().all(|monomial| monomial.0.is_empty());
        is_rational.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    /// r, if this is rπ.
    pub fn over_pi(&self) -> Option<Rational> {
        self.times(&Self::product(1.into(), [(Atom::Pi, (-1).into())])?)?.as_fraction()
    }

    /// r, if this is r times `other`.
    pub fn ratio(&self, other: &Self) -> Option<Rational> {
        let ratio = Rational::from(self.0.values().next()? / other.0.values().next()?);
        (*self == other.scaled(&ratio)).then_some(ratio)
    }

    pub fn is_real(&self) -> bool {
        self.0.keys().all(Monomial::is_positive)
    }

    pub fn is_imaginary(&self) -> bool {
        self.0.keys().all(Monomial::is_imaginary)
    }

    /// The real and the imaginary part, if each term is one or the other.
    pub fn parts(&self) -> Option<[Self; 2]> {
        let (real, rest) = self.0.clone().into_iter().partition(|term| term.0.is_positive());
        let minus_i = Self::product((-1).into(), [(Atom::minus_one(), (1, 2).into())])?;
        Some([Self(real), Some(Self(rest)).filter(Self::is_imaginary)?.times(&minus_i)?])
    }

    pub fn plus(mut self, other: &Self) -> Self {
        for (monomial, c) in &other.0 {
            let own = self.0.entry(monomial.clone()).or_default();
            *own += c;
            if own.is_zero() {
                self.0.remove(monomial);
            }
        }
        self
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), (c * factor).into())).collect())
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        self.times_within(other, MAX_ATOMS)
    }

    /// The product, unless it has more than the `most` pairs of terms.
    pub fn times_within(&self, other: &Self, most: usize) -> Option<Self> {
        for (a, b) in [(self, other), (other, self)] {
            if let Some(factor) = a.as_fraction() {
                return Some(if factor.is_zero() { Self::default() } else { b.scaled(&factor) });
            }
        }
        (self.0.len() * other.0.len() <= most).then_some(())?;
        let mut sum = Self::default();
        for (m, c) in &self.0 {
            for (n, d) in &other.0 {
                let powers = m.0.iter().chain(&n.0).map(|(atom, r)| (atom.clone(), r.clone()));
                sum = sum.plus(&Self::product((c * d).into(), powers)?);
            }
        }
        Some(sum)
    }

    /// For a single term: its phase over π, from −1 to 1, and the powers of positive atoms that make its modulus.
    pub fn polar(&self) -> Option<(Rational, Vec<(Atom, Rational)>)> {
        let (monomial, c) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        let mut atoms = monomial.0.clone();
        let turn = atoms.remove(&Atom::minus_one()).unwrap_or_default();
        let phase = match c.is_negative() {
            true if turn.is_zero() => 1.into(),
            true => turn - 1,
            false => turn,
        };
        let of_coefficient = factors(c).into_iter().map(|(p, k)| (Atom::Base(p), k.into()));
        atoms.keys().all(Atom::is_positive).then(|| (phase, of_coefficient.chain(atoms).collect()))
    }

    /// The principal power, of a form that is not 0 and may be known to be positive or negative.
    pub fn power(&self, r: &Rational, is_positive: Option<bool>) -> Option<Self> {
        let raised = |(atom, exponent): (Atom, Rational)| (atom, exponent * r);
        let whole = r.numer().to_i32().filter(|_| r.is_integer());
        if let (Some(n), 1, Some((monomial, c))) = (whole, self.0.len(), self.0.first_key_value()) {
            (height(c) * u64::from(n.unsigned_abs()) <= MAX_EXACT_BITS).then_some(())?;
            Self::product(c.pow(n).into(), monomial.0.clone().into_iter().map(raised))
        } else if let Some(n @ 1..=8) = whole {
            (1..n).try_fold(self.clone(), |power, _| power.times(self))
        } else {
            let wrapped = Self::opaque(None, vec![self.clone()], is_positive);
            let (phase, powers) = self.polar().or_else(|| wrapped.polar()).unwrap_or_else(|| {
                (0.into(), vec![(Atom::Opaque(None, vec![self.clone()], None), 1.into())])
            });
            Self::product(
                1.into(),
                powers.into_iter().chain([(Atom::minus_one(), phase)]).map(raised),
            )
        }
    }

    pub fn exp(&self) -> Option<Self> {
        let i_pi = Monomial([(Atom::minus_one(), (1, 2).into()), (Atom::Pi, 1.into())].into());
        self.0.iter().try_fold(Self::fraction(1.into()), |product, (monomial, c)| {
            let factor = match monomial
                .0
                .first_key_value()
                .filter(|(_, r)| monomial.0.len() == 1 && **r == 1)
            {
                Some((Atom::Opaque(Some(Function::LOG), of, Some(is_positive)), _)) => {
                    of[0].power(&if *is_positive { c.clone() } else { -c.clone() }, Some(true))
                }
                _ if *monomial == i_pi => Self::product(1.into(), [(Atom::minus_one(), c.clone())]),
                _ => Self::product(1.into(), [(Atom::Exp(monomial.clone()), c.clone())]),
            };
            product.times(&factor?)
        })
    }

    /// The principal logarithm of a product of whole numbers, π and exponentials.
    pub fn log(&self) -> Option<Self> {
        let (phase, powers) = self.polar()?;
        let i_pi =
            Self::product(1.into(), [(Atom::minus_one(), (1, 2).into()), (Atom::Pi, 1.into())])?;
        let above_one = |x: Self| Self::opaque(Some(Function::LOG), vec![x], Some(true));
        powers.into_iter().try_fold(Self::default().plus(&i_pi.scaled(&phase)), |sum, (atom, r)| {
            let log = match atom {
                Atom::Base(n) => above_one(Self::fraction(n.into())),
                Atom::Pi => above_one(Self::atom(atom)),
                Atom::Exp(monomial) => Self([(monomial, 1.into())].into()),
                _ => return None,
            };
            Some(sum.plus(&log.scaled(&r)))
        })
    }
}
