"""Identifications that rest on several spectra, which may stand in different lists."""

from dataclasses import dataclass

from xlvalidate.core.accessions import MULTIPLE_SPECTRA
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import number
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.term_sets import TermSet

_MEMBER = TermSet((MULTIPLE_SPECTRA,))
_SCORES = TermSet(ancestors=("MS:1003334",))


@dataclass(slots=True)
class Identification:
    """What has been seen of one multiple-spectra identification: its spectrum and its roles."""

    spot: Spot
    # Its only spectrum, or None once it has two.
    spectrum: tuple[str | None, str | None] | None
    parent: bool = False
    child: bool = False
    # A member's value has a finding of its own, and may hide what seems to be missing.
    malformed: bool = False


class MultipleSpectra(Check):
    """Checks the roles, spectra and scores of each multiple-spectra identification."""

    name = "multiple-spectra"
    faults = ("roles", "single", "score")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._found: dict[str, Identification] = {}
        self._early: list[tuple[str, Spot]] = []
        # Members that name no identification at all. Each may be the one that another lacks.
        self._nameless = 0

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        shape = sample.shape
        members = shape.indexes.get(MULTIPLE_SPECTRA, [])
        scores = _SCORES.indexes(shape, self.vocabulary)
        doubtful = any(
            _MEMBER.may_be_meant(p, self.vocabulary) for p in shape.params if p.accession
        )

        def visit(node: Node) -> None:
            self._nameless += doubtful
            for at in members:
                self._member(node, at)
            for at in scores:
                name, _, score = (node.values[at] or "").strip().partition(":")
                if name and name not in self._found and number(score) is not None:
                    self._early.append((name, node.spot(at)))

        return visit if members or scores or doubtful else None

    def _member(self, node: Node, at: int) -> None:
        name, colon, role = (node.values[at] or "").strip().partition(":")
        if not name:
            self._nameless += 1
            return
        result = node.parent.attrs if node.parent else {}
        spectrum = result.get("spectraData_ref"), result.get("spectrumID")
        if (found := self._found.get(name)) is None:
            found = self._found[name] = Identification(node.spot(at), spectrum)
        elif found.spectrum != spectrum:
            found.spectrum = None
        found.parent |= role == "P"
        found.child |= role == "C"
        found.malformed |= bool(colon) and role not in ("P", "C")

    def finish(self) -> None:
        lacking = [
            (name, found)
            for name, found in self._found.items()
            if not found.malformed and (found.parent != found.child or found.spectrum)
        ]
        for name, found in lacking if len(lacking) > self._nameless else ():
            if found.parent == found.child:
                self.report("single", found.spot, value=brief(name))
                continue
            roles = ("parent (P)", "child (C)")
            has, lacks = roles if found.parent else roles[::-1]
            self.report("roles", found.spot, cause_key=has, value=brief(name), has=has, lacks=lacks)
        dangling = [(name, spot) for name, spot in self._early if name not in self._found]
        if len({name for name, _ in dangling}) > self._nameless:
            for name, spot in dangling:
                self.report("score", spot, value=brief(name))
