"""Measure every speed and memory target in one run: python -m benchmarks [PART ...]."""

import argparse
import importlib
import os
import platform
import sys
from importlib.metadata import version

from .timing import report

PARTS = ("engine", "multiple", "inference", "reading", "dashboard")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pandas", "dash", "prince"))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, {packages}")
    missed = 0
    for part in parts:
        print(f"\n## {part.title()}\n", flush=True)
        missed |= report(importlib.import_module(f"benchmarks.{part}").run())
    return missed


if __name__ == "__main__":
    sys.exit(main())
