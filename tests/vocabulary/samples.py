"""Small vocabulary files, and folders that spare a test the full compilation."""

import gzip
import shutil

import pytest

from xlvalidate.core.storage import cache_dir
from xlvalidate.vocabulary import load_vocabulary
from xlvalidate.vocabulary.loading import forget_loaded
from xlvalidate.vocabulary.sources import built_in_sources, read_settings

LAB = """format-version: 1.2
data-version: 1.0

[Term]
id: LAB:1
name: Müller score
def: "Our own score, in µ." [LAB:notes]
synonym: "M score" EXACT []
is_a: MS:1001143 ! PSM-level search engine specific statistic
relationship: has_value_type xsd:double
relationship: has_order MS:1002108
"""


def stanza(accession, *lines):
    return "\n".join(["[Term]", f"id: {accession}", *lines, "", ""])


def built_in_text(prefix):
    return gzip.decompress(built_in_sources(read_settings())[prefix].content).decode()


@pytest.fixture
def private_folders(tmp_path, monkeypatch):
    """A copy of the suite's one compilation, which the test may change, and no update."""
    forget_loaded()
    load_vocabulary()
    shutil.copytree(cache_dir(), tmp_path / "cache")
    monkeypatch.setenv("XLVALIDATE_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("XLVALIDATE_DATA_DIR", str(tmp_path / "data"))
