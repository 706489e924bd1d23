//! Inverse Laplace transforms with closed forms.

use crate::sets::DAVIES_MARTIN;
use crate::{assert_is, digit_counts};
use recwalk_formula::{Calculator, Error, invert};

const PROVED: [[&str; 3]; 9] = [
    ["cosh(sqrt(s)/2)/(s*cosh(sqrt(s)))", "1/2", "0.737811724425057185673692829370971550260164"],
    ["besselk(0,sqrt(s))", "2", "exp(-1/8)/4"],
    ["exp(-5*s)/(s*(s+1))", "6", "1 - 1/e"],
    ["1/sqrt(s^2+1)", "50", "besselj(0,50)"],
    ["1/(s*(s+exp(-s)/2))", "3", "49/24"],
    ["(exp(-s) - exp(-2*s))/s", "3", "0"],
    ["(1 - exp(-s))^2/s^2", "3/2", "1/2"],
    ["1/(s - 30)", "2", "exp(60)"],
    ["1/(s^2 + 400)", "pi/7", "sin(20*pi/7)/20"],
];

#[test]
fn hard_transforms_are_proved() {
    for digits in digit_counts() {
        for [transform, t, value] in PROVED {
            let answer =
                invert(transform, t, digits).unwrap_or_else(|error| panic!("{transform}: {error}"));
            assert_is(&answer, value, digits, transform);
            assert!(answer.is_proved(), "{transform} at {digits} digits");
        }
    }
}

#[test]
fn the_set_of_davies_and_martin_is_proved() {
    let calculator = Calculator::new(25).demand_proof(true);
    for [transform, original] in DAVIES_MARTIN {
        for t in ["1/2", "9/2", "29/2"] {
            let answer = calculator.invert(&transform.parse().unwrap(), &t.parse().unwrap());
            let answer = answer.unwrap_or_else(|error| panic!("{transform} at {t}: {error}"));
            let value = calculator.evaluate_at(&original.parse().unwrap(), &t.parse().unwrap());
            let value = value.unwrap().to_string();
            let is_zero = value.parse() == Ok(0.0);
            assert_is(&answer, if is_zero { "0" } else { &value }, 25, transform);
        }
    }
}

#[test]
fn a_jump_and_a_time_that_is_not_positive_are_errors() {
    assert!(matches!(invert("exp(-5*s)/s", "5", 20), Err(Error::Undefined(_))));
    assert!(matches!(invert("1/s", "-1", 20), Err(Error::Invalid(_))));
}

#[test]
fn what_is_no_transform_is_not_proved() {
    for transform in ["exp(s^2)", "1/sin(s)", "gamma(s)"] {
        let calculator = Calculator::new(10).demand_proof(true);
        let answer = calculator.invert(&transform.parse().unwrap(), &"1".parse().unwrap());
        assert!(answer.is_err(), "{transform} gave {answer:?}");
    }
}

#[test]
fn poles_are_proved_at_any_time_and_of_any_order() {
    let forty = (1..=40).map(|k| format!("(s+{k})")).collect::<Vec<_>>().join("*");
    let cases = [
        ["1/(s+1)^30", "30", "30^29*exp(-30)/gamma(30)"],
        ["1/(s^2+1)", "1e5", "sin(1e5)"],
        ["1/(s-1)", "20000", "exp(20000)"],
        ["1/(s^4+2*s^2+1)", "1e9", "(sin(1e9) - 1e9*cos(1e9))/2"],
        ["1/((s+1)*(s+1+1e-50))", "1", "exp(-1)*(1 - exp(-1e-50))*1e50"],
        [&format!("1/({forty})"), "2", "exp(-2)*(1 - exp(-2))^39/gamma(40)"],
        ["1/(sqrt(s)*(s-1))", "5000", "exp(5000)*erf(sqrt(5000))"],
        [
            "(s^2+1e14+1e-9)/((s+1)*(s^2+1e14))",
            "1",
            "exp(-1) + 1e-9*(exp(-1) - cos(1e7) + sin(1e7)/1e7)/(1+1e14)",
        ],
        ["pi/2 - atan(s)", "3", "sin(3)/3"],
    ];
    for (digits, [transform, t, value]) in
        digit_counts().into_iter().flat_map(|digits| cases.map(|case| (digits, case)))
    {
        assert_is(&invert(transform, t, digits).unwrap(), value, digits, transform);
    }
}
