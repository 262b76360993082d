"""The imports that a station is made from, and uploads that wait for their import."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("station", sa.Column("shortfall", sa.String(255)))
    op.add_column("station_month", sa.Column("measured_percent", sa.Double))
    op.create_table(
        "station_import",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column(
            "station_id", sa.Integer, sa.ForeignKey("station.id", ondelete="CASCADE"), nullable=False, index=True
        ),
        sa.Column("fingerprint", sa.String(64), nullable=False),
        sa.Column("report", sa.Text, nullable=False),
        sa.Column("actor", sa.String(255), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.UniqueConstraint("fingerprint", "station_id"),
        mysql_charset="utf8mb4",
        sqlite_autoincrement=True,
    )
    op.create_table(
        "station_import_part",
        sa.Column("import_id", sa.Integer, sa.ForeignKey("station_import.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("data", sa.LargeBinary(2**24 - 1), nullable=False),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "station_upload",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("file_name", sa.String(255), nullable=False),
        sa.Column("actor", sa.String(255), nullable=False),
        sa.Column("station_id", sa.Integer),
        sa.Column("choices", sa.Text, nullable=False),
        sa.Column("state", sa.String(16), nullable=False),
        sa.Column("progress_percent", sa.Integer, nullable=False),
        sa.Column("outcome", sa.Text, nullable=False),
        sa.Column("reading", sa.String(32), nullable=False),
        sa.Column("touched_at", sa.DateTime, nullable=False),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "station_upload_part",
        sa.Column("upload_id", sa.String(32), sa.ForeignKey("station_upload.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("content", sa.String(16), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("data", sa.LargeBinary(2**24 - 1), nullable=False),
        mysql_charset="utf8mb4",
    )
