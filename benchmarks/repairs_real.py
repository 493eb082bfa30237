"""What `fix` makes of real files: python -m benchmarks.repairs_real FOLDER... [--pairs] [--verify]

It counts the files that pass `check`, `fix` and `fix --suggested`. With --pairs it lists each pair
of repair and producer with a sample, to be read. With --verify, each repaired file that passes is
also given to libxml2 and to pyteomics, and to `fix` again.
"""

import argparse
import io
import re
import tempfile
import warnings
from collections import Counter, defaultdict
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


@cache
def psi_ms():
    from psims.controlled_vocabulary.controlled_vocabulary import OBOCache

    ontologies = OBOCache(enabled=False, use_remote=False)
    return ontologies.load("http://purl.obolibrary.org/obo/ms/psi-ms.obo")


def verdicts(path, output, suggested):
    vocabulary = psi_ms()
    before = matches(path, vocabulary)
    again = xlvalidate.fix(output, dry_run=True, suggested=suggested, jobs=1).files[0].extra["fix"]
    yield "valid for libxml2" if is_valid(output) else "INVALID for libxml2"
    yield "CHANGED by a second fix" if again["repairs"] or again["assumptions"] else "settled"
    if before is None:
        yield "input unreadable for pyteomics"
    else:
        yield "same matches" if before == matches(output, vocabulary) else "OTHER MATCHES"


class Pairs:
    """Each pair of a kind of repair and a producer, with the changes of that kind in its files."""

    def __init__(self):
        self._changes = defaultdict(dict)

    def add(self, path, file):
        fix = file.extra.get("fix", {})
        producer = re.sub(r" v?[0-9].*", "", file.summary.get("producer") or "unknown")
        for tier, key in (("certain", "repairs"), ("suggested", "assumptions")):
            for change in fix.get(key, ()):
                kind = change["rule"], " ".join(change["what"].split()[:1]), tier, producer
                self._changes[kind].setdefault(change["what"], (path, change))

    def show(self):
        for (rule, _, tier, producer), changes in sorted(self._changes.items()):
            print(f"\n{rule} | {tier} | {producer}")
            for path, change in changes.values():
                print(f"  {change['count']} x {change['what']} ({Path(path).name})")
            _, first = next(iter(changes.values()))
            for sign, side in (("-", "before"), ("+", "after")):
                print(f"    {sign} {' '.join(first[side].split())}")
        print(f"\n{len(self._changes)} pairs of repair and producer")


def repaired(path, output, suggested, given):
    """The verdict on the repaired file, and what can be said of it."""
    fasta = sorted(Path(path).parent.glob("*.fasta*")) if given.fasta else []
    (file,) = xlvalidate.fix(path, to=output, suggested=suggested, fasta=fasta, jobs=1).files
    fix = file.extra.get("fix", {})
    said = ["passes" if file.passed else "fails"]
    if given.verify and file.passed and (fix["repairs"] or fix["assumptions"]):
        said += verdicts(path, output, suggested)
    if not (file.passed or file.failure or fix["questions"] or fix["advice"] or fix["note"]):
        said.append("NO NEXT STEP")
    return file, said


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+")
    parser.add_argument("--pairs", action="store_true", help="list the repairs, with samples")
    parser.add_argument("--verify", action="store_true", help="ask libxml2 and pyteomics too")
    parser.add_argument("--fasta", action="store_true", help="use the FASTA files beside each file")
    parser.add_argument("--keep", type=Path, help="a folder for the repaired files")
    given, counts, pairs = parser.parse_args(), Counter(), Pairs()
    warnings.simplefilter("ignore")
    for path in expand(given.folders, RESULTS):
        with tempfile.TemporaryDirectory() as folder:
            stem = Path(given.keep or folder, f"{Path(path).parent.name}-{Path(path).name}")
            file, certain = repaired(path, f"{stem}.certain.mzid", False, given)
            fix, suggested = file.extra.get("fix", {}), certain
            counts["check: passes"] += bool(fix) and not fix["before"]["error"]
            pairs.add(path, file)
            if any(question["suggestion"] for question in fix.get("questions", ())):
                file, suggested = repaired(path, f"{stem}.suggested.mzid", True, given)
                pairs.add(path, file)
        counts.update(["files", *(f"fix: {it}" for it in certain)])
        counts.update(f"fix --suggested: {it}" for it in suggested)
        left = {f.rule: file.rules[f.rule] for f in file.findings if f.level == "error"}
        asked = [question["key"] for question in file.extra.get("fix", {}).get("questions", ())]
        said = f"{', '.join(certain)} | {', '.join(suggested)}"
        print(path, "|", said, file.failure or left or "", asked or "", flush=True)
    if given.pairs:
        pairs.show()
    print(*(f"{count:>4}  {name}" for name, count in sorted(counts.items())), sep="\n")


if __name__ == "__main__":
    main()
