"""Bailey's integrals in PARI/GP."""

import subprocess
from fractions import Fraction

from timing import Timed

# The behaviour at each end is given, and the integrals share their tables where they can.
# intnumgauss takes the smooth ones.
TABLES = {"G": "intnumgaussinit()", "T": "intnuminit(0, 1)", "E": "intnuminit(0, [+oo, 1])"}
INTEGRALS = [
    "intnumgauss(t = 0, 1, t*log(1 + t), G)",
    "intnumgauss(t = 0, 1, t^2*atan(t), G)",
    "intnumgauss(t = 0, Pi/2, exp(t)*cos(t), G)",
    "intnumgauss(t = 0, 1, my(r = sqrt(2 + t^2)); atan(r)/((1 + t^2)*r), G)",
    "intnum(t = 0, 1, sqrt(t)*log(t), T)",
    "intnum(t = 0, 1, sqrt(1 - t^2), T)",
    "intnum(t = [0, -1/2], 1, sqrt((1 - t)/(t*(2 - t))), T)",
    "intnum(t = 0, 1, log(t)^2, T)",
    "intnum(t = 0, Pi/2, log(sin(t)), T)",
    "intnum(t = [0, -1/2], Pi/2, sqrt(abs(cotan(t))), T)",
    "intnum(t = 0, +oo, 1/(1 + t^2))",
    "intnum(t = [0, -1/2], 1, exp(-t)/sqrt(t), T) + intnum(t = 1, [+oo, 1], exp(-t)/sqrt(t), E)",
    "intnum(t = 0, sqrt(4.7*default(realprecision)), exp(-t^2/2), 1)",
    "intnum(t = 0, [+oo, 1], exp(-t)*cos(t), 1)",
]

# The clock counts milliseconds, so a lap repeats short work.
SCRIPT = """
default(realprecision, %d);
%s
work() = { %s };
laps = %d;
{
  start = getwalltime(); best = +oo;
  until(getwalltime() - start > 1000, lap = getwalltime(); for(k = 1, laps, v = work()); best = min(best, getwalltime() - lap));
  print(best); foreach(v, x, print(x));
}
"""


def bailey(case: str, digits: int) -> Timed:
    """One integral by its number, or all of them. With "again", the tables are made beforehand."""
    chosen = ", ".join(INTEGRALS[int(case) - 1 : int(case)] if case.isdigit() else INTEGRALS)
    tables = "".join(f"my({name} = {table}); " for name, table in TABLES.items() if f", {name})" in chosen)
    laps = 20 if case.isdigit() and digits <= 100 else 1
    kept, fresh = (tables.replace("my(", "("), "") if case == "again" else ("", tables)
    script = SCRIPT % (digits + 3, kept, f"{fresh}[{chosen}]", laps)
    run = subprocess.run(["gp", "-q", "-f", "-s", "2G"], input=script, text=True, capture_output=True, check=True)
    milliseconds, *values = run.stdout.replace(" E", "e").split()
    return Timed(int(milliseconds) / 1000 / laps, [Fraction(value) for value in values])
