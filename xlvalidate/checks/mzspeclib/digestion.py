"""Whether an analyte's enzymatic termini and missed cleavages follow from its enzyme."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import cast

from xlvalidate.checks.mzspeclib.analytes import Analytes
from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.core.accessions import CLEAVAGE_AGENT
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.formats.mzspeclib.nodes import SectionShape
from xlvalidate.mzpaf.proforma import Chain
from xlvalidate.vocabulary import Term

_TERMINI, _MISSED = "MS:1003048", "MS:1003044"
_BEFORE, _AFTER = "MS:1001112", "MS:1001113"
_PROTEIN_ENDS = ("-", "N-TERM", "C-TERM")
_RESIDUES = frozenset("ACDEFGHIKLMNPQRSTVWY")
# An expression that looks at just one residue on each side of a bond, as far as a library shows.
_SHORT_SITE = re.compile(r"(?:\(\?<?[=!](?:\[[A-Z]+\]|[A-Z])\)|[()|])+")


class Digestion(Check):
    """Recounts the enzymatic termini and missed cleavages of linear peptides.

    Producers count differently, so a bond may be open to doubt, and a count is a range.
    """

    name = "library-digestion"
    faults = ("termini", "missed")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._analytes = context.use(Analytes)

    @on("Spectrum")
    def _spectrum(self, spectrum: Node) -> None:
        if None in self._analytes.current:
            return
        for node in spectrum.all("Analyte"):
            if not (node.has(_TERMINI) or node.has(_MISSED)):
                continue
            peptide = self._analytes.current[integer(node.attrs["number"])].peptide
            if peptide and peptide.is_linear and (enzyme := self._enzyme(node)):
                self._recount(node, peptide.form.chains[0], enzyme)

    def _enzyme(self, node: Node) -> Term | None:
        """The analyte's enzyme, if it has just one, and its sites can be told."""
        named = {value.partition("|")[0] for value in _values(node, CLEAVAGE_AGENT)}
        term = self.vocabulary.get(named.pop()) if len(named) == 1 else None
        return term if term and _SHORT_SITE.fullmatch(term.site_regexp or "") else None

    def _recount(self, node: Node, chain: Chain, enzyme: Term) -> None:
        site, residues = enzyme.site_regexp or "", chain.residues
        for index in node.shape.indexes.get(_TERMINI, ()):
            expected = _termini(site, residues, node, _group_of(node, index))
            if self._differs("termini", node, index, expected, enzyme, residues):
                break
        for index in node.shape.indexes.get(_MISSED, ()):
            expected = _count(_inner_bonds(site, chain))
            if self._differs("missed", node, index, expected, enzyme, residues):
                break

    def _differs(
        self, fault: str, node: Node, index: int, expected: range, enzyme: Term, residues: str
    ) -> bool:
        """Report a wrong count. One that no peptide can have is left to the rule on its range."""
        stated = integer(node.values[index])
        if stated is None or stated in expected or stated < 0:
            return False
        if fault == "termini" and stated > 2:
            return False
        low, high = expected[0], expected[-1]
        self.report(
            fault,
            value_spot(node, index),
            stated=stated,
            expected=low if low == high else f"{low} to {high}",
            enzyme=enzyme.name,
            peptide=brief(residues),
        )
        return True


def _group_of(node: Node, index: int) -> str | None:
    return cast(SectionShape, node.shape).groups[index]


def _termini(site: str, residues: str, node: Node, group: str | None) -> range:
    """How many termini may be enzymatic in the protein that a group of attributes describes."""
    befores, afters = (_flanks(node, accession, group) for accession in (_BEFORE, _AFTER))
    # After M may be the start of a protein that has lost its first residue.
    first = [None if it == "M" else _is_end(site, it, residues[0]) for it in befores]
    last = [_is_end(site, residues[-1], it) for it in afters]
    return _count([_agreed(first), _agreed(last)])


def _flanks(node: Node, accession: str, group: str | None) -> list[str]:
    """A group's own flanking residues, or else those of no group. Outside a group, all count."""
    by_group: dict[str | None, list[str]] = {}
    indexes, values = node.shape.indexes.get(accession, ()), _values(node, accession)
    for index, value in zip(indexes, values, strict=True):
        by_group.setdefault(_group_of(node, index), []).append(value)
    return values if group is None else by_group.get(group) or by_group.get(None, [])


def _values(node: Node, accession: str) -> list[str]:
    return [(node.values[at] or "").upper() for at in node.shape.indexes.get(accession, ())]


@lru_cache(maxsize=4096)
def _is_site(site: str, left: str, right: str) -> bool | None:
    """Whether the enzyme cuts between two residues. None where that is open, as before proline."""
    if left not in _RESIDUES or right not in _RESIDUES:
        return None
    pattern = re.compile(site)
    if pattern.match(left + right, 1):
        return True
    return None if right == "P" and pattern.match(left + "A", 1) else False


def _is_end(site: str, left: str, right: str) -> bool | None:
    """Whether a terminus is enzymatic, as that of a protein is."""
    return left in _PROTEIN_ENDS or right in _PROTEIN_ENDS or _is_site(site, left, right)


def _agreed(answers: Sequence[bool | None]) -> bool | None:
    """What holds in all of a peptide's proteins."""
    return answers[0] if len(set(answers)) == 1 else None


def _inner_bonds(site: str, chain: Chain) -> list[bool | None]:
    """For each bond, whether it is a missed cleavage.

    Some do not count a site at a modified residue, or one beside another site or a terminus.
    """
    residues = chain.residues
    sites = [_is_site(site, *pair) for pair in pairwise(residues)]
    modified = {each.start for each in chain.modifications}
    beside = [True, *sites, True]
    return [
        None if cut and (beside[at] or beside[at + 2] or {at, at + 1} & modified) else cut
        for at, cut in enumerate(sites)
    ]


def _count(answers: Sequence[bool | None]) -> range:
    """How many of these may be true."""
    return range(answers.count(True), len(answers) - answers.count(False) + 1)
