//! Single operations, each at 100 points.

use super::{Job, job, texts};
use recwalk::rug::{Complex, Float};
use recwalk_ball::Ball;
use recwalk_special::{Argument, atan, cos, exp, ln, sin};
use std::hint::black_box;

const POINTS: u32 = 100;

/// √(k + 2)/`divisor`, correctly rounded twice.
fn point(k: u32, divisor: u32, bits: u32) -> Float {
    Float::with_val(bits, k + 2).sqrt() / divisor
}

fn at_each<T: Argument>(name: &str, points: Vec<T>) -> Job {
    let f = match name {
        "exp" => exp,
        "ln" => ln,
        "sin" => sin,
        "cos" => cos,
        _ => atan,
    };
    job(
        move || points.iter().map(|x| black_box(f(x))).reduce(|_, last| last).unwrap(),
        |last| last.parts().map(Float::to_string).collect(),
    )
}

/// A case that starts with `complex-` takes complex points.
pub fn elementary(case: &str, bits: u32) -> Job {
    let complex = |k| Complex::from((point(k, 7, bits), point(k + 5, 11, bits)));
    match case.strip_prefix("complex-") {
        Some(name) => at_each(name, (0..POINTS).map(complex).collect()),
        None => at_each(case, (0..POINTS).map(|k| point(k, 7, bits)).collect()),
    }
}

pub fn ball(case: &str, bits: u32) -> Job {
    let balls: Vec<_> = (0..POINTS).map(|k| Ball::new(k + 2, bits + 16).sqrt() / 7).collect();
    let is_sum = case == "sum";
    let work = move || {
        let mut result = Ball::new(1, bits + 16);
        for _ in 0..10 {
            balls.iter().for_each(|x| if is_sum { result += x } else { result *= x });
        }
        vec![result.midpoint()]
    };
    job(work, texts::<Float>)
}
