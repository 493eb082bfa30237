"""What a file says of its peak lists, and of the spectra that its results cite."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.core.accessions import MGF_FORMAT, MS2_FORMAT, MZML_FORMAT, MZXML_FORMAT
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.values import integer, number

if TYPE_CHECKING:
    from xlvalidate.formats.spectra import Spectrum

# The formats of peak list that we read, by their terms, and the reverse.
FORMAT_NAMES = {MGF_FORMAT: "MGF", MZML_FORMAT: "mzML", MS2_FORMAT: "MS2", MZXML_FORMAT: "mzXML"}
FORMAT_TERMS = {name: accession for accession, name in FORMAT_NAMES.items()}
# How near a result's m/z is to a precursor that confirms it, after any isotope error.
_CONFIRMING_PPM = 20


class SpectraData(NamedTuple):
    """A SpectraData element, with the accessions of its two formats."""

    spot: Spot
    location: str
    file_format: str | None
    id_format: str | None

    @classmethod
    def of(cls, node: Node) -> "SpectraData":
        formats = _term(node, "FileFormat"), _term(node, "SpectrumIDFormat")
        return cls(node.spot(), node.attrs.get("location") or "", *formats)


class Citation(NamedTuple):
    """A result's claim on a spectrum: its id, and the distinct m/z and charge of the items."""

    spot: Spot
    spectrum_id: str
    precursors: tuple[tuple[float | None, int | None], ...]

    @classmethod
    def of(
        cls, spot: Spot, spectrum_id: str, items: Iterable[Mapping[str, str | None]]
    ) -> "Citation":
        """Make the citation of a result from the attributes of its items."""
        precursors = (
            (number(item.get("experimentalMassToCharge")), integer(item.get("chargeState")))
            for item in items
        )
        return cls(spot, spectrum_id, tuple(dict.fromkeys(precursors)))

    def is_confirmed_by(self, spectrum: "Spectrum | None") -> bool:
        """Whether the spectrum's precursor is that of an item, but for an isotope error."""
        actual = spectrum and spectrum.precursor_mz
        return bool(actual) and any(
            abs(isotope_residual((mz - (actual or 0)) * size)) <= mz * size * _CONFIRMING_PPM * 1e-6
            for mz, charge in self.precursors
            if mz and (size := min(abs(charge or 1), 1000))
        )


def _term(node: Node, tag: str) -> str | None:
    holder = node.first(tag)
    return next(iter(holder.shape.indexes), None) if holder else None
