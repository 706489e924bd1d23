//! Ties, values at the edge of their error, and numbers in refusals.

use crate::support::column;
use recwalk::rug::Float;
use recwalk::{Error, Estimate, rounded};
use recwalk_tests::assert_refused;

#[test]
fn ties_that_are_fractions_round_to_even() {
    for (line, name, row, value) in [
        ("exact --jumps gaussian --steps 2 --digits 1", "mean_records", 0, "2"),
        ("exact --jumps cauchy --steps 8 --law records --digits 2", "probability", 0, "0.12"),
        ("exact --jumps gaussian --steps 4 --law longest-age --digits 1", "probability", 3, "0.2"),
        (
            "exact --jumps student:3 --steps 8 --law record-rate --digits 2",
            "probability",
            7,
            "0.12",
        ),
        ("density --at 0.64 --digits 8", "pdf", 0, "1.4882812"),
        ("density --grid 100 --digits 2", "cdf", 63, "0.52"),
        ("density --inverse --at 1.5625 --digits 2", "cdf", 0, "0.48"),
        ("density --quantiles 19/48 --digits 3", "r", 0, "0.562"),
    ] {
        assert_eq!(column(line, name)[row], value, "{line}");
    }
}

#[test]
fn an_unsettled_tie_names_its_value_and_digits_that_work() {
    let eighth = |working: u32| match working {
        0..20 => Ok(vec![Estimate::rounded(Float::with_val(4 * working + 30, 0.125))]),
        _ => Err(Error::Invalid("too many digits".into())),
    };
    let Err(Error::Unsettled(reason)) = rounded(2, eighth) else { panic!() };
    let reason = reason.to_string();
    assert!(reason.contains("0.125") && reason.contains("ask for 3 digits"), "{reason}");
    assert_eq!(rounded(3, eighth).unwrap()[0].to_string(), "0.125");
}

#[test]
fn no_zero_stands_between_positive_probabilities() {
    for line in ["gaussian --steps 72 --law records", "cauchy --steps 60 --law longest-age"] {
        let law = column(&format!("exact --jumps {line}"), "probability");
        assert!(law.chunk_by(|a, b| (a == "0") == (b == "0")).count() <= 2, "{law:?}");
    }
}

#[test]
fn refusals_quote_what_was_typed() {
    assert_refused("levy --index 2.1", "not 2.1\n");
    assert_refused("table --index 21/10", "'21/10'");
    assert_refused("exact --jumps stable:0.07 --steps 5", "not 0.07;");
    assert_refused("exact --jumps student:0.1 --steps 5", "not 0.1;");
    assert_refused("levy --index 1 --function record-rate --at 1.1", ": 1.1\n");
}
