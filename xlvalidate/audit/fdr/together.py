"""Several files of one study as one result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from xlvalidate.audit.fdr.proteins import Citations, LinkedProteins
from xlvalidate.audit.fdr.records import LEVELS, LinkedPeptide, Pair, Pairs, Place, Results, Score
from xlvalidate.formats import fasta
from xlvalidate.model.entities import Protein
from xlvalidate.model.proteins import accession_of


class Part(NamedTuple):
    """One file of a study: its records, and the proteins that its peptides cite."""

    path: str
    results: Results
    citations: Citations


def common_score(parts: Sequence[Part]) -> Score | None:
    """The score by which all files with crosslinks rank them, if it is the same one."""
    scores = {part.results.score for part in parts if part.results.csms}
    return scores.pop() if len(scores) == 1 else None


def merge(parts: Sequence[Part], decoy_marks: Sequence[str]) -> Results:
    """The records of all files, with a peptide or protein that several have counted as one."""
    proteins = LinkedProteins(_all_citations(parts), decoy_marks)
    linked = [part.results for part in parts if part.results.csms]
    merged = Results(
        score=common_score(parts),
        # The study claims only what each of its files does.
        thresholds={
            level: max(each.thresholds[level] for each in linked)
            for level in LEVELS
            if linked and all(level in each.thresholds for each in linked)
        },
        separately=all(each.separately for each in linked),
        unknown_mark=proteins.unknown_mark,
        unmarked=next(filter(None, (each.unmarked for each in linked)), None),
    )
    pairs = Pairs()
    for part in parts:
        _add(part, merged, proteins, pairs)
    return merged


def _add(part: Part, merged: Results, proteins: LinkedProteins, pairs: Pairs) -> None:
    path, results = part.path, part.results

    def end_of(end: LinkedPeptide) -> LinkedPeptide:
        return end._replace(places=places_of(end.sequence, end.places))

    def places_of(sequence: str, own: tuple[Place, ...]) -> tuple[Place, ...]:
        # A sequence with a substitution is cited under the one that it was made from.
        return proteins.places.get(sequence, own)

    @cache
    def pair_of(pair: Pair) -> Pair:
        first, second = map(end_of, pair.ends)
        return pairs.of(first, second, pair.linker, tuple(map(pair_of, pair.further)))

    # The ids of runs and items are unique only within a file.
    merged.csms += [
        csm._replace(
            pair=pair_of(csm.pair),
            score=csm.score if merged.score else None,
            run=f"{path}:{csm.run}",
            item_ids=tuple(f"{path}:{id}" for id in csm.item_ids),
        )
        for csm in results.csms
    ]
    merged.monolinks += [
        each._replace(places=places_of(each.sequence, each.places)) for each in results.monolinks
    ]
    merged.run_names |= {f"{path}:{id}": names for id, names in results.run_names.items()}
    merged.others_passing += results.others_passing
    merged.others_first_rank += results.others_first_rank


def _all_citations(parts: Sequence[Part]) -> Citations:
    """What all files cite, with each target under the name that it has in the first to cite it."""
    merged = Citations({}, set(), [])
    names: dict[str, str] = {}
    for part in parts:
        found, fragments, patterns = part.citations
        cited = {entry: decoy for places in found.values() for entry, decoy, _ in places}
        targets = sorted((it for it in cited if not cited[it]), key=lambda entry: entry.place)
        renamed = _renamed(targets, fragments, names)
        for sequence, places in found.items():
            merged.found.setdefault(sequence, set()).update(
                (renamed.get(entry, entry), decoy, start) for entry, decoy, start in places
            )
        merged.fragments.update(renamed.get(entry, entry) for entry in fragments)
        merged.patterns.extend(patterns)
    return merged


def _renamed(
    targets: Sequence[Protein], fragments: set[Protein], names: dict[str, str]
) -> dict[Protein, Protein]:
    """The targets of a file that an earlier one calls otherwise. Adds the others to `names`.

    P1 is sp|P1|NAME, and two names for one whole sequence are one protein. Within a file, the
    names are left to tell its proteins apart.
    """
    own = set(map(accession_of, targets))
    renamed, new = {}, {}
    for entry in targets:
        name = accession_of(entry)
        keys = [f"accession {fasta.accession_of(name)}"]
        if entry.sequence and entry not in fragments:
            keys.append(entry.sequence)
        earlier = next((names[key] for key in keys if key in names), name)
        if earlier not in own:
            name = earlier
            renamed[entry] = replace(entry, accession=name)
        new.update(dict.fromkeys(keys, name))
    names.update(new | names)
    return renamed
