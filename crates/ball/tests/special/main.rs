//! The special functions: known values, identities, MPFR, wide balls, marks and limits.

mod identities;
mod values;
mod wide;

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_ball::{Ball, ComplexBall};

/// A function of a parameter and an argument. Those of one argument ignore the first.
type Function = fn(&ComplexBall, &ComplexBall) -> ComplexBall;

macro_rules! functions {
    ($($plain:ident),*; $($with_parameter:ident),*) => {
        const FUNCTIONS: &[(&str, Function)] = &[
            $((stringify!($plain), |_, z| z.$plain()),)*
            $((stringify!($with_parameter), |a, z| z.$with_parameter(a)),)*
            ("hyp1f1", |a, z| z.hyp1f1(a, (a.clone() >> 1) + 0.3)),
        ];
    };
}

functions!(
    gamma, recip_gamma, ln_gamma, digamma, zeta, ei, si, ci, erf, erfc, erfcx, sign, cot, sec, csc, coth, csch,
    asin, acos, asinh, acosh, atanh, acot, asec, acsc, acoth, asech, acsch;
    beta, lower_gamma, upper_gamma, expint, bessel_j, bessel_y, bessel_i, bessel_k
);

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(26),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Real, imaginary and complex points of moduli from 0.003 to 2^`most`, in all quadrants.
fn argument(most: f64) -> impl Strategy<Value = (f64, f64)> {
    (prop_oneof![-8.0..most, 0.0..most], -3.2..3.2f64, 0..6).prop_map(|(size, angle, kind)| {
        let (x, y) = (size.exp2() * angle.cos(), size.exp2() * angle.sin());
        match kind {
            0 | 1 => (x.abs(), 0.0),
            2 => (x, 0.0),
            3 => (0.0, y),
            _ => (x, y),
        }
    })
}

/// Whole and half orders, those next to a whole one, and any other.
fn order() -> impl Strategy<Value = (f64, f64)> {
    prop_oneof![
        (-12..12).prop_map(|n| (f64::from(n) / 2.0, 0.0)),
        (-5..5, 8..45).prop_map(|(n, depth)| (f64::from(n) + 0.5f64.powi(depth), 0.0)),
        argument(5.0),
    ]
}

fn precision() -> impl Strategy<Value = u32> {
    prop_oneof![6 => 53..200u32, 1 => 200..900u32]
}

/// Whether the radius is at most 2^−`bits` of the modulus.
fn has_bits(z: &ComplexBall, bits: u32) -> bool {
    z.is_finite() && z.radius() <= z.modulus().lower() >> bits
}

fn pi(bits: u32) -> ComplexBall {
    Ball::pi(bits).into()
}
