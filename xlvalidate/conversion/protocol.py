"""The protocols of a converted search. What nothing states is asked for, or else left out."""

from collections.abc import Iterable, Iterator, Sequence

from xlvalidate.conversion.account import Account
from xlvalidate.conversion.thresholds import Thresholds
from xlvalidate.core.accessions import (
    CROSSLINKING_SEARCH,
    DALTON,
    FDR_APPLIED_SEPARATELY,
    MODIFICATION_ID,
    MS_MS_SEARCH,
    PPM,
    TOLERANCE_MINUS,
    TOLERANCE_PLUS,
)
from xlvalidate.formats.mzidentml.writing.content import PROTOCOL_ID, Declaration
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.params import Params, decimal
from xlvalidate.formats.tables.records import Score, Settings, Tolerance
from xlvalidate.model.score_orders import order_param
from xlvalidate.questions.answers import Answer
from xlvalidate.questions.topics import Question, tolerance_in

ENGINE_ID = "engine"
_MONOISOTOPIC = ("MS:1001211", "MS:1001256")
_UNSTATED = "No settings give it."


class Protocols:
    """Builds the elements of an AnalysisProtocolCollection."""

    def __init__(self, settings: Settings, params: Params, account: Account) -> None:
        self._settings, self._params, self._account = settings, params, account

    def elements(
        self,
        declarations: Sequence[Declaration],
        enzymes: NewElement | None,
        thresholds: Thresholds,
        scores: Iterable[Score],
    ) -> list[NewElement]:
        settings, term = self._settings, self._params.term
        searched = [self._search_modification(each) for each in declarations]
        additional = [term(accession) for accession in (*_MONOISOTOPIC, CROSSLINKING_SEARCH)]
        additional += [*self._ion_series(), *self._separation()]
        for name, higher in dict.fromkeys(
            (it.accession or it.name, it.higher_is_better) for it in scores
        ):
            additional.append(new("userParam", **order_param(name, higher)))
        parts = (
            new("SearchType", term(MS_MS_SEARCH)),
            new("AdditionalSearchParams", *additional),
            new("ModificationParams", *searched) if searched else None,
            enzymes,
            self._tolerance("Fragment", "fragment", settings.fragment_tolerance),
            self._tolerance("Parent", "precursor", settings.precursor_tolerance),
            new("Threshold", *thresholds.of_matches),
        )
        software = {"analysisSoftware_ref": ENGINE_ID}
        found = [
            new("SpectrumIdentificationProtocol", *filter(None, parts), id=PROTOCOL_ID, **software)
        ]
        if thresholds.of_interactions:
            threshold = new("Threshold", *thresholds.of_interactions)
            found.append(new("ProteinDetectionProtocol", threshold, id="interactions", **software))
        return found

    def _search_modification(self, declared: Declaration) -> NewElement:
        term = self._params.term
        rules = [new("SpecificityRules", term(declared.terminus))] if declared.terminus else []
        return new(
            "SearchModification",
            *rules,
            term(MODIFICATION_ID, declared.id),
            *[term(*pair) for pair in (*declared.terms, *declared.details)],
            fixedMod=str(declared.fixed).lower(),
            massDelta="NaN" if declared.mass is None else decimal(declared.mass),
            residues=" ".join(sorted(declared.residues)) or ".",
        )

    def _tolerance(self, kind: str, words: str, stated: Tolerance | None) -> NewElement | None:
        if stated:
            value, unit = stated.value, str(stated.unit)
        else:
            example = "a number and its unit, such as '10 ppm' or '0.02 Da'"
            answer = self._ask(f"{kind.lower()}-tolerance", example)
            if answer is None:
                return None
            self._account.assume(f"Declared the {words} tolerance {answer.value}.", answer)
            given = tolerance_in(answer.value)
            value, unit = given.value, given.unit
        sides = (
            self._params.term(side, f"{value:.12g}", PPM if unit == "ppm" else DALTON)
            for side in (TOLERANCE_PLUS, TOLERANCE_MINUS)
        )
        return new(f"{kind}Tolerance", *sides)

    def _ion_series(self) -> Iterator[NewElement]:
        vocabulary = self._account.vocabulary
        letters = self._settings.ion_series or ()
        named = [vocabulary.named(f"param: {letter} ion", "MS") for letter in letters]
        accessions = [terms[0].accession for terms in named if terms]
        if not accessions and (answer := self._ask("ion-series", "their letters, such as 'b, y'")):
            self._account.assume(f"Declared the ion series {answer.written}.", answer)
            accessions = answer.value.split()
        return map(self._params.term, accessions)

    def _separation(self) -> Iterator[NewElement]:
        separately = self._settings.fdr_separately
        if separately is None and (answer := self._ask("separate-fdr", "yes", "no")):
            separately = answer.value == "yes"
            each = "an FDR each" if separately else "no FDR each"
            self._account.assume(f"Declared that self and heteromeric links had {each}.", answer)
        if separately is not None:
            yield self._params.term(FDR_APPLIED_SEPARATELY, str(separately).lower())

    def _ask(self, topic: str, *choices: str) -> Answer | None:
        return self._account.ask(Question(topic, _UNSTATED, choices))
