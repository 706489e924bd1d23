//! Plots of awkward values and labels.

use crate::support::Scratch;
use recwalk_tests::output;

fn plot_of(series: &str, flags: &str) -> String {
    let dir = Scratch::new();
    dir.write("series.csv", series);
    dir.output(&format!("analyze series.csv --samples 99 --plot - {flags}"))
}

fn texts(svg: &str) -> Vec<&str> {
    svg.split("</text>").filter_map(|before| Some(before.rsplit_once('>')?.1)).collect()
}

fn assert_sound(svg: &str) {
    assert!(svg.starts_with("<svg") && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let texts = texts(svg);
    assert!(
        texts.windows(3).all(|three| three[0] != three[1] || three[1] != three[2]),
        "{texts:?}"
    );
}

#[test]
fn dollars_are_not_latex() {
    assert!(texts(&plot_of("US$ per A$_x\n1\n3\n2\n", "")).contains(&"US$ per A$_x"));
}

#[test]
fn extreme_values_get_an_offset_or_a_unit() {
    for (series, label) in [
        ("x\n1e308\n-1.7e308\n1.5e308\n0\n", "units of 1e308"),
        ("x\n1e400\n3e400\n2e400\n", "units of 1e400"),
        ("x\n1e-320\n3e-320\n2e-320\n", "e-320"),
        ("x\n1700000000001\n1700000000004\n1700000000002\n", "x − 1700000000000"),
        ("x\n-100000000000000000001\n-100000000000000000003\n-100000000000000000002\n", "x + 1000"),
        ("x\n1700000000001\n1700000000001\n1700000000001\n", "units of 1e12"),
    ] {
        assert!(plot_of(series, "").contains(label), "{label}");
        for flags in ["", "--detrend"] {
            assert_sound(&plot_of(series, flags));
        }
    }
}

#[test]
fn single_and_missing_points_are_drawn() {
    for line in [
        "simulate --jumps gaussian --steps 5 --samples 1 --seed 1",
        "simulate --jumps gaussian --steps 0 --samples 1 --seed 1",
        "simulate --jumps gaussian --steps 1e5 --samples 50 --seed 1 --law record-rate",
        "density --at 1 --walk free",
        "density --at 1e400,0.02",
        "exact --jumps lattice --steps 2",
    ] {
        let svg = output(&format!("{line} --plot -"));
        assert_sound(&svg);
        assert!(svg.len() < 1_000_000);
    }
}

#[test]
fn open_circles_are_open_in_the_legend() {
    let dir = Scratch::new();
    dir.output("figures --out . --only 4 --samples 100");
    let svg = dir.read("04-lattice-record-law.svg");
    let markers: Vec<_> =
        svg.split("</text>").filter(|after| after.starts_with("<circle")).collect();
    assert_eq!(markers.iter().filter(|marker| marker.contains("fill-opacity=\"0\"")).count(), 2);
}
