"""Each input that is past a limit is refused within 10 seconds of CPU and 1 GB of memory."""

import gzip
import os
import sys
import tracemalloc
from pathlib import Path

import pytest

from tests.support import FIXTURES, run_cli
from tests.writers.bombs import MB, gzipped, zipped_with_bzip2
from tests.writers.peak_lists import mzml
from xlvalidate import validate
from xlvalidate.core.streams import Source
from xlvalidate.formats.spectra import PeakList, PeakListError, read_spectra
from xlvalidate.reports import render, saved_limits
from xlvalidate.reports.saved import read_report

MGF = (FIXTURES / "complete.mgf").read_bytes()
RESULT = (FIXTURES / "complete.mzid").read_bytes()
# The command, which ends with the name of the file.
SPECTRA = "complete.mzid --spectra complete.mgf.gz"
MODS = "mods complete.mzid --spectra complete.mgf"
FASTA = "complete.mzid --fasta given"
BASELINE = "complete.mzid --baseline given"
GROUPS = "fdr complete.mzid --groups given"
REPORT = b'{"report_version": 1, "files": ['
EMPTY_SPECTRUM = b"BEGIN IONS\nEND IONS\n"


def one_spectrum(size):
    return MGF.replace(b"\n72.0444 1000", b"\n72.1 1" * (size // 7), 1)


PAST_A_LIMIT = {
    "MGF of blank lines": (SPECTRA, lambda: gzipped(MGF, b"\n", 1000), "400 times its size"),
    "MGF, packed less": (SPECTRA, lambda: gzipped(MGF, b"\n", 300, ratio=300), "blank lines"),
    "comments": (SPECTRA, lambda: gzipped(MGF, b"# ab\n", 300, ratio=300), "more than 16 MB"),
    "empty spectra": (SPECTRA, lambda: gzipped(MGF, EMPTY_SPECTRUM, 300, ratio=300), "250,000 sp"),
    "endless mzML": (SPECTRA, lambda: gzipped(b"<mzML>", b"<a/>", 300, ratio=300), "000 tags"),
    "a spectrum of 30 MB": (MODS, lambda: one_spectrum(30 * MB), "more than 16 MB"),
    "the same, later": (MODS, lambda: MGF + one_spectrum(30 * MB), "more than 16 MB"),
    "a spectrum of 15 MB": (MODS, lambda: one_spectrum(15 * MB), "250,000 lines of peaks"),
    "FASTA": (FASTA, lambda: gzipped(b">a\n", b"AA\n", 2000), "400 times its size"),
    "one protein": (FASTA, lambda: gzipped(b">a\n", b"A" * 59 + b"\n", 600, 300), "residues"),
    "blank FASTA": (FASTA, lambda: gzipped(b">a\n", b"\n", 600, ratio=300), "1,000,000 lines"),
    "empty proteins": (FASTA, lambda: gzipped(b"", b">a\n", 600, ratio=300), "250,000 proteins"),
    "baseline": (BASELINE, lambda: gzipped(b"", b" ", 2000), "400 times its size"),
    "long baseline": (BASELINE, lambda: gzipped(REPORT, b" ", 600, ratio=300), "limit of 200 for"),
    "no baseline": (BASELINE, lambda: gzipped(b"", b" ", 600, ratio=100), "does not begin as"),
    "values": (BASELINE, lambda: gzipped(REPORT, b'"ab",', 60, ratio=100), "10,000,000 values"),
    "objects": (BASELINE, lambda: gzipped(REPORT, b'{"a":{}},', 40, 300), "2,000,000 objects"),
    "groups": (GROUPS, lambda: gzipped(b"", b"a,b\n", 90, ratio=300), "1,000,000 lines"),
    "zip with bzip2": ("a.zip", lambda: zipped_with_bzip2("a.mzid", RESULT, 600), "400 times"),
}
QUICK = ("MGF of blank lines", "a spectrum of 30 MB", "FASTA", "baseline")


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
@pytest.mark.parametrize(
    "case", [it if it in QUICK else pytest.param(it, marks=pytest.mark.slow) for it in PAST_A_LIMIT]
)
def test_the_limit_is_named_under_caps(case):
    line, content, limit = PAST_A_LIMIT[case]
    validate("complete.mzid")  # Compiling the vocabularies is not what is capped.
    os.remove("complete.mgf")
    (given := Path(line.split()[-1])).write_bytes(content())
    # Each thread of numpy reserves address space, which is no memory but counts against the cap.
    result = run_cli(
        *line.split(), "--fail-on=warning", preexec_fn=capped, env={"OPENBLAS_NUM_THREADS": "1"}
    )
    given.unlink()
    assert result.returncode in (1, 2)
    assert limit in result.stdout + result.stderr


def test_an_array_that_unpacks_to_millions_is_refused():
    Path("big.mzML").write_text(mzml([(1, 500.0, 2, [(100.0, 1.0)] * 500_001)]))
    with pytest.raises(PeakListError, match="more than 500,000 numbers"):
        list(read_spectra(PeakList(Path("big.mzML")), peaks=True))


def test_bzip2_in_a_zip_is_unpacked_a_little_at_a_time():
    Path("a.zip").write_bytes(zipped_with_bzip2("a.mzid", RESULT, 40))
    tracemalloc.start()
    try:
        assert Source(Path("a.zip")).head().startswith(RESULT)
        assert tracemalloc.get_traced_memory()[1] < 8 * MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_true_report_opens_however_large_it_is(pack, monkeypatch):
    # With no grace, this report stands for one of any size. No other packs as well.
    limits = [limit._replace(grace=0) for limit in saved_limits.LIMITS]
    monkeypatch.setattr(saved_limits, "LIMITS", limits)
    Path("a.mzid").write_bytes(
        RESULT.replace(b"<cvParam", b"<userParam/>\n" * 3000 + b"<cvParam", 1)
    )
    Path("saved").write_bytes(pack(render(validate("a.mzid", max_per_rule=0), "json").encode()))
    assert len(read_report("saved").findings) == 3000


def test_mods_refuses_an_oversized_spectrum_wherever_it_stands(command, monkeypatch):
    monkeypatch.setattr("xlvalidate.formats.spectra.reading.MOST_TEXT", MB)
    Path("complete.mgf").write_bytes(MGF + one_spectrum(2 * MB))
    status, said = command("mods", "complete.mzid")
    assert (status, "has more than 1 MB" in said) == (2, True)
