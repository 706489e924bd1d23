//! Many series, drifts and fitted trends: false alarms on seeded series that obey each null, and power on some that do not.

use crate::support::is_long_run;
use rayon::prelude::*;
use recwalk::analysis::input::Series;
use recwalk::analysis::{Analysis, Doubt, Drift, Null, Options, Pooled, analyze, analyze_pooled};
use recwalk::rug::Rational;
use recwalk::walks::{Ages, Simulation};
use recwalk::{Jumps, Walk};

/// Standard normal numbers.
fn noise(count: usize, seed: u64) -> Vec<f64> {
    let mut jumps = Vec::new();
    let keep = |path: &[f64]| {
        jumps = path.windows(2).map(|pair| pair[1] - pair[0]).collect();
        Ok::<(), ()>(())
    };
    Simulation::new(Jumps::Gaussian, count, 1, seed)
        .walk(Walk::Free)
        .for_each_path(keep)
        .unwrap()
        .unwrap();
    jumps
}

/// Each value keeps this `share` of the one before.
fn remembered(share: f64, values: &[f64]) -> Vec<f64> {
    let mut level = 0.0;
    let next = |x: &f64| {
        level = share * level + x;
        level
    };
    values.iter().map(next).collect()
}

fn plus(trend: impl Fn(f64) -> f64, values: &[f64]) -> Vec<f64> {
    (0u32..).zip(values).map(|(k, x)| x + trend(k.into())).collect()
}

fn options(seed: u64, change: impl Fn(&mut Options)) -> Options {
    let mut options = Options::default();
    (options.samples, options.seed) = (Some(199), Some(seed + 1_000_000));
    change(&mut options);
    options
}

fn single(path: &[f64], seed: u64, change: impl Fn(&mut Options)) -> Analysis {
    analyze(path, &options(seed, change), &|_| {}).unwrap()
}

/// The share of the `trials` in which each of three p-values is at most 5%.
fn alarms(name: &str, trials: u64, p_values: impl Fn(u64) -> [f64; 3] + Sync) -> [f64; 3] {
    let all: Vec<_> = (0..trials).into_par_iter().map(&p_values).collect();
    let shares =
        [0, 1, 2].map(|k| all.iter().filter(|p| p[k] <= 0.05).count() as f64 / trials as f64);
    println!("{name}: {shares:?}");
    shares
}

fn assert_fair(
    name: &str,
    obeying: impl Fn(u64) -> [f64; 3] + Sync,
    departing: impl Fn(u64) -> [f64; 3] + Sync,
) {
    // A tenth of the trials has three times the noise.
    let (trials, most) = if is_long_run() { (2000, 0.06) } else { (200, 0.09) };
    assert!(alarms(name, trials, obeying).iter().all(|&share| share <= most), "{name}");
    assert!(alarms("  its departure", 200, departing).iter().any(|&share| share >= 0.5), "{name}");
}

fn free_gaussian(drift: Drift) -> impl Fn(&mut Options) + Clone {
    move |o| (o.jumps, o.walk, o.drift) = (Some(Jumps::Gaussian), Walk::Free, Some(drift.clone()))
}

#[test]
fn a_drift_is_allowed_for() {
    let walk = |drift: f64, memory: f64, seed| {
        plus(|k| drift * k, &remembered(1.0, &remembered(memory, &noise(2100, seed))))
    };
    let p = |path: Vec<f64>, seed, drift: Drift| {
        single(&path, seed, free_gaussian(drift)).tests.map(|test| test.p_value)
    };
    let tenth = || Drift::Given((1, 10).into());
    assert_fair(
        "given drift",
        |seed| p(walk(0.1, 0.0, seed), seed, tenth()),
        |seed| p(walk(0.2, 0.0, seed), seed, tenth()),
    );
    assert_fair(
        "fitted drift",
        |seed| p(walk(0.1, 0.0, seed)[..500].into(), seed, Drift::Fitted),
        |seed| p(walk(0.3, 0.7, seed)[..500].into(), seed, Drift::Fitted),
    );
}

#[test]
fn lower_records_keep_the_sign_of_the_law() {
    let path = remembered(1.0, &noise(30, 1));
    let mirrored: Vec<_> = path.iter().map(|x| -x).collect();
    let drift = |sign: i32| free_gaussian(Drift::Given((sign, 2).into()));
    let jumps = |text: &'static str| {
        move |o: &mut Options| (o.jumps, o.walk) = (text.parse().ok(), Walk::Free)
    };
    type Law<'a> = &'a dyn Fn(&mut Options);
    let laws: [[Law; 2]; 2] =
        [[&drift(1), &drift(-1)], [&jumps("integer:-1=1,2=3"), &jumps("integer:1=1,-2=3")]];
    for [law, mirrored_law] in laws {
        let lower = single(&path, 1, |o| {
            law(o);
            o.lower = true;
        });
        assert_eq!(lower.tests, single(&mirrored, 1, mirrored_law).tests);
        assert!(lower.tests[0].expected < 3.0 && single(&path, 1, law).tests[0].expected > 10.0);
    }
}

fn about_a_line(options: &mut Options) {
    (options.null, options.detrend) = (Null::Independent, true);
}

#[test]
fn a_line_is_allowed_for() {
    let p = |path: Vec<f64>, seed| single(&path, seed, about_a_line).tests.map(|test| test.p_value);
    let widening = |seed| {
        (0u32..).zip(noise(150, seed)).map(|(k, x)| x * (f64::from(k) / 40.0).exp()).collect()
    };
    assert_fair(
        "line",
        |seed| p(plus(|k| 0.05 * k, &noise(150, seed)), seed),
        |seed| p(widening(seed), seed),
    );
    // The line through 1, 3, 2, 6 leaves 0.1, 0.7, −1.7 and 0.9.
    assert_eq!(single(&[1.0, 3.0, 2.0, 6.0], 1, about_a_line).record_times, [0, 1, 3]);
    let gapped = single(&[1.0, 3.0, 2.0, 6.0], 1, |o| {
        about_a_line(o);
        o.times = Some(vec![0, 1, 2, 10]);
    });
    assert_eq!(gapped.record_times, [0, 1]);
}

/// Twenty stations whose noise has the correlation 1/2. Five start late, five end early, and two have a gap.
fn stations(seed: u64, shape: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Series> {
    const YEARS: usize = 100;
    let all = noise(21 * YEARS, seed);
    let (weather, own) = all.split_at(YEARS);
    let station = |(k, own): (usize, &[f64])| {
        let values =
            shape(&own.iter().zip(weather).map(|(x, shared)| x + shared).collect::<Vec<_>>());
        let is_open = |year: &usize| match k {
            0..5 => *year >= 20 + 10 * (k % 2),
            5..10 => *year < 70,
            10..12 => !(40..45).contains(year),
            _ => true,
        };
        let mut series = Series::new("station", Vec::new(), 0);
        series.times = (0..YEARS).filter(is_open).collect();
        series.values = series
            .times
            .iter()
            .map(|&year| Rational::from(((values[year] * 1e3) as i64, 1000)))
            .collect();
        series
    };
    own.chunks(YEARS).enumerate().map(station).collect()
}

fn pooled(series: &[Series], seed: u64, change: impl Fn(&mut Options)) -> Pooled {
    analyze_pooled(series, &options(seed, change), &|_| {}).unwrap()
}

#[test]
fn stations_that_share_their_weather_raise_no_false_alarm() {
    type Shape = fn(&[f64]) -> Vec<f64>;
    type Case = (&'static str, fn(&mut Options), Shape, Shape);
    let widening: Shape =
        |x| (0u32..).zip(x).map(|(k, x)| x * (f64::from(k) / 15.0).exp()).collect();
    let cases: [Case; 4] = [
        ("independent", |o| o.null = Null::Independent, |x| x.into(), |x| plus(|k| 0.15 * k, x)),
        ("about a line", about_a_line, |x| plus(|k| 0.05 * k, x), widening),
        (
            "increments",
            |o| o.null = Null::Increments,
            |x| remembered(1.0, x),
            |x| remembered(1.0, &remembered(0.9, x)),
        ),
        (
            "blocks",
            |o| o.null = Null::Blocks,
            |x| remembered(1.0, &remembered(0.5, x)),
            |x| x.into(),
        ),
    ];
    for (name, change, obeying, departing) in cases {
        let p = |shape: Shape, block: Option<usize>| {
            let change = move |o: &mut Options| {
                change(o);
                o.block = block;
            };
            move |seed| {
                pooled(&stations(seed, shape), seed, change).totals.map(|count| count.p_value)
            }
        };
        // Runs that are chosen from the data grow to take in any departure.
        assert_fair(
            &format!("pooled, {name}"),
            p(obeying, None),
            p(departing, (name == "blocks").then_some(3)),
        );
    }
}

#[test]
fn gaps_raise_no_false_alarm_and_hide_no_trend() {
    type Presence = fn(usize, usize) -> bool;
    let layouts: [(&str, Presence); 3] = [
        ("late starts", |k, year| year >= 4 * k),
        ("early ends", |k, year| year < 100 - 4 * k),
        ("scattered gaps", |k, year| (year * year + 7 * k * year + 13 * k) % 11 > 2),
    ];
    for ((name, is_open), shared) in
        layouts.into_iter().flat_map(|layout| [(layout, 0.0), (layout, 1.0), (layout, 4.0)])
    {
        let p = |slope: f64| {
            move |seed| {
                let all = noise(2100, seed);
                let value = |k: usize, year: usize| {
                    (all[100 * k + 100 + year] + shared * all[year]) / shared.hypot(1.0)
                        + slope * year as f64
                };
                let station = |k: usize| {
                    let mut series = Series::new("station", Vec::new(), 0);
                    series.times = (0..100).filter(|&year| is_open(k, year)).collect();
                    series.values = series
                        .times
                        .iter()
                        .map(|&year| ((value(k, year) * 1e3) as i64).into())
                        .collect();
                    series
                };
                let all: Vec<_> = (0..20).map(station).collect();
                pooled(&all, seed, |o| o.null = Null::Independent).totals.map(|count| count.p_value)
            }
        };
        // The dependence of the series is approximate here, so this is the bound of the default null.
        let (trials, most) = if is_long_run() { (2000, 0.07) } else { (100, 0.12) };
        let name = format!("{name}, shared weather {shared}");
        assert!(alarms(&name, trials, p(0.0)).iter().all(|&share| share <= most), "{name}");
        assert!(
            alarms("  a trend", trials / 10, p(0.05)).iter().any(|&share| share >= 0.5),
            "{name}"
        );
    }
}

#[test]
fn pooled_counts_are_those_of_the_series_one_by_one() {
    let all = stations(1, |x| remembered(1.0, x).iter().map(|x| x.round() + 99.0).collect());
    let changes: [fn(&mut Options); 6] = [
        |o| o.null = Null::Blocks,
        |o| o.null = Null::Increments,
        |o| o.null = Null::Independent,
        about_a_line,
        |o| (o.null, o.log) = (Null::Increments, true),
        |o| (o.null, o.detrend) = (Null::Increments, true),
    ];
    for change in changes {
        let many = |o: &mut Options| {
            change(o);
            o.samples = Some(20_000);
        };
        // One starts late, one ends early, one has a gap, and one is whole.
        let some = [0, 5, 10, 15].map(|k| all[k].clone());
        let result = pooled(&some, 1, many);
        for (series, counts) in some.iter().zip(&result.by_series) {
            let path: Vec<_> = series.values.iter().map(Rational::to_f64).collect();
            for (count, lower) in counts.iter().zip([false, true]) {
                let alone = &single(&path, 2, |o| {
                    many(o);
                    (o.lower, o.times) = (lower, Some(series.times.clone()));
                })
                .tests[0];
                assert_eq!(count.observed, alone.observed as i64);
                assert!(
                    (count.expected - alone.expected).abs()
                        < 4.0 * count.expected_error.hypot(alone.expected_error)
                );
            }
        }
        let sum = |k: usize| result.by_series.iter().map(|counts| counts[k].observed).sum::<i64>();
        assert_eq!(
            result.totals.clone().map(|count| count.observed),
            [sum(0), sum(1), sum(0) - sum(1)]
        );
        let on_one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert_eq!(on_one_thread.install(|| pooled(&all, 1, change)), pooled(&all, 1, change));
    }
}

#[test]
fn the_law_with_ties_is_that_of_all_orders() {
    let values = [3.0, 1.0, 3.0, 2.0, 1.0, 1.0, 5.0];
    let mut law = [0.0; 8];
    for code in 0..5040 {
        let (mut rest, mut order) = (code, Vec::new());
        for (k, x) in values.into_iter().enumerate() {
            order.insert(rest % (k + 1), x);
            rest /= k + 1;
        }
        law[Ages::of(&order).count] += 1.0 / 5040.0;
    }
    let test = &single(&values, 1, |o| o.null = Null::Independent).tests[0];
    assert!(
        test.p_error == 0.0
            && (0..8).all(|k| (test.law.get(k).unwrap_or(&0.0) - law[k]).abs() < 1e-13)
    );
}

fn share(holds: impl Fn(u64) -> bool) -> f64 {
    (0..200).filter(|&seed| holds(seed)).count() as f64 / 200.0
}

#[test]
fn assumptions_are_checked_under_a_jump_law() {
    if !is_long_run() {
        return;
    }
    let doubts = |memory: f64, seed| {
        let path = remembered(1.0, &remembered(memory, &noise(2100, seed)));
        single(&path, seed, |o| {
            (o.jumps, o.walk, o.samples) = (Some(Jumps::Cauchy), Walk::Free, Some(1))
        })
        .doubts
    };
    assert!(share(|seed| doubts(0.5, seed).contains(&Doubt::Correlated)) > 0.99);
    assert!(share(|seed| !doubts(0.0, seed).is_empty()) < 0.05);
}

#[test]
fn a_trend_is_not_taken_for_dependence_and_advice_goes_in_no_circle() {
    let doubts =
        |path: &[f64], null| single(path, 1, |o| (o.null, o.samples) = (null, Some(1))).doubts;
    let trends: [fn(f64) -> f64; 3] =
        [|k| 14.0 * (k / 175.0).powi(3), |k| 0.2 * (k - 120.0).max(0.0), |k| 3.0 * k];
    for trend in trends {
        let path = |memory, seed| plus(trend, &remembered(memory, &noise(175, seed)));
        assert!(
            share(|seed| doubts(&path(0.0, seed), Null::Independent).contains(&Doubt::Dependent))
                < 0.02
        );
        assert!(
            share(|seed| doubts(&path(0.7, seed), Null::Independent).contains(&Doubt::Dependent))
                > 0.95
        );
        let is_circle = |seed| {
            let path = path(0.35, seed);
            doubts(&path, Null::Increments).contains(&Doubt::Independent)
                && doubts(&path, Null::Independent).contains(&Doubt::Dependent)
        };
        assert_eq!(share(is_circle), 0.0);
    }
}

#[test]
fn a_p_value_at_its_floor_is_marked_as_a_bound() {
    let run = |format| {
        recwalk_tests::output(&format!(
            "analyze {}/data/synthetic-stations.csv --all-columns --null independent --samples 99 --format {format}",
            recwalk_tests::root().display()
        ))
    };
    assert!(run("text").contains(" <0.02000 "));
    assert!(
        run("csv")
            .lines()
            .nth(1)
            .is_some_and(|row| row.contains(",0.02000,") && row.ends_with(",true,independent"))
    );
}
