"""How much work files are, which decides whether other processes pay."""

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext

from xlvalidate.core.compression import PACKED_SUFFIXES
from xlvalidate.core.sizes import WORTH_A_PROCESS, unpacked_size
from xlvalidate.core.streams import is_pipe
from xlvalidate.core.writing import descriptor_of
from xlvalidate.files.inputs import RESULTS, endings
from xlvalidate.session.options import Options

# The work on any file, in bytes of XML.
_ANY_FILE = 200_000


def processes_for(files: Sequence[str], options: Options) -> int:
    """How many processes to check these files with.

    One, where more would gain nothing, or could not read a file or the options' files.
    """
    if min(options.jobs or 1, len(files)) < 2:
        return 1
    ours = any(file == "-" or descriptor_of(file) is not None for file in files)
    read_again = filter(None, (options.baseline, *options.cv))
    if ours or any(map(is_pipe, read_again)) or _is_small(files, options):
        return 1
    return min(options.jobs or 1, len(files))


def _is_small(files: Sequence[str], options: Options) -> bool:
    """Whether all that could be done beside the largest file is less than a process costs."""
    # The size of a result says nothing of the work on its peak lists and databases.
    if options.spectra or options.fasta or options.audit == "mods" or any(map(is_pipe, files)):
        return False
    return sum(sorted(map(_work, files))[:-1]) < WORTH_A_PROCESS


def guessed_size(file: str) -> int:
    """A file's unpacked bytes, as its size and name suggest. 0 for what is no file."""
    size = os.path.getsize(file) if os.path.isfile(file) else 0
    return unpacked_size(size, file.lower().endswith(PACKED_SUFFIXES))


def _work(file: str) -> int:
    return _ANY_FILE + guessed_size(file)


def head_start(files: Sequence[str], options: Options) -> AbstractContextManager[None]:
    """Have another process begin to read one large result, before the engine is imported."""
    is_result = len(files) == 1 and files[0].lower().endswith(endings(RESULTS))
    if options.jobs == 1 or not is_result or is_pipe(files[0]) or _work(files[0]) < WORTH_A_PROCESS:
        return nullcontext()
    from xlvalidate.formats.mzidentml.worker import reading_ahead

    return reading_ahead(files[0])
