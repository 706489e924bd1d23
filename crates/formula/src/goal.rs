//! The loops that raise the precision of a job, until a ball has its bits or its digits are certain.

use crate::ComplexBall;
use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::rug::{Rational, float::Round};
use recwalk_precision::Number as Printed;
use recwalk_precision::{Decimal, Guarantee, Magnitude, bits_for};

/// With these, one result in thousands is still too near a boundary to round.
const GUARD_BITS: u32 = 14;

/// A result that is this many bits from a rounding boundary is taken to lie on it.
const TIE_BITS: u32 = 400;

/// The most bits that cancellation may add to those of the digits.
pub const MAX_EXTRA_BITS: u32 = 1 << 18;

/// What one pass at a precision gives.
pub struct Pass {
    pub numbers: Vec<Number>,
    pub guarantee: Guarantee,
    /// A result is looked for with this many bits beyond twice the digits, before it is taken for a zero.
    pub allowance: u32,
}

/// A job. It is run with more and more bits, and keeps what it has learnt.
pub type Passes<'a> = Box<dyn FnMut(u32) -> Result<Pass> + 'a>;

/// The bits with which a zero is looked for if a function is costly. They take it about a second.
pub const COSTLY_ALLOWANCE: u32 = 4_096;

impl Pass {
    pub fn of_ball(ball: ComplexBall) -> Self {
        Self::of_number(Number::inexact(ball))
    }

    pub fn of_number(x: Number) -> Self {
        Self { numbers: vec![x], guarantee: Guarantee::Proved, allowance: COSTLY_ALLOWANCE }
    }
}

/// Whether the radius lies so many bits below the size.
pub fn has_bits(z: &ComplexBall, bits: u32) -> bool {
    z.is_finite() && z.radius_size() <= z.size() >> bits
}

/// The balls of a job, each with the `wanted` bits unless it cannot be told from 0.
pub fn enclose(
    wanted: u32,
    mut pass: impl FnMut(u32) -> Result<Pass>,
) -> Result<(Vec<ComplexBall>, Guarantee)> {
    let mut bits = wanted + GUARD_BITS;
    loop {
        let Pass { numbers, guarantee, allowance } = pass(bits)?;
        let balls: Vec<_> = numbers.iter().map(|x| x.ball(wanted + GUARD_BITS)).collect();
        let most = 2 * (wanted + GUARD_BITS) + allowance.min(MAX_EXTRA_BITS);
        let is_zero = |z: &ComplexBall| {
            z.is_finite() && z.contains_zero() && (bits >= most || has_underflowed(z.size()))
        };
        if balls.iter().all(|z| has_bits(z, wanted) || is_zero(z)) {
            return Ok((balls, guarantee));
        } else if bits >= 2 * most {
            return Err(Error::Unresolved(format!(
                "the result is not settled by {bits} bits of precision"
            )));
        }
        bits = if bits < most { most.min(3 * bits) } else { 2 * most };
    }
}

pub struct Goal {
    pub digits: u32,
    /// Whether a fraction is given as such.
    pub keeps_fractions: bool,
}

/// What a pass shows of a real number.
enum Progress {
    Settled(Printed),
    /// The next pass needs so many bits.
    Needs(u32),
}

/// Whether a ball around 0 is only so wide because floats end there.
pub fn has_underflowed(size: Magnitude) -> bool {
    size < Magnitude::ONE >> (1 << 29)
}

impl Goal {
    pub fn new(digits: u32) -> Self {
        Self { digits, keeps_fractions: false }
    }

    fn first_bits(&self) -> u32 {
        bits_for(self.digits) + GUARD_BITS
    }

    fn most_bits(&self, allowance: u32) -> u32 {
        2 * self.first_bits() + allowance.min(MAX_EXTRA_BITS)
    }

    /// For an x that may be 0. `widest` is its largest finite ball in any pass so far.
    ///
    /// What is left of a cancellation shrinks as the bits rise. A ball that does not is the trace of a failure,
    /// as that of sin x is when x is known too roughly.
    fn near_zero(&self, x: &Number, widest: Magnitude, bits: u32, most: u32) -> Result<Progress> {
        let modulus = x.ball(64).real().abs();
        let (size, wanted) = (modulus.size(), bits_for(self.digits));
        let has_shrunk = size <= widest >> wanted;
        let excess = size.whole_bits_above(Magnitude::ONE >> wanted);
        let bound = Decimal::from_float_towards(&modulus.upper(), 2, Round::Up);
        match bound {
            Some(bound) if has_underflowed(size) => Ok(Progress::Settled(Printed::Below(bound))),
            _ if bits < most => Ok(Progress::Needs(most.min(4 * bits))),
            Some(bound) if has_shrunk && excess == 0 => {
                Ok(Progress::Settled(Printed::Below(bound)))
            }
            Some(_)
                if has_shrunk && excess < self.most_bits(MAX_EXTRA_BITS).saturating_sub(bits) =>
            {
                Ok(Progress::Needs(bits + excess + 2 * GUARD_BITS))
            }
            _ => Err(Error::Unresolved(format!(
                "no digit of the result is settled by {bits} bits of precision: \
                 too much cancels, the argument of a wave is known too roughly, \
                 or an argument cannot be told from a jump or a cut"
            ))),
        }
    }

    /// For an x that is clear of 0.
    fn rounded(&self, x: &Number, bits: u32) -> Result<Progress> {
        let ball = x.ball(x.bits());
        let ball = ball.real();
        if let Some(digits) = Decimal::from_estimate(&ball.to_estimate(), self.digits) {
            return Ok(Progress::Settled(Printed::Rounded(digits)));
        }
        let known = Magnitude::of(&ball.radius()).bits_below(ball.size());
        let missing = f64::from(bits_for(self.digits)) - known;
        let most = self.most_bits(MAX_EXTRA_BITS);
        if missing < -f64::from(TIE_BITS) {
            return Err(Error::Unresolved(format!(
                "the result, about {x}, lies halfway between two numbers of {} digits; ask for one more",
                self.digits
            )));
        } else if bits >= most {
            return Err(Error::Unresolved(format!(
                "the result is not settled by {bits} bits of precision"
            )));
        }
        // Beside a rounding boundary the spare bits are quadrupled.
        let more = if missing < 0.0 { -3.0 * missing } else { missing } as u32 + 2 * GUARD_BITS;
        Ok(Progress::Needs(most.min(bits.saturating_add(more.max((bits - self.first_bits()) / 2)))))
    }

    fn progress(
        &self,
        x: &Number,
        widest: &mut Magnitude,
        bits: u32,
        most: u32,
    ) -> Result<Progress> {
        match x.as_fraction() {
            Some(x) if self.keeps_fractions => Ok(Progress::Settled(Printed::Exact(x.clone()))),
            Some(x) => {
                Ok(Progress::Settled(Printed::Rounded(Decimal::from_rational(x, self.digits))))
            }
            None if x.may_be_zero() => {
                if x.is_finite() {
                    *widest = widest.max(x.ball(64).size());
                }
                self.near_zero(x, *widest, bits, most)
            }
            None => self.rounded(x, bits),
        }
    }

    /// The ends of a real x, rounded outwards.
    fn bounds(&self, x: &Number) -> Option<[Decimal; 2]> {
        let nearest = x.as_fraction().map(|x| (x, Decimal::from_rational(x, self.digits)));
        let is_whole = |(x, decimal): &(&Rational, Decimal)| {
            recwalk_precision::parse_exact(&decimal.to_string()).is_ok_and(|same| same == **x)
        };
        if let Some((_, decimal)) = nearest.filter(is_whole) {
            return Some([decimal.clone(), decimal]);
        }
        let ball = x.ball(x.bits());
        let rounded = |end, round| Decimal::from_float_towards(&end, self.digits, round);
        Some([rounded(ball.real().lower(), Round::Down)?, rounded(ball.real().upper(), Round::Up)?])
    }

    fn answer(&self, x: &Number, [value, imaginary]: [Printed; 2], guarantee: Guarantee) -> Answer {
        let is_real = x.parts()[1].is_zero();
        let is_exact = matches!((&value, &imaginary), (Printed::Exact(_), Printed::Exact(_)));
        let has_bounds = is_real && guarantee == Guarantee::Proved && !self.keeps_fractions;
        Answer {
            value,
            imaginary: (!is_real).then_some(imaginary),
            guarantee: if is_exact { Guarantee::Exact } else { guarantee },
            bounds: has_bounds.then(|| self.bounds(x)).flatten(),
        }
    }

    /// The answers of `pass`, which is run with more and more bits.
    pub fn reach(&self, mut pass: impl FnMut(u32) -> Result<Pass>) -> Result<Vec<Answer>> {
        let mut bits = self.first_bits();
        let mut widest = Vec::new();
        loop {
            let Pass { numbers, guarantee, allowance } = pass(bits)?;
            widest.resize(numbers.len(), [Magnitude::ZERO; 2]);
            let (mut answers, mut needed) = (Vec::new(), bits);
            for (x, widest) in numbers.iter().zip(&mut widest) {
                let mut settled = Vec::new();
                for (part, widest) in x.parts().iter().zip(widest) {
                    match self.progress(part, widest, bits, self.most_bits(allowance))? {
                        Progress::Settled(part) => settled.push(part),
                        Progress::Needs(more) => needed = needed.max(more),
                    }
                }
                answers.extend(settled.try_into().map(|parts| self.answer(x, parts, guarantee)));
            }
            if answers.len() == numbers.len() {
                return Ok(answers);
            }
            bits = needed;
        }
    }

    /// The same for a pass that gives one number.
    pub fn reach_one(&self, pass: impl FnMut(u32) -> Result<Pass>) -> Result<Answer> {
        Ok(self.reach(pass)?.swap_remove(0))
    }
}
