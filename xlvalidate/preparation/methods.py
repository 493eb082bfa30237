"""methods.txt: a draft of the data processing protocol, from what the results state."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlvalidate.core.accessions import (
    PEPTIDE_C_TERM,
    PEPTIDE_N_TERM,
    PROTEIN_C_TERM,
    PROTEIN_N_TERM,
    UNKNOWN_MODIFICATION,
)
from xlvalidate.core.records import Node
from xlvalidate.core.text import listed, plural, printable
from xlvalidate.core.values import boolean
from xlvalidate.engine.context import Context
from xlvalidate.formats.spectra import base_name
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.software import OUR_NAME
from xlvalidate.model.thresholds import ceiling_of, thresholds_of
from xlvalidate.questions.topics import UNSTATED_THRESHOLD
from xlvalidate.vocabulary import Vocabulary

_HEADING = (
    "A draft of the data processing protocol. It says only what the result files state.",
    "Fill in each [MISSING], and confirm each [CHECK]. Work on a copy, since a new run writes this "
    "file again.",
)
_TERMINI = {
    PEPTIDE_N_TERM: "peptide N-terminus",
    PEPTIDE_C_TERM: "peptide C-terminus",
    PROTEIN_N_TERM: "protein N-terminus",
    PROTEIN_C_TERM: "protein C-terminus",
}
_NO_NAME = re.compile(r"(?i)unknown|none|n/?a|")
_ALL = 1000


def methods_text(paragraphs: Mapping[str, Sequence[str]]) -> str:
    """`paragraphs` has the sentences about each result."""
    lines = list(_HEADING)
    for name, sentences in paragraphs.items():
        lines += ["", name, *sentences]
    if not paragraphs:
        lines += ["", _missing("a result file, of which none could be made")]
    return "".join(f"{printable(line)}\n" for line in lines)


def describe(context: Context, assumptions: Sequence[Mapping[str, Any]]) -> list[str]:
    """The sentences about a result that has just been read."""
    index, vocabulary = context.use(Index), context.vocabulary
    protocols = list(filter(None, index.protocols.values()))
    software = [_software(node) for node in index.software.values() if node]
    ours = [name for name in software if name.startswith(OUR_NAME)]
    others = [name for name in software if name not in ours]
    databases = [_database(node) for node in index.databases.values() if node]
    lines = [
        f"The data were processed with {_all(others, 'software')}.",
        f"The database was {_all(databases, 'database')}.",
    ]
    searches = dict.fromkeys(tuple(_search(it, vocabulary)) for it in protocols)
    for number, sentences in enumerate(searches, 1):
        lines += [f"Search {number} of {len(searches)}:"] if len(searches) > 1 else []
        lines += sentences
    for node in filter(None, index.detection_protocols.values()):
        if thresholds := _thresholds(node, vocabulary):
            lines.append(f"Thresholds on proteins and their links: {_all(thresholds)}.")
    lines.append(_counts(context.file.summary.get("links"), context.file.complete))
    if ours:
        lines.append(f"The mzIdentML file was written or repaired with {_all(ours)}.")
    guessed = dict.fromkeys(it["what"] for it in assumptions if it["suggested"])
    return lines + [f"[CHECK: this rests on a suggested answer] {what}" for what in guessed]


def _missing(what: str) -> str:
    return f"[MISSING: {what}]"


def _all(words: Sequence[str], what: str = "") -> str:
    return listed(list(dict.fromkeys(filter(None, words))), most=_ALL) or _missing(what)


def _names(holders: Sequence[Node]) -> list[str]:
    """A term such as "custom unreleased software tool" has the real name as its value."""
    pairs = (pair for it in holders for pair in zip(it.shape.params, it.values, strict=True))
    return [value or param.name or "" for param, value in pairs]


def _software(node: Node) -> str:
    name = node.attrs.get("name") or next(iter(_names(node.all("SoftwareName"))), "")
    version = node.attrs.get("version") or ""
    return name and f"{name} {_missing('version') if _NO_NAME.fullmatch(version) else version}"


def _database(node: Node) -> str:
    names = (base_name(node.attrs.get("location") or ""), *_names(node.all("DatabaseName")))
    name = next((it for it in names if not _NO_NAME.fullmatch(it)), "")
    size, version = node.attrs.get("numDatabaseSequences"), node.attrs.get("version")
    about = ", ".join(filter(None, (version and f"version {version}", size and f"{size} entries")))
    return f"{name} ({about})" if name and about else name


def _search(protocol: Protocol, vocabulary: Vocabulary) -> Iterator[str]:
    enzymes = [_enzyme(node) for node in protocol.node.all("Enzymes", "Enzyme")]
    yield f"The enzyme was {_all(enzymes, 'enzyme and missed cleavages')}."
    declared = protocol.modifications
    donors = [it for it in declared if it.role == "donor"]
    reagents = _reagents(donors, declared, vocabulary)
    if len(reagents) > 1:
        yield f"Crosslinkers: {'; '.join(reagents)}."
    else:
        yield f"The crosslinker was {_all(reagents, 'crosslinker')}."
    for fixed, kind in ((True, "Fixed"), (False, "Variable")):
        own = [it for it in declared if not it.role and it.fixed == fixed]
        said = [f"{_label(it, vocabulary)} on {_all(_sites(it))}" for it in own]
        joined = "; ".join(dict.fromkeys(said))
        yield f"{kind} modifications: {joined or _missing('any, as the file declares none')}."
    precursor, fragment = protocol.parent_tolerance, protocol.fragment_tolerance
    yield (
        f"The mass tolerance was {_tolerance(protocol, 'ParentTolerance', precursor)} for "
        f"precursors and {_tolerance(protocol, 'FragmentTolerance', fragment)} for fragments."
    )
    thresholds = _thresholds(protocol.node, vocabulary)
    yield f"Thresholds on matches: {_all(thresholds, 'the FDR or score threshold')}."


def _tolerance(protocol: Protocol, tag: str, tolerance: object) -> str:
    node = protocol.node.first(tag)
    if node is None or tolerance is None:
        return _missing("tolerance")
    # The model keeps only the wider side.
    if len({(value or "").lstrip("+-") for value in node.values}) > 1:
        return f"up to {tolerance}"
    return str(tolerance)


def _enzyme(node: Node) -> str:
    names = (*_names(node.all("EnzymeName")), node.attrs.get("name"))
    name = next(filter(None, names), _missing("name of the enzyme"))
    name += " (semi-specific)" if boolean(node.attrs.get("semiSpecific")) else ""
    missed = node.attrs.get("missedCleavages") or ""
    if not missed.isdecimal():
        return f"{name}, with {_missing('number')} missed cleavages"
    return f"{name}, with up to {missed} missed cleavage{'' if missed == '1' else 's'}"


def _label(modification: SearchModification, vocabulary: Vocabulary) -> str:
    terms = [vocabulary.get(it) for it in modification.names if it != UNKNOWN_MODIFICATION]
    name = next((term.name for term in terms if term), None)
    name = name or modification.node.value(UNKNOWN_MODIFICATION) or _missing("name")
    mass = modification.mass
    return name if mass is None else f"{name} ({mass:+.4f} Da)"


def _sites(modification: SearchModification) -> list[str]:
    residues = sorted(modification.residues - {"."})
    termini = [name for term, name in _TERMINI.items() if term in modification.specificity]
    if not termini:
        return residues or ["any residue"]
    return [f"{'/'.join(residues)} at the {it}" if residues else f"the {it}" for it in termini]


def _reagents(
    donors: Sequence[SearchModification],
    declared: Sequence[SearchModification],
    vocabulary: Vocabulary,
) -> list[str]:
    """Each reagent once, with the sites of both its ends."""
    sites: dict[str, dict[str, None]] = {}
    for donor in donors:
        partners = [it for it in declared if it.role == "acceptor" and it.link == donor.link]
        own = sites.setdefault(_label(donor, vocabulary), {})
        own |= dict.fromkeys(site for end in (donor, *partners) for site in _sites(end))
    return [f"{name} with sites at {_all(list(own))}" for name, own in sites.items()]


def _thresholds(protocol: Node, vocabulary: Vocabulary) -> list[str]:
    said, rates = [], thresholds_of(protocol, vocabulary)
    for node in protocol.all("Threshold"):
        for param, value in zip(node.shape.params, node.values, strict=True):
            if param.name == UNSTATED_THRESHOLD:
                continue
            rate = rates.get(param.accession or "") if ceiling_of(param, vocabulary) else None
            if rate and rate.written == value:
                value = f"{rate.value * 100:.10g}%"
            elif value and param.unit_name:
                value = f"{value} {param.unit_name}"
            said.append(f"{param.name} of {value}" if value else param.name or "")
    return said


def _counts(links: Mapping[str, Any] | None, complete: bool) -> str:
    if not complete:
        return _missing("the counts, since the file cannot be read to its end")
    if not links:
        return "The file reports no crosslinks."
    pairs, count = links["residue_pairs"], links["matches"]
    return (
        f"Without decoys, {count:,} crosslink {'match passes' if count == 1 else 'matches pass'}, "
        f"giving {plural(sum(pairs.values()), 'residue pair')} ({pairs['self']:,} self and "
        f"{pairs['heteromeric']:,} heteromeric)."
    )
