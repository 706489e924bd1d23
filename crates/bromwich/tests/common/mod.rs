//! The smooth transforms of Davies and Martin's test set, with their inverses.

use recwalk_bromwich::rug::{Complex, Float, float::Constant};

pub type Pair = (u32, fn(Complex) -> Complex, fn(Float) -> Float);

fn root_pi(t: &Float) -> Float {
    (Float::with_val(t.prec(), Constant::Pi) * t).sqrt()
}

fn exact(s: &Complex, p: u32, q: u32) -> Float {
    Float::with_val(s.prec().0, p) / q
}

pub const SMOOTH: [Pair; 14] = [
    (1, |s| (s.square() + 1u32).sqrt().recip(), |t| t.j0()),
    (
        2,
        |s| (-s.clone().recip()).exp() / s.sqrt(),
        |t| (t.clone().sqrt() * 2u32).cos() / root_pi(&t),
    ),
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
    (11, |s| s.clone().ln() / s, |t| -Float::with_val(t.prec(), Constant::Euler) - t.ln()),
    (13, |s| (s.clone().square() - 1u32) / (s.square() + 1u32).square(), |t| t.clone().cos() * t),
    (
        14,
        |s| (s.clone() + 0.5f64).sqrt() - (s + 0.25f64).sqrt(),
        |t| ((t.clone() / -4i32).exp() - (t.clone() / -2i32).exp()) / root_pi(&t) / t / 2u32,
    ),
    (15, |s| (s.sqrt() * -4i32).exp(), |t| (-4i32 / t.clone()).exp() * 2u32 / root_pi(&t) / t),
    (16, |s| s.recip().atan(), |t| t.clone().sin() / t),
];
