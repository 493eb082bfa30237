"""Folders to prepare, and what became of them."""

import os
import shutil

from tests.support import FIXTURES

RESULT = (FIXTURES / "complete.mzid").read_text()
SPECTRA = (FIXTURES / "complete.mgf").read_text()
FASTA = (FIXTURES / "complete.fasta").read_text()
OTHER_SPECTRA = SPECTRA.replace("PEPMASS=", "PEPMASS=1")
TABLES = FIXTURES / "tables"


def located(location):
    return RESULT.replace('location="complete.mgf"', f'location="{location}"')


def written(folder, files):
    """`files` has the text, the bytes or the path to copy for each name."""
    for name, content in files.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, os.PathLike):
            shutil.copyfile(content, path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def types(report):
    """The type of each file that is listed, which must be all that files/ holds."""
    listed = {file["name"]: file["type"] for file in report.preparation["files"]}
    assert sorted(listed) == sorted(os.listdir(f"{report.preparation['folder']}/files"))
    return listed


def said(report, key):
    return " ".join(f"{step['problem']} {step['remedy']}" for step in report.preparation[key])


def states(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {p: (p.stat().st_ino, p.stat().st_mtime_ns, p.read_bytes()) for p in paths}
