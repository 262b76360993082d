"""Form fields for the installers' pages."""

from decimal import Decimal
from typing import Any

from flask_wtf import FlaskForm
from wtforms import Field, HiddenField, StringField, TextAreaField
from wtforms.validators import DataRequired, Length, Optional, Regexp, StopValidation
from wtforms.widgets import TextInput

from app.catalogue.own import MAX_COST
from app.catalogue.typed_text import one_line, paragraphs
from app.quotes.wording import plain
from app.tables.numbers import parse_number

NEEDED = "This is needed."
MAX_DECIMALS = 8


class VersionedForm(FlaskForm):
    version = HiddenField()


def text_field(label: str, most: int, *checks: Any, needed: bool = False, rows: int = 0, **options: Any) -> Any:
    first = DataRequired(NEEDED) if needed else Optional()
    validators = [first, Length(max=most, message="Must be at most %(max)d characters."), *checks]
    if rows:
        return TextAreaField(label, validators, [paragraphs], render_kw={"rows": rows}, **options)
    return StringField(label, validators, [one_line], **options)


def email_field(label: str, needed: bool = False) -> Any:
    check = Regexp(r"[^@\s]+@[^@\s]+$", message="Must be an email address, such as mari@example.org.")
    return text_field(label, 254, check, needed=needed, render_kw={"inputmode": "email", "autocomplete": "off"})


class NumberField(Field):
    """A Decimal, typed with either decimal mark. One such as 1,500 is refused where both readings are in range."""

    widget = TextInput()

    def __init__(
        self,
        label: str,
        low: Decimal | float,
        high: Decimal | float,
        needed: bool = False,
        whole: bool = False,
        unit: str = "",
        **options: Any,
    ) -> None:
        keyboard = "text" if low < 0 else "numeric" if whole else "decimal"  # phones' number pads lack a minus
        super().__init__(label, render_kw={"inputmode": keyboard, "autocomplete": "off"}, **options)
        self.low, self.high, self.needed, self.whole, self.unit = low, high, needed, whole, unit

    def _readings(self, text: str) -> list[Decimal]:
        number = parse_number(text, self.unit)
        return sorted({Decimal(plain(value + 0.0)) for value in number or () if self.low <= value <= self.high})

    def _value(self) -> str:
        if self.raw_data:
            return str(self.raw_data[0])
        text = "" if self.data is None else plain(self.data)
        lacks_a_cent = self.high >= MAX_COST and text[-2:-1] == "."
        return text + "0" * (lacks_a_cent or len(self._readings(text)) > 1)

    def process_formdata(self, valuelist: list[str]) -> None:
        self.data = None
        if not (text := "".join(valuelist[:1]).strip()):
            return
        if parse_number(text, self.unit) is None:
            raise ValueError("Must be a number.")
        readings = self._readings(text)
        if not readings:
            raise ValueError(f"Must be from {plain(self.low)} to {Decimal(plain(self.high)):,}.")
        if self.whole:
            readings = [value for value in readings if value == int(value)]
        if not readings or readings[0] != round(readings[0], MAX_DECIMALS):
            raise ValueError("Must be a whole number." if self.whole else f"At most {MAX_DECIMALS} decimals.")
        if len(readings) > 1:
            raise ValueError(f"This can be read in two ways. Write {text}0 or {readings[1]}.")
        self.data = readings[0]

    def pre_validate(self, form: Any) -> None:
        if self.needed and self.data is None and not self.process_errors:
            raise StopValidation(NEEDED)

    @property
    def number(self) -> float | None:
        return None if self.data is None else int(self.data) if self.whole else float(self.data)

    @property
    def text(self) -> str | None:
        return None if self.data is None else plain(self.data)
