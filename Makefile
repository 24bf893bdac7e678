PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := taktline dsl stdlib compiler backends
SOURCES := pyproject.toml $(shell find $(PACKAGES) -type f -not -path '*/__pycache__/*')

.PHONY: demo test test-lowest lint sanitize bench bench-quick crosscheck wheel wheel-linux wheel-windows test-windows vsix clean

demo: $(VENV)/.installed
	$(BIN)/taktline solve examples/gearbox.line

test: $(VENV)/.installed
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

test-lowest: build/lowest.txt
	$(MAKE) test VENV=build/lowest PINS="--constraint $<"

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

sanitize: $(VENV)/.installed
	.ci/sanitize $(BIN)/python

bench: $(VENV)/.installed $(VENV)/.peers
	$(BIN)/python -m benchmarks $(ARGS)

bench-quick:
	$(MAKE) bench ARGS=--quick

crosscheck: $(VENV)/.installed $(VENV)/.peers
	$(BIN)/python -m benchmarks.crosscheck $(ARGS)

wheel: $(BIN)/python
	$(BIN)/pip wheel --no-deps --wheel-dir dist .

wheel-linux:
	PYTHON=$(PYTHON) packaging/linux-wheel

wheel-windows:
	PYTHON=$(PYTHON) packaging/windows-wheel

test-windows: wheel-windows
	packaging/windows-test $(ARGS)

vsix:
	rm -rf build/vscode
	mkdir -p build dist
	cp -R editors/vscode build/vscode
	cd build/vscode && npm install --no-package-lock --ignore-scripts --no-audit --no-fund
	cd build/vscode && npx --yes @vscode/vsce@3.2.1 package --skip-license --allow-missing-repository --out ../../dist/

clean:
	rm -rf $(VENV) build dist

# Each dependency at the minimum that pyproject.toml states.
build/lowest.txt: pyproject.toml
	mkdir -p build
	grep -o '"[a-z][a-z0-9-]*>=[0-9.]*"' $< | sed 's/"//g; s/>=/==/' > $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --config-settings=build-dir=build/kernel $(PINS) ".[test,lint]"
	touch $@

$(VENV)/.peers: pyproject.toml | $(VENV)/.installed
	$(BIN)/pip install --quiet --config-settings=build-dir=build/kernel ".[bench]"
	touch $@
