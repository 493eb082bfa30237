"""The thresholds of a converted search, and which of its rows pass."""

from collections.abc import Collection

from xlvalidate.conversion.account import Account
from xlvalidate.conversion.rows import Context, Row
from xlvalidate.core.accessions import (
    CSM_FDR,
    NO_THRESHOLD,
    PEPTIDE_PAIR_FDR,
    PROTEIN_PAIR_FDR,
    RESIDUE_PAIR_FDR,
)
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.tables.records import Settings
from xlvalidate.questions.topics import NONE, NOT_STATED, UNSTATED_THRESHOLD, Question

_OF_MATCHES = {"match": CSM_FDR, "peptide pair": PEPTIDE_PAIR_FDR}
_OF_INTERACTIONS = {"residue pair": RESIDUE_PAIR_FDR, "protein pair": PROTEIN_PAIR_FDR}


class Thresholds:
    """The terms of the two Threshold elements, and the verdict on each row.

    `contexts` are those of the rows that are written.
    """

    def __init__(
        self,
        settings: Settings,
        contexts: Collection[Context],
        unfiltered: bool,
        params: Params,
        account: Account,
    ) -> None:
        self._params, self._account = params, account
        # A score's term and the value that passes, where an answer gives the verdicts.
        self._cut: tuple[str, float] | None = None
        self.of_matches: list[NewElement] = []
        self.of_interactions: list[NewElement] = []
        verdicts = {context.passes for context in contexts}
        # The settings' FDR says nothing of rows that it may not have been applied to.
        stated = () if None in verdicts else settings.thresholds or ()
        is_raw = unfiltered and None in verdicts
        for level, fdr in stated:
            if level in _OF_MATCHES:
                self.of_matches.append(params.term(_OF_MATCHES[level], f"{fdr:.12g}"))
            else:
                self.of_interactions.append(params.term(_OF_INTERACTIONS[level], f"{fdr:.12g}"))
        if self.of_matches:
            return
        if False not in verdicts and (is_raw or self.of_interactions):
            why = "the table is unfiltered" if is_raw else "the FDR was set at a higher level"
            account.note(f"Declared no threshold for matches, so that all pass, since {why}.")
            self.of_matches.append(params.term(NO_THRESHOLD))
        else:
            self.of_matches.append(self._asked(verdicts))

    def passes(self, row: Row) -> bool:
        if row.context.passes is not None:
            return row.context.passes
        if self._cut:
            accession, limit = self._cut
            for score, value in zip(row.context.scores, row.values, strict=True):
                if score.accession == accession and score.peptide is None:
                    return value >= limit if score.higher_is_better else value <= limit
        return True

    def _asked(self, verdicts: set[bool | None]) -> NewElement:
        account = self._account
        evidence = "Neither the table nor its settings say."
        if None in verdicts:
            evidence += " Every row passes, unless the cut-off is on a score that the table has."
        example = "a term and a value, such as 'crosslinked PSM-level global FDR = 0.01'"
        question = Question("threshold", evidence, (NOT_STATED, NONE, example), NOT_STATED)
        answer = account.ask(question)
        if answer and answer.value == NONE:
            if False in verdicts:
                account.refuse(question, "The table marks some rows as failing a threshold.")
            account.assume("Declared that no threshold was applied.", answer)
            return self._params.term(NO_THRESHOLD)
        accession, _, value = answer.value.partition(" = ") if answer else ("", "", "")
        if answer and value:
            self._cut = accession, float(value)
            label = account.vocabulary.label(accession)
            account.assume(f"Declared the threshold {label} = {value}.", answer)
            return self._params.term(accession, value)
        if answer:
            account.assume(f'Wrote the free text "{UNSTATED_THRESHOLD}".', answer)
        return new("userParam", name=UNSTATED_THRESHOLD)
