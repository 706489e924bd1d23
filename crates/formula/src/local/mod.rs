//! Formulas near a point. Series and germs differ in their arithmetic, and share the way in which the table of
//! functions is applied.

pub mod cauchy;
mod laurent;
mod operators;

pub use laurent::{Expansion, Laurent};

use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::functions::{Asymptotic, Cut, Entire, Identity, Nature, Place, by_rule};
use crate::given::Given;
use crate::nested::Terms;
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator};
use crate::rug::{Integer, Rational};
use crate::{Ball, ComplexBall};
use std::cmp::Ordering;

/// Where a function goes, as the variable tends to the point.
pub enum Limit {
    Finite(Number),
    Infinite,
    /// It stays bounded, and is not known to have a limit.
    Wandering,
}

/// A constant, or a function near the point.
#[derive(Clone)]
pub enum Item<V> {
    Known(Number),
    Varying(V),
}

pub const NOT_REAL: Fault = Fault::NoRule("needs an argument that is real");
const SINGULAR: Fault = Fault::NoRule(
    "has no known expansion there, as at a singularity, on a cut or where it turns into a wave",
);

/// The arithmetic of functions near a point.
pub trait Local {
    type Value: Clone;

    fn bits(&self) -> u32;
    fn constant(&self, c: &Number) -> Self::Value;
    fn sum(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;
    fn product(&self, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;
    fn power(&self, a: &Self::Value, exponent: &Number) -> Outcome<Self::Value>;
    fn exp(&self, a: &Self::Value) -> Outcome<Self::Value>;
    fn log(&self, a: &Self::Value) -> Outcome<Self::Value>;

    fn limit(&self, a: &Self::Value) -> Outcome<Limit>;
    /// Whether it is known to be real where the variable is.
    fn is_real(&self, a: &Self::Value) -> bool;
    /// Takes note that it is real.
    fn made_real(&self, a: Self::Value) -> Self::Value;
    /// The sign that a real function keeps near the point.
    fn sign(&self, a: &Self::Value) -> Outcome<Ordering>;

    /// A function that is analytic at the `centres`, which are the limits of its arguments.
    fn analytic(
        &self,
        function: Function,
        arguments: &[&Item<Self::Value>],
        centres: &[Number],
    ) -> Outcome<Self::Value>;
    /// A power series of an x that tends to 0.
    fn entire(
        &self,
        series: Entire,
        parameters: &[&Number],
        x: &Self::Value,
    ) -> Outcome<Self::Value>;

    /// The step `id` of a `formula`, which binds a variable and is no short sum or product.
    fn operator(
        &self,
        formula: &Formula,
        id: Id,
        operands: &[&Item<Self::Value>],
    ) -> Outcome<Item<Self::Value>>;

    /// An asymptotic series of an x that tends to infinity.
    fn asymptotic(
        &self,
        _: Asymptotic,
        _parameters: &[&Number],
        _x: &Self::Value,
    ) -> Outcome<Self::Value> {
        Err(SINGULAR)
    }

    /// Whether |arg x| < π/2.
    fn is_rightward(&self, _x: &Self::Value) -> Outcome<bool> {
        Ok(false)
    }

    /// A bound, where no rule gives terms.
    fn bounded(&self, _: Function, _arguments: &[&Item<Self::Value>]) -> Option<Self::Value> {
        None
    }
}

impl<V> Item<V> {
    pub fn known(&self) -> Option<&Number> {
        if let Self::Known(c) = self { Some(c) } else { None }
    }

    pub fn varying(&self) -> Option<&V> {
        if let Self::Varying(a) = self { Some(a) } else { None }
    }
}

/// The `centres`, with that of each argument that varies moved by `offset`.
pub fn moved<V>(
    arguments: &[&Item<V>],
    centres: &[Number],
    offset: &ComplexBall,
) -> Vec<ComplexBall> {
    let moved = |(argument, centre): (&&Item<V>, &Number)| match argument {
        Item::Known(_) => centre.ball(offset.bits()),
        Item::Varying(_) => offset + centre.ball(offset.bits()),
    };
    arguments.iter().zip(centres).map(moved).collect()
}

/// `function` there.
pub fn displaced<V>(
    function: Function,
    arguments: &[&Item<V>],
    centres: &[Number],
    offset: &ComplexBall,
) -> ComplexBall {
    function.on_balls(&Vec::from_iter(&moved(arguments, centres, offset)))
}

/// The first and the last index of a sum or a product whose ends do not vary.
fn known_ends<V>(formula: &Formula, id: Id, operands: &[&Item<V>]) -> Option<[Option<Integer>; 2]> {
    let binding = formula.binding(id);
    let ends = &operands[binding.parameter_count()..];
    (binding.binder.fold().is_some() && ends.iter().all(|end| end.known().is_some()))
        .then_some(())?;
    let given =
        |k: usize| operands[k].known().map_or(0.into(), |c| Given::formula(c, &formula.budget()));
    crate::sum::whole_ends(&formula.opened_with(id, given).places).ok()
}

/// The algebra of constants and of the functions of `L`.
pub struct Near<'a, L>(pub &'a L);

impl<L: Local> Algebra for Near<'_, L> {
    type Value = Item<L::Value>;

    fn fraction(&self, x: &Rational) -> Self::Value {
        Item::Known(Number::fraction(x, self.0.bits()))
    }

    fn constant(&self, constant: Constant) -> Self::Value {
        Item::Known(Numbers(self.0.bits()).constant(constant))
    }

    fn negated(&self, a: &Self::Value) -> Outcome<Self::Value> {
        self.binary(Operator::Multiply, a, &self.whole(-1))
    }

    fn binary(&self, operator: Operator, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value> {
        use Item::{Known, Varying};
        let is_zero = |x: &Self::Value| x.known().is_some_and(Number::is_zero);
        match (operator, a, b) {
            (_, Known(a), Known(b)) => Numbers(self.0.bits()).binary(operator, a, b).map(Known),
            (Operator::Subtract, ..) if std::ptr::eq(a, b) => Ok(self.whole(0)),
            (Operator::Subtract, ..) => self.binary(Operator::Add, a, &self.negated(b)?),
            (Operator::Divide, ..) => self.binary(
                Operator::Multiply,
                a,
                &self.binary(Operator::Power, b, &self.whole(-1))?,
            ),
            (Operator::Add, ..) => self.0.sum(&self.lifted(a), &self.lifted(b)).map(Varying),
            (Operator::Multiply, ..) if is_zero(a) || is_zero(b) => Ok(self.whole(0)),
            (Operator::Multiply, ..) => {
                self.0.product(&self.lifted(a), &self.lifted(b)).map(Varying)
            }
            (Operator::Power, ..) if is_zero(b) => Ok(self.whole(1)),
            (Operator::Power, Varying(a), Known(b)) => self.0.power(a, b).map(Varying),
            (Operator::Power, _, Varying(exponent)) if is_zero(a) => match self.0.sign(exponent)? {
                Ordering::Greater => Ok(self.whole(0)),
                _ => Err(Fault::Infinite("divides by 0".into())),
            },
            (Operator::Power, ..) => by_rule(self, "exp(x*log(a))", &[a, b]),
        }
    }

    fn call(&self, function: Function, arguments: &[&Self::Value]) -> Outcome<Self::Value> {
        recwalk_precision::stop::checkpoint();
        if let Some(known) = arguments.iter().map(|x| x.known()).collect::<Option<Vec<_>>>() {
            return Numbers(self.0.bits()).call(function, &known).map(Item::Known);
        }
        let value = match self.expanded(function, arguments) {
            Err(fault @ Fault::NoRule(_)) => {
                Item::Varying(self.0.bounded(function, arguments).ok_or(fault)?)
            }
            outcome => outcome?,
        };
        Ok(match value {
            Item::Varying(value)
                if !self.0.is_real(&value) && self.stays_real(function, arguments) =>
            {
                Item::Varying(self.0.made_real(value))
            }
            value => value,
        })
    }

    fn bound(&self, formula: &Formula, id: Id, operands: &[&Self::Value]) -> Outcome<Self::Value> {
        if let Some(known) = operands.iter().map(|x| x.known()).collect::<Option<Vec<_>>>() {
            return Numbers(self.0.bits()).bound(formula, id, &known).map(Item::Known);
        }
        let binding = formula.binding(id);
        if let Some([Some(first), Some(last)]) = known_ends(formula, id, operands) {
            return Terms::new(self, binding, operands)
                .folded(&first, &last)
                .unwrap_or(Err(Fault::TooLarge));
        }
        self.0.operator(formula, id, operands)
    }
}

impl<L: Local> Near<'_, L> {
    fn whole(&self, n: i32) -> Item<L::Value> {
        self.fraction(&n.into())
    }

    pub fn lifted<'a>(&self, a: &'a Item<L::Value>) -> std::borrow::Cow<'a, L::Value> {
        match a {
            Item::Known(c) => std::borrow::Cow::Owned(self.0.constant(c)),
            Item::Varying(a) => std::borrow::Cow::Borrowed(a),
        }
    }

    fn is_real(&self, a: &Item<L::Value>) -> bool {
        self.0.is_real(&self.lifted(a))
    }

    /// The sign of x − c.
    fn side(&self, x: &L::Value, c: &Number) -> Outcome<Ordering> {
        self.0.sign(&self.0.sum(x, &self.0.constant(&-c))?)
    }

    fn stays_real(&self, function: Function, arguments: &[&Item<L::Value>]) -> bool {
        let definition = function.definition();
        let x = self.lifted(arguments[arguments.len() - 1]);
        let side = |end: i32| self.side(&x, &Number::fraction(end, self.0.bits()));
        let is_off = |cut: &Cut| match *cut {
            Cut::Below(end) => side(end) == Ok(Ordering::Greater),
            Cut::Above(end) => side(end) == Ok(Ordering::Less),
            Cut::Imaginary => true,
        };
        // The others find out for themselves.
        !(definition.is_hidden || matches!(definition.nature, Nature::Same(_) | Nature::Log))
            && arguments.iter().all(|x| self.is_real(x))
            && definition.cuts.iter().all(is_off)
    }

    fn expanded(
        &self,
        function: Function,
        arguments: &[&Item<L::Value>],
    ) -> Outcome<Item<L::Value>> {
        let (last, before) = arguments.split_last().expect("a function has an argument");
        let parameters: Option<Vec<_>> = before.iter().map(|x| x.known()).collect();
        let x = self.lifted(last);
        let varying = match (function.definition().nature, &parameters) {
            (Nature::Same(rule), _) => return by_rule(self, rule, arguments),
            (Nature::Sign, _) => return Ok(self.whole(self.0.sign(&x)? as i32)),
            (Nature::Floor, _) => return self.floor(&x).map(Item::Known),
            (Nature::Exp, _) => self.0.exp(&x),
            (Nature::Log, _) => self.0.log(&x),
            (Nature::Entire(series), Some(parameters)) => self.0.entire(series, parameters, &x),
            (Nature::Polynomial(series), Some(parameters)) => {
                return series.polynomial(self, parameters, last, Item::Known);
            }
            (Nature::Asymptotic(series), Some(parameters)) => {
                self.0.asymptotic(series, parameters, &x)
            }
            _ => {
                for &Identity { place, condition, rule } in function.definition().rules {
                    let is_met = || parameters.as_ref().is_none_or(|known| condition.holds(known));
                    if self.is_at(place, function, arguments)? && is_met() {
                        return by_rule(self, rule, arguments);
                    }
                }
                self.0.analytic(
                    function,
                    arguments,
                    &self.regular_point(function, arguments)?.ok_or(SINGULAR)?,
                )
            }
        };
        varying.map(Item::Varying)
    }

    fn floor(&self, x: &L::Value) -> Outcome<Number> {
        let Limit::Finite(limit) = self.0.limit(x)? else {
            return Err(Fault::NoRule("has endless jumps there"));
        };
        let floor = Numbers(self.0.bits()).of(Function::FLOOR, &limit)?;
        floor.as_fraction().ok_or(Fault::TooFewBits)?;
        let next = &floor + &Number::fraction(1, self.0.bits());
        match (self.side(x, &floor)?, self.side(x, &next)?) {
            (Ordering::Greater, Ordering::Less) => Ok(floor),
            _ => {
                let before = &floor - &Number::fraction(1, self.0.bits());
                self.side(x, &before)?.is_gt().then_some(before).ok_or(Fault::TooWide)
            }
        }
    }

    /// The limits of the arguments, if they have them and the function is analytic there.
    fn regular_point(
        &self,
        function: Function,
        arguments: &[&Item<L::Value>],
    ) -> Outcome<Option<Vec<Number>>> {
        let mut centres = Vec::new();
        for argument in arguments {
            let Limit::Finite(centre) = self.0.limit(&self.lifted(argument))? else {
                return Ok(None);
            };
            centres.push(centre);
        }
        let bits = self.0.bits();
        let sizes = centres.iter().filter(|c| !c.is_zero()).map(Number::bound);
        let radius =
            sizes.fold(Ball::new(1, 64), |least, size| least.min(size)) >> (bits as i32 / 2);
        let around = ComplexBall::new(0, bits).widened(&radius);
        let image =
            around.analytic_image(false, |offset| displaced(function, arguments, &centres, offset));
        Ok(image.is_finite().then_some(centres))
    }

    fn is_at(
        &self,
        place: Place,
        function: Function,
        arguments: &[&Item<L::Value>],
    ) -> Outcome<bool> {
        let (last, before) = arguments.split_last().expect("a function has an argument");
        let x = match (place, last) {
            (Place::Real, _) => return Ok(arguments.iter().all(|x| self.is_real(x))),
            (_, Item::Varying(x)) if before.iter().all(|x| x.known().is_some()) => x,
            _ => return Ok(false),
        };
        let has_sign =
            |sign: Ordering| -> Outcome<bool> { Ok(self.0.is_real(x) && self.0.sign(x)? == sign) };
        Ok(match (place, self.0.limit(x)?) {
            (_, Limit::Wandering) => false,
            (Place::Anywhere, _) | (Place::Finite, Limit::Finite(_)) => true,
            (Place::Far | Place::Singular, Limit::Infinite) => true,
            (Place::Negative, _) => has_sign(Ordering::Less)?,
            (Place::At(point), Limit::Finite(c)) => c.as_whole() == Some(point.into()),
            (Place::OverMinusE { is_real }, Limit::Finite(c)) => {
                (!is_real || self.0.is_real(x))
                    && (&c * &Number::e(self.0.bits())).as_whole() == Some(-1)
            }
            (Place::Pole, Limit::Finite(c)) => c.as_whole().is_some_and(|n| n <= 0),
            (Place::Singular, Limit::Finite(_)) => {
                self.regular_point(function, arguments)?.is_none()
            }
            (Place::Right, Limit::Infinite) => self.0.is_rightward(x)?,
            (Place::WideRight, Limit::Infinite) => {
                match self.0.power(x, &Number::fraction((3, 4), self.0.bits())) {
                    Err(Fault::NoRule(_) | Fault::Ramified(_)) => false,
                    root => self.0.is_rightward(&root?)?,
                }
            }
            (Place::Left, Limit::Infinite) => {
                self.0.is_rightward(&self.lifted(&self.negated(last)?))?
            }
            (Place::FarPositive, Limit::Infinite) => has_sign(Ordering::Greater)?,
            _ => false,
        })
    }
}
