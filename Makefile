PYTHON ?= python3
CORES ?= all
SCALE ?= published
BIN := .venv/bin

.PHONY: figures test docs lint install lock

figures: .venv/.workflow  ## Every figure, table and verdict and the article, in figures/$(SCALE)/
	$(BIN)/snakemake --cores $(CORES) --config scale=$(SCALE)

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

docs: .venv/.docs  ## The manual as a site that works offline: open build/site/index.html
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --conf-dir docs \
		--doctree-dir build/doctrees . build/site

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

install: .venv/.workflow .venv/.dev

# Each marker file stands for the extra of its name, installed at the locked versions.
.venv/.workflow .venv/.dev .venv/.docs .venv/.cluster .venv/.bench: pyproject.toml requirements.lock | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable ".[$(@:.venv/.%=%)]"
	touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13) and f"The locked packages need Python 3.11, 3.12 or 3.13, not {sys.version.split()[0]}. Name one, as in: make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv

lock:  ## Needs uv
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock
