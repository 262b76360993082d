"""olmo-pv stations import."""

import json
import shlex
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

import click
from tqdm import tqdm

from app.accounts import audit
from app.cli.context import ready_app
from app.errors import InputError
from app.schema import Notice
from app.stations import importing, managing
from app.stations.checks import Finding
from app.stations.choices import CHOICE_FIELDS, flag_of, parse_choices
from app.stations.preview import Preview, preview
from app.weather.readers import Question

ROW_ID = click.IntRange(1, 2**31 - 1)


def choice_options(command: Callable[..., None]) -> Callable[..., None]:
    for name, field in reversed(CHOICE_FIELDS.items()):
        metavar = "|".join(field.options) or ("NUMBER" if field.is_number else "TEXT")
        command = click.option(flag_of(name), metavar=metavar, help=field.help)(command)
    return command


@click.command("import")
@click.argument("path", metavar="FILE", type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path))
@click.option("--name", help="Of the new station. By default the file's own.")
@click.option("--station", "station_id", type=ROW_ID, metavar="ID", help="Append to this station.")
@click.option("--dry-run", is_flag=True, help="Read and check the file, and save nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@choice_options
def import_file(
    path: Path, name: str | None, station_id: int | None, dry_run: bool, as_json: bool, **typed: str | None
) -> None:
    """Read a weather file, or - for standard input, into a new station or an existing one.

    Where the file leaves something open, the command stops and names the flag to give.
    """
    if name is not None and station_id is not None:
        raise click.UsageError("--name is for a new station. To rename one, use `olmo-pv stations rename`.")
    with ready_app(), _naming_flags():
        choices = parse_choices(typed)
        name = None if name is None else managing.checked_name(name)
        with _seekable(path) as file, _progress_bar() as progress:
            checked = preview(importing.read_draft(file, path.name, choices, station_id, progress))
        if refusal := checked.refusal:
            words = [f"{refusal.message} Check {', '.join(map(flag_of, refusal.asks))}."]
            words += [_with_flags(check) for check in checked.checks if check.correction]
            raise click.ClickException("\n".join(words))
        if dry_run:
            saved = importing.rehearse(checked, station_id)
        else:
            saved = importing.save(checked, audit.COMMAND_LINE, name, station_id)
        result = _result(checked, saved, name)
        click.echo(json.dumps(result, indent=2) if as_json else _in_words(result))


@contextmanager
def _naming_flags() -> Iterator[None]:
    try:
        yield
    except Question as question:
        options = "".join(f"\n  {question.flag} {shlex.quote(one.value)}\t{one.label}" for one in question.options)
        raise click.ClickException(
            f"{question.message} Give {question.flag}{':' if options else '.'}{options}"
        ) from None
    except InputError as error:
        if error.field == "file":
            raise
        raise click.ClickException(f"{flag_of(error.field)}: {error.message}") from None


@contextmanager
def _seekable(path: Path) -> Iterator[BinaryIO]:
    """A file is read more than once, which a pipe does not allow."""
    with click.open_file(path, "rb") as file:
        if file.seekable():
            yield cast(BinaryIO, file)
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            yield copy


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None]]:
    """Shows only for a file that takes a while, on standard error; seldom where that is a log."""
    pause_seconds = 0.2 if sys.stderr.isatty() else 5
    layout = "Reading {percentage:3.0f}% {bar:30} {elapsed}"
    with tqdm(total=1, delay=2, mininterval=pause_seconds, miniters=0, bar_format=layout, leave=False) as bar:

        def show(share: float) -> None:
            bar.update(share - bar.n)

        yield show


def _with_flags(check: Finding) -> str:
    """The check's message, and its correction as flags."""
    if not check.correction:
        return check.message
    given = "".join(f" {flag_of(name)} {value}" for name, value in check.correction.items() if value is not None)
    dropped = "".join(f" and no {flag_of(name)}" for name, value in check.correction.items() if value is None)
    return f"{check.message} To correct it, import with{given}{dropped}."


def _result(checked: Preview, saved: importing.Saved, name: str | None) -> dict[str, Any]:
    report, station, timing = checked.draft.report, saved.station, checked.draft.report.timing
    assert timing, "only a shipped year has none"
    faults = [Notice(code=one.code, message=_with_flags(one)) for one in checked.checks if one.verdict != "passed"]
    return {
        "id": station and station.id,
        "name": station.name if station else name or importing.suggested_name(report),
        "changed": saved.changed,
        "usable": station.usable if station else not checked.record.shortfall(),
        "latitude": report.site.latitude,
        "longitude": report.site.longitude,
        "layout": report.layout,
        "period": report.period,
        "rows": report.rows,
        "columns": report.columns,
        "step_minutes": timing.step_minutes,
        "utc_offset_hours": timing.utc_offset_hours,
        "daylight_saving": timing.daylight_saving,
        "stamp": timing.stamp,
        "stamp_decided_by": timing.decided_by,
        "time_convention": timing.description,
        "ghi_kwh_m2": round(report.ghi_kwh_m2, 4),
        "air_temp_c": None if checked.air_temp_c is None else round(checked.air_temp_c, 2),
        "filled_hours": sum(int(year.filled.sum()) for year in checked.record.years),
        "uncertainty_percent": station.uncertainty_percent if station and station.usable else None,
        "year_spread_percent": station and station.year_spread_percent,
        "warnings": [*faults, *checked.notes(), *saved.notes],
    }


def _in_words(result: dict[str, Any]) -> str:
    air = "" if result["air_temp_c"] is None else f", air {result['air_temp_c']:.1f} °C"
    ending = f"Saved in station {result['id']}." if result["changed"] else "Nothing was saved."
    lines = [
        f"{result['name']} at {result['latitude']:.4f}, {result['longitude']:.4f}",
        f"{result['layout']}, {result['rows']:,} rows. {result['period']}: {result['ghi_kwh_m2']:,.1f} kWh/m²{air}.",
        result["time_convention"],
        *(f"Warning: {warning['message']}" for warning in result["warnings"]),
        ending,
    ]
    return "\n".join(lines)
