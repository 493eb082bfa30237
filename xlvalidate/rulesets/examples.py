"""Turns a rule's examples into files. docs/writing-rules.md describes the notation."""

import glob
import re
import shutil
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from xlvalidate.core.storage import bundled
from xlvalidate.core.streams import Unreadable, read_whole
from xlvalidate.engine.declarations import Declaration
from xlvalidate.errors import XlvalidateError
from xlvalidate.rulesets.loading import profiles

USUAL_BASE = "complete.mzid"
_USUAL_BASES = {"mzSpecLib": "mzspeclib/complete.mzSpecLib.txt"}
# The `base` of examples that describe a whole file, where a fault lies in no one piece of text.
IN_WORDS = "in words"
GAP = "…"
_MOST_BYTES = 50_000_000
_COMPANIONS = ("spectra", "fasta")


class BadExample(XlvalidateError):
    """Raised for a rule's example of which no file can be made."""


def edit(text: str, old: str, new: str) -> str:
    """Replace the first `old`. Any white space matches any other, and each gap any text."""
    spans: list[tuple[int, int]] = []
    for part in old.split(GAP):
        pattern = re.compile(r"\s+".join(map(re.escape, part.split())))
        if not (found := pattern.search(text, spans[-1][1] if spans else 0)):
            raise BadExample(f"this text is not in the base file: {' '.join(part.split())}")
        spans.append(found.span())
    if new.count(GAP) >= len(spans):
        raise BadExample(f"the new text has more gaps ({GAP}) than the text that it replaces")
    gaps = (text[one[1] : other[0]] for one, other in pairwise(spans))
    filled = re.sub(GAP, lambda _: next(gaps), new.strip("\n"))
    return text[: spans[0][0]] + filled + text[spans[-1][1] :]


def write_edited(
    folder: Path, base: Path, edits: Iterable[Sequence[str]], name: str | None = None
) -> Path:
    """Copy `base` and its companions to `folder`, and apply each (old, new) to the file `name`."""
    stem = glob.escape(base.name.split(".")[0].split("-1")[0])
    copied = {path.name: path for path in (base, *base.parent.glob(f"{stem}.*")) if path.is_file()}
    for companion in copied.values():
        shutil.copyfile(companion, folder / companion.name)
    if (name := name or base.name) not in copied:
        raise BadExample(f"{base.name} has no companion '{name}'")
    try:
        content = read_whole(folder / name, _MOST_BYTES)
    except Unreadable as error:
        raise BadExample(f"{name} cannot be read: {error.cause}") from None
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8"
    text = content.decode(encoding, "surrogateescape")
    for old, new in edits:
        text = edit(text, old, new)
    (folder / name).write_bytes(text.encode(encoding, "surrogateescape"))
    return folder / base.name


def write_example(declaration: Declaration, key: str, folder: Path) -> Path:
    """The file of one example, such as "pass" or "fail"."""
    examples = declaration.examples
    if "pass" not in examples:
        raise BadExample("there is no `pass`, which says what text is replaced")
    as_edits = key == "fixed_from" or not isinstance(examples[key], str)
    own = _pairs(examples, key) if as_edits else [(examples["pass"], examples[key])]
    edits = [*_pairs(examples, "given"), *own]
    return write_edited(folder, base_of(declaration), edits, str(examples.get("in", "")))


def _pairs(examples: dict[str, Any], key: str) -> list[Sequence[str]]:
    pairs = examples.get(key) or []
    if not all(isinstance(pair, list) and list(map(type, pair)) == [str, str] for pair in pairs):
        raise BadExample(f"`{key}` must be a list of [old, new] pairs")
    return list(pairs)


def example_options(declaration: Declaration, folder: Path) -> dict[str, Any]:
    """The fields of `Options` that a rule's examples are checked with."""
    options = declaration.examples.get("options") or {}
    allowed = ("profile", *_COMPANIONS)
    if not isinstance(options, dict) or not all(
        key in allowed and isinstance(value, str) for key, value in options.items()
    ):
        raise BadExample(f"`options` can set {', '.join(allowed)}")
    for key in options.keys() & _COMPANIONS:
        options[key] = (str(folder / options[key]),)
    home = Path(declaration.entry.file).resolve()
    if home.is_relative_to(bundled("rules").resolve()):
        if home.parent.name == "audit":
            options["audit"] = home.stem
        for name in {home.stem, home.parent.name}.intersection(profiles()):
            options.setdefault("profile", name)
    return options


def base_of(declaration: Declaration) -> Path:
    """The file that a rule's examples are edits of: one beside the rule file, or one of ours."""
    usual = _USUAL_BASES.get(declaration.format, USUAL_BASE)
    if declaration.examples.get("base", IN_WORDS) == IN_WORDS:
        return bundled("fixtures") / usual
    name = str(declaration.examples["base"])
    for folder in (Path(declaration.entry.file).parent, bundled("fixtures")):
        if (folder / name).is_file():
            return folder / name
    raise BadExample(f"the base file '{name}' is not beside the rule file, nor one that we ship")
