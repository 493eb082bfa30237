"""Which score ranks the matches of a file, and which way."""

from collections.abc import Callable, Mapping, Sequence

from xlvalidate.audit.fdr.records import Score
from xlvalidate.core.accessions import ENGINE_PSM_STATISTIC, ENGINE_SCORE, PSM_STATISTIC
from xlvalidate.core.records import Node, Param, Shape
from xlvalidate.core.text import brief, listed
from xlvalidate.core.values import number
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.vocabulary import Vocabulary
from xlvalidate.vocabulary.term import fold

_ENGINE_SCORES = frozenset({ENGINE_PSM_STATISTIC, ENGINE_SCORE})
_STATISTICS = _ENGINE_SCORES | {PSM_STATISTIC}


class ScoreChoice:
    """The score that was asked for; else the first whose direction is known.

    `stated` gives the directions that the file itself states, which count for more than a term's.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        asked: str | None,
        better: str | None,
        stated: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self.score: Score | None = None
        self._vocabulary = vocabulary
        self._asked = asked
        self._better = better
        self._stated = stated
        self._indexes: dict[Shape, int | None] = {}
        # The names of the numbers that could be asked for, scores first.
        self._offered: dict[str, bool] = {}

    def value(self, items: Sequence[Node]) -> float | None:
        """The score of a match. Where its two halves differ, the worse one speaks for it."""
        found = None
        for item in items:
            if item.shape not in self._indexes:
                self._indexes[item.shape] = self._index(item)
            at = self._indexes[item.shape]
            value = None if at is None else number(item.values[at])
            if value is None or self.score is None:
                continue
            if found is None or (value < found) == self.score.higher_is_better:
                found = value
        return found

    def missing(self) -> XlvalidateError:
        """What to say when a score is needed and there is none."""
        names = sorted(self._offered, key=self._offered.__getitem__, reverse=True)
        offer = f" The crosslinks have {listed([repr(brief(n)) for n in names])}." if names else ""
        if self._asked:
            advice = did_you_mean(self._asked, names) or offer
            return XlvalidateError(f"No crosslink has a number for '{self._asked}'.{advice}")
        return XlvalidateError(
            "A cut-off needs a score, and no crosslink has one whose direction is known. "
            f"Name one with --score and --better.{offer}"
        )

    def _index(self, item: Node) -> int | None:
        params = item.shape.params
        numeric = [p for p, v in zip(params, item.values, strict=True) if number(v) is not None]
        for param in numeric:
            if param.free_text or self._is_under(param, _STATISTICS):
                self._offered[self._name(param)] = not param.free_text
        self.score = self.score or (self._named(params) if self._asked else self._usual(numeric))
        if self.score is None:
            return None
        wanted = self.score.accession or self.score.name
        return next((i for i, p in enumerate(params) if (p.accession or p.name) == wanted), None)

    def _named(self, params: Sequence[Param]) -> Score | None:
        asked = fold(self._asked or "")
        for param in sorted(params, key=lambda param: param.free_text):
            if asked in map(fold, (param.accession or "", param.name or "", self._name(param))):
                better = self._better or self._direction(param)
                if better is None:
                    raise XlvalidateError(
                        f"The vocabulary does not say which way '{self._asked}' is better. "
                        "Add --better higher or --better lower."
                    )
                return Score(self._name(param), param.accession, better == "higher")
        return None

    def _usual(self, params: Sequence[Param]) -> Score | None:
        for name, stated in self._stated().items():
            for param in params:
                if (param.accession or param.name) == name:
                    return Score(self._name(param), param.accession, stated == "higher")
        # A q-value comes second: it is itself made from the decoys.
        for kind in (_ENGINE_SCORES, _STATISTICS):
            for param in params:
                if (better := self._direction(param)) and self._is_under(param, kind):
                    return Score(self._name(param), param.accession, better == "higher")
        return None

    def _is_under(self, param: Param, parents: frozenset[str]) -> bool:
        return not parents.isdisjoint(self._vocabulary.ancestors(param.accession or ""))

    def _direction(self, param: Param) -> str | None:
        if stated := self._stated().get(param.accession or param.name or ""):
            return stated
        term = self._vocabulary.get(param.accession or "")
        return term.better if term else None

    def _name(self, param: Param) -> str:
        term = self._vocabulary.get(param.accession or "")
        return term.name if term else param.name or param.accession or ""
