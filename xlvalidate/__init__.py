"""Semantic validation of mzIdentML results and mzSpecLib libraries."""

from xlvalidate.api import convert, fix, prepare, validate
from xlvalidate.errors import ValidationError, XlvalidateError
from xlvalidate.findings import FileReport, Finding, Related, Report, Submission
from xlvalidate.version import __version__

__all__ = [
    "FileReport",
    "Finding",
    "Related",
    "Report",
    "Submission",
    "ValidationError",
    "XlvalidateError",
    "__version__",
    "convert",
    "fix",
    "prepare",
    "validate",
]
