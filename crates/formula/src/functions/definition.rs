//! What a row of the table can say of a function.

use super::asymptotic::Asymptotic;
use crate::ComplexBall;
use crate::exact::Number;

type OnBalls = fn(&[&ComplexBall]) -> ComplexBall;

/// Rules are formulas in the last argument x, and in the parameters a, b, c and so on before it.
pub type Rule = &'static str;

pub struct Definition {
    pub name: &'static str,
    /// Other names.
    pub spellings: &'static [&'static str],
    /// As the manual writes them.
    pub arguments: &'static str,
    /// The heading of the manual's list that it comes first under.
    pub opens: Option<&'static str>,
    /// Without this, its value is that of the formula which it is the [`Nature::Same`] as.
    pub on_balls: Option<OnBalls>,
    /// Its value at so many bits, where that has a closed form which no rule gives.
    pub exact: fn(&[&Number], u32) -> Option<Number>,
    /// Whether it is known to be infinite for these arguments; `None` if it never is.
    pub is_infinite: Option<fn(&[&Number]) -> bool>,
    /// What it asks of these arguments, if they are known to be outside its domain.
    pub refuses: fn(&[&Number]) -> Option<&'static str>,
    /// Its cuts in x. Off those it is real for real arguments.
    pub cuts: &'static [Cut],
    /// Bounds on its values at all real x, if it has no parameter.
    pub range: Option<[f64; 2]>,
    /// Whether it has jumps or kinks, and is analytic nowhere or only between them.
    pub is_piecewise: bool,
    /// Whether only rules may call it.
    pub is_hidden: bool,
    /// If thousands of digits of it take seconds, the number of its first arguments whose size is limited.
    pub limited: Option<usize>,
    pub nature: Nature,
    /// Identities that serve where x tends to a special place. The first that applies is taken.
    pub rules: &'static [Identity],
}

/// A ray, with the branch point at which it starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    /// x ≤ this.
    Below(i32),
    /// x ≥ this.
    Above(i32),
    /// Both rays of the imaginary axis beyond ±i.
    Imaginary,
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
    /// They pass this test.
    Such(fn(&[&Number]) -> bool),
}

pub const MAX_DEGREE: i64 = 1_024;

impl Condition {
    /// For all whole numbers.
    pub const WHOLE: Self = Self::WholeFrom(i64::MIN);
    pub const NOT_WHOLE: Self = Self::NotWholeFrom(i64::MIN);

    pub fn holds(self, parameters: &[&Number]) -> bool {
        let whole = |k: usize| parameters[k].as_whole();
        match self {
            Self::Always => true,
            Self::Such(test) => test(parameters),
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
    /// It solves A y″ + B y′ + C y = 0 with these polynomials, and has this derivative.
    Solves([Rule; 3], Rule),
    /// Its coefficients come from its values on a circle.
    Analytic,
    /// So they do, and it has this derivative, which leads back to itself.
    Derives(Rule),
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
    /// To −1/e, perhaps only through real numbers.
    OverMinusE { is_real: bool },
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
    /// To infinity, with |arg x| < 2π/3.
    WideRight,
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

const fn row(name: &'static str, on_balls: Option<OnBalls>, nature: Nature) -> Definition {
    Definition {
        name,
        spellings: &[],
        arguments: "x",
        opens: None,
        on_balls,
        exact: |_, _| None,
        is_infinite: None,
        refuses: |_| None,
        cuts: &[],
        range: None,
        is_piecewise: false,
        is_hidden: false,
        limited: None,
        nature,
        rules: &[],
    }
}

pub const fn function(name: &'static str, on_balls: OnBalls, nature: Nature) -> Definition {
    row(name, Some(on_balls), nature)
}

/// A function that is a formula in others. It has their cuts and poles, and needs nothing more.
pub const fn identity(name: &'static str, rule: Rule) -> Definition {
    row(name, None, Nature::Same(rule))
}

/// A series that only rules call, and never on a ball.
pub const fn series(name: &'static str, arguments: &'static str, nature: Nature) -> Definition {
    function(name, |z| ComplexBall::indeterminate(z[0].bits()), nature).of(arguments).hidden()
}

/// An identity for all parameters at which the function has a value.
pub const fn at(place: Place, rule: Rule) -> Identity {
    when(Condition::Always, place, rule)
}

pub const fn when(condition: Condition, place: Place, rule: Rule) -> Identity {
    Identity { place, condition, rule }
}

impl Definition {
    pub const fn of(self, arguments: &'static str) -> Self {
        Self { arguments, ..self }
    }

    pub const fn or(self, spellings: &'static [&'static str]) -> Self {
        Self { spellings, ..self }
    }

    pub const fn opens(self, heading: &'static str) -> Self {
        Self { opens: Some(heading), ..self }
    }

    pub const fn exact(self, exact: fn(&[&Number], u32) -> Option<Number>) -> Self {
        Self { exact, ..self }
    }

    pub const fn infinite(self, is_infinite: fn(&[&Number]) -> bool) -> Self {
        Self { is_infinite: Some(is_infinite), ..self }
    }

    pub const fn refuses(self, refuses: fn(&[&Number]) -> Option<&'static str>) -> Self {
        Self { refuses, ..self }
    }

    pub const fn cut(self, cuts: &'static [Cut]) -> Self {
        Self { cuts, ..self }
    }

    pub const fn within(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }

    pub const fn piecewise(self) -> Self {
        Self { is_piecewise: true, ..self }
    }

    pub const fn hidden(self) -> Self {
        Self { is_hidden: true, ..self }
    }

    pub const fn costly(self, limited: usize) -> Self {
        Self { limited: Some(limited), ..self }
    }

    pub const fn with(self, rules: &'static [Identity]) -> Self {
        Self { rules, ..self }
    }
}

/// A power series through which a special function is expanded at a singular point.
#[derive(Clone, Copy)]
pub enum Entire {
    /// ₁F₁(a; b; x).
    Kummer,
    /// ₀F₁(; a; x).
    Limiting,
    /// Σ (−x)ᵏ/((k − n + 1) k!) over k ≠ n − 1, for a whole n.
    ExponentialSum,
    /// Σ (n − k − 1)! (−x)ᵏ/k! over k < n, and (−x)ⁿ Σ (ψ(k + 1) + ψ(n + k + 1)) xᵏ/(k! (n + k)!).
    BesselSum,
    /// ζ(1 + x) − 1/x.
    Stieltjes,
    /// ₂F₁(a, b; c; x).
    Gauss,
    /// The derivative of ₁F₁ or ₂F₁ as all parameters and the 1 of k! = (1)ₖ rise together. The last parameter is at least 1.
    Slope,
    /// Liₐ(x).
    Polylog,
    /// Σ ζ(a − k) xᵏ/k!, without the term that has a pole.
    Zetas,
    /// W(x/4).
    Tree,
    /// W((x²/2 − 1)/e), which starts with −1 + x.
    Branch,
    /// θₐ(b, x), without any factor x^(1/4).
    Theta,
}
