"""Files that are written whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from breitcli.errors import BreitError


@contextmanager
def writing(path: str) -> Iterator[None]:
    """Turn the system's refusal to write `path` into one line."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        if not isinstance(error, OSError) and "\0" not in path:
            raise
        raise BreitError(f"cannot write {path!r}: {getattr(error, 'strerror', None) or error}") from None


def require_writable(path: str) -> None:
    """Fail now, rather than after the work, where a file plainly cannot be written."""
    with writing(path):
        folder = os.path.dirname(os.path.realpath(path))
        if os.path.isdir(path) or not path:
            raise OSError("it is a folder")
        if not is_stream(path) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
            raise OSError("its folder is missing or read-only")


def is_stream(path: str) -> bool:
    """Return whether the path is a device or a pipe, which cannot be replaced."""
    return path.startswith(("/dev/std", "/dev/fd/")) or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` once it is complete and on the disk."""
    with writing(path):
        if is_stream(path):
            with open(path, "ab") as stream:
                yield stream
            return
        target = os.path.realpath(path)
        partial = f"{target}.{os.getpid()}.partial"
        try:
            with open(partial, "wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                os.chmod(partial, os.stat(target).st_mode)
            os.replace(partial, target)
        finally:
            with suppress(FileNotFoundError):
                os.remove(partial)
