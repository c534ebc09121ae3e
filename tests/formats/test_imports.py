import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from reducers.errors import InputError
from reducers.formats.loading import load
from reducers.formats.options import Limits
from tests.formats.comparing import functional


def ontology(name, *imports, body=None):
    header = "".join(f"Import(<{iri}>)" for iri in imports)
    return f"Ontology(<http://e/{name}> <http://e/{name}/1.0> {header} {body or f'SubClassOf(<{name}> <Z>)'})"


@pytest.fixture
def save(tmp_path):
    def saved(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return saved


def test_siblings_cycles_and_version_iris(save):
    main = save("a.ofn", ontology("A", "http://e/B"))
    other = save("unrelated-name.owl", ontology("B", "http://e/A/1.0", "http://e/C/1.0"))
    save("c.owl", ontology("C", "http://e/B", "http://www.w3.org/2002/07/owl"))
    merged = load(main)
    assert set(merged.axioms) == functional("SubClassOf(A Z) SubClassOf(B Z) SubClassOf(C Z)")
    assert (merged.iri, merged.origins[merged.axioms[1]].file) == ("http://e/A", str(other))


def test_a_sibling_that_is_another_ontology_is_not_taken(save):
    save("B.owl", ontology("Other"))
    with pytest.raises(InputError, match=r"--import 'http://e/B=FILE'.*--ignore-missing-imports"):
        load(save("a.ofn", ontology("A", "http://e/B")))


def test_a_missing_import_can_be_ignored_or_supplied(save):
    main, elsewhere = save("a.ofn", ontology("A", "http://e/B")), save("lib/b.dl", "B SubClassOf Z")
    assert load(main, ignore_missing_imports=True).ignored == (("missing imports", 1, "http://e/B"),)
    assert len(load(main, imports={"http://e/B": elsewhere}).axioms) == 2


def test_catalogs(save, monkeypatch, tmp_path):
    save("lib/b b.ofn", ontology("B", "http://more/c.ofn"))
    save("lib/c.ofn", ontology("C"))
    save("a.ofn", ontology("A", "http://e/B"))
    entries = '<uri name="http://e/B" uri="lib/b%20b.ofn"/>'
    entries += '<rewriteURI uriStartString="http://more/" rewritePrefix="lib/"/>'
    save("catalog-v001.xml", f"<catalog><group>{entries}</group></catalog>")
    monkeypatch.chdir(tmp_path / "lib")
    assert len(load("../a.ofn").axioms) == 3


def test_declarations_hold_across_imports_and_anonymous_individuals_do_not(save):
    save("b.ofn", ontology("B", body="Declaration(DataProperty(<http://e/p>)) ClassAssertion(<B> _:x)"))
    main = save(
        "a.ttl", "<> owl:imports <b.ofn> . <http://e/p> a owl:FunctionalProperty . _:x a <http://e/A> ."
    )
    merged = load(main)
    assert functional("FunctionalDataProperty(p)", "http://e/") < set(merged.axioms)
    assert len(merged.signature.individuals) == 2
    assert load(main).axioms == merged.axioms


@pytest.fixture
def server(monkeypatch, tmp_path):
    """On the loopback interface; it records the paths asked for."""
    asked, done = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if self.path == "/slow":
                done.wait(20)
                return
            pages = {"/b": ontology("B"), "/big": " " * 5000, "/page": "<html>", "/cut": ontology("B")}
            pages["/local"] = ontology("B", (tmp_path / "lib" / "c.ofn").as_uri())
            body = pages.get(self.path, "").encode()
            self.send_response(302 if self.path == "/moved" else 200 if body else 404)
            self.send_header("Location", "/b")
            self.send_header("Content-Length", str(len(body) + (self.path == "/cut")))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *args):
            pass

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}", asked
        done.set()
        running.shutdown()


def test_fetching_happens_only_when_asked_and_once(save, server):
    address, asked = server
    main = save("a.ofn", ontology("A", f"{address}/moved"))
    with pytest.raises(InputError, match="--fetch-imports"):
        load(main)
    assert asked == []
    assert len(load(main, fetch_imports=True).axioms) == len(load(main, fetch_imports=True).axioms) == 2
    assert asked == ["/moved", "/b"]


@pytest.mark.parametrize(
    ("path", "cause"),
    [("absent", "404"), ("big", "larger than"), ("slow", "--fetch-timeout"), ("page", "HTML page"),
     ("cut", "truncated"), ("local", "only http and https")],
)  # fmt: skip
def test_failed_fetches(save, server, path, cause):
    save("lib/c.ofn", ontology("C"))
    main = save("a.ofn", ontology("A", f"{server[0]}/{path}"))
    limits = Limits(file_size=1000, fetch_seconds=0.1 if path == "slow" else 30)
    with pytest.raises(InputError, match=cause):
        load(main, fetch_imports=True, limits=limits)
