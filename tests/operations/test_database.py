import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.database import migrate
from app.extensions import db
from app.web.access import public
from tests.people import signed_in
from tests.support import GREENSBORO


@pytest.mark.parametrize("kind", ["sqlite", "mysql"])
def test_the_migrations_give_exactly_the_models(kind, request, tmp_path):
    url = f"sqlite:///{tmp_path}/new" if kind == "sqlite" else request.getfixturevalue("mysql_url")
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    if kind == "mysql":
        with engine.connect() as connection:
            connection.exec_driver_sql("ALTER DATABASE CHARACTER SET latin1")  # tables must not lean on the default
    migrate(engine)
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), db.metadata) == []
        inspector = sa.inspect(connection)
        for table in db.metadata.sorted_tables:
            assert inspector.get_pk_constraint(table.name)["constrained_columns"] == table.primary_key.columns.keys()
            if kind == "mysql" and any(isinstance(column.type, sa.String) for column in table.columns):
                assert inspector.get_table_options(table.name)["mysql_default charset"] == "utf8mb4", table.name


def test_data_from_a_newer_release_is_left_alone(app, olmo_pv):
    with app.app_context():
        db.session.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
        db.session.commit()
    refused = olmo_pv(app, "migrate")
    assert refused.exit_code == 1 and "from a newer Olmo PV" in refused.output


class Relay(socketserver.BaseRequestHandler):
    """Passes bytes to and from the database while the server's `is_up`."""

    def handle(self):
        with suppress(OSError), socket.create_connection(self.server.database) as database:
            other_end = {self.request: database, database: self.request}
            while True:
                for end in select.select(list(other_end), [], [])[0]:
                    if not (data := end.recv(65536)) or not self.server.is_up:
                        return
                    other_end[end].sendall(data)


@contextmanager
def relay_to(url):
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        relay.daemon_threads, relay.is_up, relay.database = True, True, (url.host, url.port or 3306)
        relay.url = url.set(host="127.0.0.1", port=relay.server_address[1]).render_as_string(hide_password=False)
        threading.Thread(target=relay.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()


def test_an_outage_gives_503_and_the_next_request_after_it_succeeds(make_app, mysql_url, olmo_pv):
    with relay_to(sa.make_url(mysql_url)) as relay:
        app = make_app(database_url=relay.url)
        admin = signed_in(app, "ann@example.org", "admin")

        def ask():
            estimate = admin.post("/api/v1/estimate", json={"location": GREENSBORO})
            return [estimate, *map(admin.get, ("/healthz", "/admin/users", "/", "/nowhere"))]

        relay.is_up = False
        for answer in ask():
            assert (answer.status_code, answer.headers["Retry-After"]) == (503, "5")
            assert "The database does not answer" in answer.text
        assert "The database does not answer" in olmo_pv(app, "users list").output

        relay.is_up = True
        assert [answer.status_code for answer in ask()] == [200, 200, 200, 200, 404]

        with app.app_context():  # a restart between two requests leaves a dead connection in the pool
            own_id = db.session.scalar(sa.text("SELECT CONNECTION_ID()"))
        with sa.create_engine(mysql_url, poolclass=sa.NullPool).connect() as connection:
            connection.exec_driver_sql(f"KILL {own_id}")
        assert [answer.status_code for answer in ask()] == [200, 200, 200, 200, 404]


def test_an_answer_that_is_ready_survives_the_loss_of_its_connection(make_app, mysql_url):
    with relay_to(sa.make_url(mysql_url)) as relay:
        app = make_app(database_url=relay.url)

        @app.get("/last-words")
        @public
        def last_words():
            answer = db.session.scalar(sa.text("SELECT 'done'"))
            relay.is_up = False
            return answer

        for _ in range(2):
            relay.is_up = True
            assert app.test_client().get("/last-words").text == "done"
