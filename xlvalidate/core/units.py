"""What a term's unit does to its value."""

from xlvalidate.core.accessions import PERCENT
from xlvalidate.core.records import Param


def divisor_of(param: Param) -> int:
    """What a written value is divided by, so that a percentage becomes a fraction."""
    return 100 if param.unit_accession == PERCENT else 1
