//! The work that both benchmarks time. `xtask/peers` holds the same for each peer.

#[path = "../../../crates/quad/tests/enclose/examples.rs"]
mod arb_examples;
#[path = "../../../crates/quad/tests/common/mod.rs"]
mod bailey;
#[path = "../../../crates/bromwich/tests/common/mod.rs"]
mod davies_martin;

mod formulas;
mod generating;
mod small;
mod special;

use recwalk::constants::{Constant, estimates};
use recwalk::rug::{Complex, Float, Rational};
use recwalk::walks::Simulation;
use recwalk::{Jumps, Model, ages};
use recwalk_precision::bits_for;
use recwalk_quad::Quadrature;
use recwalk_series::Series;

/// Gives numbers for a peer to agree with. Making them is not timed.
pub type Answer = Box<dyn FnOnce() -> Vec<String>>;
pub type Job = Box<dyn Fn() -> Answer + Sync>;

fn job<T: 'static>(work: impl Fn() -> T + Sync + 'static, show: fn(T) -> Vec<String>) -> Job {
    Box::new(move || {
        let result = work();
        Box::new(move || show(result))
    })
}

fn texts<T: ToString>(values: Vec<T>) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

/// `size` is the digits, terms, steps or samples.
pub fn prepare(group: &str, case: &str, size: u32) -> Job {
    match group {
        "constants" => job(
            move || {
                estimates(&[Constant::QBridge, Constant::LambdaBridge], size, &|_| {})
                    .unwrap()
                    .into_iter()
                    .map(|x| x.value)
                    .collect()
            },
            texts::<Float>,
        ),
        "elementary" => small::elementary(case, bits_for(size)),
        "ball" => small::ball(case, bits_for(size)),
        "special" | "special-further" => special::at_one_point(case, bits_for(size)),
        "special-random" | "special-further-random" => special::at_random(case, size),
        "formula-integral" => formulas::bailey(case, size),
        "sums" => formulas::sum(case, size),
        "double-integrals" => formulas::double_integral(case, size),
        "formula-inverse" => formulas::davies_martin(case, size),
        "counting" => generating::counting(case, size.into()),
        "classical" => generating::classical(case, size.into()),
        "ball-series" => generating::balls(case, size.into()),
        "series" => series(case, size.into()),
        "bailey" => bailey_set(case, size),
        "enclose" => enclosure(case, size),
        "bromwich" => inverse(case, size),
        "proved-bromwich" => proved_inverse(case, size),
        "erfc" => erfc(size),
        "ages" => job(
            move || {
                ages::longest_age(Model::ExponentialBridge, &[size], &|_| {}).unwrap().remove(0)
            },
            |age| texts(vec![age.prob_last_longest, age.mean]),
        ),
        "walks" => walks(case, size),
        "continuous" => job(
            move || {
                let plan = recwalk::finite::Question::new(Jumps::Gaussian, [size]).plan().unwrap();
                plan.run(&|_| {}).unwrap().into_means()
            },
            |rows| vec![rows[0].mean_records.to_string()],
        ),
        _ => panic!("no group {group}"),
    }
}

/// a and b have the coefficients of √(1 − z) and 1/√(1 − z), times 1 + k mod 3 and 1 + k mod 5,
/// so that no result is simple.
fn series(case: &str, terms: i64) -> Job {
    let operand = |twice_the_power: i64, modulus: i64| {
        let ratio = |k: i64| {
            Rational::from((
                (2 * k - 2 - twice_the_power) * (1 + k % modulus),
                2 * k * (1 + (k - 1) % modulus),
            ))
        };
        Series::hypergeometric(Rational::from(1), terms, ratio)
    };
    let (a, b, case) = (operand(1, 3), operand(-1, 5), case.to_owned());
    let inner = &a - Rational::from(1);
    let work = move || match &*case {
        "product" => Ok(&a * &b),
        "inverse" => a.inverse(),
        "sqrt" => a.sqrt(),
        "exp" => inner.exp(),
        "log" => a.log(),
        "composition" => b.compose(&inner),
        _ => inner.revert(),
    };
    job(
        move || work().unwrap(),
        |f| texts([f.order() / 2, f.order() - 1].map(|k| f.coefficient(k).unwrap()).into()),
    )
}

fn bailey_set(case: &str, size: u32) -> Job {
    let chosen = match case {
        "all" | "unsurveyed" | "with-rug" => 0..14,
        "smooth" => 0..4,
        number => number.parse().map(|k: usize| k - 1..k).unwrap(),
    };
    let survey = if case == "unsurveyed" { 0 } else { 1000 };
    let problems =
        if case == "with-rug" { bailey::bailey::<false> } else { bailey::bailey::<true> };
    let integrate = move || {
        recwalk_quad::forget_nodes();
        let quadrature = Quadrature::new(size).survey(survey);
        let one = |problem: &bailey::Problem| {
            let (f, (a, b)) = (problem.f, problem.range.clone());
            (quadrature.integrate(|x: &Float| f(x.clone()), a, b).unwrap(), problem.value)
        };
        problems()[chosen.clone()].iter().map(one).collect::<Vec<_>>()
    };
    job(integrate, |areas| {
        assert!(
            areas
                .iter()
                .all(|(area, truth)| (truth(2 * area.value.prec()) - &area.value).abs()
                    <= area.error)
        );
        texts(areas.into_iter().map(|(area, _)| area.value).collect())
    })
}

fn enclosure(case: &str, size: u32) -> Job {
    let example =
        arb_examples::examples().into_iter().find(|example| example.name == case).unwrap();
    let (a, b) = example.range;
    job(
        move || {
            recwalk_quad::forget_nodes();
            vec![recwalk_quad::enclose(example.f, &a, &b, size).unwrap().value.real().clone()]
        },
        texts::<Float>,
    )
}

fn inverse(case: &str, size: u32) -> Job {
    let (_, transform, _) =
        davies_martin::SMOOTH.into_iter().find(|pair| pair.0.to_string() == case).unwrap();
    let at = move |t: f64| {
        recwalk_bromwich::invert(|s: &Complex| transform(s.clone()), &Float::with_val(53, t), size)
            .unwrap()
            .value
    };
    job(move || [0.5, 4.0, 15.0].map(at).into(), texts::<Float>)
}

fn proved_inverse(case: &str, size: u32) -> Job {
    let number = case.parse().unwrap();
    let transform = move |s: &_| davies_martin::on_balls(number, s);
    let at = move |t: f64| {
        recwalk_bromwich::enclose(transform, &Float::with_val(53, t), size).unwrap().value
    };
    job(move || [0.5, 4.0, 15.0].map(at).into(), texts::<Float>)
}

fn erfc(size: u32) -> Job {
    let points = [(1, 1), (3, -2), (10, 7), (30, 5), (2, 25), (-8, 3), (100, 60), (300, -100)];
    let points = points.map(|z| Complex::with_val(bits_for(size), z) / 3u32);
    job(
        move || {
            points
                .iter()
                .flat_map(|z| <[Float; 2]>::from(recwalk_special::erfc(z).into_real_imag()))
                .collect()
        },
        texts::<Float>,
    )
}

fn walks(case: &str, size: u32) -> Job {
    let run = Simulation::new(case.parse().unwrap(), 1000, size.into(), 1);
    job(
        move || {
            run.run(&|_| {})
                .unwrap()
                .statistics()
                .iter()
                .flat_map(|x| [x.estimate, x.std_error])
                .collect()
        },
        texts::<f64>,
    )
}
