//! What every law and its means obey. An estimate that does not has an error larger than it states.

use crate::route::Case;
use crate::rug::{Float, Rational};
use crate::{Error, Estimate, Law, Number, Result, Summary};

/// An estimated error is no bound, so a check fails only at this many times the error.
const MARGIN: u32 = 4;

fn failed(steps: u32, what: impl std::fmt::Display) -> Error {
    Error::Inaccurate(format!("the estimate for {steps} steps fails a check: {what}"))
}

/// How far `x` may be from the truth.
fn slack(x: &Estimate) -> Float {
    x.error.clone() * MARGIN + Estimate::rounded(x.value.clone()).error
}

/// Checks the probabilities of the values from 0 on: each is from 0 to 1 and is the fraction that is `known`,
/// and they sum to 1.
pub fn law(
    law: Law,
    steps: u32,
    probabilities: &[Estimate],
    known: impl Fn(usize) -> Option<Rational>,
) -> Result<()> {
    for (k, x) in probabilities.iter().enumerate() {
        if !(x.value >= -slack(x) && x.value.clone() - 1u32 <= slack(x)) {
            return Err(failed(steps, format_args!("the value {k} has the probability {x}")));
        }
        if let Some(exact) = known(k).filter(|exact| (x.value.clone() - exact).abs() > slack(x)) {
            let what = format!("the value {k} has the probability {x}, and not {exact}");
            return Err(failed(steps, what));
        }
    }
    let bits = probabilities.iter().map(|x| x.value.prec()).max().unwrap_or(0) + 32;
    let mass = Float::with_val(bits, Float::sum(probabilities.iter().map(|x| &x.value)));
    let mass_slack = probabilities.iter().map(slack).fold(Float::new(53), |sum, x| sum + x);
    // The record rates are those of different events, and sum to the mean number of records.
    if law != Law::RecordRate && (mass.clone() - 1u32).abs() > mass_slack {
        return Err(failed(steps, format_args!("its law sums to {}", mass.to_f64())));
    }
    Ok(())
}

/// Checks that each mean lies among the values that a path can have.
pub fn means(case: &Case, row: &Summary) -> Result<()> {
    let n = f64::from(row.steps);
    let ranges = [
        ("the mean number of records", &row.mean_records, 1.0, n + 1.0),
        ("the probability that the last age is the longest", &row.prob_last_longest, 0.0, 1.0),
        ("the mean longest age", &row.mean_longest_age, 0.0, (n / case.rank as f64).floor()),
    ];
    for (name, number, least, most) in ranges {
        let Number::Rounded(x) = number else { continue };
        let [lower, upper] = x.neighbours().map(|bound| bound.to_f64());
        if upper < least || lower > most {
            let what = format!("{name} is {x}, and must be from {least} to {most}");
            return Err(failed(row.steps, what));
        }
    }
    Ok(())
}

#[test]
fn a_law_is_refused_for_its_mass_its_range_or_a_known_value() {
    let check = |values: [f64; 3]| {
        let estimate = |x| Estimate::new(Float::with_val(53, x), Float::with_val(53, 1e-9));
        let known = |k| (k == 0).then(|| Rational::from((1, 4)));
        law(Law::Records, 4, &values.map(estimate), known).map_err(|error| error.to_string())
    };
    assert_eq!(check([0.25, 0.5, 0.25 + 1e-9]), Ok(()));
    assert!(check([0.25, 0.5, 0.125]).unwrap_err().contains("sums to 0.875"));
    assert!(check([0.25, 0.875, -0.125]).unwrap_err().contains("the value 2"));
    assert!(check([0.5, 0.25, 0.25]).unwrap_err().contains("not 1/4"));
}
