"""Adding and changing accounts. Each change is logged and committed."""

import re
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import select, update
from sqlalchemy.exc import IntegrityError

from app.accounts import audit
from app.accounts.credentials import digest, hash_new_password, new_token
from app.accounts.logins import end_all_logins, tidy_email
from app.errors import InputError
from app.extensions import db
from app.models.accounts import Role, User
from app.models.base import utc_now

LINK_LIFETIME = timedelta(days=7)
EMAIL = re.compile(r"[^@\s<>,;]{1,64}@[^@\s<>,;]{1,189}")
MAX_NAME_CHARACTERS = 120


def all_users() -> Sequence[User]:
    return db.session.scalars(select(User).order_by(User.disabled, User.email)).all()


def add_user(actor: str, email: str, name: str, role: Role, password: str | None = None) -> User:
    """Without a password, the account is closed until its owner follows a link from `new_link`."""
    email, name = tidy_email(email), " ".join(name.split())
    if not (EMAIL.fullmatch(email) and email.isprintable()):
        raise InputError("email", "That is not an email address.")
    if len(name) > MAX_NAME_CHARACTERS or not name.isprintable():
        raise InputError("name", f"A name is plain text of at most {MAX_NAME_CHARACTERS} characters.")
    password_hash = None if password is None else hash_new_password(password, email)
    user = User(email=email, name=name, role=role, password_hash=password_hash)
    db.session.add(user)
    try:
        _commit(actor, f"added the {role}", user)
    except IntegrityError:
        db.session.rollback()
        raise InputError("email", f"There is already an account for {email}.") from None
    return user


def new_link(actor: str, user: User) -> str:
    """The token of a one-time link for choosing a password. The old password, link and logins end."""
    if user.disabled:
        raise InputError("email", f"{user.email} is disabled. Enable the account first.")
    action = "reset the password of" if user.password_hash else "made an invitation link for"
    token = new_token()
    user.password_hash, user.link_digest, user.link_expires_at = None, digest(token), utc_now() + LINK_LIFETIME
    end_all_logins(user)
    _commit(actor, action, user)
    return token


def user_of_link(token: str) -> User | None:
    return db.session.scalar(select(User).where(User.link_digest == digest(token), User.link_expires_at > utc_now()))


def set_password(actor: str, user: User, password: str) -> None:
    # Conditional on the link as it was read, so that of two people who use one link at once, one fails.
    changed = db.session.connection().execute(
        update(User)
        .where(User.id == user.id, User.link_digest == user.link_digest)
        .values(password_hash=hash_new_password(password, user.email), link_digest=None, link_expires_at=None)
    )
    if not changed.rowcount:
        raise InputError("password", "This account was changed a moment ago. Ask an admin for a new link.")
    end_all_logins(user)
    _commit(actor, "set the password of", user)


def set_disabled(actor: str, user: User, disabled: bool) -> None:
    if disabled:
        _keep_another_admin(user)
        user.link_digest = user.link_expires_at = None
        end_all_logins(user)
    user.disabled = disabled
    _commit(actor, "disabled" if disabled else "enabled", user)


def set_role(actor: str, user: User, role: Role) -> None:
    if role != "admin":
        _keep_another_admin(user)
    user.role = role
    _commit(actor, f"gave the {role} role to", user)


def _keep_another_admin(user: User) -> None:
    admins = db.session.scalars(select(User.id).where(User.role == "admin", ~User.disabled).with_for_update()).all()
    if admins == [user.id]:
        raise InputError("email", f"{user.email} is the only admin. Add another admin first.")


def _commit(actor: str, action: str, user: User) -> None:
    audit.record(actor, action, user.email, topic="accounts")
    db.session.commit()
