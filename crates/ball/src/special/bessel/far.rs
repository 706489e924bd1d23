//! For a large argument, by A(z) = e⁻ᶻ U*(ν + 1/2, 2ν + 1, 2z). Each gives `None` if z is too small for the goal.

use crate::Ball;
use crate::hypergeometric::Asymptotic;
use crate::rectangle::Rectangle;
use crate::special::{GUARD, side};

/// The order and the argument, with the bits of the goal.
struct Far {
    nu: Rectangle,
    z: Rectangle,
    goal: u32,
}

impl Far {
    fn new(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Self> {
        // Only at half an odd order does the series end. It saves the look.
        let may_reach = 3.0 * z.least().to_f64() + 4.0 * nu.most().to_f64() + 8.0 > f64::from(goal);
        let lifted =
            || Self { nu: nu.lifted(goal + GUARD), z: z.lifted(goal + GUARD), goal: goal + 2 };
        (may_reach || nu.is_exact_half_or_whole() && nu.as_whole().is_none()).then(lifted)
    }

    fn falling(&self, z: &Rectangle) -> Option<Rectangle> {
        let series = Asymptotic { a: &(0.5 + &self.nu), c: &(0.5 - &self.nu) }
            .at(&(z.clone() << 1), self.goal)?;
        Some(series * (-z).exp())
    }

    fn pi(&self) -> Ball {
        Ball::pi(self.z.bits())
    }

    /// K = √(π/2z) A(z): DLMF 10.39.6.
    fn k(&self, z: &Rectangle) -> Option<Rectangle> {
        Some(self.falling(z)? * z.sqrt().recip() * (self.pi() >> 1).sqrt())
    }

    /// I = [A(−z) ± i exp(±iπν) A(z)]/√(2πz), with the sign of Im z: DLMF 10.40.5. It holds for Re z ≥ 0
    /// and off the real axis.
    fn i(&self, z: &Rectangle) -> Option<Rectangle> {
        let sum = self.falling(&-z)? + self.falling(z)? * (&self.nu + 0.5).half_turns(&z.im);
        Some(sum * z.sqrt().recip() / (self.pi() << 1).sqrt())
    }

    /// Hankel's two functions, halved, for Re z > 0: DLMF 10.17.5 and 10.17.6.
    fn hankel(&self, z: &Rectangle) -> Option<[Rectangle; 2]> {
        let phase = (&self.nu + 0.5) >> 1;
        let scale = ((z * self.pi()) << 1).sqrt().recip();
        let first = self.falling(&-z.times_i())? * phase.half_turns(&Ball::new(-1, 2)) * &scale;
        if z.is_real() && self.nu.is_real() {
            let second = first.conj();
            return Some([first, second]);
        }
        Some([first, self.falling(&z.times_i())? * phase.half_turns(&Ball::new(1, 2)) * scale])
    }

    fn j(&self) -> Option<Rectangle> {
        let Self { nu, z, .. } = self;
        let to_the_right = |z| self.hankel(z).map(|[first, second]| first + second);
        match () {
            () if z.re.is_positive() => to_the_right(z),
            // DLMF 10.11.1.
            () if z.re.is_negative() => Some(to_the_right(&-z)? * nu.half_turns(&z.im)),
            // DLMF 10.27.6. The ball keeps clear of 0, so it lies on one side of the real axis.
            () => {
                Some(self.i(&-(z * side(&z.im)).times_i())? * (nu.clone() >> 1).half_turns(&z.im))
            }
        }
    }

    fn y(&self) -> Option<Rectangle> {
        let Self { nu, z, .. } = self;
        if z.re.is_positive() {
            return self.hankel(z).map(|[first, second]| (second - first).times_i());
        }
        // Y = ±iJ − (2/π) exp(∓iπν/2) K(∓iz), with the sign of Im z: DLMF 10.4.3 and 10.27.8.
        let j = self.j()?;
        let on_side = |sign: i32| {
            let k = self.k(&-(z * sign).times_i())?
                * (nu.clone() >> 1).half_turns(&Ball::new(-sign, 2));
            Some((&j * sign).times_i() - (k << 1) / self.pi())
        };
        match () {
            () if z.is_real() || z.im.is_positive() => on_side(1),
            () if z.im.is_negative() => on_side(-1),
            () => Some(on_side(1)?.union(&on_side(-1)?)),
        }
    }
}

pub fn j(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    Far::new(nu, z, goal)?.j()
}

pub fn y(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    Far::new(nu, z, goal)?.y()
}

pub fn i(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let far = Far::new(nu, z, goal)?;
    // DLMF 10.34.1.
    if z.re.is_negative() {
        Some(far.i(&-&far.z)? * far.nu.half_turns(&z.im))
    } else {
        far.i(&far.z)
    }
}

pub fn k(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let far = Far::new(nu, z, goal)?;
    far.k(&far.z)
}
