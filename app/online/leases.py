"""A named turn that one worker of the whole site holds at a time, kept in the database.

It ends by itself, so a worker that is killed blocks nothing for long. The servers' clocks must roughly agree.
"""

import time
import uuid
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, insert, select, update

from app.extensions import db
from app.models.satellite import LeaseRow


@dataclass(frozen=True)
class Lease:
    name: str
    holder: str

    def hold(self, seconds: float, note: str = "") -> None:
        """Ends it `seconds` from now, unless it ran out and another has taken it."""
        _change(self.name, LeaseRow.holder == self.holder, ends_unix_s=time.time() + seconds, note=note)


def take_lease(name: str, seconds: float, note: str = "") -> Lease | None:
    """None while another holds it."""
    if db.session.scalar(select(LeaseRow.name).where(LeaseRow.name == name)) is None:
        unless_there = insert(LeaseRow).prefix_with("OR IGNORE" if db.engine.name == "sqlite" else "IGNORE")
        db.session.execute(unless_there.values(name=name, holder="", ends_unix_s=0, note=""))
        db.session.commit()
    lease, now = Lease(name, uuid.uuid4().hex), time.time()
    taken = _change(name, LeaseRow.ends_unix_s <= now, holder=lease.holder, ends_unix_s=now + seconds, note=note)
    return lease if taken else None


def held_notes(names: list[str]) -> list[str]:
    """The notes of those leases that are held now, the one that ends last first."""
    held = select(LeaseRow.note).where(LeaseRow.name.in_(names), LeaseRow.ends_unix_s > time.time())
    return list(db.session.scalars(held.order_by(LeaseRow.ends_unix_s.desc())))


def _change(name: str, condition: ColumnElement[bool], /, **values: Any) -> bool:
    change = update(LeaseRow).where(LeaseRow.name == name, condition).values(**values)
    changed = db.session.connection().execute(change).rowcount
    db.session.commit()
    return changed == 1
