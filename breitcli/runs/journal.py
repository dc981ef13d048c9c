"""The journal of a batch: every finished run, appended at once, as a line of JSON.

The first line names the format. Each other line is {"run": …, "rows": …, "crc": …}: the run's whole
definition, its result, and a checksum of both. A line that is cut off or damaged is passed over.
"""

import json
import os
import time
import zlib
from contextlib import ExitStack
from hashlib import sha256
from typing import Any

from breitcli.errors import BreitError
from breitcli.runs.base import Row, Run
from breitcli.runs.files import writing

FORMAT_VERSION = 1
_HEADER = json.dumps({"breit_journal": FORMAT_VERSION}).encode() + b"\n"
# A line is safe from a killed process once written; from a power cut only after the slower fsync.
_SYNC_SECONDS = 1


def key_of(run: Run) -> bytes:
    """Return what identifies a result: any change to the run's definition changes it."""
    return _key(run.definition())


def _key(definition: dict[str, Any]) -> bytes:
    return sha256(json.dumps(definition, sort_keys=True).encode()).digest()[:16]


def _checksum(definition: dict[str, Any], rows: list[Row]) -> int:
    return zlib.crc32(json.dumps([definition, rows]).encode())


class Journal:
    """The results in a file, which is created if need be. Only their offsets are held in memory."""

    def __init__(self, path: str) -> None:
        self.path, self._synced = path, time.monotonic()
        self._offsets: dict[bytes, int] = {}
        with writing(path), ExitStack() as files:
            self._writer = files.enter_context(open(path, "ab", buffering=0))
            self._reader = files.enter_context(open(path, "rb"))
            self._index()
            self.close = files.pop_all().close

    def _index(self) -> None:
        line = self._reader.readline(1000)
        if line != _HEADER:
            self._start(line)
            return
        offset = len(line)
        for line in self._reader:
            if entry := _entry(line):
                self._offsets[_key(entry["run"])] = offset
            offset += len(line)
        if not line.endswith(b"\n"):
            self._append(b"\n")

    def _start(self, first_line: bytes) -> None:
        if not _HEADER.startswith(first_line):
            raise BreitError(
                f"{self.path} is not a journal of format {FORMAT_VERSION}, which this breit reads; "
                "it was left untouched, so move it away or choose another --output"
            )
        self._append(_HEADER[len(first_line) :])

    def __contains__(self, key: bytes) -> bool:
        return key in self._offsets

    def rows(self, key: bytes) -> list[Row]:
        """Return a saved result."""
        self._reader.seek(self._offsets[key])
        rows: list[Row] = json.loads(self._reader.readline())["rows"]
        return rows

    def save(self, run: Run, rows: list[Row]) -> None:
        """Append a result."""
        definition = run.definition()
        line = json.dumps({"run": definition, "rows": rows, "crc": _checksum(definition, rows)})
        self._offsets[_key(definition)] = self._append(line.encode() + b"\n")

    def _append(self, data: bytes) -> int:
        """Write all of `data` and return its offset."""
        with writing(self.path):
            rest = memoryview(data)
            while rest:
                rest = rest[self._writer.write(rest) :]
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                os.fsync(self._writer.fileno())
                self._synced = time.monotonic()
            return self._writer.tell() - len(data)


def _entry(line: bytes) -> dict[str, Any] | None:
    try:
        entry: dict[str, Any] = json.loads(line)
        return entry if entry["crc"] == _checksum(entry["run"], entry["rows"]) else None
    except (ValueError, KeyError, TypeError):
        return None
