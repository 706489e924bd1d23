//! Rounding and parsing.

use proptest::{prelude::*, test_runner::RngSeed};
use recwalk_precision::{Decimal, Estimate, ParseError, parse_exact, rug::Float};

fn rounded(text: &str, digits: u32) -> String {
    Decimal::from_rational(&parse_exact(text).unwrap(), digits).to_string()
}

#[test]
fn fractions_round_to_nearest_with_ties_to_even() {
    for (text, digits, expected) in [
        ("2/3", 4, "0.6667"),
        ("0.125", 2, "0.12"),
        ("-0.135", 2, "-0.14"),
        ("9.996", 3, "10.0"),
        ("9.94", 2, "9.9"),
        ("1_234_567", 3, "1.23e6"),
        ("3.5e-22", 1, "4e-22"),
        (".00012", 3, "0.000120"),
        ("0", 9, "0"),
    ] {
        assert_eq!(rounded(text, digits), expected);
    }
}

#[test]
fn malformed_numbers_are_refused() {
    for text in
        ["", ".", "e5", "1e", "1 2", "--1", ".-5", "1__0", "0x10", "nan", "1/2/3", "1.2.3", "½"]
    {
        assert_eq!(parse_exact(text), Err(ParseError::Syntax), "{text}");
    }
    assert_eq!(parse_exact("1/0"), Err(ParseError::ZeroDenominator));
    assert_eq!(parse_exact("1e99999999999999999999"), Err(ParseError::Exponent));
}

#[test]
fn a_value_near_a_boundary_is_computed_further() {
    let near = |text: &'static str| {
        Decimal::settle::<ParseError>(2, move |digits| {
            let value = Float::with_val(2000, parse_exact(text)?);
            let error = Float::with_val(53, parse_exact(&format!("1e-{digits}"))?);
            Ok(vec![Estimate::new(value, error)])
        })
        .unwrap()
    };
    assert_eq!(near("0.12500000000000000000001").unwrap()[0].to_string(), "0.13");
    assert_eq!(near("0.125"), None);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]
    #[test]
    fn fractions_round_as_mpfr_does(mantissa in any::<i32>(), shift in -90i32..90, digits in 1u32..25) {
        let x = Float::with_val(53, mantissa) << shift;
        let ours = Decimal::from_rational(&x.to_rational().unwrap(), digits);
        prop_assert_eq!(Some(ours), Decimal::from_float(&x, digits));
    }
}
