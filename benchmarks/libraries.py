"""Compare xlvalidate with the validator of the `mzspeclib` package, which is run offline.

python -m venv peer && peer/bin/pip install mzspeclib==1.0.7
python benchmarks/libraries.py speed --peer peer/bin/python
python benchmarks/libraries.py findings --peer peer/bin/python FOLDER
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OURS = [sys.executable, "-m", "xlvalidate", "check", "--format", "json", "--min-level", "info"]
# What the peer's message says, and our rules for the same fault. The first match counts.
SAME_FAULT = [
    (r"Library_has_format_version|format_version_first", ["library-version"]),
    (r"Library_has_name", ["library-name"]),
    (r"Spectrum_has_unique_key", ["library-key-unique"]),
    (r"Spectrum_has_index", ["library-index"]),
    (r"Spectrum_has_precursor_charge", ["library-precursor-charge"]),
    (r"Spectrum_has_precursor_mz", ["library-precursor-mz"]),
    (r"Spectrum_has_aggregation", ["library-aggregation-type"]),
    (r"Analyte_has_any_mass", ["analyte-mass"]),
    (r"Analyte_has_charge", ["analyte-charge", "library-charge-section"]),
    (r"peak_annotations", ["annotation-syntax"]),
    (r"Could not resolve term", ["library-term-unknown"]),
    (r"resolved to", ["library-term-name", "library-term-name-variant"]),
    (r"must be a term derived", ["library-value-term", "library-value-kind"]),
    (r"must be a value of type", ["library-value-type"]),
    (r"must have a unit", ["library-unit", "library-unit-missing"]),
]


def run_peer(path):
    """What `mzspeclib validate` does, with its findings as JSON. Runs in the peer's interpreter."""
    from peers import stay_offline

    sys.addaudithook(stay_offline)
    import logging
    from functools import cache

    from psims.controlled_vocabulary import controlled_vocabulary as psims
    from psims.controlled_vocabulary import unimod

    # psims asks unimod.org for Unimod whatever `use_remote` says, so it gets the vendored copy.
    psims.obo_cache.use_remote = False
    vendored = cache(lambda: unimod.Unimod(None, psims._use_vendored_unimod_xml()))
    psims.obo_cache.set_resolver(unimod.UNIMOD_OBO_URL, lambda _: vendored())
    from mzspeclib import SpectrumLibrary
    from mzspeclib.validate.validator import load_default_validator

    logging.disable()
    chain = load_default_validator()
    chain.validate_library(SpectrumLibrary(filename=path))
    json.dump([[each.requirement_level.name, each.message] for each in chain.error_log], sys.stdout)


def measure(command):
    """The output (None after a crash), wall seconds, CPU seconds and peak megabytes."""
    start = time.perf_counter()
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as run:
        output = run.stdout.read()
        usage = os.wait4(run.pid, 0)[2]
    cost = time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    return output or None, *cost


def peer_command(python, path):
    return [os.path.abspath(python), os.path.abspath(__file__), "peer", str(path)]


def speed(options):
    measure([*OURS, str(ROOT / "fixtures" / "mzspeclib")])  # compiles the vocabularies
    print("| Library | Spectra | Peaks | Tool | Wall s | CPU s | Peak MB |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for size in options.megabytes:
            for kind in options.kinds:
                path = Path(folder, f"synthetic.mzspeclib.{kind}")
                # A child's peak memory starts from its parent's, so the parent stays small.
                writer = [sys.executable, str(ROOT / "tests/writers/libraries.py")]
                spectra, peaks = json.loads(measure([*writer, str(path), str(size)])[0])
                results = {"xlvalidate": measure([*OURS, str(path)])}
                if json.loads(results["xlvalidate"][0])["files"][0]["rules"]:
                    sys.exit(f"A valid library drew findings: {results['xlvalidate'][0]}")
                if options.peer:
                    results["mzspeclib"] = measure(peer_command(options.peer, path))
                for tool, (output, wall, cpu, memory) in results.items():
                    cost = (
                        "crashed | | "
                        if output is None
                        else f"{wall:.1f} | {cpu:.1f} | {memory:.0f}"
                    )
                    print(f"| {size:g} MB {kind} | {spectra:,} | {peaks:,} | {tool} | {cost} |")


def findings(options):
    """Each kind of the peer's findings, with how often our rules for it fire on that file."""
    print("| File | The peer's finding | Level | Peer | Ours |\n" + "|---" * 5 + "|")
    for path in sorted(Path(options.folder).resolve().rglob("*.mz[Ss]pec[Ll]ib*")):
        ours = json.loads(measure([*OURS, str(path)])[0])["files"][0]["rules"]
        theirs = measure(peer_command(options.peer, path))[0]
        if theirs is None:
            print(f"| {path.name} | crashed | | | {sum(ours.values())} |")
            continue
        kinds = Counter()
        for level, message in json.loads(theirs):
            same = (pair for pair in SAME_FAULT if re.search(pair[0], message))
            kind, rules = next(same, (message, []))
            # Findings about different terms must not hide behind one another.
            terms = re.match(r"\w+:\w+", message)
            kinds[
                kind, level, sum(ours.get(rule, 0) for rule in rules), terms[0] if terms else ""
            ] += 1
        for (kind, level, count, term), theirs_count in kinds.items():
            print(f"| {path.name} | {term} {kind} | {level} | {theirs_count} | {count} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    timed = commands.add_parser("speed")
    timed.add_argument("--peer", metavar="PYTHON")
    timed.add_argument("--megabytes", type=float, nargs="+", default=[100])
    timed.add_argument("--kinds", nargs="+", choices=["txt", "json"], default=["txt", "json"])
    timed.set_defaults(run=speed)
    compared = commands.add_parser("findings")
    compared.add_argument("--peer", metavar="PYTHON", required=True)
    compared.add_argument("folder")
    compared.set_defaults(run=findings)
    inner = commands.add_parser("peer")
    inner.add_argument("path")
    inner.set_defaults(run=lambda options: run_peer(options.path))
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
