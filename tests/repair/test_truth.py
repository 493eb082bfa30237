"""A file whose right values are known is damaged, and `fix` gives back the true value or none."""

import random
import re

import pytest
from lxml import etree

from tests.repair.helpers import COMPLETE, fixed
from tests.support import FIXTURES

SEQ = re.compile(r"<Seq>(\w+)</Seq>")
POSITION = re.compile(r' start="(-?\d+)" end="(-?\d+)"')
SCORED = re.compile(r'.*"MS:100(2677|3340|3344)" .* value="(11|22)[.:].*\n')
# Without scores of residue pairs, which would hold some positions where they are.
TRUTH = SCORED.sub("", COMPLETE)
FASTA = (FIXTURES / "complete.fasta").read_text()


def some(chance, pattern, damage, text, dice):
    return re.sub(pattern, lambda it: damage(it) if dice.random() < chance else it[0], text)


def shifted(start, end):
    def damage(text, dice):
        return POSITION.sub(
            lambda it: f' start="{int(it[1]) + start}" end="{int(it[2]) + end}"', text
        )

    return damage


def unknown_positions(text, dice):
    written = dice.choice(["", ' start="0" end="0"', ' start="-1" end="-1"', ' start="1"'])
    return some(dice.choice([0.5, 1]), POSITION, lambda _: written, text, dice)


def no_ends(text, dice):
    return some(0.6, r' end="\d+"', lambda _: "", text, dice)


def no_sequences(text, dice):
    return some(dice.choice([0.5, 1]), SEQ, lambda _: "", text, dice)


def parts_of_sequences(text, dice):
    def part(found):
        cut = dice.randint(2, 12)
        return f"<Seq>{dice.choice([found[1][cut:], found[1][:-cut]])}</Seq>"

    return some(0.6, SEQ, part, text, dice)


def peptide_for_sequence(text, dice):
    return re.sub(r' length="17">(\s*)<Seq>\w+', r">\1<Seq>SNFEELTGR", text)


def no_flanks(text, dice):
    return re.sub(r' pre="." post="."', "", text)


def other_software(text, dice):
    other = 'id="xiFDR" name="xiFDR"'
    return text.replace('id="sw" name="xi"', other).replace('2544" name="xi"', '2543" name="xiFDR"')


def misspelt_references(text, dice):
    return text.replace('spectraData_ref="sd"', f'spectraData_ref="{dice.choice(["SD", "sd_1"])}"')


def placeholder_accessions(text, dice):
    filler = dice.choice(["", "XXXXXXX", "000000"])
    pattern = r'(<cvParam cvRef="[\w-]+" accession="(?:UNIMOD|MS):)(?:35|4|1002545|1001251)"'
    return some(0.5, pattern, lambda it: f'{it[1]}{filler}"', text, dice)


def no_enzyme(text, dice):
    return re.sub(r"(?s)<EnzymeName>.*?</EnzymeName>", "", text)


def no_roles(text, dice):
    return some(0.7, r'<cvParam [^>]*"MS:100240[12]"[^>]*/>', lambda _: "", text, dice)


def no_group_verdicts(text, dice):
    return some(0.7, r'<cvParam [^>]*"MS:1002415"[^>]*/>', lambda _: "", text, dice)


def everything_fails(text, dice):
    return re.sub(r'(peptide_ref="stub\d" rank="1" passThreshold=")true', r"\1false", text)


POSITIONS = [
    shifted(-1, -1),
    shifted(1, 1),
    shifted(-1, 0),
    shifted(0, 1),
    unknown_positions,
    no_ends,
]
SEQUENCES = [no_sequences, parts_of_sequences, peptide_for_sequence, no_flanks]
OTHERS = [
    *(other_software, misspelt_references, placeholder_accessions, no_enzyme),
    *(no_roles, no_group_verdicts, everything_fails),
]


def statements(text):
    """Each attribute of each element that has an id, and each parameter in or under it."""
    found = set()
    for element in etree.fromstring(text.encode()).iter("{*}*"):
        owner = next(e for e in (element, *element.iterancestors()) if e.get("id"))
        if owner.get("id") == "xlvalidate":
            continue
        where = owner.get("id"), etree.QName(element).localname
        if where[1].endswith("Param"):
            found.add((*where, element.get("accession"), element.get("name"), element.get("value")))
        else:
            found.update((*where, *pair) for pair in element.attrib.items())
    return found


def hold_to_the_truth(folder, seed):
    dice, text, options = random.Random(seed), TRUTH, {}
    for damage in (dice.choice(POSITIONS), *dice.sample(SEQUENCES, 2), *dice.sample(OTHERS, 2)):
        text = damage(text, dice)
    if dice.random() < 0.3:
        (folder / "part.fasta").write_text(FASTA[: FASTA.index(">P10002")])
        options["fasta"] = (str(folder / "part.fasta"),)
    file, output = fixed(folder, text, suggested=True, **options)
    assert file.failure is None
    fix = file.extra["fix"]
    assert file.passed or fix["questions"] or fix["advice"]
    before, after = statements(text), statements(output.decode() if output else text)
    truth = statements(TRUTH)
    # Where nothing shows a start to be wrong, its end follows it.
    starts_left = {it[0] for it in (before & after) - truth if it[2] == "start"}
    untrue = {it for it in after - before - truth if not (it[2] == "end" and it[0] in starts_left)}
    assert untrue == set()
    if any(it[2] == "start" for it in after - before) and file.passed:
        assert not starts_left, "a cause is mended everywhere, or not at all"
    return len(after - before)


def test_what_fix_writes_is_true(tmp_path):
    assert sum(hold_to_the_truth(tmp_path, seed) > 0 for seed in range(12)) > 6


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12, 72))
def test_what_fix_writes_is_true_at_length(tmp_path, seed):
    hold_to_the_truth(tmp_path, seed)
