//! Every operation holds the value that MPFR or MPC finds, with many more bits, at points of its operands.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_ball::rug::{
    Complex, Float, Integer, Rational, float::Constant, integer::Order, ops::Pow,
};
use recwalk_ball::{Ball, ComplexBall};
use std::cmp::Ordering;

/// A ball and one of its points.
#[derive(Clone, Debug)]
struct Sample {
    ball: Ball,
    point: Float,
}

/// Exact, narrow and wide balls; generic, huge, tiny, and beside 0, ±1 and the multiples of π/2.
/// The point has bits to spare for a result of `most` bits.
fn sample(bits: u32, most: u32, scale: i32) -> impl Strategy<Value = Sample> {
    let words = prop::collection::vec(any::<u64>(), bits as usize / 64 + 1);
    let radius =
        (0..5, 0..bits as i32 + 9, -4..12i32, prop_oneof![Just(-1.0), Just(1.0), -1.0..1.0]);
    (words, 0..9, -40..40i32, 0..bits + 9, radius).prop_map(
        move |(words, kind, k, depth, radius)| {
            let random = Float::with_val(bits, Integer::from_digits(&words, Order::Lsf))
                >> (64 * words.len() as u32);
            let random = if words[0] % 2 == 0 { -random } else { random };
            let mid = match kind {
                0..=2 => random << (k / 12),
                3 => random << (k * scale / 40),
                4 => random >> depth,
                5 => (random >> depth) + k.signum(),
                6 => Float::with_val(bits, Constant::Pi) * k / 2 + (random >> depth),
                7 => Float::new(bits),
                _ => Float::with_val(bits, k / 4) / 2,
            };
            let (kind, narrow, wide, share) = radius;
            let radius = match kind {
                0 | 1 => Float::new(53),
                2 => Float::with_val(53, 0.7) >> narrow,
                3 => Float::with_val(53, &mid * 0.7f64).abs() >> wide,
                _ => Float::with_val(53, 0.75) >> wide,
            };
            let point = Float::with_val(3 * most + 200 + scale as u32, &radius * share) + &mid;
            Sample { ball: Ball::new(&mid, bits).widened(&Ball::new(&radius, 53)), point }
        },
    )
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(14),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Default::default()
    }
}

/// The truth was itself rounded, so it may stray by a few of its own last places.
fn holds(ball: &Ball, truth: &Float) -> bool {
    let slack = Ball::new(truth, 53) >> (truth.prec() as i32 - 8);
    if truth.is_finite() { ball.widened(&slack).contains(truth) } else { !ball.is_finite() }
}

macro_rules! check {
    ($ball:expr, $truth:expr) => {{
        let (ball, truth) = ($ball, $truth);
        assert!(holds(&ball, &truth), "{}: {ball:.30} misses {truth:.30}", stringify!($ball));
    }};
}

macro_rules! check_both {
    ($ball:expr, $truth:expr) => {{
        let (ball, truth): (ComplexBall, Complex) = ($ball, $truth);
        let both = holds(ball.real(), truth.real()) && holds(ball.imag(), truth.imag());
        assert!(both, "{}: {ball:.30} misses {truth:.30}", stringify!($ball));
    }};
}

fn check_real(Sample { ball: x, point }: &Sample, Sample { ball: y, point: q }: &Sample) {
    let p = || point.clone();
    macro_rules! alike {
        ($($f:ident),*) => {$(check!(x.$f(), p().$f());)*};
    }
    alike!(
        recip, square, sqrt, exp, exp_m1, ln, ln_1p, sin, cos, tan, atan, sinh, cosh, tanh, abs,
        floor, asin, acos, asinh, acosh, atanh, sec, sech
    );
    check!(x + y, p() + q);
    check!(x.clone() - y, p() - q);
    check!(x * y, p() * q);
    check!(x.clone() / y, p() / q);
    check!(x.times(y, 9), p() * q);
    check!(3 - x, 3 - p());
    check!(0.3 / x, 0.3 / p());
    check!(x * Rational::from((1, 3)), p() / 3);
    check!(x / u64::MAX, p() / u64::MAX);
    check!(x.clone() >> 5, p() >> 5);
    check!(x.with_bits(7), p());
    check!(x.max(y), p().max(q));
    check!(x.min(y), p().min(q));
    check!(x.union(y), p());
    check!(x.union(y), q.clone());
    check!(x.widened(y), p() + q);
    check!(x.max(q), p().max(q));
    check!(x.sin_cos().1, p().cos());
    check!(x.sinh_cosh().0, p().sinh());
    check!(Ball::from(&x.to_estimate()), p());
    assert!(x.lower() <= *point && *point <= x.upper());
    for result in [x + y, x - y, x * y, x / y, x.max(y), x.min(y), x.union(y), x.pow(y)] {
        assert_eq!(result.bits(), x.bits().max(y.bits()));
    }
    check!(x.root(3), p().cbrt());
    check!(x.pow(6), p().pow(6));
    check!(x.pow(-7), p().pow(-7));
    check!(x.pow(y), p().pow(q));
    assert!(x.compare(y).is_none_or(|order| Some(order) == point.partial_cmp(q)));
    if x.bits() < 500 && point.get_exp() < Some(5) {
        alike!(erf, erfc);
        check!(
            x.erfcx(),
            p().erfc() * Float::with_val(point.prec() + 16, point.square_ref()).exp()
        );
    }
    if let Some((value, radius)) = format!("{x}").split_once(" ± ") {
        let read = |text| Ball::new(Float::parse(text).unwrap(), point.prec());
        check!(read(value).widened(&read(radius)), p());
    }
}

fn check_complex(parts: &[Sample; 4]) {
    let [z, w] =
        [0, 2].map(|k| ComplexBall::from_parts(parts[k].ball.clone(), parts[k + 1].ball.clone()));
    // A zero is taken from above the cut.
    let part = |k: usize| {
        if parts[k].point.is_zero() { parts[k].point.clone().abs() } else { parts[k].point.clone() }
    };
    let (point, q) = (Complex::from((part(0), part(1))), &Complex::from((part(2), part(3))));
    let p = || point.clone();
    macro_rules! alike {
        ($($f:ident),*) => {$(check_both!(z.$f(), p().$f());)*};
    }
    alike!(recip, square, sqrt, exp, ln, sin, cos, tan, sinh, cosh, tanh, abs, conj, acosh);
    check_cuts(&z, &point);
    let wide = || Complex::with_val(2 * point.prec().0, &point);
    let rounded = |z: Complex| Complex::with_val(point.prec(), z);
    check_both!(z.exp_m1(), rounded(wide().exp() - 1u32));
    check_both!(z.ln_1p(), rounded((wide() + 1u32).ln()));
    check_both!(z.sech(), p().cosh().recip());
    check_both!(&z + &w, p() + q);
    check_both!(&z - &w, p() - q);
    check_both!(&z * &w, p() * q);
    check_both!(&z / &w, p() / q);
    check_both!(2 - &z * &parts[2].ball, 2 - p() * q.real());
    check_both!(z.pow(5), p().pow(5));
    check_both!(z.pow(-6), p().pow(-6));
    check_both!(z.pow(1.5), p().pow(1.5));
    check_both!(z.root(4), p().sqrt().sqrt());
    check_both!(z.pow(&w), p().pow(q));
    check_both!(z.max(&w), if point.real() > q.real() { p() } else { q.clone() });
    check_both!(z.min(&w), if point.real() < q.real() { p() } else { q.clone() });
    check_both!(z.floor(), Complex::from(part(0).floor()));
    check_both!(z.sin_cos().1, p().cos());
    check_both!(&z * q, p() * q);
    check_both!(&parts[2].ball / &z, q.real() / p());
    check_both!(z.with_bits(7) << 3, p() << 3);
    check_both!(z.widened(&parts[2].ball), p() + q.real());
    check_both!(ComplexBall::from(&z.to_estimate()), p());
    check!(z.modulus(), p().abs().real().clone());
    assert!(z.modulus_bound().lower() >= *p().abs().real());
    // The bits are free to read under a mark, so they must not depend on the values.
    for result in [&z + &w, &z - &w, &z * &w, &z / &w, z.max(&w), z.min(&w), z.pow(&w)] {
        assert_eq!(result.bits(), z.bits().max(w.bits()));
    }
    check_error_functions(&z, &point);
}

/// MPC has none. The values at points are checked against plain series in `recwalk-special`.
fn check_error_functions(z: &ComplexBall, point: &Complex) {
    if z.bits() < 500 {
        let point = ComplexBall::new(point, point.prec().0.max(point.prec().1));
        for f in [ComplexBall::erf, ComplexBall::erfc, ComplexBall::erfcx] {
            assert!((f(z) - f(&point)).contains_zero(), "at {z}");
        }
    }
}

fn precision() -> impl Strategy<Value = u32> {
    prop_oneof![100 => 2..20u32, 200 => 20..200u32, 10 => 200..2000u32, 1 => 9000..=10_000u32]
}

proptest! {
    #![proptest_config(seeded(4000))]
    #[test]
    fn real_balls_hold_the_truth((x, y) in precision().prop_flat_map(|p| (sample(p, p, 300), sample(p, p, 300)))) {
        check_real(&x, &y);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]
    #[test]
    fn complex_balls_hold_the_truth(parts in precision().prop_flat_map(|p| prop::array::uniform4(sample(p, p, 7)))) {
        check_complex(&parts);
    }
}

/// Precisions far apart, since an end has 64 bits more than its midpoint.
fn unequal<const N: usize>(scale: i32) -> impl Strategy<Value = [Sample; N]> {
    const MOST: u32 = 400;
    let bits = || prop_oneof![2..60u32, 130..=MOST];
    std::array::from_fn::<_, N, _>(|_| bits().prop_flat_map(move |bits| sample(bits, MOST, scale)))
}

/// `x` moved beside the point of `anchor`, so that the ends of the two differ in their last bits only.
fn beside(anchor: &Sample, x: Sample, depth: i32) -> Sample {
    let offset = (x.ball >> depth) + &anchor.point;
    let point = if offset.is_finite() { offset.midpoint() } else { Float::new(2) };
    Sample { ball: offset, point: Float::with_val(x.point.prec(), point) }
}

proptest! {
    #![proptest_config(seeded(2500))]
    #[test]
    fn real_balls_of_unequal_precision_hold_the_truth([x, y] in unequal(40), depth in 0..400) {
        check_real(&x, &y);
        let near = beside(&x, y, depth);
        check_real(&x, &near);
        check_real(&near, &x);
    }
}

proptest! {
    #![proptest_config(seeded(700))]
    #[test]
    fn complex_balls_of_unequal_precision_hold_the_truth(parts in unequal::<4>(7), depth in 0..400) {
        check_complex(&parts);
        let [a, b, c, d] = parts;
        check_complex(&[a.clone(), b.clone(), beside(&a, c, depth), beside(&b, d, depth)]);
    }
}

#[test]
fn an_end_keeps_the_bits_of_the_finer_ball() {
    let one = Ball::new(1, 53);
    let [above, below] = [1, -1].map(|side| (Ball::new(side, 300) >> 200) + 1);
    let near_one = one.widened(&(Ball::new(1, 2) >> 250));
    for x in [&above, &below] {
        assert!(one.union(x).contains(&x.midpoint()) && x.union(&one).contains(&x.midpoint()));
    }
    for one in [one, near_one] {
        assert!(one.max(&above).contains(&above.midpoint()));
        assert!(one.min(&below).contains(&below.midpoint()));
    }
}

#[test]
fn a_point_on_a_cut_has_one_side_whatever_the_sign_of_its_zero() {
    for (zero, height) in [(0.0, 3.0), (-0.0, 3.0), (0.0, -3.0), (-0.0, -3.0)] {
        let angle = ComplexBall::new((zero, height), 200).atan();
        let half_turn = angle.real() * if height > 0.0 { 2 } else { -2 };
        assert!(angle.radius() < 1e-55 && (half_turn - Ball::pi(300)).contains_zero());
        assert!(
            angle.contains(&recwalk_ball::elementary::atan(&Complex::with_val(400, (0, height))))
        );
        let negative = ComplexBall::new((-3, zero), 200);
        let images = [negative.sqrt(), negative.ln(), negative.ln_1p(), negative.pow(0.3)];
        assert!(images.iter().all(|image| image.imag().is_positive()));
    }
}

#[test]
fn exact_arguments_keep_nearly_all_their_bits() {
    type Function = fn(&ComplexBall) -> ComplexBall;
    macro_rules! functions {
        ($($f:ident),*) => { [$((stringify!($f), ComplexBall::$f as Function)),*] };
    }
    let functions = functions!(
        recip, sqrt, exp, exp_m1, ln, ln_1p, sin, cos, tan, atan, sinh, cosh, tanh, sech, erf,
        erfc, erfcx
    );
    let points = [
        (0.7, 0.0),
        (-30.0, 0.0),
        (1e-200, 0.0),
        (1e-20, 1e-21),
        (-3.0, 2.0),
        (0.5, 19.0),
        (400.0, -7.0),
    ];
    for bits in [53, 300, 3400] {
        for (point, (name, f)) in points.iter().flat_map(|point| functions.map(|f| (point, f))) {
            let value = f(&ComplexBall::new(*point, bits));
            assert!(
                value.radius() < value.modulus().lower() >> (bits - 6),
                "{name}{point:?} = {value}"
            );
        }
    }
}

#[test]
fn the_ends_of_the_range_give_wide_or_indeterminate_balls() {
    let power = |exponent: i32| Ball::new(1, 64) << exponent;
    let (huge, tiny) = (power(1_000_000_000), power(-1_000_000_000));
    assert!(
        !huge.square().is_finite() && !huge.exp().is_finite() && !(1 / (&tiny * &tiny)).is_finite()
    );
    for underflow in
        [tiny.square(), (-&huge).exp(), tiny.clone() >> 1_000_000_000, power(20).erfc()]
    {
        assert!(underflow.is_finite() && underflow.upper() > 0);
    }
    assert!(huge.sin().radius() <= 1.001);
    let unknown = Ball::new(0, 64).recip();
    for x in [huge, tiny, unknown.clone(), Ball::new(f64::NAN, 0), Ball::new(0, 0)] {
        for z in [ComplexBall::from(&x), ComplexBall::from_parts(x.clone(), -&x)] {
            let all = [
                z.sqrt(),
                z.ln(),
                z.atan(),
                z.tan(),
                z.erf(),
                z.erfcx(),
                z.pow(&z),
                z.pow(i64::MIN),
                z.floor(),
            ];
            assert!(x.is_finite() || all.iter().all(|value| !value.is_finite()));
        }
    }
    assert!(
        !(&unknown * 0.0).is_finite() && !unknown.max(1).is_finite() && !unknown.pow(0).is_finite()
    );
    assert_eq!((unknown.compare(0), Ball::new(2, 9).compare(2)), (None, Some(Ordering::Equal)));
}

#[test]
fn printing_shows_only_shared_digits() {
    let around = |x: f64, r: f64| Ball::new(x, 64).widened(&Ball::new(r, 64)).to_string();
    assert_eq!(around(1.23456, 2e-4), "1.23 ± 0.0048");
    assert_eq!(around(1.0, 3.0), "0 ± 4.1");
    assert_eq!(around(2.5, 0.0), "2.5");
    assert_eq!(ComplexBall::new((100, -1), 64).to_string(), "(100) + (-1)i");
}

fn check_cuts(z: &ComplexBall, point: &Complex) {
    let p = || point.clone();
    // MPC takes the side of a cut from the sign of a zero, and these two cuts belong to the negative side.
    let below = || if point.imag().is_zero() && *point.real() > 1 { p().conj() } else { p() };
    let left = || if point.real().is_zero() && *point.imag() < -1 { -p().conj() } else { p() };
    check_both!(z.asin(), below().asin());
    check_both!(z.acos(), below().acos());
    check_both!(z.atanh(), below().atanh());
    check_both!(z.atan(), left().atan());
    check_both!(z.asinh(), left().asinh());
}
