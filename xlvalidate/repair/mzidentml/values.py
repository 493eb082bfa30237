"""Values that the schema refuses, and that have one right spelling."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any
from urllib.parse import quote, unquote

from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.schema import ElementType
from xlvalidate.formats.mzidentml.values import SimpleType
from xlvalidate.questions.topics import Question
from xlvalidate.repair.base import assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.markup import MarkupRepair
from xlvalidate.repair.mzidentml.outline import type_at
from xlvalidate.repair.mzidentml.residue_lists import readings, spaced
from xlvalidate.repair.writer.edits import Change, SetAttribute, SetText, Step
from xlvalidate.repair.writer.elements import Element

_MOST_REMEMBERED = 1000
_LONGER_THAN_WORDS = 60
_NOT_FINITE = {"nan": "NaN", "inf": "INF", "infinity": "INF", "-inf": "-INF", "-infinity": "-INF"}
# With just three digits after it, the comma may set off thousands.
_DECIMAL_COMMA = re.compile(r"[+-]?(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|(?:0|[0-9]{4,}),[0-9]{3})")
_WHOLE = re.compile(r"([+-]?[0-9]+)\.0*")
# So may a point, in numbers that can be as large.
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.000")
_SMALL_NUMBERS = ("chargeState", "charge", "rank", "location", "missedCleavages")
_DATE_AND_TIME = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})[ T]([0-9]{2}:[0-9]{2})(:[0-9.]+)? ?(.*)")
_BARE_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_STEP_OF_PATH = re.compile(r"[^/\\]+")
# How OpenMS writes the ends of a protein.
_TERMINI = {"pre": "[", "post": "]"}


class Values(MarkupRepair):
    """Respells the values that the schema refuses.

    The reader tells of a wrong attribute as it is written. Only a text is read again.
    """

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._step = lru_cache(_MOST_REMEMBERED)(self._new_step)
        self._mended: set[tuple[str, str]] = set()
        self._texts: set[int] = set()

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        self.broken_rules.setdefault(place, rule)
        if "attribute" not in values:
            self._texts.add(place)
        elif (step := self._step(rule, *values["attribute"])) is not None:
            self.plan.put(place, step)

    def _new_step(self, rule: str, path: tuple[str, ...], name: str, value: str) -> int | None:
        kind = type_at(self.context.release, path)
        if not (kind and (simple := kind.attributes.get(name))):
            return None
        if not (found := _mended(name, value.strip(), simple, name not in kind.required)):
            return self._residues(rule, path[-1], value.strip()) if name == "residues" else None
        self._mended.add((path[-1], name))
        return self.plan.number(Step(Change(rule, found[1]), (SetAttribute(name, found[0]),)))

    def _residues(self, rule: str, tag: str, value: str) -> int | None:
        """The step for residues in three-letter code, if the author says what they are."""
        if not (choices := readings(value)):
            return None
        evidence = f"In three-letter code that is {choices[0]}. The schema has a letter for each."
        suggestion = choices[0] if len(choices) == 1 else None
        answer = self.ask(rule, Question("residues", evidence, choices, suggestion, value, True))
        if answer is None:
            return None
        self._mended.add((tag, "residues"))
        change = assumed(rule, f"Wrote the residues '{value}' as '{answer.value}'.", answer)
        return self.plan.number(Step(change, (SetAttribute("residues", answer.value),)))

    def plan_edits(self) -> None:
        for tag, name in self._mended:
            self.reveals(tag, name)
        self.plan_at(self._texts)

    def plan_element(self, rule: str, element: Element, kind: ElementType) -> None:
        if kind.text and not element.child_names and not kind.text.accepts(element.text):
            # In a peptide, a small letter or a star often marks a modification, and a space may
            # part two peptides.
            letters, what = element.text.strip(), f"Took white space out of {element.name}."
            if element.name == "Seq":
                if not self._is_a_sequence(element):
                    return
                letters = "".join(letters.split())
                if letters != (plain := letters.upper().removesuffix("*")):
                    letters, what = plain, "Wrote Seq in capitals only, without a closing star."
            if kind.text.accepts(letters):
                self.plan.add(element.place, Change(rule, what), SetText(letters))

    def _is_a_sequence(self, seq: Element) -> bool:
        """Words such as "not available" are made of the letters of residues too."""
        text = seq.text.strip()
        if text.isupper() and " " not in text:
            return True
        letters = "".join(text.split()).upper().removesuffix("*")
        written = seq.parent.attributes if seq.parent else {}
        if len(letters) >= _LONGER_THAN_WORDS or written.get("length") == str(len(letters)):
            return True
        return any(each in letters for each in self._peptides.get(written.get("id"), ()))

    @cached_property
    def _peptides(self) -> dict[str | None, set[str]]:
        """By the id of a protein, the sequences of its peptides."""
        found: dict[str | None, set[str]] = {}
        for each in self.index.all_evidence:
            if each.protein and each.peptide and each.peptide.sequence:
                found.setdefault(each.protein.id, set()).add(each.peptide.sequence)
        return found


def _mended(
    name: str, value: str, kind: SimpleType, optional: bool
) -> tuple[str | None, str] | None:
    """The new value, or None to drop the attribute, and what that does."""
    for spelling, how in _spellings(name, value, kind.name):
        if kind.accepts(spelling):
            return spelling, f"Wrote {name} {how}."
    # Without isDecoy, evidence would count as a target's.
    if optional and not value and kind.name != "boolean":
        return None, f"Dropped an empty {name}, which is optional."
    if optional and kind.name == "dateTime":
        return None, f"Dropped the optional {name} '{brief(value)}', which is no date with a time."
    return None


def _escaped(step: re.Match[str]) -> str:
    """In a name such as `1%FA_5%ACN`, what looks like an escape is none."""
    name = step[0]
    if _BARE_PERCENT.search(name) or "\ufffd" in unquote(name):
        name = name.replace("%", "%25")
    return re.sub(r"[][#]", lambda sign: quote(sign[0]), name)


def _spellings(name: str, value: str, kind: str) -> Iterator[tuple[str, str]]:
    if value:
        yield value, "without white space around it"
    if kind == "boolean":
        yield value.lower(), "in small letters"
    elif kind in ("double", "float"):
        yield _NOT_FINITE.get(value.lower(), value), "as NaN or INF, the schema's spelling"
        if _DECIMAL_COMMA.fullmatch(value):
            yield value.replace(",", "."), "with a decimal point for its comma"
    elif kind in ("int", "long") and (whole := _WHOLE.fullmatch(value)):
        if name in _SMALL_NUMBERS or not _THOUSANDS.fullmatch(value):
            yield whole[1], "as a whole number, without its .0"
    elif kind == "dateTime" and (found := _DATE_AND_TIME.fullmatch(value)):
        yield (
            f"{found[1]}T{found[2]}{found[3] or ':00'}{found[4]}",
            "in the schema's form of a date",
        )
    elif kind == "anyURI":
        yield _STEP_OF_PATH.sub(_escaped, value), "with escapes for %, # and brackets"
    elif kind.startswith("listOfChars") and (letters := spaced(value)):
        yield letters, "with a space between its letters"
    elif _TERMINI.get(name) == value:
        yield "-", f"as '-', not '{value}', at the end of a protein"
