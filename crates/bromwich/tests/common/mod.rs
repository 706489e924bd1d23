//! The smooth transforms of Davies and Martin's test set, with their inverses.

use recwalk_bromwich::rug::{Complex, Float, float::Constant};
use recwalk_bromwich::{Ball, ComplexBall};
use recwalk_special::{atan, exp, ln};

pub type Pair = (u32, fn(Complex) -> Complex, fn(Float) -> Float);

fn root_pi(t: &Float) -> Float {
    (Float::with_val(t.prec(), Constant::Pi) * t).sqrt()
}

fn exact(s: &Complex, p: u32, q: u32) -> Float {
    Float::with_val(s.prec().0, p) / q
}

pub const SMOOTH: [Pair; 14] = [
    (1, |s| (s.square() + 1u32).sqrt().recip(), |t| t.j0()),
    (2, |s| exp(&-s.clone().recip()) / s.sqrt(), |t| (t.clone().sqrt() * 2u32).cos() / root_pi(&t)),
    (3, |s| (s + 0.5f64).recip(), |t| (t / -2i32).exp()),
    (
        4,
        |s| ((exact(&s, 1, 5) + s).square() + 1u32).recip(),
        |t| (t.clone() / -5i32).exp() * t.sin(),
    ),
    (5, |s| s.recip(), |t| t.clone() / t),
    (6, |s| s.square().recip(), |t| t),
    (7, |s| (s + 1u32).square().recip(), |t| (-t.clone()).exp() * t),
    (8, |s| (s.square() + 1u32).recip(), |t| t.sin()),
    (9, |s| s.sqrt().recip(), |t| root_pi(&t).recip()),
    (11, |s| ln(&s) / s, |t| -Float::with_val(t.prec(), Constant::Euler) - t.ln()),
    (13, |s| (s.clone().square() - 1u32) / (s.square() + 1u32).square(), |t| t.clone().cos() * t),
    (
        14,
        |s| (s.clone() + 0.5f64).sqrt() - (s + 0.25f64).sqrt(),
        |t| ((t.clone() / -4i32).exp() - (t.clone() / -2i32).exp()) / root_pi(&t) / t / 2u32,
    ),
    (15, |s| exp(&(s.sqrt() * -4i32)), |t| (-4i32 / t.clone()).exp() * 2u32 / root_pi(&t) / t),
    (16, |s| atan(&s.recip()), |t| t.clone().sin() / t),
];

/// The transform of that number on balls.
pub fn on_balls(number: u32, s: &ComplexBall) -> ComplexBall {
    match number {
        1 => (s.square() + 1).sqrt().recip(),
        2 => (-s.recip()).exp() / s.sqrt(),
        3 => (s + 0.5).recip(),
        4 => ((s + Ball::new(1, s.bits()) / 5).square() + 1).recip(),
        5 => s.recip(),
        6 => s.recip().square(),
        7 => (s + 1).recip().square(),
        8 => (s.square() + 1).recip(),
        9 => s.sqrt().recip(),
        11 => s.ln() / s,
        13 => (s.square() - 1) * (s.square() + 1).recip().square(),
        14 => (s + 0.5).sqrt() - (s + 0.25).sqrt(),
        15 => (-4 * s.sqrt()).exp(),
        _ => s.recip().atan(),
    }
}
