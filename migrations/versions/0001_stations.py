"""Stations and their years."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "station",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.String(120), nullable=False),
        sa.Column("latitude", sa.Double, nullable=False, index=True),
        sa.Column("longitude", sa.Double, nullable=False),
        sa.Column("altitude_m", sa.Double, nullable=False),
        sa.Column("utc_offset_hours", sa.Double, nullable=False),
        sa.Column("credit", sa.String(255), nullable=False),
        sa.Column("uncertainty_percent", sa.Double, nullable=False),
        sa.Column("year_spread_percent", sa.Double),
        sa.Column("includes_horizon", sa.Boolean, nullable=False),
        sa.Column("hidden", sa.Boolean, nullable=False),
        sa.Column("usable", sa.Boolean, nullable=False),
        sa.Column("revision", sa.String(32), nullable=False),
        mysql_charset="utf8mb4",
        sqlite_autoincrement=True,
    )
    op.create_table(
        "station_year",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("station_id", sa.Integer, sa.ForeignKey("station.id", ondelete="CASCADE"), nullable=False),
        sa.Column("year", sa.Integer, nullable=False),
        sa.Column("sample_minute", sa.Double, nullable=False),
        sa.Column("hours", sa.LargeBinary(2**24 - 1), nullable=False),
        sa.UniqueConstraint("station_id", "year"),
    )
    op.create_table(
        "station_month",
        sa.Column(
            "station_year_id",
            sa.Integer,
            sa.ForeignKey("station_year.id", ondelete="CASCADE"),
            primary_key=True,
        ),
        sa.Column("month", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("ghi_kwh_m2", sa.Double),
        sa.Column("air_temp_c", sa.Double),
    )
    op.create_table("seed_set", sa.Column("name", sa.String(120), primary_key=True), mysql_charset="utf8mb4")
