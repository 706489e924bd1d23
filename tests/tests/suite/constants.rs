//! The constants: against references, against another step, and against the integrals as printed.

use crate::support::{assert_agree, assert_digits, column};
use recwalk::constants::{Constant, estimates, rounded};
use recwalk::{Decimal, rug::Float};
use recwalk_ball::Ball;
use recwalk_limits::longest::ConstantSums;
use recwalk_precision::{pi, sqrt_pi};
use recwalk_quad::integrate;
use recwalk_tests::{assert_refused, command, output};

#[test]
fn references_are_matched() {
    let (bridge, free) = ConstantSums::new(62).compute().unwrap();
    assert_digits(
        &bridge.prob_last_longest.value,
        "0.65430371252622693330968362066647408877809724934018070880895",
    );
    assert_digits(
        &bridge.mean.value,
        "0.63806404477665535435101029356558896741113632582049909848008",
    );
    assert_digits(&free.value, "0.62650759876717544908063442259615904465324524809240707601051");
    assert_digits(&bridge.second_moment.value, "0.4472758068668969646636523250661988129105");
}

#[test]
fn two_thousand_digits_agree_on_another_step() {
    let all = |sums: ConstantSums| {
        let (bridge, free) = sums.compute().unwrap();
        [bridge.prob_last_longest, bridge.mean, bridge.second_moment, free]
    };
    let (ours, other) = (
        all(ConstantSums::new(2000)),
        all(ConstantSums::new(2010).nodes_per_unit(419.try_into().unwrap())),
    );
    assert_ne!(ours[0].evaluations, other[0].evaluations);
    ours.iter().zip(&other).for_each(|(a, b)| assert_agree(a, b, 2000));
    assert!(ConstantSums::new(100).nodes_per_unit(12.try_into().unwrap()).compute().is_err());
}

#[test]
fn bounds_widen_with_the_step_and_still_hold() {
    let all = |sums: ConstantSums| {
        let (bridge, free) = sums.enclose().unwrap();
        [bridge.prob_last_longest, bridge.mean, bridge.second_moment, free]
    };
    let truths = all(ConstantSums::new(300));
    let mut before = Float::with_val(53, f64::INFINITY);
    for per_unit in [1, 2, 3, 5, 8, 13, 21, 34] {
        let coarse = all(ConstantSums::new(250).nodes_per_unit(per_unit.try_into().unwrap()));
        for (coarse, truth) in coarse.iter().zip(&truths) {
            assert!(Ball::from(coarse).contains(&truth.value), "{per_unit}: {coarse}");
        }
        assert!(coarse[0].error < before && !coarse[0].has_digits(250));
        before = coarse[0].error.clone();
    }
}

#[test]
fn the_printed_bounds_hold_the_values() {
    let [lower, upper] =
        ["lower", "upper"].map(|name| column("constants --enclose --digits 7", name));
    assert_eq!(lower[..4], ["0.6543037", "0.6380640", "0.6265075", "0.04015008"]);
    assert_eq!(upper[..4], ["0.6543038", "0.6380641", "0.6265076", "0.04015009"]);
}

#[test]
fn every_count_of_digits_is_correctly_rounded() {
    let long = estimates(Constant::ALL, 400, &|_| {}).unwrap();
    for digits in (1..80).chain([150, 333]) {
        let expected: Vec<_> =
            long.iter().map(|x| Decimal::from_estimate(x, digits).unwrap()).collect();
        assert_eq!(rounded(Constant::ALL, digits, &|_| {}).unwrap(), expected);
    }
}

/// F of (4.5), with MPFR's erf.
fn big_f(y: &Float) -> Float {
    y.clone().sqrt().erf() + (-y.clone()).exp() / (pi(y.prec()) * y).sqrt()
}

/// F exp(yF²) erfc(√y F).
fn damped(y: &Float, f: &Float) -> Float {
    (f.clone().square() * y).exp() * (y.clone().sqrt() * f).erfc() * f
}

#[test]
fn the_integrals_as_printed_agree() {
    let q_bridge = |y: &Float| {
        let g = 1u32 - (pi(y.prec()) * y).sqrt() * damped(y, &big_f(y));
        g * (-y.clone()).exp() / y.clone().sqrt() * 2u32 / sqrt_pi(y.prec())
    };
    let lambda = |t: &Float| {
        // (4.27) tends to 0/0, and 1/2 − I to exp(−t): pay with bits while that matters.
        if *t > 200 {
            return Float::new(t.prec());
        }
        let t = &Float::with_val(t.prec() + 64 + 3 * t.to_f64() as u32, t);
        let f = big_f(t);
        let i = (damped(t, &f) - (pi(t.prec()) * t).sqrt().recip()) * (-t.clone()).exp()
            / (1u32 - f.square());
        (0.5f64 - i) * 4u32
    };
    let q_free = |x: &Float| {
        ((pi(x.prec()) * x).sqrt() * x.clone().exp() * x.clone().sqrt().erf() + 1u32).recip()
    };
    let ours =
        estimates(&[Constant::QBridge, Constant::LambdaBridge, Constant::QFree], 40, &|_| {})
            .unwrap();
    assert_agree(&ours[0], &integrate(q_bridge, 0, f64::INFINITY, 40).unwrap(), 40);
    assert_agree(&ours[1], &integrate(lambda, 0, f64::INFINITY, 40).unwrap(), 40);
    assert_agree(&ours[2], &integrate(q_free, 0, f64::INFINITY, 40).unwrap(), 40);
}

#[test]
fn the_command_prints_three_formats() {
    let values =
        ["0.65430", "0.63806", "0.62651", "0.040150", "1.1284", "0.79788", "0.62666", "0.88623"];
    assert_eq!(column("constants --digits 5", "value"), values);
    assert!(
        output("constants q_free --digits 3 --format csv")
            .starts_with("name,value,equation,description\nQ_free,0.627,1.12,")
    );
    assert!(
        output("constants Q_free --threads 1")
            .contains("Q_free  0.62650759876717544908063442259615904465324524809241  1.12")
    );
}

#[test]
fn bad_digits_and_names_are_refused() {
    for digits in ["0", "many", "1000000000000", "1e12", "-3", "2.5"] {
        assert_refused(&format!("constants --digits {digits}"), "from 1 to 20000");
    }
    assert_refused("constants pi", "lambda_bridge");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["text", "csv", "json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = command(&format!("constants --format {format}")).stdout(writer).output().unwrap();
        assert!(run.status.success() && run.stderr.is_empty());
    }
}
