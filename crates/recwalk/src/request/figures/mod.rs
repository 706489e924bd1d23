//! The request `figures`: those of the paper, drawn from their captions, and five of our own.

mod ages;
mod limits;
mod paths;
mod ranks;
mod records;
mod sources;

use super::{Count, Request, Result, in_turn};
use crate::front::{FIGURE_NUMBERS, Job, Options, Setting};
use crate::{Jumps, Progress};
use recwalk_report::files::{self, Output, Plot, check_distinct};
use recwalk_report::plot::Panel;
use recwalk_report::{Cell, Format, Name, Note, Report, Table, quoted, row};
use sources::{Figure, Sampling};
use std::path::PathBuf;

type Draw = fn(Sampling) -> Figure;

const FIGURES: [(&str, Draw); 16] = [
    ("exponential-bridge", |sampling| paths::example(Jumps::Exponential, 5, sampling)),
    ("lattice-bridge", |sampling| paths::example(Jumps::Lattice, 6, sampling)),
    ("lattice-mean-records", records::lattice_mean),
    ("lattice-record-law", records::lattice_law),
    ("lattice-last-longest", ages::lattice_last_longest),
    ("lattice-longest-age", ages::lattice_longest),
    ("continuous-mean-records", records::continuous_mean),
    ("continuous-record-law", records::continuous_law),
    ("continuous-last-longest", ages::continuous_last_longest),
    ("continuous-longest-age", ages::continuous_longest),
    ("longest-age-law", limits::finite_laws),
    ("levy-constants", limits::levy_constants),
    ("limit-densities", limits::densities),
    ("levy-record-laws", limits::levy_record_laws),
    ("levy-longest-age-laws", limits::levy_longest_age_laws),
    ("ranked-ages", ranks::ranked_ages),
];

const ONLY: Count = Count::new(Name::Only, 1, FIGURES.len() as u64);
const SAMPLES: Count = Count::new(Name::Samples, 2, 1_000_000_000);

/// The figures as SVG, each with its numbers as CSV.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The directory, which is made if it is missing.
    pub out: PathBuf,
    /// Which figures, from 1; all of them if it is empty.
    pub only: Vec<usize>,
    /// The paths behind each simulated point. The default is 200,000.
    pub samples: u64,
    /// The seed. The default is 1.
    pub seed: u64,
}

impl Figures {
    /// All of them, into the directory `out`.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        Self { out: out.into(), only: Vec::new(), samples: 200_000, seed: 1 }
    }
}

/// The numbers behind a figure.
fn numbers(panels: &[Panel]) -> Table {
    let mut rows = Vec::new();
    for (number, panel) in (1u32..).zip(panels) {
        for curve in &panel.curves {
            let line = |&(x, y, error): &(f64, f64, f64)| {
                row![
                    number,
                    curve.label.clone(),
                    Cell::significant(x, 8),
                    Cell::significant(y, 6),
                    Cell::significant(error, 2)
                ]
            };
            rows.extend(curve.points.iter().map(line));
        }
    }
    Table::new(&["panel", "curve", "x", "y", "std_error"], rows)
}

impl Request for Figures {
    /// The pictures that were written.
    type Answer = Vec<PathBuf>;

    fn check(&self) -> Result<()> {
        ONLY.check_all(self.only.iter().copied())?;
        SAMPLES.check(self.samples)
    }

    fn run(&self, progress: Progress) -> Result<Vec<PathBuf>> {
        self.check()?;
        std::fs::create_dir_all(&self.out)
            .map_err(|error| files::Error::unwritable(&self.out, error))?;
        let mut chosen = Vec::new();
        for (number, (name, draw)) in (1..).zip(FIGURES) {
            if self.only.is_empty() || self.only.contains(&number) {
                let [svg, csv] =
                    ["svg", "csv"].map(|kind| self.out.join(format!("{number:02}-{name}.{kind}")));
                let outputs = [Output::new(&svg, Plot)?, Output::new(csv, FIGURE_NUMBERS)?];
                chosen.push((draw, outputs, svg));
            }
        }
        check_distinct(
            &[],
            &chosen.iter().flat_map(|(_, outputs, _)| outputs).collect::<Vec<_>>(),
        )?;
        in_turn(&chosen, progress, |(draw, [svg, csv], path), _| {
            let panels = draw(Sampling { samples: self.samples, seed: self.seed })?;
            svg.draw(&panels)?;
            csv.write(|out| numbers(&panels).write(Format::Csv, out))?;
            Ok(path.clone())
        })
    }
}

impl Job for Figures {
    const NAME: &str = "figures";
    const ABOUT: &str = "The paper's 11 figures and five more, as SVG with their numbers as CSV";
    const SETTINGS: &[Setting] = &[
        Setting::word(Name::Out, "DIR", "The directory, which is made if it is missing").required(),
        Setting::numbers(Name::Only, "N,N,...", "Which figures, from 1 to 16 [default: all]"),
        Setting::number(
            Name::Samples,
            "S",
            "Paths behind each simulated point, 2 to 1e9 [default: 200000]",
        ),
        Setting::number(Name::Seed, "X", "The seed [default: 1]"),
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let usual = Self::new(options.path(Name::Out).ok_or_else(|| options.missing(Name::Out))?);
        Ok(Self {
            only: options.counts(ONLY)?,
            samples: options.count(SAMPLES)?.unwrap_or(usual.samples),
            seed: options.count(super::simulate::SEED)?.unwrap_or(usual.seed),
            ..usual
        })
    }

    fn report(&self, written: Vec<PathBuf>) -> Report {
        let account =
            format!("figures written to {}: {}", quoted(self.out.display()), written.len());
        Report::default().with_notes([Note::Account(account.into())])
    }
}
