"""`python -m scripts.accuracy` rewrites docs/accuracy.md; with names, it prints just those sections."""

import importlib
import sys
from pathlib import Path

from scripts.accuracy.reference import SHARED

SECTIONS = (
    "peers",
    "atlas",
    "recipe",
    "made_year",
    "measured",
    "pvwatts",
    "household",
    "power_models",
    "diode_fits",
    "outlook",
)
PAGE = Path(__file__).parents[2] / "docs" / "accuracy.md"
HEADING = """# Accuracy

`.venv/bin/python -m scripts.accuracy` writes this page, from the reference data in `../shared` and from pinned PyPI
packages. An error is our figure less the reference's, so a positive one means that we promise too much."""


def section(name: str) -> str:
    text: str = importlib.import_module(f"scripts.accuracy.{name}").section()
    return text.strip()


def main() -> None:
    if not SHARED.is_dir():
        sys.exit(f"The reference data are needed in {SHARED}, beside the checkout.")
    if sys.argv[1:]:
        print(*map(section, sys.argv[1:]), sep="\n\n")
        return
    PAGE.write_text("\n\n".join([HEADING, *map(section, SECTIONS)]) + "\n", encoding="utf-8")
    print(f"Wrote {PAGE}")


if __name__ == "__main__":
    main()
