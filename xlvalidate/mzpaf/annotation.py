"""One mzPAF annotation, taken apart."""

from typing import Literal, NamedTuple

Kind = Literal[
    "series",
    "internal",
    "precursor",
    "immonium",
    "reference",
    "named",
    "formula",
    "smiles",
    "unknown",
]


class Moiety(NamedTuple):
    """A loss, a gain or a charge carrier: a formula, or a name in square brackets."""

    times: int
    text: str
    is_name: bool = False

    def __str__(self) -> str:
        return _times(self.times) + (f"[{self.text}]" if self.is_name else self.text)


class Isotope(NamedTuple):
    """An isotope term of an annotation, such as `+2i13C`: how many, and of which variant."""

    times: int
    # Empty for any, "A" for the average, or a nuclide such as "15N".
    variant: str = ""

    def __str__(self) -> str:
        return f"{_times(self.times)}i{self.variant}"


class Ion(NamedTuple):
    """The ion that an annotation names: its kind, losses, isotopes, adducts and charge."""

    kind: Kind
    # The series, the immonium ion's residue, the name, the formula, or the unknown ion's number.
    label: str = ""
    # The ordinal is `end`; an internal fragment has a `start` too.
    start: int = 0
    end: int = 0
    # A fragment's own sequence, or an immonium ion's modification.
    detail: str = ""
    losses: tuple[Moiety, ...] = ()
    isotopes: tuple[Isotope, ...] = ()
    adducts: tuple[Moiety, ...] = ()
    charge: int = 1
    analyte: int | None = None
    auxiliary: bool = False

    @property
    def needs_analyte(self) -> bool:
        """Whether the ion is a part of an analyte, with no sequence of its own."""
        return self.kind in ("series", "internal", "precursor") and not self.detail

    def __str__(self) -> str:
        sequence = f"{{{self.detail}}}" if self.detail else ""
        core = {
            "series": f"{self.label}{self.end}{sequence}",
            "internal": f"m{self.start}:{self.end}{sequence}",
            "precursor": "p",
            "immonium": f"I{self.label}" + (f"[{self.detail}]" if self.detail else ""),
            "reference": f"r[{self.label}]",
            "named": f"_{{{self.label}}}",
            "formula": f"f{{{self.label}}}",
            "smiles": f"s{{{self.label}}}",
            "unknown": f"?{self.label}",
        }[self.kind]
        return "".join(
            [
                "&" if self.auxiliary else "",
                "" if self.analyte is None else f"{self.analyte}@",
                core,
                *map(str, self.losses),
                *map(str, self.isotopes),
                f"[M{''.join(map(str, self.adducts))}]" if self.adducts else "",
                f"^{self.charge}" if self.charge != 1 else "",
            ]
        )


class Annotation(NamedTuple):
    """One explanation of a peak: an ion, with its mass error and confidence as written."""

    ion: Ion
    # Observed minus theoretical m/z, as written, without its unit.
    error: str = ""
    in_ppm: bool = False
    confidence: str = ""
    # Where it starts among the annotations of its peak.
    offset: int = 0

    def __str__(self) -> str:
        error = f"/{self.error}{'ppm' if self.in_ppm else ''}" if self.error else ""
        return f"{self.ion}{error}" + (f"*{self.confidence}" if self.confidence else "")


class Problem(NamedTuple):
    """What is wrong at `offset`. The rule for it subscribes to `annotation.<kind>`."""

    kind: str
    offset: int
    text: str


def _times(count: int) -> str:
    return {1: "+", -1: "-"}.get(count) or f"{count:+d}"
