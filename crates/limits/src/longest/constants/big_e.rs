//! The entire function E = u F(u²), from which the integrands of the bridge and of the free walk are made.

use recwalk_ball::{Ball, ComplexBall};

/// From this Re u on, E is so near u that it has no zero, and the bound on the tails holds.
pub const TAIL_START: f64 = 4.0;

/// E = u erf u + c exp(−u²) with c = 1/√π, by its derivative erf u.
pub fn big_e(u: &ComplexBall) -> ComplexBall {
    let m = u.centre();
    let erf = m.erf();
    let at_centre = &m * &erf + (-m.square()).exp() / Ball::pi(u.bits()).sqrt();
    // Taylor's formula, with E″ = 2c exp(−u²) and c < 0.57.
    let offset = u - &m;
    let curvature = (-u.square()).exp().modulus_bound() * 0.57;
    (at_centre + erf * &offset).widened(&(curvature * offset.modulus_bound().square()))
}
