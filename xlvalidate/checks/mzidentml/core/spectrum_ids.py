"""A result's spectrumID: its form, and that no other result has it."""

import re
from functools import cache, partial

from xlvalidate.core.packed import PackedTable
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.engine.term_sets import named
from xlvalidate.model.id_formats import COMBINED, COMBINED_SUFFIX, Form, form_of, ids_in
from xlvalidate.model.index import Index

MULTIPLE_SPECTRA = "MS:1003332"
# The formats of the specification's table 2.
_TABLED = tuple(f"MS:{number}" for number in range(1000768, 1000778))
# The commonest formats first, for advice.
_LIKELY = ("MS:1000774", "MS:1000776", "MS:1000768", "MS:1000777", "MS:1001528", *_TABLED)
_PADDING = re.compile(r"(?<==)\+?0*(?=[0-9]+(?: |$))")


class SpectrumIds(Check):
    name = "spectrum-ids"
    faults = ("form", "untabled-form", "list", "repeated", "in-two-lists")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._index = run.use(Index)
        # By SpectraData: its form, and what its spectra begin with in `_seen`.
        self._sources: dict[str | None, tuple[Form, str]] = {}
        # The place of each spectrum's first result in the latest list that has one. It is negated
        # where the items are of several spectra.
        self._seen = PackedTable(keeps_keys=False)
        self._form_of = cache(self._form)

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        ref, spectrum = node.attrs.get("spectraData_ref"), node.attrs.get("spectrumID")
        if ref not in self._sources:
            if (data := self._index.spectra_data.get(ref or "")) is None:
                return
            self._sources[ref] = self._declared(data), f"{len(self._sources)} "
        if spectrum is None:
            return
        form, source = self._sources[ref]
        if "," in spectrum:
            self._several(node, spectrum, form)
        elif (pattern := form.pattern) and not (
            pattern.fullmatch(spectrum) or pattern.fullmatch(spectrum.strip())
        ):
            self._wrong_form(node, spectrum, spectrum.strip(), form)
        place = node.place
        if MULTIPLE_SPECTRA in self.run.accessions and any(
            item.has(MULTIPLE_SPECTRA) for item in node.children
        ):
            place = -place
        if (first := self._seen.setdefault(key := source + _plain(spectrum), place)) != place:
            related = [(abs(first), "its first result")]
            values = {"spectrum": brief(spectrum), "source": ref}
            if node.parent is None or abs(first) > node.parent.place:
                self.run.report("spectrum-ids.repeated", node, values, related)
                return
            self._seen.replace(key, place)
            if first > 0 and place > 0:
                self.run.report("spectrum-ids.in-two-lists", node, values, related)

    def _several(self, node: Node, spectrum: str, form: Form) -> None:
        parts = ids_in(spectrum)
        if len(parts) > 1 and not (form.combined and self.run.release != "1.3"):
            self.report("list", node, spectrum=brief(spectrum), count=len(parts))
        pattern = form.pattern
        wrong = [part for part in parts if pattern and not pattern.fullmatch(part)]
        if wrong:
            self._wrong_form(node, spectrum, wrong[0], form)

    def _wrong_form(self, node: Node, spectrum: str, part: str, form: Form) -> None:
        fault = "form" if form.accession in _TABLED else "untabled-form"
        if not self.counted(fault, form.accession):
            self.report(
                fault,
                node,
                variety=form.accession,
                spectrum=brief(spectrum),
                format=partial(named, form.accession, self.vocabulary),
                form=form.shown,
                advice=partial(self._advice, part),
            )

    def _advice(self, spectrum: str) -> str:
        for accession in _LIKELY:
            if (pattern := form_of(accession, self.vocabulary).pattern) and pattern.fullmatch(
                spectrum
            ):
                return f"This id has the form of {named(accession, self.vocabulary)}."
        if spectrum.isdigit():
            return "A bare number does not say whether it is an index or a scan."
        return "" if "=" in spectrum else "A title, or an m/z and a time, is not an id."

    def _declared(self, data: Node) -> Form:
        holder = data.first("SpectrumIDFormat")
        return self._form_of(*(holder.shape.indexes if holder else ()))

    def _form(self, *accessions: str) -> Form:
        terms = [self.vocabulary.get(name) for name in accessions]
        if len(terms) != 1 or (term := terms[0]) is None:
            return Form()
        if not self.vocabulary.is_child_of(term.accession, COMBINED):
            return form_of(term.accession, self.vocabulary, term.accession == COMBINED)
        plain = self.vocabulary.named(term.name.removesuffix(COMBINED_SUFFIX), "MS")
        return form_of(plain[0].accession if plain else "", self.vocabulary, combined=True)


def _plain(spectrum: str) -> str:
    """scan=007 and scan=+7 are scan=7."""
    return _PADDING.sub("", spectrum) if "=0" in spectrum or "=+" in spectrum else spectrum
