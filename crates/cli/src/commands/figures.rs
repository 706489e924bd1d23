//! `recwalk figures`

use crate::failure::{Failure, Outcome, remark};
use crate::figures::{FIGURES, Sampling};
use crate::numbers::significant;
use crate::table::{Format, Table, row};
use crate::{args, files, plot, progress::with_progress};
use std::path::PathBuf;

/// The paper's 11 figures and two more, as SVG with their numbers as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk figures --out figures --only 1,4 --samples 1e4")]
pub struct Args {
    /// The directory, which is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Which figures, from 1 to 13 [default: all]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', value_parser = args::count::<usize>(1, FIGURES.len() as u64))]
    only: Vec<usize>,
    /// Paths behind each simulated point, 2 to 1e9
    #[arg(long, value_name = "S", default_value = "200000", value_parser = args::count::<u64>(2, 1_000_000_000))]
    samples: u64,
    /// The seed
    #[arg(long, value_name = "X", default_value = "1", value_parser = args::count::<u64>(0, u64::MAX))]
    seed: u64,
}

impl Args {
    pub fn run(self) -> Outcome<()> {
        std::fs::create_dir_all(&self.out).map_err(|error| {
            Failure::input(format!("cannot make the directory {}: {error}", self.out.display()))
        })?;
        let chosen: Vec<_> = (1..)
            .zip(FIGURES)
            .filter(|(number, _)| self.only.is_empty() || self.only.contains(number))
            .collect();
        with_progress("figures", |progress| {
            for (done, (number, (name, draw))) in chosen.iter().enumerate() {
                let (panels, stem) = (
                    draw(Sampling { samples: self.samples, seed: self.seed })?,
                    self.out.join(format!("{number:02}-{name}")),
                );
                let curves = (1..)
                    .zip(&panels)
                    .flat_map(|(panel, plot)| plot.curves.iter().map(move |curve| (panel, curve)));
                let rows = curves.flat_map(|(panel, curve)| {
                    curve.points.iter().map(move |&(x, y, error)| {
                        row![
                            panel,
                            curve.label,
                            significant(x, 8),
                            significant(y, 6),
                            significant(error, 2)
                        ]
                    })
                });
                let table = Table::new(&["panel", "curve", "x", "y", "std_error"], rows);
                files::write(&stem.with_extension("svg"), |out| {
                    out.write_all(plot::svg(&panels).as_bytes())
                })?;
                files::write(&stem.with_extension("csv"), |out| table.write(Format::Csv, out))?;
                progress((done + 1) as f64 / chosen.len() as f64);
            }
            Outcome::Ok(())
        })?;
        remark(format_args!("figures written to {}: {}", self.out.display(), chosen.len()));
        Ok(())
    }
}
