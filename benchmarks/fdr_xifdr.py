"""Compare our figures, in one step and in several, with those of the xifdr package.

Usage: python -m benchmarks.fdr_xifdr TABLE.csv.gz PYTHON_WITH_XIFDR
xifdr is AGPL. It runs in an environment of its own, and is no dependency.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.writers.fdr_results import audit
from tests.writers.xi_table import crosslink_rows, matches_of

_PEER = """
import json, sys, warnings, polars
warnings.simplefilter("ignore")
from xifdr.fdr import full_fdr
table, settings = json.load(sys.stdin)
results = []
for options in settings:
    if options.pop("best_score", False):
        options["custom_aggs"] = dict.fromkeys(("pep", "link"), polars.col("score").max())
    found = full_fdr(polars.DataFrame(table), **options)
    results.append({
        level: {
            link: [found[level].filter(fdr_group=link)[name].sum() for name in ("TT", "TD", "DD")]
            for link in ("self", "overlapping", "between")
        }
        for level in ("csm", "pep", "link")
    })
json.dump(results, sys.stdout)
"""
_NO_GUARDS = {"min_len": 0, "td_prob": 0, "td_prot_prob": 0, "td_dd_ratio": 0}
_STEPS = {**_NO_GUARDS, "csm_fdr": 0.2, "pep_fdr": 0.1, "link_fdr": 0.05}
_OUR_STEPS = {"at_fdr": {"csm": 0.2, "peptide_pair": 0.1, "residue_pair": 0.05}}
_THEIR_LEVELS = {"csm": "csm", "peptide_pair": "pep", "residue_pair": "link"}
# Each case: xifdr's options, and ours.
_CASES = {
    "all matches": (_NO_GUARDS, {}),
    "all matches, xifdr's defaults": ({}, {}),
    "5% of CSMs": ({**_NO_GUARDS, "csm_fdr": 0.05}, {"at_fdr": 0.05}),
    "5% of peptide pairs": (
        {**_NO_GUARDS, "pep_fdr": 0.05},
        {"at_fdr": 0.05, "level": "peptide_pair"},
    ),
    "5% of peptide pairs, xifdr scoring a pair by its best match": (
        {**_NO_GUARDS, "pep_fdr": 0.05, "best_score": True},
        {"at_fdr": 0.05, "level": "peptide_pair"},
    ),
    "20% of CSMs, 10% of peptide pairs, 5% of residue pairs": (_STEPS, _OUR_STEPS),
    "the same, xifdr scoring by the best match": ({**_STEPS, "best_score": True}, _OUR_STEPS),
}


def peer_row(row):
    cells = {"score": float(row["Score"]), "charge": int(row["Charge"])}
    for side in (1, 2):
        cells |= {
            f"sequence_p{side}": row[f"PepSeq{side}"],
            # With decoy_adjunct="DECOY:", xifdr 3.0.0 counts no TD as a self link.
            f"protein_p{side}": row[f"Protein{side}"].replace("DECOY:", "REV_").split(";"),
            f"start_pos_p{side}": list(map(int, row[f"PepPos{side}"].split(";"))),
            f"link_pos_p{side}": int(row[f"LinkPos{side}"]),
            f"decoy_p{side}": row[f"Decoy{side}"] == "TRUE",
        }
    return cells


def main(table, python):
    rows = crosslink_rows(table)
    given = json.dumps([list(map(peer_row, rows)), [peer for peer, _ in _CASES.values()]])
    peer = subprocess.run(
        [python, "-c", _PEER], input=given, stdout=subprocess.PIPE, text=True, check=True
    )
    for (case, (_, options)), theirs in zip(_CASES.items(), json.loads(peer.stdout), strict=True):
        with tempfile.TemporaryDirectory() as folder:
            extra = audit(Path(folder), matches_of(rows), **options).extra
        ours = extra["fdr"].get("at_fdr", extra)["levels"]
        print(f"{case} (TT, TD, DD)")
        for level, their_level in _THEIR_LEVELS.items():
            counts = {
                link: [cell[name] for name in ("TT", "TD", "DD")]
                for link, cell in ours[level].items()
            }
            print(f"  {level:13} ours  {counts}\n  {'':13} xifdr {theirs[their_level]}")


if __name__ == "__main__":
    main(*sys.argv[1:])
