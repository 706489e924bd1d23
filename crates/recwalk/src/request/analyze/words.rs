//! What is said of an analysis: what was read, what was compared, and what may mislead.

use super::Analyzed;
use crate::analysis::input::Series;
use crate::analysis::{Doubt, Null, Options};
use recwalk_report::{Note, option, setting};

fn of_doubt(doubt: Doubt) -> Note {
    let Some((name, value)) = doubt.remedy() else { return Note::Remark(doubt.to_string().into()) };
    let remedy = match doubt {
        Doubt::Dependent => format!(
            "leave out {}, or give {}",
            setting("null", "independent"),
            setting("null", "blocks")
        ),
        _ => format!("{} allows for that", setting(name, value.as_deref().unwrap_or("true"))),
    };
    Note::Warning(format!("{doubt}, so these p-values may mislead; {remedy}").into())
}

impl Analyzed {
    /// What the series plainly has, and its null hypothesis does not allow for or does not test.
    #[doc(hidden)]
    pub fn doubts(&self) -> Vec<Note> {
        let unfit = |misfit| {
            let remedy = format!("without {} the test allows for that", option("jumps"));
            Note::Warning(
                format!("the jump law is unfit for this series: {misfit}; {remedy}").into(),
            )
        };
        self.analysis
            .misfit
            .iter()
            .map(unfit)
            .chain(self.analysis.doubts.iter().copied().map(of_doubt))
            .collect()
    }

    /// Those, and what the reading of the series has left out or chosen.
    pub(super) fn notes(&self, options: &Options) -> Vec<Note> {
        let Series { skipped, note, times, .. } = &*self.series;
        let losses =
            skipped.described().filter(|(_, is_loss)| *is_loss).map(|(text, _)| text.into());
        let gaps = times.as_ref().map(|_| "ages count the remaining rows".into());
        let is_open =
            !self.analysis.closed && options.jumps.is_none() && options.null != Null::Independent;
        let open = is_open.then(|| {
            let detrend = setting("detrend", true);
            format!("the series is open, not a bridge; the shuffle keeps its end point, and {detrend} would close it").into()
        });
        let of_reading = losses.chain(note.clone()).chain(gaps).map(Note::Remark);
        of_reading.chain(self.doubts()).chain(open.map(Note::Remark)).collect()
    }

    /// What was read, and what was left out.
    pub(super) fn account(&self) -> String {
        let Series { name, place, values, skipped, .. } = &*self.series;
        let skipped: Vec<_> = skipped.described().map(|(text, _)| format!("\n  {text}")).collect();
        format!("Series: {name}, {} values. Taken from {place}.{}", values.len(), skipped.concat())
    }

    /// The null hypothesis in words.
    fn null(&self, options: &Options) -> String {
        if let Some(jumps) = &options.jumps {
            return format!(
                "a {}{}",
                jumps.with_walk(options.walk),
                if options.log { " of the logarithm" } else { "" }
            );
        }
        let steps = if options.log { "ratios" } else { "increments" };
        let items = match self.analysis.block {
            Some(length) => format!("{steps}, in runs of {length},"),
            None if options.null == Null::Independent => "values".into(),
            None => steps.into(),
        };
        let seasons = options
            .period
            .map_or(String::new(), |period| format!(" within each of {period} seasons"));
        format!("the series' own {items} in random order{seasons}")
    }

    /// How to read the p-values.
    pub(super) fn reading(&self, options: &Options) -> String {
        let method = self.analysis.samples.map_or("computed".into(), |samples| {
            format!("{samples} samples, seed {}", options.seed())
        });
        let unshown = if options.null == Null::Independent {
            "that the values are independent or have no trend: records can miss both"
        } else if options.jumps.is_some() {
            "that the series is such a walk, or has no trend"
        } else {
            "that there is no trend: every shuffle keeps the change from the first value to the last"
        };
        format!(
            "Compared with {} ({method}).\n\
             A small p_value, say below 0.05, means that this gives so low or so high a value only rarely.\n\
             A large one does not show {unshown}.",
            self.null(options)
        )
    }
}
