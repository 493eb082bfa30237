"""Checks a file that is given as bytes, or open, and not by its path."""

import io
import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from xlvalidate.core.streams import CHUNK
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import Report
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

_UNNAMED = "content.mzid"
_DECLARED_ENCODING = re.compile(r"""\A(\ufeff?<\?xml[^>]*?encoding\s*=\s*["'])[\w.-]+""")


def check_content(
    content: bytes | bytearray | memoryview | IO[bytes] | IO[str], options: Options
) -> Report:
    """It is copied to a temporary file, since lines are found in a second reading.

    The report has the open file's name, or "-". No peak list is looked for beside it.
    """
    stream = io.BytesIO(content) if isinstance(content, bytes | bytearray | memoryview) else content
    name = getattr(stream, "name", None)
    name = name if isinstance(name, str) and name and not name.startswith("<") else "-"
    with TemporaryDirectory(prefix="xlvalidate-") as folder:
        copy = Path(folder, _UNNAMED if name == "-" else os.path.basename(name))
        try:
            _copy(stream, copy)
        except (OSError, ValueError) as error:
            raise XlvalidateError(f"Cannot read the open file: {error}.") from None
        report = check_files([str(copy)], options.for_path(name))
    for file in report.files:
        file.path, file.failure = name, file.failure and file.failure.replace(str(copy), name)
    return report


def _copy(stream: IO[bytes] | IO[str], path: Path) -> None:
    with path.open("wb") as copy:
        while chunk := stream.read(CHUNK):
            if isinstance(chunk, str):
                # Text has been decoded already, so the encoding that it declares no longer holds.
                text = chunk if copy.tell() else _DECLARED_ENCODING.sub(r"\1UTF-8", chunk)
                copy.write(text.encode("utf-8", "surrogateescape"))
            else:
                copy.write(chunk)
