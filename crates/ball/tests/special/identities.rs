//! Recurrences, Wronskians and reflection formulas. Each adds terms up to 0, to nearly the bits of the largest.

use crate::{argument, order, pi, precision, seeded};
use proptest::prelude::*;
use recwalk_ball::ComplexBall;

#[track_caller]
fn assert_cancel<const N: usize>(terms: [ComplexBall; N], bits: u32) {
    let largest = terms.iter().map(|term| term.modulus().upper()).reduce(|a, b| a.max(&b)).unwrap();
    let sum = terms.into_iter().reduce(|sum, term| sum + term).unwrap();
    assert!(
        sum.is_finite() && sum.contains_zero() && sum.radius() <= largest >> (bits - 24),
        "{sum}"
    );
}

/// With the bits for a + 1 to be exact.
fn ball(x: (f64, f64), bits: u32) -> ComplexBall {
    ComplexBall::new(x, bits + 16)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn gamma_and_zeta_reflect(z in argument(7.0), bits in precision()) {
        let z = ball(z, bits);
        let (mirror, pi) = (1 - &z, pi(bits + 40));
        let (sin, cos) = (&z * &pi).sin_cos();
        assert_cancel([z.gamma() * mirror.gamma(), -&pi / &sin], bits);
        assert_cancel([z.gamma(), -z.ln_gamma().exp()], bits);
        assert_cancel([(&z + 1).ln_gamma(), -z.ln_gamma(), -z.ln()], bits);
        assert_cancel([mirror.digamma(), -z.digamma(), -&pi * cos / sin], bits);
        assert_cancel([z.gamma() * (&z + 0.5).gamma(), -(z.clone() << 1).gamma() * pi.sqrt() * ComplexBall::new(2, bits).pow(1 - (z.clone() << 1))], bits);
        let xi = |s: &ComplexBall| s.zeta() * (s.clone() >> 1).gamma() * pi.pow(-s.clone() >> 1);
        assert_cancel([xi(&z), -xi(&mirror)], bits);
    }

    #[test]
    fn bessel_functions_have_their_wronskians(nu in order(), z in argument(9.0), bits in precision()) {
        let (nu, z) = (ball(nu, bits), ball(z, bits));
        let (next, before) = (&nu + 1, &nu - 1);
        assert_cancel([z.bessel_j(&next) * z.bessel_y(&nu), -z.bessel_j(&nu) * z.bessel_y(&next), -2 / (pi(bits) * &z)], bits);
        assert_cancel([z.bessel_i(&nu) * z.bessel_k(&next), z.bessel_i(&next) * z.bessel_k(&nu), -z.recip()], bits);
        let ratio = (&nu / &z) << 1;
        assert_cancel([z.bessel_j(&before), z.bessel_j(&next), -z.bessel_j(&nu) * &ratio], bits);
        assert_cancel([z.bessel_k(&next), -z.bessel_k(&before), -z.bessel_k(&nu) * &ratio], bits);
    }

    #[test]
    fn incomplete_gamma_functions_recur(a in order(), z in argument(9.0), bits in precision()) {
        let (a, z) = (ball(a, bits), ball(z, bits));
        let (next, fall) = (&a + 1, (-&z).exp());
        assert_cancel([z.upper_gamma(&next), -z.upper_gamma(&a) * &a, -z.pow(&a) * &fall], bits);
        assert_cancel([z.expint(&next) * &a, z.expint(&a) * &z, -&fall], bits);
        if a.gamma().is_finite() {
            assert_cancel([z.lower_gamma(&a), z.upper_gamma(&a), -a.gamma()], bits);
            assert_cancel([z.lower_gamma(&a) * &a, -z.pow(&a) * (-&z).hyp1f1(&a, &next)], bits);
        }
    }

    #[test]
    fn kummers_function_recurs(a in order(), b in argument(5.0), z in argument(9.0), bits in precision()) {
        let (a, b, z) = (ball(a, bits), ball(b, bits), ball(z, bits));
        let m = |shift: i32| z.hyp1f1(&a + shift, &b);
        assert_cancel([m(-1) * (&b - &a), m(0) * ((a.clone() << 1) - &b + &z), -m(1) * &a], bits);
    }

    #[test]
    fn the_sine_and_cosine_integrals_are_parts_of_e1((x, y) in argument(9.0), bits in precision()) {
        let (z, i) = (ball((x.abs() + 0.001, y), bits), ComplexBall::i(bits));
        assert_cancel([(&z * &i).expint(1), z.ci(), -z.si() * &i, (pi(bits) * &i) >> 1], bits);
        assert_cancel([z.si(), (-&z).si()], bits);
        let side = if y > 0.0 { -1 } else { 1 };
        assert_cancel([z.ei(), (-&z).expint(1), pi(bits) * i * side], bits);
    }
}
