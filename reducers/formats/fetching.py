"""Downloads an import, within a time and a size, and keeps it for next time. Only --fetch-imports does."""

import hashlib
import os
import threading
import urllib.parse
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path

from reducers.errors import InputError
from reducers.files import write_whole
from reducers.formats import iris, sources
from reducers.formats.document import Document
from reducers.formats.options import Limits

_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, text/plain;q=0.2, */*;q=0.1"


class NotFetched(Exception):
    pass


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "reducers" / "imports"


def fetch(iri: str, limits: Limits, read: Callable[[str, bytes], Document]) -> Document:
    """What is cached has been read without error."""
    if not iri.lower().startswith(("http://", "https://")):
        raise NotFetched("only http and https are fetched")
    cached = cache_folder() / hashlib.sha256(iri.encode(errors="replace")).hexdigest()
    if cached.is_file():
        return read(iri, sources.read_bytes(str(cached), Document(iri, limits)))
    content = _download_in_time(iri, limits)
    try:
        document = read(iri, content)
    except InputError as error:
        raise NotFetched(f"what was downloaded cannot be read: {error.cause}") from None
    with suppress(OSError, InputError):  # without a cache it is only slower
        cached.parent.mkdir(parents=True, exist_ok=True)
        write_whole(cached, content)
    return document


def _download_in_time(iri: str, limits: Limits) -> bytes:
    """A socket's time-out bounds each wait but not their sum, so the download runs in a thread."""
    outcome: list[bytes | str] = []

    def download() -> None:
        try:
            outcome.append(_download(iri, limits))
        except InputError as error:
            outcome.append(error.cause)
        except (OSError, ValueError, HTTPException) as error:
            outcome.append(f"the download failed: {error}")

    thread = threading.Thread(target=download, daemon=True)
    thread.start()
    thread.join(limits.fetch_seconds)
    result = (
        outcome[0] if outcome else f"no download in {limits.fetch_seconds:g} s; --fetch-timeout allows more"
    )
    if isinstance(result, str):
        raise NotFetched(result)
    return result


def _download(iri: str, limits: Limits) -> bytes:
    opener = urllib.request.OpenerDirector()  # with no handler for file: or ftp:, even after a redirect
    for name in ("Proxy", "HTTP", "HTTPS", "HTTPRedirect", "HTTPDefaultError", "Unknown"):
        opener.add_handler(getattr(urllib.request, name + "Handler")())
    opener.add_handler(urllib.request.HTTPErrorProcessor())
    address = urllib.parse.quote(iris.to_file(iri.partition("#")[0]), safe="%/:?=&;+,@~!$'()*[]")
    request = urllib.request.Request(address, headers={"Accept": _ACCEPT})
    with opener.open(request, timeout=limits.fetch_seconds + 1) as response:
        content = sources.bounded(response, Document(iri, limits))
        if response.length:
            raise InputError("the download is truncated")
        return content
