"""Quotes and their documents."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "quote",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("version", sa.String(32), nullable=False),
        sa.Column("company_id", sa.Integer, sa.ForeignKey("company.id"), nullable=False),
        sa.Column("number", sa.String(40), nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("status", sa.String(16), nullable=False),
        sa.Column("author", sa.String(254), nullable=False),
        sa.Column("customer_name", sa.String(160), nullable=False),
        sa.Column("customer_email", sa.String(254), nullable=False),
        sa.Column("site_address", sa.String(300), nullable=False),
        sa.Column("search_text", sa.String(800), nullable=False),
        sa.Column("currency", sa.String(3), nullable=False),
        sa.Column("total", sa.String(32), nullable=False),
        sa.Column("array_kwp", sa.Double, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("sent_at", sa.DateTime),
        sa.Column("valid_until", sa.Date),
        sa.Column("expires_at", sa.DateTime),
        sa.Column("link_token", sa.String(64), unique=True),
        sa.Column("answered_at", sa.DateTime),
        sa.Column("answered_by", sa.String(300), nullable=False),
        sa.Column("answer_note", sa.String(1000), nullable=False),
        sa.Column("accepted_option", sa.Integer),
        sa.Column("erased_at", sa.DateTime),
        sa.UniqueConstraint("company_id", "number", "revision"),
        sa.Index("ix_quote_company_id_id", "company_id", "id"),
        mysql_charset="utf8mb4",
        sqlite_autoincrement=True,
    )
    op.create_table(
        "quote_document",
        sa.Column(
            "quote_id", sa.Integer, sa.ForeignKey("quote.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
        ),
        sa.Column("content", sa.LargeBinary(2**24 - 1), nullable=False),
        sa.Column("record", sa.LargeBinary(2**24 - 1)),
        sa.Column("proposal", sa.LargeBinary(2**24 - 1)),
        sa.Column("pdf", sa.LargeBinary(2**24 - 1)),
    )
