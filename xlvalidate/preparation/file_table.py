"""files.tsv: the files to upload, for a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence

from xlvalidate.core.text import printable
from xlvalidate.preparation.uploads import Upload

_COLUMNS = ("file", "type", "bytes", "sha1", "origin", "belongs_to", "done")
# Where a spreadsheet would begin a formula. Some also split cells at a comma or a semicolon.
_FORMULA = re.compile(r"(^|[,;])(?=[ \"]*[=+@-])")


def file_table(uploads: Sequence[Upload]) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream, "excel-tab", lineterminator="\n")
    writer.writerow(_COLUMNS)
    for it in uploads:
        related, done = ", ".join(other.name for other in it.related), ", ".join(it.done)
        origin = _FORMULA.sub(r"\1'", printable(str(it.origin)))
        writer.writerow((it.name, it.type, it.size, it.sha1, origin, related, done))
    text = stream.getvalue()
    # Without the mark, Excel misreads accents.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
