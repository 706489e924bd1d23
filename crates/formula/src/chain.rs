//! Long compositions on wide balls.
//!
//! A link such as a → sin a + cos a has its argument twice, so a ball grows in it even where the true image shrinks, and over
//! twenty links by millions. The chord through two points does not: if |g − g(m)| ≤ M within R of m, then for |t| ≤ h
//!
//! ```text
//! |g(m + t) − g(m) − t (g(m + h) − g(m))/h| ≤ 2h²M/(R − h)².
//! ```

use crate::ComplexBall;
use crate::builder::Builder;
use crate::program::{Formula, Id, Step};
use recwalk_precision::Magnitude;

/// Fewer links lose less than their chords cost.
const LEAST_LINKS: usize = 8;

/// R is 2^this times h. The bound is then about an eighth of the radius that the link alone gives.
const REACH: i32 = 5;

/// A ball that is narrower than 2^−this is a point, whose growth more bits make up for.
const POINT: u32 = 24;

impl Formula {
    /// Formulas whose composition it is, from the innermost, if there are many that have their argument more than once.
    pub(crate) fn links(&self) -> Option<Vec<Self>> {
        let varying = self.varying();
        let operands = |id: Id| self.steps[id].operands().iter().copied().filter(|&a| varying[a]);
        let (mut ends, mut earliest, mut has_fork) = (vec![self.root()], self.root(), false);
        for id in (0..self.steps.len()).rev().filter(|&id| varying[id]) {
            match self.steps[id] {
                Step::Bound(..) => return None,
                Step::Call(function, _) if function.is_piecewise() => return None,
                // All later steps see the variable only through this one.
                _ if has_fork && earliest == id => {
                    ends.push(id);
                    has_fork = false;
                }
                _ => {}
            }
            has_fork |= operands(id).count() > 1;
            earliest = operands(id).fold(earliest, Id::min);
        }
        ends.push(earliest);
        ends.dedup();
        let link = |pair: &[Id]| self.between(pair[1], pair[0]);
        (ends.len() > LEAST_LINKS).then(|| ends.windows(2).rev().map(link).collect())
    }

    /// The step `last` as a function of the step `first`.
    fn between(&self, first: Id, last: Id) -> Self {
        let (mut builder, mut places) = (Builder::like(self), Vec::new());
        for (id, step) in self.steps[..=last].iter().enumerate() {
            places.push(match id == first {
                true => builder.only_variable(),
                false => builder.push(step.renumbered(|a| places[a])),
            });
        }
        builder.finish(places[last])
    }
}

/// The `link` on z, by its chord if that is sharper.
pub fn through(link: impl Fn(&ComplexBall) -> ComplexBall, z: &ComplexBall) -> ComplexBall {
    link(z).sharpened(z, |direct, z| {
        let may_gain = direct.is_finite() && z.radius_size() > Magnitude::ONE >> POINT;
        may_gain.then(|| by_chord(&link, z, direct.imag().is_zero()))
    })
}

fn by_chord(
    link: impl Fn(&ComplexBall) -> ComplexBall,
    z: &ComplexBall,
    is_real: bool,
) -> ComplexBall {
    let centre = z.centre();
    let offset = z - &centre;
    let h = offset.modulus_bound().with_bits(z.bits());
    let (value, around) = (link(&centre), centre.widened(&(h.clone() << REACH)));
    let most = (around.analytic_image(false, &link) - &value).modulus_bound();
    let error = most * 2 / ((1 << REACH) - 1i32).pow(2);
    let chord = (link(&(centre + &h)) - &value) / h * offset + value;
    if is_real { chord.real().widened(&error).into() } else { chord.widened(&error) }
}
