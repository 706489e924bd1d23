//! The examples of Arb's integrator that have elementary integrands.

use recwalk_quad::{Ball, ComplexBall, Real};

pub struct Example {
    pub name: &'static str,
    pub f: fn(&ComplexBall) -> ComplexBall,
    pub range: (Real, Real),
}

fn example(
    name: &'static str,
    f: fn(&ComplexBall) -> ComplexBall,
    a: i32,
    b: impl Into<Real>,
) -> Example {
    Example { name, f, range: (a.into(), b.into()) }
}

fn larger_wave(x: &ComplexBall) -> ComplexBall {
    let (sin, cos) = x.sin_cos();
    sin.max(cos)
}

pub fn examples() -> Vec<Example> {
    let spikes = |x: &ComplexBall| {
        (10 * x - 2).sech().square() + (100 * x - 40).sech().pow(4) + (1000 * x - 600).sech().pow(6)
    };
    let damped = |x: &ComplexBall| {
        let (sin, cos) = x.sin_cos();
        x * sin / (cos.square() + 1)
    };
    let chirp =
        |x: &ComplexBall| ((1 - x).square() + Ball::new(1, x.bits()) / 1000).pow(-1.5).sin();
    vec![
        example("sine", |x| x.sin(), 0, 100),
        example("arctangent", |x| (x.square() + 1).recip(), 0, 1),
        example("circle", |x| (1 - x.square()).sqrt(), 0, 1),
        example("kink", |x| ((((x + 10) * x + 19) * x - 6) * x - 6).abs() * x.exp(), 0, 1),
        example("rump", |x| (x + x.exp()).sin(), 0, 8),
        example("factorial", |x| x.pow(1000) * (-x).exp(), 0, 10_000),
        example("tiny", |x| x.exp(), -1020, -1010),
        example("bump", |x| x.sin() + (-200 - x.square()).exp(), -10, 10),
        example("larger", larger_wave, 0, Real::pi_times(1)),
        example("damped", damped, 0, Real::pi_times(1)),
        example("spikes", spikes, 0, 1),
        example("chirp", chirp, 0, 3),
        example("floor", |x| x.floor(), 1, 101),
        example("sawtooth", |x| (x - x.floor() - 0.5) * larger_wave(x), 0, 10),
    ]
}
