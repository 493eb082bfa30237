"""What mzPAF asks of a well-formed annotation's spelling, and of a peak's alternatives."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import fsum

from xlvalidate.mzpaf.adducts import charge_of
from xlvalidate.mzpaf.annotation import Annotation, Moiety, Problem
from xlvalidate.mzpaf.formula import parse_formula

_COMMON_LOSSES = "NH3 H2O CO CO2 HCONH2 HCOOH CH4OS SO3 HPO3 C2H5NOS C2H4O2S H3PO4"
_SPELLINGS = {frozenset(parse_formula(each).items()): each for each in _COMMON_LOSSES.split()}


def judge_spelling(annotation: Annotation) -> list[Problem]:
    return [Problem("style", annotation.offset, text) for text in _misspelt(annotation)]


def _misspelt(annotation: Annotation) -> Iterator[str]:
    ion = annotation.ion
    if ion.kind == "internal" and ion.start == ion.end:
        yield "an internal fragment of one residue is written as an immonium ion"
    formulas = [loss for loss in ion.losses if not loss.is_name]
    for loss in formulas:
        usual = _SPELLINGS.get(frozenset(parse_formula(loss.text).items()), loss.text)
        if usual != loss.text:
            yield f"{loss.text} is written {usual}"
    if len(set(ion.losses)) < len(ion.losses):
        yield "a repeated loss is written with a count, as in -2H2O"
    if not _in_order(formulas):
        yield "the losses are not in alphabetical order"
    if any(adduct.text != "e" and charge_of(adduct.text) == 0 for adduct in ion.adducts):
        yield "a neutral loss or gain belongs before the adduct, not in it"
    elif not _in_order(ion.adducts):
        yield "the charge carriers are not in alphabetical order"


def _in_order(groups: Sequence[Moiety]) -> bool:
    texts = [group.text.lstrip("[0123456789") for group in groups]
    return all(one <= other for one, other in pairwise(texts))


def judge_alternatives(annotations: Sequence[Annotation]) -> Iterator[Problem]:
    if len(annotations) < 2:
        return
    seen = set()
    for each in annotations:
        ion = each.ion
        if len(ion.losses) > 1:
            ion = ion._replace(losses=tuple(sorted(ion.losses)))
        if ion in seen:
            yield Problem("style", each.offset, "the same ion is listed twice")
        seen.add(ion)
    scores = [float(each.confidence) for each in annotations if each.confidence]
    if not scores:
        return
    # Binary fractions make 0.1 + 0.2 + 0.7 a hair more than 1.
    if all(0 <= score <= 1 for score in scores) and (total := fsum(scores)) > 1 + 1e-9:
        yield Problem("confidence", 0, f"the confidences sum to {total:.10g}, which is more than 1")
    if len(scores) < len(annotations):
        yield Problem("style", 0, "only some of the alternatives have a confidence")
    elif scores[0] < max(scores):
        yield Problem("style", 0, "the alternative with the highest confidence is not the first")
