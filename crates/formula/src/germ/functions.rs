//! Functions of germs.
//!
//! If f is analytic and at most M for |z| ≤ r, its Taylor series from the term n on is at most
//! M (|z|/r)ⁿ/(1 − |z|/r). Every function of a germ that tends to a limit is bounded in that way.

use super::arithmetic::Monic;
use super::region::{UNBOUNDED, angle, upper};
use super::{Bound, Germ, Germs, Growth, Region, Scale, Shape, Term};
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::functions::{Asymptotic, Entire, Nature, by_ratios};
use crate::local::{Item, Laurent, Limit, Local, NOT_REAL, Near, cauchy, displaced};
use crate::program::{Algebra, Formula, Function, Id};
use crate::{Ball, ComplexBall};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// The exponential of a larger constant is near the end of the range of floats.
const MAX_CONSTANT: f64 = 1e8;

/// A whole power up to this one is multiplied out, which keeps a polynomial exact.
const MAX_MULTIPLIED: i64 = 64;

const ON_A_CUT: Fault = Fault::NoRule("may cross a branch cut");

/// The error factor of a Taylor series of `n` terms, for |z| ≤ `size`.
fn taylor_error(bound: Ball, radius: &Ball, size: &Ball, n: usize) -> Ball {
    bound / radius.pow(n) / (1 - size / radius)
}

impl Germs {
    fn number(&self, x: impl Into<crate::rug::Rational>) -> Number {
        Number::fraction(x, self.bits)
    }

    /// Takes note of the root of X that a new factor needs.
    fn note(&self, scale: &Scale) {
        let power =
            scale.as_growth().filter(|growth| growth.logs.is_zero()).map(|growth| growth.power);
        self.root.set(
            self.root
                .get()
                .zip(power)
                .and_then(|(q, power)| power.denom().clone().lcm_u(q).to_u32()),
        );
    }

    fn size(&self, a: &Germ) -> Outcome<Ball> {
        a.sup(&Scale::one(), self.region).map(|size| upper(&size))
    }

    /// Whether it tends to 0.
    fn vanishes(&self, a: &Germ) -> Outcome<bool> {
        a.bounds().try_fold(true, |all, bound| Ok(all && bound.scale.order()?.is_lt()))
    }

    /// The constant term, and the others.
    pub fn split(&self, a: &Germ) -> (Number, Germ) {
        let mut others = a.clone();
        let place = others.terms.iter().position(|term| term.scale.is_one());
        let constant = place.map_or(self.number(0), |k| others.terms.remove(k).coefficient);
        others.is_real &= constant.is_real();
        (constant, others)
    }

    /// A ball that holds all values of a bounded germ.
    pub fn range(&self, a: &Germ) -> Outcome<ComplexBall> {
        let (constant, others) = self.split(a);
        let range = constant.ball(self.bits).widened(&self.size(&others)?);
        Ok(if a.is_real && self.region.shape == Shape::Axis { range.real().into() } else { range })
    }

    /// A germ of which only its values on `range` are known.
    fn image(&self, range: &ComplexBall, f: impl Fn(&ComplexBall) -> ComplexBall) -> Outcome<Germ> {
        let is_lax = self.is_lax(&Germ { is_real: range.imag().is_zero(), ..Germ::default() });
        self.within(&if is_lax { f(range) } else { range.analytic_image(false, f) })
    }

    /// A germ that stays within a ball.
    pub(super) fn within(&self, image: &ComplexBall) -> Outcome<Germ> {
        image.is_finite().then_some(()).ok_or(UNBOUNDED)?;
        let centre = image.centre();
        let mut germ = self.constant(&Number::inexact(centre.clone()));
        germ.is_real = image.imag().is_zero();
        self.neglect(
            &mut germ,
            Bound { factor: (image - centre).modulus_bound(), scale: Scale::one() },
        )?;
        Ok(germ)
    }

    /// f(`small`), where f has the Taylor `coefficients` at 0.
    fn by_taylor(
        &self,
        small: &Germ,
        f: impl Fn(&ComplexBall) -> ComplexBall,
        coefficients: impl FnOnce() -> Outcome<Vec<Number>>,
    ) -> Outcome<Germ> {
        if !self.vanishes(small)? {
            return self.image(&self.range(small)?, f);
        }
        let size = self.size(small)?;
        // A disc that is barely wider than the germ gives a poor bound, and a narrower region does better.
        let least = upper(&(&size * 1.25));
        let radii =
            cauchy::radii().map(|r| Ball::new(r, 64)).take_while(|r| (r - &least).is_positive());
        let bounded = |r: Ball| Some((cauchy::bound_on_disc(&f, &r, self.bits.min(256))?, r));
        let (bound, radius) = radii.into_iter().find_map(bounded).ok_or(Fault::TooWide)?;
        let coefficients = coefficients()?;
        self.composed(
            &coefficients,
            small,
            &taylor_error(bound, &radius, &size, coefficients.len()),
        )
    }

    /// The size of what follows the leading term, which must be below it.
    fn dominance(&self, monic: &Monic) -> Outcome<Ball> {
        let size = self.size(&monic.small)?;
        match (1 - &size).is_positive() {
            true => Ok(size),
            false if self.vanishes(&monic.small)? => Err(Fault::TooWide),
            false => Err(Fault::NoRule("has no term that outweighs the others")),
        }
    }

    /// At most the modulus, on all of the region.
    pub fn least(&self, a: &Germ) -> Outcome<Ball> {
        let monic = self.monic(a)?;
        Ok(monic.first.coefficient.ball(64).modulus() * (1 - self.dominance(&monic)?)
            / self.region.sup(&monic.first.scale.recip())?)
    }

    /// At least |arg a| on `region`, if that stays below `most`.
    fn phase(&self, a: &Germ, region: Region, most: Ball) -> Outcome<Ball> {
        let monic = self.monic(a)?;
        let of_first =
            angle(&monic.first.coefficient) + region.spread(&monic.first.scale).ok_or(ON_A_CUT)?;
        let phase = &of_first + self.dominance(&monic)? * (Ball::pi(64) >> 1);
        let far_out =
            Region { start: f64::MAX, ..region }.spread(&monic.first.scale).ok_or(ON_A_CUT)?;
        match (&most - &phase).is_positive() {
            true => Ok(phase),
            false if (most - angle(&monic.first.coefficient) - far_out).is_positive() => {
                Err(Fault::TooWide)
            }
            false => Err(ON_A_CUT),
        }
    }

    /// Checks that the logarithm of a is the sum of those of its factors, and says whether it is real.
    fn is_positive(&self, a: &Germ) -> Outcome<bool> {
        if a.is_real {
            return Ok(self.sign(a)?.is_gt());
        }
        // In a wedge the function is by definition what it continues from the axis.
        let region = if self.region.shape == Shape::Wedge {
            Region::axis(self.region.start)
        } else {
            self.region
        };
        self.phase(a, region, Ball::pi(64)).map(|_| false)
    }

    fn whole_power(&self, a: &Germ, n: i64) -> Outcome<Germ> {
        if n == 1 {
            return Ok(a.clone());
        }
        let root = self.whole_power(a, n / 2)?;
        let square = self.product(&root, &root)?;
        if n % 2 == 0 { Ok(square) } else { self.product(&square, a) }
    }

    /// (1 + `small`)ʳ times the power of the leading term.
    fn binomial(&self, a: &Germ, r: &Number) -> Outcome<Germ> {
        let is_whole = r.as_whole().is_some();
        let is_real = if is_whole { a.is_real } else { self.is_positive(a)? && r.is_real() };
        let Monic { first, small } = self.monic(a)?;
        let ratio = |k| (r - &self.number(k)).over(&self.number(k + 1));
        let f = |z: &ComplexBall| (z + 1).pow(r.ball(z.bits()));
        let series = self.by_taylor(&small, f, || by_ratios(self.length, self.bits, ratio))?;
        let by = Term { coefficient: first.coefficient.power(r)?, scale: first.scale.raised(r)? };
        self.note(&by.scale);
        Ok(Germ { is_real, ..self.scaled(&series, &by) })
    }

    /// exp a for a real a that falls too fast to be a rate: a ≤ −c·G for a growth G.
    fn crushed(&self, a: &Germ) -> Outcome<Germ> {
        if self.region.shape != Shape::Axis || self.sign(a)?.is_gt() {
            return Err(Fault::NoRule("grows or turns too fast"));
        }
        let monic = self.monic(a)?;
        let growth =
            monic.first.scale.as_growth().unwrap_or(Growth { power: 1.into(), logs: 0.into() });
        let ratio = Scale::new(&growth.power, &growth.logs).over(&monic.first.scale);
        let least = monic.first.coefficient.ball(64).modulus() * (1 - self.dominance(&monic)?)
            / self.region.sup(&ratio)?;
        let rate = Number::inexact(upper(&-least).into());
        let rest = Bound { factor: Ball::new(1, 64), scale: Scale::exponential(growth, rate) };
        Ok(Germ { terms: Vec::new(), rest: Some(rest), is_real: true })
    }

    /// f(c + ε) − f(c), where several arguments vary. By Schwarz's lemma it is at most 2M Σ|εⱼ|/r.
    pub(super) fn by_schwarz(
        &self,
        smalls: &[Germ],
        f: impl Fn(&ComplexBall) -> ComplexBall,
    ) -> Outcome<Germ> {
        let mut all = Germ::default();
        smalls.iter().flat_map(Germ::bounds).try_for_each(|bound| self.neglect(&mut all, bound))?;
        self.by_taylor(&all, f, || Ok(vec![self.number(0)]))
    }
}

impl Local for Germs {
    type Value = Germ;

    fn bits(&self) -> u32 {
        self.bits
    }

    fn constant(&self, c: &Number) -> Germ {
        Germ::term(c.clone(), Scale::one())
    }

    fn sum(&self, a: &Germ, b: &Germ) -> Outcome<Germ> {
        let mut sum = a.clone();
        self.add(&mut sum, b.clone())?;
        self.tidied(sum, self.length)
    }

    fn product(&self, a: &Germ, b: &Germ) -> Outcome<Germ> {
        self.multiplied(a, b, self.length)
    }

    fn power(&self, a: &Germ, r: &Number) -> Outcome<Germ> {
        if let Some(n @ 1..=MAX_MULTIPLIED) = r.as_whole() {
            return self.whole_power(a, n);
        }
        match self.binomial(a, r) {
            Err(Fault::TooFewTerms | Fault::NoRule(_))
                if self.is_lax(a) && r.sign() == Some(Greater) =>
            {
                let raised = |bound: Bound| -> Outcome<Bound> {
                    Ok(Bound {
                        factor: upper(&bound.factor).pow(r.ball(64).real()),
                        scale: bound.scale.raised(r)?,
                    })
                };
                Ok(Germ { rest: self.bound(a)?.map(raised).transpose()?, ..Germ::default() })
            }
            outcome => outcome,
        }
    }

    fn exp(&self, a: &Germ) -> Outcome<Germ> {
        if let Some(rest) = &a.rest
            && rest.scale.order()?.is_gt()
        {
            return self
                .crushed(a)
                .map_err(|fault| if fault == Fault::TooWide { fault } else { Fault::TooFewTerms });
        }
        let (constant, mut small) = self.split(a);
        let mut by = Term { coefficient: self.number(1), scale: Scale::one() };
        while small.terms.first().map(|term| term.scale.order()).transpose()? == Some(Greater) {
            let term = small.terms.remove(0);
            let Some(growth) = term.scale.as_growth() else { return self.crushed(a) };
            if self.region.shape == Shape::Wedge && growth != Growth::linear() {
                return Err(UNBOUNDED);
            }
            small.is_real &= term.coefficient.is_real();
            by.scale = by.scale.times(&Scale::exponential(growth, term.coefficient));
        }
        if constant.bound().upper() > MAX_CONSTANT {
            by.scale = by.scale.times(&Scale::exponential(Growth::default(), constant));
        } else {
            by.coefficient = Numbers(self.bits).of(Function::EXP, &constant)?;
        }
        let coefficients = || by_ratios(self.length, self.bits, |k| self.number(k + 1).recip());
        self.note(&by.scale);
        let series = self.by_taylor(&small, ComplexBall::exp, coefficients)?;
        Ok(Germ { is_real: a.is_real, ..self.scaled(&series, &by) })
    }

    fn log(&self, a: &Germ) -> Outcome<Germ> {
        let is_real = self.is_positive(a)?;
        let Monic { first, small } = self.monic(a)?;
        let coefficient =
            |k: i64| if k == 0 { self.number(0) } else { self.number((k % 2 * 2 - 1, k)) };
        let mut log = self.by_taylor(&small, ComplexBall::ln_1p, || {
            Ok((0..=self.length as i64).map(coefficient).collect())
        })?;
        self.add(
            &mut log,
            self.constant(&Numbers(self.bits).of(Function::LOG, &first.coefficient)?),
        )?;
        self.root.set(self.root.get().filter(|_| first.scale.is_one()));
        for (growth, mut g) in first.scale.all_rates() {
            g.raise_to(self.bits);
            self.add(&mut log, Germ::term(g, Scale::new(growth.power, growth.logs)))?;
        }
        // |log u| ≤ ln|u| + π/2, which is below 4|u|^(1/4).
        let factor = Ball::new(&first.scale.logs, 64).abs() * 4;
        self.neglect(&mut log, Bound { factor, scale: Scale::new(0, (1, 4)) })?;
        self.tidied(Germ { is_real, ..log }, self.length)
    }

    fn limit(&self, a: &Germ) -> Outcome<Limit> {
        let (constant, others) = self.split(a);
        Ok(match others.bounds().next().map_or(Ok(Less), |first| first.scale.order())? {
            Greater if others.terms.is_empty() => return Err(Fault::TooFewTerms),
            Greater => Limit::Infinite,
            Equal => Limit::Wandering,
            Less => Limit::Finite(constant),
        })
    }

    fn is_real(&self, a: &Germ) -> bool {
        a.is_real
    }

    fn made_real(&self, mut a: Germ) -> Germ {
        let has_plain_rest = self.region.shape == Shape::Axis
            || a.rest.as_ref().is_none_or(|rest| rest.scale.is_real());
        if has_plain_rest && a.terms.iter().all(|term| term.scale.is_real()) {
            a.terms.iter_mut().for_each(|term| [term.coefficient, _] = term.coefficient.parts());
            a.terms.retain(|term| !term.coefficient.is_zero());
        }
        Germ { is_real: true, ..a }
    }

    fn sign(&self, a: &Germ) -> Outcome<Ordering> {
        a.is_real.then_some(()).ok_or(NOT_REAL)?;
        let monic = self.monic(a)?;
        self.dominance(&monic)?;
        let Term { coefficient, scale } = &monic.first;
        if scale.is_real() { coefficient.sign().ok_or(Fault::TooFewBits) } else { Err(NOT_REAL) }
    }

    fn analytic(
        &self,
        function: Function,
        arguments: &[&Item<Germ>],
        centres: &[Number],
    ) -> Outcome<Germ> {
        let smalls: Vec<_> =
            arguments.iter().filter_map(|x| x.varying()).map(|x| self.split(x).1).collect();
        let f = |offset: &ComplexBall| displaced(function, arguments, centres, offset);
        let [small] = &smalls[..] else {
            let value = Numbers(self.bits).call(function, &centres.iter().collect::<Vec<_>>())?;
            let change =
                self.by_schwarz(&smalls, |offset| f(offset) - value.ball(offset.bits()))?;
            return self.sum(&self.constant(&value), &change);
        };
        self.by_taylor(small, f, || {
            // A quotient in a rule may cost a term or two.
            let laurent = Laurent { bits: self.bits, length: self.length as i64 + 3 };
            let moved = |(argument, centre): (&&Item<Germ>, &Number)| match argument {
                Item::Known(c) => Ok(Item::Known(c.clone())),
                Item::Varying(_) => laurent.variable(centre, 1).map(Item::Varying),
            };
            let arguments: Vec<_> =
                arguments.iter().zip(centres).map(moved).collect::<Outcome<_>>()?;
            let value = Near(&laurent).call(function, &arguments.iter().collect::<Vec<_>>())?;
            let series = &Near(&laurent).lifted(&value).series;
            (0..=self.length as i64)
                .map(|k| series.coefficient(k).ok_or(Fault::TooFewTerms))
                .collect()
        })
    }

    fn entire(&self, series: Entire, parameters: &[&Number], x: &Germ) -> Outcome<Germ> {
        let (size, radius) = (self.size(x)?, Ball::new(Entire::RADIUS, 64));
        (&radius - &size * 1.25).is_positive().then_some(()).ok_or(Fault::TooWide)?;
        let coefficients = series.coefficients(parameters, self.length + 1, self.bits)?;
        let error = taylor_error(series.bound(parameters)?, &radius, &size, coefficients.len());
        let is_real = x.is_real && parameters.iter().all(|a| a.is_real());
        Ok(Germ { is_real, ..self.composed(&coefficients, x, &error)? })
    }

    fn asymptotic(&self, series: Asymptotic, parameters: &[&Number], x: &Germ) -> Outcome<Germ> {
        self.root.set(None);
        let phase = match (series, self.region.shape) {
            (Asymptotic::Tricomi, _) if self.is_lax(x) => Ball::pi(64),
            (Asymptotic::AiryZero, shape) if shape != Shape::Axis => return Err(UNBOUNDED),
            _ => self.phase(x, self.region, Ball::pi(64))?,
        };
        let small = self.power(x, &self.number(-1))?;
        let truncation = series.truncation(parameters, self.length, &phase, self.bits)?;
        (1 - self.size(&small)? * &truncation.least)
            .is_positive()
            .then_some(())
            .ok_or(Fault::TooWide)?;
        let sum = self.composed(&truncation.coefficients, &small, &truncation.error)?;
        Ok(Germ { is_real: matches!(series, Asymptotic::AiryZero), ..sum })
    }

    fn operator(&self, formula: &Formula, id: Id, operands: &[&Item<Germ>]) -> Outcome<Item<Germ>> {
        self.of_operator(formula, id, operands).map(Item::Varying)
    }

    fn is_rightward(&self, x: &Germ) -> Outcome<bool> {
        match self.phase(x, self.region, Ball::pi(64) >> 1) {
            Err(Fault::NoRule(_)) => Ok(false),
            outcome => outcome.map(|_| true),
        }
    }

    fn bounded(&self, function: Function, arguments: &[&Item<Germ>]) -> Option<Germ> {
        let [Item::Varying(x)] = arguments[arguments.len() - 1..] else { return None };
        let parameters: Vec<_> =
            arguments[..arguments.len() - 1].iter().map(|a| a.known()).collect::<Option<_>>()?;
        let f = |z: &ComplexBall| {
            let balls: Vec<_> = parameters.iter().map(|a| a.ball(z.bits())).collect();
            function.on_balls(&balls.iter().chain([z]).collect::<Vec<_>>())
        };
        let at_most_one = Bound { factor: Ball::new(1, 64), scale: Scale::one() };
        let real = |rest| Some(Germ { terms: Vec::new(), rest, is_real: true });
        match function.definition().nature {
            _ if !self.is_lax(x) => self.image(&self.range(x).ok()?, f).ok(),
            Nature::Sin | Nature::Cos | Nature::Sign if x.is_real && self.range(x).is_err() => {
                real(Some(at_most_one))
            }
            Nature::Floor if x.is_real => self.sum(x, &real(Some(at_most_one))?).ok(),
            _ if function == Function::ABS => real(self.bound(x).ok()?),
            _ => self.image(&self.range(x).ok()?, f).ok(),
        }
    }
}
