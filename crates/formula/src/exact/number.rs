//! A fraction, or a ball with its normal form if it has one.

use super::form::{Atom, Form, Monomial};
use super::{MAX_EXACT_BITS, height};
use crate::error::{Fault, Outcome};
use crate::rug::{self, Rational};
use crate::{Ball, ComplexBall};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    /// The precision of the balls that are made from it.
    bits: u32,
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Fraction(Rational),
    Ball(Arc<(ComplexBall, Option<Form>)>),
}

/// An exact ball is taken for a fraction if its exponent is below this.
const MAX_EXPONENT: f64 = 1e5;

/// The principal power aᵇ, where b is the fraction `exponent`.
pub fn power(a: &ComplexBall, b: &ComplexBall, exponent: &Rational) -> ComplexBall {
    match (exponent.numer().to_i32(), exponent.denom().to_u32()) {
        (Some(2), Some(1)) => a.square(),
        (Some(-1), Some(1)) => a.recip(),
        (Some(1), Some(2)) => a.sqrt(),
        (Some(n), Some(2)) => a.sqrt().pow(n),
        (_, Some(1)) => a.pow(exponent.numer()),
        _ => a.pow(b),
    }
}

impl Number {
    pub fn fraction(x: impl Into<Rational>, bits: u32) -> Self {
        Self { bits, kind: Kind::Fraction(x.into()) }
    }

    /// The number in `ball`, whose `form` may show it to be a fraction, real or imaginary.
    pub fn new(ball: ComplexBall, form: Option<Form>) -> Self {
        let (bits, form) = (ball.bits(), form.filter(|form| ball.is_finite() && form.is_small()));
        let is_short = || ball.size().is_zero() || ball.size().log2().abs() < MAX_EXPONENT;
        let exactly = || {
            let is_exact = ball.imag().is_zero() && ball.real().is_exact() && is_short();
            is_exact.then(|| ball.real().midpoint().to_rational())?
        };
        if let Some(x) = form.as_ref().and_then(Form::as_fraction).or_else(exactly) {
            return Self::fraction(x, bits);
        }
        let ball = match &form {
            Some(form) if form.is_real() => ball.real().into(),
            Some(form) if form.is_imaginary() => {
                ComplexBall::from_parts(Ball::new(0, bits), ball.imag().clone())
            }
            _ => ball,
        };
        Self { bits, kind: Kind::Ball(Arc::new((ball, form))) }
    }

    pub fn inexact(ball: ComplexBall) -> Self {
        Self::new(ball, None)
    }

    pub fn pi(bits: u32) -> Self {
        Self::new(Ball::pi(bits).into(), Some(Form::atom(Atom::Pi)))
    }

    pub fn e(bits: u32) -> Self {
        Self::new(Ball::new(1, bits).exp().into(), Some(Form::atom(Atom::Exp(Monomial::default()))))
    }

    pub fn i(bits: u32) -> Self {
        let root = Form::product(1.into(), [(Atom::minus_one(), (1, 2).into())]);
        Self::new(ComplexBall::i(bits), root)
    }

    pub fn euler(bits: u32) -> Self {
        Self::new(
            Ball::new(rug::float::Constant::Euler, bits).into(),
            Some(Form::atom(Atom::Euler)),
        )
    }

    /// The same number, from which balls are made at so many `bits`.
    pub fn at_bits(self, bits: u32) -> Self {
        Self { bits, ..self }
    }

    /// The same, with a form of its own unless it has one.
    pub fn named(&self, serial: u64) -> Self {
        let sign = self.sign().filter(|sign| sign.is_ne());
        let form = Form::atom(Atom::Given(serial, sign.is_some()))
            .scaled(&sign.map_or(1, |sign| sign as i32).into());
        if self.form().is_some() {
            self.clone()
        } else {
            Self::new(self.ball(self.bits), Some(form))
        }
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn raise_to(&mut self, bits: u32) {
        self.bits = self.bits.max(bits);
    }

    pub fn ball(&self, bits: u32) -> ComplexBall {
        match &self.kind {
            Kind::Fraction(x) => Ball::new(x, bits).into(),
            Kind::Ball(both) => both.0.with_bits(bits),
        }
    }

    /// At least the modulus.
    pub fn bound(&self) -> Ball {
        self.ball(64).modulus_bound()
    }

    pub fn form(&self) -> Option<Cow<'_, Form>> {
        match &self.kind {
            Kind::Fraction(x) => Some(Cow::Owned(Form::fraction(x.clone()))),
            Kind::Ball(both) => both.1.as_ref().map(Cow::Borrowed),
        }
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        if let Kind::Fraction(x) = &self.kind { Some(x) } else { None }
    }

    pub fn as_whole(&self) -> Option<i64> {
        self.as_fraction().filter(|x| x.is_integer())?.numer().to_i64()
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> [Self; 2] {
        if self.is_real() {
            return [self.clone(), Self::fraction(0, self.bits)];
        }
        let ball = self.ball(self.bits);
        let [real, imag] =
            self.form().and_then(|form| form.parts()).map_or([None, None], |both| both.map(Some));
        [Self::new(ball.real().into(), real), Self::new(ball.imag().into(), imag)]
    }

    /// Whether it is known to be 0.
    pub fn is_zero(&self) -> bool {
        self.as_fraction().is_some_and(Rational::is_zero)
    }

    fn of_ball<T>(&self, of_fraction: T, f: impl FnOnce(&ComplexBall) -> T) -> T {
        if let Kind::Ball(both) = &self.kind { f(&both.0) } else { of_fraction }
    }

    pub fn may_be_zero(&self) -> bool {
        self.of_ball(self.is_zero(), ComplexBall::contains_zero)
    }

    /// Whether it may be one of the whole numbers from `least` on.
    pub fn may_be_whole_from(&self, least: i64) -> bool {
        if let Some(x) = self.as_fraction() {
            return x.is_integer() && *x >= least;
        }
        let z = self.ball(self.bits);
        let highest = z.real().upper().floor();
        !z.is_finite()
            || (z.imag().contains_zero() && highest >= z.real().lower() && highest >= least)
    }

    /// Whether their balls show that they differ.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        !(self.ball(64) - other.ball(64)).contains_zero()
    }

    pub fn is_finite(&self) -> bool {
        self.of_ball(true, ComplexBall::is_finite)
    }

    /// Whether it is known to be real.
    pub fn is_real(&self) -> bool {
        self.of_ball(true, |z| z.imag().is_zero())
    }

    /// The sign of the real part, if that is known.
    pub fn real_sign(&self) -> Option<Ordering> {
        match &self.kind {
            Kind::Fraction(x) => Some(x.cmp0()),
            Kind::Ball(both) if both.0.real().is_zero() => Some(Ordering::Equal),
            Kind::Ball(both) => both.0.real().compare(0),
        }
    }

    /// The sign, if it is known to be real and that is known.
    pub fn sign(&self) -> Option<Ordering> {
        self.real_sign().filter(|_| self.is_real())
    }

    pub fn recip(&self) -> Outcome<Self> {
        match &self.kind {
            Kind::Fraction(x) if x.is_zero() => Err(Fault::Infinite("divides by 0".into())),
            Kind::Fraction(x) => Ok(Self::fraction(x.recip_ref(), self.bits)),
            Kind::Ball(_) => self.power(&Self::fraction(-1, self.bits)),
        }
    }

    pub fn over(&self, other: &Self) -> Outcome<Self> {
        let is_irrational = other.as_fraction().is_none() && !other.may_be_zero();
        if let Some(ratio) = is_irrational.then(|| self.form()?.ratio(&*other.form()?)).flatten() {
            return Ok(Self::fraction(ratio, self.bits.max(other.bits)));
        }
        Ok(self * &other.recip()?)
    }

    /// The principal power.
    pub fn power(&self, exponent: &Self) -> Outcome<Self> {
        let bits = self.bits.max(exponent.bits);
        if self.is_zero() {
            return match exponent.real_sign() {
                _ if exponent.is_zero() => Ok(Self::fraction(1, bits)),
                Some(Ordering::Greater) => Ok(self.clone()),
                Some(_) => Err(Fault::Infinite("divides by 0".into())),
                None => Ok(Self::inexact(ComplexBall::indeterminate(bits))),
            };
        }
        let base = self.ball(bits);
        let form = self.form().filter(|_| !self.may_be_zero());
        Ok(match exponent.as_fraction() {
            Some(r) => {
                let form = form.and_then(|form| form.power(r, self.sign().map(Ordering::is_gt)));
                Self::new(power(&base, &exponent.ball(bits), r), form)
            }
            None => {
                let form = form.and_then(|form| form.log()?.times(&*exponent.form()?)?.exp());
                Self::new(base.pow(exponent.ball(bits)), form)
            }
        })
    }

    fn combined(
        &self,
        other: &Self,
        fractions: fn(&Rational, &Rational) -> Rational,
        balls: fn(ComplexBall, ComplexBall) -> ComplexBall,
        forms: fn(&Form, &Form) -> Option<Form>,
    ) -> Self {
        let bits = self.bits.max(other.bits);
        match self.as_fraction().zip(other.as_fraction()) {
            Some((a, b)) if height(a).max(height(b)) <= MAX_EXACT_BITS => {
                Self::fraction(fractions(a, b), bits)
            }
            _ => {
                let has_form = |x: &Self| !matches!(&x.kind, Kind::Ball(both) if both.1.is_none());
                let form = (has_form(self) && has_form(other))
                    .then(|| forms(&*self.form()?, &*other.form()?));
                Self::new(balls(self.ball(bits), other.ball(bits)), form.flatten())
            }
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.combined(other, |a, b| (a + b).into(), |a, b| a + b, |a, b| Some(a.clone().plus(b)))
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.combined(other, |a, b| (a * b).into(), |a, b| a * b, Form::times)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match &self.kind {
            Kind::Fraction(x) => Number::fraction(-x, self.bits),
            Kind::Ball(both) => Number::new(
                -self.ball(self.bits),
                both.1.as_ref().map(|form| form.scaled(&(-1).into())),
            ),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.add(&-other)
    }
}

impl std::fmt::Display for Number {
    /// Short, for a message.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.as_fraction().filter(|x| height(x) <= 128) {
            Some(x) => x.fmt(f),
            None if self.is_real() => write!(f, "{:.10}", self.ball(64).real().midpoint()),
            None => write!(f, "{:.10}", self.ball(64).midpoint()),
        }
    }
}
