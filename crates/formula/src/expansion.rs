//! The expansion of a formula in powers.

use crate::answer::Answer;
use crate::error::{Error, Fault, Outcome, Result};
use crate::exact::Number;
use crate::germ::{Approach, Germ, Germs, Region, Scale};
use crate::goal::Pass;
use crate::local::{Item, Laurent, Near};
use crate::place::Place;
use crate::program::{Failure, Formula};
use crate::rug::{Integer, Rational};
use recwalk_precision::Guarantee;

/// The most terms of an expansion.
pub const MAX_TERMS: usize = 10_000;

/// One term of an expansion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// The power of x − a, or of x itself about infinity, where the powers fall.
    pub power: Rational,
    /// A fraction where exact arithmetic yields one.
    pub coefficient: Answer,
    /// A power that is no fraction. It is added to `power`, which is then 0.
    pub irrational_power: Option<Answer>,
    /// The power of the logarithm of x − a, or of x.
    pub log_power: Rational,
    /// What else the term has, such as `exp(-x^2)`.
    pub factor: Option<Formula>,
}

impl Term {
    pub(crate) fn new(power: Rational, coefficient: Answer) -> Self {
        Self { power, coefficient, irrational_power: None, log_power: 0.into(), factor: None }
    }

    /// Whether it is a multiple of a power that is a fraction.
    pub fn is_plain(&self) -> bool {
        self.irrational_power.is_none() && self.log_power.is_zero() && self.factor.is_none()
    }
}

/// The bits with which a coefficient is told from 0, beside those that many terms need.
const ALLOWANCE: u32 = 2_048;

/// So many terms may cancel.
const MAX_CANCELLED: i64 = 1_024;

/// The finest root of the variable, and the most terms of a series in it.
const MAX_ROOT: i64 = 1_000;
const MAX_LENGTH: i64 = 100_000;

/// Germs are dense in logarithms and waves, and few terms of them may cancel within their budget.
const MAX_GERM_SURPLUS: usize = 64;

/// The seconds, about, that a germ of the length asked for may take.
pub const GERM_BUDGET: usize = 20;

/// Only the terms of a germ are used, so its region can be far out.
pub const FAR_OUT: f64 = 1024.0;

/// Powers of the small variable with their coefficients, which are all that lie below `order`.
struct Known {
    terms: Vec<(Rational, Number)>,
    order: Option<Rational>,
}

impl Known {
    /// `count` terms from the first, in the longest step of at most 1 that misses none.
    fn rows(&self, count: usize, bits: u32) -> Option<Vec<(Rational, Number)>> {
        let first = self.terms.first().map_or(Rational::new(), |term| term.0.clone());
        let mut parts = Integer::from(1);
        for (power, _) in &self.terms {
            let gap = Rational::from(power - &first);
            if gap.clone() * &parts < count {
                parts.lcm_mut(gap.denom());
            }
        }
        let row = |k: usize| {
            let power = Rational::from((k, &parts)) + &first;
            let found = self.terms.binary_search_by(|term| term.0.cmp(&power));
            let coefficient = found.map_or(Number::fraction(0, bits), |k| self.terms[k].1.clone());
            self.order.as_ref().is_none_or(|order| power < *order).then_some((power, coefficient))
        };
        (0..count).map(row).collect()
    }
}

fn by_series(
    formula: &Formula,
    approach: &Approach,
    count: usize,
    bits: u32,
) -> std::result::Result<Vec<(Rational, Number)>, Failure> {
    let (mut root, mut surplus) = (1, 2);
    let whole = |fault| Failure { fault, step: formula.root() };
    loop {
        let laurent = Laurent { bits, length: (count as i64 + surplus) * root };
        if laurent.length > MAX_LENGTH {
            return Err(whole(Fault::TooLarge));
        }
        let centre = approach.point.clone().unwrap_or(Number::fraction(0, bits));
        let x = Item::Varying(
            laurent.variable(&centre, -i64::from(approach.power()) * root).map_err(whole)?,
        );
        let is_last = surplus >= MAX_CANCELLED;
        match formula.run(&Near(&laurent), &[&x], &[]) {
            Ok(value) => {
                let series = &Near(&laurent).lifted(&value).series;
                let terms: Vec<_> = series.terms().map(|(k, c)| ((k, root).into(), c)).collect();
                // If nothing else shows, the terms from the constant on are 0.
                let is_found = !terms.is_empty() || is_last || value.known().is_some();
                let known = Known { terms, order: Some((series.order(), root).into()) };
                match known.rows(count, bits) {
                    Some(rows) if is_found => return Ok(rows),
                    _ if is_last => return Err(whole(Fault::TooFewTerms)),
                    _ => {}
                }
            }
            Err(Failure { fault: Fault::Ramified(more), .. })
                if root * i64::from(more) <= MAX_ROOT =>
            {
                root *= i64::from(more);
                continue;
            }
            Err(Failure { fault: Fault::TooFewTerms, .. }) if !is_last => {}
            Err(failure) => return Err(failure),
        }
        surplus *= 8;
    }
}

/// The terms of a germ as far as they are powers, and whether one that is none ends them.
fn powers(germ: Germ) -> Outcome<(Known, bool)> {
    let order = |scale: &Scale| match scale.power.as_fraction() {
        _ if !scale.rates.is_empty() => Ok(None),
        Some(power) => Ok(Some(Rational::from(-power))),
        None => Ok(scale.power.ball(64).real().upper().to_rational().map(|power| -power)),
    };
    let mut terms = Vec::new();
    for term in germ.terms {
        match term.scale.as_growth().filter(|growth| growth.logs.is_zero()) {
            Some(growth) => terms.push((-growth.power, term.coefficient)),
            None => {
                let order: Outcome<_> = order(&term.scale);
                return Ok((Known { terms, order: Some(order?.unwrap_or(i64::MIN.into())) }, true));
            }
        }
    }
    let order = match germ.rest {
        Some(rest) => Some(order(&rest.scale)?.ok_or(Fault::TooFewTerms)?),
        None => None,
    };
    Ok((Known { terms, order }, false))
}

/// Where logarithms or exponentials cancel, or the expansion is asymptotic.
///
/// It fails only for want of work. With `None`, the germs show no more than the series did.
fn by_germs(
    formula: &Formula,
    approach: &Approach,
    count: usize,
    bits: u32,
) -> std::result::Result<Option<Vec<(Rational, Number)>>, Failure> {
    for length in [count + 2, 2 * count + 8, 3 * count + MAX_GERM_SURPLUS] {
        // The first length is what the user has asked for. The others are a search, which must end soon.
        let budget = if length == count + 2 { GERM_BUDGET } else { 1 };
        let germs = Germs::new(Region::axis(FAR_OUT), length, bits).with_budget(budget);
        match germs.widest(formula, approach, |_, germ| powers(germ)) {
            Ok((known, is_ended)) => {
                let rows = known
                    .rows(count, bits)
                    .filter(|_| !known.terms.is_empty() || known.order.is_none());
                if is_ended || rows.is_some() {
                    return Ok(rows.filter(|_| !is_ended));
                }
            }
            Err(Failure { fault: Fault::TooFewTerms, .. }) => {}
            Err(failure @ Failure { fault: Fault::TooLarge, .. }) => return Err(failure),
            Err(_) => break,
        }
    }
    Ok(None)
}

/// `count` terms in the small variable at `bits` bits, or at more if a coefficient cannot be told from 0.
pub fn rows(
    formula: &Formula,
    about: &Place,
    count: usize,
    bits: u32,
) -> Result<Vec<(Rational, Number)>> {
    let mut working = bits + 32 + 2 * count.ilog2();
    loop {
        let point = about.as_formula().map(|point| point.number(working)).transpose()?;
        let approach = Approach { point, side: 1 };
        match by_series(formula, &approach, count, working) {
            Ok(rows) => return Ok(rows),
            Err(Failure { fault: Fault::TooFewBits, .. }) if working < bits + 2_048 => working *= 4,
            Err(failure) => {
                let may_cancel = matches!(failure.fault, Fault::NoRule(_) | Fault::Ramified(_));
                let rows = may_cancel.then(|| by_germs(formula, &approach, count, working));
                let rows = rows.unwrap_or(Ok(None)).and_then(|rows| rows.ok_or(failure));
                return rows.map_err(|failure| no_series(formula, about, &failure));
            }
        }
    }
}

/// One pass of the coefficients. It leaves their powers in `powers`.
pub fn pass(
    formula: &Formula,
    about: &Place,
    count: usize,
    bits: u32,
    powers: &mut Vec<Rational>,
) -> Result<Pass> {
    if !(1..=MAX_TERMS).contains(&count) {
        return Err(Error::Invalid(format!("terms must be from 1 to {MAX_TERMS}, not {count}")));
    }
    about.as_formula().map_or(Ok(()), Formula::require_constant)?;
    formula.require_clear_variable()?;
    // About −∞ the formula is expanded in −x, and the powers are turned back.
    let is_mirrored = matches!(about, Place::MinusInfinity);
    let rows = rows(
        is_mirrored.then(|| formula.mirrored()).as_ref().unwrap_or(formula),
        about,
        count,
        bits,
    )?;
    *powers = rows
        .iter()
        .map(|row| if about.as_formula().is_some() { row.0.clone() } else { -row.0.clone() })
        .collect();
    let turned = |(power, c): (Rational, Number)| match is_mirrored {
        true => Number::fraction(-1, bits + 32)
            .power(&Number::fraction(power, bits + 32))
            .map_or(c.clone(), |turn| &turn * &c),
        false => c,
    };
    // A coefficient may be as small as 1/n!², and still be no zero.
    let allowance =
        if formula.is_nested() { 64 } else { ALLOWANCE } + 2 * count as u32 * (count.ilog2() + 1);
    Ok(Pass {
        numbers: rows.into_iter().map(turned).collect(),
        guarantee: Guarantee::Proved,
        allowance,
    })
}

pub fn no_series(formula: &Formula, about: &Place, failure: &Failure) -> Error {
    match failure.fault {
        Fault::Infinite(_) | Fault::Inner(_) => formula.error(failure),
        _ => Error::NotASeries(format!(
            "no expansion about {} was found: {}",
            about.quoted(),
            formula.explain(failure)
        )),
    }
}
