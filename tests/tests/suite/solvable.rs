//! The four solvable models at finite n: references, identities, error bounds and the command.

use crate::support::{assert_digits, column};
use recwalk::Model::{self, *};
use recwalk::rug::{Float, Integer, Rational};
use recwalk::{Estimate, ages, records, scaling};
use recwalk_tests::assert_refused;

const MODELS: [Model; 4] = [LatticeBridge, ExponentialBridge, FreeLattice, FreeContinuous];

#[test]
fn reference_fractions() {
    for (walk, q, mean) in [
        (
            "lattice --steps 2,4,10,16,40",
            "1 5/6 7/9 973/1287 798695228/1111665555",
            "3/2 19/6 157/21 1928/165 644160837269/22974421470",
        ),
        (
            "exponential --steps 0,1..5:2,10,20",
            "1 1 5/6 53/70 8626/12155 24088131919/35345263800",
            "0 1 13/6 241/70 29297/4420 1853996119/142521225",
        ),
        ("lattice --walk free --steps 1,5", "1/2 11/16", "1 15/4"),
    ] {
        assert_eq!(column(&format!("exact --jumps {walk}"), "prob_last_longest").join(" "), q);
        assert_eq!(column(&format!("exact --jumps {walk}"), "mean_longest_age").join(" "), mean);
    }
}

#[test]
fn oeis_rows() {
    let paths = |model: Model, n: u32| model.weight(n).unwrap() << n;
    let row = |model, n| {
        records::law(model, n).unwrap().into_iter().skip(1).map(move |p| p * paths(model, n))
    };
    let a039599: Vec<_> = (0..5).flat_map(|k| row(LatticeBridge, 2 * k)).collect();
    assert_eq!(a039599, [1, 1, 1, 2, 3, 1, 5, 9, 5, 1, 14, 28, 20, 7, 1]);
    let a061554: Vec<_> = (0..5).flat_map(|n| row(FreeLattice, n)).collect();
    assert_eq!(a061554, [1, 1, 1, 2, 1, 1, 3, 3, 1, 1, 6, 4, 4, 1, 1]);
    let a032443: Vec<_> = (0..7)
        .map(|k| records::mean(LatticeBridge, 2 * k).unwrap() * paths(LatticeBridge, 2 * k))
        .collect();
    assert_eq!(a032443, [1, 3, 11, 42, 163, 638, 2510]);
}

#[test]
fn laws_sum_to_one_and_give_the_means() {
    for (model, n) in MODELS.into_iter().flat_map(|model| [0, 2, 6, 34, 90].map(|n| (model, n))) {
        let moment = |law: &[Rational], power| {
            (0u32..).zip(law).map(|(k, p)| p.clone() * k.pow(power)).sum::<Rational>()
        };
        let (number, longest) =
            (records::law(model, n).unwrap(), ages::longest_age_law(model, n, &|_| {}).unwrap());
        assert!(
            [&number, &longest, &ages::last_age_law(model, n).unwrap()]
                .iter()
                .all(|law| moment(law, 0) == 1)
        );
        assert_eq!(moment(&number, 1), records::mean(model, n).unwrap());
        assert_eq!(moment(&number, 1), moment(&records::rates(model, n).unwrap(), 0));
        assert_eq!(moment(&number, 2), records::second_moment(model, n).unwrap());
        let age = ages::longest_age(model, &[n], &|_| {}).unwrap().remove(0);
        assert_eq!(moment(&longest, 1), age.mean);
        if n < 40 {
            let over_m: Rational =
                (1..=n + 1).map(|m| ages::prob_last_longest_with(model, m, n).unwrap()).sum();
            assert_eq!(over_m, age.prob_last_longest);
        }
    }
}

/// (3.13) and (3.34) as printed, where Γ(x)/Γ(x − k) is a falling factorial.
#[test]
fn printed_sums_for_the_law_of_records() {
    let printed = |m: u32, k: u32, scale: Rational| {
        let term = |j: u32| {
            let falling: Rational = (0..k).map(|i| Rational::from((j, 2)) - i).product();
            falling
                * Integer::from(2 * m - 1).binomial(j)
                * if (j + k).is_multiple_of(2) { 1 } else { -1 }
        };
        (0..2 * m).map(term).sum::<Rational>() * scale / Integer::from(Integer::factorial(k))
    };
    for (n, m) in (1..16).flat_map(|n| (1..n + 3).map(move |m| (n, m))) {
        let lattice =
            Rational::from((Integer::from(1) << (2 * n + 1), Integer::from(2 * n).binomial(n)));
        assert_eq!(
            printed(m, n + m, lattice),
            records::probability(LatticeBridge, m, 2 * n).unwrap()
        );
        let exponential = Rational::from((
            Integer::from(1) << (2 * n - 1),
            Integer::from(2 * n - 2).binomial(n - 1),
        ));
        let law = printed(m, n + m - 1, exponential);
        assert_eq!(law, records::probability(ExponentialBridge, m, n).unwrap());
        assert_eq!(law, records::probability(LatticeBridge, m, 2 * n - 2).unwrap());
    }
}

/// (1.13).
#[test]
fn the_longest_age_of_a_free_walk_grows_by_q() {
    for model in [FreeLattice, FreeContinuous] {
        let ages = ages::longest_age(model, &(0..60).collect::<Vec<_>>(), &|_| {}).unwrap();
        assert!(
            ages.windows(2)
                .all(|pair| pair[1].mean == pair[0].mean.clone() + &pair[0].prob_last_longest)
        );
    }
}

#[test]
fn error_bounds_hold_and_are_narrow() {
    let holds = |estimate: &Estimate, exact: &Rational, digits| {
        estimate.has_digits(digits)
            && (estimate.value.to_rational().unwrap() - exact).abs() <= estimate.error
    };
    for (model, digits) in
        MODELS.into_iter().flat_map(|model| [(model, 3), (model, 14), (model, 60)])
    {
        let steps = if digits == 3 { vec![400] } else { vec![2, 40, 398, 400] };
        let estimates = ages::longest_age_estimates(model, &steps, digits, &|_| {}).unwrap();
        for (near, exact) in
            estimates.iter().zip(ages::longest_age(model, &steps, &|_| {}).unwrap())
        {
            assert!(holds(&near.mean, &exact.mean, digits), "{model:?} {digits} {}", near.mean);
            assert!(holds(&near.prob_last_longest, &exact.prob_last_longest, digits));
        }
        let law = ages::longest_age_law_estimates(model, 210, digits, &|_| {}).unwrap();
        assert!(
            law.iter()
                .zip(ages::longest_age_law(model, 210, &|_| {}).unwrap())
                .all(|(near, exact)| holds(near, &exact, digits))
        );
    }
}

#[test]
fn extrapolation_gives_the_constants() {
    for model in [LatticeBridge, ExponentialBridge] {
        // Multiples of 24 hide most of the dependence on n modulo k that the kinks at 1/k bring.
        let steps: Vec<u32> = (1..=8).map(|k| 120 * k).collect();
        let ages = ages::longest_age_estimates(model, &steps, 30, &|_| {}).unwrap();
        let powers: Vec<Rational> =
            (if model.is_lattice() { 1..8 } else { 2..9 }).map(|k| (k, 2).into()).collect();
        let limit = |of: &dyn Fn(u32, &ages::LongestAge<Estimate>) -> Float| {
            let samples: Vec<_> = steps
                .iter()
                .zip(&ages)
                .map(|(&n, age)| (n.into(), Estimate::rounded(of(n, age))))
                .collect();
            recwalk_quad::richardson(&samples, &powers).unwrap().value
        };
        assert_digits(&limit(&|_, age| age.prob_last_longest.value.clone()), "0.65430371");
        assert_digits(&limit(&|n, age| age.mean.value.clone() / n), "0.63806404");
    }
}

/// With the shift by 1/2 the error of the scaled law of a bridge is O(1/n), and without it O(1/√n).
#[test]
fn scaling_forms() {
    let n = Float::with_val(100, 10_000);
    for model in MODELS {
        assert!(
            (scaling::mean_records(model, &n) - records::mean(model, 10_000).unwrap()).abs()
                < 0.006
        );
        for m in [20, 70, 150] {
            let gap = (scaling::shifted_law(model, m, &n)
                - records::probability(model, m, 10_000).unwrap())
            .abs()
                * 100u32;
            assert!(gap < if model.is_bridge() { 2e-4 } else { 5e-3 }, "{model:?} {m} {gap}");
        }
    }
}

#[test]
fn digits_and_refusals() {
    assert_eq!(
        column("exact --jumps lattice --steps 1..5 --digits 3", "mean_longest_age"),
        ["1.50", "3.17"]
    );
    assert_eq!(
        column("exact --jumps cauchy --walk free --steps 2 --law records", "probability"),
        ["3/8", "3/8", "1/4"]
    );
    assert_refused("exact --jumps lattice --steps 7", "even");
    assert_refused("exact --jumps lattice --steps 2,7 --law records", "even");
    assert_refused("exact --jumps levy --steps 8", "exponential");
    assert_refused("exact --jumps exponential --steps 3000", "2000");
    assert_refused("exact --jumps exponential --steps 1e9 --digits 5", "10000000");
    assert_refused("exact --jumps exponential --steps 9..3", "backwards");
    assert_refused("exact --jumps exponential --steps 9 --plot no/such/place.svg", "cannot write");
}
