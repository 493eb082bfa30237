"""The digest that each protocol calls for, made one at a time, as each may take a gigabyte."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace

from xlvalidate.audit.mods.database import ProteinDatabase
from xlvalidate.audit.mods.digest import MOST_VARIABLE, Digest
from xlvalidate.audit.mods.matches import SearchSettings
from xlvalidate.audit.mods.molecule import DeclaredModification, Molecule
from xlvalidate.audit.mods.sharing import Shared
from xlvalidate.core.progress import Progress

_SAME_MASS = 0.01


class Digests:
    """Digests a database for the protocols of a survey, and remembers what the digests held."""

    def __init__(
        self, database: ProteinDatabase, identified: Sequence[Molecule], before_search: bool
    ) -> None:
        self._database = database
        self._identified = identified
        self._before_search = before_search
        self._latest: dict[Hashable, Shared[Digest]] = {}
        self._file = ExitStack()
        # The most peptides that a run was screened with.
        self.peptides = 0
        # For each known variable modification, whether the peptides had room for it.
        self.carried: dict[DeclaredModification, bool] = {}
        self.most_variable = MOST_VARIABLE

    def of(self, protocol: SearchSettings, in_file: bool, progress: Progress) -> Shared[Digest]:
        """The digest for a protocol. `in_file` asks for one that processes can share."""
        key = protocol.enzyme, protocol.fixed, tuple(self._known(protocol))
        if key not in self._latest:
            self.close()
            identified = dict.fromkeys(p for one in self._identified for p in one.peptides)
            self._latest[key] = Shared(Digest(self._proteins(progress), identified, *key))
            self._note(self._latest[key].value, key[2])
        shared = self._latest[key]
        if in_file and not shared.path:
            self._file.enter_context(shared.in_file())
        return shared

    def close(self) -> None:
        self._file.close()
        self._latest.clear()

    def _note(self, digest: Digest, known: Sequence[DeclaredModification]) -> None:
        self.peptides = max(self.peptides, digest.peptides)
        self.carried |= {one: one in digest.codes.variable for one in known}
        self.most_variable = min(self.most_variable, digest.most_variable)

    def _known(self, protocol: SearchSettings) -> Iterator[DeclaredModification]:
        """The variable modifications to carry: after a search, on the sites where it found them.

        One that was allowed and never found must still show as a mass, and get advice.
        """
        found = {pair for molecule in self._identified for pair in _variable_sites(molecule)}
        for one in dict.fromkeys(one for one in protocol.modifications if not one.fixed):
            seen = {site for mass, site in found if abs(mass - one.mass) <= _SAME_MASS}
            if self._before_search:
                yield one
            elif sites := tuple(sorted(seen.intersection(one.sites))):
                yield replace(one, sites=sites)

    def _proteins(self, progress: Progress) -> Iterator[str]:
        for done, sequence in enumerate(self._database.sequences):
            progress("Digesting proteins", done, len(self._database.sequences))
            yield sequence


def _variable_sites(molecule: Molecule) -> Iterator[tuple[float, str]]:
    for one in molecule.variable:
        yield one.mass, one.terminus or molecule.sequence[one.position]
