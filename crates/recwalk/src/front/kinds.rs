//! The files that requests write, apart from pictures, and how each is known again.

use crate::analysis::input::decode;
use crate::walks::Heading;
use recwalk_report::files::{Csv, Kind};
use recwalk_report::quoted;
use std::io::{self, BufRead, Read};

/// The paths of a simulation.
pub const PATHS: Csv =
    Csv { name: "a table of paths", header: "sample,step,position", is_row: is_next_position };

/// The numbers behind a figure.
pub const FIGURE_NUMBERS: Csv = Csv {
    name: "the table of a figure",
    header: "panel,curve,x,y,std_error",
    is_row: |line, _| is_point_of_figure(line),
};

fn sample_step_position(line: &str) -> Option<(u64, u64, &str)> {
    let (sample, rest) = line.split_once(',')?;
    let (step, position) = rest.split_once(',')?;
    Some((sample.parse().ok()?, step.parse().ok()?, position))
}

/// Samples count from 1 and steps from 0, each path starts at 0, and a position is a double as Rust prints it.
fn is_next_position(line: &str, above: &str) -> bool {
    let Some((sample, step, position)) = sample_step_position(line) else { return false };
    let (last_sample, last_step, _) = sample_step_position(above).unwrap_or_default();
    let starts = (sample, step) == (last_sample + 1, 0) && matches!(position, "0.0" | "-0.0");
    let goes_on = sample > 0 && (sample, step) == (last_sample, last_step + 1);
    starts || (goes_on && position.parse::<f64>().is_ok_and(|x| format!("{x:?}") == position))
}

/// The name of a curve may hold commas, so the cells are taken from both ends.
fn is_point_of_figure(line: &str) -> bool {
    let Some((panel, rest)) = line.split_once(',') else { return false };
    let numbers = rest.rsplit(',').take(3).filter(|cell| cell.parse::<f64>().is_ok());
    panel.parse::<u32>().is_ok() && numbers.count() == 3
}

/// The file of one shard. Its counts are not looked at, so a damaged shard can be drawn again.
#[derive(Debug)]
pub struct ShardFile(pub Heading);

impl Kind for ShardFile {
    fn objection(&self, old: &mut dyn BufRead) -> io::Result<Option<String>> {
        /// Holds the heading with the longest list of weights, in any encoding.
        const ENOUGH: u64 = 1 << 20;
        let mut start = Vec::new();
        old.take(ENOUGH).read_to_end(&mut start)?;
        let start = decode(&start);
        let goes_on = || start.lines().skip_while(|line| line.trim() != "end").skip(1);
        Ok(match start.parse::<Heading>() {
            Err(_) => Some("is not a shard file that this release reads".into()),
            Ok(other) if other != self.0 => {
                Some(format!("holds {}, and not {}", quoted(other), quoted(&self.0)))
            }
            Ok(_) if goes_on().any(|line| !line.trim().is_empty()) => {
                Some("holds more than this shard".into())
            }
            Ok(_) => None,
        })
    }
}
