"""The namespace, and the names of attributes."""

import re
from collections.abc import Collection

from xlvalidate.formats.mzidentml.schema import NAMESPACES, ElementType
from xlvalidate.repair.base import MARKUP, Repair
from xlvalidate.repair.fingerprints import (
    ANYWHERE,
    LINK_SITES,
    MODIFICATIONS,
    PEAK_LIST,
    POSITIONS,
    PROTEINS,
    SCORE_TERMS,
    SCORES,
)
from xlvalidate.repair.mzidentml.key_table import key_table
from xlvalidate.repair.mzidentml.named_terms import is_at_odds, term_named
from xlvalidate.repair.mzidentml.outline import REFERENCES, type_at
from xlvalidate.repair.writer import tags
from xlvalidate.repair.writer.edits import Change, RenameAttribute, SetAttribute
from xlvalidate.repair.writer.elements import Element

# What a match seems to lack, or to have by default, while such an attribute cannot be read.
_HIDDEN_FACETS = {
    ("PeptideEvidence", "isDecoy"): (PROTEINS, POSITIONS),
    ("DBSequence", "accession"): (PROTEINS, POSITIONS),
    ("Modification", "location"): (LINK_SITES, MODIFICATIONS),
    ("Modification", "monoisotopicMassDelta"): (MODIFICATIONS,),
    ("SpectraData", "location"): (PEAK_LIST,),
    ("cvParam", "accession"): (SCORE_TERMS, LINK_SITES),
    ("cvParam", "value"): (SCORES, SCORE_TERMS),
    ("userParam", "name"): (SCORE_TERMS,),
    ("userParam", "value"): (SCORES, SCORE_TERMS),
}
_RELEASE = re.compile(r"(?i)mzIdentML/?(1\.[1-9])")


class MarkupRepair(Repair):
    """The base of repairs that get each faulty element as written, with its schema type."""

    stage = MARKUP

    def plan_edits(self) -> None:
        self.plan_at(self.broken_rules)

    def plan_at(self, places: Collection[int]) -> None:
        for element in self.context.elements(places):
            if kind := type_at(self.context.release, element.path):
                self.plan_element(self.broken_rules[element.place], element, kind)

    def plan_element(self, rule: str, element: Element, kind: ElementType) -> None:
        raise NotImplementedError

    def reveals(self, tag: str, attribute: str) -> None:
        for facet in _HIDDEN_FACETS.get((tag, attribute), ()):
            self.context.fingerprints.allow(facet, ANYWHERE)


class OfTheText(Repair):
    """Stands for the repairs of `text_repairs`, which need no parser."""


class Namespace(MarkupRepair):
    """Makes the root's namespace and version agree with the file's release."""

    def plan_element(self, rule: str, element: Element, kind: ElementType) -> None:
        if element.parent:
            return
        name = f"xmlns:{tags.prefix_of(element.tag)}".rstrip(":")
        written, wanted = element.attributes, NAMESPACES[f"{self.context.release}.0"]
        version = written.get("version", "").strip()
        old = written.get(name, "")
        if (named := _RELEASE.search(old)) and named[1] != self.context.release:
            self.needs(rule, "The namespace and the version name two releases. Correct one.")
        elif old not in NAMESPACES.values() and version.startswith(self.context.release):
            what = f"Set the namespace to that of version {version}; it was '{old}'."
            self.plan.add(element.place, Change(rule, what), SetAttribute(name, wanted))
        elif old == wanted and version == self.context.release:
            what = f"Wrote the version {version} as {version}.0."
            self.plan.add(
                element.place, Change(rule, what), SetAttribute("version", f"{version}.0")
            )


class Attributes(MarkupRepair):
    """Mends the letter case of attribute names, and adds required ones with one possible value."""

    def plan_element(self, rule: str, element: Element, kind: ElementType) -> None:
        written = element.attributes
        absent = {name.casefold(): name for name in kind.attributes if name not in written}
        strange = [n for n in written if n not in kind.attributes and not _is_qualified(n)]
        for name in list(strange):
            if right := absent.pop(name.casefold(), None):
                change = Change(rule, f"Wrote the attribute {name} as {right}.")
                self.plan.add(element.place, change, RenameAttribute(name, right))
                self.reveals(element.name, right)
                strange.remove(name)
        # An attribute of another name may hold what seems to be missing.
        for name in () if strange else kind.required:
            if name.casefold() in absent and (value := self._implied(element, name)):
                what = f"Added the missing {name} to {element.name}: only one value is possible."
                self.plan.add(element.place, Change(rule, what), SetAttribute(name, value))

    def _implied(self, element: Element, name: str) -> str | None:
        written = element.attributes
        if element.name == "cvParam" and name == "accession":
            term = term_named(self.context, "", written.get("name"), written.get("cvRef"))
            if term and element.parent and not is_at_odds(term, element.parent.attributes):
                self.reveals(element.name, name)
                return term.accession
        elif element.name == "cvParam":
            term = self.vocabulary.get(written.get("accession", ""))
            if term:
                return self.context.terms.ref(term.accession) if name == "cvRef" else term.name
        elif name in REFERENCES:
            return key_table(self.context).only_target(name, None)
        return None


def _is_qualified(name: str) -> bool:
    return ":" in name or name == "xmlns"
