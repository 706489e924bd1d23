//! The elementary functions against MPFR and MPC at a much higher precision.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_ball::elementary::{atan, cos, exp, ln, sin};
use recwalk_ball::rug::{Complex, Float, Integer, float::Constant, integer::Order};

type Pair<T> = (&'static str, fn(&T) -> T, fn(T) -> T);

macro_rules! functions {
    ($kind:ty, $atan:expr) => {{
        let pairs: [Pair<$kind>; 5] = [
            ("exp", exp, <$kind>::exp),
            ("ln", ln, <$kind>::ln),
            ("sin", sin, <$kind>::sin),
            ("cos", cos, <$kind>::cos),
            ("atan", atan, $atan),
        ];
        pairs
    }};
}

/// MPC takes the side of a cut from the sign of a zero.
fn odd_atan(mut z: Complex) -> Complex {
    if z.real().is_zero() && z.imag().is_finite() && *z.imag().as_abs() > 1 {
        let height = z.imag().clone();
        z.mut_real().copysign_mut(&height);
    }
    z.atan()
}

fn assert_within(units: f64, ours: &Float, truth: &Float, context: &dyn Fn() -> String) {
    if !truth.is_normal() {
        assert!(ours == truth || (ours.is_nan() && truth.is_nan()), "{}", context());
        return;
    }
    let last_place = ours.get_exp().unwrap_or_else(|| panic!("{}", context())) - ours.prec() as i32;
    let error = (Float::with_val(53, ours - truth) >> last_place).to_f64().abs();
    assert!(error < units, "{error} units in {}", context());
}

/// A point that is generic, or beside 0, ±1, a multiple of π/2 or ln 2, or a short fraction.
fn point(bits: u32) -> impl Strategy<Value = Float> {
    let words = prop::collection::vec(any::<u64>(), bits as usize / 64 + 1);
    (words, 0..9, -40..40i32, 0..bits + 9, any::<bool>()).prop_map(
        move |(words, kind, k, depth, negative)| {
            let random = Float::with_val(bits, Integer::from_digits(&words, Order::Lsf));
            let random = random >> (64 * words.len() as u32);
            let random = if negative { -random } else { random };
            let centre = match kind {
                0 | 1 => return random << (k / 12),
                2 => return random << k,
                3 => Float::new(bits),
                4 => Float::with_val(bits, k.signum()),
                5 => Float::with_val(bits, Constant::Pi) * k / 2,
                6 => Float::with_val(bits, Constant::Log2) * k,
                7 => Float::with_val(bits, k) / 16,
                _ => return Float::with_val(bits, k) / 32,
            };
            centre + (random >> depth)
        },
    )
}

fn precision() -> impl Strategy<Value = u32> {
    prop_oneof![6 => 1..600u32, 2 => 600..3600u32, 1 => 3600..5600u32]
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

proptest! {
    #![proptest_config(seeded(6000))]
    #[test]
    fn real_functions_keep_their_bound(x in precision().prop_flat_map(point)) {
        for (name, ours, theirs) in functions!(Float, Float::atan) {
            let truth = theirs(Float::with_val(x.prec() + 64, &x));
            assert_within(0.57, &ours(&x), &truth, &|| format!("{name} {x}"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]
    #[test]
    fn complex_functions_keep_their_bound(parts in precision().prop_flat_map(|p| (point(p), point(p)))) {
        prop_assume!(parts.0.get_exp() < Some(26) && parts.1.get_exp() < Some(26));
        let z = Complex::from(parts);
        let on_circle = exp(&Complex::from((Float::new(z.prec().0), z.imag().clone())));
        for z in [z, on_circle] {
            for (name, ours, theirs) in functions!(Complex, odd_atan) {
                let (ours, truth) = (ours(&z), theirs(Complex::with_val(z.prec().0 + 64, &z)));
                assert_within(0.7, ours.real(), truth.real(), &|| format!("Re {name} {z}"));
                assert_within(0.7, ours.imag(), truth.imag(), &|| format!("Im {name} {z}"));
            }
        }
    }
}

#[test]
fn special_values_are_those_of_mpfr_and_mpc() {
    let values = [0.0, -0.0, 1.0, -1.0, 2.0, 1e10, -1e10, f64::INFINITY, -f64::INFINITY, f64::NAN];
    for a in values {
        for (name, ours, theirs) in functions!(Float, Float::atan) {
            let (x, wide) = (Float::with_val(80, a), Float::with_val(200, a));
            assert_within(0.57, &ours(&x), &theirs(wide), &|| format!("{name} {a}"));
        }
        for b in values {
            for (name, ours, theirs) in functions!(Complex, odd_atan) {
                let ours = ours(&Complex::with_val(80, (a, b)));
                let truth = theirs(Complex::with_val(200, (a, b)));
                assert_within(0.7, ours.real(), truth.real(), &|| format!("Re {name} {a} {b}"));
                assert_within(0.7, ours.imag(), truth.imag(), &|| format!("Im {name} {a} {b}"));
            }
        }
    }
    assert!(sin(&(Float::with_val(80, 1) << 1_000_000_000u32)).is_nan());
}
