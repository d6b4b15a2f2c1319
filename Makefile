# Each target first installs what it needs into .venv. That takes Python 3.10 or later and a C++
# compiler. To choose the Python: make test PYTHON=python3.13
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --editable
BUILD_INPUTS := pyproject.toml setup.py $(shell find spacy_hmm_tagger -name '*.pyx' -o -name '*.pxd')

.PHONY: demo test lint check-release clean
.NOTPARALLEL:

demo: .venv/has-package
	$(BIN)/spacy-hmm-tagger demo

test: .venv/has-tools
	$(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-release: .venv/has-tools
	$(BIN)/python scripts/check_release.py $(ROUTES)

clean:
	rm -rf .venv build dist *.egg-info
	find spacy_hmm_tagger -name '*.so' -delete

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-package: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing spaCy and compiling the kernels. This takes a minute or two."
	$(INSTALL) .
	@touch $@

.venv/has-tools: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing the test tools and compiling the kernels. This takes a minute or two."
	$(INSTALL) ".[dev]"
	@touch .venv/has-package $@
