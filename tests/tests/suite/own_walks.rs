//! Drift, end points, integer jumps, characteristic functions and ranked ages.

use crate::support::{Scratch, column, is_long_run};
use recwalk::finite::{Question, Route};
use recwalk::request::Request;
use recwalk::rug::Rational;
use recwalk::walks::{Shard, ShardId, Simulation};
use recwalk::{Jumps, Walk};
use recwalk_tests::{assert_refused, output};

const MEANS: [&str; 3] = ["mean_records", "prob_last_longest", "mean_longest_age"];

fn means(flags: &str) -> Vec<String> {
    let printed = output(&format!("exact {flags} --format csv"));
    printed
        .lines()
        .skip(1)
        .flat_map(|line| line.split(',').skip(1).take(MEANS.len()))
        .map(String::from)
        .collect()
}

fn double(text: &str) -> f64 {
    text.parse().unwrap_or_else(|_| text.parse::<Rational>().unwrap().to_f64())
}

fn doubles(flags: &str) -> Vec<f64> {
    means(flags).iter().map(|text| double(text)).collect()
}

fn law(flags: &str, name: &str) -> Vec<f64> {
    let all = column(&format!("exact {flags} --law {name}"), "probability");
    all.iter().map(|text| double(text)).collect()
}

#[track_caller]
fn assert_close(ours: &[f64], theirs: &[f64], tolerance: f64, what: &str) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    assert!(
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_close),
        "{what}: {ours:?}, {theirs:?}"
    );
}

#[test]
fn reference_values() {
    for (flags, expected) in [
        (
            "gaussian --walk free --drift 0.1 --steps 10 --digits 25",
            "4.272056263952197653450721 0.5370802201309373300788118 5.938997208841543246240922",
        ),
        (
            "gaussian --walk free --drift -0.1 --steps 100 --digits 25",
            "6.375016847916128100023508 0.8595889307971636865049379 79.30503962635094547708121",
        ),
        (
            "cauchy --walk free --drift 1 --steps 100 --digits 25",
            "34.63324502123680602770797 0.3981928137773233878616896 40.19425303339379496123089",
        ),
        ("integer:-1=1,1=2 --walk free --steps 10", "305111/59049 22937/59049 102988/19683"),
        ("integer:-1=2,2=1 --steps 12", "437/165 364/495 4292/495"),
        ("lattice --end 4 --steps 12", "2774/495 16/55 2863/495"),
        ("discrete:0,0,1 --end -8 --steps 12", "794/495 98/99 1093/99"),
        ("gaussian --end 2 --steps 10 --digits 11", "4.8482444058"),
        ("gaussian --end -2 --steps 10 --digits 11", "2.2396028794"),
        ("lattice --rank 2 --steps 12", "1255/462 50/231 977/462"),
        ("exponential --rank 3 --steps 10", "77691/24310 131/2860 9821/12155"),
    ] {
        let ours = means(&format!("--jumps {flags}")).join(" ");
        assert!(ours.starts_with(expected), "{flags}: {ours}");
    }
    let constants =
        column("constants lambda_bridge Q_bridge Q_free --rank 2,3 --digits 30", "value");
    assert_eq!(
        constants,
        [
            "0.170288326174125578931407164286",
            "0.235714036036449559105125515661",
            "0.143009251612749948156608061745",
            "0.0678958353819690189299752695977",
            "0.0775989589617130810612386162778",
            "0.0630157050974263299431494971783",
        ]
    );
}

#[test]
fn drifts_ends_and_ranks_agree_with_simulation() {
    if !is_long_run() {
        return;
    }
    for flags in [
        "gaussian --walk free --drift 0.3",
        "stable:2 --walk free --drift -0.3 --rank 2",
        "exponential --walk free --drift -0.4",
        "cauchy --walk free --drift 2 --rank 3",
        "stable:0.6 --walk free --drift 1",
        "stable:1.5 --walk free --drift -0.2",
        "student:3 --walk free --drift 0.25",
        "uniform --walk free --drift 0.25",
        "uniform --walk free --drift -1",
        "gaussian --end 18",
        "stable:2 --end -9 --rank 2",
        "gaussian --end 0.01 --rank 3",
        "lattice --end 14",
        "integer:-1=9,3=1 --end 24 --rank 2",
        "integer:-2=1,0=1,1=1 --walk free --rank 2",
        "uniform --rank 2",
        "student:3 --rank 4",
        "exponential --walk free --rank 5",
    ] {
        let flags = format!("--jumps {flags} --steps 20");
        let line = format!("simulate {flags} --samples 400000 --seed 29");
        let simulated = column(&line, "estimate").into_iter().zip(column(&line, "std_error"));
        for ((ours, (estimate, error)), name) in
            doubles(&flags).into_iter().zip(simulated).zip(MEANS)
        {
            assert!(
                (ours - double(&estimate)).abs() <= 4.0 * double(&error),
                "{flags}: {name} is {ours}, not {estimate} ± {error}"
            );
        }
    }
}

#[test]
fn laws_sum_to_their_means() {
    for flags in [
        "gaussian --walk free --drift -0.7",
        "student:3 --walk free --drift 1",
        "gaussian --end 7",
        "gaussian --end -7",
        "cauchy",
    ] {
        for rank in [1, 3] {
            let flags = format!("--jumps {flags} --steps 14 --rank {rank}");
            let moment = |name: &str| {
                let values = column(&format!("exact {flags} --law {name}"), "value");
                let law = law(&flags, name);
                assert_close(&[law.iter().sum()], &[1.0], 1e-10, &flags);
                values.iter().zip(law).map(|(value, p)| double(value) * p).sum::<f64>()
            };
            let (means, rates) = (doubles(&flags), law(&flags, "record-rate").iter().sum());
            assert_close(
                &[moment("records"), rates, moment("longest-age")],
                &[means[0], means[0], means[2]],
                1e-10,
                &flags,
            );
            moment("last-age");
        }
    }
}

#[test]
fn over_all_ranks_q_sums_to_one_and_the_ages_to_n() {
    for flags in [
        "lattice",
        "exponential",
        "uniform",
        "gaussian",
        "gaussian --end 3",
        "exponential --walk free --drift 0.5",
        "gaussian --walk free",
    ] {
        let rows: Vec<_> = (1..=10)
            .map(|rank| doubles(&format!("--jumps {flags} --steps 8 --rank {rank}")))
            .collect();
        assert_close(
            &[1, 2].map(|k| rows.iter().map(|row| row[k]).sum()),
            &[1.0, 8.0],
            1e-10,
            flags,
        );
    }
    let ranks: Vec<_> = (1..=24).map(|rank| rank.to_string()).collect();
    let limits =
        column(&format!("constants Q_bridge --rank {} --digits 15", ranks.join(",")), "value");
    assert_close(&[limits.iter().map(|text| double(text)).sum()], &[1.0], 1e-13, "the limits");
}

#[test]
fn no_drift_no_end_and_the_first_rank_change_nothing() {
    for (plain, more) in [
        ("exact --jumps gaussian --walk free --steps 30", "--drift 0 --rank 1"),
        ("exact --jumps cauchy --steps 30", "--end 0 --rank 1"),
        ("simulate --jumps gaussian --steps 30 --seed 1", "--end 0 --rank 1"),
        ("density --at 0.3", "--rank 1"),
        ("constants", "--rank 1"),
    ] {
        assert_eq!(output(plain), output(&format!("{plain} {more}")));
    }
    for (near, plain) in [("--walk free --drift 1e-20", "--walk free"), ("--end -1e-20", "")] {
        let [near, plain] =
            [near, plain].map(|flags| doubles(&format!("--jumps gaussian --steps 30 {flags}")));
        assert_close(&near, &plain, 1e-11, "a tiny change");
    }
}

#[test]
fn named_laws_typed_as_functions_give_their_own_results() {
    for (name, function) in [
        ("gaussian", "exp(-q^2/2)"),
        ("exponential", "1/(1+q^2)"),
        ("cauchy", "exp(-abs(q))"),
        ("stable:0.5", "exp(-sqrt(q))"),
        ("student:3", "(1+sqrt(3)*q)*exp(-sqrt(3)*q)"),
        ("uniform", "sin(q)/q"),
    ] {
        for flags in ["--steps 9", "--steps 9 --rank 2", "--steps 9 --walk free --drift 0.3"] {
            let [typed, named] = [&format!("cf:{function}"), name]
                .map(|jumps| doubles(&format!("--jumps {jumps} {flags}")));
            assert_close(&typed, &named, 2e-9, &format!("{name} {flags}"));
        }
    }
    assert_close(
        &law("--jumps cf:sin(q)/q --steps 8", "records"),
        &law("--jumps uniform --steps 8", "records"),
        2e-9,
        "uniform",
    );
}

#[test]
fn other_functions_have_the_laws_that_all_bridges_share() {
    for function in [
        "0.9*exp(-q^2/2)+0.1*exp(-5000*q^2)",
        "1/(1+q^1.5)",
        "1/(1+q^0.7)",
        "exp(1-(1+q^2)^(1/4)*cos(atan(q)/2))",
        "2*(1-cos(q))/q^2",
        "cos(3*q)*exp(-q^2/2)",
        "q/sinh(q)",
        "(sin(q)/q+exp(-q))/2",
    ] {
        assert_close(
            &doubles(&format!("--jumps cf:{function} --steps 3")),
            &[11.0 / 6.0, 5.0 / 6.0, 13.0 / 6.0],
            1e-12,
            function,
        );
        let law = law(&format!("--jumps cf:{function} --steps 10"), "records");
        assert_close(&[law.iter().sum()], &[1.0], 1e-8, function);
    }
    // Triangular jumps are the limit of integer ones, with errors in powers of the inverse width.
    let of_width = |width: u32| {
        let weights: Vec<_> = (0..width).map(|k| (width - k).to_string()).collect();
        let mean = doubles(&format!("--jumps discrete:{} --steps 6", weights.join(",")))[0];
        (f64::from(width).recip(), mean)
    };
    let samples = [20, 25, 30, 35, 40, 45, 50].map(of_width);
    let lagrange = |&(x, y): &(f64, f64)| {
        y * samples
            .iter()
            .filter(|other| other.0 != x)
            .map(|other| other.0 / (other.0 - x))
            .product::<f64>()
    };
    assert_close(
        &doubles("--jumps cf:2*(1-cos(q))/q^2 --steps 6")[..1],
        &[samples.iter().map(lagrange).sum()],
        1e-8,
        "triangular",
    );
}

#[test]
fn long_free_walks_agree_with_counts_and_with_closed_forms() {
    for (jumps, rank) in [("integer:-1=2,0=1,3=1", 1), ("lattice", 2), ("cauchy", 4)] {
        let mut question = Question::new(jumps.parse().unwrap(), [170]);
        (question.walk, question.extras.rank) = (Walk::Free, rank);
        let counted = question.run(&|_| {}).unwrap().into_means().remove(0);
        (question.steps, question.digits) = (vec![170, 700], Some(30));
        assert_eq!(question.plan().unwrap().route(700), Some(Route::SparreAndersen));
        let ours = question.run(&|_| {}).unwrap().into_means().remove(0);
        let [ours, counted] = [ours, counted].map(|row| {
            [row.mean_records, row.prob_last_longest, row.mean_longest_age].map(|x| x.to_f64())
        });
        assert_close(&ours, &counted, 1e-15, jumps);
    }
    // Blocks of caps, against the plain sum of the solvable model.
    let [blocks, plain] = ["--drift 1e-30", "--enclose"].map(|flags| {
        means(&format!("--jumps gaussian --walk free --steps 1500 --digits 20 {flags}"))
    });
    assert_eq!(blocks, plain);
    // Interpolated chances, against those from the characteristic function.
    let [proved, typed] = ["exponential", "cf:1/(1+q^2)"].map(|jumps| {
        means(&format!("--jumps {jumps} --walk free --drift 0.05 --steps 1500 --digits 12"))
    });
    assert_eq!(proved, typed);
    let long = means("--jumps cauchy --walk free --drift 1 --steps 30000 --digits 20");
    assert_eq!(
        long,
        [&column("eval gamma(30001.75)/gamma(1.75)/gamma(30001) --digits 20", "value")[0], "", ""]
    );
    let fine = means("--jumps cauchy --walk free --drift 1 --steps 20,2001 --digits 1000");
    let records = column("eval gamma(2002.75)/gamma(1.75)/gamma(2002) --digits 1000", "value");
    assert!(fine[1].starts_with("0.") && fine[3..] == [&records[0], "", ""]);
}

#[test]
fn a_strong_drift_keeps_its_digits() {
    let value = |formula: &str| column(&format!("eval {formula} --digits 20"), "value").remove(0);
    assert_eq!(
        means("--jumps gaussian --walk free --drift 40 --steps 500 --digits 20")[1],
        value("erfc(40/sqrt(2))/2")
    );
    let all_records = column(
        "exact --jumps exponential --walk free --drift -9 --steps 60 --law records --digits 20",
        "probability",
    );
    assert_eq!(all_records[60], value("(exp(-9)/2)^60"));
}

#[test]
fn the_ranked_limit_law_is_the_same_by_its_two_routes_and_has_its_mean() {
    for walk in ["bridge", "free"] {
        // Few digits take the contour near the origin, and many the sum over delays.
        let at = |digits| {
            double(
                &column(
                    &format!("density --walk {walk} --rank 4 --at 1/250 --digits {digits}"),
                    "pdf",
                )[0],
            )
        };
        assert_close(&[at(12)], &[at(25)], 1e-11, walk);
    }
    let cdf = column("density --rank 2 --grid 100 --digits 8", "cdf");
    let mean = (0.5 + cdf.iter().map(|text| 1.0 - double(text)).sum::<f64>()) / 200.0;
    assert_close(
        &[mean],
        &[double(&column("density --rank 2 --moments 1", "moment")[0])],
        2e-5,
        "the mean",
    );
    let finite: f64 = law("--jumps cauchy --steps 240 --rank 2", "longest-age")[..=60].iter().sum();
    assert_close(
        &[finite],
        &[double(&column("density --rank 2 --index 1 --at 121/480 --digits 4", "cdf")[0])],
        3e-3,
        "stable",
    );
}

#[test]
fn what_is_not_computed_is_refused_with_what_is() {
    for (flags, reason) in [
        ("gaussian --drift 1", "--walk free"),
        ("lattice --walk free --drift 1", "integer:"),
        ("cauchy --end 1", "gaussian"),
        ("lattice --end 0.5", "whole number"),
        ("lattice --end 3", "but of 3, 5, 7, 9"),
        ("integer:-1=2,2=1", "but of 3, 6, 9, 12"),
        ("integer:1=1,2=1", "nor of any other"),
        ("gaussian --end 100", "at least 25 steps"),
        ("gaussian --rank 51", "50"),
        ("gaussian --walk free --drift 101", "100"),
        ("student:3 --walk free --drift 1 --enclose", "no proof"),
        ("cf:2*exp(-q^2)", "not to 1"),
        ("cf:exp(i*q-q^2)", "not real"),
        ("cf:cos(q)", "atoms"),
        ("cf:exp(-q^2.1)", "positive definite"),
        ("cf:(1+q^2)*exp(-q^2/2)", "above 1"),
        ("cf:1", "variable"),
        ("cf:max(1-q,0)", "kink"),
    ] {
        assert_refused(&format!("exact --jumps {flags} --steps 10"), reason);
    }
    assert_refused("simulate --jumps cf:exp(-q^2) --steps 10", "`exact`");
    assert_refused("constants --rank 2 --digits 1001", "1000");
}

#[test]
fn shards_keep_their_drift_and_rank() {
    let mut run = Simulation::new(Jumps::Gaussian, 30, 5000, 3).walk(Walk::Free);
    (run.extras.drift, run.extras.rank) = ((1, 3).into(), 2);
    let shard = run.run_shard(ShardId::WHOLE, &|_| {}).unwrap();
    assert!(shard.to_string().starts_with("recwalk-shard 3"));
    assert_eq!(shard.to_string().parse::<Shard>().unwrap(), shard);

    let (scratch, line) =
        (Scratch::new(), "simulate --jumps integer:-1=2,2=1 --end 3 --rank 2 --steps 30 --seed 1");
    (1..=2).for_each(|k| drop(scratch.output(&format!("{line} --shard {k}/2 --out {k}.txt"))));
    assert_eq!(scratch.output("merge 1.txt 2.txt"), output(line));
    scratch.output(&format!("{} --shard 2/2 --out 3.txt", line.replace("rank 2", "rank 3")));
    scratch.assert_refused("merge 1.txt 3.txt", "another run");
}
