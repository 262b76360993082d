from pathlib import Path

import click

from app.backup import restore_backup, write_backup
from app.cli.context import app_as_it_is


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Overwrite FILE if it exists.")
def backup(file: Path, replace: bool) -> None:
    """Write the whole database to FILE. The servers can keep running."""
    if not file.parent.is_dir():
        raise click.ClickException(f"There is no folder {file.parent}.")
    if file.exists() and not file.is_file():
        raise click.ClickException(f"{file} is not an ordinary file.")
    if file.exists() and not replace:
        raise click.ClickException(f"{file} exists. Choose another name, or add --replace.")
    with app_as_it_is():
        click.echo(f"Wrote {_summary(write_backup(file))} to {file}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Overwrite a database that already holds data.")
def restore(file: Path, replace: bool) -> None:
    """Load a backup into SQLite or MySQL, whichever it came from. Stop the servers first."""
    with app_as_it_is():
        click.echo(f"Restored {_summary(restore_backup(file, replace))}.")


def _summary(rows: dict[str, int]) -> str:
    return f"{sum(rows.values()):,} rows of {len(rows)} tables"


COMMANDS = [backup, restore]
