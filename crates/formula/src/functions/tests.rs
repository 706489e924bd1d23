//! Every row of the table, from the table itself: what it says of a function against the function's value on balls.

use super::table::TABLE;
use super::{Cut, Entire, Identity, Nature, Place, by_rule};
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::local::cauchy;
use crate::program::{Algebra, Constant, Formula, Function, Operator};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;

const BITS: u32 = 320;

/// A comparison counts if both sides have so many bits.
const SHARP: u32 = 24;

/// The terms of the series that only rules call. Their bounds then matter, and are tested too.
const TERMS: usize = 40;

/// Zero, whole, negative, half, huge and complex ones, and a whole one that is only known as a ball.
const PARAMETERS: [&str; 13] = [
    "0",
    "1",
    "2",
    "-1",
    "-2",
    "-5",
    "1/2",
    "-5/2",
    "1/3",
    "101",
    "-201/2",
    "1/2 + i",
    "-2*(sin(1)^2 + cos(1)^2)",
];

/// The two axes, which hold all cuts, and points in each quadrant and just beside the axes.
const DIRECTIONS: [&str; 12] = [
    "1",
    "-1",
    "i",
    "-i",
    "1 + i/2",
    "1 - i",
    "-1 + i",
    "-1 - i/2",
    "-1 + i/1000",
    "-1 - i/1000",
    "1/1000 + i",
    "-1/1000 - i",
];

const NEAR: [&str; 2] = ["1/1000", "3/17"];
const MIDDLE: [&str; 3] = ["5/7", "1", "17/7"];
const FAR: [&str; 2] = ["241/3", "100001/3"];

fn number(text: &str) -> Number {
    text.parse::<Formula>().unwrap().number(BITS).unwrap()
}

/// Choices of the parameters of `function`, as text: all of them, or of three parameters a spread and those of a logarithm.
fn parameters(function: Function) -> Vec<Vec<&'static str>> {
    let all = (1..function.arity()).fold(vec![Vec::new()], |choices, _| {
        choices.iter().flat_map(|before| PARAMETERS.map(|a| [&before[..], &[a]].concat())).collect()
    });
    let more: &[&[&str]] = match function.name() {
        "hyp2f1" => &[&["1/2", "1/2", "1"], &["1/3", "2/3", "4"], &["1/2", "5/2", "1"]],
        "jtheta" => &[&["3", "0"], &["4", "0"], &["4", "1/3"], &["3", "1/2 + i"]],
        _ => &[],
    };
    let step = match function.name() {
        "hyp2f1" => 59,
        "hyperu" | "laguerre" => 4,
        _ => 1,
    };
    all.into_iter().step_by(step).chain(more.iter().map(|choice| choice.to_vec())).collect()
}

fn around(centre: i32, distances: &[&str]) -> Vec<Number> {
    let on_circle =
        |r| DIRECTIONS.map(|direction| number(&format!("{centre} + ({r})*({direction})")));
    distances.iter().flat_map(on_circle).collect()
}

/// Points from all over a `place`.
fn points(place: Place) -> Vec<Number> {
    let (finite, far) = ([around(0, &NEAR), around(0, &MIDDLE)].concat(), around(0, &FAR));
    let all = [finite.clone(), far.clone()].concat();
    let such = |points: Vec<Number>, is_there: fn(&Number) -> bool| {
        points.into_iter().filter(is_there).collect()
    };
    match place {
        Place::At(centre) => around(centre, &NEAR),
        Place::Pole => [0, -1, -4].into_iter().flat_map(|centre| around(centre, &NEAR)).collect(),
        Place::Negative => such(all, |x| x.sign().is_some_and(|sign| sign.is_lt())),
        Place::Real => such(all, Number::is_real),
        Place::OverMinusE { is_real } => {
            let points = around(0, &["1/100"]).into_iter().filter(|x| !is_real || x.is_real());
            points.map(|x| &x - &number("1/e")).collect()
        }
        Place::WideRight => such(far, |x| (x.ball(64).ln().imag().abs() - 2).is_negative()),
        Place::Finite => finite,
        Place::Right => such(far, |x| x.real_sign().is_some_and(|sign| sign.is_gt())),
        Place::Left => such(far, |x| x.real_sign().is_some_and(|sign| sign.is_lt())),
        Place::FarPositive => such(far, |x| x.sign().is_some_and(|sign| sign.is_gt())),
        Place::Far => far,
        Place::Singular | Place::Anywhere => all,
    }
}

/// Numbers, on which the series that only rules call are summed with their bounds.
struct Points(Numbers);

/// Σ cₖ zᵏ, to within `error`·|z|ⁿ.
fn summed(coefficients: &[Number], z: &ComplexBall, error: &Ball) -> Number {
    let sum = coefficients.iter().rfold(ComplexBall::new(0, BITS), |sum, c| sum * z + c.ball(BITS));
    Number::inexact(sum.widened(&(z.modulus_bound().pow(coefficients.len()) * error)))
}

impl Algebra for Points {
    type Value = Number;

    fn fraction(&self, x: &Rational) -> Number {
        self.0.fraction(x)
    }

    fn constant(&self, constant: Constant) -> Number {
        self.0.constant(constant)
    }

    fn negated(&self, a: &Number) -> Outcome<Number> {
        self.0.negated(a)
    }

    fn binary(&self, operator: Operator, a: &Number, b: &Number) -> Outcome<Number> {
        self.0.binary(operator, a, b)
    }

    fn bound(&self, formula: &Formula, id: usize, operands: &[&Number]) -> Outcome<Number> {
        self.0.bound(formula, id, operands)
    }

    fn call(&self, function: Function, arguments: &[&Number]) -> Outcome<Number> {
        let (x, parameters) = arguments.split_last().unwrap();
        let z = x.ball(BITS);
        match function.definition().nature {
            Nature::Entire(series) => {
                (z.modulus() - Entire::RADIUS).is_negative().then_some(()).ok_or(Fault::TooWide)?;
                let radius = Ball::new(Entire::RADIUS, 64);
                let error =
                    series.bound(parameters)? / radius.pow(TERMS) / (1 - z.modulus() / radius);
                Ok(summed(&series.coefficients(parameters, TERMS, BITS)?, &z, &error))
            }
            Nature::Polynomial(series) => series.polynomial(self, parameters, x, |c| c),
            Nature::Asymptotic(series) => {
                let cut = series.truncation(parameters, TERMS, &z.ln().imag().abs(), BITS)?;
                (z.modulus() - cut.least).is_positive().then_some(()).ok_or(Fault::TooWide)?;
                Ok(summed(&cut.coefficients, &z.recip(), &cut.error))
            }
            _ => match function.definition().rules {
                [Identity { place: Place::Anywhere, rule, .. }]
                    if function.definition().is_hidden =>
                {
                    by_rule(self, rule, arguments)
                }
                _ => self.0.call(function, arguments),
            },
        }
    }
}

/// 1 if both sides are sharp. It panics if they differ, or if the rule finds a pole where there is none.
fn compare(truth: &ComplexBall, claim: Outcome<Number>, what: impl Fn() -> String) -> usize {
    let claim = match claim {
        _ if !truth.is_finite() => return 0,
        Err(Fault::Infinite(how)) => panic!("{}: a part of the rule {how}", what()),
        Err(_) => return 0,
        Ok(claim) => claim.ball(BITS),
    };
    let gap = truth - &claim;
    assert!(gap.contains_zero(), "{}: the function is {truth:.20}, the rule {claim:.20}", what());
    usize::from(gap.is_finite() && gap.radius_size() <= truth.size() >> SHARP)
}

/// Runs `check` on the arguments of every row, and asks for some sharp comparisons from each of its `claims`.
fn for_each_claim<C: Send + Sync>(
    claims: impl Fn(Function) -> Vec<(Place, C)> + Sync,
    check: impl Fn(Function, &C, &[&Number], &dyn Fn() -> String) -> usize + Sync,
) {
    // The zeros of Ai have a value only at whole numbers, and a test of their own.
    Function::public()
        .filter(|function| function.name() != "airyaizero")
        .collect::<Vec<_>>()
        .into_par_iter()
        .for_each(|function| {
            for (index, (place, claim)) in claims(function).iter().enumerate() {
                let points = points(*place);
                let with = |texts: Vec<&str>| -> usize {
                    let parameters: Vec<_> = texts.iter().map(|text| number(text)).collect();
                    let at = |x: &Number| {
                        let what =
                            || format!("claim {index} of {} for {texts:?} at {x}", function.name());
                        check(
                            function,
                            claim,
                            &parameters.iter().chain([x]).collect::<Vec<_>>(),
                            &what,
                        )
                    };
                    points.iter().map(at).sum()
                };
                let sharp: usize = parameters(function).into_par_iter().map(with).sum();
                // Only the size of Lambert's function is claimed far out.
                let is_bound = function == Function::LAMBERTW && matches!(place, Place::Far);
                assert!(
                    sharp >= 2 || is_bound,
                    "claim {index} of {} was compared {sharp} times",
                    function.name()
                );
            }
        });
}

#[test]
fn every_identity_holds_on_all_of_its_place() {
    let identities = |function: Function| {
        function.definition().rules.iter().map(|identity| (identity.place, identity)).collect()
    };
    for_each_claim(identities, |function, identity, arguments, what| {
        let is_real = arguments.iter().all(|x| x.is_real());
        let is_claimed = identity.condition.holds(&arguments[..arguments.len() - 1])
            && (is_real || !matches!(identity.place, Place::Real));
        if !is_claimed {
            return 0;
        }
        let claim = by_rule(&Points(Numbers(BITS)), identity.rule, arguments);
        // A rule serves near its place, and may be 0/0 at a branch point itself.
        let is_branch_point = matches!(identity.place, Place::Singular) && claim.is_err();
        if is_branch_point {
            0
        } else {
            compare(&function.on_numbers(arguments, BITS), claim, what)
        }
    });
}

/// f′ in the last argument from values on a small circle, if f is analytic there.
fn slope(function: Function, arguments: &[&Number]) -> Option<ComplexBall> {
    const RADIUS: f64 = 1.0 / 65_536.0;
    let (x, parameters) = arguments.split_last()?;
    let f = |offset: &ComplexBall| {
        let balls: Vec<_> = parameters.iter().map(|a| a.ball(offset.bits())).collect();
        function
            .on_balls(&balls.iter().chain([&(offset + x.ball(offset.bits()))]).collect::<Vec<_>>())
    };
    let bound = cauchy::bound_on_disc(f, &Ball::new(RADIUS, 64), 64)?;
    cauchy::coefficients(f, RADIUS, &bound, 2, 64).pop()
}

#[test]
fn every_function_is_its_formula_or_has_its_derivative() {
    let nature = |function: Function| match function.definition().nature {
        nature @ (Nature::Same(_)
        | Nature::Slope(_)
        | Nature::LogSlope(_)
        | Nature::Derives(_)
        | Nature::Solves(..)) => {
            vec![(Place::Finite, nature)]
        }
        _ => Vec::new(),
    };
    for_each_claim(nature, |function, nature, arguments, what| {
        let value = function.on_numbers(arguments, BITS);
        let (truth, rule) = match *nature {
            Nature::Same(rule) => (Some(value), rule),
            Nature::Slope(rule) | Nature::Derives(rule) | Nature::Solves(_, rule) => {
                (slope(function, arguments), rule)
            }
            Nature::LogSlope(rule) => (slope(function, arguments).map(|slope| slope / value), rule),
            _ => unreachable!(),
        };
        // A formula or a derivative may be 0/0 at a point, and is then an error there.
        let claim = by_rule(&Numbers(BITS), rule, arguments).ok();
        truth.zip(claim).map_or(0, |(truth, claim)| compare(&truth, Ok(claim), what))
    });
}

fn is_on(cut: Cut, x: &Number) -> bool {
    match cut {
        Cut::Below(end) => x.as_fraction().is_some_and(|x| *x <= end),
        Cut::Above(end) => x.as_fraction().is_some_and(|x| *x >= end),
        Cut::Imaginary => (x * x).as_fraction().is_some_and(|square| *square <= -1),
    }
}

#[test]
fn every_function_is_analytic_off_its_cuts_and_infinite_where_its_row_says() {
    let has_own_cuts = |function: Function| {
        let is_own = !matches!(function.definition().nature, Nature::Same(_))
            && !function.definition().is_piecewise;
        Vec::from_iter(is_own.then_some((Place::Finite, ())))
    };
    for_each_claim(has_own_cuts, |function, (), arguments, what| {
        let (x, parameters) = arguments.split_last().unwrap();
        let is_infinite = |x: &Number| {
            function.definition().is_infinite.is_some_and(|is| is(&[parameters, &[x]].concat()))
        };
        let origin = Number::fraction(0, BITS);
        for x in [x, &origin].into_iter().filter(|x| is_infinite(x)) {
            assert!(
                !function.on_numbers(&[parameters, &[x]].concat(), 64).is_finite(),
                "{}, or at 0",
                what()
            );
        }
        let is_claimed = !function.definition().cuts.iter().any(|&cut| is_on(cut, x))
            && function.on_numbers(arguments, BITS).is_finite();
        let balls: Vec<_> = parameters.iter().map(|a| a.ball(BITS)).collect();
        let f = |z: &ComplexBall| function.on_balls(&balls.iter().chain([z]).collect::<Vec<_>>());
        let around = x.ball(BITS).widened(&(Ball::new(1, 2) >> 200));
        assert!(!is_claimed || around.analytic_image(false, f).is_finite(), "{}", what());
        usize::from(is_claimed)
    });
}

#[test]
fn every_function_is_real_where_its_row_says() {
    let range = |function: Function| match function.definition().nature {
        Nature::Same(_) | Nature::Log => Vec::new(),
        _ if function == Function::LAMBERTWK => Vec::new(),
        _ => vec![(Place::Real, function.definition().cuts)],
    };
    for_each_claim(range, |function, cuts, arguments, what| {
        let is_inside = !cuts.iter().any(|&cut| is_on(cut, arguments[arguments.len() - 1]));
        let x = arguments[arguments.len() - 1].as_fraction().unwrap();
        let is_claimed = is_inside && arguments.iter().all(|a| a.is_real());
        // With a tiny imaginary part, the function does not know that it is real.
        let blurred = ComplexBall::new(0, BITS).widened(&(Ball::new(1, 2) >> 200)) + x;
        let blurred = Number::inexact(blurred);
        let arguments = [&arguments[..arguments.len() - 1], &[&blurred]].concat();
        let value = function.on_numbers(&arguments, BITS);
        assert!(!is_claimed || value.imag().contains_zero(), "{}: {value:.20}", what());
        usize::from(is_claimed && value.is_finite())
    });
}

#[test]
fn every_hidden_row_is_called_by_a_rule() {
    let rules = || TABLE.iter().flat_map(|entry| entry.rules.iter().map(|identity| identity.rule));
    for entry in TABLE.iter().filter(|entry| entry.is_hidden && !entry.is_piecewise) {
        assert!(rules().any(|rule| rule.contains(&format!("{}(", entry.name))), "{}", entry.name);
    }
}

#[test]
fn the_zeros_of_airys_function_are_zeros_in_their_order() {
    let zero = |k: u32| number(&format!("airyaizero({k})"));
    for k in (1..60).chain([1_000, 1_000_000]) {
        let (x, rule) =
            (zero(k).ball(BITS), Function::AIRY_ZERO_AT_WHOLE.definition().rules[0].rule);
        let bounds =
            by_rule(&Points(Numbers(BITS)), rule, &[&Number::fraction(k + 1, BITS)]).unwrap();
        assert!(!bounds.is_apart_from(&zero(k + 1)));
        assert!(x.airy_ai().contains_zero() && x.radius_size() < x.size() >> (BITS - 8));
        assert_eq!(x.airy_ai_prime().real().is_positive(), k % 2 == 1);
    }
}
