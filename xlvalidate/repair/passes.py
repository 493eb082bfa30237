"""Check, splice, and check again, until nothing changes. Each pass verifies the one before."""

import gc
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from xlvalidate.core.progress import Progress
from xlvalidate.core.sizes import WORTH_COLLECTING
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import FileReport
from xlvalidate.questions.topics import Question
from xlvalidate.repair.drafts import Drafts
from xlvalidate.repair.fingerprints import Prints
from xlvalidate.repair.mzidentml import ENCODING, MALFORMED
from xlvalidate.repair.mzidentml.outline import order_of
from xlvalidate.repair.run import RepairRun
from xlvalidate.repair.text_repairs import TextRepairs
from xlvalidate.repair.writer.edits import Change, Plan
from xlvalidate.repair.writer.files import exact_encoding, exact_texts
from xlvalidate.repair.writer.samples import Sample, samples
from xlvalidate.repair.writer.splice import splice

# One repair can uncover another fault, but real files settle within a few passes.
_MOST_PASSES = 20
# A change that is planned in more passes than this is being undone, or mends nothing.
_MOST_REPEATS = 5
_BY_HAND = (
    "The file does not show the right value. Export it again, or see `xlvalidate explain {}`."
)
# Reads a source with the repairs listening, and gives the verdict on it.
Examine = Callable[[Source], tuple[RepairRun, FileReport]]


@dataclass
class Outcome:
    """The result of repairing one file: its reports before and after, changes and questions."""

    # The verdicts on the original, and on what it has become.
    before: FileReport
    after: FileReport
    changes: Counter[Change] = field(default_factory=Counter)
    samples: dict[Change, Sample] = field(default_factory=dict)
    questions: list[tuple[str, Question]] = field(default_factory=list)
    advice: dict[str, str] = field(default_factory=dict)
    # Why no repair was made, where the findings do not say.
    note: str | None = None

    def to_dict(self) -> dict[str, Any]:
        changes = [
            {
                **change._asdict(),
                "count": count,
                **self.samples.get(change, Sample("", ""))._asdict(),
            }
            for change, count in self.changes.items()
        ]
        questions = [
            {"key": q.key, "rule": rule, "question": q.text, "evidence": q.evidence}
            | {"choices": list(q.choices), "suggestion": q.suggestion}
            for rule, q in self.questions
        ]
        return {
            "before": dict(self.before.counts),
            "repairs": [
                _without(c, "question", "answer", "suggested") for c in changes if not c["question"]
            ],
            "assumptions": [change for change in changes if change["question"]],
            "questions": questions,
            "advice": {
                rule: text for rule, text in self.advice.items() if rule in self.after.rules
            },
            "note": self.note,
        }


def _without(values: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key not in keys}


def _open_questions(run: RepairRun, file: FileReport) -> list[tuple[str, Question]]:
    """Each with its rule, or with the rule that the report shows in place of that."""
    broken = [tally.rule for tally in run.broken()]
    shown = {old: rule.id for rule in broken for old in rule.replaces if old not in file.rules}
    return [(shown.get(rule, rule), question) for rule, question in run.context.questions.values()]


def _next_steps(run: RepairRun, file: FileReport) -> dict[str, str]:
    """What to do about each rule that fails the file, and about which nothing is asked."""
    if file.passed:
        return {}
    asked = {rule for rule, _ in _open_questions(run, file)}
    failing = [t.rule.id for t in run.broken() if t.level == "error"]
    failing = failing or [t.rule.id for t in run.broken() if t.level == "warning"]
    return {rule: _BY_HAND.format(rule) for rule in failing if rule not in asked}


class Passes:
    """Drives the passes of `fix` over one file, until one of them changes nothing."""

    def __init__(self, name: str, drafts: Drafts, examine: Examine, progress: Progress) -> None:
        self._name = name
        self._drafts = drafts
        self._examine = examine
        self._progress = progress
        # Repairs of the bare text, which the file's entry does not list yet.
        self._unlisted: Counter[Change] = Counter()
        self._prints: Prints | None = None
        # The rules whose built-in repairs do not settle on this file, and so are left out.
        self._unsettled: set[str] = set()

    def run(self) -> Outcome:
        """Repair the file, and return what was done.

        Afterwards the current draft is the repaired file, or the original if nothing changed.
        """
        outcome: Outcome | None = None
        planned: Counter[Change] = Counter()
        for _ in range(_MOST_PASSES):
            run, file = self._examine(self._drafts.current)
            outcome = outcome or Outcome(file, file)
            outcome.after = file
            self._verify(run)
            if self._mend_text(run, outcome):
                continue
            if not file.complete:
                return self._undone(
                    outcome,
                    "A file that cannot be read to its end is not repaired. Export it again.",
                )
            plan = run.plan(self._unsettled)
            if not (plan or self._unlisted):
                outcome.questions = _open_questions(run, file)
                outcome.advice = _next_steps(run, file) | run.context.advice
                if file.counts["error"] and not outcome.before.counts["error"]:
                    return self._undone(
                        outcome,
                        "Mending its warnings would bring errors to light, so it is left as it is.",
                    )
                return outcome
            counts, release = plan.counts(), run.context.release
            planned.update(counts.keys())
            built_in = {r.id for r in run.rules if r.repair_spec and r.repair_spec.use}
            if again := built_in & {c.rule for c, n in planned.items() if n > _MOST_REPEATS}:
                return self._without(again)
            run.context.record.write(plan, self._unlisted + counts)
            self._unlisted.clear()
            outcome.changes += counts
            del run
            if self._drafts.current.size > WORTH_COLLECTING:
                gc.collect()
            self._splice(plan, release, outcome)
        raise XlvalidateError(
            f"The repairs still undo each other after {_MOST_PASSES} passes. Nothing was written."
        )

    def _without(self, rules: set[str]) -> Outcome:
        """Start again from the original, and leave the faults of these rules as findings."""
        self._unsettled |= rules
        self._drafts.current, self._prints = self._drafts.original, None
        self._unlisted.clear()
        return self.run()

    def _verify(self, run: RepairRun) -> None:
        earlier, later = self._prints, run.context.fingerprints.prints
        self._prints = later if run.context.reader.complete else None
        if earlier is None:
            return
        difference = (
            earlier.difference(later)
            if run.context.reader.complete
            else "it so that it cannot be read"
        )
        if difference:
            raise XlvalidateError(
                f"The repairs would change {difference}, so nothing was written. "
                "Unless a rule of your own did that, please report it."
            )

    def _undone(self, outcome: Outcome, note: str) -> Outcome:
        self._drafts.current = self._drafts.original
        return Outcome(outcome.before, outcome.before, note=note)

    def _mend_text(self, run: RepairRun, outcome: Outcome) -> bool:
        source = self._drafts.current
        broken = {
            t.rule.repair_spec.use.text(): t.rule.id
            for t in run.broken()
            if t.rule.repair_spec and t.rule.repair_spec.use
        }
        if MALFORMED not in broken and ENCODING not in broken:
            return False
        encoding = exact_encoding(source)
        recode = broken.get(ENCODING) if encoding != "utf-8" else None
        # A trial first, since most files that are not well-formed have nothing that we can mend.
        repairs = TextRepairs(broken.get(MALFORMED), recode, encoding)
        try:
            for _ in repairs.mended(exact_texts(source)):
                pass
        except (UnicodeError, Unreadable):
            return False
        if not repairs.counts:
            return False
        self._unlisted += repairs.counts
        outcome.changes += repairs.counts
        outcome.samples |= repairs.samples
        with self._drafts.writer("utf-8" if recode else encoding) as write:
            for text in repairs.mended(exact_texts(source)):
                write(text)
        return True

    def _splice(self, plan: Plan, release: str, outcome: Outcome) -> None:
        source, order = self._drafts.current, order_of(release)

        def advance() -> None:
            self._progress(f"Repairing {self._name}", source.done, source.size)

        outcome.samples = samples(exact_texts(source), plan, order) | outcome.samples
        with self._drafts.writer(exact_encoding(source)) as write:
            splice(exact_texts(source, advance), plan, order, write)
