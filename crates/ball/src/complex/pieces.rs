//! Which piece of abs, sign, min, max and floor a closure takes, so that it can be continued past a corner.
//!
//! The closure is called at an anchor, and each of those functions notes its argument and its piece. On a
//! region around the anchor, a call then has an argument that meets the one noted for the same call, since
//! both hold the value at the anchor. So if all the notes that it meets name one piece, that is its piece.
//! The order of the calls plays no part, and they may come from any thread.

use crate::Ball;

/// A function of a real number that is constant piece by piece.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Sign,
    Floor,
}

impl Step {
    /// Its value, if that is the same on all of `x`.
    pub fn on(self, x: &Ball) -> Option<Ball> {
        match self {
            Self::Sign => (!x.contains_zero())
                .then(|| Ball::new(if x.mid.is_sign_positive() { 1 } else { -1 }, 2)),
            Self::Floor => Some(x.floor()).filter(Ball::is_exact),
        }
    }
}

#[derive(Clone)]
struct Note {
    step: Step,
    argument: Ball,
    value: Option<Ball>,
}

/// The pieces that a closure takes at one real point.
#[derive(Clone, Default)]
pub struct Pieces(Vec<Note>);

impl Pieces {
    pub(super) fn note(&mut self, step: Step, argument: &Ball, value: Option<Ball>) {
        self.0.push(Note { step, argument: argument.clone(), value });
    }

    /// The value at the anchor of the call that now has this `argument`.
    pub(super) fn recall(&self, step: Step, argument: &Ball) -> Option<Ball> {
        let is_met =
            |note: &&Note| note.step == step && (argument - &note.argument).contains_zero();
        let mut values = self.0.iter().filter(is_met).map(|note| &note.value);
        let first = values.next()?;
        values.all(|value| value == first).then(|| first.clone())?
    }
}
