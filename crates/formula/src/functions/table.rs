//! The functions. Each identity holds for the principal branches; numbers are those of the DLMF.

use super::asymptotic::Asymptotic;
use super::definition::Condition::{self, NotWholeFrom, Polynomial, RegularB, Such, WholeFrom};
use super::definition::Nature::{self, Analytic, Derives, LogSlope, Same, Slope, Solves};
use super::definition::{
    Cut, Definition, Entire, Place::*, Rule, at, function, identity, series, when,
};
use super::known::{
    self, by_polynomial, excess, has_negative_power, is_endless, is_not_positive, is_pole,
    unless_whole,
};
use crate::exact::Number;

const NEGATIVE: &[Cut] = &[Cut::Below(0)];
const BESSEL: [Rule; 3] = ["x^2", "x", "x^2 - a^2"];
const MODIFIED: [Rule; 3] = ["x^2", "x", "-x^2 - a^2"];
const FROM_ONE: &[Cut] = &[Cut::Above(1)];
const AIRY: [Rule; 3] = ["1", "0", "-x"];
const AIRY_PRIME: [Rule; 3] = ["x", "-1", "-x^2"];
const TRICOMI_POLYNOMIAL: Rule =
    "sum(binomial(-a, k)*rf(b + k, -a - k)*(-1)^(k - a)*x^k, k, 0, -a)"; // 13.2.7
const HERMITE: Rule = "2^a*sqrt(pi)*(rgamma((1 - a)/2)*hyp1f1(-a/2, 1/2, x^2) - 2*x*rgamma(-a/2)*hyp1f1((1 - a)/2, 3/2, x^2))";
const LAGUERRE: Rule = "(-1)^a/gamma(a + 1)*hyperu(-a, b + 1, x)"; // 13.6.19
const BEYOND_ONE: &[Cut] = &[Cut::Below(-1), Cut::Above(1)];

#[rustfmt::skip]
pub static TABLE: &[Definition] = &[
    function("sqrt", |z| z[0].sqrt(), Same("x^(1/2)")).opens("elementary"),
    function("exp", |z| z[0].exp(), Nature::Exp),
    function("expm1", |z| z[0].exp_m1(), Same("exp(x) - 1")),
    function("log", |z| z[0].ln(), Nature::Log).or(&["ln"]).cut(NEGATIVE).infinite(|z| z[0].is_zero()),
    function("log1p", |z| z[0].ln_1p(), Same("log(1 + x)")),

    function("sin", |z| z[0].sin(), Nature::Sin).opens("circular and hyperbolic").exact(known::sin).within(-1.0, 1.0)
        .with(&[at(Far, "(exp(i*x) - exp(-i*x))/(2*i)")]),
    function("cos", |z| z[0].cos(), Nature::Cos).exact(known::cos).within(-1.0, 1.0).with(&[at(Far, "(exp(i*x) + exp(-i*x))/2")]),
    function("tan", |z| z[0].tan(), Same("sin(x)/cos(x)")),
    function("cot", |z| z[0].cot(), Same("cos(x)/sin(x)")),
    function("sec", |z| z[0].sec(), Same("1/cos(x)")),
    function("csc", |z| z[0].csc(), Same("1/sin(x)")),
    function("sinh", |z| z[0].sinh(), Same("(exp(x) - exp(-x))/2")),
    function("cosh", |z| z[0].cosh(), Same("(exp(x) + exp(-x))/2")),
    function("tanh", |z| z[0].tanh(), Same("sinh(x)/cosh(x)")).within(-1.0, 1.0),
    function("coth", |z| z[0].coth(), Same("cosh(x)/sinh(x)")),
    function("sech", |z| z[0].sech(), Same("1/cosh(x)")).within(0.0, 1.0),
    function("csch", |z| z[0].csch(), Same("1/sinh(x)")),

    function("asin", |z| z[0].asin(), Slope("(1 - x^2)^(-1/2)")).opens("their inverses, also with `arc`").exact(known::asin)
        .cut(BEYOND_ONE)
        .with(&[at(Singular, "-i*log(i*x + sqrt(1 + x)*sqrt(1 - x))")]),
    function("acos", |z| z[0].acos(), Slope("-(1 - x^2)^(-1/2)")).exact(known::acos).cut(BEYOND_ONE)
        .with(&[at(Singular, "pi/2 - asin(x)")]),
    function("atan", |z| z[0].atan(), Slope("1/(1 + x^2)")).exact(known::atan).within(-1.6, 1.6)
        .cut(&[Cut::Imaginary]).infinite(|z| (z[0] * z[0]).as_whole() == Some(-1))
        .with(&[at(Right, "pi/2 - atan(1/x)"), at(Left, "-atan(-x)"), at(Singular, "-i*atanh(i*x)")]),
    function("acot", |z| z[0].acot(), Same("atan(1/x)")),
    function("asec", |z| z[0].asec(), Same("acos(1/x)")),
    function("acsc", |z| z[0].acsc(), Same("asin(1/x)")),
    function("asinh", |z| z[0].asinh(), Slope("(1 + x^2)^(-1/2)")).cut(&[Cut::Imaginary]).with(&[
        at(Right, "log(x) + log(1 + sqrt(1 + 1/x^2))"), at(Left, "-asinh(-x)"), at(Singular, "-i*asin(i*x)"),
    ]),
    function("acosh", |z| z[0].acosh(), Slope("1/(sqrt(x - 1)*sqrt(x + 1))")).cut(&[Cut::Below(1)])
        .with(&[at(Negative, "i*acos(x)"), at(Singular, "log(x + sqrt(x - 1)*sqrt(x + 1))")]),
    function("atanh", |z| z[0].atanh(), Slope("1/(1 - x^2)")).infinite(|z| matches!(z[0].as_whole(), Some(1 | -1))).cut(BEYOND_ONE)
        .with(&[at(Singular, "(log(1 + x) - log(1 - x))/2")]),
    function("acoth", |z| z[0].acoth(), Same("atanh(1/x)")),
    function("asech", |z| z[0].asech(), Same("acosh(1/x)")),
    function("acsch", |z| z[0].acsch(), Same("asinh(1/x)")),

    function("abs", |z| z[0].abs(), Analytic).opens("piecewise").piecewise().exact(known::abs)
        .with(&[at(Real, "x*sign(x)")]),
    function("sign", |z| z[0].sign(), Nature::Sign).piecewise().exact(known::sign).within(-1.0, 1.0),
    function("floor", |z| z[0].floor(), Nature::Floor).piecewise().exact(known::floor),
    identity("ceil", "-floor(-x)"),
    identity("frac", "x - floor(x)"),
    identity("heaviside", "(1 + sign(x))/2").within(0.0, 1.0),
    function("re", |z| z[0].re(), Analytic).piecewise().exact(|z, _| Some(z[0].parts()[0].clone())).with(&[at(Real, "x")]),
    function("im", |z| z[0].im(), Analytic).piecewise().exact(|z, _| Some(z[0].parts()[1].clone())).with(&[at(Real, "0")]),
    function("min", |z| z[0].min(z[1]), Analytic).piecewise().exact(known::min).of("x, y")
        .with(&[at(Real, "(1 - sign(a - x))/2*a + (1 + sign(a - x))/2*x")]),
    function("max", |z| z[0].max(z[1]), Analytic).piecewise().exact(known::max).of("x, y")
        .with(&[at(Real, "(1 + sign(a - x))/2*a + (1 - sign(a - x))/2*x")]),

    function("erf", |z| z[0].erf(), Slope("2/sqrt(pi)*exp(-x^2)")).opens("error functions").within(-1.0, 1.0)
        .with(&[at(Right, "1 - erfc(x)"), at(Left, "erfc(-x) - 1")]),
    function("erfc", |z| z[0].erfc(), Slope("-2/sqrt(pi)*exp(-x^2)")).within(0.0, 2.0)
        .with(&[at(Right, "exp(-x^2)*erfcx(x)"), at(Left, "2 - erfc(-x)")]),
    function("erfcx", |z| z[0].erfcx(), Derives("-4/sqrt(pi)*hermite(-2, x)")).with(&[
        at(Finite, "exp(x^2)*erfc(x)"),
        at(Right, "tricomi(1/2, 1/2, x^2)/(sqrt(pi)*x)"), // 13.6.7
        at(Left, "2*exp(x^2) - erfcx(-x)"),
    ]),
    identity("erfi", "2/sqrt(pi)*x*hyp1f1(1/2, 3/2, x^2)"), // 7.11.4

    function("gamma", |z| z[0].gamma(), LogSlope("digamma(x)")).or(&["Γ"]).opens("gamma")
        .exact(known::gamma).infinite(|z| is_pole(z[0])).costly(0)
        .with(&[at(Pole, "pi/(sin(pi*x)*gamma(1 - x))"), at(Far, "exp(loggamma(x))")]),
    function("rgamma", |z| z[0].recip_gamma(), Same("1/gamma(x)")).exact(known::rgamma).costly(0),
    function("loggamma", |z| z[0].ln_gamma(), Slope("digamma(x)")).or(&["lgamma", "lngamma"])
        .infinite(|z| is_pole(z[0])).costly(0).cut(NEGATIVE).with(&[
        at(At(0), "loggamma(1 + x) - log(x)"),
        at(Far, "(x - 1/2)*log(x) - x + log(2*pi)/2 + stirling(x)"), // 5.11.1
    ]),
    function("digamma", |z| z[0].digamma(), Nature::Digamma).or(&["psi", "ψ"])
        .exact(known::digamma).infinite(|z| is_pole(z[0])).costly(0).with(&[
        at(Pole, "digamma(1 - x) - pi*cot(pi*x)"),
        at(Far, "log(x) - 1/(2*x) + stirlingslope(x)"), // 5.11.2
    ]),
    function("polygamma", |z| z[1].polygamma(z[0]), Derives("polygamma(a + 1, x)")).of("n, x").costly(1).infinite(|z| is_pole(z[1]))
        .refuses(|z| unless_whole(z[0], 0, "needs a whole order from 0 on")).exact(|z, bits| known::digamma(&z[1..], bits).filter(|_| z[0].is_zero())).with(&[
        when(Such(|z| z[0].is_zero()), Anywhere, "digamma(x)"),
        when(WholeFrom(1), Anywhere, "-(-1)^a*gamma(a + 1)*hurwitz(a + 1, x)"), // 25.11.12
    ]),
    identity("harmonic", "digamma(x + 1) + euler"),
    function("beta", |z| z[0].beta(z[1]), Same("gamma(a)*gamma(x)*rgamma(a + x)")).exact(known::beta).of("a, b").costly(0),
    function("binomial", |z| z[1].binomial(z[0]), Same("gamma(a + 1)*rgamma(x + 1)*rgamma(a - x + 1)")).exact(known::binomial).of("n, k").costly(0),
    function("rf", |z| z[1].rising(z[0]), Same("gamma(a + x)*rgamma(a)")).exact(known::rf).of("x, n").costly(0),

    function("uppergamma", |z| z[1].upper_gamma(z[0]), Slope("-x^(a - 1)*exp(-x)")).opens("incomplete, not regularised")
        .infinite(|z| z[1].is_zero() && is_not_positive(z[0])).of("a, x").costly(1).cut(NEGATIVE)
        .with(&[at(At(0), "x^a*expint(1 - a, x)"), at(Far, "x^a*expint(1 - a, x)")]),
    function("lowergamma", |z| z[1].lower_gamma(z[0]), Slope("x^(a - 1)*exp(-x)"))
        .infinite(|z| is_pole(z[0]) || (z[1].is_zero() && is_not_positive(z[0]))).of("a, x").costly(1).cut(NEGATIVE)
        .with(&[at(At(0), "x^a/a*kummer(a, a + 1, -x)"), at(Far, "gamma(a) - uppergamma(a, x)")]), // 8.5.1
    function("expint", |z| z[1].expint(z[0]), Solves(["x", "x + 2 - a", "1 - a"], "-expint(a - 1, x)")).opens("integrals")
        .infinite(|z| z[1].is_zero() && is_not_positive(&(z[0] - &Number::fraction(1, 2)))).of("n, x").costly(1).cut(NEGATIVE).with(&[
        when(WholeFrom(1), At(0), "(-x)^(a - 1)/gamma(a)*(digamma(a) - log(x)) - expsum(a, x)"), // 8.19.8
        when(NotWholeFrom(1), At(0), "x^(a - 1)*gamma(1 - a) - kummer(1 - a, 2 - a, -x)/(1 - a)"), // 8.19.10
        at(Far, "exp(-x)/x*tricomi(a, a, x)"), // 13.6.6
    ]),
    function("ei", |z| z[0].ei(), Slope("exp(x)/x")).cut(NEGATIVE).infinite(|z| z[0].is_zero()).with(&[
        at(Negative, "-expint(1, -x)"),
        at(At(0), "euler + (log(x) - log(1/x))/2 + expsum(1, -x)"), // 6.6.1, and real on the cut
        at(FarPositive, "-expint(1, -x) - i*pi"), // 6.2.6
    ]),
    function("si", |z| z[0].si(), Slope("sin(x)/x")).within(-2.0, 2.0).with(&[
        at(Right, "pi/2 + (expint(1, i*x) - expint(1, -i*x))/(2*i)"), // 6.5.5
        at(Left, "-si(-x)"),
    ]),
    function("ci", |z| z[0].ci(), Slope("cos(x)/x")).infinite(|z| z[0].is_zero()).cut(NEGATIVE).with(&[
        at(At(0), "euler + log(x) + (expsum(1, i*x) + expsum(1, -i*x))/2"), // 6.6.6
        at(Right, "-(expint(1, i*x) + expint(1, -i*x))/2"), // 6.5.6
    ]),
    identity("li", "ei(log(x))").exact(|z, _| z[0].is_zero().then(|| z[0].clone())),
    function("ellipk", |z| z[0].elliptic_k(), Same("pi/2*hyp2f1(1/2, 1/2, 1, x)")),
    function("ellipe", |z| z[0].elliptic_e(), Same("pi/2*hyp2f1(-1/2, 1/2, 1, x)")).exact(|z, _| (z[0].as_whole() == Some(1)).then(|| z[0].clone())),

    function("besselj", |z| z[1].bessel_j(z[0]), Solves(BESSEL, "a/x*besselj(a, x) - besselj(a + 1, x)")).opens("Bessel").infinite(has_negative_power)
        .of("nu, x").costly(1).cut(NEGATIVE).with(&[
        when(Condition::WHOLE, At(0), "sign(a + 1/2)^a*(x/2)^abs(a)/gamma(abs(a) + 1)*limiting(abs(a) + 1, -x^2/4)"),
        when(Condition::NOT_WHOLE, At(0), "(x/2)^a/gamma(a + 1)*limiting(a + 1, -x^2/4)"), // 10.16.9
        at(Right, "(hankel(a, 1, x) + hankel(a, -1, x))/2"),
        at(Negative, "(-1)^a*besselj(a, -x)"),
    ]),
    function("bessely", |z| z[1].bessel_y(z[0]), Solves(BESSEL, "a/x*bessely(a, x) - bessely(a + 1, x)")).exact(known::bessely)
        .infinite(|z| z[1].is_zero() && !known::may_be_half_below_whole(z[0])).of("nu, x").costly(1).cut(NEGATIVE).with(&[
        when(Condition::WHOLE, At(0), // 10.8.1
            "(2*log(x/2)*besselj(a, x) - sign(a + 1/2)^a*besselsum(abs(a), -x^2/4)/(x/2)^abs(a))/pi"),
        when(Condition::NOT_WHOLE, At(0), "(besselj(a, x)*cos(pi*a) - besselj(-a, x))/sin(pi*a)"),
        at(Right, "(hankel(a, 1, x) - hankel(a, -1, x))/(2*i)"),
    ]),
    function("besseli", |z| z[1].bessel_i(z[0]), Solves(MODIFIED, "a/x*besseli(a, x) + besseli(a + 1, x)")).infinite(has_negative_power)
        .of("nu, x").costly(1).cut(NEGATIVE).with(&[
        when(Condition::WHOLE, At(0), "(x/2)^abs(a)/gamma(abs(a) + 1)*limiting(abs(a) + 1, x^2/4)"),
        when(Condition::NOT_WHOLE, At(0), "(x/2)^a/gamma(a + 1)*limiting(a + 1, x^2/4)"), // 10.39.9
        at(FarPositive, "i/pi*(besselk(a, -x) - exp(-i*pi*a)*besselk(a, x))"), // 10.34.2
        at(Right, "exp(x)/sqrt(2*pi)/sqrt(x)*modified(a, x)"), // 10.40.5
        at(Negative, "(-1)^a*besseli(a, -x)"),
    ]),
    function("besselk", |z| z[1].bessel_k(z[0]), Solves(MODIFIED, "a/x*besselk(a, x) - besselk(a + 1, x)"))
        .infinite(|z| z[1].is_zero() && (is_not_positive(z[0]) || is_not_positive(&-z[0]))).of("nu, x").costly(1).cut(NEGATIVE).with(&[
        when(Condition::WHOLE, At(0), // 10.31.1
            "besselsum(abs(a), x^2/4)/(2*(x/2)^abs(a)) - (-1)^a*log(x/2)*besseli(a, x)"),
        when(Condition::NOT_WHOLE, At(0), "pi/2*(besseli(-a, x) - besseli(a, x))/sin(pi*a)"),
        at(Far, "sqrt(pi/2)/sqrt(x)*exp(-x)*tricomi(a + 1/2, 2*a + 1, 2*x)"), // 10.39.6
    ]),
    // The Hankel function of the first kind for b = 1, and of the second for b = −1: 10.16.6.
    series("hankel", "a, b, x", Analytic).with(&[at(Anywhere,
        "sqrt(2/pi)/sqrt(x)*exp(b*i*(x - pi*(a/2 + 1/4)))*tricomi(a + 1/2, 2*a + 1, -2*b*i*x)")]),

    // 9.6.2 to 9.6.9.
    function("airyai", |z| z[0].airy_ai(), Solves(AIRY, "airyaiprime(x)")).opens("Airy").costly(0).within(-0.42, 0.54).with(&[
        at(WideRight, "sqrt(x/3)/pi*besselk(1/3, 2/3*x^(3/2))"),
        at(Left, "sqrt(-x)/3*(besselj(1/3, 2/3*(-x)^(3/2)) + besselj(-1/3, 2/3*(-x)^(3/2)))"),
    ]),
    function("airybi", |z| z[0].airy_bi(), Solves(AIRY, "airybiprime(x)")).costly(0).with(&[
        at(Right, "sqrt(x/3)*(besseli(1/3, 2/3*x^(3/2)) + besseli(-1/3, 2/3*x^(3/2)))"),
        at(Left, "sqrt(-x/3)*(besselj(-1/3, 2/3*(-x)^(3/2)) - besselj(1/3, 2/3*(-x)^(3/2)))"),
    ]),
    function("airyaiprime", |z| z[0].airy_ai_prime(), Solves(AIRY_PRIME, "x*airyai(x)")).costly(0).with(&[
        at(WideRight, "-x/(pi*sqrt(3))*besselk(2/3, 2/3*x^(3/2))"),
        at(Left, "x/3*(besselj(-2/3, 2/3*(-x)^(3/2)) - besselj(2/3, 2/3*(-x)^(3/2)))"),
    ]),
    function("airybiprime", |z| z[0].airy_bi_prime(), Solves(AIRY_PRIME, "x*airybi(x)")).costly(0).with(&[
        at(Right, "x/sqrt(3)*(besseli(2/3, 2/3*x^(3/2)) + besseli(-2/3, 2/3*x^(3/2)))"),
        at(Left, "-x/sqrt(3)*(besselj(2/3, 2/3*(-x)^(3/2)) + besselj(-2/3, 2/3*(-x)^(3/2)))"),
    ]),
    function("airyaizero", |z| z[0].airy_ai_zero(), Analytic).piecewise().costly(0)
        .refuses(|z| unless_whole(z[0], 1, "needs a whole number from 1 on")),
    // The same in a sum, where its argument is known to be whole.
    function("airyaizero", |z| z[0].airy_ai_zero(), Analytic).piecewise().costly(0).hidden()
        .refuses(|z| unless_whole(z[0], 1, "needs a whole number from 1 on"))
        .with(&[at(FarPositive, "-(3*pi*(4*x - 1)/8)^(2/3)*airyshare(x)")]),

    function("hyp1f1", |z| z[2].hyp1f1(z[0], z[1]), Solves(["x", "b - x", "-a"], "a/b*hyp1f1(a + 1, b + 1, x)")).opens("hypergeometric")
        .exact(known::terminating)
        .infinite(|z| is_pole(z[1]) && !(-z[0]).may_be_whole_from(0) && !z[2].may_be_zero())
        .of("a, b, x").costly(2).with(&[
        when(Polynomial, Anywhere, "polynomial(a, b, x)"),
        at(At(0), "kummer(a, b, x)"),
        when(RegularB, FarPositive, // 13.2.41
            "gamma(b)*(rgamma(a)*x^(a - b)*exp(x)*tricomi(b - a, b, -x) + rgamma(b - a)*(-x)^-a*tricomi(a, b, x))"),
        when(RegularB, Negative, "exp(x)*hyp1f1(b - a, b, -x)"), // 13.2.39
    ]),
    function("hyperu", |z| z[2].hyperu(z[0], z[1]), Solves(["x", "b - x", "-a"], "-a*hyperu(a + 1, b + 1, x)")).of("a, b, x").costly(2)
        .cut(NEGATIVE).exact(|z, bits| by_polynomial(TRICOMI_POLYNOMIAL, -1, z, bits))
        .infinite(|z| z[2].is_zero() && !(-z[0]).may_be_whole_from(0) && is_not_positive(&(&Number::fraction(1, 2) - z[1]))).with(&[
        when(Polynomial, Anywhere, TRICOMI_POLYNOMIAL),
        when(Such(|z| !z[1].may_be_whole_from(i64::MIN)), At(0), // 13.2.42
            "gamma(1 - b)*rgamma(a - b + 1)*kummer(a, b, x) + gamma(b - 1)*rgamma(a)*x^(1 - b)*kummer(a - b + 1, 2 - b, x)"),
        when(Such(|z| is_pole(z[1])), At(0), "x^(1 - b)*hyperu(a - b + 1, 2 - b, x)"), // 13.2.40
        when(Such(|z| WholeFrom(1).holds(&z[1..]) && !(-z[0]).may_be_whole_from(0)), At(0), // 13.2.9
            "(-1)^b*rgamma(b)*rgamma(a - b + 1)*((log(x) + digamma(a) + euler - digamma(b))*kummer(a, b, x) + kummerslope(a, b, x)) \
             + rgamma(a)*sum(gamma(k)*rf(1 - a + k, b - 1 - k)/gamma(b - k)/x^k, k, 1, b - 1)"),
        at(Far, "x^-a*tricomi(a, b, x)"),
    ]),
    function("hyp2f1", |z| z[3].hyp2f1(z[0], z[1], z[2]), Solves(["x*(1 - x)", "c - (a + b + 1)*x", "-a*b"], "a*b/c*hyp2f1(a + 1, b + 1, c + 1, x)"))
        .of("a, b, c, x").costly(3).cut(FROM_ONE).exact(known::terminating).infinite(|z| {
            let ends = z[..2].iter().any(|&a| (-a).may_be_whole_from(0));
            !ends && ((is_pole(z[2]) && !z[3].may_be_zero()) || (z[3].as_whole() == Some(1) && is_not_positive(&excess(z))))
        }).with(&[
        when(Polynomial, Anywhere, "gausspolynomial(a, b, c, x)"),
        when(Such(|z| Polynomial.holds(&z[1..])), Anywhere, "gausspolynomial(b, a, c, x)"),
        at(At(0), "gauss(a, b, c, x)"),
        when(Such(|z| is_endless(z) && !excess(z).may_be_whole_from(i64::MIN)), At(1), // 15.8.4
            "gamma(c)*(gamma(c - a - b)*rgamma(c - a)*rgamma(c - b)*gauss(a, b, a + b - c + 1, 1 - x) \
             + gamma(a + b - c)*rgamma(a)*rgamma(b)*(1 - x)^(c - a - b)*gauss(c - a, c - b, c - a - b + 1, 1 - x))"),
        when(Such(|z| is_endless(z) && WholeFrom(0).holds(&[&excess(z)])), At(1), // 15.8.10
            "gamma(c)*(rgamma(c - a)*rgamma(c - b)*sum(rf(a, k)*rf(b, k)*gamma(c - a - b - k)/gamma(k + 1)*(x - 1)^k, k, 0, c - a - b - 1) \
             - (x - 1)^(c - a - b)*rgamma(a)*rgamma(b)*rgamma(c - a - b + 1)*(gaussslope(c - a, c - b, c - a - b + 1, 1 - x) \
             + (log(1 - x) + digamma(c - a) + digamma(c - b) + euler - digamma(c - a - b + 1))*gauss(c - a, c - b, c - a - b + 1, 1 - x)))"),
        when(Such(|z| is_endless(z) && WholeFrom(1).holds(&[&-&excess(z)])), At(1), "(1 - x)^(c - a - b)*hyp2f1(c - a, c - b, c, x)"),
        when(Such(is_endless), Left, "(1 - x)^-a*hyp2f1(a, c - b, c, x/(x - 1))"), // 15.8.1
    ]),
    identity("pcfd", "2^(-a/2)*exp(-x^2/4)*hermite(a, x/sqrt(2))").of("n, x"), // 12.7.2
    identity("legendre", "hyp2f1(-a, a + 1, 1, (1 - x)/2)").of("n, x").opens("polynomials, of any degree"),
    identity("chebyt", "hyp2f1(-a, a, 1/2, (1 - x)/2)").of("n, x"),
    function("hermite", |z| z[1].hermite(z[0]), Solves(["1", "-2*x", "2*a"], "2*a*hermite(a - 1, x)")).of("n, x").costly(1)
        .exact(|z, bits| by_polynomial(HERMITE, 1, z, bits)).with(&[
        at(Right, "2^a*hyperu(-a/2, 1/2, x^2)"),
        when(WholeFrom(0), Left, "(-1)^a*hermite(a, -x)"),
        at(At(0), HERMITE),
        when(WholeFrom(0), Finite, HERMITE),
        at(Far, HERMITE),
    ]),
    function("laguerre", |z| z[2].laguerre(z[0], z[1]), Derives("-laguerre(a - 1, b + 1, x)")).of("n, a, x").costly(2)
        .exact(|z, bits| by_polynomial(LAGUERRE, 1, z, bits)).with(&[
        when(WholeFrom(0), Anywhere, LAGUERRE),
        when(Such(|z| !z[0].may_be_whole_from(0) && RegularB.holds(&[z[0], &(z[1] + &Number::fraction(1, 2))])), Anywhere,
            "gamma(a + b + 1)*rgamma(a + 1)*rgamma(b + 1)*hyp1f1(-a, b + 1, x)"),
    ]),

    function("zeta", |z| z[0].zeta(), Analytic).opens("others").or(&["ζ"]).infinite(|z| z[0].as_whole() == Some(1))
        .costly(1).with(&[at(At(1), "1/(x - 1) + stieltjes(x - 1)"), at(Right, "1 + 2^-x + 3^-x + 4^-x*dirichlet(x)")]),
    function("hurwitz", |z| z[1].hurwitz_zeta(z[0]), Derives("-a*hurwitz(a + 1, x)")).of("s, a").costly(1).cut(NEGATIVE)
        .infinite(|z| z[0].as_whole() == Some(1) || (is_pole(z[1]) && z[0].real_sign().is_some_and(|sign| sign.is_gt()))).with(&[
        at(Pole, "sum((x + k)^-a, k, 0, floor(1/2 - re(x))) + hurwitz(a, x + floor(3/2 - re(x)))"),
        at(Far, "x^(1 - a)*maclaurin(a, x)"), // 25.11.43
    ]),
    function("polylog", |z| z[1].polylog(z[0]), Derives("polylog(a - 1, x)/x")).of("s, x").costly(1).cut(FROM_ONE)
        .infinite(|z| z[1].as_whole() == Some(1) && is_not_positive(&(z[0] - &Number::fraction(1, 2)))).with(&[
        when(Such(|z| z[0].is_zero()), Anywhere, "x/(1 - x)"),
        at(At(0), "powers(a, x)"),
        when(NotWholeFrom(1), At(1), "gamma(1 - a)*(-log(x))^(a - 1) + zetas(a, log(x))"), // 25.12.12
        when(WholeFrom(1), At(1), "log(x)^(a - 1)/gamma(a)*(harmonic(a - 1) - log(-log(x))) + zetas(a, log(x))"),
        when(Such(|z| !z[0].may_be_zero()), Far, "(2*pi*i)^a*rgamma(a)*hurwitz(1 - a, 1/2 + log(-x)/(2*pi*i)) - exp(i*pi*a)*polylog(a, 1/x)"),
    ]),
    function("lambertw", |z| z[0].lambert_w(0), Derives("1/(x + exp(lambertw(x)))")).cut(NEGATIVE).exact(known::lambertw).with(&[
        at(At(0), "tree(4*x)"),
        at(OverMinusE { is_real: false }, "branch(sqrt(2*(e*x + 1)))"),
        at(Far, "log(x)*omega(sqrt(log(x)))"),
    ]),
    function("lambertwk", |z| z[1].lambert_w(z[0]), Derives("1/(x + exp(lambertwk(a, x)))")).of("k, x").exact(known::lambertw)
        .cut(&[Cut::Below(0), Cut::Above(0)]).infinite(|z| z[1].is_zero() && !z[0].may_be_zero())
        .refuses(|z| unless_whole(z[0], i64::MIN, "needs a whole number for its branch")).with(&[
        when(Such(|z| z[0].is_zero()), Anywhere, "lambertw(x)"),
        when(Such(|z| z[0].as_whole() == Some(-1)), OverMinusE { is_real: true }, "branch(-sqrt(2*(e*x + 1)))"),
    ]),
    function("jtheta", |z| z[2].jtheta(z[0], z[1]), Analytic).of("n, z, q").costly(1).cut(NEGATIVE).refuses(known::outside_theta).with(&[
        when(Such(|z| matches!(z[0].as_whole(), Some(1..=4))), At(0), "x^(floor((4 - a)/2)/4)*theta(a, b, x)"),
        when(Such(|z| matches!(z[0].as_whole(), Some(2..=4)) && z[1].is_zero()), At(1), // 20.7.31 to 20.7.33
            "sqrt(-pi/log(x))*exp(floor(a/4)*pi^2/(4*log(x)))*theta(6 - a, 0, exp(pi^2/log(x)))"),
    ]),

    series("gauss", "a, b, c, x", Nature::Entire(Entire::Gauss)),
    series("gausspolynomial", "a, b, c, x", Nature::Polynomial(Entire::Gauss)),
    series("gaussslope", "a, b, c, x", Nature::Entire(Entire::Slope)),
    series("kummerslope", "a, b, x", Nature::Entire(Entire::Slope)),
    series("powers", "a, x", Nature::Entire(Entire::Polylog)),
    series("zetas", "a, x", Nature::Entire(Entire::Zetas)),
    series("tree", "x", Nature::Entire(Entire::Tree)),
    series("branch", "x", Nature::Entire(Entire::Branch)),
    series("theta", "a, b, x", Nature::Entire(Entire::Theta)),
    series("maclaurin", "a, x", Nature::Asymptotic(Asymptotic::Hurwitz)),
    series("omega", "x", Nature::Asymptotic(Asymptotic::Omega)),
    series("airyshare", "x", Nature::Asymptotic(Asymptotic::AiryZero)),
    series("kummer", "a, b, x", Nature::Entire(Entire::Kummer)),
    series("polynomial", "a, b, x", Nature::Polynomial(Entire::Kummer)),
    series("limiting", "a, x", Nature::Entire(Entire::Limiting)),
    series("expsum", "a, x", Nature::Entire(Entire::ExponentialSum)),
    series("besselsum", "a, x", Nature::Entire(Entire::BesselSum)),
    series("stieltjes", "x", Nature::Entire(Entire::Stieltjes)),
    series("tricomi", "a, b, x", Nature::Asymptotic(Asymptotic::Tricomi)),
    series("modified", "a, x", Nature::Asymptotic(Asymptotic::Modified)),
    series("dirichlet", "x", Nature::Asymptotic(Asymptotic::Dirichlet)),
    series("stirling", "x", Nature::Asymptotic(Asymptotic::Stirling)),
    series("stirlingslope", "x", Nature::Asymptotic(Asymptotic::StirlingSlope)),
];
