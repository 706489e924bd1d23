//! Sums against closed forms, on so few bits that every bound on a truncation counts.

use recwalk_quad::{Ball, ComplexBall, Growth, Summation};

const BITS: u32 = 400;

#[test]
fn hurwitz_and_lerch_sums_are_inside_their_bounds() {
    for (s, bits) in
        [1.125, 2.0, 7.5].into_iter().flat_map(|s| [1, 12, 60, 200].map(|bits| (s, bits)))
    {
        let (g, one) = (|x: &ComplexBall| x.pow(-s), ComplexBall::new(1, BITS));
        let rule = Summation::new(&g, bits);
        let promised = rule.clone().growing(Growth::new(1.0, Ball::new(1, 53), -s));
        let theta = Ball::new(0.75, 4 * BITS);
        let beyond = ComplexBall::new(1e12 + 1.0, BITS).hurwitz_zeta(s);
        for (sum, truth) in [
            (promised.to_infinity(1), one.hurwitz_zeta(s)),
            (rule.between(1, 10_i64.pow(12)), one.hurwitz_zeta(s) - beyond),
            (
                promised.turning(theta.clone()).to_infinity(1),
                (ComplexBall::i(BITS) * theta.with_bits(BITS)).exp().polylog(s),
            ),
        ] {
            let sum = sum.unwrap();
            assert!((&sum - truth).contains_zero(), "s = {s} at {bits} bits");
            assert!(sum.radius() < 0.5f64.powi(bits as i32 - 4), "s = {s} at {bits} bits");
        }
    }
}

#[test]
fn a_pole_among_the_terms_and_a_slow_fall_are_errors() {
    let g = |x: &ComplexBall| (x - 123_456_789).recip();
    assert!(
        Summation::new(&g, 50)
            .between(1, 10_i64.pow(12))
            .unwrap_err()
            .to_string()
            .contains("123456789")
    );
    let g = ComplexBall::recip;
    assert!(
        Summation::new(&g, 50)
            .growing(Growth::new(1.0, Ball::new(1, 53), -1.0))
            .to_infinity(1)
            .is_err()
    );
}
