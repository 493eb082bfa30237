"""One term of a vocabulary."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

# A term as plain data: Term's fields without the empty ones, and until it is linked also the
# relations `is_a`, `part_of`, `has_regexp`, `has_order`, `has_domain` and `has_reactive_group`.
Record = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Term:
    """A term with the errata applied."""

    accession: str
    name: str = ""
    definition: str = ""
    synonyms: tuple[str, ...] = ()  # with former names
    parents: tuple[str, ...] = ()  # by is_a and part_of
    obsolete: bool = False
    replaced_by: tuple[str, ...] = ()
    why_obsolete: str = ""  # its comment, which often names what to use instead
    value_types: tuple[str, ...] = ()  # "xsd:double", or the accession of a list type
    units: tuple[str, ...] = ()
    pattern: str | None = None  # for re.fullmatch; its own, or inherited by is_a
    pattern_term: str | None = None  # the term that gives `pattern`
    site_regexp: str | None = None  # where an enzyme cleaves
    better: Literal["higher", "lower"] | None = None
    is_fraction: bool = False  # the value must lie from 0 to 1
    mono_mass: float | None = None  # a mass difference, as is `avg_mass`
    avg_mass: float | None = None
    composition: str | None = None  # in its vocabulary's own notation
    is_crosslinker: bool = False  # it can join two residues: no stub, no dead end
    derivatives: Mapping[str, float] = field(default_factory=dict, hash=False)  # code: mass
    sites: tuple[tuple[str, str], ...] = ()  # Unimod's (residue or terminus, position)
    reacts_with: tuple[str, ...] = ()  # XLMOD's residues and termini, of both ends
    classifications: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """The term's accession and name, as messages and choices show it."""
        return f"{self.accession} ({self.name})"

    @property
    def prefix(self) -> str:
        return prefix_of(self.accession)


def prefix_of(accession: str) -> str:
    return accession.partition(":")[0]


def fold(name: str) -> str:
    """A name without its case, hyphens and spaces."""
    return "".join(name.casefold().replace("-", "").split())


def without_empty(record: Record) -> Record:
    """The fields that say something. A mass of 0 does."""
    return {key: value for key, value in record.items() if value or isinstance(value, float)}
