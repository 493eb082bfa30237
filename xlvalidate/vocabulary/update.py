"""Installs newer releases of the standard vocabularies. Nothing else uses the network."""

import gzip
import io
import os
import zipfile
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from typing import Any, NamedTuple
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from xlvalidate.core.compression import packing_of
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError
from xlvalidate.version import __version__
from xlvalidate.vocabulary.loading import Notify, forget_loaded, from_sources, load_vocabulary
from xlvalidate.vocabulary.lookup import Vocabulary
from xlvalidate.vocabulary.releases import is_later, iso_date
from xlvalidate.vocabulary.sources import (
    SIZE_LIMIT,
    TOO_LARGE,
    VocabularyFile,
    built_in_sources,
    installed_path,
    read_settings,
    unusable,
)

_TIMEOUT_SECONDS = 30
# Terms become obsolete but are hardly ever removed, and an OBO file that was cut short still loads.
_LEAST_SHARE = 0.95


class Update(NamedTuple):
    """The vocabularies before and after an update."""

    before: Vocabulary
    after: Vocabulary

    def older(self) -> list[str]:
        """The prefixes of the vocabularies that go back to an earlier release."""
        was = self.before.loaded
        return [key for key in was if _is_older(self.after.loaded[key], was[key])]


def _is_older(new: dict[str, Any], old: dict[str, Any]) -> bool:
    """Where one release has a number and the other a date, as in XLMOD, the files' dates tell."""
    if bool(iso_date(new["release"])) == bool(iso_date(old["release"])):
        return is_later(old["release"], new["release"])
    new_date, old_date = (iso_date(cv["release"]) or cv.get("date") for cv in (new, old))
    if new_date and old_date:
        return new_date < old_date
    # A dated release that cannot be shown to be the later one is taken to be from before.
    return bool(new_date and old["release"])


def update(mirror: str | None, notify: Notify, allow_older: bool = False) -> Update:
    """Install all the vocabularies or none, from their publishers or from a URL or folder."""
    try:
        return _update(mirror, notify, allow_older)
    except XlvalidateError as error:
        raise XlvalidateError(f"{error}\nNothing was changed.") from error


def reset() -> bool:
    """Return to the built-in vocabularies. False when they were in use already."""
    if not os.path.lexists(installed_path()):
        return False
    try:
        installed_path().unlink(missing_ok=True)
    except OSError as error:
        raise XlvalidateError(f"Cannot remove {installed_path()}: {error.strerror}.") from error
    forget_loaded()
    return True


def _update(mirror: str | None, notify: Notify, allow_older: bool) -> Update:
    _prepare_folder()
    settings = read_settings()
    listed = settings["vocabularies"]
    fetched = {prefix: _fetch(cv, mirror, notify) for prefix, cv in listed.items()}
    notify("Checking that they load.")
    after = from_sources(settings, fetched)
    before = built_in = from_sources(settings, built_in_sources(settings))
    for prefix, source in fetched.items():
        count, usual = after.loaded[prefix]["terms"], built_in.loaded[prefix]["terms"]
        if count < _LEAST_SHARE * usual:
            cause = f"it has {count:,} terms where the built-in one has {usual:,}"
            raise unusable(source.label, f"{cause}, so it is cut short or old")
    with suppress(XlvalidateError):  # an update is also the cure for a damaged one
        before = load_vocabulary()
    change = Update(before, after)
    if not allow_older:
        _refuse_older(change)
    _install({f"{listed[prefix]['file']}.gz": each.content for prefix, each in fetched.items()})
    return change


def _refuse_older(change: Update) -> None:
    pairs = [(change.before.loaded[key], change.after.loaded[key]) for key in change.older()]
    if lines := [
        f"{new['name']} {new['version']} is older than {old['version']}, which is in use."
        for old, new in pairs
    ]:
        raise XlvalidateError("\n".join([*lines, "Add --allow-older to install it all the same."]))


def _prepare_folder() -> None:
    folder = installed_path().parent
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise XlvalidateError(f"Cannot write to {folder}. Set XLVALIDATE_DATA_DIR to a folder.")


def _fetch(cv: dict[str, Any], mirror: str | None, notify: Notify) -> VocabularyFile:
    if mirror is None or mirror.lower().startswith(("http://", "https://")):
        place = cv["url"] if mirror is None else f"{mirror.rstrip('/')}/{cv['file']}"
    elif os.path.isdir(mirror):
        place = Path(mirror, cv["file"]).absolute().as_uri()
    else:
        raise XlvalidateError(f"{mirror!r} is neither a folder nor an http or https address.")
    notify(f"Downloading {place}")
    content = download(place)
    # Every run hashes what is installed, so it is kept small.
    if not packing_of(content):
        content = gzip.compress(content, mtime=0)
    return VocabularyFile(place, content, "updated")


def download(url: str) -> bytes:
    try:
        request = Request(url, headers={"User-Agent": f"xlvalidate/{__version__}"})
        with urlopen(request, timeout=_TIMEOUT_SECONDS) as response:
            content: bytes = response.read(SIZE_LIMIT + 1)
            # Asked for a number of bytes, http.client does not complain when it gets fewer.
            missing = getattr(response, "length", None)
    except (OSError, ValueError, HTTPException) as error:
        raise XlvalidateError(f"Cannot download {url}: {_cause(error)}.") from error
    if len(content) > SIZE_LIMIT:
        raise XlvalidateError(f"Cannot download {url}: {TOO_LARGE}.")
    if missing:
        raise XlvalidateError(f"Cannot download {url}: it ended {missing:,} bytes too early.")
    return content


def _cause(error: Exception) -> str:
    reason = error.reason if isinstance(error, URLError) else error
    if isinstance(error, HTTPError):
        reason = f"the server answered {error.code} {reason}"
    return " ".join(str(getattr(reason, "strerror", None) or reason).split())


def _install(members: dict[str, bytes]) -> None:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    try:
        write_atomically(installed_path(), buffer.getvalue())
    except OSError as error:
        raise XlvalidateError(f"Cannot write {installed_path()}: {error.strerror}.") from error
    forget_loaded()
