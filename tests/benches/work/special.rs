//! The special functions of balls. `xtask/peers/with_arb_special.c` has the same arguments.

use super::{Job, job, texts};
use recwalk::rug::Float;
use recwalk_ball::{Ball, ComplexBall};
use recwalk_precision::bits_for;

/// The function `$name` of the parameters a and b and the argument z. A digit after a name is its order.
macro_rules! named {
    ($ball:ty, $name:expr) => {{
        let function: fn(&[$ball; 3]) -> $ball = match $name {
            "asin" => |[.., z]| z.recip().asin(),
            "asinh" => |[.., z]| z.asinh(),
            "acosh" => |[.., z]| z.acosh(),
            "atanh" => |[.., z]| z.recip().atanh(),
            "gamma" => |[.., z]| z.gamma(),
            "loggamma" => |[.., z]| z.ln_gamma(),
            "digamma" => |[.., z]| z.digamma(),
            "beta" => |[_, b, z]| z.beta(b),
            "zeta" => |[.., z]| z.zeta(),
            "lowergamma" => |[_, b, z]| z.lower_gamma(b),
            "uppergamma" => |[a, _, z]| z.upper_gamma(a),
            "expint1" => |[.., z]| z.expint(1),
            "ei" => |[.., z]| z.ei(),
            "si" => |[.., z]| z.si(),
            "ci" => |[.., z]| z.ci(),
            "besselj0" => |[.., z]| z.bessel_j(0),
            "besselj" => |[a, _, z]| z.bessel_j(a),
            "bessely2" => |[.., z]| z.bessel_y(2),
            "bessely" => |[a, _, z]| z.bessel_y(a),
            "besseli" => |[a, _, z]| z.bessel_i(a),
            "besselk0" => |[.., z]| z.bessel_k(0),
            "besselk" => |[a, _, z]| z.bessel_k(a),
            "hyp1f1" => |[a, b, z]| z.hyp1f1(a, b),
            "hyperu" => |[a, b, z]| z.hyperu(a, b),
            "hyperu2" => |[a, _, z]| z.hyperu(a, 2),
            "hyp2f1" => |[a, b, z]| (-z).hyp2f1(a, b, 3),
            "airyai" => |[.., z]| z.airy_ai(),
            "airybi" => |[.., z]| z.airy_bi(),
            "hurwitz" => |[_, b, z]| z.hurwitz_zeta(b),
            "polylog" => |[_, b, z]| (-z).polylog(b),
            "dilog" => |[.., z]| (-z).polylog(2),
            "lambertw" => |[.., z]| z.lambert_w(0),
            "hermite" => |[a, _, z]| z.hermite(a),
            "laguerre" => |[a, b, z]| z.laguerre(a, b),
            "ellipk" => |[.., z]| (-z).elliptic_k(),
            "jtheta" => |[a, _, z]| z.recip().jtheta(3, a),
            name => panic!("no function {name}"),
        };
        function
    }};
}

/// A case is a function, `real` or `complex`, and `small` or `large`, joined by dashes.
pub fn at_one_point(case: &str, bits: u32) -> Job {
    let [name, kind, size] = case.split('-').collect::<Vec<_>>()[..] else {
        panic!("no case {case}")
    };
    let root = |n: u32| Ball::new(Float::with_val(bits, n).sqrt(), bits);
    let [x, y] = if size == "small" { [5, 2] } else { [20_001, 3001] }.map(root);
    let (a, b) = (root(2) >> 2, root(3));
    if kind == "real" {
        let (f, args) = (named!(Ball, name), [a, b, x]);
        return job(move || f(&args), |value| texts(vec![value.midpoint(), Float::new(2)]));
    }
    let (f, args) =
        (named!(ComplexBall, name), [a.into(), b.into(), ComplexBall::from_parts(x, y)]);
    job(move || f(&args), |value| texts(vec![value.real().midpoint(), value.imag().midpoint()]))
}

/// Odd multiples of 2⁻¹⁰ of any sign and of sizes up to 2^`most`, from a linear congruential generator.
fn draw(state: &mut u64, most: u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    let bits = 6 + (*state >> 24) % (most + 5);
    let odd = (*state >> (64 - bits) | 1) as f64 / 1024.0;
    if *state >> 23 & 1 == 1 { -odd } else { odd }
}

/// The function `name` at `count` random arguments and 40 digits: the midpoint and radius of each part.
pub fn at_random(name: &str, count: u32) -> Job {
    let mut state = 1;
    let arguments = |k: u32| {
        let [a, c, b, x, y] = [4, 4, 4, 9, 9].map(|most| draw(&mut state, most));
        let a = [(a.round(), 0.0), (a, 0.0), (a, c)][k as usize % 3];
        [a, (b, 0.0), (x, if k.is_multiple_of(4) { 0.0 } else { y })]
            .map(|z| ComplexBall::new(z, bits_for(40)))
    };
    let (f, all): (_, Vec<_>) = (named!(ComplexBall, name), (0..count).map(arguments).collect());
    job(
        move || all.iter().map(f).collect::<Vec<_>>(),
        |values| {
            // A radius that only covers underflows would be a fraction of millions of digits.
            let printable = |radius: Float| radius.max(&(Float::with_val(53, 1) >> 9999));
            let parts = values.iter().flat_map(|z| [z.real(), z.imag()]);
            texts(
                parts
                    .flat_map(|x| [x.with_bits(200).midpoint(), printable(x.radius() * 1.001)])
                    .collect(),
            )
        },
    )
}
