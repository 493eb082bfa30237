"""Turns the stream of an mzIdentML file into the audit's records."""

from functools import cached_property

from xlvalidate.audit.fdr import declared
from xlvalidate.audit.fdr.peptides import LinkedPeptides
from xlvalidate.audit.fdr.proteins import Citations, LinkedProteins, citations_of
from xlvalidate.audit.fdr.records import UNREADABLE, Csm, Monolink, Results
from xlvalidate.audit.fdr.score_choice import ScoreChoice
from xlvalidate.core.accessions import PEPTIDE_PAIR_PASSES
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.values import boolean
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on, per_shape
from xlvalidate.model.entities import Match
from xlvalidate.model.matches import Matches
from xlvalidate.model.score_orders import stated_orders
from xlvalidate.model.thresholds import applied_separately, declared_fdrs


class CrosslinkCollector(Listener):
    """Gathers a file's crosslinks, monolinks and thresholds into `Results` as it is read."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._index = self._matches.index
        self._listed = context.use(declared.ListedPairs)
        asked = context.options.parameters.get
        self.scores = ScoreChoice(
            self.vocabulary, asked("score"), asked("better"), self._score_orders
        )
        marks = asked("decoy_prefix") or ()
        self.decoy_marks = list(filter(None, [marks] if isinstance(marks, str) else marks))
        self._scores_monolinks = bool(asked("filter")) and asked("min_score") is not None
        # Only an export needs the ids of items, which would double the memory of a match.
        self._ids = bool(asked("export"))
        self._results = Results()
        # The protocols that gave crosslinks, by their place.
        self._protocols: dict[int, Node] = {}
        self._list: Spot | None = None
        # Where a finding points: a level's threshold, or the first match that cannot be read.
        self._spots: dict[str | None, Spot] = {}

    def _score_orders(self) -> dict[str, str]:
        return stated_orders(each.node for each in self._index.protocols.values() if each)

    def citations(self) -> Citations:
        return citations_of(self._index, self.decoy_marks)

    @cached_property
    def _proteins(self) -> LinkedProteins:
        return LinkedProteins(self.citations(), self.decoy_marks)

    @cached_property
    def _peptides(self) -> LinkedPeptides:
        return LinkedPeptides(self._proteins)

    @on("SpectrumIdentificationList")
    def _whole_list(self, node: Node) -> None:
        self._list = self._list or node.spot()

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor:
        protocol, csms = self._index.protocol_of(sample), self._results.csms

        def visit(node: Node) -> None:
            matches, known = self._matches.of(node), len(csms)
            # Some producers count ranks from 0.
            first = 0 if 0 in [match.rank for match in matches] else 1
            for match in matches:
                if match.passes or match.rank == first:
                    self._keep(match, match.rank == first, node)
            if protocol and len(csms) > known:
                self._protocols[protocol.node.place] = protocol.node

        return visit

    def _keep(self, match: Match, first_rank: bool, result: Node) -> None:
        results = self._results
        if match.kind == "crosslink" and (pair := self._peptides.pair(match.peptides)):
            get = result.attrs.get
            csm = Csm(
                *(pair, match.charge or 0, match.passes, first_rank),
                self.scores.value(match.items),
                get("spectraData_ref") or "",
                get("spectrumID") or "",
                boolean(match.items[0].value(PEPTIDE_PAIR_PASSES)) is not False,
                tuple([item.attrs.get("id") or "" for item in match.items]) if self._ids else (),
            )
            results.csms.append(csm)
            return
        kind = UNREADABLE if match.kind in ("crosslink", "unpaired") else match.kind
        results.others_passing[kind] += match.passes
        results.others_first_rank[kind] += first_rank
        if kind == "monolink":
            peptide = match.peptides[0]
            places, sequence = self._peptides.places(peptide), peptide and peptide.sequence
            score = self.scores.value(match.items) if self._scores_monolinks else None
            results.monolinks.append(
                Monolink(places, match.passes, first_rank, sequence or "", score)
            )
        elif kind == UNREADABLE and UNREADABLE not in self._spots:
            self._spots[UNREADABLE] = match.items[0].spot()

    def results(self) -> Results:
        """The records of the file. Ask only once all of it has been read."""
        results, index = self._results, self._index
        if not results.csms:
            return results
        protocols = [*self._protocols.values(), *filter(None, index.detection_protocols.values())]
        for level, threshold in declared_fdrs(protocols, self.vocabulary).items():
            results.thresholds[level], self._spots[level] = threshold.value, threshold.spot
        results.separately = applied_separately(protocols)
        results.listed = self._listed.by_level(self._proteins.by_id)
        results.score = self.scores.score
        results.unknown_mark = self._proteins.unknown_mark
        results.unmarked = self._proteins.unmarked
        results.run_names = {
            id: tuple(filter(None, (node.attrs.get("location"), node.attrs.get("name"), id)))
            for id, node in index.spectra_data.items()
            if node
        }
        return results

    def spot(self, about: str | None) -> Spot:
        return self._spots.get(about) or self._list or Spot(0)
