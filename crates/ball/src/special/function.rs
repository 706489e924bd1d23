//! From a formula to a function: its cut, its limits, and the bits that the formula loses.

use super::interpolate::{Formula, at_point, interpolated};
use crate::bound::Bound;
use crate::rectangle::{Rectangle, Role};

/// A function of some parameters and, last, an argument z. It is real for real parameters and z > 0.
pub struct Function<const N: usize> {
    pub formula: Formula<N>,
    /// Whether it is cut along z ≤ 0. If not, it is real on the whole axis, and analytic but for its poles.
    pub has_cut: fn(&[Rectangle; N]) -> bool,
    /// The largest modulus of each argument.
    pub limits: [Bound; N],
}

/// The largest order or parameter, 2²⁰. A series has about as many terms.
pub const PARAMETER: Bound = Bound::power_of_two(20);

/// The largest argument. Its exponential then still has a phase, at no great cost.
pub const ARGUMENT: Bound = Bound::power_of_two(1 << 16);

/// Most of the functions change by their own size within a distance near 1. A radius above this is wide.
const WIDE: Bound = Bound::power_of_two(-12);

impl<const N: usize> Function<N> {
    /// The function of these balls, to `bits` bits.
    pub fn of(&self, mut args: [Rectangle; N], bits: u32) -> Rectangle {
        let z = &args[N - 1];
        let has_cut = (self.has_cut)(&args);
        let is_real_on_axis = !has_cut || z.re.is_positive() || (z.is_real() && z.re.lower() >= 0);
        let is_constant_and_complex = |x: &Rectangle| x.role == Role::Value && !x.is_real();
        let role = match args.iter().map(|x| x.role).max() {
            Some(Role::RealOnAxis)
                if !is_real_on_axis || args.iter().any(is_constant_and_complex) =>
            {
                Role::Analytic
            }
            role => role.unwrap_or(Role::Value),
        };
        let is_within_limits = args.iter().zip(self.limits).all(|(x, limit)| {
            Bound::above(&x.re.mid).max(Bound::above(&x.im.mid)).max(x.rad())
                <= limit * Bound::new(1.001, 0)
        });
        if !is_within_limits || (has_cut && z.must_be_analytic() && z.distance_from_cut().is_zero())
        {
            return Rectangle { role, ..Rectangle::indeterminate(bits) };
        }
        let is_real = is_real_on_axis && args.iter().all(Rectangle::is_real);
        args.iter_mut().for_each(|x| x.role = Role::Value);
        let value = self.on_balls(args, bits, has_cut);
        let value = if is_real { value.re.into_bits(bits).into() } else { value.into_bits(bits) };
        Rectangle { role, ..value }
    }

    fn on_balls(&self, args: [Rectangle; N], bits: u32, has_cut: bool) -> Rectangle {
        if args.iter().all(|x| x.rad().is_zero()) {
            return at_point(self.formula, &args, bits);
        }
        let known_bits = |x: &Rectangle| {
            (x.most().max(Bound::ONE) / x.rad()).exponent().clamp(0, bits.into()) as u32
        };
        let goal = args.iter().map(known_bits).min().unwrap_or(bits) + 6;
        // Bits below the radius, or far below the goal, would only cost time.
        let shortened = |x: &Rectangle| {
            if x.rad().is_zero() || x.bits() <= 2 * goal + 64 {
                x.clone()
            } else {
                x.with_bits(
                    ((x.most() / x.rad()).exponent().clamp(0, x.bits().into()) as u32).max(goal)
                        + 32,
                )
            }
        };
        let direct = (self.formula)(&args.each_ref().map(shortened), goal);

        let z = &args[N - 1];
        let is_wide = args.iter().any(|x| x.rad() > WIDE) || (has_cut && z.is_wide());
        let expected = expected_spread(&args) + Bound::power_of_two(4 - i64::from(bits));
        if is_wide || direct.rad() <= direct.least() * expected {
            return direct;
        }
        let sharp = interpolated(self.formula, &args, goal, has_cut);
        sharp.filter(|sharp| sharp.rad() < direct.rad()).unwrap_or(direct)
    }
}

/// About the share by which these functions change over the balls, times a margin. It only steers.
fn expected_spread<const N: usize>(args: &[Rectangle; N]) -> Bound {
    /// For the logarithms in their slopes, and the few bits that any formula loses.
    const MARGIN: i32 = 6;
    let (z, parameters) = (&args[N - 1], &args[..N - 1]);
    let orders = parameters.iter().fold(Bound::ONE, |sum, a| sum + a.most());
    let of_z = z.rad() * (Bound::ONE + orders / z.most().max(Bound::LEAST_FLOAT));
    parameters.iter().fold(of_z, |sum, a| sum + a.rad()) << MARGIN
}
