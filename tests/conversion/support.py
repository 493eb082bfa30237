"""Reads a converted file with lxml alone, so that no test rests on our own reader."""

import gzip
import shutil
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lxml import etree

import xlvalidate
from tests.support import FIXTURES
from xlvalidate.formats.mzidentml.schema import schema_document

DONOR, ACCEPTOR, PAIR = "MS:1002509", "MS:1002510", "MS:1002511"


class Chain(NamedTuple):
    sequence: str
    sites: tuple
    # The location and the mass of each modification that is no link end.
    modifications: tuple
    # Accession, start and whether it is a decoy.
    places: tuple
    roles: tuple


class Written(NamedTuple):
    spectrum: str
    scan: int | None
    charge: int
    mz: float
    rank: int
    passes: bool
    chains: tuple
    scores: dict


def parse(path):
    opener = gzip.open if str(path).endswith(".gz") else open
    with opener(path, "rb") as stream:
        return etree.parse(stream)


def _terms(element):
    params = element.iterchildren("{*}cvParam", "{*}userParam")
    return {it.get("accession") or it.get("name"): it.get("value") for it in params}


def matches(path):
    tree = parse(path)
    by_id = {it.get("id"): it for it in tree.find("{*}SequenceCollection")}

    def chain(item):
        peptide = by_id[item.get("peptide_ref")]
        sites, others, roles = [], [], []
        for each in peptide.iterfind("{*}Modification"):
            location = int(each.get("location"))
            if own := _terms(each).keys() & {DONOR, ACCEPTOR}:
                sites.append(location)
                roles += own
            else:
                others.append((location, round(float(each.get("monoisotopicMassDelta")), 3)))
        cited = [
            by_id[it.get("peptideEvidence_ref")] for it in item.iterfind("{*}PeptideEvidenceRef")
        ]
        places = [
            (
                by_id[it.get("dBSequence_ref")].get("accession"),
                int(it.get("start")),
                it.get("isDecoy") == "true",
            )
            for it in cited
        ]
        sequence = peptide.findtext("{*}PeptideSequence")
        return Chain(sequence, tuple(sites), tuple(others), tuple(places), tuple(roles))

    found = []
    for result in tree.iterfind(".//{*}SpectrumIdentificationResult"):
        groups = {}
        for item in result.iterfind("{*}SpectrumIdentificationItem"):
            groups.setdefault(_terms(item).get(PAIR) or item.get("id"), []).append(item)
        scan = _terms(result).get("MS:1000797")
        for items in groups.values():
            get = items[0].get
            found.append(
                Written(
                    result.get("spectrumID"),
                    scan and int(scan),
                    int(get("chargeState")),
                    float(get("experimentalMassToCharge")),
                    int(get("rank")),
                    get("passThreshold") == "true",
                    tuple(map(chain, items)),
                    _terms(items[0]),
                )
            )
    return found


@cache
def _schema():
    return etree.XMLSchema(schema_document("1.3.0"))


def assert_model(path):
    """Valid for libxml2, and with nothing for `fix` to do."""
    _schema().assertValid(parse(path))
    fix = xlvalidate.fix(path, dry_run=True).files[0].extra["fix"]
    assert (fix["repairs"], fix["assumptions"]) == ([], [])


def copy_of(engine, folder):
    """A copy of one engine's fixtures, with the FASTA file and the peak list one folder up."""
    for name in ("search.fasta", "run1.mgf"):
        shutil.copy(FIXTURES / "tables" / name, folder)
    return Path(shutil.copytree(FIXTURES / "tables" / engine, folder / engine))


def edit(path, old, new, count=1):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, count))


def convert(path, **keywords):
    """The report on the file, and the account of its conversion."""
    (file,) = xlvalidate.convert(path, **keywords).files
    return file, file.extra["convert"]
