//! Many times on hyperbolas. Those between two powers of 4 share their survey and their samples.

use crate::contour::Sampled;
use crate::error::Outcome;
use crate::image::Transform;
use crate::refine::refine;
use crate::rug::Float;
use crate::settings::Settings;
use crate::survey::{Region, survey};
use crate::{Error, Estimate};
use rayon::prelude::*;
use std::collections::HashMap;

type Inverse = Outcome<Estimate<Vec<Float>>>;

pub fn invert(settings: &Settings, transform: Transform, times: &[Float]) -> Vec<Inverse> {
    let mut members: HashMap<i32, Vec<usize>> = HashMap::new();
    for (k, t) in times.iter().enumerate() {
        let power = t.get_exp().map_or(0, |exponent| (exponent - 1).div_euclid(2));
        members.entry(power).or_default().push(k);
    }
    let of_window = |(power, members): (i32, Vec<usize>)| {
        let first = Float::with_val(2, 1) << (2 * power);
        let mut window = Window { settings, transform, first, region: None, rungs: HashMap::new() };
        members.into_iter().map(move |k| (k, window.invert(&times[k])))
    };
    let mut answers: Vec<_> = members.into_par_iter().flat_map_iter(of_window).collect();
    answers.sort_by_key(|(k, _)| *k);
    answers.into_iter().map(|(_, answer)| answer).collect()
}

/// The times from `first` to 4·`first`.
struct Window<'a> {
    settings: &'a Settings,
    transform: Transform<'a>,
    first: Float,
    region: Option<Outcome<Region>>,
    /// The samples for each goal so far.
    rungs: HashMap<u64, Outcome<Sampled>>,
}

impl Window<'_> {
    fn invert(&mut self, t: &Float) -> Inverse {
        let Self { settings, transform, first, region, rungs } = self;
        settings.check(t)?;
        let last = first.clone() << 2u32;
        let region = region.get_or_insert_with(|| survey(transform, &last, settings)).clone()?;
        refine(settings, |goal| {
            let new = || Sampled::new(transform, first, 4.0, settings.origin(), &region, goal);
            let rung = rungs.entry(goal as u64).or_insert_with(new);
            Ok(rung.as_ref().map_err(Error::clone)?.at(t))
        })
    }
}
