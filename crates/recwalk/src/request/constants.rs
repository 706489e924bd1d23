//! The request `constants`.

use super::{Count, Request, Result};
use crate::constants::{Constant, Enclosure, MAX_DIGITS, enclosures};
use crate::front::{Job, Options, Setting};
use crate::{Guarantee, Progress};
use recwalk_report::{Report, Table, row};

pub(super) const DIGITS: Count = Count::new("digits", 1, MAX_DIGITS as u64);

/// The paper's constants, with every digit proved. The default is all of them, to 50 digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constants {
    /// Which of them.
    pub names: Vec<Constant>,
    /// Significant digits, up to 20,000.
    pub digits: u32,
    /// Whether a table of them shows their bounds.
    pub enclose: bool,
}

impl Default for Constants {
    fn default() -> Self {
        Self { names: Constant::ALL.to_vec(), digits: 50, enclose: false }
    }
}

impl Request for Constants {
    type Answer = Vec<(Constant, Enclosure)>;

    fn check(&self) -> Result<()> {
        DIGITS.check(self.digits)
    }

    fn run(&self, progress: Progress) -> Result<Self::Answer> {
        self.check()?;
        Ok(self
            .names
            .iter()
            .copied()
            .zip(enclosures(&self.names, self.digits, progress)?)
            .collect())
    }
}

impl Job for Constants {
    const NAME: &str = "constants";
    const ABOUT: &str = "The paper's constants, correctly rounded";
    const SETTINGS: &[Setting] = &[
        Setting::words("names", "NAME", "Which constants [default: all]").positional(),
        Setting::number("digits", "D", "Significant digits, 1 to 20000 [default: 50]"),
        Setting::switch("enclose", "Also print proved bounds, rounded outwards"),
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let usual = Self::default();
        let names = options.all_parsed("names")?;
        Ok(Self {
            names: if names.is_empty() { usual.names } else { names },
            digits: options.count(DIGITS)?.unwrap_or(usual.digits),
            enclose: options.is_given("enclose"),
        })
    }

    fn report(&self, answer: Self::Answer) -> Report {
        let bounds: &[_] = if self.enclose { &["lower", "upper"] } else { &[] };
        let line = |(constant, x): (Constant, Enclosure)| {
            let bounds = if self.enclose { row![x.lower, x.upper] } else { Vec::new() };
            [
                row![constant.name(), x.value],
                bounds,
                row![constant.equation(), constant.description()],
            ]
            .concat()
        };
        let columns = [&["name", "value"], bounds, &["equation", "description"]].concat();
        Report::new(Table::new(&columns, answer.into_iter().map(line)), Guarantee::Proved)
    }
}
