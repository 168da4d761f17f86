"""The code page of a Shapefile's table."""

import codecs
import re
from typing import Any

from ..errors import InputError
from .code_pages import guess_code_page
from .text import decode, head_text

_UNRELIABLE_LANGUAGES = (b"\x00", b"\x57")


def dbf_encoding(table: bytes, cpg: bytes, warnings: list[str]) -> str | None:
    """What the .cpg file names. Else None where the table's header states one, which GDAL reads; else a guess."""
    stated = _stated_encoding(head_text(cpg, 60).strip())
    if stated not in (None, "utf-8", "ascii") or (stated is None and table[29:30] not in _UNRELIABLE_LANGUAGES):
        return stated
    records = table[int.from_bytes(table[8:10], "little") :].replace(b"\0", b" ")
    # A column has a width in bytes, which may cut a value's last character in two.
    text = records.decode("utf-8", "replace")
    if 2 * text.count("\N{REPLACEMENT CHARACTER}") <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    decode(records, None, warnings)  # says which page is guessed
    return guess_code_page(records)


def recoded(value: Any, encoding: str | None) -> Any:
    """Text that GDAL read as ISO 8859-1, a character to a byte. GDAL knows fewer code pages, and by other names."""
    if encoding is None or not isinstance(value, str) or value.isascii():
        return value
    try:
        return value.encode("latin-1", "replace").decode(encoding, "replace")
    except LookupError:
        raise InputError(f"There is no text encoding {encoding!r}. Try utf-8, cp1252 or cp1250.") from None


def _stated_encoding(name: str) -> str | None:
    """Esri writes "1252", "ANSI 1252", "OEM 850", "65001" and "88592"."""
    name = re.sub(r"^(?:ISO[ _-]?)?8859[ _-]?", "iso8859-", name, flags=re.IGNORECASE)
    name = re.sub(r"^(?:ANSI|OEM)? ?(?=\d+$)", "cp", name, flags=re.IGNORECASE)
    try:
        return codecs.lookup(name).name if b"a".decode(name) == "a" else None
    except (LookupError, ValueError):
        return None
