//! Bridges with any continuous jumps, at finite n.

use crate::simulation::misfit;
use crate::support::{assert_digits, column, is_long_run};
use recwalk::Model::ExponentialBridge;
use recwalk::finite::{Bridge, Characteristic};
use recwalk::rug::{Float, Rational};
use recwalk::walks::Simulation;
use recwalk::{Estimate, Walk, ages, records};
use recwalk_tests::assert_refused;

fn exponential() -> Characteristic {
    Characteristic::new(|q| (q.clone().square() + 1u32).recip())
}

#[track_caller]
fn assert_holds(estimate: &Estimate, exact: &Rational, digits: u32) {
    assert!(
        (digits == 0 || estimate.has_digits(digits))
            && (estimate.value.clone() - exact).abs() <= estimate.error,
        "{estimate} is not {}",
        exact.to_f64()
    );
}

#[test]
fn the_general_code_gives_the_exponential_fractions() {
    let law = exponential();
    for (bridge, steps, digits) in [
        (Bridge::new(&law), vec![0, 1, 2, 3, 10, 40, 100], 13),
        (Bridge::new(&law).digits(25), vec![2, 12], 25),
    ] {
        let exact = ages::longest_age(ExponentialBridge, &steps, &|_| {}).unwrap();
        for ((&n, [mean, q, longest]), exact) in
            steps.iter().zip(bridge.means(&steps).unwrap()).zip(exact)
        {
            assert_holds(&mean, &records::mean(ExponentialBridge, n).unwrap(), digits);
            assert_holds(&q, &exact.prob_last_longest, digits);
            assert_holds(&longest, &exact.mean, digits);
        }
    }
    for (bridge, n, digits) in [
        (Bridge::new(&law), 1, 0),
        (Bridge::new(&law), 60, 0),
        (Bridge::new(&law).digits(16), 8, 16),
    ] {
        for (ours, exact) in [
            (bridge.record_law(n), records::law(ExponentialBridge, n)),
            (bridge.record_rates(n), records::rates(ExponentialBridge, n)),
            (bridge.longest_age_law(n), ages::longest_age_law(ExponentialBridge, n, &|_| {})),
        ] {
            let (ours, exact) = (ours.unwrap(), exact.unwrap());
            assert!(ours.len() == exact.len() && ours.iter().all(|p| p.error < 1e-13));
            ours.iter().zip(&exact).for_each(|(p, exact)| assert_holds(p, exact, digits));
        }
    }
}

/// Its integrands oscillate more as the number of records grows.
#[test]
fn the_law_of_records_keeps_its_accuracy_for_long_bridges() {
    let (ours, exact) = (
        Bridge::new(&exponential()).record_law(300).unwrap(),
        records::law(ExponentialBridge, 300).unwrap(),
    );
    assert!(ours.iter().all(|p| p.error < 1e-14));
    ours.iter().zip(&exact).for_each(|(p, exact)| assert_holds(p, exact, 0));
}

#[test]
fn reference_values() {
    for (walk, values) in [
        ("gaussian --steps 10", ["3.179012038268", "0.708226956260", "6.631353621170"]),
        ("gaussian --steps 40", ["6.007986577053", "0.667503927600", "25.772834449403"]),
        ("stable:1.5 --steps 40", ["6.099332948337", "0.668587583456", "25.760804999698"]),
        ("cauchy --steps 10", ["3.211110317989", "0.711447008735", "6.624459626586"]),
        ("student:1 --steps 10", ["3.211110317989", "0.711447008735", "6.624459626586"]),
        ("stable:0.5 --steps 40", ["6.301461721918", "0.671529740124", "25.727210763017"]),
    ] {
        let out = recwalk_tests::output(&format!("exact --jumps {walk} --format csv"));
        for (ours, reference) in out.lines().nth(1).unwrap().split(',').skip(1).zip(values) {
            assert!(ours.len() >= 13, "{ours} has 12 digits");
            assert_digits(
                &Float::with_val(80, Float::parse(ours).unwrap()),
                &reference[..ours.len().min(reference.len())],
            );
        }
    }
}

#[test]
fn the_exact_samplers_agree() {
    if !is_long_run() {
        return;
    }
    for jumps in [
        "gaussian",
        "stable:1.5",
        "cauchy",
        "stable:0.75",
        "stable:0.4",
        "stable:0.1",
        "student:5",
        "student:0.5",
    ] {
        let run = Simulation::new(jumps.parse().unwrap(), 12, 150_000, 2);
        assert!(misfit(&run.run(&|_| {}).unwrap(), &run.jumps, Walk::Bridge) < 4.0, "{jumps}");
    }
}

#[test]
fn the_command_rounds_and_refuses() {
    assert_eq!(
        column("exact --jumps gaussian --steps 2,10 --digits 18", "mean_records")[0],
        "1.50000000000000000"
    );
    assert_refused("exact --jumps uniform --steps 1000", "simulate");
    assert_refused("exact --jumps stable:0.07 --steps 10", "0.1");
    assert_refused("exact --jumps gaussian --steps 5000 --law records", "2000");
    assert_refused("exact --jumps gaussian --steps 1000 --digits 30", "digits");
}
