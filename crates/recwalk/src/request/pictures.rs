//! The pictures of laws and means after n steps, computed or simulated.

use super::overlay::Limit;
use super::steps::ranked_age;
use crate::finite::Law;
use recwalk_report::plot::{Panel, Scale, Style};

/// A value, its height, and the standard error of that.
pub type Point = (f64, f64, f64);

/// More markers than this would merge into a smear.
const MAX_DRAWN: u32 = 240;

/// The `points` of a law, with rising values; or, if they are too many to draw, their means over equal bins.
pub fn binned(
    points: impl Iterator<Item = (u32, f64, f64)>,
    count: usize,
    last: u32,
) -> Vec<Point> {
    if count <= MAX_DRAWN as usize {
        return points.map(|(value, p, error)| (value.into(), p, error)).collect();
    }
    // An even width hides the parity of lattice walks.
    let width = (last + 1).div_ceil(MAX_DRAWN / 2).next_multiple_of(2);
    let mut sums = vec![(0.0, 0.0); (last / width) as usize + 1];
    for (value, p, error) in points {
        let (sum, variance) = &mut sums[(value / width) as usize];
        (*sum, *variance) = (*sum + p, *variance + error * error);
    }
    let bin = |(first, (sum, variance)): (u32, (f64, f64))| {
        let length = f64::from(width.min(last + 1 - first));
        (f64::from(first) + (length - 1.0) / 2.0, sum / length, variance.sqrt() / length)
    };
    (0..).step_by(width as usize).zip(sums).map(bin).collect()
}

/// What the values of a law are divided by and its heights multiplied by, and what is first taken from the values.
fn units(law: Law, steps: u32) -> ([f64; 2], f64) {
    let (n, root) = (f64::from(steps), f64::from(steps).sqrt());
    match law {
        Law::Records => ([root, root], 0.5),
        Law::RecordRate => ([n, root], 0.0),
        _ => ([n, n], 0.0),
    }
}

/// What the pictures of one request share.
pub struct Pictures {
    pub title: String,
    pub rank: u32,
    pub limit: Option<Limit>,
}

impl Pictures {
    /// A `law`, for each number of steps. Its heights have this `name`.
    pub fn law(&self, law: Law, name: &str, curves: Vec<(u32, Vec<Point>)>) -> Panel {
        let axis = match law {
            Law::Records => "number of records".into(),
            Law::LongestAge => ranked_age(self.rank),
            Law::LastAge => "last age".into(),
            _ => "step of a record".into(),
        };
        if let Some(limit) = self.limit.as_ref().filter(|_| curves.len() > 1) {
            return self.collapsed(limit, law, [&axis, name], curves);
        }
        let limit = self.limit.as_ref().map(|limit| limit.law(law));
        let mut panel = Panel::new(&self.title, &axis, name);
        for (colour, (n, points)) in curves.into_iter().enumerate() {
            let last = points.last().map_or(0.0, |point| point.0);
            panel = panel.measured(&format!("n = {n}"), points).coloured(colour);
            if let Some(limit) = &limit {
                let shown = limit(n).into_iter().filter(|point| point.0 <= last + 1.0);
                panel = panel
                    .curve(Style::Line, if colour == 0 { "limit law" } else { "" }, shown)
                    .coloured(colour);
            }
        }
        panel
    }

    /// The laws of several lengths in their scaled variable, in which they have one limit.
    fn collapsed(
        &self,
        limit: &Limit,
        law: Law,
        [axis, name]: [&str; 2],
        curves: Vec<(u32, Vec<Point>)>,
    ) -> Panel {
        let [across, up] = [
            if law == Law::Records { "√n" } else { "n" },
            if matches!(law, Law::Records | Law::RecordRate) { "√n" } else { "n" },
        ];
        let axis = if law == Law::Records { format!("({axis} − 1/2)") } else { axis.into() };
        let (mut panel, mut last) = (
            Panel::new(&self.title, &format!("{axis} / {across}"), &format!("{name} × {up}")),
            0.0f64,
        );
        for (n, points) in curves.into_iter().filter(|curve| curve.0 > 0) {
            let ([width, height], shift) = units(law, n);
            let scaled: Vec<_> = points
                .iter()
                .map(|&(x, y, error)| ((x - shift) / width, y * height, error * height))
                .collect();
            last = scaled.iter().fold(last, |last, point| last.max(point.0));
            panel = panel.measured(&format!("n = {n}"), scaled);
        }
        let shift = units(law, 1).1;
        panel.curve(
            Style::Guide,
            "limit law",
            limit.law(law)(1)
                .into_iter()
                .map(|(x, y)| (x - shift, y))
                .filter(|point| point.0 <= last),
        )
    }

    /// ⟨R⟩, Q and the mean age against n, each from its heights and their errors.
    pub fn means(&self, rows: &[(u32, [(f64, f64); 3])]) -> Vec<Panel> {
        let lengths = rows.iter().map(|row| f64::from(row.0)).filter(|&n| n > 0.0);
        let (least, most) =
            (lengths.clone().fold(f64::MAX, f64::min), lengths.clone().fold(1.0, f64::max));
        // An evenly spaced range is best seen on an even axis, however long it is.
        let is_sparse = lengths.clone().filter(|&n| n < most / 10.0).count() * 4 >= lengths.count();
        let scale =
            if most >= 100.0 * least && is_sparse { Scale::Logarithmic } else { Scale::Linear };
        let age = ranked_age(self.rank);
        let names = [
            "mean number of records".into(),
            format!("probability that the last is the {age}"),
            format!("mean {age}"),
        ];
        let limits = self.limit.as_ref().map_or([None; 3], Limit::means);
        let panel = |k: usize| {
            let points = rows.iter().map(|(n, means)| (f64::from(*n), means[k].0, means[k].1));
            let panel = Panel::new(&self.title, "steps", &names[k]).measured("", points);
            let panel = panel.scaled(scale, if k == 1 { Scale::Linear } else { scale });
            let Some(factor) = limits[k] else { return panel };
            let lengths = (0..=100).map(|j| least * (most / least).powf(f64::from(j) / 100.0));
            panel.curve(
                Style::Guide,
                "limit law",
                lengths.map(|n| (n, factor * n.powf([0.5, 0.0, 1.0][k]))),
            )
        };
        (0..3).map(panel).collect()
    }
}
