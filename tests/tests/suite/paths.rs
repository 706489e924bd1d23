//! Every lattice result against a count of all paths.

use recwalk::Model::{self, FreeLattice, LatticeBridge};
use recwalk::rug::Rational;
use recwalk::{ages, propagators, records};
use std::collections::HashMap;

fn positions(bits: u32, n: u32) -> impl Iterator<Item = i64> + Clone {
    (1..=n).map(move |k| 2 * i64::from((bits & ((1 << k) - 1)).count_ones()) - i64::from(k))
}

/// How many paths have each list of ages, the last one included.
fn count_ages(model: Model, n: u32) -> HashMap<Vec<u32>, u32> {
    let mut counts = HashMap::new();
    for bits in (0..1u32 << n).filter(|bits| !model.is_bridge() || 2 * bits.count_ones() == n) {
        let (mut ages, mut top) = (vec![0], 0);
        for x in positions(bits, n) {
            *ages.last_mut().unwrap() += 1;
            if x > top {
                top = x;
                ages.push(0);
            }
        }
        *counts.entry(ages).or_default() += 1;
    }
    counts
}

fn mean_over(counts: &HashMap<Vec<u32>, u32>, of: &dyn Fn(&[u32]) -> u32) -> Rational {
    let sum: u32 = counts.iter().map(|(ages, count)| of(ages) * count).sum();
    (sum, counts.values().sum::<u32>()).into()
}

#[test]
fn every_law_equals_the_count() {
    for model in [LatticeBridge, FreeLattice] {
        let steps: Vec<u32> = (0..=20).filter(|&n| model.check(n).is_ok()).collect();
        for (&n, shared) in steps.iter().zip(ages::longest_age(model, &steps, &|_| {}).unwrap()) {
            let counts = count_ages(model, n);
            let mean = |of: &dyn Fn(&[u32]) -> u32| mean_over(&counts, of);
            let law = |of: &dyn Fn(&[u32], u32) -> bool, top: u32| {
                (0..=top).map(|k| mean(&|ages| of(ages, k).into())).collect::<Vec<_>>()
            };
            let number = |ages: &[u32]| ages.len() as u32;
            let longest = |ages: &[u32]| *ages.iter().max().unwrap();
            let last = |ages: &[u32]| *ages.last().unwrap();
            let each = |f: &dyn Fn(u32) -> recwalk::Result<Rational>| {
                (0..=n + 2).map(|k| f(k).unwrap()).collect::<Vec<_>>()
            };

            assert_eq!(records::mean(model, n).unwrap(), mean(&number));
            assert_eq!(
                records::second_moment(model, n).unwrap(),
                mean(&|ages| number(ages).pow(2))
            );
            assert_eq!(
                each(&|m| records::probability(model, m, n)),
                law(&|ages, m| number(ages) == m, n + 2)
            );
            let record_at =
                |ages: &[u32], k| (0..ages.len()).any(|i| ages[..i].iter().sum::<u32>() == k);
            assert_eq!(records::rates(model, n).unwrap(), law(&record_at, n));

            assert_eq!(shared.mean, mean(&longest), "{model:?} {n}");
            assert_eq!(
                shared.prob_last_longest,
                mean(&|ages| (last(ages) == longest(ages)).into())
            );
            assert_eq!(ages::longest_age(model, &[n], &|_| {}).unwrap(), [shared]);
            assert_eq!(
                ages::longest_age_law(model, n, &|_| {}).unwrap(),
                law(&|ages, k| longest(ages) == k, n)
            );
            assert_eq!(ages::last_age_law(model, n).unwrap(), law(&|ages, k| last(ages) == k, n));
            assert_eq!(
                each(&|k| Ok(ages::prob_ages_at_most(model, k, &[n])?.remove(0))),
                law(&|ages, k| longest(ages) <= k, n + 2)
            );
            let joint = law(&|ages, m| number(ages) == m && last(ages) == longest(ages), n + 2);
            assert_eq!(each(&|m| ages::prob_last_longest_with(model, m, n)), joint);
        }
    }
}

#[test]
fn propagators_equal_the_count() {
    for n in 0..=20 {
        let mut counts = HashMap::new();
        for path in (0..1u32 << n).map(|bits| positions(bits, n)) {
            let (end, lowest) = path.fold((0, 1), |(_, lowest), x| (x, x.min(lowest)));
            *counts.entry((end, lowest.max(-1))).or_insert(0u32) += 1;
        }
        for x in -22..=22 {
            let share = |floor: i64| {
                Rational::from((floor..=1).filter_map(|low| counts.get(&(x, low))).sum::<u32>())
                    >> n
            };
            assert_eq!(propagators::lattice(x, n).unwrap(), share(-1));
            assert_eq!(propagators::lattice_nonnegative(x, n).unwrap(), share(0));
            assert_eq!(propagators::lattice_above(x, n).unwrap(), share(1));
        }
    }
}

#[test]
fn the_joint_law_equals_the_count() {
    for model in [LatticeBridge, FreeLattice] {
        for n in (0..=20).filter(|&n| model.check(n).is_ok()) {
            let counts = count_ages(model, n);
            let total: u32 = counts.values().sum();
            for (ages, &count) in &counts {
                let (last, earlier) = ages.split_last().unwrap();
                assert_eq!(
                    ages::joint_law(model, earlier, *last).unwrap(),
                    Rational::from((count, total))
                );
            }
        }
    }
}
