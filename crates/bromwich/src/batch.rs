//! Many times on hyperbolas. Those between two powers of 4 share their survey and their samples.

use crate::contour::Sampled;
use crate::error::{Outcome, unless_cancelled};
use crate::image::{Transform, counted};
use crate::look::look;
use crate::refine::refine;
use crate::rug::{Complex, Float};
use crate::settings::Settings;
use crate::survey::{LINES, Region, survey};
use crate::watch::Watch;
use crate::{Error, Estimate, driver};
use num_complex::Complex64;
use rayon::prelude::*;
use recwalk_precision::work::Work;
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
        let mut window = Window {
            settings,
            transform,
            first,
            watch: Watch::new(false),
            work: Work::new(&settings.hook),
            region: None,
            rungs: HashMap::new(),
        };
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
    watch: Watch,
    work: Work,
    region: Option<Outcome<Region>>,
    /// The samples for each goal so far.
    rungs: HashMap<u64, Outcome<Sampled>>,
}

impl Window<'_> {
    fn invert(&mut self, t: &Float) -> Inverse {
        let shared = self.by_shared_samples(t);
        if self.watch.saw_imaginary() && !self.work.is_cancelled() {
            // What one time has seen must not change the result at another.
            (self.watch, self.region, self.rungs) = (Watch::new(false), None, HashMap::new());
            return driver::invert(self.settings, self.transform, t);
        }
        unless_cancelled(&self.work, shared)
    }

    fn by_shared_samples(&mut self, t: &Float) -> Inverse {
        let Self { settings, transform, first, watch, work, region, rungs } = self;
        settings.check(t)?;
        let transform = |s: &Complex| watch.sample(|s| counted(work, *transform, s), s);
        let last = first.clone() << 2u32;
        let look = |points: &[Complex64]| look(&transform, &last, settings.origin(), 1, points);
        let region =
            region.get_or_insert_with(|| survey(&look, &last, settings, &LINES)).clone()?;
        refine(
            settings,
            watch,
            work,
            || true,
            |goal| {
                let new = || Sampled::new(&transform, first, 4.0, settings.origin(), &region, goal);
                let rung = rungs.entry(goal as u64).or_insert_with(new);
                Ok(rung.as_ref().map_err(Error::clone)?.at(t))
            },
        )
    }
}
