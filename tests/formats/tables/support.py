"""Reading tables in tests."""

from tests.writers.engine_tables import as_text
from tests.writers.table_fixtures import EXPORTS, SEARCH, TABLES
from xlvalidate.formats.tables import open_table, read_settings, settings_beside


def opened(path):
    return open_table(path, read_settings(settings_beside(path)))


def settings_of(name):
    return read_settings(settings_beside(TABLES / name))


def content(rows):
    """The rows without their files and lines, and without what a spreadsheet does to zeros."""
    blank = {"file": "", "line": 0, "mass_precision": 0, "mz_precision": 0, "linker_precision": 0}
    return [row._replace(**blank) for row in rows]


def read_changed(folder, name, changes, settings=None, index=0):
    """One row of a fixture with some cells changed, or dropped by None, as it is then read."""
    row = EXPORTS[name].rows(SEARCH)[index] | changes
    path = folder / "table.csv"
    path.write_text(as_text([{title: cell for title, cell in row.items() if cell is not None}]))
    (read,) = open_table(path, settings).rows()
    return read


def settings_from(folder, name, old, new):
    """The settings in a fixture's file after one change."""
    text = (TABLES / name).read_text(encoding="utf-8")
    assert old in text
    (folder / "settings").write_text(text.replace(old, new), encoding="utf-8")
    return read_settings([folder / "settings"])
