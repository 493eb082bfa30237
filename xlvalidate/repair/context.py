"""What a repair may know and ask."""

from collections.abc import Collection, Iterator

from xlvalidate.checks.submission.peak_lists import PeakLists
from xlvalidate.core.progress import Progress
from xlvalidate.core.records import Reader
from xlvalidate.core.streams import Source
from xlvalidate.engine.context import Context
from xlvalidate.engine.options import RunOptions
from xlvalidate.questions.answers import Answers
from xlvalidate.questions.topics import Question
from xlvalidate.repair.fingerprints import Fingerprints
from xlvalidate.repair.mzidentml.new_terms import Latest, NewTerms
from xlvalidate.repair.mzidentml.outline import CONTAINERS
from xlvalidate.repair.record import Record
from xlvalidate.repair.writer.elements import Element, elements
from xlvalidate.repair.writer.files import exact_texts
from xlvalidate.vocabulary import Vocabulary

_ELEMENT, _ATTRIBUTE = "reader.element", "reader.attribute"


class RepairContext(Context):
    """The context of a pass of `fix`: also the text of the file, the answers and the questions."""

    def __init__(
        self,
        path: str,
        reader: Reader,
        vocabulary: Vocabulary,
        options: RunOptions,
        progress: Progress,
        *,
        source: Source,
        answers: Answers,
    ) -> None:
        """`path` is that of the user's file, and `source` may be a draft of its repair."""
        super().__init__(path, reader, vocabulary, options, progress)
        self.source = source
        self.answers = answers
        # By key, each with its rule: those that have no answer.
        self.questions: dict[str, tuple[str, Question]] = {}
        # By rule: what would let us mend the rest.
        self.advice: dict[str, str] = {}

    def listen(self) -> None:
        """Start the listeners that every repair relies on, ahead of all others."""
        self.latest = self.use(Latest)
        self.terms = self.use(NewTerms)
        self.record = self.use(Record)
        self.fingerprints = self.use(Fingerprints)

    @property
    def looks_beside(self) -> bool:
        """Whether the profile, like PRIDE's, looks for peak lists in the file's own folder."""
        return self.use(PeakLists).look_beside

    @property
    def has_unread_markup(self) -> bool:
        """Whether the reader may have passed over an element or attribute of a strange name."""
        tasks = (*self.subscribers.get(_ELEMENT, ()), *self.subscribers.get(_ATTRIBUTE, ()))
        return any(task.count for task in tasks)

    def elements(self, places: Collection[int] | None = None) -> Iterator[Element]:
        """Reads the file once more, for these elements or for all, as they are written."""
        left = None if places is None else len(places)
        for element in elements(exact_texts(self.source), CONTAINERS) if left != 0 else ():
            if places is None or element.place in places:
                yield element
                if left is not None and not (left := left - 1):
                    return
