"""`terms`: the mapping rules, which say what terms an element must have."""

from typing import NamedTuple

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.text import listed
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.field_parser import TERM_KEYS, parse_term_set
from xlvalidate.engine.kinds.base import RuleKind
from xlvalidate.engine.scope import Scope
from xlvalidate.engine.task import Task
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.vocabulary import Vocabulary

LOGIC = ("any_of", "all_of", "one_of")


class Choice(NamedTuple):
    """One set of terms that a `terms` rule lists, and whether it may occur more than once."""

    terms: TermSet
    repeatable: bool


class Terms(RuleKind):
    """The `terms` kind: an element's terms must satisfy a logic over several choices."""

    message = "{element} {problem}."
    values = ("problem", "expected", "found")

    def __init__(self, entry: Entry, scope: Scope) -> None:
        keys = entry.mapping((*LOGIC, "allows", "or_free_text"))
        given = [key for key in LOGIC if key in keys]
        if len(given) != 1 and keys.keys() != {"allows"}:
            entry.refuse(f"terms needs exactly one of: {', '.join(LOGIC)}.")
        self.logic = given[0] if given else "any_of"
        self.choices = [_choice(item, scope) for key in given for item in keys[key].some()]
        # Further terms that may stand here, though they do not satisfy the rule.
        self.allows = (
            [_choice(i, scope).terms for i in keys["allows"].each()] if "allows" in keys else []
        )
        self.or_free_text = "or_free_text" in keys and keys["or_free_text"].flag()

    def start(self, task: Task) -> None:
        vocabulary = task.vocabulary

        def bind(sample: Node) -> Visitor | None:
            if task.tally.rule.once and task.tally.count:
                return None
            verdict = self._judge(sample.shape, vocabulary)
            if verdict is None:
                return None
            values = {
                "problem": verdict[0],
                "expected": lambda: self._expected(self.choices, vocabulary),
                "found": lambda: _found(sample.shape, range(len(sample.values)), vocabulary),
            }
            return task.always(sample, values, verdict[0], verdict[1])

        task.watch(bind)

    def admits(self, accession: str, vocabulary: Vocabulary) -> bool:
        """Whether this rule has a place for the term."""
        sets = (*(choice.terms for choice in self.choices), *self.allows)
        return any(terms.holds(accession, vocabulary) for terms in sets)

    def lacks(self, shape: Shape, vocabulary: Vocabulary) -> bool:
        verdict = self._judge(shape, vocabulary)
        return verdict is not None and verdict[1] is None

    def _judge(self, shape: Shape, vocabulary: Vocabulary) -> tuple[str, int | None] | None:
        """What is wrong, and the index of the term at fault if there is one."""
        found = [choice.terms.indexes(shape, vocabulary) for choice in self.choices]
        for choice, indexes in zip(self.choices, found, strict=True):
            if len(indexes) > 1 and not choice.repeatable:
                terms = _found(shape, indexes, vocabulary)
                return (
                    f"has {terms}, but may have {choice.terms.describe(vocabulary)} only once",
                    indexes[1],
                )
        # One term can meet two choices, and is no rival of itself.
        firsts = sorted({indexes[0] for indexes in found if indexes})
        if self.logic == "one_of" and len(firsts) > 1:
            return f"has {_found(shape, firsts, vocabulary)}, which exclude each other", firsts[1]
        lacking = [c for c, indexes in zip(self.choices, found, strict=True) if not indexes]
        if not lacking or (firsts and self.logic != "all_of") or self._excused(shape):
            return None
        sure = [
            choice
            for choice in lacking
            if not any(choice.terms.may_be_meant(param, vocabulary) for param in shape.params)
        ]
        if not sure or (len(sure) < len(lacking) and self.logic != "all_of"):
            return None
        return f"lacks {self._expected(sure, vocabulary)}", None

    def _excused(self, shape: Shape) -> bool:
        if not shape.params:
            return shape.faulty
        return self.or_free_text and all(param.free_text for param in shape.params)

    def _expected(self, choices: list[Choice], vocabulary: Vocabulary) -> str:
        if self.logic == "all_of":
            return listed([choice.terms.describe(vocabulary) for choice in choices], most=5)
        parts = [part for choice in choices for part in choice.terms.alternatives(vocabulary)]
        return listed(parts, "or", 5)


def _choice(entry: Entry, scope: Scope) -> Choice:
    if isinstance(entry.value, str):
        return Choice(TermSet((scope.accession(entry),)), True)
    keys = entry.mapping((*TERM_KEYS, "repeatable"))
    repeatable = "repeatable" not in keys or keys["repeatable"].flag()
    return Choice(parse_term_set(entry, keys, scope), repeatable)


def _found(shape: Shape, indexes: "list[int] | range", vocabulary: Vocabulary) -> str:
    accessions = [shape.params[index].accession for index in indexes]
    return listed([vocabulary.label(a) for a in accessions if a], most=4) or "no term"
