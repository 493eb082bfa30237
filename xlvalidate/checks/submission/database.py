"""The file's proteins against the FASTA databases given."""

from os.path import basename
from typing import Any

from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.databases import Databases


class Database(Check):
    """Reports the proteins that the FASTA databases lack, or have with another sequence."""

    name = "fasta"
    faults = ("missing", "sequence")
    format = "mzIdentML"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._databases = context.use(Databases)

    @on("/MzIdentML")
    def _compare(self, root: object) -> None:
        database = listed([basename(path) for path in self.context.options.fasta], "or")
        for protein, difference, other in self._databases.misfits:
            accession = brief(protein.accession or "")
            values: dict[str, Any] = {"accession": accession, "database": database}
            if difference:
                self.report("sequence", protein.spot, difference=difference, **values)
            else:
                advice = f"Its sequence is there as '{other}'." if other else ""
                self.report("missing", protein.spot, suggestion=advice, **values)
