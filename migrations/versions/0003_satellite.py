"""Satellite years, the address cache, and leases on the online services."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "satellite_year",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("latitude", sa.Double, nullable=False, index=True),
        sa.Column("longitude", sa.Double, nullable=False),
        sa.Column("altitude_m", sa.Double, nullable=False),
        sa.Column("utc_offset_hours", sa.Double, nullable=False),
        sa.Column("name", sa.String(120), nullable=False),
        sa.Column("credit", sa.String(255), nullable=False),
        sa.Column("credit_url", sa.String(255)),
        sa.Column("uncertainty_percent", sa.Double, nullable=False),
        sa.Column("includes_horizon", sa.Boolean, nullable=False),
        sa.Column("sample_minute", sa.Double, nullable=False),
        sa.Column("downloaded_at", sa.DateTime, nullable=False, index=True),
        sa.Column("hours", sa.LargeBinary(2**24 - 1), nullable=False),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "address_answer",
        sa.Column("search_sha256", sa.String(64), primary_key=True),
        sa.Column("places_json", sa.Text, nullable=False),
        sa.Column("fetched_at", sa.DateTime, nullable=False, index=True),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "lease",
        sa.Column("name", sa.String(64), primary_key=True),
        sa.Column("holder", sa.String(32), nullable=False),
        sa.Column("ends_unix_s", sa.Double, nullable=False),
        sa.Column("note", sa.Text, nullable=False),
        mysql_charset="utf8mb4",
    )
