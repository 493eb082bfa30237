"""What MIAPE asks that no one record can answer: the provider's details, and decoy databases."""

from typing import NamedTuple

from xlvalidate.core.records import Node, Spot
from xlvalidate.core.text import listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.index import Index
from xlvalidate.vocabulary.lookup import reachable

_NAME, _EMAIL, _AFFILIATION = "MS:1000586", "MS:1000589", "MS:1000590"
_DECOY_DETAILS = TermSet(ancestors=("MS:1001450",))


class _Contact(NamedTuple):
    named: bool
    names_organization: bool
    has_email: bool
    # Its affiliations, or its parent.
    above: list[str]


class Miape(Check):
    """Finds a provider without contact details, and decoy databases that are not described."""

    name = "miape"
    faults = ("provider-details", "decoy-details")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._contacts: dict[str, _Contact] = {}
        self._provider: tuple[Spot, str] | None = None

    @on("Provider/ContactRole")
    def _role(self, node: Node) -> None:
        self._provider = node.spot(), node.attrs.get("contact_ref") or ""

    @on("Person", "Organization")
    def _contact(self, node: Node) -> None:
        names = [node.value(_NAME), *map(node.attrs.get, ("name", "firstName", "lastName"))]
        named = any(map(_given, names))
        self._contacts[node.attrs.get("id") or ""] = _Contact(
            named,
            (named and node.shape.tag == "Organization") or _given(node.value(_AFFILIATION)),
            "@" in (node.value(_EMAIL) or ""),
            [child.attrs.get("organization_ref") or "" for child in node.children],
        )

    def finish(self) -> None:
        if self._provider:
            self._judge_provider(*self._provider)
        evidence = self._index.all_evidence
        refs = {found.protein.database_ref for found in evidence if found.decoy and found.protein}
        for name, database in self._index.databases.items():
            if name in refs and database and not self._describes_decoys(database):
                self.report("decoy-details", database)

    def _judge_provider(self, spot: Spot, ref: str) -> None:
        known = self._contacts
        refs = [ref, *reachable(ref, lambda name: known[name].above if name in known else ())]
        if not all(name in known for name in refs):
            return
        details = {
            "a name": known[ref].named,
            "an organisation": any(known[name].names_organization for name in refs),
            "an e-mail address": any(known[name].has_email for name in refs),
        }
        if missing := [detail for detail, present in details.items() if not present]:
            self.report("provider-details", spot, contact=ref, missing=listed(missing))

    def _describes_decoys(self, database: Node) -> bool:
        return any(
            _DECOY_DETAILS.holds(param.accession, self.vocabulary)
            or _DECOY_DETAILS.may_be_meant(param, self.vocabulary)
            for param in database.shape.params
        )


def _given(text: str | None) -> bool:
    return bool(text and text.strip())
