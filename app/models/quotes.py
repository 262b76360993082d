from datetime import date, datetime

from sqlalchemy import Double, ForeignKey, Index, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import Base, MediumBlob, utc_now
from app.models.catalogue import Company, Versioned

STATES = ("draft", "sent", "accepted", "declined", "expired", "replaced")


class Quote(Versioned, Base):
    """One revision of a quote, as the list shows it. Its bulk is in QuoteDocument, so that lists stay quick."""

    __tablename__ = "quote"
    __table_args__ = (
        UniqueConstraint("company_id", "number", "revision"),
        Index(None, "company_id", "id"),
        {"sqlite_autoincrement": True},
    )

    company_id: Mapped[int] = mapped_column(ForeignKey("company.id"))
    number: Mapped[str] = mapped_column(String(40))
    revision: Mapped[int] = mapped_column(default=1)
    status: Mapped[str] = mapped_column(String(16), default="draft")  # never "expired": see `state`
    author: Mapped[str] = mapped_column(String(254))
    customer_name: Mapped[str] = mapped_column(String(160), default="")
    customer_email: Mapped[str] = mapped_column(String(254), default="")
    site_address: Mapped[str] = mapped_column(String(300), default="")
    search_text: Mapped[str] = mapped_column(String(800), default="")
    currency: Mapped[str] = mapped_column(String(3))
    # Of the accepted option, else of the first.
    total: Mapped[str] = mapped_column(String(32), default="0")
    array_kwp: Mapped[float] = mapped_column(Double, default=0)
    created_at: Mapped[datetime] = mapped_column(default=utc_now)
    sent_at: Mapped[datetime | None]
    valid_until: Mapped[date | None]
    expires_at: Mapped[datetime | None]  # when that day ends at the site
    link_token: Mapped[str | None] = mapped_column(String(64), unique=True)
    answered_at: Mapped[datetime | None]
    answered_by: Mapped[str] = mapped_column(String(300), default="")
    answer_note: Mapped[str] = mapped_column(String(1000), default="")
    accepted_option: Mapped[int | None]  # counted from 0
    erased_at: Mapped[datetime | None]

    company: Mapped[Company] = relationship()
    document: Mapped["QuoteDocument"] = relationship(cascade="all, delete-orphan")  # absent once erased

    @property
    def state(self) -> str:
        has_run_out = self.status == "sent" and self.expires_at is not None and self.expires_at <= utc_now()
        return "expired" if has_run_out else self.status

    @property
    def label(self) -> str:
        return self.number if self.revision == 1 else f"{self.number} rev. {self.revision}"


class QuoteDocument(Base):
    """All but `content` is written once, on sending."""

    __tablename__ = "quote_document"

    quote_id: Mapped[int] = mapped_column(
        ForeignKey("quote.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    )
    content: Mapped[bytes] = mapped_column(MediumBlob, deferred=True)  # JSON of app.quotes.content.Content
    record: Mapped[bytes | None] = mapped_column(MediumBlob, deferred=True)  # JSON: each option's request and answer
    proposal: Mapped[bytes | None] = mapped_column(MediumBlob, deferred=True)  # JSON: all that the customer sees
    pdf: Mapped[bytes | None] = mapped_column(MediumBlob, deferred=True)
