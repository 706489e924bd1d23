//! What is known of each function. The table says it, in one entry for each.

mod asymptotic;
mod entire;
mod table;
#[cfg(test)]
mod tests;

pub use asymptotic::Asymptotic;
pub use entire::{Entire, by_ratios};

use crate::ComplexBall;
use crate::error::Outcome;
use crate::exact::Number;
use crate::program::Algebra;
use crate::syntax;
use table::TABLE;

/// An entry of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function(usize);

type OnBalls = fn(&[&ComplexBall]) -> ComplexBall;

/// Rules are formulas in the last argument x, and in the parameters a and b before it.
pub type Rule = &'static str;

pub struct Definition {
    name: &'static str,
    /// As the manual writes them.
    arguments: &'static str,
    on_balls: OnBalls,
    /// Whether only rules may call it.
    pub is_hidden: bool,
    /// Whether thousands of digits of it take seconds.
    pub is_costly: bool,
    /// For real parameters, it is real for x between these.
    pub real_between: [Option<i32>; 2],
    pub nature: Nature,
    /// Identities that serve where x tends to a special place. The first that applies is taken.
    pub rules: &'static [Identity],
}

/// A formula that is the function where x is at a `place`, if the parameters meet a `condition`.
pub struct Identity {
    pub place: Place,
    pub condition: Condition,
    pub rule: Rule,
}

/// What an identity asks of the parameters. It must be known to hold: a ball that may be whole is neither whole nor not.
#[derive(Clone, Copy)]
pub enum Condition {
    Always,
    /// a is a whole number, from this one on.
    WholeFrom(i64),
    /// a is no whole number from this one on.
    NotWholeFrom(i64),
    /// b is none of 0, −1, −2, ...
    RegularB,
    /// a is one of 0, −1, −2, ... and not so large that a polynomial of that degree would be slow.
    Polynomial,
}

const MAX_DEGREE: i64 = 256;

impl Condition {
    /// For all whole numbers.
    pub const WHOLE: Self = Self::WholeFrom(i64::MIN);
    pub const NOT_WHOLE: Self = Self::NotWholeFrom(i64::MIN);

    pub fn holds(self, parameters: &[&Number]) -> bool {
        let whole = |k: usize| parameters[k].as_whole();
        match self {
            Self::Always => true,
            Self::WholeFrom(least) => whole(0).is_some_and(|n| n >= least),
            Self::NotWholeFrom(least) => !parameters[0].may_be_whole_from(least),
            Self::RegularB => !(-parameters[1]).may_be_whole_from(0),
            Self::Polynomial => whole(0).is_some_and(|a| (-MAX_DEGREE..=0).contains(&a)),
        }
    }
}

/// How a function is expanded where none of its rules applies.
#[derive(Clone, Copy)]
pub enum Nature {
    /// It is this formula everywhere.
    Same(Rule),
    /// It has this derivative.
    Slope(Rule),
    /// Its logarithm has this derivative.
    LogSlope(Rule),
    /// Its coefficients come from its values on a circle.
    Analytic,
    /// A power series that rules use at 0.
    Entire(Entire),
    /// Such a series that ends with the power −a, and so serves everywhere.
    Polynomial(Entire),
    /// An asymptotic series that rules use at infinity.
    Asymptotic(Asymptotic),
    Exp,
    Log,
    Sin,
    Cos,
    Digamma,
    Sign,
    Floor,
}

/// Where x goes, for a rule to apply.
#[derive(Clone, Copy)]
pub enum Place {
    /// To this whole number.
    At(i32),
    /// To 0, −1, −2, ...
    Pole,
    /// Anywhere, through negative numbers.
    Negative,
    /// Anywhere, through real numbers, which the parameters are too.
    Real,
    /// To any finite point.
    Finite,
    /// To infinity, with |arg x| < π/2.
    Right,
    /// To infinity, with |arg(−x)| < π/2.
    Left,
    /// To infinity, through positive numbers.
    FarPositive,
    /// To infinity in any way.
    Far,
    /// To a branch point or a cut, or to infinity.
    Singular,
    /// Anywhere.
    Anywhere,
}

impl Function {
    /// The entry that the code or a rule names.
    pub fn known(name: &str) -> Self {
        Self(TABLE.iter().position(|entry| entry.name == name).expect("the table has this name"))
    }

    pub fn public() -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(Self).filter(|function| !function.definition().is_hidden)
    }

    pub fn definition(self) -> &'static Definition {
        &TABLE[self.0]
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn arguments(self) -> &'static str {
        self.definition().arguments
    }

    pub fn arity(self) -> usize {
        self.arguments().split(',').count()
    }

    pub fn on_balls(self, arguments: &[&ComplexBall]) -> ComplexBall {
        (self.definition().on_balls)(arguments)
    }

    pub fn on_numbers(self, arguments: &[&Number], bits: u32) -> ComplexBall {
        // A wave needs all the bits before the point, and a fraction has them.
        let whole_bits = |x: &Number| match (self.definition().is_costly, x.as_fraction()) {
            (false, Some(x)) => {
                x.numer().significant_bits().saturating_sub(x.denom().significant_bits())
            }
            _ => 0,
        };
        let balls: Vec<_> = arguments.iter().map(|x| x.ball(bits + whole_bits(x))).collect();
        self.on_balls(&balls.iter().collect::<Vec<_>>())
    }
}

/// The value of `rule`, for the `arguments` of its function.
pub fn by_rule<A: Algebra>(algebra: &A, rule: Rule, arguments: &[&A::Value]) -> Outcome<A::Value> {
    let mut variables = arguments.to_vec();
    variables.rotate_right(1);
    Ok(syntax::rule(rule).run(algebra, &variables, &[])?)
}

/// The functions that a formula may call, each as it is written with its arguments: `besselj(nu, x)`.
pub fn functions() -> impl Iterator<Item = String> {
    Function::public().map(|function| format!("{}({})", function.name(), function.arguments()))
}
