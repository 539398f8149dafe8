PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test setup lint bench load messages pins

run: setup
	$(BIN)/python manage.py serve --demo $(if $(PORT),--port $(PORT))

test: setup
	$(BIN)/python -m pytest --numprocesses 2 $(ARGS)

setup: .venv/installed

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt --editable .
	@touch $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint --check --lint templates
	for sheet in $$(find static -name '*.css'); do \
		$(BIN)/css-beautify --indent-size 2 --end-with-newline --space-around-combinator $$sheet \
			| diff -u $$sheet - || exit 1; \
	done
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

# Needs PostgreSQL and Catmandu, which .ci/run installs.
bench: setup
	.ci/with-postgres $(BIN)/python -m benchmarks.speed $(SIZES)

load: setup
	.ci/with-postgres $(BIN)/python -m benchmarks.load

# Needs GNU gettext. The compiled catalogue is committed, so running the product does not.
messages: setup
	$(BIN)/python manage.py makemessages --locale de --no-location --no-obsolete --no-wrap \
		--ignore data --ignore tests --settings tests.settings
	msgfmt --check-format -o locale/de/LC_MESSAGES/django.mo locale/de/LC_MESSAGES/django.po

# Pins the newest versions that pyproject.toml allows.
pins:
	dir=$$(mktemp -d) && $(PYTHON) -m venv $$dir && $$dir/bin/pip install --quiet '.[dev]' \
		&& { echo '# Written by `make pins` from pyproject.toml.'; \
		     $$dir/bin/pip freeze --exclude metadata-tool; } > requirements.txt; \
		status=$$?; rm -rf $$dir; exit $$status
