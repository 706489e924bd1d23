//! The error functions against MPFR and against their Maclaurin series summed naively.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_precision::{Value, sqrt_pi};
use recwalk_special::rug::{Complex, Float, float::Special};
use recwalk_special::{ErfcxGrid, erf, erfc, erfcx};

fn assert_close<V: Value>(ours: &V, truth: &V, bits: u32) {
    let lost = ours.distance(truth) - truth.size() + f64::from(bits);
    assert!(ours.distance(truth) == f64::NEG_INFINITY || lost < 2.0, "{lost} bits lost: {ours:?}");
}

fn naive_erf(z: &Complex) -> Complex {
    let bits = z.prec().0;
    let minus_square = -z.clone().square();
    let (mut term, mut sum) = (z.clone(), z.clone());
    for k in 1u32.. {
        term = term * &minus_square / k;
        sum += term.clone() / (2 * k + 1);
        if term.size() < z.size().min(0.0) - f64::from(bits) {
            break;
        }
    }
    sum * 2u32 / sqrt_pi(bits)
}

fn check_complex(z: &Complex) {
    let bits = z.prec().0;
    let wide = Complex::with_val(2 * bits + 100 + 3 * (2.0 * z.size()).exp2() as u32, z);
    let true_erf = naive_erf(&wide);
    let true_erfc = 1u32 - true_erf.clone();
    assert_close(&erf(z), &true_erf, bits);
    assert_close(&erfc(z), &true_erfc, bits);
    assert_close(&erfcx(z), &(wide.square().exp() * true_erfc), bits);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 400, ..Default::default() })]

    #[test]
    fn real_values_match_mpfr(x in -30.0..30.0f64, shift in prop_oneof![Just(0), 0..200u32], bits in 2u32..700) {
        let x = Float::with_val(bits, x) >> shift;
        let wide = Float::with_val(bits + 60, &x);
        assert_close(&erf(&x), &wide.clone().erf(), bits);
        assert_close(&erfc(&x), &wide.clone().erfc(), bits);
        assert_close(&erfcx(&x), &(wide.clone().erfc() * wide.square().exp()), bits);
    }

    #[test]
    fn complex_values_match_the_naive_series(x in -16.0..16.0f64, y in -16.0..16.0f64, flat in 0..4, bits in 20u32..500) {
        check_complex(&Complex::with_val(bits, (if flat == 0 { 0.0 } else { x }, y)));
    }
}

#[test]
fn accuracy_is_relative_beside_zeros() {
    for (start, offset) in [((1.4506, 1.8809), 0), ((-1.3548, 1.9915), 1), ((-12.3, 12.43), 1)] {
        let mut z = Complex::with_val(400, start);
        for _ in 0..60 {
            let wide = Complex::with_val(1500, &z);
            z -= (naive_erf(&wide) - offset) * wide.square().exp() * sqrt_pi(400) / 2u32;
        }
        check_complex(&z.with_bits(120));
    }
}

#[test]
fn extreme_arguments_have_their_limits() {
    let huge = [1e10, f64::INFINITY].map(|x| Float::with_val(64, x));
    for x in huge
        .into_iter()
        .chain([Float::with_val(64, 1) << 60_000, Float::with_val(64, 1) << 900_000_000])
    {
        assert_eq!(
            (erf(&x).to_f64(), erfc(&x).to_f64(), erfc(&-x.clone()).to_f64()),
            (1.0, 0.0, 2.0)
        );
        assert!(erfcx(&-x.clone()).is_infinite());
        assert_close(&erfcx(&x), &(x * sqrt_pi(64)).recip(), 60);
    }
    assert!(erf(&Float::new(64)).is_zero());
    assert!(erfc(&Float::with_val(64, Special::Nan)).is_nan());
}

#[test]
fn grid_values_and_slopes_match_single_calls() {
    for (per_unit, indices, bits) in
        [(1, 0..40, 100), (24, 0..400, 350), (180, 5000..5150, 2000), (9, 90_000..90_020, 64)]
    {
        let grid = ErfcxGrid::new(u16::try_into(per_unit).unwrap());
        for (j, value) in indices.clone().zip(grid.values(indices, bits)) {
            let x = Float::with_val(2 * bits + 300, j) / per_unit;
            assert_close(&value, &erfcx(&x), bits);
            let d = (Float::with_val(bits, 0.7) / (1 + j)) >> (j % 200);
            let slope = grid.slope(j, &value, &(2u32 / sqrt_pi(bits)), &d);
            let truth = (erfcx(&(x.clone() + &d)) - erfcx(&x)) / d;
            assert!(slope.distance(&truth) < 20.0 - f64::from(bits), "slope at {j}/{per_unit}");
        }
    }
}

#[test]
fn gamma_matches_mpfr_and_the_duplication_formula() {
    use recwalk_special::gamma;
    for bits in [60, 400] {
        let close =
            |a: Complex, b: Complex| (*(a / b - 1u32).abs().real()).clone() << (bits - 6) < 1;
        for x in [1e-9, 0.25, 7.0, 900.5, -2.0 + 1e-12, -3.0 - 1e-9, -40.25] {
            assert!(
                close(gamma(&Complex::with_val(bits, x)), Float::with_val(bits, x).gamma().into()),
                "{x}"
            );
        }
        for z in [(0.25, 60.0), (30.0, -2.0), (-5.25, 1.0)].map(|z| Complex::with_val(bits, z)) {
            let scale = Complex::with_val(2 * bits, 1u32 - z.clone() * 2u32)
                * Float::with_val(2 * bits, 2).ln();
            let right =
                gamma(&(z.clone() * 2u32)) * scale.exp() * Float::with_val(bits, 0.5).gamma();
            assert!(close(gamma(&z) * gamma(&(z + 0.5f64)), right));
        }
    }
}
