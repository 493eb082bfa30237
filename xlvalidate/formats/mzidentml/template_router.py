"""Decides which records a template reads, and which go to the parser."""

from collections.abc import Iterator

from xlvalidate.formats.mzidentml.record_text import blank, cut, records, start_tags
from xlvalidate.formats.mzidentml.rows import RowBuilder
from xlvalidate.formats.mzidentml.templates import RecordTemplates

# After so many chunks in which no record fits a template, only one chunk in so many is tried.
_PATIENCE = 8


class TemplateRouter:
    """Splits the text of a file between the record templates and lxml."""

    def __init__(self, builder: RowBuilder) -> None:
        self._builder = builder
        self._templates = RecordTemplates(builder.table)
        # Whether the parser surely stands after a record.
        self.between_records = False
        # Chunks since a template was last of use.
        self._idle = 0

    def route(self, text: str) -> Iterator[str]:
        """What of a chunk the parser must read. Each piece is parsed before the next is made."""
        uses = self._templates.uses
        if self._idle < _PATIENCE or self._idle % _PATIENCE == 0:
            yield from self._without_known_records(text)
        else:
            self.between_records = False
            yield text
        self._idle = 0 if self._templates.uses > uses else self._idle + 1

    def _without_known_records(self, text: str) -> Iterator[str]:
        """Takes the records that fit a template, and leaves the parser blanks in their place."""
        builder, templates = self._builder, self._templates
        taken: list[str] = []
        for record in records(text):
            pieces = cut(record) if self.between_records else None
            template = templates.find(builder.state, pieces) if pieces else None
            if pieces and template and (read := template.read(pieces)):
                builder.add_record(template, *read)
                templates.uses += 1
                taken.append(record)
                continue
            before, place = self._situation(), builder.place
            yield blank("".join(taken)) + record
            taken.clear()
            # If each of its tags was a tag to the parser, it does not end within a comment.
            all_parsed = 0 < builder.place - place == start_tags(record)
            self.between_records = all_parsed and builder.whole_place == builder.place
            if pieces and self.between_records and self._situation() == before:
                templates.learn(builder.state, record, pieces, builder.latest_rows, place)
        yield blank("".join(taken))

    def _situation(self) -> tuple[object, ...]:
        """What a record must leave as it was, to serve as a template."""
        builder = self._builder
        return builder.state, len(builder.faults), builder.table.forgotten
