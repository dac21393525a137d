# Each target creates .venv and installs what it needs.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow check test-kernels pictures

run: .venv/installed
	$(BIN)/preach explore

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m slow

check: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff check --preview --select PLC2701 --exclude tests .  # No import of a private name.
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# With the JIT off the kernels are plain Python, which coverage can follow.
test-kernels: .venv/installed-dev
	NUMBA_DISABLE_JIT=1 $(BIN)/pytest -n 2 -m "not large and not slow" tests/core/index tests/core/trace \
		--cov=preach_core/index --cov-report=term-missing --cov-fail-under=90

pictures: .venv/installed-dev
	$(BIN)/python -m docs.pictures

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install -r requirements.txt
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e ".[dev]"
	@touch $@ .venv/installed
