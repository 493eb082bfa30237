"""What a rule can ask the model of an mzIdentML file. docs/writing-rules.md lists these fields."""

from collections.abc import Callable
from functools import cache
from typing import get_args

from xlvalidate.core.accessions import MODIFICATION_ID_REF
from xlvalidate.core.records import Node
from xlvalidate.core.values import BOOLEANS
from xlvalidate.engine.context import Context
from xlvalidate.engine.facts import KeyedFact, RecordFact
from xlvalidate.engine.fields import UNKNOWN, Hit
from xlvalidate.formats.mzidentml.layout import LAYOUT
from xlvalidate.model.decoys import is_decoy
from xlvalidate.model.entities import Kind
from xlvalidate.model.index import Index
from xlvalidate.model.links import Links, is_misnamed
from xlvalidate.model.matches import Matches, may_hold_two_forms
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.searched_ends import SearchedEnds

Hits = tuple[Hit, ...]
_ITEM = "SpectrumIdentificationItem"
_PEPTIDE, _SEARCHED = LAYOUT.references["peptide_ref"], LAYOUT.references[MODIFICATION_ID_REF]


def _decoy(context: Context) -> Callable[[Node], str | None]:
    find = context.use(Index).evidence.get

    def read(node: Node) -> str | None:
        if node.shape.tag == "PeptideEvidence":
            flag = BOOLEANS.get(node.attrs.get("isDecoy", "false"))
            return None if flag is None else str(flag).lower()
        refs = [child.attrs for child in node.children if "peptideEvidence_ref" in child.attrs]
        evidence = [find(attrs["peptideEvidence_ref"] or "") for attrs in refs]
        if evidence and not any(one and one.decoy is not None for one in evidence):
            return None
        return str(is_decoy(evidence)).lower()

    return read


def _crosslinks(context: Context) -> Callable[[str], Hits]:
    links = context.use(Links)
    find, broken = links.index.peptides.get, links.broken

    def read(key: str) -> Hits:
        if (peptide := find(key)) is None or peptide in broken:
            return UNKNOWN
        if len(peptide.links) == 1:
            # This is asked for every item, and is twice as quick as calling `Hit`.
            end = peptide.form.ends[0]
            fields = peptide.links[0], peptide.place + end.offset, end.role, None
            return (tuple.__new__(Hit, fields),)
        ends = peptide.form.open_ends
        return tuple([Hit(peptide.link_of(e), peptide.place_of(e), e.role) for e in ends])

    return read


def _looplinks(context: Context) -> Callable[[str], Hits]:
    links = context.use(Links)

    def read(key: str) -> Hits:
        if (peptide := links.index.peptides.get(key)) is None or peptide in links.broken:
            return UNKNOWN
        form = peptide.form
        donors = [end for end in form.ends if end.role == "donor" and end not in form.open_ends]
        return tuple([Hit(peptide.link_of(end), peptide.place_of(end)) for end in donors])

    return read


def _of_searched(answer: Callable[[SearchedEnds, SearchModification], list[str]]) -> KeyedFact:
    def reader(context: Context) -> Callable[[str], Hits]:
        ends = context.use(SearchedEnds)

        def read(key: str) -> Hits:
            if key not in ends.by_id:
                return UNKNOWN
            first = ends.by_id[key][0]
            return tuple([Hit(value, first.node.place) for value in answer(ends, first)])

        return cache(read)

    return KeyedFact(_SEARCHED.tags, referent=_SEARCHED, reader=reader)


def _declared_as(ends: SearchedEnds, searched: SearchModification) -> list[str]:
    words = f"the {searched.role}" if searched.role else "no link end"
    if searched.role and is_misnamed(searched, ends.vocabulary):
        other = "acceptor" if searched.role == "donor" else "donor"
        words += f" by its accession, though its term is named {other}"
    return [words]


def _misnamed(ends: SearchedEnds, searched: SearchModification) -> list[str]:
    return [searched.id or ""] if is_misnamed(searched, ends.vocabulary) else []


FACTS: dict[str, KeyedFact | RecordFact] = {
    "$decoy": RecordFact((_ITEM, "PeptideEvidence", "ProteinDetectionHypothesis"), reader=_decoy),
    "$match": RecordFact(
        (_ITEM,), get_args(Kind), reader=lambda context: context.use(Matches).kind_of
    ),
    "$form": RecordFact(
        (_ITEM,),
        ("light", "heavy"),
        nowhere=lambda context: not may_hold_two_forms(context.release),
        reader=lambda context: context.use(Matches).form_of,
    ),
    "$crosslink": KeyedFact(
        _PEPTIDE.tags,
        nowhere=lambda context: not context.use(Links).has_ends,
        referent=_PEPTIDE,
        reader=_crosslinks,
    ),
    "$looplink": KeyedFact(
        _PEPTIDE.tags,
        nowhere=lambda context: not context.use(Links).has_ends,
        referent=_PEPTIDE,
        reader=_looplinks,
    ),
    "$reagent": _of_searched(lambda ends, searched: sorted(ends.reagent(searched.id))),
    "$declared_as": _of_searched(_declared_as),
    "$misnamed": _of_searched(_misnamed),
}
