"""Checking a password, with a brake on guessing, and the logins that follow.

Both live in the database, so they hold across workers and servers, with or without Redis.
"""

from datetime import timedelta

from sqlalchemy import delete, func, select

from app.accounts.credentials import digest, new_token, password_matches
from app.extensions import db
from app.models.accounts import Login, PasswordAttempt, User
from app.models.base import utc_now

LOGIN_LIFETIME = timedelta(days=14)
ATTEMPT_MINUTES = 15
# The tight limit is on the pair, so that a stranger cannot lock the owner out with a few tries.
MAX_ATTEMPTS_ON_EMAIL_FROM_ADDRESS = 5
MAX_ATTEMPTS_FROM_ADDRESS = 30
MAX_ATTEMPTS_ON_EMAIL = 50


class TooManyAttempts(Exception):
    def __str__(self) -> str:
        return f"Too many wrong passwords. Try again in {ATTEMPT_MINUTES} minutes."


def tidy_email(email: str) -> str:
    return email.strip().lower()


def find_user(email: str) -> User | None:
    email = tidy_email(email)
    user = db.session.scalar(select(User).where(User.email == email))
    return user if user and user.email == email else None  # MySQL's comparison ignores accents


def check_password(email: str, password: str, address: str) -> User | None:
    """The enabled user with this email and password. Raises TooManyAttempts."""
    on_email = PasswordAttempt.email_digest == digest(tidy_email(email))
    from_address = PasswordAttempt.address_digest == digest(address)
    forgotten = PasswordAttempt.at < utc_now() - timedelta(minutes=ATTEMPT_MINUTES)
    db.session.execute(delete(PasswordAttempt).where(forgotten))
    # Stored before it is counted, so that guesses sent all at once are counted too.
    attempt = PasswordAttempt(email_digest=digest(tidy_email(email)), address_digest=digest(address))
    db.session.add(attempt)
    db.session.commit()
    for which, most in (
        (on_email & from_address, MAX_ATTEMPTS_ON_EMAIL_FROM_ADDRESS),
        (from_address, MAX_ATTEMPTS_FROM_ADDRESS),
        (on_email, MAX_ATTEMPTS_ON_EMAIL),
    ):
        if db.session.execute(select(func.count()).where(which)).scalar_one() > most:
            db.session.delete(attempt)
            db.session.commit()
            raise TooManyAttempts

    user = find_user(email)
    if not password_matches(user.password_hash if user else None, password) or user is None or user.disabled:
        return None
    db.session.execute(delete(PasswordAttempt).where(on_email & from_address))
    db.session.commit()
    return user


def start_login(user: User) -> None:
    now = utc_now()
    user.login_token = new_token()
    user.last_login_at = now
    db.session.execute(delete(Login).where(Login.account_id == user.id, Login.expires_at < now))
    db.session.add(Login(token_digest=digest(user.login_token), account_id=user.id, expires_at=now + LOGIN_LIFETIME))
    db.session.commit()


def user_of_login(token: str) -> User | None:
    user = db.session.scalar(
        select(User)
        .join(Login)
        .where(Login.token_digest == digest(token), Login.expires_at > utc_now(), ~User.disabled)
    )
    if user:
        user.login_token = token
    return user


def end_login(user: User) -> None:
    db.session.execute(delete(Login).where(Login.token_digest == digest(user.login_token)))
    db.session.commit()


def end_all_logins(user: User) -> None:
    """Also forgets wrong passwords, which lets a locked-out owner back in. The caller commits."""
    db.session.execute(delete(Login).where(Login.account_id == user.id))
    db.session.execute(delete(PasswordAttempt).where(PasswordAttempt.email_digest == digest(user.email)))
