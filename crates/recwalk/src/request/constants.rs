//! The request `constants`.

use super::steps::{RANKS, ranked_age};
use super::{Count, Request, Result, in_turn};
use crate::constants::{Constant, Enclosure, MAX_DIGITS, check_rank, enclosures_for_rank};
use crate::front::{Job, Options, Setting};
use crate::{Guarantee, Progress};
use recwalk_report::{Name, Report, Table, row};

pub(super) const DIGITS: Count = Count::new(Name::Digits, 1, MAX_DIGITS as u64);

/// The paper's constants, with every digit proved. The default is all of them, to 50 digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constants {
    /// Which of them.
    pub names: Vec<Constant>,
    /// For each K in turn, the K-th longest age takes the place of the longest. The default is 1 alone.
    pub ranks: Vec<u32>,
    /// Significant digits, up to 20,000, or 1,000 for a rank above 1.
    pub digits: u32,
    /// Whether a table of them shows their bounds.
    pub enclose: bool,
}

impl Default for Constants {
    fn default() -> Self {
        Self { names: Constant::ALL.to_vec(), ranks: vec![1], digits: 50, enclose: false }
    }
}

impl Request for Constants {
    type Answer = Vec<(Constant, Enclosure)>;

    fn check(&self) -> Result<()> {
        DIGITS.check(self.digits)?;
        RANKS.check_all(self.ranks.iter().copied())?;
        Ok(self.ranks.iter().try_for_each(|&rank| check_rank(rank, self.digits))?)
    }

    fn run(&self, progress: Progress) -> Result<Self::Answer> {
        self.check()?;
        let of_rank = |&rank: &u32, progress: Progress| {
            Ok(enclosures_for_rank(&self.names, rank, self.digits, progress)?)
        };
        let values = in_turn(&self.ranks, progress, of_rank)?.concat();
        Ok(self.names.iter().copied().cycle().zip(values).collect())
    }
}

impl Job for Constants {
    const NAME: &str = "constants";
    const ABOUT: &str = "The paper's constants, correctly rounded";
    const SETTINGS: &[Setting] = &[
        Setting::words(Name::Names, "NAME", "Which constants [default: all]").positional(),
        Setting::number(Name::Digits, "D", "Significant digits, 1 to 20000 [default: 50]"),
        Setting::numbers(
            Name::Rank,
            "K,K,...",
            "The K-th longest age takes the place of the longest, up to 50. Then digits go up to 1000 [default: 1]",
        ),
        Setting::switch(Name::Enclose, "Also print proved bounds, rounded outwards"),
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let usual = Self::default();
        let names = options.all_parsed(Name::Names)?;
        Ok(Self {
            names: if names.is_empty() { usual.names } else { names },
            ranks: if options.is_given(Name::Rank) { options.counts(RANKS)? } else { usual.ranks },
            digits: options.count(DIGITS)?.unwrap_or(usual.digits),
            enclose: options.is_given(Name::Enclose),
        })
    }

    fn report(&self, answer: Self::Answer) -> Report {
        let bounds: &[_] = if self.enclose { &["lower", "upper"] } else { &[] };
        let has_ranks = self.ranks.len() > 1;
        let line = |(k, (constant, x)): (usize, (Constant, Enclosure))| {
            let rank = self.ranks[k / self.names.len()];
            let ranked = ranked_age(rank);
            let description =
                constant.description().replace("longest", ranked.trim_end_matches(" age"));
            let bounds = if self.enclose { row![x.lower, x.upper] } else { Vec::new() };
            let rank = if has_ranks { row![rank] } else { Vec::new() };
            [
                row![constant.name()],
                rank,
                row![x.value],
                bounds,
                row![constant.equation(), description],
            ]
            .concat()
        };
        let ranks: &[_] = if has_ranks { &["rank"] } else { &[] };
        let columns = [&["name"], ranks, &["value"], bounds, &["equation", "description"]].concat();
        Report::new(
            Table::new(&columns, answer.into_iter().enumerate().map(line)),
            Guarantee::Proved,
        )
    }
}
