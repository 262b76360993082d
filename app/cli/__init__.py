"""The olmo-pv command."""

import click

from app.cli import backup, estimate, serve, stations, users


@click.group(commands=[*serve.COMMANDS, *estimate.COMMANDS, *stations.COMMANDS, *users.COMMANDS, *backup.COMMANDS])
@click.version_option(package_name="olmo-pv")
def main() -> None:
    """Olmo PV, a rooftop solar calculator. Settings are OLMO_* environment variables."""
