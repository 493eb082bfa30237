import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from xlvalidate.core.writing import atomic_output


def test_a_stream_that_fails_leaves_the_old_file_and_no_draft():
    before = sorted(os.listdir()), Path("complete.mgf").read_bytes()
    with pytest.raises(KeyError), atomic_output(Path("complete.mgf")) as stream:
        stream.write(bytes(1 << 20))
        raise KeyError
    assert (sorted(os.listdir()), Path("complete.mgf").read_bytes()) == before


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_sigterm_leaves_no_draft():
    script = (
        "import pathlib, signal; from xlvalidate.core.writing import atomic_output\n"
        "with atomic_output(pathlib.Path('new')): signal.raise_signal(signal.SIGTERM)"
    )
    before = sorted(os.listdir())
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == -signal.SIGTERM
    assert sorted(os.listdir()) == before
