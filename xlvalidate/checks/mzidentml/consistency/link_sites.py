"""The sites of links against what the search declares that their reagent reacts with."""

from collections.abc import Iterable

from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.link_sites import JudgedLink, LinkSiteFits
from xlvalidate.model.named_masses import name_of
from xlvalidate.model.residues import on_wrong_residue
from xlvalidate.model.specificity import site_name

# What each location lacks, and how it is then wrong.
_SHIFTS = {1: "1 too low, as when they are counted from 0", -1: "1 too high"}


class LinkSites(Check):
    """Finds link ends and pairs on sites that their reagent is not declared to react with."""

    name = "link-sites"
    faults = ("end", "pair", "shifted", "miscounted")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._sites = context.use(LinkSiteFits)

    @property
    def shift(self) -> int:
        """What every location lacks, if they are all off by one and that is to be reported."""
        return self._sites.step if self.wanted(self._shift_fault()) else 0

    def _shift_fault(self) -> str:
        is_error = self.wanted("miscounted") and self._sites.is_step_proven
        return "miscounted" if is_error else "shifted"

    def finish(self) -> None:
        sites, shift = self._sites, self.shift
        misfits: Iterable[JudgedLink] = sites.misfits
        if shift:
            first = next(judged for judged in misfits if sites.fits(judged, shift))
            self._report(
                self._shift_fault(),
                first,
                *next(sites.strays(first), first.ends[0]),
                how=_SHIFTS[shift],
                count=f"{len(sites.misfits):,}",
                total=f"{sites.total:,}",
                mended=f"{sites.count_fitting(shift):,}",
                change="Add 1 to" if shift > 0 else "Take 1 from",
            )
            misfits = [judged for judged in misfits if not sites.fits(judged, shift)]
        for judged in filter(lambda judged: judged.is_declared, misfits):
            strays = [*sites.strays(judged)]
            for peptide, end in strays:
                if not self._has_finding(judged, peptide, end):
                    self._report("end", judged, peptide, end)
            if not (strays or any(self._has_finding(judged, *end) for end in judged.ends)):
                peptide, end = judged.ends[1]
                other = (
                    f"{site_name(peptide, end.location or 0)} of {brief(peptide.sequence or '')}"
                )
                self._report("pair", judged, *judged.ends[0], other=other)

    def _has_finding(self, judged: JudgedLink, peptide: Peptide, end: Modification) -> bool:
        """By its own `residues`, or by the declaration that its id ref names."""
        if on_wrong_residue(peptide, end):
            return True
        if end.id_ref is None or not 0 < (location := end.location or 0) <= len(
            peptide.sequence or ""
        ):
            return False
        # That rule does not ask whether a peptide's terminus is its protein's.
        sides = [
            reagent.donor if end.role == "donor" else reagent.acceptor
            for reagent in judged.reagents
        ]
        return not any(side.allows(peptide, location) for side in sides)

    def _report(
        self, fault: str, judged: JudgedLink, peptide: Peptide, end: Modification, **more: str
    ) -> None:
        donor, acceptor, declaration = judged.reagents[0]
        site = site_name(peptide, end.location or 0)
        residue = site.rstrip("0123456789")
        named = declaration or judged.link.donor
        self.report(
            fault,
            peptide.spot_of(end),
            related=[(declaration.node.place, "the reagent")] if declaration else [],
            cause_key=(fault, named.names, residue),
            site=site,
            residue=residue,
            peptide=brief(peptide.sequence or ""),
            reagent=name_of(named, self.vocabulary) if named.names else "its reagent",
            basis="is declared for" if declaration else "reacts with",
            declared=lambda: str(donor) if donor == acceptor else f"{donor} with {acceptor}",
            **more,
        )
