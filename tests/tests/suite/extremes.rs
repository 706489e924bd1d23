//! Extreme arguments to the libraries. Each gives a result or an error, soon and in little memory.

use recwalk::rug::{Complex, Float, Integer, Rational};
use recwalk::walks::{Ages, Increments, records};
use recwalk::{Decimal, Estimate, Jumps, Model, Walk, ages, finite, levy, propagators, scaling};
use recwalk_bromwich::{Contour, Inversion};
use recwalk_precision::{hypergeometric, magnitude};
use recwalk_quad::{Quadrature, richardson};
use recwalk_series::{Error, Series};
use recwalk_special::ErfcxGrid;

const COUNTS: [u32; 4] = [0, 1, u32::MAX - 1, u32::MAX];

fn floats() -> Vec<Float> {
    let special =
        [0.0, -1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(|x| Float::with_val(1, x));
    let far = [1_073_741_820, -1_073_741_820].map(|e| Float::with_val(53, 1) << e);
    special.into_iter().chain(far).collect()
}

fn fractions() -> Vec<Rational> {
    let huge = Rational::from(Integer::from(1) << 400_000u32);
    vec![0.into(), (-1).into(), 1.into(), huge.clone().recip(), huge]
}

#[test]
fn increments_that_overflow_are_left_out() {
    let path = [-2_000_000_000i32, 2_000_000_000, 2_000_000_001];
    assert_eq!(records(&path).map(|r| r.increment).collect::<Vec<_>>(), [None, Some(1), None]);
    assert_eq!(Ages::of(&[i64::MIN, i64::MAX]).count, 2);
    assert_eq!(records(&[0u8, 255]).next().unwrap().increment, Some(255));
    assert!(Increments::of(&fractions()).is_err());
}

#[test]
fn series_refuse_what_they_cannot_hold() {
    let series = |first: i32| Series::<Rational>::new([first, 1], 40);
    assert_eq!(series(4).pow((i32::MAX, 2)), Err(Error::TooLarge));
    assert_eq!(series(3).pow(i32::MIN), Err(Error::TooLarge));
    assert!(series(1).pow((i32::MAX, 2)).is_ok() && series(1).pow(i32::MAX).is_ok());
    let exact = Series::<Rational>::new([1, 1], i64::MAX);
    assert_eq!(exact.pow(10_000_000), Err(Error::TooLarge));
    assert_eq!(series(1).shift(i32::MAX.into()).evaluate(&3.into()), Err(Error::TooLarge));
    let sum = &exact + series(1).shift(1 << 40);
    assert_eq!((sum.coefficient(1), sum.order()), (Some(1.into()), 1 << 40));

    let powers = [i64::MIN, i64::MIN + 1, -1 << 40, 0, 1, 1 << 40, i64::MAX - 1, i64::MAX];
    let bases = [exact, series(2), Series::new([1], i64::MIN)];
    let all: Vec<_> = bases.iter().flat_map(|f| powers.map(|k| f.clone().shift(k))).collect();
    for f in &all {
        let _ = (f.derivative(), f.integral(), f.inverse(), f.sqrt(), f.pow(3), f.exp(), f.log());
        let _ = (f.revert(), f.evaluate(&2.into()), f.to_string(), powers.map(|k| f.truncate(k)));
        for g in &all {
            let _ = (f / g, f.hadamard(g), f.compose(g));
            for h in [f + g, f * g] {
                assert!(h.terms().all(|(power, _)| power < h.order()));
            }
        }
    }
}

#[test]
fn the_solvable_models_take_any_count() {
    assert!(ages::joint_density(&[(2, 1.into())], 3, 0).is_err());
    for (a, b) in COUNTS.into_iter().flat_map(|a| COUNTS.map(|b| (a, b))) {
        for model in [Model::LatticeBridge, Model::ExponentialBridge, Model::FreeContinuous] {
            let _ = (model.last_piece(a, b), model.first_passage(a), model.weight(a));
            let _ = (ages::joint_law(model, &[a], b), ages::prob_last_longest_with(model, a, b));
            let _ = (ages::prob_ages_at_most(model, a, &[b]), ages::last_age_law(model, a));
            let _ = (
                ages::longest_age_estimates(model, &[a], b, &|_| {}),
                ages::longest_age(model, &[], &|_| {}),
            );
            let _ = (recwalk::records::probability(model, a, b), recwalk::records::law(model, a));
        }
        for jumps in [Jumps::Lattice, Jumps::Gaussian] {
            let _ = finite::summaries(&jumps, Walk::Bridge, &[a], Some(b), &|_| {});
            let _ = finite::law(finite::Law::RecordRate, &jumps, Walk::Bridge, a, Some(b), &|_| {});
        }
        for x in [i64::MIN, i64::MAX] {
            let _ = (propagators::lattice_above(x, a), propagators::lattice_nonnegative(x, a));
        }
        for x in fractions() {
            let _ = (propagators::exponential(&x, a, b), ages::joint_density(&[(a, x)], b, a));
        }
    }
    assert!(recwalk::records::mean(Model::FreeLattice, u32::MAX).is_err());
}

#[test]
fn the_limits_take_any_number() {
    let law = recwalk::density::law(Walk::Bridge);
    for (x, digits) in fractions().iter().flat_map(|x| COUNTS.map(|digits| (x, digits))) {
        let _ = (law.at(x, digits), law.quantile(x, digits), law.moment(digits, 1));
        let _ = (recwalk::density::of_inverse(&law, x, digits), levy::amplitude(x, digits));
        let _ = levy::function(levy::Function::Density, &1.into(), std::slice::from_ref(x), digits);
    }
    for x in floats() {
        let model = Model::LatticeBridge;
        let _ = (scaling::shifted_law(model, u32::MAX, &x), scaling::mean_records(model, &x));
    }
    assert!(recwalk::constants::estimates(&[], u32::MAX, &|_| {}).is_err());
}

#[test]
fn precision_and_the_grid_take_any_size() {
    for x in floats() {
        for error in floats() {
            let estimate = Estimate::new(x.clone(), error);
            let _ = (estimate.has_digits(u32::MAX), estimate.to_string());
            let _ = Decimal::from_estimate(&estimate, 0);
        }
        let _ = (magnitude::to_float(x.to_f64()), hypergeometric(&x, 0, 0, |k| (1, k)));
        let _ = hypergeometric(&x, 5, 1, |k| (i64::MIN, u64::MAX - k));
    }
    assert!(recwalk_precision::sqrt_pi(0).is_finite());
    for per_unit in [1, u16::MAX] {
        let grid = ErfcxGrid::new(per_unit.try_into().unwrap());
        assert_eq!(grid.values(u32::MAX - 3..u32::MAX, 0).len(), 3);
        let one = Float::with_val(64, 1);
        for d in floats() {
            let _ = (grid.slope(0, &one, &one, &d), grid.slope(u32::MAX, &d, &one, &one));
        }
    }
}

#[test]
fn quadrature_and_inversion_take_any_bound() {
    let decay = |s: &Complex| (s.clone() + 1u32).recip();
    for x in floats() {
        for y in floats() {
            let _ = Quadrature::new(10).budget(2000).integrate(|x: &Float| x.clone(), &x, y);
        }
        let _ = Quadrature::new(10).budget(2000).oscillating(&x).integrate(
            |x: &Float| x.clone(),
            1,
            f64::INFINITY,
        );
        let _ = (
            Contour::new(&x, 1.0, 0),
            Inversion::new(10).invert(|s: &Complex| s.clone().recip(), &x),
        );
        let hint = x.to_f64();
        let _ =
            Inversion::new(10).abscissa(hint).height(hint).invert(decay, &Float::with_val(2, 1));
        let samples = [1, 2, u64::MAX].map(|n| (n, Estimate::rounded(x.clone())));
        let _ = richardson(&samples, &fractions()[3..]);
    }
    assert!(Quadrature::new(u32::MAX).integrate(|x: &Float| x.clone(), 0, 1).is_err());
}
