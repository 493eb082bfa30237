"""Decides which searches a submission has, and which files belong to each."""

from xlvalidate.core.progress import Progress
from xlvalidate.preparation.building import Builder
from xlvalidate.preparation.inventory import Inventory
from xlvalidate.preparation.pairing import Databases, pair_peak_lists
from xlvalidate.preparation.searches import Search, supersedes, table_searches


def plan_searches(inventory: Inventory, builder: Builder, progress: Progress) -> list[Search]:
    """Each search once, in the form that is to be taken. Its other forms are its `others`."""
    searches = [Search([found]) for found in inventory.of("result")]
    for search in searches:
        builder.survey(search, search.first.path)
        if not search.survey.complete:
            builder.make_readable(search)
    searches += table_searches(inventory)
    wanted = {cited: it.first for it in searches for cited in it.survey.peak_lists}
    pairs = pair_peak_lists(wanted, inventory.of("peak list"), progress)
    databases = Databases(inventory.of("fasta"))
    for search in searches:
        search.pairs = {cited: pairs[cited] for cited in search.survey.peak_lists}
        search.databases = databases.of(search.survey, search.first, search.is_archive)
    for search in list(searches):
        for other in searches:
            if other is not search and (reason := supersedes(other, search)):
                search.reason = f"{other.first.origin} {reason}, and is taken in its place."
                other.others += [search, *search.others]
                searches.remove(search)
                break
    return searches
