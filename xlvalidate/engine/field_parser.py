"""From the text of a field to its steps, with the proof that each can exist there."""

from collections.abc import Callable, Mapping

from xlvalidate.core.layout import Referent
from xlvalidate.engine.derived_fields import FactField, LengthField, PlaceField, VerdictField
from xlvalidate.engine.entries import Entry
from xlvalidate.engine.facts import MARK, KeyedFact, RecordFact
from xlvalidate.engine.fields import DETAILS, Field, LocalField, own_attribute
from xlvalidate.engine.joined_fields import JoinedField
from xlvalidate.engine.joins import FactJoin, Join, ListJoin, ReferenceJoin, key_field
from xlvalidate.engine.paths import ANY, PARENT, Paths
from xlvalidate.engine.scope import CANNOT_JUDGE, Scope
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.errors import XlvalidateError, did_you_mean

# The keys by which a mapping is a field, and no condition.
TERM_KEYS = ("term", "child_of", "prefix", "except")
FIELD_KEYS = (*TERM_KEYS, "in", "length")
ITSELF = "."
MOST_STEPS = 50
# Given the steps within the last record and the scope there, the field at the end of a path.
Ending = Callable[[tuple[str, ...], Scope], Field]


def parse_field(entry: Entry, scope: Scope, text: str | None = None) -> Field:
    """Parse a field of a rule.

    `text` is given where the field is a key of a mapping, or stands in a message.
    """
    return _forgiving(scope, lambda scope: _field(entry, scope, text))


def parse_value(entry: Entry, scope: Scope, text: str | None = None) -> Field:
    """Parse a field whose value is read, and not just whether it is there."""
    return _forgiving(scope, lambda scope: _field(entry, scope, text, valued=True))


def parse_elements(entry: Entry, scope: Scope, ending: Ending) -> Field:
    """Parse a path to elements, into the field that `ending` makes of them."""

    def parse(scope: Scope) -> Field:
        walk, given = _Walk(entry, scope), entry.value
        path = given if isinstance(given, str) else entry.mapping(FIELD_KEYS).get("in")
        *steps, last = (path if isinstance(path, str) else path.text() if path else "").split("/")
        if not isinstance(given, str) or not (_is_element(last) or walk.referent(last)):
            _field(entry, scope, None)
            scope.notice(entry, "`at` must lead to elements, and this is a value of one.")
            last = last if _is_element(last) else ""
        for step in filter(None, (*steps, last)):
            walk.take(step)
        end = ending(tuple(walk.steps), walk.scope)
        if isinstance(end, VerdictField) and not all(own_attribute(f.near) for f in end.fields):
            walk.need_closed_list()
        return walk.ended(end)

    return _forgiving(scope, parse)


def _forgiving(scope: Scope, parse: Callable[[Scope], Field]) -> Field:
    try:
        field = parse(scope)
    except XlvalidateError as error:
        if not scope.forgiving:
            raise
        field = parse(scope.changed(at=Paths.of(ANY), notices={}))
        scope.notices[f"{error} {CANNOT_JUDGE}"] = None
    scope.fields.append(field)
    return field


def _field(
    entry: Entry, scope: Scope, text: str | None, length: bool = False, valued: bool = False
) -> Field:
    walk = _Walk(entry, scope)
    if text is None and not isinstance(entry.value, str):
        keys = entry.mapping(FIELD_KEYS)
        if "length" in keys:
            if length or len(keys) > 1:
                entry.refuse("`length` takes one field, and stands alone.")
            return _field(keys["length"], scope, None, True)
        for step in keys["in"].text().split("/") if "in" in keys else ():
            walk.take(step)
        end: Field = walk.terms(parse_term_set(entry, keys, scope))
    else:
        *steps, last = (entry.text() if text is None else text).split("/")
        detail = None
        if steps and _is_term(steps[-1]) and not walk.referent(steps[-1]):
            if last[:1] != "@" or last[1:] not in DETAILS:
                entry.refuse(f"After a term there can stand: @{', @'.join(DETAILS)}.")
            detail, last = last[1:], steps.pop()
        for step in steps:
            walk.take(step)
        if last.startswith(MARK) and last not in scope.parts:
            fact = walk.fact(last)
            if length:
                entry.refuse(f"{last} is no text of the file, and has no length.")
            if isinstance(fact, KeyedFact):
                return walk.ended_by_key(last, fact)
            return walk.ended(FactField(tuple(walk.steps), last, fact))
        end = walk.value(last, detail)
        if (length or valued) and _is_element(last):
            walk.need_text()
    return walk.ended(LengthField(end) if length else end)


def _is_term(step: str) -> bool:
    return step == ANY or (step[:1] != "@" and (":" in step or " " in step))


def _is_element(step: str) -> bool:
    return not (step.startswith(("@", MARK)) or _is_term(step))


class _Walk:
    """A path is cut where it leaves a record. Each piece is a field of its own."""

    def __init__(self, entry: Entry, scope: Scope) -> None:
        self.entry, self.scope = entry, scope
        # Since the record was entered.
        self.steps: list[str] = []
        # Each piece so far, and how to make the join from it to the next piece.
        self._pieces: list[tuple[Field, Callable[[Field], Join]]] = []
        # It has climbed from a record to the list around it, which has not been read to its end.
        self._in_open_list = False

    def referent(self, step: str) -> Referent | None:
        name = step[1:] if step.startswith("@") else step if _is_term(step) else ""
        return self.scope.layout.references.get(name)

    def take(self, step: str) -> None:
        if len(self._pieces) + len(self.steps) > MOST_STEPS:
            self.entry.refuse(f"A field has at most {MOST_STEPS} steps.")
        if _is_element(step):
            self._enter(step)
            return
        start = self.value(step) if step[:1] != MARK else None
        if start is None or (referent := self.referent(step)) is None:
            self.entry.refuse(f"'{step}' refers to no element, so nothing can follow it.")
        self._pieces.append((start, lambda field: ReferenceJoin(referent, field)))
        self.scope = self.scope.moved(Paths.of(*referent.tags))
        self.steps, self._in_open_list = [], False

    def _enter(self, step: str) -> None:
        if step == ITSELF:
            return
        if self.scope.outline is None:
            self.steps.append(step)
            return
        self.scope = self.scope.stepped(self.entry, step)
        there, streamed = self.scope.here(), self.scope.layout.streamed
        self.need_closed_list()
        lists = {path[-2] for path in there if path[1:] and path[-2] in streamed}
        if step == PARENT:
            self._in_open_list = bool(there) and all(path[-1] in streamed for path in there)
        elif lists and all(path[-2] in lists for path in there) and not self._in_open_list:
            start, tags = PlaceField(tuple(self.steps)), tuple(sorted(lists))
            self._pieces.append((start, lambda field: ListJoin(tags, (step,), field)))
            self.steps = []
            return
        elif lists and not self._in_open_list:
            self.scope.notice(self.entry, f"Give {min(lists)}, a streamed list, a rule of its own.")
        self.steps.append(step)

    def need_closed_list(self) -> None:
        if self._in_open_list:
            advice = "Only the attributes of the list around a record can be read from it."
            self.scope.notice(self.entry, f"{advice} Put the rule at that list.")

    def need_text(self) -> None:
        here = self.scope.here()
        if here and not any(map(self.scope.layout.holds_text, here)):
            advice = "Name one of its attributes or terms, or `count` it."
            self.scope.notice(self.entry, f"{min(here)[-1]} holds no text. {advice}")

    def value(self, last: str, detail: str | None = None) -> LocalField:
        if last.startswith(MARK):
            if self.steps or self._pieces:
                self.entry.refuse(f"{last} is one of the rule's parts, and takes no path.")
            return LocalField(attribute=last, type="number")
        if last.startswith("@"):
            self.scope.verify_steps(self.entry, (), last[1:])
            return LocalField(tuple(self.steps), last[1:], type=self.scope.layout.type_of(last[1:]))
        if last == ANY:
            return self.terms(TermSet(everything=True), detail)
        if _is_term(last):
            return self.terms(TermSet((self.scope.accession(self.entry, last),)), detail)
        self._enter(last)
        return LocalField(tuple(self.steps))

    def terms(self, terms: TermSet, detail: str | None = None) -> LocalField:
        self.need_closed_list()
        self.scope.verify_terms(self.entry)
        return LocalField(tuple(self.steps), None, terms, detail)

    def fact(self, name: str) -> KeyedFact | RecordFact:
        known = [*self.scope.facts, *self.scope.parts]
        if (fact := self.scope.facts.get(name)) is None:
            advice = did_you_mean(name, known) or f" There are: {', '.join(known) or 'none'}."
            advice += " The groups of a regular expression become fields through `parts`."
            self.entry.refuse(f"There is no field {name}.{advice}")
        if (here := self.scope.here()) and not any(path[-1] in fact.tags for path in here):
            self.entry.refuse(f"{name} is known only of a {' or '.join(fact.tags)}.")
        return fact

    def ended_by_key(self, name: str, fact: KeyedFact) -> Field:
        join = FactJoin(name, fact)
        if self._pieces and not self.steps:
            # The reference is the key, so nothing need be kept of the element.
            self._pieces[-1] = self._pieces[-1][0], lambda field: join
        else:
            self._pieces.append((key_field(fact.referent, tuple(self.steps)), lambda field: join))
        return self.ended(LocalField())

    def ended(self, end: Field) -> Field:
        if not self._pieces:
            return end
        fields = [*(field for field, _ in self._pieces), end]
        joins = [join(field) for (_, join), field in zip(self._pieces, fields[1:], strict=True)]
        return JoinedField(fields[0], tuple(joins))


def parse_term_set(entry: Entry, keys: Mapping[str, Entry], scope: Scope) -> TermSet:
    """The terms that the keys `term`, `child_of`, `prefix` and `except` name."""

    def accessions(key: str) -> tuple[str, ...]:
        return tuple(map(scope.accession, keys[key].some())) if key in keys else ()

    prefixes = tuple(keys["prefix"].texts()) if "prefix" in keys else ()
    found = TermSet(accessions("term"), accessions("child_of"), prefixes, accessions("except"))
    if not (found.terms or found.ancestors or found.prefixes):
        entry.refuse("Say which terms are meant, with term, child_of or prefix.")
    return found
