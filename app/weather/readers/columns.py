"""Which column holds which quantity."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from app.tables.names import unit_in, words
from app.tables.questions import Question, quoted, refusal
from app.tables.table import Table
from app.weather.readers import units
from app.weather.readers.layout import Reading
from app.weather.readers.record import Choices

RADIATION = ("ghi", "dni", "dhi", "beam")

_STATISTIC = (
    r"\b(min\w*|miinimum|max\w*|maks\w*|ylin|alin|high|hi|low|peak|std|sd|range"
    r"|source|uncert|flag|qc|quality|filled|origin)\b"
)
_NOT_SUNLIGHT = (
    r"clear|clr|\bcs\b|tilt|plane|\b(poa|gti|uv\w*|par|net|ir|lw\w*|toa|etr\w*|up|out)\b|inclin|reflect"
    r"|upwell|long ?wave|extra|terrestrial|illum|accum|cumul|no corr|duration|hours|zenith|angle|elevation|azimuth"
    r"|temp|albedo|thermal"
)
_NOT_AIR = (
    r"dew|wet|soil|ground|grass|surface|water|\bsea\b|\bice|road|module|panel|cell|logger|rad sensor|batt"
    r"|apparent|feels|chill|index|indoor|inside|temp in$|\bin temp|skin|sky|kastepi|taupunkt|boden|attempt"
)
_TEMPERATURE = r"temp|lampotila|\b(t2m|t|ta|tair|tamb|t air|tavg|tmean|tmin|tmax)\b"


@dataclass(frozen=True)
class Vocabulary:
    tiers: tuple[str, ...]
    """Patterns for a name's words, the surest first."""
    excluded: str
    unit_of: Callable[[str], str | None]


VOCABULARIES = {
    "ghi": Vocabulary(
        (
            r"\bghi\b|glob|summaarne|kokonaissateily",
            r"solar ?rad|short ?wave|irradia|insolation|radia[tcz]|strahlung|straling|kiirgus|sateily"
            r"|rayonnement|pyrano|\b(solar|slr\w*|rad|srad|sw ?(in|down|dn|d)|rs|ssrd)\b",
        ),
        rf"{_STATISTIC}|{_NOT_SUNLIGHT}|dire[ck]t|diffus|difus|beam|normal|haja|otse|suora|\b(dni|dhi)\b",
        units.radiation_unit,
    ),
    "dni": Vocabulary((r"\b(dni|bni)\b|(direct|beam) normal",), f"{_STATISTIC}|{_NOT_SUNLIGHT}", units.radiation_unit),
    "dhi": Vocabulary(
        (r"\b(dhi|dif)\b", r"diffus|hajasateily|hajus"), f"{_STATISTIC}|{_NOT_SUNLIGHT}", units.radiation_unit
    ),
    "temperature": Vocabulary(
        (
            r"\bair ?t(emp\w*|c|f)?\b|temp\w* air|dry ?bulb|luft ?temp|ohutemp|ilman|ambient|\b(t2m|tair|t air|tamb)\b",
            r"temp\w* (at )?2 ?m\b|(outdoor|outside) temp|temp\w* out",
            _TEMPERATURE,
            r". (c|degc|celsius)$",
        ),
        f"{_STATISTIC}|{_NOT_AIR}|tmin|tmax",
        units.temperature_unit,
    ),
    "coldest": Vocabulary((rf"^(?=.*({_TEMPERATURE})).*(\b|t)(min\w*|low|alin)\b",), _NOT_AIR, units.temperature_unit),
    "warmest": Vocabulary((rf"^(?=.*({_TEMPERATURE})).*(\b|t)(max\w*|high|ylin)\b",), _NOT_AIR, units.temperature_unit),
    "wind": Vocabulary(
        (r"wind ?(speed|geschw|snelheid)|tuule kiirus|tuulen nopeus|keskituul|vindhast|\b(wspd|ws|ws10m|wind)\b",),
        r"\b(max\w*|maks\w*|peak|std|source|uncert|flag)\b|gust|dir|chill",
        units.wind_unit,
    ),
}


@dataclass(frozen=True)
class Found:
    index: int
    name: str
    unit: str | None
    scale: float = 1.0
    missing: float | None = None


def find_columns(reading: Reading, choices: Choices, time_columns: set[int]) -> dict[str, Found]:
    """By quantity. There is `ghi`, or else `beam` and `dhi`, whose sum it is."""
    table = reading.table
    chosen = {"ghi": choices.ghi_column, "temperature": choices.temperature_column}
    found: dict[str, Found] = {}
    for quantity in ("beam", *VOCABULARIES):
        choice = chosen.get(quantity)
        if quantity in ("coldest", "warmest") and ("temperature" in found or choices.temperature_column):
            continue
        if choice and choice.lower() == "none" and quantity == "temperature":
            continue
        fitting = [table.column(choice, f"{quantity}_column")] if choice else _fitting(reading, quantity, time_columns)
        if len(fitting) > 1 and quantity in chosen:
            raise _which(table, quantity, fitting)
        if fitting:
            found[quantity] = _describe(reading, quantity, fitting[0])
        elif quantity == "ghi" and "beam" not in found:
            raise _no_radiation(reading, time_columns)
    if "ghi" not in found and "dhi" not in found:
        raise _no_radiation(reading, time_columns)
    if not {"coldest", "warmest"} <= set(found):
        found = {quantity: column for quantity, column in found.items() if quantity not in ("coldest", "warmest")}
    return _with_chosen_units(found, choices)


def _with_chosen_units(found: dict[str, Found], choices: Choices) -> dict[str, Found]:
    main = found.get("ghi") or found["beam"]
    for quantity, column in found.items():
        if quantity in RADIATION and column.unit in (None, main.unit):  # components are written as the global is
            found[quantity] = replace(column, unit=choices.ghi_unit or main.unit)
        elif quantity in ("temperature", "coldest", "warmest"):
            found[quantity] = replace(column, unit=choices.temperature_unit or column.unit)
    return found


def _known(reading: Reading, quantity: str) -> list[int]:
    if quantity not in reading.columns:
        return []
    pattern = reading.columns[quantity].pattern
    spellings = zip(map(words, reading.table.names), reading.table.bare_names, strict=True)
    return [index for index, names in enumerate(spellings) if any(re.fullmatch(pattern, name) for name in names)]


def _fitting(reading: Reading, quantity: str, time_columns: set[int]) -> list[int]:
    if known := _known(reading, quantity):
        return known[:1]
    if quantity not in VOCABULARIES:
        return []
    vocabulary = VOCABULARIES[quantity]
    names = {index: words(name[:200]) for index, name in enumerate(reading.table.names) if index not in time_columns}
    allowed = {index: name for index, name in names.items() if not re.search(vocabulary.excluded, _without_step(name))}
    for tier in vocabulary.tiers:
        if fitting := [index for index, name in allowed.items() if re.search(tier, name)]:
            with_unit = [index for index in fitting if vocabulary.unit_of(reading.table.names[index])]
            return with_unit or fitting
    return []


def _without_step(name: str) -> str:
    """The `min` of `10 min mean` is no minimum."""
    return re.sub(r"\b\d+ min\w*", "", name)


def _describe(reading: Reading, quantity: str, index: int) -> Found:
    name = reading.table.names[index]
    unit_of = VOCABULARIES["ghi" if quantity == "beam" else quantity].unit_of
    if index not in _known(reading, quantity):
        # NASA's header gives the unit of the extremes as it does that of the mean.
        like = reading.columns.get("temperature") if quantity in ("coldest", "warmest") else None
        return Found(index, name, unit_of(name) or (like.unit if like else None))
    known = reading.columns[quantity]
    unit = unit_of(f"({unit_in(name)})") or unit_of(f"({known.unit})")
    return Found(index, name, unit, known.scale, known.missing)


def _which(table: Table, quantity: str, fitting: list[int]) -> Question:
    if quantity == "ghi":
        message = "Several columns may hold the global horizontal radiation. Which one does?"
        return Question("ghi_column", message, table.options(fitting))
    options = table.options(fitting) | {"none": "None of them"}
    return Question("temperature_column", "Several columns may hold the air temperature. Which one does?", options)


def _no_radiation(reading: Reading, time_columns: set[int]) -> Exception:
    table = reading.table
    others = [index for index in table.numeric_columns() if index not in time_columns]
    clear_sky = [name for name in table.names if re.search("clear ?sky|clrsky", words(name))]
    message = "The file holds no global horizontal radiation (GHI)"
    aside = f" {quoted(clear_sky[0])} is for a cloudless sky and cannot stand in for it." if clear_sky else ""
    unknown = [index for index in others if not _is_other_quantity(table.names[index])]
    if reading.has_fixed_columns or not unknown:
        return refusal(f"{message}.{aside} Export it again with that column.")
    message += f" under a name that we know.{aside} If a column does hold it, which one?"
    return Question("ghi_column", message, table.options(unknown))


def _is_other_quantity(name: str) -> bool:
    return any(re.search(tier, words(name)) for other in ("temperature", "wind") for tier in VOCABULARIES[other].tiers)
