//! The options that say which walks are meant: their jumps, their kind and their lengths.

use super::error::require;
use super::{Count, Result};
use crate::finite::Law;
use crate::front::{Options, Setting};
use crate::walks::CharacteristicFunction;
use crate::walks::MAX_RANK;
use crate::{Extras, Jumps, Walk};
use recwalk_report::{Name, message, option, quoted, setting};

/// The most lengths in one request.
const MOST: usize = 50_000;

pub const JUMPS: Setting = Setting::word(Name::Jumps, "J", crate::walks::profile::HELP).required();
pub const WALK: Setting = Setting::word(Name::Walk, "KIND", "bridge or free [default: bridge]");

pub const DRIFT: Setting = Setting::numbers(
    Name::Drift,
    "C",
    "Add C to every jump of a free walk with continuous jumps; a list or a range gives each",
);
pub const END: Setting = Setting::number(
    Name::End,
    "X",
    "A bridge from 0 to X, for integer and Gaussian jumps [default: 0]",
);
pub const RANK: Setting = Setting::numbers(
    Name::Rank,
    "K",
    "The K-th longest age takes the place of the longest, up to 50; a list or a range gives each [default: 1]",
);
pub const LIMIT: Setting =
    Setting::switch(Name::Limit, "In the plot, also draw the limit as the steps grow")
        .needs(Name::Plot);
pub const RANKS: Count = Count::new(Name::Rank, 1, MAX_RANK as u64);

/// The walks that some options name.
pub struct Walks {
    pub jumps: Jumps,
    pub walk: Walk,
    pub extras: Extras,
    pub lengths: Vec<u32>,
}

/// Refuses a drift or an end point that does not go with the kind of walk, in the words of the options.
pub fn check_extras(extras: &Extras, jumps: &Jumps, walk: Walk) -> Result<()> {
    RANKS.check(extras.rank)?;
    require(extras.drift.is_zero() || walk == Walk::Free || jumps.is_discrete(), || {
        message!(
            "{} needs {}; a bridge takes {} instead",
            option(Name::Drift),
            setting(Name::Walk, "free"),
            option(Name::End)
        )
    })?;
    require(extras.end.is_zero() || walk == Walk::Bridge, || {
        message!("{} needs {}", option(Name::End), setting(Name::Walk, "bridge"))
    })
}

/// "longest age", or "2nd longest age".
pub fn ranked_age(rank: u32) -> String {
    let suffix = match (rank / 10, rank % 10) {
        (0, 1) => return "longest age".into(),
        (1, _) | (_, 0 | 4..) => "th",
        (_, last) => ["st", "nd", "rd"][last as usize - 1],
    };
    format!("{rank}{suffix} longest age")
}

pub fn check_number(lengths: usize) -> Result<()> {
    require((1..=MOST).contains(&lengths), || {
        message!("{} must list from 1 to {MOST} lengths", option(Name::Steps))
    })
}

/// The law of the option `law`.
pub fn law(options: &Options) -> Result<Option<Law>> {
    let names: Vec<_> = Law::ALL.iter().map(|&law| (law.name(), law)).collect();
    options.choice(Name::Law, &names)
}

/// A graph is a characteristic function.
fn jumps(options: &Options) -> Result<Jumps> {
    let Some(graph) = options.graph(Name::Jumps) else {
        return options.parsed(Name::Jumps)?.ok_or_else(|| options.missing(Name::Jumps));
    };
    Ok(Jumps::Characteristic(CharacteristicFunction::new(graph)?))
}

/// The lengths are each in the range of `steps`.
pub fn walks(options: &Options, steps: Count) -> Result<Walks> {
    let mut jumps = jumps(options)?;
    let walk = options.parsed(Name::Walk)?.unwrap_or_default();
    let mut extras = Extras::default();
    extras.drift = options.number(Name::Drift)?.unwrap_or_default();
    extras.end = options.number(Name::End)?.unwrap_or_default();
    extras.rank = options.count(RANKS)?.unwrap_or(1);
    if !extras.end.is_zero() && jumps.is_discrete() {
        jumps = options
            .single(Name::Jumps, |text| Ok(Jumps::with_their_scale(text)?))?
            .unwrap_or(jumps);
    }
    let reaches = jumps
        .integers()
        .filter(|_| walk == Walk::Bridge)
        .map(|jumps| jumps.reaches(extras.whole_end()));
    let exists = |n: u32| reaches.as_ref().is_none_or(|reaches| reaches(n as usize));
    let items = options.list(Name::Steps, |text| Item::parse(text, steps))?;
    let lengths: Vec<_> =
        items.iter().flat_map(|item| item.expand(&exists)).take(MOST + 1).collect();
    check_number(lengths.len())?;
    Ok(Walks { jumps, walk, extras, lengths })
}

/// One item of a list of lengths.
struct Item {
    first: u32,
    last: u32,
    stride: Option<usize>,
}

impl Item {
    /// `N`, `A..B` with both ends included, or `A..B:STRIDE`. `A-B` and `A:B` are ranges too.
    fn parse(text: &str, steps: Count) -> Result<Self> {
        let is_one_number = recwalk_precision::parse_exact(text).is_ok();
        let range = ["..=", "..", "-", ":"].iter().find_map(|mark| text.split_once(mark));
        let Some((first, rest)) = range.filter(|_| !is_one_number) else {
            return steps.parse(text).map(|n| Self { first: n, last: n, stride: Some(1) });
        };
        let (last, stride) =
            rest.split_once(':').map_or((rest, None), |(last, stride)| (last, Some(stride)));
        let stride = stride.map(|stride| Count { least: 1, ..steps }.parse(stride)).transpose()?;
        let (first, last) = (steps.parse(first)?, steps.parse(last)?);
        require(first <= last, || {
            message!("the range {} of {} runs backwards", quoted(text), option(Name::Steps))
        })?;
        Ok(Self { first, last, stride })
    }

    /// A range that has no stride of its own leaves out the walks that do not exist, unless that is all of them.
    fn expand(&self, exists: &impl Fn(u32) -> bool) -> impl Iterator<Item = u32> {
        let is_thinned = self.stride.is_none() && (self.first..=self.last).any(exists);
        (self.first..=self.last)
            .step_by(self.stride.unwrap_or(1))
            .filter(move |&n| !is_thinned || exists(n))
    }
}
