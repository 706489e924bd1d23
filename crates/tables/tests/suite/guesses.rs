//! What the reader may take for granted, and where it must ask.

use recwalk_tables::{Column, Dataset, Reader};

/// A bar ends a line.
fn read(text: &str, change: impl Fn(&mut Reader)) -> Result<Dataset, String> {
    let mut reader = Reader::default();
    change(&mut reader);
    reader.read(text.replace('|', "\n").into_bytes()).map_err(|reason| reason.to_string())
}

fn values(dataset: Result<Dataset, String>) -> Vec<f64> {
    dataset.unwrap().series[0].values.iter().map(|x| x.to_f64()).collect()
}

fn column(name: &str, cells: &str) -> Column {
    Column::new(name, cells.split('|').map(Into::into).collect())
}

/// Seeded numbers from 0 to 1.
fn uniform(seed: u64) -> impl Iterator<Item = f64> {
    let next = |x: &u64| Some(x.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), next).skip(3).map(|x| (x >> 11) as f64 / 2f64.powi(53))
}

fn listed(values: impl Iterator<Item = f64>) -> String {
    values.map(|x| format!("{x}|")).collect()
}

#[test]
fn markers_lie_apart_from_the_values() {
    let wave =
        |marker| listed((0..60).map(|k| if k == 50 { marker } else { f64::from(k * 50 - 1475) }));
    let climbing = listed((0..90).map(|k| if k % 40 == 20 { 0.0 } else { f64::from(50 + 3 * k) }));
    for (text, count) in [
        ("3.1|-99.90|2.2|-999|4", 2),
        ("-20|35|99.9|12", 1),
        ("5|9.96921e36|7|-32768", 2),
        ("5|3.4028235e38|7|6|-1e34", 2),
        ("1012.4|1013.9|0|1011.2|1010.8", 1),
        ("1012.4|-1|1013.9|0|1011.2|1010.8|-1", 3),
        ("12.4|-888|13.9|11.2|-888|10.8|14.1", 2),
        ("12.4|13.9|11.2|-999.900024414|10.8", 1),
        (&wave(-999.0), 1),
        (&climbing, 2),
        ("-97|-98|-99|-98|-60", 0),
        ("98|99|97|99.99|9900|9.99", 0),
        ("3|5|-9|2|-0.99", 0),
        // A flood, a crash, dry days, a switch, and growth without end.
        ("120|135|98|4310|141|110|125", 0),
        ("101.2|100.4|102.5|101.9|3.7|3.9|3.7|3.4", 0),
        ("0|0|12.5|0|3.1|0|0|44|0|7.2", 0),
        ("0|100|100|0|0|100|0", 0),
        ("1e15|3e17|2e19|5e21|7e22", 0),
    ] {
        let all = text.trim_end_matches('|').split('|').count();
        assert_eq!(
            values(read(text, |r| r.missing.drop_missing = true)).len(),
            all - count,
            "{text}"
        );
        let in_memory = Reader::default().take(&[column("x", text.trim_end_matches('|'))]);
        assert_eq!([read(text, |_| {}).is_err(), in_memory.is_err()], [count > 0; 2], "{text}");
    }
}

#[test]
fn heavy_tails_and_whole_numbers_make_next_to_no_markers() {
    let cauchy = |u: f64| (std::f64::consts::PI * (u - 0.5)).tan();
    let walk = |jumps: Vec<f64>| (0..=jumps.len()).map(move |k| jumps[..k].iter().sum::<f64>());
    let is_refused = |seed: u64| {
        let draws = uniform(seed).take(10 + seed as usize % 150);
        let text = match seed % 4 {
            0 => listed(walk(draws.map(cauchy).collect())),
            1 => listed(walk(draws.map(|u| (3.0 * u).floor() - 1.0).collect())),
            2 => listed(draws.map(|u| (10.0 / u.sqrt()).round())),
            _ => listed(draws.map(|u| (-20.0 * (3.0 * u).ln()).round().max(0.0))),
        };
        read(&text, |_| {}).is_err()
    };
    assert!((0..1000).filter(|&seed| is_refused(seed)).count() <= 10);
}

#[test]
fn a_mark_before_three_digits_is_read_by_the_other_values() {
    for (cells, second) in [
        ("950|1.020|980|1.100", Some(1020.0)),
        ("950|1,020|980|1,100", Some(1020.0)),
        ("950|1,020|45,300|120,500", Some(1020.0)),
        ("100|100.125|101|99.875", Some(100.125)),
        ("2|1.250|3", Some(1.25)),
        ("2|$3|4", Some(3.0)),
        ("101|100,375|103|102,250", None),
        ("2|1,250|3", None),
        ("5%|0.04", None),
        ("$5|€4", None),
    ] {
        let text: String =
            (2001..).zip(cells.split('|')).map(|(year, x)| format!("{year}\t{x}|")).collect();
        assert_eq!(read(&text, |_| {}).ok().map(|data| values(Ok(data))[1]), second, "{cells}");
    }
}

#[test]
fn labels_whose_numbers_fall_are_asked_about() {
    for labels in [
        "FY2019|FY2020|FY2021|FY2022",
        "30. März 2021|31. März 2021|1. Mai 2021|2. Mai 2021",
        "2021年11月|2021年12月|2022年1月|2022年2月",
        "عام ٢٠٠٨|عام ٢٠٠٩|عام ٢٠١٠|عام ٢٠١١",
        "2021-02-01 18:00 CET|2021-02-02 12:00 CET|2021-02-02 18:00 CET|2021-02-03 12:00 CET",
        "semaine 9|semaine 10|semaine 11|semaine 12",
        "500 BC|400 BC|300 BC|200 BC",
    ] {
        let rows: Vec<_> =
            labels.split('|').zip([3, 5, 4, 7]).map(|(label, x)| format!("{label};{x}|")).collect();
        assert_eq!(
            values(read(&format!("when;x|{}", rows.concat()), |_| {})),
            [3.0, 5.0, 4.0, 7.0]
        );
        // A count of the rows runs forwards whatever they do.
        let counted = (1..).zip(rows.iter().rev()).map(|(k, row)| format!("{k};{row}"));
        for text in [
            format!("when;x|{}", String::from_iter(rows.iter().rev().cloned())),
            format!("n;when;x|{}", String::from_iter(counted)),
        ] {
            assert!(read(&text, |_| {}).unwrap_err().contains("`reverse`"), "{text}");
            assert_eq!(values(read(&text, |r| r.reverse = true)), [3.0, 5.0, 4.0, 7.0]);
            assert_eq!(values(read(&text, |r| r.keep_order = true)), [7.0, 4.0, 5.0, 3.0]);
        }
    }
}

#[test]
fn an_age_before_the_present_runs_backwards() {
    for name in ["Age (yr BP)", "age_calBP", "years ago", "Age [ka]", "yr b2k", "cal. B.P."] {
        let young_first = format!("id,{name},x|1,120,3|2,480,5|3,1400,4");
        assert!(read(&young_first, |_| {}).unwrap_err().contains("give `reverse`"), "{name}");
        assert_eq!(values(read(&young_first, |r| r.reverse = true)), [4.0, 5.0, 3.0]);
        assert_eq!(
            values(read(&format!("{name},x|1950,3|1480,5|1400,4"), |_| {})),
            [3.0, 5.0, 4.0]
        );
    }
    assert_eq!(values(read("day,BP|1,120|2,135|3,128", |_| {})), [120.0, 135.0, 128.0]);
}

#[test]
fn nothing_is_left_out_in_silence() {
    let has_loss = |text| {
        read(text, |r| r.columns = vec!["x".into()])
            .unwrap()
            .skipped
            .described()
            .any(|(_, is_loss)| is_loss)
    };
    assert!(has_loss("x|3|5||4") && has_loss("year x y|2001 3 1|2002 5 2|2003 4 1||Trend 0.5 0.1"));
    // A series that starts after the rows that show the layout.
    let row = |k: u32| {
        format!(
            "{k},{},{}|",
            k * 7 % 11,
            if k > 2500 { (k % 5).to_string() } else { String::new() }
        )
    };
    let text = format!("t,a,b|{}", String::from_iter((0..2600).map(row)));
    assert_eq!(read(&text, |r| r.all_columns = true).unwrap().series.len(), 2);
}

#[test]
fn a_count_of_the_rows_is_no_series() {
    let (count, x) = ("0|1|2|3|4|5|6", "3|5|4|7|2|8|1");
    let years = column("year", "2001|2002|2003|2004|2005|2006|2007");
    for frame in [
        vec![column("Unnamed: 0", count), column("x", x)],
        vec![years, column("x", x), column("no", count)],
    ] {
        let dataset = Reader::default().take(&frame).unwrap();
        assert!(!dataset.is_pooled && dataset.series[0].name == "x");
    }
    let mut index = column("", "6|5|4|3|2|1|0");
    index.is_index = true;
    assert!(
        Reader::default()
            .take(&[index, column("x", x)])
            .unwrap_err()
            .to_string()
            .contains("`reverse`")
    );
}

#[test]
fn text_in_a_legacy_encoding_keeps_its_names_and_signs() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    let western =
        ["°C", "T (°C)", "Température", "Höhe", "µg/m³", "Preis €", "£", "m²", "año", "Größe", "x"];
    let others = [
        (WINDOWS_1251, "Температура воздуха"),
        (SHIFT_JIS, "東京の平均気温"),
        (GBK, "北京平均气温"),
    ];
    let plain = ["1013", "1005", "1010"];
    let dressed = [
        plain,
        ["£1013", "£1005", "£1010"],
        ["1\u{a0}013", "1\u{a0}005", "1\u{a0}010"],
        ["1013 €", "1005 €", "1010 €"],
    ];
    let cases = western.iter().flat_map(|name| dressed.map(|cells| (WINDOWS_1252, *name, cells)));
    let mut misread = Vec::new();
    for (encoding, name, [a, b, c]) in
        cases.chain(others.map(|(encoding, name)| (encoding, name, plain)))
    {
        let text = format!("year;{name}\r\n2001;{a}\r\n2002;{b}\r\n2003;{c}\r\n");
        let dataset = Reader::default().read(encoding.encode(&text).0.into());
        if !dataset.is_ok_and(|data| {
            data.series[0].name == name && data.series[0].values == [1013, 1005, 1010]
        }) {
            misread.push((name, a));
        }
    }
    assert_eq!(misread, []);
}
