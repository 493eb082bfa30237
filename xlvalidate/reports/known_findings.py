"""Which findings of a file are those that an earlier report lists.

A known finding excuses one finding of the same identity. That alone would let one fault of an
element hide another that took its place, so something must also show that the two are the same.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from xlvalidate.findings import Finding
from xlvalidate.reports.identity import Identity

_ATTRIBUTE = re.compile(r"""([^\s=<]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def new_findings(findings: Sequence[Finding], known: Sequence[Finding]) -> list[Finding]:
    """The findings that nothing `known` excuses, in their order."""
    waiting, unused = dict(enumerate(findings)), list(known)
    paired: dict[int, Finding] = {}
    # The surest signs come first, so that of two like findings the added one is left.
    for sign in (_message_and_markup, _message, _markup, _blamed):
        unused = _pair(sign, waiting, unused, paired)
    for at, earlier in paired.items():
        finding = findings[at]
        if earlier.occurrences and (finding.occurrences or 0) > earlier.occurrences:
            growth = f"It stands {finding.occurrences:,} times; the baseline knows"
            message = f"{finding.message} {growth} {earlier.occurrences:,}."
            waiting[at] = replace(finding, message=message)
    return [waiting[at] for at in sorted(waiting)]


def _pair(
    sign: Callable[[Finding], Hashable],
    waiting: dict[int, Finding],
    known: Sequence[Finding],
    paired: dict[int, Finding],
) -> list[Finding]:
    """Moves findings from `waiting` to `paired`, and returns the known ones that are left."""
    # A finding that stands for many places moves to another when its own is mended.
    roaming = {finding.rule for finding in waiting.values() if finding.occurrences}

    def identity(finding: Finding) -> Hashable:
        return finding.rule if finding.rule in roaming else Identity.of(finding)

    by_sign = defaultdict(list)
    for finding in reversed(known):
        by_sign[identity(finding), sign(finding)].append(finding)
    for at, finding in list(waiting.items()) if known else ():
        if (shown := sign(finding)) and (same := by_sign.get((identity(finding), shown))):
            paired[at] = same.pop()
            del waiting[at]
    return [finding for same in by_sign.values() for finding in reversed(same)]


def _message_and_markup(finding: Finding) -> Hashable:
    return finding.message, finding.excerpt


def _message(finding: Finding) -> Hashable:
    """The same words prove a match, though other words prove nothing."""
    return finding.message


def _markup(finding: Finding) -> Hashable:
    """The source text, whatever its spacing, quotes and order of attributes."""
    text = _ATTRIBUTE.sub("", finding.excerpt).replace("/>", ">")
    return _attributes(finding), "".join(text.split())


def _blamed(finding: Finding) -> Hashable:
    """The attributes whose values the message quotes, for an element that changed elsewhere."""
    return frozenset(
        (name, value)
        for name, value in _attributes(finding)
        if name != "id" and value and _quotes(finding.message, value)
    )


def _attributes(finding: Finding) -> frozenset[tuple[str, str]]:
    return frozenset((name, a or b) for name, a, b in _ATTRIBUTE.findall(finding.excerpt))


def _quotes(message: str, value: str) -> bool:
    return value in message and bool(re.search(rf"(?<!\w){re.escape(value)}(?!\w)", message))
