"""Peak annotations: valid mzPAF, and true of the analyte and the peak.

A library has millions of annotations, but few distinct ions and few distinct mass errors. Each of
those is parsed once; only what does not split cleanly into the two is parsed whole.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import isnan, nan
from typing import NamedTuple

from xlvalidate.checks.mzspeclib.analytes import Analytes
from xlvalidate.core.accessions import AGGREGATION_TYPE, ORIGIN_TYPE
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import brief
from xlvalidate.core.values import rounding
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.formats.mzspeclib.nodes import PeaksNode
from xlvalidate.formats.mzspeclib.places import within
from xlvalidate.formats.mzspeclib.sections import PeakColumns
from xlvalidate.mzpaf.annotation import Annotation, Ion, Problem
from xlvalidate.mzpaf.ions import Reading, Recipe, misfit, recipe
from xlvalidate.mzpaf.parser import parse
from xlvalidate.mzpaf.peptide import WeighedPeptide

_FORMAT, _MZPAF = "MS:1003103", "MS:1003104"
# Predicted spectra, and those that list theoretical m/z values.
_THEORETICAL = ("MS:1003074", "MS:1003424")
# The first letters that mzPAF leaves to the formats for glycans, lipids and crosslinks.
_RESERVED = ("G", "L", "X")
_REMEMBERED = 20_000
_LONGEST_REMEMBERED = 300


class _Error(NamedTuple):
    value: float
    # Half its last digit.
    rounding: float
    in_ppm: bool


class _Claim(NamedTuple):
    """That a peak is this ion."""

    recipe: Recipe
    problems: Sequence[Problem]


class Annotations(Check):
    """Checks the syntax of each peak annotation, and its ion against the analyte and the m/z."""

    name = "annotation"
    faults = (
        *("syntax", "charge", "sign", "count", "internal", "isotope", "confidence", "sequence"),
        *("smiles", "adduct", "style", "no_prefix", "no_analyte", "name", "ordinal"),
        *("mz", "mass_error", "no_mass_error"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._analytes = context.use(Analytes)
        self._claim = lru_cache(_REMEMBERED)(self._read_claim)
        self._error = lru_cache(_REMEMBERED)(self._read_error)
        # For `_doubtful`: faultless ions by polarity, and errors with their tolerance.
        self._plain_ions: dict[int, dict[str, tuple[int, int, int, float, int]]] = defaultdict(dict)
        self._plain_errors: dict[str, tuple[float, float, float, float]] = {}
        self._recipe: Callable[[Ion, int], Recipe] = lru_cache(_REMEMBERED)(
            lambda ion, polarity: recipe(ion, self._analytes.chemistry, polarity)
        )
        self._most_mz = self.settings("mz").get("mz", 1.0)
        slack = self.settings("mass_error")
        self._slack_mz, self._slack_share = slack.get("mz", 0.0), slack.get("ppm", 0.0) / 1e6
        # About the spectrum and the peak at hand. `_text` narrows to each of its alternatives.
        self._owner: str | None = None
        self._text, self._place = "", 0
        self._wants_errors = self._has_other_formats = False

    @on("Spectrum")
    def _spectrum(self, node: Node) -> None:
        peaks = node.children[-1] if node.children else None
        formats = [node.values[index] or _MZPAF for index in node.shape.indexes.get(_FORMAT, ())]
        ours = [each for each in formats if each.startswith(_MZPAF)]
        if not isinstance(peaks, PeaksNode) or (formats and not ours):
            return
        self._owner, self._has_other_formats = node.id, len(ours) < len(formats)
        kinds = (node.value(ORIGIN_TYPE) or "", node.value(AGGREGATION_TYPE) or "")
        self._wants_errors = not any(kind.startswith(_THEORETICAL) for kind in kinds)
        for text, mz, place in self._doubtful(peaks.list):
            self._text, self._place = text, place
            pieces = self._pieces(text)
            if pieces is None:
                self._whole(text, mz, self._analytes.polarity)
            for (made, problems), error, offset in pieces or ():
                self._text = text[offset:].partition(",")[0]
                for kind, at, problem in problems:
                    self._say(kind, offset + at, problem)
                if _is_valid(problems):
                    self._verify(made, error, mz, offset)

    def _doubtful(self, peaks: PeakColumns) -> Iterator[tuple[str, float, int]]:
        """All peaks but those whose ions and errors have been met before, and plainly fit.

        This loop is most of the time that a library takes.
        """
        analytes = list(self._analytes.current.values())
        peptide = analytes[0].peptide if len(analytes) == 1 else None
        is_plain = peptide and peptide.is_linear and not peptide.links
        sums = peptide.chains[0].first if peptide and is_plain else [0.0]
        length, most = max(len(sums) - 1, 1), self._most_mz
        ions, errors = self._plain_ions[self._analytes.polarity], self._plain_errors
        for text, mz, place in zip(peaks.annotations, peaks.mzs, peaks.places, strict=False):
            if text == "?" or not text:
                continue
            seen: tuple[str, ...] = ()
            for piece in text.split(","):
                head, slash, tail = piece.partition("/")
                ion, error = ions.get(head), errors.get(tail)
                if ion is None or head in seen:
                    break
                reach, start, end, rest, charge = ion
                if reach >= length:
                    break
                expected = (rest + sums[end] - sums[start]) / charge
                actual = mz - expected
                if error is not None:
                    stated, stated_share, slack, slack_share = error
                    if (
                        not abs(actual - stated - stated_share * expected)
                        <= slack + slack_share * expected
                    ):
                        break
                elif slash or self._wants_errors:
                    break
                if not -most < actual < most:
                    break
                seen += (head,)
            else:
                continue
            yield text, mz, place

    def _pieces(self, text: str) -> list[tuple[_Claim, _Error | None, int]] | None:
        """None for what has to be parsed whole, or compared with its alternatives."""
        parts = text.split(",")
        if len(text) > _LONGEST_REMEMBERED or (parts[1:] and "*" in text):
            return None
        pieces, offset = [], 0
        for part in parts:
            head, slash, tail = part.partition("/")
            claim = self._claim(head, self._analytes.polarity)
            error = self._error(tail) if slash else None
            if claim is None or (slash and error is None):
                return None
            pieces.append((claim, error, offset))
            offset += len(part) + 1
        return pieces if len({id(claim) for claim, _, _ in pieces}) == len(pieces) else None

    def _read_claim(self, text: str, polarity: int) -> _Claim | None:
        annotations, problems = parse(text)
        if not annotations or annotations[0].confidence:
            return None
        made = self._recipe(annotations[0].ion, polarity)
        span = None if problems or made.problems else _span(made.ion)
        if span and len(self._plain_ions[polarity]) < _REMEMBERED:
            self._plain_ions[polarity][text] = (*span, made.rest, made.ion.charge)
        return _Claim(made, problems)

    def _read_error(self, text: str) -> _Error | None:
        """What follows the slash; None unless it is faultless."""
        annotations, problems = parse(f"?/{text}")
        error = None if problems else _error_of(annotations[0])
        if error and "*" not in text and len(self._plain_errors) < _REMEMBERED:
            share, mz = (1e-6, 0.0) if error.in_ppm else (0.0, 1.0)
            self._plain_errors[text] = (
                *(error.value * mz, error.value * share),
                *(error.rounding * mz + self._slack_mz, error.rounding * share + self._slack_share),
            )
        return error

    def _whole(self, text: str, mz: float, polarity: int) -> None:
        annotations, problems = parse(text)
        for kind, offset, problem in problems:
            if not (
                kind == "syntax" and self._has_other_formats and text.startswith(_RESERVED, offset)
            ):
                self._say(kind, offset, problem)
        ends = [*(each.offset - 1 for each in annotations[1:]), len(text)]
        for each, end in zip(annotations if _is_valid(problems) else (), ends, strict=False):
            self._text = text[each.offset : end]
            self._verify(self._recipe(each.ion, polarity), _error_of(each), mz, each.offset)

    def _verify(self, made: Recipe, error: _Error | None, mz: float, offset: int) -> None:
        ion = made.ion
        for problem in made.problems:
            self._say("name", offset, problem)
        if error is None and self._wants_errors and ion.kind not in ("unknown", "named"):
            self._wants_errors = False
            self._say("no_mass_error", offset, "")
        peptide = self._peptide(ion, offset) if ion.needs_analyte or ion.analyte else None
        slack = made.rounding
        if peptide and ion.needs_analyte:
            if reason := misfit(ion, peptide):
                self._say("ordinal", offset, reason)
                return
            slack += peptide.rounding
        readings = made.readings(peptide, self._analytes.chemistry)
        expected = self._nearest(readings, ion.charge, mz, error)
        actual = mz - expected
        # NaN, a mass that is not known, passes every test.
        if abs(actual) > self._most_mz + slack:
            others = [f"{it.mz:.4f} from {brief(it.chain)}" for it in readings[:4]]
            true = " or ".join(others) if readings[1:] else f"{expected:.4f}"
            problem = f"its m/z is {true}, and the peak is at {mz}"
            self._say("mz", offset, problem, ion.kind)
        elif error and expected > 0:
            unit = expected / 1e6 if error.in_ppm else 1.0
            slack += error.rounding * unit + self._slack_mz + self._slack_share * expected
            gap = abs(actual - error.value * unit)
            if gap > slack and gap > (slack := slack + rounding(repr(mz))):
                is_reversed = not ion.isotopes and abs(actual + error.value * unit) <= slack
                true = f"{actual / unit:.1f}ppm" if error.in_ppm else f"{actual:.4f}"
                problem = f"the peak at {mz} is {true} from the ion's m/z, {expected:.5f}"
                problem += ", so the sign is reversed" * is_reversed
                problem += " (an isotope step is 1.003355)" * any(not v for _, v in ion.isotopes)
                self._say("mass_error", offset, problem, (is_reversed, bool(ion.isotopes)))

    def _nearest(
        self, readings: list[Reading], charge: int, mz: float, error: _Error | None
    ) -> float:
        """The m/z that suits the peak best; NaN if a reading of unknown m/z may be the one."""
        found = []
        for reading in readings:
            low, high = reading.stubs or (nan, nan)
            if isnan(reading.mz) or low - self._most_mz <= mz <= high + self._most_mz:
                return nan
            found.append(reading.mz)
            if reading.may_be_heavier:
                found.append(reading.mz + self._analytes.chemistry.formula("H") / charge)
        if len(found) == 1:
            return found[0]
        stated = error.value * (mz / 1e6 if error.in_ppm else 1.0) if error else 0.0
        return min(found, key=lambda expected: abs(mz - stated - expected))

    def _peptide(self, ion: Ion, offset: int) -> WeighedPeptide | None:
        analytes = self._analytes.current
        if None in analytes or ion.analyte == 0:
            return None
        if ion.analyte is None:
            if len(analytes) == 1:
                return next(iter(analytes.values())).peptide
            if analytes:
                self._say("no_prefix", offset, f"the spectrum has {len(analytes)} analytes")
        elif ion.analyte not in analytes:
            self._say("no_analyte", offset, f"the spectrum has no Analyte {ion.analyte}")
        else:
            if len(analytes) == 1:
                self._say("style", offset, "the only analyte needs no prefix")
            return analytes[ion.analyte].peptide
        return None

    def _say(self, fault: str, offset: int, problem: str, cause_key: object = None) -> None:
        spot = Spot(within(self._place, offset), self._owner)
        cause_key = cause_key or problem[:25]
        self.report(fault, spot, annotation=brief(self._text), problem=problem, cause_key=cause_key)


def _is_valid(problems: Sequence[Problem]) -> bool:
    return all(problem.kind == "style" for problem in problems)


def _span(ion: Ion) -> tuple[int, int, int] | None:
    """How many residues it reaches over, and which running sums of the only analyte it spans."""
    if ion.analyte is not None:
        return (0, 0, 0) if ion.analyte == 0 and not ion.needs_analyte else None
    if not ion.needs_analyte:
        return 0, 0, 0
    if ion.kind == "internal":
        return ion.end, ion.start - 1, ion.end
    if ion.label[:1] in ("a", "b", "c"):
        return ion.end, 0, ion.end
    return (ion.end, -1 - ion.end, -1) if ion.label[:1] in ("x", "y", "z") else None


def _error_of(annotation: Annotation) -> _Error | None:
    text = annotation.error
    return _Error(float(text), rounding(text), annotation.in_ppm) if text else None
