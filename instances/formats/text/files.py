"""Bytes in and out: gzip, encodings, size limits and atomic writes."""

import contextlib
import gzip
import os
import re
import shutil
import time
import uuid
import zlib
from collections.abc import Iterator
from pathlib import Path

import chardet

from biconpart.instances.doubts import CURRENT_FILE, DoubtError
from biconpart.instances.errors import FileError, InputError, warn

PathLike = str | os.PathLike[str]

MOST_BYTES = 512 * 2**20  # after unpacking
MOST_NODES = 10_000_000
MOST_LINKS = 50_000_000
DRAFT = re.compile(r"\.[0-9a-f]{32}\.tmp")  # the name of a file until it is whole
PAUSES = (0.01, 0.05, 0.2, 0.5, 1)  # seconds, before a file counts as locked

# Short names do not tell one code page from another, so we detect only the most common.
ENCODINGS = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
NOT_TEXT = "it is not a text file; if it is, name its encoding with --encoding"


def suffix(path: PathLike) -> str:
    """The ending that names the format: ".csv" for "Links.CSV.gz"."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def stem(path: PathLike) -> str:
    return Path(re.sub(r"(?i)\.gz$", "", Path(path).name)).stem


@contextlib.contextmanager
def blaming(path: PathLike | None) -> Iterator[None]:
    """Put the file's name in front of any input error or doubt that names none yet."""
    token = CURRENT_FILE.set(path or CURRENT_FILE.get())
    try:
        yield
    except InputError as error:
        if path is None or isinstance(error, FileError | DoubtError):
            raise
        raise FileError(f"{path}: {error}") from None
    finally:
        CURRENT_FILE.reset(token)


def require_size(nodes: int, links: int) -> None:
    if nodes > MOST_NODES or links > MOST_LINKS:
        raise InputError(f"the graph is over the limit of {MOST_NODES:,} nodes or {MOST_LINKS:,} links")


def read_bytes(path: PathLike) -> bytes:
    too_large = InputError(f"the file is over the limit of {MOST_BYTES >> 20} MB, unpacked")
    try:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MOST_BYTES:
                raise too_large
            source = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            chunks, size = [], 0
            while chunk := source.read(2**24):
                chunks.append(chunk)
                if (size := size + len(chunk)) > MOST_BYTES:
                    raise too_large
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    return b"".join(chunks)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with Unix line ends."""
    found = encoding or chardet.detect(data, max_bytes=len(data) + 1, include_encodings=ENCODINGS)["encoding"]
    if found is None:
        raise InputError(NOT_TEXT)
    try:
        text = data.decode(found)
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}") from None
    except UnicodeError:
        raise InputError(f"it is not {found} text; name its encoding with --encoding") from None
    if "\0" in text:
        raise InputError(NOT_TEXT)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("the file is empty")
    if not encoding and not found.lower().startswith("utf") and not text.isascii():
        warn("the text is not UTF-8, so it was read as Windows-1252; if names look wrong, set --encoding")
    return text


def require_writable(path: PathLike, suffixes: tuple[str, ...]) -> None:
    """Raise now what would otherwise spoil a long solve at its end."""
    if suffix(path) not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
    with _draft(Path(path)) as draft:
        draft.touch()
        if os.name == "nt" and os.path.isfile(path):  # a spreadsheet locks what it shows
            open(path, "ab").close()


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write all or nothing, gzipped if the name ends in .gz."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if Path(path).suffix.lower() == ".gz":
        data = gzip.compress(data, compresslevel=5, mtime=0)
    with _draft(Path(path)) as draft:
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(draft, os.path.realpath(path))


def copy_file(source: PathLike, target: PathLike) -> None:
    """All or nothing, byte for byte, and with its permissions."""
    with _draft(Path(target)) as draft:
        shutil.copyfile(source, draft)
        with open(draft, "ab") as file:
            os.fsync(file.fileno())
        shutil.copymode(source, draft)
        _replace(draft, os.path.realpath(target))


def _replace(draft: Path, path: str) -> None:
    """Windows replaces no file that is open, as it is for a moment in a reader or a virus scanner."""
    for pause in PAUSES if os.name == "nt" else ():
        with contextlib.suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


@contextlib.contextmanager
def _draft(path: Path) -> Iterator[Path]:
    """A name beside `path` that is gone afterwards."""
    draft = Path(os.path.realpath(path)).with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        if path.is_dir():
            raise InputError(f"{path}: cannot be written: it is a folder")
        draft.parent.mkdir(parents=True, exist_ok=True)
        yield draft
    except OSError as error:
        is_locked = os.name == "nt" and isinstance(error, PermissionError)
        hint = "; if it is open in another program, close it" if is_locked else ""
        raise InputError(f"{path}: cannot be written: {error.strerror}{hint}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
