"""What `fix` makes of real files: python -m benchmarks.repairs_real FOLDER [--suggested]

Each repaired file that passes is also given to libxml2 and to pyteomics, and to `fix` again.
"""

import argparse
import io
import tempfile
import warnings
from collections import Counter
from functools import cache
from pathlib import Path

from lxml import etree
from pyteomics.mzid import MzIdentML

import xlvalidate
from tests.support import SHARED
from xlvalidate.core.streams import Source
from xlvalidate.files.inputs import RESULTS, expand
from xlvalidate.formats.mzidentml.schema import NAMESPACES, schema_document

_OF_AN_ITEM = ("rank", "chargeState", "experimentalMassToCharge", "passThreshold")


def content(path):
    return b"".join(Source(Path(path)).chunks())


@cache
def schema(version):
    """psims ships the official ones up to 1.2. Without that of 1.3, our derived copy must do."""
    official = SHARED / f"specs/mzIdentML{version}.xsd"
    if official.exists():
        return etree.XMLSchema(file=str(official))
    if version == "1.3.0":
        print(f"{official} is absent, so the schema of 1.3 is derived from that of 1.2.")
    return etree.XMLSchema(schema_document(version))


def is_valid(path):
    document = etree.fromstring(content(path), etree.XMLParser(huge_tree=True))
    namespace = etree.QName(document).namespace
    version = next(version for version, its in NAMESPACES.items() if its == namespace)
    return schema(version).validate(document)


def matches(path, vocabulary):
    """As pyteomics reads them; None if it cannot. Following references is too slow in pyteomics."""
    data = content(path)

    def read(tag):
        options = {"use_index": False, "retrieve_refs": False, "cv": vocabulary}
        return MzIdentML(io.BytesIO(data), **options).iterfind(tag)

    try:
        tags = ("DBSequence", "Peptide", "PeptideEvidence")
        tables = [{each["id"]: each for each in read(tag)} for tag in tags]
        return [
            repr((result["spectrumID"], *map(item.get, _OF_AN_ITEM), _details(item, *tables)))
            for result in read("SpectrumIdentificationResult")
            for item in result["SpectrumIdentificationItem"]
        ]
    except Exception:
        return None


def _details(item, proteins, peptides, evidence):
    cited = [evidence[ref["peptideEvidence_ref"]] for ref in item.get("PeptideEvidenceRef", ())]
    found = {(proteins[e["dBSequence_ref"]]["accession"], bool(e.get("isDecoy"))) for e in cited}
    peptide = peptides[item["peptide_ref"]] if "peptide_ref" in item else {}
    changes = peptide.get("Modification", ())
    # Peptides are merged where a named modification's mass agrees to four decimals.
    masses = ((m.get("location"), round(m.get("monoisotopicMassDelta", 0), 4)) for m in changes)
    sites = sorted(map(repr, masses))
    scores = sorted(repr(value) for value in item.values() if isinstance(value, float))
    return sorted(found), peptide.get("PeptideSequence"), sites, scores


def verdicts(path, output, suggested, vocabulary):
    before = matches(path, vocabulary)
    again = xlvalidate.fix(output, dry_run=True, suggested=suggested, jobs=1).files[0].extra["fix"]
    yield "valid for libxml2" if is_valid(output) else "INVALID for libxml2"
    yield "CHANGED by a second fix" if again["repairs"] or again["assumptions"] else "settled"
    if before is None:
        yield "input unreadable for pyteomics"
    else:
        yield "same matches" if before == matches(output, vocabulary) else "OTHER MATCHES"


def main():
    from psims.controlled_vocabulary.controlled_vocabulary import OBOCache

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+")
    parser.add_argument("--suggested", action="store_true")
    given, counts = parser.parse_args(), Counter()
    warnings.simplefilter("ignore")
    vocabulary = OBOCache(enabled=False, use_remote=False).load(
        "http://purl.obolibrary.org/obo/ms/psi-ms.obo"
    )
    for path in expand(given.folders, RESULTS):
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "out.mzid")
            (file,) = xlvalidate.fix(path, to=output, suggested=given.suggested, jobs=1).files
            fix = file.extra.get("fix", {})
            said = ["passes" if file.passed else "fails"]
            said += ["passed before"] if file.passed and not fix["before"]["error"] else []
            if file.passed and (fix["repairs"] or fix["assumptions"]):
                said += verdicts(path, output, given.suggested, vocabulary)
        counts.update(["files", *said])
        left = {f.rule: file.rules[f.rule] for f in file.findings if f.level == "error"}
        asked = [question["key"] for question in fix.get("questions", ())]
        print(path, "|", ", ".join(said), file.failure or left or "", asked or "", flush=True)
    print(*(f"{count:>4}  {name}" for name, count in counts.most_common()), sep="\n")


if __name__ == "__main__":
    main()
