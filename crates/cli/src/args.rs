//! Parsers for the values of flags.

use crate::failure::{Failure, Outcome};
use recwalk::rug::Rational;
use recwalk::{Jumps, Walk, finite::Law};
use recwalk_precision::parse_exact;

/// A whole number from `low` to `high`, also written as `1e6` or `1_000_000`.
pub fn count<T: TryFrom<u64>>(low: u64, high: u64) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |text| {
        let whole =
            parse_exact(text).ok().filter(|x| x.is_integer()).and_then(|x| x.numer().to_u64());
        let accepted = whole.filter(|n| (low..=high).contains(n)).and_then(|n| T::try_from(n).ok());
        accepted.ok_or_else(|| format!("expected a whole number from {low} to {high}"))
    }
}

/// Any exact number: `0.1`, `1/3` or `1e-5`.
pub fn number(text: &str) -> Result<Rational, String> {
    parse_exact(text).map_err(|error| error.to_string())
}

/// A stable index. A refusal from here quotes it as it was typed.
pub fn index(text: &str) -> Result<Rational, String> {
    let mu = number(text)?;
    recwalk::levy::check_index(&mu).map_err(|error| error.to_string())?;
    Ok(mu)
}

/// One item of a list of steps.
#[derive(Clone)]
pub struct Steps {
    first: u32,
    last: u32,
    stride: Option<usize>,
}

impl Steps {
    /// `N`, `A..B` with both ends included, or `A..B:STRIDE`. `A-B` and `A:B` are ranges too.
    pub fn parser(most: u32) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| Self::parse(text, most.into())
    }

    fn parse(text: &str, most: u64) -> Result<Self, String> {
        let steps = |text| {
            count(0, most)(text)
                .map_err(|error| format!("{error}, or a range such as 10..100 or 10..100:5"))
        };
        let Some((first, rest)) =
            ["..=", "..", "-", ":"].iter().find_map(|mark| text.split_once(mark))
        else {
            return steps(text).map(|n| Self { first: n, last: n, stride: Some(1) });
        };
        let (last, stride) =
            rest.split_once(':').map_or((rest, None), |(last, stride)| (last, Some(stride)));
        let range = Self {
            first: steps(first)?,
            last: steps(last)?,
            stride: stride.map(count(1, most)).transpose()?,
        };
        if range.first <= range.last {
            Ok(range)
        } else {
            Err("a range must not run backwards".into())
        }
    }

    /// With `even`, a range that has no stride of its own leaves out the odd numbers.
    fn expand(&self, even: bool) -> impl Iterator<Item = u32> {
        let thinned = even && self.stride.is_none() && self.first < self.last;
        (self.first..=self.last)
            .step_by(self.stride.unwrap_or(1))
            .filter(move |n| !thinned || n % 2 == 0)
    }
}

/// The flags that say which walk is meant.
#[derive(clap::Args)]
pub struct Path {
    /// lattice, exponential (or laplace), gaussian (or normal), cauchy, stable:MU, student:NU, uniform,
    /// or discrete:W0,W1,... where the jumps k and -k each have the weight Wk
    #[arg(long, value_name = "J")]
    pub jumps: Jumps,
    /// bridge or free
    #[arg(long, value_name = "KIND", default_value = "bridge")]
    pub walk: Walk,
}

impl Path {
    /// The numbers of steps in a list.
    pub fn expand(&self, steps: &[Steps]) -> Outcome<Vec<u32>> {
        const MOST: usize = 50_000;
        let even = self.jumps == Jumps::Lattice && self.walk == Walk::Bridge;
        let all: Vec<_> = steps.iter().flat_map(|item| item.expand(even)).take(MOST + 1).collect();
        if all.len() > MOST {
            Err(Failure::input(format!("--steps may list at most {MOST} numbers")))
        } else {
            Ok(all)
        }
    }

    pub fn title(&self) -> String {
        format!("{} {}", self.jumps, if self.walk == Walk::Bridge { "bridge" } else { "free walk" })
    }
}

/// A law to list in place of the three statistics.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum LawName {
    /// The number of records
    Records,
    /// The longest age
    LongestAge,
    /// The age of the last record
    LastAge,
    /// The probability of a record at each step
    RecordRate,
}

impl LawName {
    pub fn law(self) -> Law {
        match self {
            Self::Records => Law::Records,
            Self::LongestAge => Law::LongestAge,
            Self::LastAge => Law::LastAge,
            Self::RecordRate => Law::RecordRate,
        }
    }

    pub fn axis(self) -> &'static str {
        match self {
            Self::Records => "number of records",
            Self::LongestAge => "longest age",
            Self::LastAge => "last age",
            Self::RecordRate => "step of a record",
        }
    }
}
