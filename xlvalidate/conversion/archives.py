"""The spectra of an engine's archive, as an MGF file."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from xlvalidate.formats.tables import archive_spectra

# It tells our file from one that may not be replaced.
FIRST_LINE = (
    "COM=Written by xlvalidate convert. These are only the spectra that the engine reported.\n"
)


def mgf_texts(archives: Sequence[Path]) -> Iterator[str]:
    yield FIRST_LINE
    for archive in archives:
        for spectrum in archive_spectra(archive):
            lines = ["BEGIN IONS", f"TITLE={' '.join(spectrum.title.splitlines())}"]
            lines.append(f"PEPMASS={spectrum.mz!r}")
            if spectrum.charge:
                lines.append(f"CHARGE={abs(spectrum.charge)}{'+' if spectrum.charge > 0 else '-'}")
            if spectrum.retention_seconds is not None:
                lines.append(f"RTINSECONDS={spectrum.retention_seconds!r}")
            if spectrum.scan is not None:
                lines.append(f"SCANS={spectrum.scan}")
            lines += [f"{mz!r} {intensity!r}" for mz, intensity in spectrum.peaks]
            yield "\n".join([*lines, "END IONS", ""])
