# Each target makes the virtual environment, and installs what it needs, if that is missing.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test coverage lint docs bench

demo: .venv/base.done
	@$(BIN)/exactwave repair examples/taps.csv
	@echo
	@$(BIN)/exactwave complete examples/mo-zhuang-1.json

test: .venv/dev.done
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal $(ARGS)

# The lines and branches that no test reaches.
coverage:
	$(MAKE) test ARGS="--cov --cov-report=term-missing:skip-covered"

lint: .venv/dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --strict --follow-imports=silent tests/typed_program.py
	$(BIN)/mypy examples/pictures.py examples/denoise.py
	$(BIN)/lint-imports

# The manual as a site, in build/docs. A warning or a broken link fails it.
docs: .venv/docs.done
	$(BIN)/python -m sphinx -q --fail-on-warning --fresh-env docs build/docs
	@echo "Open build/docs/index.html"

bench: .venv/bench.done
	$(BIN)/python -m bench $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base.done: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/%.done: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	@touch $@
