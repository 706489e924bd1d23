//! `recwalk constants`

use crate::table::{Table, row};
use crate::{args, failure::Outcome, progress::with_progress};
use recwalk::constants::{self, Constant, MAX_DIGITS};

/// The paper's constants, correctly rounded
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk constants Q_bridge lambda_bridge --digits 100")]
pub struct Args {
    /// Which constants [default: all]
    #[arg(value_name = "NAME", value_delimiter = ',')]
    names: Vec<Constant>,
    /// Significant digits, 1 to 20000
    #[arg(long, value_name = "D", default_value = "50", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_DIGITS.into()))]
    digits: u32,
    /// Also print proved bounds, rounded outwards
    #[arg(long)]
    enclose: bool,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let chosen = if self.names.is_empty() { Constant::ALL } else { &self.names };
        let values = with_progress("constants", |progress| {
            constants::enclosures(chosen, self.digits, progress)
        })?;
        let rows = chosen.iter().zip(values);
        if self.enclose {
            let rows = rows.map(|(c, x)| {
                row![c.name(), x.value, x.lower, x.upper, c.equation(), c.description()]
            });
            return Ok(Table::new(
                &["name", "value", "lower", "upper", "equation", "description"],
                rows,
            ));
        }
        let rows = rows.map(|(c, x)| row![c.name(), x.value, c.equation(), c.description()]);
        Ok(Table::new(&["name", "value", "equation", "description"], rows))
    }
}
