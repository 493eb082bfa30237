"""The terms that a rule means: by accession, by ancestry or by vocabulary."""

from typing import NamedTuple

from xlvalidate.core.records import Param, Shape
from xlvalidate.core.text import listed
from xlvalidate.vocabulary import Vocabulary
from xlvalidate.vocabulary.term import prefix_of


class TermSet(NamedTuple):
    """A set of terms, given by accessions, ancestors and prefixes, less those excluded."""

    terms: tuple[str, ...] = ()
    ancestors: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()
    # These, and all below them, are left out.
    excluded: tuple[str, ...] = ()
    # Every parameter, free text included.
    everything: bool = False

    def holds(self, accession: str | None, vocabulary: Vocabulary) -> bool:
        if accession is None or self.everything:
            return self.everything
        if not (self.ancestors or self.prefixes or self.excluded):
            return accession in self.terms
        above, prefix = vocabulary.ancestors(accession), prefix_of(accession)
        if accession in self.excluded or not above.isdisjoint(self.excluded):
            return False
        if accession in self.terms or prefix in self.prefixes:
            return True
        # Where a vocabulary is not loaded, any of its terms may be the one that is meant.
        return not above.isdisjoint(self.ancestors) or (
            not vocabulary.covers(prefix) and prefix in map(prefix_of, self.ancestors)
        )

    def indexes(self, shape: Shape, vocabulary: Vocabulary) -> list[int]:
        """Where these terms stand in a shape's parameters."""
        if not (self.ancestors or self.prefixes or self.excluded or self.everything):
            if len(self.terms) == 1:
                return shape.indexes.get(self.terms[0], [])
            return [i for i, param in enumerate(shape.params) if param.accession in self.terms]
        return [i for i, p in enumerate(shape.params) if self.holds(p.accession, vocabulary)]

    def may_be_meant(self, param: Param, vocabulary: Vocabulary) -> bool:
        """Whether a faulty term may stand for one of these, so that its own finding is enough."""
        if param.accession is None:
            return not param.free_text
        term = vocabulary.get(param.accession)
        if term is not None and not (term.obsolete and not term.parents):
            return False
        prefix = vocabulary.meant_prefix(prefix_of(param.accession))
        if term is None and ":" in param.accession and not vocabulary.covers(prefix):
            return False
        if any(self.holds(t.accession, vocabulary) for t in vocabulary.named(param.name or "")):
            return True
        wanted = (*map(prefix_of, self.ancestors), *self.prefixes)
        return bool(wanted) and (prefix in wanted or ":" not in param.accession)

    def describe(self, vocabulary: Vocabulary) -> str:
        return listed(self.alternatives(vocabulary), "or") or "a parameter"

    def alternatives(self, vocabulary: Vocabulary) -> list[str]:
        parts = [vocabulary.label(accession) for accession in self.terms]
        parts += [f"a term under {vocabulary.label(accession)}" for accession in self.ancestors]
        parts += [f"a term of {vocabulary.name_of(prefix)}" for prefix in self.prefixes]
        return parts
