"""Files that the package writes, and those that it ships."""

import os
from pathlib import Path

from reducers.errors import InputError


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file whole or not at all."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or device cannot be replaced
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", os.fspath(path)) from None


def encoding_path(name: str) -> Path:
    """An ASP program: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    shipped = package / "encodings"
    return (shipped if shipped.is_dir() else package.parent / "encodings") / name
