//! Two standard sets of problems, as their authors print them.

/// Bailey, Jeyabalan and Li, 1 to 14: the integrand, the range and the value.
pub const BAILEY: [[&str; 4]; 14] = [
    ["t*log(1+t)", "0", "1", "1/4"],
    ["t^2*atan(t)", "0", "1", "(pi-2+2*log(2))/12"],
    ["exp(t)*cos(t)", "0", "pi/2", "(exp(pi/2)-1)/2"],
    ["atan(sqrt(2+t^2))/((1+t^2)*sqrt(2+t^2))", "0", "1", "5*pi^2/96"],
    ["sqrt(t)*log(t)", "0", "1", "-4/9"],
    ["sqrt(1-t^2)", "0", "1", "pi/4"],
    ["sqrt(t)/sqrt(1-t^2)", "0", "1", "2*sqrt(pi)*gamma(3/4)/gamma(1/4)"],
    ["log(t)^2", "0", "1", "2"],
    ["log(cos(t))", "0", "pi/2", "-pi*log(2)/2"],
    ["sqrt(tan(t))", "0", "pi/2", "pi/sqrt(2)"],
    ["1/(1+t^2)", "0", "inf", "pi/2"],
    ["exp(-t)/sqrt(t)", "0", "inf", "sqrt(pi)"],
    ["exp(-t^2/2)", "0", "inf", "sqrt(pi/2)"],
    ["exp(-t)*cos(t)", "0", "inf", "1/2"],
];

/// Davies and Martin, 1 to 16: the transform and its inverse.
pub const DAVIES_MARTIN: [[&str; 2]; 16] = [
    ["1/sqrt(s^2+1)", "besselj(0,t)"],
    ["exp(-1/s)/sqrt(s)", "cos(2*sqrt(t))/sqrt(pi*t)"],
    ["1/(s+1/2)", "exp(-t/2)"],
    ["1/((s+1/5)^2+1)", "exp(-t/5)*sin(t)"],
    ["1/s", "1"],
    ["1/s^2", "t"],
    ["1/(s+1)^2", "t*exp(-t)"],
    ["1/(s^2+1)", "sin(t)"],
    ["1/sqrt(s)", "1/sqrt(pi*t)"],
    ["exp(-5*s)/s", "(1+sign(t-5))/2"],
    ["log(s)/s", "-euler-log(t)"],
    ["1/(s*(1+exp(-s)))", "(1+(-1)^floor(t))/2"],
    ["(s^2-1)/(s^2+1)^2", "t*cos(t)"],
    ["sqrt(s+1/2)-sqrt(s+1/4)", "(exp(-t/4)-exp(-t/2))/sqrt(4*pi*t^3)"],
    ["exp(-4*sqrt(s))", "2*exp(-4/t)/sqrt(pi*t^3)"],
    ["atan(1/s)", "sin(t)/t"],
];
