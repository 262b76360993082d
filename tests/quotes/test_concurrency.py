"""Several people at once, each on their own connection."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from tests.quotes.desk import Desk, accept, form_values

PEOPLE = 6


def at_once(jobs):
    barrier = threading.Barrier(len(jobs))

    def run(job):
        barrier.wait()
        return job()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def test_concurrent_work_loses_and_doubles_nothing(app_on_each_database):
    """One test, since each MySQL database must be migrated and seeded."""
    desks = [Desk(app_on_each_database, company=None) for _ in range(PEOPLE)]
    desk = desks[0]
    assert {page.status_code for page in at_once([partial(one.get, "/quotes") for one in desks])} == {200}
    desk.submit("/company", {"name": "Päike", "number_prefix": ""})

    quotes = at_once([one.start for one in desks]) + at_once([one.start for one in desks])
    assert sorted(desk.row(quote).number for quote in quotes) == [f"{count:04d}" for count in range(1, 2 * PEOPLE + 1)]

    quote = desk.draft()
    path = f"/quotes/{quote}/edit"
    values = form_values(desk.get(path).text)
    saves = [partial(one.post, path, data=values | {"customer-name": f"By {n}"}) for n, one in enumerate(desks)]
    statuses = [response.status_code for response in at_once(saves)]
    assert sorted(statuses) == [303] + [409] * (PEOPLE - 1)
    assert desk.row(quote).customer_name == f"By {statuses.index(303)}"

    sends = [partial(one.act, quote, "send", version=desk.row(quote).version) for one in desks[:3]]
    assert sorted(response.status_code for response in at_once(sends)) == [303, 409, 409]

    revisions = at_once([partial(one.act, quote, "revise") for one in desks])
    assert {response.status_code for response in revisions} <= {303, 409}
    assert (desk.row(quote + 1).revision, desk.row(quote + 2)) == (2, None)

    link, customer = f"/q/{desk.row(quote).link_token}", app_on_each_database.test_client
    answers = at_once([*(partial(accept, customer(), link) for _ in range(3)), partial(desk.act, quote + 1, "send")])
    assert [response.status_code for response in answers].count(303) == 1
    assert (desk.row(quote).state, desk.row(quote + 1).state) in (("accepted", "draft"), ("replaced", "sent"))
