ifeq ($(OS),Windows_NT)
PYTHON ?= python
SCRIPTS := Scripts
EXE := .exe
else
PYTHON ?= python3
SCRIPTS := bin
endif
VENV := .venv
BIN := $(VENV)/$(SCRIPTS)
LOWEST := .venv-lowest
ARGS ?= solve case1
TESTS := -q -rfEs -n auto --dist loadfile
IS_RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))'

.PHONY: help run test lowest lint bench recent-python

help: ## List the targets
	@awk -F':.*## ' '/^[a-z]+:.*## / {printf "  make %-6s %s\n", $$1, $$2}' Makefile

run: $(VENV)/.run ## Solve Case 1, or run any command: make run ARGS="decode --help"
	@$(BIN)/mrtas $(ARGS)

test: $(VENV)/.dev ## Run the tests, and say why any is skipped
	$(BIN)/pytest $(TESTS)

lowest: recent-python ## Run the tests with the lowest versions that pyproject.toml allows (on Python 3.11)
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest_versions.py > $(LOWEST)/pins.txt
	$(LOWEST)/$(SCRIPTS)/python -m pip install -q -e ".[dev]" -r $(LOWEST)/pins.txt
	$(LOWEST)/$(SCRIPTS)/pytest $(TESTS)

lint: $(VENV)/.dev ## Check style, types and the layering of packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev ## Measure speed and quality beside peers: make bench [DATA=folder] [ONLY="speed fronts"]
	$(BIN)/python -m benchmarks $(if $(DATA),--data "$(DATA)") $(ONLY) $(OPTIONS)

# Before anything is made, since half an environment would break the next try.
recent-python:
	@$(PYTHON) $(IS_RECENT) || \
	  { echo "mrtas needs Python 3.11 or later. Name one: make run PYTHON=python3.12" >&2; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || \
	  { echo "$(PYTHON) cannot make an environment. On Debian or Ubuntu, install python3-venv." >&2; exit 1; }

$(BIN)/python$(EXE):
	@$(MAKE) --no-print-directory recent-python
	$(PYTHON) -m venv $(VENV)

define install
	@$(BIN)/python $(IS_RECENT) || { echo "$(VENV) has a Python before 3.11. Delete it, and try again." >&2; exit 1; }
	$(BIN)/python -m pip install -q -e $(1)
endef

$(VENV)/.run: pyproject.toml | $(BIN)/python$(EXE)
	$(call install,.)
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python$(EXE)
	$(call install,".[dev]")
	@touch $@ $(VENV)/.run
