from collections.abc import Iterator
from contextlib import contextmanager

from flask_wtf import FlaskForm
from wtforms import PasswordField, SelectChoice, SelectField, StringField
from wtforms.validators import EqualTo, InputRequired, Length

from app.accounts.credentials import MIN_PASSWORD_CHARACTERS
from app.errors import InputError

NEEDED = InputRequired("This is needed.")
ROLES = [SelectChoice("installer", "Installer"), SelectChoice("admin", "Admin")]


class LoginForm(FlaskForm):
    # A plain text field, because browsers rewrite or refuse addresses with letters such as õ in an email field.
    email = StringField(
        "Email",
        [NEEDED, Length(max=254)],
        render_kw={"autocomplete": "username", "inputmode": "email", "autocapitalize": "none", "autofocus": True},
    )
    password = PasswordField("Password", [NEEDED], render_kw={"autocomplete": "current-password"})


class NewPasswordForm(FlaskForm):
    password = PasswordField(
        "New password",
        [NEEDED],
        description=f"At least {MIN_PASSWORD_CHARACTERS} characters. A few words work well.",
        render_kw={"autocomplete": "new-password"},
    )
    again = PasswordField(
        "New password again",
        [NEEDED, EqualTo("password", "The two passwords differ.")],
        render_kw={"autocomplete": "new-password"},
    )


class ChangePasswordForm(NewPasswordForm):
    current = PasswordField("Current password", [NEEDED], render_kw={"autocomplete": "current-password"})


class RoleForm(FlaskForm):
    role = SelectField("Role", choices=ROLES, default="installer")


class InviteForm(RoleForm):
    email = StringField("Email", [NEEDED], render_kw={"autocomplete": "off", "inputmode": "email"})
    name = StringField("Name", default="", render_kw={"autocomplete": "off"})


@contextmanager
def faults_beside_fields(form: FlaskForm) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        form[error.field].errors.append(error.message)
