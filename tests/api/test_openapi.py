import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import content_type_conformance, response_schema_conformance

from tests.browser import serious_axe_findings
from tests.support import TALLINN

DOCUMENT = "/api/v1/openapi.json"


CHECKS = [not_a_server_error, content_type_conformance, response_schema_conformance]
EXAMPLES = int(os.environ.get("OLMO_TEST_FUZZ_EXAMPLES", 6))


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_no_request_gets_a_500_or_an_answer_outside_the_schema(api, mode):
    operations = [one.ok() for one in schemathesis.openapi.from_wsgi(DOCUMENT, api.application).get_all_operations()]
    for operation in operations:
        if mode.is_negative and not (operation.body or operation.query):
            continue

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(case=operation.as_strategy(generation_mode=mode), on_land=st.booleans())
        def holds(case, on_land):
            # Most random points are at sea, and are refused before the rest of the request is used.
            if on_land and isinstance(case.body, dict) and "location" in case.body:
                case.body |= {"location": TALLINN, **({"station": None} if "station" in case.body else {})}
            case.call_and_validate(checks=CHECKS, headers={"Accept-Encoding": "identity"})

        holds()
    assert len(operations) > 20


def test_every_route_of_version_1_is_documented(api):
    rules = {rule.rule for rule in api.application.url_map.iter_rules() if rule.rule.startswith("/api/v1/")}
    documented = api.get(DOCUMENT).json["paths"]
    assert len(documented) == len(rules - {DOCUMENT})
    assert all(operation["description"] for path in documented.values() for operation in path.values())


def test_docs_page_shows_the_schemas_offline(page, live_url):
    page.goto(f"{live_url}/api/docs")
    page.get_by_role("link", name="EstimateRequest").first.click()
    assert "temperature_model" in page.locator("#EstimateRequest").inner_text()
    assert serious_axe_findings(page) == []
