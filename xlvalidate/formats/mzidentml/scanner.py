"""One streaming pass of lxml over a document, giving plain rows that can cross a pipe."""

from collections.abc import Iterator

from xlvalidate.core.records import Fault
from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.feeder import MOST_BETWEEN_TAGS, Break, Feeder
from xlvalidate.formats.mzidentml.messages import Landmark, ScanMessage
from xlvalidate.formats.mzidentml.rows import RowBuilder
from xlvalidate.formats.mzidentml.states import StateTable
from xlvalidate.formats.mzidentml.template_router import TemplateRouter

MOST_IN_RECORD = 1_000_000
# Each costs a state of the parser, which is many times dearer than a term that was seen before.
MOST_NEW_TERMS = 50_000
# Each batch costs the rules some time, however short its columns are.
CHUNKS_PER_MESSAGE = 4


def scan(source: Source, version: str, namespace: str) -> Iterator[ScanMessage]:
    builder = RowBuilder(StateTable(version, namespace))

    def root_is_closed() -> bool:
        return builder.place > 0 and not builder.state.position.path

    feeder = Feeder(source, builder, trusted_prolog=True, root_is_closed=root_is_closed)
    router = TemplateRouter(builder)
    place = since_last_tag = terms_before_record = 0
    landmarks: list[tuple[int, ...]] = []
    for number, length in enumerate(feeder.feed(router.route), 1):
        since_last_tag = since_last_tag + length if builder.place == place else 0
        if builder.whole_place > place:
            terms_before_record = builder.table.terms_learnt
        place = builder.place
        if since_last_tag > MOST_BETWEEN_TAGS:
            feeder.close("stalled")
            feeder.stopped = feeder.stopped or Break("stalled", "")
            break
        if place - builder.whole_place > MOST_IN_RECORD:
            feeder.stopped = Break("limit", f"one record has more than {MOST_IN_RECORD:,} elements")
            break
        if builder.table.terms_learnt - terms_before_record > MOST_NEW_TERMS:
            problem = f"one record has more than {MOST_NEW_TERMS:,} terms"
            feeder.stopped = Break("limit", problem, "", feeder.line, feeder.column)
            break
        if router.between_records:
            landmarks.append(tuple(Landmark(place, feeder.offset, feeder.line, feeder.column)))
        # Faults do not wait, so that they are few, and none is taken for that of a cut-off tag.
        if builder.faults or number % CHUNKS_PER_MESSAGE == 0:
            batches, faults = builder.take()
            yield ScanMessage(batches, _bare(faults), source.done, landmarks)
            landmarks = []
    if not feeder.stopped:
        # Before the faults that only the end shows.
        yield ScanMessage(builder.batches.take(), [], source.done, [])
    builder.report_missing_sections()
    batches, faults = builder.take()
    if feeder.stopped:
        # The last tag may be the one that is cut off.
        faults = [fault for fault in faults if fault.place < builder.place]
    end = tuple(feeder.stopped or ()) or True
    yield ScanMessage(batches, _bare(faults), source.done, landmarks, end)


def _bare(faults: list[Fault]) -> list[tuple[object, ...]]:
    return [tuple(fault) for fault in faults]
