"""Passwords and tokens. Neither is ever stored as it is."""

import hashlib
import secrets
import unicodedata

from werkzeug.security import check_password_hash, generate_password_hash

from app.errors import InputError

HASH_METHOD = "scrypt:32768:8:3"  # 32 MB and about a quarter of a second for each guess
MIN_PASSWORD_CHARACTERS = 12
MAX_PASSWORD_CHARACTERS = 200
MIN_DISTINCT_CHARACTERS = 5


def new_token() -> str:
    return secrets.token_urlsafe(32)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def hash_new_password(password: str, email: str) -> str:
    if len(password) < MIN_PASSWORD_CHARACTERS:
        raise InputError("password", f"Use at least {MIN_PASSWORD_CHARACTERS} characters. A few words work well.")
    if len(password) > MAX_PASSWORD_CHARACTERS:
        raise InputError("password", f"Use at most {MAX_PASSWORD_CHARACTERS} characters.")
    if len(set(password)) < MIN_DISTINCT_CHARACTERS or password.lower() == email:
        raise InputError("password", "That password is too easy to guess. A few words work well.")
    return generate_password_hash(_same_on_every_keyboard(password), HASH_METHOD)


def password_matches(password_hash: str | None, password: str) -> bool:
    password = _same_on_every_keyboard(password[: MAX_PASSWORD_CHARACTERS + 1])
    if password_hash is None:
        generate_password_hash(password, HASH_METHOD)  # takes as long as a check, so time tells nothing
        return False
    return check_password_hash(password_hash, password)


def _same_on_every_keyboard(password: str) -> str:
    return unicodedata.normalize("NFKC", password)
