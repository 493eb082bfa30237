"""Where vocabulary files come from: psims, `cv update`, or the user."""

import io
import os
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from xlvalidate.core.storage import bundled, data_dir, psims_file
from xlvalidate.errors import XlvalidateError
from xlvalidate.vocabulary.cache import cached_json

# Bytes of one file, before and after decompression.
SIZE_LIMIT = 64 << 20
TOO_LARGE = f"it is larger than the limit of {SIZE_LIMIT >> 20} MB"


class VocabularyFile(NamedTuple):
    """The bytes of one vocabulary file, with its label and its origin."""

    label: str  # what messages call it
    content: bytes  # plain or gzipped
    origin: str  # "built in", "updated", or the base name of a user's file


def read_settings() -> dict[str, Any]:
    """The YAML files of cv/, by name without the suffix."""
    texts = {path.stem: path.read_bytes() for path in sorted(bundled("cv").glob("*.yaml"))}

    def parse() -> dict[str, Any]:
        import yaml

        return {name: yaml.safe_load(text) for name, text in texts.items()}

    return dict(cached_json("settings", [*map(str.encode, texts), *texts.values()], parse))


def installed_path() -> Path:
    """The one archive that holds an update, so that it is installed whole or not at all.

    Its members are the `file`s of vocabularies.yaml, each gzipped. The number is this layout's.
    """
    return data_dir() / "vocabularies-1.zip"


def built_in_sources(settings: dict[str, Any]) -> dict[str, VocabularyFile]:
    """The built-in vocabulary files, by prefix."""
    paths = {prefix: psims_file(cv["psims"]) for prefix, cv in settings["vocabularies"].items()}
    return {
        key: VocabularyFile(str(path), path.read_bytes(), "built in") for key, path in paths.items()
    }


def standard_sources(settings: dict[str, Any]) -> dict[str, VocabularyFile]:
    """The vocabulary files by prefix: the updated one where there is one, else the built-in."""
    installed = _read_installed()
    sources = built_in_sources(settings)
    for prefix, cv in settings["vocabularies"].items():
        if content := installed.get(f"{cv['file']}.gz"):
            sources[prefix] = VocabularyFile(
                f"{cv['file']} in {installed_path()}", content, "updated"
            )
    return sources


def user_source(path: str | Path) -> VocabularyFile:
    origin = os.fsencode(Path(path).name).decode(errors="replace")
    return VocabularyFile(str(path), _read_unpacked(path), origin)


def _read_unpacked(path: str | Path) -> bytes:
    from xlvalidate.core.streams import Unreadable, read_whole

    try:
        return read_whole(path, SIZE_LIMIT, (".obo",))
    except Unreadable as error:
        raise unusable(str(path), error.cause) from error
    except OSError as error:
        raise XlvalidateError(f"Cannot read {path}: {error.strerror}.") from None


def unusable(label: str, cause: str) -> XlvalidateError:
    return XlvalidateError(f"Cannot load the vocabulary {label}: {cause.rstrip('.')}.")


def _read_installed() -> dict[str, bytes]:
    path = installed_path()
    if not os.path.exists(path):  # unlike Path.exists, silent on a home that cannot be entered
        return {}
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    except (OSError, ValueError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise XlvalidateError(
            f"Cannot read the updated vocabularies in {path}: {error}. "
            "Run `xlvalidate cv update` or `xlvalidate cv reset`."
        ) from error
