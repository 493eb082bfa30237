"""Writes a valid crosslinking result whose sites, reagent and modification are known."""

import re

from tests.support import FIXTURES
from xlvalidate.chemistry.constants import PROTON, WATER
from xlvalidate.vocabulary import load_vocabulary

_FRAME = (FIXTURES / "labelled.mzid").read_text("utf-8")
_UNIMOD = '<cv id="UNIMOD" fullName="UNIMOD" uri="https://www.unimod.org/obo/unimod.obo"/>'
_INERT = "ADEFGHLNQV"


def term(accession, value=None):
    prefix = accession.partition(":")[0]
    name = load_vocabulary().get(accession).name.replace(">", "&gt;")
    valued = "" if value is None else f' value="{value}"'
    cv = "PSI-MS" if prefix == "MS" else prefix
    return f'<cvParam cvRef="{cv}" accession="{accession}" name="{name}"{valued}/>'


def mass_of(accession):
    return f"{load_vocabulary().get(accession).mono_mass:.6f}"


def sequences(random, count, site="K", middle="A"):
    """Tryptic peptides with `site` from the third residue, and `middle` as the last but one."""
    found = {}
    while len(found) < count:
        first, second, third, fourth = random.choices(_INERT, k=4)
        found[f"{first}{second}{site}{third}{fourth}{middle}R"] = None
    return sorted(found)


def document(peptides, reagent="XLMOD:02001", location=3, sites="K", modification=None):
    """Joins the peptides in pairs. `modification` lies on the last residue but one of each."""
    protein = "MR" + "".join(peptides)
    link = mass_of(reagent)
    searched = [
        _searched(link, sites, term(reagent) + term("MS:1002509", 0)),
        _searched(0, sites, term(reagent) + term("MS:1002510", 0)),
    ]
    if modification:
        searched.append(_searched(mass_of(modification), peptides[0][-2], term(modification)))
    entries, evidence, results = [], [], []
    for number, sequence in enumerate(peptides):
        pair, is_acceptor = divmod(number, 2)
        ends = term("MS:1002510", pair) if is_acceptor else term(reagent) + term("MS:1002509", pair)
        changes = _change(location, 0 if is_acceptor else link, ends)
        if modification:
            changes += _change(len(sequence) - 1, mass_of(modification), term(modification))
        entries.append(
            f'<Peptide id="p{number}"><PeptideSequence>{sequence}</PeptideSequence>'
            f"{changes}</Peptide>"
        )
        start = 3 + number * len(sequence)
        evidence.append(
            f'<PeptideEvidence id="e{number}" peptide_ref="p{number}" dBSequence_ref="db" '
            f'start="{start}" end="{start + len(sequence) - 1}" isDecoy="false"/>'
        )
        if is_acceptor:
            added = float(link) + (2 * float(mass_of(modification)) if modification else 0)
            results.append(_result(pair, peptides[number - 1] + sequence, added))
    own = f'<DBSequence id="db" accession="P10001" searchDatabase_ref="sdb"><Seq>{protein}</Seq>'
    text = _filled(_FRAME, "SequenceCollection", [f"{own}</DBSequence>", *entries, *evidence])
    text = _filled(text, "ModificationParams", searched)
    text = _filled(text, "SpectrumIdentificationList", results)
    text = re.sub(r'(?s)\s*<SpectraData id="pairs".*?</SpectraData>|\s*<[^<]*"pairs"/>', "", text)
    return text.replace("</cvList>", f"  {_UNIMOD}\n  </cvList>")


def _searched(mass, residues, terms):
    start = f'<SearchModification fixedMod="false" massDelta="{mass}" residues="{residues}">'
    return f"{start}{terms}</SearchModification>"


def _change(location, mass, terms):
    start = f'<Modification location="{location}" monoisotopicMassDelta="{mass}">'
    return f"{start}{terms}</Modification>"


def _result(pair, letters, added):
    mass = sum(map(load_vocabulary().residue_masses.get, letters)) + 2 * WATER + added
    mz = f"{mass / 3 + PROTON:.6f}"
    items = "".join(
        f'<SpectrumIdentificationItem id="i{number}" chargeState="3" '
        f'experimentalMassToCharge="{mz}" calculatedMassToCharge="{mz}" peptide_ref="p{number}" '
        f'rank="1" passThreshold="true"><PeptideEvidenceRef peptideEvidence_ref="e{number}"/>'
        f"{term('MS:1002511', 1)}{term('MS:1002545', 20)}</SpectrumIdentificationItem>"
        for number in (2 * pair, 2 * pair + 1)
    )
    start = f'id="r{pair}" spectrumID="index={pair}" spectraData_ref="single"'
    return f"<SpectrumIdentificationResult {start}>{items}</SpectrumIdentificationResult>"


def _filled(text, tag, lines):
    found = re.search(rf"(?s)( *)<{tag}\b[^>]*>(.*?)</{tag}>", text)
    inner = "".join(f"\n{found[1]}  {line}" for line in lines) + f"\n{found[1]}"
    return text[: found.start(2)] + inner + text[found.end(2) :]
