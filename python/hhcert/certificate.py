"""Certificates, as text and as files."""

from __future__ import annotations

import json
import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from .errors import InputError, LimitError
from .options import Options, PathLike, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The library's limit of 64 MiB, in UTF-16 with a byte-order mark.
_MAX_FILE_BYTES = 2 * (64 << 20) + 2


@dataclass(frozen=True, repr=False)
class Certificate:
    """The text of a certificate. Having one proves nothing: `hhcert.verify` does."""

    json: str
    """The text, in the format of docs/certificates.md."""

    @staticmethod
    def load(path: PathLike) -> Certificate:
        """Reads a file in UTF-8 or UTF-16."""
        with Path(path).open("rb") as file:
            data = file.read(_MAX_FILE_BYTES + 1)
        if len(data) > _MAX_FILE_BYTES:
            raise LimitError(f"the file is larger than the limit of {_MAX_FILE_BYTES} bytes")
        try:
            return Certificate(data.decode(json.detect_encoding(data)))
        except UnicodeDecodeError:
            raise InputError("the file is not a certificate: it is not text") from None

    def self_check(self, **options: Unpack[Options]) -> str:
        """Runs the checker on a new certificate, as far as about ten seconds allow, and says how far that was."""
        return _native.self_check(self.json, Settings(options))

    def save(self, path: PathLike, *, check: bool = True, **options: Unpack[Options]) -> None:
        """Writes the file, whole or not at all. With `check`, `self_check` runs first."""
        if check:
            self.self_check(**options)
        _write_atomically(Path(path), self.json.encode())

    def __repr__(self) -> str:
        return f"<certificate of {len(self.json)} characters>"


def _write_atomically(path: Path, data: bytes) -> None:
    # A device or a pipe must be written to, and a symbolic link must be followed. Neither may be replaced.
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    target = path.resolve()
    scratch = target.with_name(f".hhcert{secrets.token_hex(8)}")
    try:
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        # The error itself names the scratch file.
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)
