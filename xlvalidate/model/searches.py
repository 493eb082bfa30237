"""What kind of search made a list, and which databases it read."""

from collections.abc import Collection, Iterator, Sequence

from xlvalidate.core.accessions import DE_NOVO_SEARCH, LIBRARY_SEARCH
from xlvalidate.core.records import Node, Param
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol
from xlvalidate.vocabulary import Vocabulary

# De novo, a spectral library, and a library beside a database.
WITHOUT_PROTEINS = (DE_NOVO_SEARCH, LIBRARY_SEARCH, "MS:1002755")
_NO_DATABASE = "MS:1000394"


def may_hold(params: Sequence[Param], terms: TermSet, vocabulary: Vocabulary) -> bool:
    """Whether one of `terms` is among the parameters, or a faulty term may stand for it."""
    return any(
        terms.holds(param.accession, vocabulary) or terms.may_be_meant(param, vocabulary)
        for param in params
    )


def may_declare(protocol: Protocol, accessions: tuple[str, ...], vocabulary: Vocabulary) -> bool:
    holders = protocol.node.all("SearchType") + protocol.node.all("AdditionalSearchParams")
    return any(may_hold(h.shape.params, TermSet(accessions), vocabulary) for h in holders)


def searches(index: Index) -> Iterator[tuple[Protocol | None, set[str]]]:
    """The protocol and the databases of each search."""
    for nodes in index.searches.values():
        for node in nodes:
            if node.shape.tag == "SpectrumIdentification":
                ref = node.attrs.get("spectrumIdentificationProtocol_ref")
                yield index.protocols.get(ref or ""), _databases(node)


def databases_of(index: Index, node: Node) -> set[str]:
    """The databases that were searched for the list that an element is in."""
    around = node.shape.container
    named = index.searches.get(around.attrs.get("id") or "", ()) if around else ()
    return {name for search in named for name in _databases(search)}


def maps_to_proteins(index: Index, protocol: Protocol | None, databases: Collection[str]) -> bool:
    """Whether this is known to be a search of a sequence database."""
    if protocol is None or may_declare(protocol, WITHOUT_PROTEINS, index.vocabulary):
        return False
    nodes = [index.databases.get(name) for name in databases]
    return not nodes or not all(node and _is_placeholder(node) for node in nodes)


def _databases(search: Node) -> set[str]:
    return {ref.attrs.get("searchDatabase_ref") or "" for ref in search.all("SearchDatabaseRef")}


def _is_placeholder(database: Node) -> bool:
    return any(node.has(_NO_DATABASE) for node in (database, *database.children))
