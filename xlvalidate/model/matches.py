"""Joins the items of each result into matches, for the checks that `context.use` it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import repeat
from operator import attrgetter

from xlvalidate.core.accessions import CROSSLINK_ITEM, NONCOVALENT_ITEM
from xlvalidate.core.pairs import two_pairs
from xlvalidate.core.records import Node
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Part, Table
from xlvalidate.core.values import BOOLEANS, finite_numbers, integer, same
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, per_batch
from xlvalidate.model.entities import Kind, Match
from xlvalidate.model.index import Index

_MZ, _CALCULATED = "experimentalMassToCharge", "calculatedMassToCharge"
_OF_A_PAIR = (_MZ, _CALCULATED, "chargeState", "rank")
_SMALL = Memo(integer, 100)
# The kind of pair that an item claims to be in, and the value of each such term.
Pairing = tuple[Kind, tuple[str | None, ...]]


def may_hold_two_forms(release: str) -> bool:
    """Whether one value may cover the light and the heavy form of a link, as before 1.3."""
    return release != "1.3"


class Matches(Listener):
    """The matches of the results in the batch that is being visited."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.index = context.use(Index)
        self._batch: _MatchedBatch | None = None

    @per_batch("SpectrumIdentificationResult")
    def _results(self, results: Table) -> None:
        self._batch = _MatchedBatch(results, self.index, may_hold_two_forms(self.context.release))

    @property
    def latest(self) -> Sequence[Match]:
        """The matches of the latest batch of results, in the order of their results."""
        return self._batch.matches if self._batch else ()

    def of(self, result: Node) -> Sequence[Match]:
        """The matches of a result that is being visited."""
        return self._batch.by_result.get(result.place, ()) if self._batch else ()

    def may_have_two_forms(self, match: Match) -> bool:
        """Whether a match's result is of several spectra, in a release that allows two forms."""
        return bool(self._batch and match.result in self._batch.of_two_spectra)

    def kind_of(self, item: Node) -> str | None:
        """The kind of an item's match. None where that hangs on a peptide that is not there."""
        return self._batch.kinds.get(item.place) if self._batch else None

    def form_of(self, item: Node) -> str:
        """ "light" or "heavy" where one value covers both forms, and "" elsewhere."""
        return self._batch.forms.get(item.place, "") if self._batch else ""


class _MatchedBatch:
    """Here an item is known by its row."""

    def __init__(self, results: Table, index: Index, allows_forms: bool) -> None:
        self._results, self._allows_forms = results, allows_forms
        self._items = items = results.children("SpectrumIdentificationItem")
        self._parents = items.parents
        self._peptides = [*map(index.peptides.get, items.attribute("peptide_ref"))]
        self._charges = [*map(_SMALL.__getitem__, items.attribute("chargeState"))]
        self._mzs = finite_numbers(items.attribute(_MZ))
        self._calculated = finite_numbers(items.attribute(_CALCULATED))
        self._ranks = [*map(_SMALL.__getitem__, items.attribute("rank"))]
        self._passes = [*map(BOOLEANS.get, items.attribute("passThreshold"), repeat(False))]
        # By the places of items.
        self.forms: dict[int, str] = {}
        self.matches = sorted(self._joined(), key=attrgetter("result"))

    @cached_property
    def by_result(self) -> dict[int, list[Match]]:
        found = defaultdict(list)
        for match in self.matches:
            found[match.result].append(match)
        return found

    @cached_property
    def kinds(self) -> dict[int, str | None]:
        """By the places of items."""
        return {
            self._items.places[row]: match.kind
            if match.kind != "linear" or match.peptides[0]
            else None
            for match in self.matches
            for row in match.rows
        }

    def _joined(self) -> list[Match]:
        """Pairs come first."""
        singles: list[int] = []
        groups: defaultdict[tuple[int, Kind, str | None], list[int]] = defaultdict(list)
        results = set(self._results.places)
        for row, pairing in enumerate(self._items.column(_pairings)):
            if (result := self._parents[row]) not in results:
                continue
            if pairing is None:
                singles.append(row)
                continue
            kind, values = pairing
            for value in dict.fromkeys(values) if len(values) > 1 else values:
                groups[result, kind, value].append(row)
        matches, written = [], self._items.attribute(_MZ)
        for (result, kind, value), rows in groups.items():
            if value and len(rows) == 2 and written[rows[0]] == written[rows[1]]:
                matches.append(self._match(rows[0], rows[1], kind))
            else:
                matches += self._unusual(kind, rows, result)
        return [*matches, *map(self._match, singles)]

    @cached_property
    def of_two_spectra(self) -> set[int]:
        spectra = self._results.attribute("spectrumID") if self._allows_forms else ()
        return set(self._results.where("," in (spectrum or "") for spectrum in spectra))

    def _unusual(self, kind: Kind, rows: list[int], result: int) -> list[Match]:
        if result in self.of_two_spectra:
            rows = sorted(rows, key=self._mz)
            forms: list[Match] = []
            if len(rows) == 4:
                pairs = two_pairs(rows, self._mz, self._misfit)
                forms = [self._match(one, other, kind) for one, other in pairs]
            elif len(rows) == 2 and self._mz(rows[0]) != self._mz(rows[1]):
                singles = [*map(self._match, rows)]
                forms = singles if all(match.kind != "unpaired" for match in singles) else []
            for form, match in zip(("light", "heavy"), forms, strict=False):
                self.forms.update((self._items.places[row], form) for row in match.rows)
            if forms:
                return forms
        if len(rows) == 2:
            return [self._match(rows[0], rows[1], kind)]
        return [self._match(row, None, "unpaired") for row in rows]

    def _mz(self, row: int) -> float:
        return self._mzs[row] or 0

    def _misfit(self, one: int, other: int) -> float:
        """How unlike a pair two items are: by their values, and where those tie, by their links."""
        peptides = self._peptides[one], self._peptides[other]
        ours, theirs = (set(p.open_links if p else ()) for p in peptides)
        columns = map(self._items.attribute, _OF_A_PAIR)
        gaps = sum(not same(column[one], column[other]) for column in columns)
        return gaps + 0.25 * ours.isdisjoint(theirs)

    def _match(self, row: int, other: int | None = None, kind: Kind | None = None) -> Match:
        peptide = self._peptides[row]
        return Match(
            kind or (peptide.form.kind if peptide else "linear"),
            self._parents[row],
            self._items,
            (row,) if other is None else (row, other),
            (peptide,) if other is None else (peptide, self._peptides[other]),
            self._charges[row],
            self._mzs[row],
            self._calculated[row],
            self._ranks[row],
            self._passes[row] and (other is None or self._passes[other]),
        )


def _pairings(items: Part) -> Iterable[Pairing | None]:
    terms = items.shape.indexes
    kind: Kind = "crosslink" if CROSSLINK_ITEM in terms else "noncovalent"
    if indexes := terms.get(CROSSLINK_ITEM) or terms.get(NONCOVALENT_ITEM):
        return zip(repeat(kind), zip(*map(items.term, indexes), strict=True))
    return [None] * len(items)
