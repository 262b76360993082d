"""Companies, their people and their equipment. Exact decimals are kept as text, since SQLite has no such type."""

from sqlalchemy import ForeignKey, String, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.accounts import User
from app.models.base import Base, MediumBlob
from app.models.stations import new_revision


class Versioned:
    id: Mapped[int] = mapped_column(primary_key=True)
    # A form carries this, and saves only while it is unchanged: see app.quotes.versions.
    version: Mapped[str] = mapped_column(String(32), default=new_revision)


class Company(Versioned, Base):
    __tablename__ = "company"

    name: Mapped[str] = mapped_column(String(160), default="")
    address: Mapped[str] = mapped_column(String(300), default="")
    email: Mapped[str] = mapped_column(String(254), default="")
    phone: Mapped[str] = mapped_column(String(40), default="")
    website: Mapped[str] = mapped_column(String(120), default="")
    registration: Mapped[str] = mapped_column(String(120), default="")
    licence: Mapped[str] = mapped_column(String(120), default="")
    colour: Mapped[str] = mapped_column(String(7), default="#0d6650")
    paper: Mapped[str] = mapped_column(String(16), default="a4")
    model: Mapped[str] = mapped_column(String(16), default="perez")
    currency: Mapped[str] = mapped_column(String(3), default="EUR")
    tax_name: Mapped[str] = mapped_column(String(24), default="VAT")
    tax_percent: Mapped[str] = mapped_column(String(24), default="0")
    margin_percent: Mapped[str] = mapped_column(String(24), default="20")
    valid_days: Mapped[int] = mapped_column(default=30)
    number_prefix: Mapped[str] = mapped_column(String(24), default="Q-{year}-")
    next_number: Mapped[int] = mapped_column(default=1)
    payment: Mapped[str] = mapped_column(Text, default="")
    warranty: Mapped[str] = mapped_column(Text, default="")
    terms: Mapped[str] = mapped_column(Text, default="")
    logo_png: Mapped[bytes | None] = mapped_column(MediumBlob, deferred=True)


class Member(Base):
    __tablename__ = "company_member"

    id: Mapped[int] = mapped_column(primary_key=True)  # in the order of joining
    account_id: Mapped[int] = mapped_column(ForeignKey("account.id", ondelete="CASCADE"), unique=True)
    company_id: Mapped[int] = mapped_column(ForeignKey("company.id", ondelete="CASCADE"), index=True)

    account: Mapped[User] = relationship()
    company: Mapped[Company] = relationship()


class Invitation(Base):
    __tablename__ = "company_invitation"
    __table_args__ = (UniqueConstraint("company_id", "email"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    company_id: Mapped[int] = mapped_column(ForeignKey("company.id", ondelete="CASCADE"))
    email: Mapped[str] = mapped_column(String(254))

    company: Mapped[Company] = relationship()


class Equipment(Versioned, Base):
    """An item of one company's catalogue or, with no company, of the shared one."""

    __tablename__ = "equipment"
    __table_args__ = ({"sqlite_autoincrement": True},)

    company_id: Mapped[int | None] = mapped_column(ForeignKey("company.id", ondelete="CASCADE"), index=True)
    kind: Mapped[str] = mapped_column(String(16))
    source: Mapped[str] = mapped_column(String(16), default="own")  # or "generic" or "cec"
    name: Mapped[str] = mapped_column(String(200))
    code: Mapped[str] = mapped_column(String(60), default="")
    search_text: Mapped[str] = mapped_column(String(300))
    specs: Mapped[str] = mapped_column(String(1000), default="{}")  # JSON: see app.catalogue.specs
    cost: Mapped[str | None] = mapped_column(String(24))
    margin_percent: Mapped[str | None] = mapped_column(String(24))  # None takes the company's
    per: Mapped[str] = mapped_column(String(16), default="each")  # or "module" or "kwp"
    in_every_quote: Mapped[bool] = mapped_column(default=False)
