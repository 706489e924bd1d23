//! A program written against `recwalk-ball` at commit 5ec19ba.

use recwalk_ball::rug::{Complex, Float, Integer, Rational};
use recwalk_ball::{Ball, ComplexBall, ComplexOperand, Estimate, Operand};
use std::cmp::Ordering;

fn is_near(x: &Ball, truth: f64) -> bool {
    x.radius() < 1e-20 && (x.midpoint().to_f64() - truth).abs() <= 1e-14 * truth.abs()
}

fn is_shared<
    T: Clone + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
>() {
}

#[test]
fn real_balls() {
    is_shared::<Ball>();
    fn plus(x: &Ball, y: impl Operand) -> Ball {
        x + y
    }
    let x = Ball::new(0.75, 100);
    macro_rules! as_for_doubles {
        ($($f:ident),*) => {$(assert!(is_near(&x.$f(), 0.75f64.$f()), stringify!($f));)*};
    }
    as_for_doubles!(
        recip, sqrt, exp, exp_m1, ln, ln_1p, sin, cos, tan, atan, sinh, cosh, tanh, abs
    );
    assert!(is_near(&x.sin_cos().1, 0.75f64.cos()) && is_near(&x.sinh_cosh().0, 0.75f64.sinh()));
    assert!(is_near(&(x.erf() + x.erfc()), 1.0) && is_near(&(x.erfcx() / x.erfc()).ln(), 0.5625));
    assert!(is_near(&x.root(3).pow(6), 0.5625) && is_near(&x.pow(&x), 0.75f64.powf(0.75)));
    assert!(x.floor().is_zero() && x.max(1) == Ball::new(1, 100) && x.min(1) == x);

    let sums = [
        plus(&x, 1),
        plus(&x, 1u64),
        plus(&x, 1usize),
        plus(&x, 1.0),
        plus(&x, Integer::from(1)),
        plus(&x, Rational::from(1)),
        plus(&x, Float::with_val(9, 1)),
        1 + &x,
        (3.5 - x.clone() * 2) / 2 + &x,
        -(-x.clone() - 1),
        ((x.clone() << 2) + 4) >> 2,
    ];
    assert!(sums.iter().all(|sum| is_near(sum, 1.75) && sum.bits() == 100));
    let mut y = x.square();
    y += 1;
    y -= &x;
    y *= 16;
    y /= x.times(4, 10);
    assert!(is_near(&y, 13.0 / 3.0) && !y.is_exact() && y.centre().is_exact());

    let wide = x.widened(&Ball::new(0.25, 53)).with_bits(64);
    assert!(wide.lower() <= 0.5 && wide.upper() >= 1 && wide.contains(&Float::with_val(2, 1)));
    assert!(wide.is_positive() && !wide.is_negative() && wide.union(&-&x).contains_zero());
    assert_eq!((wide.compare(2), wide.compare(0.8)), (Some(Ordering::Less), None));
    let estimate: Estimate = wide.to_estimate();
    assert!(Ball::from(&estimate).size().log2().abs() < 0.01);
    assert!(!Ball::indeterminate(64).is_finite());
    assert_eq!(format!("{:.5}", Ball::pi(100)), "3.1416 ± 7.4e-6");
}

#[test]
fn complex_balls() {
    is_shared::<ComplexBall>();
    fn times(z: &ComplexBall, w: impl ComplexOperand) -> ComplexBall {
        z * w
    }
    let (z, point) = (ComplexBall::new((0.5, 2), 100), Complex::with_val(300, (0.5, 2)));
    let holds = |ball: ComplexBall, truth: Complex| ball.radius() < 1e-20 && ball.contains(&truth);
    macro_rules! as_for_mpc {
        ($($f:ident),*) => {$(assert!(holds(z.$f(), point.clone().$f()), stringify!($f));)*};
    }
    as_for_mpc!(recip, square, sqrt, exp, ln, sin, cos, tan, atan, sinh, cosh, tanh, abs, conj);
    let vanishing = [
        z.exp_m1().ln_1p() - &z,
        z.sech() * z.cosh() - 1,
        z.sin_cos().0 - z.sin(),
        z.erf() + z.erfc() - 1,
        z.erfcx() - z.square().exp() * z.erfc(),
        z.root(3).pow(3) - z.pow(ComplexBall::new(1, 9)),
        times(&z, &point) - times(&z, &z),
        times(&z, Ball::new(2, 9)) - (z.clone() << 1),
        (2 / &z) * (z.clone() >> 1) - 1.0,
        z.max(3) - 3 + z.min(3) - &z + z.floor(),
        -&z + ComplexBall::from_parts(z.real().clone(), z.imag().clone()),
        Ball::new(2, 9) * ComplexBall::i(100) + ComplexBall::from(Ball::new(0.5, 9)) - z.centre(),
    ];
    assert!(vanishing.iter().all(|gap| gap.contains_zero() && gap.radius() < 1e-20));
    assert!(is_near(&z.modulus(), 4.25f64.sqrt()) && z.modulus_bound().lower() > 2);
    assert!(z.midpoint() == point && z.size().log2() > 1.0 && z.with_bits(70).bits() == 70);
    assert!(ComplexBall::from(&z.to_estimate()) == z && !ComplexBall::indeterminate(9).is_finite());
    assert_eq!(z.to_string(), "(0.5) + (2)i");

    let around = |x: i32| ComplexBall::new(x, 64).widened(&Ball::new(1, 64));
    assert!(around(2).analytic_image(false, |z| z.sqrt()).is_finite());
    assert!(!around(-2).analytic_image(false, |z| z.sqrt()).is_finite());
    assert!(around(-2).analytic_image(true, |z| z.abs()).is_finite());
}
