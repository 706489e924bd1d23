//! The regions of u on which bounds hold, and the largest modulus of a scale on them.

use super::scale::{Growth, Scale};
use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::rug::Rational;
use recwalk_quad::Envelope;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Im u = 0.
    Axis,
    /// |Im u| ≤ 4 Re u, to which a function is continued from the axis. X winds round the origin there.
    Wedge,
    /// |Im u| ≤ 3π/4, where every function takes its principal branch.
    Sector,
}

/// The part of a shape with Re u ≥ `start`, which is at least 1.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub shape: Shape,
    pub start: f64,
}

const BITS: u32 = 64;

pub const UNBOUNDED: Fault = Fault::NoRule("has parts that cannot be bounded by one another");

fn ball(x: &Rational) -> Ball {
    Ball::new(x, BITS)
}

/// The upper end, as an exact ball.
pub fn upper(x: &Ball) -> Ball {
    Ball::new(x.upper(), BITS)
}

/// At least |arg c|.
pub fn angle(c: &Number) -> Ball {
    upper(&c.ball(BITS).ln().imag().abs())
}

impl Region {
    pub fn axis(start: f64) -> Self {
        Self { shape: Shape::Axis, start }
    }

    /// θ and κ in |Im u| ≤ θ + κ Re u.
    fn height(&self) -> (Ball, f64) {
        match self.shape {
            Shape::Axis => (Ball::new(0, BITS), 0.0),
            Shape::Wedge => (Ball::new(0, BITS), Envelope::SLOPE),
            Shape::Sector => (Ball::pi(BITS) * 0.75, 0.0),
        }
    }

    /// At least |arg `scale`|, or none.
    pub fn spread(&self, scale: &Scale) -> Option<Ball> {
        let (theta, kappa) = self.height();
        let is_plain =
            scale.rates.is_empty() && (self.shape == Shape::Sector || scale.power.is_zero());
        let of_u = (&theta / self.start + kappa).atan();
        let spread = scale.power.bound() * theta + of_u * ball(&scale.logs).abs();
        (scale.is_real() && (is_plain || self.shape == Shape::Axis)).then_some(spread)
    }

    /// The largest e^(ax) xᵇ for x ≥ `start`.
    fn peak(&self, a: &Ball, b: &Rational) -> Outcome<Ball> {
        let start = Ball::new(self.start, BITS);
        if b.is_zero() && (a.is_zero() || a.is_negative()) {
            return Ok((a * start).exp());
        } else if !(a.is_negative() || (a.is_zero() && b.is_negative())) {
            return Err(UNBOUNDED);
        }
        let x = if b.is_positive() { start.max(ball(b) / -a) } else { start };
        Ok((a * &x + x.ln() * ball(b)).exp())
    }

    /// An r for which Re(g·growth) ≤ r·growth(Re u), but for a constant that is added to `offset`.
    fn rate(&self, growth: &Growth, g: &Number, offset: &mut Ball) -> Outcome<Ball> {
        let (theta, kappa) = self.height();
        let g = g.ball(BITS);
        Ok(upper(&match self.shape {
            _ if growth.is_constant() => {
                *offset += g.real();
                Ball::new(0, BITS)
            }
            Shape::Axis => g.real().clone(),
            _ if *growth == Growth::linear() => {
                *offset += g.imag().abs() * theta;
                g.imag().abs() * kappa + g.real()
            }
            Shape::Sector if growth.logs.is_zero() => {
                let nearest = g.ln().imag().abs() - theta * ball(&growth.power);
                g.modulus() * nearest.max(0).cos()
            }
            _ => return Err(UNBOUNDED),
        }))
    }

    /// At least the modulus of `scale`.
    pub fn sup(&self, scale: &Scale) -> Outcome<Ball> {
        let mut offset = Ball::new(0, BITS);
        let mut rates = Vec::new();
        for (growth, g) in scale.all_rates() {
            let r = self.rate(&growth, &g, &mut offset)?;
            rates.extend((!r.is_zero()).then_some((growth, r)));
        }
        if scale.logs.is_positive() {
            // |u| is at most this many times Re u.
            let (theta, kappa) = self.height();
            offset += (theta / self.start + kappa + 1).ln() * ball(&scale.logs);
        }
        let sup = match &rates[..] {
            [] => self.peak(&Ball::new(0, BITS), &scale.logs)? * offset.exp(),
            [(growth, r)] if *growth == Growth::linear() => {
                self.peak(r, &scale.logs)? * offset.exp()
            }
            _ => (self.highest(rates, &scale.logs)? + offset).exp(),
        };
        if sup.is_finite() { Ok(upper(&sup)) } else { Err(Fault::TooWide) }
    }

    /// At least Σ r·growth(x) + b ln x. The first growth G is taken out, and the rest must leave a negative factor.
    fn highest(&self, mut rates: Vec<(Growth, Ball)>, b: &Rational) -> Outcome<Ball> {
        let (first, mut factor) = rates.remove(0);
        if !factor.is_negative() {
            return Err(UNBOUNDED);
        }
        // ln x ≤ x^q/q for every q > 0.
        let q = if first.power.is_zero() {
            first.logs.clone().min(1.into()) / 2u32
        } else {
            (1, 2).into()
        };
        rates.push((Growth { power: 0.into(), logs: q.clone() }, ball(b) / ball(&q)));
        let over_first = |growth: &Growth| {
            self.peak(
                &ball(&(&growth.power - &first.power).into()),
                &(&growth.logs - &first.logs).into(),
            )
        };
        for (growth, r) in rates.iter().filter(|rate| !(rate.1.is_negative() || rate.1.is_zero())) {
            factor += r * over_first(growth)?;
        }
        if factor.is_negative() {
            Ok(factor / over_first(&Growth::default())?)
        } else {
            Err(Fault::TooWide)
        }
    }
}
