"""Signing in and out, and choosing one's own password."""

import re

from flask import abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user, login_user

from app.accounts import logins, users
from app.models.accounts import User
from app.rate_limits import client_address
from app.web.access import only, public
from app.web.accounts.forms import ChangePasswordForm, LoginForm, NewPasswordForm, faults_beside_fields

# One slash, then nothing that a browser could read as the start of another host's address.
LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


@public
def login() -> ResponseReturnValue:
    form = LoginForm()
    if form.validate_on_submit():
        try:
            user = logins.check_password(form.email.data, form.password.data, client_address())
        except logins.TooManyAttempts as refusal:
            form.password.errors.append(str(refusal))
            retry = {"Retry-After": str(logins.ATTEMPT_MINUTES * 60)}
            return render_template("accounts/login.html", form=form), 429, retry
        if user:
            _sign_in(user)
            return _onwards(user)
        form.password.errors.append("The email or the password is wrong.")
    elif request.method != "POST" and current_user.is_authenticated:
        return _onwards(current_user)
    return render_template("accounts/login.html", form=form), 422 if form.errors else 200


@public
def logout() -> ResponseReturnValue:
    if current_user.is_authenticated:
        logins.end_login(current_user)
    session.clear()
    return redirect(url_for("calculator.index"), 303)


@only("admin", "installer")
def password() -> ResponseReturnValue:
    form = ChangePasswordForm()
    if form.validate_on_submit():
        try:
            user = logins.check_password(current_user.email, form.current.data, client_address())
        except logins.TooManyAttempts as refusal:
            abort(429, str(refusal))
        if user is None:
            form.current.errors.append("That is not your current password.")
        elif _password_saved(form, user):
            flash("Your password is changed, and you are signed out everywhere else.", "success")
            return _onwards(user)
    return render_template("accounts/password.html", form=form, user=current_user), 422 if form.errors else 200


@public
def welcome(token: str) -> ResponseReturnValue:
    """Where an invitation or a reset leads. Opening it spends nothing, since mail programs open links."""
    user = users.user_of_link(token) or abort(404, "This link is used up or too old. Ask an admin for a new one.")
    form = NewPasswordForm()
    if form.validate_on_submit() and _password_saved(form, user):
        flash("Your password is saved, and you are signed in.", "success")
        return _onwards(user)
    return render_template("accounts/password.html", form=form, user=user), 422 if form.errors else 200


def _password_saved(form: NewPasswordForm, user: User) -> bool:
    with faults_beside_fields(form):
        users.set_password(user.email, user, form.password.data)
        _sign_in(user)
    return not form.errors


def _sign_in(user: User) -> None:
    session.clear()
    session.permanent = True
    logins.start_login(user)
    login_user(user)


def _onwards(user: User) -> ResponseReturnValue:
    wanted = request.args.get("next", "")
    if LOCAL_PATH.fullmatch(wanted):
        return redirect(wanted, 303)
    return redirect(url_for("stations.index" if user.role == "admin" else "quotes.index"), 303)
