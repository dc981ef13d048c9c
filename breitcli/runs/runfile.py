"""Run files: TOML as people and their editors write it, and as we write it back."""

import codecs
import re
import tomllib
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any

from breitcli.errors import InputError
from breitcli.numerics.exact import quoted
from breitcli.runs.options import FILE_OPTIONS, OPTIONS, Settings
from breitcli.runs.plan import Job, located
from breitcli.runs.values import MAX_RUNS

MAX_BYTES = 16 * 2**20

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RUN_HEADER = re.compile(r"^[ \t]*\[\[?[ \t]*run[ \t]*\]", re.IGNORECASE | re.MULTILINE)
# Another code page, or UTF-8 with a stray byte, as Windows-1252 shows it. In a comment it does no harm.
_GARBLED = re.compile(r"^(?![ \t]*#).*?([^\0-\x7f]{5}|[ÂÃÎÏÐÑ][\x80-\xbf])", re.MULTILINE)
_PLAIN = str.maketrans({**dict.fromkeys("“”„‘’", '"'), "ℓ": "l", "α": "alpha", "\xa0": " ", "−": "-"})


class RunFile:
    """A parsed file: its top-level `defaults`, and its section [`table`] as it stands."""

    def __init__(self, path: str) -> None:
        self.path, text = path, _decode(_read(path), path)
        self._lines = text.split("\n")
        self._starts = [k for k, line in enumerate(self._lines) if _RUN_HEADER.match(line)]
        if len(self._starts) > MAX_RUNS:
            raise InputError(f"{path}: more runs than the limit of {MAX_RUNS}")
        # [[Run]] and [[run]] must make one list, in the file's order.
        for k in self._starts if '"""' not in text and "'''" not in text else ():
            self._lines[k] = re.sub("(?i)run", "run", self._lines[k], count=1)
        top = self._plain_keys(self._parse(), 0)
        blocks = top.pop("run", None)
        self._blocks = [blocks] if isinstance(blocks, dict) else blocks
        if blocks is not None and not (
            isinstance(self._blocks, list) and self._blocks and all(isinstance(b, dict) for b in self._blocks)
        ):
            raise InputError(f"{self.place('run')}each run starts with a line [[run]]")
        self.table: object = top.pop("table", {})
        self.defaults = self._settings(top, 0)

    def blocks(self) -> Iterator[tuple[str, Settings]]:
        """Yield the place and the settings of each [[run]], or one empty run if there is none."""
        if self._blocks is None:
            yield f"{self.path}: ", {}
        for index, block in enumerate(self._blocks or ()):
            start = self._starts[index] if index < len(self._starts) else 0
            settings = self._settings(self._plain_keys(block, start), start)
            for name in sorted(settings.keys() & FILE_OPTIONS):
                raise InputError(
                    f"{self.place(name, start)}{name} belongs at the top, before the first [[run]]"
                )
            yield f"{self.path}, line {start + 1}: ", settings

    def place(self, name: str, start: int = 0) -> str:
        """Return the start of a message about the first key of this name from a line on."""
        for k in range(start, len(self._lines)):
            if plain_key(self._lines[k].partition("=")[0].strip(" \t\"'[]")) == name:
                return f"{self.path}, line {k + 1}: "
        return f"{self.path}: "

    def _parse(self) -> dict[str, Any]:
        try:
            # A float keeps its spelling, and so all its digits.
            return tomllib.loads("\n".join(self._lines), parse_float=str)
        except tomllib.TOMLDecodeError as error:
            cause, _, where = str(error).rpartition(" (at ")
            number = int(match[1]) if (match := re.match(r"line (\d+)", where)) else len(self._lines)
            line = self._lines[number - 1].strip()
            advice = f"write {better}" if (better := _respelled(line)) else cause.lower()
            raise InputError(f"{self.path}, line {number}: cannot read {quoted(line)}; {advice}") from None
        except (ValueError, RecursionError):
            raise InputError(
                f"{self.path}: a number has too many digits to stand without quotes, or lists nest too deeply"
            ) from None

    def _plain_keys(self, table: dict[str, Any], start: int) -> dict[str, Any]:
        plain = {}
        for key, value in table.items():
            if (name := plain_key(key)) in plain:
                raise InputError(f"{self.place(name, start)}{quoted(name)} is given twice")
            plain[name] = value
        return plain

    def _settings(self, table: dict[str, Any], start: int) -> Settings:
        settings = {}
        for name, raw in table.items():
            try:
                if name not in OPTIONS:
                    near = get_close_matches(name[:40], [*OPTIONS, "run"], 1)
                    raise InputError(f"unknown key{f'; did you mean {near[0]}?' if near else ''}")
                settings[name] = OPTIONS[name].read(raw)
            except InputError:
                with located(f"{self.place(name, start)}{name if name in OPTIONS else quoted(name)}: "):
                    raise
        return settings


def plain_key(key: str) -> str:
    """Return a key in the spelling of the table of options."""
    return key.translate(_PLAIN).strip().lower().replace("-", "_")


def _read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def _decode(data: bytes, path: str) -> str:
    encodings = [encoding for mark, encoding in _BOMS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:  # UTF-16 without its mark
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ("utf-8-sig", "cp1252"):
        try:
            text = re.sub("\r\n?", "\n", data.decode(encoding))
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (garbled := _GARBLED.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError(f"{path}, line {line}: the encoding cannot be told; save the file as UTF-8")
        return text
    raise InputError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252")


def _respelled(line: str) -> str | None:
    """Return a spelling of a faulty line that is TOML, if a common slip explains it."""
    if len(line) > 200 or _is_toml(line):
        return None
    key, _, value = (part.strip() for part in re.split(r"([=:]|$)", line.translate(_PLAIN), maxsplit=1))
    bare = re.sub(r"^([^,\[]*[0-9]),([0-9][^,]*)$", r"\1.\2", value.partition("#")[0].strip())
    for attempt in (value, bare, bare.lower(), f'"{bare}"'):
        if bare and _is_toml(candidate := f"{key} = {attempt}"):
            return candidate
    return None


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def as_run_file(jobs: Sequence[Job], file_keys: dict[str, Any]) -> str:
    """Return the TOML that gives exactly these runs; what they all share stands at the top."""
    import tomli_w

    blocks = [({} if label is None else {"label": label}) | run.definition() for label, run in jobs]
    shared = {key: value for key, value in blocks[0].items() if all(b.get(key) == value for b in blocks)}
    own = [{key: value for key, value in block.items() if key not in shared} for block in blocks]
    runs = [f"\n[[run]]\n{tomli_w.dumps(block)}" for block in own] if len(own) > 1 else []
    return "".join([tomli_w.dumps(shared | file_keys), *runs])
