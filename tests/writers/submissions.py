"""Writes out the submissions of fixtures/pride/, whose first file explains the notation."""

import gzip
import re
import zipfile

from tests.examples import USUAL_BASE, edit
from tests.support import FIXTURES
from tests.writers import peak_lists as writers
from xlvalidate.engine.entries import read_yaml
from xlvalidate.formats.spectra import PeakList, read_spectra

CASES = {
    case["seen"]: case
    for path in sorted((FIXTURES / "pride").glob("*.yaml"))
    for case in read_yaml(path).plain()
}
FILE_FORMATS = {
    "mzML": ("MS:1000584", "mzML format"),
    "ms2": ("MS:1001466", "MS2 format"),
    "mzXML": ("MS:1000566", "ISB mzXML format"),
}
# With the form of a spectrumID. The scan numbers count from 1.
ID_FORMATS = {
    "mzML": ("MS:1001530", "mzML unique identifier", "controllerType=0 controllerNumber=1 scan={}"),
    "scan": ("MS:1000776", "scan number only nativeID format", "scan={}"),
    "from 1": ("MS:1000774", "multiple peak list nativeID format", "index={}"),
}


def write(folder, seen):
    """The path of the result file, and the options to check it with."""
    case = CASES[seen.strip()]
    base = FIXTURES / case.get("base", USUAL_BASE)
    result, peaks = base.read_text("utf-8"), case.get("peaks", {})
    source = base.with_suffix(".mgf")
    spectra, name = source.read_text("utf-8"), source.name
    if kind := peaks.get("format"):
        rows = [
            (it.position + 1, it.precursor_mz, it.charges[0], [(175.119, 1000.0)])
            for it in read_spectra(PeakList(source))
        ]
        spectra, name = getattr(writers, kind.lower())(rows), f"{base.stem}.{kind}"
        result = _retermed(result.replace(source.name, name), "MS:1001062", *FILE_FORMATS[kind])
    if "ids" in case:
        *term, form = ID_FORMATS[case["ids"]]
        result = _retermed(result, "MS:1000774", *term)
        result = re.sub(r"index=(\d+)", lambda found: form.format(int(found[1]) + 1), result)
    _store(folder, name, spectra, peaks)
    return _store(folder, base.name, result, case), {"profile": "pride"}


def _retermed(text, old, accession, name):
    return re.sub(f'accession="{old}" name="[^"]*"', f'accession="{accession}" name="{name}"', text)


def _store(folder, name, text, how):
    for old, new in how.get("edits", ()):
        text = edit(text, old, new)
    for pattern, new in how.get("everywhere", ()):
        text, count = re.subn(pattern, new, text, flags=re.DOTALL)
        assert count, pattern
    data = text.encode(how.get("encoding", "utf-8"))
    path = folder / how.get("name", name)
    if "zip" in how:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(how["zip"], data)
    else:
        path.write_bytes(gzip.compress(data) if how.get("gzip") else data)
    return path
