//! What is said of an analysis: what was read, what was compared, and what may mislead.

use super::{Analyzed, Tests};
use crate::analysis::input::Dataset;
use crate::analysis::{Doubt, Drift, Null};
use recwalk_precision::format_exact;
use recwalk_report::{Message, Name, Note, message, option, setting};

/// With a smaller share of the pairs of rows free to change places, a test has little power.
const LEAST_FREEDOM: f64 = 0.1;

/// The most names of pooled series that are listed.
const MAX_NAMED: usize = 3;

const UNCHECKED: &str =
    "the order of the rows was not checked; they are taken to run forwards in time";

impl Analyzed {
    pub(super) fn samples(&self) -> Option<u64> {
        match &self.tests {
            Tests::Single(analysis) => analysis.samples,
            Tests::Pooled(pooled) => Some(pooled.samples),
        }
    }

    fn of_doubt(&self, doubt: Doubt) -> Note {
        let (Some((name, _)), Some(remedy)) = (doubt.remedy(), doubt.mention()) else {
            let note = if doubt == Doubt::ShortRuns { Note::Warning } else { Note::Remark };
            return note(doubt.to_string().into());
        };
        let in_place_of = match (&self.options.jumps, name) {
            (Some(_), Name::Null | Name::Period) => " in place of the jump law",
            _ => "",
        };
        Note::Warning(message!(
            "{doubt}, so these p-values may mislead; {}{in_place_of} allows for that",
            remedy
        ))
    }

    /// Why the test is not the plain shuffle, if the default has chosen another.
    pub fn choice(&self) -> Option<Note> {
        let allowed_for = match &self.tests {
            Tests::Single(analysis) => &analysis.allowed_for,
            Tests::Pooled(pooled) => &pooled.allowed_for,
        };
        let reasons: Vec<_> = allowed_for.iter().map(ToString::to_string).collect();
        let remedies = allowed_for.iter().filter_map(|doubt| doubt.mention());
        let (reasons, remedies, plain) = (
            reasons.join(", and "),
            Message::joined(remedies, " and "),
            setting(Name::Null, "increments"),
        );
        let text = message!(
            "{reasons}, so the test is that of {}; {} keeps the plain shuffle",
            remedies,
            plain
        );
        (!allowed_for.is_empty()).then_some(Note::Remark(text))
    }

    /// The null hypothesis by the names of its options, as in "blocks log period=12".
    pub fn null_name(&self) -> String {
        let options = &self.options;
        let kind = match options.hypothesis() {
            _ if options.jumps.is_some() => "jumps",
            Null::Independent => "independent",
            Null::Blocks => "blocks",
            _ => "increments",
        };
        let period = options.period.map_or(String::new(), |period| format!(" period={period}"));
        format!("{kind}{}{period}", if options.log { " log" } else { "" })
    }

    /// What the series plainly has, and its null hypothesis does not allow for or does not test.
    pub fn doubts(&self) -> Vec<Note> {
        let (warning, doubts) = match &self.tests {
            Tests::Single(analysis) => {
                let unfit = |misfit| {
                    message!(
                        "the jump law is unfit for this series: {misfit}; without {} the test allows for that",
                        option(Name::Jumps)
                    )
                };
                (analysis.misfit.as_ref().map(unfit), &analysis.doubts)
            }
            Tests::Pooled(pooled) => {
                let weak = || {
                    message!(
                        "the series have their gaps in so many places that only {:.1}% of the pairs of rows may change places, so the test is valid but weak; choose series or years with fewer gaps",
                        100.0 * pooled.freedom
                    )
                };
                ((pooled.freedom < LEAST_FREEDOM).then(weak), &pooled.doubts)
            }
        };
        let warning = warning.map(Note::Warning);
        warning.into_iter().chain(doubts.iter().map(|&doubt| self.of_doubt(doubt))).collect()
    }

    /// What the reading of a `dataset` has left out or chosen.
    fn notes_on_reading(dataset: &Dataset) -> impl Iterator<Item = Note> {
        let losses = dataset.skipped.described().filter(|(_, is_loss)| *is_loss);
        losses.map(|(text, _)| Note::Remark(text.into())).chain(dataset.notes.iter().cloned())
    }

    /// The same, and whether its order was checked.
    pub fn remarks_on(dataset: &Dataset) -> Vec<Note> {
        let unchecked = (!dataset.is_ordered).then(|| Note::Account(UNCHECKED.into()));
        Self::notes_on_reading(dataset).chain(unchecked).collect()
    }

    pub(super) fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::from_iter(Self::notes_on_reading(&self.dataset).chain(self.choice()));
        let Tests::Single(analysis) = &self.tests else { return [notes, self.doubts()].concat() };
        if self.dataset.series[0].has_gaps() {
            notes.push(Note::Remark("ages count the remaining rows".into()));
        }
        notes.extend(self.doubts());
        if !analysis.closed
            && self.options.jumps.is_none()
            && self.options.null != Null::Independent
        {
            let detrend = setting(Name::Detrend, true);
            let text = message!(
                "the series is open, not a bridge; the shuffle keeps its end point, and {} would close it",
                detrend
            );
            notes.push(Note::Remark(text));
        }
        notes
    }

    /// What was read, and what was left out.
    pub(super) fn account(&self) -> String {
        let Dataset { series, place, skipped, is_ordered, .. } = &*self.dataset;
        let names: Vec<_> = series.iter().take(MAX_NAMED).map(|series| &*series.name).collect();
        let more = if series.len() > MAX_NAMED {
            format!(" and {} more", series.len() - MAX_NAMED)
        } else {
            String::new()
        };
        let values: usize = series.iter().map(|series| series.values.len()).sum();
        let lines = skipped
            .described()
            .map(|(text, _)| text)
            .chain((!is_ordered).then(|| UNCHECKED.into()));
        let lines: String = lines.map(|text| format!("\n  {text}")).collect();
        format!("Series: {}{more}, {values} values. Taken from {place}.{lines}", names.join(", "))
    }

    /// The null hypothesis in words.
    fn null(&self) -> String {
        let options = &self.options;
        if let Some(jumps) = &options.jumps {
            let drift = match &options.drift {
                Some(Drift::Given(drift)) => format!(" with the drift {}", format_exact(drift)),
                Some(_) => " with the series' own drift and variance".into(),
                None => String::new(),
            };
            let logarithm = if options.log { " of the logarithm" } else { "" };
            return format!("the {}{logarithm}{drift}", jumps.with_walk(options.walk));
        }
        let series = &self.dataset.series;
        let (block, alike) = match &self.tests {
            Tests::Single(analysis) => (analysis.block, ""),
            Tests::Pooled(pooled) if pooled.freedom < 1.0 => (
                pooled.block,
                " within each stretch that has the same series present, the same for all series",
            ),
            Tests::Pooled(_) if series.iter().any(|other| other.times != series[0].times) => {
                (None, ", the same for all series as far as their gaps allow")
            }
            Tests::Pooled(pooled) => (pooled.block, ", the same for all series"),
        };
        let steps = if options.log { "ratios" } else { "increments" };
        let items = match block {
            Some(length) => format!("{steps}, in runs of {length},"),
            None if options.fits_line() => "residuals from a line".into(),
            None if options.null == Null::Independent => "values".into(),
            None => steps.into(),
        };
        let seasons = options
            .period
            .map_or(String::new(), |period| format!(" within each of {period} seasons"));
        let refitted = if options.fits_line() { ", and fitted again" } else { "" };
        format!("the series' own {items} in random order{seasons}{alike}{refitted}")
    }

    /// How to read the p-values.
    pub(super) fn reading(&self) -> String {
        let options = &self.options;
        let method = self.samples().map_or("computed".into(), |samples| {
            format!("{samples} samples, seed {}", options.seed())
        });
        let unshown = if options.fits_line() {
            "that the values are independent about a straight line: records can miss both"
        } else if options.null == Null::Independent {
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
            self.null()
        )
    }
}
