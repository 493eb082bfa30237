"""Modifications that are called unknown, though Unimod has them."""

from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.core.records import Spot
from xlvalidate.core.text import listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification
from xlvalidate.model.index import Index
from xlvalidate.model.named_masses import AnyModification
from xlvalidate.model.unimod_fits import Fits, UnimodFits, may_fit


class UnknownModifications(Check):
    """Finds "unknown" modifications and links whose mass and site fit a Unimod entry."""

    name = "unknown-modifications"
    faults = ("in-unimod", "link-in-unimod")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)

    def finish(self) -> None:
        if UNKNOWN_MODIFICATION not in self.context.accessions:
            return
        unimod = UnimodFits(self._index, self.settings("in-unimod").get("daltons", 0))
        # The entries that the search declares by their mass and site.
        declared: set[str] = set()
        for protocol in filter(None, self._index.protocols.values()):
            for searched in protocol.modifications:
                if searched.node.has(UNKNOWN_MODIFICATION) and not searched.names:
                    fits = unimod.of_declaration(protocol, searched)
                    declared.update(term.accession for term in fits.terms)
                    self._report(*searched.node.spot(), searched, fits)
        unknown = set(filter(_is_unknown, self._index.modifications))
        for peptide in self._index.all_peptides:
            for own in filter(unknown.__contains__, peptide.form.modifications):
                fits = unimod.of_modification(peptide, own)
                if not fits.by_chance or any(term.accession in declared for term in fits.terms):
                    self._report(peptide.place_of(own), peptide.id, own, fits)

    def _report(
        self, place: int, owner: str | None, modification: AnyModification, fits: Fits
    ) -> None:
        if not fits.terms:
            return
        fault = "link-in-unimod" if modification.role else "in-unimod"
        # One modification is one thing to change, on whichever residues it lies.
        cause_key = fits.terms[0].accession
        if not self.counted(fault, cause_key):
            self.report(
                fault,
                Spot(place, owner),
                cause_key=cause_key,
                mass=modification.written,
                rounded=lambda: f"{modification.mass:+.4f}",
                site=lambda: listed(fits.sites, "or"),
                entries=lambda: listed([t.label for t in fits.terms], "or", 3),
            )


def _is_unknown(modification: Modification) -> bool:
    return (
        modification.has(UNKNOWN_MODIFICATION) and not modification.names and may_fit(modification)
    )
