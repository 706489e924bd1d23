"""Builds and runs the peers that are timed from C."""

import functools
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import tuned_flint
from timing import Timed, of_program

BUILD = tempfile.TemporaryDirectory()


@functools.cache
def program(name: str) -> str:
    path = str(Path(BUILD.name) / name)
    command = ["cc", "-O2", "-o", path, str(Path(__file__).with_name(f"{name}.c"))]
    for prefix in tuned_flint.prefixes(Path(os.environ["CARGO_TARGET_DIR"])):
        command += [f"-I{prefix}/include", f"-L{prefix}/lib"]
    subprocess.run([*command, "-lflint", "-lmpc", "-lmpfr", "-lgmp", "-lm", "-pthread"], check=True)
    return path


def peer(name: str, group: str) -> Callable[[str, int], Timed]:
    return lambda case, size: of_program(program(name), group, case, str(size))
