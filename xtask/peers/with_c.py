"""Builds and runs the peers that are timed from C. They need FLINT 3 and MPC with their headers."""

import functools
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import Timed, of_program

BUILD = tempfile.TemporaryDirectory()


class MissingPeerError(Exception):
    pass


@functools.cache
def program(name: str) -> str | None:
    path = str(Path(BUILD.name) / name)
    command = ["cc", "-O2", "-o", path, str(Path(__file__).with_name(f"{name}.c"))]
    if prefix := os.environ.get("FLINT_PREFIX"):
        command += [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
    built = subprocess.run(
        [*command, "-lflint", "-lmpc", "-lmpfr", "-lgmp", "-lm"], capture_output=True, text=True, check=False
    )
    if built.returncode == 0:
        return path
    print(f"{name}.c needs FLINT 3 and MPC; set FLINT_PREFIX to where they are installed.", file=sys.stderr)
    print(*built.stderr.splitlines()[:3], sep="\n", file=sys.stderr)
    return None


def peer(name: str, group: str) -> Callable[[str, int], Timed]:
    def timed(case: str, size: int) -> Timed:
        if (path := program(name)) is None:
            raise MissingPeerError
        return of_program(path, group, case, str(size))

    return timed
