import gzip
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import CORPUS, needs_shared
from tests.writers.peak_lists import ROWS, WRITERS, mgf, mzml
from xlvalidate.core import compression as packing
from xlvalidate.formats.spectra import (
    PeakList,
    PeakListError,
    detect_format,
    read_spectra,
)
from xlvalidate.formats.spectra.mgf import read_mgf
from xlvalidate.formats.spectra.ms2 import read_ms2

EXPECTED = [(mz, (charge,), peaks) for _, mz, charge, peaks in ROWS]


def saved(folder, content):
    (folder / "run").write_bytes(content.encode() if isinstance(content, str) else content)
    return PeakList(folder / "run")


def summary(spectra):
    return [
        (it.precursor_mz, it.charges, list(zip(it.mz, it.intensity, strict=True))) for it in spectra
    ]


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: gzip.compress(text.strip().encode()),
    ],
    ids=["plain", "bom", "utf-16", "crlf", "cr", "gzip"],
)
def test_every_format_and_spelling_reads_alike(tmp_path, format, encode):
    file = saved(tmp_path, encode(WRITERS[format]()))
    assert detect_format(file) == format
    assert summary(read_spectra(file, peaks=True)) == EXPECTED
    assert [(it.precursor_mz, it.mz) for it in read_spectra(file)] == [
        (row[1], None) for row in ROWS
    ]


@pytest.mark.parametrize("format", WRITERS)
def test_only_the_spectra_asked_for(tmp_path, format):
    file = saved(tmp_path, WRITERS[format]())
    assert summary(read_spectra(file, peaks=True, only={2})) == EXPECTED[2:]


def test_a_gzipped_member_of_a_zip_is_read_in_place(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("peaks/run.mgf.gz", gzip.compress(mgf().encode()))
    ticks = []
    file = PeakList(tmp_path / "all.zip", "peaks/run.mgf.gz")
    spectra = read_spectra(file, peaks=True, progress=lambda *tick: ticks.append(tick))
    assert summary(spectra) == EXPECTED
    assert ticks[-1][0] == "run.mgf.gz"
    assert ticks[-1][1] == ticks[-1][2]
    assert [path.name for path in tmp_path.iterdir()] == ["all.zip"]


def test_mgf_as_people_have_it(tmp_path):
    text = (
        "# BEGIN IONS is next\nCOM=a search\nCHARGE=2+ and 3+\n\n"
        "BEGIN IONS\nTITLE=same\nPEPMASS=500.25\t1e5\n100 1 2+\n; a comment\n200\nEND IONS\n"
        "\ufeffbegin ions\ntitle=same\npepmass = 600.5\ncharge=2-\nend ions\n"
        "BEGIN IONS\n  100 5 y1-NH3\nPEPMASS=700 10 4+\nSCANS=7-9\nEND IONS\n"
        "BEGIN IONS\nTITLE=END IONS\n#PEPMASS=1\nCHARGE=0\nEND IONS\n"
    )
    spectra = list(read_spectra(saved(tmp_path, text), peaks=True))
    assert summary(spectra) == [
        (500.25, (2, 3), [(100, 1), (200, 1)]),
        (600.5, (-2,), []),
        (700, (4,), [(100, 5)]),
        (None, (), []),
    ]
    assert [(it.id, it.scan) for it in spectra[1:3]] == [("same", None), ("", 7)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b"version https://git-lfs.example/spec/v1\n", "Git LFS pointer"),
        (b"<!DOCTYPE html><p>Not found", "web page"),
        (b"\x01\xa1" + "Finnigan".encode("utf-16-le"), "Thermo raw file"),
        (b"\x89PNG", "holds no spectra"),
        (gzip.compress(mgf().encode(), mtime=0)[:-12], "ends too early"),
        (b"\x1f\x8b\x08" + bytes(40), "corrupt"),
        (mgf()[:-9], "cut short: spectrum 3 has no END IONS"),
        (mgf().replace("END IONS\n", "", 1), "spectrum 1 has no END IONS"),
        (mgf().replace("BEGIN IONS\n", "", 1), "spectrum 1 has no BEGIN IONS"),
        (mgf().replace("101.5", "101,5"), "spectrum 1 has '101,5' where a number belongs"),
        (mzml()[:-30], "cut short"),
        (mzml().replace("<scan/>", "<scan>"), "not well-formed"),
        (mzml().replace("<binary>eJ", "<binary>AA"), "cannot be decoded"),
        (mzml().replace("MS:1000574", "MS:1002312"), "MS-Numpress"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_an_unreadable_file_names_its_cause(tmp_path, content, cause):
    with pytest.raises(PeakListError, match=cause):
        list(read_spectra(saved(tmp_path, content), peaks=True))


def test_a_file_that_unpacks_without_end_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "RATIO_GRACE", 0)
    with pytest.raises(PeakListError, match="unpacks to more than"):
        list(saved(tmp_path, gzip.compress(bytes(1 << 22))).chunks())


def test_entities_are_not_opened(tmp_path):
    (tmp_path / "other.txt").write_text("999")
    doctype = f'<!DOCTYPE mzXML [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    file = saved(tmp_path, doctype + WRITERS["mzXML"]().replace("434.5", "&e;"))
    assert list(read_spectra(file))[2].precursor_mz is None


numbers = st.floats(1, 1e6)
rows = st.lists(
    st.tuples(
        st.integers(1, 999), numbers, st.integers(1, 9), st.lists(st.tuples(numbers, numbers))
    )
)


@pytest.mark.parametrize(("format", "read"), [("MGF", read_mgf), ("MS2", read_ms2)])
@given(rows=rows, size=st.integers(4, 200), newline=st.sampled_from(["\n", "\r\n", "\r"]))
def test_where_chunks_end_does_not_matter(format, read, rows, size, newline):
    data = WRITERS[format](rows).replace("\n", newline).encode()
    chunks = [data[start : start + size] for start in range(0, len(data), size)]
    expected = [(mz, (charge,), peaks) for _, mz, charge, peaks in rows]
    assert summary(read(chunks, lambda _: True)) == expected


@pytest.mark.parametrize("format", WRITERS)
@given(start=st.integers(0, 900), length=st.integers(0, 30), junk=st.binary(max_size=6))
def test_damage_gives_spectra_or_a_cause(tmp_path_factory, format, start, length, junk):
    data = WRITERS[format]().encode()
    file = saved(tmp_path_factory.getbasetemp(), data[:start] + junk + data[start + length :])
    try:
        assert all(len(it.mz) == len(it.intensity) for it in read_spectra(file, peaks=True))
    except PeakListError as error:
        assert str(error)


@needs_shared
@pytest.mark.parametrize(
    ("name", "spectra", "peaks"),
    [
        ("Crux/demo.ms2.gz", 150, 54194),
        ("MS-GF+/201208-378803.mzML.gz", 108, 17040),
        ("MyriMatch/searchgui_tinyspectra1.mgf", 21, 6027),
        ("PSI-1.1/55merge.mgf.gz", 311, 115825),
    ],
)
def test_real_peak_lists(name, spectra, peaks):
    sizes = [len(it.mz) for it in read_spectra(PeakList(CORPUS / "mzid" / name), peaks=True)]
    assert (len(sizes), sum(sizes)) == (spectra, peaks)


def test_blank_lines_spread_over_sound_spectra_are_limited_too(tmp_path):
    def spaced(blanks):
        spectrum = b"BEGIN IONS\nPEPMASS=500.1\n" + b"\n" * blanks + b"100 1\nEND IONS\n"
        return list(read_spectra(saved(tmp_path, spectrum * 30)))

    assert len(spaced(1000)) == 30
    with pytest.raises(PeakListError, match="blank lines"):
        spaced(50_000)
