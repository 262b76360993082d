"""Where the files that ship with the product are: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

MIGRATIONS = _ROOT / "migrations"
SEED_DATA = _ROOT / "seed_data"
STATIC = _ROOT / "static"
TEMPLATES = _ROOT / "templates"
