"""What `fix` and `convert` both need to ask about an enzyme."""

from collections.abc import Iterable

from xlvalidate.core.accessions import CLEAVAGE_AGENT
from xlvalidate.core.patterns import GuardedPattern, PatternError
from xlvalidate.core.text import brief
from xlvalidate.questions.topics import Question
from xlvalidate.vocabulary import Term, Vocabulary

# The most that any peptide has is only a lower bound, unless many have it or it is the usual limit.
_TELLING_PEPTIDES, _USUAL_LIMIT = 20, 2


def enzymes_called(name: str, vocabulary: Vocabulary) -> list[Term]:
    """The current enzymes that have this name or synonym."""
    return [
        term
        for term in vocabulary.named(name, "MS")
        if vocabulary.is_child_of(term.accession, CLEAVAGE_AGENT) and not term.obsolete
    ]


def missed_cleavages_question(name: str, regexp: str, sequences: Iterable[str]) -> Question:
    """The question for an enzyme that cuts at `regexp`, with the evidence of these peptides."""
    most, suggestion, evidence = 0, None, "The file does not say, and its peptides cannot tell."
    if counts := missed_cleavages(regexp, sorted(sequences)):
        worst = max(counts, key=counts.__getitem__)
        most = counts[worst]
        evidence = (
            f"The most that any of the {len(counts):,} peptides has is {most}, "
            f"in {brief(worst)}. "
            "The search may have allowed more."
        )
        if most == _USUAL_LIMIT:
            suggestion = str(most)
        elif (at_the_limit := [*counts.values()].count(most)) >= _TELLING_PEPTIDES:
            evidence += f" But {at_the_limit:,} peptides have just so many, as at a limit."
            suggestion = str(most)
    choices = tuple(str(count) for count in range(most, most + 3))
    return Question("missed-cleavages", evidence, choices, suggestion, name)


def missed_cleavages(regexp: str, sequences: Iterable[str]) -> dict[str, int]:
    """The number of uncut sites in each sequence. Empty if the pattern cannot be used."""
    try:
        pattern = GuardedPattern(regexp)
    except PatternError:
        return {}
    counts = {}
    for sequence in sequences if regexp else ():
        if (spans := pattern.spans(sequence)) is None:
            return {}
        counts[sequence] = sum(0 < start < len(sequence) for start, _ in spans)
    return counts
