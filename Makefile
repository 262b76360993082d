PYTHON ?= python3
HOST ?= 127.0.0.1
PORT ?= 8000
WORKERS ?= 2
TEST_WORKERS ?= 2

BIN = .venv/bin
PIP_INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check
PIN = $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate

.PHONY: install install-dev run test lint requirements

install: .venv/.installed

install-dev: .venv/.installed-dev

run: install
	exec $(BIN)/olmo-pv serve --host $(HOST) --port $(PORT) --workers $(WORKERS)

test: install-dev
	$(BIN)/pytest -n $(TEST_WORKERS) $(ARGS)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Pins what pyproject.toml declares. Existing pins stay; ARGS=--upgrade moves them to the newest releases.
requirements:
	@test -x $(BIN)/uv || $(MAKE) install-dev
	$(PIN) $(ARGS) --output-file requirements.txt
	$(PIN) $(ARGS) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Olmo PV needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: requirements.txt pyproject.toml package-lock.json scripts/build_hook.py | $(BIN)/pip
	@echo "Installing into .venv; the first time takes a minute or two."
	$(PIP_INSTALL) --requirement requirements.txt
	$(PIP_INSTALL) --no-deps --editable .
	@touch $@

.venv/.installed-dev: requirements-dev.txt .venv/.installed
	$(PIP_INSTALL) --requirement requirements-dev.txt
	@touch $@
