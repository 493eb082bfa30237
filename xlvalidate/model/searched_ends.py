"""The donors and acceptors that the protocols declare, by the ids that link ends refer to."""

from functools import cached_property

from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener
from xlvalidate.model.index import Index
from xlvalidate.model.links import differ
from xlvalidate.model.protocols import SearchModification


class SearchedEnds(Listener):
    """The link ends that the protocols declare. Ask only once the protocols have been read."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)

    @cached_property
    def searched(self) -> list[SearchModification]:
        protocols = filter(None, self._index.protocols.values())
        return [searched for protocol in protocols for searched in protocol.modifications]

    @cached_property
    def by_id(self) -> dict[str | None, list[SearchModification]]:
        """The declarations under each id. Several protocols may use one id."""
        found: dict[str | None, list[SearchModification]] = {}
        for searched in self.searched:
            if searched.id:
                found.setdefault(searched.id, []).append(searched)
        return found

    def fits(self, id_ref: str | None, role: str) -> bool:
        """Whether the declaration that `id_ref` names can be of this role.

        An id that no protocol has is another rule's matter.
        """
        meant = self.by_id.get(id_ref, ())
        return not meant or any(searched.role == role for searched in meant)

    def reagent(self, id_ref: str | None) -> frozenset[str]:
        """The id of a link end, and those of the donors that may be of the same reagent.

        Empty for what is no link end.
        """
        ends = [searched for searched in self.by_id.get(id_ref, ()) if searched.role]
        donors = [searched for searched in self.searched if searched.role == "donor"]
        alike = [donor for donor in donors if any(self._may_be_one(donor, end) for end in ends)]
        return frozenset(searched.id for searched in (*ends, *alike) if searched.id)

    def _may_be_one(self, donor: SearchModification, other: SearchModification) -> bool:
        """Where the names agree and the values do not, the fault is the protocol's."""
        if donor.link == other.link or not (donor.link and other.link):
            return True
        if not set(donor.names).isdisjoint(other.names):
            return True
        both_whole = {(donor.link, "acceptor"), (other.link, "donor")} <= self._sides
        return not (both_whole or differ(donor.names, other.names, self.vocabulary))

    @cached_property
    def _sides(self) -> set[tuple[str | None, str | None]]:
        return {(searched.link, searched.role) for searched in self.searched}
