//! Integer and uniform jumps, against sums over all paths, references and the exact samplers.

use crate::support::{ask, ask_law, column, question};
use recwalk::finite::Law;
use recwalk::rug::Rational;
use recwalk::walks::{Ages, Simulation, records};
use recwalk::{Jumps, Walk};
use recwalk_tests::{assert_refused, output};

const LAWS: [Law; 4] = [Law::Records, Law::LongestAge, Law::LastAge, Law::RecordRate];

/// The four laws, from the value 0.
fn by_all_paths(weights: &[u64], walk: Walk, n: u32) -> [Vec<Rational>; 4] {
    let range = weights.len() as i64 - 1;
    let (mut laws, mut total) = ([(); 4].map(|()| vec![0u64; n as usize + 2]), 0);
    for code in 0..(2 * range + 1).pow(n) {
        let jumps: Vec<_> =
            (0..n).map(|k| code / (2 * range + 1).pow(k) % (2 * range + 1) - range).collect();
        let path: Vec<i64> = (0..=n as usize).map(|k| jumps[..k].iter().sum()).collect();
        if walk == Walk::Free || path[n as usize] == 0 {
            let (weight, ages): (u64, _) = (
                jumps.iter().map(|jump| weights[jump.unsigned_abs() as usize]).product(),
                Ages::of(&path),
            );
            [ages.count, ages.longest, ages.last]
                .into_iter()
                .zip(&mut laws)
                .for_each(|(value, law)| law[value] += weight);
            records(&path).for_each(|record| laws[3][record.time] += weight);
            total += weight;
        }
    }
    laws.map(|law| law.into_iter().map(|count| (count, total).into()).collect())
}

#[test]
fn integer_jumps_agree_with_sums_over_all_paths() {
    for (weights, n) in
        [(&[2, 1][..], 9), (&[0, 2, 1], 7), (&[1, 0, 3, 2], 5), (&[1, 1], 1), (&[1, 1], 0)]
    {
        let jumps: Jumps = format!(
            "discrete:{}",
            weights.iter().map(u64::to_string).collect::<Vec<_>>().join(",")
        )
        .parse()
        .unwrap();
        for walk in [Walk::Bridge, Walk::Free] {
            for (law, expected) in LAWS.into_iter().zip(by_all_paths(weights, walk, n)) {
                let values: Vec<_> = (0..n + 2).collect();
                let ours = ask_law(question(&jumps, walk, n, None), law, &values).unwrap();
                assert!(
                    ours.iter()
                        .map(|row| row.probability.to_string())
                        .eq(expected.iter().map(ToString::to_string)),
                    "{jumps} {walk} {law:?}"
                );
            }
        }
    }
}

#[test]
fn the_references_are_matched() {
    for (jumps, row) in [
        ("discrete:2,1", "10,177261/92378,38459/46189,370988/46189"),
        ("discrete:1/3,1/3,1/3", "7,3547/1627,6368/8135,8540/1627"),
        ("discrete:0,2,1", "10,7221073/2651670,1005202/1325835,1369813/189405"),
        ("uniform", "4,67/32,25/32,45/16"),
        ("uniform", "6,161/64,197/264,8617/2112"),
    ] {
        let steps = row.split(',').next().unwrap();
        assert_eq!(
            output(&format!("exact --jumps {jumps} --steps {steps} --format csv")).lines().last(),
            Some(&*format!("{row},exact"))
        );
    }
    assert_eq!(column("exact --jumps uniform --steps 9 --law records", "probability")[0], "1/9");
    for line in ["exact --steps 2..12", "simulate --steps 30 --samples 999 --seed 3"] {
        assert_eq!(
            output(&format!("{line} --jumps discrete:0,1")),
            output(&format!("{line} --jumps lattice"))
        );
    }
}

#[test]
fn the_samplers_agree() {
    for (jumps, walk) in [
        ("discrete:1,0,5,2", Walk::Bridge),
        ("discrete:3,1,1", Walk::Free),
        ("uniform", Walk::Bridge),
    ] {
        let jumps: Jumps = jumps.parse().unwrap();
        let exact = &ask(&question(&jumps, walk, 17, None)).unwrap().into_means()[0];
        let tally = Simulation::new(jumps, 17, 400_000, 19).walk(walk).run(&|_| {}).unwrap();
        for (found, exact) in tally.statistics().iter().zip([
            &exact.mean_records,
            &exact.prob_last_longest,
            &exact.mean_longest_age,
        ]) {
            assert!((found.estimate - exact.to_f64()).abs() < 4.0 * found.std_error);
        }
    }
}

#[test]
fn the_extrapolated_uniform_bridge_holds_the_fractions() {
    use recwalk_ladder::discrete::{Statistic::*, estimate_uniform_bridge, of_uniform_bridge};
    for statistic in [Means, Records, LongestAge, LastAge, RecordRate] {
        for n in [1, 2, 3, 4, 7, 12, 17, 22] {
            let exact = of_uniform_bridge(n, statistic, &|_| {}).unwrap();
            let estimates = estimate_uniform_bridge(n, statistic, &|_| {}).unwrap();
            assert_eq!(exact.len(), estimates.len());
            for (k, (exact, found)) in exact.iter().zip(&estimates).enumerate() {
                let gap = (found.value.to_rational().unwrap() - exact).abs();
                assert!(gap <= found.error, "{statistic:?}, n = {n}, {k}: {found}");
                assert!(statistic != Means || found.has_digits(10), "n = {n}: {found}");
            }
        }
    }
}

#[test]
fn a_long_uniform_bridge_agrees_with_its_sampler() {
    let means =
        &ask(&question(&Jumps::Uniform, Walk::Bridge, 60, Some(9))).unwrap().into_means()[0];
    let tally = Simulation::new(Jumps::Uniform, 60, 400_000, 19).run(&|_| {}).unwrap();
    let means = [&means.mean_records, &means.prob_last_longest, &means.mean_longest_age];
    for (found, mean) in tally.statistics().iter().zip(means) {
        assert!((found.estimate - mean.to_f64()).abs() < 4.0 * found.std_error);
    }
    let law = column("exact --jumps uniform --steps 50 --law records", "probability");
    assert_eq!((law.len(), law[0].as_str()), (50, "0.02000000000000"));
    assert!(law.iter().all(|p| p != "0"));
    assert_refused("exact --jumps uniform --steps 41 --enclose --digits 5", "at most 40 steps");
    assert_refused("exact --jumps uniform --steps 41..300", "fewer in a list");
}

#[test]
fn bad_weights_and_sizes_are_refused() {
    for (rest, cause) in [
        ("discrete:1,-1 --steps 4", "negative"),
        ("discrete:1 --steps 4", "positive weight"),
        ("discrete:1,1e-30 --steps 4", "4e9"),
        ("discrete:0,1,0,1 --steps 7", "no bridge of 7 steps"),
        ("discrete:0,0,1,1 --steps 3", "no bridge of 3 steps"),
    ] {
        assert_refused(&format!("exact --jumps {rest}"), cause);
        assert_refused(&format!("simulate --samples 9 --seed 1 --jumps {rest}"), cause);
    }
    assert_refused("exact --jumps discrete:1,1,1,1 --steps 400", "at most 359 steps");
    assert_refused("simulate --jumps discrete:0,1e9,1 --steps 5 --samples 9 --seed 1", "too rare");
}
