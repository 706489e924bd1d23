//! The request `verify`.

use super::{Count, Error, Request, Result, side_by_side};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::verify::{Claim, Group, Verdict};
use recwalk_report::{Cell, Name, Report, Table, message, option, quoted, row};

/// More rows than there are.
const ROW: Count = Count::new(Name::Expect, 1, 1000);

/// The paper's claims, each recomputed by two routes. The default is all of them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verify {
    /// Which groups of claims; all of them if it is empty.
    pub groups: Vec<Group>,
    /// Values to test in place of the first value of some rows, which count from 1.
    pub expect: Vec<(usize, f64)>,
}

impl Request for Verify {
    type Answer = Vec<Claim>;

    fn check(&self) -> Result<()> {
        ROW.check_all(self.expect.iter().map(|&(row, _)| row))
    }

    fn run(&self, progress: Progress) -> Result<Vec<Claim>> {
        self.check()?;
        let is_wanted = |group: &&Group| self.groups.is_empty() || self.groups.contains(group);
        let groups: Vec<_> = Group::ALL.iter().filter(is_wanted).collect();
        let mut claims = side_by_side(&groups, progress, |group| Ok(group.claims()?))?.concat();
        let rows = Count { most: claims.len() as u64, ..ROW };
        for &(row, value) in &self.expect {
            rows.check(row)?;
            claims[row - 1].values[0] = value;
        }
        Ok(claims)
    }
}

impl Job for Verify {
    const NAME: &str = "verify";
    const ABOUT: &str =
        "Recompute the paper's claims by two routes each; exits with 1 on a mismatch";
    const SETTINGS: &[Setting] = &[
        Setting::words(Name::Groups, "GROUP", "Which of integrals, finite, asymptotic, conjectures, beyond and misprints [default: all]").positional(),
        Setting::word(Name::Expect, "ROW=VALUE", "Test a value of your own in place of the first value in a row, as in 1=0.6543").repeated(),
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let replacement = |text: &str| {
            let malformed = || {
                Error::refused(message!(
                    "{} must be ROW=VALUE, not {}",
                    option(Name::Expect),
                    quoted(text)
                ))
            };
            let (row, value) = text.split_once('=').ok_or_else(malformed)?;
            Ok((ROW.parse(row)?, Options::parse_number(Name::Expect, value)?.to_f64()))
        };
        Ok(Self {
            groups: options.all_parsed(Name::Groups)?,
            expect: options.list(Name::Expect, replacement)?,
        })
    }

    fn report(&self, claims: Vec<Claim>) -> Report {
        let line = |(number, claim): (u32, &Claim)| {
            let [first, second] = claim.values.map(|x| Cell::significant(x, 12));
            let tolerance = Cell::significant(claim.tolerance, 1);
            row![
                number,
                claim.equation,
                claim.verdict().to_string(),
                first,
                second,
                tolerance,
                claim.text()
            ]
        };
        let columns = ["row", "equation", "verdict", "first", "second", "tolerance", "claim"];
        let mut report = Report::new(Table::new(&columns, (1..).zip(&claims).map(line)), None);
        let wrong = claims.iter().filter(|claim| claim.verdict() == Verdict::Mismatch).count();
        report.failure =
            (wrong > 0).then(|| format!("{wrong} of {} claims do not check", claims.len()));
        report
    }
}
