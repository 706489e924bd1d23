//! An integrand that looks at its ball gets the right value or an error, never a false proof.

use crate::{assert_holds, assert_solves, number};
use recwalk_quad::{Ball, ComplexBall, Error, Quadrature, enclose};

fn or_anything(y: ComplexBall) -> ComplexBall {
    if y.is_finite() { y } else { ComplexBall::new(0, y.bits()).widened(&Ball::new(1, 9)) }
}

#[test]
fn a_constant_of_few_bits_costs_no_digit() {
    let one = ComplexBall::new(1, 53);
    let area = enclose(|z| one.max(z), 0, 3, 100).unwrap();
    assert!(area.has_digits(100));
    assert_holds(&area, number(5));
}

#[test]
fn an_integrand_that_reads_a_value_is_refused() {
    let integrands: [fn(&ComplexBall) -> ComplexBall; 11] = [
        |z| or_anything(z / z.abs()),
        |z| or_anything(z.sin() / z),
        |z| z.centre().square(),
        |z| ComplexBall::new(z.midpoint().exp(), z.bits()),
        |z| z.modulus_bound().into(),
        |z| if z.contains_zero() { z.clone() } else { z.square() },
        |z| z * z.to_string().len(),
        |z| rayon::join(|| z.centre(), || z.cos()).0,
        |z| z.real().centre().square().into(),
        |z| ComplexBall::new(u8::from(z.real().midpoint() > 0.3), z.bits()),
        |z| (z.clone() >> 300) + z.modulus().centre(),
    ];
    for (k, f) in integrands.into_iter().enumerate() {
        let area = enclose(f, -1, 9, 30);
        assert!(matches!(area, Err(Error::Inspected { .. })), "{k}: {area:?}");
    }
}

#[test]
fn parts_give_a_range_but_no_gauss_rule() {
    let wave = |z: &ComplexBall| {
        let (sin, cos) = rayon::join(|| z.real().sin(), || z.real().cos());
        ComplexBall::from(sin * cos)
    };
    let truth = number(10).sin().square() / 2;
    let few = Quadrature::new(30).budget(5000);
    assert_holds(few.enclose(wave, 0, 10).unwrap_err().best().unwrap(), truth.clone());
    assert_holds(&Quadrature::new(1).budget(50_000).enclose(wave, 0, 10).unwrap(), truth);
    assert_solves(enclose(|z| z.real().floor().into(), 0.5, 3.5, 40), number(4.5));
}

#[test]
fn threads_may_share_a_formula() {
    let wave = |z: &ComplexBall| {
        let (sin, cos) = rayon::join(|| z.sin(), || z.cos());
        sin * cos
    };
    assert_solves(enclose(wave, 0, 10, 40), number(10).sin().square() / 2);
}
