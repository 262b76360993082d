import sys
from typing import get_args

import click

from app.accounts import users as accounts
from app.accounts.audit import COMMAND_LINE
from app.accounts.logins import find_user
from app.cli.context import ready_app
from app.models.accounts import Role, User

ROLE = click.Choice(get_args(Role))


@click.group()
def users() -> None:
    """Manage the admins and installers who can sign in."""


@users.command()
@click.argument("email")
@click.option("--role", type=ROLE, help="By default the first account is an admin, and later ones are installers.")
@click.option("--name", default="")
def add(email: str, role: Role | None, name: str) -> None:
    """Add an account. The password is asked for, or read from a pipe."""
    with ready_app():
        password = _new_password()
        role = role or ("installer" if accounts.all_users() else "admin")
        user = accounts.add_user(COMMAND_LINE, email, name, role, password)
        click.echo(f"Added the {user.role} {user.email}.")


@users.command("list")
def list_users() -> None:
    """List the accounts."""
    with ready_app():
        for user in accounts.all_users():
            state = "disabled" if user.disabled else "active" if user.password_hash else "no password"
            click.echo("\t".join((user.email, user.role, state, user.name)))


@users.command()
@click.argument("email")
def password(email: str) -> None:
    """Set a new password, and end the account's logins."""
    with ready_app():
        user = _existing(email)
        accounts.set_password(COMMAND_LINE, user, _new_password())
        click.echo(f"Changed the password of {user.email}.")


@users.command()
@click.argument("email")
def disable(email: str) -> None:
    """Close an account and end its logins. Its work stays."""
    with ready_app():
        accounts.set_disabled(COMMAND_LINE, _existing(email), True)
        click.echo(f"Disabled {email}.")


@users.command()
@click.argument("email")
def enable(email: str) -> None:
    """Open a disabled account again."""
    with ready_app():
        accounts.set_disabled(COMMAND_LINE, _existing(email), False)
        click.echo(f"Enabled {email}.")


@users.command("role")
@click.argument("email")
@click.argument("role", type=ROLE)
def change_role(email: str, role: Role) -> None:
    """Make someone an admin or an installer."""
    with ready_app():
        accounts.set_role(COMMAND_LINE, _existing(email), role)
        click.echo(f"{email} is now an {role}.")


def _existing(email: str) -> User:
    if user := find_user(email):
        return user
    raise click.ClickException(f"There is no account for {email}. `olmo-pv users list` shows them all.")


def _new_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True))


COMMANDS = [users]
