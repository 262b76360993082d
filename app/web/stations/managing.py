"""The list of stations, and each station's page."""

from collections.abc import Iterable

from flask import Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user
from werkzeug.utils import secure_filename

from app.accounts import audit
from app.errors import InputError
from app.extensions import current_settings, db
from app.models.stations import Station
from app.stations import export, managing, store, uploads
from app.weather.readers import LIMITS
from app.web.access import only
from app.web.stations.coverage import coverage_module
from app.web.stations.forms import RenameForm, UploadForm, station_choices
from app.web.stations.overview import Overview

LOG_LINES = 8


@only("admin")
def index() -> str:
    waiting, stations = uploads.waiting(), managing.all_stations()
    form = UploadForm(station=request.args.get("station", type=int))
    form.station.choices = station_choices(list(stations))
    return render_template(
        "stations/index.html",
        form=form,
        stations=stations,
        summaries=store.summaries(),
        waiting=waiting,
        log=audit.latest(store.LOG_TOPIC, LOG_LINES),
        limits=LIMITS,
    )


@only("admin")
def coverage() -> Response:
    module = coverage_module(managing.all_stations(), current_settings().station_radius_km)
    return Response(module, mimetype="text/javascript")


@only("admin")
def show(station_id: int) -> str:
    station = _existing(station_id)
    return _page(station, RenameForm(name=station.name))


@only("admin")
def rename(station_id: int) -> ResponseReturnValue:
    station, form = _existing(station_id), RenameForm()
    try:
        managing.rename(current_user.email, station_id, form.name.data or "")
    except InputError as error:
        form.name.errors = [error.message]
        return _page(station, form), 422
    return _back_to(station, f"The station is now called {station.name}.")


@only("admin")
def hide(station_id: int) -> ResponseReturnValue:
    station = _existing(station_id)
    managing.set_hidden(current_user.email, station_id, True)
    return _back_to(station, f"{station.name} is hidden: no estimate uses it.")


@only("admin")
def unhide(station_id: int) -> ResponseReturnValue:
    station = _existing(station_id)
    managing.set_hidden(current_user.email, station_id, False)
    return _back_to(station, f"{station.name} is no longer hidden.")


@only("admin")
def delete(station_id: int) -> ResponseReturnValue:
    name = _existing(station_id).name
    managing.delete(current_user.email, station_id)
    return _back_to(None, f"{name} is deleted.")


@only("admin")
def undo(import_id: int) -> ResponseReturnValue:
    station = managing.undo_import(current_user.email, import_id)
    return _back_to(station, "The import is undone." if station else "The import is undone, and its station is gone.")


@only("admin")
def download_csv(station_id: int, content: str) -> Response:
    station = _existing(station_id)
    return _attachment(export.as_csv(station, typical=content == "typical"), "text/csv", station, f"{content}.csv")


@only("admin")
def download_epw(station_id: int) -> Response:
    station = _existing(station_id)
    return _attachment(export.as_epw(station), "text/plain", station, "typical.epw")


def _attachment(text: Iterable[str], mimetype: str, station: Station, ending: str) -> Response:
    response = Response(text, mimetype=mimetype)
    name = f"{secure_filename(station.name) or 'station'}-{ending}"
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _existing(station_id: int) -> Station:
    return db.session.get(Station, station_id) or abort(404, "There is no such station. It may have been deleted.")


def _page(station: Station, form: RenameForm) -> str:
    imports = [(entry, store.report_of(entry)) for entry in reversed(station.imports)]
    overview = Overview(*store.load_years(station))
    return render_template("stations/station.html", station=station, form=form, imports=imports, overview=overview)


def _back_to(station: Station | None, message: str) -> ResponseReturnValue:
    flash(message, "success")
    return redirect(url_for("stations.show", station_id=station.id) if station else url_for("stations.index"), 303)
