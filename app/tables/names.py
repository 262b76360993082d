"""Column names, made comparable."""

import re
import unicodedata

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "−": "-", "–": "-", "º": "°", "˚": "°"})


def folded(text: str) -> str:
    """Lower case without accents, so that `Õhutemperatuur W/m²` is `ohutemperatuur w/m2`."""
    if text.isascii():
        return " ".join(text.lower().split())
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return " ".join("".join(letter for letter in decomposed if not unicodedata.combining(letter)).split())


def words(name: str) -> str:
    """`AirTemp_2m (°C)` is `air temp 2m c`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", folded(spaced)))


def without_unit(name: str) -> str:
    return _BRACKETED.sub(" ", unicodedata.normalize("NFKC", name))


def bare_words(name: str) -> str:
    return words(without_unit(name))


def unit_in(name: str) -> str:
    """What the name's last brackets hold, or nothing."""
    found = _BRACKETED.findall(unicodedata.normalize("NFKC", name))
    return found[-1].strip() if found else ""


_UNIT_WORDS = re.compile(
    r"[(\[].*[)\]]|.*[/°%].*|[-–]|[kmµu]?(w|wh|v|a|j|m|pa|va|g)|w ?m ?-2|[cfk]|deg\w* ?[cf]?|celsius|fahrenheit|kelvin"
    r"|hpa|mbar|cm|ohm|volts?|amps?|watts?|percent|wp|kwp|utc|eur|usd|gbp|[€$£]|hh:mm.*|(yyyy|dd|mm)[-.].*"
    r"|ts|rn|smp|avg|tot|max|min|std|wvc"  # the rows under a Campbell logger's names
)


def is_units_row(cells: list[str]) -> bool:
    filled = [folded(cell) for cell in cells if cell]
    units = sum(len(cell) < 14 and cell.count(" ") < 2 and bool(_UNIT_WORDS.fullmatch(cell)) for cell in filled)
    has_name_or_value = any(re.match(r"\w{2,} ?[(\[]|\(?-?\d(?!/)|#?n/a", cell) for cell in filled)
    return units > 0.6 * len(filled) and not has_name_or_value
