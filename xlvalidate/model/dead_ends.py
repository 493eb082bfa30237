"""The terms for what a reagent leaves when its second end meets water, ammonia or Tris."""

from xlvalidate.chemistry.constants import QUENCHERS
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS, is_entry_of
from xlvalidate.vocabulary import Term, Vocabulary

# XLMOD's names are sound where its relations are not: many point at another reagent.
_XLMOD_NAMES = {"water": "hydrolyzed {}", "ammonia": "ammonium amidated {}"}


def dead_end_term(reagent: Term, quencher: str, vocabulary: Vocabulary) -> Term | None:
    """The term for a reagent's product with one of the `QUENCHERS`, in XLMOD or else in Unimod."""
    if reagent.prefix == "XLMOD" and quencher in _XLMOD_NAMES:
        for term in vocabulary.named(_XLMOD_NAMES[quencher].format(reagent.name), "XLMOD"):
            return term
    if reagent.mono_mass is None:
        return None
    near = vocabulary.unimod_near(reagent.mono_mass + QUENCHERS[quencher], SAME_REAGENT_DALTONS)
    return next((it for it in near if is_entry_of(it, reagent.mono_mass, vocabulary)), None)
