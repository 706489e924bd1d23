//! Extreme arguments to the libraries. Each gives the right result or an error, soon and in little memory.

use crate::support::{ask, ask_law, question};
use recwalk::rug::{Complex, Float, Integer, Rational};
use recwalk::walks::{Ages, Increments, records};
use recwalk::{Decimal, Estimate, Jumps, Model, Walk, ages, finite, levy, propagators, scaling};
use recwalk_bromwich::{Contour, Inversion};
use recwalk_precision::magnitude;
use recwalk_quad::{Quadrature, richardson};
use recwalk_series::{Error, Series};
use recwalk_special::ErfcxGrid;

const COUNTS: [u32; 4] = [0, 1, u32::MAX - 1, u32::MAX];

/// 0, −1, NaN, ∞, −∞, and a huge and a tiny number.
fn floats() -> Vec<Float> {
    let special =
        [0.0, -1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(|x| Float::with_val(1, x));
    let far = [1_073_741_820, -1_073_741_820].map(|e| Float::with_val(53, 1) << e);
    special.into_iter().chain(far).collect()
}

/// 0, −1, 1, and a tiny and a huge number.
fn fractions() -> Vec<Rational> {
    let huge = Rational::from(Integer::from(1) << 400_000u32);
    vec![0.into(), (-1).into(), 1.into(), huge.clone().recip(), huge]
}

/// The result if there is one. An error must be a refusal.
#[track_caller]
fn answer<T>(result: recwalk::Result<T>) -> Option<T> {
    assert!(result.as_ref().err().is_none_or(recwalk::Error::is_refusal));
    result.ok()
}

/// `value` if `is_accepted`.
fn fraction_if(is_accepted: bool, value: impl Into<Rational>) -> Option<Rational> {
    is_accepted.then(|| value.into())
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
}

/// (1 + z) zᵏ exactly, (2 + z) zᵏ to 40 terms, and a series of which nothing is known, for extreme k.
fn shifted_series() -> Vec<Series<Rational>> {
    let powers = [i64::MIN, i64::MIN + 1, -1 << 40, 0, 1, 1 << 40, i64::MAX - 1, i64::MAX];
    let bases =
        [Series::new([1, 1], i64::MAX), Series::new([2, 1], 40), Series::new([1], i64::MIN)];
    bases.iter().flat_map(|f| powers.map(|k| f.clone().shift(k))).collect()
}

/// The first term that is known, with its power.
fn first_term(f: &Series<Rational>) -> Option<(i128, Rational)> {
    assert!(f.terms().all(|(power, _)| power < f.order()));
    f.terms().next().map(|(power, c)| (power.into(), c))
}

/// A result starts with `expected`, unless it knows no term. It is refused only if nothing is expected, or is too large or too little known.
#[track_caller]
fn assert_starts(result: Result<Series<Rational>, Error>, expected: Option<(i128, Rational)>) {
    match result {
        Ok(f) => assert!(first_term(&f).is_none_or(|first| Some(first) == expected), "{f}"),
        Err(error) => assert!(
            expected.is_none() || matches!(error, Error::TooLarge | Error::TooFewTerms),
            "{error}"
        ),
    }
}

#[test]
fn series_with_extreme_powers_start_with_the_right_term() {
    let all = shifted_series();
    for f in &all {
        assert!(
            f.to_string().contains("O(z") || f.order() >= i64::MAX - 1 || f.order() == 0,
            "{f}"
        );
        assert!(f.truncate(-1 << 50).order() <= -1 << 50);
        let Some((k, c)) = first_term(f) else {
            assert!(
                f.inverse().is_err()
                    && f.sqrt().is_err()
                    && f.log().is_err()
                    && f.revert().is_err()
            );
            continue;
        };
        let of_derivative = if k == 0 { (0, 1.into()) } else { (k - 1, c.clone() * k) };
        assert_starts(Ok(f.derivative()), Some(of_derivative));
        assert_starts(f.integral(), Some((k + 1, c.clone() / (k + 1))));
        assert_starts(f.inverse(), Some((-k, c.clone().recip())));
        assert_starts(f.sqrt(), (c == 1 && k % 2 == 0).then_some((k / 2, 1.into())));
        assert_starts(f.pow(3), Some((3 * k, c.clone().square() * &c)));
        assert_starts(f.exp(), (k > 0).then_some((0, 1.into())));
        assert_starts(f.log(), (k == 0 && c == 1).then_some((1, 1.into())));
        assert_starts(f.revert(), (k == 1).then(|| (1, c.clone().recip())));
        assert_eq!(
            f.evaluate(&2.into()).ok(),
            (0..=1).contains(&k).then(|| (c.clone() + 2) << k as u32)
        );
        for (g, (j, d)) in all.iter().filter_map(|g| Some((g, first_term(g)?))) {
            let of_sum =
                if k == j { (k, c.clone() + &d) } else { (k, c.clone()).min((j, d.clone())) };
            assert_starts(Ok(f + g), Some(of_sum));
            assert_starts(Ok(f * g), Some((k + j, c.clone() * &d)));
            assert_starts(f / g, Some((k - j, c.clone() / &d)));
            let shared = k.max(j);
            let at_shared =
                |first: i128, c: &Rational| if first == shared { c.clone() } else { 1.into() };
            assert_starts(Ok(f.hadamard(g)), Some((shared, at_shared(k, &c) * at_shared(j, &d))));
            let power = first_term(&f.compose(g).unwrap_or_else(|_| Series::new([0], 0)));
            assert!(power.is_none_or(|(power, _)| j > 0 && power == k * j));
        }
    }
}

#[test]
fn the_solvable_models_take_any_count() {
    assert!(ages::joint_density(&[(2, 1.into())], 3, 0).is_err());
    assert!(recwalk::records::mean(Model::FreeLattice, u32::MAX).is_err());
    for (a, b) in COUNTS.into_iter().flat_map(|a| COUNTS.map(|b| (a, b))) {
        for model in [Model::LatticeBridge, Model::ExponentialBridge, Model::FreeContinuous] {
            let exists = |n: u32| n == 0 || (n == 1 && model != Model::LatticeBridge);
            assert_eq!(answer(model.last_piece(a, b)).is_some(), a == 1 && b <= 1);
            assert_eq!(answer(model.first_passage(a)), fraction_if(a <= 1, (a, 2)));
            assert_eq!(answer(model.weight(a)).is_some(), a <= 1);
            assert_eq!(
                answer(ages::joint_law(model, &[a], b)).is_some(),
                a <= 1 && b <= 1 && (a == b || model != Model::LatticeBridge)
            );
            assert_eq!(answer(ages::prob_last_longest_with(model, a, b)).is_some(), exists(b));
            let at_most = answer(ages::prob_ages_at_most(model, a, &[b]));
            assert_eq!(at_most, fraction_if(exists(b), u32::from(a >= b)).map(|p| vec![p]));
            let estimates = answer(ages::longest_age_estimates(model, &[a], b, &|_| {}));
            assert_eq!(
                estimates.map(|x| x[0].mean.value.to_f64()),
                (exists(a) && b == 1).then_some(a.into())
            );
            assert_eq!(answer(ages::longest_age(model, &[], &|_| {})), Some(Vec::new()));
            let possible = answer(recwalk::records::probability(model, a, b)).map(|p| p > 0);
            assert_eq!(possible, exists(b).then_some(a == 1));
            for law in [ages::last_age_law(model, a), recwalk::records::law(model, a)] {
                assert_eq!(answer(law).map(|law| law.iter().sum()), fraction_if(exists(a), 1));
            }
        }
    }
}

#[test]
fn questions_and_propagators_take_any_count() {
    for (a, b) in COUNTS.into_iter().flat_map(|a| COUNTS.map(|b| (a, b))) {
        for jumps in [Jumps::Lattice, Jumps::Gaussian] {
            let is_accepted = b == 1 && (a == 0 || (a == 1 && jumps == Jumps::Gaussian));
            let mut proved = question(&jumps, Walk::Bridge, a, Some(b));
            proved.enclose = jumps == Jumps::Lattice;
            let means = answer(ask(&proved).map(finite::Answer::into_means));
            assert_eq!(means.map(|rows| rows[0].mean_records.to_f64()), is_accepted.then_some(1.0));
            let rates = answer(ask_law(
                question(&jumps, Walk::Bridge, a, Some(b)),
                finite::Law::RecordRate,
                &[],
            ));
            assert_eq!(rates.map(|rows| rows[0].probability.to_f64()), is_accepted.then_some(1.0));
        }
        for x in [i64::MIN, i64::MAX] {
            assert_eq!(answer(propagators::lattice_above(x, a)), fraction_if(a <= 1, 0));
            assert_eq!(answer(propagators::lattice_nonnegative(x, a)), fraction_if(a <= 1, 0));
        }
        for (k, x) in fractions().into_iter().enumerate() {
            let density = answer(propagators::exponential(&x, a, b));
            assert_eq!(density.map(|g| g > 0), (k < 3 && a <= 1 && b == 1).then_some(a == 1));
            let joint = answer(ages::joint_density(&[(a, x)], b, a));
            assert_eq!(joint.is_some(), [0, 2].contains(&k) && a == 1 && b <= 1);
        }
    }
}

#[test]
fn the_limits_take_any_number() {
    let law = recwalk::density::law(Walk::Bridge);
    let rough = |x: Estimate| (x.value.to_f64() * 10.0).round() / 10.0;
    for (k, x) in fractions().iter().enumerate() {
        for digits in COUNTS {
            let expected = |values: [Option<f64>; 5]| values[k].filter(|_| digits == 1);
            let (zero, one) = (Some(0.0), Some(1.0));
            assert_eq!(
                answer(law.at(x, digits)).map(|p| rough(p.cdf)),
                expected([zero, zero, one, None, one])
            );
            let inverse = answer(recwalk::density::of_inverse(&law, x, digits));
            assert_eq!(inverse.map(|p| rough(p.cdf)), expected([zero, zero, zero, zero, None]));
            assert_eq!(
                answer(law.quantile(x, digits)).map(rough),
                expected([None, None, one, None, None])
            );
            assert_eq!(answer(law.moment(digits, 1)).map(rough), expected([Some(0.6); 5]));
            assert_eq!(
                answer(levy::amplitude(x, digits)).map(rough),
                expected([None, None, one, None, None])
            );
            let cauchy = answer(levy::function(
                levy::Function::Density,
                &1.into(),
                std::slice::from_ref(x),
                digits,
            ));
            assert_eq!(
                cauchy.map(|mut r| rough(r.remove(0))),
                expected([Some(0.3), Some(0.2), Some(0.2), None, None])
            );
        }
    }
    for n in floats() {
        let model = Model::LatticeBridge;
        let (law, mean) =
            (scaling::shifted_law(model, u32::MAX, &n), scaling::mean_records(model, &n));
        assert!(law.is_nan() || law < 1e-300, "{law} at {n}");
        assert!(if n >= 0 { mean >= 0.5 } else { mean.is_nan() }, "{mean} at {n}");
    }
    assert!(recwalk::constants::estimates(&[], u32::MAX, &|_| {}).is_err());
}

#[test]
fn precision_and_the_grid_take_any_size() {
    for x in floats() {
        for error in floats() {
            let estimate = Estimate::new(x.clone(), error.clone());
            assert_eq!(
                estimate.has_digits(u32::MAX),
                error.is_zero() || (error.is_finite() && !x.is_finite())
            );
            assert!(estimate.to_string().contains(" ± "));
            let is_settled = x.is_finite()
                && (error.is_zero() || error.clone().abs() < x.clone().abs() / 100u32);
            assert_eq!(Decimal::from_estimate(&estimate, 0).is_some(), is_settled, "{estimate}");
        }
        let power = magnitude::to_float(x.to_f64()).to_f64();
        assert!(power == x.to_f64().exp2() || (power.is_nan() && x.is_nan()));
    }
    assert!(recwalk_precision::sqrt_pi(0).is_finite());
    for per_unit in [1, u16::MAX] {
        let grid = ErfcxGrid::new(per_unit.try_into().unwrap());
        assert_eq!(grid.values(u32::MAX - 3..u32::MAX, 0).len(), 3);
        let one = Float::with_val(64, 1);
        for d in floats() {
            let is_in_range = (0..=1).contains(&d);
            let at_zero = grid.slope(0, &one, &one, &d);
            assert!(if is_in_range { at_zero == -1 } else { at_zero.is_nan() }, "{at_zero} at {d}");
            assert_eq!(grid.slope(u32::MAX, &d, &one, &one).is_nan(), !is_in_range);
        }
    }
}

#[test]
fn quadrature_takes_any_bound() {
    let rule = Quadrature::new(10).budget(2000);
    for x in floats() {
        for y in floats() {
            let area = rule.integrate(|x: &Float| x.clone(), &x, &y);
            let truth = (y.clone().square() - x.clone().square()) / 2u32;
            let is_moderate = |x: &Float| x.is_zero() || *x == -1;
            match area {
                Ok(area) if x == y => assert!(area.value.is_zero() && x.is_finite()),
                Ok(area) => {
                    assert!((area.value - truth).abs() < 1e-10 && area.error < 1e-10, "{x} to {y}")
                }
                Err(error) => assert!(!(is_moderate(&x) && is_moderate(&y)), "{x} to {y}: {error}"),
            }
        }
        let waves = rule.clone().oscillating(&x).integrate(|x: &Float| x.clone(), 1, f64::INFINITY);
        assert!(matches!(waves, Err(recwalk_quad::Error::Invalid(_))));
        let samples = [1, 2, u64::MAX].map(|n| (n, Estimate::rounded(x.clone())));
        assert!(richardson(&samples, &fractions()[3..]).is_err());
    }
    assert!(Quadrature::new(u32::MAX).integrate(|x: &Float| x.clone(), 0, 1).is_err());
}

#[test]
fn inversion_takes_any_time_and_hint() {
    let decay = |s: &Complex| (s.clone() + 1u32).recip();
    for x in floats() {
        let is_a_time = x.is_normal() && x > 0;
        assert_eq!(Contour::new(&x, 1.0, 0).is_ok(), is_a_time);
        match Inversion::new(10).invert(|s: &Complex| s.clone().recip(), &x) {
            Ok(f) => assert!(is_a_time && (f.value - 1u32).abs() <= f.error),
            Err(error) => {
                assert!(is_a_time || matches!(error, recwalk_bromwich::Error::Invalid(_)))
            }
        }
        let hint = x.to_f64();
        let f =
            Inversion::new(10).abscissa(hint).height(hint).invert(decay, &Float::with_val(2, 1));
        let is_right = |f: Estimate| (f.value - Float::with_val(99, -1).exp()).abs() <= f.error;
        assert_eq!(f.ok().map(is_right), (hint == 0.0).then_some(true));
    }
}
