//! The plan, which holds the route for each length.

use super::{Case, Route, choose};
use crate::compute::{self, Rows};
use crate::limit::{PastLimit, check_case, check_list, check_walk};
use crate::{Answer, Progress, Question, Result};
use std::collections::BTreeMap;

/// A question that is within the limits, with a route for each of its lengths.
#[derive(Clone, Debug)]
pub struct Plan {
    question: Question,
    case: Case,
    groups: Groups,
}

/// The different lengths that each route takes, rising.
type Groups = BTreeMap<Route, Vec<u32>>;

/// The error is a length that no route takes.
fn grouped(case: &Case, steps: &[u32], failed: &[Route]) -> std::result::Result<Groups, u32> {
    let is_shared =
        |&&n: &&u32| case.law.is_none() && choose(case, n, 1, failed) == Some(Route::LongFourier);
    let sharers = steps
        .iter()
        .filter(|&&n| n <= recwalk_ladder::continuous::MAX_STEPS)
        .filter(is_shared)
        .count();
    let mut groups = Groups::new();
    for &n in steps {
        groups.entry(choose(case, n, sharers, failed).ok_or(n)?).or_default().push(n);
    }
    Ok(groups)
}

impl Question {
    /// Chooses the routes, and does none of the work.
    ///
    /// # Errors
    /// If the walk does not exist, or no route reaches it. The error has the nearest question that works.
    pub fn plan(&self) -> std::result::Result<Plan, PastLimit> {
        let case = check_case(self)?;
        let mut steps = self.steps.clone();
        steps.sort_unstable();
        steps.dedup();
        // The longest is looked at first, as it is the one to shorten.
        if let Some(&n) = steps.iter().rfind(|&&n| choose(&case, n, 1, &[]).is_none()) {
            return Err(PastLimit::of_length(self, &case, n));
        }
        steps.iter().try_for_each(|&n| check_walk(self, &case, n))?;
        let groups =
            grouped(&case, &steps, &[]).map_err(|n| PastLimit::of_length(self, &case, n))?;
        groups.iter().try_for_each(|(&route, steps)| check_list(&case, route, steps))?;
        Ok(Plan { question: self.clone(), case, groups })
    }
}

impl Plan {
    /// The route for a length of the question.
    pub fn route(&self, steps: u32) -> Option<Route> {
        self.groups
            .iter()
            .find(|(_, lengths)| lengths.binary_search(&steps).is_ok())
            .map(|(&route, _)| route)
    }

    /// About the seconds that it takes on two cores, within a factor of ten or so.
    pub fn cost(&self) -> f64 {
        self.groups.iter().map(|(&route, steps)| self.cost_of(route, steps)).sum()
    }

    /// Whether no count of paths in it takes more than a few seconds. Their time grows like n⁴ or faster.
    pub fn is_quick(&self) -> bool {
        let is_quick = |route: Route, n: u32| match (route, self.case.counted_range()) {
            (Route::Count, Some(range)) => range as u32 * n * n <= 60_000,
            (Route::Volumes, _) => n <= 24,
            (Route::ExtrapolatedVolumes, _) => n <= 150,
            _ => true,
        };
        self.groups.iter().all(|(&route, steps)| steps.iter().all(|&n| is_quick(route, n)))
    }

    fn cost_of(&self, route: Route, steps: &[u32]) -> f64 {
        let costs = steps.iter().map(|&n| route.cost(&self.case, n));
        let is_shared = route.shares_work() && self.case.law.is_none();
        if is_shared { costs.fold(0.0, f64::max) } else { costs.sum() }
    }

    /// Computes the answer.
    ///
    /// # Errors
    /// If a value lies too near a rounding boundary, or is too small, for every
    /// route that reaches it. The error names digits that work.
    pub fn run(&self, progress: Progress) -> Result<Answer> {
        let mut found = BTreeMap::new();
        self.run_groups(&self.groups, &[], &mut found, progress)?;
        let mut answer = if self.case.law.is_some() {
            Answer::Law(Vec::new())
        } else {
            Answer::Means(Vec::new())
        };
        for rows in self.question.steps.iter().map(|n| &found[n]) {
            match (&mut answer, rows) {
                (Answer::Means(all), Rows::Means(row)) => all.push(row.clone()),
                (Answer::Law(all), Rows::Law(rows)) => all.extend_from_slice(rows),
                _ => unreachable!("a route answers the case that it is given"),
            }
        }
        Ok(answer)
    }

    fn run_groups(
        &self,
        groups: &Groups,
        failed: &[Route],
        found: &mut BTreeMap<u32, Rows>,
        progress: Progress,
    ) -> Result<()> {
        // What shares no work goes one length at a time.
        let batches = groups.iter().flat_map(|(&route, steps)| {
            let is_shared = route.shares_work() && self.case.law.is_none();
            steps.chunks(if is_shared { steps.len() } else { 1 }).map(move |batch| (route, batch))
        });
        let batches: Vec<_> = batches.collect();
        let costs = batches.iter().map(|&(route, steps)| self.cost_of(route, steps));
        for (&(route, steps), stage) in batches.iter().zip(recwalk_precision::Stage::all(costs)) {
            let progress = |share| progress(stage.of_whole(share));
            progress(0.0);
            match compute::rows(route, &self.question, &self.case, steps, &progress) {
                Ok(rows) => found.extend(steps.iter().copied().zip(rows)),
                // Digits that one route leaves unsettled pass to the next.
                Err(error) if !error.is_refusal() => {
                    let failed = [failed, &[route]].concat();
                    let others = grouped(&self.case, steps, &failed).map_err(|_| error)?;
                    self.run_groups(&others, &failed, found, &progress)?;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
