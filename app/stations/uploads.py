"""A file on its way from the browser to a station.

The file, the progress of its reading and what was read all lie in the database, so any server can take any step.
"""

import io
import itertools
import logging
import tempfile
import threading
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta
from typing import IO, Literal

from flask import Flask, current_app
from pydantic import BaseModel
from sqlalchemy import delete, insert, select, update

from app.errors import InputError
from app.extensions import db
from app.models.base import utc_now
from app.models.stations import StationUpload, StationUploadPart, new_revision
from app.stations.importing import read_draft
from app.stations.managing import plain_text
from app.stations.measurements import Measurements
from app.stations.preview import preview
from app.stations.report import Draft, Report
from app.stations.store import parts_of
from app.weather.readers import Choices, Question

Content = Literal["file", "measurements"]

KEPT_FOR = timedelta(days=1)
# A reading that is silent for this long has lost its server.
LONGEST_SILENCE = timedelta(minutes=2)
PROGRESS_EVERY_SECONDS = 0.5
# Most files are read within this, and their admin never sees a progress page.
WAIT_SECONDS = 2.0
MAX_OPTIONS = 60  # keeps a question within a TEXT column

# A file that a killed server stored in part must never be read as if it were whole.
_ARRIVED = select(StationUpload).where(StationUpload.state != "arriving")

log = logging.getLogger(__name__)


class Stop(BaseModel):
    """Why a reading ended without a draft. With a `field`, another choice for it lets the reading go on."""

    message: str
    field: str | None = None
    options: list[dict[str, str]] = []


class _OvertakenError(Exception):
    """The upload was discarded, or is being read with newer choices."""


def receive(file: IO[bytes], file_name: str, actor: str, station_id: int | None) -> StationUpload:
    name = plain_text(file_name)[:255] or "file"
    upload = StationUpload(file_name=name, actor=actor, station_id=station_id, state="arriving")
    db.session.add(upload)
    db.session.flush()
    for position, data in parts_of(file):
        _put(upload.id, "file", position, data)
        db.session.commit()  # one long transaction would hold up every other writer on SQLite
    start_reading(upload, Choices())
    return upload


def waiting() -> Sequence[StationUpload]:
    """Also clears away those that were left for too long."""
    stale = StationUpload.touched_at < utc_now() - KEPT_FOR
    for upload_id in db.session.scalars(select(StationUpload.id).where(stale)).all():
        discard(upload_id)
    return db.session.scalars(_ARRIVED.order_by(StationUpload.touched_at.desc())).all()


def find_upload(upload_id: str) -> StationUpload | None:
    return db.session.scalar(_ARRIVED.filter_by(id=upload_id))


def discard(upload_id: str) -> None:
    db.session.execute(delete(StationUpload).where(StationUpload.id == upload_id))
    db.session.commit()


def choices_of(upload: StationUpload) -> Choices:
    return Choices.model_validate_json(upload.choices)


def stop_of(upload: StationUpload) -> Stop | None:
    if upload.state == "reading" and utc_now() - upload.touched_at > LONGEST_SILENCE:
        return Stop(message="The reading was interrupted, perhaps by a restart of the server. Nothing was saved.")
    return Stop.model_validate_json(upload.outcome) if upload.state == "stopped" else None


def draft_of(upload: StationUpload) -> Draft:
    blob = io.BytesIO()
    _copy(upload.id, "measurements", blob)
    return Draft(Report.model_validate_json(upload.outcome), Measurements.from_bytes(blob.getvalue()))


def start_reading(upload: StationUpload, choices: Choices) -> None:
    """Reads in a thread, since a big file takes longer than a proxy waits for an answer."""
    upload.choices, upload.reading = choices.model_dump_json(exclude_none=True), new_revision()
    upload.state, upload.progress_percent, upload.touched_at = "reading", 0, utc_now()
    reading = _Reading(upload)
    db.session.commit()
    app = current_app._get_current_object()  # type: ignore[attr-defined]
    thread = threading.Thread(target=reading.run, args=(app,), daemon=True)
    thread.start()
    thread.join(WAIT_SECONDS)


class _Reading:
    def __init__(self, upload: StationUpload) -> None:
        self._id, self._token, self._station_id = upload.id, upload.reading, upload.station_id
        self._file_name, self._choices = upload.file_name, choices_of(upload)
        self._last_noted = time.monotonic()

    def run(self, app: Flask) -> None:
        with app.app_context(), suppress(_OvertakenError):
            try:
                self._keep(self._read())
            except InputError as error:
                self._stop(_stop_for(error))
            except _OvertakenError:
                raise
            except Exception:
                log.exception("Reading an uploaded weather file failed")
                self._stop(Stop(message="Something went wrong on our side while reading the file. Nothing was saved."))
            db.session.commit()

    def _read(self) -> Draft:
        with tempfile.TemporaryFile() as file:  # has no name, so a killed server leaves nothing behind
            _copy(self._id, "file", file)
            file.seek(0)
            draft = read_draft(file, self._file_name, self._choices, self._station_id, self._note_progress)
        return preview(draft).draft  # so that what no preview can be made of ends as a question too

    def _note_progress(self, share: float) -> None:
        if time.monotonic() - self._last_noted > PROGRESS_EVERY_SECONDS:
            self._set(progress_percent=int(100 * share))
            db.session.commit()
            self._last_noted = time.monotonic()

    def _keep(self, draft: Draft) -> None:
        self._set(state="ready", outcome=draft.report.model_dump_json())
        db.session.execute(delete(StationUploadPart).filter_by(upload_id=self._id, content="measurements"))
        for position, data in parts_of(io.BytesIO(draft.measurements.to_bytes())):
            _put(self._id, "measurements", position, data)

    def _stop(self, stop: Stop) -> None:
        db.session.rollback()
        self._set(state="stopped", outcome=stop.model_dump_json())

    def _set(self, **values: object) -> None:
        change = (
            update(StationUpload).filter_by(id=self._id, reading=self._token).values(touched_at=utc_now(), **values)
        )
        if not db.session.connection().execute(change).rowcount:
            raise _OvertakenError


def _stop_for(error: InputError) -> Stop:
    options = error.options[:MAX_OPTIONS] if isinstance(error, Question) else ()
    field = error.field if error.field in Choices.model_fields else None
    return Stop(message=error.message, field=field, options=[asdict(option) for option in options])


def _put(upload_id: str, content: Content, position: int, data: bytes) -> None:
    part = {"upload_id": upload_id, "content": content, "position": position, "data": zlib.compress(data, 1)}
    db.session.execute(insert(StationUploadPart), part)


def _copy(upload_id: str, content: Content, target: IO[bytes]) -> None:
    """One part at a time, since the MySQL driver holds a whole result in memory."""
    parts = select(StationUploadPart.data).filter_by(upload_id=upload_id, content=content)
    for position in itertools.count():
        if (data := db.session.scalar(parts.filter_by(position=position))) is None:
            return
        target.write(zlib.decompress(data))
