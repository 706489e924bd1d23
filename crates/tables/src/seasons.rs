//! The season of each row: by the calendar where the dates allow that, and else by counting rows.

use crate::time::moments::DAYS;
use crate::{
    dataset::{Dataset, Series},
    words::MONTHS,
};
use jiff::ToSpan;
use recwalk_message::Note;

/// A year with every day.
const LEAP_YEAR: i16 = 2000;

/// The cycles and seasons of a calendar.
struct Calendar {
    /// For each row, the period times its year plus its season. 29 February has none in a year of 365 days.
    places: Vec<Option<usize>>,
    names: Vec<String>,
}

fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

impl Calendar {
    /// A series for each season in which there are two values or more, named after the `prefix`.
    fn seasons_of(&self, series: &Series, prefix: &str) -> Vec<Series> {
        let period = self.names.len();
        let empty = |season| Series::new(&format!("{prefix}{season}"), Vec::new(), 0);
        let mut seasons: Vec<_> = self.names.iter().map(empty).collect();
        for (value, &time) in series.values.iter().zip(&series.times) {
            if let Some(place) = self.places[time] {
                seasons[place % period].values.push(value.clone());
                seasons[place % period].times.push(place / period);
            }
        }
        seasons.retain(|season| season.values.len() > 1);
        seasons
    }

    /// If the rows with these `years` are days, months or runs of months, and a year has `period` of them.
    fn new(years: &[f64], period: usize) -> Option<Self> {
        /// Keeps a day from being rounded into the one before.
        const NUDGE: f64 = 1e-6;
        let days: Vec<i64> =
            years.iter().map(|year| (year * DAYS + NUDGE).floor() as i64).collect();
        let first_year = days.first()? / DAYS as i64;
        // Each season is the first of its months or days, counted in a year of 372.
        let (starts, names): (Vec<i64>, Vec<String>) = match period {
            2 | 3 | 4 | 6 | 12 => {
                let months = (0..).zip(MONTHS.split(' ')).step_by(12 / period);
                months.map(|(month, name)| (31 * month, capitalised(name))).unzip()
            }
            365 | 366 => {
                let first = jiff::civil::date(LEAP_YEAR + 366 - period as i16, 1, 1);
                let days = first
                    .series(1.day())
                    .take(period)
                    .map(|day| (i64::from(day.month()), i64::from(day.day())));
                days.map(|(month, day)| {
                    (31 * (month - 1) + day - 1, format!("{month:02}-{day:02}"))
                })
                .unzip()
            }
            _ => return None,
        };
        let place = |day: &i64| {
            let (year, day) = (day / DAYS as i64, day % DAYS as i64);
            let season = match starts.binary_search(&day) {
                Ok(season) => season,
                Err(_) if period > 12 => return None,
                Err(next) => next - 1,
            };
            Some((year - first_year) as usize * period + season)
        };
        let places: Vec<_> = days.iter().map(place).collect();
        let known: Vec<_> = places.iter().flatten().collect();
        let next_door = known.windows(2).filter(|pair| *pair[1] == pair[0] + 1).count();
        (known.is_sorted_by(|a, b| a < b) && 2 * next_door >= places.len())
            .then_some(Self { places, names })
    }

    fn by_rows(rows: usize, period: usize) -> Self {
        Self {
            places: (0..rows).map(Some).collect(),
            names: (1..=period).map(|k| format!("season {k}")).collect(),
        }
    }
}

impl Dataset {
    fn calendar(&self, period: usize) -> Option<Calendar> {
        Calendar::new(self.years.as_ref()?, period)
    }

    /// For each row a rising number whose remainder by the `period` is its season.
    pub fn seasonal_times(&self, period: usize) -> Vec<usize> {
        let dated =
            self.calendar(period).and_then(|calendar| calendar.places.into_iter().collect());
        dated.unwrap_or_else(|| (0..self.lines.len()).collect())
    }

    /// Each series as one for each of `period` seasons: all its Januaries, all its Februaries and so on.
    /// Seasons with fewer than two values are left out.
    #[must_use]
    pub fn by_season(&self, period: usize) -> Self {
        let period = period.max(1);
        let calendar = self.calendar(period);
        let is_dated = calendar.is_some();
        let calendar = calendar.unwrap_or_else(|| Calendar::by_rows(self.lines.len(), period));
        let (mut all, mut unused) = (Vec::new(), 0);
        for series in &self.series {
            let prefix =
                if self.series.len() == 1 { String::new() } else { format!("{} ", series.name) };
            let seasons = calendar.seasons_of(series, &prefix);
            unused += series.values.len()
                - seasons.iter().map(|season| season.values.len()).sum::<usize>();
            all.extend(seasons);
        }

        let mut notes = self.notes.clone();
        if unused > 0 {
            let text =
                format!("values on 29 February, or alone in their season, left out: {unused}");
            notes.push(Note::Remark(text.into()));
        }
        if !is_dated && self.labels.is_some() {
            notes.push(Note::Remark(
                "seasons are counted by rows, so the table must lack none".into(),
            ));
        }
        let seasons = Self::new(all);
        let first_year =
            self.years.as_ref().filter(|_| is_dated).map(|years| (years[0] + 1e-9).floor());
        let years: Option<Vec<_>> =
            first_year.map(|first| seasons.lines.iter().map(|&k| first + k as f64).collect());
        Self {
            is_pooled: true,
            labels: years.as_ref().map(|years| years.iter().map(f64::to_string).collect()),
            years,
            is_ordered: self.is_ordered,
            place: self.place.clone(),
            skipped: self.skipped.clone(),
            notes,
            ..seasons
        }
    }
}
