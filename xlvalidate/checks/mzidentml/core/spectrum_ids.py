"""A result's spectrumID: its form, and that no other result has it."""

import re
from collections.abc import Iterator
from functools import cache, partial

from xlvalidate.core.accessions import (
    COMBINED_ID_FORMAT,
    INDEX_ID_FORMAT,
    MASCOT_QUERY_ID_FORMAT,
    MULTIPLE_SPECTRA,
    MZML_ID_FORMAT,
    SCAN_ID_FORMAT,
    SINGLE_SPECTRUM_ID_FORMAT,
    SPECTRUM_ID_FORMAT,
    THERMO_ID_FORMAT,
)
from xlvalidate.core.compact import CompactTable
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.id_formats import COMBINED_SUFFIX, Form, form_of, ids_in
from xlvalidate.model.index import Index
from xlvalidate.model.spectra_data import FORMAT_NAMES, SpectraData

# The formats of the specification's table 2.
_TABLED = tuple(f"MS:{number}" for number in range(1000768, 1000778))
# The commonest formats first, for advice.
_LIKELY = (
    INDEX_ID_FORMAT,
    SCAN_ID_FORMAT,
    THERMO_ID_FORMAT,
    SPECTRUM_ID_FORMAT,
    MASCOT_QUERY_ID_FORMAT,
    *_TABLED,
)
_PADDING = re.compile(r"(?<==)\+?0*(?=[0-9]+(?: |$))")


class SpectrumIds(Check):
    """Finds spectrumIDs that do not fit their declared format, or that are repeated."""

    name = "spectrum-ids"
    faults = ("form", "untabled-form", "list", "repeated", "in-two-lists")
    known_to_filters = ("form", "untabled-form", "list", "repeated", "in-two-lists")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        # By SpectraData: its form, and what its spectra begin with in `_seen`.
        self._sources: dict[str | None, tuple[Form, str]] = {}
        # The place of each spectrum's first result in the latest list that has one. It is negated
        # where the items are of several spectra.
        self._seen = CompactTable(keeps_keys=False)
        self._form_of = cache(self._form)

    @per_shape("SpectrumIdentificationResult")
    def _results(self, sample: Node) -> Visitor:
        return self.with_row_filter(self._result, self._suspects)

    def _suspects(self, results: Table) -> Iterator[int]:
        """Enters every spectrum. A visit does so again, which changes nothing."""
        if MULTIPLE_SPECTRA in self.context.accessions:
            yield from results.places
            return
        refs, spectra = map(results.attribute, ("spectraData_ref", "spectrumID"))
        sources = {ref: self._source(ref) for ref in dict.fromkeys(refs)}
        for ref, spectrum, place in zip(refs, spectra, results.places, strict=True):
            if (source := sources[ref]) is None or spectrum is None:
                continue
            form, prefix = source
            if (
                self._seen.setdefault(prefix + _plain(spectrum), place) != place
                or "," in spectrum
                or not (_fits(spectrum, form) or self.counted(_fault_of(form), form.accession))
            ):
                yield place

    def _source(self, ref: str | None) -> tuple[Form, str] | None:
        if ref not in self._sources and (data := self._index.spectra_data.get(ref or "")):
            self._sources[ref] = self._declared(data), f"{len(self._sources)} "
        return self._sources.get(ref)

    def _result(self, node: Node) -> None:
        ref, spectrum = node.attrs.get("spectraData_ref"), node.attrs.get("spectrumID")
        if (source := self._source(ref)) is None or spectrum is None:
            return
        form, prefix = source
        if "," in spectrum:
            self._several(node, spectrum, form)
        elif not _fits(spectrum, form):
            self._wrong_form(node, spectrum, spectrum.strip(), form)
        place = node.place
        if MULTIPLE_SPECTRA in self.context.accessions and any(
            item.has(MULTIPLE_SPECTRA) for item in node.children
        ):
            place = -place
        if (first := self._seen.setdefault(key := prefix + _plain(spectrum), place)) != place:
            related = [(abs(first), "its first result")]
            values = {"spectrum": brief(spectrum), "source": ref}
            if node.parent is None or abs(first) > node.parent.place:
                self.context.report("spectrum-ids.repeated", node, values, related)
                return
            self._seen.replace(key, place)
            if first > 0 and place > 0:
                self.context.report("spectrum-ids.in-two-lists", node, values, related)

    def _several(self, node: Node, spectrum: str, form: Form) -> None:
        parts = ids_in(spectrum)
        if len(parts) > 1 and not (form.combined and self.context.release != "1.3"):
            self.report("list", node, spectrum=brief(spectrum), count=len(parts))
        pattern = form.pattern
        wrong = [part for part in parts if pattern and not pattern.fullmatch(part)]
        if wrong:
            self._wrong_form(node, spectrum, wrong[0], form)

    def _wrong_form(self, node: Node, spectrum: str, part: str, form: Form) -> None:
        if not self.counted(fault := _fault_of(form), form.accession):
            self.report(
                fault,
                node,
                cause_key=form.accession,
                spectrum=brief(spectrum),
                format=partial(self.vocabulary.label, form.accession),
                form=form.shown,
                advice=partial(self._advice, part, node.attrs.get("spectraData_ref")),
            )

    def _advice(self, spectrum: str, ref: str | None) -> str:
        data = self._index.spectra_data.get(ref or "")
        file_format = FORMAT_NAMES.get(SpectraData.of(data).file_format or "") if data else None
        is_indexed = file_format in ("MGF", "MS2")
        for accession in _LIKELY:
            if _fits_strictly(spectrum, form_of(accession, self.vocabulary)):
                advice = f"This id has the form of {self.vocabulary.label(accession)}."
                if is_indexed and accession not in (INDEX_ID_FORMAT, SINGLE_SPECTRUM_ID_FORMAT):
                    advice += f" For {file_format}, PRIDE refuses that, and takes only index=N."
                return advice
        if spectrum.isdigit():
            return "A bare number does not say whether it is an index or a scan."
        if not is_indexed and _fits_strictly(spectrum, form_of(MZML_ID_FORMAT, self.vocabulary)):
            return (
                "If this is the spectrum's id in an mzML file, as for merged timsTOF scans, leave "
                f"it as it is, and declare {self.vocabulary.label(MZML_ID_FORMAT)}."
            )
        return "" if "=" in spectrum else "A title, or an m/z and a time, is not an id."

    def _declared(self, data: Node) -> Form:
        holder = data.first("SpectrumIDFormat")
        return self._form_of(*(holder.shape.indexes if holder else ()))

    def _form(self, *accessions: str) -> Form:
        terms = [self.vocabulary.get(name) for name in accessions]
        if len(terms) != 1 or (term := terms[0]) is None:
            return Form()
        if not self.vocabulary.is_child_of(term.accession, COMBINED_ID_FORMAT):
            return form_of(term.accession, self.vocabulary, term.accession == COMBINED_ID_FORMAT)
        plain = self.vocabulary.named(term.name.removesuffix(COMBINED_SUFFIX), "MS")
        return form_of(plain[0].accession if plain else "", self.vocabulary, combined=True)


def _fits(spectrum: str, form: Form) -> object:
    pattern = form.pattern
    return not pattern or pattern.fullmatch(spectrum) or pattern.fullmatch(spectrum.strip())


def _fits_strictly(spectrum: str, form: Form) -> bool:
    return bool(form.pattern and form.pattern.fullmatch(spectrum))


def _fault_of(form: Form) -> str:
    return "form" if form.accession in _TABLED else "untabled-form"


def _plain(spectrum: str) -> str:
    """scan=007 and scan=+7 are scan=7."""
    return _PADDING.sub("", spectrum) if "=0" in spectrum or "=+" in spectrum else spectrum
