"""Chromium for the tests: the `page` fixture, which fails a test on any console error, and axe."""

import os
import shutil

import pytest
from playwright.sync_api import Page, expect, sync_playwright

from tests.support import ROOT, absent

QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]
# Chromium logs every refused request as an error, and tests provoke these on purpose.
EXPECTED_REFUSAL = "the server responded with a status of 422"

expect.set_options(timeout=20_000)  # the first estimate is slow on a busy machine


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("OLMO_TEST_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        absent("Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)


@pytest.fixture
def console_errors():
    """What the page logged. A test that expects an error removes it from this list."""
    return []


@pytest.fixture
def page(browser, console_errors):
    def note(message):
        if message.type == "error" and EXPECTED_REFUSAL not in message.text:
            console_errors.append(message.text)

    context = browser.new_context(viewport={"width": 1440, "height": 900}, locale="en-GB", reduced_motion="reduce")
    page = context.new_page()
    page.on("console", note)
    page.on("pageerror", lambda error: console_errors.append(str(error)))
    yield page
    context.close()
    assert console_errors == []


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Closes the page before any fixture stops its server, which would show as errors of the page."""
    try:
        return (yield)
    finally:
        if isinstance(page := item.funcargs.get("page"), Page):
            page.context.close()


def serious_axe_findings(page):
    page.evaluate((ROOT / "node_modules/axe-core/axe.min.js").read_text(encoding="utf-8"))
    violations = page.evaluate("axe.run()")["violations"]
    return [
        (violation["id"], [node["target"] for node in violation["nodes"]])
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]
