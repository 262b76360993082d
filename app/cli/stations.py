import click

from app.accounts import audit
from app.cli.context import ready_app
from app.cli.station_import import ROW_ID, import_file
from app.stations import export, managing, store

station_argument = click.argument("station_id", metavar="ID", type=ROW_ID)


@click.group(commands=[import_file])
def stations() -> None:
    """Import and manage weather stations."""


@stations.command("list")
def list_stations() -> None:
    """List the stations: id, name, latitude, longitude and state."""
    with ready_app():
        for station in managing.all_stations():
            state = "hidden" if station.hidden else "in use" if station.usable else "too thin"
            click.echo(f"{station.id}\t{station.name}\t{station.latitude:.4f}\t{station.longitude:.4f}\t{state}")


@stations.command()
@station_argument
def imports(station_id: int) -> None:
    """List a station's imports: id, time in UTC, who, file and period."""
    with ready_app():
        for entry in managing.find_station(station_id).imports:
            report = store.report_of(entry)
            click.echo(f"{entry.id}\t{entry.created_at}\t{entry.actor}\t{report.file_name}\t{report.period}")


@stations.command()
@click.argument("import_id", type=ROW_ID)
def undo(import_id: int) -> None:
    """Take an import back. A station goes with its last one."""
    with ready_app():
        station = managing.undo_import(audit.COMMAND_LINE, import_id)
        click.echo(f"Undid the import into {station.name}." if station else "Undid the import and its station.")


@stations.command()
@station_argument
@click.argument("name")
def rename(station_id: int, name: str) -> None:
    """Give a station another name."""
    with ready_app():
        managing.rename(audit.COMMAND_LINE, station_id, name)


@stations.command()
@station_argument
def hide(station_id: int) -> None:
    """Keep a station, but use it for no estimate."""
    with ready_app():
        managing.set_hidden(audit.COMMAND_LINE, station_id, True)


@stations.command()
@station_argument
def unhide(station_id: int) -> None:
    """Use a hidden station again."""
    with ready_app():
        managing.set_hidden(audit.COMMAND_LINE, station_id, False)


@stations.command()
@station_argument
@click.confirmation_option(prompt="Delete the station and all its data for good?")
def delete(station_id: int) -> None:
    """Delete a station and all its data."""
    with ready_app():
        managing.delete(audit.COMMAND_LINE, station_id)


@stations.command("export")
@station_argument
@click.option("--format", "file_format", type=click.Choice(["csv", "epw"]), default="csv", show_default=True)
@click.option("--typical", is_flag=True, help="The typical year instead of every year. EPW always holds that.")
def export_station(station_id: int, file_format: str, typical: bool) -> None:
    """Write a station's hours to standard output."""
    with ready_app():
        station = managing.find_station(station_id)
        for text in [export.as_epw(station)] if file_format == "epw" else export.as_csv(station, typical):
            click.echo(text.encode(), nl=False)


COMMANDS = [stations]
