//! The samplers against the exact laws, and `simulate` and `merge`.

use crate::support::{ask_law, question};
use recwalk::finite::{Law, Probability};
use recwalk::walks::{Ages, Measurement, Sampler, Simulation, Tally, records};
use recwalk::{Jumps, Walk};
use recwalk_tests::{assert_refused, command, finish, output};

fn plan(jumps: &str, steps: usize, samples: u64) -> Simulation {
    Simulation::new(jumps.parse().unwrap(), steps, samples, 5)
}

/// Pearson's statistic as a standard normal score, with rare values pooled.
fn chi_square(counts: &[u64], samples: u64, law: &[Probability]) -> f64 {
    let mut cells = vec![(0.0, 0.0)];
    for Probability { value, probability: p, .. } in law {
        let cell = cells.last_mut().unwrap();
        *cell = (cell.0 + counts[*value as usize] as f64, cell.1 + p.to_f64() * samples as f64);
        if cell.1 > 20.0 {
            cells.push((0.0, 0.0));
        }
    }
    let rest = cells.pop().unwrap();
    let last = cells.last_mut().expect("no score without a full cell");
    *last = (last.0 + rest.0, last.1 + rest.1);
    let freedom = (cells.len() - 1) as f64;
    let sum: f64 = cells.iter().map(|(seen, expected)| (seen - expected).powi(2) / expected).sum();
    ((sum / freedom).cbrt() - 1.0 + 2.0 / (9.0 * freedom)) * (4.5 * freedom).sqrt()
}

/// The worst score among the three laws.
pub fn misfit(tally: &Tally, jumps: &Jumps, walk: Walk) -> f64 {
    let steps = tally.last_age.len() as u32 - 1;
    let score = |(law, counts): (Law, &Vec<u64>)| {
        chi_square(
            counts,
            tally.samples,
            &ask_law(question(jumps, walk, steps, None), law, &[]).unwrap(),
        )
    };
    [
        (Law::Records, &tally.records),
        (Law::LongestAge, &tally.longest_age),
        (Law::LastAge, &tally.last_age),
    ]
    .map(score)
    .into_iter()
    .inspect(|score| assert!(score.is_finite(), "no score"))
    .fold(-9.0, f64::max)
}

fn fit(run: &Simulation) -> f64 {
    misfit(&run.run(&|_| {}).unwrap(), &run.jumps, run.walk)
}

fn near(x: Measurement, truth: f64) -> bool {
    (x.estimate - truth).abs() < 4.0 * x.std_error
}

#[test]
fn solvable_models_pass_chi_square() {
    for steps in [2, 10, 64, 130] {
        assert!(
            fit(&plan("lattice", steps, 200_000)) < 4.0
                && fit(&plan("exponential", steps, 200_000)) < 4.0,
            "{steps}"
        );
        assert!(fit(&plan("lattice", steps, 50_000).sampler(Sampler::Rejection)) < 4.0);
        assert!(fit(&plan("lattice", steps + 1, 200_000).walk(Walk::Free)) < 4.0);
    }
    for jumps in [
        "exponential",
        "gaussian",
        "cauchy",
        "stable:0.05",
        "stable:1.7",
        "student:0.1",
        "student:5",
        "uniform",
    ] {
        assert!(fit(&plan(jumps, 15, 50_000).walk(Walk::Free)) < 4.0, "{jumps}");
    }
}

#[test]
fn other_bridges_match_the_references() {
    for (jumps, steps, truth) in [
        ("gaussian", 10, [3.179012038268, 0.708226956260, 6.631353621170]),
        ("stable:2", 40, [6.007986577053, 0.667503927600, 25.772834449403]),
        ("stable:1.5", 40, [6.099332948337, 0.668587583456, 25.760804999698]),
        ("cauchy", 10, [3.211110317989, 0.711447008735, 6.624459626586]),
        ("student:1", 10, [3.211110317989, 0.711447008735, 6.624459626586]),
        ("stable:0.5", 40, [6.301461721918, 0.671529740124, 25.727210763017]),
    ] {
        let tally = plan(jumps, steps, 6_000_000 / steps as u64).run(&|_| {}).unwrap();
        assert!(
            tally.statistics().into_iter().zip(truth).all(|(x, truth)| near(x, truth)),
            "{jumps}"
        );
    }
}

/// By cyclic symmetry the maximum of a continuous bridge is equally likely at each time, so Pr(R = 1) = 1/n.
#[test]
fn the_maximum_is_uniform_even_with_extreme_tails() {
    for (jumps, steps) in ["uniform", "stable:0.05", "student:0.1", "student:3", "student:1e6"]
        .into_iter()
        .flat_map(|j| [(j, 2), (j, 12)])
    {
        let tally = plan(jumps, steps, 30_000).run(&|_| {}).unwrap();
        assert_eq!((tally.records[1], tally.last_age[0]), (tally.last_age[steps], 0));
        assert!(
            tally.last_age[1..]
                .iter()
                .all(|&count| near(tally.frequency(count), 1.0 / steps as f64)),
            "{jumps} {steps}"
        );
    }
}

#[test]
fn the_papers_construction_fails_for_cauchy_jumps() {
    let tally = plan("cauchy", 10, 100_000).sampler(Sampler::Detrend).run(&|_| {}).unwrap();
    let mean = tally.mean(&tally.records);
    assert!(!near(mean, 3.211110317989) && near(mean, 3.347));
    assert!(misfit(&tally, &Jumps::Cauchy, Walk::Bridge) > 10.0);
}

#[test]
fn paths_have_the_records_that_were_counted() {
    for run in ["lattice", "exponential", "gaussian", "cauchy", "student:3", "uniform"]
        .into_iter()
        .flat_map(|j| [Walk::Bridge, Walk::Free].map(|w| plan(j, 70, 3000).walk(w)))
    {
        let (mut record_at, mut longest) = (vec![0; 71], vec![0; 71]);
        let visit = |path: &[f64]| {
            assert!(run.walk == Walk::Free || path[70] == 0.0);
            records(path).for_each(|record| record_at[record.time] += 1);
            longest[Ages::of(path).longest] += 1;
            Ok::<(), ()>(())
        };
        run.for_each_path(visit).unwrap().unwrap();
        let tally = run.run(&|_| {}).unwrap();
        assert_eq!((record_at, longest), (tally.record_at, tally.longest_age));
    }
}

#[test]
#[should_panic(expected = "no score")]
fn a_law_that_cannot_be_scored_does_not_pass() {
    misfit(&plan("lattice", 2, 30).run(&|_| {}).unwrap(), &Jumps::Lattice, Walk::Bridge);
}

#[test]
fn laws_have_their_other_names() {
    assert_eq!(plan("Normal", 1, 1), plan("gaussian", 1, 1));
    assert_eq!(plan("laplace", 1, 1), plan("exponential", 1, 1));
}

#[test]
fn long_paths_seeds_and_refusals() {
    for jumps in ["lattice", "gaussian"] {
        assert_eq!(plan(jumps, 10_000_000, 2).run(&|_| {}).unwrap().samples, 2);
    }
    let (_, out, err) = finish(&mut command("simulate --jumps lattice --steps 8 --samples 99"));
    assert_eq!(
        out,
        output(&format!(
            "simulate --jumps lattice --steps 8 --samples 99 --seed {}",
            err.trim().strip_prefix("seed: ").unwrap()
        ))
    );
    assert_refused("simulate --jumps gaussian --steps 9 --samples 0", "from 1");
    assert_refused("simulate --jumps stable:0 --steps 9", "above 0");
    assert_refused("simulate --jumps stable:2.5 --steps 9", "at most 2");
    assert_refused("simulate --jumps stable:0.01 --steps 9", "0.05");
    assert_refused("simulate --jumps lattice --steps 9", "even");
    assert_refused("simulate --jumps gaussian --steps 9 --sampler rejection", "lattice");
}
