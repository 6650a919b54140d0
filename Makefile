PYTHON ?= python3
BIN := .venv/bin
LIBRARIES := libglu1-mesa libgl1 libxft2 libxcursor1 libxinerama1 libxrender1 libgomp1

.PHONY: demo test lint setup

demo: setup
	$(BIN)/csect analyse IPE300 --material S355 --units mm

test: setup
	$(BIN)/pytest -n auto

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Gmsh's Linux wheel needs these libraries even without a screen. Only root gets them installed unasked.
setup: .venv/installed
	@if ! $(BIN)/python -c 'import gmsh' 2>/dev/null; then \
		if [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
			apt-get update -qq && apt-get install -y -qq $(LIBRARIES) && $(BIN)/python -c 'import gmsh'; \
		else \
			echo 'Gmsh needs system libraries. On Debian or Ubuntu, run this and then make again:'; \
			echo '    sudo apt-get install $(LIBRARIES)'; \
			exit 1; \
		fi; \
	fi

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
