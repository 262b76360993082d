"""The admin's page of clearness models: try a fit, look at its error, then keep it."""

from typing import Annotated

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user
from flask_wtf import FlaskForm
from flask_wtf.file import FileField
from pydantic import Field
from wtforms import FloatField, SelectMultipleField, StringField
from wtforms.validators import DataRequired, Length, NumberRange, Optional

from app.accounts import audit
from app.errors import InputError
from app.extensions import db
from app.labs.clearness import regional_models, store
from app.labs.refit import StationMonths, check_count, months_of_station, months_of_table, refit
from app.models.clearness import ClearnessFit
from app.schema import Longitude, Schema
from app.weather.stations import offered_stations
from app.web.access import only
from app.web.accounts.forms import faults_beside_fields

_EDGE = [Optional(), NumberRange(-180, 180, "Give a longitude from -180 to 180, such as 24.5.")]


class FitForm(FlaskForm):
    name = StringField("Name of the region", [DataRequired("This is needed."), Length(max=120)])
    stations = SelectMultipleField("This server's stations", coerce=int)
    file = FileField(
        "A table of monthly values",
        description="CSV or .xlsx with the columns station, latitude, longitude, month, clearness_index and "
        "water_vapour_cm: twelve rows for each station.",
    )
    west = FloatField("Western edge", _EDGE)
    east = FloatField("Eastern edge", _EDGE)


class Trial(Schema):
    """What the page sends back to keep a fit, so that the file need not be uploaded twice."""

    name: Annotated[str, Field(min_length=1, max_length=120)]
    stations: list[StationMonths]
    west: Longitude | None
    east: Longitude | None


@only("admin")
def clearness() -> ResponseReturnValue:
    form, offered = FitForm(), {station.id: station for station in offered_stations()}
    form.stations.choices = [(station.id, station.name) for station in offered.values()]
    if form.validate_on_submit():
        with faults_beside_fields(form):
            check_count(len(form.stations.data))
            stations = [months_of_station(offered[station_id]) for station_id in dict.fromkeys(form.stations.data)]
            stations += months_of_table(form.file.data.read()) if form.file.data else []
            trial = Trial(name=form.name.data.strip(), stations=stations, west=form.west.data, east=form.east.data)
            _check_name_is_free(trial.name)
            model, errors = refit(trial.name, trial.stations, trial.west, trial.east)
            return render_template("labs/clearness_trial.html", trial=trial, model=model, errors=errors)
    page = render_template("labs/clearness.html", form=form, stations=offered.values(), models=regional_models())
    return page, 422 if form.errors else 200


@only("admin")
def keep_clearness() -> ResponseReturnValue:
    trial = Trial.model_validate_json(request.form.get("trial", ""))
    _check_name_is_free(trial.name)
    store(refit(trial.name, trial.stations, trial.west, trial.east)[0])
    return _done("fitted", trial.name, "now answers inside its region.")


@only("admin")
def delete_clearness(fit_id: int) -> ResponseReturnValue:
    fit = db.get_or_404(ClearnessFit, fit_id, description="There is no such clearness model.")
    db.session.delete(fit)
    return _done("deleted", fit.name, "is deleted.")


def _check_name_is_free(name: str) -> None:
    if any(model.name == name for model in regional_models()):
        raise InputError("name", f"There already is a model named “{name}”. Take another name.")


def _done(action: str, name: str, news: str) -> ResponseReturnValue:
    audit.record(current_user.email, f"{action} the clearness model", name, topic="clearness")
    db.session.commit()
    flash(f"“{name}” {news}", "success")
    return redirect(url_for("labs.clearness"), 303)
