"""One field of a group's members, read from their cells."""

from collections.abc import Sequence

from xlvalidate.engine.fields import UNKNOWN, Field, Hit
from xlvalidate.engine.joined_fields import JoinedField
from xlvalidate.engine.joins import as_hits
from xlvalidate.engine.kinds.members import ABSENT, Cell, GroupMember, hits_in
from xlvalidate.engine.task import Task


class Column:
    """Reads one field of a group rule from each member, following its references."""

    def __init__(self, field: Field, index: int, task: Task) -> None:
        self.field, self.index = field, index
        self._follow = field.follower(task.context) if isinstance(field, JoinedField) else None

    def hits(self, member: GroupMember) -> Sequence[Hit]:
        cell, follow = member.cells[self.index], self._follow
        if follow is None:
            return hits_in(cell)
        if type(cell) is str and cell is not ABSENT:
            found = follow(cell)
            return (Hit(found),) if isinstance(found, str) else found
        ends = [UNKNOWN if hit.value is None else follow(hit.value) for hit in hits_in(cell)]
        return [hit for end in ends for hit in as_hits(end)]

    def may_be_linked(self, one: GroupMember, other: GroupMember) -> bool:
        """Whether two members hold one value in two roles, or that cannot be told."""
        first, second, follow = one.cells[self.index], other.cells[self.index], self._follow
        if first is ABSENT or second is ABSENT:
            return True
        ours: Sequence[Hit] | str
        theirs: Sequence[Hit] | str
        if follow and type(first) is str and type(second) is str:
            ours, theirs = follow(first), follow(second)
        else:
            ours, theirs = self.hits(one), self.hits(other)
        if isinstance(ours, str) or isinstance(theirs, str):
            # Bare text has no role.
            return UNKNOWN in (ours, theirs)
        for our in ours:
            for their in theirs:
                if our.value == their.value and our.accession != their.accession:
                    return True
        return any(hit.value is None for hit in (*ours, *theirs))

    def cell(self, member: GroupMember) -> Cell:
        """A member's cell with its references followed. None if it cannot be told."""
        if self._follow is None:
            cell = member.cells[self.index]
            return None if cell == ((None, None),) else cell
        hits = self.hits(member)
        if any(hit.value is None for hit in hits):
            return None
        return tuple([(hit.accession, hit.value) for hit in hits])

    def text(self, member: GroupMember) -> str | None:
        """A member's first value of the field, ABSENT, or None if it cannot be told."""
        return next((hit.value for hit in self.hits(member)), ABSENT)
