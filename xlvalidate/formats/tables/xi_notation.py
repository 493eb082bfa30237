"""The peptides of xi's tables, in which a modification is a suffix in small letters."""

import re
from collections.abc import Iterable

from xlvalidate.core.text import brief
from xlvalidate.formats.tables import cells, parameters
from xlvalidate.formats.tables.cells import RowError
from xlvalidate.formats.tables.formulas import is_monolink
from xlvalidate.formats.tables.notation import bracketed, by_name_or_mass, residues, split_list
from xlvalidate.formats.tables.records import Modification, SearchModification

_FLANKED = re.compile(r"(?:[A-Z-][a-z0-9]*)?\.(.+)\.(?:[A-Z-][a-z0-9]*)?")


class XiNotation:
    """Reads peptides, with the masses that a search gave to their suffixes."""

    def __init__(self, definitions: Iterable[SearchModification]) -> None:
        self._defined: dict[str, list[SearchModification]] = {}
        for definition in definitions:
            if definition.name:
                self._defined.setdefault(definition.name.lower(), []).append(definition)

    def read(self, text: str) -> tuple[str, list[Modification]]:
        """A peptide's plain residues and its modifications."""
        sequence, written = _residues_and_suffixes(text)
        return sequence, [it for entry in written for it in self._modifications(sequence, *entry)]

    def define(self, symbols: str, deltas: str, linker_mass: str) -> None:
        """Take the masses of the variable modifications from the table, for want of a config."""
        names, masses = split_list(symbols), split_list(deltas)
        for symbol, written in zip(names, masses, strict=True) if len(names) == len(masses) else ():
            if symbol[1:].lower() not in self._defined:
                mass = cells.real(written, "the modification's mass")
                # xi subtracts one rounded mass from another, and writes every digit.
                rounded = max(cells.precision(written), 5e-6)
                monolink = is_monolink(mass, parameters.decimal(linker_mass))
                definition = SearchModification(symbol[1:], mass, rounded, monolink=monolink)
                self._defined[symbol[1:].lower()] = [definition]

    def _modifications(self, sequence: str, position: int, suffix: str) -> list[Modification]:
        """What a suffix stands for: one modification, or two that the settings define."""
        names = [suffix]
        if suffix.lower() not in self._defined:
            for name in self._defined:
                if suffix.startswith(name) and suffix[len(name) :] in self._defined:
                    names = [name, suffix[len(name) :]]
        return [self._modification(sequence, position, name) for name in names]

    def _modification(self, sequence: str, position: int, name: str) -> Modification:
        definitions = self._defined.get(name.lower())
        if not definitions:
            return by_name_or_mass(position, name)
        residue = sequence[position - 1 : position]
        fitting = [it for it in definitions if residue in it.residues and not it.terminus]
        if not fitting:
            # xi writes a modification of a terminus on the residue beside it.
            for end, beside, name_of_end in ((0, 1, "N"), (len(sequence) + 1, len(sequence), "C")):
                terminal = [it for it in definitions if f" {name_of_end}-" in (it.terminus or "")]
                if terminal and position == beside:
                    fitting, position = terminal, end
                    break
        chosen = (fitting or definitions)[0]
        return Modification(position, chosen.name, chosen.mass, chosen.precision, chosen.monolink)


def _residues_and_suffixes(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The residues of `R.LKCcmASK.F` or `LKC(cm)ASK`, and each modification with its position."""
    if flanked := _FLANKED.fullmatch(text):
        text = flanked[1]
    if "(" in text or "[" in text:
        return bracketed(text)
    suffixes = re.split("[A-Z]", text)
    sequence = re.sub("[^A-Z]", "", text)
    if not sequence or not re.fullmatch(r"(?:[\w+-]|\.(?=[0-9]))*", text):
        raise RowError(f"the peptide '{brief(text)}' is not of the form LKCcmASK")
    found = [(at, suffix.removesuffix("-")) for at, suffix in enumerate(suffixes) if suffix]
    if found and found[-1][0] == len(sequence) and re.fullmatch("-[a-z].*", found[-1][1]):
        found[-1] = (len(sequence) + 1, found[-1][1][1:])
    return residues(sequence), found
