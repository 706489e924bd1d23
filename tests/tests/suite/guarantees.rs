//! Each law says what stands behind it, and an estimate that cannot be trusted is refused with its cause.

use crate::support::column;
use recwalk::rug::Rational;
use recwalk_precision::parse_exact;
use recwalk_tests::{assert_refused, command, finish, output};

fn numbers(line: &str, name: &str) -> Vec<Rational> {
    column(line, name).iter().map(|text| parse_exact(text).unwrap()).collect()
}

#[test]
fn every_format_has_the_guarantee_of_each_row() {
    for (line, expected) in [
        ("exact --jumps lattice --steps 4", &["exact"][..]),
        ("exact --jumps lattice --steps 4 --digits 5 --law records --at 2", &["proved"]),
        ("exact --jumps lattice --steps 4,1e6 --digits 5", &["proved", "estimated"]),
        ("density --at 0.6,0.005 --digits 4", &["proved", "estimated"]),
        ("density --moments 1 --digits 4", &["proved"]),
        ("levy --index 2 --function density --at 1 --digits 4", &["estimated"]),
        ("table --index 2 --digits 2", &["proved", "proved", "proved", "proved", "estimated"]),
    ] {
        assert_eq!(column(line, "guarantee"), expected, "{line}");
        for format in ["text", "csv"] {
            let printed = output(&format!("{line} --format {format}"));
            let last: Vec<_> =
                printed.lines().filter_map(|row| row.rsplit([' ', ',']).next()).collect();
            assert_eq!(last, [&["guarantee"], expected].concat(), "{line}");
        }
    }
}

#[test]
fn enclosures_hold_the_fractions() {
    let walk = "exact --jumps exponential --steps 10";
    for (law, name, prefix) in
        [("", "mean_records", "mean_records_"), ("--law longest-age", "probability", "")]
    {
        let fractions = numbers(&format!("{walk} {law}"), name);
        for digits in [1, 7] {
            let line = format!("{walk} {law} --enclose --digits {digits}");
            let [lower, upper] =
                ["lower", "upper"].map(|side| numbers(&line, &format!("{prefix}{side}")));
            for ((x, lower), upper) in fractions.iter().zip(lower).zip(upper) {
                assert!(lower < *x && *x < upper, "{line}");
                assert!(
                    (upper - lower).to_f64() <= 30.0 * x.to_f64() / 10f64.powi(digits),
                    "{line}"
                );
            }
        }
    }
    assert_refused("exact --jumps gaussian --steps 9 --enclose", "not proved");
}

#[test]
fn a_bound_on_a_mean_is_flagged_for_programs() {
    let line = "exact --jumps gaussian --end 25 --steps 2";
    assert!(output(line).contains(" <") && !output(&format!("{line} --format csv")).contains('<'));
    assert_eq!(column(line, "prob_last_longest_is_upper_bound"), ["true"]);
    // The last age is the longest only if the middle point, normal with mean 12.5 and variance 1/2, passes 25.
    let truth = recwalk::rug::Float::with_val(64, 12.5).erfc() / 2u32;
    assert!(truth < numbers(line, "prob_last_longest")[0]);
}

#[test]
fn a_bridge_that_humps_cannot_close_is_refused() {
    for flags in ["'cf:cos(100*q)*exp(-q^2/2)' --steps 9", "'cf:cos(q)*sin(q/20)/(q/20)' --steps 5"]
    {
        assert_refused(&format!("exact --jumps {flags}"), "no bridge of");
    }
}

/// A Gaussian blur that swamps the humps gives the same results whatever their shape.
#[test]
fn humps_that_are_too_narrow_for_the_grid_are_refused() {
    for function in ["cos(q)*sin(q/1000)/(q/1000)", "cos(q)/(1+(q/1e4)^2)"] {
        let (status, _, err) =
            finish(&mut command(&format!("exact --jumps 'cf:{function}' --steps 6")));
        assert!(status == 1 && err.contains("narrow humps"), "{function}: {err}");
    }
}

#[test]
fn a_refusal_gives_no_advice_that_leads_nowhere() {
    for (flags, cause, nowhere) in [
        ("'cf:max(1-q,0)' --steps 10", "kink", "simulate"),
        ("integer:-50=1,49=1 --steps 99", "no such bridge that short", "ask for"),
        ("lattice --steps 1", "ask for 2 steps", "0 steps"),
    ] {
        let (status, _, err) = finish(&mut command(&format!("exact --jumps {flags}")));
        assert!(status == 2 && err.contains(cause) && !err.contains(nowhere), "{flags}: {err}");
    }
}

#[test]
fn a_peak_that_every_grid_would_miss_is_refused() {
    for smooth in ["exp(-X^2/2)", "1/(1+X^2)^4"] {
        let [centre, right, left] = ["q", "(q-1e4)", "(q+1e4)"].map(|x| smooth.replace('X', x));
        let line = format!(
            "exact --jumps 'cf:({centre}+({right}+{left})/2)/(1+{})' --steps 6",
            smooth.replace('X', "1e4")
        );
        assert_refused(&line, "peak near q = ");
    }
}

/// With humps that never overlap, the signs of the jumps are a lattice bridge, and the offsets break its ties.
#[test]
fn far_humps_give_a_lattice_bridge_with_broken_ties() {
    // Of the six bridges of 4 steps, +-+-, -+-+ and -++- return to their maximum before the end, and that is a
    // record half of the time. Their strict records add up to 11.
    let records = numbers("exact --jumps 'cf:cos(60*q)*exp(-q^2/2)' --steps 4", "mean_records");
    assert!((records[0].to_f64() - (11.0 + 1.5) / 6.0).abs() < 5e-13, "{}", records[0]);
}
