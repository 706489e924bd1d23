//! All stages together, on random layouts and on damaged ones.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use recwalk_precision::rug::Rational;
use recwalk_tables::{Reader, Series};

fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("FUZZ_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A file, the flags that it needs, and its values in hundredths.
#[derive(Debug)]
struct Written {
    text: String,
    is_reversed: bool,
    hundredths: Vec<i32>,
}

fn cell(hundredths: i32, style: usize, has_comma: bool) -> String {
    let size = format!(
        "{}{}{:02}",
        hundredths.abs() / 100,
        if has_comma { ',' } else { '.' },
        hundredths.abs() % 100
    );
    match (style, hundredths < 0) {
        (0, true) => format!("({size})"),
        (1, true) => format!("{size}-"),
        (2, _) => format!("{}${size}", if hundredths < 0 { "-" } else { "" }),
        (3, false) => format!("{size}*"),
        (_, true) => format!("\u{2212}{size}"),
        (_, false) => size,
    }
}

prop_compose! {
    fn written()(
        // Even, so that none is all nines.
        halves in prop::collection::vec(-50_000..50_000, 6..40),
        separator in prop::sample::select(vec![",", ", ", ";", "\t", "   "]),
        top in prop::sample::select(vec!["", "Lake levels\n\n", "# made up\n#\n", "1901-1950 OLD SITE\n\n"]),
        bottom in prop::sample::select(vec!["", "\nSource: nobody, 2020\n", "# end\n"]),
        line_end in prop::sample::select(vec!["\n", "\r\n"]),
        (style, dates) in (0usize..5, 0usize..4),
        [is_reversed, has_units, has_station, has_comma, has_gap] in any::<[bool; 5]>(),
    ) -> Written {
        let hundredths: Vec<i32> = (0..).zip(halves).map(|(k, half): (i32, i32)| 2 * (half + k)).collect();
        let date = |k: usize| {
            let (year, month) = (1990 + k / 12, k % 12 + 1);
            [format!("{}", 1900 + k), format!("{year}-{month:02}"), format!("01/{month:02}/{year}"), format!("{year}{separator}{month}")][dates].clone()
        };
        let line = |time: &str, value: &str, station: &str| {
            format!("{time}{separator}{value}{}\n", if has_station { format!("{separator}{station}") } else { String::new() })
        };
        let has_comma = has_comma && !separator.starts_with(',');
        let mut cells: Vec<_> = hundredths.iter().map(|&x| cell(x, style, has_comma)).collect();
        if has_gap {
            cells.insert(3, "NA".into());
        }
        let mut rows: Vec<_> = cells.iter().enumerate().map(|(k, cell)| line(&date(k), cell, "77")).collect();
        if is_reversed {
            rows.reverse();
        }
        let two = |a: &str, b: &str| if dates == 3 { format!("{a}{separator}{b}") } else { a.into() };
        let units = if has_units { line(&two("YYYY", "MM"), "(m)", "(no)") } else { String::new() };
        let text = [top, &line(&two("year", "month"), "level", "site"), &units, &rows.concat(), bottom].concat();
        Written { text: text.replace('\n', line_end), is_reversed, hundredths }
    }
}

fn reader(reverse: bool) -> Reader {
    let mut reader = Reader::default();
    (reader.reverse, reader.missing.drop_missing) = (reverse, true);
    reader
}

/// What the stages give a meaning to.
const SPLINTERS: [&str; 24] = [
    "\"",
    "'",
    "\n",
    "\n\n",
    ",",
    ";",
    "\t",
    " ",
    "#",
    "-",
    "(",
    ")",
    "e400",
    "%",
    "€",
    "９",
    ":",
    "+99:99",
    "é",
    "-9999",
    "99999999999999999999",
    "c. ",
    "\u{2212}",
    "2001 2002 2003",
];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_series_in_any_layout_reads_back(file in written()) {
        let series = reader(file.is_reversed).read(file.text.into_bytes()).map_err(|reason| TestCaseError::fail(reason.to_string()))?.series.remove(0);
        let expected: Vec<Rational> = file.hundredths.iter().map(|&x| (x, 100).into()).collect();
        prop_assert_eq!((series.values, &*series.name), (expected, "level"));
    }

    #[test]
    fn a_damaged_file_gives_a_series_or_a_printable_reason(
        file in written(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0usize..90, 0..SPLINTERS.len()), 1..12),
        flag in 0usize..6,
        switches in any::<[bool; 6]>(),
    ) {
        let mut text: Vec<char> = file.text.chars().collect();
        for (place, length, splinter) in damage {
            let start = place.index(text.len());
            let end = text.len().min(start + length.saturating_sub(45));
            text.splice(start..end, SPLINTERS[splinter].chars());
        }
        let mut reader = reader(file.is_reversed);
        reader.columns = ["2", "level", "4"].get(flag).map(ToString::to_string).into_iter().collect();
        if switches[0] {
            [reader.sort, reader.across, reader.all_columns] = [switches[1], switches[2], switches[3]];
            reader.table = switches[4].then_some(1 + flag % 2);
            reader.each = switches[5].then(|| "3".into());
        }
        reader.row = (flag == 3).then(|| "5".into());
        match reader.read(String::from_iter(text).into_bytes()) {
            Ok(data) => {
                prop_assert!(data.labels.as_ref().is_none_or(|labels| labels.len() == data.lines.len()));
                for Series { values, times, .. } in data.by_season(4).series.iter().chain(&data.series) {
                    prop_assert!(times.len() == values.len() && times.is_sorted_by(|a, b| a < b));
                }
            }
            Err(reason) => prop_assert!(!reason.to_string().contains(char::is_control)),
        }
    }
}
