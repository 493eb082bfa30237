"""References that lead nowhere."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import cache

from xlvalidate.core.text import brief
from xlvalidate.formats.spectra import base_name
from xlvalidate.questions.topics import YES, Question
from xlvalidate.repair.base import KEYS, Repair, assumed
from xlvalidate.repair.mzidentml.key_table import key_table
from xlvalidate.repair.mzidentml.outline import REFERENCES
from xlvalidate.repair.writer.edits import Change, SetAttribute

# An id that spells out a peptide can differ in case on purpose, to mark a modification.
_CASED = ("peptide_ref", "peptideEvidence_ref", "spectrumIdentificationItem_ref")
_FILLERS = ("id", "ref")
# A shorter word with another letter is another word.
_LEAST_LETTERS, _LEAST_LIKENESS = 6, 0.85
_NOT_THERE = "What they refer to is not in the file. Export it again."


class References(Repair):
    """Points a dangling reference at the id that it must mean."""

    stage = KEYS

    def plan_edits(self) -> None:
        table = key_table(self.context)

        @cache
        def by_spelling(attribute: str) -> dict[str, list[str]]:
            found: dict[str, list[str]] = {}
            for name in table.targets(attribute):
                found.setdefault(name.strip().casefold(), []).append(name)
            return found

        for attribute in [name for name in REFERENCES if name.endswith("_ref")]:
            for value, places in table.references[attribute].items():
                if any(value in table.ids[element] for element in REFERENCES[attribute]):
                    continue
                if not (faulty := [place for place in places if place in self.broken_rules]):
                    continue
                rule = self.broken_rules[faulty[0]]
                alike = by_spelling(attribute).get(value.strip().casefold(), [])
                if len(alike) == 1 and (
                    alike[0].strip() == value.strip() or attribute not in _CASED
                ):
                    what = f"Wrote {attribute} in the letter case and spacing of the id it names."
                    self._point(faulty, attribute, alike[0], Change(rule, what))
                elif only := table.only_target(attribute, value):
                    if change := self._to_only_target(rule, attribute, value, only):
                        self._point(faulty, attribute, only, change)
                else:
                    self.needs(rule, _NOT_THERE)

    def _point(self, places: Iterable[int], attribute: str, target: str, change: Change) -> None:
        for place in places:
            self.plan.add(place, change, SetAttribute(attribute, target))

    def _to_only_target(self, rule: str, attribute: str, value: str, target: str) -> Change | None:
        """To be the only one listed is no proof: the one that is meant may be left out."""
        kind, table = REFERENCES[attribute][0], key_table(self.context)
        (element,) = self.context.elements(table.ids[kind][target][:1])
        written = element.attributes
        file = base_name(written.get("location", ""))
        names = target, written.get("name", ""), file, file.partition(".")[0]
        what = f"Set {attribute} from '{brief(value)}' to '{brief(target)}', the only {kind}"
        if any(_resembles(value, name) for name in names):
            return Change(rule, f"{what}, which it resembles.")
        called = f" ('{brief(name)}')" if (name := written.get("name") or file) else ""
        evidence = (
            f"It is '{brief(value)}'. The only {kind} is '{brief(target)}'{called}, which it "
            "does not resemble. The one that is meant may be missing from the file."
        )
        answer = self.ask(rule, Question("reference", evidence, (YES, "no"), subject=attribute))
        if answer and answer.value == YES:
            return assumed(rule, f"{what}.", answer)
        if answer:
            self.needs(rule, _NOT_THERE)
        return None


def _resembles(one: str, other: str) -> bool:
    """Whether two names differ only in punctuation, a slip, or a number that one of them lacks."""
    numbers = [[n.lstrip("0") for n in re.findall("[0-9]+", name)] for name in (one, other)]
    if all(numbers) and numbers[0] != numbers[1]:
        return False
    ours, theirs = _words(one), _words(other)
    if not (ours and theirs):
        return all(numbers)
    if "".join(ours) == "".join(theirs):
        return True
    return len(ours) == len(theirs) and all(map(_is_a_slip, ours, theirs))


def _words(name: str) -> list[str]:
    return [word for word in re.findall(r"[^\W\d_]+", name.casefold()) if word not in _FILLERS]


def _is_a_slip(one: str, other: str) -> bool:
    # Letters at either end make another name, as in sampleA and sampleB, or in "untreated".
    if min(len(one), len(other)) < _LEAST_LETTERS or (one[0], one[-1]) != (other[0], other[-1]):
        return one == other
    return SequenceMatcher(None, one[:200], other[:200]).ratio() >= _LEAST_LIKENESS
