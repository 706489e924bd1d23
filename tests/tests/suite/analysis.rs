//! The p-values of `analyze`.

use crate::simulation::misfit;
use recwalk::analysis::{Null, Options, analyze};
use recwalk::rug::Rational;
use recwalk::walks::{Increments, Simulation};
use recwalk::{Jumps, Walk};

#[test]
fn p_values_are_uniform_or_conservative() {
    for (jumps, steps) in [(Jumps::Cauchy, 300), (Jumps::Lattice, 40)] {
        let (mut options, mut p_values) = (Options::default(), Vec::new());
        options.samples = Some(199);
        let test = |path: &[f64]| {
            options.seed = Some(p_values.len() as u64);
            analyze(path, &options, &|_| {})
                .map(|result| p_values.push(result.tests.map(|test| test.p_value)))
        };
        Simulation::new(jumps.clone(), steps, 1000, 3).for_each_path(test).unwrap().unwrap();
        for (k, level) in (0..3).flat_map(|k| [0.02f64, 0.1, 0.3, 0.6].map(|level| (k, level))) {
            let share = p_values.iter().filter(|p| p[k] <= level + 1e-9).count() as f64 / 1000.0;
            let noise = 3.5 * (level * (1.0 - level) / 1000.0).sqrt();
            // The ages of a continuous bridge take so many values that they are nearly uniform.
            assert!(
                share <= level + noise
                    && (jumps == Jumps::Lattice || k == 0 || share >= level - 0.01 - noise),
                "{jumps} {k} {level} {share}"
            );
        }
    }
}

#[test]
fn shuffling_a_lattice_bridge_gives_the_exact_law() {
    // Tenths do not add exactly in binary. The other units need 128 bits, and more.
    for unit in ["0.1", "1e25", "1e60"].map(|text| recwalk_precision::parse_exact(text).unwrap()) {
        let path: Vec<Rational> = (0..=30).map(|k: i32| unit.clone() * k.min(30 - k) + 7).collect();
        let tally = Increments::of(&path).unwrap().shuffled(50_000, 1, &|_| {}).unwrap();
        assert!(misfit(&tally, &Jumps::Lattice, Walk::Bridge) < 4.0);
    }
    let (path, mut options) =
        ([0.0, 0.1, 0.2, 0.1, 0.2, 0.3, 0.2, 0.1, 0.0, -0.1, 0.0], Options::default());
    let shuffled = analyze(&path, &options, &|_| {}).unwrap();
    options.jumps = Some(Jumps::Lattice);
    let exact = analyze(&path, &options, &|_| {}).unwrap();
    assert!(exact.samples.is_none() && exact.misfit.is_none());
    assert!(
        shuffled
            .tests
            .iter()
            .zip(&exact.tests)
            .all(|(a, b)| (a.p_value - b.p_value).abs() < 4.0 * a.p_error)
    );
}

#[test]
fn options_and_extremes() {
    let run = |path: &[f64], change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        options.samples = Some(999);
        change(&mut options);
        analyze(path, &options, &|_| {})
    };
    let tent: Vec<f64> = (0..=200).map(|k: i32| k.min(200 - k).into()).collect();
    assert!(
        (run(&tent, &|o| o.null = Null::Increments).unwrap().tests[0].p_value - 0.002).abs()
            < 1e-12
    );
    let open = [1.0, 0.0, 2.0, 2.0, -1.0, 6.0];
    assert_eq!(run(&open, &|o| o.lower = true).unwrap().record_times, [0, 1, 4]);
    assert_eq!(run(&open, &|o| o.detrend = true).unwrap().record_times, [0]);
    assert!(
        run(&open, &|o| o.jumps = Some(Jumps::Gaussian))
            .unwrap_err()
            .to_string()
            .contains("not a bridge")
    );
    assert!(
        run(&open, &|o| (o.jumps, o.walk) = (Some(Jumps::Gaussian), Walk::Free))
            .unwrap()
            .misfit
            .unwrap()
            .contains("ties")
    );
    assert!(run(&[1.0], &|_| {}).is_err() && run(&[1.0, f64::NAN], &|_| {}).is_err());
}
