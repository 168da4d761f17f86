"""The project file: versioned JSON with one node, link or demand a line."""

import codecs
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from ..errors import InputError
from ..files import write_atomically
from .project import Project

SUFFIX = ".twinpath"
FORMAT_VERSION = 1

_MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}
"""Entry N rewrites a document of version N as one of version N + 1."""

_SIGNATURE = re.compile(rb'"format"\s*:\s*"twinpath"')
_OPEN_DEPTH = 3


def is_project(content: bytes) -> bool:
    """Whether the bytes claim to be a project file, even a damaged one."""
    return _SIGNATURE.search(_as_utf8(content)) is not None


def encode_project(project: Project) -> bytes:
    document = {"format": "twinpath", "version": FORMAT_VERSION, **msgspec.to_builtins(project, enc_hook=_plain)}
    return _laid_out(document, 0) + b"\n"


def decode_project(content: bytes, file_name: str) -> Project:
    try:
        document = msgspec.json.decode(_as_utf8(content))
        if not isinstance(document, dict) or document.pop("format", None) != "twinpath":
            raise InputError("it is not a Twinpath project")
        version = document.pop("version", None)
        if type(version) is not int or version < 1:
            raise InputError("it states no format version")
        if version <= FORMAT_VERSION:
            for step in range(version, FORMAT_VERSION):
                document = _MIGRATIONS[step](document)
            return msgspec.convert(document, Project)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise InputError(f"{file_name} is damaged and was not opened: {str(error).rstrip('.')}.") from error
    raise InputError(
        f"{file_name} was saved by a newer Twinpath (format {version}; this one reads up to {FORMAT_VERSION}). "
        "Update Twinpath to open it."
    )


def save_project(project: Project, path: str | os.PathLike[str]) -> None:
    """Write the project. If that fails, whatever was at ``path`` is left whole."""
    write_atomically(path, encode_project(project))


def read_project(path: str | os.PathLike[str]) -> Project:
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    return decode_project(content, Path(path).name)


def _plain(value: object) -> object:
    """Figures that a program takes from an array or a data frame are numpy's, which msgspec does not know."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise InputError(f"A project file cannot hold {value!r}. Use text, numbers, lists and dictionaries.")


def _as_utf8(content: bytes) -> bytes:
    """Notepad adds a byte-order mark, and PowerShell's ``>`` writes UTF-16."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)


def _laid_out(value: Any, depth: int) -> bytes:
    indent = b"\n" + b"  " * (depth + 1)
    if isinstance(value, dict) and value and depth < _OPEN_DEPTH and not _is_one_line(value, depth):
        members = [msgspec.json.encode(str(key)) + b": " + _laid_out(item, depth + 1) for key, item in value.items()]
        return b"{" + indent + (b"," + indent).join(members) + indent[:-2] + b"}"
    if isinstance(value, list | tuple) and value and depth <= _OPEN_DEPTH and isinstance(value[0], dict):
        return b"[" + indent + (b"," + indent).join(_laid_out(item, depth + 1) for item in value) + indent[:-2] + b"]"
    return msgspec.json.format(msgspec.json.encode(value), indent=0)


def _is_one_line(record: dict[str, Any], depth: int) -> bool:
    return depth == 2 and not any(isinstance(item, list | tuple) for item in record.values())
