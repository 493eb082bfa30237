"""What the tests of repairs share."""

import re
from functools import cache

from lxml import etree

from tests.examples import edit
from tests.support import FIXTURES
from xlvalidate.engine.entries import Entry
from xlvalidate.session.fixing import Fixer, FixOptions
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Validator

COMPLETE = (FIXTURES / "complete.mzid").read_text("utf-8")
_ENTRY = re.compile(r"\s*<(\w+:)?AnalysisSoftware id=.xlvalidate.*?AnalysisSoftware>", re.DOTALL)


@cache
def validator(**options):
    return Validator(Options(**options))


def damaged(*edits, text=COMPLETE):
    for old, new in edits:
        text = edit(text, old, new)
    return text


def fixed(folder, content, answers=None, suggested=False, **options):
    """The verdict, and the repaired bytes or None."""
    source, target = folder / "run.mzid", folder / "out.mzid"
    source.write_bytes(content if isinstance(content, bytes) else content.encode())
    target.unlink(missing_ok=True)
    fix_options = FixOptions(Entry.of(answers or {}, "answers").mapping(), suggested)
    file = Fixer(validator(**options), fix_options).fix(str(source), str(target))
    return file, target.read_bytes() if target.exists() else None


def without_entry(text):
    return _ENTRY.sub("", text)


def tree(content):
    """A document without its layout, the order of its attributes, and our entry."""

    def plain(element):
        children = [plain(child) for child in element.iterchildren("{*}*")]
        return element.tag, dict(element.attrib), (element.text or "").strip(), children

    return plain(etree.fromstring(without_entry(content.decode()).encode()))


def results(content):
    """What each item says, read by lxml alone and so independently of the product."""
    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False))

    def by_id(tag):
        found = {}
        for element in root.iterfind(f"{{*}}SequenceCollection/{{*}}{tag}"):
            found.setdefault(element.get("id"), []).append(element)
        return {name: elements[0] for name, elements in found.items() if len(elements) == 1}

    peptides, evidence, proteins = map(by_id, ("Peptide", "PeptideEvidence", "DBSequence"))
    rows = []
    for item in root.iter("{*}SpectrumIdentificationItem"):
        names = ("rank", "chargeState", "experimentalMassToCharge", "passThreshold")
        row = {name: item.get(name) for name in names}
        row["spectrum"] = item.getparent().get("spectrumID")
        row["scores"] = [term.get("value") for term in item if term.get("value")]
        if (peptide := peptides.get(item.get("peptide_ref"))) is not None:
            row["sequence"] = "".join((peptide.findtext("{*}PeptideSequence") or "").split())
            ends = "*[@accession='MS:1002509' or @accession='MS:1002510']"
            row["sites"] = sorted(m.get("location", "") for m in peptide if m.xpath(ends))
        refs = item.iterfind("{*}PeptideEvidenceRef")
        cited = [evidence.get(ref.get("peptideEvidence_ref")) for ref in refs]
        found = [None if e is None else proteins.get(e.get("dBSequence_ref")) for e in cited]
        if None not in found:
            pairs = zip(found, cited, strict=True)
            row["proteins"] = {
                (p.get("accession"), e.get("isDecoy") in ("true", "1")) for p, e in pairs
            }
        rows.append(row)
    return rows
