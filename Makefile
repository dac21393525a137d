# Each target creates .venv and installs what it needs.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow check check-wheels test-kernels test-oldest test-newest pictures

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

# Nobody should need a compiler. pip takes the newest version even where it has no wheel, so the versions
# are chosen first, and then their wheels are looked for.
PLATFORMS := x86_64-pc-windows-msvc x86_64-apple-darwin aarch64-apple-darwin aarch64-manylinux_2_28
RESOLVE := $(BIN)/uv pip compile --quiet --python $(BIN)/python --python-platform $$platform --python-version $$python

check-wheels: .venv/installed-dev
	@for platform in $(PLATFORMS); do for python in 3.11 3.12 3.13; do \
		$(RESOLVE) pyproject.toml >.venv/versions.txt || exit 1; \
		$(RESOLVE) --only-binary :all: .venv/versions.txt >/dev/null || exit 1; \
		echo "Wheels exist for Python $$python on $$platform."; \
	done; done

# The library, the command, the notebook views and one run of each page, in an environment of their own.
CORE_TESTS ?= -m "not slow and not large" tests/core tests/explorer/commands/test_cli.py \
	tests/explorer/test_notebook.py tests/explorer/test_still.py \
	"tests/explorer/ui/test_pages.py::test_every_page_works_after_the_graph_is_swapped_under_a_chosen_node[git]"
# The newest of pyenv's Pythons, or else any after 3.11 that uv can find or fetch.
NEWER_PYTHON ?= $(or $(shell pyenv whence --path python3 2>/dev/null | grep -E '/3\.1[2-9][.0-9]*/' | sort -V | tail -n 1),>=3.12)

test-oldest: INTERPRETER = 3.11
test-oldest: RESOLUTION = lowest-direct
test-newest: INTERPRETER = $(NEWER_PYTHON)
test-newest: RESOLUTION = highest
test-oldest test-newest: test-%: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python '$(INTERPRETER)' .venv/$*
	$(BIN)/uv pip compile --quiet --python .venv/$* --resolution $(RESOLUTION) pyproject.toml >.venv/$*/versions.txt
	$(BIN)/uv pip install --quiet --python .venv/$* -c .venv/$*/versions.txt -e . hypothesis pytest scipy
	@.venv/$*/bin/python --version && grep -E '^(numba|numpy|pandas|pyarrow)=' .venv/$*/versions.txt
	NUMBA_CACHE_DIR=$(CURDIR)/.venv/$*/kernels .venv/$*/bin/pytest -q -p no:cacheprovider $(CORE_TESTS)

pictures: .venv/installed-dev
	$(BIN)/python -m docs.pictures
	$(BIN)/python -m docs.tour_pictures

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install -r requirements.txt
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e ".[dev]"
	@touch $@ .venv/installed
