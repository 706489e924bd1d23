//! What is known of each function. The table says it, in one row for each.

mod asymptotic;
mod definition;
mod entire;
mod further;
mod known;
mod table;
#[cfg(test)]
mod tests;

pub use asymptotic::{Asymptotic, by_ratios};
pub use definition::{Cut, Definition, Entire, Identity, Nature, Place, Rule};

use crate::ComplexBall;
use crate::error::Outcome;
use crate::exact::Number;
use crate::program::{Algebra, Function, Step};
use crate::syntax;
use table::TABLE;

/// The rows that code names. A name that is not in the table does not compile.
macro_rules! rows {
    ($($constant:ident $name:literal),*) => { $(pub const $constant: Self = Self::named($name);)* };
}

impl Function {
    rows!(SQRT "sqrt", EXP "exp", LOG "log", SIN "sin", COS "cos", ABS "abs", FLOOR "floor", MIN "min", MAX "max");
    rows!(ERF "erf", GAMMA "gamma", DIGAMMA "digamma", HYP1F1 "hyp1f1", BESSELI "besseli", LOGGAMMA "loggamma", RE "re", IM "im", BINOMIAL "binomial", RF "rf", BETA "beta", RGAMMA "rgamma");

    rows!(ERFC "erfc", ERFCX "erfcx", ZETA "zeta", HURWITZ "hurwitz", LAMBERTW "lambertw", LAMBERTWK "lambertwk");

    pub const AIRY_ZERO: Self = Self::named("airyaizero");
    pub const AIRY_ZERO_AT_WHOLE: Self = Self(Self::AIRY_ZERO.0 + 1);

    /// # Panics
    /// If the table has no such row.
    pub const fn named(name: &str) -> Self {
        let mut k = 0;
        while !TABLE[k].name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
            k += 1;
        }
        Self(k)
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

    /// How it is called, as in `besselj(nu, x)`.
    pub fn usage(self) -> String {
        format!("{}({})", self.name(), self.definition().arguments)
    }

    pub fn arity(self) -> usize {
        self.definition().arguments.split(',').count()
    }

    /// Whether it or a function that its formula calls passes a `test`.
    fn involves(self, test: &impl Fn(Self) -> bool) -> bool {
        let calls =
            |step: &Step| matches!(step, Step::Call(function, _) if function.involves(test));
        match self.definition().nature {
            Nature::Same(rule) => syntax::rule(rule).steps.iter().any(calls),
            _ => test(self),
        }
    }

    /// Whether thousands of digits of it take seconds.
    pub fn is_costly(self) -> bool {
        match self.definition() {
            Definition { on_balls: None, .. } => self.involves(&Self::is_costly),
            definition => definition.limited.is_some(),
        }
    }

    /// Whether it has jumps or kinks, or is a formula in a function that has.
    pub fn is_piecewise(self) -> bool {
        self.involves(&|function| function.definition().is_piecewise)
    }

    /// Whether it is real for all real arguments at which it has a value.
    pub fn is_always_real(self) -> bool {
        match self.definition().nature {
            Nature::Same(rule) => syntax::rule(rule).is_plainly_real(),
            _ => {
                self.definition().cuts.iter().all(|cut| *cut == Cut::Imaginary)
                    && !self.definition().is_hidden
            }
        }
    }

    /// Its formula, if that is a quotient of gamma functions.
    pub fn in_gamma_functions(self) -> Option<Rule> {
        match self {
            Self::BINOMIAL => Some("gamma(a + 1)/gamma(x + 1)/gamma(a - x + 1)"),
            Self::RF => Some("gamma(a + x)/gamma(a)"),
            Self::BETA => Some("gamma(a)*gamma(x)/gamma(a + x)"),
            Self::RGAMMA => Some("1/gamma(x)"),
            _ => None,
        }
    }

    /// Whether it is a formula in exp alone, as tanh is.
    pub fn is_of_exponentials(self) -> bool {
        self.involves(&|function| function == Self::EXP)
            && !self.involves(&|function| function != Self::EXP)
    }

    pub fn on_numbers(self, arguments: &[&Number], bits: u32) -> ComplexBall {
        // A wave needs all the bits before the point, and a fraction has them.
        let whole_bits = |x: &Number| match x.as_fraction().filter(|_| !self.is_costly()) {
            Some(x) => x.numer().significant_bits().saturating_sub(x.denom().significant_bits()),
            None => 0,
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
    Function::public().map(Function::usage)
}

/// The same by their kinds, as the rows of a table in Markdown, with their other names.
pub fn functions_by_kind() -> String {
    let entry = |function: Function| {
        let Definition { name, spellings, opens, .. } = function.definition();
        let before = opens.map_or(", ".into(), |kind| format!(" |\n| {kind} | "));
        let others: String = spellings.iter().map(|other| format!(" or `{other}`")).collect();
        format!(
            "{before}`{}`{others}",
            if function.arity() > 1 { function.usage() } else { (*name).into() }
        )
    };
    String::from_iter(Function::public().map(entry)).trim_start_matches(" |\n").to_owned() + " |\n"
}
