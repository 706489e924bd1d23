//! Comparisons that several modules use.

use recwalk::{Estimate, rug::Float};
use recwalk_precision::parse_exact;

/// Asserts agreement with a reference whose last digit may be off by one.
pub fn assert_digits(ours: &Float, reference: &str) {
    let (mantissa, exponent) = reference.split_once('e').unwrap_or((reference, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let unit = parse_exact(&format!("1.01e{}", exponent.parse::<i32>().unwrap() - places)).unwrap();
    assert!(
        (ours.clone() - parse_exact(reference).unwrap()).abs() <= unit,
        "{ours} is not {reference}"
    );
}

/// Asserts that two error bars overlap, and that both are narrow.
pub fn assert_agree(a: &Estimate, b: &Estimate, digits: u32) {
    assert!(a.has_digits(digits) && b.has_digits(digits), "{a} or {b} lacks {digits} digits");
    assert!((a.value.clone() - &b.value).abs() <= a.error.clone() + &b.error, "{a} is not {b}");
}

/// One column of a command's output.
pub fn column(line: &str, name: &str) -> Vec<String> {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(&recwalk_tests::output(&format!("{line} --format json"))).unwrap();
    rows.iter().map(|row| row[name].as_str().unwrap().to_owned()).collect()
}
