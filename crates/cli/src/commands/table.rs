//! `recwalk table`

use crate::args;
use crate::failure::Outcome;
use crate::numbers::show;
use crate::table::{Table, row};
use recwalk::constants::{Constant::*, rounded};
use recwalk::rug::Rational;
use recwalk::{Estimate, levy};

/// The paper's table 1, free walk against bridge, with its question marks filled in
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk table --index 1 --digits 6")]
pub struct Args {
    /// The stable indices to add, from 0.1 to 2
    #[arg(long, value_name = "MU,MU,...", default_value = "1.5,1,0.5", value_delimiter = ',', allow_hyphen_values = true, value_parser = args::index)]
    index: Vec<Rational>,
    /// Significant digits, 1 to 40
    #[arg(long, value_name = "D", default_value = "8", allow_hyphen_values = true, value_parser = args::count::<u32>(1, 40))]
    digits: u32,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let wanted = [
            AmplitudeFreeLattice,
            AmplitudeFree,
            AmplitudeBridgeLattice,
            AmplitudeBridge,
            QFree,
            QBridge,
            LambdaBridge,
        ];
        let values = rounded(&wanted, self.digits, &|_| {})?;
        let (a, q_free, q, lambda) = (&values[..4], &values[4], &values[5], &values[6]);
        // ⟨R²⟩/n tends to 1, 2, 1/2 and 1 in these four models.
        let variances = recwalk::rounded(self.digits, |digits| {
            let pi = recwalk_precision::pi(recwalk_precision::bits_for(digits) + 32);
            let variances =
                [1 - 2 / pi.clone(), 2 - 4 / pi.clone(), 0.5 - pi.clone() / 8, 1 - pi / 4];
            Ok(variances.map(Estimate::rounded).into())
        })?;
        let mut rows = vec![
            row!["free", "lattice", a[0], "sqrt(2/pi) exp(-X^2/2)", q_free, q_free, "1.15-1.18"],
            row!["free", "continuous", a[1], "exp(-X^2/4)/sqrt(pi)", q_free, q_free, "1.10-1.14"],
            row!["bridge", "lattice", a[2], "4X exp(-2X^2)", q, lambda, "1.19, 1.20, 1.24, 1.25"],
            row!["bridge", "exponential", a[3], "2X exp(-X^2)", q, lambda, "1.22-1.25"],
        ];
        rows.iter_mut()
            .zip(variances)
            .for_each(|(row, variance)| row.insert(3, variance.to_string()));
        for mu in &self.index {
            let variance = recwalk::rounded(self.digits, |digits| {
                Ok(vec![levy::record_variance(mu, digits)?])
            })?;
            let x = super::levy::constants(mu, self.digits, 3)?;
            rows.push(row![
                "bridge",
                format!("stable:{}", show(mu)),
                x[0],
                variance[0],
                "levy --function records",
                x[1],
                x[2],
                "beyond the paper"
            ]);
        }
        let [amplitude, q, lambda] = super::levy::CONSTANTS;
        Ok(Table::new(
            &["walk", "jumps", amplitude, "variance", "law_of_records", q, lambda, "equations"],
            rows,
        ))
    }
}
