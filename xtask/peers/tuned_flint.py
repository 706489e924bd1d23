"""Builds FLINT for this processor, with its ADX assembly and its vector FFT, on the GMP that Cargo built for us."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# This crate ships the source of FLINT 3.5. It is only unpacked, and no part of recwalk.
MANIFEST = """
[package]
name = "source"
edition = "2021"
[lib]
path = "none.rs"
[dependencies]
flint-sys = "=0.9.0"
[workspace]
"""


def source(scratch: Path) -> Path:
    (scratch / "Cargo.toml").write_text(MANIFEST)
    metadata = subprocess.run(
        ["cargo", "metadata", "--format-version=1"], cwd=scratch, stdout=subprocess.PIPE, check=True
    )
    [crate] = [package for package in json.loads(metadata.stdout)["packages"] if package["name"] == "flint-sys"]
    return Path(shutil.copytree(Path(crate["manifest_path"]).with_name("flint-3.5.0"), scratch / "flint"))


def processor_options() -> list[str]:
    """FLINT leaves out its assembly on an AMD that is newer than the compiler, so the last known one is named."""
    described = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    vectors = ["--enable-avx2"] if " avx2" in described else []
    is_zen = "AuthenticAMD" in described and " vaes" in described
    return vectors + [f"--{role}=zen3-pc-linux-gnu" for role in ("build", "host") if is_zen]


def prefixes(target: Path) -> list[Path]:
    """The homes of FLINT, and of GMP, MPFR and MPC. The first call takes about six minutes of one core."""
    gmp = next(target.glob("release/build/gmp-mpfr-sys-*/out/lib")).parent
    home = target / "tuned-flint"
    if not (home / "lib/libflint.a").exists():
        print("Building FLINT for this processor.", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            tree = source(Path(scratch))
            libraries = [f"--with-gmp={gmp}", f"--with-mpfr={gmp}", "--enable-static", "--disable-shared"]
            configure = ["sh", "configure", f"--prefix={home}", *libraries, *processor_options()]
            for step in (configure, ["make", f"-j{os.cpu_count()}"], ["make", "install"]):
                subprocess.run(step, cwd=tree, stdout=subprocess.DEVNULL, check=True)
    return [home, gmp]
