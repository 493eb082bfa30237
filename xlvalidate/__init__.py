"""Semantic validation of mzIdentML results and mzSpecLib libraries."""

from xlvalidate.api import convert, fix, validate
from xlvalidate.errors import ValidationError, XlvalidateError
from xlvalidate.findings import FileReport, Finding, Related, Report
from xlvalidate.version import __version__

__all__ = [
    "FileReport",
    "Finding",
    "Related",
    "Report",
    "ValidationError",
    "XlvalidateError",
    "__version__",
    "convert",
    "fix",
    "validate",
]
