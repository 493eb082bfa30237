"""The enzymes of a converted search, from its settings or from an answer."""

from collections.abc import Iterator, Sequence

from xlvalidate.conversion.account import Account
from xlvalidate.core.accessions import NO_CLEAVAGE, NO_ENZYME, UNSPECIFIC_CLEAVAGE
from xlvalidate.core.patterns import PatternError
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.writing.content import Analyte
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.tables.records import Enzyme, Settings
from xlvalidate.model.cleavage import cuts_of, enzymes_cutting
from xlvalidate.model.peptide_ends import Flanked, PeptideEnds
from xlvalidate.questions.answers import Answer
from xlvalidate.questions.enzymes import enzymes_called, missed_cleavages_question
from xlvalidate.questions.topics import Question
from xlvalidate.vocabulary import Term

_WITHOUT_SITES = (NO_ENZYME, NO_CLEAVAGE, UNSPECIFIC_CLEAVAGE)
# The likeliest enzymes are offered. Any other is taken as an answer too.
_MOST_CHOICES = 6


def enzymes_element(
    settings: Settings, analytes: Sequence[Analyte], params: Params, account: Account
) -> NewElement | None:
    """The Enzymes element. None while nothing says which enzyme it was."""
    stated = settings.enzymes or (Enzyme(),)
    children = []
    for number, enzyme in enumerate(stated, 1):
        term, answer = _term_of(enzyme, analytes, account)
        if not (term or enzyme.pattern):
            continue
        parts = [NewElement("SiteRegexp", text=enzyme.pattern)] if enzyme.pattern else []
        if term:
            parts.append(new("EnzymeName", params.term(term.accession)))
        missed = semi = None
        if not (term and term.accession in _WITHOUT_SITES):
            missed = _missed_cleavages(settings, enzyme, term, analytes, account)
            semi = None if enzyme.semi_specific is None else str(enzyme.semi_specific).lower()
            if missed is None and answer and answer.suggested:
                # The standard takes no enzyme without that limit, and a guess must not fail a file.
                account.note("Left out the suggested enzyme, until its missed cleavages are given.")
                continue
        if term and answer:
            account.assume(f"Named the enzyme {term.label}.", answer)
        attributes = {"name": enzyme.name, "missedCleavages": missed, "semiSpecific": semi}
        children.append(new("Enzyme", *parts, id=f"enzyme{number}", **attributes))
    return new("Enzymes", *children) if children else None


def _term_of(
    enzyme: Enzyme, analytes: Sequence[Analyte], account: Account
) -> tuple[Term | None, Answer | None]:
    """An enzyme's term, and the answer that gave it, if any.

    Where it cuts counts before its name, since engines mean different rules by one name.
    """
    vocabulary = account.vocabulary
    called = enzymes_called(enzyme.name, vocabulary) if enzyme.name else []
    if enzyme.pattern:
        try:
            cuts = cuts_of(enzyme.pattern)
        except PatternError:
            cuts = None
        cutting = enzymes_cutting(cuts.starts, vocabulary) if cuts else []
        return min(cutting, key=lambda term: term not in called, default=None), None
    if called:
        return called[0], None
    ends = PeptideEnds(_flanked(analytes), vocabulary)
    name, best = brief(enzyme.name or ""), ends.enzyme()
    evidence = f"The settings call it '{name}'." if name else "No settings name it."
    choices = tuple(term.label for term in ends.ranked())[:_MOST_CHOICES]
    suggestion = best.label if best else None
    question = Question("enzyme", f"{evidence} {ends.describe(best)}", choices, suggestion, name)
    answer = account.ask(question)
    return (vocabulary.get(answer.value) if answer else None), answer


def _flanked(analytes: Sequence[Analyte]) -> Iterator[Flanked]:
    for peptide in (each for analyte in analytes for each in analyte.peptides):
        protein, start = peptide.places[0]
        if protein.sequence and start and not protein.decoy:
            end = start - 1 + len(peptide.sequence)
            pre = protein.sequence[start - 2] if start > 1 else None
            yield Flanked(peptide.sequence, start, pre, protein.sequence[end : end + 1])


def _missed_cleavages(
    settings: Settings,
    enzyme: Enzyme,
    term: Term | None,
    analytes: Sequence[Analyte],
    account: Account,
) -> str | None:
    if settings.missed_cleavages is not None:
        return str(settings.missed_cleavages)
    regexp = enzyme.pattern or (term and term.site_regexp) or ""
    name = brief(term.name if term else enzyme.name or regexp)
    sequences = {peptide.sequence for analyte in analytes for peptide in analyte.peptides}
    answer = account.ask(missed_cleavages_question(name, regexp, sequences))
    if answer is None:
        return None
    account.assume(f"Set the missed cleavages of {name} to {answer.value}.", answer)
    return answer.value
