//! Requests on both sides of every limit. The limits here are those of the manual, in its words.

use crate::support::is_long_run;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;
use recwalk::finite::{Law, Nearest, Question};
use recwalk::front::{COMMANDS, Options};
use recwalk::request::{Error, Request};
use recwalk::{Guarantee, Walk};
use std::fs::read_to_string;

/// A command with `#` for a number, the largest number that it takes, and the manual's words for that.
/// Lattice bridges take even numbers only, so `#` is drawn in steps of 2.
const LIMITS: &[(&str, u64, &str)] = &[
    ("constants digits=#", 20_000, "Up to 20,000 digits"),
    ("series name=lattice-first-passage terms=#", 2001, "Up to 2,001 terms"),
    ("constants rank=2 digits=#", 1000, "1,000 with a rank above 1"),
    ("exact jumps=lattice steps=#", 2000, "solvable | fractions | 2,000"),
    ("exact jumps=cauchy walk=free steps=#", 2000, "solvable | fractions | 2,000"),
    ("exact jumps=exponential digits=100 steps=#", 20_000, "| 20,000 | 100 | proved"),
    ("exact jumps=exponential steps=20000 digits=#", 100, "| 20,000 | 100 | proved"),
    ("exact jumps=exponential digits=101 steps=#", 2000, "| 2,000 | 20,000 | proved"),
    ("exact jumps=lattice steps=4 digits=#", 20_000, "| 2,000 | 20,000 | proved"),
    ("exact jumps=lattice digits=8 enclose steps=#", 20_000, "beyond 20,000 steps"),
    ("exact jumps=lattice digits=8 steps=#", 10_000_000, "solvable | means | 10⁷"),
    ("exact jumps=lattice steps=1e6 digits=#", 18, "never get more than 18"),
    ("exact jumps=lattice law=records at=9 steps=1e7 digits=#", 100, "| 10⁷ | 100 | proved"),
    (
        "exact jumps=lattice law=longest-age digits=8 steps=#",
        20_000,
        "laws but that of the longest age",
    ),
    ("exact jumps=gaussian law=records steps=#", 2000, "smooth bridge | means and laws | 2,000"),
    ("exact jumps=student:3 steps=10 digits=#", 68, "68 digits at most"),
    ("exact jumps=gaussian digits=20 steps=#", 163, "| 163 | 20 |"),
    ("exact jumps=gaussian digits=60 steps=#", 58, "| 58 | 60 |"),
    ("exact jumps=cauchy steps=#", 100_000, "smooth bridge | means | 100,000"),
    ("exact jumps=stable:0.1 digits=6 steps=#", 2000, "none at 0.1"),
    ("exact jumps=discrete:1,1,1,1 steps=#", 359, "−3 to 3 | fractions | 359"),
    ("exact jumps=uniform digits=100 steps=#", 40, "uniform bridge | fractions | 40"),
    ("exact jumps=uniform steps=#", 400, "uniform bridge | means and laws | 400"),
    ("exact jumps=uniform steps=400 digits=#", 13, "13 digits at most"),
    (
        "exact jumps=gaussian walk=free drift=1 digits=100 steps=#",
        1_000_000,
        "records | 1,000,000 | 100",
    ),
    (
        "exact jumps=cauchy walk=free drift=1 law=last-age digits=100 steps=#",
        20_000,
        "rate | 20,000 | 100",
    ),
    (
        "exact jumps=cauchy walk=free drift=1 law=records digits=100 steps=#",
        2000,
        "age | 2,000 | 100",
    ),
    ("exact jumps=student:3 walk=free drift=1 steps=9 digits=#", 40, "40 digits at most"),
    (
        "exact jumps=cauchy walk=free drift=1 digits=1000 steps=#",
        100_000,
        "1,000 digits to a tenth",
    ),
    ("exact jumps=gaussian walk=free steps=9 drift=#", 100, "to 100 for Gaussian"),
    ("exact jumps=gaussian end=1 steps=#", 2000, "end point | means and laws | 2,000"),
    ("exact jumps=gaussian steps=9 rank=#", 50, "rank is at most 50"),
    ("exact jumps=lattice rank=2 steps=#", 622, "rank 2 | 622"),
    ("exact jumps=exponential rank=2 steps=#", 311, "rank 2 | 311"),
    ("exact jumps=gaussian rank=2 steps=#", 2000, "continuous | means and laws | 2,000"),
    ("exact jumps=cf:sin(q)/q steps=#", 400, "oscillates | means and laws | 400"),
    ("eval formula=pi digits=#", 100_000, "coefficient | 100,000"),
    ("integrate formula=x from=0 to=1 digits=#", 4000, "inverse | 4,000"),
    ("expand formula=x terms=#", 10_000, "expansion | 10,000"),
    ("density at=0.75 digits=#", 1000, "Up to 1,000 digits"),
    ("density at=1/400 digits=#", 46, "at most 1/(8r) − 4 digits"),
    ("density at=1/#", 1_000_000, "r ≥ 10⁻⁶"),
    ("density index=1.5 at=1/#", 500, "r ≥ 1/500"),
    ("density index=1.5 at=0.5 digits=#", 20, "up to 20 digits"),
    ("density index=1.5 quantiles=0.5 digits=#", 18, "18 of a quantile"),
    ("density index=1.5 moments=#", 10, "moments up to the tenth"),
    ("levy index=1 digits=#", 40, "Up to 40 digits"),
    ("levy index=1 amplitude-only digits=#", 300, "or 300 with"),
    ("levy index=2 function=meander at=#", 14, "up to 14"),
    ("simulate jumps=lattice walk=free samples=1 steps=#", 20_000_000, "2·10⁷ steps"),
    ("simulate jumps=lattice steps=2 samples=#", 10u64.pow(15), "10¹⁵ samples"),
];

/// Builds and checks a request, which cannot do any of its work.
fn check(line: &str) -> Result<(), Error> {
    let (name, words) = line.split_once(' ').unwrap();
    let mut options = Options::default();
    for word in words.split(' ') {
        let mut parts = word.split('=');
        options.set(parts.next().unwrap(), parts);
    }
    let command = COMMANDS.iter().find(|command| command.name == name).unwrap();
    (command.prepare)(&options).map(drop)
}

#[test]
fn each_limit_of_the_manual_is_where_refusals_begin() {
    let page = |name| read_to_string(recwalk_tests::root().join("docs").join(name)).unwrap();
    let manual =
        (page("commands.md") + &page("simulation.md") + &page("formulas.md")).replace('\n', " ");
    let mut generator = Generator::seed_from_u64(25);
    for &(template, most, words) in LIMITS {
        assert!(manual.contains(words), "the manual lacks {words:?}");
        let with = |n: u64| template.replace('#', &n.to_string());
        let step =
            if template.contains("lattice") && template.ends_with("steps=#") { 2 } else { 1 };
        for round in 0..8 {
            let distance = if round == 0 { 0 } else { step * generator.random_range(0..most / 4) };
            let (inside, past) = (most - distance, most + step + distance);
            assert!(check(&with(inside)).is_ok(), "{}: {:?}", with(inside), check(&with(inside)));
            let refusal = check(&with(past)).expect_err(&with(past));
            assert!(refusal.is_refusal());
            let is_typed =
                template.ends_with("1/#") || refusal.to_string().contains(&past.to_string());
            assert!(is_typed, "{}: {refusal}", with(past));
        }
    }
}

fn random_question(generator: &mut Generator) -> Question {
    const JUMPS: [&str; 10] = [
        "lattice",
        "exponential",
        "gaussian",
        "cauchy",
        "stable:0.3",
        "stable:1.7",
        "student:3",
        "uniform",
        "discrete:1,1",
        "discrete:0,1,0,2",
    ];
    let mut size = |most: f64| most.powf(generator.random()) as u32;
    let (steps, digits) = (size(1e7).min(size(1e7)), size(300.0));
    let mut question =
        Question::new(JUMPS[generator.random_range(0..JUMPS.len())].parse().unwrap(), [steps]);
    question.walk = if generator.random_bool(0.2) { Walk::Free } else { Walk::Bridge };
    question.law = Law::ALL.get(generator.random_range(0..6)).copied();
    question.at = question.law.map_or(Vec::new(), |_| vec![1, 2]);
    question.digits = generator.random_bool(0.6).then_some(digits);
    question.enclose = generator.random_bool(0.2);
    question
}

#[test]
fn a_question_is_answered_or_refused_before_any_work_with_one_that_is_within_reach() {
    if !is_long_run() {
        return;
    }
    let mut generator = Generator::seed_from_u64(9);
    let (mut answered, mut refused) = (0, 0);
    for _ in 0..400 {
        let question = random_question(&mut generator);
        match question.plan() {
            Ok(plan) if plan.cost() < 0.04 && question.check().is_ok() => {
                let answer =
                    plan.run(&|_| {}).unwrap_or_else(|error| panic!("{question:?}: {error}"));
                assert!(!question.enclose || answer.guarantee() <= Guarantee::Proved);
                answered += 1;
            }
            Ok(_) => {}
            Err(limit) => {
                let outcome = question.run(&|_| panic!("work was done on {question:?}"));
                assert!(matches!(outcome, Err(Error::PastLimit(same)) if same == limit));
                assert!(!limit.nearest.is_empty(), "{question:?}: {limit}");
                for change in limit.nearest {
                    let mut nearest = question.clone();
                    match change {
                        Nearest::Steps(steps) => nearest.steps = vec![steps],
                        Nearest::Digits(digits) => nearest.digits = Some(digits),
                        _ => nearest.enclose = false,
                    }
                    assert!(nearest.plan().is_ok(), "{question:?} is told {change:?}");
                }
                refused += 1;
            }
        }
    }
    assert!(answered > 80 && refused > 80, "{answered} and {refused}");
}
