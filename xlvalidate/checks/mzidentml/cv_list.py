"""A term's cvRef against the file's list of vocabularies."""

from collections import Counter
from functools import partial

from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.errors import did_you_mean
from xlvalidate.vocabulary.term import prefix_of

_MOST_UNDECLARED = 10_000


class CvList(Check):
    """Finds cvRefs that the cvList lacks, or that name another vocabulary than the term's."""

    name = "cv-list"
    faults = ("undeclared", "mismatch")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        # The prefix that each cv stands for, where that can be told.
        self.prefixes: dict[str, str | None] = {}
        # The prefixes of which the file declares a later release than the one loaded.
        self.newer: set[str] = set()
        self._unlisted: dict[str, tuple[str, Spot, str]] = {}
        self._uses: Counter[str] = Counter()
        self._sound = True

    @on("cvList/cv")
    def _cv(self, node: Node) -> None:
        get = node.attrs.get
        prefix = self.vocabulary.recognise(get("id"), get("fullName"), get("uri"))
        if (name := get("id")) is None:
            self._sound = False
        else:
            self.prefixes[name] = prefix if name not in self.prefixes else None
        if prefix and self.vocabulary.is_newer(prefix, get("version")):
            self.newer.add(prefix)

    @per_shape("*")
    def _terms(self, sample: Node) -> Visitor | None:
        wrong, unlisted = [], []
        for index, param in enumerate(sample.shape.params):
            own = ("cvRef", param.cv_ref, param.accession)
            for attribute, ref, accession in (
                own,
                ("unitCvRef", param.unit_cv_ref, param.unit_accession),
            ):
                if ref is None:
                    continue
                if ref not in self.prefixes and len(self._unlisted) < _MOST_UNDECLARED:
                    self._unlisted.setdefault(ref, (attribute, sample.spot(index), accession or ""))
                if ref in self._unlisted:
                    unlisted.append(ref)
                declared, actual = self.prefixes.get(ref), prefix_of(accession or "")
                if declared and declared != actual and self.vocabulary.get(accession or ""):
                    names = self.vocabulary.name_of(declared), self.vocabulary.name_of(actual)
                    values = {"attribute": attribute, "ref": ref, "accession": accession}
                    values["entry"] = self._entry(names[1], actual)
                    wrong.append((index, {**values, "declared": names[0], "actual": names[1]}))

        def visit(node: Node) -> None:
            for ref in unlisted:
                self._uses[ref] += 1
            for index, values in wrong:
                self.context.report(
                    "cv-list.mismatch", node.spot(index), values, cause_key=values["accession"]
                )

        return visit if wrong or unlisted else None

    def _entry(self, name: str, prefix: str) -> str:
        """The cv line to write, with gaps where the vocabulary is not one that we know."""
        from xlvalidate.formats.mzidentml.writing.elements import new
        from xlvalidate.formats.mzidentml.writing.style import Style
        from xlvalidate.model.cv_entries import cv_entry

        meant = self.vocabulary.meant_prefix(prefix)
        if self.vocabulary.covers(meant):
            return Style().write(cv_entry(name, meant, self.vocabulary), "", "")
        return Style().write(new("cv", id=name, fullName="...", uri="..."), "", "")

    def finish(self) -> None:
        """Report the vocabularies that the cvList lacks.

        One missing entry is one fault, however many terms use it. So is a missing list.
        """
        for ref, (attribute, spot, accession) in self._unlisted.items():
            if self.prefixes and self._sound and ref not in self.prefixes:
                nearest = partial(did_you_mean, ref, list(self.prefixes)[:100])
                self.report(
                    "undeclared",
                    spot,
                    cause_key=ref,
                    attribute=attribute,
                    ref=ref,
                    suggestion=nearest,
                    entry=partial(self._entry, ref, prefix_of(accession)),
                    occurrences=self._uses[ref],
                )
