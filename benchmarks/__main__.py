"""`python -m benchmarks` rewrites docs/benchmarks.md; with names, it prints just those sections."""

import importlib
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

SECTIONS = ("estimate", "diode", "atlas", "page", "station_import", "quotes", "load")
PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"


def section(name: str) -> str:
    text: str = importlib.import_module(f"benchmarks.{name}").section()
    print(text, flush=True)
    return text.strip()


def main() -> None:
    sections = [section(name) for name in sys.argv[1:] or SECTIONS]
    if not sys.argv[1:]:
        heading = (
            "# Benchmarks\n\n`.venv/bin/python -m benchmarks` writes this page. "
            f"The machine: {os.cpu_count()} {platform.machine()} cores, Python {platform.python_version()}, "
            f"NumPy {version('numpy')}, pvlib {version('pvlib')}, PySAM {version('nrel-pysam')}. "
            "Ratios carry over to other machines better than times do."
        )
        PAGE.write_text("\n\n".join([heading, *sections]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
