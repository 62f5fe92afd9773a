PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
ARGS ?= solve case1

.PHONY: help run test lint bench

help: ## List the targets
	@awk -F':.*## ' '/^[a-z]+:.*## / {printf "  make %-6s %s\n", $$1, $$2}' Makefile

run: $(VENV)/.run ## Solve Case 1, or run any command: make run ARGS="decode --help"
	@$(BIN)/mrtas $(ARGS)

test: $(VENV)/.dev ## Run the tests
	$(BIN)/pytest -q -n auto --dist loadfile

lint: $(VENV)/.dev ## Check style, types and the layering of packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev ## Measure speed and quality beside peers: make bench [DATA=folder] [ONLY="speed fronts"]
	$(BIN)/python -m benchmarks $(if $(DATA),--data "$(DATA)") $(ONLY) $(OPTIONS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[dev]"
	@touch $@ $(VENV)/.run
