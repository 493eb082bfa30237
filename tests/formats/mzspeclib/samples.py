"""Libraries for the tests to edit."""

import json

from tests.support import FIXTURES
from tests.writers.library_twin import dumped, twin

TEXT = (FIXTURES / "mzspeclib" / "complete.mzSpecLib.txt").read_text()
JSON = (FIXTURES / "mzspeclib" / "twin.mzSpecLib.json").read_text()
HEADER = "<mzSpecLib>\nMS:1003186|library format version=1.0\nMS:1003188|library name=x\n"
CLAIM = "MS:1003212|library attribute set name="


def changed(text, *pairs):
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def pointed(text, file):
    """Each finding's rule, with the text from its line and column on."""
    lines = text.splitlines()
    ordered = sorted(file.findings, key=lambda finding: (finding.line, finding.column))
    return [(f.rule, lines[f.line - 1][f.column - 1 :][:8]) for f in ordered]


FAULTS = [
    ("retention time=31.5", "retention time=soon"),
    ("SAM[Oxidation]PLETIDEK/2", "SAM[Oxydation]PLETIDEK/2"),
    ("II/2.0ppm*0.4", "II^1/2.0ppm*0.4"),
    ("b2/-2.0ppm", "q2/-2.0ppm"),
    ("MS:1003057|scan number=4410", "MS:9003057|scan number=4410"),
]
FOUND = ["library-value-type", "analyte-modification", "annotation-charge", "annotation-syntax"]
FAULTY = changed(TEXT, *FAULTS)
FORMS = {
    "text": FAULTY,
    "json": dumped(twin(FAULTY)),
    "sorted json": json.dumps(twin(FAULTY), indent=2, sort_keys=True),
    "json on one line": json.dumps(twin(FAULTY)),
}
