//! Seeded random formulas, and random text.

use crate::float;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use recwalk_formula::rug::{Complex, Float, ops::Pow};
use recwalk_formula::{Answer, Calculator, Formula, Number, functions};

fn formulas() -> impl Strategy<Value = String> {
    let leaves = ["x", "x", "x", "1", "2", "1/3", "0.7", "pi", "i", "(1 + x)"];
    select(leaves.to_vec()).prop_map(String::from).prop_recursive(3, 10, 2, |inner| {
        let operators = select(vec!["+", "-", "*", "/", "^"]);
        let parameters = select(vec!["1/3", "2", "-1/2"]);
        prop_oneof![
            (inner.clone(), operators, inner.clone())
                .prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("-{a} * {b}")),
            (select(functions().collect::<Vec<_>>()), parameters, inner).prop_map(
                |(call, a, x)| {
                    let (name, arguments) = call.split_once('(').unwrap();
                    format!(
                        "{name}({}{x})",
                        format!("{a}, ").repeat(arguments.matches(',').count())
                    )
                }
            ),
        ]
    })
}

fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn number(answer: &Answer) -> Complex {
    let part = |part: Option<&Number>| match part {
        Some(Number::Exact(x)) => Float::with_val(4_000, x),
        Some(Number::Rounded(x)) => float(&x.to_string()),
        _ => float("0"),
    };
    Complex::with_val(4_000, (part(Some(&answer.value)), part(answer.imaginary.as_ref())))
}

fn agree(a: &Complex, b: &Complex, relative: f64) -> bool {
    let size = |z: Complex| z.abs().into_real_imag().0;
    size(a.clone() - b) <= size(b.clone()) * relative
}

#[test]
fn random_text_never_panics_and_what_is_printed_parses_back() {
    let pieces =
        "x 1 2.5 1e3 e ( ) ( ) + - - * / ^ ** , sin max π − ² . _ é \u{0} $ inf".split(' ');
    let noise = prop::collection::vec(select(pieces.collect::<Vec<_>>()), 0..9)
        .prop_map(|all| all.concat());
    let mut parsed = 0;
    for text in samples(prop_oneof![10 => noise, 1 => formulas()], 30_000) {
        if let Ok(formula) = text.parse::<Formula>() {
            assert_eq!(formula.to_string().parse().as_ref(), Ok(&formula), "{text}");
            parsed += 1;
        }
    }
    assert!(parsed > 2_500, "{parsed}");
}

#[test]
fn values_at_two_precisions_agree() {
    let point = "3/7".parse().unwrap();
    let mut compared = 0;
    for text in samples(formulas(), 600) {
        let at = |digits| {
            Calculator::new(digits).evaluate_at(&text.parse::<Formula>()?.in_variable("x"), &point)
        };
        if let (Ok(rough), Ok(fine)) = (at(12), at(60)) {
            assert!(agree(&number(&rough), &number(&fine), 1e-11), "{text}: {rough}, {fine}");
            compared += 1;
        }
    }
    assert!(compared > 550, "{compared}");
}

#[test]
fn a_series_summed_at_a_small_point_is_the_value_there() {
    let calculator = Calculator::new(30);
    let (origin, point) = ("0".parse().unwrap(), "1e-24".parse().unwrap());
    let mut compared = 0;
    for text in samples(formulas(), 600) {
        let Ok(formula) = text.parse().map(|f: Formula| f.in_variable("x")) else { continue };
        let value = calculator.evaluate_at(&formula, &point);
        if let (Ok(terms), Ok(value)) = (calculator.expand(&formula, &origin, 12), value) {
            if !terms.iter().all(recwalk_formula::Term::is_plain) {
                continue;
            }
            let sum = terms.iter().fold(Complex::new(4_000), |sum, term| {
                sum + number(&term.coefficient)
                    * float("1e-24").pow(Float::with_val(4_000, &term.power))
            });
            assert!(agree(&sum, &number(&value), 1e-28), "{text}: {value}, {sum:.32}");
            compared += 1;
        }
    }
    assert!(compared > 400, "{compared}");
}
