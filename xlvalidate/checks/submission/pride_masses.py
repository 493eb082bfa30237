"""A former test of PRIDE's upload tool: m/z, computed anew from the peptides."""

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import CROSSLINK_ITEM
from xlvalidate.core.records import Node, Spot
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.entities import Peptide
from xlvalidate.model.masses import neutral_mass
from xlvalidate.model.matches import Matches

_MOST_CHARGE = 1000


class PrideMasses(Check):
    """Reports a file without crosslinks whose m/z values are far from those of its peptides."""

    name = "pride-masses"
    faults = ("astray",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._limits = self.settings("astray")
        self._masses: dict[Peptide | None, float | None] = {None: None}
        self._count = self._astray = 0
        self._first: tuple[Spot, float, float] | None = None

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        if CROSSLINK_ITEM in self.context.accessions:
            return
        for match in self._matches.of(node):
            masses = [mass for mass in map(self._mass, match.peptides) if mass is not None]
            charge = match.charge or 0
            if match.mz and 0 < abs(charge) < _MOST_CHARGE and len(masses) == len(match.peptides):
                self._count += 1
                expected = (sum(masses) + charge * PROTON) / abs(charge)
                # Only the file knows the residues' masses, such as those of a 15N label.
                if "massTable_ref" in match.items[0].attrs:
                    expected = match.calculated_mz or expected
                if abs(match.mz - expected) > self._limits["mz"]:
                    self._astray += 1
                    self._first = self._first or (match.items[0].spot(), match.mz, expected)

    def _mass(self, peptide: Peptide | None) -> float | None:
        if peptide and peptide not in self._masses:
            self._masses[peptide] = neutral_mass(peptide, self.vocabulary.residue_masses)
        return self._masses[peptide]

    def finish(self) -> None:
        if self._first and self._astray * 100 > self._count * self._limits["percent"]:
            spot, measured, expected = self._first
            self.report(
                "astray",
                spot,
                count=f"{self._astray:,}",
                total=f"{self._count:,}",
                limit=f"{self._limits['mz']:g}",
                percent=f"{self._limits['percent']:g}",
                measured=f"{measured:.4f}",
                expected=f"{expected:.4f}",
            )
