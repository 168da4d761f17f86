"""Bytes as text, JSON or XML, within the limits. Messages leave out the file's name: wrap calls in ``naming``."""

import codecs
import io
import json
import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from .code_pages import guess_code_page
from .limits import check_count, check_nesting

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_JSON_DECODER = json.JSONDecoder(strict=False, object_hook=lambda fields: fields)
_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BETWEEN_VALUES = " \t\r\n\x1e"
_NEXT_RECORD = re.compile(r"[ \t]*[\r\n\x1e][ \t\r\n\x1e]*(?=\{)")
_XML_START = re.compile(r"<[?!]|<[\w:.-]+(\s+[\w:.-]+\s*=|\s*/?>\s*(<|$))")
_ROOT_TAG = re.compile(r"<!--.*?(?:-->|$)|(<[\w:.-]+)([^>]*)", re.DOTALL)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def decode(content: bytes, encoding: str | None = None, warnings: list[str] | None = None) -> str:
    """The text, without a byte-order mark. A guessed code page is reported in ``warnings``."""
    known = _marked_encoding(content) or encoding
    text: str | None
    try:
        text = content.decode(known or "utf-8")
    except LookupError as error:
        raise InputError(f"There is no text encoding {known!r}. Try utf-8, cp1252 or cp1250.") from error
    except UnicodeError as error:
        if known:
            raise InputError(f"The text is not valid {known}, or is cut short. Save it again as UTF-8.") from error
        text, page = _mostly_utf8(content), "UTF-8 with stray bytes of cp1252"
        if text is None:
            page = guess_code_page(content)
            text = content.decode(page, "replace")
        if warnings is not None:
            examples = re.findall(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:200_000])
            warnings.append(
                f"The text is not UTF-8 and was read as {page}, giving {', '.join([*dict.fromkeys(examples)][:3])}. "
                "If that looks wrong, save it as UTF-8 or name its encoding."
            )
    if (zero := text.rstrip("\x00").find("\x00")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(f"Line {line} holds a NUL byte, so the file is damaged or is not text. Export it again.")
    return text.lstrip("\ufeff").rstrip("\x00\x1a")


def head_text(content: bytes, size_bytes: int = 65_536) -> str:
    """The start of the file without leading space, for recognising its format. Never fails."""
    return content[:size_bytes].decode(_marked_encoding(content) or "utf-8", "replace").lstrip("\ufeff \t\r\n\x1e")


def is_xml(head: str) -> bool:
    """Not a table whose first heading is like "<id>" or "<5 km"."""
    is_tab_separated = re.match(r"<[^<>=]*>\t", head) and not re.search("</|/>", head)
    return _XML_START.match(head) is not None and not is_tab_separated


def is_json(head: str) -> bool:
    """Not a table whose first heading is like "{id}" or "[1]"."""
    return bool(re.match(r'\{|\[\s*[\[{"\]\d]', head)) and not re.match(r"[\[{][\w ]+[\]}] *[,;\t|]", head)


def parse_json(
    content: bytes, encoding: str | None = None, warnings: list[str] | None = None, may_be_lines: bool = False
) -> Any:
    """NaN and Infinity are read as floats. With ``may_be_lines``, objects on successive lines give a list."""
    text = decode(content, encoding, warnings)
    # One long call into C would freeze the window. This callback and the decoder's give other threads a turn.
    brackets = np.frombuffer(_JSON_STRING.sub(lambda _: "", text).encode().translate(None, _NOT_BRACKETS), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    check_nesting(int(np.cumsum(steps, dtype=np.int32).max(initial=0)))
    try:
        return _json_lines(text) if may_be_lines else _JSON_DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is broken at line {error.lineno}, column {error.colno} ({error.msg.lower()}). "
            "Correct it there, or export the file again."
        ) from error
    except ValueError as error:
        raise InputError("The JSON holds a number with thousands of digits. Export the file again.") from error


def parse_xml(content: bytes, encoding: str | None = None, warnings: list[str] | None = None) -> "Element":
    """The root element. Tags lose their namespaces, and a document that declares entities is refused."""
    from defusedxml import DefusedXmlException, ElementTree

    declared = _DECLARED.match(content)
    if declared and not encoding and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
        # Editors save as UTF-8 without touching the declaration, and other text is hardly ever valid UTF-8.
        if content.decode("utf-8", "ignore").encode() == content:
            encoding = None
    text = _with_usual_prefixes(decode(content, encoding, warnings).lstrip())
    depth = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "start":
                check_nesting(depth)
                element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException as error:
        raise InputError("The XML declares entities, which are never expanded. Remove its DOCTYPE.") from error
    except ElementTree.ParseError as error:
        raise InputError(f"The XML is broken ({error}). Correct it there, or export the file again.") from error
    root: Element = element
    return root


def json_objects(value: Any, things: str, limit: int) -> list[dict[str, Any]]:
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise InputError(f"The {things} must be a list of JSON objects. Export the file again.")
    check_count(len(value), limit, things)
    return value


def json_safe(value: Any, depth: int = 0) -> Any:
    """The value as JSON would give it back. What JSON cannot hold becomes text, or None."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, str):
        return str(value) if value.isascii() else value.encode("utf-8", "replace").decode()
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int):
        return int(value) if abs(value) < 2**63 else str(value)
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None if math.isnan(value) else str(value)
    check_nesting(depth)
    if isinstance(value, Mapping):
        return {json_safe(str(key)): json_safe(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [json_safe(item, depth + 1) for item in value]
    return value.hex() if isinstance(value, bytes) else json_safe(str(value))


def _json_lines(text: str) -> Any:
    """JSON Lines, or a sequence whose records start with the separator of RFC 7464."""
    value, end = _JSON_DECODER.raw_decode(text, len(text) - len(text.lstrip(_BETWEEN_VALUES)))
    values = [value]
    while isinstance(value, dict) and (gap := _NEXT_RECORD.match(text, end)):
        value, end = _JSON_DECODER.raw_decode(text, gap.end())
        values.append(value)
    if rest := text[end:].lstrip(_BETWEEN_VALUES):
        raise json.JSONDecodeError("Extra data", text, len(text) - len(rest))
    return values if len(values) > 1 else value


def _with_usual_prefixes(text: str) -> str:
    """KML files often use these prefixes without declaring them."""
    root = next((tag for tag in _ROOT_TAG.finditer(text, 0, 65_536) if tag[1]), None)
    if root is None or root[1] != "<kml":
        return text
    missing = [name for name in ("xsi", "gx", "atom", "kml") if f"xmlns:{name}" not in root[2] and f"{name}:" in text]
    return text[: root.end(1)] + "".join(f' xmlns:{name}="{name}"' for name in missing) + text[root.end(1) :]


def _mostly_utf8(content: bytes) -> str | None:
    """For a UTF-8 file into which a few characters were pasted in another encoding."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) < 2 * strays + 1:
        return None
    return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > min(len(content), 400) / 5 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
