PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test verify lint types setup

demo: setup
	$(BIN)/stubcol run cases/upright.toml --out out/upright

test verify: TEST_TOOLS = calculix-ccx xvfb xdotool chromium

test: setup lint types
	$(BIN)/pytest

verify: setup
	$(BIN)/pytest -m slow
	$(BIN)/python -m tests.verification

lint:
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow setuptools' package-dir, so it reads the installed layout as symlinks.
types:
	rm -rf build/types && mkdir -p build/types/stubcol
	for part in stubcol/* meshing fem solvers jit; do ln -s ../../../$$part build/types/stubcol/; done
	cd build/types && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../mypy -p stubcol

setup: .venv/installed
	@sh scripts/system-libraries.sh $(TEST_TOOLS)

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
