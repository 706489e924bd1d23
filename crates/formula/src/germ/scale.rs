//! Orders of growth, in a large variable X and its logarithm u.

use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::rug::Rational;
use std::cmp::Ordering;

/// Xᵖ u^q, as it stands in an exponent. The greater grows faster.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Growth {
    pub power: Rational,
    pub logs: Rational,
}

impl Growth {
    /// u itself, whose exponential is X.
    pub fn linear() -> Self {
        Self { power: 0.into(), logs: 1.into() }
    }

    pub fn is_constant(&self) -> bool {
        self.power.is_zero() && self.logs.is_zero()
    }
}

/// Xᵃ uᵇ exp(Σ g·growth).
#[derive(Clone, Debug)]
pub struct Scale {
    pub power: Number,
    pub logs: Rational,
    /// Falling, and none is linear. A constant stays here if its exponential would leave the range of floats.
    pub rates: Vec<(Growth, Number)>,
}

impl Scale {
    /// Xᵃ uᵇ.
    pub fn new(power: impl Into<Rational>, logs: impl Into<Rational>) -> Self {
        Self { power: Number::fraction(power, 2), logs: logs.into(), rates: Vec::new() }
    }

    pub fn one() -> Self {
        Self::new(0, 0)
    }

    /// exp(g·growth).
    pub fn exponential(growth: Growth, g: Number) -> Self {
        if growth == Growth::linear() {
            Self { power: g, ..Self::one() }
        } else {
            Self { rates: vec![(growth, g)], ..Self::one() }
        }
    }

    pub fn is_one(&self) -> bool {
        self.power.is_zero() && self.logs.is_zero() && self.rates.is_empty()
    }

    pub fn is_real(&self) -> bool {
        self.power.is_real() && self.rates.iter().all(|rate| rate.1.is_real())
    }

    /// The same as a growth, if it is one.
    pub fn as_growth(&self) -> Option<Growth> {
        let power = self.power.as_fraction().filter(|_| self.rates.is_empty())?.clone();
        Some(Growth { power, logs: self.logs.clone() })
    }

    /// The rates with the power among them.
    pub fn all_rates(&self) -> Vec<(Growth, Number)> {
        let mut all = self.rates.clone();
        if !self.power.is_zero() {
            let linear = Growth::linear();
            all.insert(all.partition_point(|rate| rate.0 > linear), (linear, self.power.clone()));
        }
        all
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut rates = self.rates.clone();
        for (growth, g) in &other.rates {
            match rates.binary_search_by(|rate| growth.cmp(&rate.0)) {
                Ok(k) => rates[k].1 = &rates[k].1 + g,
                Err(k) => rates.insert(k, (growth.clone(), g.clone())),
            }
        }
        rates.retain(|rate| !rate.1.is_zero());
        Self { power: &self.power + &other.power, logs: (&self.logs + &other.logs).into(), rates }
    }

    pub fn recip(&self) -> Self {
        let rates = self.rates.iter().map(|(growth, g)| (growth.clone(), -g)).collect();
        Self { power: -&self.power, logs: (-&self.logs).into(), rates }
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }

    /// exp(r·log), for an r that is not 0.
    pub fn raised(&self, r: &Number) -> Outcome<Self> {
        let logs = (r * &Number::fraction(&self.logs, 2)).as_fraction().cloned();
        let logs =
            logs.ok_or(Fault::NoRule("raises a logarithm to a power that is not a fraction"))?;
        let rates = self.rates.iter().map(|(growth, g)| (growth.clone(), g * r)).collect();
        Ok(Self { power: &self.power * r, logs, rates })
    }

    /// Whether its modulus on the real axis tends to 0, stays the same or grows.
    pub fn order(&self) -> Outcome<Ordering> {
        if self.rates.is_empty() {
            return Ok(self.power.real_sign().ok_or(Fault::TooFewBits)?.then(self.logs.cmp0()));
        }
        for (_, g) in self.all_rates().iter().filter(|rate| !rate.0.is_constant()) {
            match g.real_sign().ok_or(Fault::TooFewBits)? {
                Ordering::Equal => {}
                sign => return Ok(sign),
            }
        }
        Ok(self.logs.cmp0())
    }

    /// The order of `self` over `other`.
    pub fn compare(&self, other: &Self) -> Outcome<Ordering> {
        let is_wave = |rate: &(Growth, Number)| rate.1.real_sign() == Some(Ordering::Equal);
        match self.power.as_fraction().zip(other.power.as_fraction()) {
            Some((a, b)) if self.rates.iter().chain(&other.rates).all(is_wave) => {
                Ok(a.cmp(b).then_with(|| self.logs.cmp(&other.logs)))
            }
            _ => self.over(other).order(),
        }
    }

    /// c, if two scales of one order differ by the factor exp c alone. If not, they are different waves.
    pub fn constant_gap(&self, other: &Self) -> Outcome<Option<Number>> {
        let zero = || Number::fraction(0, 2);
        match (self.rates.first(), other.rates.first()) {
            (None, None) if self.power.is_real() && other.power.is_real() => {
                return Ok(Some(zero()));
            }
            (Some(a), Some(b)) if a.0 == b.0 && !a.0.is_constant() && a.1.is_apart_from(&b.1) => {
                return Ok(None);
            }
            _ => {}
        }
        let (mut constant, waves): (Vec<_>, Vec<_>) =
            self.over(other).all_rates().into_iter().partition(|rate| rate.0.is_constant());
        if waves.is_empty() {
            Ok(Some(constant.pop().map_or_else(zero, |rate| rate.1)))
        } else if waves.iter().all(|rate| rate.1.may_be_zero()) {
            Err(Fault::TooFewBits)
        } else {
            Ok(None)
        }
    }
}
