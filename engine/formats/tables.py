"""Finding the tables of nodes, links and demands in a CSV file or a workbook."""

import re
from dataclasses import replace

from ..errors import InputError
from ..quantities import count_text, list_text
from . import headings, limits
from .cells import cell_text, heading_key, read_degrees
from .draft import Draft
from .record import Values
from .roles import role_in_name
from .source import Source
from .table import Table, read_tables
from .table_rows import (
    end_coordinates,
    is_remark,
    read_demands,
    read_links,
    read_network_row,
    read_nodes,
    which_columns,
)
from .two_ends import tell_ends_apart
from .values import unguarded

_ELEMENTS = {"network": "network", "node": "nodes", "site": "nodes", "link": "links", "edge": "links"}
_ELEMENTS |= {"demand": "demands"}
_UNIT = re.compile(r"[(\[][^()\[\]]{1,12}[)\]]|km|m|mi|miles|%|°[NE]?|deg|degrees|[€$£-]|EUR|USD|GBP")
_MOST_ROWS = {"nodes": limits.MAX_NODES, "links": limits.MAX_LINKS}


def read_table_file(draft: Draft, source: Source) -> None:
    known = headings.KNOWN_KEYS | {heading_key(heading) for heading in draft.options.columns.values()}
    warnings: list[str] = []
    tables = [
        part for table in read_tables(source, known, draft.options, warnings) for part in _by_element(draft, table)
    ]
    for warning in warnings:
        draft.note("check", warning, "encoding" if "UTF-8" in warning else "")
    draft.may_list_both_ways = True
    found: dict[str, list[Table]] = {}
    for stated_role, table in tables:
        found.setdefault(stated_role or _role(draft, table), []).append(table)
    unused = found.pop("", [])
    if not found:
        raise which_columns(unused[0], "No columns were recognised as a node's position or as a link's two ends")
    for role, read in (
        ("network", read_network_row),
        ("nodes", read_nodes),
        ("links", read_links),
        ("demands", read_demands),
    ):
        chosen = _chosen(draft, role, found[role]) if role in found else []
        unused += [table for table in found.get(role, ()) if not any(table is each for each in chosen)]
        for table in chosen:
            limits.check_count(len(table.rows), _MOST_ROWS.get(role, limits.MAX_ROWS), role)
            read(draft, table)
    if names := [table.sheet or f"the table above row {table.rows[0].number}" for table in unused if table.rows]:
        draft.note("skipped", f"Not read as nodes, links or demands: {list_text(names)}.")


def _by_element(draft: Draft, table: Table) -> list[tuple[str, Table]]:
    """One table may hold all kinds of row, told apart by a column."""
    tell_ends_apart(draft, table)
    _take_units_row(table)
    seen: dict[str, int] = {}
    for index, heading in enumerate(table.header):
        seen[heading] = seen.get(heading, 0) + 1
        table.header[index] = (unguarded(heading) if table.delimiter else heading) + (
            f" ({seen[heading]})" if seen[heading] > 1 else ""
        )
    column = table.column("element", "type", "kind")
    kinds = [] if column is None else [_ELEMENTS.get(heading_key(str(row.cells[column]))) for row in table.rows]
    if column is None or not ({"nodes", "links"} <= set(kinds) or ("network" in kinds and table.column("generator"))):
        return [("", table)]
    parts = {kind: replace(table, rows=[]) for kind in dict.fromkeys(kinds) if kind}
    for kind, row in zip(kinds, table.rows, strict=True):
        if kind:
            row.cells[column] = ""
            parts[kind].rows.append(row)
        elif is_remark(row):
            draft.note("skipped", f"Skipped {table.where(row)}, which is not a node or a link.")
        else:
            heading, value = table.header[column], cell_text(row.cells[column])[:40]
            raise InputError(f"{table.where(row)}: {heading} must be node, link or demand, not {value!r}.")
    return list(parts.items())


def _take_units_row(table: Table) -> None:
    """A row of units under the headings says what a plain "Length" is in."""
    cells = [cell_text(cell) for cell in table.rows[0].cells] if table.rows else []
    if any(cells) and all(_UNIT.fullmatch(cell) for cell in cells if cell):
        for index, (heading, unit) in enumerate(zip(table.header, cells, strict=False)):
            if heading_key(heading) in headings.LENGTHS_WITHOUT_UNIT and heading_key(unit):
                table.header[index] = f"{heading} ({unit.strip('()[]')})"
        del table.rows[0]


def _role(draft: Draft, table: Table) -> str:
    values = Values(draft, "", dict.fromkeys(table.header), headings.TABLE_NODE_KEYS)
    named = role_in_name(table.sheet or table.file)
    wkt = values.heading("wkt")
    shapes = "".join(str(row.cells[table.header.index(wkt)])[:20].upper() for row in table.rows[:50]) if wkt else ""
    if table.column("generator") is not None and table.sheet == "Network":
        return "network"
    has = {field for field in ("lon", "lat", "x", "y", "point") if values.heading(field)}
    has_position = {"lon", "lat"} <= has or {"x", "y"} <= has or "point" in has or "POINT" in shapes
    if has_position and named == "nodes":
        return "nodes"
    if values.pair(headings.END_PAIRS, "source", "target") or end_coordinates(values) or "LINESTRING" in shapes:
        return "demands" if named == "demands" else "links"
    if has_position:
        return "nodes"
    if has & {"lon", "lat"}:
        raise which_columns(table, f"No column was recognised as the {'latitude' if 'lon' in has else 'longitude'}")
    if named == "nodes" and (values.heading("id") or values.heading("name")):
        is_settled = "name" in draft.options.columns
        if is_settled or sum(_looks_like_degrees(table, column) for column in range(len(table.header))) < 2:
            return "nodes"
        raise which_columns(table, "No columns were recognised as the longitude and the latitude")
    if named in ("nodes", "links") and table.rows:
        raise which_columns(table, f"The columns of the {named} were not recognised")
    return ""


def _chosen(draft: Draft, role: str, tables: list[Table]) -> list[Table]:
    filled = [table for table in tables if table.rows] or tables
    named = [table for table in filled if role_in_name(table.sheet) == role]
    by_name = {table.sheet or f"row {table.rows[0].number if table.rows else 1}": table for table in filled}
    if len(by_name) == 1 or (len(named) == 1 and draft.options.layer not in by_name):
        return (named or filled)[:1]
    # Nodes are often kept on a sheet a region.
    if role != "links" and draft.options.layer not in by_name and len({tuple(t.header) for t in filled}) == 1:
        draft.note("read", f"Read {role} from {list_text(list(by_name))}.")
        return filled
    choices = {name: f"{name}: {count_text(len(table.rows), 'row')}" for name, table in by_name.items()}
    return [by_name[draft.choose(f"tables of {role}", choices)]]


def _looks_like_degrees(table: Table, column: int) -> bool:
    try:
        values = [read_degrees(row.cells[column], "longitude") for row in table.rows[:20]]
    except InputError:
        return False
    return any(not value.is_integer() for value in values)
