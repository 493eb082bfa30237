"""Fixed modifications, where a table leaves them out of its peptides."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlvalidate.conversion.account import Account
from xlvalidate.conversion.masses import Gap, estimate
from xlvalidate.conversion.sites import sites_of, terminus_at
from xlvalidate.formats.mzidentml.writing.content import Place
from xlvalidate.formats.tables.records import Peptide, SearchModification, Sites
from xlvalidate.model.mass_names import MassNamer
from xlvalidate.questions.topics import NONE, Question

_RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
# Less than this is rounding, or an isotope error.
_NO_GAP, _NO_MEASURED_GAP = 0.05, 7
_TELLING_SHARE = 0.6


class Shortfall(NamedTuple):
    """The residues of a match, and what it weighs beyond the parts that the table lists."""

    residues: str
    gap: Gap


def fixed_sites(
    searched: SearchModification, peptide: Peptide, places: Sequence[Place], reactive: str
) -> Iterator[int]:
    """The locations in a peptide that a fixed modification covers.

    `reactive` has the reagent's residues. On any other, a link at 1 is on the terminus.
    """
    sequence = peptide.sequence
    linked = [at for at in (peptide.site, *(peptide.loop or ())) if at is not None]
    taken = {at if at != 1 or sequence[0] in reactive else 0 for at in linked}
    taken.update(each.position for each in peptide.modifications)
    if searched.terminus is None:
        # A heavy residue is still heavy under a link or another modification.
        stacks = (searched.name or "").startswith("Label:")
        for at, residue in enumerate(sequence, 1):
            if residue in searched.residues and (stacks or at not in taken):
                yield at
        return
    at, residue = (
        (0, sequence[0]) if "N-term" in searched.terminus else (len(sequence) + 1, sequence[-1])
    )
    fits = residue in (searched.residues or residue) and at not in taken
    if fits and terminus_at(Sites("", (searched.terminus,)), sequence, at, places):
        yield at


def asked_fixed(shortfalls: Sequence[Shortfall], account: Account) -> list[SearchModification]:
    """The fixed modifications of a search without settings, if its masses show that it had any."""
    short = [
        each
        for each in shortfalls
        if each.gap.daltons > (_NO_GAP if each.gap.calculated else _NO_MEASURED_GAP)
    ]
    if not short:
        return []
    evidence = (
        f"The table leaves them out, and no settings name them. {len(short):,} of "
        f"{len(shortfalls):,} distinct matches weigh more than their listed parts."
    )
    suggestion = None
    for residue in _RESIDUES:
        holding = [each for each in shortfalls if residue in each.residues]
        found = estimate([_per_residue(each, residue) for each in holding])
        if not found or found.agreeing < _TELLING_SHARE * max(len(short), len(holding)):
            continue
        naming = MassNamer(account.vocabulary).name(found.written, [[(residue, "Anywhere")]])
        if naming.best and not suggestion:
            suggestion = f"{naming.best.name} on {residue}"
            evidence += f" For each {residue}: {found.evidence}"
    example = "Unimod entries with their sites, such as 'Carbamidomethyl on C; TMTpro on K'"
    choices = (*filter(None, [suggestion]), NONE, example)
    answer = account.ask(Question("fixed-modifications", evidence, choices, suggestion), True)
    if answer is None or answer.value == NONE:
        return []
    account.assume(f"Added the fixed modifications: {answer.written}.", answer)
    declared = []
    for accession, _, site in (part.partition(" on ") for part in answer.value.split("; ")):
        term, sites = account.vocabulary.get(accession), sites_of([site])
        assert term
        terminus = sites.termini[0] if sites.termini else None
        declared.append(
            SearchModification(term.name, term.mono_mass, 0.0, sites.residues, terminus, True)
        )
    return declared


def _per_residue(shortfall: Shortfall, residue: str) -> Gap:
    return Gap(shortfall.gap.daltons / shortfall.residues.count(residue), shortfall.gap.calculated)
