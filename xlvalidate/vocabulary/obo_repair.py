"""Rewrites OBO text to what pronto accepts.

Published vocabularies break the OBO grammar in many ways, mostly in parts that we do not use:
xref lists, synonym types, subsets, typedefs, imports. Those are left out, and the rest is written
in its strict form. A line that we need and cannot understand is refused, with its number.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

RELATIONS = (
    "part_of",
    "has_value_type",
    "has_units",
    "has_regexp",
    "has_order",
    "has_domain",
    "has_reactive_group",
)

_ID = r"[A-Za-z_][\w.-]*\\?:[\w.:/#%+-]+"
_QUOTED = r'"((?:[^"\\]|\\.)*)"'
_STANZA = re.compile(r"\[(\w+)\]\s*(?:!.*)?")
_CLAUSE = re.compile(r"([\w-]+)\s*:\s*(.*)")
_REFERENCE = re.compile(rf"((?a:{_ID}))\s*(?:[!{{].*)?")
_RELATIONSHIP = re.compile(r"(\w+):?\s*(.*)")
# A quotation mark inside the text is often not escaped: the closing one precedes the xref list.
_TEXT = re.compile(r'"((?:[^\\]|\\.)*?)"\s*(?:$|[\[!{]|EXACT|RELATED|BROAD|NARROW)')
_FACT = re.compile(rf'((?a:\w+)):?\s+(?:{_QUOTED}|([^\s"]+))')
_OLD_VALUE_TYPE = re.compile(r"value-type:(xsd\\?:\w+)", re.ASCII)
_COMMENT = re.compile(r"\s!(?:\s.*)?$|\s\{\w[\w:]*=.*\}$")
# What a backslash stands before in a regular expression, and has no reason to in OBO.
_REGEXP_ESCAPES = "dDsSwb.+*?|^$"
_OBO_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


@dataclass
class Repaired:
    """The header and the terms of an OBO file, in a form that pronto can read."""

    header: dict[str, str] = field(default_factory=dict)
    # The clauses of each term. Several stanzas with one id describe one term.
    terms: dict[str, list[str]] = field(default_factory=dict)
    mentioned: set[str] = field(default_factory=set)

    def text(self) -> str:
        """A document that defines all it refers to, as pronto demands."""
        lines = ["format-version: 1.4"]
        for relation in RELATIONS:
            lines += ["[Typedef]", f"id: {relation}"]
        for accession in sorted(self.mentioned.union(self.terms)):
            lines += ["[Term]", f"id: {accession}", *self.terms.get(accession, ())]
        return "\n".join(lines) + "\n"


def repair(text: str) -> Repaired:
    """Rewrite OBO text to what pronto accepts. Raises ValueError."""
    if not re.search(r"^[ \t]*\[term\]", text.replace("\r", "\n"), re.MULTILINE | re.IGNORECASE):
        raise ValueError("it is not an OBO file, or defines no term: it has no [Term] line")
    repaired = Repaired()
    for kind, start, lines in _stanzas(text):
        if kind == "header":
            matches = (_CLAUSE.fullmatch(line) for _, line in lines)
            repaired.header = {m[1].lower(): _COMMENT.sub("", m[2]) for m in matches if m}
        elif kind == "term":
            _add_term(repaired, start, lines)
    return repaired


def _stanzas(text: str) -> Iterator[tuple[str, int, list[tuple[int, str]]]]:
    """The kind, first line number and numbered lines of each stanza."""
    kind, start = "header", 1
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", text)), 1):
        if match := _STANZA.fullmatch(line):
            yield kind, start, lines
            kind, start, lines = match[1].lower(), number, []
        elif line and not line.startswith(("!", "#")):  # `#` is not OBO, but people write it
            lines.append((number, line))
    yield kind, start, lines


def _add_term(repaired: Repaired, start: int, lines: list[tuple[int, str]]) -> None:
    ids, clauses = [], []
    for number, line in lines:
        try:
            match = _CLAUSE.fullmatch(line)
            if match is None:
                raise ValueError("expected `tag: value`")
            tag, value = match[1].lower(), match[2]
            if tag == "id":
                ids.append(_accession(value, repaired.mentioned))
            elif value and (clause := _clause(tag, value, repaired.mentioned)):
                clauses.append(clause)
        except ValueError as error:
            raise ValueError(f"line {number}: {error}, in {line[:80]!r}") from None
    if len(ids) != 1:
        raise ValueError(f"line {start}: this [Term] has {len(ids)} `id:` lines, and needs one")
    repaired.terms.setdefault(ids[0], []).extend(clauses)


def _clause(tag: str, value: str, mentioned: set[str]) -> str | None:
    """The strict form of a clause; None for one that we do not use."""
    if tag in ("name", "comment"):
        # Unquoted text has many more ways to go wrong than a property has.
        return f"property_value: {tag} {_quoted(_COMMENT.sub('', value).rstrip())} xsd:string"
    if tag == "def":
        return f"def: {_quoted(_text(value))} []"
    if tag.endswith("synonym"):
        return f"synonym: {_quoted(_text(value))} RELATED []"
    if tag in ("is_a", "replaced_by"):
        return f"{tag}: {_accession(value, mentioned)}"
    if tag == "is_obsolete":
        return "is_obsolete: true" if value.lower().startswith("true") else None
    if tag == "relationship":
        match = _RELATIONSHIP.fullmatch(value)
        if match and match[1] in RELATIONS:
            return f"relationship: {match[1]} {_accession(match[2], mentioned)}"
    elif tag in ("xref", "property_value"):
        if match := _OLD_VALUE_TYPE.match(value):
            return f"relationship: has_value_type {_accession(match[1], mentioned)}"
        if match := _FACT.match(value):
            return f"property_value: _{match[1]} {_quoted(match[2] or match[3] or '')} xsd:string"
    return None


def _accession(value: str, mentioned: set[str]) -> str:
    match = _REFERENCE.fullmatch(value)
    if match is None:
        raise ValueError("expected an accession such as MS:1001143")
    accession = match[1].replace("\\", "")
    mentioned.add(accession)
    return accession


def _text(value: str) -> str:
    if not value.startswith('"'):
        return value
    match = _TEXT.match(value) or re.match(_QUOTED, value)
    if match is None:
        raise ValueError("the closing quotation mark is missing")
    return match[1]


def _quoted(escaped: str) -> str:
    plain = re.sub(r"\\(.)", _unescape, escaped)
    if plain.endswith("\\"):
        plain += " "  # the parser would take the closing mark as escaped
    return '"' + plain.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _unescape(match: re.Match[str]) -> str:
    return match[0] if match[1] in _REGEXP_ESCAPES else _OBO_ESCAPES.get(match[1], match[1])
