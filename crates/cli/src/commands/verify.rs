//! `recwalk verify`

use crate::claims::{GROUPS, Verdict};
use crate::failure::{Failure, Outcome};
use crate::numbers::significant;
use crate::progress::for_each;
use crate::table::{Printer, Table, row};

/// Recompute the paper's claims by two routes each; exits with 1 on a mismatch
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk verify integrals")]
pub struct Args {
    /// Which groups of claims [default: all]
    #[arg(value_name = "GROUP", value_parser = GROUPS.map(|group| group.0))]
    groups: Vec<String>,
    /// Test a value of your own in place of the first value in a row, as in 1=0.6543
    #[arg(long, value_name = "ROW=VALUE", value_parser = replacement)]
    expect: Vec<(usize, f64)>,
}

fn replacement(text: &str) -> Result<(usize, f64), String> {
    let (row, value) = text.split_once('=').ok_or("expected ROW=VALUE")?;
    Ok((crate::args::count(1, 1000)(row)?, crate::args::number(value)?.to_f64()))
}

impl Args {
    pub fn run(self, printer: Printer) -> Outcome<()> {
        let groups: Vec<_> = GROUPS
            .into_iter()
            .filter(|(name, _)| {
                self.groups.is_empty() || self.groups.iter().any(|wanted| wanted == name)
            })
            .collect();
        let mut claims: Vec<_> =
            for_each("verify", &groups, |(_, group)| group())?.into_iter().flatten().collect();
        let count = claims.len();
        for (row, value) in self.expect {
            claims
                .get_mut(row - 1)
                .ok_or_else(|| Failure::input(format!("the rows are 1 to {count}")))?
                .values[0] = value;
        }
        let rows = (1..).zip(&claims).map(|(number, claim)| {
            let [first, second] = claim.values.map(|x| significant(x, 12));
            row![
                number,
                claim.equation,
                claim.verdict(),
                first,
                second,
                significant(claim.tolerance, 1),
                claim.text()
            ]
        });
        Table::new(&["row", "equation", "verdict", "first", "second", "tolerance", "claim"], rows)
            .print(printer)?;
        match claims.iter().filter(|claim| claim.verdict() == Verdict::Mismatch).count() {
            0 => Ok(()),
            wrong => Err(Failure::computation(format!("{wrong} of {count} claims do not check"))),
        }
    }
}
