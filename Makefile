PYTHON ?= python3
BIN := .venv/bin
# Most tests wait on a server, so there are more workers than a small machine has cores.
WORKERS ?= 5
# The part to play in the demonstration. Make's own AS is its assembler.
AS :=
CONSOLE := $(shell find console -name node_modules -prune -o -type f -print)

# The pip that comes with Python 3.11 takes nearly twice as long as the pinned one.
PIP_INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: install demo test test-long demo-failover demo-radio lint generated constraints

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt $(CONSOLE)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cmed needs Python 3.11 or later: make PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) pip
	$(PIP_INSTALL) --editable '.[dev]'
	$(BIN)/python -m compileall -q cli core model schemas services
	touch $@

demo: install
	@$(BIN)/cmed demo $(if $(AS),--as $(AS))

demo-failover: install
	@$(BIN)/cmed cluster demo

demo-radio: install
	@$(BIN)/cmed radio demo

test: install
	cd console && PATH="$(CURDIR)/$(BIN):$$PATH" npm test --silent
	$(BIN)/pytest --quiet --numprocesses $(WORKERS) --dist loadfile --no-loadscope-reorder

# About half an hour of random commands, from a new seed each time.
test-long: install
	$(BIN)/pytest tests/ledger -k naive --timeout 0 --stories 2000 --story-seed $$(date +%s)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	cd console && PATH="$(CURDIR)/$(BIN):$$PATH" npm run --silent check

# What is made from the schemas and kept in the repository.
generated:
	$(BIN)/python docs/reference.py
	cd console && PATH="$(CURDIR)/$(BIN):$$PATH" npm run --silent types

# Pins whatever is installed now.
constraints:
	$(BIN)/pip list --format freeze --exclude cmed --exclude setuptools > constraints.txt
