//! The mark by which a proof learns whether a closure has read the value of its argument.
//!
//! A proof hands a closure a marked ball. All that is computed from it shares the mark, on any thread.
//! The fields are private to this file, so all other code, that of this crate too, has two ways to the
//! value: [`map`](ComplexBall::map) and [`update`](ComplexBall::update), whose result is marked, and
//! [`read`](ComplexBall::read), which tells the mark.

use super::pieces::{Pieces, Step};
use crate::Ball;
use crate::rectangle::{self, Rectangle, Role};
use crate::rug::{Complex, Float, Integer, Rational};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError};

/// The complex numbers whose two parts lie in two real balls.
///
/// ```
/// use recwalk_ball::ComplexBall;
/// let z = ComplexBall::new((3, 4), 100);
/// assert!((z.sqrt() - 2 - ComplexBall::i(100)).contains_zero());
/// ```
#[derive(Clone)]
pub struct ComplexBall {
    value: Rectangle,
    mark: Option<Arc<Mark>>,
}

/// What a closure has read of the balls that depend on its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// Nothing.
    Nothing,
    /// Real balls that hold a part or the modulus. What is computed from them is not analytic, but
    /// may still hold the closure's values.
    Parts,
    /// Something else, such as the midpoint.
    Value,
}

/// Shared by all the balls that depend on one argument.
pub struct Mark {
    /// It rises with each mark, so that a proof inside another has the higher.
    serial: u64,
    is_analytic: bool,
    parts_were_read: AtomicBool,
    value_was_read: AtomicBool,
    /// Whether abs, sign, min, max or floor may have changed its piece within a ball.
    met_corner: AtomicBool,
    memory: Memory,
}

/// What a mark does with the pieces of those functions.
enum Memory {
    None,
    Noting(Mutex<Pieces>),
    Recalling(Arc<Pieces>),
}

impl Mark {
    fn new(role: Role, memory: Memory) -> Arc<Self> {
        static MARKS: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self {
            serial: MARKS.fetch_add(1, SeqCst),
            is_analytic: role != Role::Value,
            parts_were_read: AtomicBool::new(false),
            value_was_read: AtomicBool::new(false),
            met_corner: AtomicBool::new(false),
            memory,
        })
    }

    fn reading(&self) -> Reading {
        if self.value_was_read.load(SeqCst) {
            Reading::Value
        } else if self.parts_were_read.load(SeqCst) {
            Reading::Parts
        } else {
            Reading::Nothing
        }
    }
}

impl ComplexBall {
    pub(crate) fn unmarked(value: Rectangle) -> Self {
        Self { value: Rectangle { role: Role::Value, ..value }, mark: None }
    }

    /// The value, at the price of any bound that is being proved from it.
    pub(crate) fn read(&self) -> &Rectangle {
        if let Some(mark) = &self.mark {
            mark.value_was_read.store(true, SeqCst);
        }
        &self.value
    }

    /// The value, for a caller that hands out only a real ball which holds a function of every point.
    pub(super) fn read_parts(&self) -> &Rectangle {
        if let Some(mark) = &self.mark {
            mark.parts_were_read.store(true, SeqCst);
        }
        &self.value
    }

    /// The bits of the midpoint. They follow from those of the operands, and say nothing of the value.
    pub fn bits(&self) -> u32 {
        self.value.bits()
    }

    /// `value`, which was computed from this ball, under its mark and with exactly `bits` bits.
    fn image(&self, value: Rectangle, bits: u32) -> Self {
        let value = if value.bits() == bits { value } else { value.with_bits(bits) };
        let mut image = Self { value, mark: self.mark.clone() };
        image.restore_role();
        image
    }

    /// A function that has dropped the role has not shown its result to be real on the axis.
    #[inline]
    fn restore_role(&mut self) {
        match &self.mark {
            Some(mark) if !mark.is_analytic => self.value.role = Role::Value,
            Some(_) if self.value.role == Role::Value => self.value.role = Role::Analytic,
            _ => {}
        }
    }

    /// `f` of the value.
    pub(crate) fn map(&self, f: impl Fn(&Rectangle) -> Rectangle) -> Self {
        self.map_to(self.bits(), f)
    }

    /// The same, with `bits` bits.
    pub(super) fn map_to(&self, bits: u32, f: impl Fn(&Rectangle) -> Rectangle) -> Self {
        self.image(f(&self.value), bits)
    }

    /// `f` of the value, in the storage of this ball.
    pub(super) fn into_image(self, f: impl Fn(Rectangle) -> Rectangle) -> Self {
        let mut image = Self { value: f(self.value), mark: self.mark };
        image.restore_role();
        image
    }

    /// Two functions of the value.
    pub(super) fn map_pair(&self, f: fn(&Rectangle) -> (Rectangle, Rectangle)) -> (Self, Self) {
        let (first, second) = f(&self.value);
        (self.image(first, self.bits()), self.image(second, self.bits()))
    }

    /// Lets `f` change the value by that of `other`.
    #[inline]
    pub(crate) fn update<T: ComplexOperand>(&mut self, other: T, f: fn(&mut Rectangle, &T::Plain)) {
        let (plain, mark) = other.split(Key(()));
        if let Some(mark) = mark {
            self.join(mark);
        }
        f(&mut self.value, plain);
        self.restore_role();
    }

    /// Any operand as a ball. An exact number gets so many `bits`.
    pub(crate) fn of_operand(operand: impl ComplexOperand, bits: u32) -> Self {
        let (plain, mark) = operand.split(Key(()));
        Self {
            value: rectangle::Operand::to_complex(plain, bits).into_owned(),
            mark: mark.cloned(),
        }
    }

    /// `f` of the values of several balls.
    pub(crate) fn map_all<const N: usize>(
        all: [Self; N],
        f: impl FnOnce([Rectangle; N]) -> Rectangle,
    ) -> Self {
        let marks: Vec<_> = all.iter().filter_map(|z| z.mark.clone()).collect();
        let mut result = Self { value: f(all.map(|z| z.value)), mark: None };
        marks.iter().for_each(|mark| result.join(mark));
        result.restore_role();
        result
    }

    /// Takes on `other`. Where the arguments of two proofs meet, the inner proof will read the result.
    /// So the outer one is void, and to the inner one its argument is a complex constant.
    fn join(&mut self, other: &Arc<Mark>) {
        match &self.mark {
            None => self.mark = Some(other.clone()),
            Some(own) if Arc::ptr_eq(own, other) => {}
            Some(own) => {
                let (outer, inner) =
                    if own.serial < other.serial { (own, other) } else { (other, own) };
                outer.value_was_read.store(true, SeqCst);
                self.mark = Some(inner.clone());
                self.value.role = Role::Analytic;
            }
        }
    }

    /// The value of `step` with which a piecewise function of this ball goes on, where its own rule has none.
    fn recalled(&self, step: Step) -> Option<Ball> {
        let (mark, x) = (self.mark.as_ref()?, &self.value.re);
        let value = step.on(x);
        if value.is_none() {
            mark.met_corner.store(true, SeqCst);
        }
        match &mark.memory {
            Memory::Noting(pieces) => {
                pieces.lock().unwrap_or_else(PoisonError::into_inner).note(step, x, value)
            }
            Memory::Recalling(pieces) if value.is_none() && self.value.role == Role::RealOnAxis => {
                return pieces.recall(step, x);
            }
            _ => {}
        }
        None
    }

    /// `plain` of the value; or past a corner of `step`, `piece` of the value and of that step at the anchor.
    pub(crate) fn map_by_pieces(
        &self,
        step: Step,
        plain: fn(&Rectangle) -> Rectangle,
        piece: fn(&Rectangle, Ball) -> Rectangle,
    ) -> Self {
        let level = self.recalled(step);
        self.map(|z| level.clone().map_or_else(|| plain(z), |level| piece(z, level)))
    }

    /// The one with the larger real part, or for a `side` of −1 the smaller.
    pub(super) fn extreme(&self, other: impl ComplexOperand, side: i32) -> Self {
        let mut result = self.clone();
        if self.mark.is_some() || other.split(Key(())).1.is_some() {
            let gap = self - &other;
            if let Some(sign) = gap.recalled(Step::Sign) {
                let own = gap
                    .map(|_| Rectangle::new(0, 2))
                    .into_image(|zero| Rectangle { role: Role::RealOnAxis, ..zero });
                return if sign.is_positive() == (side > 0) { own + self } else { own + other };
            }
        }
        result.update(other, if side > 0 { |z, w| *z = z.max(w) } else { |z, w| *z = z.min(w) });
        result
    }

    /// `f` of this ball under a new mark, and that mark.
    fn marked_image(
        &self,
        role: Role,
        memory: Memory,
        f: impl FnOnce(&Self) -> Self,
    ) -> (Self, Arc<Mark>) {
        let mark = Mark::new(role, memory);
        let argument =
            Self { value: Rectangle { role, ..self.read().clone() }, mark: Some(mark.clone()) };
        let image = f(&argument);
        let is_own = image.mark.as_ref().is_some_and(|other| Arc::ptr_eq(other, &mark));
        (if is_own { Self::unmarked(image.value) } else { image }, mark)
    }

    fn unread_image(&self, role: Role, memory: Memory, f: impl FnOnce(&Self) -> Self) -> Self {
        let (image, mark) = self.marked_image(role, memory, f);
        if mark.reading() == Reading::Nothing { image } else { Self::indeterminate(self.bits()) }
    }

    /// `f` of this ball if that shows `f` to be analytic on it, and otherwise an indeterminate ball.
    ///
    /// Inside `f`, a branch cut that meets the ball gives an indeterminate result. So does learning
    /// anything but the [`bits`](Self::bits) of a ball that depends on the argument, on any thread: by
    /// an accessor, a comparison or printing. [What a closure must not do](crate#closures-in-proofs).
    ///
    /// With `from_axis`, the result holds the analytic continuation of the values of `f` on the real
    /// axis, which the ball must meet. `abs`, `min`, `max` and `floor` then work away from their
    /// kinks and jumps, and roots and logarithms of negative numbers continue from above.
    ///
    /// ```
    /// use recwalk_ball::{Ball, ComplexBall};
    /// let around = |x| ComplexBall::new(x, 64).widened(&Ball::new(1, 64));
    /// assert!(around(2).analytic_image(false, |z| z.sqrt()).is_finite());
    /// assert!(!around(-2).analytic_image(false, |z| z.sqrt()).is_finite());
    /// ```
    #[must_use]
    pub fn analytic_image(&self, from_axis: bool, f: impl FnOnce(&Self) -> Self) -> Self {
        let role = if from_axis { Role::RealOnAxis } else { Role::Analytic };
        self.unread_image(role, Memory::None, f)
    }

    /// A function of some `operands` that looks at their values, and still keeps their marks.
    ///
    /// `f` is given each operand with no mark, and whether the result must be analytic in it. The caller vouches that `f` gives
    /// a ball which holds all values of one fixed function there, and is indeterminate unless that function is so analytic.
    pub fn vouched(operands: &[&Self], f: impl FnOnce(&[(Self, bool)]) -> Self) -> Self {
        let bare = |z: &&Self| {
            (Self::unmarked(z.value.clone()), z.mark.as_ref().is_some_and(|mark| mark.is_analytic))
        };
        let bits = operands.iter().map(|z| z.bits()).max().unwrap_or(2);
        let mut result = Self::unmarked(
            f(&operands.iter().map(bare).collect::<Vec<_>>()).read().with_bits(bits),
        );
        operands.iter().filter_map(|z| z.mark.as_ref()).for_each(|mark| result.join(mark));
        result.restore_role();
        result
    }

    /// This function of `z` in the ball that `sharper` makes of the two, with no mark, if that is narrower.
    ///
    /// The caller vouches that it holds the same function, on all of `z`.
    #[must_use]
    pub fn sharpened(&self, z: &Self, sharper: impl FnOnce(&Self, &Self) -> Option<Self>) -> Self {
        let [own, z] = [self, z].map(|x| Self::unmarked(x.value.clone()));
        match sharper(&own, &z).map(|other| other.read().clone()) {
            Some(other) if self.value.is_finite() && other.rad() < self.value.rad() => {
                self.image(Rectangle { role: self.value.role, ..other }, self.bits())
            }
            _ => self.clone(),
        }
    }

    /// The `value` of a function at `z`; or if it has none and z is exactly a whole number with no mark, `exactly` of that.
    pub fn or_at_whole(value: Self, z: &Self, exactly: impl FnOnce(Integer) -> Self) -> Self {
        let is_whole = || z.value.is_real() && z.value.re.is_exact() && z.value.re.mid.is_integer();
        let is_needed =
            z.mark.is_none() && value.mark.is_none() && !value.value.is_finite() && is_whole();
        is_needed.then(|| z.value.re.mid.to_integer()).flatten().map_or(value, exactly)
    }

    /// `f` of this ball, and what `f` has read on the way.
    pub fn watched_image(&self, f: impl FnOnce(&Self) -> Self) -> (Self, Reading) {
        let (image, reading, _) = self.image_and_corner(f);
        (image, reading)
    }

    /// The same, and whether abs, sign, min, max or floor may change its piece within the ball.
    pub fn image_and_corner(&self, f: impl FnOnce(&Self) -> Self) -> (Self, Reading, bool) {
        let (image, mark) = self.marked_image(Role::Value, Memory::None, f);
        (image, mark.reading(), mark.met_corner.load(SeqCst))
    }

    /// `f` of this real anchor, and the pieces that `f` takes there. There are none if `f` reads it.
    pub fn image_and_pieces(&self, f: impl FnOnce(&Self) -> Self) -> (Self, Arc<Pieces>) {
        let (image, mark) = self.marked_image(Role::Value, Memory::Noting(Mutex::default()), f);
        let pieces = match &mark.memory {
            Memory::Noting(pieces) if mark.reading() == Reading::Nothing => {
                pieces.lock().unwrap_or_else(PoisonError::into_inner).clone()
            }
            _ => Pieces::default(),
        };
        (image, Arc::new(pieces))
    }

    /// As [`analytic_image`](Self::analytic_image) from the axis, for the function that keeps the `pieces` of
    /// an anchor in this ball.
    #[must_use]
    pub fn continued_image(&self, pieces: &Arc<Pieces>, f: impl FnOnce(&Self) -> Self) -> Self {
        self.unread_image(Role::RealOnAxis, Memory::Recalling(pieces.clone()), f)
    }
}

/// The methods of a sealed trait can be called from anywhere, but only this file can make their argument.
pub struct Key(());

pub trait Sealed {
    type Plain: rectangle::Operand;

    fn split(&self, key: Key) -> (&Self::Plain, Option<&Arc<Mark>>);
}

/// A [`ComplexBall`], a `Complex` or any real [`Operand`](crate::Operand), or a reference to one.
pub trait ComplexOperand: Sealed {}

impl<T: Sealed> ComplexOperand for T {}

impl Sealed for ComplexBall {
    type Plain = Rectangle;

    #[inline]
    fn split(&self, _: Key) -> (&Rectangle, Option<&Arc<Mark>>) {
        (&self.value, self.mark.as_ref())
    }
}

impl<T: Sealed> Sealed for &T {
    type Plain = T::Plain;

    #[inline]
    fn split(&self, key: Key) -> (&T::Plain, Option<&Arc<Mark>>) {
        T::split(self, key)
    }
}

macro_rules! never_marked {
    ($($number:ty),*) => {$(
        impl Sealed for $number {
            type Plain = Self;

            #[inline]
            fn split(&self, _: Key) -> (&Self, Option<&Arc<Mark>>) {
                (self, None)
            }
        }
    )*};
}
never_marked!(Complex, Ball, Float, Integer, Rational, i32, u32, i64, u64, usize, f64);
