"""Delimited text and workbooks as numbered rows of cells, before anything is known of their meaning."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

from ..errors import InputError
from ..quantities import count_text, list_text
from . import limits
from .source import Source, archive_sources, is_zip
from .text import decode

Cell = str | float | bool
"""Text is trimmed, and an empty cell is ""."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_HEADING_ROWS = 60
_DELIMITERS = "\t;|,"
# A cell that holds an error, or a formula with no result stored.
_NO_VALUE = re.compile(
    rb"""<c r="(\w+)"(?:[^<>]*\bt="e"|(?![^<>]*\bt="str")[^<>]*><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)"""
)


class Row(NamedTuple):
    """``number`` counts from 1, as a spreadsheet or an editor shows it."""

    number: int
    cells: list[Cell]


class Grid(NamedTuple):
    """The rows that are not empty. A workbook has ``sheet`` names, and text has a ``delimiter``."""

    rows: list[Row]
    sheet: str = ""
    delimiter: str = ""


def is_workbook(content: bytes) -> bool:
    if is_zip(content):
        return any(
            part.name in ("xl/workbook.xml", "xl/workbook.bin", "content.xml") for part in archive_sources(content)
        )
    return content.startswith(_OLD_EXCEL)


def read_grids(source: Source, encoding: str | None, warnings: list[str]) -> list[Grid]:
    if is_workbook(source.content):
        return _sheets(source.content, warnings)
    return [_delimited(decode(source.content, encoding, warnings))]


def _delimited(text: str) -> Grid:
    stated = re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_FILE_BYTES))
    delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda mark: _regularity(text[:200_000], mark))
    limits.check_count(text.count(delimiter), limits.MAX_CELLS, "cells")
    # The extra line shows whether a quotation mark was left open, which would swallow the rows after it.
    reader = csv.reader(io.StringIO(text + "\n\0", newline=""), delimiter=delimiter, skipinitialspace=delimiter != " ")
    rows, number = [], 1
    for cells in reader:
        trimmed: list[Cell] = [cell.strip().strip("\ufeff\u200b") for cell in cells]
        if any(trimmed):
            rows.append(Row(number, trimmed))
            limits.check_count(len(rows), limits.MAX_ROWS, "rows")
        number = reader.line_num + 1
    last = rows.pop()
    if last.cells != ["\0"]:
        raise InputError(f"Row {last.number} opens a quotation mark that is never closed. Close or remove it.")
    return Grid(rows, delimiter=delimiter)


def _regularity(text: str, delimiter: str) -> float:
    """How many of the first rows have the commonest width, with a header of that width counting extra."""
    rows = list(islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True), 200))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.0
    width = widths.most_common(1)[0][0]
    return widths.total() + widths[width] / 2 - (0.25 if delimiter == "," else 0)


def _sheets(content: bytes, warnings: list[str]) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    valueless: list[str] = []
    for part in archive_sources(content) if is_zip(content) else ():
        if part.name.startswith("xl/worksheets/") and part.suffix == ".xml":
            _check_extent(part.content)
            valueless += [address.decode() for address in _NO_VALUE.findall(part.content)]
    if valueless:
        warnings.append(
            f"Read {count_text(len(valueless), 'cell')} as empty, for an error or a formula that was never calculated: "
            f"{list_text(valueless)}. Check them in a spreadsheet program, and save the workbook there."
        )
    grids = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            values = sheet.to_python(skip_empty_area=False)
            rows = [Row(number, [_cell(value) for value in row]) for number, row in enumerate(values, 1)]
            _fill_merged_cells(rows, sheet.merged_cell_ranges or [])
            grids.append(Grid([row for row in rows if any(cell != "" for cell in row.cells)], name))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise InputError("The workbook is damaged or has a password. Save it again as XLSX or CSV.") from error
    return grids


def _fill_merged_cells(rows: list[Row], ranges: list[Any]) -> None:
    """Below the headings, a cell that spans several rows holds for each. The file stores it only in the first."""
    if not rows or not ranges:
        return
    texts = [sum(isinstance(cell, str) and cell != "" for cell in row.cells) for row in rows[:_HEADING_ROWS]]
    heading, filled = texts.index(max(texts)), 0
    is_used = [any(cell != "" for cell in row.cells) for row in rows]
    for (top, left), (bottom, right) in ranges:
        if top > heading and left == right and left < len(rows[0].cells):
            below = range(top + 1, min(bottom + 1, len(rows)))
            if (filled := filled + len(below)) > len(rows) * len(rows[0].cells):
                raise ValueError("merged cells overlap")
            for index in below:
                rows[index].cells[left] = rows[top].cells[left] if is_used[index] else ""


def _check_extent(sheet_xml: bytes) -> None:
    """The reader fills the whole rectangle, so one stray cell far away could exhaust the memory."""
    addresses = re.findall(rb"<(?:\w+:)?c\s[^<>]*?\br=[\"']([A-Za-z]{1,9})(\d{1,12})[\"'][^<>]*(?<!/)>", sheet_xml)
    columns = max((_column_number(letters) for letters in {letters for letters, _ in addresses}), default=0)
    rows = max((int(digits) for _, digits in addresses), default=0)
    limits.check_count(columns * rows, limits.MAX_CELLS, "cells in a sheet's used range")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return value
    return float(value) if isinstance(value, int | float) else str(value).strip()
