//! The options that say which walks are meant: their jumps, their kind and their lengths.

use super::error::require;
use super::{Count, Result};
use crate::finite::Law;
use crate::front::{Options, Setting};
use crate::{Jumps, Walk};
use recwalk_report::{option, quoted};

/// The most lengths in one request.
const MOST: usize = 50_000;

pub const JUMPS: Setting = Setting::word("jumps", "J", crate::walks::profile::HELP).required();
pub const WALK: Setting = Setting::word("walk", "KIND", "bridge or free [default: bridge]");

pub fn check_number(lengths: usize) -> Result<()> {
    require((1..=MOST).contains(&lengths), || {
        format!("{} must list from 1 to {MOST} lengths", option("steps"))
    })
}

/// The law of the option `law`.
pub fn law(options: &Options) -> Result<Option<Law>> {
    let names: Vec<_> = Law::ALL.iter().map(|&law| (law.name(), law)).collect();
    options.choice("law", &names)
}

/// What a law is a law of.
pub fn axis(law: Law) -> &'static str {
    match law {
        Law::Records => "number of records",
        Law::LongestAge => "longest age",
        Law::LastAge => "last age",
        _ => "step of a record",
    }
}

/// The jumps, the kind of walk, and the lengths, which are each in the range of `steps`.
pub fn walks(options: &Options, steps: Count) -> Result<(Jumps, Walk, Vec<u32>)> {
    let jumps: Jumps = options.parsed("jumps")?.ok_or_else(|| options.missing("jumps"))?;
    let walk = options.parsed("walk")?.unwrap_or_default();
    let is_even = jumps == Jumps::Lattice && walk == Walk::Bridge;
    let items = options.list("steps", |text| Item::parse(text, steps))?;
    let lengths: Vec<_> =
        items.iter().flat_map(|item| item.expand(is_even)).take(MOST + 1).collect();
    check_number(lengths.len())?;
    Ok((jumps, walk, lengths))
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
            format!("the range {} of {} runs backwards", quoted(text), option("steps"))
        })?;
        Ok(Self { first, last, stride })
    }

    /// With `is_even`, a range that has no stride of its own leaves out the odd numbers.
    fn expand(&self, is_even: bool) -> impl Iterator<Item = u32> {
        let is_thinned = is_even && self.stride.is_none() && self.first < self.last;
        (self.first..=self.last)
            .step_by(self.stride.unwrap_or(1))
            .filter(move |n| !is_thinned || n % 2 == 0)
    }
}
