//! Sums and products of a formula over whole numbers.

mod plain;
mod tail;
mod waves;

pub use tail::rises;

use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::goal::{Pass, Passes};
use crate::linear::{COSTLY_ALLOWANCE, Obstacle};
use crate::place::Place;
use crate::program::{Formula, Function, Operator};
use crate::rug::{Integer, Rational};
use crate::{Ball, ComplexBall, integral};
use recwalk_precision::Magnitude;
use recwalk_quad::{MAX_PLAIN_TERMS, SumError, Summation};
use tail::{Far, Size};
use waves::{Wave, waves};

/// The most digits of an end.
const MAX_END_DIGITS: u32 = 300;

/// Up to so many terms for each bit, adding them up is the fastest way.
const PLAIN_TERMS_PER_BIT: u32 = 12;

/// The first and the last whole number of a range. An infinite end has none.
pub fn whole_ends(ends: &[Place]) -> Result<[Option<Integer>; 2]> {
    let whole = |end: &Place, side: i32| {
        let Some(point) = end.as_formula() else { return Ok(None) };
        let floor = (Formula::from(side) * point).through(Function::FLOOR);
        let real = point.number(2_048)?.is_real().then(|| floor.number(2_048)).transpose()?;
        let whole = real
            .ok_or_else(|| Error::Invalid(format!("{point:#} must be a real number")))?
            .as_fraction()
            .cloned();
        let whole = whole.ok_or_else(|| {
            Error::Unresolved(format!("{point:#} cannot be told from a whole number"))
        })?;
        if whole.numer().significant_bits() > recwalk_precision::bits_for(MAX_END_DIGITS) {
            return Err(Error::Invalid(format!(
                "an end of a sum or a product may be at most 1e{MAX_END_DIGITS} in size, not {point:#}"
            )));
        }
        Ok(Some(whole.into_numer_denom().0 * side))
    };
    match ends {
        [Place::Infinity, _] | [_, Place::MinusInfinity] => Ok([Some(1.into()), Some(0.into())]),
        _ => Ok([whole(&ends[0], -1)?, whole(&ends[1], 1)?]),
    }
}

/// The sum of one term, upwards.
struct Sum<'a> {
    /// As it was typed.
    typed: &'a Formula,
    /// The same at whole numbers.
    term: Formula,
    name: &'a str,
    /// −1 if the typed index is minus this one.
    side: i32,
    bits: u32,
}

impl<'a> Sum<'a> {
    fn new(typed: &'a Formula, name: &'a str, side: i32, bits: u32) -> Self {
        let term =
            waves::with_cosines(&if side < 0 { typed.mirrored() } else { typed.clone() }, name)
                .separated(true);
        Self { typed, term, name, side, bits }
    }

    fn end(&self) -> String {
        format!("{} = {}", self.name, Place::infinite(self.side))
    }

    fn unproved(&self, why: impl std::fmt::Display) -> Error {
        Error::Unproved(format!("towards {}, {why}", self.end()))
    }

    /// Runs `work` on a rule for `g`. Where a ball has no value at a whole number, exact numbers may have one.
    fn with_rule<T>(
        &self,
        g: &Formula,
        work: impl FnOnce(Summation) -> std::result::Result<T, SumError>,
    ) -> Result<T> {
        let compiled = Compiled::new(g)?;
        let on_balls = |x: &ComplexBall| {
            ComplexBall::or_at_whole(compiled.at(x), x, |k| {
                g.with(self.name, Rational::from(k))
                    .number(2 * x.bits())
                    .map_or(ComplexBall::indeterminate(x.bits()), |value| value.ball(x.bits()))
            })
        };
        work(Summation::new(&on_balls, self.bits)).map_err(|error| {
            match (error, compiled.trouble()) {
                (SumError::Unbounded(k), trouble) => {
                    plain::term(self.typed, self.name, &(k.clone() * self.side), self.bits)
                        .err()
                        .unwrap_or_else(|| {
                            Error::Unproved(trouble.unwrap_or_else(|| {
                                format!(
                                    "no bound on the term was found at {} = {}",
                                    self.name,
                                    k * self.side
                                )
                            }))
                        })
                }
                (error, trouble) => Error::Unproved(trouble.unwrap_or_else(|| error.to_string())),
            }
        })
    }

    /// θ to all the bits that its rule may need.
    fn turning<'r>(&self, rule: Summation<'r>, wave: &Wave, last: &Integer) -> Summation<'r> {
        let Some(theta) = &wave.theta else { return rule };
        let value = |bits| {
            theta
                .number(bits)
                .map_or(Ball::indeterminate(bits), |theta| theta.ball(bits).real().clone())
        };
        let slowness = Magnitude::ONE.whole_bits_above(value(2_048).size());
        rule.turning(value((self.bits + 64 + last.significant_bits()) * (4 + slowness)))
    }

    /// Whether the term is real from `first` to `last`, as far as a few halvings show.
    fn is_real(&self, first: &Integer, last: &Integer) -> bool {
        let bits = 64 + first.significant_bits().max(last.significant_bits());
        self.term.is_plainly_real()
            || Compiled::new(&self.term).is_ok_and(|term| {
                term.is_real_between(&Ball::new(first, bits), &Ball::new(last, bits))
            })
    }

    /// The terms from `first` to `last`, beside a largest one of this `scale` if that is known.
    fn between(
        &self,
        first: &Integer,
        last: &Integer,
        scale: Option<Magnitude>,
    ) -> Result<ComplexBall> {
        let scaled = |rule: Summation<'_>| {
            scale.map_or(rule.clone(), |scale| rule.scaled(scale)).between(first, last)
        };
        let head = (first.clone() + PLAIN_TERMS_PER_BIT * self.bits).min(last.clone());
        if head == *last {
            return self.with_rule(&self.term, scaled);
        }
        // A g may be 0/0 at one of the first terms, where the whole is not.
        let scale = scale.map_or_else(
            || self.with_rule(&self.term, |rule| Ok(rule.largest_term(first, last))),
            Ok,
        )?;
        let (head, next) = (first.clone() + 8u32, first.clone() + 9u32);
        let of_wave = |wave: &Wave| {
            let growth = tail::growth(&wave.g, self.name)
                .ok()
                .filter(|_| !Far::new(&wave.g).is_ok_and(|far| far.is_steep()));
            self.with_rule(&wave.g, |rule| {
                growth
                    .into_iter()
                    .fold(self.turning(rule.scaled(scale), wave, last), Summation::growing)
                    .between(&next, last)
            })
        };
        let by_waves = waves(&self.term, self.name)
            .iter()
            .try_fold(ComplexBall::new(0, 2), |sum, wave| Ok::<_, Error>(sum + of_wave(wave)?));
        let rest = by_waves.and_then(|sum| {
            sum.is_finite().then_some(sum).ok_or(Error::Unproved(SumError::TooLong.to_string()))
        });
        let rest = rest.or_else(|_| {
            self.with_rule(&self.term, |rule| rule.scaled(scale).between(&next, last))
        })?;
        let rest = if rest.imag().is_zero() || !self.is_real(&next, last) {
            rest
        } else {
            rest.real().into()
        };
        Ok(self.between(first, &head, Some(scale))? + rest)
    }

    /// The waves of the term, if they all tend to 0. Waves of different θ cannot cancel.
    fn vanishing_waves(&self) -> Result<Vec<Wave>> {
        let waves = waves(&self.term, self.name);
        let size = |wave: &Wave| {
            Far::new(&wave.g)
                .map(|far| far.size())
                .map_err(|failure| self.unproved(wave.g.explain(&failure)))
        };
        let sizes: Vec<_> = waves.iter().map(size).collect::<Result<_>>()?;
        if sizes.contains(&Size::Unknown) {
            return Err(self.unproved("the terms are not known to tend to 0"));
        }
        if sizes.contains(&Size::Lasting) {
            Err(Error::DivergentSum { place: self.end() })
        } else {
            Ok(waves)
        }
    }

    /// The terms from `first` on, by a rule for each wave. With θ = 0 the sum converges just if the integral does.
    fn by_waves(&self, first: &Integer, scale: Magnitude) -> Result<ComplexBall> {
        let waves = self.vanishing_waves()?;
        let growths: Vec<_> = waves
            .iter()
            .map(|wave| tail::growth(&wave.g, self.name).map_err(|why| self.unproved(why)))
            .collect::<Result<_>>()?;
        let mut sum = ComplexBall::new(0, 2);
        for (wave, growth) in waves.iter().zip(growths) {
            let mut obstacle = None;
            let far_integral = |from: &Integer, _| {
                integral::far_out(&wave.g, from, scale, self.bits)
                    .map_err(|why| obstacle = Some(why))
                    .ok()
            };
            let part = self.with_rule(&wave.g, |rule| {
                self.turning(rule.scaled(scale), wave, first)
                    .growing(growth)
                    .to_infinity_with(first, far_integral)
            });
            sum += match obstacle {
                Some(Obstacle::Fatal(Error::Divergent { .. })) => {
                    return Err(Error::DivergentSum { place: self.end() });
                }
                Some(Obstacle::Fatal(error)) => return Err(error),
                Some(Obstacle::NoProof(why)) => return Err(Error::Unproved(why)),
                None => part?,
            };
        }
        Some(sum)
            .filter(ComplexBall::is_finite)
            .ok_or_else(|| self.unproved("the integral of the terms has no bound"))
    }

    /// The terms from `first` on, a period at a time, if they tend to 0.
    fn by_periods(&self, first: &Integer) -> Option<Result<ComplexBall>> {
        let classes = waves::by_periods(&self.term, self.name, &first.into())?;
        classes
            .iter()
            .all(|class| Far::new(class).is_ok_and(|far| far.size() == Size::Vanishing))
            .then_some(())?;
        let term = classes.into_iter().reduce(|sum, class| sum + class)?;
        Some(Self { term, ..*self }.to_infinity(&Integer::new()))
            .filter(|sum| matches!(sum, Ok(_) | Err(Error::DivergentSum { .. })))
    }

    fn to_infinity(&self, first: &Integer) -> Result<ComplexBall> {
        let far = Far::new(&self.term).ok();
        let settled =
            far.as_ref().and_then(Far::first).unwrap_or_default().max(first.clone()) + 8u32;
        let scale = self.with_rule(&self.term, |rule| {
            Ok(rule.largest_term(first, &(settled.clone().abs() * 4u32)))
        })?;
        let cut = far.as_ref().and_then(|far| far.cut_off(scale >> (self.bits + 4)));
        let up_to_cut = |(last, rest): &(Integer, Ball)| {
            let sum = self.between(first, last, Some(scale))?;
            let is_real = sum.imag().is_zero() && far.as_ref().is_some_and(|far| far.germ.is_real);
            Ok(if is_real { sum.real().widened(rest).into() } else { sum.widened(rest) })
        };
        let is_within =
            |most: u32| move |(last, _): &&(Integer, Ball)| Integer::from(last - first) <= most;
        let is_steep = far.as_ref().is_some_and(Far::is_steep);
        if let Some(cut) =
            cut.as_ref().filter(|cut| is_steep || is_within(PLAIN_TERMS_PER_BIT * self.bits)(cut))
        {
            return up_to_cut(cut);
        }
        let head = first.clone() + 8u32;
        let before = self.between(first, &head, Some(scale))?;
        match self.by_waves(&(head.clone() + 1u32), scale) {
            Ok(rest)
                if far.as_ref().is_some_and(|far| far.germ.is_real)
                    && self.is_real(&head, &settled) =>
            {
                Ok(before + rest.real())
            }
            Err(error @ Error::Unproved(_)) => self
                .by_periods(first)
                .or_else(|| cut.as_ref().filter(is_within(MAX_PLAIN_TERMS)).map(up_to_cut))
                .unwrap_or(Err(error)),
            rest => Ok(before + rest?),
        }
    }
}

fn sum(term: &Formula, name: &str, ends: &[Option<Integer>; 2], bits: u32) -> Result<ComplexBall> {
    let [up, down] = [1, -1].map(|side| move || Sum::new(term, name, side, bits));
    match ends {
        [Some(first), Some(last)] => up().between(first, last, None),
        [Some(first), None] => up().to_infinity(first),
        [None, Some(last)] => down().to_infinity(&-last.clone()),
        [None, None] => Ok(up().to_infinity(&0.into())? + down().to_infinity(&1.into())?),
    }
}

/// The first factors are multiplied, as they may be negative or 0. The others are the exponential of a sum.
fn product(factor: &Formula, name: &str, ends: &[Option<Integer>; 2], bits: u32) -> Result<Number> {
    const MAX_HEAD: u32 = 100_000;
    let (first, last) = match ends {
        [Some(first), last] => (first, last),
        [None, last] => {
            let below = product(
                &factor.mirrored().in_variable(name),
                name,
                &[Some(-last.clone().unwrap_or_default()), None],
                bits,
            )?;
            return Ok(if last.is_some() {
                below
            } else {
                &below * &product(factor, name, &[Some(1.into()), None], bits)?
            });
        }
    };
    let logarithm = factor.ln().in_variable(name);
    let settled = Far::new(&waves::with_cosines(&logarithm, name))
        .ok()
        .and_then(|far| far.first())
        .unwrap_or_default();
    let head = last
        .iter()
        .fold(settled.clamp(&(first.clone() + 8u32), &(first.clone() + MAX_HEAD)), |head, last| {
            head.min(last.clone())
        });
    let before = plain::fold(factor, name, Operator::Multiply, first, &head, bits + 32)?;
    // The exponential needs the places of the sum, and not only its bits.
    let rough = |bits| sum(&logarithm, name, &[Some(head.clone() + 1u32), last.clone()], bits);
    let rest = rough(bits + 16).map_err(|error| match error {
        Error::DivergentSum { place } => {
            Error::Undefined(format!("the product has no limit at {place}, or one that is 0"))
        }
        Error::Undefined(why) => Error::Undefined(format!(
            "all but its first factors are multiplied by their logarithms, and {why}"
        )),
        error => error,
    })?;
    let whole = Some(rest.exp()).filter(ComplexBall::is_finite);
    Ok(&before
        * &Number::inexact(whole.ok_or_else(|| {
            Error::Undefined("the product is too large: numbers end at 1e323228496".into())
        })?))
}

/// The sum or the product of a `term` in the variable `name`.
pub fn passes<'a>(
    operator: Operator,
    term: &'a Formula,
    name: &'a str,
    ends: &[Place],
) -> Result<Passes<'a>> {
    let ends = whole_ends(ends)?;
    let term = term.with_reciprocal_gammas();
    Ok(Box::new(move |bits| {
        let term = &term;
        let exact = if let [Some(first), Some(last)] = &ends {
            plain::if_short(term, name, operator, first, last, bits + 16)?
        } else {
            None
        };
        let value = match exact {
            Some(value) => value,
            None if operator == Operator::Add => Number::inexact(sum(term, name, &ends, bits)?),
            None => product(term, name, &ends, bits)?,
        };
        Ok(Pass {
            allowance: if term.binds() { 64 } else { COSTLY_ALLOWANCE },
            ..Pass::of_number(value)
        })
    }))
}
