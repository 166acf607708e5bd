VENV := .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -c tests/pytest.ini

.PHONY: test quick lint demo zip bench pictures reference translations sample test-install test-qgis-3.40 test-qgis-3.44 test-windows

test: lint
	$(PYTEST) -n auto --maxprocesses 4 --dist worksteal tests

quick: $(VENV)/ready
	$(BIN)/ruff check .
	$(PYTEST) -n auto --maxprocesses 4 --dist worksteal -q -m "not slow and not qgis" tests

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/vermin --no-tips --violations --target=3.9- *.py core ui
	cd $(VENV)/typed && ../bin/mypy --config-file ../../pyproject.toml --package sewerplan

# The demo needs no QGIS, so it has a lighter venv of its own.
demo: .venv-demo/ready
	.venv-demo/bin/sewerplan demo --out demo --overwrite

zip:
	python3 scripts/build_zip.py

bench: $(VENV)/ready .venv-peer/ready
	$(BIN)/python tests/benchmark/bench.py $(CASES)

pictures: $(VENV)/ready
	$(BIN)/python scripts/pictures.py

reference: $(VENV)/ready
	$(BIN)/python scripts/reference.py

translations: $(VENV)/ready
	$(BIN)/python scripts/messages.py $(NEW)

sample: $(VENV)/ready
	$(BIN)/python scripts/made_up.py

test-install:
	scripts/test_install.sh

test-qgis-3.40:
	scripts/test_in_debian_13.sh

test-qgis-3.44:
	scripts/test_in_conda.sh

test-windows:
	scripts/test_in_wine.sh

$(VENV)/ready: pyproject.toml scripts/setup.sh
	scripts/setup.sh $(VENV)

.venv-demo/ready: pyproject.toml
	scripts/plain_venv.sh .venv-demo --editable .

.venv-peer/ready:
	scripts/plain_venv.sh .venv-peer pysewer==0.3.1
