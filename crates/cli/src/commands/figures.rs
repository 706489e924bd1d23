//! `recwalk figures`

use crate::failure::{Failure, Outcome, remark};
use crate::figures::{FIGURES, Sampling};
use crate::numbers::significant;
use crate::output::{Output, check_distinct};
use crate::plot::{self, Panel};
use crate::table::{Format, Table, row};
use crate::{args, progress::with_progress};
use std::path::PathBuf;

/// The paper's 11 figures and four more, as SVG with their numbers as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk figures --out figures --only 1,4 --samples 1e4")]
pub struct Args {
    /// The directory, which is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Which figures, from 1 to 15 [default: all]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', value_parser = args::count::<usize>(1, FIGURES.len() as u64))]
    only: Vec<usize>,
    /// Paths behind each simulated point, 2 to 1e9
    #[arg(long, value_name = "S", default_value = "200000", value_parser = args::count::<u64>(2, 1_000_000_000))]
    samples: u64,
    /// The seed
    #[arg(long, value_name = "X", default_value = "1", value_parser = args::count::<u64>(0, u64::MAX))]
    seed: u64,
}

/// The numbers behind a figure.
fn numbers(panels: &[Panel]) -> Table {
    let mut rows = Vec::new();
    for (number, panel) in (1..).zip(panels) {
        for curve in &panel.curves {
            rows.extend(curve.points.iter().map(|&(x, y, error)| {
                row![
                    number,
                    curve.label,
                    significant(x, 8),
                    significant(y, 6),
                    significant(error, 2)
                ]
            }));
        }
    }
    Table::new(&["panel", "curve", "x", "y", "std_error"], rows)
}

impl Args {
    pub fn run(self) -> Outcome<()> {
        std::fs::create_dir_all(&self.out).map_err(|error| {
            Failure::input(format!("cannot make the directory {}: {error}", self.out.display()))
        })?;
        let mut chosen = Vec::new();
        for (number, (name, draw)) in (1..).zip(FIGURES) {
            if self.only.is_empty() || self.only.contains(&number) {
                chosen.push((draw, self.outputs(&format!("{number:02}-{name}"))?));
            }
        }
        check_distinct(&[], &chosen.iter().flat_map(|(_, files)| files).collect::<Vec<_>>())?;

        with_progress("figures", |progress| {
            for (done, (draw, [svg, csv])) in chosen.iter().enumerate() {
                let panels = draw(Sampling { samples: self.samples, seed: self.seed })?;
                svg.write(|out| out.write_all(plot::svg(&panels).as_bytes()))?;
                csv.write(|out| numbers(&panels).write(Format::Csv, out))?;
                progress((done + 1) as f64 / chosen.len() as f64);
            }
            Outcome::Ok(())
        })?;
        remark(format_args!("figures written to {}: {}", self.out.display(), chosen.len()));
        Ok(())
    }

    /// The picture and its numbers.
    fn outputs(&self, stem: &str) -> Outcome<[Output; 2]> {
        let [svg, csv] = ["svg", "csv"].map(|kind| self.out.join(stem).with_extension(kind));
        let refusal =
            |path: &PathBuf, reason| Failure::input(format!("{}: {reason}", path.display()));
        Ok([
            Output::new(svg.clone())
                .and_then(Output::for_plot)
                .map_err(|why| refusal(&svg, why))?,
            Output::new(csv.clone()).map_err(|why| refusal(&csv, why))?,
        ])
    }
}
