//! The paper's generating functions, typed with their sums.

use recwalk::formula::{Calculator, Names, Number, Source};
use recwalk::rug::Rational;

fn coefficients(formula: &str, parts: &[(&str, &str)], terms: usize) -> Vec<(Rational, Number)> {
    let names = Names {
        parts: parts.iter().map(|&(name, text)| (name, Source::Text(text))).collect(),
        variable: None,
    };
    let terms =
        Calculator::new(10).expand(&names.formula(formula).unwrap(), &0.into(), terms).unwrap();
    terms.into_iter().map(|term| (term.power, term.coefficient.value)).collect()
}

fn assert_is_series(typed: &[(Rational, Number)], name: &str) {
    let mut options = recwalk::front::Options::default();
    options.set("name", [name]);
    options.set("terms", ["41"]);
    let command = recwalk::front::COMMANDS.iter().find(|command| command.name == "series").unwrap();
    let rows: Vec<_> = ((command.prepare)(&options).unwrap().run)(&|_| {})
        .unwrap()
        .table
        .unwrap()
        .rows()
        .collect();
    assert_eq!(typed.last().unwrap().0, 40);
    for (power, coefficient) in typed {
        assert_eq!(
            coefficient.to_string(),
            rows[power.numer().to_usize().unwrap()][1].to_string(),
            "{name} at {power}"
        );
    }
}

#[test]
fn the_sum_over_heights_gives_the_mean_number_of_records() {
    let typed = coefficients(
        "sum(r^x*r^x/sqrt(1 - z^2), x, 0, inf)",
        &[("r", "(1 - sqrt(1 - z^2))/z")],
        41,
    );
    assert_is_series(&typed, "lattice-mean-records");
}

#[test]
fn the_sums_over_ages_and_records_give_the_bridges_whose_last_age_is_longest() {
    let parts = [
        ("f(k)", "(-1)^(k + 1)*sqrt(pi)/(2*gamma(3/2 - k)*gamma(k + 1))"),
        ("q(m, a)", "coefficient((1 - sqrt(1 - w))^m/w^(m - 1), w, a)"),
    ];
    let typed = coefficients(
        "sum(z^a*sum(sum(f(k)*z^k, k, 1, a)^(m - 1)*q(m, a), m, 1, inf), a, 1, inf)",
        &parts,
        40,
    );
    assert_is_series(&typed, "exponential-last-longest");
}
