PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
MANAGE := $(BIN)/python manage.py

.PHONY: run test lint bench setup requirements translations

run: setup
	$(MANAGE) migrate --verbosity 0
	$(MANAGE) load_catalogue
	$(MANAGE) load_demo
	@echo "Girassol is at http://127.0.0.1:$(PORT)/ (Ctrl+C stops it)"
	@$(BIN)/gunicorn config.wsgi --bind 127.0.0.1:$(PORT) --threads 4 --timeout 300 --log-level warning

test: setup
	@sh scripts/system-packages.sh chromium
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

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
