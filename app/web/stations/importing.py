"""An upload's pages: its progress, the question that it raises, and its preview."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user
from flask_wtf import FlaskForm

from app.errors import InputError
from app.models.stations import StationUpload
from app.stations import importing, managing, uploads
from app.stations.choices import parse_choices
from app.stations.preview import preview
from app.tables.limits import MEGABYTE
from app.weather.readers import LIMITS
from app.web.access import only, takes_upload
from app.web.stations.forms import ChoicesForm, SaveForm, UploadForm, station_choices
from app.web.stations.overview import Overview

GONE = "This upload is gone: it was saved, discarded, or left for more than a day."
# What the admin may want to give in the same breath as the answer.
ASKED_WITH = {"latitude": ("longitude",), "longitude": ("latitude",), "time_zone": ("utc_offset",)}


@only("admin")
@takes_upload((LIMITS.file_mb + 1) * MEGABYTE)
def upload() -> ResponseReturnValue:
    file, station_id = request.files.get("file"), UploadForm().station.data
    if not file:
        raise InputError("file", "Choose a file first.")
    if station_id is not None:
        managing.find_station(station_id)
    waiting = uploads.receive(file.stream, file.filename or "", current_user.email, station_id)
    address = url_for("stations.review", upload_id=waiting.id)
    if request.accept_mimetypes.best == "application/json":
        return {"url": address}
    return redirect(address, 303)


@only("admin")
def review(upload_id: str) -> str:
    return _page(_existing(upload_id))


@only("admin")
def progress(upload_id: str) -> dict[str, bool | int]:
    waiting = _existing(upload_id)
    return {"reading": waiting.state == "reading" and not uploads.stop_of(waiting), "percent": waiting.progress_percent}


@only("admin")
def read(upload_id: str) -> ResponseReturnValue:
    waiting = _existing(upload_id)
    try:
        uploads.start_reading(waiting, parse_choices(request.form))
    except InputError as error:
        form = ChoicesForm()
        form[error.field].errors = [error.message]
        return _page(waiting, choices_form=form), 422
    return redirect(url_for("stations.review", upload_id=upload_id), 303)


@only("admin")
def save(upload_id: str) -> ResponseReturnValue:
    waiting, form = _existing(upload_id), SaveForm()
    if waiting.state != "ready" or request.form.get("reading") != waiting.reading:
        flash("The file has been read again since that preview. Nothing was saved.", "warning")
        return redirect(url_for("stations.review", upload_id=upload_id), 303)
    try:
        checked = preview(uploads.draft_of(waiting))
        saved = importing.save(checked, current_user.email, form.name.data or "", form.station.data)
    except InputError as error:
        (form.name if error.field == "name" else form.station).errors = [error.message]
        return _page(waiting, save_form=form), 422
    if saved.changed:
        flash(f"{waiting.file_name} is saved.", "success")
    for note in saved.notes:
        flash(note["message"], "warning")
    uploads.discard(upload_id)
    return redirect(url_for("stations.show", station_id=saved.station and saved.station.id), 303)


@only("admin")
def discard(upload_id: str) -> ResponseReturnValue:
    uploads.discard(upload_id)
    return redirect(url_for("stations.index"), 303)


def _existing(upload_id: str) -> StationUpload:
    return uploads.find_upload(upload_id) or abort(404, GONE)


def _page(waiting: StationUpload, choices_form: FlaskForm | None = None, save_form: SaveForm | None = None) -> str:
    choices = dict(uploads.choices_of(waiting))
    common = {"upload": waiting, "choices_form": choices_form or ChoicesForm(formdata=None, data=_as_typed(choices))}
    if stop := uploads.stop_of(waiting):
        asked = sorted([stop.field, *ASKED_WITH.get(stop.field, ())]) if stop.field else []
        return render_template("stations/question.html", stop=stop, asked=asked, **common)
    if waiting.state == "reading":
        return render_template("stations/reading.html", **common)

    checked = preview(uploads.draft_of(waiting))
    report = checked.draft.report
    near = [
        one
        for one in managing.all_stations()
        if importing.km_between(one, report.site) <= importing.FARTHEST_APPEND_KM or one.id == waiting.station_id
    ]
    save_form = save_form or SaveForm(formdata=None, name=importing.suggested_name(report), station=waiting.station_id)
    save_form.station.choices = station_choices(near)
    return render_template(
        "stations/preview.html",
        preview=checked,
        report=report,
        overview=Overview(checked.record.grid, checked.record.all_years()),
        twin=importing.station_holding(checked.draft, waiting.station_id),
        save_form=save_form,
        corrected=report.clock_shift and _as_typed(choices | report.clock_shift.correction),
        **common,
    )


def _as_typed(choices: dict[str, float | str | None]) -> dict[str, str]:
    given = {name: value for name, value in choices.items() if value is not None}
    return {name: value if isinstance(value, str) else f"{value:.10g}" for name, value in given.items()}
