"""Which AnalysisSoftware is the entry that `fix` writes."""

from xlvalidate.core.accessions import CUSTOM_SOFTWARE
from xlvalidate.core.records import Node

OUR_NAME = "xlvalidate"


def is_ours(software: Node) -> bool:
    name = software.first("SoftwareName")
    return name is not None and name.value(CUSTOM_SOFTWARE) == OUR_NAME
