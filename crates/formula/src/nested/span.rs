//! Real formulas on ranges that may be infinite: an interval that holds all values, and a bound by powers.

use crate::error::{Fault, Outcome};
use crate::functions::{Nature, by_rule};
use crate::program::{Algebra, Constant, Function, Operator};
use crate::rug::Rational;
use crate::rug::float::Round;
use crate::{Ball, ComplexBall};

/// `factor`·X^`of_outer`·(1 + y²)^(`of_inner`/2), where X ≥ 1 is the large variable of a germ and y the one that is bound.
#[derive(Clone, Copy)]
pub struct Majorant {
    pub factor: f64,
    pub of_outer: f64,
    pub of_inner: f64,
}

#[derive(Clone, Copy)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    pub majorant: Option<Majorant>,
}

pub const NO_BOUND: Fault = Fault::NoRule("has no known bound there");

impl Majorant {
    pub fn plus(self, other: Self) -> Self {
        Self {
            factor: (self.factor + other.factor).next_up(),
            of_outer: self.of_outer.max(other.of_outer),
            of_inner: self.of_inner.max(other.of_inner),
        }
    }

    pub fn times(self, other: Self) -> Self {
        let sum = |a: f64, b: f64| if a == 0.0 || b == 0.0 { a + b } else { (a + b).next_up() };
        Self {
            factor: (self.factor * other.factor).next_up(),
            of_outer: sum(self.of_outer, other.of_outer),
            of_inner: sum(self.of_inner, other.of_inner),
        }
    }

    pub fn constant(factor: f64) -> Self {
        Self { factor, of_outer: 0.0, of_inner: 0.0 }
    }
}

/// A sum or a product that is 0 or infinite is taken to be exact; an underflow is below every other rounding here.
fn outwards([low, high]: [f64; 2]) -> [f64; 2] {
    [
        if low == 0.0 { low } else { low.next_down() },
        if high == 0.0 { high } else { high.next_up() },
    ]
}

impl Span {
    pub fn new([low, high]: [f64; 2], majorant: Option<Majorant>) -> Self {
        let size = low.abs().max(high.abs());
        Self {
            low,
            high,
            majorant: if size.is_finite() { Some(Majorant::constant(size)) } else { majorant },
        }
    }

    pub fn of_ball(z: &ComplexBall) -> Outcome<Self> {
        (z.is_finite() && z.imag().is_zero()).then_some(()).ok_or(NO_BOUND)?;
        Ok(Self::new(
            [z.real().lower().to_f64_round(Round::Down), z.real().upper().to_f64_round(Round::Up)],
            None,
        ))
    }

    fn times(&self, other: &Self) -> Self {
        let ends = [self.low, self.high].map(|a| {
            [other.low, other.high].map(|b| {
                if a == 0.0 || b == 0.0 {
                    0.0
                } else {
                    (a * b).abs().max(f64::MIN_POSITIVE).copysign(a * b)
                }
            })
        });
        let [low, high] =
            [(f64::INFINITY, f64::min as fn(f64, f64) -> f64), (f64::NEG_INFINITY, f64::max)]
                .map(|(start, pick)| ends.as_flattened().iter().copied().fold(start, pick));
        // What was raised to the least double keeps its sign, and is a bound on one side only.
        let [low, high] = [
            if low == f64::MIN_POSITIVE { 0.0 } else { low },
            if high == -f64::MIN_POSITIVE { 0.0 } else { high },
        ];
        Self::new(outwards([low, high]), self.majorant.zip(other.majorant).map(|(a, b)| a.times(b)))
    }

    /// A rising `f`, which tends to these `limits` at the two infinities.
    fn rising(&self, f: impl Fn(&Ball) -> Ball, limits: [f64; 2]) -> [f64; 2] {
        let end = |x: f64, limit: f64, round: Round| {
            let value = f(&Ball::new(x, 64));
            let end = if round == Round::Up { value.upper() } else { value.lower() };
            if value.is_finite() { end.to_f64_round(round) } else { limit }
        };
        [end(self.low, limits[0], Round::Down).max(limits[0]), end(self.high, limits[1], Round::Up)]
    }

    fn modulus(&self) -> Self {
        Self::new([self.low.max(-self.high).max(0.0), self.high.max(-self.low)], self.majorant)
    }

    fn recip(&self) -> Outcome<Self> {
        (self.low > 0.0 || self.high < 0.0)
            .then(|| Self::new(outwards([1.0 / self.high, 1.0 / self.low]), None))
            .ok_or(NO_BOUND)
    }

    fn raised(&self, p: &Rational) -> Outcome<Self> {
        if p.is_negative() {
            return self.raised(&-p.clone())?.recip();
        } else if p.is_integer() && self.low < 0.0 {
            let size = self.modulus().raised(p)?;
            return Ok(if p.numer().is_even() {
                size
            } else {
                Self::new([-size.high, size.high], size.majorant)
            });
        }
        (self.low >= 0.0).then_some(()).ok_or(NO_BOUND)?;
        let power = |x: &Ball| x.pow(Ball::new(p, 128));
        let times = |exponent: f64| (Ball::new(p, 128) * exponent).upper().to_f64_round(Round::Up);
        let raised = |m: Majorant| Majorant {
            factor: power(&Ball::new(m.factor, 64)).upper().to_f64_round(Round::Up),
            of_outer: times(m.of_outer),
            of_inner: times(m.of_inner),
        };
        Ok(Self::new(self.rising(power, [0.0, f64::INFINITY]), self.majorant.map(raised)))
    }
}

pub struct Spans;

impl Algebra for Spans {
    /// What has no bound, or may not be real, has none.
    type Value = Option<Span>;

    fn fraction(&self, x: &Rational) -> Self::Value {
        Span::of_ball(&Ball::new(x, 64).into()).ok()
    }

    fn constant(&self, constant: Constant) -> Self::Value {
        Span::of_ball(&crate::exact::Numbers(64).constant(constant).ball(64)).ok()
    }

    fn negated(&self, a: &Self::Value) -> Outcome<Self::Value> {
        Ok(a.map(|a| Span { low: -a.high, high: -a.low, ..a }))
    }

    fn binary(&self, operator: Operator, x: &Self::Value, y: &Self::Value) -> Outcome<Self::Value> {
        let (a, b) = x.zip(*y).ok_or(NO_BOUND)?;
        Ok(Some(match operator {
            Operator::Add => Span::new(
                outwards([a.low + b.low, a.high + b.high]),
                a.majorant.zip(b.majorant).map(|(a, b)| a.plus(b)),
            ),
            Operator::Subtract => return self.binary(Operator::Add, x, &self.negated(y)?),
            Operator::Multiply if std::ptr::eq(x, y) => a.raised(&2.into())?,
            Operator::Multiply => a.times(&b),
            Operator::Divide => a.times(&b.recip()?),
            Operator::Power if a.low >= 0.0 && a.high <= 1.0 && b.low >= 0.0 => {
                Span::new([0.0, 1.0], None)
            }
            Operator::Power => return by_rule(self, "exp(x*log(a))", &[x, y]),
        }))
    }

    fn power(&self, a: &Self::Value, _: &Self::Value, exponent: &Rational) -> Outcome<Self::Value> {
        a.ok_or(NO_BOUND)?.raised(exponent).map(Some)
    }

    fn call(&self, function: Function, arguments: &[&Self::Value]) -> Outcome<Self::Value> {
        let spans: Vec<Span> =
            arguments.iter().map(|x| x.ok_or(NO_BOUND)).collect::<Outcome<_>>()?;
        let x = spans[spans.len() - 1];
        let ends = match (function.definition().nature, function.definition().range) {
            (Nature::Exp, _) => x.rising(Ball::exp, [0.0, f64::INFINITY]),
            // |ln x| ≤ x + 1/x.
            (Nature::Log, _) if x.low > 0.0 => {
                let majorant = x.majorant.zip(x.recip()?.majorant).map(|(a, b)| a.plus(b));
                return Ok(Some(Span::new(
                    x.rising(Ball::ln, [f64::NEG_INFINITY, f64::INFINITY]),
                    majorant,
                )));
            }
            (_, Some(range)) => range,
            _ if function == Function::ABS => return Ok(Some(x.modulus())),
            (Nature::Same(rule), _) => return by_rule(self, rule, arguments),
            _ => {
                let balls: Vec<ComplexBall> = spans
                    .iter()
                    .map(|x| Ball::new(x.low, 64).union(&Ball::new(x.high, 64)).into())
                    .collect();
                return Span::of_ball(&function.on_balls(&Vec::from_iter(&balls))).map(Some);
            }
        };
        Ok(Some(Span::new(ends, None)))
    }
}
