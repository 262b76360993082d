"""Clearness models that admins fit."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "clearness_fit",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.String(120), nullable=False),
        sa.Column("south", sa.Double, nullable=False),
        sa.Column("north", sa.Double, nullable=False),
        sa.Column("west", sa.Double, nullable=False),
        sa.Column("east", sa.Double, nullable=False),
        sa.Column("water_terms", sa.Text, nullable=False),
        sa.Column("clearness_terms", sa.Text, nullable=False),
        sa.Column("station_count", sa.Integer, nullable=False),
        sa.Column("left_out_percent", sa.Double, nullable=False),
        sa.Column("others_mean_percent", sa.Double, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        mysql_charset="utf8mb4",
        sqlite_autoincrement=True,
    )
