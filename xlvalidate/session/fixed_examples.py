"""Whether `fix` makes a rule's `fixed` example of its `fail`."""

from pathlib import Path
from tempfile import TemporaryDirectory

from xlvalidate.core.decoding import texts
from xlvalidate.core.streams import Source
from xlvalidate.engine.rules import Declaration
from xlvalidate.repair.record import without_record
from xlvalidate.session.examples import IN_WORDS, write_example
from xlvalidate.session.fixing import Fixer, FixOptions
from xlvalidate.session.validator import Validator

_SHOWN = 60


def problem_of_fixed(declaration: Declaration, failing: Path, validator: Validator) -> str | None:
    """`failing` is repaired in place, with the example's `answers` and else the suggested ones."""
    keys = declaration.keys["examples"].mapping()
    answers = keys["answers"].mapping() if "answers" in keys else {}
    file = Fixer(validator, FixOptions(answers, suggested=True)).fix(str(failing), str(failing))
    if file.failure:
        return f"cannot be made by the repair: {file.failure}"
    if declaration.id in file.rules:
        return "is not reached: after the repair, `fail` still breaks the rule."
    if declaration.examples.get("base") == IN_WORDS:
        return None
    with TemporaryDirectory(prefix="xlvalidate-") as name:
        wanted = _squeezed(write_example(declaration, "fixed", Path(name)))
    found = _squeezed(failing)
    if found == wanted:
        return None
    at = next((i for i, (a, b) in enumerate(zip(found, wanted, strict=False)) if a != b), 0)
    near = slice(max(at - _SHOWN // 2, 0), at + _SHOWN)
    return f"is not what the repair writes. It has …{wanted[near]}…, and the repair …{found[near]}…"


def _squeezed(path: Path) -> str:
    """Layout is no part of an example."""
    text = " ".join(without_record("".join(texts(Source(path)))).split())
    return text.replace("> <", "><")
