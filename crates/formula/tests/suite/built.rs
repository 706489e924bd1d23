//! Formulas that are built, that bind a variable, and that give balls.

use recwalk_formula::{
    Ball, Calculator, ComplexBall, Error, Formula, Guarantee, evaluate, integrate,
};

#[track_caller]
fn assert_holds(formula: &Formula, truth: impl Into<ComplexBall>) {
    let ball = formula.enclose(200).unwrap();
    assert!(
        (&ball - truth.into()).contains_zero() && ball.radius_size() <= ball.size() >> 200,
        "{formula}: {ball}"
    );
}

fn two() -> Ball {
    Ball::new(2, 400)
}

#[test]
fn building_and_parsing_give_the_same_value() {
    let (x, y) = (Formula::variable("x"), Formula::variable("y"));
    let built = (&y - 2 * x.sin()).pow(2) / Formula::call("besselj", &[&y, &(-&x)]).unwrap();
    assert_eq!(built, "(y - 2*sin(x))^2/besselj(y, -x)".parse().unwrap());
    assert_eq!(built.variables(), ["y", "x"]);
    assert_eq!(built.with("y", &x + 1).to_string(), "(x + 1 - 2*sin(x))^2/besselj(x + 1, -x)");
    assert!(matches!(
        Calculator::new(9).integrate(&built, &0.into(), &1.into()),
        Err(Error::Invalid(_))
    ));
    assert!(Formula::call("besselj", &[&x]).is_err());
}

#[test]
fn an_operator_is_a_step_like_any_other() {
    let (x, y) = (Formula::variable("x"), Formula::variable("y"));
    let root = (x.pow(2) - 2).solve("x", 0, 9);
    assert_holds(&root, two().sqrt());
    // As an end, as a factor of an integrand, and in a transform.
    assert_holds(&(&x * &root).integral("x", 0, &root), two().sqrt());
    assert_holds(&(1 / (&y + &root)).inverse("y", 3).ln(), two().sqrt() * -3);
    let power = x.pow(&y).integral("x", 0, 1);
    assert_eq!(Calculator::new(5).evaluate_at(&power, &3.into()).unwrap().to_string(), "0.25000");
    assert_eq!(power.with("y", &x).to_string(), "integral(x_^x, x_, 0, 1)");
    assert!(
        (power.integral("y", 0, 1).enclose(50).unwrap() - recwalk_formula::Ball::new(2, 99).ln())
            .contains_zero()
    );
    assert!(matches!((1 + (1 / &x).integral("x", 0, 1)).enclose(50), Err(Error::Divergent { .. })));
}

#[test]
fn a_zero_must_be_the_only_one() {
    let refusal = |text: &str| {
        text.parse::<Formula>().unwrap().solve("x", 0, 4).enclose(50).unwrap_err().to_string()
    };
    assert!(refusal("(x - 1)*(x - 1 - 1e-20)*(x - 3)").contains("several"));
    assert!(refusal("x^2 + 1e-30").contains("no zero"));
    for doubtful in ["x - 4", "(x - 1)^2", "1/(x - 1)", "sign(x - 1)", "x - 1 + 1e-40*sin(1e60*x)"]
    {
        assert!(
            refusal(doubtful).contains("not known") || refusal(doubtful).contains("several"),
            "{doubtful}"
        );
    }
}

#[test]
fn every_job_gives_a_ball() {
    let cancelling: Formula = "(exp(1e-90) - 1)*1e90".parse().unwrap();
    assert_holds(&cancelling, (Ball::new(10, 900).pow(-90)).exp_m1() * Ball::new(10, 900).pow(90));
    let terms = "2^x".parse::<Formula>().unwrap().coefficients(0, 3, 200).unwrap();
    assert!(terms[2].0 == 2 && (&terms[2].1 * 2 - two().ln().square()).contains_zero());
    let x = Formula::variable("x");
    assert_eq!((-&x).exp().integral("x", 0, 1).estimate(50).unwrap().1, Guarantee::Proved);
}

#[test]
fn a_singular_point_may_be_known_only_as_a_zero() {
    let same = |f: &str, ends: [&str; 2], truth: &str| {
        assert_eq!(
            integrate(f, ends[0], ends[1], 40).unwrap().value,
            evaluate(truth, 40).unwrap().value,
            "{f}"
        );
    };
    same("abs(x^3 - 2)^(-1/2)*x^2", ["0", "2"], "2/3*(sqrt(2) + sqrt(6))");
    same("log(abs(x - cos(x)))*(1 + sin(x))", ["0", "pi/2"], "pi/2*log(pi/2) - pi/2 - 1");
    assert!(matches!(integrate("1/(exp(x) - 3*x)", "0", "1", 20), Err(Error::Divergent { .. })));
}

#[test]
fn a_row_that_is_an_identity_serves_every_job() {
    // From mpmath.
    assert_eq!(evaluate("erfi(1/2)", 20).unwrap().to_string(), "0.61495209469651098084");
    assert_eq!(evaluate("erfi(2*i)/i", 20).unwrap().value, evaluate("erf(2)", 20).unwrap().value);
    let dawson = integrate("exp(-x^2)*erfi(x)/x", "0", "inf", 20).unwrap();
    assert_eq!(dawson.to_string(), evaluate("pi/2", 20).unwrap().to_string());
}
