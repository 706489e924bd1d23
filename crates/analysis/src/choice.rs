//! The null hypothesis that fits, where the user has named none.

use crate::{Doubt, Error, Null, Options, Result};
use recwalk_message::{Message, Name, message, setting};

impl Options {
    /// The same, with the remedy of each of the `doubts`.
    #[must_use]
    pub fn allowing_for(&self, doubts: &[Doubt]) -> Self {
        let mut options = self.clone();
        for doubt in doubts {
            match *doubt {
                Doubt::GrowingWithLevel => options.log = true,
                Doubt::Seasonal(period) => options.period = Some(period),
                Doubt::Independent => options.null = Null::Independent,
                Doubt::Correlated | Doubt::ChangingSize | Doubt::Dependent => {
                    options.null = Null::Blocks
                }
                Doubt::Drift | Doubt::Closed | Doubt::ShortRuns => {}
            }
        }
        options
    }
}

/// What `prepare` makes of the series under the options that fit, its remaining doubts, and those that were allowed for.
///
/// One remedy is taken at a time, since a cycle or a growing level also shows as correlation or as changing sizes.
/// It ends: ratios and seasons are chosen once each, and no check rejects blocks.
pub fn fit<T>(
    options: &Options,
    prepare: impl Fn(&Options) -> Result<(T, Vec<Doubt>)>,
) -> Result<(T, Vec<Doubt>, Vec<Doubt>)> {
    let is_named =
        options.null != Null::Fitting || options.block.is_some() || options.jumps.is_some();
    let (mut prepared, mut doubts) = prepare(options)?;
    let mut allowed = Vec::new();
    while let Some(&doubt) = doubts.iter().find(|doubt| !is_named && doubt.remedy().is_some()) {
        allowed.push(doubt);
        let refusal = |obstacle: String| {
            let (increments, reason) = (setting(Name::Null, "increments"), allowed[0]);
            let remedies =
                Message::joined(allowed.iter().filter_map(|doubt| doubt.mention()), " and ");
            Error::Advised(message!(
                "{reason}, so the default test would mislead; that calls for {}, but {obstacle}; {} keeps the default",
                remedies,
                increments
            ))
        };
        if doubt == Doubt::Independent && options.detrend {
            return Err(refusal("another line is then subtracted, so it must be asked for".into()));
        }
        (prepared, doubts) =
            prepare(&options.allowing_for(&allowed)).map_err(|error| refusal(error.to_string()))?;
    }
    Ok((prepared, doubts, allowed))
}
