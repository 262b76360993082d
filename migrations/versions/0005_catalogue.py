"""Companies, their members and the equipment catalogue."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "company",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("version", sa.String(32), nullable=False),
        sa.Column("name", sa.String(160), nullable=False),
        sa.Column("address", sa.String(300), nullable=False),
        sa.Column("email", sa.String(254), nullable=False),
        sa.Column("phone", sa.String(40), nullable=False),
        sa.Column("website", sa.String(120), nullable=False),
        sa.Column("registration", sa.String(120), nullable=False),
        sa.Column("licence", sa.String(120), nullable=False),
        sa.Column("colour", sa.String(7), nullable=False),
        sa.Column("paper", sa.String(16), nullable=False),
        sa.Column("model", sa.String(16), nullable=False),
        sa.Column("currency", sa.String(3), nullable=False),
        sa.Column("tax_name", sa.String(24), nullable=False),
        sa.Column("tax_percent", sa.String(24), nullable=False),
        sa.Column("margin_percent", sa.String(24), nullable=False),
        sa.Column("valid_days", sa.Integer, nullable=False),
        sa.Column("number_prefix", sa.String(24), nullable=False),
        sa.Column("next_number", sa.Integer, nullable=False),
        sa.Column("payment", sa.Text, nullable=False),
        sa.Column("warranty", sa.Text, nullable=False),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("logo_png", sa.LargeBinary(2**24 - 1)),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "company_member",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column(
            "account_id", sa.Integer, sa.ForeignKey("account.id", ondelete="CASCADE"), nullable=False, unique=True
        ),
        sa.Column(
            "company_id", sa.Integer, sa.ForeignKey("company.id", ondelete="CASCADE"), nullable=False, index=True
        ),
    )
    op.create_table(
        "company_invitation",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("company_id", sa.Integer, sa.ForeignKey("company.id", ondelete="CASCADE"), nullable=False),
        sa.Column("email", sa.String(254), nullable=False),
        sa.UniqueConstraint("company_id", "email"),
        mysql_charset="utf8mb4",
    )
    op.create_table(
        "equipment",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("version", sa.String(32), nullable=False),
        sa.Column("company_id", sa.Integer, sa.ForeignKey("company.id", ondelete="CASCADE"), index=True),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("source", sa.String(16), nullable=False),
        sa.Column("name", sa.String(200), nullable=False),
        sa.Column("code", sa.String(60), nullable=False),
        sa.Column("search_text", sa.String(300), nullable=False),
        sa.Column("specs", sa.String(1000), nullable=False),
        sa.Column("cost", sa.String(24)),
        sa.Column("margin_percent", sa.String(24)),
        sa.Column("per", sa.String(16), nullable=False),
        sa.Column("in_every_quote", sa.Boolean, nullable=False),
        mysql_charset="utf8mb4",
        sqlite_autoincrement=True,
    )
