//! The generating functions against the closed forms, and against the sums that define them.

use recwalk::Model::{self, ExponentialBridge, LatticeBridge};
use recwalk::generating::GeneratingFunction::{self, *};
use recwalk::rug::{Float, Rational};
use recwalk::{ages, propagators, records};
use recwalk_quad::Quadrature;
use recwalk_series::Series;
use recwalk_tests::{assert_refused, output};

const TERMS: u32 = 31;

fn expand(function: GeneratingFunction, parameter: u32) -> Series<Rational> {
    function
        .series(function.parameter().map(|_| Rational::from(parameter)).as_ref(), TERMS, &|_| {})
        .unwrap()
}

fn from(coefficient: impl Fn(u32) -> recwalk::Result<Rational>) -> Series<Rational> {
    Series::new((0..TERMS).map(|n| coefficient(n).unwrap()), TERMS.into())
}

fn numerator(
    model: Model,
    statistic: impl Fn(u32) -> recwalk::Result<Rational>,
) -> Series<Rational> {
    from(|n| Ok(statistic(n).unwrap_or_default() * model.weight(n)?))
}

fn sum(terms: impl Iterator<Item = Series<Rational>>) -> Series<Rational> {
    terms.reduce(|a, b| a + b).unwrap().truncate(TERMS.into())
}

#[test]
fn series_equal_the_closed_forms() {
    for k in [1, 2, 7, 30, 31, 50] {
        assert_eq!(
            expand(LatticePropagator, k - 1),
            from(|n| propagators::lattice(i64::from(k) - 1, n))
        );
        assert_eq!(
            expand(LatticeAbove, k - 1),
            from(|n| propagators::lattice_above(i64::from(k) - 1, n))
        );
        assert_eq!(expand(LatticeNonnegative, k - 1), from(|n| LatticeBridge.last_piece(k, n)));
        assert_eq!(expand(ExponentialLastPiece, k), from(|n| ExponentialBridge.last_piece(k, n)));
        for (model, law) in
            [(LatticeBridge, LatticeRecordLaw), (ExponentialBridge, ExponentialRecordLaw)]
        {
            assert_eq!(expand(law, k), numerator(model, |n| records::probability(model, k, n)));
        }
    }
    assert_eq!(expand(ExponentialPropagator, 0), from(|n| ExponentialBridge.weight(n)));
    for (model, [passage, mean, square]) in [
        (LatticeBridge, [LatticeFirstPassage, LatticeMeanRecords, LatticeSecondMoment]),
        (
            ExponentialBridge,
            [ExponentialFirstPassage, ExponentialMeanRecords, ExponentialSecondMoment],
        ),
    ] {
        assert_eq!(expand(passage, 0), from(|n| model.first_passage(n)));
        assert_eq!(expand(mean, 0), numerator(model, |n| records::mean(model, n)));
        assert_eq!(expand(square, 0), numerator(model, |n| records::second_moment(model, n)));
    }
}

/// (2.5) and (3.4) go through the maximum, and (3.11) through the ages.
#[test]
fn both_derivations_agree_on_the_lattice() {
    let through_x = sum((0..TERMS).map(|x| expand(LatticeAbove, x) * expand(LatticePropagator, x)));
    assert_eq!(through_x, expand(LatticeMeanRecords, 0));
    for m in 2..8 {
        let descent = expand(LatticeNonnegative, m - 1);
        assert_eq!(
            sum([expand(LatticeAbove, m - 1) * &descent].into_iter()),
            expand(LatticeRecordLaw, m)
        );
        assert_eq!(
            sum([expand(LatticeFirstPassage, 0).pow(m - 1).unwrap() * descent].into_iter()),
            expand(LatticeRecordLaw, m)
        );
    }
}

/// (4.2), (4.11), (4.22) and (4.42), summed as printed.
#[test]
fn longest_age_equals_the_papers_sums() {
    for (model, [capped, last_longest, at_most, mean]) in [
        (LatticeBridge, [LatticeCapped, LatticeLastLongest, LatticeAgesAtMost, LatticeMeanLongest]),
        (
            ExponentialBridge,
            [
                ExponentialCapped,
                ExponentialLastLongest,
                ExponentialAgesAtMost,
                ExponentialMeanLongest,
            ],
        ),
    ] {
        let over_m = |cap: u32, ages: std::ops::RangeInclusive<u32>| {
            let last = |m| from(|a| Ok(model.last_piece(m, a)? * u32::from(ages.contains(&a))));
            let h = expand(capped, cap);
            (1..=TERMS).rev().fold(last(TERMS + 1), |sum, m| sum * &h + last(m))
        };
        assert_eq!(sum((0..TERMS).map(|a| over_m(a, a..=a))), expand(last_longest, 0));
        let capped: Vec<_> = (0..TERMS).map(|cap| over_m(cap, 0..=cap)).collect();
        assert!((0..).zip(&capped).all(|(cap, series)| *series == expand(at_most, cap)));
        assert_eq!(
            sum(capped.iter().map(|series| from(|n| model.weight(n)) - series)),
            expand(mean, 0)
        );
    }
}

#[test]
fn exponential_propagators_integrate_as_they_should() {
    let quadrature = Quadrature::new(20);
    let check = |density: &(dyn Fn(&Rational) -> recwalk::Result<Float> + Sync),
                 exact: Rational| {
        let at = |x: &Float| density(&x.to_rational().unwrap());
        let area = quadrature.try_integrate(at, 0, 60).unwrap().value;
        assert!((area / exact - 1u32).abs() < 1e-16);
    };
    check(&|x| propagators::exponential(x, 6, 200), (1, 2).into());
    check(
        &|x| propagators::exponential_above(x, 4, 200),
        Model::FreeContinuous.last_piece(1, 4).unwrap(),
    );
    let rate = records::rates(ExponentialBridge, 7).unwrap().remove(3)
        * ExponentialBridge.weight(7).unwrap();
    check(
        &|x| Ok(propagators::exponential_above(x, 3, 200)? * propagators::exponential(x, 4, 200)?),
        rate,
    );
    check(
        &|rho| ages::joint_density(&[(2, rho.clone())], 3, 200),
        ages::joint_law(ExponentialBridge, &[2], 3).unwrap(),
    );
}

/// (B.7) against (B.10).
#[test]
fn hopf_ivanov_formula() {
    for (lambda, z) in [((1, 1), (1, 2)), ((1, 10), (99, 100)), ((7, 1), (-9, 10))] {
        let (lambda, z) = (Rational::from(lambda), Rational::from(z));
        let phi =
            propagators::hopf_ivanov(|q| (q.clone().square() + 1u32).recip(), &lambda, &z, 40)
                .unwrap();
        let exact = (lambda.clone() + 1u32) / (Float::with_val(200, 1 - z).sqrt() + lambda);
        assert!(phi.has_digits(40) && (exact - phi.value).abs() <= phi.error);
    }
}

#[test]
fn snapshots() {
    for function in GeneratingFunction::ALL {
        let flag = function.parameter().map_or(String::new(), |name| format!("--{name} 3"));
        let line = format!("series {} --terms {TERMS} {flag}", function.name());
        insta::assert_snapshot!(function.name(), output(&line), line.trim());
    }
}

#[test]
fn the_command_lists_and_refuses() {
    assert_eq!(output("series").lines().count(), GeneratingFunction::ALL.len() + 1);
    assert_refused("series nonsense", "lattice-first-passage");
    assert_refused("series lattice-above", "--x");
    assert_refused("series lattice-above --x 1/2", "whole");
    assert_refused("series lattice-record-law --m 0", "from 1");
    assert_refused("series lattice-first-passage --terms 1e9", "2001");
}

#[test]
fn guessed_recurrences_hold_for_twice_the_terms() {
    let describe = |&function: &GeneratingFunction| {
        let parameter = function.parameter().map(|_| Rational::from(3));
        let series = |terms| function.series(parameter.as_ref(), terms, &|_| {}).unwrap();
        let Ok(rule) = series(100).guess_recurrence() else {
            return format!("{}: none", function.name());
        };
        assert_eq!(rule.series(200).unwrap(), series(200), "{}", function.name());
        format!("{}: {rule}", function.name())
    };
    insta::assert_snapshot!(
        GeneratingFunction::ALL.iter().map(describe).collect::<Vec<_>>().join("\n")
    );
}
