//! The error functions against MPFR and against their Maclaurin series summed naively.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_precision::{Scalar, Value, sqrt_pi};
use recwalk_special::rug::{Complex, Float, float::Constant, float::Special, ops::Pow};
use recwalk_special::{ErfcxGrid, erf, erfc, erfcx, gamma, in_norm, ln_gamma};

/// Each part within two units of its last place.
fn assert_close<V: Value>(ours: &V, truth: &V, bits: u32) {
    for (part, true_part) in ours.parts().zip(truth.parts()) {
        let unit = true_part
            .get_exp()
            .map_or(Float::new(2), |e| Float::with_val(2, 1) << (e - bits as i32));
        let error = Float::with_val(64, part - true_part).abs();
        assert!(part == true_part || error <= unit * 2u32, "{part:.30} is not {true_part:.30}");
    }
}

fn assert_digits(ours: &Float, reference: &str) {
    let truth = Float::with_val(200, Float::parse(reference).unwrap());
    assert!((ours / truth - 1u32).abs() < 1e-19, "{ours} is not {reference}");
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

/// From Weierstrass's product with its tail as a series in ζ.
fn naive_ln_gamma(z: &Complex) -> Complex {
    static TAILS: std::sync::LazyLock<Vec<Float>> = std::sync::LazyLock::new(|| {
        let tail = |k: u32| {
            let head = (1..=FACTORS).map(|n| Float::with_val(4000, n).pow(k).recip());
            head.fold(Float::with_val(4000, Float::zeta_u(k)), |rest, term| rest - term)
        };
        (2..360).map(tail).collect()
    });
    const FACTORS: u32 = 340;
    let bits = z.prec().0;
    let ln = |w: Complex| {
        let (re, im) = w.into_real_imag();
        Complex::from((re.clone().hypot(&im).ln(), im.atan2(&re)))
    };
    let mut sum = -ln(z.clone()) - z.clone() * Float::with_val(bits, Constant::Euler);
    for n in 1..=FACTORS {
        sum += z.clone() / n - ln((z.clone() + n) / n);
    }
    let mut power = -z.clone();
    for (k, tail) in (2u32..).zip(&*TAILS) {
        power = power.times(&-z.clone(), bits);
        sum += power.clone() * tail / k;
    }
    sum
}

fn check_complex(z: &Complex) {
    let bits = z.prec().0;
    let wide = Complex::with_val(2 * bits + 500 + 5 * (2.0 * z.size()).exp2() as u32, z);
    let true_erf = naive_erf(&wide);
    let true_erfc = 1u32 - true_erf.clone();
    assert_close(&erf(z), &true_erf, bits);
    assert_close(&erfc(z), &true_erfc, bits);
    assert!(in_norm::erfc(z).distance(&true_erfc) < true_erfc.size() + 1.0 - f64::from(bits));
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

    #[test]
    fn small_parts_keep_their_digits(x in -12.0..12.0f64, y in -12.0..12.0f64, shift in 0..300u32, which in 0..3, bits in 10u32..200) {
        let [x, y] = [(x, 0), (y, 1)].map(|(part, k)| Float::with_val(bits, part) >> if which == k { 0 } else { shift });
        check_complex(&Complex::from((x, y)));
    }

    #[test]
    fn gamma_and_its_logarithm_match_the_product(x in prop_oneof![-60.0..60.0f64, (-5..5).prop_map(f64::from)], y in -60.0..60.0f64, shift in prop_oneof![Just(0), 0..200u32], bits in 10u32..150) {
        let z = Complex::from((Float::with_val(bits, x), Float::with_val(bits, y) >> shift));
        let truth = naive_ln_gamma(&Complex::with_val(bits + 2 * shift + 100, &z));
        assert_close(&ln_gamma(&z), &truth, bits);
        let truth = truth.exp();
        assert_close(&gamma(&z), &truth, bits);
        assert!(in_norm::gamma(&z).distance(&truth) < truth.size() + 1.0 - f64::from(bits));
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

#[test]
fn parts_far_below_the_modulus_match_the_references() {
    let at = |re: f64, im: f64| Complex::with_val(200, (re, im));
    assert!(erf(&at(0.0, 20.0)).real().is_zero() && *erfc(&at(0.0, 20.0)).real() == 1);
    assert_close(erfcx(&at(0.0, -20.0)).real(), &Float::with_val(300, -400).exp(), 200);
    assert_digits(erf(&at(100.0, 1.0)).imag(), "-1.51205697451875009005174446551e-4345");
    assert_digits(gamma(&at(10001.0, 0.0)).real(), "2.8462596809170545189e35659");
    assert!(gamma(&at(-9999.5, 0.0)).real().is_normal());
    assert_eq!(*gamma(&at(f64::INFINITY, 0.0)).real(), f64::INFINITY);
    let far = ln_gamma(&at(0.0, -300.0));
    assert_digits(far.real(), "-473.171850742592413557331791828665");
    assert_digits(far.imag(), "-1410.34906645558221075693080464183");
    assert_eq!(ln_gamma(&at(-2.5, 0.0)).imag().to_f64(), -3.0 * std::f64::consts::PI);
}

#[test]
fn gamma_keeps_its_recurrence_far_out() {
    for z in [(3e7, 1.0), (-2e7, 0.5), (0.25, 4e8), (-1e5, -1e5), (12345.5, 1e-40)] {
        let z = Complex::with_val(100, z);
        let wide = z.clone().with_bits(400);
        assert_close(&gamma(&z), &(gamma(&(wide.clone() + 1u32)) / wide), 100);
    }
}

#[test]
fn extreme_parts_end_soon_and_leave_no_nan() {
    let scales = [-1_000_000_000, -100_000_000, -300, -2, 0, 15, 40, 3000];
    let parts = scales.into_iter().flat_map(|e| [1, -1].map(|sign| Float::with_val(64, sign) << e));
    let parts: Vec<_> = parts.chain([0, 30_000].map(|x| Float::with_val(64, x))).collect();
    for (x, y) in parts.iter().flat_map(|x| parts[..16].iter().map(move |y| (x, y))) {
        let z = Complex::with_val(64, (x, y));
        for (k, value) in [erf(&z), erfc(&z), erfcx(&z), gamma(&z), ln_gamma(&z)].iter().enumerate()
        {
            assert!(!value.parts().any(Float::is_nan), "function {k} at {z:.3}");
        }
    }
    assert_eq!(erf(&Complex::with_val(64, (0, 30_000))), (0, f64::INFINITY));
    let y = Float::with_val(64, 1) >> 100_000_000;
    let x = Float::with_val(128, -0.25);
    let first_order = x.clone().gamma() * x.clone().digamma() * &y;
    assert_close(gamma(&Complex::with_val(64, (x, y))).imag(), &first_order, 64);
}
