"""The mass and the name of a donor, a stub or a derivative, against its vocabulary."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

from xlvalidate.core.accessions import ACCEPTOR, DERIVATIVE_CODE, DONOR, STUB
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import number
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.engine.messages import AtEnd
from xlvalidate.model.entities import Modification, names_of
from xlvalidate.model.index import Index
from xlvalidate.model.masses import same_mass
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS
from xlvalidate.vocabulary import Term

_ELEMENTS = ("Peptide/Modification", "SearchModification")


class LinkMasses(Check):
    """Finds link masses and names that do not fit the crosslinker or derivative that is named."""

    name = "link-masses"
    faults = (
        *("donor-mass", "searched-donor-mass", "no-crosslinker"),
        *("code-unknown", "derivative-mass"),
    )
    known_to_filters = (
        *("donor-mass", "searched-donor-mass", "no-crosslinker"),
        *("code-unknown", "derivative-mass"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._split_advice = cache(self._advice_on_split)

    @per_shape(*_ELEMENTS)
    def _donor(self, sample: Node) -> Visitor | None:
        terms = self._terms(sample)
        if not sample.has(DONOR) or sample.has(ACCEPTOR) or not terms:
            return None
        reagents = [term for term in terms if term.is_crosslinker]
        if not reagents:
            name = self.vocabulary.label(terms[0].accession)
            return lambda node: self.report("no-crosslinker", node, cause_key=name, term=name)
        if any(term.mono_mass is None for term in reagents):
            return None
        fault = "searched-donor-mass" if sample.shape.tag == "SearchModification" else "donor-mass"
        fits = self._fitting(fault, [term.mono_mass for term in terms])
        name, expected = self.vocabulary.label(reagents[0].accession), reagents[0].mono_mass
        attribute = _mass_attribute(sample)

        def visit(node: Node) -> None:
            if not fits(written := node.attrs.get(attribute)):
                self.report(
                    fault,
                    node,
                    cause_key=name,
                    mass=brief(written or ""),
                    term=name,
                    expected=expected,
                    split=AtEnd(partial(self._split_advice, written, expected)),
                )

        return self.with_batch_filter(
            visit, lambda table: all(map(fits, set(table.attribute(attribute))))
        )

    @per_shape(*_ELEMENTS)
    def _derivative(self, sample: Node) -> Visitor | None:
        at, terms = sample.shape.index(DERIVATIVE_CODE), self._terms(sample)
        entries = [term for term in terms if term.prefix == "UNIMOD"]
        if not entries or (at is None and not sample.has(STUB)):
            return None
        name = self.vocabulary.label(entries[0].accession)
        codes = {code: mass for term in entries for code, mass in term.derivatives.items()}
        masses: dict[str | None, list[float | None]] = {
            code: [mass] for code, mass in codes.items()
        }
        masses[None] = [*codes.values(), *(term.mono_mass for term in terms)]
        fits = {code: self._fitting("derivative-mass", known) for code, known in masses.items()}
        # A link end's mass is judged by its role. A stub of a whole reagent may have any mass.
        is_whole = any(term.is_crosslinker or term.mono_mass is None for term in terms)
        weighed = not (sample.has(DONOR) or sample.has(ACCEPTOR)) and (codes or not is_whole)
        attribute = _mass_attribute(sample)

        def visit(node: Node) -> None:
            code = None if at is None else (node.values[at] or "").strip()
            written = node.attrs.get(attribute)
            if code not in fits:
                known = listed(sorted(codes), "or") or "none"
                self.report(
                    "code-unknown", node.spot(at), code=brief(code or ""), term=name, codes=known
                )
            elif weighed and not fits[code](written):
                expected = [
                    f"{mass:.5f} for {c}" for c, mass in sorted(codes.items()) if code in (c, None)
                ] or [f"{entries[0].mono_mass:.5f}"]
                values = {"mass": brief(written or ""), "term": name, "expected": listed(expected)}
                self.context.report("link-masses.derivative-mass", node, values, cause_key=code)

        return visit

    def _advice_on_split(self, written: str | None, expected: float | None) -> str:
        """Words for a donor whose missing mass is in another modification of linked residues."""
        if (mass := number(written)) is None or expected is None:
            return ""
        for share, where in ((1, "a linked residue"), (2, "each linked residue")):
            rest = (expected - mass) / share

            def holds_rest(other: Modification, rest: float = rest) -> bool:
                return not other.role and abs((other.mass or 0) - rest) <= SAME_REAGENT_DALTONS

            for peptide in self._index.peptides_with(holds_rest):
                sites = {end.location for end in peptide.form.ends}
                if any(m.location in sites for m in filter(holds_rest, peptide.modifications)):
                    return (
                        f"Here another modification of {rest:+.4f} Da on {where} holds the "
                        "difference. Remove it from the linked residues when you move its mass to "
                        "the donor, or it is counted twice."
                    )
        return ""

    def _terms(self, node: Node) -> list[Term]:
        """None at all where one is unknown, since it may be the right one."""
        terms = [self.vocabulary.get(name) for name in names_of(node.shape)]
        return [] if None in terms else list(filter(None, terms))

    def _fitting(self, fault: str, masses: list[float | None]) -> Callable[[str | None], bool]:
        daltons = self.settings(fault).get("daltons", 0)

        @lru_cache(maxsize=256)
        def fits(written: str | None) -> bool:
            if written is None or number(written) is None:
                return written is None
            return any(mass is not None and same_mass(written, mass, daltons) for mass in masses)

        return fits


def _mass_attribute(node: Node) -> str:
    return "massDelta" if node.shape.tag == "SearchModification" else "monoisotopicMassDelta"
