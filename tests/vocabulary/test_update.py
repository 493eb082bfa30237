"""Every download here is from a server on the loopback address, or from a mock."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.support import run_cli
from tests.vocabulary.samples import built_in_text, stanza
from xlvalidate.errors import XlvalidateError
from xlvalidate.vocabulary import load_vocabulary
from xlvalidate.vocabulary import update as updating
from xlvalidate.vocabulary.sources import built_in_sources, installed_path, read_settings

pytestmark = pytest.mark.usefixtures("private_folders")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        content = self.server.files.get(self.path.removeprefix("/cv/"))
        if content is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(content) + self.server.withheld))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *args):
        pass


@pytest.fixture
def files():
    """The built-in releases, whose parsing is cached, and a newer XLMOD."""
    settings = read_settings()
    listed = settings["vocabularies"]
    files = {listed[key]["file"]: each.content for key, each in built_in_sources(settings).items()}
    terms = built_in_text("XLMOD").partition("[Term]")[2]
    newer = f"data-version: 9.0.0\n{stanza('XLMOD:99999', 'name: new linker')}[Term]{terms}"
    return {**files, "XLMOD.obo": newer.encode()}


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def server(files):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.withheld = files, 0
        server.url = f"http://127.0.0.1:{server.server_port}/cv/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def update(mirror):
    return updating.update(str(mirror), lambda text: None)


def test_an_older_release_is_installed_only_when_that_is_allowed(server, files):
    update(server.url)
    files["XLMOD.obo"] = files["XLMOD.obo"].replace(b"9.0.0", b"8.10.0", 1)
    installed = installed_path().read_bytes()
    refused = run_cli("cv", "update", "--from", server.url)
    assert (refused.returncode, installed_path().read_bytes()) == (2, installed)
    assert "XLMOD 8.10.0 is older than 9.0.0" in refused.stderr
    assert "--allow-older" in refused.stderr
    allowed = run_cli("cv", "update", "--from", server.url, "--allow-older")
    assert ["XLMOD", "9.0.0", "8.10.0", "older"] in map(str.split, allowed.stdout.splitlines())
    assert installed_path().read_bytes() != installed


@pytest.mark.parametrize(("label", "older"), [("2019-10-28", True), ("2099-01-01", False)])
def test_a_dated_release_is_compared_with_the_date_of_a_numbered_one(server, files, label, older):
    files["XLMOD.obo"] = files["XLMOD.obo"].replace(b"9.0.0", f"release/{label}".encode(), 1)
    change = updating.update(server.url, lambda text: None, allow_older=True)
    assert change.older() == ["XLMOD"] * older


def test_update_then_reset(server):
    run = run_cli("cv", "update", "--from", server.url)
    assert run.returncode == 0, run.stderr
    assert f"Downloading {server.url}psi-ms.obo" in run.stderr
    rows = {line.split()[0]: line.split()[-1] for line in run.stdout.splitlines()}
    assert (rows["PSI-MS"], rows["XLMOD"]) == ("unchanged", "9.0.0")
    shown = run_cli("cv", "show", "XLMOD:99999")
    assert (shown.stdout, shown.stderr) == ("XLMOD:99999  new linker\n", "")
    assert "in use again" in run_cli("cv", "reset").stdout
    assert run_cli("cv", "show", "XLMOD:99999").returncode == 2
    assert "in use already" in run_cli("cv", "reset").stdout


def test_any_failure_leaves_the_installed_ones(server, files):
    update(server.url)
    installed = installed_path().read_bytes()
    faults = {
        "the server answered 404": None,
        "the file is empty": b"",
        "it is HTML": b"<html><p>Please log in",
        "it holds UO terms, not PATO": files["uo.obo"],
        "so it is cut short": stanza("PATO:0000001", "name: quality").encode(),
    }
    for cause, content in faults.items():
        files["pato.obo"] = content
        with pytest.raises(XlvalidateError, match=f"pato.obo: .*{cause}.*\nNothing was changed"):
            update(server.url)
        assert [path.read_bytes() for path in installed_path().parent.iterdir()] == [installed]
    assert load_vocabulary().versions["XLMOD"] == "9.0.0"


def test_a_download_that_breaks_off(server):
    server.withheld = 10
    run = run_cli("cv", "update", "--from", server.url)
    assert run.returncode == 2
    assert "ended 10 bytes too early" in run.stderr
    assert not installed_path().exists()


def test_a_download_past_the_limit(server, monkeypatch):
    server.files["psi-ms.obo"] = b"x" * 200
    monkeypatch.setattr(updating, "SIZE_LIMIT", 100)
    with pytest.raises(XlvalidateError, match="larger than the limit"):
        update(server.url)


def test_a_server_that_never_answers(monkeypatch):
    monkeypatch.setattr(updating, "_TIMEOUT_SECONDS", 0.05)
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(XlvalidateError, match="timed out"),
    ):
        update(f"http://127.0.0.1:{silent.getsockname()[1]}")


def test_an_update_from_a_folder_cures_a_damaged_one(files, tmp_path):
    installed_path().parent.mkdir()
    installed_path().write_bytes(b"damaged")
    with pytest.raises(XlvalidateError, match="cv reset"):
        load_vocabulary()
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    update(tmp_path)
    assert load_vocabulary().get("XLMOD:99999")


def test_an_unwritable_folder_is_refused_before_any_download(server, tmp_path):
    (tmp_path / "data").touch()
    said = []
    with pytest.raises(XlvalidateError, match="XLVALIDATE_DATA_DIR"):
        updating.update(server.url, said.append)
    assert said == []


def test_a_mirror_that_is_no_folder_or_address(tmp_path):
    with pytest.raises(XlvalidateError, match="neither a folder nor"):
        update(tmp_path / "absent")


def test_the_publishers_are_the_default(files, monkeypatch):
    listed = read_settings()["vocabularies"].values()
    unasked = {cv["url"]: files[cv["file"]] for cv in listed}
    assert all(url.startswith("https://") for url in unasked)
    monkeypatch.setattr(updating, "urlopen", None)
    monkeypatch.setattr(updating, "download", unasked.pop)
    assert updating.update(None, lambda text: None).after.versions["XLMOD"] == "9.0.0"
    assert not unasked
