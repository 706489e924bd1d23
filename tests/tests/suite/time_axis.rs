//! The rule for time: what is not one series running forwards is refused, with advice that leads to one.

use recwalk::analysis::input::{Column, Dataset, Reader};
use recwalk_tests::{command, finish};

fn analyze(text: &str, flags: &str) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text.replace('|', "\n")).unwrap();
    finish(command(&format!("analyze --samples 99 {flags}")).arg(file.path()))
}

/// The first flag that a message names, with its value.
fn first_advice(message: &str) -> String {
    let advice = &message[message.find(" --").expect(message) + 1..];
    let (flag, rest) = advice.split_at(advice.find([' ', ',', ':', ';', '.', '\n']).unwrap());
    match (flag, rest.trim_start_matches(':').trim_start()) {
        ("--where", rest) if rest.starts_with('\'') => {
            format!("{flag} '{}'", rest.split('\'').nth(1).unwrap())
        }
        ("--where" | "--table" | "--column", rest) => {
            format!("{flag} {}", rest.split([' ', ',', ':', '\n']).next().unwrap())
        }
        _ => flag.into(),
    }
}

/// Files, with `|` between their lines, and the flags that each needs.
const ADVICE: &[(&str, &str)] = &[
    // These need nothing.
    ("m,x|Nov 99,3|Dec 99,5|Jan 00,4|Feb 00,7", ""),
    ("d,x|Dec 30,3|Dec 31,5|Jan 1,4|Jan 2,7", ""),
    ("yy,x|1998/99,3|1999/00,5|2000/01,4|2001/02,7", ""),
    ("year,x|98,3|99,5|00,4|01,7", ""),
    ("year,quarter,x|2001,3,3|2001,4,5|2002,1,4|2002,2,7", ""),
    ("year,period,x|2001,M11,3|2001,M12,5|2002,M01,4|2002,M02,7", ""),
    ("date,hour,x|2001-03-01,22,3|2001-03-01,23,5|2001-03-02,0,4|2001-03-02,1,7", ""),
    ("t,x|2001-03-01 18:00,3|2001-03-02,5|2001-03-02 06:00,4|2001-03-02 12:00,7", ""),
    ("year,x|2001,3|2002,5||year,x|2003,4|2004,7", ""),
    ("year,x,note|2001,3,ok|2002,5,\"was:|2002,47,wrong\"|2003,4,ok|2004,7,ok", ""),
    ("date,time|2001-05-01,0:03.0|2002-06-01,0:05.0|2003-05-01,0:04.0|2004-07-01,0:07.0", ""),
    ("59.3|1:00.5|1:00.4|1:07.25", ""),
    ("Station,12|Lat,45.5|Lon,3.5||time,x|2001-01,3|2001-02,5|2001-03,4|2001-04,7", ""),
    (
        "agency\tdatetime\t77_00060|5s\t20d\t14n|A\t2001-03-01\t3|A\t2001-03-02\t5|A\t2001-03-03\t4|A\t2001-03-04\t7",
        "",
    ),
    (
        "time,who,date|0:00:03,A,24 July 1908|0:00:05,B,1 May 1909|0:00:04,C,2 May 1909|0:00:07,D,9 May 1910",
        "",
    ),
    // Newest first.
    ("id,year,x|1,2004,7|2,2003,4|3,2002,5|4,2001,3", "--reverse"),
    ("m,x|Feb-00,7|Jan-00,4|Dec-99,5|Nov-99,3", "--reverse"),
    ("m,x|02/00,7|01/00,4|12/99,5|11/99,3", "--reverse"),
    ("q,x|2Q02,7|1Q02,4|4Q01,5|3Q01,3", "--reverse"),
    ("q,x|Q2 2002,7|Q1 2002,4|Q4 2001,5|Q3 2001,3", "--reverse"),
    ("d,x|01/01/70,7|01/01/69,4|01/01/68,5|01/01/67,3", "--reverse"),
    (
        "d,x|\"Friday, 4 May 2001\",7|\"Thursday, 3 May 2001\",4|\"Wednesday, 2 May 2001\",5|\"Tuesday, 1 May 2001\",3",
        "--reverse",
    ),
    ("year,quarter,x|2002,Q2,7|2002,Q1,4|2001,Q4,5|2001,Q3,3", "--reverse"),
    ("Season,x|2004,7|2003,4|2002,5|2001,3", "--reverse"),
    ("m,x,y|Feb 00,7,1.5|Jan 00,4,2.5|Dec 99,5,1.5|Nov 99,3,0.5", "--column 2 --reverse"),
    // Out of order.
    ("year,x|2003,4|2004,7|2001,3|2002,5", "--sort"),
    ("d,x|13/02/2001,5|01/03/2001,4|25/01/2001,3|02/03/2001,7", "--sort"),
    // Groups.
    (
        "site,year,x|a,2001,3|b,2001,9|a,2002,5|b,2002,8|a,2003,4|b,2003,9|a,2004,7",
        "--where site=a",
    ),
    (
        "year,land,x|2001,New Aland,3|2002,New Aland,5|2003,New Aland,4|2004,New Aland,7|2002,Bor,1|2003,Bor,2",
        "--where 'land=New Aland'",
    ),
    ("site,year,x|b,2011,3|b,2012,5|b,2013,4|b,2014,7|a,2001,1|a,2002,2", "--where site=b"),
    (
        "site,year,x|a,2004,7|a,2003,4|a,2002,5|a,2001,3|b,2004,1|b,2003,2|b,2002,1",
        "--where site=a --reverse",
    ),
    (
        "date,x,gauge|2001-01,3,7|2001-01,1,8|2001-02,5,7|2001-02,1,8|2001-03,4,7|2001-03,2,8|2001-04,7,7|2001-04,1,8",
        "--column 2 --where gauge=7",
    ),
    (
        "land,sex,year,x|A,f,2001,3|A,m,2001,1|A,f,2002,5|A,m,2002,1|A,f,2003,4|A,m,2003,2|A,f,2004,7|A,m,2004,1|B,f,2001,8|B,m,2001,9|B,f,2002,8|B,m,2002,9",
        "--where sex=f --where land=A",
    ),
    (
        ",site,year,x|1,a,2001,3|2,a,2002,5|3,a,2003,4|4,a,2004,7|5,b,2001,1|6,b,2002,2|7,b,2003,1",
        "--where site=a",
    ),
    // Tables.
    ("year,x|2001,3|2002,5|2003,4|2004,7|2001,8|2002,9|2003,8", "--table 1"),
    ("year,x|2001,3|2002,5|2003,4|2004,7||year,y|2005,8|2006,9", "--table 1"),
    ("date,a,b|2000-01,8,1|2000-02,9,1||year,x|2001,3|2002,5|2003,4|2004,7", "--table 2"),
    ("id,lat,lon|1,45.5,3.5||time,x|2001-01,3|2001-02,5|2001-03,4|2001-04,7", "--table 2"),
    ("# north|2001 3|2002 5|2003 4|2004 7|# south|2001 8|2002 9", "--table 1"),
    ("t,x|2001,3|2002,5|2003,4|2004,7|2005 Q1,8|2005 Q2,9|2005 Q3,8", "--table 1"),
    (",x|2001,3|2002,5|2003,4|2004,7|200501,8|200502,9", "--table 1"),
    ("year,period,x|2001,M11,3|2001,M12,5|2001,M13,9|2002,M01,4|2002,M02,7", "--table 1"),
];

/// Each file holds the series 3, 5, 4, 7, whose records fall at all but its third value.
#[test]
fn the_first_advice_of_each_message_leads_to_the_series() {
    for &(text, advice) in ADVICE {
        let mut flags: Vec<String> = Vec::new();
        let result = loop {
            let (status, out, err) = analyze(text, &flags.join(" "));
            if status == 0 {
                break out;
            }
            assert!(
                status == 2 && flags.len() < 3 && err.contains(" --"),
                "{text} {flags:?}: {err}"
            );
            flags.push(first_advice(&err));
        };
        let observed: Vec<_> = result
            .lines()
            .skip(1)
            .take(3)
            .map(|line| line.split_whitespace().nth(1).unwrap())
            .collect();
        assert!(
            observed == ["3", "2", "0"] && result.contains(", 4 values."),
            "{text} {flags:?}: {result}"
        );
        assert_eq!(flags.join(" "), advice, "{text}");
        assert_eq!(result.contains("not checked"), text.starts_with("59.3"), "{text}: {result}");
    }
}

#[test]
fn no_other_flag_joins_what_is_apart() {
    let stacked = "site,year,x|a,2001,3|a,2002,5|a,2003,4|b,2001,9|b,2002,8|b,2003,9";
    let tables = "year,x|2001,3|2002,5|2003,4||Other site|year,x|2002,8|2003,9|2004,1";
    for (text, advice) in [(stacked, "--where site=a"), (tables, "--table 1")] {
        for flags in ["", "--sort", "--reverse", "--drop-missing"] {
            let (status, _, err) = analyze(text, flags);
            assert!(
                status == 2 && err.contains(advice) && !err.contains("--keep-order"),
                "{text} {flags}: {err}"
            );
        }
    }
}

#[test]
fn what_is_unclear_about_time_is_asked() {
    for (text, flags, reason) in [
        ("3|5|4", "--sort", "--time"),
        (
            "d,x|03/01/2001,3|01/02/2001,5|02/03/2001,4|02/01/2001,4",
            "--sort",
            "day or the month first",
        ),
        ("year,x|2001,3|2001,4|2002,5|2002,1|2003,4|2003,2", "", "comes again"),
        ("year,x|2001,3|2002,5", "--table 2", "none of its tables: 1 (line 2"),
        ("year,x|2001,3|2002,5", "--reverse", "leave out --reverse"),
        ("s,year,x|a,2001,3|a,2002,5", "--where s=A", "such as a"),
        ("s,year,x|a,2001,3|a,2002,5", "--where s", "NAME=VALUE"),
        ("s,year,x|a,2001,3|a,2002,5|a,2002,6|a,2003,1", "--each s", "twice"),
        ("year,x,y|2001,3,1|2002,5,1", "--column x --column 2", "second time"),
        ("year,x,y|2001,3,1|2002,5,1..2|2003,1,4", "--all-columns", "\"1..2\" is not a number"),
        ("year,x,y|2001,3,1|2002,5,2", "--all-columns --lower", "both counted"),
        ("year,x|2001,3|2002,5", "--each-season", "--period"),
        ("year,x|2001,3|2002,5", "--drift 1", "--walk free"),
        ("year,x|2001,3|2002,5", "--sheet 1", "no workbook"),
    ] {
        let (status, _, err) = analyze(text, flags);
        assert!(status == 2 && err.contains(reason), "{text} {flags}: {err}");
    }
    let (status, _, err) = analyze("year,x|2001,3|2002,5|2002,6|2003,4|2004,7", "");
    assert!(status == 0 && err.contains("repeat a date: 1, from line 4"), "{err}");
    let (status, _, err) = analyze("S,year,x|DJF,2001,3|JJA,2001,5|DJF,2002,6|JJA,2002,4", "");
    assert!(status == 0 && err.contains("within a date was not checked"), "{err}");
}

fn read(text: &str, change: impl Fn(&mut Reader)) -> Dataset {
    let mut reader = Reader::default();
    change(&mut reader);
    reader.read(text.replace('|', "\n").into()).unwrap()
}

/// Each series as `name: label=value …`.
fn shown(dataset: &Dataset) -> Vec<String> {
    let series = dataset.series.iter().map(|series| {
        let points = series
            .times
            .iter()
            .zip(&series.values)
            .map(|(&time, x)| format!(" {}={x}", dataset.label(time)));
        format!("{}:{}", series.name, points.collect::<String>())
    });
    series.collect()
}

#[test]
fn many_series_share_their_axis_in_every_layout() {
    let expected = ["a: 2002=5 2003=4", "b: 2001=9 2003=8 2004=7"];
    let wide = "year,a,b|2001,,9|2002,5,NA|2003,4,8|2004,,7";
    assert_eq!(shown(&read(wide, |reader| reader.all_columns = true)), expected);
    let turned = "a,b,year|,9,2001|5,NA,2002|4,8,2003|,7,2004";
    assert_eq!(shown(&read(turned, |reader| reader.all_columns = true)), expected);
    let long = "s,year,x|a,2003,4|a,2002,5|b,2004,7|b,2003,8|b,2001,9";
    assert_eq!(
        shown(&read(long, |reader| (reader.each, reader.reverse) = (Some("s".into()), true))),
        expected
    );

    let column = |name, cells: &str| Column::new(name, cells.split(',').map(Into::into).collect());
    let frame =
        [column("year", "2001,2002,2003,2004"), column("a", ",5,4,"), column("b", "9,,8,7")];
    assert_eq!(shown(&Reader::default().take(&frame).unwrap()), expected);
}

#[test]
fn a_name_may_be_spelled_in_several_ways() {
    let text = "site,year,x|Orléans,2001,3|ORLÉANS.,2002,5|Orle\u{301}ans,2003,4|m,2001,1|m,2002,2|M,2001,1|M,2002,2";
    let all = shown(&read(text, |reader| reader.each = Some("site".into())));
    assert!(all.len() == 3 && all[0] == "Orléans: 2001=3 2002=5 2003=4", "{all:?}");
    assert_eq!(
        read(text, |reader| reader.filters = vec![("site".into(), "orléans".into())]).series[0]
            .values,
        [3, 5, 4]
    );
}

#[test]
fn a_table_is_read_across_without_its_summaries() {
    let text = "Year,Q1,Q2,Q3,Q4,Annual|2002,5,6,***,***,***|2001,1,2,3,4,10";
    let dataset = read(text, |reader| {
        (reader.across, reader.reverse, reader.missing.drop_missing) = (true, true, true)
    });
    assert_eq!(
        shown(&dataset),
        ["value: 2001-Q1=1 2001-Q2=2 2001-Q3=3 2001-Q4=4 2002-Q1=5 2002-Q2=6"]
    );
    assert_eq!(shown(&dataset.by_season(4)), ["January: 2001=1 2002=5", "April: 2001=2 2002=6"]);
}

#[test]
fn seasons_follow_the_calendar() {
    let days = "date,x|2003-02-27,1|2003-02-28,2|2003-03-01,3|2004-02-28,4|2004-02-29,5|2004-03-01,6|2004-03-02,7";
    assert_eq!(
        shown(&read(days, |_| {}).by_season(365)),
        ["02-28: 2003=2 2004=4", "03-01: 2003=3 2004=6"]
    );
}
