"""Tables as people save them give the same matches, or a message that names the cause."""

import bz2
import csv
import gzip
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.tables.support import content, settings_of
from tests.writers.engine_tables import as_lists, as_text
from tests.writers.table_fixtures import (
    EXPORTS,
    SEARCH,
    TABLES,
    archive_members,
    workbook_members,
    write_zip,
)
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.delimited import Lines, split_rows
from xlvalidate.formats.tables import archive_spectra, cells, open_table, read_settings, recognise
from xlvalidate.formats.tables.records import BadRow

PLINK = "plink/search.filtered_cross-linked_spectra.csv"


def with_commas(cell):
    return str(cell).replace(".", ",") if re.fullmatch(r"[\d.e+-]+", str(cell)) else cell


def as_number(cell):
    return float(cell) if re.fullmatch(r"\d+\.\d+", str(cell)) else cell


def zipped(members):
    return write_zip(io.BytesIO(), members).getvalue()


FORMS = {
    "german": lambda rows: as_text([map(with_commas, it) for it in rows], ";").encode("cp1252"),
    "reversed": lambda rows: as_text([[n, *it[::-1], "x"] for n, it in enumerate(rows)]).encode(),
    "unicode text": lambda rows: as_text(rows, "\t").replace("\n", "\r\n").encode("utf-16"),
    "old mac": lambda rows: as_text(rows).replace("\n", "\r").encode("utf-8-sig"),
    "spaced out": lambda rows: as_text(
        [["Table S1"], [], *(it for row in rows for it in ([*row, ""], [], [""] * len(row)))]
    ).encode(),
    "joined": lambda rows: as_text([*rows[:2], rows[0], *rows[2:]]).encode(),
    "capitals": lambda rows: as_text([[it.upper() for it in rows[0]], *rows[1:]]).encode(),
    "gzip": lambda rows: gzip.compress(as_text(rows).encode()),
    "bzip2": lambda rows: bz2.compress(as_text(rows).encode()),
    "zip": lambda rows: zipped({"a/table.csv": as_text(rows), "a/notes.pdf": "notes"}),
    "workbook": lambda rows: zipped(
        workbook_members({"Notes": [["by"]], "S1": [[], *(map(as_number, it) for it in rows)]})
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_form_gives_the_same_matches(tmp_path, name):
    settings = settings_of(name)
    expected = content(open_table(TABLES / name, settings).rows())
    for form, save in FORMS.items():
        path = tmp_path / form
        path.write_bytes(save(as_lists(EXPORTS[name].rows(SEARCH))))
        assert content(open_table(path, settings).rows()) == expected, form


def test_a_bad_row_has_the_line_that_an_editor_or_a_spreadsheet_shows(tmp_path):
    rows = as_lists(EXPORTS[PLINK].rows(SEARCH))
    rows[2][rows[0].index("Charge")] = "three"
    (tmp_path / "text").write_text(as_text([[], [], *rows]))
    write_zip(tmp_path / "book", workbook_members({"S1": [[], [], *rows]}))
    for path in tmp_path.iterdir():
        bad = [row for row in open_table(path).rows() if isinstance(row, BadRow)]
        assert bad == [(str(path), 5, "the charge 'three' is not a number")]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda text: text[:-25], "the file ends in the middle of this row"),
        (lambda text: text[:-1] + ",1,2\n", "it has 18 cells, but the header has 16"),
    ],
)
def test_a_row_with_too_few_or_too_many_cells_is_named(tmp_path, change, reason):
    (tmp_path / "cut").write_text(change(EXPORTS["xiview/matches.csv"].text(SEARCH)))
    *_, last = open_table(tmp_path / "cut").rows()
    assert last[1:] == (10, reason)


def test_a_title_may_hold_the_delimiter_without_quotes(tmp_path):
    title = 'run1.101.101.3 File:"run1.raw", NativeID:"controllerType=0 scan=101"'
    (tmp_path / "a").write_text(EXPORTS[PLINK].text(SEARCH).replace("run1.101.101.3.0.dta", title))
    first = next(open_table(tmp_path / "a").rows())
    assert (first.run, first.scan, first.title) == ("run1", 101, title)


_TEXT = EXPORTS[PLINK].text(SEARCH)
_ROWS = EXPORTS[PLINK].rows(SEARCH)


def far_cell():
    members = workbook_members({"S1": _ROWS})
    far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    sheet = "xl/worksheets/sheet0.xml"
    return zipped(members | {sheet: members[sheet].replace("</sheetData>", far)})


REFUSED = {
    "has no header of a table of pLink": lambda: b"a,b,c\n1,2,3\n",
    "lacks the column 'Charge'": lambda: _TEXT.replace("Charge", "z").encode(),
    "without the column 'Peptide'": lambda: _TEXT.replace("Peptide,", "x,").encode(),
    "line 2: a quotation mark is not closed": lambda: _TEXT.replace(",3,", ',"3,').encode(),
    "gzip data ends too early": lambda: gzip.compress(_TEXT.encode())[:-20],
    "bytes that are not text": lambda: _TEXT.encode() + b"\0\0\n",
    "a line is longer than 16 MB": lambda: _TEXT.encode() + b"x" * (17 << 20),
    "hold next to nothing": lambda: gzip.compress(_TEXT.encode() + b"#\n" * 1_100_000),
    "save it as .xlsx or CSV": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "the workbook is damaged": lambda: zipped({"xl/workbook.xml": "<"}),
    "spans more than 12,000,000 cells": far_cell,
    "each of the sheets A and B": lambda: zipped(workbook_members({"A": _ROWS, "B": _ROWS})),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(tmp_path, cause):
    (tmp_path / "table").write_bytes(REFUSED[cause]())
    recognise(tmp_path / "table")
    with pytest.raises(XlvalidateError, match=f"table.*{re.escape(cause)}"):
        list(open_table(tmp_path / "table").rows())


def test_a_damaged_spectrum_in_an_archive_is_named(tmp_path):
    members = archive_members(SEARCH) | {"spectra/spectrum-101.txt": "101~run1\n1\n2\n3\n\n\nQQ"}
    with pytest.raises(XlvalidateError, match=r"spectrum-101\.txt is no spectrum"):
        list(archive_spectra(write_zip(tmp_path / "a.zhrm", members)))


SETTINGS = sorted(it for it in TABLES.glob("*/*") if recognise(it).role == "settings")


@pytest.mark.parametrize("path", SETTINGS, ids=lambda path: path.name)
def test_settings_are_the_same_as_windows_saves_them(tmp_path, path):
    text = path.read_text(encoding="utf-8").replace("\n", "\r\n")
    for encoding in ("utf-16", "utf-8-sig", "cp1252"):
        (tmp_path / encoding).write_bytes(gzip.compress(text.encode(encoding)))
        assert recognise(tmp_path / encoding) == recognise(path)
        assert read_settings([tmp_path / encoding]) == read_settings([path])


@given(st.sampled_from(SETTINGS), st.data())
def test_damaged_settings_are_read_or_refused(tmp_path_factory, path, data):
    words = re.split(r"(\w+)", path.read_text(encoding="utf-8"))
    for at in data.draw(st.lists(st.integers(0, len(words) - 1), max_size=6)):
        words[at] = data.draw(st.sampled_from(["", " ", "1e999", "-", ";", "\n", "[]", "x"]))
    damaged = tmp_path_factory.mktemp("damaged") / "settings"
    damaged.write_text("".join(words), encoding="utf-8")
    try:
        assert read_settings([damaged]).missed_cleavages in (2, None)
    except XlvalidateError as error:
        assert str(damaged) in str(error)


@pytest.mark.parametrize(
    ("text", "value", "precision"),
    [
        ("1879.21", 1879.21, 0.005),
        ("1879,21", 1879.21, 0.005),
        ("3,795.0639", 3795.0639, 0.00005),
        ("3.795,0639", 3795.0639, 0.00005),
        ("3 795,06", 3795.06, 0.005),
        ("2.493255e+003", 2493.255, 0.0005),
        ("2,493255E+03", 2493.255, 0.0005),
    ],
)
def test_a_mass_is_read_with_its_precision(text, value, precision):
    assert cells.mass(text, "it") == (value, pytest.approx(precision))


@pytest.mark.parametrize("text", ["2.49E+03", "2,49E+03", "65.658.594", "inf", "-3", "1,2,3"])
def test_a_mass_that_a_spreadsheet_spoilt_is_refused(text):
    with pytest.raises(cells.RowError, match=re.escape(text)):
        cells.mass(text, "it")


def test_a_whole_number_may_be_grouped_unless_that_is_ambiguous():
    assert [cells.whole(it, "it") for it in ("12,345", "12.345", "6.0", "6,0")] == [12345] * 2 + [
        6
    ] * 2
    with pytest.raises(cells.RowError, match="decimals or thousands"):
        cells.whole("12.000", "it")


@given(
    st.lists(st.lists(st.text('ab",;é', max_size=5), min_size=2, max_size=4), min_size=1),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(4, 9),
)
def test_rows_are_split_as_the_csv_module_wrote_them_wherever_chunks_end(rows, quoting, end, size):
    written = as_text(rows, ",", quoting).replace("\n", end).encode()
    lines = Lines(written[at : at + size] for at in range(0, len(written), size))
    assert list(split_rows("table", lines, ",")) == list(enumerate(rows, 1))
