"""Gathers the passing matches of an mzIdentML file while it is read."""

from functools import cached_property
from statistics import fmean

from xlvalidate.audit.mods.assembly import Assembler, Unscorable
from xlvalidate.audit.mods.matches import CitedPeakList, PassingMatch, SearchSettings
from xlvalidate.audit.mods.options import ModsOptions
from xlvalidate.audit.mods.settings import protocol_of
from xlvalidate.core.records import Node, Spot
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.model import entities
from xlvalidate.model.decoys import decoy_sequences
from xlvalidate.model.index import Index
from xlvalidate.model.matches import Matches


class PassingMatches(Listener):
    """The passing target matches of a file as molecules, with counts of those left out."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._matches = context.use(Matches)
        self.options = ModsOptions(**context.options.parameters)
        self.matches: list[PassingMatch] = []
        # Passing matches that are not the file's claim about a spectrum.
        self.left_out = {"decoys": 0, "lower_ranks": 0, "heavy_forms": 0}
        # Matches that cannot be scored, each with a clause that says why.
        self.unscorable: list[tuple[Spot, str]] = []
        self._assemblers: dict[str | None, Assembler] = {}

    @cached_property
    def sources(self) -> dict[str, CitedPeakList]:
        searched_by = {
            named.attrs.get("spectraData_ref"): search.attrs.get(
                "spectrumIdentificationProtocol_ref"
            )
            for searches in self._index.searches.values()
            for search in searches
            for named in search.all("InputSpectra")
        }
        return {
            name: CitedPeakList(
                node.spot(),
                node.attrs.get("location") or "",
                self._assembler(searched_by.get(name)).protocol,
                next((t for f in node.all("SpectrumIDFormat") for t in f.shape.indexes), None),
            )
            for name, node in self._index.spectra_data.items()
            if node
        }

    @cached_property
    def _decoys(self) -> set[str]:
        return decoy_sequences(self._index)

    def _has_decoy(self, match: entities.Match) -> bool:
        return any(peptide and peptide.sequence in self._decoys for peptide in match.peptides)

    def _assembler(self, name: str | None) -> Assembler:
        """That of the first protocol, where the file does not say which."""
        if name not in self._assemblers:
            protocols = self._index.protocols
            found = protocols.get(name or "") or next(filter(None, protocols.values()), None)
            if found and found.id != name:
                return self._assembler(found.id)
            protocol = protocol_of(found, self.vocabulary) if found else SearchSettings(Spot(0))
            self._assemblers[name] = Assembler(protocol, self.vocabulary)
        return self._assemblers[name]

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        listed = self._matches.of(node)
        passing = [match for match in listed if match.passes or self.options.ignore_threshold]
        if not passing:
            return
        # A rank of 0 is that of an unranked match.
        best = min((match.rank for match in passing if match.rank), default=0)
        top = [match for match in passing if (match.rank or 0) <= best]
        targets = [match for match in top if not self._has_decoy(match)]
        self.left_out["lower_ranks"] += len(passing) - len(top)
        self.left_out["decoys"] += len(top) - len(targets)
        spectrum_id = node.attrs.get("spectrumID") or ""
        if "," in spectrum_id:
            # A light and a heavy form share their Peptide, which has the light linker's mass.
            by_mass = sorted(targets, key=lambda match: -(match.mz or 0))
            lightest = {frozenset(match.peptides): match for match in by_mass}
            self.left_out["heavy_forms"] += len(targets) - len(lightest)
            targets = list(lightest.values())
        protocol = self._index.protocol_of(node)
        assembler = self._assembler(protocol.id if protocol else None)
        source = self.sources.get(node.attrs.get("spectraData_ref") or "")
        if source is None and len(self.sources) == 1:
            (source,) = self.sources.values()
        lengths = [sum(len(p.sequence or "") for p in match.peptides if p) for match in listed]
        for match in targets:
            spot = _most_modified(match).spot()
            try:
                molecule = assembler.molecule(match)
            except Unscorable as reason:
                molecule = None
                self.unscorable.append((spot, str(reason)))
            if molecule and not source:
                self.unscorable.append((spot, "its spectraData_ref names no SpectraData"))
            self.matches.append(
                PassingMatch(
                    spot,
                    source,
                    spectrum_id,
                    assembler.protocol,
                    molecule,
                    match.charge or 0,
                    match.mz,
                    fmean(list(filter(None, lengths)) or [1]),
                )
            )


def _most_modified(match: entities.Match) -> Node:
    """The item at which to report."""
    counts = [sum(not m.role for m in p.modifications) if p else 0 for p in match.peptides]
    return match.items[counts.index(max(counts))]
