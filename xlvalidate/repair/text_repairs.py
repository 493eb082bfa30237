"""Repairs of the bare text, for a file that cannot be parsed or is in the wrong encoding."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from xlvalidate.repair.writer.edits import Change
from xlvalidate.repair.writer.samples import Sample
from xlvalidate.repair.writer.tags import HIDDEN, HIDDEN_ASIDE, blocks

_BEFORE_DECLARATION = re.compile(
    r"\A(\ufeff?)((?:[ \t\r\n]|\0!--(?:[^-]|-(?!-))*-->)+)(\0\?xml\s[^>]*>)"
)
# `&mu;` may be meant as an entity, and `&lt` as one without its semicolon.
_BARE_AMPERSAND = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos)\b|[A-Za-z_:][\w.:-]*;)")
_DECLARED_ENCODING = re.compile(r"""\A(\0\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*""")

_PROLOG = 100_000


class TextRepairs:
    """Mends the markup and the encoding of a file's text, and counts the changes.

    Each rule is None where its repair is not wanted.
    """

    def __init__(
        self, malformed_rule: str | None, encoding_rule: str | None, encoding: str
    ) -> None:
        self._malformed_rule = malformed_rule
        self._encoding_rule = encoding_rule
        self._encoding = encoding
        self.counts: Counter[Change] = Counter()
        self.samples: dict[Change, Sample] = {}

    def mended(self, texts: Iterable[str]) -> Iterator[str]:
        for number, block in enumerate(filter(None, _from_first_tag(blocks(texts)))):
            if self._malformed_rule:
                block = self._markup(self._malformed_rule, block, first=not number)
            if self._encoding_rule and not number:
                block = self._recoded(self._encoding_rule, block)
            yield block.replace(HIDDEN, "<")

    def _markup(self, rule: str, block: str, first: bool) -> str:
        if first and (found := _BEFORE_DECLARATION.match(block)):
            mark, before, declaration = found.groups()
            # A comment stays, on a line after the declaration.
            kept = before.rstrip() and ("\r\n" if "\r" in before else "\n") + before.strip()
            change = Change(rule, "Put the XML declaration at the very start of the file.")
            self._note(change, 1, before[-200:] + declaration, declaration + kept[:200])
            block = mark + declaration + kept + block[found.end() :]
        parts = HIDDEN_ASIDE.split(block) if "&" in block else [block]
        for at in range(0, len(parts), 2):
            if found := _BARE_AMPERSAND.search(parts[at]):
                near = parts[at][max(found.start() - 40, 0) : found.end() + 40].strip()
                parts[at], count = _BARE_AMPERSAND.subn("&amp;", parts[at])
                change = Change(rule, "Wrote a bare & as &amp;.")
                self._note(change, count, near, _BARE_AMPERSAND.sub("&amp;", near))
        return "".join(parts)

    def _recoded(self, rule: str, block: str) -> str:
        change = Change(rule, f"Wrote the file in UTF-8, not in {self._encoding.upper()}.")
        self._note(change, 1, self._encoding.upper(), "UTF-8")
        return _DECLARED_ENCODING.sub(r"\1UTF-8", block.removeprefix("\ufeff"))

    def _note(self, change: Change, count: int, before: str, after: str) -> None:
        self.counts[change] += count
        self.samples.setdefault(
            change, Sample(*(text.replace(HIDDEN, "<") for text in (before, after)))
        )


def _from_first_tag(texts: Iterator[str]) -> Iterator[str]:
    """The first block reaches past the XML declaration."""
    head = ""
    for text in texts:
        if len(head := head + text) > _PROLOG:
            break
    yield head
    yield from texts
