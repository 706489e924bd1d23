//! Each null hypothesis of `analyze`, on seeded series that obey it and on some that do not.

use crate::support::is_long_run;
use rayon::prelude::*;
use recwalk::analysis::{Analysis, Doubt, Null, Options, analyze};
use recwalk::walks::{Ages, Simulation};
use recwalk::{Jumps, Walk};

const SERIES: u64 = 1000;

fn run(path: &[f64], change: impl Fn(&mut Options)) -> Analysis {
    let mut options = Options::default();
    options.samples = Some(199);
    change(&mut options);
    analyze(path, &options, &|_| {}).unwrap()
}

fn each(jumps: Jumps, count: u64, shape: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Vec<f64>> {
    each_of(500, jumps, count, shape)
}

fn each_of(
    steps: usize,
    jumps: Jumps,
    count: u64,
    shape: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<Vec<f64>> {
    let mut all = Vec::new();
    let keep = |path: &[f64]| {
        all.push(shape(path));
        Ok::<(), ()>(())
    };
    Simulation::new(jumps, steps, count, 20).walk(Walk::Free).for_each_path(keep).unwrap().unwrap();
    all
}

fn noise(path: &[f64]) -> Vec<f64> {
    path.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn geometric(path: &[f64]) -> Vec<f64> {
    path.iter().map(|x| 100.0 * (0.05 * x).exp()).collect()
}

fn seasonal(path: &[f64]) -> Vec<f64> {
    (0..)
        .zip(path)
        .map(|(k, x)| x + 3.0 * (f64::from(k) * std::f64::consts::TAU / 12.0).sin())
        .collect()
}

fn correlated(path: &[f64]) -> Vec<f64> {
    with_momentum(0.5, path)
}

fn with_momentum(share: f64, path: &[f64]) -> Vec<f64> {
    let (mut step, mut level) = (0.0, 0.0);
    let next = |shock: f64| {
        step = share * step + shock;
        level += step;
        level
    };
    noise(path).into_iter().map(next).collect()
}

fn share(all: &[Analysis], holds: impl Fn(&Analysis) -> bool) -> f64 {
    all.iter().filter(|result| holds(result)).count() as f64 / all.len() as f64
}

#[test]
fn false_alarms_are_rare_and_the_plain_shuffle_warns() {
    if !is_long_run() {
        return;
    }
    type Case = (fn(&[f64]) -> Vec<f64>, fn(&mut Options), Doubt, f64);
    let cases: [Case; 4] = [
        (noise, |o| o.null = Null::Independent, Doubt::Independent, 0.07),
        (geometric, |o| o.log = true, Doubt::GrowingWithLevel, 0.07),
        (seasonal, |o| o.period = Some(12), Doubt::Seasonal(12), 0.07),
        (correlated, |o| o.null = Null::Blocks, Doubt::Correlated, 0.09),
    ];
    for (shape, change, doubt, most) in cases {
        let series = each(Jumps::Gaussian, SERIES, shape);
        let test = |(seed, path): (u64, &Vec<f64>)| {
            run(path, |options| {
                options.seed = Some(seed);
                change(options);
            })
        };
        let fitting: Vec<_> = (0..).zip(&series).map(test).collect();
        let alarms = [0, 1, 2].map(|k| share(&fitting, |result| result.tests[k].p_value <= 0.05));
        let needless = share(&fitting, |result| result.doubts.iter().any(|d| d.remedy().is_some()));
        let default: Vec<_> = series
            .iter()
            .map(|path| run(path, |o| (o.null, o.samples) = (Null::Increments, Some(1))))
            .collect();
        let warned = share(&default, |result| result.doubts.contains(&doubt));
        let summary = format!("{doubt:?}: alarms {alarms:?}, warned {warned}, needless {needless}");
        println!("{summary}");
        assert!(
            alarms.iter().all(|&x| x <= most) && warned >= 0.9 && needless <= 0.05,
            "{summary}"
        );
    }
}

#[test]
fn the_default_takes_the_null_that_fits() {
    type Shape = fn(&[f64]) -> Vec<f64>;
    let shapes: [(&str, Shape); 9] = [
        ("plain", |path| path.into()),
        ("momentum 0.2", |path| with_momentum(0.2, path)),
        ("momentum 0.5", correlated),
        ("momentum 0.8", |path| with_momentum(0.8, path)),
        ("price 2%", |path| path.iter().map(|x| 100.0 * (0.02 * x).exp()).collect()),
        ("price 5%", geometric),
        ("seasonal", seasonal),
        ("seasonal price", |path| geometric(&seasonal(path))),
        ("noise", noise),
    ];
    // A tenth of the series has three times the noise.
    let (lengths, count, most) =
        if is_long_run() { (&[200, 500, 1000][..], 2000, 0.07) } else { (&[200][..], 200, 0.1) };
    let mut unfair = Vec::new();
    for (&steps, (name, shape)) in
        lengths.iter().flat_map(|steps| shapes.map(|shape| (steps, shape)))
    {
        let series = each_of(steps, Jumps::Gaussian, count, shape);
        let all: Vec<_> = series
            .par_iter()
            .enumerate()
            .map(|(k, path)| run(path, |o| o.seed = Some(k as u64)))
            .collect();
        let alarms = [0, 1, 2].map(|k| share(&all, |result| result.tests[k].p_value <= 0.05));
        let changed = share(&all, |result| !result.allowed_for.is_empty());
        println!("{name}, {steps} steps: alarms {alarms:?}, another null {changed}");
        let is_fair = alarms.iter().all(|&x| x <= most) && (name != "plain" || changed <= 0.03);
        unfair.extend((!is_fair).then_some((name, steps)));
    }
    assert_eq!(unfair, []);
}

#[test]
fn a_named_null_is_obeyed_and_a_chosen_one_can_be_named() {
    for path in each(Jumps::Gaussian, 5, |path| seasonal(&correlated(path))) {
        let (chosen, named) = (run(&path, |_| {}), run(&path, |o| o.null = Null::Increments));
        assert!(chosen.block.is_some() && named.block.is_none() && named.allowed_for.is_empty());
        assert_eq!(run(&path, |o| *o = o.allowing_for(&chosen.allowed_for)).tests, chosen.tests);
    }
    let mut options = Options::default();
    options.detrend = true;
    let refusal = analyze(&each(Jumps::Gaussian, 1, noise)[0], &options, &|_| {}).unwrap_err();
    assert!(refusal.to_string().contains("independent"), "{refusal}");
}

#[test]
fn plain_walks_are_left_in_peace() {
    for jumps in ["gaussian", "cauchy", "student:3", "stable:0.7", "lattice", "discrete:50,1"] {
        // Far from 0, so that the level is looked at.
        let lifted = |path: &[f64]| {
            let reach = path.iter().fold(1.0f64, |most, x| most.max(x.abs()));
            path.iter().map(|x| x + 2.0 * reach.ceil()).collect()
        };
        let series = each(jumps.parse().unwrap(), SERIES, lifted);
        let all: Vec<_> = series.iter().map(|path| run(path, |o| o.samples = Some(1))).collect();
        let warned = share(&all, |result| result.doubts.len() + result.allowed_for.len() > 0);
        println!("{jumps}: {warned}");
        assert!(warned <= 0.05, "{jumps}: {warned}");
    }
}

#[test]
fn a_warming_trend_is_significant_among_independent_values() {
    let warming = |path: &[f64]| {
        (0..175)
            .zip(noise(path))
            .map(|(year, x)| 0.1 * x + 1.4 * (f64::from(year) / 175.0).powi(3))
            .collect()
    };
    for series in each(Jumps::Gaussian, 10, warming) {
        assert!(run(&series, |o| o.null = Null::Independent).tests[0].p_value < 0.05);
        assert!(run(&series, |o| o.null = Null::Increments).doubts.contains(&Doubt::Drift));
    }
}

#[test]
fn the_independent_laws_are_those_of_all_orders() {
    let mut counts = [[0.0; 9]; 3];
    for code in 0..5040 {
        let (mut rest, mut order) = (code, Vec::new());
        for k in 0..7 {
            order.insert(rest % (k + 1), k);
            rest /= k + 1;
        }
        let ages = Ages::of(&order);
        for (law, value) in counts.iter_mut().zip([ages.count, ages.longest, ages.last]) {
            law[value] += 1.0 / 5040.0;
        }
    }
    let result = run(&[3.0, 1.0, 4.0, 1.5, 5.0, 9.0, 2.0], |o| o.null = Null::Independent);
    assert!(result.samples.is_none());
    for (test, law) in result.tests.iter().zip(counts) {
        let found = |k: usize| test.law.get(k).unwrap_or(&0.0);
        assert!((0..9).all(|k| (found(k) - law[k]).abs() < 1e-13), "{:?}", test.law);
    }
    // Two records need the 1 before both 2s. And the longest of many ages tends to Golomb and Dickman's share.
    let tied = run(&[1.0, 2.0, 2.0], |o| (o.null, o.samples) = (Null::Independent, None));
    assert!((tied.tests[0].expected - 4.0 / 3.0).abs() < 1e-15);
    let long: Vec<_> = (0..100_003u64).map(|k| (k * 7919 % 100_003) as f64).collect();
    let longest = &run(&long, |o| o.null = Null::Independent).tests[1];
    assert!((longest.expected / 100_003.0 - 0.624_33).abs() < 1e-5);
}

#[test]
fn ties_survive_logarithms() {
    let heights = [0, 1, 2, 1, 2, 3, 2, 1, 2, 3, 4, 2, 5];
    let powers = heights.map(|k| 7.0 * 1.5f64.powi(k));
    for detrend in [false, true] {
        let plain = run(&heights.map(f64::from), |o| o.detrend = detrend);
        assert_eq!(run(&powers, |o| (o.log, o.detrend) = (true, detrend)), plain);
    }
}

#[test]
fn seasons_are_kept_across_gaps_and_in_blocks() {
    // Each season has one increment, so no shuffle changes anything.
    let level = |time: usize| (time / 3) as f64 + [0.0, 5.0, -2.0][time % 3];
    let gapped: Vec<usize> = (0..30).filter(|time| ![7, 20].contains(time)).collect();
    for (times, block) in [(gapped, None), ((0..30).collect(), Some(4))] {
        let series: Vec<_> = times.iter().copied().map(level).collect();
        let result =
            run(&series, |o| (o.period, o.block, o.times) = (Some(3), block, Some(times.clone())));
        assert!(result.tests.iter().all(|test| test.law[test.observed] == 1.0));
        assert_eq!(result.block, block.map(|_| 6));
    }
}

#[test]
fn a_series_that_is_taken_as_closed_is_closed() {
    let ending =
        |last: f64| run(&[0.0, -1.0, -0.4, -2.0, last], |o| o.jumps = Some(Jumps::Gaussian));
    assert_eq!(ending(1e-15).tests, ending(0.0).tests);
    assert_eq!(ending(1e-15).doubts, [Doubt::Closed]);
}
