"""All or nothing, and several servers on one database."""

import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from sqlalchemy import event, select

from app.database import close_connections
from app.extensions import db
from app.models.base import Base
from app.stations import importing, managing, store
from tests.stations.files import PLACE, hours, imported, previewed


def station_tables():
    db.session.rollback()
    tables = [table for name, table in Base.metadata.tables.items() if name.startswith(("station", "audit"))]
    return {table.name: db.session.execute(select(table)).all() for table in tables}


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_killed_append_leaves_the_station_as_it_was(app_on_each_database):
    forking = multiprocessing.get_context("fork")
    half_way = forking.Event()

    def append_until_killed():
        # By then the old years are deleted, and the import and the first new year are written.
        @event.listens_for(db.engine, "after_cursor_execute")
        def pause(_connection, _cursor, statement, *_):
            if statement.startswith("INSERT INTO station_month"):
                half_way.set()
                threading.Event().wait()

        importing.save(checked, "ann", station_id=station_id)

    with app_on_each_database.app_context():
        station_id, checked = imported(hours(2021)).station.id, previewed(hours(2022, 0.9))
        before = station_tables()
        db.session.remove()
        close_connections()  # the child must make connections of its own
        child = forking.Process(target=append_until_killed)
        child.start()
        try:
            assert half_way.wait(60)
            assert station_tables() == before, "others see nothing of an import that is under way"
        finally:
            child.kill()
            child.join()
        assert station_tables() == before
        assert importing.save(checked, "ann", station_id=station_id).changed, "no lock is left behind"


def test_one_file_saved_twice_at_once_makes_one_station(app_on_each_database):
    def save(_):
        with app_on_each_database.app_context():
            saved = importing.save(checked, "ann")
            return saved.changed, saved.station.id

    with app_on_each_database.app_context():
        checked = previewed(hours())
    with ThreadPoolExecutor(2) as pool:
        first, second = sorted(pool.map(save, range(2)))
    assert (first[0], second[0], first[1]) == (False, True, second[1])


def test_another_server_sees_each_change_at_once(make_app):
    writer, reader = make_app(), make_app().test_client()

    def seen_after(change, *arguments):
        with writer.app_context():
            change(*arguments)
        answer = reader.post("/api/v1/estimate", json={"location": PLACE}).json
        return answer["weather"]["name"], round(answer["year"]["ghi_kwh_m2"])

    assert seen_after(imported, hours()) == ("Asheboro", 1566)
    assert seen_after(imported, hours(2022, 0.9), 10) == ("Asheboro", 1488)
    assert seen_after(managing.rename, "ann", 10, "Randolph") == ("Randolph", 1488)
    assert "atlas" in seen_after(managing.set_hidden, "ann", 10, True)[0]
    assert seen_after(managing.set_hidden, "ann", 10, False) == ("Randolph", 1488)
    assert seen_after(managing.undo_import, "ann", 2) == ("Randolph", 1566)
    assert "atlas" in seen_after(managing.delete, "ann", 10)[0]
    with writer.app_context():
        assert station_tables()["station_import_part"] == []


def test_a_long_record_is_stored_in_parts(app, monkeypatch):
    monkeypatch.setattr(store, "PART_BYTES", 50_000)
    with app.app_context():
        station = imported(pd.concat([hours(2021), hours(2022, 0.9)]), name="Põltsamaa ☀️").station
        assert len(station_tables()["station_import_part"]) == 3
        assert station.name == "Põltsamaa ☀️"
        assert store.summaries()[station.id].typical_ghi_kwh_m2 == pytest.approx(0.95 * 1566.2, abs=0.1)
