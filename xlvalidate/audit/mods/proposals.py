"""Proposes peptides and pairs of the database for a spectrum, and decoys in the same way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import VOTE, Votes, highest, ranges
from xlvalidate.audit.mods.backbones import Backbone
from xlvalidate.audit.mods.digest import Digest
from xlvalidate.audit.mods.ions import fragment_charges
from xlvalidate.audit.mods.labels import suspected_label
from xlvalidate.audit.mods.ladders import Ladders
from xlvalidate.audit.mods.molecule import Floats, Ints
from xlvalidate.audit.mods.reagents import Reagent
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.search import SHIFTED_ISOTOPES, Search
from xlvalidate.audit.mods.sharing import Shared
from xlvalidate.chemistry.constants import ISOTOPE

# The best of many peptides fits somewhat by chance. A choice among n costs this times ln(n).
_CHOICE_COST = 0.05
# A known modification is a further choice, and must not win where it only splits the unknown mass.
_VARIABLE_COST = 0.1
# How many peptides the index passes on: of all, and of the identified ones.
_VOTED, _VOTED_IDENTIFIED = 150, 15
# How many first peptides are given a partner.
_ANCHORS = 3
# Of targets and of decoys each: the pairs that are tried with the modification, and the peptides
# and the pairs that are proposed.
_PAIRS_TRIED = 10
_PROPOSED = 2
_MOST_AMINES = 4
_ISOTOPES = float(ISOTOPE * SHIFTED_ISOTOPES[-1])
# Where the peaks cannot tell, the link is on the residue that the reagent prefers.
_PREFERENCE = 0.02


class _Choice(NamedTuple):
    """Peptides that may complete a precursor."""

    rows: Ints
    costs: Floats
    # Whether they complete it as they are, with no modification.
    exact: NDArray[np.bool_]


@dataclass(frozen=True)
class _Query:
    """One spectrum at one charge."""

    ladders: Ladders
    # Of the peptides that are light enough.
    votes: Votes
    mass: float
    search: Search
    mass_range: tuple[float, float]
    # When every amine is taken to have this label, and nothing else is sought.
    label: float = 0.0


class Proposer:
    """Shortlists backbones for a spectrum from the digest of the database."""

    def __init__(self, shared: Shared[Digest], reagents: Sequence[Reagent]) -> None:
        self._shared, digest = shared, shared.value
        self._reagents = reagents
        self._stubs = sorted({stub for one in reagents for stub in one.linker.stubs})
        self._identified = np.flatnonzero(digest.is_identified)
        self._site_priors = np.full(256, -np.inf)
        for one in reagents:
            for letters, prior in ((one.residues, -_PREFERENCE), (one.preferred, 0.0)):
                codes = list(letters.encode())
                self._site_priors[codes] = np.maximum(self._site_priors[codes], prior)
        self._site_priors = self._site_priors[digest.codes.free_side_chain]

    @property
    def _digest(self) -> Digest:
        return self._shared.value

    def shortlist(
        self, peaks: Peaks, charge: int, mass: float, search: Search, span: tuple[float, float]
    ) -> list[Backbone]:
        """The backbones worth scoring. `span` is the range of the mass that may be added."""
        slack, charges = search.accuracy.spread.at(mass), fragment_charges(charge)
        ladders = Ladders.of(peaks, charges, mass, slack, search.series, self._stubs)
        heaviest = _heaviest(mass, search.parent.at(mass), span)
        query = _Query(ladders, ladders.votes(self._digest, heaviest), mass, search, span)
        queries = [query]
        if label := suspected_label(ladders, query.votes, self._digest):
            ladders = ladders.unlabelled(label)
            votes = ladders.votes(self._digest, heaviest)
            queries.append(_Query(ladders, votes, mass, search, span, label))
        return [backbone for one in queries for backbone in (*self._linear(one), *self._pairs(one))]

    def _linear(self, query: _Query) -> Iterator[Backbone]:
        rows, costs, exact = self._completing(query.mass, query, linked=False)
        merits = query.ladders.by_site(self._digest, rows).max(axis=1) - costs
        is_decoy = self._digest.is_decoy[rows]
        for at in (*_best(merits, is_decoy, exact, 1), *_best(merits, is_decoy, ~exact, _PROPOSED)):
            yield self._backbone([rows[at]], costs[at], query)

    def _pairs(self, query: _Query) -> Iterator[Backbone]:
        """The peptides that fit best alone, each with those that best fit the remaining peaks."""
        if not (self._reagents and self._digest.peptides):
            return
        digest, ladders = self._digest, query.ladders
        room = query.mass - min(one.linker.mass for one in self._reagents) - query.mass_range[0]
        rows, costs = self._best_voted(query.votes, digest.between(0, room - digest.mass[0]))
        merits = self._linked(ladders.by_site(digest, rows), rows).max(axis=1) - costs
        anchors = [at for at in highest(merits, _ANCHORS) if merits[at] > 0]
        if not anchors:
            return
        taken, left = ladders.split(digest, rows[anchors[0]])
        all_rests = query.mass - digest.mass[rows[anchors]]
        all_rests -= query.label * digest.amines(rows[anchors], linked=True)
        all_rests = all_rests - np.array([[one.linker.mass] for one in self._reagents])
        reach = query.search.parent.at(query.mass)
        lightest = all_rests.min() - max(query.mass_range[1], _MOST_AMINES * query.label, 0.0)
        heaviest = _heaviest(all_rests.max(), reach, query.mass_range)
        # In place, as a copy is slow, and the partners are the last use of the votes.
        taken.withdraw(query.votes, digest, digest.between(lightest - reach - _ISOTOPES, heaviest))
        for reagent, rests in zip(self._reagents, all_rests, strict=True):
            choices = [self._completing(rest, query, linked=True) for rest in rests]
            which = np.repeat(anchors, [len(choice.rows) for choice in choices])
            partners = _Choice(*map(np.concatenate, zip(*choices, strict=True)))
            partners = partners._replace(costs=partners.costs + costs[which])
            yield from self._joined(query, left, reagent, rows[which], partners)

    def _joined(
        self, query: _Query, left: Ladders, reagent: Reagent, anchors: Ints, partners: _Choice
    ) -> Iterator[Backbone]:
        """The best of these pairs, with the link sites that suit their modification."""
        digest, (rows, costs, exact) = self._digest, partners
        sides = ((query.ladders, anchors), (left, rows))
        plain = []
        for ladders, own in sides:
            distinct, back = np.unique(own, return_inverse=True)
            plain.append(self._linked(ladders.by_site(digest, distinct), distinct)[back])
        merits = plain[0].max(axis=1) + plain[1].max(axis=1) - costs
        is_decoy = digest.is_decoy[anchors] | digest.is_decoy[rows]
        sites = np.array([fits.argmax(axis=1) for fits in plain])

        tried = _best(merits, is_decoy, ~exact, _PAIRS_TRIED)
        shifts = query.mass - reagent.linker.mass - digest.mass[anchors] - digest.mass[rows]
        modified = [
            self._linked(ladders.by_site_with(digest, own[tried], shifts[tried]), own[tried])
            for ladders, own in sides
        ]
        gains = np.array([modified[n].max(axis=1) - plain[n][tried].max(axis=1) for n in (0, 1)])
        merits[tried] += gains.max(axis=0)
        for side in (0, 1):
            carries = gains.argmax(axis=0) == side
            sites[side, tried[carries]] = modified[side].argmax(axis=1)[carries]
        for at in (*_best(merits, is_decoy, exact, 1), *_best(merits, is_decoy, ~exact, _PROPOSED)):
            pair = [anchors[at], rows[at]]
            yield self._backbone(pair, costs[at], query, sites[:, at].tolist(), reagent)

    def _completing(self, mass: float, query: _Query, linked: bool) -> _Choice:
        """All peptides of just this mass, and the best voted that a modification brings to it."""
        digest, votes, (lowest, most) = self._digest, query.votes, query.mass_range
        labels = np.arange(1, _MOST_AMINES + 1) if query.label else np.zeros(1, dtype=int)
        wanted = (mass - query.label * labels[:, None] - ISOTOPE * SHIFTED_ISOTOPES).ravel()
        reach = query.search.parent.at(query.mass)
        fitting, owners = ranges(*np.searchsorted(digest.mass, [wanted - reach, wanted + reach]))
        has_votes = fitting < len(votes)
        fitting, owners = fitting[has_votes], owners[has_votes]
        if query.label:
            needed = labels[owners // len(SHIFTED_ISOTOPES)]
            fitting = fitting[digest.amines(fitting, linked) == needed]
        is_identified = digest.is_identified[fitting]
        pools = np.where(is_identified, is_identified.sum(), len(fitting))
        fitting_costs = self._cost(fitting, pools)
        # A wide parent tolerance lets thousands fit.
        kept = highest(votes[fitting] * VOTE - fitting_costs, _VOTED)
        window = slice(0, 0) if query.label else digest.between(mass - most, mass - lowest)
        voted, costs = self._best_voted(votes, window)
        return _Choice(
            np.append(fitting[kept], voted),
            np.append(fitting_costs[kept], costs),
            np.arange(len(kept) + len(voted)) < len(kept),
        )

    def _best_voted(self, votes: Votes, window: slice) -> tuple[Ints, Floats]:
        """Rows and their costs. An identified peptide is a choice among the identified only."""
        window = slice(min(window.start, len(votes)), min(window.stop, len(votes)))
        start, stop = np.searchsorted(self._identified, [window.start, window.stop])
        known = self._identified[start:stop]
        rows = np.union1d(
            window.start + highest(votes[window], _VOTED),
            known[highest(votes[known], _VOTED_IDENTIFIED)],
        )
        pools = np.where(self._digest.is_identified[rows], len(known), window.stop - window.start)
        return rows, self._cost(rows, pools)

    def _cost(self, rows: Ints, choices: Ints) -> Floats:
        modified = self._digest.codes.count_modified(self._digest.letters[rows])
        costs: Floats = _CHOICE_COST * np.log1p(choices) + _VARIABLE_COST * modified
        return costs

    def _linked(self, fits: Floats, rows: Ints) -> Floats:
        """The fits of the sites that can be linked. An enzyme does not cut behind a link."""
        digest, width = self._digest, fits.shape[1]
        priors = self._site_priors[digest.letters[rows, :width]]
        priors[np.arange(width) >= digest.length[rows, None] - 1] = -np.inf
        is_free = digest.codes.count_modified(digest.letters[rows, :1]) == 0
        priors[digest.begins_protein[rows] & is_free, 0] = 0.0
        linked: Floats = fits + priors
        return linked

    def _backbone(
        self,
        rows: Sequence[int],
        cost: float,
        query: _Query,
        sites: Sequence[int] = (),
        reagent: Reagent | None = None,
    ) -> Backbone:
        digest = self._digest
        if reagent:
            link = sites[0], int(digest.length[rows[0]]) + sites[1]
            molecule = digest.molecule(rows, link, reagent.linker)
        else:
            molecule = digest.molecule(rows)
        is_decoy = bool(digest.is_decoy[rows].any())
        return Backbone.of(molecule, query.search.series, is_decoy, cost, query.label)


def _heaviest(mass: float, reach: float, span: tuple[float, float]) -> float:
    """The heaviest peptide that can make up a mass, as it is or with a modification."""
    return mass + max(reach, -span[0])


def _best(merits: Floats, is_decoy: NDArray[np.bool_], among: NDArray[np.bool_], n: int) -> Ints:
    """The indexes of the n best targets and the n best decoys."""
    among = among & np.isfinite(merits)
    kinds = (np.flatnonzero(among & (is_decoy == wanted)) for wanted in (False, True))
    return np.concatenate([kind[highest(merits[kind], n)] for kind in kinds])
