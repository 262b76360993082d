"""The admin's pages: people, and the log of who did what."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from app.accounts import audit
from app.accounts.users import add_user, all_users, new_link, set_disabled, set_role
from app.extensions import db
from app.models.accounts import User
from app.models.base import utc_now
from app.web.access import only
from app.web.accounts.forms import InviteForm, RoleForm, faults_beside_fields

LOG_PAGE_ENTRIES = 100


@only("admin")
def users() -> ResponseReturnValue:
    form = InviteForm()
    if form.validate_on_submit():
        with faults_beside_fields(form):
            return _link_page(add_user(current_user.email, form.email.data, form.name.data, form.role.data))
    page = render_template("accounts/users.html", form=form, users=all_users(), now=utc_now())
    return page, 422 if form.errors else 200


@only("admin")
def reset(user_id: int) -> ResponseReturnValue:
    return _link_page(_someone_else(user_id))


@only("admin")
def disable(user_id: int) -> ResponseReturnValue:
    user = _someone_else(user_id)
    set_disabled(current_user.email, user, True)
    return _back(f"{user.email} is disabled and signed out.")


@only("admin")
def enable(user_id: int) -> ResponseReturnValue:
    user = _someone_else(user_id)
    set_disabled(current_user.email, user, False)
    return _back(f"{user.email} is enabled.")


@only("admin")
def role(user_id: int) -> ResponseReturnValue:
    user, form = _someone_else(user_id), RoleForm()
    if not form.validate():
        abort(422, "A role is admin or installer.")
    set_role(current_user.email, user, form.role.data)
    return _back(f"{user.email} is now an {user.role}.")


@only("admin")
def log() -> ResponseReturnValue:
    before = request.args.get("before", type=int)
    entries = audit.latest(limit=LOG_PAGE_ENTRIES + 1, before_id=before if before and 0 < before < 2**31 else None)
    return render_template("accounts/log.html", entries=entries[:LOG_PAGE_ENTRIES], more=entries[LOG_PAGE_ENTRIES:])


def _someone_else(user_id: int) -> User:
    if user_id == current_user.id:
        abort(422, "You cannot do this to your own account. Ask another admin.")
    return db.get_or_404(User, user_id, description="There is no such account.")


def _link_page(user: User) -> str:
    link = url_for("accounts.welcome", token=new_link(current_user.email, user), _external=True)
    return render_template("accounts/link.html", user=user, link=link)


def _back(message: str) -> ResponseReturnValue:
    flash(message, "success")
    return redirect(url_for("accounts.users"), 303)
