"""What only the author of a file knows: the questions, and the answers that each can take."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.accessions import (
    ANALYSIS_SOFTWARE,
    CLEAVAGE_AGENT,
    ENGINE_SCORE,
    ION_SERIES,
    PROTEIN_STATISTIC,
    SEARCH_TYPE,
    SPECIAL_PROCESSING,
)
from xlvalidate.core.text import listed
from xlvalidate.core.values import number
from xlvalidate.questions.conversion_topics import (
    LEAVE_OUT,
    SPECTRA_FORMATS,
    read_fixed,
    read_mass,
    read_sites,
)
from xlvalidate.vocabulary import Term, Vocabulary

NOT_STATED, AS_NAMED, UNKNOWN, NONE = "not stated", "as named", "unknown", "none"
# What a Threshold says, as free text, for the answer NOT_STATED.
UNSTATED_THRESHOLD = "threshold not stated"
AS_WRITTEN = "as written"
MOST_PEPTIDES, ALL, YES = "most peptides", "all", "yes"
FROM_PEAK_LIST, NONE_OF_THESE = "from the peak list", "none of these"

_ACCESSION = re.compile(r"([A-Za-z]+:[0-9]+)(?: \(.*\))?")
_TOLERANCE = re.compile(r"(?i)(?:±|\+/?-)? *([0-9.e+-]+) *(ppm|da|daltons?)")
# The branches of scores and statistics, from which a threshold takes its term.
_THRESHOLDS = (
    "MS:1001405",
    ENGINE_SCORE,
    "MS:1001302",
    "MS:1002105",
    "MS:1002482",
    PROTEIN_STATISTIC,
)

# Gives the answer in its plain form, with accessions for terms. Raises ValueError with the reason.
Reading = Callable[[str, Vocabulary], str]


class Topic(NamedTuple):
    """One kind of question: its wording, and the function that reads an answer to it."""

    # It can hold {subject}.
    text: str
    read: Reading


@dataclass(frozen=True)
class Question:
    """A question about one file, with the evidence, the choices and any suggestion."""

    topic: str
    evidence: str
    choices: tuple[str, ...]
    suggestion: str | None = None
    # Which enzyme, mass or program it is about. Never an id or a line, which differ by export.
    subject: str = ""
    # Whether only the choices will do.
    closed: bool = False

    @property
    def key(self) -> str:
        return f"{self.topic}/{self.subject}" if self.subject else self.topic

    @property
    def text(self) -> str:
        return TOPICS[self.topic].text.format(subject=self.subject)

    def read(self, answer: str, vocabulary: Vocabulary) -> str:
        read = TOPICS[self.topic].read
        value = read(answer, vocabulary)
        if self.closed and value not in [read(choice, vocabulary) for choice in self.choices]:
            raise ValueError(f"'{answer}' does not fit. Give {listed(self.choices, 'or')}.")
        return value


def _word(*words: str) -> Reading:
    def read(answer: str, vocabulary: Vocabulary) -> str:
        if answer.casefold() not in words:
            raise ValueError(f"'{answer}' is not {listed([repr(word) for word in words], 'or')}.")
        return answer.casefold()

    return read


def _term(kind: str, fits: Callable[[Term, Vocabulary], bool], word: str = "") -> Reading:
    def read(answer: str, vocabulary: Vocabulary) -> str:
        if word and answer.casefold() == word:
            return word
        given = _ACCESSION.fullmatch(answer)
        terms = [vocabulary.get(given[1].upper())] if given else vocabulary.named(answer)
        fitting = [term for term in terms if term and not term.obsolete and fits(term, vocabulary)]
        exact = [term for term in fitting if term.name.casefold() == answer.casefold()]
        if len(fitting := exact or fitting) > 1:
            raise ValueError(
                f"'{answer}' can mean {listed([term.label for term in fitting], 'or')}."
            )
        if not fitting:
            other = f", nor '{word}'" if word else ""
            raise ValueError(
                f"'{answer}' is not the name or accession of {kind}{other}. "
                "`xlvalidate cv search` finds terms."
            )
        return fitting[0].accession

    return read


def _under(*ancestors: str) -> Callable[[Term, Vocabulary], bool]:
    return lambda term, vocabulary: not vocabulary.ancestors(term.accession).isdisjoint(ancestors)


def _count(answer: str, vocabulary: Vocabulary) -> str:
    if not re.fullmatch("[0-9]{1,4}", answer):
        raise ValueError(f"'{answer}' is not a whole number from 0 up.")
    return str(int(answer))


def _step(answer: str, vocabulary: Vocabulary) -> str:
    steps = {"-1": "-1", "+1": "+1", "1": "+1", "0": AS_WRITTEN, AS_WRITTEN: AS_WRITTEN}
    if answer.casefold() not in steps:
        raise ValueError(f"'{answer}' is not -1, +1 or '{AS_WRITTEN}'.")
    return steps[answer.casefold()]


def _letters(answer: str, vocabulary: Vocabulary) -> str:
    if not re.fullmatch("[A-Z]([, ]+[A-Z])*", answer):
        raise ValueError(f"'{answer}' is not a list of one-letter codes, such as 'S T Y'.")
    return " ".join(re.findall("[A-Z]", answer))


def _threshold(answer: str, vocabulary: Vocabulary) -> str:
    if answer.casefold() == NOT_STATED:
        return NOT_STATED
    if answer.casefold() in (NONE, "no threshold"):
        return NONE
    name, _, written = (part.strip() for part in answer.rpartition("="))
    value = number(written.removesuffix("%"))
    if not name or value is None:
        example = "PSM-level global FDR = 0.01"
        raise ValueError(f"'{answer}' is not '{NOT_STATED}', '{NONE}' or of the form '{example}'.")
    accession = _term("a score or an error rate", _under(*_THRESHOLDS))(name, vocabulary)
    value /= 100 if written.endswith("%") else 1
    if (term := vocabulary.get(accession)) and term.is_fraction and not 0 <= value < 1:
        raise ValueError(f"{term.name} is a fraction below 1. For 1 percent, write 0.01 or 1%.")
    return f"{accession} = {value:.12g}"


def _tolerance(answer: str, vocabulary: Vocabulary) -> str:
    found = _TOLERANCE.fullmatch(answer)
    value = number(found[1]) if found else None
    if not found or value is None or not 0 < value < math.inf:
        raise ValueError(f"'{answer}' is not a tolerance such as '10 ppm' or '0.02 Da'.")
    return f"{value:.12g} {'ppm' if found[2].lower() == 'ppm' else 'Da'}"


def tolerance_in(value: str) -> Tolerance:
    """The tolerance that an answer's plain form, such as "10 ppm", stands for."""
    size, unit = value.split()
    return Tolerance(float(size), unit)


def _ion_series(answer: str, vocabulary: Vocabulary) -> str:
    """The plain form is accessions with spaces between them."""
    read = _term("an ion series, such as b or y", _under(*ION_SERIES))
    accessions = []
    for word in re.split(r"\s*(?:[,;]|\band\b)[,;\s]*(?:and\s+)?", answer.strip(",; ")):
        name = f"param: {word.removesuffix(' ions').removesuffix(' ion')} ion"
        accessions.append(read(name if vocabulary.named(name) else word, vocabulary))
    return " ".join(dict.fromkeys(accessions))


_CUT_OFF = "Which cut-off decided whether {} passes?"
TOPICS = {
    "threshold": Topic(_CUT_OFF.format("a match"), _threshold),
    "protein-threshold": Topic(_CUT_OFF.format("a protein or an interaction"), _threshold),
    "parent-tolerance": Topic("Which precursor mass tolerance did the search use?", _tolerance),
    "fragment-tolerance": Topic("Which fragment mass tolerance did the search use?", _tolerance),
    "ion-series": Topic("Which ion series did the search consider?", _ion_series),
    "missed-cleavages": Topic(
        "How many missed cleavages of {subject} did the search allow?", _count
    ),
    "enzyme": Topic("Which enzyme did the search use?", _term("an enzyme", _under(CLEAVAGE_AGENT))),
    "software": Topic(
        "Which program is '{subject}'?", _term("a program", _under(ANALYSIS_SOFTWARE), AS_NAMED)
    ),
    "reagent": Topic(
        "Which reagent made the links of {subject}?",
        _term("a crosslinker", lambda term, _: term.is_crosslinker, UNKNOWN),
    ),
    "modification": Topic(
        "Which modification is {subject}?",
        _term("a Unimod entry", lambda term, _: term.prefix == "UNIMOD", NONE_OF_THESE),
    ),
    "link-sites": Topic("By which step shall the location of every link end move?", _step),
    "residues": Topic("Which residues does '{subject}' stand for?", _letters),
    "leading-protein": Topic("Which proteins of a group lead it?", _word(MOST_PEPTIDES, ALL)),
    "protein-count": Topic(
        "Shall the count of identified proteins become that of the groups that pass?",
        _word(YES, "no"),
    ),
    "reference": Topic(
        "Does the {subject} that leads nowhere mean the only one in the file?", _word(YES, "no")
    ),
    "first-position": Topic(
        "Which number does the export give the first residue of a protein?", _word("0", "1")
    ),
    "search-type": Topic(
        "What kind of search was it?", _term("a search type", _under(SEARCH_TYPE))
    ),
    "special-processing": Topic(
        "Were the results processed in a special way?",
        _term("special processing", lambda term, _: term.accession in SPECIAL_PROCESSING, NONE),
    ),
    "separate-fdr": Topic(
        "Did self links and heteromeric links have an FDR each?", _word("yes", "no")
    ),
    "mass": Topic("Which mass does {subject} add?", read_mass),
    "reagent-sites": Topic("Which sites does {subject} link?", read_sites),
    "fixed-modifications": Topic("Which fixed modifications did the search have?", read_fixed),
    "spectra-format": Topic("In which format were the spectra searched?", _word(*SPECTRA_FORMATS)),
    "failed-rows": Topic(
        "Shall the rows that fail the {subject} test be left out?", _word(LEAVE_OUT)
    ),
    "spectrum-ids": Topic(
        "Shall each spectrumID become the id that its spectrum has in the peak list?",
        _word(FROM_PEAK_LIST),
    ),
}
