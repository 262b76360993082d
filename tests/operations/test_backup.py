import gzip
import stat
from datetime import date, datetime

import sqlalchemy as sa

from app.database import migrate
from app.extensions import db
from app.models.accounts import User
from app.models.stations import Station
from tests.people import add_user

STATION_NUMBERS = ("latitude", "longitude", "altitude_m", "utc_offset_hours", "uncertainty_percent")
AWKWARD = {
    str: "Õ'\\\"🌞 ",
    bytes: bytes(range(256)) * 300,
    float: 0.1 + 0.2,
    int: 4242,
    bool: True,
    datetime: datetime(2028, 2, 29, 23, 59, 58),
    date: date(2028, 2, 29),
}


def awkward_value(column):
    if isinstance(column.type, sa.JSON):
        return {"name": AWKWARD[str], "values": [0.1, None]}
    value = AWKWARD[column.type.python_type]
    return value[: column.type.length] if isinstance(value, str) else value


def fill_every_table(app):
    """The rows point at each other, since they all have the same id."""
    with app.app_context():
        db.session.execute(sa.text("DELETE FROM equipment WHERE id > 20"))
        for table in db.metadata.sorted_tables:
            db.session.execute(table.insert(), {column.name: awkward_value(column) for column in table.columns})
        db.session.commit()


def everything(url):
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        return {table.name: sorted(connection.execute(table.select()), key=repr) for table in db.metadata.sorted_tables}


def url_of(app):
    return app.config["SQLALCHEMY_DATABASE_URI"]


def test_every_table_goes_from_sqlite_to_mysql_and_back_unchanged(app, olmo_pv, mysql_url, tmp_path):
    fill_every_table(app)
    with app.app_context():
        db.session.add(gone := Station(id=5000, name="Gone", **dict.fromkeys(STATION_NUMBERS, 0)))
        db.session.commit()
        db.session.delete(gone)
        db.session.commit()
    before, last_url = everything(url_of(app)), f"sqlite:///{tmp_path}/last.sqlite3"

    assert olmo_pv(app, f"backup {tmp_path}/first").exit_code == 0
    assert olmo_pv(app, f"restore {tmp_path}/first", OLMO_DATABASE_URL=mysql_url).exit_code == 0
    assert everything(mysql_url) == before
    assert olmo_pv(app, f"backup {tmp_path}/second", OLMO_DATABASE_URL=mysql_url).exit_code == 0
    assert olmo_pv(app, f"restore {tmp_path}/second", OLMO_DATABASE_URL=last_url).exit_code == 0
    assert everything(last_url) == before

    with sa.create_engine(last_url, poolclass=sa.NullPool).begin() as connection:
        added = connection.execute(sa.insert(Station).values(name="New", **dict.fromkeys(STATION_NUMBERS, 0)))
        assert added.inserted_primary_key == (5001,)
    assert stat.S_IMODE((tmp_path / "first").stat().st_mode) == 0o600


def test_a_backup_from_an_older_migration_is_brought_up_to_date(app, olmo_pv, tmp_path):
    old_url = f"sqlite:///{tmp_path}/old.sqlite3"
    old = sa.create_engine(old_url, poolclass=sa.NullPool)
    migrate(old, "0002")
    with old.begin() as connection:
        connection.execute(sa.insert(User).values(email="old@example.org", role="admin"))
    olmo_pv(app, f"backup {tmp_path}/backup", OLMO_DATABASE_URL=old_url)
    assert not sa.inspect(old).has_table("quote")  # a backup before an upgrade changes nothing

    add_user(app, "new@example.org", "admin")
    assert "--replace" in olmo_pv(app, f"restore {tmp_path}/backup").output
    assert olmo_pv(app, f"restore {tmp_path}/backup --replace").exit_code == 0
    restored = everything(url_of(app))
    assert [account.email for account in restored["account"]] == ["old@example.org"]
    assert restored["quote"] == []


def test_a_restore_that_fails_half_way_changes_nothing(app, olmo_pv, mysql_url, tmp_path):
    source = sa.create_engine(f"sqlite:///{tmp_path}/source.sqlite3", poolclass=sa.NullPool)
    target = sa.create_engine(mysql_url, poolclass=sa.NullPool)
    for engine, name in ((source, "x" * 500), (target, "Kept")):  # only SQLite takes a name that long
        migrate(engine)
        with engine.begin() as connection:
            connection.execute(sa.insert(User).values(email=f"{name[0]}@example.org", role="admin"))
            connection.execute(sa.insert(Station).values(name=name, **dict.fromkeys(STATION_NUMBERS, 0)))
    before = everything(mysql_url)
    olmo_pv(app, f"backup {tmp_path}/backup", OLMO_DATABASE_URL=str(source.url))
    refused = olmo_pv(app, f"restore {tmp_path}/backup --replace", OLMO_DATABASE_URL=mysql_url)
    assert refused.exit_code == 1 and "The table station does not fit" in refused.output
    assert everything(mysql_url) == before


def test_a_damaged_or_foreign_file_is_refused_and_no_file_is_overwritten(app, olmo_pv, tmp_path):
    add_user(app, "ann@example.org", "admin")
    file = tmp_path / "backup"
    olmo_pv(app, f"backup {file}")
    whole = file.read_bytes()
    assert "exists" in olmo_pv(app, f"backup {file}").output
    flipped = whole[:5000] + bytes([whole[5000] ^ 1]) + whole[5001:]
    for content in (b"", b"a,b\n", gzip.compress(b"a,b\n"), gzip.compress(b"SQLite format 3\0?"), whole[:-9], flipped):
        file.write_bytes(content)
        refused = olmo_pv(app, f"restore {file} --replace")
        assert refused.exit_code == 1 and "is not a backup" in refused.output
    assert "ann@example.org" in olmo_pv(app, "users list").output


def test_the_wrong_database_is_not_backed_up_in_silence(app, olmo_pv, tmp_path):
    refused = olmo_pv(app, f"backup {tmp_path}/backup", OLMO_DATA_DIR=str(tmp_path / "typo"))
    assert refused.exit_code == 1 and "holds no Olmo PV data" in refused.output
    assert not (tmp_path / "backup").exists()
