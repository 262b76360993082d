"""The log of who did what."""

from collections.abc import Sequence

from sqlalchemy import select

from app.extensions import db
from app.models.accounts import AuditEntry

COMMAND_LINE = "command line"
MAX_CHARACTERS = 255


def record(actor: str, action: str, subject: str, topic: str = "") -> None:
    """Reads as a sentence: "ann@example.org", "renamed", "Tartu". The caller's commit stores it with the deed."""
    actor, action, subject = (text[:MAX_CHARACTERS] for text in (actor, action, subject))
    db.session.add(AuditEntry(topic=topic, actor=actor, action=action, subject=subject))


def latest(topic: str | None = None, limit: int = 100, before_id: int | None = None) -> Sequence[AuditEntry]:
    """Newest first."""
    query = select(AuditEntry).order_by(AuditEntry.id.desc()).limit(limit)
    if topic is not None:
        query = query.where(AuditEntry.topic == topic)
    if before_id is not None:
        query = query.where(AuditEntry.id < before_id)
    return db.session.scalars(query).all()
