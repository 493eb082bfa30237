"""Fixed modifications that a peptide leaves out, though its calculated m/z counts them."""

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import (
    LOCALISATION_SCORING,
    MODIFICATION_ID_REF,
    UNKNOWN_MODIFICATION,
)
from xlvalidate.core.records import Node
from xlvalidate.engine.listener import on
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.model.entities import Match, Peptide
from xlvalidate.model.fixed_modifications import FixedModifications, Missing
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.matches import Matches
from xlvalidate.model.named_masses import contradicts_terms
from xlvalidate.model.protocols import Protocol
from xlvalidate.repair.base import MASSES, Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import MODIFICATIONS
from xlvalidate.repair.mzidentml.links import ROUGH_DALTONS
from xlvalidate.repair.writer.edits import AddChild, Change

_CONFIRMING_DALTONS = 0.02


class FixedModificationSites(Repair):
    """Writes a missing fixed modification into a peptide whose matches' m/z confirm it."""

    stage = MASSES

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._mass_tables = MassTables(self.vocabulary)
        self._tables: dict[Protocol, list[MassTable]] = {}
        self._fixed: dict[Protocol, FixedModifications] = {}
        # For each protocol, the peptides that have been looked at, and what they lack.
        self._missing: dict[Protocol, dict[Peptide, Missing]] = {}
        # The peptides of the matches that such a modification brings to their calculated m/z.
        self._confirmed: set[Peptide] = set()
        self._refuted: set[Peptide | None] = set()

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        if (protocol := self.index.protocol_of(node)) is None:
            self._refuted.update(p for match in self._matches.of(node) for p in match.peptides)
            return
        if protocol not in self._fixed:
            self._fixed[protocol], self._missing[protocol] = (
                FixedModifications(protocol, self.vocabulary),
                {},
            )
            own = self._mass_tables.of(protocol)[None]
            self._tables[protocol] = [*dict.fromkeys((self._mass_tables.usual(False), *own))]
        fixed, known = self._fixed[protocol], self._missing[protocol]
        for match in self._matches.of(node):
            lacking = []
            for peptide in match.peptides:
                if peptide and (
                    peptide in known or known.setdefault(peptide, fixed.missing(peptide))
                ):
                    lacking += [peptide] * bool(known[peptide])
            if lacking:
                added = sum(searched.mass or 0 for p in lacking for searched, _ in known[p])
                confirmed = _confirms(match, added, self._tables[protocol])
                (self._confirmed if confirmed else self._refuted).update(lacking)

    def plan_edits(self) -> None:
        # There each modification needs an index, which the scores refer to.
        if LOCALISATION_SCORING in self.context.accessions:
            return
        rule = next(iter(self.broken_rules.values()))
        for peptide in sorted(self._confirmed - self._refuted, key=lambda peptide: peptide.place):
            views = [known[peptide] for known in self._missing.values() if peptide in known]
            if any(contradicts_terms(s, self.vocabulary, ROUGH_DALTONS) for s, _ in views[0]):
                self.needs(
                    rule, "A fixed modification's term and mass disagree. Correct one first."
                )
            elif len({tuple((s.mass, s.names, at) for s, at in view) for view in views}) == 1:
                self._write(rule, peptide, views[0])
        if self._refuted:
            self.needs(
                rule, "The calculated m/z of what is left does not confirm the modification."
            )

    def _write(self, rule: str, peptide: Peptide, missing: Missing) -> None:
        terms = self.context.terms
        self.context.fingerprints.allow(MODIFICATIONS, peptide.place)
        for searched, location in missing:
            names = [name for name in searched.names if self.vocabulary.get(name)] or [
                UNKNOWN_MODIFICATION
            ]
            params = [terms.term(name) for name in names]
            params += [terms.term(MODIFICATION_ID_REF, searched.id)] if searched.id else []
            residue = (peptide.sequence or "")[location - 1 : location] if location else ""
            written = new(
                "Modification",
                *params,
                location=str(location),
                residues=residue or None,
                monoisotopicMassDelta=searched.written,
            )
            what = (
                f"Wrote the fixed modification {terms.label(names[0])}, "
                "which the calculated m/z includes."
            )
            self.plan.add(peptide.place, Change(rule, what), AddChild(written))


def _confirms(match: Match, added: float, tables: list[MassTable]) -> bool:
    """A MassTable may count the modification in its residue, and then it would count twice."""
    if not (match.charge and match.calculated_mz):
        return False
    stated = match.calculated_mz * abs(match.charge) - match.charge * PROTON
    weighed = ([table.weighed[peptide] for peptide in match.peptides] for table in tables)
    gaps = [stated - sum(filter(None, masses)) for masses in weighed if None not in masses]
    explained = any(abs(gap - added) <= _CONFIRMING_DALTONS for gap in gaps)
    return explained and all(abs(gap) > _CONFIRMING_DALTONS for gap in gaps)
