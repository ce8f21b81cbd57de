PYTHON ?= python3
PORT ?= 8000
POSTGRES_TESTS ?= not installed and not browser and not sqlite_only
BIN := .venv/bin
MANAGE := $(BIN)/python manage.py
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run test test-postgres test-installed lint bench setup requirements translations

run: setup
	@$(MANAGE) serve --demo --port $(PORT)

test: setup
	@sh scripts/system-packages.sh chromium
	$(PYTEST)

test-postgres: setup
	@sh scripts/system-packages.sh chromium postgresql redis-server
	$(BIN)/python -m tests.servers $(PYTEST) --database-only -m "$(POSTGRES_TESTS)"

test-installed: setup
	$(PYTEST) -m installed tests/operations/test_installed.py

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(MANAGE) makemigrations --check --dry-run
	$(MANAGE) translations check

bench: setup
	$(BIN)/uv pip install --quiet --python $(BIN)/python -r pyproject.toml --extra bench -c requirements.txt
	$(BIN)/python -m benchmarks $(ONLY)

setup: .venv/installed
	@sh scripts/system-packages.sh pango
	@$(MANAGE) translations compile

translations: setup
	$(MANAGE) translations update

requirements: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra dev pyproject.toml -o requirements.txt

.venv/installed: requirements.txt | $(BIN)/uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r requirements.txt
	@touch $@

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Girassol needs Python 3.11 or newer: set PYTHON.")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv
