import json
import sys
from typing import BinaryIO

import click
from tqdm import tqdm

from app.cli.context import ready_app
from app.estimate.batch import try_estimate
from app.estimate.sites import COLUMNS, RESULT_COLUMNS, site_result
from app.tables import csv_line, read_rows
from app.tables.limits import MEGABYTE, SMALL_TABLE


@click.command()
@click.argument("file", type=click.File("rb"))
def estimate(file: BinaryIO) -> None:
    """Estimate from FILE, or from standard input if FILE is -.

    The API's JSON request gives its JSON answer. A table of sites (CSV or xlsx, with the columns latitude and
    longitude) gives a CSV with one row for each, where a bad row has its reason in the column `error`.
    """
    content = file.read(SMALL_TABLE.file_mb * MEGABYTE + 1)
    text = content.decode(json.detect_encoding(content), errors="replace")
    with ready_app():
        succeeded = _answer_request(text) if text.lstrip().startswith(("{", "[")) else _answer_sites(content)
    if not succeeded:
        sys.exit(1)


def _answer_request(request_json: str) -> bool:
    outcome = try_estimate(request_json)
    click.echo(json.dumps(outcome["estimate"] or {"errors": outcome["errors"]}, indent=2))
    for fault in outcome["errors"]:
        click.echo(f"Error: {fault['field'] or 'request'}: {fault['message']}", err=True)
    return not outcome["errors"]


def _answer_sites(content: bytes) -> bool:
    """True unless every row failed."""
    table = read_rows(content, COLUMNS, required=["latitude", "longitude"])
    for warning in table.warnings:
        click.echo(warning["message"], err=True)
    if unused := [name for name in table.other_headers if name]:
        click.echo(f"Columns not used: {', '.join(unused)}. Known columns: {', '.join(COLUMNS)}.", err=True)
    click.echo(csv_line(RESULT_COLUMNS).encode(), nl=False)
    failed = 0
    for row in tqdm(table.rows, unit="site"):
        result = site_result(row)
        failed += "error" in result
        click.echo(csv_line(result.get(column) for column in RESULT_COLUMNS).encode(), nl=False)
    if failed:
        click.echo(f"{failed} of {len(table.rows)} rows failed; the column `error` says why.", err=True)
    return failed < len(table.rows)


COMMANDS = [estimate]
