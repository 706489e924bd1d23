//! Simulated paths, dressed as the tables that a user might have saved.

/// The last column of a file of paths.
fn positions(paths: &str) -> Vec<f64> {
    paths.lines().skip(1).filter_map(|line| line.rsplit(',').next()?.parse().ok()).collect()
}

/// One path as monthly levels in metres.
pub fn lake(paths: &str) -> String {
    let row = |(k, x): (usize, f64)| {
        format!("{}-{:02},{:.2}\n", 2000 + k / 12, k % 12 + 1, 372.0 + x / 10.0)
    };
    let rows: String = positions(paths).into_iter().enumerate().map(row).collect();
    format!(
        "# Synthetic: a Gaussian bridge drawn by recwalk. No lake was measured.\nmonth,level\n{rows}"
    )
}

/// The jumps of one path as the weather that all stations share, and those of each other path as one station's own.
pub fn stations(paths: &str) -> String {
    /// Each name, first year and mean in degrees.
    const STATIONS: [(&str, usize, f64); 6] = [
        ("Coast", 1901, 11.0),
        ("Valley", 1901, 10.0),
        ("Plain", 1901, 9.0),
        ("Forest", 1901, 8.0),
        ("Island", 1921, 12.0),
        ("Summit", 1921, 2.0),
    ];
    const FIRST_YEAR: usize = 1901;
    const DEGREES_A_YEAR: f64 = 0.012;
    let positions = positions(paths);
    let paths: Vec<_> = positions.chunks(positions.len() / (STATIONS.len() + 1)).collect();
    let row = |k: usize| {
        let jump = |path: &[f64]| path[k + 1] - path[k];
        let cell = |(&(_, first, mean), own): (&(&str, usize, f64), &&[f64])| {
            let degrees = mean + DEGREES_A_YEAR * k as f64 + 0.3 * jump(paths[0]) + 0.4 * jump(own);
            if FIRST_YEAR + k < first { ",".into() } else { format!(",{degrees:.2}") }
        };
        format!(
            "{}{}\n",
            FIRST_YEAR + k,
            STATIONS.iter().zip(&paths[1..]).map(cell).collect::<String>()
        )
    };
    let names = STATIONS.map(|(name, ..)| name).join(",");
    let rows: String = (0..paths[0].len() - 1).map(row).collect();
    format!(
        "# Synthetic: noise drawn by recwalk, with a trend of {DEGREES_A_YEAR} a year. Nothing was measured.\nyear,{names}\n{rows}"
    )
}
