from flask_wtf import FlaskForm
from wtforms import Field, FileField, SelectChoice, SelectField, StringField

from app.models.stations import Station
from app.stations.choices import CHOICE_FIELDS

LABELS = {
    "utc_offset": "Fixed UTC offset",
    "stamp": "Each time marks the interval's",
    "shift_minutes": "Clock correction in minutes",
    "decimal": "Decimal mark",
    "ghi_column": "Radiation column",
    "ghi_unit": "Radiation unit",
    "part": "Sheet, or file in the archive",
}
OPTION_LABELS = {"C": "°C", "F": "°F"}


def station_field() -> SelectField:
    return SelectField("Save into", coerce=lambda value: int(value) if value else None, validate_choice=False)


def station_choices(stations: list[Station]) -> list[SelectChoice]:
    return [SelectChoice("", "A new station"), *(SelectChoice(str(station.id), station.name) for station in stations)]


class UploadForm(FlaskForm):
    file = FileField("Weather file")
    station = station_field()


class SaveForm(FlaskForm):
    station = station_field()
    name = StringField("Name of the new station")


class RenameForm(FlaskForm):
    name = StringField("Name")


def _choice_control(name: str) -> Field:
    field, label = CHOICE_FIELDS[name], LABELS.get(name, name.replace("_", " ").capitalize())
    if not field.options:
        return StringField(label, description=field.help)
    options = [
        SelectChoice(one, OPTION_LABELS.get(one, one.replace("_", " ").replace("2", "²"))) for one in field.options
    ]
    return SelectField(label, description=field.help, choices=[SelectChoice("", "As the file says"), *options])


ChoicesForm = type("ChoicesForm", (FlaskForm,), {name: _choice_control(name) for name in CHOICE_FIELDS})
