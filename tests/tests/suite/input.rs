//! Files as people save them.

use recwalk_tests::{command, finish};

const VALUES: [&str; 7] = ["998.5", "1002.25", "-3.05", "1002.25", "1200.5", "1100.75", "998.5"];

fn analyze(bytes: impl AsRef<[u8]>, flags: &str) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    finish(command(&format!("analyze --samples 199 {flags}")).arg(file.path()))
}

/// A file with the lines `pattern`, in which K is the row from 1, V the value, W the value with a
/// decimal comma, and T and U the same two with thousands separators.
fn file(top: &str, pattern: &str) -> String {
    let line = |(k, v): (i32, &str)| {
        let grouped = if v.len() > 5 { format!("{},{}", &v[..1], &v[1..]) } else { v.into() };
        let swapped = grouped.replace(',', "_").replace('.', ",").replace('_', ".");
        let forms = [
            ("K", k.to_string()),
            ("V", v.into()),
            ("W", v.replace('.', ",")),
            ("T", grouped),
            ("U", swapped),
        ];
        forms.iter().fold(pattern.to_owned(), |line, (name, form)| line.replace(name, form)) + "\n"
    };
    top.to_owned() + &(1..).zip(VALUES).map(line).collect::<String>()
}

/// The top of a file, and the pattern of its rows.
const PLAIN_FORMS: [(&str, &str); 28] = [
    ("value\n", "V"),
    ("", "W"),
    ("Wert\n", "W"),
    ("", "T"),
    ("", "U"),
    ("", "\"T\""),
    ("", "V,"),
    ("Closing price\n", "  V  "),
    ("", "K,V"),
    (",0\n", "K,V"),
    ("t;x\n", "K;W"),
    ("a\tb\n", "K\tT"),
    ("# t x\n", "  K   V"),
    ("", "K, V"),
    ("", "K W"),
    ("year,level\n", "199K,\"T\""),
    ("\"day\",\"x\"\n", "\"0K/01/2020\",\"W\""),
    ("sep=;\nDatum;Wert;\n", "0K.01.2020;U;"),
    ("", "2020-01-0K W"),
    ("", "2020-01-0K 10:00:00,V"),
    ("", "2020-01-01 0K:30 V"),
    ("", "\"Jan K, 2020\",V"),
    ("", "Jan 200K,V"),
    ("Lake levels, 2020\n# by month\n\nStation,1234\ndate,level\n", "2020-0K,V\n,\n"),
    ("site,x\n", "site K,V"),
    ("date,\"level\n(m)\",note\n", "2020-0K,V,"),
    ("date,level\n,(m)\n", "2020-0K,V"),
    ("", "V;2020-0K"),
];

#[test]
fn every_form_gives_the_result_of_the_clean_file() {
    let table = |(status, out, err): (i32, String, String)| {
        if status == 0 { out.lines().take(4).collect::<String>() } else { err }
    };
    let clean = table(analyze(file("", "V"), ""));
    let dated = file("date,température\n", "2020-01-0K,V");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{dated}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut forms: Vec<(Vec<u8>, &str)> =
        PLAIN_FORMS.map(|(top, pattern)| (file(top, pattern).into_bytes(), "")).into();
    forms.extend([
        (format!("\u{feff}{dated}").into_bytes(), "--column TEMPÉRATURE"),
        (dated.chars().map(|c| c as u8).collect(), "--column température"),
        (utf16("\u{feff}", u16::to_le_bytes), ""),
        (utf16("\u{feff}", u16::to_be_bytes), ""),
        (format!("```csv\n{dated}```\n").into_bytes(), ""),
        (dated.replace('\n', "\r\n").into_bytes(), ""),
        (dated.trim_end().replace('\n', "\r").into_bytes(), ""),
        (dated.replace(",-", ",\u{2212}").into_bytes(), ""),
        (file("n;x\n", "K;U").replace('.', "\u{202f}").into_bytes(), ""),
        (file("x\n", "U").replace('.', " ").into_bytes(), ""),
        (file("day,low,high\n", "K,-V0,V").replace("--", "").into_bytes(), "--column 3"),
        (
            dated
                .lines()
                .skip(1)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect::<Vec<_>>()
                .join("\n")
                .into_bytes(),
            "--reverse",
        ),
        ((dated.clone() + "2020-01-09,NA\n").into_bytes(), "--drop-missing"),
    ]);
    for (bytes, flags) in forms {
        assert_eq!(table(analyze(&bytes, flags)), clean, "{}", String::from_utf8_lossy(&bytes));
    }
    assert!(table(analyze(utf16("", u16::to_le_bytes), "")).contains("no byte-order mark"));
}

#[test]
fn what_is_unclear_is_refused_with_its_line_and_flag() {
    for (text, reasons) in [
        ("", ["empty", ""]),
        ("t,x\n1,\n2,\n3,\n", ["look like times", "--column"]),
        ("x\n5\n", ["from 2", ""]),
        ("1\n2\nabc\n4\n", ["line 3", "--drop-missing"]),
        ("NA\n2\n3\n4\n", ["line 1", "--drop-missing"]),
        ("1\n#N/A\n3\n4\n", ["line 2", "--drop-missing"]),
        ("d,x\n2020-01-01,\n2020-01-02,3\n2020-01-03,4\n", ["line 2", "missing"]),
        ("d,x\n2020-01-02,3\n2020-01-01,4\n", ["line 3", "--reverse"]),
        ("d,x\n2020-01-01,3\n2020-01-02,4\n2020-01-03,1\ntotal,8\n", ["line 5", "--keep-order"]),
        ("d,x\n2020-01-01,3\n2020-01-02,1,400\n2020-01-03,1\n", ["line 3", "--separator"]),
        ("who,x\na,3\nb,4\nTotal,7\n", ["line 4", "--keep-order"]),
        ("10,5\n12,3\n11,7\n", ["line 1", "--separator"]),
        ("n;x\n1;1,234\n2;2\n3;1,500\n", ["line 2", "--decimal"]),
        ("n;x\n1;1,5\n2;2.5\n3;1,25\n", ["line 3", "--decimal"]),
        ("day,low,high\n1,2,3\n2,1,5\n", ["2 (low), 3 (high)", "--column"]),
        ("PK\x03\x04rest", ["workbook", "CSV"]),
    ] {
        let (status, out, err) = analyze(text, "");
        assert!(
            status == 2 && out.is_empty() && reasons.iter().all(|reason| err.contains(reason)),
            "{text}: {err}"
        );
    }
    assert!(analyze("1\n2\n4\n", "--jumps gaussian").2.contains("--detrend"));
    assert!(analyze("1\n".repeat(5_002_000), "").2.contains("5000000 rows"));
}

#[test]
fn text_from_the_file_stays_text() {
    let (text, dir) =
        ("who,<b>&\x1b\n\"=1+\"\"x\",1\n</svg>,3\nc,2\n", tempfile::tempdir().unwrap());
    assert!(analyze(text, "--format csv").1.contains("\"'=1+\"\"x | </svg>\""));
    let json: serde_json::Value = serde_json::from_str(&analyze(text, "--format json").1).unwrap();
    assert_eq!(json[0]["when"], "=1+\"x | </svg>");
    let plot = dir.path().join("plot.svg");
    assert!(!analyze(text, &format!("--plot {}", plot.display())).1.contains('\x1b'));
    let svg = std::fs::read_to_string(plot).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>") && !svg.contains('\x1b'));
}

/// Made-up series of one shape, in the layouts of publishers.
#[test]
fn published_layouts_are_read() {
    for (name, flags, last_age) in [
        ("nines.txt", "--column average --drop-missing", "2001-07 to 2001-09"),
        ("nines-no-header.txt", "--drop-missing", "2007 to 2009"),
        ("unnamed-years.txt", "--column year --drop-missing", "2006 to 2008"),
        ("units-and-marks.txt", "--column tmax", "2001-06 to 2001-08"),
        ("two-header-rows.csv", "--column area", "2001-03-06 to 2001-03-08"),
        ("three-header-rows.csv", "--column close", "2001-03-06 to 2001-03-08"),
        ("currency.csv", "--reverse", "03/16/2001 to 03/18/2001"),
        ("notes-above.csv", "--drop-missing", "2001-03-07 to 2001-03-09"),
        ("station.txt", "", "2001030106 to 2001030108"),
        ("repeated-header.txt", "--column mean", "2006 to 2008"),
        ("one-row-a-series.csv", "--row southland", "2006 to 2008"),
        ("hash-labels.csv", "", "#5 to T7"),
        ("long-note.csv", "", "2006 to 2008"),
    ] {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/series-files");
        let bytes = std::fs::read(format!("{folder}/{name}")).unwrap();
        let (_, out, err) = analyze(&bytes, flags);
        let observed: Vec<_> =
            out.lines().skip(1).take(3).filter_map(|line| line.split_whitespace().nth(1)).collect();
        assert_eq!(observed, ["4", "2", "2"], "{name}: {err}");
        assert!(
            out.contains(", 8 values.") && out.contains(&format!("Last age: {last_age}.")),
            "{name}: {out}"
        );
        if let Some(rest) = flags.strip_suffix("--drop-missing") {
            let (status, _, err) = analyze(&bytes, rest);
            assert!(
                status == 2 && err.contains(": line ") && err.contains("--drop-missing"),
                "{name}: {err}"
            );
        }
    }
}

#[test]
fn nothing_is_dropped_without_a_note() {
    for (text, flags, values, note) in [
        ("c. 1850,50\nc. 1860,70\n1870,60\n1880,65\n1890,61\n", "", 5, ""),
        (
            "early,50\nlater,70\n1870,60\n1880,65\n1890,61\n",
            "",
            3,
            "column of values left out: 2, from line 1",
        ),
        ("t,x\n1,5\n#2,6\n3,4\n4,7\n", "", 3, "column of values left out: 1, from line 3"),
        (
            "5\n-1\n4\nM\n7\n",
            "--missing -1.0 --missing M",
            3,
            "markers for missing values left out: 2",
        ),
        ("5\n-9999\n4\n7\n", "--keep-markers", 4, ""),
        ("2020-10-25T02:30+02:00,5\n2020-10-25T02:00+01:00,4\n", "", 2, ""),
    ] {
        let (_, out, err) = analyze(text, flags);
        assert!(
            out.contains(&format!(", {values} values.")) && err.contains(note),
            "{text}: {out}{err}"
        );
    }
    assert!(
        analyze("2020-10-25T02:00+01:00,5\n2020-10-25T02:30+02:00,4\n", "").2.contains("backwards")
    );
    assert!(analyze("3e300\n7e-300\n".repeat(700_000), "").2.contains("7e8"));
}
