"""Compiles sources to the table that a Vocabulary reads.

Its keys: `term ACCESSION` (a Record), `name FOLDED` and `children ACCESSION` (accessions),
`unimod masses`, `isotopes`, `residues`, `loaded` and `errata`.
"""

import os
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from xlvalidate.vocabulary.cache import cached_json, folder
from xlvalidate.vocabulary.linking import link
from xlvalidate.vocabulary.merging import Merger
from xlvalidate.vocabulary.parsing import ParsedVocabulary, parse
from xlvalidate.vocabulary.sources import VocabularyFile
from xlvalidate.vocabulary.table import pack
from xlvalidate.vocabulary.term import Record, fold, prefix_of

_RESIDUES = "ACDEFGHIKLMNPQRSTVWYUOJ"


def compile_vocabularies(
    settings: dict[str, Any],
    standard: Mapping[str, VocabularyFile],
    users: Sequence[VocabularyFile] = (),
    notify: Callable[[str], None] | None = None,
) -> bytes:
    @cache
    def announce() -> None:
        if notify:
            notify(_notice())

    def parse_slowly(source: VocabularyFile) -> ParsedVocabulary:
        announce()
        return parse(source)

    def parsed(source: VocabularyFile) -> ParsedVocabulary:
        result: ParsedVocabulary = cached_json(
            "source", [source.content], partial(parse_slowly, source)
        )
        return result

    # The user's files come first, so that a faulty one is refused at once.
    additions = [(source, parsed(source)) for source in users]
    merger = Merger(settings)
    for prefix, source in standard.items():
        merger.add_standard(prefix, source, parsed(source))
    for source, addition in additions:
        merger.add_users(source, addition)
    return pack(
        {
            **_indexed(link(merger.terms(), settings)),
            "loaded": merger.loaded(),
            "isotopes": merger.isotopes,
            "residues": cached_json("residues", [], _residue_masses),
            "errata": settings,
        }
    )


def _notice() -> str:
    if os.access(folder(), os.W_OK):
        return "Compiling the vocabularies. This takes a few seconds, and is done once."
    return (
        f"Compiling the vocabularies, as on every run: {folder()} cannot be written. "
        "Set XLVALIDATE_CACHE_DIR to a folder that can."
    )


def _indexed(terms: dict[str, Record]) -> dict[str, object]:
    indexes = defaultdict(list)
    masses = {}
    # By length first, so that UNIMOD:35 comes before UNIMOD:1020.
    for accession in sorted(terms, key=lambda key: (prefix_of(key), len(key), key)):
        record = terms[accession]
        for name in {fold(name) for name in [record.get("name", ""), *record.get("synonyms", ())]}:
            if name:
                indexes[f"name {name}"].append(accession)
        for parent in record.get("parents", ()):
            indexes[f"children {parent}"].append(accession)
        if prefix_of(accession) == "UNIMOD" and "mono_mass" in record:
            masses[accession] = record["mono_mass"]
    records = {f"term {accession}": record for accession, record in terms.items()}
    return {**records, **indexes, "unimod masses": masses}


def _residue_masses() -> dict[str, dict[str, float]]:
    from pyteomics import mass

    formulas = {letter: mass.std_aa_comp["L" if letter == "J" else letter] for letter in _RESIDUES}
    return {
        kind: {
            letter: mass.calculate_mass(composition=formula, average=kind == "average")
            for letter, formula in formulas.items()
        }
        for kind in ("mono", "average")
    }
