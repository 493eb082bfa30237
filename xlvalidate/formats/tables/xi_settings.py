"""xiSEARCH's config file, and the thresholds in xiFDR's summary."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.formulas import RESIDUES, is_monolink, plain_mass
from xlvalidate.formats.tables.parameters import decimal
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Sites,
    Software,
    Terminus,
    Threshold,
)

XISEARCH = Software("xi", "MS:1002544")
XIFDR = Software("xiFDR", "MS:1002543")
_LEVELS = {
    "psm": Threshold("match", 0),
    "peptide pair": Threshold("peptide pair", 0),
    "residue pair": Threshold("residue pair", 0),
    "link": Threshold("residue pair", 0),
    "protein group pair": Threshold("protein pair", 0),
}
_TARGET = re.compile(r'(?m)^"?([A-Za-z ]{1,30})"?[,;\t] *"?([0-9][0-9.Ee-]*|0,[0-9]+|unrestricted)')


def read_settings(texts: Mapping[str, str]) -> Settings:
    return _config(texts.get("xi config", "")).filled_from(_summary(texts.get("xifdr summary", "")))


def _summary(text: str) -> Settings:
    version = re.search(r'xiFDR Version:"?[,;\t] *"?([\w.]+)', text)
    if not version:
        return Settings()
    targets: dict[str, str] = {}
    for level, fdr in _TARGET.findall(text.partition("Target FDRs")[2][:1000]):
        targets.setdefault(level.lower(), fdr)
    thresholds = [
        _LEVELS[level]._replace(fdr=round(fdr, 10))
        for level, written in targets.items()
        if level in _LEVELS and (fdr := decimal(written)) is not None and fdr < 1
    ]
    return Settings(
        XIFDR._replace(version=version[1]),
        thresholds=tuple(thresholds) if targets else None,
        fdr_separately=True if re.search("Self TT|Internal TT", text) else None,
    )


def _config(text: str) -> Settings:
    lines: dict[str, list[str]] = defaultdict(list)
    for line in text.splitlines():
        key, _, value = line.strip().partition(":")
        lines[key.lower()].append(value.strip())
    if not lines["crosslinker"]:
        return Settings()
    reagents: list[Reagent] = []
    modifications: list[SearchModification] = []
    for line in lines["crosslinker"]:
        if not line.lower().startswith(("noncovalent", "linear")):
            options = _options(line.partition(":")[2])
            reagents.append(_reagent(options))
            modifications += _of_reagent(reagents[-1], options.get("modifications", ""))
    for line in lines["modification"]:
        modifications += _modifications(line, reagents)
    tolerances = dict(line.lower().partition(":")[::2] for line in lines["tolerance"])
    ions = re.findall(r"(?im)^([abcxyz])ion\b", "\n".join(lines["fragment"]))
    return Settings(
        enzymes=tuple(map(_enzyme, lines["digestion"])) or None,
        missed_cleavages=parameters.agreed(map(parameters.count, lines["missedcleavages"])),
        precursor_tolerance=parameters.tolerance(tolerances.get("precursor")),
        fragment_tolerance=parameters.tolerance(tolerances.get("fragment")),
        modifications=tuple(dict.fromkeys(modifications)),
        reagents=tuple(reagents) or None,
        ion_series=tuple(dict.fromkeys(ion.lower() for ion in ions)) or None,
    )


def _options(text: str) -> dict[str, str]:
    """The options in `NAME:DSSO;MASS=158.0`, by their names in lower case."""
    pairs = (re.split("[:=]", option, maxsplit=1) for option in text.split(";"))
    return {pair[0].strip().lower(): pair[1].strip() for pair in pairs if len(pair) == 2}


def _reagent(options: Mapping[str, str]) -> Reagent:
    both = options.get("linkedaminoacids", "")
    ends = [_sites(options.get(f"{end}linkedaminoacids", both)) for end in ("first", "second")]
    stubs = filter(None, map(decimal, options.get("stubs", "").split(",")[1::2]))
    mass, rounded = parameters.mass(options.get("mass", ""))
    return Reagent(options.get("name"), mass, rounded, tuple(ends), stubs=tuple(stubs))


def _sites(text: str) -> Sites:
    """The sites in `K(0),S(0.2),nterm(0)`. None at all stands for any residue."""
    names = [name.partition("(")[0].strip().upper() for name in text.split(",")]
    if not text or {"*", "ANY", "X", "XAA"}.intersection(names):
        return parameters.sites("X", True, True)
    residues = "".join(name for name in names if len(name) == 1)
    return parameters.sites(residues, "NTERM" in names, "CTERM" in names)


def _of_reagent(reagent: Reagent, text: str) -> Iterator[SearchModification]:
    """The modifications that `NH2,17.03,OH,18.01` makes of a reagent, such as `bs3nh2`."""
    words = [word.strip() for word in text.split(",")]
    residues = parameters.letters("".join(end.residues for end in reagent.ends))
    for suffix, written in zip(words[::2], words[1::2], strict=False):
        added = decimal(written)
        if added is not None and reagent.mass is not None:
            name, mass = f"{reagent.name}{suffix}".lower(), round(reagent.mass + added, 8)
            # With nothing added it is a looplink, of which xi gives one site only.
            yield SearchModification(name, mass, reagent.precision, residues, monolink=added != 0)


def _modifications(line: str, reagents: list[Reagent]) -> Iterator[SearchModification]:
    """`SYMBOL` is the residue and the suffix, and `MASS` the weight of the modified residue."""
    kind, _, text = line.partition(":")
    options = _options(text.partition(":")[2])
    name = options.get("symbolext") or options.get("symbol", "")[1:]
    residues = parameters.letters(options.get("modified", "")).replace("X", "")
    mass, rounded = parameters.mass(options.get("deltamass") or options.get("mass", ""))
    if mass is not None and "deltamass" not in options:
        plain = plain_mass(RESIDUES.get(residues, ""))
        mass = None if plain is None else round(mass - plain, 8)
    terminus: Terminus | None = None
    for whole in ("peptide", "protein"):
        if place := options.get(f"{whole}position"):
            terminus = parameters.specificity(f"{whole} {place}")[1] or terminus
    monolink = mass is not None and any(is_monolink(mass, it.mass) for it in reagents)
    if name:
        fixed = kind.strip().lower() == "fixed"
        yield SearchModification(name, mass, rounded, residues, terminus, fixed, monolink)


def _enzyme(line: str) -> Enzyme:
    kind, _, text = line.partition(":")
    options = _options(text)
    pattern = None
    if kind.lower() == "postaaconstraineddigestion":
        blockers = options.get("constrainingaminoacids", "")
        pattern = parameters.cleavage_pattern(options.get("digested", ""), blockers)
    return Enzyme(options.get("name"), pattern)
